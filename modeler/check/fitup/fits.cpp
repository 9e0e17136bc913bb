#include "modeler/check/fitup/fits.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/check/fasteners/thread_sizes.hpp"

namespace maquette::fitup {
namespace {

// A shaft with more play than ISO 273's coarse series merely passes through its hole. A hole that
// is narrower than a tap drill is a plain clash.
constexpr double most_play_share = 0.22;
constexpr double most_play = 6;
constexpr double most_interference_share = 0.3;

constexpr double most_offset = 0.1;  // Beyond the play.
constexpr double most_skew = 0.01;   // A sine.

std::optional<Fit> fit_of(const Round& shaft, const Round& bore, bool shaft_is_a) {
  const auto [narrow, wide] = std::minmax(shaft.diameter, bore.diameter);
  const double most = bore.diameter > shaft.diameter ? std::min(most_play_share * narrow, most_play)
                                                     : most_interference_share * wide;
  if (wide - narrow > most || shaft.axis.cross(bore.axis).norm() > most_skew) {
    return std::nullopt;
  }
  const auto [low, high] =
      std::minmax({shaft.axis.dot(bore.start - shaft.start),
                   shaft.axis.dot(bore.start + bore.length * bore.axis - shaft.start)});
  const double from = std::max(low, 0.0);
  const double to = std::min(high, shaft.length);
  const Vec3 middle = shaft.start + (from + to) / 2 * shaft.axis;
  const double offset = across(middle - bore.start, bore.axis).norm();
  if (to - from <= tolerance::contact || offset > (wide - narrow) / 2 + most_offset) {
    return std::nullopt;
  }
  return Fit{shaft_is_a, shaft.diameter, bore.diameter,
             middle,     shaft.axis,     std::abs(shaft.length - bore.length)};
}

void add(std::vector<Fit>& fits, const Fit& fit) {
  const auto same = std::ranges::find_if(fits, [&](const Fit& other) {
    return other.shaft_is_a == fit.shaft_is_a &&
           std::abs(other.shaft - fit.shaft) + std::abs(other.hole - fit.hole) <
               tolerance::edge_noise &&
           other.axis.cross(fit.axis).norm() < most_skew &&
           across(other.middle - fit.middle, fit.axis).norm() < tolerance::contact;
  });
  if (same == fits.end()) {
    fits.push_back(fit);
  }
}

}  // namespace

bool Fit::is_thread() const {
  return fasteners::is_thread(shaft, hole);
}

bool Fit::holds() const {
  return clearance() <= 0.2 + 0.05 * std::sqrt(shaft);
}

std::vector<Fit> fits_between(const Features& a, const Features& b, const Pose& a_from_b) {
  std::vector<Fit> fits;
  for (Round of_b : b.rounds) {
    of_b.start = a_from_b * of_b.start;
    of_b.axis = a_from_b.linear * of_b.axis;
    for (const Round& of_a : a.rounds) {
      if (of_a.is_bore != of_b.is_bore) {
        if (const auto fit = of_b.is_bore ? fit_of(of_a, of_b, true) : fit_of(of_b, of_a, false)) {
          add(fits, *fit);
        }
      }
    }
  }
  return fits;
}

}  // namespace maquette::fitup
