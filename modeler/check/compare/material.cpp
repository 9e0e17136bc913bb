// The volumes come from lines through the regions that differ. A Boolean of two nearly equal solids
// is the case in which a kernel is slowest and fails most.
#include "modeler/check/compare/material.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/ray.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"
#include "modeler/geometry/mesh/trimming.hpp"

namespace maquette::compare {
namespace {

constexpr std::size_t lines_of_a_part = 12'000;
constexpr std::size_t fewest_lines_of_a_region = 400;
constexpr std::size_t lines_of_a_task = 200;

// The lines must account for the change of the whole volume within this share of what they find,
// beyond this share of the part, which is what integration leaves open.
constexpr double line_error_share = 0.03;
constexpr double whole_volume_share = 2e-5;

constexpr double cells_of_a_region = 36;

// A region's margin, as a share of its size.
constexpr double region_margin = 0.02;

std::vector<Box> apart(std::vector<Box> boxes) {
  std::vector<Box> regions;
  for (Box& box : boxes) {
    while (std::erase_if(regions, [&](const Box& other) {
             const bool meets = other.intersects(box);
             box.extend(meets ? other : box);
             return meets;
           }) > 0) {
    }
    regions.push_back(box);
  }
  return regions;
}

// What one line finds: the lengths in the new part alone and in the old alone, and the middle of
// the longest stretch of each.
struct Lengths {
  Vec2 sums = Vec2::Zero();
  Vec2 longest = Vec2::Zero();
  std::array<Vec3, 2> middles{Vec3::Zero(), Vec3::Zero()};
};

Lengths lengths_on(const Reshaping& parts, const Box& region, const Vec3& origin,
                   const Vec3& direction) {
  const Vec3 to_low = (region.min() - origin).cwiseQuotient(direction);
  const Vec3 to_high = (region.max() - origin).cwiseQuotient(direction);
  const double from = to_low.cwiseMin(to_high).maxCoeff();
  const double to = to_low.cwiseMax(to_high).minCoeff();
  std::vector<std::tuple<double, int, int>> events;
  for (const int which : {0, 1}) {
    const Pose into = which == 0 ? Pose{} : parts.new_from_old.inverse();
    for (const mesh::Body& body : (which == 0 ? parts.after : parts.before)->bodies) {
      if (body.role != mesh::Role::solid || from >= to) {
        continue;
      }
      const auto crossings = exact_crossings(body, into * origin, into.linear * direction);
      if (!crossings) {
        return {};
      }
      for (const mesh::Crossing& crossing : *crossings) {
        events.emplace_back(std::clamp(crossing.along, from, to), which,
                            crossing.entering ? 1 : -1);
      }
    }
  }

  std::ranges::sort(events);
  Lengths found;
  std::array<int, 2> inside{};
  for (std::size_t at = 0; at + 1 < events.size(); ++at) {
    const auto [along, which, change] = events[at];
    inside[which] += change;
    if ((inside[0] > 0) != (inside[1] > 0)) {
      const int alone = inside[0] > 0 ? 0 : 1;
      const double length = std::get<0>(events[at + 1]) - along;
      found.sums[alone] += length;
      if (length > found.longest[alone]) {
        found.longest[alone] = length;
        found.middles[alone] = origin + (along + length / 2) * direction;
      }
    }
  }
  return found;
}

// The volumes added and removed in a region.
Vec2 volumes_in(const Reshaping& parts, const Box& region, std::size_t count, double tolerance,
                const Progress& progress) {
  const mesh::LineBundle bundle(region);
  std::vector<Lengths> found(count);
  in_batches(count, lines_of_a_task, [&](std::size_t at) {
    progress.throw_if_cancelled();
    found[at] = lengths_on(parts, region, bundle.origin_of(at + 1), bundle.direction);
  });

  Vec2 volumes = Vec2::Zero();
  for (const int alone : {0, 1}) {
    // A line that grazes a curved face meets the two meshes differently, though they are one face.
    const auto is_real = [&](const Lengths& line) {
      if (line.longest[alone] <= tolerance / 2) {
        return false;
      }
      const Vec3& point = line.middles[alone];
      const double in_new = depth_in(*parts.after, point);
      const double in_old = depth_in(*parts.before, parts.new_from_old.inverse() * point);
      return in_new * in_old < 0 && std::abs(in_new - in_old) > tolerance / 2;
    };
    if (std::ranges::any_of(found, is_real)) {
      for (const Lengths& line : found) {
        volumes[alone] += line.sums[alone] * bundle.area / static_cast<double>(count);
      }
    }
  }
  return volumes;
}

// Returns whether the volumes agree with those of the whole parts.
bool measure_volumes(Reshaping& parts, double tolerance, const Progress& progress) {
  Vec2 volumes = Vec2::Zero();
  for (const Box& region : parts.regions) {
    volumes += volumes_in(
        parts, region, std::max(lines_of_a_part / parts.regions.size(), fewest_lines_of_a_region),
        tolerance, progress);
  }

  // The change of the whole volume is known more exactly, and corrects both in proportion.
  const double whole = mass_of(*parts.after).volume;
  const double excess = volumes[0] - volumes[1] - (whole - mass_of(*parts.before).volume);
  if (std::abs(excess) <= line_error_share * volumes.sum() && volumes.sum() > 0) {
    volumes += excess / volumes.sum() * Vec2(-volumes[0], volumes[1]);
  }
  parts.added = volumes[0];
  parts.removed = volumes[1];
  return std::abs(excess) <= line_error_share * volumes.sum() + whole_volume_share * whole;
}

}  // namespace

Reshaping reshaping_of(std::shared_ptr<const mesh::Model> before,
                       std::shared_ptr<const mesh::Model> after, const Pose& new_from_old,
                       double tolerance, const Progress& progress) {
  Reshaping parts{std::move(before), std::move(after), new_from_old};
  parts.details = details_of(*parts.before, *parts.after, new_from_old, tolerance, progress);
  for (const Detail& detail : parts.details) {
    for (const Box& box : detail.boxes) {
      parts.regions.push_back(
          interference::widened(box, 2 * tolerance + region_margin * box.sizes().minCoeff()));
    }
  }
  parts.regions = apart(std::move(parts.regions));

  const bool are_closed = is_closed(*parts.before) && is_closed(*parts.after);
  if (!are_closed || !measure_volumes(parts, tolerance, progress)) {
    parts.regions = {interference::widened(
        box_of(*parts.after).merged(transformed(new_from_old, box_of(*parts.before))),
        2 * tolerance)};
    if (are_closed) {
      measure_volumes(parts, tolerance, progress);
    }
  }
  return parts;
}

std::array<mesh::Facets, 2> skins_of(const Reshaping& reshaping, double tolerance,
                                     const Progress& progress) {
  const double inset = tolerance_between(*reshaping.before, *reshaping.after, tolerance);

  // What only one part has is bounded by its own faces outside the other, and by the other's faces
  // inside it. So each part's faces add to both skins.
  std::array<mesh::Facets, 4> pieces;
  in_parallel(pieces.size(), 0, [&](std::size_t task) {
    const bool is_of_new = task % 2 == 0;
    const bool is_outside = task < 2;
    const mesh::Model& own = is_of_new ? *reshaping.after : *reshaping.before;
    const mesh::Model& other = is_of_new ? *reshaping.before : *reshaping.after;
    const Pose new_from_own = is_of_new ? Pose{} : reshaping.new_from_old;
    const Pose other_from_own = is_of_new ? reshaping.new_from_old.inverse() : new_from_own;
    const bool has_inside = is_closed(other);
    const auto depth = [&](const mesh::Foot& foot) {
      if (!has_inside) {
        return distance_to(other, other_from_own * foot.point) - inset;
      }
      const double side = is_outside ? -1 : 1;
      return side * depth_in(other, other_from_own * (foot.point + side * inset * foot.normal));
    };
    for (const Box& region : is_outside || has_inside ? reshaping.regions : std::vector<Box>()) {
      for (const mesh::Body& body : own.bodies) {
        trim_faces(body,
                   {transformed(new_from_own.inverse(), region),
                    region.diagonal().norm() / cells_of_a_region, depth, new_from_own},
                   pieces[task], progress);
      }
    }
  });
  append(pieces[0], pieces[3]);
  append(pieces[1], pieces[2]);
  return {std::move(pieces[0]), std::move(pieces[1])};
}

}  // namespace maquette::compare
