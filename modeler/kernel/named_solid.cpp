#include "modeler/kernel/named_solid.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/heritage.hpp"
#include "modeler/kernel/tessellate.hpp"
#include "modeler/kernel/topology.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace maquette::kernel {
namespace {

// The relative error to which the kernel integrates a volume.
constexpr double volume_precision = 1e-9;

// Text that identifies a surface, however a file places its frame on it.
std::string signature_of(const mesh::Surface& surface, const TopoDS_Shape& face) {
  using enum mesh::SurfaceKind;
  if (surface.kind == spline) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face, properties);
    return format_point(to_vec(properties.CentreOfMass().XYZ())) + format_number(properties.Mass());
  }
  if (surface.kind == plane) {
    return format_point(surface.axis, 5) + format_number(surface.axis.dot(surface.origin));
  }
  const Vec3 axis = surface.axis * (surface.axis.dot(Vec3(1, pi, 10)) < 0 ? -1 : 1);
  return format_point(surface.kind == sphere ? Vec3::Zero() : axis, 5) +
         format_point(surface.kind == cylinder ? across(surface.origin, axis) : surface.origin) +
         format_point({surface.radius, surface.tube_radius, surface.slope});
}

bool holds_a_corner(const TopoDS_Shape& solid, const TopoDS_Shape& other) {
  const TopExp_Explorer corner(other, TopAbs_VERTEX);
  return solid.ShapeType() == TopAbs_SOLID && corner.More() &&
         BRepClass3d_SolidClassifier(solid, BRep_Tool::Pnt(TopoDS::Vertex(corner.Current())),
                                     tolerance::figure)
                 .State() != TopAbs_OUT;
}

bool holds_a_rim_point(const TopoDS_Shape& solid, const TopoDS_Shape& face) {
  if (solid.ShapeType() != TopAbs_SOLID) {
    return false;
  }
  constexpr int steps = 16;
  BRepClass3d_SolidClassifier classifier(solid);
  for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
    const BRepAdaptor_Curve rim(TopoDS::Edge(edge.Current()));
    for (int step = 0; step <= steps; ++step) {
      classifier.Perform(
          rim.Value(std::lerp(rim.FirstParameter(), rim.LastParameter(), 1.0 * step / steps)),
          tolerance::edge_noise);
      if (classifier.State() != TopAbs_OUT) {
        return true;
      }
    }
  }
  return false;
}

// The kernel's search for the least distance takes a hundred times as long on a torus. Its section
// can take minutes on a free-form blend that runs tangent into a face, so that is only sampled.
bool skins_meet(const TopoDS_Shape& a, const TopoDS_Shape& b) {
  for (const auto& [one, other] : {std::pair(a, b), {b, a}}) {
    if (one.ShapeType() == TopAbs_FACE && surface_of(one).kind == mesh::SurfaceKind::spline) {
      return holds_a_rim_point(other, one);
    }
  }
  BRepAlgoAPI_Section section(a, b, false);
  section.SetNonDestructive(true);
  section.SetToFillHistory(false);
  section.Build();
  return section.IsDone() && TopExp_Explorer(section.Shape(), TopAbs_VERTEX).More();
}

std::vector<std::pair<TopoDS_Shape, Bnd_Box>> boxed_parts(const NamedSolid& solid) {
  TopTools_IndexedMapOfShape parts = sub_shapes(solid.brep(), TopAbs_SOLID);
  if (parts.IsEmpty()) {
    parts = sub_shapes(solid.brep(), TopAbs_FACE);
  }
  std::vector<std::pair<TopoDS_Shape, Bnd_Box>> boxed;
  for (int index = 1; index <= parts.Extent(); ++index) {
    Bnd_Box& box = boxed.emplace_back(parts(index), Bnd_Box()).second;
    BRepBndLib::Add(parts(index), box, false);
    box.Enlarge(tolerance::figure);
  }
  return boxed;
}

}  // namespace

NamedSolid::NamedSolid(const TopoDS_Shape& shape, std::vector<FaceTag> tags)
    : brep_(std::make_shared<TopoDS_Shape>(shape)), tags_(std::move(tags)) {}

NamedSolid NamedSolid::retagged(const std::function<void(FaceTag&)>& change) const {
  NamedSolid copy = *this;
  std::ranges::for_each(copy.tags_, change);
  return copy;
}

NamedSolid NamedSolid::moved(const Pose& pose) const {
  return {placed(pose, brep()), tags_};
}

