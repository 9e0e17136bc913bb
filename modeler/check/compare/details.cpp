// A patch has changed if the other part has none on its surface there. Those that are only trimmed
// differently follow from others, and are not named. The changed patches of the two parts are then
// explained, the most telling way first: resized in place, shifted, and at last added or removed.
#include "modeler/check/compare/details.hpp"

#include "modeler/check/compare/patches.hpp"
#include "modeler/check/compare/sampling.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

using Action = Detail::Action;
using Form = Patch::Form;
using Indices = std::vector<std::size_t>;
using Thing = Detail::Thing;

// So many of the nearest partners of a patch are tried for a shift that others have made too.
constexpr std::size_t most_shifts_tried = 24;

// Holes that have moved by up to so many diameters take their partners before the others do.
constexpr double near_shift_sizes = 3;

// Directions count as the same, or as opposed, within about a degree.
constexpr double aligned_cosine = 0.9998;

// The floor of a hole, or the top of a boss, is no wider than this share of its diameter.
constexpr double widest_cap = 1.1;

// Patches of one form and size have the same shape if their areas agree within this share.
constexpr double same_area_share = 0.01;

// One revision's patches, and which of them have changed in a way that is not explained yet.
struct Side {
  const mesh::Model& model;
  Pose own_from_common;
  std::vector<Patch> patches;
  std::vector<bool> is_open = {};

  double depth_of(const Vec3& point) const { return depth_in(model, own_from_common * point); }
  double distance_of(const Vec3& point) const {
    return distance_to(model, own_from_common * point);
  }

  Indices open(const std::function<bool(const Patch&)>& wanted) const {
    Indices found;
    for (std::size_t at = 0; at < patches.size(); ++at) {
      if (is_open[at] && wanted(patches[at])) {
        found.push_back(at);
      }
    }
    return found;
  }

  // Closes a patch, and from there on the open neighbours that `joins` accepts. Returns them all.
  Indices close_from(std::size_t first, const std::function<bool(std::size_t)>& joins) {
    Indices group{first};
    is_open[first] = false;
    for (std::size_t at = 0; at < group.size(); ++at) {
      for (const std::size_t next : patches[group[at]].neighbours) {
        if (is_open[next] && joins(next)) {
          is_open[next] = false;
          group.push_back(next);
        }
      }
    }
    return group;
  }

  Box box_of(const Indices& group) const {
    Box box;
    for (const std::size_t at : group) {
      box.extend(patches[at].box);
    }
    return box;
  }
};

Thing thing_of(const Patch& patch) {
  constexpr std::array things{Thing::hole,    Thing::boss, Thing::slot, Thing::round,
                              Thing::chamfer, Thing::face, Thing::face};
  return things.at(static_cast<std::size_t>(patch.form));
}

// Whether a patch is a floor, a tip, a chamfer or a round of a hole or a boss.
bool trims(const Patch& patch, const Patch& barrel) {
  const mesh::Surface& axis = barrel.surface;
  const double off_axis = across(patch.centre - axis.origin, axis.axis).norm();
  const double disc = pi / 4 * std::pow(widest_cap * barrel.size, 2);
  return !patch.is_a_barrel() && off_axis < barrel.size / 8 &&
         (patch.form == Form::flat ? patch.area < disc
                                   : patch.surface.kind != mesh::SurfaceKind::spline);
}

class Explainer {
 public:
  Explainer(const mesh::Model& before, const mesh::Model& after, const Pose& new_from_old,
            double tolerance, const Progress& progress)
      : old_{before, new_from_old.inverse(), patches_of(before, new_from_old, tolerance)},
        new_{after, {}, patches_of(after, {}, tolerance)},
        tolerance_(tolerance),
        progress_(progress) {
    find_changed(old_, new_);
    find_changed(new_, old_);
    excuse_trimmed_splines(old_, new_);
    excuse_trimmed_splines(new_, old_);
  }

