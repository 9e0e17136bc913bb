#include "modeler/check/interference/check.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/fasteners/catalogue.hpp"
#include "modeler/check/interference/answers.hpp"
#include "modeler/check/interference/threads.hpp"
#include "modeler/check/interference/volume.hpp"

#include <map>

namespace maquette::interference {
namespace {

using assembly::Mockup;
using assembly::Occurrence;
using assembly::Tree;

void add_volumes(Answers& answers, const std::vector<Question>& questions, int threads,
                 const VolumeSources& sources, Progress& progress) {
  std::vector<std::size_t> wanting;
  std::map<ModelId, kernel::Geometry> geometries;
  for (std::size_t index = 0; index < questions.size(); ++index) {
    const Verdict& verdict = answers.verdicts[index];
    if (verdict.kind != Kind::clash || verdict.volume_source != VolumeSource::none) {
      continue;
    }
    wanting.push_back(index);
    for (const ModelId id : {questions[index].a.id, questions[index].b.id}) {
      if (!geometries.contains(id)) {
        geometries[id] = sources.geometry_of(id);
      }
    }
  }

  progress.begin("Measuring volumes", wanting.size());
  in_parallel(wanting.size(), threads, progress, [&](std::size_t at) {
    const std::size_t index = wanting[at];
    const auto solids = [&](const Subject& subject) {
      return Solids{subject.among(subject.model->bodies), subject.among(geometries.at(subject.id))};
    };
    const Question& question = questions[index];
    add_volume(answers.verdicts[index], solids(question.a), solids(question.b), question.a_from_b,
               *sources.workers, progress);
  });

  std::vector<std::size_t> both;
  std::ranges::set_union(answers.learnt, wanting, std::back_inserter(both));
  answers.learnt = std::move(both);
}

std::vector<Finding> list_findings(const Tree& tree, const Settings& settings,
                                   Candidates candidates, const std::vector<Verdict>& verdicts,
                                   const Progress& progress) {
  const auto is_unlisted = [&](const Candidate& candidate) {
    const Kind kind = verdicts[candidate.question].kind;
    return kind == Kind::apart || (kind == Kind::contact && !settings.contacts);
  };

  std::vector<Finding> findings;
  const auto add = [&](Occurrence base, const std::vector<Candidate>& list) {
    progress.throw_if_cancelled();
    for (const Candidate& candidate : list) {
      const Question& question = candidates.table.questions()[candidate.question];
      Finding& finding = findings.emplace_back();
      finding.a = base + std::min(candidate.a, candidate.b);
      finding.b = base + std::max(candidate.a, candidate.b);
      finding.body_a = question.a.body;
      finding.body_b = question.b.body;
      finding.exact = mesh::is_exact(*question.a.model) && mesh::is_exact(*question.b.model);
      finding.verdict = verdicts[candidate.question];
      finding.verdict.point = tree.world_from(base + candidate.a) * finding.verdict.point;
      if (!settings.volumes) {
        finding.verdict.volume = 0;
        finding.verdict.volume_source = VolumeSource::none;
      }
    }
  };

  std::erase_if(candidates.single, is_unlisted);
  std::size_t count = candidates.single.size();
  std::vector<bool> has_findings;
  for (std::size_t part = 0; part < candidates.of_part.size(); ++part) {
    std::erase_if(candidates.of_part[part], is_unlisted);
    has_findings.push_back(!candidates.of_part[part].empty());
    count += candidates.of_part[part].size() * candidates.uses[part];
  }

  if (count > limit::pairs) {
    throw PastLimit("There are {}, and a list holds up to {}. --within checks one subassembly.",
                    counted(count, "finding"), grouped(limit::pairs));
  }

  // With room for those of other checks, since to grow a long list takes twice its memory.
  findings.reserve(count + count / 4);
  add(0, candidates.single);
  tree.walk_marked(settings.scope.within, has_findings, [&](const Tree::Visit& at) {
    add(at.occurrence, candidates.of_part[at.use.part]);
  });

  return findings;
}

// A part's own record is of its import. A mesh that was made since may have a flaw of its own.
std::string_view problem_of(const assembly::Part& part, const mesh::Model* model) {
  if (part.problem.empty() && model != nullptr) {
    for (const mesh::Body& body : model->bodies) {
      if (body.role != mesh::Role::construction && !body.flaw.empty()) {
        return body.flaw;
      }
    }
  }
  return part.problem;
}

// The user's word that a part is no screw outranks its shape. The stored verdicts stay as they are.
void deny_threads(const Tree& tree, const std::vector<Question>& questions,
                  std::vector<Verdict>& verdicts) {
  std::set<ModelId> denied;
  for (const assembly::Part& part : tree.bom().parts) {
    if (part.model && !part.attributes.empty() && fasteners::is_denied_a_thread(part)) {
      denied.insert(*part.model);
    }
  }
  const auto is_denied = [&](const Subject& subject) {
    return denied.contains(subject.id) &&
           std::ranges::any_of(subject.among(subject.model->bodies), may_have_a_male_thread);
  };
  for (std::size_t at = 0; at < questions.size() && !denied.empty(); ++at) {
    if (verdicts[at].cause == Cause::thread &&
        (is_denied(questions[at].a) || is_denied(questions[at].b))) {
      verdicts[at].cause = Cause::overlap;
    }
  }
}

void visit_in_scope(const Tree& tree, const Scope& scope, const std::vector<bool>& marked,
                    const std::function<void(const Tree::Visit&)>& visit) {
  const auto [first, second] = std::minmax({scope.within, scope.against.value_or(scope.within)});
  tree.walk_marked(first, marked, visit);
  if (!tree.holds(first, second)) {
    tree.walk_marked(second, marked, visit);
  }
}

Candidates candidates_for(const Mockup& mockup, const Settings& settings, Progress& progress) {
  const double reach =
      std::max(settings.limits.tolerance, settings.limits.clearance) + 2 * tolerance::least_contact;
  progress.begin("Finding near pairs");
  return gather_candidates(mockup, settings.scope, reach, progress);
}

}  // namespace

Report empty_report(const Mockup& mockup, const Settings& settings) {
  const Tree& tree = mockup.tree();
  std::vector<std::string_view> problems(tree.bom().parts.size());
  std::vector<bool> is_noted(problems.size());
  for (const std::uint32_t part : tree.bottom_up()) {
    problems[part] = problem_of(tree.bom().parts[part], mockup.model(part));
    is_noted[part] = !problems[part].empty() ||
                     (mockup.model(part) != nullptr && !is_closed(*mockup.model(part)));
  }

  Report report;
  visit_in_scope(tree, settings.scope, is_noted, [&](const Tree::Visit& at) {
    if (const std::string_view problem = problems[at.use.part]; !problem.empty()) {
      report.unchecked.push_back({at.occurrence, std::string(problem)});
    } else {
      report.open_parts.push_back(at.occurrence);
    }
  });
  return report;
}

Report check(const Mockup& mockup, const Settings& settings, KnownVerdicts& known,
             Progress& progress, const VolumeSources& volume_sources) {
  const Limits& limits = settings.limits;
  Candidates candidates = candidates_for(mockup, settings, progress);
  const std::vector<Question>& questions = candidates.table.questions();

  Answers answers = answer(questions, limits, settings.threads, known, progress);
  if (settings.volumes && limits.figures) {
    add_volumes(answers, questions, settings.threads, volume_sources, progress);
  }

  Report report = empty_report(mockup, settings);
  keep(answers, questions, limits, known, report);
  deny_threads(mockup.tree(), questions, answers.verdicts);

  for (const Candidate& candidate : candidates.single) {
    report.counts.add(answers.verdicts[candidate.question], 1);
  }
  for (std::size_t part = 0; part < candidates.of_part.size(); ++part) {
    for (const Candidate& candidate : candidates.of_part[part]) {
      report.counts.add(answers.verdicts[candidate.question],
                        static_cast<std::ptrdiff_t>(candidates.uses[part]));
    }
  }

  if (!settings.lists_findings()) {
    return report;
  }

  progress.begin("Listing findings");
  report.findings =
      list_findings(mockup.tree(), settings, std::move(candidates), answers.verdicts, progress);
  const auto ask = [&](const std::vector<Question>& more, double clearance) {
    const Limits wider{limits.tolerance, clearance};
    Answers further = answer(more, wider, settings.threads, known, progress);
    keep(further, more, wider, known, report);
    return std::move(further.verdicts);
  };
  apply_rules(mockup, settings, ask, report);
  label_and_sort(report.findings, mockup.tree(), progress);
  return report;
}

Report check_share(const Mockup& mockup, const Settings& settings, std::size_t place,
                   std::size_t count, KnownVerdicts& known, Progress& progress) {
  std::vector<Question> questions = candidates_for(mockup, settings, progress).table.questions();
  Report report;
  report.distinct_pairs =
      std::erase_if(questions, [&](const Question& one) { return one.hash % count != place; });
  keep(answer(questions, settings.limits, settings.threads, known, progress), questions,
       settings.limits, known, report);
  return report;
}

}  // namespace maquette::interference
