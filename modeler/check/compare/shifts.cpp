#include "modeler/check/compare/shifts.hpp"

#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

using Action = Detail::Action;
using Form = Patch::Form;
using Thing = Detail::Thing;

// So many of the nearest partners of a patch are tried for a shift that others have made too.
constexpr std::size_t most_shifts_tried = 24;

// Patches of one form and size have the same shape if their areas agree within this share.
constexpr double same_area_share = 0.01;

// Whether the patches face their own middle, as the walls of a pocket do.
bool is_hollow(const Changed& side, const Indices& group) {
  const Vec3 middle = side.box_of(group).center();
  double inward = 0;
  for (const std::size_t at : group) {
    const Patch& patch = side.patches[at];
    inward += patch.area * patch.mean_normal.dot(middle - patch.centre);
  }
  return inward > 0;
}

}  // namespace

// The shift that takes a patch to another of its kind.
std::optional<Vec3> Shifts::shift_from(const Patch& was, const Patch& is) const {
  const bool has_same_area = std::abs(was.area - is.area) <= same_area_share * was.area;
  std::optional<Vec3> shift =
      was.surface.kind == mesh::SurfaceKind::spline
          ? std::optional<Vec3>(is.centre - was.centre)
          : shift_between(was.surface, is.surface, was.box.diagonal().norm(), tolerance_);
  if (!shift || was.form != is.form || !face_alike(was, is)) {
    return std::nullopt;
  }
  const Vec3& axis = was.surface.axis;
  const Vec3 offset = is.centre - was.centre;
  if (was.surface.kind == mesh::SurfaceKind::cylinder && has_same_area) {
    const Vec3 middle = is.surface.origin + is.span.mean() * is.surface.axis;
    const double along = axis.dot(middle - was.surface.origin) - was.span.mean();
    *shift += std::abs(along) > tolerance_ ? Vec3(along * axis) : Vec3::Zero();
  } else if (was.surface.kind == mesh::SurfaceKind::plane) {
    *shift = has_same_area ? offset : Vec3(axis * axis.dot(offset));
  }
  const bool is_a_copy = was.surface.kind != mesh::SurfaceKind::spline ||
                         std::ranges::all_of(was.samples, [&](const Vec3& point) {
                           return new_.distance_of(point + *shift) <= 5 * tolerance_;
                         });
  return is_a_copy && comes_onto(was, *shift, is, tolerance_) ? shift : std::nullopt;
}

std::optional<std::size_t> Shifts::partner_after(const Patch& was, const Vec3& shift) const {
  for (std::size_t at = 0; at < new_.patches.size(); ++at) {
    if (new_.is_open[at] && face_alike(was, new_.patches[at]) &&
        comes_onto(was, shift, new_.patches[at], tolerance_)) {
      return at;
    }
  }
  return std::nullopt;
}

// Of the shifts that a patch may have made, the one that explains most of its like.
std::optional<Vec3> Shifts::likeliest_shift(const Patch& was) const {
  const auto is_like = [&](const Patch& other) {
    return other.form == was.form && other.surface.kind == was.surface.kind &&
           std::abs(other.size - was.size) <= tolerance_;
  };
  std::vector<Vec3> shifts;
  for (const std::size_t at : new_.open(is_like)) {
    if (const std::optional<Vec3> shift = shift_from(was, new_.patches[at])) {
      shifts.push_back(*shift);
    }
  }
  if (shifts.empty()) {
    return std::nullopt;
  }
  std::ranges::stable_sort(shifts, {}, [](const Vec3& shift) { return shift.norm(); });
  shifts.resize(was.is_a_barrel() ? std::min(shifts.size(), most_shifts_tried) : 1);
  Indices likes = old_.open(is_like);
  likes.resize(std::min(likes.size(), shifts.size() > 1 ? most_shifts_tried : 0));
  return std::ranges::max(shifts, {}, [&](const Vec3& shift) {
    return std::ranges::count_if(
        likes, [&](std::size_t at) { return partner_after(old_.patches[at], shift).has_value(); });
  });
}

void Shifts::find(const std::function<bool(const Patch&)>& is_a_seed,
                  std::optional<double> most_sizes) {
  Indices seeds = old_.open(is_a_seed);
  std::ranges::stable_sort(seeds, {}, [&](std::size_t at) { return -old_.patches[at].area; });
  for (const std::size_t seed : seeds) {
    progress_.throw_if_cancelled();
    const Patch& was = old_.patches[seed];
    const std::optional<Vec3> shift = old_.is_open[seed] ? likeliest_shift(was) : std::nullopt;
    if (!shift || (most_sizes && shift->norm() > *most_sizes * was.size)) {
      continue;
    }
    Box box;
    const auto follows = [&](std::size_t at) {
      const std::optional<std::size_t> partner = partner_after(old_.patches[at], *shift);
      if (partner) {
        new_.is_open[*partner] = false;
        box.extend(old_.patches[at].box).extend(new_.patches[*partner].box);
      }
      return partner.has_value();
    };
    if (follows(seed)) {
      Indices group = old_.close_from(seed, follows);
      shifted_.push_back({std::move(group), *shift, box});
    }
  }
}

