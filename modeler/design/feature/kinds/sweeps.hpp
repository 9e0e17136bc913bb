// What the features that sweep from a sketch share.
#pragma once

#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/site.hpp"

namespace maquette::feature {

/// The lone points and circle centres of the feature's sketch, without construction. Throws `Error`
/// if there are none.
std::vector<sketch::Id> places_in(const Feature& feature);

/// 1 if the feature sweeps along its sketch's normal, and -1 if it sweeps into the face.
double sense_of(const Feature& feature, kernel::Mode mode);

/// A depth that takes a sweep from `plane` through the whole body.
double depth_through(const Site& site, const Pose& plane, double sense);

/// The gauge for one of an outline's sizes, from `aside` − `half` to `aside` + `half`.
struct Span {
  const char* key;
  Vec2 half;
  Vec2 aside = Vec2::Zero();
};

/// Sweeps an outline, given about the origin, at each of `places_in`, turned by the feature's
/// angle.
void stamp(Feature& feature, Site& site, const kernel::Region& outline,
           const std::vector<Span>& spans);

/// The options of a straight sweep, with these sizes.
std::vector<Option> pulling(std::string_view usual_mode, std::initializer_list<Option> sizes);

/// These go by the feature's options `mode` and `colour`.
kernel::Mode mode_of(const Feature& feature);
kernel::NamedSolid painted(const kernel::NamedSolid& solid, const Feature& feature);

/// The medium clearance hole (ISO 273) for a thread of this diameter. One that has no standard gets
/// a tenth more.
double clearance_hole_for(double major);

}  // namespace maquette::feature
