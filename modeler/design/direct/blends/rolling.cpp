#include "modeler/design/direct/blends/rolling.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/blends/blend.hpp"
#include "modeler/design/direct/surgery/meeting.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"

#include <GeomAPI_Interpolate.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColStd_HArray1OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TColgp_HArray1OfPnt.hxx>

#include <deque>

namespace maquette::direct {
namespace {

using kernel::to_vec;
using kernel::to_xyz;

// The ball's path and its contacts turn by about so many radians between two sections at most. A
// cubic through them then strays by less than a millionth of the path's radius.
constexpr double most_turn_of_a_step = 0.05;
constexpr std::size_t most_sections = 600;

// The surface reaches so many radians beyond each contact, so that its edges lie inside it.
constexpr double spare_arc = 0.06;

// The ball stops where the supports' normals differ by less than this sine.
constexpr double least_wedge = 0.01;

Meeting meeting_for(const Ball& ball) {
  Meeting meeting;
  for (const auto& [surface, height] : ball.supports) {
    meeting.levels.push_back({&surface, height * ball.radius});
  }
  return meeting;
}

Vec3 centre_for(const Adjacency& solid, const Ball& ball, const Vec3& point) {
  const mesh::Foot foot = solid.face_surface(ball.face).foot(point);
  return meeting_for(ball).nearest(foot.point - ball.convexity * ball.old_radius * foot.normal);
}

[[noreturn]] void refuse_ball(const Ball& ball, const Vec3& point) {
  throw Error("there is no room for a round of {} at {}", format_length(ball.radius),
              format_point(point));
}

// Builds the tube around a free-form path, as rational arcs whose poles are interpolated along it.
class Pipe {
 public:
  // The path has to pass all the `targets`, and starts at `start`.
  Pipe(const Ball& ball, const std::vector<Vec3>& targets, const Vec3& start)
      : ball_(ball), meeting_(meeting_for(ball)), targets_(targets) {
    Box box;
    for (const Vec3& target : targets) {
      box.extend(target);
    }
    length_ = std::max(box.diagonal().norm(), ball.radius / 10);
    const std::optional<Section> first = section_at(start, Vec3::Zero());
    if (!first) {
      refuse_ball(ball, start);
    }
    sections_.push_back(*first);
    march(1);
    if (!is_closed_) {
      march(-1);
    }
    if (sections_.size() < 4) {
      refuse_ball(ball, start);
    }
  }

  Handle(Geom_Surface) surface() const {
    const int count = static_cast<int>(sections_.size());
    const Handle(TColStd_HArray1OfReal) lengths =
        new TColStd_HArray1OfReal(1, count + (is_closed_ ? 1 : 0), 0);
    for (int next = 1; next < lengths->Length(); ++next) {
      lengths->SetValue(next + 1,
                        lengths->Value(next) +
                            (sections_[next % count].centre - sections_[next - 1].centre).norm());
    }
    std::array<Handle(Geom_BSplineCurve), 4> rows;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, count);
      for (int place = 0; place < count; ++place) {
        points->SetValue(place + 1, to_xyz(rows_of(sections_[place])[row]));
      }
      GeomAPI_Interpolate spline(points, lengths, is_closed_, 0);
      spline.Perform();
      rows[row] = spline.Curve();
    }

    TColgp_Array2OfPnt poles(1, 3, 1, rows[0]->NbPoles());
    TColStd_Array2OfReal weights(1, 3, 1, rows[0]->NbPoles());
    for (int pole = 1; pole <= rows[0]->NbPoles(); ++pole) {
      for (const int row : {0, 1, 2}) {
        const double weight = row == 1 ? rows[3]->Pole(pole).X() : 1;
        poles(row + 1, pole) = rows[row]->Pole(pole).XYZ() / weight;
        weights(row + 1, pole) = weight;
      }
    }
    const std::array knots{0.0, ball_.radius};
    const std::array multiplicities{3, 3};
    return new Geom_BSplineSurface(
        poles, weights, TColStd_Array1OfReal(knots[0], 1, 2), rows[0]->Knots(),
        TColStd_Array1OfInteger(multiplicities[0], 1, 2), rows[0]->Multiplicities(), 2,
        rows[0]->Degree(), false, rows[0]->IsPeriodic());
  }

 private:
  struct Section {
    Vec3 centre;
    std::array<Vec3, 2> contacts;  // Unit vectors from the centre.

    Vec3 way() const { return contacts[0].cross(contacts[1]).normalized(); }
  };

  std::optional<Section> section_at(const Vec3& guess, const Vec3& way) const {
    Meeting meeting = meeting_;
    meeting.planes.push_back({guess, way});
    Section section{meeting.nearest(guess)};
    for (const int side : {0, 1}) {
      section.contacts[side] =
          ball_.convexity * ball_.supports[side].surface.foot(section.centre).normal;
    }
    return meeting.miss(section.centre) < tolerance::recognition &&
                   section.contacts[0].cross(section.contacts[1]).norm() > least_wedge
               ? std::optional(section)
               : std::nullopt;
  }