const Patch& Shifts::largest_of(const Indices& group,
                                const std::function<bool(const Patch&)>& wanted) const {
  return old_.patches[std::ranges::max(group, {}, [&](std::size_t at) {
    return std::pair(wanted(old_.patches[at]), old_.patches[at].area);
  })];
}

Vec3 Shifts::facing_of(const Shifted& group) const {
  Vec3 sum = Vec3::Zero();
  for (const std::size_t at : group.patches) {
    sum += old_.patches[at].area * old_.patches[at].mean_normal;
  }
  return sum;
}

// The walls that a pocket or a rib slides along stay, so its two ends come as separate groups.
void Shifts::join_opposite_ends() {
  for (std::size_t at = 0; at < shifted_.size(); ++at) {
    Shifted& one = shifted_[at];
    const Vec3 facing = facing_of(one);
    std::optional<std::size_t> best;
    const auto apart = [&](std::size_t other) {
      return one.box.exteriorDistance(shifted_[other].box);
    };
    for (std::size_t other = at + 1; other < shifted_.size(); ++other) {
      const Vec3 between = shifted_[other].box.center() - one.box.center();
      if (!old_.patches[one.patches.front()].is_a_barrel() &&
          (shifted_[other].shift - one.shift).norm() <= tolerance_ &&
          (facing_of(shifted_[other]) + facing).norm() < same_area_share * facing.norm() &&
          std::abs(between.normalized().dot(facing.normalized())) > aligned_cosine &&
          (!best || apart(other) < apart(*best))) {
        best = other;
      }
    }
    if (best) {
      std::ranges::copy(shifted_[*best].patches, std::back_inserter(one.patches));
      one.box.extend(shifted_[*best].box);
      shifted_.erase(shifted_.begin() + static_cast<std::ptrdiff_t>(*best));
    }
  }
}

// The hole of which a group is the floor, if it is one.
const Patch* Shifts::hole_above(const Shifted& group) const {
  std::set<std::size_t> around;
  for (const std::size_t at : group.patches) {
    around.insert(old_.patches[at].neighbours.begin(), old_.patches[at].neighbours.end());
  }
  std::erase_if(around, [&](std::size_t at) { return std::ranges::count(group.patches, at) > 0; });
  return around.size() == 1 && old_.patches[*around.begin()].form == Form::hole
             ? &old_.patches[*around.begin()]
             : nullptr;
}

bool Shifts::is_at_an_end(const Patch& flat) const {
  const double height = flat.mean_normal.dot(flat.centre) + tolerance_;
  return std::ranges::all_of(old_.patches, [&](const Patch& patch) {
    return std::ranges::all_of(
        patch.samples, [&](const Vec3& point) { return flat.mean_normal.dot(point) <= height; });
  });
}

Detail Shifts::detail_of(const Shifted& group) const {
  const Vec3& shift = group.shift;
  const Vec3 point = old_.box_of(group.patches).center() + shift;
  const Patch& seed = old_.patches[group.patches.front()];
  const Patch& flat =
      largest_of(group.patches, [](const Patch& one) { return one.form == Form::flat; });
  const Vec3 facing = facing_of(group);
  if (seed.is_a_barrel()) {
    const auto narrowest = std::ranges::min(group.patches, {}, [&](std::size_t at) {
      return old_.patches[at].form == seed.form ? old_.patches[at].size : infinity;
    });
    return {thing_of(seed), Action::moved, old_.patches[narrowest].size, 0, shift, 1, point};
  }
  if (const Patch* hole = hole_above(group)) {
    return {
        Thing::hole, Action::deepened, hole->size, -shift.dot(facing.normalized()), Vec3::Zero(), 1,
        point};
  }
  const bool is_one_face_with_blends = std::ranges::all_of(group.patches, [&](std::size_t at) {
    const Patch& patch = old_.patches[at];
    return &patch == &flat || patch.form == Form::round || patch.form == Form::chamfer ||
           patch.surface.kind == mesh::SurfaceKind::sphere;
  });
  if (flat.form == Form::flat && is_one_face_with_blends &&
      std::abs(shift.dot(flat.mean_normal)) > tolerance_) {
    return {is_at_an_end(flat) ? Thing::end_face : Thing::face,
            Action::offset,
            0,
            shift.dot(flat.mean_normal),
            flat.mean_normal,
            1,
            flat.centre + shift};
  }
  if (std::ranges::count(group.patches, Form::slot_end,
                         [&](std::size_t at) { return old_.patches[at].form; }) == 2) {
    return {Thing::slot, Action::moved, seed.size, 0, shift, 1, point};
  }
  if (group.patches.size() == 1 || across(facing, flat.mean_normal).norm() > flat.area / 10) {
    return {Thing::face, Action::moved, 0, 0, shift, group.patches.size(), point};
  }
  return {is_hollow(old_, group.patches) ? Thing::pocket : Thing::rib,
          Action::moved,
          0,
          0,
          shift,
          1,
          point};
}

std::vector<std::pair<Detail, Box>> Shifts::details() {
  join_opposite_ends();
  std::vector<std::pair<Detail, Box>> details;
  details.reserve(shifted_.size());
  for (const Shifted& group : shifted_) {
    details.emplace_back(detail_of(group), group.box);
  }
  return details;
}

}  // namespace maquette::compare
