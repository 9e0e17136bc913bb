#include "modeler/design/direct/patterns.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/growth.hpp"

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>

#include <Eigen/SVD>

namespace maquette::direct {
namespace {

// The faces of two features that are not turned are alike if their areas differ by less than this
// share.
constexpr double like_area_share = 0.01;

bool has_like_surface(const Adjacency& solid, int one, int other) {
  const mesh::Surface& a = solid.surface(one);
  const mesh::Surface& b = solid.surface(other);
  return a.kind == b.kind &&
         Vec3(a.radius - b.radius, a.tube_radius - b.tube_radius, a.slope - b.slope).norm() <
             tolerance::edge_noise &&
         solid.curving_around(one) == solid.curving_around(other);
}

double area_of(const Adjacency& solid, const Faces& faces) {
  double area = 0;
  for (const int face : faces) {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(solid.face(face), properties);
    area += properties.Mass();
  }
  return area;
}

bool have_like_areas(const Adjacency& solid, const Faces& one, const Faces& other) {
  return std::abs(area_of(solid, other) / area_of(solid, one) - 1) < like_area_share;
}

// Holes are alike whatever the thickness of the wall that they go through.
bool is_like_feature(const Adjacency& solid, const Region& one, const Region& other) {
  const auto has_all_of = [&](const Region& some, const Region& all) {
    return std::ranges::all_of(some.faces, [&](int face) {
      return std::ranges::any_of(all.faces,
                                 [&](int twin) { return has_like_surface(solid, face, twin); });
    });
  };
  const bool is_turned = axis_of(solid, one.faces) != nullptr;
  return one.sense == other.sense && is_turned == (axis_of(solid, other.faces) != nullptr) &&
         has_all_of(one, other) && has_all_of(other, one) &&
         (is_turned || have_like_areas(solid, one.faces, other.faces));
}

}  // namespace

std::vector<int> faces_like(Blends& blends, int face, bool as_a_blend) {
  const Adjacency& solid = blends.solid();
  std::vector<int> found{face};
  const std::vector<Region> own = as_a_blend ? std::vector<Region>() : grown_from(solid, face);
  Faces seen = own.empty() ? Faces{face} : own[0].faces;
  for (int other = 0; other < solid.size(); ++other) {
    if (seen.contains(other)) {
      continue;
    }
    if (as_a_blend || own.empty()) {
      if (as_a_blend ? blends.at(other) != nullptr && blends.at(other)->is_like(*blends.at(face))
                     : solid.on_one_surface(face, other)) {
        found.push_back(other);
      }
    } else if (has_like_surface(solid, face, other) &&
               (!is_flat(solid.surface(face)) ||
                (solid.surface(face).axis.isApprox(solid.surface(other).axis, tolerance::figure) &&
                 have_like_areas(solid, {face}, {other})))) {
      if (const std::vector<Region> regions = grown_from(solid, other);
          !regions.empty() && is_like_feature(solid, own[0], regions[0])) {
        found.push_back(other);
        seen.insert(regions[0].faces.begin(), regions[0].faces.end());
      }
    }
  }
  return found;
}

Arrangement::Arrangement(const Adjacency& solid, const std::vector<int>& faces) : faces_(faces) {
  std::optional<Vec3> axis;
  for (const int face : faces) {
    const std::vector<Region> regions = grown_from(solid, face);
    const Faces own = regions.empty() ? Faces{face} : regions[0].faces;
    Vec3 place = solid.box(own).center();
    if (const mesh::Surface* turned = axis_of(solid, own)) {
      axis = axis.value_or(turned->axis);
      place -= across(place - turned->origin, turned->axis);
    }
    places_.push_back(place);
  }
  const Vec3 first = places_.front();
  for (Vec3& place : places_) {
    place = across(place - first, axis.value_or(Vec3::Zero()));
    if (place.norm() > tolerance::contact &&
        (spacing_ == 0 || place.norm() < spacing_ - tolerance::edge_noise)) {
      spacing_ = place.norm();
      row_ = place.normalized();
    }
  }

  // The centre c is as far from each place p as from the first, at 0, so p·c = p·p / 2.
  Eigen::MatrixX3d rows(places_.size(), 3);
  for (std::size_t row = 0; row < places_.size(); ++row) {
    rows.row(static_cast<Eigen::Index>(row)) = places_[row];
  }
  centre_ =
      Eigen::JacobiSVD<Mat3>(rows.transpose() * rows, Eigen::ComputeFullU | Eigen::ComputeFullV)
          .setThreshold(tolerance::coincidence)
          .solve(rows.transpose() * rows.rowwise().squaredNorm() / 2);
  if (std::ranges::all_of(places_, [&](const Vec3& place) {
        return std::abs((place - centre_).norm() - centre_.norm()) < tolerance::contact;
      })) {
    radius_ = centre_.norm();
  }
}

std::map<int, Pose> Arrangement::motions_to_space(double spacing) const {
  if (spacing_ == 0) {
    throw Error("there is no other feature like it");
  }
  const auto is_in_the_row = [&](const Vec3& place) {
    return across(place, row_).norm() < tolerance::contact;
  };
  const auto is_on_a_grid = [&](const Vec3& place) {
    return std::abs(std::remainder(row_.dot(place), spacing_)) < tolerance::contact;
  };
  if (!std::ranges::all_of(places_, is_in_the_row) && !std::ranges::all_of(places_, is_on_a_grid)) {
    throw Error(
        "the {} features like it {}", faces_.size(),
        radius_ > 0 ? "lie on a circle, so change their pitch circle" : "are in no row or grid");
  }
  std::map<int, Pose> motions;
  for (std::size_t at = 0; at < faces_.size(); ++at) {
    motions[faces_[at]] = translation(row_ * row_.dot(places_[at]) * (spacing / spacing_ - 1));
  }
  return motions;
}

std::map<int, Pose> Arrangement::motions_to_circle(double diameter) const {
  if (radius_ < tolerance::contact) {
    throw Error("{}", spacing_ == 0 ? "there is no other feature like it"
                                    : "the features like it do not lie on one circle");
  }
  std::map<int, Pose> motions;
  for (std::size_t at = 0; at < faces_.size(); ++at) {
    motions[faces_[at]] = translation((places_[at] - centre_) * (diameter / 2 / radius_ - 1));
  }
  return motions;
}

}  // namespace maquette::direct
