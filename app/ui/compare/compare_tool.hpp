// A comparison that has the window: what is in focus, how it is shown, and from where.
#pragma once

#include "app/commands/command.hpp"
#include "app/report/comparison/scenes.hpp"
#include "app/ui/viewport/navigation.hpp"

namespace maquette::ui {

class Session;

class CompareTool {
 public:
  using Focus = report::ComparisonScenes::Focus;

  enum class Mode : std::uint8_t { overlay, side_by_side, slider };
  static constexpr std::array<std::string_view, 3> mode_names{"Overlay", "Side by side", "Slider"};

  /// Compares in the background, with the arguments of `compare`. An empty side is the open file.
  void compare(Session& session, const commands::Arguments& arguments);

  /// Shows what `import --replace` would do. `apply` is called if the user then wants it.
  void preview_update(Session& session, const commands::Arguments& arguments,
                      const std::function<void()>& apply);

  bool is_active() const { return scenes_ != nullptr; }
  void close() { scenes_ = nullptr; }

  bool is_a_preview() const { return static_cast<bool>(apply_); }
  void apply_update();
  void swap_sides(Session& session);

  const std::shared_ptr<const report::ComparisonScenes>& scenes() const { return scenes_; }
  const project::Comparison& comparison() const { return scenes_->comparison(); }

  /// Whether the changes are the review's own, which a designer is to make.
  bool gives_instructions() const { return gives_instructions_; }

  /// The list has the problems first, and then the changes.
  std::size_t row_count() const;
  Focus focus_of(std::size_t row) const;
  std::optional<std::size_t> row_in_focus() const;
  const Focus& focus() const { return focus_; }
  void focus_on(const Focus& focus);
  void step(int by);

  Mode mode() const { return mode_; }
  void set_mode(Mode mode);

  /// Has the next frame point the camera at what is in focus.
  void fit() { must_fit_ = true; }

  /// The camera for a picture of this size. Call it once a frame.
  render::Camera camera_for(render::Size size);

  /// The camera, for the mouse to move. This stops a glide where it is.
  render::Camera& grab_camera();
  void look_from(const Vec3& direction);
  bool is_gliding() const { return is_active() && glide_.is_under_way(); }

  float slider = 0.5F;  ///< The share of the width that shows the old revision.

 private:
  void start(Session& session,
             const std::function<project::Comparison(const commands::Context&)>& make,
             const std::function<void()>& then);

  std::shared_ptr<const report::ComparisonScenes> scenes_;
  commands::Arguments arguments_;
  std::function<void()> apply_;
  bool gives_instructions_ = false;
  Focus focus_;
  Mode mode_ = Mode::overlay;
  render::Camera camera_;
  render::Camera shown_;
  CameraGlide glide_;
  bool must_fit_ = false;
  bool has_been_shown_ = false;
};

}  // namespace maquette::ui
