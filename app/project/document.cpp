#include "app/project/document.hpp"

#include "app/project/edit.hpp"
#include "app/project/follow_up.hpp"
#include "app/project/motion_setup.hpp"
#include "app/project/studies.hpp"
#include "app/project/team/fetching.hpp"
#include "db/team/link.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/fitup/check.hpp"
#include "modeler/check/problems/grouping.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/process/following.hpp"
#include "modeler/mechanism/posing.hpp"

#include <cassert>
#include <ranges>
#include <set>

namespace maquette::project {
namespace {

// Each trial of a move measures more screws, so the measurements are dropped from time to time.
constexpr std::size_t most_kept_passages = 200'000;

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return kernel::Seconds(Clock::now() - start).count();
}

// Returns the BOM in the order in which a project would give it back, so that saving a document as
// a project does not look like an edit.
assembly::Bom in_stored_order(assembly::Bom bom) {
  std::ranges::sort(bom.parts, {}, &assembly::Part::id);
  std::ranges::sort(bom.relations, {}, &assembly::Relation::id);
  return bom;
}

std::vector<ModelId> models_in(const assembly::Bom& bom) {
  std::vector<ModelId> ids;
  for (const assembly::Part& part : bom.parts) {
    if (part.model) {
      ids.push_back(*part.model);
    }
  }
  return ids;
}

}  // namespace

Document Document::open_project(const fs::path& file, const Services& services, db::Access access) {
  Document document;
  document.take_project(std::make_unique<db::Project>(file, access));
  document.file_ = file;
  if (const std::string& notice = document.project_->notice(); !notice.empty()) {
    services.notice(notice);
  }
  return document;
}

Document Document::as_of(std::int64_t step, const Services& services) const {
  Document document;
  document.take_project(std::make_unique<db::Project>(project_->as_of(step, services.progress)));
  document.store_->keep(mockup_ ? mockup_->models() : mesh::Models());
  document.file_ = file_;
  document.refresh(services);
  return document;
}

void Document::take_project(std::unique_ptr<db::Project> project) {
  project_ = std::move(project);
  store_ = std::make_unique<ModelStore>(*project_);
  store_->keep(draft_.models);
}

Document Document::open(const fs::path& file, const exchange::ImportOptions& options,
                        const Services& services, db::Access access) {
  const Clock::time_point start = Clock::now();
  Document document;
  if (db::looks_like_project(file)) {
    if (options.unit) {
      services.notice("--unit was not used: the meshes in a project have their size already.");
    }
    document = open_project(file, services, access);
    document.refresh(services);
  } else {
    exchange::Imported imported =
        exchange::import_files({&file, 1}, options, services.workers, services.progress);
    std::ranges::for_each(imported.notices, services.notice);
    document = Document(std::move(imported.draft));
  }
  document.file_ = file;
  document.load_seconds_ = seconds_since(start);
  return document;
}

Document::Document(assembly::Draft draft)
    : draft_(std::move(draft)),
      tree_(std::make_shared<assembly::Tree>(in_stored_order(std::move(draft_.bom)))),
      is_tree_shared_(true),
      mockup_(std::make_shared<assembly::Mockup>(tree_, draft_.models)),
      shown_tree_(tree_) {}

kernel::Geometry Document::geometry_of(ModelId id) const {
  return project_ ? project_->read_geometry(id) : draft_.geometries.at(id);
}

void Document::keep_as(const fs::path& file, const Progress& progress) {
  assert(!project_);
  draft_.bom = mockup_->tree().bom();
  db::create_project(file, draft_, progress);
  auto created = std::make_unique<db::Project>(file);

  interference::Report all_learnt;
  for (const auto& [key, verdict] : verdicts_) {
    all_learnt.learnt.push_back(key);
  }
  db::write_check_results(created->database(), all_learnt, verdicts_,
                          {[this](const db::PastVisit& visit) { visit_past(visit); }, {}});
  take_project(std::move(created));
  file_ = file;
  draft_ = {};
  absent_.clear();
}