std::vector<NamedSolid> NamedSolid::pieces() const {
  if (is_empty()) {
    return {};
  }
  const TopTools_IndexedMapOfShape all = sub_shapes(brep(), TopAbs_FACE);
  const TopTools_IndexedMapOfShape solids = sub_shapes(brep(), TopAbs_SOLID);
  std::vector<NamedSolid> pieces;
  for (int solid = 1; solid <= solids.Extent(); ++solid) {
    const TopTools_IndexedMapOfShape faces = sub_shapes(solids(solid), TopAbs_FACE);
    std::vector<FaceTag> tags(faces.Extent());
    for (int face = 1; face <= faces.Extent(); ++face) {
      tags[face - 1] = tags_[all.FindIndex(faces(face)) - 1];
    }
    pieces.emplace_back(solids(solid), std::move(tags));
  }
  return pieces;
}

Box NamedSolid::box(const Pose& own_from_frame) const {
  if (is_empty()) {
    return {};
  }
  Bnd_Box box;
  BRepBndLib::AddOptimal(placed(own_from_frame.inverse(), brep()), box, false, false);
  box.SetGap(0);
  return {to_vec(box.CornerMin().XYZ()), to_vec(box.CornerMax().XYZ())};
}

Box NamedSolid::rough_box() const {
  Bnd_Box box;
  BRepBndLib::Add(brep(), box, false);
  box.Enlarge(tolerance::figure);
  return {to_vec(box.CornerMin().XYZ()), to_vec(box.CornerMax().XYZ())};
}

double NamedSolid::volume() const {
  if (is_empty()) {
    return 0;
  }
  GProp_GProps properties;
  BRepGProp::VolumeProperties(brep(), properties, volume_precision);
  return properties.Mass();
}

MeshedShape NamedSolid::meshed() const {
  Shape shape{.data = write_brep(brep())};
  for (const FaceTag& tag : tags_) {
    shape.face_colours.push_back(tag.colour);
  }
  return {shape, tessellate(read_brep(shape.data), shape.face_colours)};
}

std::string NamedSolid::encode() const {
  return to_bytes(is_empty() ? std::string() : write_brep(brep()), tags_);
}

NamedSolid NamedSolid::decode(std::string_view bytes) {
  std::string data;
  std::vector<FaceTag> tags;
  ByteReader read(bytes);
  read(data, tags);
  if (tags.empty()) {
    return {};
  }
  const TopoDS_Shape shape = read_brep(data);
  if (std::cmp_not_equal(sub_shapes(shape, TopAbs_FACE).Extent(), tags.size())) {
    throw Error("its stored geometry is damaged");
  }
  return {shape, std::move(tags)};
}

NamedSolid NamedSolid::import(const Geometry& geometry, const std::string& prefix) {
  std::vector<TopoDS_Shape> solids;
  std::vector<FaceTag> tags;
  for (const Shape& shape : geometry) {
    if (shape.construction != 0) {
      continue;
    }
    const auto [solid, colours] = shape.is_exact() ? brep_of(shape) : ColouredBrep{};
    if (solid.IsNull() || !TopExp_Explorer(solid, TopAbs_SOLID).More()) {
      throw Error("only closed, exact solids can be edited, and this is {}",
                  shape.form == Form::facets ? "a mesh" : "open");
    }
    solids.push_back(solid);
    const TopTools_IndexedMapOfShape faces = sub_shapes(solids.back(), TopAbs_FACE);
    for (std::size_t face = 0; std::cmp_less(face, faces.Extent()); ++face) {
      const TopoDS_Shape& own = faces(static_cast<int>(face) + 1);
      tags.push_back({{prefix + to_hex(hash_bytes(signature_of(surface_of(own), own))).substr(8)},
                      face < colours.size() ? colours[face] : Colour{}});
    }
  }
  return {compound_of(solids), std::move(tags)};
}

NamedSolid together(std::span<const NamedSolid> pieces) {
  std::vector<TopoDS_Shape> shapes(pieces.size());
  std::ranges::transform(pieces, shapes.begin(), &NamedSolid::brep);
  Heritage heritage(compound_of(shapes));
  for (const NamedSolid& piece : pieces) {
    const TopTools_IndexedMapOfShape faces = sub_shapes(piece.brep(), TopAbs_FACE);
    for (int index = 1; index <= faces.Extent(); ++index) {
      heritage.give(faces(index), piece.tags()[index - 1]);
    }
  }
  return heritage.solid();
}

bool meet(const NamedSolid& a, const NamedSolid& b) {
  const auto others = boxed_parts(b);
  for (const auto& [one, box] : boxed_parts(a)) {
    for (const auto& [other, other_box] : others) {
      if (box.IsOut(other_box)) {
        continue;
      }
      if (holds_a_corner(one, other) || holds_a_corner(other, one) || skins_meet(one, other)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace maquette::kernel
