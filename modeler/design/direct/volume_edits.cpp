#include "modeler/design/direct/volume_edits.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/joining.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/reshaping.hpp"
#include "modeler/design/direct/volumes.hpp"

#include <BRepBuilderAPI_Transform.hxx>
#include <Standard_Failure.hxx>

#include <BRepPrimAPI_MakePrism.hxx>

namespace maquette::direct {
namespace {

using kernel::FaceTag;
using kernel::NamedSolid;
using Kind = Operation::Kind;

constexpr const char* picked = "#picked";

bool is_mark(const std::string& name) {
  return name.starts_with('#');
}

bool is_cap(const FaceTag& tag) {
  return std::ranges::count(tag.names, cap) > 0;
}

NamedSolid renamed(const NamedSolid& volume, const std::string& prefix) {
  return volume.retagged([&](FaceTag& tag) {
    if (is_cap(tag)) {
      tag.names = {cap};
      return;
    }
    std::erase_if(tag.names, is_mark);
    for (std::string& name : tag.names) {
      name.insert(0, prefix);
    }
  });
}

double signed_volume(const NamedSolid& volume, Sense sense) {
  return volume.volume() * (sense == Sense::protrusion ? 1 : -1);
}

Sense opposite(Sense sense) {
  return sense == Sense::depression ? Sense::protrusion : Sense::depression;
}

// One volume of a feature, on the solid as it was before that volume was taken out.
struct ExtractedVolume {
  ExtractedVolume(const NamedSolid& from, Sense sense, const std::string& mark)
      : solid(from), region{sense, solid.named(mark)}, net(net_volume(solid, region)) {
    if (!(net.volume() > 0)) {
      throw Error("the faces around it do not close it when they are extended");
    }
  }

  // The solid with the old place closed.
  NamedSolid rest() const {
    const Sense closing = opposite(region.sense);
    const NamedSolid filler =
        net.retagged([](FaceTag& tag) { std::erase(tag.names, std::string(cap)); });
    const std::optional<NamedSolid> mended = without_loops(solid, region);
    return mended ? *mended
                  : settled(joined(solid.solid(), filler, closing).body, solid.solid(), net,
                            signed_volume(net, closing));
  }

  Adjacency solid;
  Region region;
  NamedSolid net;
};

// Applies the operation to one extracted volume, and cuts the result from a body or adds it.
class VolumePlacement {
 public:
  VolumePlacement(const ExtractedVolume& extracted, const Operation& operation,
                  const std::string& prefix)
      : extracted_(extracted),
        operation_(operation),
        prefix_(prefix),
        frame_(frame_of(extracted.solid, extracted.region, extracted.net)),
        region_(extracted.region) {
    const Faces cylinder = extracted.solid.named(picked);
    if (operation.kind == Kind::taper) {
      changes_ = tapered(extracted.solid, extracted.region.faces, frame_.origin,
                         frame_.linear.col(2), operation.amount);
    } else if (operation.kind == Kind::diameter) {
      const int face = *cylinder.begin();
      widening_ = operation.amount / 2 - extracted.solid.surface(face).radius;
      changes_ =
          resized(extracted.solid, cylinder, widening_ * extracted.solid.curving_around(face));
      if (region_.sense == Sense::depression && extracted.solid.curving_around(face) < 0) {
        for (const int gone :
             swallowed_by(extracted.solid, region_.faces, face, operation.amount / 2)) {
          if (!changes_.contains(gone)) {
            region_.faces.erase(gone);
          }
        }
      }
    }
  }

  // Tries a short extension of the volume before a long one, so most edits meet few of the faces.
  Edited onto(const NamedSolid& body) const {
    const Adjacency& solid = extracted_.solid;
    const double near =
        0.137 * solid.box(extracted_.region.faces).diagonal().norm() + std::abs(widening_);
    const double far = body.rough_box().diagonal().norm() /
                           (operation_.kind == Kind::scale ? operation_.amount : 1) +
                       near;
    const bool has_blended_rim =
        std::ranges::any_of(solid.border_of(extracted_.region.faces),
                            [&](const Link& link) { return solid.bend(link) == Bend::smooth; });

    std::vector<std::function<NamedSolid()>> ways;
    for (const double reach : {near, far}) {
      if (!has_blended_rim || !changes_.empty()) {
        ways.emplace_back([&, reach] { return feature_volume(solid, region_, reach, changes_); });
      }
    }
    if (changes_.empty()) {
      ways.emplace_back([&] { return extracted_.net; });
    }
    if (changes_.empty() && has_blended_rim) {
      ways.emplace_back([&] { return with_shafts(extracted_.net, far); });
    }

    std::string failure;
    for (const auto& way : ways) {
      try {
        if (std::optional<Edited> edited = tried(body, way(), false)) {
          return *edited;
        }
      } catch (const Error& error) {
        if (failure.empty()) {
          failure = error.what();
        }
      } catch (const Standard_Failure&) {
        if (failure.empty()) {
          failure = "the kernel cannot build it";
        }
      }
    }

    // A boss that hangs over an edge ends where it used to stand.
    if (failure.empty() && extracted_.region.sense == Sense::protrusion && changes_.empty()) {
      return tried(body, extracted_.net, true).value();
    }
    throw Error("{}", !failure.empty() ? failure
                      : extracted_.region.sense == Sense::depression
                          ? "it would not be open any more"
                          : "it would hang over an edge");
  }

