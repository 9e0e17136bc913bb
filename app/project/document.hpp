// What is open: a project, or another file read on the fly and never changed.
#pragma once

#include "app/project/model_store.hpp"
#include "app/project/review.hpp"
#include "db/history.hpp"
#include "db/project.hpp"
#include "modeler/exchange/import.hpp"
#include "modeler/remedy/proposal.hpp"

#include <filesystem>

namespace maquette::project {

using assembly::Occurrence;
using assembly::Occurrences;

class Edit;

/// What an edit does to a part or a subassembly that is used several times.
enum class Sharing : std::uint8_t {
  all_uses_with_notice,
  all_uses,
  only_here,  ///< The edited use gets a copy of its own.
};

struct Edited {
  std::optional<std::string> description;  ///< Nothing if the edit left all as it was.
  bool has_fault = false;                  ///< A part that it has regenerated is out of date.
};

/// One state of a product.
struct Revision {
  std::string name;
  std::shared_ptr<const assembly::Mockup> mockup;
  std::shared_ptr<const db::Records> records;
  bool is_of_a_project = false;
};

struct ToResolve {
  std::size_t finding;  ///< Its place in the review.
  bool is_whole_problem = false;
  std::optional<double> clearance = {};  ///< The gap to leave, in place of that of the review.
};

/// Use a document from one thread at a time. The mock-ups and reviews that it hands out can be
/// shared. Everything throws `Error` or `Cancelled`, and then leaves the document as it was.
class Document {
 public:
  /// `options` are for a file that is not a project.
  static Document open(const std::filesystem::path& file, const exchange::ImportOptions& options,
                       const Services& services, db::Access access = db::Access::edit);

  /// Reads nothing of the product yet, so `mockup` is null until the first `refresh`.
  static Document open_project(const std::filesystem::path& file, const Services& services,
                               db::Access access = db::Access::edit);

  /// This project as it was after a step of its history, or for 0 before the first.
  Document as_of(std::int64_t step, const Services& services) const;

  explicit Document(assembly::Draft draft);

  /// The product with all its meshes, as of the last `refresh`.
  const std::shared_ptr<const assembly::Mockup>& mockup() const { return mockup_; }

  /// The product as it is now, for which no mesh is loaded. The reference ends with the next call
  /// of a function that is not const.
  const assembly::Tree& tree();

  /// The product as it is now, with the meshes of only the parts under these paths.
  assembly::Mockup mockup_under(std::span<const std::string> paths, const Services& services);

  /// The product as it is now, with a `mesh::summary_of` in place of each mesh. Unless it
  /// `fetches`, a shape that is only on the team's server is left out without a word.
  assembly::Mockup summary(const Services& services, bool fetches = true);

  const std::shared_ptr<const db::Records>& records() const { return records_; }

  /// The state of the project that `mockup` and `records` show.
  std::int64_t edition() const { return seen_ ? seen_->first : 0; }

  kernel::Geometry geometry_of(ModelId id) const;

  /// The document's file. The path is empty for a demo that has not been saved.
  const std::filesystem::path& file() const { return file_; }

  /// The project, or null until the document is saved as one. Only a project can be edited.
  const db::Project* project() const { return project_.get(); }

  /// What has been done to the product in the project, if it is one.
  std::vector<db::Step> edits() const {
    return project_ ? db::read_product_edits(project_->database()) : std::vector<db::Step>();
  }

  /// Writes a file that is not a project yet as one, and goes on in that.
  void keep_as(const std::filesystem::path& file, const Progress& progress);

  /// Takes in edits of the project, whoever made them. What has not changed stays the same object.
  void refresh(const Services& services);

  /// Makes one undoable step. `make` changes the product through the `Edit`, with no lock held, and
  /// returns the step's description. If another writer comes first, `make` is called again on the
  /// product as they left it. Only a project can be edited.
  Edited edit(const std::function<std::string(Edit&)>& make, const Services& services,
              Sharing sharing = Sharing::all_uses_with_notice);

  /// What `edit` would make of the product. It leaves no trace, and need not be of a project.
  Revision trial(const std::function<std::string(Edit&)>& make, const Services& services,
                 Sharing sharing);

  /// Undoes or redoes the user's own step, and returns its description if there is one.
  std::optional<std::string> replay(db::Replay direction, const db::Origin& origin = {});

  /// The next check takes these for the results of the studies, if nothing changes before it.
  void take_proofs(std::map<std::string, std::string> proofs) {
    proofs_ = {edition(), std::move(proofs)};
  }

