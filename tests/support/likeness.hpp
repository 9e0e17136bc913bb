// How like a picture is to the one that it stands for.
#pragma once

#include "render/image.hpp"

namespace maquette::support {

/// The shares are of the pixels at which the true picture shows parts.
struct Likeness {
  double holes;  ///< It shows the backdrop, well within the true picture's parts.
  double spill;  ///< It shows parts, well clear of them.
  /// Of the colours there, in levels out of 255, once both are averaged over squares of four by
  /// four pixels.
  double mean_difference;
};

/// The first pixel of each row must show the backdrop.
Likeness likeness_of(const render::Image& picture, const render::Image& truth);

}  // namespace maquette::support
