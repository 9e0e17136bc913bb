// How far a node gets before it runs into something. A clash that it has already stops it only by
// getting deeper. All functions throw `Cancelled`.
#pragma once

#include "modeler/motion/probe.hpp"

namespace maquette::motion {

struct Stop {
  double after;  ///< Millimetres or degrees from the start of the sweep, to where they touch.
  Occurrence mover;
  Occurrence obstacle;
  Vec3 point;  ///< In the world.
};

/// Slides the node along a unit vector, starting from the place that the motion `from` gives.
std::optional<Stop> slide(Probe& probe, const Pose& from, const Vec3& direction, double length,
                          Progress& progress);

/// Turns the node about a unit axis through `centre`, starting likewise. `degrees` is positive.
std::optional<Stop> swing(Probe& probe, const Pose& from, const Vec3& axis, const Vec3& centre,
                          double degrees, const Progress& progress);

/// Whether such a turn is clear all the way. `swing` tests at whole steps, and may pass a thin
/// part; this takes each pair only as far at a time as its gap allows. The probe must move one use
/// only.
bool is_turn_clear(Probe& probe, const Pose& from, const Vec3& axis, const Vec3& centre,
                   double degrees, const Progress& progress);

/// How far the node has to slide along a unit vector, from `from`, to be clear of the whole
/// product.
double way_out(Probe& probe, const Pose& from, const Vec3& direction);

/// Throws an `Error` if the probe's first node has no geometry, or is all there is.
void require_something_to_remove(Probe& probe, const assembly::Tree& tree, Occurrence node);

struct Removal {
  Vec3 direction;
  double way_out;  ///< How far it must go to be clear of the whole product.
  std::optional<Stop> stop;
  std::vector<Meeting> tight;  ///< Its clashes and threads at the start, which have to give way.
};

/// Whether one use of a node can slide out. Throws `Error` if it has no geometry, or is all there
/// is.
Removal try_removal(const assembly::Mockup& mockup, Occurrence node, const Vec3& direction,
                    double tolerance, Progress& progress);

}  // namespace maquette::motion
