#include "modeler/motion/windows.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"

namespace maquette::motion {
namespace {

// A face that leans less than this from the direction of travel is taken to slide: 0.01 mm in 50
// mm.
constexpr double least_lean = 2e-4;

// Boxes around the leading triangles of a part, in a frame whose Z is the direction of travel.
struct Front {
  std::vector<Box> boxes;
  std::vector<mesh::Node> nodes;
};

Box stretched(Box box, double by) {
  (by > 0 ? box.max() : box.min()).z() += by;
  return box;
}

// The triangles that look along `sense` times Z and come into `region`. The tree is over their
// boxes stretched by `travel`.
Front front_of(const Member& member, const Pose& way_from_world, double sense, const Box& region,
               double travel) {
  const Pose way_from_part = way_from_world * member.world_from_part;
  const Eigen::Vector3f ahead = (sense * way_from_part.linear.row(2).transpose()).cast<float>();
  std::vector<Box> found;
  for (const mesh::Body& body : member.subject.model->bodies) {
    if (body.role == mesh::Role::construction) {
      continue;
    }
    for (const mesh::Triangle& triangle : body.triangles) {
      Box box;
      bool looks_ahead = body.role == mesh::Role::sheet || !body.is_exact();
      for (const std::uint32_t corner : triangle.corners) {
        box.extend(way_from_part * body.vertices[corner].point);
        looks_ahead = looks_ahead || body.vertices[corner].normal.dot(ahead) > least_lean;
      }
      const Vec3 margin = Vec3::Constant(triangle.sag);
      box = {box.min() - margin, box.max() + margin};
      if (looks_ahead && box.intersects(region)) {
        found.push_back(box);
      }
    }
  }

  Front front;
  if (!found.empty()) {
    std::vector<Box> swept(found.size());
    std::ranges::transform(found, swept.begin(),
                           [&](const Box& box) { return stretched(box, travel); });
    for (const std::uint32_t item : mesh::build_tree(front.nodes, swept, 1)) {
      front.boxes.push_back(found[item]);
    }
  }
  return front;
}

// Adds a window, merging it with any that it overlaps. The map goes from starts to ends.
void add_window(std::map<double, double>& windows, double from, double to) {
  auto next = windows.upper_bound(from);
  if (next != windows.begin() && std::prev(next)->second >= from) {
    if ((--next)->second >= to) {
      return;
    }
    from = next->first;
  }
  for (; next != windows.end() && next->first <= to; next = windows.erase(next)) {
    to = std::max(to, next->second);
  }
  windows[from] = to;
}

}  // namespace

std::vector<Window> windows_of(const Member& mover, const Member& other, const Vec3& direction,
                               double length) {
  const Pose way_from_world{
      Eigen::Quaterniond::FromTwoVectors(direction, Vec3::UnitZ()).toRotationMatrix(),
      Vec3::Zero()};
  const auto box_of = [&](const Member& member) {
    return transformed(way_from_world * member.world_from_part, member.box);
  };

  // Faces that are past each other by rounding still meet at the start.
  const double slack = tolerance::contact;
  const Pose back = translation(-slack * Vec3::UnitZ()) * way_from_world;
  const double travel = length + slack;
  const Box swept = stretched(stretched(box_of(mover), -slack), length);
  if (!swept.intersects(box_of(other))) {
    return {};
  }
  const Front ahead = front_of(mover, back, 1, stretched(box_of(other), -travel), travel);
  const Front behind = front_of(other, way_from_world, -1, swept, 0);
  if (ahead.boxes.empty() || behind.boxes.empty()) {
    return {};
  }

  std::map<double, double> merged;
  mesh::PairWalk(ahead.nodes, behind.nodes, {})
      .below(0, 0, 0, [&](const mesh::Node& a, const mesh::Node& b) {
        const Box& own = ahead.boxes[a.first];
        const Box& met = behind.boxes[b.first];
        add_window(merged, std::clamp(met.min().z() - own.max().z() - slack, 0.0, length),
                   std::clamp(met.max().z() - own.min().z() - slack, 0.0, length));
      });

  std::vector<Window> windows;
  windows.reserve(merged.size());
  for (const auto& [from, to] : merged) {
    windows.push_back({from, to});
  }
  return windows;
}

}  // namespace maquette::motion
