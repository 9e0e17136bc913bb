#include "app/ui/compare/compare_tool.hpp"

#include <fmt/format.h>
#include "app/commands/project/import.hpp"
#include "app/commands/review/compare.hpp"
#include "app/report/comparison/words.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

void CompareTool::start(Session& session,
                        const std::function<project::Comparison(const commands::Context&)>& make,
                        const std::function<void()>& then) {
  const auto made = std::make_shared<std::shared_ptr<const report::ComparisonScenes>>();
  session.start(
      false,
      [=](project::Document&, const commands::Context& context) {
        const auto comparison = std::make_shared<project::Comparison>(make(context));
        *made = std::make_shared<report::ComparisonScenes>(comparison, context.progress);
        return fmt::format("{}. {}.", report::changes_counted(comparison->differences),
                           report::trends_counted(*comparison));
      },
      [=, this, &session] {
        if (!is_active()) {
          camera_ = session.view_state().view().camera;
        }
        scenes_ = *made;
        focus_ = {};
        must_fit_ = true;
        has_been_shown_ = false;
        then();
      });
}

void CompareTool::compare(Session& session, const commands::Arguments& arguments) {
  commands::Arguments all = arguments;
  const interference::Limits& limits = session.check_settings().limits;
  all["--problems"] = {""};
  all["--clearance"] = {fmt::to_string(limits.clearance)};
  start(session, std::bind_front(commands::comparison_for, all), [=, this] {
    arguments_ = arguments;
    apply_ = nullptr;
    gives_instructions_ = arguments.has("--instructions");
  });
}

void CompareTool::preview_update(Session& session, const commands::Arguments& arguments,
                                 const std::function<void()>& apply) {
  start(session, std::bind_front(commands::preview_of_update, arguments), [=, this] {
    apply_ = apply;
    gives_instructions_ = false;
  });
}

void CompareTool::apply_update() {
  close();
  std::exchange(apply_, nullptr)();
}

void CompareTool::swap_sides(Session& session) {
  commands::Arguments swapped = arguments_;
  swapped["OLD"] = {arguments_.text("NEW")};
  swapped["NEW"] = {arguments_.text("OLD")};
  compare(session, swapped);
}

std::size_t CompareTool::row_count() const {
  return comparison().problems.size() + comparison().differences.changes.size();
}

CompareTool::Focus CompareTool::focus_of(std::size_t row) const {
  const std::size_t problems = comparison().problems.size();
  return row < problems ? Focus{.problem = row} : Focus{.change = row - problems};
}

std::optional<std::size_t> CompareTool::row_in_focus() const {
  return focus_.change ? std::optional(*focus_.change + comparison().problems.size())
                       : focus_.problem;
}

void CompareTool::focus_on(const Focus& focus) {
  focus_ = focus;
  must_fit_ = true;
}

void CompareTool::step(int by) {
  const auto last = static_cast<std::ptrdiff_t>(row_count()) - 1;
  const std::optional<std::size_t> row = row_in_focus();
  if (last >= 0) {
    focus_on(
        focus_of(row ? std::clamp<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(*row) + by, 0, last)
                 : by > 0 ? 0
                          : last));
  }
}

void CompareTool::set_mode(Mode mode) {
  must_fit_ = must_fit_ || (mode == Mode::side_by_side) != (mode_ == Mode::side_by_side);
  mode_ = mode;
}

render::Camera CompareTool::camera_for(render::Size size) {
  if (std::exchange(must_fit_, false)) {
    render::View view{camera_, size};
    scenes_->frame(view, focus_);
    camera_ = view.camera;
    if (std::exchange(has_been_shown_, true)) {
      glide_.begin(shown_);
    }
  }
  return shown_ = glide_.towards(camera_);
}

render::Camera& CompareTool::grab_camera() {
  if (glide_.is_under_way()) {
    camera_ = shown_;
    glide_ = {};
  }
  return camera_;
}

void CompareTool::look_from(const Vec3& direction) {
  camera_.look_from(direction);
  glide_.begin(shown_);
}

}  // namespace maquette::ui