void Document::visit_past(const db::PastVisit& visit) const {
  if (project_) {
    db::visit_past_findings(project_->database(), visit);
    return;
  }
  for (std::size_t at = 0; review_ && at < review_->report.findings.size(); ++at) {
    const interference::Finding& finding = review_->report.findings[at];
    visit(finding.id, past_of(*review_, finding, 0));
  }
  for (const auto& [id, finding] : absent_) {
    visit(id, finding);
  }
}

void Document::refresh(const Services& services) {
  const Clock::time_point start = Clock::now();
  const bool is_first = !mockup_;
  read_if_changed();
  update_mockup(services);
  if (is_first) {
    load_seconds_ = seconds_since(start);
  }
}

void Document::read_if_changed() {
  if (!project_) {
    return;
  }
  const db::Database& database = project_->database();
  db::Transaction snapshot(database, db::Transaction::Mode::read);
  const std::int64_t edition = db::edition_of(database);

  // A shared project is written after each edit, to note that it was sent.
  const std::pair state(edition, db::is_shared(database) ? 0 : database.others_writes());
  if (state == seen_) {
    return;
  }
  assembly::Tree tree = project_->read_tree();
  db::Records records = project_->read_records();
  snapshot.commit();

  if (!tree_ || tree.bom() != tree_->bom()) {
    take_tree(std::move(tree));
  }
  if (records != *records_) {
    take_records(std::move(records));
  }
  seen_ = state;
}

void Document::take_tree(assembly::Tree tree) {
  tree_ = std::make_shared<assembly::Tree>(std::move(tree));
  is_tree_shared_ = false;
  parametric_rows_.reset();
  review_ = nullptr;
}

void Document::take_records(db::Records records) {
  if (records.rules != records_->rules || records.limits != records_->limits ||
      records.tolerance != records_->tolerance || records.clearance != records_->clearance ||
      records.motion != records_->motion) {
    review_ = nullptr;
  }
  records_ = std::make_shared<db::Records>(std::move(records));
  if (review_) {
    auto decided = std::make_shared<Review>(*review_);
    decided->take_in(records_);
    review_ = decided;
  }
}

void Document::update_mockup(const Services& services) {
  const bool have_shapes_come =
      !absent_shapes_.empty() && absent_shapes_in(*project_, *tree_) != absent_shapes_;
  if (mockup_ && shown_tree_ == tree_ && !have_shapes_come) {
    return;
  }
  absent_shapes_ = absent_after_fetching(*project_, *tree_, absent_shapes_, services);
  const std::shared_ptr<const assembly::Tree> shown = without_shapes(tree_, absent_shapes_);
  mockup_ =
      std::make_shared<assembly::Mockup>(shown, store_->load(models_in(shown->bom()), services));
  shown_tree_ = tree_;
  is_tree_shared_ = true;
  if (have_shapes_come) {
    review_ = nullptr;
  }
}

const assembly::Tree& Document::tree() {
  read_if_changed();
  return *tree_;
}

assembly::Mockup Document::mockup_under(std::span<const std::string> paths,
                                        const Services& services) {
  const assembly::Tree& all = tree();
  if (!project_) {
    return *mockup_;
  }
  std::vector<bool> is_wanted(all.bom().parts.size());
  for (const std::string& path : paths) {
    is_wanted[all.use_of(all.find(path)).part] = true;
  }
  is_wanted = all.with_contents(std::move(is_wanted));
  std::vector<ModelId> ids;
  for (std::size_t index = 0; index < is_wanted.size(); ++index) {
    if (const std::optional<ModelId>& id = all.bom().parts[index].model; id && is_wanted[index]) {
      ids.push_back(*id);
    }
  }
  project_->fetch(ids, services.progress);
  mesh::Models models = store_->load(ids, services);
  for (const ModelId id : models_in(all.bom())) {
    models.try_emplace(id);
  }
  is_tree_shared_ = true;
  return {tree_, std::move(models)};
}

