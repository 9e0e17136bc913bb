// The parts of the pump demo.
//
// The shaft runs along X, with the suction flange at the low end. Parts on the shaft's line are
// modelled in the pump's own frame; fasteners stand on Z = 0 and point down.
#pragma once

#include "modeler/kernel/solid.hpp"

#include <span>

namespace maquette::commands {

struct PumpPart {
  std::string_view name;
  std::string_view number;
  std::string_view material;
  Colour colour;
  kernel::Solid (*build)();
};

std::span<const PumpPart> pump_parts();

/// From an index into `pump_parts` to its `MeshedShape`.
extern const kernel::Job pump_part_job;

/// The dimensions that both the parts and their places follow from.
namespace pump {

inline constexpr double base_top = -130;
inline constexpr double base_thickness = 20;
inline constexpr double foot_thickness = 14;
inline constexpr double guard_thickness = 3;

inline constexpr int cover_screws = 8;
inline constexpr double cover_screw_circle = 92;
inline constexpr double cover_back = 54;

inline constexpr int cap_screws = 4;
inline constexpr double cap_screw_circle = 39;
inline constexpr double cap_back = 210;

/// The holes for the anchor bolts, and for the guard's screws, as (x, y).
std::vector<Vec2> pump_feet();
std::vector<Vec2> motor_feet();
std::vector<Vec2> guard_feet();

/// Where one of `count` screws on a circle about the shaft stands, pointing towards low X.
Pose on_circle(int index, int count, double radius, double x);

}  // namespace pump

}  // namespace maquette::commands
