#include "modeler/design/direct/sweeping.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/volume_edits.hpp"
#include "modeler/design/direct/volumes.hpp"

namespace maquette::direct {
namespace {

// A face goes in at most so many stages.
constexpr int most_stages = 40;

// What a flat face meets on its way, of the features that stand in it or on it.
class WayAhead {
 public:
  WayAhead(const Adjacency& solid, const Faces& faces, double distance)
      : solid_(solid), plane_(solid.surface(*faces.begin())), distance_(distance) {
    for (const Link& link : is_flat(plane_) ? solid.border_of(faces) : std::vector<Link>()) {
      if (!seen_.contains(link.other) && is_passed(link.other)) {
        take_feature_at(link, faces);
      }
    }
  }

  // How far the face can go before it is level with a floor or a top.
  double stage() const {
    return std::copysign(std::min(std::abs(distance_), nearest_level_), distance_);
  }

  // A face of a feature that is passed whole, and has no flat floor or top to merge with.
  std::optional<int> overtaken() const { return overtaken_; }

 private:
  double ahead(const Vec3& point) const {
    return plane_.axis.dot(point - plane_.origin) * (distance_ < 0 ? -1 : 1);
  }

  bool is_passed(int face) const {
    return std::ranges::all_of(solid_.links(face), [&](const Link& link) {
      return std::ranges::all_of(points_along(link.edge, 5), [&](const Vec3& point) {
        return ahead(point) > -tolerance::edge_noise &&
               ahead(point) < std::abs(distance_) + tolerance::edge_noise;
      });
    });
  }

  void take_feature_at(const Link& mouth, const Faces& faces) {
    bool has_level = false;
    bool is_whole = true;
    seen_.insert(mouth.other);
    for (std::vector<int> open{mouth.other}; !open.empty();) {
      const int face = open.back();
      open.pop_back();
      if (const mesh::Surface& own = solid_.surface(face);
          is_flat(own) && own.axis.isApprox(plane_.axis, tolerance::figure)) {
        has_level = true;

        // A step beside the face vanishes only if it is the smaller of the two.
        if (ahead(own.origin) > tolerance::edge_noise &&
            (mouth.loop != 0 ||
             solid_.box(face).diagonal().norm() < solid_.box(faces).diagonal().norm())) {
          nearest_level_ = std::min(nearest_level_, ahead(own.origin));
        }
        continue;
      }
      for (const Link& link : solid_.links(face)) {
        if (faces.contains(link.other) || seen_.contains(link.other)) {
          continue;
        }
        is_whole = is_whole && is_passed(link.other);
        if (is_passed(link.other)) {
          seen_.insert(link.other);
          open.push_back(link.other);
        }
      }
    }
    if (is_whole && !has_level && mouth.loop != 0) {
      overtaken_ = mouth.other;
    }
  }

  const Adjacency& solid_;
  const mesh::Surface& plane_;
  double distance_;
  Faces seen_;
  double nearest_level_ = infinity;
  std::optional<int> overtaken_;
};

Edited sweep_once(const Adjacency& solid, const Faces& faces, double distance, bool straight) {
  require_work_for_the_kernel(solid, faces);
  const int face = *faces.begin();
  const mesh::Surface& surface = solid.surface(face);
  if (straight) {
    return extrude_faces(solid, whole_face(solid, face), distance, "");
  }
  return surface.kind == mesh::SurfaceKind::cylinder
             ? edit_by_volumes(solid, {{face}},
                               {Operation::Kind::diameter,
                                {},
                                2 * (surface.radius + distance * solid.curving_around(face))},
                               "")
             : edit_by_volumes(solid, {{face}}, {Operation::Kind::offset, {}, distance}, "");
}

// The faces on a surface that have the first of the names that any has. Marks come first, but an
// edit of a volume takes them off.
Faces found_again(const Adjacency& solid, const kernel::Names& names, const FaceSurface& surface) {
  Faces faces;
  for (const std::string& name : names) {
    faces.merge(solid.named(name));
    std::erase_if(faces, [&](int face) {
      return std::abs(surface.height(solid.point_on(face).point)) > tolerance::edge_noise;
    });
    if (!faces.empty()) {
      break;
    }
  }
  return faces;
}

// Goes on with `all`, in which the face of `solid` is still where it was.
void sweep_in_stages(Edited& all, const Adjacency& solid, int face, double distance, bool straight,
                     const std::string& prefix) {
  double gone = 0;
  for (int stage = 0; stage < most_stages; ++stage) {
    const Adjacency now(all.body);
    const Faces faces =
        found_again(now, solid.tag(face).names, solid.face_surface(face).offset(gone));
    if (faces.empty() || std::abs(distance - gone) < tolerance::figure) {
      all.body = with_prefix(all.body, faces, prefix);
      return;
    }
    const WayAhead way(now, whole_face(now, *faces.begin()), distance - gone);
    const Edited next =
        way.overtaken() ? edit_by_volumes(now, {{*way.overtaken()}}, {Operation::Kind::erase}, "")
                        : sweep_once(now, faces, way.stage(), straight);
    gone += way.overtaken() ? 0 : way.stage();
    all.body = next.body;
    all.growth += next.growth;
    all.volumes.insert(all.volumes.end(), next.volumes.begin(), next.volumes.end());
  }
  throw Error("it would pass too many other faces");
}

}  // namespace

Edited swept(const Adjacency& solid, const std::map<std::string, double>& distances, bool straight,
             const std::string& prefix) {
  Edited all{.body = solid.solid()};
  for (const auto& [mark, distance] : distances) {
    if (const Faces faces = solid.named(mark); !faces.empty()) {
      sweep_in_stages(all, solid, *faces.begin(), distance, straight, prefix);
    }
  }
  return all;
}

}  // namespace maquette::direct
