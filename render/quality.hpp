// How closely a frame follows the scene.
#pragma once

#include "render/scene.hpp"

namespace maquette::render {

enum class Pass : std::uint8_t { opaque, translucent, ghost, seen_through, overlay, echo };

inline Pass pass_of(const Style& style) {
  return style.ghost ? Pass::ghost : style.opacity < 1 ? Pass::translucent : Pass::opaque;
}

/// Thresholds, in pixels.
struct Quality {
  double error;       ///< The error allowed in a detail level.
  double speck;       ///< The graphics driver draws anything smaller as a box.
  double edge_pitch;  ///< Edges that lie closer together than this would only be a blot.
  double capped;      ///< Anything smaller gets no cap.

  /// Whether to draw the edges of a part of this size, given their total length.
  bool shows_edges(double size, double edges) const { return size * size > edge_pitch * edges; }
};

inline Quality quality_of(const View& view) {
  return view.moving ? Quality{1.2, 5, 7, 20} : Quality{0.35, 2, 3, 6};
}

}  // namespace maquette::render
