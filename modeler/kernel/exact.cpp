#include "modeler/kernel/exact.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/faceting/recognise.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TColStd_Array1OfReal.hxx>

#include <algorithm>

namespace maquette::kernel {
namespace {

using mesh::SurfaceKind;

constexpr double approximation = 1e-5;

mesh::Knots copy_knots(int degree, const TColStd_Array1OfReal& sequence) {
  return {static_cast<std::uint32_t>(degree), 0, {sequence.begin(), sequence.end()}};
}

mesh::Pole copy_pole(const gp_Pnt& point, double weight) {
  return mesh::Pole(point.X(), point.Y(), point.Z(), 1) * weight;
}

// A face's range may pass its period by a hair, which the kernel would take for all of the range.
Handle(Geom_Surface) patch_of(const BRepAdaptor_Surface& kernel) {
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(kernel.Face());
  const double u = kernel.FirstUParameter();
  const double v = kernel.FirstVParameter();
  return new Geom_RectangularTrimmedSurface(
      surface, u,
      std::min(kernel.LastUParameter(), surface->IsUPeriodic() ? u + surface->UPeriod() : infinity),
      v,
      std::min(kernel.LastVParameter(),
               surface->IsVPeriodic() ? v + surface->VPeriod() : infinity));
}

// A periodic surface is cut open where the face begins, so the face's parameters stay in range.
Handle(Geom_BSplineSurface) to_spline(const BRepAdaptor_Surface& kernel) {
  const double u_first = kernel.FirstUParameter();
  const double u_last = kernel.LastUParameter();
  const double v_first = kernel.FirstVParameter();
  const double v_last = kernel.LastVParameter();
  if (kernel.GetType() == GeomAbs_BSplineSurface) {
    Handle(Geom_BSplineSurface) spline = kernel.BSpline();
    if (spline->IsUPeriodic() || spline->IsVPeriodic()) {
      spline = Handle(Geom_BSplineSurface)::DownCast(spline->Copy());
      spline->Segment(
          u_first, spline->IsUPeriodic() ? std::min(u_last, u_first + spline->UPeriod()) : u_last,
          v_first, spline->IsVPeriodic() ? std::min(v_last, v_first + spline->VPeriod()) : v_last);
    }
    return spline;
  }

  const Handle(Geom_Surface) patch = patch_of(kernel);
  if (kernel.GetType() == GeomAbs_BezierSurface) {
    return GeomConvert::SurfaceToBSplineSurface(patch);
  }
  // Unlike the rational forms of swept surfaces, an approximation keeps their parameters.
  return GeomConvert_ApproxSurface(patch, approximation, GeomAbs_C1, GeomAbs_C1, 9, 9, 400, 1)
      .Surface();
}

mesh::SplineSurface copy_spline(const Handle(Geom_BSplineSurface) & source) {
  if (source->IsUPeriodic()) {
    source->SetUNotPeriodic();
  }
  if (source->IsVPeriodic()) {
    source->SetVNotPeriodic();
  }

  mesh::SplineSurface spline{copy_knots(source->UDegree(), source->UKnotSequence()),
                             copy_knots(source->VDegree(), source->VKnotSequence()),
                             {}};
  for (int i = 1; i <= source->NbUPoles(); ++i) {
    for (int j = 1; j <= source->NbVPoles(); ++j) {
      spline.poles.push_back(copy_pole(source->Pole(i, j), source->Weight(i, j)));
    }
  }
  return spline;
}

mesh::Foot sample(const BRepAdaptor_Surface& kernel, const Vec2& uv) {
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  kernel.D1(uv.x(), uv.y(), point, du, dv);
  const double sense = kernel.Face().Orientation() == TopAbs_REVERSED ? -1 : 1;
  return {to_vec(point.XYZ()), to_vec(du.Crossed(dv).XYZ()).normalized() * sense, uv};
}

std::optional<mesh::Surface> recognise(const BRepAdaptor_Surface& kernel,
                                       std::span<const mesh::Vertex> vertices, const Vec2& inner) {
  constexpr int grid = 7;
  std::vector<mesh::Foot> samples{sample(kernel, inner)};
  for (int i = 0; i < grid; ++i) {
    for (int j = 0; j < grid; ++j) {
      const double u =
          std::lerp(kernel.FirstUParameter(), kernel.LastUParameter(), (i + 0.4) / grid);
      const double v =
          std::lerp(kernel.FirstVParameter(), kernel.LastVParameter(), (j + 0.4) / grid);
      samples.push_back(sample(kernel, {u, v}));
    }
  }
  const std::optional<mesh::Surface> found = faceting::recognise_surface(samples);

  // A small dent could hide between the grid's points, but not from the mesher.
  const bool holds_all =
      found && std::ranges::all_of(vertices, [&](const mesh::Vertex& vertex) {
        const Vec3 point = sample(kernel, vertex.uv).point;
        return (project(*found, point).point - point).norm() < tolerance::recognition;
      });
  return holds_all ? found : std::nullopt;
}

mesh::Surface about(SurfaceKind kind, const gp_Ax3& frame, double radius = 0) {
  return {kind, 0, to_vec(frame.Location().XYZ()), to_vec(frame.Direction().XYZ()), radius};
}

// `inside` tells which nappe of a cone, and which sheet of a self-crossing torus, the face is on.
std::optional<mesh::Surface> closed_form(const BRepAdaptor_Surface& kernel, const Vec3& inside) {
  switch (kernel.GetType()) {
    case GeomAbs_Plane:
      return about(SurfaceKind::plane, kernel.Plane().Position());
    case GeomAbs_Cylinder:
      return about(SurfaceKind::cylinder, kernel.Cylinder().Position(), kernel.Cylinder().Radius());
    case GeomAbs_Sphere:
      return about(SurfaceKind::sphere, kernel.Sphere().Position(), kernel.Sphere().Radius());
    case GeomAbs_Cone: {
      mesh::Surface cone = about(SurfaceKind::cone, kernel.Cone().Position());
      cone.origin = to_vec(kernel.Cone().Apex().XYZ());
      cone.axis *= cone.axis.dot(inside - cone.origin) < 0 ? -1 : 1;
      cone.slope = std::abs(std::tan(kernel.Cone().SemiAngle()));
      return cone;
    }
    case GeomAbs_Torus: {
      const gp_Torus torus = kernel.Torus();
      mesh::Surface ring = about(SurfaceKind::torus, torus.Position(), torus.MajorRadius());
      ring.tube_radius = torus.MinorRadius();
      mesh::Surface spindle = ring;
      spindle.radius = -ring.radius;
      const auto miss = [&](const mesh::Surface& sheet) {
        return (project(sheet, inside).point - inside).norm();
      };
      return miss(spindle) < miss(ring) ? spindle : ring;
    }
    default:
      return std::nullopt;
  }
}

// An approximation keeps the parameters, which an ellipse's rational form would not.
Handle(Geom_BSplineCurve) to_spline(const BRepAdaptor_Curve& kernel) {
  if (kernel.GetType() == GeomAbs_BSplineCurve && !kernel.IsPeriodic()) {
    return kernel.BSpline();
  }
  return GeomConvert_ApproxCurve(new BRepAdaptor_Curve(kernel), approximation, GeomAbs_C1, 400, 9)
      .Curve();
}

mesh::SplineCurve copy_spline(const Handle(Geom_BSplineCurve) & source) {
  if (source->IsPeriodic()) {
    source->SetNotPeriodic();
  }
  mesh::SplineCurve spline{copy_knots(source->Degree(), source->KnotSequence()), {}};
  for (int i = 1; i <= source->NbPoles(); ++i) {
    spline.poles.push_back(copy_pole(source->Pole(i), source->Weight(i)));
  }
  return spline;
}

std::optional<mesh::Curve> closed_form(const BRepAdaptor_Curve& kernel) {
  if (kernel.GetType() == GeomAbs_Circle) {
    const gp_Circ circle = kernel.Circle();
    return mesh::Curve{mesh::CurveKind::circle, 0, to_vec(circle.Location().XYZ()),
                       to_vec(circle.Axis().Direction().XYZ()), circle.Radius()};
  }
  return kernel.GetType() == GeomAbs_Line ? std::optional(mesh::Curve{}) : std::nullopt;
}

}  // namespace

mesh::Surface add_surface(faceting::Boundary& boundary, const TopoDS_Face& face) {
  const BRepAdaptor_Surface kernel(face);
  const mesh::Foot inside =
      sample(kernel, {(kernel.FirstUParameter() + kernel.LastUParameter()) / 2,
                      (kernel.FirstVParameter() + kernel.LastVParameter()) / 2});
  if (std::optional<mesh::Surface> simple = closed_form(kernel, inside.point)) {
    simple->sense = project(*simple, inside.point).normal.dot(inside.normal) < 0 ? -1 : 1;
    return *simple;
  }

  // The faceter finds its own parameters, so a swept surface can take its exact rational form.
  const bool is_swept = kernel.GetType() == GeomAbs_SurfaceOfRevolution ||
                        kernel.GetType() == GeomAbs_SurfaceOfExtrusion;
  mesh::Surface surface = boundary.add_surface(copy_spline(
      is_swept ? GeomConvert::SurfaceToBSplineSurface(patch_of(kernel)) : to_spline(kernel)));
  surface.sense *= face.Orientation() == TopAbs_REVERSED ? -1 : 1;
  return surface;
}

mesh::Curve add_curve(faceting::Boundary& boundary, const TopoDS_Edge& edge) {
  const BRepAdaptor_Curve kernel(edge);
  if (const std::optional<mesh::Curve> simple = closed_form(kernel)) {
    return *simple;
  }
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  const bool has_exact_form = !curve.IsNull() && kernel.GetType() < GeomAbs_OffsetCurve;
  return boundary.add_curve(copy_spline(
      has_exact_form ? GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(curve, first, last),
                                                        Convert_TgtThetaOver2)
                     : to_spline(kernel)));
}

