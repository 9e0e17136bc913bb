#include "modeler/design/direct/surgery/edge_curves.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"

#include <BRep_Tool.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TColStd_HArray1OfReal.hxx>
#include <TColgp_HArray1OfPnt.hxx>

namespace maquette::direct {
namespace {

using kernel::to_vec;
using kernel::to_xyz;

constexpr std::size_t most_curve_points = 300;

// A free-form edge is refined until it is this close to where its faces meet.
constexpr double curve_precision = 2e-6;

// Faces whose normals differ by less than this sine along a new edge are tangent.
constexpr double tangent_sine = 1e-4;

// The point of an edge in the plane through `guess` that is square to `way`, and how far the faces
// miss it.
std::pair<Vec3, double> station(Skin& skin, const Skin::Edge& edge, const Vec3& guess,
                                const Vec3& way) {
  const FaceSurface& left = skin.surface(edge.faces[0]);
  const FaceSurface& right = skin.surface(edge.faces[1]);
  Meeting meeting{.levels = {{&left}, {&right}}};
  if (edge.is_inner) {
    const Vec3 point = left.foot(guess).point;
    return {point, meeting.miss(point)};
  }
  meeting.planes.push_back({guess, way.normalized()});
  if (edge.is_tangent) {
    meeting.tangencies.push_back({&left, &right});
  }
  Vec3 point = meeting.nearest(guess);

  // Exporters leave faces nearly tangent that really cross, at a small angle.
  if (edge.is_tangent && meeting.miss(point) > edge.slack) {
    meeting.tangencies.clear();
    point = meeting.nearest(guess);
  }
  return {point, meeting.miss(point)};
}

// Brings all points but the first and the last onto the edge. Returns the largest miss.
double trace(Skin& skin, const Skin::Edge& edge, std::vector<Vec3>& points) {
  const std::vector<Vec3> guesses = points;
  double most = 0;
  for (std::size_t at = 1; at + 1 < points.size(); ++at) {
    const auto [point, miss] = station(skin, edge, guesses[at], guesses[at + 1] - guesses[at - 1]);
    points[at] = point;
    most = std::max(most, miss);
  }
  return most;
}

std::span<const Vec3> inner_points_of(const std::vector<Vec3>& points) {
  return std::span(points).subspan(1, points.size() - 2);
}

class CurveLayer {
 public:
  CurveLayer(Skin& skin, Skin::Edge& edge)
      : skin_(skin),
        edge_(edge),
        start_(skin.corners[edge.corners[0]].point),
        end_(skin.corners[edge.corners[1]].point),
        slack_(std::max({edge.slack, skin.corners[edge.corners[0]].slack,
                         skin.corners[edge.corners[1]].slack})) {}

  void simplify() {
    constexpr int enough_points = 15;
    carry({});
    if (!edge_.curve->IsKind(STANDARD_TYPE(Geom_BoundedCurve))) {
      edge_.motion = Pose{};
    } else if (const std::optional<Track> track =
                   track_through(points_along(edge_.old, enough_points))) {
      follow(*track);
    }
  }

  void lay() {
    if (edge_.motion && slide_ends()) {
      return;
    }
    edge_.motion.reset();
    if (!edge_.is_inner && edge_.track && follow(*edge_.track) && is_on_its_faces()) {
      return;
    }
    std::vector<Vec3> points = points_between_ends();
    if (const std::optional<Track> track = track_through(points);
        !track || !follow(*track) || !is_on_its_faces()) {
      interpolate(std::move(points));
    }
  }

 private:
  Vec3 at(double parameter) const { return to_vec(edge_.curve->Value(parameter).XYZ()); }

  [[noreturn]] void turn_over() const {
    throw Error("a face beside {} would shrink to nothing", format_point((start_ + end_) / 2));
  }

  [[noreturn]] void part(const Vec3& point) const {
    throw Error("the faces at {} would no longer meet", format_point(point));
  }

