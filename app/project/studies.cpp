#include "app/project/studies.hpp"

#include "app/project/motion_setup.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/problems/reason.hpp"
#include "modeler/mechanism/posing.hpp"

namespace maquette::project {
namespace {

using mechanism::Hit;
using mechanism::Proof;

// A decision on a hit holds for as long as its study has the same name and goes as far.
std::uint32_t site_of(const std::string& name, const mechanism::Study& study) {
  std::uint64_t hash = hash_bytes(name);
  for (const mechanism::Drive& drive : study.drives) {
    hash = hash_bytes(to_bytes(drive.from, drive.to, drive.begins, drive.ends), hash);
  }
  return static_cast<std::uint32_t>(hash);
}

interference::Finding finding_of(const Review& review, const ProvedStudy& study, const Hit& hit,
                                 std::uint32_t site) {
  const mechanism::Track& track = *study.proof->track;
  const assembly::Mockup& mockup = *review.mockup;
  const auto is_exact = [&](Occurrence part) {
    return mesh::is_exact(*mockup.model(mockup.tree().use_of(part).part));
  };
  return {.a = hit.a,
          .b = hit.b,
          .sites = {site, site},
          .exact = is_exact(hit.a) && is_exact(hit.b),
          .verdict = {.point = hit.verdict.point,
                      .figure = hit.verdict.figure,
                      .kind = interference::Kind::hit},
          .moment = std::make_shared<interference::Moment>(
              study.name, hit.worst, track.reading_at(hit.first), track.reading_at(hit.last),
              track.reading_at(hit.worst),
              [at_rest = review.mockup, proof = study.proof, time = hit.worst] {
                return posed(*at_rest, proof->track->mechanism(), proof->track->motions_at(time));
              })};
}

problems::Problem problem_of(const Review& review, const ProvedStudy& study,
                             std::vector<std::uint32_t> places) {
  const std::vector<interference::Finding>& findings = review.report.findings;
  const assembly::Tree& tree = review.mockup->tree();
  const mechanism::Track& track = *study.proof->track;
  std::ranges::stable_sort(places, std::greater(),
                           [&](std::uint32_t at) { return findings[at].verdict.figure; });
  const interference::Finding& worst = findings[places.front()];
  const Hit& hit = *std::ranges::find_if(
      study.proof->hits, [&](const Hit& one) { return one.a == worst.a && one.b == worst.b; });
  const bool is_suppressed = worst.ignored_by != 0;
  const std::uint32_t least =
      std::ranges::min(places, {}, [&](std::uint32_t at) { return findings[at].id; });
  return {.id = problems::problem_id_from(hash_bytes(to_bytes(findings[least].id))),
          .rating = is_suppressed ? problems::Rating::intended
                                  : problems::rating_of_depth(worst.verdict.figure),
          .seriousness = worst.verdict.figure,
          .title = problems::Words::by([&](LengthUnit unit) {
            return fmt::format("{} hits {} in motion, at {}", tree.part_at(hit.a).name,
                               tree.part_at(hit.b).name, reading_text(track, hit.first, unit));
          }),
          .why = problems::Words::by([&](LengthUnit unit) {
            return fmt::format(
                "In the study '{}' they clash from {} to {}, and {} deep at {}.", study.name,
                reading_text(track, hit.first, unit), reading_text(track, hit.last, unit),
                format_length(hit.verdict.figure, unit), reading_text(track, hit.worst, unit));
          }),
          .findings = std::move(places),
          .is_suppressed = is_suppressed};
}

// The hits between the same two links are one problem.
void add_hits(Review& review, const ProvedStudy& study, std::uint32_t site,
              const Progress& progress) {
  const assembly::Tree& tree = review.mockup->tree();
  std::vector<interference::Finding> findings;
  findings.reserve(study.proof->hits.size());
  for (const Hit& hit : study.proof->hits) {
    findings.push_back(finding_of(review, study, hit, site));
    review.report.counts.add(findings.back().verdict, 1);
  }
  label_and_sort(findings, tree, progress);
  apply_ignoring_rules(tree, review.settings.rules, findings, review.report.counts);

  const mechanism::Track& track = *study.proof->track;
  const auto group_of = [&](Occurrence part) {
    return track.group_of(track.mechanism().link_of(tree, part));
  };
  std::map<std::tuple<std::uint32_t, std::uint32_t, Occurrence, bool>, std::vector<std::uint32_t>>
      groups;
  for (interference::Finding& finding : findings) {
    const auto [low, high] = std::minmax({group_of(finding.a), group_of(finding.b)});
    groups[{low, high, low == 0 ? finding.b : 0, finding.ignored_by != 0}].push_back(
        static_cast<std::uint32_t>(review.report.findings.size()));
    review.report.findings.push_back(std::move(finding));
  }
  for (auto& [key, places] : groups) {
    problems::Problem problem = problem_of(review, study, std::move(places));
    const auto next = std::ranges::find_if(review.problems, [&](const problems::Problem& other) {
      return std::pair(other.rating, -other.seriousness) >
             std::pair(problem.rating, -problem.seriousness);
    });
    review.problems.insert(next, std::move(problem));
  }
}

void add_what_is_open(Review& review, const ProvedStudy& study, Occurrence driven) {
  const mechanism::Track& track = *study.proof->track;
  const assembly::Tree& tree = review.mockup->tree();
  if (track.stop()) {
    review.report.unchecked.push_back(
        {driven, fmt::format("the study '{}' ends early, since the mechanism {} at {}", study.name,
                             track.stop()->limited ? "reaches a limit" : "locks",
                             reading_text(track, track.end()))});
  }
  for (const mechanism::Undecided& pair : study.proof->undecided) {
    const bool is_ignored = std::ranges::any_of(review.settings.rules, [&](const auto& rule) {
      return !rule.clearance && applies(rule, tree, pair.a, pair.b);
    });
    if (!is_ignored) {
      review.report.unchecked.push_back(
          {pair.a, fmt::format("in the study '{}' it stays too close to {} to be proved clear, "
                               "from {} to {}",
                               study.name, tree.path_of(pair.b), reading_text(track, pair.from),
                               reading_text(track, pair.to))});
    }
  }
}

// A proof's results. Its track is quick to work out again.
void proof_fields(auto& proof, auto& visit) {
  visit(proof.tolerance, proof.hits, proof.undecided, proof.least_gap, proof.gaps);
}

Proof proof_from(std::string_view bytes, std::shared_ptr<const mechanism::Track> track,
                 const assembly::Tree& tree) {
  Proof proof{std::move(track)};
  ByteReader reader(bytes);
  proof_fields(proof, reader);
  const auto names_parts = [&](const auto& pair) {
    return std::max(pair.a, pair.b) < tree.size() && tree.part_at(pair.a).model &&
           tree.part_at(pair.b).model;
  };
  if (!std::ranges::all_of(proof.hits, names_parts) ||
      !std::ranges::all_of(proof.undecided, names_parts) ||
      (proof.least_gap && !names_parts(*proof.least_gap))) {
    throw Error("Its shard has left a damaged result.");
  }
  return proof;
}

}  // namespace

KnownProofs prove_share(const assembly::Mockup& mockup, const db::Records& records,
                        double tolerance, std::size_t place, std::size_t count,
                        Progress& progress) {
  const StoredSetup stored = setup_in(records, mockup.tree());
  std::optional<motion::HoldGraph> graph;
  KnownProofs proofs;
  for (std::size_t at = 0; const auto& [name, study] : stored.setup.studies) {
    if (at++ % count != place) {
      continue;
    }
    if (!graph) {
      graph.emplace(mockup, tolerance, progress);
    }
    try {
      const Proof proof = prove(*graph, track_of(*graph, stored.setup, study, progress),
                                {.free_travel = false}, progress);
      ByteWriter writer(&proofs[name]);
      proof_fields(proof, writer);
    } catch (const Error&) {
      continue;  // Whoever gathers the shards runs it again, and says why it cannot.
    }
  }
  return proofs;
}

std::string drive_text(bool slides, double value, LengthUnit unit) {
  return slides ? format_length(value, unit) : format_number(value, 2) + "°";
}

std::string reading_text(const mechanism::Track& track, double time, LengthUnit unit) {
  return track.is_timeline()
             ? format_number(time) + " s"
             : drive_text(track.strokes().front().value.slides, track.reading_at(time), unit);
}

void add_studies(Review& review, const db::Records& records, const KnownProofs& known,
                 Progress& progress) {
  const StoredSetup stored = setup_in(records, review.mockup->tree());
  const std::size_t unchecked = review.report.unchecked.size();
  const auto add_failure = [&](Occurrence node, std::string_view name, std::string why) {
    why.resize(why.size() - (why.ends_with('.') ? 1 : 0));
    review.report.unchecked.push_back(
        {node, fmt::format("the study '{}' cannot run. {}", name, why)});
  };
  for (const auto& [row, why] : stored.broken) {
    if (constexpr std::string_view kind = "study "; row.starts_with(kind)) {
      add_failure(0, std::string_view(row).substr(kind.size()), why);
    }
  }

  std::optional<motion::HoldGraph> graph;
  if (!stored.setup.studies.empty()) {
    graph.emplace(*review.mockup, review.settings.limits.tolerance, progress);
  }
  for (const auto& [name, study] : stored.setup.studies) {
    const Occurrence driven = study.drives.front().joint.node;
    try {
      const auto track = track_of(*graph, stored.setup, study, progress);
      const ProvedStudy& proved = review.studies.emplace_back(
          name, std::make_shared<Proof>(
                    known.contains(name) ? proof_from(known.at(name), track, review.mockup->tree())
                                         : prove(*graph, track, {.free_travel = false}, progress)));
      add_hits(review, proved, site_of(name, study), progress);
      add_what_is_open(review, proved, driven);
    } catch (const Error& error) {
      add_failure(driven, name, error.what());
    }
  }
  review.has_all_hits = review.report.unchecked.size() == unchecked;
}

}  // namespace maquette::project
