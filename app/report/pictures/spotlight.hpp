// How one finding is shown, in the window and in pictures alike. The scene is not exploded, and
// is that of `Finding::shown_in`.
#pragma once

#include "app/report/pictures/colours.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/check/interference/finding.hpp"
#include "render/scene.hpp"

namespace maquette::report {

/// How all else looks, and a part in the spotlight that must not hide another.
inline constexpr render::Style faded{rgb(0x9AA5B1), 0.11F, true};
inline constexpr float spotlight_opacity = 0.45F;

/// Points the camera at a finding, upright, and from far enough to recognise both parts.
void frame(render::View& view, const assembly::Mockup& at_rest,
           const interference::Finding& finding);

/// Cuts through the witness so that the overlap or the gap shows at its thickest, and turns and
/// zooms the camera to see that.
void cut_open(render::View& view, const assembly::Mockup& at_rest,
              const interference::Finding& finding);

/// Colours the finding's two parts, fades the others, and marks the witness or the gap. Unless a
/// section opens them, the larger of the two is translucent, since the other is often inside it.
/// Both are if the view has an overlay.
void highlight(render::View& view, const assembly::Mockup& at_rest,
               const interference::Finding& finding);

/// The shape of a clash. Nothing for two sheets, whose overlap has none. Throws `Cancelled`.
std::optional<render::Overlay> overlap_of(const assembly::Mockup& at_rest,
                                          const interference::Finding& finding, Progress& progress);

/// Points the camera at a problem that a reviewer has raised on a node, and marks its point or its
/// measurement.
void show_raised(render::View& view, const assembly::Mockup& mockup, assembly::Occurrence node,
                 const std::array<Vec3, 2>& ends);

}  // namespace maquette::report
