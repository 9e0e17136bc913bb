// A search for the least value of a function with one valley.
#pragma once

#include <cmath>
#include <utility>

namespace maquette::mechanism {

/// Calls `value_at` ever nearer to the least value between two times. The caller keeps the best.
void search_least(double from, double to, int steps, const auto& value_at) {
  constexpr double share = 0.381966;
  double inner = std::lerp(from, to, share);
  double least = value_at(inner);
  for (int step = 0; step < steps; ++step) {
    const double other = std::lerp(inner, to, share);
    if (const double value = value_at(other); value < least) {
      from = std::exchange(inner, other);
      least = value;
    } else {
      to = std::exchange(from, other);
    }
  }
}

}  // namespace maquette::mechanism
