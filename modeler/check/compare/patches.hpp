// A part's faces as an engineer counts them: the neighbours on one surface are one patch.
#pragma once

#include "modeler/geometry/mesh/model.hpp"

#include <set>

namespace maquette::compare {

struct Patch {
  enum class Form : std::uint8_t { hole, boss, slot_end, round, chamfer, flat, other };

  Form form = Form::other;
  double size = 0;  ///< The diameter of a hole, a boss or a slot's end; a radius; a chamfer's leg.
  mesh::Surface surface;
  double area = 0;
  Vec3 centre = Vec3::Zero();
  Vec3 mean_normal = Vec3::Zero();  ///< It is short where the patch goes round.
  Box box;
  std::vector<Vec3> samples;       ///< On the exact surface, within the patch and on its rim.
  Vec2 span{infinity, -infinity};  ///< Its least and greatest height along the surface's axis.
  std::set<std::size_t> neighbours;

  bool is_a_barrel() const { return form == Form::hole || form == Form::boss; }
};

/// The patches of a part's exact bodies, placed by a pose.
std::vector<Patch> patches_of(const mesh::Model& model, const Pose& pose, double tolerance);

/// The shortest shift that takes one surface in closed form onto another, with the material on the
/// same side. Nothing if there is none. `size` is that of the region in which they must agree.
std::optional<Vec3> shift_between(const mesh::Surface& from, const mesh::Surface& to, double size,
                                  double tolerance);

/// Whether a patch comes to lie on the surface of another, and to overlap it, after a shift.
bool comes_onto(const Patch& patch, const Vec3& shift, const Patch& other, double tolerance);

}  // namespace maquette::compare
