// The real window on a display of its own, with a mouse, a keyboard and a way to see it.
#pragma once

#include "app/ui/widgets/widget_ids.hpp"
#include "render/image.hpp"
#include "tests/support/process.hpp"

#include <functional>
#include <optional>

namespace maquette::ui {

/// Asks until the answer is yes, for up to a minute.
bool eventually(const std::function<bool()>& holds);

class Desktop {
 public:
  explicit Desktop(render::Size size = {1366, 768});

  /// The setting of the environment that leads to it.
  const std::string& display() const { return display_; }

  /// Starts the program as a user, with preferences that last as long as the desktop.
  void launch(const support::Words& arguments, support::Words settings = {});

  /// The same without waiting for its window.
  void start(const support::Words& arguments, support::Words settings = {});

  /// Quits by the keyboard, and returns the exit status.
  int quit();

  /// Only the first waits for the program to settle.
  void press(const std::string& chord) const;
  void tap(const std::string& chord) const;

  /// Types the text and presses Return.
  void enter(const std::string& text) const;

  void click(const Vec2& place, int button = 1) const;
  void click(Widget id, const std::string& which = "0") const { click(middle_of(id, which)); }
  void click(Widget id, int which) const { click(middle_of(id, which)); }
  void double_click(const Vec2& place) const;
  void drag(const Vec2& from, const Vec2& to, int button = 1) const;

  /// A drag in two halves.
  void hold(const Vec2& from, const Vec2& to, int button = 1) const;
  void release(int button = 1) const;

  /// Where a widget was in the last frame. The box is empty if it was not drawn.
  Eigen::AlignedBox2d box_of(Widget id, const std::string& which = "0") const;

  /// The middle of a widget. Throws an `Error` if it does not appear.
  Vec2 middle_of(Widget id, const std::string& which = "0") const;
  Vec2 middle_of(Widget id, int which) const { return middle_of(id, std::to_string(which)); }

  std::string title() const;
  render::Image screen() const;

  /// Waits until the program sleeps, with no work in the background and nothing left to draw.
  void settle() const;

  /// How often the window's thread has gone to sleep so far.
  long wakeups() const;

 private:
  std::string xdotool(support::Words words) const;

  render::Size size_;
  support::Folder folder_;
  support::Process server_;
  std::string display_;
  std::optional<support::Process> program_;
};

}  // namespace maquette::ui
