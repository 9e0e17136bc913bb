// Plain, counterbored, countersunk and tapped holes, at each point of a sketch.
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/fasteners/thread_sizes.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds/sweeps.hpp"

namespace maquette::feature {
namespace {

constexpr double inch = 25.4;

struct Standard {
  std::string_view size;
  double clearance;    ///< ISO 273, medium; for inch sizes a free fit.
  double tap_drill;    ///< For the coarse thread.
  double counterbore;  ///< For a socket head screw.
  double counterbore_depth;
  double countersink;  ///< For a countersunk socket screw.
  double countersink_angle = 90;
};

constexpr std::array standards{
    Standard{"M2", 2.4, 1.6, 4.4, 2.4, 4.4},
    Standard{"M2.5", 2.9, 2.05, 5.5, 2.9, 5.5},
    Standard{"M3", 3.4, 2.5, 6.5, 3.4, 6.9},
    Standard{"M4", 4.5, 3.3, 8, 4.4, 9.2},
    Standard{"M5", 5.5, 4.2, 10, 5.4, 11.5},
    Standard{"M6", 6.6, 5, 11, 6.4, 13.7},
    Standard{"M8", 9, 6.8, 15, 8.6, 18.3},
    Standard{"M10", 11, 8.5, 18, 10.6, 22.7},
    Standard{"M12", 13.5, 10.2, 20, 12.6, 27.2},
    Standard{"M16", 17.5, 14, 26, 16.6, 34},
    Standard{"M20", 22, 17.5, 33, 20.6, 40.7},
    Standard{"1/4", 0.266 * inch, 0.201 * inch, 0.4375 * inch, 0.25 * inch, 0.531 * inch, 82},
    Standard{"5/16", 0.332 * inch, 0.257 * inch, 0.53125 * inch, 0.3125 * inch, 0.656 * inch, 82},
    Standard{"3/8", 0.397 * inch, 0.3125 * inch, 0.625 * inch, 0.375 * inch, 0.781 * inch, 82},
    Standard{"1/2", 0.53125 * inch, 0.4219 * inch, 0.8125 * inch, 0.5 * inch, 0.938 * inch, 82}};

void take_standard(Feature& feature, const std::set<std::string>& given) {
  const auto* standard = std::ranges::find(standards, feature.choice("size"), &Standard::size);
  if (given.contains("diameter")) {
    feature.choices.erase("size");
  }
  if (standard == standards.end() || !(given.contains("size") || given.contains("type"))) {
    return;
  }
  const std::string type = feature.choice("type");
  for (const auto& [key, value] :
       {std::pair("diameter", type == "tapped" ? standard->tap_drill : standard->clearance),
        {"head", type == "countersunk" ? standard->countersink : standard->counterbore},
        {"head-depth", standard->counterbore_depth},
        {"head-angle", standard->countersink_angle}}) {
    if (!given.contains(key)) {
      feature.values[key] = {format_number(value, 6), parse_number(format_number(value, 6))};
    }
  }
}

// The hole's half section, in (radius, depth), starting on the axis at the mouth.
kernel::Loop profile_of(const Feature& feature, double depth, bool is_blind) {
  const double radius = feature.value("diameter") / 2;
  const double head = feature.value("head") / 2;
  const std::string type = feature.choice("type");
  const auto slope_of = [&](const char* key) {
    const double angle = feature.value(key);
    if (angle < 10 || angle > 180) {
      throw Error("its {} must be from 10° to 180°", key);
    }
    return angle == 180 ? 0 : 1 / std::tan(angle * pi / 360);
  };

  kernel::Loop loop{{"start", {0, 0}}};
  double shoulder = 0;
  if (type == "counterbored" || type == "countersunk") {
    shoulder = type == "counterbored" ? feature.value("head-depth")
                                      : (head - radius) * slope_of("head-angle");
    if (head < radius + tolerance::edge_noise || shoulder < tolerance::edge_noise) {
      throw Error("its head must be wider than the hole, and have some depth");
    }
    if (!is_blind) {
      depth = std::max(depth, shoulder + 1);
    }
    if (shoulder > depth - tolerance::edge_noise) {
      throw Error("its head is as deep as the hole");
    }
    loop.push_back({"head", {head, 0}});
    if (type == "counterbored") {
      loop.push_back({"seat", {head, shoulder}});
    }
  }
  loop.insert(loop.end(), {{"wall", {radius, shoulder}},
                           {"end", {radius, depth}},
                           {"axis", {0, depth + (is_blind ? radius * slope_of("tip") : 0)}}});
  return loop;
}

void build_hole(Feature& feature, Site& site) {
  const Pose& plane = feature.sketch.value().part_from_sketch;
  const double sense = sense_of(feature, kernel::Mode::remove);
  const bool is_blind = feature.choice("end") == "blind";
  const double depth = is_blind ? feature.value("depth") : depth_through(site, plane, sense);
  const Vec3 down = sense * plane.linear.col(2);
  const Vec3 out = plane.linear.col(0);

  std::vector<Tool> tools;
  for (const sketch::Id point : places_in(feature)) {
    const Vec2& at = feature.sketch.value().at(point);
    const Vec3 mouth = plane * Vec3(at.x(), at.y(), 0);
    kernel::Section section = site.section(feature, {{profile_of(feature, depth, is_blind)}});
    section.part_from_plane.linear << out, down, out.cross(down);
    section.part_from_plane.origin = mouth;
    section.prefix += name_of(point) + '.';
    tools.push_back({revolved(section, Vec2::Zero(), Vec2::UnitY(), 0, 360), kernel::Mode::remove,
                     feature.kind, down, out, feature.value("diameter")});

    for (const auto& [key, way] : {std::pair("diameter", out), {"head", out.cross(down)}}) {
      const Vec3 half = way * feature.value(key) / 2;
      feature.gauges.try_emplace(key, mouth - half, mouth + half, true);
    }
    for (const auto& [key, width] : {std::pair("depth", "diameter"), {"head-depth", "head"}}) {
      const Vec3 rim = mouth + out * feature.value(width) / 2;
      feature.gauges.try_emplace(key, rim, rim + down * feature.value(key));
    }
  }
  site.apply(feature, std::move(tools));
}

}  // namespace

double clearance_hole_for(double major) {
  const auto* standard = std::ranges::find_if(standards, [&](const Standard& one) {
    return fasteners::size_of_screw(major, 0) != nullptr &&
           split(fasteners::size_of_screw(major, 0)->name, '-')[0] == one.size;
  });
  return standard != standards.end() ? standard->clearance : std::round(11 * major) / 10;
}

std::vector<Kind> hole_kinds() {
  using enum Option::Type;
  return {{"hole", "A drilled hole, by its diameter or by its screw",
           on_a_plane({{"type", choice, "plain", "plain counterbored countersunk tapped"},
                       {"size", choice, "custom",
                        "custom M2 M2.5 M3 M4 M5 M6 M8 M10 M12 M16 M20 1/4 5/16 3/8 1/2"},
                       {"diameter", size},
                       {"end", choice, "through", "through blind"},
                       {"depth", size, "", "", "end blind"},
                       {"tip", angle, "118", "", "end blind"},
                       {"head", size, "", "", "type counterbored countersunk"},
                       {"head-depth", size, "", "", "type counterbored"},
                       {"head-angle", angle, "90", "", "type countersunk"},
                       {"flip", choice, "no", "no yes"}}),
           Drawing::points, take_standard}};
}

Builders hole_builders() {
  return {{"hole", build_hole}};
}

}  // namespace maquette::feature