assembly::Mockup Document::summary(const Services& services, bool fetches) {
  read_if_changed();
  if (!project_) {
    return *mockup_;
  }
  is_tree_shared_ = true;
  const std::set<ModelId> absent =
      fetches ? absent_after_fetching(*project_, *tree_, absent_shapes_, services)
              : absent_shapes_in(*project_, *tree_);
  const std::shared_ptr<const assembly::Tree> shown = without_shapes(tree_, absent);
  mesh::Models models = store_->summaries(models_in(shown->bom()), services);
  for (const ModelId id : absent) {
    models.try_emplace(id);
  }
  return {fetches ? shown : tree_, std::move(models)};
}

std::shared_ptr<const mesh::Model> Document::load_model(ModelId id, const Services& services) {
  return store_ ? store_->load({&id, 1}, services).at(id) : draft_.models.at(id);
}

const assembly::RowIndices& Document::parametric_rows() {
  if (!parametric_rows_) {
    parametric_rows_ = assembly::parametric_rows(*tree_);
  }
  return *parametric_rows_;
}

Edited Document::edit(const std::function<std::string(Edit&)>& make, const Services& services,
                      Sharing sharing) {
  if (!project_) {
    throw Error("Only a project can be edited. Save this file as one first.");
  }

  // A writer that keeps being overtaken takes the lock first. So does one of a read-only project,
  // which is then refused before its work and not after.
  constexpr int tries_without_lock = 3;
  for (int tries = 0;; ++tries) {
    std::optional<db::Transaction> lock;
    if (tries >= tries_without_lock || project_->database().is_read_only()) {
      lock.emplace(project_->database(), db::Transaction::Mode::write);
    }
    read_if_changed();
    Edit edit(*this, sharing, services);
    const db::Update update = edit.finish(as_utf8(make(edit)));
    if (!lock) {
      lock.emplace(project_->database(), db::Transaction::Mode::write);
    }
    if (db::edition_of(project_->database()) != edition()) {
      continue;
    }
    const std::int64_t written = project_->write(update, *lock, services.progress);
    lock->commit();
    seen_->first = written;

    Edited edited;
    if (!update.changes_nothing()) {
      edited.description = update.description;
      take_result_of(edit, update);
      std::ranges::for_each(std::views::values(edit.notices_), services.notice);
    }
    if (edit.regeneration_) {
      std::ranges::for_each(edit.regeneration_->warnings, services.notice);
      edited.has_fault = !edit.regeneration_->parts_at_fault.empty();
    }
    return edited;
  }
}

Revision Document::trial(const std::function<std::string(Edit&)>& make, const Services& services,
                         Sharing sharing) {
  read_if_changed();
  Edit edit(*this, sharing, services);
  edit.finish(make(edit));
  return {"", edit.mockup(), std::make_shared<db::Records>(edit.records()), true};
}

void Document::take_result_of(Edit& edit, const db::Update& update) {
  if (update.models != nullptr) {
    store_->keep(update.models->models);
  }
  if (update.records_after != nullptr) {
    take_records(std::move(edit.records()));
  }
  if (update.bom.is_empty()) {
    return;
  }
  if (edit.changed_) {
    const assembly::Bom& bom = edit.changed_->bom();
    const bool is_in_order = std::ranges::is_sorted(bom.parts, {}, &assembly::Part::id) &&
                             std::ranges::is_sorted(bom.relations, {}, &assembly::Relation::id);
    take_tree(is_in_order ? std::move(*edit.changed_) : assembly::Tree(in_stored_order(bom)));
    return;
  }
  if (std::exchange(is_tree_shared_, false)) {
    tree_ = std::make_shared<assembly::Tree>(*tree_);
  }
  edit.apply_rows_to(*tree_);
  review_ = nullptr;
}

std::optional<std::string> Document::replay(db::Replay direction, const db::Origin& origin) {
  return project_->replay(
      direction,
      [](const assembly::Bom& before, const assembly::Bom& after) {
        feature::require_in_step(before, after, process::design_follower);
      },
      origin);
}

