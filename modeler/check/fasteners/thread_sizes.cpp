#include "modeler/check/fasteners/thread_sizes.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace maquette::fasteners {
namespace {

constexpr double millimetres_per_inch = 25.4;

// The drill is the major diameter less the pitch, unless it is given.
constexpr ThreadSize metric(std::string_view name, double major, double pitch, double flats,
                            double drill = 0) {
  return {name, Series::metric, major, pitch, drill > 0 ? drill : major - pitch, flats};
}

constexpr ThreadSize inch(std::string_view name, double major, double per_inch, double flats,
                          double drill) {
  constexpr double scale = millimetres_per_inch;
  return {name, Series::inch, scale * major, scale / per_inch, scale * drill, scale * flats};
}

constexpr ThreadSize pipe(std::string_view name, double major, double per_inch, double drill) {
  return {name, Series::pipe, major, millimetres_per_inch / per_inch, drill, 0};
}

constexpr ThreadSize tapping(std::string_view name, double major, double pitch) {
  return {name, Series::tapping, major, pitch, 0.8 * major, 0};
}

// Of two sizes with one major diameter, the coarser comes first.
// clang-format off
constexpr std::array thread_sizes{
    // ISO metric coarse, and then fine.
    metric("M1", 1, 0.25, 2.5), metric("M1.2", 1.2, 0.25, 3), metric("M1.4", 1.4, 0.3, 3),
    metric("M1.6", 1.6, 0.35, 3.2), metric("M1.8", 1.8, 0.35, 3.5), metric("M2", 2, 0.4, 4),
    metric("M2.2", 2.2, 0.45, 4.5), metric("M2.5", 2.5, 0.45, 5), metric("M3", 3, 0.5, 5.5),
    metric("M3.5", 3.5, 0.6, 6), metric("M4", 4, 0.7, 7), metric("M4.5", 4.5, 0.75, 0, 3.7),
    metric("M5", 5, 0.8, 8), metric("M6", 6, 1, 10), metric("M7", 7, 1, 11),
    metric("M8", 8, 1.25, 13, 6.8), metric("M10", 10, 1.5, 16), metric("M12", 12, 1.75, 18, 10.2),
    metric("M14", 14, 2, 21), metric("M16", 16, 2, 24), metric("M18", 18, 2.5, 27),
    metric("M20", 20, 2.5, 30), metric("M22", 22, 2.5, 34), metric("M24", 24, 3, 36),
    metric("M27", 27, 3, 41), metric("M30", 30, 3.5, 46), metric("M33", 33, 3.5, 50),
    metric("M36", 36, 4, 55), metric("M39", 39, 4, 60), metric("M42", 42, 4.5, 65),
    metric("M45", 45, 4.5, 70), metric("M48", 48, 5, 75), metric("M52", 52, 5, 80),
    metric("M56", 56, 5.5, 85), metric("M60", 60, 5.5, 90), metric("M64", 64, 6, 95),
    metric("M3×0.35", 3, 0.35, 5.5), metric("M4×0.5", 4, 0.5, 7), metric("M5×0.5", 5, 0.5, 8),
    metric("M6×0.75", 6, 0.75, 10, 5.2), metric("M8×1", 8, 1, 13),
    metric("M8×0.75", 8, 0.75, 13, 7.2), metric("M10×1.25", 10, 1.25, 16, 8.8),
    metric("M10×1", 10, 1, 16), metric("M12×1.5", 12, 1.5, 18),
    metric("M12×1.25", 12, 1.25, 18, 10.8), metric("M12×1", 12, 1, 18),
    metric("M14×1.5", 14, 1.5, 21), metric("M16×1.5", 16, 1.5, 24), metric("M16×1", 16, 1, 24),
    metric("M18×2", 18, 2, 27), metric("M18×1.5", 18, 1.5, 27), metric("M20×2", 20, 2, 30),
    metric("M20×1.5", 20, 1.5, 30), metric("M22×2", 22, 2, 34), metric("M22×1.5", 22, 1.5, 34),
    metric("M24×2", 24, 2, 36), metric("M24×1.5", 24, 1.5, 36), metric("M27×2", 27, 2, 41),
    metric("M30×2", 30, 2, 46), metric("M30×1.5", 30, 1.5, 46), metric("M33×2", 33, 2, 50),
    metric("M36×3", 36, 3, 55), metric("M36×2", 36, 2, 55), metric("M39×3", 39, 3, 60),
    metric("M42×3", 42, 3, 65), metric("M45×3", 45, 3, 70), metric("M48×3", 48, 3, 75),
    metric("M52×4", 52, 4, 80), metric("M56×4", 56, 4, 85), metric("M60×4", 60, 4, 90),
    metric("M64×4", 64, 4, 95),
    // Unified coarse, and then fine.
    inch("#1-64", 0.073, 64, 0.15625, 0.0595), inch("#2-56", 0.086, 56, 0.1875, 0.07),
    inch("#3-48", 0.099, 48, 0.1875, 0.0785), inch("#4-40", 0.112, 40, 0.25, 0.089),
    inch("#5-40", 0.125, 40, 0.3125, 0.1015), inch("#6-32", 0.138, 32, 0.3125, 0.1065),
    inch("#8-32", 0.164, 32, 0.34375, 0.136), inch("#10-24", 0.19, 24, 0.375, 0.1495),
    inch("#12-24", 0.216, 24, 0.4375, 0.177), inch("1/4-20", 0.25, 20, 0.4375, 0.201),
    inch("5/16-18", 0.3125, 18, 0.5, 0.257), inch("3/8-16", 0.375, 16, 0.5625, 0.3125),
    inch("7/16-14", 0.4375, 14, 0.6875, 0.368), inch("1/2-13", 0.5, 13, 0.75, 0.4219),
    inch("9/16-12", 0.5625, 12, 0.875, 0.4844), inch("5/8-11", 0.625, 11, 0.9375, 0.5312),
    inch("3/4-10", 0.75, 10, 1.125, 0.6562), inch("7/8-9", 0.875, 9, 1.3125, 0.7656),
    inch("1-8", 1, 8, 1.5, 0.875), inch("1 1/8-7", 1.125, 7, 1.6875, 0.9844),
    inch("1 1/4-7", 1.25, 7, 1.875, 1.1094), inch("1 3/8-6", 1.375, 6, 2.0625, 1.2188),
    inch("1 1/2-6", 1.5, 6, 2.25, 1.3438), inch("1 3/4-5", 1.75, 5, 2.625, 1.5625),
    inch("2-4.5", 2, 4.5, 3, 1.7812), inch("#0-80", 0.06, 80, 0.15625, 0.0469),
    inch("#1-72", 0.073, 72, 0.15625, 0.0595), inch("#2-64", 0.086, 64, 0.1875, 0.07),
    inch("#3-56", 0.099, 56, 0.1875, 0.082), inch("#4-48", 0.112, 48, 0.25, 0.0935),
    inch("#5-44", 0.125, 44, 0.3125, 0.104), inch("#6-40", 0.138, 40, 0.3125, 0.113),
    inch("#8-36", 0.164, 36, 0.34375, 0.136), inch("#10-32", 0.19, 32, 0.375, 0.159),
    inch("#12-28", 0.216, 28, 0.4375, 0.182), inch("1/4-28", 0.25, 28, 0.4375, 0.213),
    inch("5/16-24", 0.3125, 24, 0.5, 0.272), inch("3/8-24", 0.375, 24, 0.5625, 0.332),
    inch("7/16-20", 0.4375, 20, 0.6875, 0.3906), inch("1/2-20", 0.5, 20, 0.75, 0.4531),
    inch("9/16-18", 0.5625, 18, 0.875, 0.5156), inch("5/8-18", 0.625, 18, 0.9375, 0.5781),
    inch("3/4-16", 0.75, 16, 1.125, 0.6875), inch("7/8-14", 0.875, 14, 1.3125, 0.8125),
    inch("1-12", 1, 12, 1.5, 0.9219), inch("1 1/8-12", 1.125, 12, 1.6875, 1.0469),
    inch("1 1/4-12", 1.25, 12, 1.875, 1.1719), inch("1 3/8-12", 1.375, 12, 2.0625, 1.2969),
    inch("1 1/2-12", 1.5, 12, 2.25, 1.4219),
    // Parallel pipe threads.
    pipe("G1/8", 9.728, 28, 8.8), pipe("G1/4", 13.157, 19, 11.8), pipe("G3/8", 16.662, 19, 15.25),
    pipe("G1/2", 20.955, 14, 19), pipe("G3/4", 26.441, 14, 24.5), pipe("G1", 33.249, 11, 30.75),
    // Tapping screws (ISO 1478).
    tapping("ST2.2", 2.2, 0.8), tapping("ST2.9", 2.9, 1.1), tapping("ST3.5", 3.5, 1.3),
    tapping("ST3.9", 3.9, 1.3), tapping("ST4.2", 4.2, 1.4), tapping("ST4.8", 4.8, 1.6),
    tapping("ST5.5", 5.5, 1.8), tapping("ST6.3", 6.3, 1.8), tapping("ST8", 8, 2.1)};
// clang-format on

// ISO 965 lets a nut's minor diameter be as large as the major one less about this many pitches. A
// wider hole may be the clearance hole of the next smaller screw.
constexpr double least_depth_in_pitches = 0.78;

// Libraries draw a thread's crest up to this share under its major diameter, as it is made.
constexpr double most_undersize = 0.04;

// A measured pitch is that of a size if it is within this share of it.
constexpr double pitch_slack = 0.04;

bool is_drawn_as(double drawn, double standard) {
  return std::abs(drawn - standard) <= tolerance::thread_diameter;
}

bool has_pitch(const ThreadSize& size, double pitch) {
  return std::abs(pitch - size.pitch) <= pitch_slack * size.pitch;
}

// The first size of the least finite cost, or null.
const ThreadSize* cheapest_size(const auto& cost_of) {
  const ThreadSize& best = *std::ranges::min_element(thread_sizes, {}, cost_of);
  return cost_of(best) < infinity ? &best : nullptr;
}

// "3/4" or "1 1/4", or a decimal for a length that is no number of 32nds.
std::string in_inches(double length) {
  const double parts = 32 * length / millimetres_per_inch;
  const long count = std::lround(parts);
  if (std::abs(parts - static_cast<double>(count)) > 0.1) {
    return format_number(length / millimetres_per_inch, 2);
  }
  const long common = std::gcd(count % 32, 32L);
  const std::string fraction = fmt::format("{}/{}", count % 32 / common, 32 / common);
  return count % 32 == 0 ? std::to_string(count / 32)
         : count < 32    ? fraction
                         : fmt::format("{} {}", count / 32, fraction);
}

}  // namespace

