#include "render/occlusion/cell_painter.hpp"

#include <algorithm>
#include <utility>

namespace maquette::render {

namespace {

using Eigen::Array4f;
using Eigen::Vector3f;
using Eigen::Vector4f;

// A cloud's normals are rounded, so one that faces a little away may still be seen.
constexpr float least_facing = -0.15F;

Array4f channels_of(Colour colour) {
  return Eigen::Array4i(colour.red, colour.green, colour.blue, 0).cast<float>();
}

// The light of face.frag, turned into a node's frame.
class Lighting {
 public:
  explicit Lighting(const Placement& placement)
      : kept_(1 - static_cast<float>(placement.tint.alpha) / 255),
        tint_((1 - kept_) * channels_of(placement.tint)),
        alpha_(placement.alpha) {
    Eigen::Matrix<float, 4, 3> lamps;
    lamps << 0, 1, 0, -0.37F, 0.63F, 0.68F, 0.79F, -0.15F, 0.59F, -0.2F, 0.34F, 0.92F;
    lamps_ = lamps * placement.view_from_node.linear.cast<float>();
  }

  Colour operator()(Colour own, const Vector3f& normal) const {
    const Array4f cosines = lamps_ * normal;
    const Array4f lit = cosines.max(0);
    float sheen = lit.w();
    for (int count = 0; count < 3; ++count) {
      sheen *= sheen;
    }
    const float gleam = 0.05F * sheen + 0.11F * (sheen * sheen) * (sheen * sheen);
    const float light = 0.51F + 0.09F * cosines.x() + 0.36F * lit.y() + 0.25F * lit.z();
    const Array4f lifted = 0.14F * 255 + 0.86F * (kept_ * channels_of(own) + tint_);
    const Eigen::Array4i seen = (lifted * light + (255 * gleam + 0.5F)).min(255).cast<int>();
    return {static_cast<std::uint8_t>(seen.x()), static_cast<std::uint8_t>(seen.y()),
            static_cast<std::uint8_t>(seen.z()), alpha_};
  }

