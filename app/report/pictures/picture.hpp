// How a mock-up is shown, in the window and in pictures alike.
#pragma once

#include "app/project/markup.hpp"
#include "app/project/viewpoint.hpp"
#include "app/report/pictures/colours.hpp"
#include "modeler/assembly/mockup.hpp"

namespace maquette::report {

using assembly::Occurrence;
using assembly::Occurrences;

/// The scene of a mock-up, whose instances are the mock-up's occurrences.
render::Scene scene_of(const assembly::Mockup& mockup, const project::Explosion& explosion = {});

/// The looks go over the colours that the file gives to single occurrences.
render::Styles styles_of(const assembly::Tree& tree, const project::Looks& looks);

/// The view from a viewpoint, with its notes. `scene` is exploded as the viewpoint
/// says.
render::View view_of(const project::Viewpoint& viewpoint, const assembly::Tree& tree,
                     const render::Scene& scene, render::Size size);

/// Adds the marks whose parts the view shows.
void add_markup(render::View& view, const render::Scene& scene,
                std::span<const project::Mark> marks);

/// Points the camera at a mark, with enough of its part around it.
void frame_mark(render::View& view, const assembly::Mockup& mockup, const project::Mark& mark);

/// Points the camera at all that is not hidden and at `more`, from the direction that it has.
void frame_all(render::View& view, const render::Scene& scene, std::vector<Vec3> more = {});

/// A section across a world axis, which opens towards the camera.
render::Section section_across(int axis, const Vec3& point, const render::Camera& camera);

}  // namespace maquette::report