 private:
  NamedSolid carried(const NamedSolid& volume) const {
    if (operation_.kind != Kind::scale) {
      // Always a copy, since the part may still have the very faces.
      return volume.moved(translation(Vec3::UnitX()))
          .moved(operation_.motion * translation(-Vec3::UnitX()));
    }
    gp_Trsf scaling;
    scaling.SetScale(kernel::to_xyz(operation_.motion.origin), operation_.amount);
    return {BRepBuilderAPI_Transform(volume.brep(), scaling, true).Shape(), volume.tags()};
  }

  // Returns nothing if a cap of the volume would show in the result, unless `may_end`.
  std::optional<Edited> tried(const NamedSolid& body, const NamedSolid& volume,
                              bool may_end) const {
    const Sense sense = extracted_.region.sense;
    const Pose frame{operation_.motion.linear * frame_.linear};
    Box own = carried(extracted_.net).box(frame);
    const Vec3 slack = Vec3(1, 1, 0) * std::abs(widening_) - Vec3::Constant(tolerance::edge_noise);
    own = {own.min() - slack, own.max() + slack};
    const Joined result =
        joined(body, renamed(carried(volume), prefix_), sense,
               [&](const NamedSolid& piece) { return own.intersects(piece.box(frame)); });
    if (result.change.is_empty()) {
      throw Error("it would lie wholly {} the part",
                  sense == Sense::depression ? "outside" : "inside");
    }

    const auto name_cap = [&](FaceTag& tag) {
      if (tag.names == kernel::Names{cap}) {
        tag.names = kernel::Names{prefix_ + "base"};
      }
      std::erase(tag.names, std::string(cap));
    };
    if (!may_end &&
        std::ranges::count(result.body.tags(), kernel::Names{cap}, &FaceTag::names) > 0) {
      return std::nullopt;
    }
    const double growth = signed_volume(result.change, sense);
    return Edited{.body = settled(result.body.retagged(name_cap), body, result.change, growth),
                  .volumes = {{unmarked(result.change.retagged(name_cap)), sense}},
                  .growth = growth};
  }

