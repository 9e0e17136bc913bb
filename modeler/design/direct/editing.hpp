// Edits the faces and features of a solid that has no history. docs/direct.md has the methods.
// These functions run the kernel in the calling process, so call them in a job. Their errors have
// no capital and no full stop.
#pragma once

#include "modeler/kernel/named_solid.hpp"

namespace maquette::direct {

enum class Sense : std::uint8_t { depression, protrusion };

/// Faces of one solid, by their indices in the kernel's order.
struct Selection {
  std::vector<int> faces;  ///< At least one, but for a stretch. Each grows to its feature or chain.
  std::vector<int> without = {};  ///< These stay as they are.
  bool faces_only = false;        ///< The picks do not grow.
  bool alike = false;             ///< All features of the same kind and size are added.
  std::optional<int> from = {};   ///< The face that a distance is measured from, and that stays.
};

struct Operation {
  enum class Kind : std::uint8_t {
    move,
    copy,
    scale,  ///< By the factor `amount`, about the origin of `motion`.
    taper,  ///< The walls close in by `amount` degrees, away from the feature's base.
    diameter,
    offset,  ///< The faces move out of the material.
    erase,
    radius,        ///< Of a round.
    width,         ///< Of a chamfer.
    stretch,       ///< All that has a positive Z in the frame `motion` moves along that Z.
    spacing,       ///< Of like features in a row.
    pitch_circle,  ///< Its diameter.
    distance,      ///< From the face `Selection::from`.
  };

  Kind kind = Kind::move;
  Pose motion = {};
  double amount = 0;
  bool takes_chamfers = false;  ///< Chamfers and countersinks beside a face go along with it.

  /// Faces are only edited as volumes, and blends get no care. Features that were made so must keep
  /// their results.
  bool by_volumes_only = false;
};

struct Volume {
  kernel::NamedSolid solid;
  Sense sense = Sense::depression;
};

struct Traits {
  /// Or hole, pocket, slot, step, recess, groove, boss, round or chamfer.
  std::string noun = "face";

  Vec3 anchor = Vec3::Zero();  ///< The middle of the feature's mouth or foot.
  Vec3 axis = Vec3::UnitZ();   ///< Out of the surface that carries the feature.
  mesh::Surface picked = {};   ///< The surface of the first picked face.
  Vec3 on_picked = Vec3::Zero();
  Vec3 normal = Vec3::UnitZ();  ///< Out of the material there.

  double blend_size = 0;  ///< The radius or width, if that face is a round or a chamfer.
  double blend_rate = 0;  ///< How far it goes along its normal as that size grows by 1.

  /// These are known if the selection has like features. See `Arrangement`.
  std::uint32_t count = 1;
  double spacing = 0;
  double pitch_circle = 0;

  /// From the face `Selection::from` to the first picked face, if that is given.
  std::array<Vec3, 2> span = {Vec3::Zero(), Vec3::Zero()};

  double stretch_depth = 0;  ///< See `depth_to_stretch_at`. Only a sighting has it.

  static void fields(auto& self, auto& visit) {
    visit(self.noun, self.anchor, self.axis, self.picked, self.on_picked, self.normal,
          self.blend_size, self.blend_rate, self.count, self.spacing, self.pitch_circle, self.span,
          self.stretch_depth);
  }
};

/// A recognised feature, before any edit.
struct Recognised {
  Traits traits;
  std::vector<int> faces = {};
  std::vector<Volume> volumes = {};  ///< Volumes that cannot be closed are left out.
};

/// The face nearest to `point`. Throws an `Error` if faces of different features are equally near.
int face_near(const kernel::NamedSolid& body, const Vec3& point);

/// What an operation would work on: a round or a chamfer for one that can change it alone, and else
/// the whole feature. Throws `Error`.
Recognised recognise(const kernel::NamedSolid& body, const Selection& selection,
                     const Operation& operation = {});

/// The faces that lie wholly in a box.
std::vector<int> faces_within(const kernel::NamedSolid& body, const Box& box);

struct Edited {
  kernel::NamedSolid body;

  /// The material that was removed, as depressions, and added, as protrusions. The volume that
  /// closed the feature's old place is included only for an erased feature. Surgery gives none.
  std::vector<Volume> volumes = {};

  std::string noun = "face";
  double growth = 0;        ///< The change of the body's volume, in mm³.
  std::string remark = {};  ///< What is unusual about the result, worded as an error is.
  std::size_t count =
      1;  ///< How many features or faces were picked or are like those. A chain is one.
  bool is_idle = false;  ///< The shape is as it was.
};

/// The names of the edited faces get `prefix`. Throws an `Error` unless the result is one valid
/// solid for each that there was.
Edited edit(const kernel::NamedSolid& body, const Selection& selection, const Operation& operation,
            const std::string& prefix);

}  // namespace maquette::direct
