// What the window remembers from one run to the next, under the XDG folders.
#pragma once

#include "app/ui/viewport/navigation.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"

#include <array>
#include <filesystem>
#include <vector>

namespace maquette::ui {

/// The settings that are kept in `$XDG_CONFIG_HOME/maquette/settings.json`.
struct Settings {
  bool dark = false;
  float zoom = 1;  ///< A factor on top of the display's own scale.
  MousePreset mouse{};
  LengthUnit unit{};
  bool y_up = false;  ///< Whether Y is up in a file that is opened for the first time.
  bool orthographic = false;
  bool semicolons = false;
  bool shades = true;  ///< Ambient occlusion and outlines at rest.

  bool operator==(const Settings&) const = default;
};

inline constexpr float least_zoom = 0.75F;
inline constexpr float most_zoom = 2.5F;

/// A panel at one side of the view.
struct Dock {
  float size;  ///< Across it, in text heights.
  bool is_open = true;
};

struct Docks {
  Dock left;
  Dock right;
  Dock bottom;
};

struct Layout {
  /// By `Workspace`. In Review they leave the model 60% of a window of 1600 by 900.
  std::array<Docks, 3> workspaces{
      {{{13}, {18.8F}, {15, false}}, {{15}, {19.5F}, {10}}, {{15}, {19.5F}, {14}}}};
  Docks family{{18.5F}, {19.5F}, {14}};
  float lists = 0;  ///< The height of the lists over the details. With 0 it follows their content.

  // The window's size in pixels; 0 for the default.
  int width = 0;
  int height = 0;
};

struct Recent {
  std::filesystem::path file;
  std::string viewpoint;  ///< The viewpoint as it was left; empty if unknown.
  double tolerance = tolerance::contact;
  double clearance = 0;
};

struct Preferences {
  Settings settings;

  // These two are kept in `$XDG_STATE_HOME/maquette/state.json`.
  Layout layout;
  std::vector<Recent> recent;  ///< The recent files, the latest first.

  /// Moves the file to the front of the list, or adds it there.
  Recent& visit(const std::filesystem::path& file);

  /// Reads both files. A missing one leaves the defaults. Returns a complaint about a damaged one.
  std::string load();

  /// Writes the preferences. Throws `Error`.
  void save() const;
};

}  // namespace maquette::ui
