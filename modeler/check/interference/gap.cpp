#include "modeler/check/interference/gap.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/check/interference/face_bounds.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

constexpr int most_rounds = 20;
constexpr int most_trials = 8;

// Narrows a gap by projecting from each body to the other in turn. Alone that crawls where the
// surfaces are nearly parallel, so each move is stretched by a line search.
class GapDescent {
 public:
  GapDescent(const BodyPair& pair, const Seed& seed, double enough)
      : pair_(pair),
        enough_(enough),
        span_(seed.span),
        stride_(seed.span / 4),
        gap_(project_twice(seed.place)) {}

  // Gives up once no distance under `to_beat` is in sight.
  Gap run(double to_beat) {
    std::optional<Vec3> two_back;
    for (int round = 0; round < most_rounds && gap_.distance > enough_; ++round) {
      const Gap start = gap_;
      const Gap next = project_twice(start.on_b);
      gap_ = next.distance <= start.distance ? next : start;

      // The feet slide by the gap times the angle between the surfaces, and that angle is the
      // rate at which the gap closes.
      const Vec3 slide = next.on_b - start.on_b;
      const double in_sight = slide.norm() / start.distance * span_;
      if (gap_.distance <= enough_ || in_sight < tolerance::figure ||
          gap_.distance - in_sight > to_beat) {
        break;
      }

      stride_ = search_along(slide.normalized(), stride_);
      if (two_back) {  // Parallel tangents: this cuts the zigzag in a narrow valley short.
        const Vec3 drift = gap_.on_b - *two_back;
        search_along(drift.normalized(), drift.norm());
      }
      two_back = start.on_b;
      if (start.distance - gap_.distance < tolerance::figure) {
        break;
      }
    }
    return gap_;
  }

 private:
  Gap project_twice(const Vec3& from) const {
    const Vec3 on_a = pair_.nearest_a(from).point;
    const mesh::Nearest on_b = pair_.nearest_b(on_a);
    return {on_a, on_b.point, std::max(-on_b.depth, 0.0)};
  }

  // Brackets the least gap along a line, then takes the vertex of a parabola. Returns a stride.
  double search_along(const Vec3& direction, double stride) {
    const Gap origin = gap_;
    const auto distance_at = [&](double along) {
      const Gap tried = project_twice(origin.on_b + along * direction);
      if (tried.distance < gap_.distance) {
        gap_ = tried;
      }
      return Vec2(along, tried.distance);
    };

    Vec2 low(0, origin.distance);
    Vec2 middle = distance_at(stride);
    Vec2 high = middle;
    for (int trial = 0; middle.y() >= low.y() || middle.y() >= high.y(); ++trial) {
      if (trial == most_trials || gap_.distance <= enough_) {
        return middle.x();
      }
      if (middle.y() >= low.y()) {
        high = middle;
        middle = distance_at(middle.x() / 4);
      } else {
        if (high.x() > middle.x()) {
          low = middle;
        }
        middle = high;
        high = distance_at(middle.x() * 3);
      }
    }

    const Vec2 before = middle - low;
    const Vec2 after = middle - high;
    distance_at(middle.x() -
                0.5 * (before.x() * before.x() * after.y() - after.x() * after.x() * before.y()) /
                    (before.x() * after.y() - after.x() * before.y()));
    return middle.x();
  }

  const BodyPair& pair_;
  double enough_;
  double span_;
  double stride_;
  Gap gap_;
};

// Along a thread, thousands of seeds lead to the same gap. Once a gap is known, this thins out the
// seeds for as long as they bring no gain. It never skips one that may be a contact, or one whose
// triangles prove a smaller gap, so only the last digits of a figure depend on it.
class SeedThinning {
 public:
  explicit SeedThinning(double contact) : contact_(contact) {}

  void begin_faces() { seen_ = 0; }

  bool skips(const Seed& seed, double best) {
    const bool may_matter = seed.distance - seed.sag <= contact_ || seed.distance + seed.sag < best;
    const int stride = 1 << std::min(fruitless_ / seeds_per_doubling, most_doublings);
    return seen_++ % stride != 0 && !may_matter;
  }

  void note_gain(double gain) { fruitless_ = gain > least_gain ? 0 : fruitless_ + 1; }

 private:
  static constexpr int seeds_per_doubling = 6;
  static constexpr int most_doublings = 9;
  static constexpr double least_gain = tolerance::edge_noise / 10;

  double contact_;
  int seen_ = 0;
  int fruitless_ = 0;
};

// Each pair of faces comes with a bound on its gap, the least first.
std::optional<Gap> gap_among(const BodyPair& pair,
                             std::span<const std::pair<double, FacePair>> candidates, double reach,
                             double enough) {
  std::optional<Gap> best;
  SeedThinning thinning(enough);
  for (const auto& candidate : candidates) {
    const double bound = candidate.first;
    double face_reach = bound <= reach ? reach : -infinity;
    thinning.begin_faces();
    walk_seeds(pair, candidate.second, face_reach, [&](const Seed& seed) {
      if (best && thinning.skips(seed, best->distance)) {
        return;
      }
      const Gap gap = GapDescent(pair, seed, enough).run(reach);
      thinning.note_gain(best ? best->distance - gap.distance : infinity);
      if (gap.distance <= reach) {
        best = gap;
        reach = gap.distance <= enough ? -infinity : gap.distance - 10 * tolerance::figure;
        face_reach = bound <= reach ? reach : -infinity;
      }
    });
  }
  return best;
}

}  // namespace

std::optional<Gap> find_gap(const BodyPair& pair, double reach, double enough) {
  // Faces that may be nearest go first, so that their gap rules out most of the others.
  std::vector<std::pair<double, FacePair>> candidates;
  walk_faces(pair, reach, [&](FacePair faces) {
    const double bound = may_meet(pair, faces, reach) ? least_gap(pair, faces) : infinity;
    if (bound <= reach) {
      candidates.emplace_back(bound, faces);
    }
  });
  std::ranges::stable_sort(candidates, {}, [](const auto& candidate) { return candidate.first; });

  return gap_among(pair, candidates, reach, enough);
}

std::optional<Gap> find_gap(const BodyPair& pair, FacePair faces, double reach, double enough) {
  return gap_among(pair, std::array{std::pair(least_gap(pair, faces), faces)}, reach, enough);
}

Gap gap_near(const BodyPair& pair, const Vec3& place, double span) {
  return GapDescent(pair, {place, 0, 0, span}, 0).run(infinity);
}

}  // namespace maquette::interference
