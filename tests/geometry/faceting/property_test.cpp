// Random faces and solids, faceted from the kernel's B-rep and from their STEP text, and held
// against the kernel's own integration and distances.
#include "modeler/exchange/import.hpp"
#include "modeler/geometry/faceting/faceter.hpp"
#include "modeler/geometry/faceting/proof.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/tessellate.hpp"
#include "tests/expect.hpp"
#include "tests/random.hpp"
#include "tests/support/curved_shapes.hpp"
#include "tests/support/mesh_checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/step_builder.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GCE2d_MakeSegment.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>

namespace maquette::faceting {
namespace {

using namespace support;
using random::between;

mesh::Body from_step(const Solid& solid) {
  StepBuilder step;
  step.part("part", solid);
  const Folder folder;
  const std::filesystem::path file = folder.write("part.step", step.text());
  kernel::Workers workers;
  Progress progress;
  const exchange::Imported imported = exchange::import_files({&file, 1}, {}, workers, progress);
  RC_ASSERT(imported.left_to_kernel == std::vector<std::string>());
  return imported.draft.models.begin()->second->bodies.at(0);
}

// The kernel's search on trimmed faces misses the nearest point of some tori.
double distance_to_surfaces(const Solid& solid, const Vec3& point) {
  double least = infinity;
  for (TopExp_Explorer faces(solid.brep(), TopAbs_FACE); faces.More(); faces.Next()) {
    ShapeAnalysis_Surface surface(BRep_Tool::Surface(TopoDS::Face(faces.Current())));
    surface.ValueOfUV(kernel::to_xyz(point), 1e-7);
    least = std::min(least, surface.Gap());
  }
  return least;
}

void require_faithful(const Solid& solid, mesh::Role role) {
  for (const mesh::Body& body :
       {facet(kernel::boundary_of(solid.brep(), {}), role, Progress()), from_step(solid)}) {
    RC_ASSERT(mass_error(body, solid) < 1e-4);
    RC_ASSERT(worst_sag_share(body, &solid) <= 1);
    RC_ASSERT(role == mesh::Role::sheet || count_open_sides(body) == 0U);

    const mesh::Triangle& triangle =
        body.triangles[random::below(static_cast<int>(body.triangles.size()))];
    const Vec3 middle = mesh::blend(body.corners(triangle), Vec3::Constant(1.0 / 3));
    RC_ASSERT(distance_to_surfaces(solid, middle) <= triangle.sag + 1e-4);
  }
}

Handle(Geom_Surface) wavy_spline(double size) {
  const int degree = 2 + random::below(3);
  const int spans = 1 + random::below(4);
  TColStd_Array1OfReal knots(0, spans);
  TColStd_Array1OfInteger repeats(0, spans);
  for (int knot = 0; knot <= spans; ++knot) {
    const bool is_end = knot == 0 || knot == spans;
    knots(knot) = (knot + (is_end ? 0 : between(-0.3, 0.3))) / spans;
    repeats(knot) = is_end ? degree + 1 : 1;
  }
  const int count = degree + spans;
  TColgp_Array2OfPnt poles(1, count, 1, count);
  TColStd_Array2OfReal weights(1, count, 1, count);
  for (int i = 1; i <= count; ++i) {
    for (int j = 1; j <= count; ++j) {
      const Vec3 shift = random::point(1).cwiseProduct(Vec3(0.2, 0.2, 0.8));
      poles(i, j) = kernel::to_xyz((Vec3(i, j, 0) + shift) * size / count);
      weights(i, j) = between(0.7, 1.4);
    }
  }
  return new Geom_BSplineSurface(poles, weights, knots, knots, repeats, repeats, degree, degree);
}

// A surface, and a box of its parameters that does not overlap itself.
std::pair<Handle(Geom_Surface), Eigen::AlignedBox2d> random_surface() {
  const double size = random::magnitude(0.5, 500);
  const double start = between(-7, 7);
  const auto around = [&](double low, double high) {
    return Eigen::AlignedBox2d(Vec2(start, low), Vec2(start + between(0.3, 6.2), high));
  };
  switch (random::below(7)) {
    case 0:
      return {new Geom_Plane(gp::XOY()),
              {Vec2(0, 0), Vec2(size, size * random::magnitude(0.01, 1))}};
    case 1:
      return {new Geom_CylindricalSurface(gp::XOY(), size),
              around(0, size * random::magnitude(0.05, 20))};
    case 2:
      return {new Geom_ConicalSurface(gp::XOY(), between(0.05, 1.5), 0), around(0.01 * size, size)};
    case 3:
      return {new Geom_SphericalSurface(gp::XOY(), size), around(-1.55, 1.55)};
    case 4:
      return {new Geom_ToroidalSurface(gp::XOY(), size, size * random::magnitude(0.02, 0.95)),
              around(start, start + between(0.5, 6.2))};
    case 5:
      return {new Geom_ToroidalSurface(gp::XOY(), size, size * between(1, 3)), around(-1.8, 1.8)};
    default:
      return {wavy_spline(size), {Vec2(0, 0), Vec2(1, 1)}};
  }
}

// A star about the box's centre, whose corners lie between two shares of the way to its sides.
TopoDS_Wire star_on(const Handle(Geom_Surface) & surface, const Eigen::AlignedBox2d& box,
                    double nearest, double farthest, double way) {
  std::vector<gp_Pnt2d> corners(5 + random::below(6));
  for (std::size_t at = 0; at < corners.size(); ++at) {
    const double angle =
        way * 2 * pi * static_cast<double>(at) / static_cast<double>(corners.size());
    const Vec2 uv =
        box.center() + between(nearest, farthest) / 2 *
                           box.sizes().cwiseProduct(Vec2(std::cos(angle), std::sin(angle)));
    corners[at] = {uv.x(), uv.y()};
  }
  BRepBuilderAPI_MakeWire wire;
  for (std::size_t at = 0; at < corners.size(); ++at) {
    wire.Add(BRepBuilderAPI_MakeEdge(
        GCE2d_MakeSegment(corners[at], corners[(at + 1) % corners.size()]).Value(), surface));
  }
  return wire;
}

RC_GTEST_PROP(Faceting, ARandomTrimmedFaceKeepsItsAreaAndItsSag, ()) {
  const auto [surface, box] = random_surface();
  BRepBuilderAPI_MakeFace face(surface, star_on(surface, box, 0.5, 1, 1), false);
  if (random::below(2) == 0) {
    face.Add(star_on(surface, box, 0.05, 0.39, -1));
  }
  BRepLib::BuildCurves3d(face.Face(), 1e-6, GeomAbs_C1, 9, 200);

  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  BRep_Builder().Add(shell, random::below(2) == 0 ? face.Shape() : face.Shape().Reversed());
  require_faithful(random::pose(100) * Solid(shell), mesh::Role::sheet);
}

Solid random_blank() {
  switch (random::below(7)) {
    case 0:
      return kernel::box({-10, -8, -6}, {10, 8, 6});
    case 1:
      return kernel::cylinder(16, {0, 0, -10}, {0, 0, 10});
    case 2:
      return kernel::sphere(20);
    case 3:
      return kernel::torus(8, between(3, 7));
    case 4:
      return kernel::revolve({{0, -12}, {10, between(-5, 5)}, {0, 12}});
    case 5:
      return stretched(kernel::sphere(16), between(0.6, 1.6));
    default:
      return revolved_curve({{7, -9}, {between(6, 11), -3}, {between(6, 11), 4}, {0, 10}});
  }
}

RC_GTEST_PROP(Faceting, ARandomDrilledSolidIsClosedAndKeepsItsMass, ()) {
  Solid solid = random_blank();
  for (int holes = random::below(3); holes > 0; --holes) {
    const Vec3 through = random::point(6);
    const Vec3 way = 30 * random::direction();
    const Solid drill = kernel::cylinder(between(0.5, 5), through - way, through + way);
    try {
      solid = solid - drill;
    } catch (const Error&) {
      continue;  // The kernel could not drill it, or it fell in two.
    }
  }
  require_faithful(random::pose(100) * solid, mesh::Role::solid);
}

TEST(Proof, RefusesAMeshThatLacksTrianglesOrHasOneTurnedOver) {
  mesh::Body body = body_of(kernel::sphere(20));
  const std::span triangles(body.triangles);
  EXPECT_TRUE(is_closed(body));
  EXPECT_TRUE(covers(body.vertices, triangles, 400 * pi));
  EXPECT_FALSE(covers(body.vertices, triangles.first(triangles.size() / 2), 400 * pi));

  std::ranges::reverse(triangles[5].corners);
  EXPECT_FALSE(is_closed(body));
}

}  // namespace
}  // namespace maquette::faceting
