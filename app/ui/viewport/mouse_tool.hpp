// The one interface through which the 3D view talks to whatever tool has the mouse.
#pragma once

#include "app/ui/shell/ids.hpp"
#include "modeler/check/interference/finding.hpp"
#include "modeler/check/measure/readings.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

struct Canvas;
class Prompt;
class Session;

/// What the view picks for a tool.
struct Picking {
  bool follows_mouse = false;  ///< The view picks while the mouse hovers, and not only at a click.
  bool only_faces = true;      ///< Edges and corners do not attract the mouse.
  measure::Snap snap = measure::Snap::features;
  bool is_highlighted = true;
  std::optional<assembly::Occurrence> only_on = {};
};

struct ToolFrame {
  const Canvas& canvas;
  Prompt& prompt;
  bool is_free;  ///< Nothing else wants the mouse.
  const std::optional<measure::Pick>& hovered;
};

struct Click {
  const Canvas& canvas;
  Prompt& prompt;
  std::optional<render::Hit> hit;
  std::optional<measure::Pick> pick;
};

/// A first click may change what is in front, so a double-click goes by what that first click hit.
struct DoubleClick {
  bool is_left;
  std::optional<measure::Pick> pick;
  std::optional<interference::Finding> finding;  ///< The finding whose marker was clicked.
};

/// A tool that has the mouse. Each default leaves the event to the view, which selects, orbits and
/// fits.
class MouseTool {
 public:
  /// Which piece of the tool is under the mouse. A handle is dragged through `grab`, `drag` and
  /// `finish`. On its marks, the tool reads the left button itself while it draws.
  enum class Hover : std::uint8_t { nothing, handle, marks };
  enum class Reply : std::uint8_t { ignored, taken, close_tool };

  virtual ~MouseTool() = default;

  /// `Session::use_tool` calls these two.
  virtual void start() {}
  virtual void cancel() {}

  virtual Picking picking() const { return {}; }
  virtual Hover draw(const ToolFrame& /*frame*/) { return Hover::nothing; }
  virtual Reply click(const Click& /*click*/) { return Reply::ignored; }
  virtual Reply double_click(const DoubleClick& /*click*/) { return Reply::ignored; }
  virtual Reply select_box(const Canvas& /*canvas*/, const Eigen::AlignedBox2d& /*box*/,
                           bool /*only_whole*/) {
    return Reply::ignored;
  }

  /// The left button has gone down on a part. If the tool takes that, `drag` and `finish` follow.
  virtual Reply seize(const render::Hit& /*hit*/) { return Reply::ignored; }
  virtual void grab(const Canvas& /*canvas*/) {}
  virtual void drag(const Canvas& /*canvas*/) {}
  virtual void finish() {}

  /// The sentence over the view that says what to click.
  virtual std::string hint() const { return {}; }

  /// A tool with a title takes the place of the properties.
  virtual std::string_view panel_title() const { return {}; }
  virtual void draw_panel(Prompt& /*prompt*/) {}
};

struct ToolKind {
  /// Makes the tool, and hands it the services of the session that it needs.
  std::unique_ptr<MouseTool> (*make)(Session& session);

  /// With a label, the tool has an entry in the Tools menu.
  std::string_view label = {};
  int key = 0;
  ActionId action = ActionId::none;

  Tab tab = Tab::properties;      ///< The tab that comes to the front with the tool.
  bool ends_explosion = false;    ///< Whether the parts are shown assembled meanwhile.
  bool has_double_click = false;  ///< If false, two quick left clicks are two clicks.

  /// Set for an editor, which is not chosen with `Session::use_tool`, but has the mouse while this
  /// returns true.
  bool (*is_open)(Session& session) = nullptr;
};

/// All kinds of tool, in the order of `ToolId`.
std::span<const ToolKind> all_tool_kinds();

inline const ToolKind& kind_of(ToolId id) {
  return all_tool_kinds()[static_cast<std::size_t>(id)];
}

}  // namespace maquette::ui
