#include "modeler/kernel/tessellate.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/exact.hpp"

#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>

namespace maquette::kernel {
namespace {

constexpr double angular_deflection = 0.5;

// Verdicts do not depend on this: a coarser mesh only leaves more to the exact surfaces.
double linear_deflection(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  const double size = box.IsVoid() || box.IsOpen() ? 100 : std::sqrt(box.SquareExtent());
  return std::clamp(5e-4 * size, std::min(0.02, 5e-3 * size), std::max(0.1, 5e-5 * size));
}

Handle(Poly_Triangulation) triangulation_of(const TopoDS_Face& face, TopLoc_Location& location) {
  const Handle(Poly_Triangulation) found = BRep_Tool::Triangulation(face, location);
  return found.IsNull() || found->NbTriangles() == 0 ? nullptr : found;
}

double area_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties);
  return std::abs(properties.Mass());
}

// The faces that the mesher gave up on, leaving out slivers that no verdict could depend on.
std::size_t count_unmeshed(const TopTools_IndexedMapOfShape& faces) {
  std::size_t count = 0;
  for (int index = 1; index <= faces.Extent(); ++index) {
    TopLoc_Location location;
    if (triangulation_of(TopoDS::Face(faces(index)), location).IsNull()) {
      GProp_GProps border;
      BRepGProp::LinearProperties(faces(index), border);
      count += area_of(faces(index)) > tolerance::edge_noise * border.Mass() ? 1 : 0;
    }
  }
  return count;
}

// It fails where the chords of two close edges cross, so a finer mesh usually succeeds.
std::size_t run_mesher(const TopoDS_Shape& shape, const TopTools_IndexedMapOfShape& faces,
                       bool on_all_cores) {
  const double deflection = linear_deflection(shape);
  std::size_t unmeshed = 0;
  for (const double fineness : {1.0, 0.3, 0.06}) {
    BRepTools::Clean(shape);
    const BRepMesh_IncrementalMesh mesher(shape, deflection * fineness, false,
                                          angular_deflection * std::sqrt(fineness), on_all_cores);
    unmeshed = count_unmeshed(faces);
    if (unmeshed == 0) {
      break;
    }
  }
  return unmeshed;
}

// One face's side of an edge.
struct Border {
  std::uint32_t face;
  std::vector<std::uint32_t> vertices;
  std::vector<double> parameters;
};

// The faces to an edge's left and to its right.
using Borders = std::array<std::vector<Border>, 2>;

class BodyBuilder {
 public:
  explicit BodyBuilder(const TopoDS_Shape& shape)
      : edges_(sub_shapes(shape, TopAbs_EDGE)), borders_(edges_.Extent()) {}