  const ExtractedVolume& extracted_;
  const Operation& operation_;
  const std::string& prefix_;
  Pose frame_;
  Region region_;  ///< The feature's faces, less those that the edit swallows.
  std::map<int, Reshape> changes_;
  double widening_ = 0;
};

// `motion_of` may give each region a motion of its own.
Edited edit_feature(const Adjacency& solid, const Selection& selection, const Operation& operation,
                    const std::string& prefix,
                    const std::function<Pose(const Region&)>& motion_of = {}) {
  std::vector<Region> regions = regions_of(solid, selection);
  if (operation.kind == Kind::taper || operation.kind == Kind::diameter) {
    regions.resize(1);
  }
  std::erase_if(regions,
                [&](const Region& one) { return one.is_bore && operation.kind == Kind::erase; });
  NamedSolid body = marked(solid.solid(), whole_face(solid, selection.faces[0]), picked);
  for (std::size_t at = 0; at < regions.size(); ++at) {
    body = marked(body, regions[at].faces, fmt::format("#{}", at));
  }

  std::vector<ExtractedVolume> extracted;
  for (std::size_t at = regions.size(); at-- > 0;) {
    extracted.emplace_back(body, regions[at].sense, fmt::format("#{}", at));
    body = operation.kind == Kind::copy && at == 0 ? solid.solid() : extracted.back().rest();
  }

  Edited edited{.body = unmarked(body), .noun = noun_for(solid, regions[0])};
  for (std::size_t at = 0; at < regions.size(); ++at) {
    const ExtractedVolume& one = extracted[regions.size() - 1 - at];
    edited.growth -= operation.kind == Kind::copy ? 0 : signed_volume(one.net, one.region.sense);
    if (operation.kind == Kind::erase) {
      edited.volumes.push_back({unmarked(one.net), opposite(one.region.sense)});
      continue;
    }
    Operation own = operation;
    if (motion_of) {
      own.motion = motion_of(regions[at]);
    }
    const Edited next = VolumePlacement(one, own, prefix).onto(edited.body);
    edited.body = next.body;
    edited.growth += next.growth;
    edited.volumes.push_back(next.volumes.at(0));
  }
  return edited;
}

Edited offset_face(const Adjacency& solid, int face, double distance, const std::string& prefix) {
  const Faces faces = whole_face(solid, face);
  const Sense sense = distance > 0 ? Sense::protrusion : Sense::depression;

  // The volume's sides continue the neighbouring faces, and so keep the neighbours' names.
  const NamedSolid volume =
      swept_volume(solid, faces, offset_by(solid, face, distance), distance)
          .retagged([&](FaceTag& tag) {
            for (std::string& name : is_cap(tag) ? std::span<std::string>() : tag.names) {
              name.insert(0, prefix);
            }
            std::erase(tag.names, std::string(cap));
            tag.names.resize(std::max<std::size_t>(tag.names.size(), 1), prefix + "base");
          });
  const Joined result = joined(solid.solid(), volume, sense);
  const double growth = signed_volume(result.change, sense);
  return {.body = settled(result.body, solid.solid(), volume, growth),
          .volumes = {{result.change, sense}},
          .growth = growth};
}

// The result of an edit that changes nothing. The faces are still renamed as for any other value,
// so that features which refer to them keep working.
Edited untouched(const Adjacency& solid, const Selection& selection, Kind kind,
                 const std::string& prefix) {
  const int first = selection.faces[0];
  Faces faces = kind == Kind::copy ? Faces() : whole_face(solid, first);
  Edited edited{.is_idle = true};
  if (kind != Kind::offset && !grown_from(solid, first).empty()) {
    std::vector<Region> regions = regions_of(solid, selection);
    edited.noun = noun_for(solid, regions[0]);
    regions.resize(kind == Kind::copy ? 0 : kind <= Kind::scale ? regions.size() : 1);
    for (Region& region : regions) {
      faces.merge(region.faces);
    }
  }
  edited.body = with_prefix(solid.solid(), faces, prefix);
  return edited;
}

Edited change_diameter(const Adjacency& solid, const Selection& selection,
                       const Operation& operation, const std::string& prefix) {
  const int face = selection.faces[0];
  if (solid.surface(face).kind != mesh::SurfaceKind::cylinder) {
    throw Error("only a cylinder has a diameter to change, and the face is none");
  }
  if (operation.amount < tolerance::edge_noise) {
    throw Error("a diameter must be at least 0.001 mm");
  }
  const double distance =
      (operation.amount / 2 - solid.surface(face).radius) * solid.curving_around(face);
  if (std::abs(distance) < tolerance::figure) {
    return untouched(solid, {{face}}, Kind::diameter, prefix);
  }
  try {
    return edit_feature(solid, {{face}}, operation, prefix);
  } catch (const Error& first) {
    // Offset the face instead. That suits a shaft, or a bore that its neighbours do not close.
    try {
      return offset_face(solid, face, distance, prefix);
    } catch (const Error& second) {
      throw Error("{}", (grown_from(solid, face).empty() ? second : first).what());
    }
  }
}

Edited edit_solid(const Adjacency& solid, const Selection& selection, const Operation& operation,
                  const std::string& prefix) {
  const int face = selection.faces[0];
  if (operation.kind == Kind::diameter) {
    return change_diameter(solid, selection, operation, prefix);
  }
  if (operation.kind == Kind::offset && !is_flat(solid.surface(face))) {
    throw Error("only a flat face can be offset; a cylinder takes a diameter");
  }
  if (operation.kind == Kind::taper && std::abs(operation.amount) > 60) {
    throw Error("a taper must be within 60°");
  }
  if (operation.kind == Kind::scale &&
      std::clamp(operation.amount, 1e-3, 1e3) != operation.amount) {
    throw Error("the factor must be from 0.001 to 1000");
  }
  const bool is_idle = operation.kind <= Kind::copy    ? is_same_place(operation.motion, {})
                       : operation.kind == Kind::scale ? operation.amount == 1
                       : operation.kind == Kind::erase
                           ? false
                           : std::abs(operation.amount) < tolerance::figure;
  if (is_idle) {
    return untouched(solid, selection, operation.kind, prefix);
  }
  return operation.kind == Kind::offset ? offset_face(solid, face, operation.amount, prefix)
                                        : edit_feature(solid, selection, operation, prefix);
}

}  // namespace

NamedSolid marked(const NamedSolid& solid, const Faces& faces, const std::string& mark) {
  int face = 0;
  return solid.retagged([&](FaceTag& tag) {
    if (faces.contains(face++)) {
      tag.names.insert(std::ranges::lower_bound(tag.names, mark), mark);
    }
  });
}

NamedSolid unmarked(const NamedSolid& solid) {
  return solid.retagged([](FaceTag& tag) { std::erase_if(tag.names, is_mark); });
}

NamedSolid with_prefix(const NamedSolid& solid, const Faces& faces, const std::string& prefix) {
  int face = 0;
  return solid.retagged([&](FaceTag& tag) {
    for (std::string& name : faces.contains(face++) ? tag.names : std::span<std::string>()) {
      name.insert(0, is_mark(name) ? "" : prefix);
    }
  });
}

// A diameter or an offset is applied in turn to each picked face with the first face's kind of
// surface.
Edited edit_by_volumes(const Adjacency& solid, const Selection& selection,
                       const Operation& operation, const std::string& prefix) {
  Edited edited = edit_solid(solid, selection, operation, prefix);
  if (operation.kind != Kind::diameter && operation.kind != Kind::offset) {
    return edited;
  }
  Faces done = whole_face(solid, selection.faces[0]);
  for (const int face : selection.faces) {
    if (done.contains(face) || solid.surface(face).kind != solid.surface(selection.faces[0]).kind) {
      continue;
    }
    done.merge(whole_face(solid, face));
    const auto now = closest_faces(edited.body, solid.point_on(face).point);
    if (now.distance > tolerance::edge_noise) {
      continue;  // An earlier edit has swallowed this face.
    }
    const Edited next =
        edit_solid(Adjacency(edited.body), {{static_cast<int>(now.places[0])}}, operation, prefix);
    edited.body = next.body;
    edited.growth += next.growth;
    edited.is_idle = edited.is_idle && next.is_idle;
    edited.volumes.insert(edited.volumes.end(), next.volumes.begin(), next.volumes.end());
  }
  return edited;
}

Edited move_each(const Adjacency& solid, const std::map<int, Pose>& motions,
                 const std::string& prefix) {
  Selection selection;
  std::map<int, Pose> by_face;
  for (const auto& [face, motion] : motions) {
    selection.faces.push_back(face);
    for (const Region& region : grown_from(solid, face)) {
      for (const int own : region.faces) {
        by_face[own] = motion;
      }
    }
  }
  if (std::ranges::all_of(motions, [](const auto& one) { return is_same_place(one.second, {}); })) {
    return untouched(solid, selection, Kind::move, prefix);
  }
  return edit_feature(solid, selection, {Kind::move}, prefix,
                      [&](const Region& region) { return by_face[*region.faces.begin()]; });
}

Edited extrude_faces(const Adjacency& solid, const Faces& flats, double distance,
                     const std::string& prefix) {
  const Sense sense = distance > 0 ? Sense::protrusion : Sense::depression;
  Edited edited{.body = solid.solid()};
  for (const int piece : flats) {
    if (!is_flat(solid.surface(piece))) {
      throw Error("only a flat face can be extruded");
    }
    BRepPrimAPI_MakePrism prism(solid.face(piece),
                                gp_Vec(kernel::to_xyz(distance * solid.surface(piece).axis)), true);
    const TopTools_IndexedMapOfShape faces = kernel::sub_shapes(prism.Shape(), TopAbs_FACE);
    std::vector<FaceTag> tags(faces.Extent(),
                              {{solid.tag(piece).names.back() + ".side"}, solid.tag(piece).colour});
    tags[faces.FindIndex(prism.LastShape()) - 1] = solid.tag(piece);
    const NamedSolid volume = renamed({prism.Shape(), tags}, prefix);
    const Joined result = joined(edited.body, volume, sense);
    const double growth = signed_volume(result.change, sense);
    edited.body = settled(result.body, edited.body, volume, growth);
    edited.growth += growth;
    edited.volumes.push_back({result.change, sense});
  }
  return edited;
}

}  // namespace maquette::direct