  void carry(const Pose& motion) {
    edge_.curve = BRep_Tool::Curve(edge_.old, edge_.range[0], edge_.range[1]);
    if (!edge_.curve) {
      throw Error("one of its edges is damaged");
    }
    while (const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(edge_.curve)) {
      edge_.curve = trimmed->BasisCurve();
    }
    if (motion != Pose{}) {
      edge_.curve = Handle(Geom_Curve)::DownCast(edge_.curve->Transformed(to_kernel(motion)));
    }
  }

  // Keeps the old curve, if the new corners are on it.
  bool slide_ends() {
    carry(*edge_.motion);
    for (const int side : {0, 1}) {
      const Skin::Corner& corner = skin_.corners[edge_.corners[side]];
      double& parameter = edge_.range[side];
      if (corner.is_loose ? corner.motion == edge_.motion : edge_.motion == Pose{}) {
        continue;
      }
      constexpr int most_steps = 20;
      for (int step = 0; step < most_steps; ++step) {
        const Vec3 slope = to_vec(edge_.curve->DN(parameter, 1).XYZ());
        parameter += slope.dot(corner.point - at(parameter)) / slope.squaredNorm();
        if (!edge_.curve->IsPeriodic()) {
          parameter =
              std::clamp(parameter, edge_.curve->FirstParameter(), edge_.curve->LastParameter());
        }
      }
      if (!((at(parameter) - corner.point).norm() <= slack_)) {
        return false;
      }
    }
    if (edge_.range[1] <= edge_.range[0]) {
      turn_over();
    }
    return !edge_.curve->IsPeriodic() ||
           edge_.range[1] - edge_.range[0] < edge_.curve->Period() + tolerance::figure;
  }

  bool follow(const Track& track) {
    if ((track.nearest(start_) - start_).norm() > slack_ ||
        (track.nearest(end_) - end_).norm() > slack_) {
      return false;
    }
    if (track.radius == 0) {
      if ((end_ - start_).dot(track.axis) <= 0) {
        turn_over();
      }
      edge_.curve = new Geom_Line(gp_Pnt(to_xyz(start_)), gp_Dir(to_xyz(end_ - start_)));
      edge_.range = {0, (end_ - start_).norm()};
      return true;
    }

    // The guide tells a short arc from one that goes nearly all round.
    const auto angle = [&](const Vec3& from, const Vec3& to) {
      const Vec3 out = across(from - track.origin, track.axis);
      return std::atan2(track.axis.dot(out.cross(to - track.origin)), out.dot(to - track.origin));
    };
    double span = angle(start_, edge_.guide.front()) + angle(edge_.guide.back(), end_);
    for (std::size_t next = 1; next < edge_.guide.size(); ++next) {
      span += angle(edge_.guide[next - 1], edge_.guide[next]);
    }
    if (span <= 0 || span > 2 * pi + tolerance::figure) {
      turn_over();
    }
    edge_.curve = new Geom_Circle(gp_Ax2(to_xyz(track.origin), to_xyz(track.axis),
                                         to_xyz(across(start_ - track.origin, track.axis))),
                                  track.radius);
    edge_.range = {0, std::min(span, 2 * pi)};
    return true;
  }

  bool is_on_its_faces() const {
    const Meeting both{
        .levels = {{&skin_.surface(edge_.faces[0])}, {&skin_.surface(edge_.faces[1])}}};
    return std::ranges::all_of(std::array{0.1, 0.3, 0.5, 0.7, 0.9}, [&](double share) {
      return both.miss(at(std::lerp(edge_.range[0], edge_.range[1], share))) <= edge_.slack;
    });
  }

  // The guide, stretched so that it ends at the corners.
  std::vector<Vec3> points_between_ends() const {
    const std::vector<Vec3>& guide = edge_.guide;
    std::vector<Vec3> points = guide;
    for (std::size_t place = 0; place < points.size(); ++place) {
      const double share = static_cast<double>(place) / static_cast<double>(points.size() - 1);
      points[place] += (1 - share) * (start_ - guide.front()) + share * (end_ - guide.back());
    }
    if (!(trace(skin_, edge_, points) <= slack_)) {
      part(guide[guide.size() / 2]);
    }
    for (std::size_t next = 1; next < points.size(); ++next) {
      const Vec3 step = points[next] - points[next - 1];
      if (step.norm() < tolerance::coincidence ||
          step.dot(guide[next] - guide[next - 1]) < -tolerance::coincidence * step.norm()) {
        turn_over();
      }
    }
    return points;
  }

