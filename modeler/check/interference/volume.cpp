#include "modeler/check/interference/volume.hpp"

#include "modeler/base/error.hpp"
#include "modeler/check/interference/body_pair.hpp"
#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/kernel/common_volume.hpp"

#include <algorithm>

namespace maquette::interference {
namespace {

constexpr int batch = 2048;
constexpr int most_rays = 128 * batch;

// The relative error to which rays estimate a volume that only has to confirm a Boolean's.
constexpr double confirming_error = 0.03;

// The share by which a Boolean may differ from the rays, beyond three standard deviations.
constexpr double boolean_slack = 0.05;

// The relative error to which rays estimate a volume that is reported.
constexpr double reported_error = 0.004;

constexpr kernel::Seconds boolean_limit{5};

struct Event {
  double along;
  int body;
  int change;
};

double length_inside_both(const BodyPair& pair, const Vec3& origin, const Vec3& direction) {
  std::vector<Event> events;
  const auto add = [&](int index, const mesh::Body& body, const Vec3& from, const Vec3& along) {
    const std::vector<mesh::Crossing> crossings =
        exact_crossings(body, from, along).value_or(std::vector<mesh::Crossing>());
    for (const mesh::Crossing& crossing : crossings) {
      events.push_back({crossing.along, index, crossing.entering ? 1 : -1});
    }
    return !crossings.empty();
  };
  if (!add(0, pair.a, origin, direction) ||
      !add(1, pair.b, pair.b_from_a * origin, pair.b_from_a.linear * direction)) {
    return 0;
  }

  std::ranges::sort(events, {}, &Event::along);
  std::array<int, 2> inside{};
  double length = 0;
  for (std::size_t at = 0; at + 1 < events.size(); ++at) {
    inside[events[at].body] += events[at].change;
    length += inside[0] > 0 && inside[1] > 0 ? events[at + 1].along - events[at].along : 0;
  }
  return length;
}

std::optional<double> confirmed_boolean(const BodyPair& pair, const kernel::Shape& a,
                                        const kernel::Shape& b, kernel::Workers& workers,
                                        const Progress& progress) {
  if (!pair.a.is_exact() || !pair.b.is_exact()) {
    return std::nullopt;
  }
  try {
    const double volume =
        kernel::common_volume(a, b, pair.a_from_b, boolean_limit, workers, progress);
    const Estimate rays = sample_volume(pair, confirming_error, progress);
    const bool agree =
        std::abs(volume - rays.volume) <= 3 * rays.error + boolean_slack * rays.volume;
    return volume > 0 && agree ? std::optional(volume) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

// Quasi-Monte Carlo integration: the volume is the window's area times the mean length of ray
// inside both solids.
Estimate sample_volume(const BodyPair& pair, double relative_error, const Progress& progress) {
  const Box box = pair.common_box();
  if (box.isEmpty()) {
    return {0, 0};
  }

  const mesh::LineBundle lines(box);
  double sum = 0;
  double squares = 0;
  for (int count = 1;; ++count) {
    const double volume =
        lines.area * length_inside_both(pair, lines.origin_of(count), lines.direction);
    sum += volume;
    squares += volume * volume;
    if (count % batch != 0) {
      continue;
    }

    progress.throw_if_cancelled();
    if (sum == 0 && count == most_rays) {
      return {0, box.volume() / most_rays};
    }
    const Estimate estimate{sum / count,
                            std::sqrt(std::max(squares - sum * sum / count, 0.0)) / count};
    if (estimate.error < relative_error * estimate.volume || count == most_rays) {
      return estimate;
    }
  }
}

void add_volume(Verdict& clash, Solids a, Solids b, const Pose& a_from_b, kernel::Workers& workers,
                const Progress& progress) {
  clash.volume = 0;
  clash.volume_source = VolumeSource::boolean;
  bool has_solids = false;
  for (std::size_t in_a = 0; in_a < a.bodies.size(); ++in_a) {
    for (std::size_t in_b = 0; in_b < b.bodies.size(); ++in_b) {
      const BodyPair pair(a.bodies[in_a], b.bodies[in_b], a_from_b);
      if (pair.a.role != mesh::Role::solid || pair.b.role != mesh::Role::solid ||
          classify({&pair.a, 1}, {&pair.b, 1}, a_from_b,
                   {std::min(clash.figure / 2, tolerance::contact), 0, false})
                  .kind != Kind::clash) {
        continue;
      }

      has_solids = true;
      if (const auto volume =
              confirmed_boolean(pair, a.shapes[in_a], b.shapes[in_b], workers, progress)) {
        clash.volume += *volume;
      } else {
        clash.volume += sample_volume(pair, reported_error, progress).volume;
        clash.volume_source = VolumeSource::sampled;
      }
    }
  }

  // The witness is inside both, whatever the Boolean or the rays missed.
  if (has_solids) {
    clash.volume = std::max(clash.volume, pi / 6 * std::pow(clash.figure, 3));
  }
}

}  // namespace maquette::interference
