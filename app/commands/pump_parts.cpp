#include "app/commands/pump_parts.hpp"

#include "modeler/base/bytes.hpp"

#include <cmath>

namespace maquette::commands {
namespace {

using kernel::box;
using kernel::cylinder;
using kernel::Solid;
using namespace pump;

Pose z_to_x() {
  return rotation(Vec3::UnitY(), 90);
}

// A profile of (radius, x) turned about the shaft's line.
Solid turned(const std::vector<Vec2>& profile) {
  return z_to_x() * kernel::revolve(profile);
}

Solid round_bar(double diameter, double from, double to) {
  return cylinder(diameter, {from, 0, 0}, {to, 0, 0});
}

Solid tube(double bore, double diameter, double from, double to) {
  return turned({{bore / 2, from}, {diameter / 2, from}, {diameter / 2, to}, {bore / 2, to}});
}

Solid pad(const Vec2& low, const Vec2& high, double bottom, double top, double corner_radius) {
  return kernel::prism({low, {high.x(), low.y()}, high, {low.x(), high.y()}}, bottom, top,
                       corner_radius);
}

Solid hexagon(double across_flats, double bottom, double top) {
  std::vector<Vec2> corners(6);
  for (int corner = 0; corner < 6; ++corner) {
    corners[corner] =
        Eigen::Rotation2Dd(corner * pi / 3) * Vec2(across_flats / std::numbers::sqrt3, 0);
  }
  return kernel::prism(corners, bottom, top);
}

Solid with_holes(Solid solid, const std::vector<Vec2>& places, double diameter) {
  for (const Vec2& at : places) {
    solid = solid - cylinder(diameter, {at.x(), at.y(), base_top - base_thickness - 1},
                             {at.x(), at.y(), base_top + foot_thickness + 1});
  }
  return solid;
}

Solid with_hole_circle(Solid solid, int count, double radius, double diameter, double x,
                       double depth) {
  for (int index = 0; index < count; ++index) {
    solid = solid -
            on_circle(index, count, radius, x) * cylinder(diameter, Vec3::Zero(), {0, 0, -depth});
  }
  return solid;
}

Solid base_plate() {
  Solid plate = pad({-50, -135}, {600, 135}, base_top - base_thickness, base_top, 16);
  for (const double y : {-135.0, 111.0}) {
    plate = plate + box({-30, y, base_top - 44}, {580, y + 24, base_top - base_thickness});
  }
  return with_holes(with_holes(with_holes(plate, pump_feet(), 11), motor_feet(), 11), guard_feet(),
                    5);
}

Solid casing() {
  const Pose outlet = translation({12, -56, 0});
  Solid solid = turned({{0, -84},
                        {70, -84},
                        {70, -68},
                        {40, -68},
                        {40, -34},
                        {88, -16},
                        {104, -6},
                        {104, 42},
                        {0, 42}});
  solid = solid +
          outlet * kernel::revolve({{0, 0}, {24, 0}, {24, 134}, {54, 134}, {54, 150}, {0, 150}});
  solid = solid + box({0, -48, base_top}, {28, 48, -84});
  solid = solid + pad({-8, -96}, {36, 96}, base_top, base_top + foot_thickness, 8);
  solid =
      solid -
      turned({{0, -85}, {30, -85}, {30, -24}, {36, -24}, {36, -8}, {80, -2}, {80, 43}, {0, 43}});
  solid = solid - outlet * cylinder(34, Vec3::Zero(), {0, 0, 151});
  for (int index = 0; index < 4; ++index) {
    solid = solid - outlet * rotation(Vec3::UnitZ(), 45 + 90 * index) *
                        cylinder(12, {41, 0, 130}, {41, 0, 151});
  }
  solid = with_hole_circle(solid, 4, 55, 14, -66, 20);
  solid = with_hole_circle(solid, cover_screws, cover_screw_circle, 6.8, 42, 14);
  const std::vector<Vec2> feet = pump_feet();
  return with_holes(solid, {feet[0], feet[1]}, 11);
}

Solid cover() {
  const Solid disc = turned({{16, 34},
                             {80, 34},
                             {80, 42},
                             {104, 42},
                             {104, cover_back},
                             {32, cover_back},
                             {32, 76},
                             {16, 76}});
  Solid solid = disc;
  for (int index = 0; index < cover_screws; ++index) {
    const double slip = index == 1 ? 0.4 : 0;
    solid = solid - on_circle(index, cover_screws, cover_screw_circle + slip, cover_back) *
                        cylinder(9, Vec3::Zero(), {0, 0, -13});
  }
  return solid;
}

Solid impeller() {
  Solid solid = turned({{0, -4}, {14, -4}, {18, 16}, {74, 22}, {74, 28}, {0, 28}});
  const Solid vane =
      kernel::prism({{15, -3}, {42, 4}, {66, 27}, {63, 30}, {40, 9}, {15, 3}}, 2, 24);
  for (int index = 0; index < 6; ++index) {
    solid = solid + z_to_x() * rotation(Vec3::UnitZ(), 60 * index) * vane;
  }
  return solid - round_bar(20, -5, 29);
}

Solid shaft() {
  return turned({{0, -16},
                 {9, -16},
                 {10, -15},
                 {10, 28},
                 {12.5, 28},
                 {12.5, 124},
                 {15, 124},
                 {15, 186},
                 {12.5, 186},
                 {12.5, 261},
                 {11.5, 262},
                 {0, 262}});
}

Solid bearing_housing() {
  Solid solid = turned({{0, cover_back},
                        {50, cover_back},
                        {50, 66},
                        {42, 74},
                        {42, 96},
                        {36, 102},
                        {36, 178},
                        {48, 184},
                        {48, 202},
                        {0, 202}});
  solid = solid + box({138, -14, base_top}, {162, 14, -30});
  solid = solid + pad({126, -72}, {174, 72}, base_top, base_top + foot_thickness, 8);
  solid =
      solid -
      turned({{0, 50}, {32, 50}, {32, 98}, {20, 98}, {20, 109}, {26, 109}, {26, 203}, {0, 203}});
  solid = with_hole_circle(solid, cap_screws, cap_screw_circle, 5, 202, 14);
  const std::vector<Vec2> feet = pump_feet();
  return with_holes(solid, {feet[2], feet[3]}, 11);
}

Solid bearing_cap() {
  const Solid disc = turned({{14, 202},
                             {22, 202},
                             {22, 201},
                             {26, 201},
                             {26, 202},
                             {48, 202},
                             {48, cap_back},
                             {14, cap_back}});
  return with_hole_circle(disc, cap_screws, cap_screw_circle, 6.6, cap_back, 9);
}

Solid inner_ring() {
  return tube(25, 34, -7.5, 7.5) - z_to_x() * kernel::torus(19.25, 4);
}

Solid outer_ring() {
  return tube(43, 52, -7.5, 7.5) - z_to_x() * kernel::torus(19.25, 4);
}

Solid coupling_hub() {
  return turned({{12.5, 0}, {24, 0}, {24, 18}, {34, 22}, {34, 34}, {12.5, 34}});
}

Solid motor() {
  Solid solid = turned({{0, 270},
                        {12.5, 270},
                        {12.5, 322},
                        {34, 322},
                        {40, 334},
                        {82, 340},
                        {88, 348},
                        {88, 356},
                        {78, 356},
                        {78, 520},
                        {92, 520},
                        {92, 566},
                        {76, 584},
                        {0, 584}});
  for (int fin = -5; fin <= 5; ++fin) {
    if (std::abs(fin) > 1) {
      solid = solid + rotation(Vec3::UnitX(), 24 * fin) * box({364, -2.5, 70}, {512, 2.5, 92});
    }
  }
  solid = solid + pad({396, -36}, {480, 36}, 60, 118, 10);
  solid = solid + box({380, -44, base_top}, {496, 44, -55});
  solid = solid + pad({368, -98}, {508, 98}, base_top, base_top + foot_thickness, 8);
  return with_holes(solid, motor_feet(), 11);
}

// The first planted fault: the guard is 1.5 mm too narrow for the coupling on one side.
Solid guard() {
  constexpr double near_wall = 36.5;
  constexpr double far_wall = -48;
  constexpr double t = guard_thickness;
  const auto hood = [](double grow, double from, double to) {
    const Pose upright = z_to_x() * rotation(Vec3::UnitZ(), 90);
    return upright * kernel::prism({{far_wall - grow, base_top - 60},
                                    {near_wall + grow, base_top - 60},
                                    {near_wall + grow, 52 + grow},
                                    {far_wall - grow, 52 + grow}},
                                   from, to, 14 + grow);
  };
  Solid solid = hood(t, 246, 312) + box({246, -76, base_top}, {312, 66, base_top + t});
  solid = solid - hood(0, 240, 320) - box({240, -100, base_top - 100}, {320, 100, base_top});

  // Slots, which let it move clear of the coupling.
  for (const Vec2& at : guard_feet()) {
    const Vec2 half(0, 2);
    solid =
        with_holes(solid, {at - half, at + half}, 6.6) -
        box({at.x() - 3.3, at.y() - 2, base_top - 1}, {at.x() + 3.3, at.y() + 2, base_top + t + 1});
  }
  return solid;
}

Solid hex_screw(double diameter, double length, double across_flats, double head) {
  const double r = diameter / 2;
  const double corner = across_flats / std::numbers::sqrt3;
  const Solid chamfer =
      kernel::revolve({{0.48 * across_flats, head},
                       {corner + 1, head - 0.58 * (corner + 1 - 0.48 * across_flats)},
                       {corner + 1, head + 1},
                       {0.48 * across_flats, head + 1}});
  return (hexagon(across_flats, 0, head) - chamfer) +
         kernel::revolve(
             {{0, 0}, {r, 0}, {r, 0.1 * diameter - length}, {0.8 * r, -length}, {0, -length}});
}

constexpr Colour pump_paint = rgb(0x4F8F7B);
constexpr Colour motor_paint = rgb(0x66788C);
constexpr Colour steel = rgb(0xC3C8CE);
constexpr Colour zinc = rgb(0xDADDE0);
constexpr Colour bronze = rgb(0xC99A52);

constexpr std::array<PumpPart, 22> parts{{
    {"base plate", "P-100", "Steel", rgb(0x8A929B), base_plate},
    {"casing", "P-210", "Grey cast iron", pump_paint, casing},
    {"cover", "P-220", "Grey cast iron", pump_paint, cover},
    {"wear ring", "P-230", "Bronze", bronze, [] { return tube(60, 72, -24, -8); }},
    {"impeller", "P-310", "Bronze", bronze, impeller},
    {"shaft", "P-320", "Stainless steel", steel, shaft},
    // The second planted fault: a press fit, with a bore 0.06 mm under the shaft's 25.
    {"shaft sleeve", "P-330", "Bronze", bronze, [] { return tube(24.94, 31, 28, 84); }},
    {"impeller nut", "P-340", "Stainless steel", steel,
     [] { return z_to_x() * hexagon(30, -14, -4) - round_bar(20, -15, -3); }},
    {"bearing housing", "P-410", "Grey cast iron", pump_paint, bearing_housing},
    {"bearing cap", "P-420", "Grey cast iron", pump_paint, bearing_cap},
    {"inner ring", "6205-I", "Steel", steel, inner_ring},
    {"outer ring", "6205-O", "Steel", steel, outer_ring},
    {"ball", "6205-B", "Steel", steel, [] { return kernel::sphere(8); }},
    {"coupling hub", "P-510", "Aluminium", steel, coupling_hub},
    {"coupling insert", "P-520", "Polyurethane", rgb(0x3C4046),
     [] { return tube(28, 76, 262, 270); }},
    {"motor", "M-90L", "", motor_paint, motor},
    {"guard", "P-600", "Steel", rgb(0xE6C84F), guard},
    {"screw M6x16", "ISO 4017 M6x16", "Steel", zinc, [] { return hex_screw(6, 16, 10, 4); }},
    {"screw M8x22", "ISO 4017 M8x22", "Steel", zinc, [] { return hex_screw(8, 22, 13, 5.3); }},
    {"bolt M10x50", "ISO 4017 M10x50", "Steel", zinc, [] { return hex_screw(10, 50, 16, 6.4); }},
    {"nut M10", "ISO 4032 M10", "Steel", zinc,
     [] { return hexagon(16, -8.4, 0) - cylinder(10, {0, 0, -9}, {0, 0, 1}); }},
    {"washer 10", "ISO 7089 10", "Steel", zinc,
     [] { return kernel::revolve({{5.25, 0}, {10, 0}, {10, 2}, {5.25, 2}}); }},
}};

std::string build_here(std::string_view request) {
  const PumpPart& part = pump_parts()[from_bytes<std::size_t>(request) % pump_parts().size()];
  const kernel::Shape shape = part.build().to_shape(part.colour);
  return to_bytes(shape, kernel::mesh_here(shape));
}

}  // namespace

std::span<const PumpPart> pump_parts() {
  return parts;
}

constinit const kernel::Job pump_part_job{"pump part", build_here};

std::vector<Vec2> pump::pump_feet() {
  return {{14, -78}, {14, 78}, {150, -52}, {150, 52}};
}

std::vector<Vec2> pump::motor_feet() {
  return {{388, -80}, {388, 80}, {488, -80}, {488, 80}};
}

std::vector<Vec2> pump::guard_feet() {
  return {{260, -65}, {298, -65}, {260, 54}, {298, 54}};
}

Pose pump::on_circle(int index, int count, double radius, double x) {
  return rotation(Vec3::UnitX(), 360.0 * (index + 0.5) / count) * translation({x, 0, radius}) *
         z_to_x();
}

}  // namespace maquette::commands
