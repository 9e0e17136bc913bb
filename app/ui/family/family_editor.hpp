// The part family that is being made of a drawing. While there is one, it has the whole window.
#pragma once

#include "app/commands/part/families.hpp"
#include "app/ui/shell/background.hpp"
#include "modeler/design/family/figure.hpp"
#include "render/scene.hpp"

namespace maquette::ui {

/// The rows of a table as text: a size's name, and then a cell for each variable.
using SizeCells = std::vector<std::vector<std::string>>;
SizeCells cells_of(const family::Family& family);

/// A family as the user's choices make it. It never changes.
struct FamilyAnalysis {
  std::shared_ptr<const commands::FamilySource> source;
  commands::FamilyOrder order;
  std::vector<std::filesystem::path> inputs = {};
  family::Family family = {};
  std::vector<std::string> reading_notices = {};
  std::vector<std::string> notices = {};
  std::string problem = {};              ///< Why the view cannot be swept.
  std::vector<std::string> faults = {};  ///< Each row's fault; empty if the size is possible.

  SizeCells cells = {};

  // The family as drawn, on the sheet.
  exchange::Drawing picture = {};
  std::vector<Box2> view_boxes = {};
  std::vector<family::Piece> pieces = {};  ///< Their groups are numbered across all views.
  std::vector<Vec2> known_points = {};
  Vec2 base = Vec2::Zero();
  std::vector<std::pair<std::string, Vec2>> tags = {};  ///< Each dimension's variable.
};

struct SizePreview {
  std::shared_ptr<const FamilyAnalysis> analysis;
  std::size_t row;
  exchange::Drawing picture = {};
  std::shared_ptr<const render::Scene> scene = {};  ///< Null without a solid.
  double volume = 0;
  std::string fault = {};
};

class FamilyEditor {
 public:
  explicit FamilyEditor(Background& background) : background_(background) {}

  static bool takes(const std::filesystem::path& file);

  // All of these work in the background, one after another. One that fails changes nothing.
  void open(const std::filesystem::path& file, const std::string& encoding = {});
  void open_text(const std::filesystem::path& name, std::string text, std::string table = {});
  void read_table(const std::filesystem::path& file);
  void edit(const std::function<void(commands::FamilyOrder&, const FamilyAnalysis&)>& change);
  void edit_table(const std::function<void(SizeCells&)>& change);
  void add_size();  ///< Adds a copy of the size that is shown, and shows the copy.
  void rename(const std::string& variable, const std::string& name);
  void undo(bool redoes);
  void show(std::size_t size);

  void close();

  /// The family's analysis, or null while there is no family.
  std::shared_ptr<const FamilyAnalysis> analysis() const {
    return state_ ? state_->analysis : nullptr;
  }
  bool is_active() const { return analysis() != nullptr; }
  bool can_undo(bool redoes) const {
    return state_ && !(redoes ? state_->undone : state_->done).empty();
  }

  /// Whether the family has choices that are in no file and no project yet.
  bool has_unkept_edits() const { return can_undo(false) && analysis() != kept; }
  std::shared_ptr<const FamilyAnalysis> kept;

  std::string typed;  ///< The text typed into the cell that is being edited.

  std::size_t row() const { return row_; }

  /// The last preview that is finished, or null.
  const std::shared_ptr<const SizePreview>& preview() const { return preview_; }

 private:
  using Studies = std::vector<std::shared_ptr<const FamilyAnalysis>>;
  using Step = std::function<FamilyAnalysis(const FamilyAnalysis*, const commands::Context&)>;

  /// The state changes only when a task finishes, so that the next task may read it.
  struct State {
    std::shared_ptr<const FamilyAnalysis> analysis;
    Studies done;
    Studies undone;
  };

  void start(const Step& step);

  Background& background_;
  std::shared_ptr<State> state_;
  std::size_t row_ = 0;
  std::shared_ptr<const SizePreview> preview_;
};

}  // namespace maquette::ui
