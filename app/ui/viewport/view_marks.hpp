// What is written and outlined over the 3D view: section handles, picks, figures and notes.
#pragma once

#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

/// Returns the section whose handle is under the mouse. `held` is the one that is being dragged.
std::optional<std::size_t> draw_section_handles(const Canvas& canvas, const Box& bounds,
                                                std::optional<std::size_t> held);

/// How far along its normal a drag of its handle moves a section.
double section_shift(const Canvas& canvas, const render::Section& section, const Vec2& pixels);

/// Draws the picks. `hovered` is what a click would pick.
void draw_picks(const Canvas& canvas, Session& session,
                const std::optional<measure::Pick>& hovered);

/// Draws the frames of the selected nodes, or else of the root, and smaller ones of their children.
void draw_frames(const Canvas& canvas, const ViewState& view_state);

/// Draws a label on a leader, up and to the right of `place`.
void draw_label(const Canvas& canvas, const Vec2& place, const std::string& content, Colour colour);

/// Draws the renderer's last picture, under all else.
void draw_picture(const Canvas& canvas, const render::Renderer& renderer);

/// Draws labels so that none covers another.
void draw_labels_apart(const Canvas& canvas, std::span<const render::Label> labels);

/// The figure of the dimension line, and the words of the markup.
void draw_labels(const Canvas& canvas, Session& session);

}  // namespace maquette::ui