  std::vector<Detail> run() {
    resize_barrels(false);
    shift_each(&Patch::is_a_barrel, near_shift_sizes);
    shift_each(&Patch::is_a_barrel);
    resize_barrels(true);
    resize_blends();
    shift_each([](const Patch& patch) { return patch.form == Form::slot_end; });
    shift_each(
        [](const Patch& patch) { return patch.surface.kind == mesh::SurfaceKind::cylinder; });
    shift_each([](const Patch& patch) { return patch.form == Form::flat; });
    shift_each([](const Patch& patch) { return patch.surface.kind != mesh::SurfaceKind::plane; });
    name_shifted_groups();
    name_lone_barrels(old_, Action::removed);
    name_lone_barrels(new_, Action::added);
    name_the_rest();
    std::ranges::stable_sort(details_, {}, &Detail::thing);
    return std::move(details_);
  }

 private:
  // Old patches that have made one shift together.
  struct Shifted {
    Indices patches;
    Vec3 shift;
    Box box;
  };

  void find_changed(Side& own, const Side& other) const {
    for (const Patch& patch : own.patches) {
      progress_.throw_if_cancelled();
      const bool has_its_surface =
          patch.surface.kind != mesh::SurfaceKind::spline &&
          std::ranges::any_of(other.patches, [&](const Patch& one) {
            return comes_onto(patch, Vec3::Zero(), one, tolerance_) && overlap(patch, one);
          });
      own.is_open.push_back(!has_its_surface && !samples_off(patch, own, other).empty());
    }
  }

  // The two ends of a slot that has moved by its length are on one cylinder, but face each other.
  static bool overlap(const Patch& one, const Patch& other) {
    return one.form != Form::slot_end || other.form != Form::slot_end ||
           one.mean_normal.dot(other.mean_normal) > 0;
  }

  std::vector<Vec3> samples_off(const Patch& patch, const Side& own, const Side& other) const {
    std::vector<Vec3> off;
    std::ranges::copy_if(patch.samples, std::back_inserter(off), [&](const Vec3& point) {
      const double beyond = other.distance_of(point) - tolerance_;
      return beyond > 0 && beyond > own.distance_of(point);
    });
    return off;
  }

  // A spline that leaves the other part only where a closed form has changed is merely trimmed.
  void excuse_trimmed_splines(Side& own, const Side& other) const {
    const auto is_free_form = [](const Patch& patch) {
      return patch.surface.kind == mesh::SurfaceKind::spline;
    };
    std::vector<Box> boxes;
    for (const Side* side : {&old_, &new_}) {
      for (const std::size_t at : side->open(std::not_fn(is_free_form))) {
        boxes.push_back(side->patches[at].box);
      }
    }
    for (const std::size_t at : own.open(is_free_form)) {
      const std::vector<Vec3> off = samples_off(own.patches[at], own, other);
      own.is_open[at] = 2 * off.size() > own.patches[at].samples.size() ||
                        std::ranges::any_of(off, [&](const Vec3& point) {
                          return std::ranges::none_of(boxes, [&](const Box& box) {
                            return box.exteriorDistance(point) <= tolerance_;
                          });
                        });
    }
  }

  void add(Detail detail, const Box& box) {
    const auto same = std::ranges::find_if(details_, [&](const Detail& one) {
      return one.thing == detail.thing && one.action == detail.action &&
             std::abs(one.size - detail.size) <= tolerance_ &&
             (one.action == Action::changed ||
              std::abs(one.amount - detail.amount) <= tolerance_) &&
             ((one.shift - detail.shift).norm() <= tolerance_ ||
              (one.action == Action::offset && one.thing == Thing::face));
    });
    if (same == details_.end()) {
      detail.boxes = {box};
      details_.push_back(std::move(detail));
      return;
    }
    same->count += detail.count;
    same->boxes.push_back(box);
    if (same->action == Action::changed && detail.amount > same->amount) {
      std::tie(same->amount, same->point) = std::tie(detail.amount, detail.point);
    }
  }

