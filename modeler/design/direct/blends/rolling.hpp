// The surface that a ball leaves when it rolls along two faces.
#pragma once

#include "modeler/design/direct/surgery/surgery.hpp"

namespace maquette::direct {

struct Ball {
  struct Support {
    FaceSurface surface;

    /// The centre's height above it, in radii: -1 or 1 if the ball touches it.
    double height;
  };

  int face;  ///< The round or the corner that the ball is to make anew.
  int convexity;
  double old_radius;
  double radius;
  std::vector<Support> supports = {};
};

/// Takes each point of the ball's face to the same place on the new ball. With a radius of 0, that
/// is the sharp edge. The solid must outlive the image.
Image image_of(const Adjacency& solid, const Ball& ball);

/// A sphere, a cylinder or a torus if the ball's path allows, and else a B-spline. Throws an
/// `Error` if the ball finds no room.
NewSurface rolled(const Adjacency& solid, const Ball& ball);

}  // namespace maquette::direct