  /// Adds the project's rules to the settings. With `fresh`, stored pair results are not used.
  std::shared_ptr<const Review> check(const interference::Settings& settings, bool fresh,
                                      const Services& services);

  /// The last check that listed its findings, with the decisions as of the last refresh. Null if
  /// there is none, or if the BOM, the rules or the limits have changed since.
  const std::shared_ptr<const Review>& review() const { return review_; }

  /// That review, or else a check with the limits under which these findings were reported, which
  /// leaves no trace: no status changes, and nothing counts as resolved.
  std::shared_ptr<const Review> review_with(std::span<const std::string> ids,
                                            const Services& services, double clearance = 0,
                                            bool with_problems = false);

  /// A check of the product in a saved pose. It leaves no trace.
  std::shared_ptr<const Review> check_pose(const std::string& name,
                                           const interference::Settings& settings,
                                           const Services& services);

  /// The interference in another state of the product that rules and decisions leave open. It
  /// leaves no trace.
  interference::Report open_findings(const std::shared_ptr<const assembly::Mockup>& mockup,
                                     const interference::Scope& scope, const Services& services);

  /// A check of any product with any records, which only draws on this document's pair results. It
  /// leaves no trace.
  Review check_other(const std::shared_ptr<const assembly::Mockup>& mockup,
                     const std::shared_ptr<const db::Records>& records,
                     const interference::Settings& settings, const Services& services);

  /// Moves that clear a finding of one of this document's reviews, or the problem that it leads.
  remedy::Resolution resolve(const Review& review, const ToResolve& asked,
                             const Services& services);

  /// Adds to those moves the changes of dimensions, holes and screws that clear it.
  void add_changes(remedy::Resolution& resolution, const Review& review, const ToResolve& asked,
                   const Services& services);

  /// A regeneration for trials, which no edit keeps. The document and the services must outlive it.
  feature::Regeneration regeneration(const Services& services) const;

  /// Loads a shape's mesh from the project, whether or not a part has that shape now.
  std::shared_ptr<const mesh::Model> load_model(ModelId id, const Services& services);

  /// The holes and seats that have been recognised on the parts so far.
  fitup::Cache& fit_up_cache() { return *fit_up_cache_; }

 private:
  friend class Edit;

  Document() = default;

  void take_project(std::unique_ptr<db::Project> project);
  void read_if_changed();
  void take_tree(assembly::Tree tree);
  void take_records(db::Records records);
  void take_result_of(Edit& edit, const db::Update& update);
  void update_mockup(const Services& services);
  const assembly::RowIndices& parametric_rows();
  void visit_past(const db::PastVisit& visit) const;

  remedy::Request request_for(const Review& review, const ToResolve& asked);
  Review run_check(const std::shared_ptr<const assembly::Mockup>& mockup,
                   interference::Settings settings, bool fresh, const Services& services,
                   const db::Records* other_records = nullptr);

  std::unique_ptr<db::Project> project_;
  std::unique_ptr<ModelStore> store_;  ///< The project's meshes.
  assembly::Draft draft_;              ///< Until there is a project.

  /// An edit of single rows changes it in place, unless a mock-up may still show it.
  std::shared_ptr<assembly::Tree> tree_;
  bool is_tree_shared_ = false;
  std::optional<assembly::RowIndices> parametric_rows_;

  std::shared_ptr<const assembly::Mockup> mockup_;
  std::shared_ptr<const assembly::Tree> shown_tree_;  ///< The one that `mockup_` was made of.
  std::set<ModelId> absent_shapes_;  ///< Those that `mockup_` lacks. The server was asked for them.
  std::pair<std::int64_t, std::map<std::string, std::string>> proofs_;  ///< With their edition.
  std::filesystem::path file_;
  std::shared_ptr<const db::Records> records_ = std::make_shared<db::Records>();
  std::shared_ptr<const Review> review_;
  interference::KnownVerdicts verdicts_;
  /// Without a project, the past findings are those of the review, and these.
  db::PastFindings absent_;
  std::unique_ptr<fitup::Cache> fit_up_cache_ = std::make_unique<fitup::Cache>();

  std::shared_ptr<fitup::KnownPassages> passages_ = std::make_shared<fitup::KnownPassages>();

  /// The edition, and SQLite's count of other programs' writes, at the last refresh.
  std::optional<std::pair<std::int64_t, std::int64_t>> seen_;

  double load_seconds_ = 0;
};

}  // namespace maquette::project