bool ThreadSize::taps(double hole) const {
  const double least = series == Series::tapping ? 0.7 * major : root();
  return hole >= least - tolerance::thread_diameter &&
         hole <= major - (series == Series::tapping ? 0 : least_depth_in_pitches * pitch);
}

const ThreadSize* size_of_screw(double drawn, double pitch) {
  // The costs rank a drawn major diameter first, then a minor one, and then a crest that is a
  // little under size. A modelled pitch outranks all three.
  return cheapest_size([&](const ThreadSize& size) {
    const double off = std::abs(drawn - size.major) / size.major;
    const bool is_minor = is_drawn_as(drawn, size.minor()) || is_drawn_as(drawn, size.root());
    const double cost = is_drawn_as(drawn, size.major)                             ? off
                        : is_minor && pitch == 0 && size.series != Series::tapping ? 1
                        : drawn < size.major && off <= most_undersize              ? 2 + off
                                                                                   : infinity;
    return cost + (pitch > 0 && !has_pitch(size, pitch) ? 4 : 0);
  });
}

const ThreadSize* size_of_nut(double bore, double flats, double pitch) {
  return cheapest_size([&](const ThreadSize& size) {
    if (size.flats == 0 || bore < size.root() - tolerance::thread_diameter ||
        bore > size.major + tolerance::thread_diameter) {
      return infinity;
    }
    const bool is_usual = is_drawn_as(bore, size.major) || is_drawn_as(bore, size.drill) ||
                          is_drawn_as(bore, size.minor()) || is_drawn_as(bore, size.root());
    const bool is_rare = size.series == Series::inch || size.name.ends_with(".5") ||
                         size.name.find("×") != std::string_view::npos;
    return (flats > 0 ? std::abs(flats - size.flats) / size.flats : 0) + (is_usual ? 0 : 0.07) +
           (is_rare ? 0.002 : 0) + (pitch > 0 && !has_pitch(size, pitch) ? 0.2 : 0);
  });
}

