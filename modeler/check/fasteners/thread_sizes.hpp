// The standard sizes of screw threads, and the standard lengths of screws. Millimetres.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace maquette::fasteners {

enum class Series : std::uint8_t { metric, inch, pipe, tapping };

struct ThreadSize {
  std::string_view name;  ///< "M6", "M8×1" or "1/4-20".
  Series series;
  double major;
  double pitch;
  double drill;  ///< The usual tap drill.
  double flats;  ///< The width of its usual hexagon nut, or 0.

  /// The basic minor diameter of the nut's thread, and the screw's root diameter (ISO 68-1).
  double minor() const { return major - 1.0825 * pitch; }
  double root() const { return major - 1.2269 * pitch; }

  /// Whether a hole of this diameter is how CAD systems draw this thread before it is tapped.
  bool taps(double hole) const;
};

/// The size of a male thread that is drawn with this outer diameter, or null. `pitch` is 0 unless
/// the thread is modelled. A plain thread may be drawn at its major or its minor diameter.
const ThreadSize* size_of_screw(double drawn, double pitch);

/// The size of a female thread that is drawn with this bore, or null. `flats` and `pitch` are 0
/// where they are not known.
const ThreadSize* size_of_nut(double bore, double flats, double pitch);

/// The coarse size that a washer of these diameters is made for, or null.
const ThreadSize* size_of_washer(double bore, double outside);

/// Whether a hole is drawn for tapping with any pitch of this major diameter.
bool taps_any_pitch(double major, double hole);

/// Whether these are exactly a standard thread and its tap drill or minor diameter.
bool is_thread(double screw_diameter, double hole_diameter);

/// In rising order.
std::span<const double> standard_lengths(Series series);

/// "M6×20", or "1/4-20×3/4".
std::string size_and_length(const ThreadSize& size, double length);

}  // namespace maquette::fasteners
