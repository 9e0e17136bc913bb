#include "modeler/design/direct/surgery/face_surface.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Precision.hxx>
#include <TColStd_Array1OfReal.hxx>

namespace maquette::direct {
namespace {

using kernel::to_vec;
using kernel::to_xyz;
using mesh::SurfaceKind;

constexpr int nodes_each_way = 17;
constexpr int most_foot_steps = 25;

// A free-form surface is followed beyond its border by at most this many times its own range.
constexpr double most_overrun = 3;

// Parameters that are this share of their range outside it are only rounded badly.
constexpr double border_noise = 1e-9;

constexpr const char* shrinks_to_nothing = "a face would shrink to nothing";

// A surface's point and its first two derivatives.
struct Derivatives {
  Derivatives(const Geom_Surface& surface, const Vec2& uv) {
    gp_Pnt place;
    std::array<gp_Vec, 5> slopes;
    surface.D2(uv.x(), uv.y(), place, slopes[0], slopes[1], slopes[2], slopes[3], slopes[4]);
    point = to_vec(place.XYZ());
    first << to_vec(slopes[0].XYZ()), to_vec(slopes[1].XYZ());
    second << to_vec(slopes[2].XYZ()), to_vec(slopes[3].XYZ()), to_vec(slopes[4].XYZ());
  }

  Vec3 normal() const { return first.col(0).cross(first.col(1)).normalized(); }

