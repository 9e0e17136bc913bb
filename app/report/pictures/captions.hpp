// What a picture for a file gets on top of the renderer's: labels, a scale bar and a locator.
#pragma once

#include "app/report/pictures/bearings.hpp"

namespace maquette::report {

/// Where a label goes, in the window and in pictures alike: the upper left corner of a box of that
/// size. The box stays within `room`, and out of those that are `taken`, to which it is added.
Vec2 place_label(const Vec2& anchor, const Vec2& size, double leader,
                 const Eigen::AlignedBox2d& room, std::vector<Eigen::AlignedBox2d>& taken);

/// Writes the view's labels into its picture.
void add_labels(render::Image& image, const render::View& view);

/// The size of the locator in a picture of this size.
render::Size locator_size_in(render::Size picture);

/// Adds a scale bar that is true at `point`, and the locator with that point marked.
void add_bearings(render::Image& image, const render::View& view, const Vec3& point,
                  const Locator& locator, LengthUnit unit);

}  // namespace maquette::report
