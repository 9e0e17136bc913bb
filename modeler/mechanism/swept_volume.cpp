// Points of the link's skin are carried along the track, and each node of a lattice keeps the
// nearest that has passed. The volume's skin is where that distance has a chosen value.
//
// Lengths are in cells here. Each swept point of the skin is within `sampling_error` of such a
// point. Between the nodes the distance is interpolated, which at a point of distance d gives at
// most d + √3/2, and at least d - √3/2. So the level below holds all that is swept, with room to
// simplify the mesh, and lies no further out than `cells_of_a_tolerance`.
#include "modeler/mechanism/swept_volume.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/base/units.hpp"
#include "modeler/geometry/mesh/closed_simplification.hpp"
#include "modeler/geometry/mesh/lattice.hpp"
#include "modeler/geometry/mesh/nearest.hpp"
#include "modeler/mechanism/pair_motion.hpp"

#include <algorithm>
#include <unordered_set>

namespace maquette::mechanism {
namespace {

constexpr double point_spacing = 0.3;
constexpr double merging_cube = 0.25;  // Of like points in such a cube, only one is carried.
constexpr double step_of_a_point = 0.5;
constexpr double sampling_error = 1;  // Those three, and the spreading of distances.
constexpr double half_diagonal = 0.87;
constexpr double simplifying_error = 0.3;
constexpr double skin_level = sampling_error + half_diagonal + simplifying_error;
constexpr double cells_of_a_tolerance = skin_level + half_diagonal + simplifying_error;

constexpr double usual_share_of_the_size = 1.0 / 60;
constexpr double most_nodes = 40e6;

struct SkinPoint {
  Vec3 place;
  Vec3 normal;  // Zero on a sheet, which leads with both its sides.
};

void add_points(const mesh::Body& body, const Pose& world_from_part, double cell,
                std::vector<SkinPoint>& points) {
  std::unordered_set<std::uint64_t> taken;
  for (const mesh::Triangle& triangle : body.triangles) {
    mesh::Corners corners = body.corners(triangle);
    const Vec3 normal = mesh::area_vector(corners).normalized();
    Eigen::Index facing = 0;
    normal.cwiseAbs().maxCoeff(&facing);
    const auto side = [&](int from) { return (corners[(from + 1) % 3] - corners[from]).norm(); };
    while (side(1) > std::min(side(0), side(2))) {
      std::ranges::rotate(corners, corners.begin() + 1);
    }

    // Rows run parallel to the shortest side.
    const double rows = std::ceil(std::max(side(0), side(2)) / (point_spacing * cell)) + 1;
    for (int row = 0; row <= rows; ++row) {
      const Vec3 start = corners[0] + row / rows * (corners[1] - corners[0]);
      const Vec3 along = row / rows * (corners[2] - corners[1]);
      const double count = std::floor(along.norm() / (point_spacing * cell)) + 1;
      for (int at = 0; at <= count; ++at) {
        const Vec3 point = start + at / count * along;
        const auto cube = ((point - body.box.min()) / (merging_cube * cell)).cast<std::uint64_t>();
        const std::uint64_t key = (cube.x() << 43) + (cube.y() << 23) + (cube.z() << 3) +
                                  2 * facing + (normal[facing] > 0 ? 1 : 0);
        if (taken.insert(key).second) {
          points.push_back({world_from_part * point, body.role == mesh::Role::solid
                                                         ? Vec3(world_from_part.linear * normal)
                                                         : Vec3::Zero()});
        }
      }
    }
  }
}

class Sweeper {
 public:
  Sweeper(const Track& track, const fitup::Surroundings& around, std::uint32_t link)
      : track_(track), link_(link) {
    for (const Occurrence part : track.mechanism().links[link].parts) {
      const Member& member = members_.emplace_back(around.member(part));
      at_rest_.extend(member.world_box());
      for (const mesh::Body& body : member.subject.model->bodies) {
        sag_ = std::max<double>(sag_, std::ranges::max(body.faces, {}, &mesh::Face::sag).sag);
      }
    }
    for (const Stretch& stretch : track.stretches()) {
      for (const Member& member : members_) {
        region_.extend(swept_box_of({member, link}, track, stretch));
      }
    }
  }

