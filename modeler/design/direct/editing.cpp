#include "modeler/design/direct/editing.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/face_edits.hpp"
#include "modeler/design/direct/patterns.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/stretching.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/design/direct/volume_edits.hpp"
#include "modeler/design/direct/volumes.hpp"

#include <Standard_Failure.hxx>

namespace maquette::direct {
namespace {

using kernel::NamedSolid;
using Kind = Operation::Kind;

// Chooses the method for an operation, and the faces that it works on.
class SolidEdit {
 public:
  SolidEdit(const Adjacency& solid, const Selection& selection, const Operation& operation,
            const std::string& prefix)
      : solid_(solid),
        blends_(solid),
        selection_(selection),
        operation_(operation),
        prefix_(prefix),
        first_(selection.faces[0]),
        manner_{.takes_chamfers = operation.takes_chamfers} {
    for (const int face : selection.without) {
      manner_.held.merge(whole_face(solid, face));
    }
    if (manner_.held.contains(first_)) {
      throw Error("the first face that is picked cannot be left out");
    }
  }

  Edited run() {
    Edited edited = by_kind();
    edited.count = count_;
    require_held_faces(edited.body);
    return edited;
  }

 private:
  Edited by_kind() {
    const bool is_blend = is_free_blend(blends_, first_);
    const bool is_round = is_blend && blends_.at(first_)->is_round;
    switch (operation_.kind) {
      case Kind::offset:
        return offset();
      case Kind::diameter:
        return is_round && blends_.at(first_)->is_tangent_on_both &&
                       solid_.surface(first_).kind == mesh::SurfaceKind::cylinder
                   ? resize(operation_.amount / 2)
                   : change_diameter();
      case Kind::radius:
      case Kind::width:
        require_blend(operation_.kind == Kind::radius);
        return resize(operation_.amount);
      case Kind::erase:
        return selection_.faces_only ||
                       std::ranges::all_of(selection_.faces,
                                           [&](int face) { return is_free_blend(blends_, face); })
                   ? remove()
                   : by_volumes(operation_);
      case Kind::move:
        return move(operation_.motion);
      case Kind::spacing:
      case Kind::pitch_circle:
        return rearrange();
      case Kind::distance:
        return set_distance();
      default:
        if (selection_.faces_only) {
          throw Error("only a whole feature can be copied, scaled or tapered");
        }
        return by_volumes(operation_);
    }
  }

  // The picked faces, and those like them if that is asked for.
  std::vector<int> picks(bool as_blends) {
    std::vector<int> all = selection_.faces;
    for (const int face : selection_.alike ? selection_.faces : std::vector<int>()) {
      for (const int other : faces_like(blends_, face, as_blends && blends_.at(face) != nullptr)) {
        if (std::ranges::count(all, other) == 0 && !manner_.held.contains(other)) {
          all.push_back(other);
        }
      }
    }
    count_ = all.size();
    return all;
  }

  Edited by_volumes(const Operation& operation) {
    for (const Region& region : grown_from(solid_, first_)) {
      require_plain_volume(solid_, region);
    }
    return edit_by_volumes(solid_, {picks(false), selection_.without}, operation, prefix_);
  }

  Edited idle(const Faces& faces) const {
    return {.body = with_prefix(solid_.solid(), faces, prefix_), .is_idle = true};
  }

  Edited pull(const std::vector<int>& faces, const std::function<double(int)>& distance_of) {
    std::map<int, double> distances;
    Faces all;
    for (const int face : faces) {
      all.merge(whole_face(solid_, face));
      if (std::abs(distance_of(face)) > tolerance::figure) {
        distances[face] = distance_of(face);
      }
    }
    return distances.empty() ? idle(all) : pull_faces(solid_, distances, manner_, prefix_);
  }