  static Box close_barrel(Side& side, std::size_t barrel) {
    return side.box_of(side.close_from(
        barrel, [&](std::size_t at) { return trims(side.patches[at], side.patches[barrel]); }));
  }

  // Only with `may_move` can the axes be apart, and then the two must still overlap.
  void resize_barrels(bool may_move) {
    for (const std::size_t at : old_.open(&Patch::is_a_barrel)) {
      const Patch& was = old_.patches[at];
      const auto shift_to = [&](const Patch& is) {
        return across(is.surface.origin - was.surface.origin, was.surface.axis);
      };
      const Indices found = new_.open([&](const Patch& is) {
        return is.form == was.form && std::abs(is.size - was.size) > tolerance_ &&
               std::abs(is.surface.axis.dot(was.surface.axis)) > aligned_cosine &&
               std::abs(was.surface.axis.dot(is.centre - was.centre)) <
                   (was.span[1] - was.span[0] + is.span[1] - is.span[0]) / 4 &&
               shift_to(is).norm() <= (may_move ? (is.size + was.size) / 2 : tolerance_);
      });
      if (!found.empty()) {
        const Patch& is = new_.patches[found.front()];
        add({thing_of(was), Action::resized, was.size, is.size,
             may_move ? shift_to(is) : Vec3::Zero(), 1, is.centre},
            close_barrel(old_, at).merged(close_barrel(new_, found.front())));
      }
    }
  }

  void resize_blends() {
    const auto is_a_blend = [](const Patch& patch) {
      return patch.form == Form::round || patch.form == Form::chamfer ||
             patch.form == Form::slot_end;
    };
    const auto is_a_corner = [](const Side& side) {
      return [&](std::size_t at) {
        return side.patches[at].surface.kind == mesh::SurfaceKind::sphere;
      };
    };
    for (const std::size_t at : old_.open(is_a_blend)) {
      const Patch& was = old_.patches[at];
      const Indices found = new_.open([&](const Patch& is) {
        return is.form == was.form && is.surface.kind == was.surface.kind &&
               (is.surface.kind == mesh::SurfaceKind::plane ||
                is.surface.sense == was.surface.sense) &&
               is.mean_normal.normalized().dot(was.mean_normal.normalized()) > 0.9 &&
               is.box.exteriorDistance(was.box) < std::max(is.size, was.size);
      });
      if (found.empty()) {
        continue;
      }
      const std::size_t partner = std::ranges::min(found, {}, [&](std::size_t other) {
        return (new_.patches[other].centre - was.centre).norm();
      });
      const Patch& is = new_.patches[partner];
      if (std::abs(is.size - was.size) <= tolerance_) {
        continue;  // It has only moved.
      }
      const Box box = old_.box_of(old_.close_from(at, is_a_corner(old_)))
                          .merged(new_.box_of(new_.close_from(partner, is_a_corner(new_))));
      if (was.form == Form::slot_end) {
        add({Thing::round, Action::resized, was.size / 2, is.size / 2, Vec3::Zero(), 1, is.centre},
            box);
      } else {
        add({thing_of(was), Action::resized, was.size, is.size, Vec3::Zero(), 1, is.centre}, box);
      }
    }
  }

