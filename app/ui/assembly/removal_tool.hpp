// Whether the selected node slides out along a direction, or else its whole way out, which can be
// played.
#pragma once

#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "modeler/motion/sweep.hpp"
#include "modeler/motion/way_out.hpp"

#include <chrono>

namespace maquette::ui {

class RemovalTool {
 public:
  RemovalTool(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Call once a frame. The answer ends with an edit, another selection or the move tool.
  void update(const std::shared_ptr<const assembly::Mockup>& mockup, bool is_on);
  void add_to(ToolOverlay& overlay, LengthUnit unit) const;
  void forget();

  void try_direction(const Vec3& direction, double tolerance);
  const std::optional<motion::Removal>& removal() const { return removal_; }

  /// Searches in the background, and then plays the way once.
  void find_way_out(double tolerance);
  const std::optional<motion::WayOut>& way_out() const { return way_out_; }

  bool has_answer() const { return removal_ || way_out_; }

  /// How far along its way out the node is shown, from 0 to 1.
  double share() const { return share_; }
  void show_at(double share);
  void play();
  bool is_playing() const { return last_frame_.has_value(); }

 private:
  void add_slide_to(ToolOverlay& overlay, LengthUnit unit) const;
  void add_way_out_to(ToolOverlay& overlay) const;
  Vec3 middle() const;

  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  Occurrences selection_;
  std::uint64_t era_ = 0;  ///< Answers to questions of an earlier era are dropped.
  std::optional<motion::Removal> removal_;
  std::optional<motion::WayOut> way_out_;
  double share_ = 0;
  std::optional<std::chrono::steady_clock::time_point> last_frame_;
};

}  // namespace maquette::ui