  // A wall that a file has split into pieces moves as one. But a round on a far piece is not near
  // the pick, so it changes only if the whole wall is asked for.
  Edited offset() {
    const std::vector<int> faces = picks(false);
    const Faces picked(faces.begin(), faces.end());
    const Faces wall = is_flat(solid_.surface(first_)) ? whole_face(solid_, first_) : Faces();
    if (selection_.faces_only && !std::ranges::includes(picked, wall) &&
        std::abs(operation_.amount) > tolerance::figure) {
      return extrude_faces(solid_, picked, operation_.amount, prefix_);
    }
    Faces near = picked;
    for (const Link& link : solid_.border_of(picked)) {
      near.insert(link.other);
    }
    for (const Link& link : solid_.border_of(wall)) {
      if (!near.contains(link.face) && !near.contains(link.other) &&
          solid_.bend(link) == Bend::smooth) {
        throw Error(
            "the face is one of {} pieces of a wall that is rounded far from it, at {}. Ask for "
            "all alike to move the wall, or for faces only to move the piece",
            wall.size(), format_point(middle_of(link)));
      }
    }
    return pull(faces, [&](int) { return operation_.amount; });
  }

  Edited change_diameter() {
    const auto is_cylinder = [&](int face) {
      return solid_.surface(face).kind == mesh::SurfaceKind::cylinder;
    };
    if (!is_cylinder(first_) || operation_.amount < tolerance::edge_noise) {
      return by_volumes(operation_);  // It says what is wrong.
    }
    std::vector<int> faces = picks(false);
    std::erase_if(faces, std::not_fn(is_cylinder));
    const std::function<Edited()> by_faces = [&] {
      Edited edited = pull(faces, [&](int face) {
        return (operation_.amount / 2 - solid_.surface(face).radius) * solid_.curving_around(face);
      });
      edited.noun = noun_at(solid_, first_);
      return edited;
    };
    return operation_.takes_chamfers || !selection_.without.empty()
               ? by_faces()
               : first_of({[&] { return by_volumes(operation_); }, by_faces});
  }

  void require_blend(bool is_round) {
    const Blend* blend = blends_.at(first_);
    if (blend != nullptr && blend->is_full) {
      throw Error("the round is as wide as its two walls are apart, so offset one of those");
    }
    if (blend == nullptr || blend->is_round != is_round) {
      throw Error("{}", blend != nullptr ? (is_round ? "it is a chamfer, which takes a width"
                                                     : "it is a round, which takes a radius")
                        : is_round       ? "the face is no round between two others"
                                         : "the face is no chamfer between two others");
    }
  }

  Faces picked_blends() {
    Faces all;
    const std::vector<int> faces = picks(true);
    count_ = 0;
    for (const int face : faces) {
      if (!all.contains(face)) {
        ++count_;
        all.merge(selection_.faces_only || blends_.at(face) == nullptr ? pieces_of(solid_, face)
                                                                       : blends_.chain_of(face));
      }
    }
    std::erase_if(all, [&](int face) { return manner_.held.contains(face); });
    return all;
  }

  std::string blend_noun() {
    return blends_.at(first_) == nullptr  ? "face"
           : blends_.at(first_)->is_round ? "round"
                                          : "chamfer";
  }

  Edited resize(double size) {
    if (size < tolerance::edge_noise) {
      throw Error("its size must be at least 0.001 mm, or else delete it");
    }
    const Faces faces = picked_blends();
    const bool has_that_size = std::ranges::all_of(faces, [&](int face) {
      return blends_.at(face) == nullptr ||
             std::abs(blends_.at(face)->size - size) < tolerance::figure;
    });
    Edited edited =
        has_that_size ? idle(faces) : resize_blends(blends_, faces, size, manner_, prefix_);
    edited.noun = blend_noun();
    return edited;
  }

  Edited remove() {
    Edited edited = remove_faces(blends_, picked_blends());
    edited.noun = blend_noun();
    return edited;
  }

  // Adds the regions' volumes at their new places, which patterns and machining features need.
  Edited with_volumes(Edited edited, const std::vector<Region>& regions) const {
    const Adjacency result(edited.body);
    if (result.size() != solid_.size()) {
      throw Error("a face beside it would vanish");
    }
    for (const Region& region : regions) {
      edited.volumes.push_back({net_volume(result, region).retagged([&](kernel::FaceTag& tag) {
                                  if (std::ranges::count(tag.names, cap) > 0) {
                                    tag.names = {prefix_ + "base"};
                                  }
                                }),
                                region.sense});
    }
    return edited;
  }