 private:
  Eigen::Matrix<float, 4, 3> lamps_;
  float kept_;
  Array4f tint_;
  std::uint8_t alpha_;
};

[[gnu::always_inline]] inline Spot spot_of(const Eigen::Matrix4f& spot_from_point,
                                           const Array4f& point) {
  const Spot spot = spot_from_point.col(0) * point.x() + spot_from_point.col(1) * point.y() +
                    spot_from_point.col(2) * point.z() + spot_from_point.col(3);
  return spot / spot.w();
}

// Most triangles of a small part fall between the centres of the cells.
bool may_cover_a_centre(const Spot& a, const Spot& b, const Spot& c) {
  constexpr float shift = 4096.5F;  // So that cutting off the fraction rounds down.
  constexpr float slack = 0.001F;
  const Eigen::Array4i low = (a.min(b).min(c) + (shift - slack)).max(0).min(1e6F).cast<int>();
  const Eigen::Array4i high = (a.max(b).max(c) + (shift + slack)).max(0).min(1e6F).cast<int>();
  return low.x() != high.x() && low.y() != high.y();
}

float area_of(const Spot& a, const Spot& b, const Spot& c) {
  const Spot one = b - a;
  const Spot other = c - a;
  return one.x() * other.y() - one.y() * other.x();
}

Eigen::Matrix4d view_from_points(const Pose& view_from_node, const Vec3& origin, double scale) {
  Eigen::Matrix4d matrix = Eigen::Matrix4d::Identity();
  matrix.topLeftCorner<3, 3>() = scale * view_from_node.linear;
  matrix.topRightCorner<3, 1>() = view_from_node * origin;
  return matrix;
}

}  // namespace

Eigen::Matrix4f Lens::spots_from(const Pose& view_from_node, const Vec3& origin,
                                 double scale) const {
  return (spot_from_view * view_from_points(view_from_node, origin, scale)).cast<float>();
}

void CellPainter::find_planes(const Placement& placement, const Vec3& origin, double scale) {
  planes_.clear();
  for (std::size_t at = 0; placement.is_cut && at < lens_.planes.size(); ++at) {
    planes_.emplace_back(
        (view_from_points(placement.view_from_node, origin, scale).transpose() * lens_.planes[at])
            .cast<float>());
  }
}

// Clips a polygon against each plane in turn (Sutherland and Hodgman, 1974).
void CellPainter::cut(std::vector<Vector4f>& polygon) {
  for (const Vector4f& plane : planes_) {
    kept_.clear();
    for (std::size_t at = 0; at < polygon.size(); ++at) {
      const Vector4f& here = polygon[at];
      const Vector4f& next = polygon[(at + 1) % polygon.size()];
      const float height = plane.dot(here);
      const float next_height = plane.dot(next);
      if (height >= 0) {
        kept_.push_back(here);
      }
      if ((height >= 0) != (next_height >= 0)) {
        kept_.emplace_back((height * next - next_height * here) / (height - next_height));
      }
    }
    polygon.swap(kept_);
  }
}

void CellPainter::paint(const PlainMesh& mesh, Colour base, const Placement& placement,
                        Cells& cells) {
  const Eigen::Matrix4f spot_from_point = lens_.spots_from(placement.view_from_node, mesh.centre);
  const Lighting lighting(placement);
  const float front = placement.view_from_node.linear.determinant() > 0 ? 1 : -1;
  const bool shows_backs = placement.is_cut || !mesh.is_closed;
  const auto fill = [&](const PlainMesh::Triangle& triangle, const Spot& a, const Spot& b,
                        const Spot& c) {
    const bool is_front = front * area_of(a, b, c) > 0;
    if ((is_front || shows_backs) && may_cover_a_centre(a, b, c)) {
      cells.fill(a, b, c,
                 placement.mark
                     ? *placement.mark
                     : lighting(triangle.colour.is_set() ? triangle.colour : base,
                                is_front ? triangle.normal : Vector3f(-triangle.normal)));
    }
  };

  if (placement.is_cut) {
    find_planes(placement, mesh.centre, 1);
    for (const PlainMesh::Triangle& triangle : mesh.triangles) {
      const auto [a, b, c] = triangle.corners;
      polygon_.assign({mesh.points[a], mesh.points[b], mesh.points[c]});
      cut(polygon_);
      for (std::size_t last = 2; last < polygon_.size(); ++last) {
        fill(triangle, spot_of(spot_from_point, polygon_[0]),
             spot_of(spot_from_point, polygon_[last - 1]),
             spot_of(spot_from_point, polygon_[last]));
      }
    }
    return;
  }

  spots_.resize(std::max(spots_.size(), mesh.points.size()));
  std::ranges::transform(mesh.points, spots_.begin(),
                         [&](const Vector4f& point) { return spot_of(spot_from_point, point); });
  for (const PlainMesh::Triangle& triangle : mesh.triangles) {
    const auto [a, b, c] = triangle.corners;
    fill(triangle, spots_[a], spots_[b], spots_[c]);
  }
}

void CellPainter::paint(const Cloud& cloud, const Placement& placement, Cells& cells) {
  const double scale = cloud.cube / Cloud::steps_a_cube;
  const Pose& pose = placement.view_from_node;
  const Eigen::Matrix4f spot_from_point = lens_.spots_from(pose, cloud.origin, scale);
  const Lighting lighting(placement);
  const Vec3 to_eye = lens_.is_flat ? Vec3::UnitZ() : Vec3(-(pose * cloud.origin).normalized());
  const Vector3f towards = (pose.linear.transpose() * to_eye).cast<float>();
  find_planes(placement, cloud.origin, scale);

  std::uint32_t next = 0;
  for (const Cloud::Run& run : cloud.runs) {
    const std::uint32_t first = std::exchange(next, run.end);
    const bool is_front = run.normal.dot(towards) > least_facing;
    if (!is_front && !placement.is_cut) {
      continue;
    }
    const Colour colour = lighting(run.colour, is_front ? run.normal : Vector3f(-run.normal));
    for (const Cloud::Point& stored : std::span(cloud.points).subspan(first, run.end - first)) {
      const Array4f point = stored.cast<int>().cast<float>();
      if (!placement.is_cut || std::ranges::all_of(planes_, [&](const Vector4f& plane) {
            return plane.dot(point.matrix()) >= 0;
          })) {
        cells.dot(spot_of(spot_from_point, point), colour);
      }
    }
  }
}

}  // namespace maquette::render
