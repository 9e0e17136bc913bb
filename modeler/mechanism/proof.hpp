// Proves a study clear, or finds what hits when. Moments are given as times of the track.
#pragma once

#include "modeler/check/interference/gap.hpp"
#include "modeler/mechanism/encounter.hpp"
#include "modeler/mechanism/track.hpp"
#include "modeler/motion/holds.hpp"

namespace maquette::mechanism {

/// A pair that comes to clash, or to clash more than it does at rest. `a` moves.
struct Hit {
  Occurrence a;
  Occurrence b;
  double first;
  double last;
  double worst;
  interference::Verdict verdict;  ///< At its worst, with its point in the world.
};

/// A doubt about a pair. One that has a hit may have a doubt before it, and one after it.
struct Undecided : Doubt {
  Occurrence a;
  Occurrence b;
};

struct LeastGap {
  Occurrence a;
  Occurrence b;
  double time;
  interference::Gap gap;  ///< In the world.
};

/// How far a single drive goes one way from the rest, before anything hits.
struct FreeTravel {
  enum class End : std::uint8_t { open, hit, lock, limit, undecided };

  End end;
  double value;      ///< In degrees or millimetres. An open end is where the search has ended.
  Occurrence a = 0;  ///< The pair that hits, or that is undecided.
  Occurrence b = 0;
};

struct Proof {
  std::shared_ptr<const Track> track;
  double tolerance = 0;
  std::vector<Hit> hits;  ///< The earliest first.
  std::vector<Undecided> undecided;
  /// Of the pairs that move against each other, do not touch at rest, and share no joint.
  std::optional<LeastGap> least_gap;
  /// The least gap of those pairs at rising times. It is infinite where none is near.
  std::vector<Vec2> gaps;
  std::vector<FreeTravel> free_travel;  ///< Backwards and forwards, or nothing.

  bool is_clear() const { return hits.empty() && undecided.empty() && !track->stop(); }
};

/// What is wanted besides the hits.
struct Extras {
  bool least_gap = true;
  bool gaps = true;
  bool free_travel = true;  ///< Only a study with a single drive has it.
};

/// The track of a study. Throws `Cancelled`, and an `Error` that says why it has none.
std::shared_ptr<const Track> track_of(motion::HoldGraph& graph, Setup setup, const Study& study,
                                      Progress& progress);

/// Throws `Cancelled`.
Proof prove(const motion::HoldGraph& graph, std::shared_ptr<const Track> track,
            const Extras& extras, Progress& progress);

}  // namespace maquette::mechanism