  Vec3 point;
  Eigen::Matrix<double, 3, 2> first;
  Mat3 second;  // By uu, vv and uv.
};

ParameterBox bounds_of(const Geom_Surface& surface) {
  ParameterBox box;
  surface.Bounds(box.min().x(), box.max().x(), box.min().y(), box.max().y());
  return box;
}

Handle(Geom_Surface) geometry_of(const mesh::Surface& simple, const Vec3& start) {
  const Vec3 out = across(start - simple.origin, simple.axis);
  const gp_Ax3 frame(to_xyz(simple.origin), to_xyz(simple.axis),
                     to_xyz(out.norm() > tolerance::figure ? out : simple.axis.unitOrthogonal()));
  switch (simple.kind) {
    case SurfaceKind::plane:
      return new Geom_Plane(frame);
    case SurfaceKind::cylinder:
      return new Geom_CylindricalSurface(frame, simple.radius);
    case SurfaceKind::cone: {
      const double level = std::abs(simple.axis.dot(start - simple.origin));
      return new Geom_ConicalSurface(frame.Translated(to_xyz(level * simple.axis)),
                                     std::atan(simple.slope), level * simple.slope);
    }
    case SurfaceKind::sphere:
      return new Geom_SphericalSurface(frame, simple.radius);
    default:
      return new Geom_ToroidalSurface(frame, std::abs(simple.radius), simple.tube_radius);
  }
}

// Moves the last knot in u to `end`, and keeps the last span's polynomial. Each new pole is that
// polynomial's blossom at its new knots, which is de Boor's algorithm with one knot for each level.
void lengthen(Geom_BSplineSurface& spline, double end) {
  const int degree = spline.UDegree();
  const int last = spline.NbUPoles();
  const TColStd_Array1OfReal knots = spline.UKnotSequence();
  spline.SetUKnot(spline.NbUKnots(), end);
  for (int row = 1; row <= spline.NbVPoles(); ++row) {
    std::vector<Eigen::Vector4d> old;
    for (int pole = last - degree; pole <= last; ++pole) {
      old.emplace_back(to_vec(spline.Pole(pole, row).XYZ()).homogeneous().eval() *
                       spline.Weight(pole, row));
    }
    for (int pole = last - degree + 1; pole <= last; ++pole) {
      std::vector<Eigen::Vector4d> level = old;
      for (int step = 1; step <= degree; ++step) {
        const double argument = pole + step > last ? end : knots(pole + step);
        for (int at = degree; at >= step; --at) {
          const int index = last - degree + at;
          const double share =
              (argument - knots(index)) / (knots(index + degree + 1 - step) - knots(index));
          level[at] = (1 - share) * level[at - 1] + share * level[at];
        }
      }
      const Eigen::Vector4d& moved = level.back();
      if (moved.w() <= 0) {
        throw Error("a free-form face cannot be extended so far");
      }
      spline.SetPole(pole, row, to_xyz(moved.hnormalized()), moved.w());
    }
  }
}

// The kernel reverses a surface about the middle of its range, so the knots are put back after.
void lengthen_backwards(Geom_BSplineSurface& spline, double start) {
  TColStd_Array1OfReal knots = spline.UKnots();
  spline.UReverse();
  lengthen(spline, knots.Last() + knots.First() - start);
  spline.UReverse();
  knots.ChangeFirst() = start;
  spline.SetUKnots(knots);
}

}  // namespace

gp_Trsf to_kernel(const Pose& pose) {
  gp_Trsf motion;
  if (pose.linear == Mat3::Identity()) {
    motion.SetTranslation(gp_Vec(to_xyz(pose.origin)));
  } else {
    std::apply([&](auto... values) { motion.SetValues(values...); }, to_rows(pose));
  }
  return motion;
}

FaceSurface::FaceSurface(const TopoDS_Face& face)
    : sense_(face.Orientation() == TopAbs_REVERSED ? -1 : 1) {
  take(BRep_Tool::Surface(face));
  if (kind_ == SurfaceKind::cone || kind_ == SurfaceKind::torus || is_free_form()) {
    BRepTools::UVBounds(face, range_.min().x(), range_.max().x(), range_.min().y(),
                        range_.max().y());
    choose_sheet(at(range_.center()));
  }
}

FaceSurface::FaceSurface(const Handle(Geom_Surface) & geometry, const mesh::Foot& inside) {
  take(geometry);
  range_ = bounds_of(*geometry);
  choose_sheet(inside.point);
  sense_ = foot(inside.point).normal.dot(inside.normal) < 0 ? -1 : 1;
}

FaceSurface::FaceSurface(const mesh::Surface& simple, const Vec3& start, const mesh::Foot& inside)
    : FaceSurface(geometry_of(simple, start), inside) {}

void FaceSurface::take(const Handle(Geom_Surface) & geometry) {
  geometry_ = geometry;
  while (const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(geometry_)) {
    geometry_ = trimmed->BasisSurface();
  }
  const auto simple = Handle(Geom_ElementarySurface)::DownCast(geometry_);
  if (!simple) {
    return;
  }
  const gp_Ax3& frame = simple->Position();
  frame_.origin = to_vec(frame.Location().XYZ());
  frame_.linear << to_vec(frame.XDirection().XYZ()), to_vec(frame.YDirection().XYZ()),
      to_vec(frame.Direction().XYZ());
  handed_ = frame.Direct() ? 1 : -1;
  const GeomAdaptor_Surface known(geometry_);
  const auto set = [&](SurfaceKind kind, double radius, double second) {
    std::tie(kind_, radius_, second_) = std::tuple(kind, radius, second);
  };
  switch (known.GetType()) {
    case GeomAbs_Plane:
      return set(SurfaceKind::plane, 0, 0);
    case GeomAbs_Cylinder:
      return set(SurfaceKind::cylinder, known.Cylinder().Radius(), 0);
    case GeomAbs_Cone:
      return set(SurfaceKind::cone, known.Cone().RefRadius(), known.Cone().SemiAngle());
    case GeomAbs_Sphere:
      return set(SurfaceKind::sphere, 0, known.Sphere().Radius());
    default:
      return set(SurfaceKind::torus, known.Torus().MajorRadius(), known.Torus().MinorRadius());
  }
}

void FaceSurface::choose_sheet(const Vec3& inside) {
  if (kind_ == SurfaceKind::cone || kind_ == SurfaceKind::torus) {
    const double usual = std::abs(height(inside));
    sheet_ = -1;
    if (usual <= std::abs(height(inside)) + tolerance::figure) {
      sheet_ = 1;
    }
  }
}

Vec2 FaceSurface::periods() const {
  return {geometry_->IsUPeriodic() ? geometry_->UPeriod() : 0,
          geometry_->IsVPeriodic() ? geometry_->VPeriod() : 0};
}

// A turned surface is a line or a circle in the half-plane through its axis and the point. A
// cylinder is a cone with no angle, and a sphere is a torus with no ring.
mesh::Foot FaceSurface::simple_foot(const Vec3& point) const {
  const Vec3 own = frame_.linear.transpose() * (point - frame_.origin);
  if (kind_ == SurfaceKind::plane) {
    return {point - own.z() * frame_.linear.col(2), sense_ * handed_ * frame_.linear.col(2),
            own.head<2>()};
  }
  const double reach = own.head<2>().norm();
  const Vec2 out = sheet_ * (reach > 0 ? Vec2(own.head<2>() / reach) : Vec2::UnitX());
  const Vec2 off(sheet_ * reach - radius_, own.z());
  const bool is_ruled = kind_ == SurfaceKind::cylinder || kind_ == SurfaceKind::cone;
  const Vec2 up = is_ruled ? Vec2(std::cos(second_), -std::sin(second_)) : off.normalized();
  const Vec3 normal = frame_.linear * Vec3(up.x() * out.x(), up.x() * out.y(), up.y());
  return {point - normal * (off.dot(up) - (is_ruled ? 0 : second_)),
          normal * sense_ * handed_ * sheet_,
          {std::atan2(out.y(), out.x()),
           is_ruled ? off.y() * up.x() - off.x() * up.y() : std::atan2(off.y(), off.x())}};
}

Vec2 FaceSurface::nearest_node(const Vec3& point) const {
  if (nodes_.empty()) {
    for (int node = 0; node < nodes_each_way * nodes_each_way; ++node) {
      const int row = node / nodes_each_way;
      const Vec2 share = Vec2(node % nodes_each_way + 0.5, row + 0.5) / nodes_each_way;
      const Vec2 uv = range_.min() + share.cwiseProduct(range_.sizes());
      nodes_.emplace_back(at(uv), uv);
    }
    spacing_ = std::min((nodes_[1].first - nodes_[0].first).norm(),
                        (nodes_[nodes_each_way].first - nodes_[0].first).norm());
  }
  if (last_ && (last_->first - point).norm() < spacing_) {
    return last_->second;
  }
  return std::ranges::min(nodes_, {},
                          [&](const auto& node) { return (node.first - point).squaredNorm(); })
      .second;
}

// Newton's method on the squared distance. Where its Hessian is not positive, as beyond the centre
// of curvature, the step leaves the second derivatives out.
mesh::Foot FaceSurface::free_form_foot(const Vec3& point, Vec2 uv) const {
  const Vec2 size = range_.sizes();
  for (int step = 0;; ++step) {
    const Derivatives here(*geometry_, uv);
    const Vec3 off = here.point - point;
    const Eigen::Matrix2d metric = here.first.transpose() * here.first;
    const Vec3 bend = here.second.transpose() * off;
    Eigen::Matrix2d hessian = metric + Eigen::Matrix2d{{bend[0], bend[2]}, {bend[2], bend[1]}};
    if (hessian(0, 0) <= 0 || hessian.determinant() < metric.determinant() / 100) {
      hessian = metric;
    }
    Vec2 change = -hessian.ldlt().solve(here.first.transpose() * off);
    change /= std::max(1.0, 4 * change.cwiseQuotient(size).cwiseAbs().maxCoeff());
    if (step == most_foot_steps || !((here.first * change).norm() > tolerance::coincidence / 1e3)) {
      last_ = {point, uv};
      const bool is_pinched = !(metric.determinant() > 0);
      const Vec3 normal = is_pinched
                              ? Derivatives(*geometry_, uv + (range_.center() - uv) / 1e4).normal()
                              : here.normal();
      return {here.point, sense_ * normal, uv};
    }
    uv = (uv + change)
             .cwiseMax(range_.min() - most_overrun * size)
             .cwiseMin(range_.max() + most_overrun * size);
  }
}

mesh::Foot FaceSurface::foot(const Vec3& point, const std::optional<Vec2>& start) const {
  return is_free_form() ? free_form_foot(point, start ? *start : nearest_node(point))
                        : simple_foot(point);
}

double FaceSurface::height(const Vec3& point) const {
  const mesh::Foot below = foot(point);
  return std::copysign((point - below.point).norm(), below.normal.dot(point - below.point));
}

Vec3 FaceSurface::at(const Vec2& uv) const {
  return to_vec(geometry_->Value(uv.x(), uv.y()).XYZ());
}

std::array<ParameterLine, 2> FaceSurface::lines_at(const Vec3& point) const {
  const mesh::Foot below = foot(point);
  const Derivatives here(*geometry_, below.uv);
  const auto line = [&](int way) {
    return ParameterLine{here.first.col(way).normalized(), -below.normal.dot(here.second.col(way)) /
                                                               here.first.col(way).squaredNorm()};
  };
  return {line(0), line(1)};
}

bool FaceSurface::has_pole_at(const Vec3& point, double slack) const {
  return !is_free_form() && kind_ != SurfaceKind::plane &&
         across(point - frame_.origin, frame_.linear.col(2)).norm() < slack;
}

FaceSurface FaceSurface::moved(const Pose& motion) const {
  FaceSurface copy = *this;
  copy.take(Handle(Geom_Surface)::DownCast(geometry_->Transformed(to_kernel(motion))));
  copy.nodes_.clear();
  copy.last_.reset();
  return copy;
}

FaceSurface FaceSurface::offset(double distance) const {
  const double growth = distance * sense_ * handed_ * sheet_;
  if (kind_ == SurfaceKind::plane) {
    return moved(translation(growth * frame_.linear.col(2)));
  }
  if (kind_ == SurfaceKind::cone && radius_ + growth / std::cos(second_) < 0) {
    return moved(translation(-growth / std::sin(second_) * frame_.linear.col(2)));
  }
  FaceSurface copy = moved({});
  if (is_free_form()) {
    const Handle(Geom_Surface) patch = new Geom_RectangularTrimmedSurface(
        geometry_, range_.min().x(), range_.max().x(), range_.min().y(), range_.max().y());
    const GeomConvert_ApproxSurface spline(new Geom_OffsetSurface(patch, growth, true),
                                           tolerance::recognition, GeomAbs_C1, GeomAbs_C1, 9, 9,
                                           200, 0);
    if (!spline.HasResult() || spline.MaxError() > tolerance::edge_noise) {
      throw Error("a free-form face is too sharply curved to be offset so far");
    }
    copy.take(spline.Surface());
    return copy;
  }
  const double size = kind_ == SurfaceKind::cone       ? radius_ + growth / std::cos(second_)
                      : kind_ == SurfaceKind::cylinder ? radius_ + growth
                                                       : second_ + growth;
  if (kind_ != SurfaceKind::cone && size < tolerance::edge_noise) {
    throw Error(shrinks_to_nothing);
  }
  const gp_Ax3 frame = Handle(Geom_ElementarySurface)::DownCast(geometry_)->Position();
  if (kind_ == SurfaceKind::cone) {
    copy.take(new Geom_ConicalSurface(frame, second_, size));
  } else if (kind_ == SurfaceKind::cylinder) {
    copy.take(new Geom_CylindricalSurface(frame, size));
  } else if (kind_ == SurfaceKind::sphere) {
    copy.take(new Geom_SphericalSurface(frame, size));
  } else {
    copy.take(new Geom_ToroidalSurface(frame, radius_, size));
  }
  return copy;
}

Handle(Geom_Surface) FaceSurface::covering(const ParameterBox& range) const {
  if (!is_free_form()) {
    return geometry_;
  }
  const ParameterBox own = bounds_of(*geometry_);
  const Vec2 noise = border_noise * range.sizes();
  const Eigen::Array<bool, 2, 1> open = periods().array() == 0;
  const Vec2 below = open.select(own.min() - range.min() - noise, 0);
  const Vec2 above = open.select(range.max() - own.max() - noise, 0);
  if (below.maxCoeff() <= 0 && above.maxCoeff() <= 0) {
    return geometry_;
  }
  const bool has_poles = geometry_->IsKind(STANDARD_TYPE(Geom_BoundedSurface));
  if (!has_poles) {
    return geometry_;  // A swept curve goes on by itself, and the face's check judges the result.
  }
  const Handle(Geom_BSplineSurface) spline = GeomConvert::SurfaceToBSplineSurface(geometry_);
  for (const int way : {0, 1}) {
    const double spare = range.sizes()[way] / 1e3;
    if (above[way] > 0) {
      lengthen(*spline, range.max()[way] + spare);
    }
    if (below[way] > 0) {
      lengthen_backwards(*spline, range.min()[way] - spare);
    }
    spline->ExchangeUV();
  }
  return spline.get();
}

}  // namespace maquette::direct
