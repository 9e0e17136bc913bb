// The postures through which drives take a linkage, on the branch on which it starts.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/mechanism/mobility.hpp"

#include <memory>
#include <mutex>

namespace maquette::mechanism {

/// A `Drive` whose joint has been found.
struct Stroke {
  JointValue value;
  double from = 0;
  double to = 0;
  double begins = 0;
  double ends = 1;
  JointName name = {};
};

/// A stretch of time in which every link moves smoothly.
struct Stretch {
  double from;
  double to;
  double turn;  ///< The most that any joint turns in it, in radians.

  double middle() const { return (from + to) / 2; }
  bool can_be_halved() const { return from < middle() && middle() < to; }
  Stretch first_half() const { return {from, middle(), turn / 2}; }
  Stretch second_half() const { return {middle(), to, turn / 2}; }
};

/// Safe to use from many threads.
class Track {
 public:
  /// Why a track ends before its drives do.
  struct Stop {
    std::optional<std::size_t> limited;  ///< The joint that is at its limit. Otherwise it locks.
  };

  /// Throws `Cancelled`, and an `Error` if the drives do not give one motion or cannot begin.
  Track(std::shared_ptr<const Linkage> linkage, std::vector<Stroke> strokes,
        const assembly::Tree& tree, const Progress& progress);

  const std::shared_ptr<const Linkage>& linkage() const { return linkage_; }
  const Mechanism& mechanism() const { return linkage_->mechanism(); }
  const std::vector<Stroke>& strokes() const { return strokes_; }
  const Following& following() const { return following_; }
  const std::optional<Stop>& stop() const { return stop_; }

  double start() const { return stations_.front().time; }
  double end() const { return stations_.back().time; }
  /// They cover the track without gaps. There is always one.
  const std::vector<Stretch>& stretches() const { return stretches_; }

  /// People follow a single stroke by its value, and several by the time.
  bool is_timeline() const { return strokes_.size() > 1; }
  double reading_at(double time) const;

  Posture posture_at(double time) const;
  /// The motions of the links in the world. They are remembered, and last as long as the track.
  const std::vector<Pose>& motions_at(double time) const;

  /// Links with the same number do not move against each other. Those with 0 stay.
  std::uint32_t group_of(std::uint32_t link) const { return groups_[link]; }

 private:
  struct Station {
    double time;
    Posture posture;
    bool is_a_corner = false;  ///< A drive begins or ends here.
  };

  Vector driven_at(double time) const;
  bool close(Posture& posture) const;
  /// Adds stations until the held coordinates have `goal` at `time`. Returns false at a stop.
  bool go_to(double time, const Vector& goal, const Progress& progress);
  std::optional<Posture> step_from(const Posture& from, const Vector& guess, bool is_first) const;
  void form_stretches();
  void form_groups();

  std::shared_ptr<const Linkage> linkage_;
  std::vector<Stroke> strokes_;
  Following following_;
  std::vector<Station> stations_;
  std::vector<Stretch> stretches_;
  std::vector<std::uint32_t> groups_;
  std::optional<Stop> stop_;
  mutable std::mutex mutex_;
  mutable std::map<double, std::vector<Pose>> motions_;
};

}  // namespace maquette::mechanism
