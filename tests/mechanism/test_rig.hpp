// A product whose mechanism tests find and drive.
#pragma once

#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/proof.hpp"
#include "tests/expect.hpp"
#include "tests/support/linkages.hpp"

namespace maquette::mechanism {

using kernel::box;
using kernel::cylinder;
using kernel::Solid;
using support::add;
using support::at;
using support::bar;
using support::FourBar;
using support::frame_with;
using support::pin;
using support::Product;

/// Its first part is the ground, and its second is driven, unless a test says otherwise.
struct TestRig {
  explicit TestRig(const Product& product) : mockup(product.mockup()) {}

  Mechanism find() { return find_mechanism(graph, setup, {0}, {}, progress); }

  std::shared_ptr<const Track> track(double to, const Vec3& sense = Vec3::UnitZ(),
                                     Occurrence node = 2) {
    return track_of(graph, setup, {1, {{{node, 1, sense}, 0, to}}}, progress);
  }

  Proof proof(double to, const Vec3& sense = Vec3::UnitZ()) {
    return prove(graph, track(to, sense), {}, progress);
  }

  /// Where a point of a part is at a time of the track.
  Vec3 place_of(const Track& on, double time, Occurrence part, const Vec3& point) const {
    return on.motions_at(time)[on.mechanism().link_of(mockup.tree(), part)] * point;
  }

  assembly::Mockup mockup;
  Progress progress;
  motion::HoldGraph graph{mockup, 0.01, progress};
  Setup setup{.ground = 1};
};

inline Vec3 flat(const Vec2& point) {
  return {point.x(), point.y(), 0};
}

/// A frame, an arm of 60 along X, and its pin.
inline Product pivoted_arm() {
  Product product;
  add(product, "frame", frame_with({{0, 0}}));
  add(product, "arm", bar({0, 0}, {60, 0}, 0));
  add(product, "pin", pin({0, 0}, -1, 0));
  return product;
}

inline Product four_bar(const FourBar& linkage = {}) {
  Product product;
  linkage.add_to(product);
  return product;
}

}  // namespace maquette::mechanism
