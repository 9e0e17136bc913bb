#include "modeler/design/feature/neighbours.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/fasteners/standard_part.hpp"
#include "modeler/kernel/topology.hpp"

#include <ranges>

namespace maquette::feature {
namespace {

using assembly::Occurrence;

constexpr int most_shafts = 40;

// A clearance hole is at most so many times as wide as its screw.
constexpr double widest_clearance = 1.25;

Pose part_from_other(const assembly::Tree& tree, Occurrence own, Occurrence other) {
  return tidied(tree.world_from(own).inverse() * tree.world_from(other));
}

// The cylinder of a face, over all the faces that lie on it and adjoin it along its axis.
Rod rod_on(const mesh::Body& body, const mesh::Face& face) {
  const mesh::Surface& wall = face.surface;
  const auto span_of = [&](const mesh::Face& one) {
    Eigen::AlignedBox1d span;
    for (const mesh::Vertex& vertex : one.vertices.of(body.vertices)) {
      span.extend(Eigen::Vector<double, 1>(wall.axis.dot(vertex.point - wall.origin)));
    }
    return span;
  };
  Eigen::AlignedBox1d span = span_of(face);
  for (const mesh::Face& other : body.faces) {
    if (kernel::is_same_surface(wall, other.surface) &&
        (wall.sense > 0 || span.intersects(span_of(other)))) {
      span.extend(span_of(other));
    }
  }
  return {wall.origin + span.min()[0] * wall.axis, wall.axis, span.sizes()[0], 2 * wall.radius,
          wall.sense < 0};
}

// The thread of the screw that a hole is tapped for, or that it lets through.
const fasteners::ThreadSize* thread_for_hole(double diameter) {
  const fasteners::ThreadSize* size = fasteners::size_of_nut(diameter, 0, 0);
  for (double major = std::floor(2 * diameter) / 2;
       size == nullptr && widest_clearance * major > diameter; major -= 0.5) {
    size = fasteners::size_of_screw(major, 0);
    if (size != nullptr && size->major != major) {
      size = nullptr;
    }
  }
  return size;
}

std::vector<Rod> rods_in_own_frame(const mesh::Model& model, const std::optional<Vec3>& picked) {
  if (const mesh::Body* body = fasteners::main_body_of(model)) {
    const fasteners::StandardPart& screw = fasteners::recognise(*body);
    if (screw.male && screw.kind == fasteners::PartKind::screw) {
      return {Rod{screw.axis.origin, screw.axis.direction, screw.length(), screw.male->size->major,
                  false, screw.male->size}};
    }
  }
  std::multimap<double, Rod> ranked;
  for (const mesh::Body& body : model.bodies) {
    for (const mesh::Face& face : body.faces) {
      if (face.surface.kind != mesh::SurfaceKind::cylinder) {
        continue;
      }
      const Rod rod = rod_on(body, face);
      const double height = picked ? rod.way.dot(*picked - rod.start) : 0;
      const double rank =
          picked        ? std::hypot(across(*picked - rod.start, rod.way).norm() - rod.diameter / 2,
                                     height - std::clamp(height, 0.0, rod.length))
          : rod.is_hole ? infinity
                        : -rod.length;
      if (rank < infinity) {
        ranked.emplace(rank, rod);
      }
    }
  }
  if (ranked.empty()) {
    throw Error("the neighbour is no screw and has no shaft, so pick a point on one of its holes");
  }
  std::vector<Rod> rods;
  for (auto& [rank, rod] : std::views::take(ranked, picked ? 1 : most_shafts)) {
    rod.thread = rod.is_hole ? thread_for_hole(rod.diameter) : nullptr;
    rods.push_back(rod);
  }
  return rods;
}

}  // namespace

Neighbour neighbour_from(const Seat& seat, const std::string& word) {
  if (seat.tree == nullptr) {
    throw Error("A neighbour can only be picked in a product.");
  }
  const assembly::Tree& tree = *seat.tree;
  const std::size_t mark = tree.try_find(word) ? std::string::npos : word.rfind('@');
  const Occurrence other = tree.find(word.substr(0, mark));
  const assembly::Part& part = tree.part_at(other);
  if (!part.model) {
    throw Error("{} has no shape of its own. Name one of its parts.", tree.path_of(other));
  }
  if (part.id == tree.part_at(seat.node).id) {
    throw Error("{} is the part itself, or another use of it.", tree.path_of(other));
  }
  return {tree.path_of(other), tree.path_of(seat.node), *part.model,
          part_from_other(tree, seat.node, other),
          mark == std::string::npos ? std::nullopt
                                    : std::optional(tree.world_from(other).inverse() *
                                                    parse_point(word.substr(mark + 1)))};
}

void for_neighbours(History& history, const std::function<void(Neighbour&)>& visit) {
  const auto visit_one = [&](Reference& reference) {
    if (reference.neighbour) {
      visit(*reference.neighbour);
    }
  };
  for (Feature& feature : history.features) {
    for (auto& [key, references] : feature.references) {
      std::ranges::for_each(references, visit_one);
    }
    for (auto& [id, reference] : feature.projections) {
      visit_one(reference);
    }
  }
}

bool may_have_neighbours(const assembly::Part& part) {
  return part.features.find("\nneighbour ") != std::string::npos;
}

bool follow_neighbours(History& history, PartId part, const assembly::Tree& tree,
                       const std::function<std::optional<Occurrence>(const std::string&)>& follow) {
  bool has_changed = false;
  for_neighbours(history, [&](Neighbour& neighbour) {
    const std::optional<Occurrence> own = follow(neighbour.own_path);
    const std::optional<Occurrence> other = follow(neighbour.path);
    if (!own || !other || tree.part_at(*own).id != part || !tree.part_at(*other).model) {
      return;
    }
    neighbour.path = tree.path_of(*other);
    neighbour.own_path = tree.path_of(*own);
    const Pose now = part_from_other(tree, *own, *other);
    if (!is_same_place(now, neighbour.part_from_other) ||
        neighbour.model != tree.part_at(*other).model) {
      neighbour.part_from_other = now;
      neighbour.model = *tree.part_at(*other).model;
      has_changed = true;
    }
  });
  return has_changed;
}

std::vector<Rod> rods_of(const mesh::Model& model, const Neighbour& neighbour) {
  std::vector<Rod> rods = rods_in_own_frame(model, neighbour.picked);
  for (Rod& rod : rods) {
    rod.start = neighbour.part_from_other * rod.start;
    rod.way = neighbour.part_from_other.linear * rod.way;
  }
  return rods;
}

}  // namespace maquette::feature
