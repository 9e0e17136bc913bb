// A patch has changed if the other part has none on its surface there. Those that are only trimmed
// differently follow from others, and are not named. The changed patches of the two parts are then
// explained, the most telling way first: resized in place, shifted, and at last added or removed.
#include "modeler/check/compare/details.hpp"

#include "modeler/check/compare/shifts.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

using Action = Detail::Action;
using Form = Patch::Form;
using Thing = Detail::Thing;

// Holes that have moved by up to so many diameters take their partners before the others do.
constexpr double near_shift_sizes = 3;

// The floor of a hole, or the top of a boss, is no wider than this share of its diameter.
constexpr double widest_cap = 1.1;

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
    Shifts shifts(old_, new_, tolerance_, progress_);
    resize_barrels(false);
    shifts.find(&Patch::is_a_barrel, near_shift_sizes);
    shifts.find(&Patch::is_a_barrel);
    resize_barrels(true);
    resize_blends();
    shifts.find([](const Patch& patch) { return patch.form == Form::slot_end; });
    shifts.find(
        [](const Patch& patch) { return patch.surface.kind == mesh::SurfaceKind::cylinder; });
    shifts.find([](const Patch& patch) { return patch.form == Form::flat; });
    shifts.find([](const Patch& patch) { return patch.surface.kind != mesh::SurfaceKind::plane; });
    for (const auto& [detail, box] : shifts.details()) {
      add(detail, box);
    }
    name_lone_barrels(old_, Action::removed);
    name_lone_barrels(new_, Action::added);
    name_the_rest();
    std::ranges::stable_sort(details_, {}, &Detail::thing);
    return std::move(details_);
  }

 private:
  void find_changed(Changed& own, const Changed& other) const {
    for (const Patch& patch : own.patches) {
      progress_.throw_if_cancelled();
      const bool has_its_surface =
          patch.surface.kind != mesh::SurfaceKind::spline &&
          std::ranges::any_of(other.patches, [&](const Patch& one) {
            return comes_onto(patch, Vec3::Zero(), one, tolerance_) && face_alike(patch, one);
          });
      own.is_open.push_back(!has_its_surface && !samples_off(patch, own, other).empty());
    }
  }

  std::vector<Vec3> samples_off(const Patch& patch, const Changed& own,
                                const Changed& other) const {
    std::vector<Vec3> off;
    std::ranges::copy_if(patch.samples, std::back_inserter(off), [&](const Vec3& point) {
      const double beyond = other.distance_of(point) - tolerance_;
      return beyond > 0 && beyond > own.distance_of(point);
    });
    return off;
  }

  // A spline that leaves the other part only where a closed form has changed is merely trimmed.
  void excuse_trimmed_splines(Changed& own, const Changed& other) const {
    const auto is_free_form = [](const Patch& patch) {
      return patch.surface.kind == mesh::SurfaceKind::spline;
    };
    std::vector<Box> boxes;
    for (const Changed* side : {&old_, &new_}) {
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

  static Box close_barrel(Changed& side, std::size_t barrel) {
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
    const auto is_a_corner = [](const Changed& side) {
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

  void name_lone_barrels(Changed& side, Action action) {
    for (const std::size_t at : side.open(&Patch::is_a_barrel)) {
      const Patch& barrel = side.patches[at];
      add({thing_of(barrel), action, barrel.size, 0, Vec3::Zero(), 1, barrel.centre},
          close_barrel(side, at));
    }
  }

  static std::vector<Indices> groups_in(Changed& side) {
    std::vector<Indices> groups;
    for (std::size_t at = 0; at < side.patches.size(); ++at) {
      if (side.is_open[at]) {
        groups.push_back(side.close_from(at, [](std::size_t) { return true; }));
      }
    }
    return groups;
  }

  // A group of patches that only one of the parts has. Returns false if it has no name.
  bool name_lone_group(const Changed& own, const Changed& other, const Indices& group,
                       Action action) {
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
      const Changed& own = which == 0 ? old_ : new_;
      const Changed& other = which == 0 ? new_ : old_;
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

  Changed old_;
  Changed new_;
  double tolerance_;
  const Progress& progress_;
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
