// Draws the sketch that is being edited, in the colours of its state.
#pragma once

#include "app/ui/sketch/sketch_canvas.hpp"
#include "app/ui/sketch/sketch_editor.hpp"

namespace maquette::ui {

enum class Standing : std::uint8_t { free, constrained, redundant, conflicting };

Colour colour_of(Standing standing);

/// The standing of an entity or a constraint.
Standing standing_of(const sketch::Analysis& analysis, sketch::Id id);

/// The middle of the box around a sketch's points.
Vec2 middle_of(const sketch::Sketch& sketch);

/// Draws the sketch, and returns the dimension or the mark under the mouse, if any.
sketch::Id draw_sketch(const SketchCanvas& sketch_canvas, const SketchEditor& sketch_editor,
                       sketch::Id hovered, LengthUnit unit);

/// Draws a dimension, and returns whether the mouse is on its text.
bool draw_dimension(const SketchCanvas& sketch_canvas, const sketch::Sketch& sketch,
                    const sketch::Constraint& dimension, const Vec2& middle,
                    std::string_view content, Colour colour);

/// A dimension's figure: "Ø20", "30°", or "(50)" for a reference.
std::string figure_of(const sketch::Constraint& dimension, LengthUnit unit);

}  // namespace maquette::ui