  SweptVolume sweep(std::optional<double> asked, Progress& progress) const {
    const double tolerance = asked.value_or(round_figure_below(
        4.0 / 3 * std::max(usual_share_of_the_size * region_.sizes().maxCoeff(), 8 * sag_)));
    const double cell = (tolerance - 2 * sag_) / cells_of_a_tolerance;
    const double level = skin_level * cell + sag_;
    const Box box = interference::widened(region_, level + 2 * cell);
    if (cell <= 0 || box.volume() / (cell * cell * cell) > most_nodes) {
      const double least =
          cells_of_a_tolerance * std::cbrt(1.3 * box.volume() / most_nodes) + 2 * sag_;
      throw Error("A tolerance of {} is too fine for a swept volume of this size. Give {} or more.",
                  format_length(tolerance), format_length(std::ceil(100 * least) / 100));
    }

    mesh::Lattice lattice(box, cell);
    carry_points(lattice, cell, progress);
    progress.begin("Shaping the swept volume");
    const std::vector<Pose>& start = track_.motions_at(track_.start());
    const mesh::Facets skin = lattice.skin_at(
        level, [&](const Vec3& point) { return holds(start[link_].inverse() * point); }, progress);
    return {mesh::simplified_within(skin, simplifying_error * cell, progress), tolerance};
  }

 private:
  bool holds(const Vec3& point) const {
    return std::ranges::any_of(members_, [&](const Member& member) {
      const Vec3 own = member.world_from_part.inverse() * point;
      return std::ranges::any_of(member.subject.model->bodies, [&](const mesh::Body& body) {
        return body.box.contains(own) && mesh::nearest(body, own).depth > 0;
      });
    });
  }

  // Only the side of the link that leads gains ground.
  void carry_points(mesh::Lattice& lattice, double cell, Progress& progress) const {
    std::vector<SkinPoint> points;
    for (const Member& member : members_) {
      for (const mesh::Body& body : member.subject.model->bodies) {
        if (body.role != mesh::Role::construction) {
          progress.throw_if_cancelled();
          add_points(body, member.world_from_part, cell, points);
        }
      }
    }
    Pose before = track_.motions_at(track_.start())[link_];
    for (const SkinPoint& point : points) {
      lattice.add(before * point.place);
    }

    const auto carry = [&](const auto& self, const Stretch& stretch) -> void {
      progress.throw_if_cancelled();
      const auto pose_at = [&](double time) { return track_.motions_at(time)[link_]; };
      const Pose after = pose_at(stretch.to);
      if (stretch.can_be_halved() &&
          2 * Excursion({before, pose_at(stretch.middle()), after}, stretch.turn).of(at_rest_) >
              step_of_a_point * cell) {
        self(self, stretch.first_half());
        self(self, stretch.second_half());
        return;
      }
      const Pose step = before.inverse() * after;
      for (const SkinPoint& point : points) {
        if (point.normal.isZero(0) ||
            point.normal.dot(step * point.place - point.place) > tolerance::coincidence) {
          lattice.add(after * point.place);
        }
      }
      before = after;
    };
    progress.begin("Sweeping", track_.stretches().size());
    for (const Stretch& stretch : track_.stretches()) {
      carry(carry, stretch);
      progress.advance();
    }
  }

  const Track& track_;
  std::uint32_t link_;
  std::vector<Member> members_;
  Box at_rest_;
  Box region_;
  double sag_ = 0;
};

}  // namespace

SweptVolume swept_volume_of(const Track& track, const fitup::Surroundings& around, Occurrence node,
                            std::optional<double> tolerance, Progress& progress) {
  const std::uint32_t link = track.mechanism().link_of(around.tree(), node);
  if (track.group_of(link) == 0) {
    throw Error("{} does not move in this study, so it sweeps nothing.",
                around.tree().path_of(node));
  }
  return Sweeper(track, around, link).sweep(tolerance, progress);
}

}  // namespace maquette::mechanism