const ThreadSize* size_of_washer(double bore, double outside) {
  // Normal washers are 3 to 8 per cent wider than their screws, and inch ones up to a quarter.
  return cheapest_size([&](const ThreadSize& size) {
    const double share = bore / size.major;
    const bool is_metric = size.series == Series::metric;
    const bool is_whole_tenths = std::abs(10 * outside - std::round(10 * outside)) < 0.01;
    return size.flats == 0 || share < 0.995 || share > (is_metric ? 1.13 : 1.26)
               ? infinity
               : std::abs(share - 1.05) + (is_metric == is_whole_tenths ? 0 : 0.3);
  });
}

bool taps_any_pitch(double major, double hole) {
  // A very fine pitch would make any slightly narrow hole a thread, so only the coarsest one has
  // its whole range.
  const auto* coarsest = std::ranges::find(thread_sizes, major, &ThreadSize::major);
  return (coarsest != thread_sizes.end() && coarsest->taps(hole)) || is_thread(major, hole);
}

bool is_thread(double screw_diameter, double hole_diameter) {
  return std::ranges::any_of(thread_sizes, [&](const ThreadSize& size) {
    return size.series != Series::tapping && is_drawn_as(screw_diameter, size.major) &&
           (is_drawn_as(hole_diameter, size.drill) || is_drawn_as(hole_diameter, size.minor()) ||
            is_drawn_as(hole_diameter, size.major - size.pitch));
  });
}

std::span<const double> standard_lengths(Series series) {
  // ISO 888, with the 14, 18 and 22 mm that are stocked as widely.
  static constexpr auto in_millimetres = std::to_array<double>(
      {2,  3,  4,  5,  6,  8,   10,  12,  14,  16,  18,  20,  22,  25,  30,  35,  40,  45,  50, 55,
       60, 65, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 180, 200, 220, 240, 260, 280, 300});
  static constexpr auto of_inches = [] {
    auto lengths =
        std::to_array<double>({2,  3,  4,  5,  6,  7,  8,  10, 12, 14, 16, 18, 20,  24,
                               28, 32, 36, 40, 44, 48, 56, 64, 72, 80, 88, 96, 112, 128});
    for (double& sixteenths : lengths) {
      sixteenths *= millimetres_per_inch / 16;
    }
    return lengths;
  }();
  return series == Series::inch ? std::span<const double>(of_inches) : in_millimetres;
}

std::string size_and_length(const ThreadSize& size, double length) {
  return fmt::format("{}×{}", size.name,
                     size.series == Series::inch ? in_inches(length) : format_number(length, 1));
}

}  // namespace maquette::fasteners