  Edited move(const Pose& motion) {
    const auto as_faces = [&](const Faces& faces) {
      return is_same_place(motion, {}) ? idle(faces)
                                       : move_faces(solid_, faces, motion, manner_, prefix_);
    };
    Faces faces;
    if (selection_.faces_only || grown_from(solid_, first_).empty()) {
      for (const int face : picks(false)) {
        faces.merge(whole_face(solid_, face));
      }
      return as_faces(faces);
    }
    const std::vector<Region> regions = regions_of(solid_, {picks(false), selection_.without});
    for (const Region& region : regions) {
      faces.insert(region.faces.begin(), region.faces.end());
    }
    const std::function<Edited()> by_surgery = [&] {
      Edited edited = as_faces(faces);
      edited.noun = noun_for(solid_, regions[0]);
      return edited;
    };
    const std::function<Edited()> as_a_volume = [&] { return by_volumes({Kind::move, motion}); };

    // A feature whose mouths are whole holes in flat faces is quickest by surgery, and its volume
    // is then closed by those mouths alone.
    const auto is_a_mouth = [&](const Link& link) {
      return solid_.twin(link).loop != 0 && is_flat(solid_.surface(link.other));
    };
    const auto has_only_mouths = [&](const Region& region) {
      return region.sense == Sense::depression &&
             std::ranges::all_of(solid_.border_of(region.faces), is_a_mouth);
    };
    if (std::ranges::all_of(regions, has_only_mouths) && !is_same_place(motion, {})) {
      return first_of({[&] { return with_volumes(by_surgery(), regions); }, as_a_volume}, 1);
    }
    return is_open(solid_, regions[0]) ? first_of({by_surgery, as_a_volume})
                                       : first_of({as_a_volume, by_surgery});
  }

  Edited rearrange() {
    selection_.alike = selection_.alike || selection_.faces.size() == 1;
    const Arrangement arrangement(solid_, picks(false));
    return move_each(solid_,
                     operation_.kind == Kind::spacing
                         ? arrangement.motions_to_space(operation_.amount)
                         : arrangement.motions_to_circle(operation_.amount),
                     prefix_);
  }

  Edited set_distance() {
    const Span span = span_between(solid_, selection_.from.value(), first_);
    const Vec3 by = span.way * (operation_.amount - span.length);
    return is_flat(solid_.surface(first_))
               ? pull(picks(false), [&](int face) { return by.dot(solid_.surface(face).axis); })
               : move(translation(by));
  }

  // A face that is left out must still be there, on the same surface.
  void require_held_faces(const NamedSolid& body) const {
    if (selection_.without.empty()) {
      return;
    }
    const Adjacency result(body);
    for (const int face : selection_.without) {
      const mesh::Foot foot = solid_.point_on(face);
      const auto is_the_same = [&](int other) {
        const mesh::Foot now = result.face_surface(other).foot(foot.point);
        return result.surface(other).kind == solid_.surface(face).kind &&
               (now.point - foot.point).norm() < tolerance::edge_noise &&
               (now.normal - foot.normal).norm() < tolerance::edge_noise;
      };
      if (std::ranges::none_of(result.named(solid_.tag(face).names.at(0)), is_the_same)) {
        throw Error("the face at {} cannot be left as it is", format_point(foot.point));
      }
    }
  }

  const Adjacency& solid_;
  Blends blends_;
  Selection selection_;
  const Operation& operation_;
  const std::string& prefix_;
  int first_;
  Manner manner_;
  std::size_t count_ = 1;
};

}  // namespace

Edited edit(const NamedSolid& body, const Selection& selection, const Operation& operation,
            const std::string& prefix) try {
  if (operation.kind == Kind::stretch) {
    return stretch(body, operation.motion.origin, operation.motion.linear.col(2), operation.amount,
                   prefix);
  }
  const Focus focus(body, selection);
  Edited edited =
      operation.by_volumes_only
          ? edit_by_volumes(Adjacency(focus.solid()), focus.selection, operation, prefix)
          : SolidEdit(Adjacency(simplified(focus.solid())), focus.selection, operation, prefix)
                .run();
  edited.body = focus.body_with(edited.body);
  return edited;
} catch (const Standard_Failure&) {
  throw Error("the kernel cannot build it");
}

}  // namespace maquette::direct
