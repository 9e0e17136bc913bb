// A screw with the parts that it passes through and the thread that holds it.
#pragma once

#include "modeler/check/fitup/screws/passage.hpp"
#include "modeler/check/fitup/surroundings.hpp"

#include <mutex>

namespace maquette::fitup {

/// Heights are along `axis`, from under the head.
struct ScrewedJoint {
  struct Layer {
    Occurrence part;
    Span span;
  };

  struct Flaw {
    interference::Kind kind;
    Occurrence other;  ///< The part that it is at, or the screw itself.
    Span span;         ///< The length that is wrong.
    double figure;
  };

  Occurrence screw = 0;
  std::string designation;
  const fasteners::ThreadSize* size = nullptr;
  fasteners::Axis axis;  ///< In the world.
  double length = 0;
  double head_diameter = 0;

  std::vector<Layer> stack;  ///< In order from the head, with the holder.

  std::optional<Occurrence> holder;  ///< The nut or the tapped part.
  double holder_bore = 0;
  double grip = 0;        ///< From the head to the holder's thread.
  double engagement = 0;  ///< The length over which the thread is held.
  double stand_off = 0;   ///< Of the head from the nearest part under it.
  double protrusion = 0;  ///< Of the tip beyond the last part. Below 0 it ends inside it.

  std::optional<Flaw> flaw;
  std::optional<double> better_length;  ///< A standard one, if this one is wrong and another fits.

  bool joins(Occurrence part) const {
    return part == screw || std::ranges::count(stack, part, &Layer::part) > 0;
  }
};

/// The passages that have been measured, by their two shapes and their relative pose.
struct KnownPassages {
  std::mutex mutex;
  std::unordered_map<std::uint64_t, Passage> passages;
};

/// Safe to use from many threads. It measures each pair of shapes at one relative pose once, and
/// finders for several states of a product can share what they have measured.
class JointFinder {
 public:
  JointFinder(const Surroundings& surroundings, double tolerance,
              std::shared_ptr<KnownPassages> known = std::make_shared<KnownPassages>())
      : surroundings_(surroundings), tolerance_(tolerance), known_(std::move(known)) {}

  /// Whether a part is a screw or a stud whose thread is of a known size.
  static bool makes_a_joint(const fasteners::Identity& part);

  /// `screw` may be at another pose than its own.
  ScrewedJoint joint_of(const Member& screw, const Shift& shift = {}) const;

  /// The first part must have a male thread.
  const Passage& passage_between(const Member& screw, const Member& other) const;

 private:
  const Surroundings& surroundings_;
  double tolerance_;
  std::shared_ptr<KnownPassages> known_;
};

}  // namespace maquette::fitup
