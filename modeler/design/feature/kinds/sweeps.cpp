// Features that sweep an outline: one that is drawn, or a standard one at each point of the sketch.
#include "modeler/design/feature/kinds/sweeps.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/sketch/curves.hpp"
#include "modeler/design/sketch/profile.hpp"

#include <ranges>

namespace maquette::feature {
namespace {

using kernel::Loop;
using kernel::Mode;
using kernel::NamedSolid;
using kernel::Section;

// A plane at a smaller sine to the sketch is parallel to it but for rounding.
constexpr double parallel_end_sine = 1e-9;

// A sweep to a steep plane is lengthened by 1 / cosine, but by no more than this cosine gives.
constexpr double least_end_cosine = 0.02;

// A revolution by fewer degrees counts as none.
constexpr double least_revolution = 0.01;

Vec3 lifted(const Section& section, const Vec2& point, double height = 0) {
  return section.part_from_plane * Vec3(point.x(), point.y(), height);
}

// Sweeps up to the face `to`. `sense` is the direction to try first, and is set to the one that
// worked.
NamedSolid up_to_face(Feature& feature, Site& site, const Section& section, double& sense) {
  NamedSolid holder = site.body();
  std::optional<std::uint32_t> face = site.curved_face(feature, "to");
  double reach = holder.box().extend(extruded(section, 0, 1).box()).diagonal().norm();
  if (!face) {
    const Pose plane = site.plane(feature, "to");
    const Pose seen = section.part_from_plane.inverse() * plane;
    if (seen.linear.col(2).head<2>().norm() < parallel_end_sine) {
      if (std::abs(seen.origin.z()) < tolerance::edge_noise) {
        throw Error("it would end where it starts");
      }
      sense = seen.origin.z() < 0 ? -1 : 1;
      return extruded(section, 0, seen.origin.z());
    }
    reach = (reach + seen.origin.norm()) / std::max(std::abs(seen.linear(2, 2)), least_end_cosine);
    holder = kernel::extruded({{{Loop{{"", {-1, -1}}, {"", {1, -1}}, {"", {0, 1}}}}}, plane}, 0, 1);
    face = std::ranges::find(holder.tags(), Names{"start"}, &kernel::FaceTag::names) -
           holder.tags().begin();
  }
  for (const double way : {sense, -sense}) {
    if (std::optional<NamedSolid> solid =
            ended_at(extruded(section, 0, 2 * way * reach), section.prefix + "start",
                     section.prefix + "end", holder, *face)) {
      sense = way;
      return std::move(*solid);
    }
  }
  throw Error("not all of its outline meets the face that it is to end on");
}

Tool pulled(Feature& feature, Site& site, const Section& section, const Vec2& across) {
  const Mode mode = mode_of(feature);
  const std::string end = feature.choice("end");
  const Pose& plane = section.part_from_plane;
  double sense = sense_of(feature, mode);
  NamedSolid solid;
  if (end == "face") {
    solid = up_to_face(feature, site, section, sense);
  } else if (end == "through" || end == "both") {
    const auto extent = [&](double way) {
      return way *
             (mode == Mode::add ? site.reach(plane, way, true) : depth_through(site, plane, way));
    };
    const double from = end == "both" ? extent(-sense) : 0;
    if (std::abs(extent(sense) - from) < tolerance::edge_noise) {
      throw Error("there is nothing on that side to go through");
    }
    solid = extruded(section, from, extent(sense));
  } else {
    const double depth = sense * feature.value("depth");
    if (std::abs(depth) < tolerance::edge_noise) {
      throw Error("its depth would be 0");
    }
    const double from = end == "symmetric" ? -depth / 2 : 0;
    const Vec2& corner = section.regions[0][0][0].start;
    feature.gauges.try_emplace("depth", lifted(section, corner, from),
                               lifted(section, corner, from + depth), from != 0);
    sense = depth < 0 ? -1 : 1;
    solid = extruded(section, from, from + depth);
  }
  return {painted(solid, feature), mode, feature.kind, sense * plane.linear.col(2),
          plane.linear * Vec3(across.x(), across.y(), 0)};
}

std::vector<kernel::Region> regions_to_extrude(const Feature& feature) {
  const std::string thin = feature.choice("thin");
  if (thin == "no") {
    return profile_of(feature.sketch.value());
  }
  const double wall = feature.value("wall");
  const double right = thin == "centred" ? -wall / 2 : thin == "inside" ? 0 : -wall;
  return thin_profile_of(feature.sketch.value(), right, right + wall);
}

void extrude(Feature& feature, Site& site) {
  site.apply(feature, {pulled(feature, site, site.section(feature, regions_to_extrude(feature)),
                              Vec2::UnitX())});
}

sketch::Id line_to_turn_about(const Feature& feature) {
  const sketch::Sketch& sketch = feature.sketch.value();
  std::vector<sketch::Id> lines;
  for (const auto& [id, entity] : sketch.entities) {
    const bool is_centre_line = entity.is_construction && !entity.is_projected && id.number != 0;
    if (entity.is_straight() &&
        (feature.choice("about") == "auto" ? is_centre_line
                                           : id == sketch::id_named(feature.choice("about")))) {
      lines.push_back(id);
    }
  }
  if (lines.size() != 1) {
    throw Error("it needs one centre line to turn about, or `about=` with x, y or a line's name");
  }
  return lines[0];
}

void revolve(Feature& feature, Site& site) {
  const sketch::Sketch& sketch = feature.sketch.value();
  const Section section = site.section(feature, profile_of(sketch));
  const sketch::Curve axis(sketch, line_to_turn_about(feature));
  Eigen::AlignedBox1d sides;
  for (const auto& [id, entity] : sketch.entities) {
    if (!entity.is_construction && (entity.start || entity.is_round())) {
      for (const Vec2& point : sketch::Curve(sketch, entity).outline()) {
        sides.extend(Eigen::Vector<double, 1>(cross(axis.direction, point - axis.base)));
      }
    }
  }
  if (sides.min()[0] < -tolerance::figure && sides.max()[0] > tolerance::figure) {
    throw Error("its outline crosses the line that it turns about");
  }

  const double angle = feature.value("angle") * (feature.choice("flip") == "yes" ? -1 : 1);
  if (std::abs(angle) < least_revolution) {
    throw Error("its angle would be 0");
  }
  const double from = feature.choice("end") == "symmetric" ? -angle / 2 : 0;
  site.apply(feature,
             {{painted(revolved(section, axis.base, axis.direction, from, from + angle), feature),
               mode_of(feature), feature.kind}});
}

std::vector<Span> oblong_spans(const Vec2& half) {
  return {{"length", {half.x(), 0}, {0, -half.y() / 2}},
          {"width", {0, half.y()}, {half.x() / 2, 0}}};
}

void stamp_oblong(Feature& feature, Site& site, double corner) {
  const Vec2 half(feature.value("length") / 2, feature.value("width") / 2);
  if (corner < 0 || corner > half.minCoeff() - tolerance::edge_noise) {
    throw Error("its length and its width have no room for corners of that radius");
  }
  stamp(feature, site, {kernel::rounded_rectangle(Vec2::Zero(), half, corner)}, oblong_spans(half));
}

void boss(Feature& feature, Site& site) {
  const std::string shape = feature.choice("shape");
  if (shape == "rectangle") {
    stamp_oblong(feature, site, feature.value("corner"));
  } else if (shape == "hexagon") {
    Loop loop;
    for (int side = 0; side < 6; ++side) {
      loop.push_back({fmt::format("side{}", side + 1),
                      turned({feature.value("flats") / std::numbers::sqrt3, 0}, side * pi / 3)});
    }
    stamp(feature, site, {loop}, {{"flats", {0, feature.value("flats") / 2}}});
  } else {
    const Vec2 half(feature.value("diameter") / 2, 0);
    stamp(feature, site, {Loop{{"wall", half, -half}}}, {{"diameter", half}});
  }
}

void slot(Feature& feature, Site& site) {
  if (feature.choice("ends") == "square") {
    stamp_oblong(feature, site, 0);
    return;
  }
  const Vec2 half(feature.value("length") / 2, feature.value("width") / 2);
  const double straight = half.x() - half.y();
  if (straight < tolerance::edge_noise) {
    throw Error("its length must be more than its width");
  }
  stamp(feature, site,
        {Loop{{"right", {straight, -half.y()}, Vec2(half.x(), 0)},
              {"back", {straight, half.y()}},
              {"left", {-straight, half.y()}, Vec2(-half.x(), 0)},
              {"front", {-straight, -half.y()}}}},
        oblong_spans(half));
}

}  // namespace

Mode mode_of(const Feature& feature) {
  const std::string mode = feature.choice("mode");
  return mode == "add" ? Mode::add : mode == "remove" ? Mode::remove : Mode::intersect;
}

NamedSolid painted(const NamedSolid& solid, const Feature& feature) {
  const std::string word = feature.choice("colour");
  const Colour colour = word == "none" ? Colour{} : parse_colour(word);
  return solid.retagged([&](kernel::FaceTag& tag) { tag.colour = colour; });
}

void stamp(Feature& feature, Site& site, const kernel::Region& outline,
           const std::vector<Span>& spans) {
  const double turn = feature.value("angle") * pi / 180;
  std::vector<Tool> tools;
  for (const sketch::Id point : places_in(feature)) {
    const auto placed = [&](const Vec2& own) -> Vec2 {
      return feature.sketch.value().at(point) + turned(own, turn);
    };
    kernel::Region region = outline;
    for (kernel::ProfileEdge& edge : std::views::join(region)) {
      edge.start = placed(edge.start);
      edge.middle = edge.middle ? std::optional(placed(*edge.middle)) : std::nullopt;
    }
    Section section = site.section(feature, {region});
    section.prefix += name_of(point) + '.';
    for (const auto& [key, half, aside] : spans) {
      feature.gauges.try_emplace(key, lifted(section, placed(aside - half)),
                                 lifted(section, placed(aside + half)), true);
    }
    tools.push_back(pulled(feature, site, section, turned(Vec2::UnitX(), turn)));
  }
  site.apply(feature, std::move(tools));
}

std::vector<Option> pulling(std::string_view usual_mode, std::initializer_list<Option> sizes) {
  using enum Option::Type;
  std::vector<Option> options =
      on_a_plane({{"end", choice, "blind", "blind symmetric through both face"},
                  {"depth", length, "", "", "end blind symmetric"},
                  {"to", face, "", "", "end face"},
                  {"mode", choice, usual_mode, "add remove intersect"},
                  {"flip", choice, "no", "no yes"},
                  {"colour", colour, "none"}});
  options.insert(options.begin() + 1, sizes);
  return options;
}

std::vector<sketch::Id> places_in(const Feature& feature) {
  const sketch::Sketch& sketch = feature.sketch.value();
  std::set<sketch::Id> places;
  for (const auto& [id, entity] : sketch.entities) {
    if (!entity.is_construction && id.number != 0 &&
        (entity.shape == sketch::Shape::circle || (id.letter == 'P' && !sketch.is_used(id)))) {
      places.insert(entity.centre ? entity.centre : id);
    }
  }
  if (places.empty()) {
    throw Error("its sketch has no point to put it at, such as `at=X,Y` gives");
  }
  return {places.begin(), places.end()};
}

double sense_of(const Feature& feature, Mode mode) {
  return (mode == Mode::remove) == (feature.choice("flip") == "yes") ? 1 : -1;
}

double depth_through(const Site& site, const Pose& plane, double sense) {
  return std::ceil(site.reach(plane, sense, false) + 0.5);
}

std::vector<Kind> sweep_kinds() {
  using enum Option::Type;
  return {
      {"import", "The solid that the part came with", {}, Drawing::none},
      {"sketch", "A sketch that is not swept yet", on_a_plane({}), Drawing::outline},
      {"extrude", "Its sketch, swept straight",
       pulling("add", {{"thin", choice, "no", "no centred inside outside"},
                       {"wall", size, "", "", "thin centred inside outside"}}),
       Drawing::outline},
      {"revolve", "Its sketch, turned about a line",
       on_a_plane({{"about", line, "auto"},
                   {"angle", angle, "360"},
                   {"end", choice, "blind", "blind symmetric"},
                   {"mode", choice, "add", "add remove intersect"},
                   {"flip", choice, "no", "no yes"},
                   {"colour", colour, "none"}}),
       Drawing::outline},
      {"boss", "A round, rectangular or hexagonal stud",
       pulling("add", {{"shape", choice, "round", "round rectangle hexagon"},
                       {"diameter", size, "", "", "shape round"},
                       {"length", size, "", "", "shape rectangle"},
                       {"width", size, "", "", "shape rectangle"},
                       {"corner", length, "0", "", "shape rectangle"},
                       {"flats", size, "", "", "shape hexagon"},
                       {"angle", angle, "0", "", "shape rectangle hexagon"}}),
       Drawing::points},
      {"pocket", "A rectangular recess",
       pulling("remove",
               {{"length", size}, {"width", size}, {"corner", length, "0"}, {"angle", angle, "0"}}),
       Drawing::points},
      {"slot", "A groove or an oblong hole",
       pulling("remove", {{"length", size},
                          {"width", size},
                          {"angle", angle, "0"},
                          {"ends", choice, "round", "round square"}}),
       Drawing::points}};
}

Builders sweep_builders() {
  const auto import = [](Feature& feature, Site& site) {
    site.apply(feature, {{NamedSolid::import(site.imported(), prefix_of(feature)), Mode::add,
                          feature.kind}});
  };
  const auto pocket = [](Feature& feature, Site& site) {
    stamp_oblong(feature, site, feature.value("corner"));
  };
  return {{"import", import},   {"sketch", [](Feature&, Site&) {}},
          {"pocket", pocket},   {"extrude", extrude},
          {"revolve", revolve}, {"boss", boss},
          {"slot", slot}};
}

}  // namespace maquette::feature
