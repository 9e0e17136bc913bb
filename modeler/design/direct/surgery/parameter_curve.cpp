#include "modeler/design/direct/surgery/parameter_curve.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/kernel/brep.hpp"

#include <Geom2dAPI_Interpolate.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <TColStd_HArray1OfReal.hxx>
#include <TColgp_HArray1OfPnt2d.hxx>

namespace maquette::direct {
namespace {

constexpr int first_spans = 8;
constexpr int most_spans = 512;

// The parameters of points at even steps along the curve, with no jump by a period between them.
std::vector<Vec2> parameters_along(const Geom_Curve& curve, const std::array<double, 2>& range,
                                   const FaceSurface& surface, const std::optional<Vec2>& hint,
                                   int spans) {
  const auto point_at = [&](int place) {
    return kernel::to_vec(curve.Value(std::lerp(range[0], range[1], 1.0 * place / spans)).XYZ());
  };
  std::vector<Vec2> all(spans + 1);
  all[spans / 2] = surface.foot(point_at(spans / 2), hint).uv;
  for (const int step : {1, -1}) {
    for (int place = spans / 2 + step; place >= 0 && place <= spans; place += step) {
      const Vec2& last = all[place - step];
      const Vec3 point = point_at(place);
      Vec2 uv = surface.foot(point, last).uv;
      if (surface.has_pole_at(point, tolerance::edge_noise) && place % spans == 0) {
        uv.x() = 3 * last.x() - 3 * all[place - 2 * step].x() + all[place - 3 * step].x();
      }
      all[place] = uv + periods_towards(uv, last, surface.periods());
    }
  }
  return all;
}

Handle(Geom2d_Curve)
    curve_through(const std::vector<Vec2>& points, const std::array<double, 2>& range) {
  constexpr double straight_enough = 1e-9;
  const int count = static_cast<int>(points.size());
  const Vec2 slope = (points.back() - points.front()) / (range[1] - range[0]);
  const Handle(TColgp_HArray1OfPnt2d) places = new TColgp_HArray1OfPnt2d(1, count);
  const Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, count);
  bool is_line = std::abs(slope.norm() - 1) < straight_enough;
  for (int place = 0; place < count; ++place) {
    const double parameter = std::lerp(range[0], range[1], place / (count - 1.0));
    places->SetValue(place + 1, {points[place].x(), points[place].y()});
    parameters->SetValue(place + 1, parameter);
    is_line = is_line && (points.front() + slope * (parameter - range[0]) - points[place]).norm() <
                             straight_enough;
  }
  if (is_line) {
    const Vec2 origin = points.front() - slope * range[0];
    return new Geom2d_Line(gp_Pnt2d(origin.x(), origin.y()), gp_Dir2d(slope.x(), slope.y()));
  }
  Geom2dAPI_Interpolate spline(places, parameters, false, 0);
  spline.Perform();
  return spline.Curve().get();
}

}  // namespace

Vec2 ParameterCurve::at(double share) const {
  const gp_Pnt2d point = curve->Value(std::lerp(range[0], range[1], share));
  return {point.X(), point.Y()};
}

ParameterCurve ParameterCurve::shifted(const Vec2& by) const {
  return {Handle(Geom2d_Curve)::DownCast(curve->Translated(gp_Vec2d(by.x(), by.y()))), range,
          stray};
}

// It doubles the points for as long as that brings the curve nearer to the edge.
ParameterCurve projected(const Geom_Curve& curve, const std::array<double, 2>& range,
                         const FaceSurface& surface, const std::optional<Vec2>& hint) {
  for (int spans = first_spans;; spans *= 2) {
    ParameterCurve found{curve_through(parameters_along(curve, range, surface, hint, spans), range),
                         range};
    double at_points = 0;
    for (int place = 0; place <= 4 * spans; ++place) {
      const double share = place / (4.0 * spans);
      const Vec3 point = kernel::to_vec(curve.Value(std::lerp(range[0], range[1], share)).XYZ());
      double& most = place % 4 == 0 ? at_points : found.stray;
      most = std::max(most, (surface.at(found.at(share)) - point).norm());
    }
    const bool is_close = found.stray < 2 * at_points + tolerance::figure;
    found.stray = std::max(found.stray, at_points);
    if (is_close || spans >= most_spans) {
      return found;
    }
  }
}

ParameterCurve straight(const Vec2& from, const Vec2& to) {
  const Vec2 way = to - from;
  return {new Geom2d_Line(gp_Pnt2d(from.x(), from.y()), gp_Dir2d(way.x(), way.y())),
          {0, way.norm()}};
}

Vec2 periods_towards(const Vec2& uv, const Vec2& target, const Vec2& periods) {
  return (periods.array() > 0)
      .select((target - uv).cwiseQuotient(periods).array().round() * periods.array(), 0);
}

}  // namespace maquette::direct
