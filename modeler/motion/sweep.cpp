#include "modeler/motion/sweep.hpp"

#include "modeler/base/error.hpp"
#include "modeler/geometry/mesh/box_pairs.hpp"
#include "modeler/motion/windows.hpp"

namespace maquette::motion {
namespace {

// Inside a window, parts that touch are tested at this spacing, or this many times if the window is
// long.
constexpr double least_stride = 0.25;
constexpr double most_strides = 400;

// Where they do not touch, a gap of up to this is measured and passed in one step.
constexpr double look_ahead = 4;

constexpr double stop_precision = 1e-4;
constexpr double longest_onset = 8;  // In depths.
constexpr int most_swing_steps = 48;

double to_microns(double value) {
  return std::round(value * 1000) / 1000;
}

// Bisects for the least value at which `is_blocked`, between a free value and a blocked one.
double first_blocked(double free, double blocked, double precision, const auto& is_blocked) {
  while (blocked - free > precision) {
    const double middle = (free + blocked) / 2;
    (is_blocked(middle) ? blocked : free) = middle;
  }
  return blocked;
}

// Where an overlap began that is `depth` deep at `blocked`. At an edge or a slope it deepens more
// slowly than the part slides, so it is extrapolated back through the place h where it is half as
// deep: 2 h - blocked.
double onset(double blocked, double depth, const auto& is_deeper) {
  const auto is_half_in = [&](double at) { return is_deeper(at, depth / 2); };
  const double earliest = blocked - longest_onset * depth;
  return is_half_in(earliest)
             ? blocked - depth
             : std::min(blocked - depth,
                        2 * first_blocked(earliest, blocked, stop_precision, is_half_in) - blocked);
}

// One part that slides past another.
class PairSlide {
 public:
  PairSlide(Probe& probe, const Member& mover, const Member& other, const Vec3& direction,
            const Progress& progress)
      : probe_(probe), mover_(mover), other_(other), direction_(direction), progress_(progress) {}

  std::optional<Stop> first_stop(double length) {
    const std::optional<Stop> deepening = stop_in_old_clash(length);
    const std::optional<Stop> meeting = stop_in_windows(deepening ? deepening->after : length);
    return meeting && (!deepening || meeting->after < deepening->after) ? meeting : deepening;
  }

 private:
  double allowance() {
    if (!allowance_) {
      allowance_ = probe_.allowance(mover_, other_, progress_);
    }
    return *allowance_;
  }

  Verdict test(double along, double depth, double clearance = 0) {
    return probe_.tester()(carried(mover_, translation(along * direction_)), other_,
                           {depth, clearance, false}, progress_);
  }

  Stop stop_between(double free, double along) {
    const auto is_deeper = [&](double at, double depth) {
      return test(at, depth).kind == Kind::clash;
    };
    const double blocked = first_blocked(free, along, stop_precision,
                                         [&](double at) { return is_deeper(at, allowance()); });
    return {std::max(to_microns(onset(blocked, allowance(), is_deeper)), 0.0), mover_.occurrence,
            other_.occurrence, test(blocked, allowance()).point};
  }

  // Faces that have passed each other already open no window, but their overlap may grow.
  std::optional<Stop> stop_in_old_clash(double length) {
    if (!mover_.world_box().intersects(other_.world_box()) || allowance() == probe_.tolerance()) {
      return std::nullopt;
    }
    for (double free = 0; free < length;) {
      const double along = std::min(std::max(2 * free, least_stride), length);
      const Kind kind = test(along, allowance()).kind;
      if (kind != Kind::contact) {
        return kind == Kind::clash ? std::optional(stop_between(free, along)) : std::nullopt;
      }
      free = along;
    }
    return std::nullopt;
  }

  std::optional<Stop> stop_in_windows(double length) {
    const std::vector<Window> windows =
        length > 0 ? windows_of(mover_, other_, direction_, length) : std::vector<Window>();
    if (windows.empty()) {
      return std::nullopt;
    }

    // An overlap counts once it is deeper than the allowance, which is some way past its beginning.
    const double lag = 3 * allowance();
    const double stride =
        std::max(least_stride, (windows.back().to - windows.front().from) / most_strides);
    double free = 0;
    for (const Window& window : windows) {
      const double end = std::min(window.to + lag + stride, length + allowance());
      free = std::max(free, window.from);
      for (double step = lag; free < end;) {
        const double along = std::min(free + step, end);
        const bool measures = window.to - along > stride;
        const Verdict verdict = test(along, allowance(), measures ? look_ahead : 0);
        if (verdict.kind == Kind::clash) {
          return stop_between(free, along);
        }
        step =
            std::max(stride, verdict.kind == Kind::apart && measures ? look_ahead : verdict.figure);
        free = along;
      }
    }
    return std::nullopt;
  }

  Probe& probe_;
  const Member& mover_;
  const Member& other_;
  const Vec3& direction_;
  const Progress& progress_;
  std::optional<double> allowance_;
};

double reach_along(const Box& box, const Vec3& direction) {
  return direction.dot(box.center()) + direction.cwiseAbs().dot(box.sizes()) / 2;
}

}  // namespace

std::optional<Stop> slide(Probe& probe, const Pose& from, const Vec3& direction, double length,
                          Progress& progress) {
  struct Candidate {
    std::size_t mover;
    Member other;
    Vec3 way;  ///< In its own use of the assembly.
  };

  const std::vector<Member> starts = probe.movers(from);
  const std::vector<Member> ends = probe.movers(translation(length * direction) * from);
  std::multimap<double, Candidate> nearest_first;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    const Box start = starts[index].world_box();
    const Vec3 way =
        (ends[index].world_from_part.origin - starts[index].world_from_part.origin).normalized();
    const Vec3 margin = Vec3::Constant(probe.tolerance());
    const Box swept = start.merged(ends[index].world_box());
    for (const Member& other :
         probe.surroundings().meeting({swept.min() - margin, swept.max() + margin})) {
      nearest_first.emplace(-reach_along(other.world_box(), -way) - reach_along(start, way),
                            Candidate{index, other, way});
    }
  }

