// Flat linkages of bars on loose pins. The bars lie across Z, each on a level of its own.
#pragma once

#include "tests/support/product.hpp"

namespace maquette::support {

/// A bar is 14 wide and 5 thick, with holes of 8.1 at both its ends. Level 0 is just above Z = 0.
Solid bar(const Vec2& from, const Vec2& to, int level);

/// A pin of 8 through the levels from `low` to `high`. Level -1 is that of the frame.
Solid pin(const Vec2& place, int low, int high);

/// A plate under Z = 0, with a hole for a pin at each place.
Solid frame_with(const std::vector<Vec2>& pivots);

/// The point that is `first` from `a` and `second` from `b`, on the left of the way from `a` to
/// `b`.
Vec2 knee_of(const Vec2& a, double first, const Vec2& b, double second);

/// Its pivots are at the origin and on X.
struct FourBar {
  double ground = 100;
  double crank = 30;
  double coupler = 105;
  double rocker = 60;
  double degrees = 90;  ///< The crank's angle from X.

  Vec2 crank_pin(double turned = 0) const;
  Vec2 rocker_pin(double turned = 0) const;

  /// Places the frame, the crank, the coupler, the rocker and four pins, in that order.
  void add_to(Product& product, const Pose& pose = {}) const;
};

/// Adds a part of one solid to the root.
void add(Product& product, const std::string& name, const Solid& solid, const Pose& pose = {});

}  // namespace maquette::support