  // Adds a point in the middle of each span that strays from the faces.
  void interpolate(std::vector<Vec3> points) {
    for (;;) {
      const int count = static_cast<int>(points.size());
      const Handle(TColgp_HArray1OfPnt) places = new TColgp_HArray1OfPnt(1, count);
      const Handle(TColStd_HArray1OfReal) lengths = new TColStd_HArray1OfReal(1, count, 0);
      for (int next = 1; next <= count; ++next) {
        places->SetValue(next, to_xyz(points[next - 1]));
        if (next > 1) {
          lengths->SetValue(
              next, lengths->Value(next - 1) + (points[next - 1] - points[next - 2]).norm());
        }
      }
      GeomAPI_Interpolate spline(places, lengths, false, tolerance::coincidence / 10);
      spline.Perform();
      edge_.curve = spline.Curve();
      edge_.range = {0, lengths->Last()};

      std::vector<Vec3> more{points.front()};
      for (int next = 1; next < count; ++next) {
        const Vec3 middle = at((lengths->Value(next) + lengths->Value(next + 1)) / 2);
        const Vec3 chord = points[next] - points[next - 1];
        const Meeting both{
            .levels = {{&skin_.surface(edge_.faces[0])}, {&skin_.surface(edge_.faces[1])}}};
        if (const double stray = both.miss(middle); stray > curve_precision) {
          const auto [point, miss] = station(skin_, edge_, middle, chord);
          if (miss < stray / 2 && (point - middle).norm() < chord.norm() / 4 &&
              chord.norm() > tolerance::edge_noise) {
            more.push_back(point);
          } else if (stray > slack_) {
            part(middle);
          }
        }
        more.push_back(points[next]);
      }
      if (more.size() == points.size() || more.size() > most_curve_points) {
        return;
      }
      points = std::move(more);
    }
  }

  Skin& skin_;
  Skin::Edge& edge_;
  Vec3 start_;
  Vec3 end_;
  double slack_;
};

}  // namespace

void trace_guides(Skin& skin) {
  for (Skin::Edge& edge : skin.edges) {
    if (!edge.is_loose || edge.is_gone) {
      continue;
    }
    std::vector<Vec3> points = edge.guide;
    if (edge.motion || trace(skin, edge, points) <= edge.slack) {
      // An end is often where the faces cross badly, so it only goes along with the next point.
      const std::size_t last = points.size() - 1;
      points[0] += points[1] - edge.guide[1];
      points[last] += points[last - 1] - edge.guide[last - 1];
      edge.guide = std::move(points);
      edge.track = track_through(inner_points_of(edge.guide));
    }
  }
}

bool trace_new_edge(Skin& skin, int edge) {
  constexpr int steps = 8;
  Skin::Edge& own = skin.edges[edge];
  const Vec3 start = skin.corners[own.corners[0]].point;
  const Vec3 end = skin.corners[own.corners[1]].point;
  const auto is_tangent_at = [&](const Vec3& point) {
    return (skin.surface(own.faces[0]).foot(point).normal -
            skin.surface(own.faces[1]).foot(point).normal)
               .norm() < tangent_sine;
  };
  own.is_tangent = is_tangent_at(start) && is_tangent_at(end);
  for (int step = 0; step <= steps; ++step) {
    own.guide.emplace_back(start + (end - start) * step / steps);
  }
  return (end - start).norm() > tolerance::recognition && trace(skin, own, own.guide) <= own.slack;
}

void lay_curves(Skin& skin, bool only_simplifies) {
  for (Skin::Edge& edge : skin.edges) {
    if (edge.is_loose && !edge.is_gone && only_simplifies) {
      CurveLayer(skin, edge).simplify();
    } else if (edge.is_loose && !edge.is_gone) {
      CurveLayer(skin, edge).lay();
    }
  }
}

}  // namespace maquette::direct
