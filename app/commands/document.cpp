#include "app/commands/document.hpp"

#include "modeler/exchange/import.hpp"

#include <cassert>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return kernel::Seconds(Clock::now() - start).count();
}

// Whether this check would have reported the finding, had it still been there.
bool was_looked_for(const db::PastFinding& past, const interference::Settings& settings,
                    const interference::PathScope& scope) {
  const interference::Limits& limits = settings.limits;
  const bool in_range =
      past.kind == name_of(interference::Kind::contact)
          ? settings.contacts
          : past.figure > limits.tolerance &&
                (past.kind == name_of(interference::Kind::clash) || past.figure < limits.clearance);
  return in_range && scope.covers(past.a, past.b);
}

struct Changes {
  db::PastFindings added;
  db::PastFindings gone;
};

// Sets the statuses and the resolved findings, and brings `past` up to date.
Changes compare_with_past(report::Review& review, db::PastFindings& past) {
  const assembly::Tree& tree = review.mockup->tree();
  Changes changes;
  db::PastFindings present;
  for (interference::Finding& finding : review.report.findings) {
    auto known = past.extract(finding.id);
    finding.status = known ? interference::Status::active : interference::Status::fresh;
    if (known && known.mapped().figure == finding.verdict.figure) {
      present.insert(std::move(known));
    } else {
      changes.added[finding.id] = present[finding.id] = {
          std::string(name_of(finding.verdict.kind)), tree.path_of(finding.a),
          tree.path_of(finding.b), finding.verdict.figure};
    }
  }

  const interference::PathScope scope(tree, review.settings.scope);
  for (auto& [id, finding] : past) {
    if (!was_looked_for(finding, review.settings, scope)) {
      present[id] = std::move(finding);
      continue;
    }
    if (finding.kind != name_of(interference::Kind::contact)) {
      review.resolved[id] = finding;
    }
    changes.gone[id] = std::move(finding);
  }
  past = std::move(present);
  return changes;
}

}  // namespace

Document Document::open(const fs::path& file, const std::string& encoding, const Context& context) {
  const Clock::time_point start = Clock::now();
  Document document;
  if (db::looks_like_project(file)) {
    document.project_ = std::make_unique<db::Project>(file);
    document.refresh(context);
  } else {
    exchange::Imported imported =
        exchange::import_files({&file, 1}, {encoding, ""}, context.workers, context.progress);
    std::ranges::for_each(imported.notices, context.notice);
    document = Document(std::move(imported.draft));
  }
  document.load_seconds_ = seconds_since(start);
  return document;
}

Document::Document(assembly::Draft draft)
    : draft_(std::move(draft)),
      mockup_(std::make_shared<assembly::Mockup>(assembly::Tree(std::move(draft_.bom)),
                                                 draft_.models)) {}

void Document::keep_as(const fs::path& file) {
  assert(!project_);
  draft_.bom = mockup_->tree().bom();
  db::create_project(file, draft_);
  auto created = std::make_unique<db::Project>(file);

  interference::Report all_learnt;
  for (const auto& [key, verdict] : memory_.verdicts) {
    all_learnt.learnt.push_back(key);
  }
  db::write_check_memory(created->database(), memory_.verdicts, all_learnt, memory_.findings, {});
  project_ = std::move(created);
  draft_ = {};
}

void Document::refresh(const Context& context) {
  if (!project_) {
    return;
  }
  assembly::Tree tree = project_->read_tree();
  mesh::Models models = mockup_ ? mockup_->models() : mesh::Models{};
  context.progress.begin("Opening the project", tree.bom().parts.size());
  for (const assembly::Part& part : tree.bom().parts) {
    if (part.model && !models.contains(*part.model)) {
      models.emplace(*part.model, load_model(*part.model, context));
    }
    context.progress.advance();
  }
  mockup_ = std::make_shared<assembly::Mockup>(std::move(tree), std::move(models));
}

std::shared_ptr<const mesh::Model> Document::load_model(ModelId id, const Context& context) const {
  std::optional<mesh::Model> model = project_->read_mesh(id);
  if (!model) {
    model = kernel::mesh_geometry(project_->read_geometry(id), context.workers, context.progress);
    try {
      project_->write_mesh(id, *model);
    } catch (const Error& error) {
      context.notice(fmt::format("A rebuilt mesh was not stored. {}", error.what()));
    }
  }
  return std::make_shared<const mesh::Model>(std::move(*model));
}

report::Review Document::run_check(const interference::Settings& settings, bool fresh,
                                   const Context& context) {
  if (project_) {
    memory_ = db::read_check_memory(project_->database());
  }
  if (fresh) {
    memory_.verdicts.clear();
  }

  const auto geometry_of = [&](ModelId id) {
    return project_ ? project_->read_geometry(id) : draft_.geometries.at(id);
  };
  return {mockup_, settings,
          interference::check(*mockup_, settings, memory_.verdicts, context.progress,
                              {geometry_of, &context.workers})};
}

report::Review Document::look(const interference::Settings& settings, const Context& context) {
  return run_check(settings, false, context);
}

report::Review Document::check(const interference::Settings& settings, bool fresh,
                               const Context& context) {
  const Clock::time_point start = Clock::now();
  report::Review review = run_check(settings, fresh, context);
  const Changes changes =
      settings.limits.figures ? compare_with_past(review, memory_.findings) : Changes{};

  try {
    if (project_) {
      db::write_check_memory(project_->database(), memory_.verdicts, review.report, changes.added,
                             changes.gone);
    }
  } catch (const Error& error) {
    context.notice(fmt::format("The results were not stored for the next check. {}", error.what()));
  }
  review.load_seconds = load_seconds_;
  review.check_seconds = seconds_since(start);
  return review;
}

void protect(const fs::path& output, std::span<const fs::path> inputs, bool force) {
  std::error_code ignored;
  for (const fs::path& input : inputs) {
    if (fs::equivalent(input, output, ignored)) {
      throw Error("{}: this is also the input. Choose another name.", output.string());
    }
  }
  if (!force && fs::exists(output, ignored)) {
    throw Error("{}: the file exists already. Choose another name, or give --force to replace it.",
                output.string());
  }
}

}  // namespace maquette::commands
