// What a check reports.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/check/interference/verdict.hpp"

#include <map>
#include <memory>
#include <vector>

namespace maquette::interference {

/// What a fit-up finding is about. Each pair of values is for the parts A and B.
struct Misfit {
  std::array<Vec3, 2> on;  ///< The holes' centres, or the two ends of the gap.
  std::array<Vec3, 2> axes{Vec3::Zero(), Vec3::Zero()};  ///< Out of each part, if it has a hole.
  std::array<double, 2> diameters{};
  double bolt = 0;            ///< The largest that passes both holes.
  Vec3 aside = Vec3::Zero();  ///< For a gap between faces: the way to it from a hole.
  int subject = 0;            ///< Which of the two has the lone hole, floats, or is the screw.
  std::vector<assembly::Occurrence> group = {};  ///< All that float together.

  std::string screw = {};         ///< The designation of a screw that is at fault, or missing.
  std::string better_screw = {};  ///< The standard size that fits instead, such as "M6×16".

  void swap_sides();
};

Misfit transformed(const Pose& to_from_misfit, Misfit misfit);

/// When in a motion study a hit is at its worst.
struct Moment {
  std::string study;
  double time;
  /// The values of the drive, or the times of several, at which it begins, ends and is worst.
  double first;
  double last;
  double worst;
  std::function<std::shared_ptr<const assembly::Mockup>()> make_mockup;
  Memo made = {};

  /// The product in that pose, with the same occurrences. Safe to call from many threads.
  const std::shared_ptr<const assembly::Mockup>& mockup() const {
    return made.get<std::shared_ptr<const assembly::Mockup>>(make_mockup);
  }
};

struct Finding {
  std::uint64_t id = 0;     ///< A hash of the kind, the paths and the sites: the same in every run.
  std::uint32_t group = 0;  ///< Shared by the repeats of one fault.
  assembly::Occurrence a = 0;
  assembly::Occurrence b = 0;
  std::uint32_t body_a = 0;  ///< From 1, when two bodies of one part are compared.
  std::uint32_t body_b = 0;

  /// For each part, which of its holes or faces a fit-up finding is about. For what floats, both
  /// are the number of parts.
  std::array<std::uint32_t, 2> sites{};

  bool exact = true;              ///< False where a part has only a mesh.
  bool is_new = true;             ///< No earlier check of the document has reported it.
  std::uint32_t ignored_by = 0;   ///< The number of a rule that suppresses it, or 0.
  std::uint32_t required_by = 0;  ///< The number of a rule whose clearance it breaks, or 0.
  Verdict verdict;                ///< With its point in the world.
  std::shared_ptr<const Misfit> misfit = {};  ///< In the world. Null but for fit-up.
  std::shared_ptr<const Moment> moment = {};  ///< Null but for a hit.

  /// The product as it stands when this is found: at rest, or for a hit in its pose.
  const assembly::Mockup& shown_in(const assembly::Mockup& at_rest) const {
    return moment ? *moment->mockup() : at_rest;
  }

  /// The two parts that its id and its decision go by. What floats stays the same finding whichever
  /// neighbour is nearest, so both are its first part.
  std::array<assembly::Occurrence, 2> subjects() const {
    return misfit && !misfit->group.empty()
               ? std::array{misfit->group.front(), misfit->group.front()}
               : std::array{a, b};
  }
};

/// An occurrence about which the check cannot vouch.
struct Unchecked {
  assembly::Occurrence occurrence;
  std::string why;
};

struct Counts {
  std::size_t clashes = 0;
  std::size_t threads = 0;  ///< Among the clashes.
  std::size_t clearances = 0;
  std::size_t contacts = 0;
  std::size_t hits = 0;
  std::map<Kind, std::size_t> misfits;
  std::size_t suppressed = 0;  ///< By rules. They are in none of the other counts.

  std::size_t all_misfits() const;
  std::size_t screw_faults() const;  ///< Among the misfits.

  /// `times` may be negative.
  void add(const Verdict& verdict, std::ptrdiff_t times);
};

/// Sets ids and groups, and sorts: clashes, clearances, fit-up, threads, then contacts; the worst
/// first. Throws `Cancelled`.
void label_and_sort(std::vector<Finding>& findings, const assembly::Tree& tree,
                    const Progress& progress);

}  // namespace maquette::interference