  // An arc of half angle h is a rational parabola whose middle pole has the weight cos h. The rows
  // are its three poles times their weights, and then that weight.
  std::array<Vec3, 4> rows_of(const Section& section) const {
    const auto& [centre, contacts] = section;
    const Vec3 middle = (contacts[0] + contacts[1]).normalized();
    const Vec3 side = (contacts[1] - contacts[0]).normalized();
    const double half = std::atan2(contacts[1].dot(side), contacts[1].dot(middle)) + spare_arc;
    const double weight = std::cos(half);
    return {centre + ball_.radius * (weight * middle - std::sin(half) * side),
            weight * centre + ball_.radius * middle,
            centre + ball_.radius * (weight * middle + std::sin(half) * side), Vec3(weight, 0, 0)};
  }

  void march(double sense) {
    const double longest = length_ / 12;
    const double margin = length_ / 6;
    Section last = sense > 0 ? sections_.back() : sections_.front();
    for (double step = longest / 2; sections_.size() < most_sections && step > longest / 500;) {
      const std::optional<Section> next =
          section_at(last.centre + sense * step * last.way(), last.way());
      const double turn = next ? std::max({(next->way() - last.way()).norm(),
                                           (next->contacts[0] - last.contacts[0]).norm(),
                                           (next->contacts[1] - last.contacts[1]).norm()})
                               : infinity;
      if (turn > most_turn_of_a_step) {
        step /= 1.5;
        continue;
      }
      const Vec3 home = sections_.front().centre - next->centre;
      if (sense > 0 && sections_.size() > 8 && home.norm() < 0.8 * step &&
          next->way().dot(sections_.front().way()) > 0) {
        is_closed_ = true;
        return;
      }
      last = *next;
      sections_.insert(sense > 0 ? sections_.end() : sections_.begin(), last);
      if (std::ranges::none_of(targets_, [&](const Vec3& target) {
            return (target - last.centre).norm() < margin;
          })) {
        return;
      }
      if (turn < most_turn_of_a_step / 2) {
        step = std::min(longest, 1.3 * step);
      }
    }
  }

  const Ball& ball_;
  Meeting meeting_;
  const std::vector<Vec3>& targets_;
  double length_ = 0;
  std::deque<Section> sections_;
  bool is_closed_ = false;
};

// The line or circle on which all the centres lie, if the ball can follow it beyond them too.
std::optional<Track> path_through(const Ball& ball, std::span<const Vec3> along,
                                  std::span<const Vec3> all) {
  const std::optional<Track> track = track_through(along);
  if (!track) {
    return std::nullopt;
  }
  const bool can_go_on = std::ranges::none_of(
      ball.supports, [](const Ball::Support& support) { return support.surface.is_free_form(); });
  const auto is_on_path = [&](const Vec3& centre) {
    const Vec3 far = track->nearest(centre + 2 * (centre - along.front()));
    return (track->nearest(centre) - centre).norm() < tolerance::recognition &&
           (!can_go_on || meeting_for(ball).miss(far) < tolerance::edge_noise / 10);
  };
  return std::ranges::all_of(all, is_on_path) ? track : std::nullopt;
}

}  // namespace

Image image_of(const Adjacency& solid, const Ball& ball) {
  return [&solid, ball = std::make_shared<Ball>(ball)](const Vec3& point) {
    return Vec3(centre_for(solid, *ball, point) +
                ball->convexity * ball->radius * solid.face_surface(ball->face).foot(point).normal);
  };
}

NewSurface rolled(const Adjacency& solid, const Ball& ball) {
  constexpr std::ptrdiff_t points_on_an_edge = 13;
  const Image image = image_of(solid, ball);
  std::vector<Vec3> centres;
  std::ptrdiff_t longest = 0;
  double most_spread = 0;
  for (const Link& link : solid.links(ball.face)) {
    const std::ptrdiff_t first = std::ssize(centres);
    Box spread;
    for (const Vec3& point : points_along(link.edge, points_on_an_edge)) {
      spread.extend(centres.emplace_back(centre_for(solid, ball, point)));
    }
    if (!(meeting_for(ball).miss(centres[first + points_on_an_edge / 2]) < tolerance::edge_noise)) {
      refuse_ball(ball, middle_of(link));
    }
    if (solid.bend(link) == Bend::smooth && spread.diagonal().norm() > most_spread) {
      most_spread = spread.diagonal().norm();
      longest = first;
    }
  }

  const std::span along = std::span(centres).subspan(longest, points_on_an_edge);
  mesh::Surface simple{mesh::SurfaceKind::sphere, 0, along[0], Vec3::UnitZ(), ball.radius};
  if (most_spread > tolerance::edge_noise) {
    const std::optional<Track> path = path_through(ball, along, centres);
    if (!path && ball.supports.size() != 2) {
      refuse_ball(ball, along[0]);
    }
    if (!path) {
      mesh::Foot inside = solid.point_on(ball.face);
      inside.point = image(inside.point);
      return {{Pipe(ball, centres, along[points_on_an_edge / 2]).surface(), inside}, image};
    }
    simple = {path->radius > 0 ? mesh::SurfaceKind::torus : mesh::SurfaceKind::cylinder,
              0,
              path->origin,
              path->axis,
              path->radius > 0 ? path->radius : ball.radius,
              ball.radius};
  }
  return {surface_for(solid, ball.face, simple, image), image};
}

}  // namespace maquette::direct