Review Document::run_check(const std::shared_ptr<const assembly::Mockup>& mockup,
                           interference::Settings settings, bool fresh, const Services& services,
                           const db::Records* other_records) {
  const db::Records& records = other_records != nullptr ? *other_records : *records_;
  if (fresh) {
    verdicts_.clear();
    fit_up_cache_ = std::make_unique<fitup::Cache>();
  }
  if (fresh || passages_->passages.size() > most_kept_passages) {
    passages_ = std::make_shared<fitup::KnownPassages>();
  }
  settings.listed = !records.decisions.empty();
  settings.rules.clear();
  for (const auto& [number, rule] : records.rules) {
    settings.rules.push_back(rule);
  }

  Review review{mockup, settings,
                check_all(*mockup, settings, verdicts_, *fit_up_cache_, services.progress,
                          {[this](ModelId id) { return geometry_of(id); }, &services.workers})};
  if (!settings.fasteners && !settings.problems) {
    return review;
  }

  const fitup::Surroundings surroundings(*mockup, services.progress);
  const fitup::JointFinder finder(surroundings, settings.limits.tolerance, passages_);
  review.joints = std::make_shared<std::vector<fitup::ScrewedJoint>>(
      settings.fasteners ? check_screws(surroundings, finder, settings, *fit_up_cache_,
                                        services.progress, review.report)
                         : std::vector<fitup::ScrewedJoint>());
  if (settings.problems) {
    // A trial move is judged by its holes too, whether or not this check lists those.
    settings.fit_up = settings.fit_up.value_or(records.limits);
    const problems::Evidence evidence(surroundings, finder, *review.joints, settings, verdicts_,
                                      *fit_up_cache_);
    review.problems = find_problems(evidence, review.report.findings, services.progress);
    for (const auto& [key, verdict] : evidence.tried()) {
      verdicts_[review.report.learnt.emplace_back(key)] = verdict;
    }
  }
  // Studies are about the whole product as it is, and not in a pose or a trial.
  if (settings.problems && settings.interference && settings.scope.within == 0 &&
      !settings.scope.against &&
      (other_records != nullptr ? settings.fasteners : mockup == mockup_)) {
    add_studies(review, records,
                mockup == mockup_ && proofs_.first == edition() ? proofs_.second : KnownProofs(),
                services.progress);
  }
  return review;
}

std::shared_ptr<const Review> Document::review_with(std::span<const std::string> ids,
                                                    const Services& services, double clearance,
                                                    bool with_problems) {
  const bool wants_problems = std::ranges::any_of(ids, problems::starts_like_a_problem_id);
  if (review_ && (review_->settings.problems || !(wants_problems || with_problems))) {
    return review_;
  }
  if (project_) {
    verdicts_ = db::read_verdicts(project_->database());
  }

  interference::Settings settings{
      .limits = {records_->tolerance, std::max(clearance, records_->clearance)},
      .contacts = !std::ranges::all_of(ids, problems::starts_like_a_problem_id),
      .fit_up = records_->limits,
      .fasteners = wants_problems || with_problems || !project_,
      .problems = wants_problems || with_problems};
  std::set<std::string, std::less<>> prefixes;
  std::ranges::transform(ids, std::inserter(prefixes, prefixes.end()),
                         [](const std::string& id) { return to_lower(id); });
  visit_past([&](std::uint64_t id, const db::PastFinding& past) {
    const std::string hex = to_hex(id);
    std::string_view start = hex;
    while (!start.empty() && !prefixes.contains(start)) {
      start.remove_suffix(1);
    }
    // A problem is not remembered, but its findings are, with the limits of the last check.
    if (!start.empty() || (wants_problems && past.resolved.empty())) {
      settings.problems = settings.problems || past.kind == name_of(interference::Kind::hit);
      settings.fasteners = settings.fasteners || settings.problems ||
                           is_screw_fault(interference::kind_named(past.kind));
      settings.limits = {past.tolerance, std::max(settings.limits.clearance, past.clearance)};
      settings.scope.bodies = settings.scope.bodies ||
                              (past.a == past.b && !is_misfit(interference::kind_named(past.kind)));
      settings.fit_up = is_fit_up(interference::kind_named(past.kind)) ? past.fit : settings.fit_up;
    }
  });
  auto review = std::make_shared<Review>(run_check(mockup_, settings, false, services));
  review->take_in(records_);
  return review;
}