mesh::Surface copy_surface(mesh::Body& body, const TopoDS_Face& face,
                           std::span<mesh::Vertex> vertices, const Vec2& inner) {
  const BRepAdaptor_Surface kernel(face);
  const mesh::Foot inside = sample(kernel, inner);
  std::optional<mesh::Surface> simple = closed_form(kernel, inside.point);
  if (!simple) {
    simple = recognise(kernel, vertices, inner);
  }

  mesh::Face copy;
  if (simple) {
    copy.surface = *simple;
  } else {
    copy.surface.kind = SurfaceKind::spline;
    copy.surface.spline = static_cast<std::uint32_t>(body.surface_splines.size());
    mesh::mark_closed(body.surface_splines.emplace_back(copy_spline(to_spline(kernel))),
                      tolerance::edge_noise);
  }
  if (project(body, copy, inside.point, inner).normal.dot(inside.normal) < 0) {
    copy.surface.sense *= -1;
  }

  for (mesh::Vertex& vertex : vertices) {
    // An apex has no normal of its own: step a little way up its generator.
    Vec3 point = vertex.point;
    if (copy.surface.kind == SurfaceKind::cone &&
        (point - copy.surface.origin).norm() < tolerance::edge_noise) {
      point = sample(kernel, {vertex.uv.x(), inner.y()}).point;
    }
    const mesh::Foot foot = project(body, copy, point, vertex.uv);
    vertex.normal = foot.normal.cast<float>();
    if (simple) {
      vertex.uv.setZero();
    }
  }
  return copy.surface;
}

mesh::Curve copy_curve(mesh::Body& body, const TopoDS_Edge& edge, std::span<double> parameters) {
  const BRepAdaptor_Curve kernel(edge);
  if (const std::optional<mesh::Curve> simple = closed_form(kernel)) {
    return *simple;
  }

  const int between = parameters.size() < 4 ? 8 : 3;
  std::vector<Vec3> points{to_vec(kernel.Value(parameters.front()).XYZ())};
  for (std::size_t at = 1; at < parameters.size(); ++at) {
    for (int step = 1; step <= between; ++step) {
      const double t = std::lerp(parameters[at - 1], parameters[at], 1.0 * step / between);
      points.push_back(to_vec(kernel.Value(t).XYZ()));
    }
  }
  if (const std::optional<mesh::Curve> simple = faceting::recognise_curve(points)) {
    return *simple;
  }

  const mesh::Knots& knots = body.curve_splines.emplace_back(copy_spline(to_spline(kernel))).knots;
  for (double& t : parameters) {
    t = std::clamp(t, knots.first(), knots.last());
  }
  return {mesh::CurveKind::spline, static_cast<std::uint32_t>(body.curve_splines.size() - 1)};
}

}  // namespace maquette::kernel