  void add_face(const TopoDS_Face& source, std::size_t place, Colour colour) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation) triangles = triangulation_of(source, location);
    if (triangles.IsNull()) {
      return;
    }

    const auto index = static_cast<std::uint32_t>(body_.faces.size());
    mesh::Face face;
    face.colour = colour;
    face.source = static_cast<std::uint32_t>(place);
    face.vertices = {static_cast<std::uint32_t>(body_.vertices.size()),
                     static_cast<std::uint32_t>(triangles->NbNodes())};
    for (int node = 1; node <= triangles->NbNodes(); ++node) {
      const gp_Pnt2d uv = triangles->UVNode(node);
      body_.vertices.push_back({to_vec(triangles->Node(node).Transformed(location).XYZ()),
                                Eigen::Vector3f::Zero(), index, Vec2(uv.X(), uv.Y())});
    }

    const Vec2 inner = add_triangles(face, *triangles, source.Orientation() == TopAbs_REVERSED);
    if (face.triangles.count == 0) {
      body_.vertices.resize(face.vertices.first);
      return;
    }
    face.surface =
        copy_surface(body_, source, std::span(body_.vertices).subspan(face.vertices.first), inner);
    body_.faces.push_back(face);
    add_borders(source, triangles, location);
  }

  mesh::Body finish() {
    if (body_.faces.empty()) {
      throw Error("none of its faces could be meshed");
    }
    for (int index = 1; index <= edges_.Extent(); ++index) {
      const auto& [left, right] = borders_[index - 1];
      for (std::size_t use = 0; use < std::max(left.size(), right.size()); ++use) {
        add_edge(TopoDS::Edge(edges_(index)), use < left.size() ? &left[use] : nullptr,
                 use < right.size() ? &right[use] : nullptr);
      }
    }
    mesh::finish(body_);
    return std::move(body_);
  }

 private:
  // Returns the kernel's parameters in the middle of the largest one.
  Vec2 add_triangles(mesh::Face& face, const Poly_Triangulation& source, bool reversed) {
    Vec2 inner = Vec2::Zero();
    double largest = 0;
    face.triangles.first = static_cast<std::uint32_t>(body_.triangles.size());
    for (int at = 1; at <= source.NbTriangles(); ++at) {
      mesh::Triangle triangle;
      Vec2 middle = Vec2::Zero();
      for (int corner = 0; corner < 3; ++corner) {
        const int node = source.Triangle(at)(reversed ? 3 - corner : corner + 1);
        triangle.corners[corner] = face.vertices.first + node - 1;
        middle += body_.vertices[triangle.corners[corner]].uv / 3;
      }

      const double size = mesh::area_vector(body_.corners(triangle)).norm();
      if (size > largest) {
        largest = size;
        inner = middle;
      }
      if (size > 0) {
        body_.triangles.push_back(triangle);
        face.triangles.count += 1;
      }
    }
    return inner;
  }

  void add_borders(const TopoDS_Face& source, const Handle(Poly_Triangulation) & triangles,
                   const TopLoc_Location& location) {
    for (TopExp_Explorer edges(source, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      const auto& polygon = BRep_Tool::PolygonOnTriangulation(edge, triangles, location);
      if (polygon.IsNull() || !polygon->HasParameters() || BRep_Tool::Degenerated(edge) ||
          edge.Orientation() > TopAbs_REVERSED) {
        continue;
      }

      Border border{static_cast<std::uint32_t>(body_.faces.size() - 1), {}, {}};
      for (int at = 1; at <= polygon->NbNodes(); ++at) {
        border.vertices.push_back(body_.faces.back().vertices.first + polygon->Node(at) - 1);
        border.parameters.push_back(polygon->Parameter(at));
      }
      const int side = edge.Orientation() == TopAbs_FORWARD ? 0 : 1;
      borders_[edges_.FindIndex(edge) - 1][side].push_back(std::move(border));
    }
  }

  void add_edge(const TopoDS_Edge& source, const Border* left, const Border* right) {
    if (left != nullptr && right != nullptr) {
      if (left->face == right->face) {
        return;  // A seam.
      }
      if (left->vertices.size() != right->vertices.size()) {
        add_edge(source, left, nullptr);
        add_edge(source, nullptr, right);
        return;
      }
    }

    const std::array sides{left != nullptr ? left : right, right != nullptr ? right : left};
    std::vector<double> parameters = sides[0]->parameters;
    mesh::Edge edge;
    edge.curve = copy_curve(body_, source, parameters);
    edge.faces = {left != nullptr ? left->face : mesh::no_face,
                  right != nullptr ? right->face : mesh::no_face};
    edge.segments = {static_cast<std::uint32_t>(body_.segments.size()),
                     static_cast<std::uint32_t>(parameters.size() - 1)};
    for (std::size_t at = 1; at < parameters.size(); ++at) {
      mesh::Segment& segment = body_.segments.emplace_back();
      segment.edge = static_cast<std::uint32_t>(body_.edges.size());
      segment.t = {parameters[at - 1], parameters[at]};
      for (int side = 0; side < 2; ++side) {
        segment.vertices[side] = {sides[side]->vertices[at - 1], sides[side]->vertices[at]};
      }
    }
    body_.edges.push_back(edge);
  }

  mesh::Body body_;
  TopTools_IndexedMapOfShape edges_;
  std::vector<Borders> borders_;
};

// The faces of a closed surface have area vectors that cancel, whatever hairline cracks it has.
bool closes(const mesh::Body& body) {
  double open_length = 0;
  double whole_length = 0;
  for (const mesh::Segment& segment : body.segments) {
    const auto [left, right] = body.edges[segment.edge].faces;
    const double length = (body.end(segment, 1) - body.end(segment, 0)).norm();
    whole_length += length;
    open_length += left == mesh::no_face || right == mesh::no_face ? length : 0;
  }

  Vec3 imbalance = Vec3::Zero();
  double area = 0;
  for (const mesh::Triangle& triangle : body.triangles) {
    const Vec3 vector = mesh::area_vector(body.corners(triangle));
    imbalance += vector;
    area += vector.norm();
  }
  return open_length == 0 || (open_length < 0.2 * whole_length && imbalance.norm() < 1e-3 * area);
}

mesh::Mass mass_of(const TopoDS_Shape& shape, bool solid) {
  GProp_GProps skin;
  BRepGProp::SurfaceProperties(shape, skin);
  if (!solid) {
    return {0, skin.Mass(), to_vec(skin.CentreOfMass().XYZ())};
  }
  GProp_GProps filling;
  BRepGProp::VolumeProperties(shape, filling);
  return {filling.Mass(), skin.Mass(), to_vec(filling.CentreOfMass().XYZ())};
}

}  // namespace

mesh::Body tessellate(const TopoDS_Shape& shape, std::span<const Colour> face_colours,
                      bool on_all_cores) {
  const TopTools_IndexedMapOfShape faces = sub_shapes(shape, TopAbs_FACE);
  const std::size_t unmeshed = run_mesher(shape, faces, on_all_cores);

  BodyBuilder builder(shape);
  for (std::size_t index = 0; std::cmp_less(index, faces.Extent()); ++index) {
    builder.add_face(TopoDS::Face(faces(static_cast<int>(index) + 1)), index,
                     index < face_colours.size() ? face_colours[index] : Colour{});
  }
  mesh::Body body = builder.finish();

  const bool solid = shape.ShapeType() == TopAbs_SOLID && (unmeshed > 0 || closes(body));
  body.role = solid ? mesh::Role::solid : mesh::Role::sheet;
  body.mass = mass_of(shape, solid);
  if (solid && body.mass.volume < 0) {
    return tessellate(shape.Reversed(), face_colours, on_all_cores);
  }
  if (unmeshed > 0) {
    body.flaw = counted(unmeshed, "face") + " could not be meshed";
  }
  return body;
}

}  // namespace maquette::kernel