std::shared_ptr<const Review> Document::check(const interference::Settings& settings, bool fresh,
                                              const Services& services) {
  const Clock::time_point start = Clock::now();
  // A large product has many rows.
  const auto unless_cancelled = [&](const std::function<void()>& work) {
    project_ ? project_->database().until_cancelled(services.progress, work) : work();
  };
  if (project_ && !fresh) {
    unless_cancelled([&] { verdicts_ = db::read_verdicts(project_->database()); });
  }
  auto review = std::make_shared<Review>(run_check(mockup_, settings, fresh, services));
  FollowUp followed;
  if (settings.limits.figures) {
    services.progress.begin("Comparing with the last check");
    unless_cancelled([&] {
      followed = follow_up(
          *review, [this](const db::PastVisit& visit) { visit_past(visit); },
          project_ ? db::present_step(project_->database()) : 0);
    });
  }
  review->take_in(records_);
  for (const std::uint32_t number : review->report.idle_rules) {
    services.notice(fmt::format("Rule {} names no parts, and so does nothing.", number));
  }

  try {
    if (project_ && !project_->database().is_read_only()) {
      services.progress.begin("Storing the results");
      unless_cancelled([&] {
        db::write_check_results(project_->database(), review->report, verdicts_, followed.changes);
      });
    }
  } catch (const Error& error) {
    services.notice(
        fmt::format("The results were not stored for the next check. {}", error.what()));
  }

  if (settings.limits.figures) {
    absent_ = project_ ? db::PastFindings() : std::move(followed.absent);
    review_ = review;
  }
  review->load_seconds = load_seconds_;
  review->check_seconds = seconds_since(start);
  return review;
}

std::shared_ptr<const Review> Document::check_pose(const std::string& name,
                                                   const interference::Settings& settings,
                                                   const Services& services) {
  const StoredSetup stored = setup_in(*records_, mockup_->tree());
  const mechanism::SavedPose& pose = stored.pose(name);
  motion::HoldGraph graph(*mockup_, settings.limits.tolerance, services.progress, passages_);
  const mechanism::Linkage linkage = linkage_for(graph, stored.setup, pose, services.progress);
  auto review = std::make_shared<Review>(
      run_check(posed(*mockup_, linkage.mechanism(),
                      linkage.motions_at(posture_of(linkage, pose, mockup_->tree()))),
                settings, false, services));
  review->take_in(records_);
  return review;
}

interference::Report Document::open_findings(const std::shared_ptr<const assembly::Mockup>& mockup,
                                             const interference::Scope& scope,
                                             const Services& services) {
  Review review = run_check(mockup, {.scope = scope}, false, services);
  review.take_in(records_);
  std::vector<interference::Finding> open;
  for (std::size_t index = 0; index < review.report.findings.size(); ++index) {
    if (review.is_open(index)) {
      open.push_back(review.report.findings[index]);
    }
  }
  review.report.findings = std::move(open);
  return std::move(review.report);
}

Review Document::check_other(const std::shared_ptr<const assembly::Mockup>& mockup,
                             const std::shared_ptr<const db::Records>& records,
                             const interference::Settings& settings, const Services& services) {
  if (project_ && verdicts_.empty()) {
    verdicts_ = db::read_verdicts(project_->database());
  }
  Review review = run_check(mockup, settings, false, services, records.get());
  review.take_in(records);
  return review;
}

feature::Regeneration Document::regeneration(const Services& services) const {
  feature::Regeneration made{services.workers, services.progress, process::design_follower,
                             [this](ModelId id) { return geometry_of(id); }};
  if (project_) {
    made.stored = [this](std::uint64_t key, bool with_solid) -> std::optional<feature::Checkpoint> {
      std::optional<db::Checkpoint> found = read_checkpoint(project_->database(), key, with_solid);
      if (!found) {
        return std::nullopt;
      }
      return feature::Checkpoint{std::move(found->solid), std::move(found->tools)};
    };
  }
  return made;
}

}  // namespace maquette::project
