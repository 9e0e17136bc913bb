#include "app/project/baselines.hpp"

#include "modeler/base/text.hpp"

#include <charconv>
#include <ranges>

namespace maquette::project {
namespace {

std::optional<std::int64_t> step_numbered(std::string_view text) {
  std::int64_t step = 0;
  const char* end = std::to_address(text.end());
  const auto [rest, failure] = std::from_chars(std::to_address(text.begin()), end, step);
  return failure == std::errc() && rest == end ? std::optional(step) : std::nullopt;
}

void require_step(const db::Database& database, std::int64_t step) {
  if (step > 0) {
    db::require_history_from(database, step);
  }
  const std::vector<db::Step> steps = db::read_steps(database);
  const auto found = std::ranges::find(steps, step, &db::Step::number);
  if (step != 0 && (found == steps.end() || found->undone)) {
    throw Error("{}: {}. `maquette log` lists the steps.", database.name(),
                fmt::format(fmt::runtime(found == steps.end() ? "there is no step {}"
                                                              : "step {} has been undone"),
                            step));
  }
}

// A revision is merged with the work that was done before it, so that work is taken out again.
std::shared_ptr<const assembly::Mockup> without_own_work(Document& document,
                                                         const Services& services) {
  assembly::Bom bom = document.mockup()->tree().bom();
  mesh::Models models = document.mockup()->models();
  std::erase_if(bom.relations,
                [](const assembly::Relation& use) { return use.parent && !use.imported; });
  for (assembly::Relation& use : bom.relations) {
    use.parent_from_child = use.imported.value_or(use.parent_from_child);
  }
  for (assembly::Part& part : bom.parts) {
    if (part.base) {
      part.model = part.base;
      models[*part.base] = document.load_model(*part.base, services);
    }
  }
  bom.drop_unused();
  return std::make_shared<assembly::Mockup>(assembly::Tree(std::move(bom)), std::move(models));
}

}  // namespace

std::string add_baseline(Edit& edit, const db::Project& project, const std::string& name,
                         std::optional<std::int64_t> step) {
  if (name == source_state || step_numbered(name) || name.find('@') != std::string::npos) {
    throw Error("A baseline's name cannot be a number or '{}', nor hold an @.", source_state);
  }
  if (edit.records().baselines.contains(name)) {
    throw Error("There is a baseline '{}' already. Choose another name, or delete it first.", name);
  }
  require_step(project.database(), step.value_or(0));
  edit.records().baselines[name] = {step.value_or(db::present_step(project.database())),
                                    db::user_name(), db::time_now()};
  return fmt::format("Make the baseline '{}'", name);
}

std::string delete_baseline(Edit& edit, const std::string& name) {
  if (edit.records().baselines.erase(name) == 0) {
    throw Error("There is no baseline '{}'. `maquette baseline` lists them.", name);
  }
  return fmt::format("Delete the baseline '{}'", name);
}

Revision present_state_of(const Document& document) {
  return {document.file().empty() ? document.mockup()->tree().part_at(0).name
                                  : document.file().filename().string(),
          document.mockup(), document.records(), document.project() != nullptr};
}

Revision state_of(const Document& document, const std::string& state, const Services& services) {
  if (document.project() == nullptr) {
    throw Error("{}: only a project has earlier states such as @{}.", document.file().string(),
                state);
  }
  const db::Database& database = document.project()->database();
  const std::map<std::string, db::Baseline>& baselines = document.records()->baselines;
  std::optional<std::int64_t> step = step_numbered(state);
  if (step) {
    require_step(database, *step);
  } else if (state == source_state) {
    step = db::last_revision_step(database);
  } else if (baselines.contains(state)) {
    step = baselines.at(state).step;
  } else {
    std::vector<std::string_view> names{source_state};
    std::ranges::copy(std::views::keys(baselines), std::back_inserter(names));
    throw Error("{}: there is no baseline '{}'.{} `maquette baseline` lists them.", database.name(),
                state, did_you_mean(state, names));
  }

  Document past = document.as_of(*step, services);
  Revision revision = present_state_of(past);
  revision.name += '@' + state;
  if (state == source_state && *step > 0) {
    revision.mockup = without_own_work(past, services);
  }
  return revision;
}

}  // namespace maquette::project