  // The shift that takes a patch to another of its kind.
  std::optional<Vec3> shift_from(const Patch& was, const Patch& is) const {
    const bool has_same_area = std::abs(was.area - is.area) <= same_area_share * was.area;
    std::optional<Vec3> shift =
        was.surface.kind == mesh::SurfaceKind::spline
            ? std::optional<Vec3>(is.centre - was.centre)
            : shift_between(was.surface, is.surface, was.box.diagonal().norm(), tolerance_);
    if (!shift || was.form != is.form || !overlap(was, is)) {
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

  std::optional<std::size_t> partner_after(const Patch& was, const Vec3& shift) const {
    for (std::size_t at = 0; at < new_.patches.size(); ++at) {
      if (new_.is_open[at] && overlap(was, new_.patches[at]) &&
          comes_onto(was, shift, new_.patches[at], tolerance_)) {
        return at;
      }
    }
    return std::nullopt;
  }

  // Of the shifts that a patch may have made, the one that explains most of its like.
  std::optional<Vec3> likeliest_shift(const Patch& was) const {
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
      return std::ranges::count_if(likes, [&](std::size_t at) {
        return partner_after(old_.patches[at], shift).has_value();
      });
    });
  }

  void shift_each(const std::function<bool(const Patch&)>& is_a_seed,
                  std::optional<double> most_sizes = {}) {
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

  const Patch& largest_of(const Indices& group,
                          const std::function<bool(const Patch&)>& wanted) const {
    return old_.patches[std::ranges::max(group, {}, [&](std::size_t at) {
      return std::pair(wanted(old_.patches[at]), old_.patches[at].area);
    })];
  }

  Vec3 facing_of(const Shifted& group) const {
    Vec3 sum = Vec3::Zero();
    for (const std::size_t at : group.patches) {
      sum += old_.patches[at].area * old_.patches[at].mean_normal;
    }
    return sum;
  }

  // The walls that a pocket or a rib slides along stay, so its two ends come as separate groups.
  void join_opposite_ends() {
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

  // Whether the patches face their own middle, as the walls of a pocket do.
  static bool is_hollow(const Side& side, const Indices& group) {
    const Vec3 middle = side.box_of(group).center();
    double inward = 0;
    for (const std::size_t at : group) {
      const Patch& patch = side.patches[at];
      inward += patch.area * patch.mean_normal.dot(middle - patch.centre);
    }
    return inward > 0;
  }

  // The hole of which a group is the floor, if it is one.
  const Patch* hole_above(const Shifted& group) const {
    std::set<std::size_t> around;
    for (const std::size_t at : group.patches) {
      around.insert(old_.patches[at].neighbours.begin(), old_.patches[at].neighbours.end());
    }
    std::erase_if(around,
                  [&](std::size_t at) { return std::ranges::count(group.patches, at) > 0; });
    return around.size() == 1 && old_.patches[*around.begin()].form == Form::hole
               ? &old_.patches[*around.begin()]
               : nullptr;
  }

  bool is_at_an_end(const Patch& flat) const {
    const double height = flat.mean_normal.dot(flat.centre) + tolerance_;
    return std::ranges::all_of(old_.patches, [&](const Patch& patch) {
      return std::ranges::all_of(
          patch.samples, [&](const Vec3& point) { return flat.mean_normal.dot(point) <= height; });
    });
  }

  Detail detail_of(const Shifted& group) const {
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
      return {Thing::hole,  Action::deepened,
              hole->size,   -shift.dot(facing.normalized()),
              Vec3::Zero(), 1,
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

  void name_shifted_groups() {
    join_opposite_ends();
    for (const Shifted& group : shifted_) {
      add(detail_of(group), group.box);
    }
  }

  void name_lone_barrels(Side& side, Action action) {
    for (const std::size_t at : side.open(&Patch::is_a_barrel)) {
      const Patch& barrel = side.patches[at];
      add({thing_of(barrel), action, barrel.size, 0, Vec3::Zero(), 1, barrel.centre},
          close_barrel(side, at));
    }
  }

  static std::vector<Indices> groups_in(Side& side) {
    std::vector<Indices> groups;
    for (std::size_t at = 0; at < side.patches.size(); ++at) {
      if (side.is_open[at]) {
        groups.push_back(side.close_from(at, [](std::size_t) { return true; }));
      }
    }
    return groups;
  }

  // A group of patches that only one of the parts has. Returns false if it has no name.
  bool name_lone_group(const Side& own, const Side& other, const Indices& group, Action action) {
    const Patch& first = own.patches[group.front()];
    const auto count_of = [&](Form form) {
      return static_cast<std::size_t>(
          std::ranges::count(group, form, [&](std::size_t at) { return own.patches[at].form; }));
    };
    const auto is_blend_or_corner = [&](std::size_t at) {
      const Patch& patch = own.patches[at];
      return patch.form == Form::round || patch.form == Form::chamfer ||
             patch.surface.kind == mesh::SurfaceKind::sphere;
    };
    if (count_of(Form::round) + count_of(Form::chamfer) > 0 &&
        std::ranges::all_of(group, is_blend_or_corner)) {
      for (const std::size_t at : group) {
        if (const Patch& blend = own.patches[at]; blend.size > 0) {
          add({thing_of(blend), action, blend.size, 0, Vec3::Zero(), 1, blend.centre},
              own.box_of(group));
        }
      }
      return true;
    }

    const auto sunk = std::ranges::count_if(
        group, [&](std::size_t at) { return other.depth_of(own.patches[at].samples.front()) > 0; });
    if (group.size() < 2 || (sunk != 0 && sunk != std::ssize(group))) {
      return false;
    }
    Detail detail{sunk > 0 ? Thing::pocket : Thing::boss, action};
    if (sunk > 0 && count_of(Form::slot_end) > 0) {
      detail.thing = Thing::slot;
      detail.size =
          own.patches[*std::ranges::find(group, Form::slot_end,
                                         [&](std::size_t at) { return own.patches[at].form; })]
              .size;
    }
    detail.point = first.samples.front();
    add(detail, own.box_of(group));
    return true;
  }

  void name_the_rest() {
    const std::array groups{groups_in(old_), groups_in(new_)};
    for (const int which : {0, 1}) {
      const Side& own = which == 0 ? old_ : new_;
      const Side& other = which == 0 ? new_ : old_;
      for (const Indices& group : groups[which]) {
        progress_.throw_if_cancelled();
        Box box = own.box_of(group);
        bool is_lone = true;
        for (const Indices& near : groups[1 - which]) {
          if (own.box_of(group).exteriorDistance(other.box_of(near)) <= tolerance_) {
            box.extend(other.box_of(near));
            is_lone = false;
          }
        }
        if (is_lone &&
            name_lone_group(own, other, group, which == 0 ? Action::removed : Action::added)) {
          continue;
        }

        // A face that has been replaced counts once, as the new part has it.
        Detail changed{.thing = Thing::face,
                       .action = Action::changed,
                       .count = which == 1 || is_lone ? group.size() : 0};
        for (const std::size_t at : group) {
          for (const Vec3& point : own.patches[at].samples) {
            if (const double distance = other.distance_of(point); distance > changed.amount) {
              std::tie(changed.amount, changed.point) = std::tie(distance, point);
            }
          }
        }
        add(changed, box);
      }
    }
  }

  Side old_;
  Side new_;
  double tolerance_;
  const Progress& progress_;
  std::vector<Shifted> shifted_;
  std::vector<Detail> details_;
};

}  // namespace

std::vector<Detail> details_of(const mesh::Model& before, const mesh::Model& after,
                               const Pose& new_from_old, double tolerance,
                               const Progress& progress) {
  std::vector<Detail> details;
  if (is_exact(before) && is_exact(after)) {
    details = Explainer(before, after, new_from_old, tolerance, progress).run();
  }
  if (details.empty()) {
    const Deviation deviation =
        deviation_of(after, before, new_from_old, tolerance_between(before, after, tolerance));
    details.push_back({.thing = Thing::surface,
                       .action = Action::changed,
                       .amount = deviation.distance,
                       .point = deviation.point,
                       .boxes = {deviation.box.isEmpty() ? box_of(after) : deviation.box}});
  }
  return details;
}

}  // namespace maquette::compare
