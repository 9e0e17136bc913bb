#include "modeler/remedy/repairs.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/fasteners/catalogue.hpp"
#include "modeler/geometry/mesh/nearest.hpp"
#include "modeler/geometry/mesh/ray.hpp"

#include <fmt/core.h>

namespace maquette::remedy {
namespace {

using assembly::Mockup;
using interference::Finding;

// A cylinder runs along an axis if the sine of their angle is below this.
constexpr double along_axis_sine = 1e-3;

// In microns: keeps rounding noise from raising a diameter to the next micron.
constexpr double micron_rounding = 0.01;

// A pocket leaves this gap, unless more is asked for.
constexpr double usual_relief = 0.5;

// A cylindrical face of a part, in the world.
struct Cylinder {
  mesh::Surface surface;
  Vec3 sample;  ///< In the part's frame.
  Box box = {};
  std::array<Vec3, 2> ends{};  ///< Its first and last points along the axis.

  double distance_from_axis(const Vec3& point) const {
    return across(point - surface.origin, surface.axis).norm();
  }
  bool is_level_with(const Cylinder& other) const {
    const auto extent_of = [&](const Cylinder& one) {
      return std::minmax({surface.axis.dot(one.ends[0]), surface.axis.dot(one.ends[1])});
    };
    const auto [own, others] = std::pair(extent_of(*this), extent_of(other));
    return std::min(own.second, others.second) - std::max(own.first, others.first) >
           tolerance::contact;
  }
  bool runs_along(const Vec3& axis) const {
    return surface.axis.cross(axis).norm() < along_axis_sine;
  }
};

const std::vector<mesh::Body>& bodies_of(const Mockup& mockup, Occurrence node) {
  return mockup.model(mockup.tree().use_of(node).part)->bodies;
}

// The cylinders of holes for a `sense` of -1 and of shafts for 1, the nearest to the point first.
std::vector<Cylinder> cylinders_of(const Mockup& mockup, Occurrence node, double sense,
                                   const Vec3& point) {
  const Pose world_from_part = mockup.tree().world_from(node);
  std::vector<Cylinder> all;
  for (const mesh::Body& body : bodies_of(mockup, node)) {
    for (const mesh::Face& face : body.faces) {
      if (face.surface.kind == mesh::SurfaceKind::cylinder && face.surface.sense == sense) {
        Cylinder& one = all.emplace_back(
            Cylinder{transformed(world_from_part, face.surface), face_sample(body, face).point});
        for (const mesh::Vertex& vertex : face.vertices.of(body.vertices)) {
          one.box.extend(world_from_part * vertex.point);
        }
        const auto [first, last] = std::ranges::minmax(
            face.vertices.of(body.vertices), {},
            [&](const mesh::Vertex& vertex) { return face.surface.axis.dot(vertex.point); });
        one.ends = {world_from_part * first.point, world_from_part * last.point};
      }
    }
  }
  std::ranges::stable_sort(all, {}, [&](const Cylinder& one) {
    return std::pair(one.box.exteriorDistance(point),
                     std::abs(one.distance_from_axis(point) - one.surface.radius));
  });
  return all;
}

std::string word_for(std::string_view key, double value, int decimals = 6) {
  return fmt::format("{}={}", key, format_number(value, decimals));
}

std::string word_for(std::string_view key, const Vec3& point) {
  return fmt::format("{},{},{}", word_for(key, point.x()), format_number(point.y(), 6),
                     format_number(point.z(), 6));
}

// The wall of a hole, or of one end of a slot.
std::optional<Cylinder> wall_of(const Mockup& mockup, Occurrence node, const motion::Bore& bore) {
  for (const Cylinder& wall : cylinders_of(mockup, node, -1, bore.middle())) {
    if (wall.runs_along(bore.axis.direction) &&
        wall.distance_from_axis(bore.middle() + bore.slot) < tolerance::contact) {
      return wall;
    }
  }
  return std::nullopt;
}

std::optional<Repair> lining_up(const Mockup& mockup, Occurrence node,
                                const interference::Misfit& misfit, int side) {
  const Vec3& mouth = misfit.on.at(side);
  const Vec3& axis = misfit.axes.at(side);
  const motion::FollowingHole hole{
      node, {{mouth, axis}}, across(misfit.on.at(1 - side) - mouth, axis)};
  return wall_of(mockup, node, hole.bore)
             ? std::optional(repairs_to_move(mockup, {&hole, 1}).front())
             : std::nullopt;
}

// Drills the missing hole through the first wall, and no other.
Repair drilling(const Mockup& mockup, Occurrence node, const interference::Misfit& misfit) {
  const Pose part_from_world = mockup.tree().world_from(node).inverse();
  const Vec3 mouth = part_from_world * misfit.on.at(1 - misfit.subject);
  const Vec3 down = part_from_world.linear * misfit.axes.at(misfit.subject);
  const double diameter = misfit.diameters.at(misfit.subject);
  Repair repair{Repair::Kind::drill,
                node,
                Vec3::Zero(),
                diameter,
                {"add", "hole", word_for("at", mouth), word_for("diameter", diameter)}};
  std::vector<double> depths;
  for (const mesh::Body& body : bodies_of(mockup, node)) {
    for (const mesh::Crossing& crossing : cross(body, mouth, down)) {
      if (crossing.along > tolerance::contact) {
        depths.push_back(crossing.along);
      }
    }
  }
  std::ranges::sort(depths);
  if (depths.size() > 1) {
    repair.words.insert(repair.words.end(),
                        {word_for("depth", (depths[0] + depths[1]) / 2, 3), "tip=180"});
  }
  return repair;
}

std::optional<Repair> opening(const Mockup& mockup, Occurrence node, Occurrence other,
                              const interference::Verdict& verdict, double clearance) {
  const auto passes_by = [&](const Cylinder& one) {
    const double reach = 1.1 * verdict.figure + tolerance::contact;
    return one.box.exteriorDistance(verdict.point) < reach + 0.1 * one.surface.radius &&
           std::abs(one.distance_from_axis(verdict.point) - one.surface.radius) < reach;
  };
  const std::vector<Cylinder> shafts = cylinders_of(mockup, other, 1, verdict.point);
  const std::vector<Cylinder> bores = cylinders_of(mockup, node, -1, verdict.point);
  for (const Cylinder& bore : bores) {
    for (const Cylinder& shaft : shafts) {
      const double apart = bore.distance_from_axis(shaft.surface.origin);
      if (passes_by(bore) && passes_by(shaft) && shaft.runs_along(bore.surface.axis) &&
          apart < bore.surface.radius / 2) {
        const double diameter =
            std::ceil(2e3 * (shaft.surface.radius + apart + clearance) - micron_rounding) / 1e3;
        Repair repair{
            Repair::Kind::open,
            node,
            Vec3::Zero(),
            diameter,
            {"add", "direct", word_for("diameter", diameter), word_for("face", bore.sample)}};

        // A part that sits in a counterbore needs its seat.
        if (std::ranges::any_of(bores, [&](const Cylinder& seat) {
              return seat.runs_along(bore.surface.axis) &&
                     bore.distance_from_axis(seat.surface.origin) < tolerance::contact &&
                     seat.surface.radius > bore.surface.radius + tolerance::contact &&
                     std::abs(seat.surface.radius - shaft.surface.radius) < tolerance::contact &&
                     seat.is_level_with(shaft);
            })) {
          return std::nullopt;
        }

        // The shaft may pass through more than one bore, as in a clevis.
        for (const Cylinder& next : bores) {
          if (&next != &bore && next.runs_along(bore.surface.axis) &&
              2 * next.surface.radius < diameter &&
              bore.distance_from_axis(next.surface.origin) < tolerance::contact &&
              next.is_level_with(shaft)) {
            repair.words.push_back(word_for("face", next.sample));
          }
        }
        return repair;
      }
    }
  }
  return std::nullopt;
}

// Pushes back the flat face that is nearest to the fault, if the fault is as deep behind it as it
// is large. Then the other part has come in through that face.
std::optional<Repair> pushing(const Mockup& mockup, Occurrence node,
                              const interference::Verdict& verdict, double clearance) {
  const Pose world_from_part = mockup.tree().world_from(node);
  const Vec3 point = world_from_part.inverse() * verdict.point;
  const bool is_clash = verdict.kind == interference::Kind::clash;
  const double distance =
      std::ceil(1e3 * (is_clash ? clearance + verdict.figure : clearance - verdict.figure) -
                micron_rounding) /
      1e3;
  for (const mesh::Body& body : bodies_of(mockup, node)) {
    const mesh::Nearest near = nearest(body, point);
    if (distance > 0 && near.face != mesh::no_face &&
        std::abs(near.depth) < verdict.figure + tolerance::contact &&
        body.faces[near.face].surface.kind == mesh::SurfaceKind::plane) {
      const mesh::Foot foot = face_sample(body, body.faces[near.face]);
      return Repair{Repair::Kind::push,
                    node,
                    world_from_part.linear * foot.normal * -distance,
                    0,
                    {"add", "direct", word_for("face", foot.point), word_for("distance", -distance),
                     "follow=yes"}};
    }
  }
  return std::nullopt;
}

// The fault must lie well inside a shaft of the other part, which therefore has no hole yet.
std::optional<Repair> drilling_for(const Mockup& mockup, Occurrence node, Occurrence other,
                                   const interference::Verdict& verdict, double clearance) {
  for (const Cylinder& shaft : cylinders_of(mockup, other, 1, verdict.point)) {
    if (shaft.box.contains(verdict.point) &&
        shaft.distance_from_axis(verdict.point) <
            shaft.surface.radius - verdict.figure / 2 + tolerance::contact &&
        std::ranges::any_of(bodies_of(mockup, node), [&](const mesh::Body& body) {
          const Vec3 on_axis =
              verdict.point - across(verdict.point - shaft.surface.origin, shaft.surface.axis);
          return nearest(body, mockup.tree().world_from(node).inverse() * on_axis).depth > 0;
        })) {
      const std::string on_shaft =
          word_for("", mockup.tree().world_from(other) * shaft.sample).substr(1);
      return Repair{.kind = Repair::Kind::drill,
                    .node = node,
                    .diameter = 2 * (shaft.surface.radius + clearance),
                    .words = {"add", "drill",
                              fmt::format("for={}@{}", mockup.tree().path_of(other), on_shaft),
                              word_for("gap", clearance)},
                    .neighbour = other};
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Repair> cuts_for(const Mockup& mockup, const Finding& finding, double clearance) {
  const assembly::Tree& tree = mockup.tree();
  std::vector<Repair> all;
  for (const auto& [node, other] : {std::pair(finding.a, finding.b), {finding.b, finding.a}}) {
    if (finding.misfit || !tree.part_at(node).problem.empty() ||
        fasteners::identify(mockup, tree.use_of(node).part).kind != fasteners::PartKind::none) {
      continue;
    }
    const std::optional<Repair> hole =
        drilling_for(mockup, node, other, finding.verdict, clearance);
    if (std::optional<Repair> first =
            hole ? hole : pushing(mockup, node, finding.verdict, clearance)) {
      all.push_back(std::move(*first));
    }
    if (!hole) {
      all.push_back({.kind = Repair::Kind::relieve,
                     .node = node,
                     .words = {"add", "relieve", "around=" + tree.path_of(other), "shape=pocket",
                               word_for("gap", std::max(clearance, usual_relief))},
                     .neighbour = other});
    }
  }
  return all;
}

std::vector<Repair> repairs_for(const Mockup& mockup, const Finding& finding, double clearance) {
  using interference::Kind;
  const std::array nodes{finding.a, finding.b};
  const Kind kind = finding.verdict.kind;
  std::vector<Repair> all;
  for (const int side : {0, 1}) {
    const Occurrence node = nodes.at(side);
    std::optional<Repair> repair;
    if (kind == Kind::hole_offset) {
      repair = lining_up(mockup, node, *finding.misfit, side);
    } else if (kind == Kind::hole_missing && side != finding.misfit->subject) {
      repair = drilling(mockup, node, *finding.misfit);
    } else if (kind == Kind::clash || kind == Kind::clearance) {
      repair = opening(mockup, node, nodes.at(1 - side), finding.verdict, clearance);
    }
    if (repair && mockup.tree().part_at(node).problem.empty()) {
      all.push_back(std::move(*repair));
    }
  }
  return all;
}

std::vector<Repair> repairs_to_move(const Mockup& mockup,
                                    std::span<const motion::FollowingHole> holes,
                                    std::size_t uses) {
  // Holes that go the same way are one feature, so that none is moved onto another that has yet to
  // go.
  using Slide = std::array<std::string, 3>;
  std::map<Occurrence, std::map<Slide, std::vector<std::string>>> faces;
  std::map<Occurrence, Repair> by_part;
  for (const auto& [node, bore, by] : holes) {
    const std::optional<Cylinder> wall = wall_of(mockup, node, bore);
    if (!wall) {
      throw Error("The hole of {} at {} has no round wall, so it cannot be moved.",
                  mockup.tree().path_of(node), format_point(bore.middle()));
    }
    const Vec3 own = mockup.tree().world_from(node).linear.transpose() * by;
    faces[node][{word_for("x", own.x()), word_for("y", own.y()), word_for("z", own.z())}].push_back(
        word_for("face", wall->sample));
    ++by_part
          .try_emplace(node,
                       Repair{Repair::Kind::move, node, by, 2 * wall->surface.radius, {}, 0, uses})
          .first->second.holes;
  }

  std::vector<Repair> repairs;
  for (auto& [node, repair] : by_part) {
    std::vector<std::string>& words = repair.words;
    for (const auto& [slide, picks] : faces[node]) {
      if (!words.empty()) {
        words.emplace_back("then");
      }
      words.insert(words.end(), {"add", "direct"});
      words.insert(words.end(), picks.begin(), picks.end());
      words.insert(words.end(), slide.begin(), slide.end());
    }
    repairs.push_back(std::move(repair));
  }
  return repairs;
}

}  // namespace maquette::remedy