  std::optional<Stop> first;
  progress.begin("Sliding", nearest_first.size());
  for (const auto& [earliest, candidate] : nearest_first) {
    const double limit = first ? first->after : length;
    if (earliest >= limit || limit == 0) {
      break;
    }
    const auto stop =
        PairSlide(probe, starts[candidate.mover], candidate.other, candidate.way, progress)
            .first_stop(limit);
    if (stop && stop->after < limit) {
      first = stop;
    }
    progress.advance();
  }
  return first;
}

std::optional<Stop> swing(Probe& probe, const Pose& from, const Vec3& axis, const Vec3& centre,
                          double degrees, const Progress& progress) {
  const auto blockers_at = [&](double angle) {
    return probe.blockers(rotation(axis, angle, centre) * from, progress);
  };

  // One degree at a time, or less for a long arm.
  const double arm = probe.size();
  const double degrees_per_millimetre = 180 / pi / std::max(arm, tolerance::contact);
  const int steps =
      std::clamp(static_cast<int>(std::ceil(degrees / std::min(1.0, degrees_per_millimetre))), 1,
                 std::max(most_swing_steps, static_cast<int>(degrees)));
  for (int step = 1; step <= steps; ++step) {
    if (blockers_at(degrees * step / steps).empty()) {
      continue;
    }
    const double blocked = first_blocked(degrees * (step - 1) / steps, degrees * step / steps,
                                         10 * stop_precision * degrees_per_millimetre,
                                         [&](double angle) { return !blockers_at(angle).empty(); });
    const Meeting met = blockers_at(blocked).front();
    const double radius = std::max(across(met.verdict.point - centre, axis).norm(), 1.0);
    return Stop{std::max(blocked - probe.tolerance() / radius * 180 / pi, 0.0),
                met.mover.occurrence, met.other.occurrence, met.verdict.point};
  }
  return std::nullopt;
}

// Conservative advancement: no point of a part at up to r from the axis travels further than r
// times the angle, so a turn by gap / r cannot close the gap (Schwarzer, Saha and Latombe, 2005).
bool is_turn_clear(Probe& probe, const Pose& from, const Vec3& axis, const Vec3& centre,
                   double degrees, const Progress& progress) {
  for (const Member& mover : probe.movers(from)) {
    double radius = least_stride;
    double reach = 0;
    for (int corner = 0; corner < 8; ++corner) {
      const Vec3 arm =
          mover.world_from_part * mover.box.corner(static_cast<Box::CornerType>(corner)) - centre;
      radius = std::max(radius, across(arm, axis).norm());
      reach = std::max(reach, arm.norm());
    }
    for (const Member& other :
         probe.surroundings().meeting(interference::widened(Box(centre), reach))) {
      for (double angle = 0; angle < degrees;) {
        const Member turned = carried(mover, rotation(axis, angle, centre));
        double gap = mesh::BoxSeparation(turned.world_from_part.inverse() * other.world_from_part)(
            turned.box, other.box);
        if (gap < look_ahead) {
          const Verdict verdict = probe.tester()(
              turned, other, {probe.allowance(mover, other, progress), look_ahead, false},
              progress);
          if (verdict.kind == Kind::clash) {
            return false;
          }
          gap = verdict.kind == Kind::apart ? look_ahead : std::max(gap, verdict.figure);
        }
        angle += std::max(gap, least_stride) / radius * 180 / pi;
      }
    }
  }
  return !probe.any_blocker(rotation(axis, degrees, centre) * from, progress);
}

double way_out(Probe& probe, const Pose& from, const Vec3& direction) {
  return probe.surroundings().is_empty()
             ? 0
             : std::max(
                   reach_along(probe.surroundings().box(), direction) +
                       reach_along(interference::PartSet(probe.movers(from)).box(), -direction),
                   0.0);
}

void require_something_to_remove(Probe& probe, const assembly::Tree& tree, Occurrence node) {
  if (const bool is_empty = probe.movers({}).empty(); is_empty || probe.surroundings().is_empty()) {
    throw Error("{} {}.", tree.path_of(node),
                is_empty ? "has no geometry to slide"
                         : "holds all the geometry, so nothing can be in its way");
  }
}

Removal try_removal(const assembly::Mockup& mockup, Occurrence node, const Vec3& direction,
                    double tolerance, Progress& progress) {
  Probe probe(mockup, node, true, tolerance);
  require_something_to_remove(probe, mockup.tree(), node);
  const interference::PartSet movers(probe.movers({}));
  Removal removal{direction, way_out(probe, {}, direction)};
  if (removal.way_out > 0) {
    removal.stop = slide(probe, {}, direction, removal.way_out, progress);
  }
  movers.visit_pairs(probe.surroundings(), 0, [&](const Member& a, const Member& b) {
    if (const Verdict verdict = probe.tester()(a, b, {probe.tolerance()}, progress);
        verdict.kind == Kind::clash) {
      removal.tight.push_back({a, b, verdict});
    }
  });
  return removal;
}

}  // namespace maquette::motion
