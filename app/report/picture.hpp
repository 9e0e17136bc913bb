// How a mock-up and its findings are shown, in the window and in pictures alike.
#pragma once

#include "modeler/interference/finding.hpp"
#include "render/scene.hpp"

namespace maquette::report {

/// Orange and blue stay apart for every kind of colour blindness.
inline constexpr Colour first_part_colour = rgb(0xF28C1B);
inline constexpr Colour second_part_colour = rgb(0x1C7FE0);
inline constexpr Colour witness_colour = rgb(0xD4145A);

/// Its instances are the mock-up's occurrences.
render::Scene scene_of(const assembly::Mockup& mockup);

/// Points the camera at an occurrence, from the direction that it has.
void frame(render::View& view, const assembly::Mockup& mockup, assembly::Occurrence occurrence);

/// Points the camera at a finding, near enough to see it and far enough to recognise the place.
void frame(render::View& view, const assembly::Mockup& mockup,
           const interference::Finding& finding);

/// Colours the finding's two parts, fades the others and marks the witness. The larger of the two
/// is translucent, since the other is often inside it.
void highlight(render::View& view, const assembly::Mockup& mockup,
               const interference::Finding& finding);

}  // namespace maquette::report
