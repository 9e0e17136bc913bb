// The colours that mean something in a picture. Each meaning has its own, and those that can be
// seen together differ in lightness or from blue to yellow, which colour-blind eyes tell apart too.
#pragma once

#include "modeler/base/colour.hpp"

#include <array>

namespace maquette::report {

inline constexpr Colour selected_colour = rgb(0xBFF43A);
inline constexpr Colour companion_colour = rgb(0x6FCFB4);  ///< It goes along with the selection.

// A finding.
inline constexpr Colour first_part_colour = rgb(0xEA820C);
inline constexpr Colour second_part_colour = rgb(0x3FAAF0);
inline constexpr Colour witness_colour = rgb(0xD4145A);

// What a revision has changed.
inline constexpr Colour added_colour = rgb(0x007A5A);
inline constexpr Colour moved_colour = rgb(0xCF7DB4);
inline constexpr Colour reshaped_colour = rgb(0xD98A00);
inline constexpr Colour conflict_colour = rgb(0x9E1006);
inline constexpr Colour unchanged_colour = rgb(0xD5D8DC);

// A comparison. The green is far lighter than the red.
inline constexpr Colour gained_material_colour = rgb(0x3FD08A);
inline constexpr Colour lost_material_colour = rgb(0xC81E14);
inline constexpr Colour relabelled_colour = rgb(0x4F8FD8);

inline constexpr Colour markup_colour = rgb(0x8A2FB8);
inline constexpr Colour measure_colour = rgb(0x26384C);

/// X, Y and Z.
inline constexpr std::array axis_colours{rgb(0xD55E00), rgb(0x009E73), rgb(0x4A55E8)};

}  // namespace maquette::report
