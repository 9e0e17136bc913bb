// Finds the point at which surfaces and curves meet.
#pragma once

#include "modeler/design/direct/surgery/face_surface.hpp"

#include <span>

namespace maquette::direct {

/// An unbounded line, or a whole circle.
struct Track {
  Vec3 origin;        ///< A point of the line, or the centre.
  Vec3 axis;          ///< The way that the line runs, or about which the circle runs anticlockwise.
  double radius = 0;  ///< 0 for a line.

  Vec3 nearest(const Vec3& point) const;
};

/// The track through points that lie in order along it, if there is one. It needs four or more.
std::optional<Track> track_through(std::span<const Vec3> points);

struct Meeting {
  struct Level {
    const FaceSurface* surface;
    double height = 0;  ///< How far the point is outside that surface.
  };

  struct Plane {
    Vec3 point;
    Vec3 normal;
  };

  std::vector<Level> levels = {};

  /// Pairs of those surfaces that are tangent to each other at the point.
  std::vector<std::array<const FaceSurface*, 2>> tangencies = {};

  std::vector<Track> tracks = {};
  std::vector<Plane> planes = {};

  /// The point that meets all conditions best. Where they leave it free, it stays near the guess.
  Vec3 nearest(const Vec3& guess) const;

  /// How far a point is from the level or the track that it misses most.
  double miss(const Vec3& point) const;
};

}  // namespace maquette::direct
