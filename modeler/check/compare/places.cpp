#include "modeler/check/compare/places.hpp"

#include "modeler/base/text.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"

namespace maquette::compare {
namespace {

// The centroids of one shape, as two programs write it, are within this share of its size.
constexpr double centroid_share = 0.01;

// So many parts of an assembly vote on its motion, among so many motions that parts propose.
// A part proposes the way to each of a few parts of its name.
constexpr std::size_t most_witnesses = 48;
constexpr std::size_t most_proposals = 12;
constexpr std::size_t most_namesakes = 3;

// Where no part has stayed, so many that have moved alike show the origin of the whole product.
constexpr std::ptrdiff_t fewest_for_an_origin = 3;

}  // namespace

Places::Places(const RevisionTree& before, const RevisionTree& after, Likeness& likeness)
    : before_(before), after_(after), likeness_(likeness) {
  std::vector<Box> boxes;
  for (Occurrence node = 0; node < after.size(); ++node) {
    if (after.is_leaf(node)) {
      leaves_.push_back(node);
      boxes.emplace_back(after.middle_of(node));
    }
  }
  nodes_ = mesh::tree_over(boxes);
}

bool Places::is_in_place(Occurrence old_part, Occurrence new_part, const Pose& motion) {
  const double apart = (motion * before_.middle_of(old_part) - after_.middle_of(new_part)).norm();
  if (apart > likeness_.tolerance() + centroid_share * before_.size_of(old_part) ||
      before_.has_shape(old_part) != after_.has_shape(new_part)) {
    return false;
  }
  return !before_.has_shape(old_part) ||
         likeness_.coincide(before_.index_of(old_part), after_.index_of(new_part),
                            old_from_new(old_part, new_part, motion));
}

void Places::visit_near(const Vec3& point, double reach, const Filter& visit) const {
  mesh::walk_near(nodes_, 0, point, reach, [&](std::uint32_t item) {
    if (!visit(leaves_[item])) {
      reach = -1;
    }
  });
}

Occurrence Places::find(Occurrence old_part, const Pose& motion, const Filter& filter) {
  Occurrence found = no_occurrence;
  visit_near(motion * before_.middle_of(old_part),
             likeness_.tolerance() + centroid_share * before_.size_of(old_part),
             [&](Occurrence part) {
               if (filter(part) && is_in_place(old_part, part, motion)) {
                 found = part;
               }
               return found == no_occurrence;
             });
  return found;
}

Occurrences Places::witnesses_in(Occurrence old_node, std::size_t most) const {
  Occurrences witnesses;
  const Occurrence end = before_.end_of(old_node);
  const auto stride = static_cast<Occurrence>((end - old_node) / most + 1);
  for (Occurrence node = old_node; node < end; node += before_.has_shape(node) ? stride : 1) {
    if (before_.has_shape(node)) {
      witnesses.push_back(node);
    }
  }
  return witnesses;
}

std::vector<Pose> Places::motions_of_parts(const Occurrences& witnesses, Occurrence new_node,
                                           const Pose& expected) {
  // A large part that is used once tells most.
  Occurrences proposers = witnesses;
  std::ranges::stable_sort(proposers, {}, [&](Occurrence part) {
    return std::pair(before_.mockup().tree().use_count(before_.index_of(part)),
                     -before_.size_of(part));
  });

  std::vector<Pose> motions;
  const bool is_alone = after_.end_of(new_node) <= new_node + 2;
  for (const Occurrence old_part : proposers) {
    const std::string name = to_lower(before_.part(old_part).name);
    std::size_t namesakes = motions.size() < most_proposals ? 0 : most_namesakes;
    for (Occurrence part = new_node; part < after_.end_of(new_node) && namesakes < most_namesakes;
         ++part) {
      if (!after_.has_shape(part) || (!is_alone && to_lower(after_.part(part).name) != name)) {
        continue;
      }
      if (const auto aligned =
              likeness_.alignment(before_.index_of(old_part), after_.index_of(part),
                                  old_from_new(old_part, part, expected))) {
        ++namesakes;
        motions.push_back(after_.world_from(part) *
                          (before_.world_from(old_part) * *aligned).inverse());
      }
    }
  }
  return motions;
}

Pose Places::motion_of(Occurrence old_node, Occurrence new_node, const Pose& expected,
                       bool is_whole) {
  const Pose framed = after_.world_from(new_node) * before_.world_from(old_node).inverse();
  const bool has_same_frame = displacement_by(old_from_new(old_node, new_node, expected),
                                              before_.box_of(old_node)) <= likeness_.tolerance();
  const auto follows = [&](const Pose& motion) {
    return [&](Occurrence witness) {
      return find(witness, motion, [&](Occurrence part) {
               return part >= new_node && part < after_.end_of(new_node);
             }) != no_occurrence;
    };
  };
  if (has_same_frame && !is_whole &&
      std::ranges::all_of(witnesses_in(old_node, 2), follows(expected))) {
    return expected;
  }

  const Occurrences witnesses = witnesses_in(old_node, most_witnesses);
  Occurrences staying;
  std::ranges::copy_if(witnesses, std::back_inserter(staying), follows(expected));
  Pose best = expected;
  auto votes = std::ssize(staying);
  if (const auto own = has_same_frame ? 0 : std::ranges::count_if(witnesses, follows(framed));
      !has_same_frame && (own > votes || votes == 0)) {
    best = framed;
    votes = own;
  }
  if (votes == std::ssize(witnesses) || (!is_whole && before_.child_count(old_node) < 2)) {
    return best;
  }

  // The frames may say nothing, as when a part of each was given another origin. A motion that only
  // the parts show counts if many have made it, and if none has stayed behind.
  const auto is_enough = [&](std::ptrdiff_t count) {
    return 2 * count > std::ssize(witnesses) || (is_whole && count >= fewest_for_an_origin);
  };
  for (const Pose& motion : motions_of_parts(witnesses, new_node, expected)) {
    const auto own = std::ranges::count_if(witnesses, follows(motion));
    if (own > votes && is_enough(own) && std::ranges::all_of(staying, follows(motion))) {
      best = motion;
      votes = own;
    }
  }
  return best;
}

}  // namespace maquette::compare
