// How a fit-up finding is shown. `spotlight.hpp` hands such findings on to these functions.
#pragma once

#include "modeler/check/interference/finding.hpp"
#include "render/scene.hpp"

namespace maquette::report {

/// How far around the finding the picture has to reach.
double reach_of(const assembly::Mockup& mockup, const interference::Finding& finding);

/// The normal of the plane that holds both axes, or the gap. Nothing if any plane through the
/// finding will do.
std::optional<Vec3> section_normal_of(const interference::Finding& finding, const Vec3& eye);

/// Adds the holes' axes and rims, and the dimension.
void mark_misfit(render::View& view, const interference::Finding& finding);

}  // namespace maquette::report
