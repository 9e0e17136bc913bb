#include "modeler/check/compare/pairing.hpp"

#include <ranges>
#include "modeler/base/text.hpp"
#include "modeler/check/compare/nearest_pairs.hpp"
#include "modeler/check/compare/sampling.hpp"

namespace maquette::compare {
namespace {

// A part of another name and shape is the same part if it keeps this share of its surface.
constexpr double least_kept_share = 0.5;
constexpr double least_kept_share_alone = 0.1;

// It is looked for within this share of its size, and its size may differ by this factor.
constexpr double reshaped_reach_share = 0.25;
constexpr double reshaped_size_factor = 1.5;

// Only so many other shapes or assemblies are tried for one that has lost its name.
constexpr std::size_t most_strangers = 16;

using KeyOf = std::function<std::string(const RevisionTree&, Occurrence)>;

// Some programs write all names in capitals.
std::string name_key(const RevisionTree& tree, Occurrence node) {
  return to_lower(tree.part(node).name);
}

std::string number_key(const RevisionTree& tree, Occurrence node) {
  return std::string(tree.number_of(node));
}

std::string full_key(const RevisionTree& tree, Occurrence node) {
  return number_key(tree, node) + '\0' + name_key(tree, node);
}

// The share of the smaller assembly's children whose names the other has too.
double shared_content(const RevisionTree& before, Occurrence old_node, const RevisionTree& after,
                      Occurrence new_node) {
  std::multiset<std::string> names;
  for (const Occurrence child : before.children_of(old_node)) {
    names.insert(name_key(before, child));
  }
  double shared = 0;
  for (const Occurrence child : after.children_of(new_node)) {
    shared += names.extract(name_key(after, child)) ? 1 : 0;
  }
  return shared /
         static_cast<double>(std::max(before.child_count(old_node), after.child_count(new_node)));
}

class Pairer {
 public:
  Pairer(const RevisionTree& before, const RevisionTree& after, Likeness& likeness,
         const Progress& progress)
      : before_(before),
        after_(after),
        likeness_(likeness),
        places_(before, after, likeness),
        progress_(progress),
        result_{.later_of = Occurrences(before.size(), no_occurrence),
                .earlier_of = Occurrences(after.size(), no_occurrence),
                .is_in_place = std::vector<bool>(before.size())} {}

  Pairing run() {
    pair_the_tops();
    pair_stray_assemblies();

    // The surer a sign is, the earlier it is used. Siblings go before parts from elsewhere.
    for (const Occurrence part : free_parts(before_, result_.later_of)) {
      join_in_place(part, [&](Occurrence other) {
        return !are_siblings(part, other) && name_key(before_, part) == name_key(after_, other);
      });
    }
    for (const Occurrence part : free_parts(before_, result_.later_of)) {
      join_in_place(part, [&](Occurrence other) {
        return before_.has_shape(part) && are_siblings(part, other);
      });
    }
    pair_parts_by_names(true);
    for (const Occurrence part : free_parts(before_, result_.later_of)) {
      join_in_place(part, [&](Occurrence other) {
        return before_.has_shape(part) && !are_siblings(part, other);
      });
    }
    pair_parts_by_names(false);
    pair_parts_by_shapes(true, [](const RevisionTree&, Occurrence) { return "any"; });
    for (const Occurrence part : free_parts(before_, result_.later_of)) {
      join_reshaped_stranger(part);
    }
    pair_assemblies_by_contents();
    return std::move(result_);
  }

 private:
  bool is_free(Occurrence new_node) const { return result_.earlier_of[new_node] == no_occurrence; }

  void join(Occurrence old_node, Occurrence new_node) {
    result_.later_of[old_node] = new_node;
    result_.earlier_of[new_node] = old_node;
  }

  const Pose& motion_around(Occurrence node) const { return result_.motion_around(before_, node); }

  static Occurrences free_parts(const RevisionTree& tree, const Occurrences& partners) {
    Occurrences parts;
    for (Occurrence node = 0; node < tree.size(); ++node) {
      if (partners[node] == no_occurrence && tree.is_leaf(node)) {
        parts.push_back(node);
      }
    }
    return parts;
  }

  // The partner, in the new revision, of the nearest holder that has one.
  Occurrence home_of(const RevisionTree& tree, Occurrence node) const {
    const bool is_old = &tree == &before_;
    const Occurrences& partners = is_old ? result_.later_of : result_.earlier_of;
    for (node = tree.parent_of(node); node != no_occurrence; node = tree.parent_of(node)) {
      if (partners[node] != no_occurrence) {
        return is_old ? partners[node] : node;
      }
    }
    return top_;
  }

  bool are_siblings(Occurrence old_node, Occurrence new_node) const {
    return home_of(before_, old_node) == home_of(after_, new_node);
  }

  // Some exporters wrap the product in one more assembly.
  static Occurrence unwrapped(const RevisionTree& tree, Occurrence node, const RevisionTree& other,
                              Occurrence other_node) {
    const auto has_its_like = [&] {
      return std::ranges::any_of(other.children_of(other_node), [&](Occurrence child) {
        return name_key(other, child) == name_key(tree, node + 1);
      });
    };
    while (tree.child_count(node) == 1 && !tree.is_leaf(node + 1) && !has_its_like()) {
      ++node;
    }
    return node;
  }

  void pair_the_tops() {
    const Occurrence old_top = unwrapped(before_, 0, after_, 0);
    top_ = unwrapped(after_, 0, before_, old_top);
    result_.origin = places_.motion_of(old_top, top_, {}, true);
    if (!before_.is_leaf(old_top) && !after_.is_leaf(top_)) {
      join(old_top, top_);
      pair_children(old_top, top_, result_.origin);
    }
  }

  void pair_assemblies(Occurrence old_node, Occurrence new_node) {
    progress_.throw_if_cancelled();
    join(old_node, new_node);
    const Pose expected = motion_around(old_node);
    const Pose motion = places_.motion_of(old_node, new_node, expected, false);
    if (motion != expected) {
      result_.motions[old_node] = motion;
    }
    pair_children(old_node, new_node, motion);
  }

  void pair_children(Occurrence old_node, Occurrence new_node, const Pose& motion) {
    Occurrences olds;
    Occurrence next = new_node + 1;
    for (const Occurrence child : before_.children_of(old_node)) {
      const auto is_its_like = [&](Occurrence other) {
        return after_.parent_of(other) == new_node && is_free(other) && after_.is_leaf(other) &&
               before_.part(child).name == after_.part(other).name;
      };
      if (result_.later_of[child] != no_occurrence) {
        continue;
      }
      if (!before_.is_leaf(child)) {
        olds.push_back(child);
        continue;
      }

      // Most files keep their order, which spares the search.
      const Occurrence found =
          next < after_.size() && is_its_like(next) && places_.is_in_place(child, next, motion)
              ? next
              : places_.find(child, motion, is_its_like);
      if (found != no_occurrence) {
        join(child, found);
        result_.is_in_place[child] = true;
        next = found + 1;
      }
    }
    Occurrences news = after_.children_of(new_node);
    std::erase_if(news, [&](Occurrence child) { return after_.is_leaf(child); });
    pair_assemblies_among(olds, news, true);
  }

  void pair_assemblies_among(const Occurrences& olds, const Occurrences& news, bool are_siblings) {
    for (const KeyOf& key : {KeyOf(full_key), KeyOf(number_key), KeyOf(name_key)}) {
      by_key(olds, news, key, [&](Occurrence was, Occurrence is) { pair_assemblies(was, is); });
    }
    for (const Occurrence was : are_siblings ? olds : Occurrences()) {
      if (result_.later_of[was] == no_occurrence) {
        pair_renamed_assembly(was, news);
      }
    }
  }

  void pair_renamed_assembly(Occurrence was, Occurrences news) {
    std::erase_if(news, [&](Occurrence is) { return !is_free(is); });
    const Vec3 middle = motion_around(was) * before_.middle_of(was);
    const auto tried =
        news.begin() + static_cast<std::ptrdiff_t>(std::min(news.size(), most_strangers));
    std::ranges::partial_sort(news, tried, {}, [&](Occurrence is) {
      return std::pair((after_.middle_of(is) - middle).norm(), is);
    });
    const auto same = std::find_if(news.begin(), tried, [&](Occurrence is) {
      return shared_content(before_, was, after_, is) > least_kept_share ||
             (after_.middle_of(is) - middle).norm() <= likeness_.tolerance();
    });
    if (same != tried) {
      pair_assemblies(was, *same);
    }
  }

  // An assembly may have been put into another.
  void pair_stray_assemblies() {
    const auto assemblies_in = [](const RevisionTree& tree, const Occurrences& partners) {
      Occurrences all;
      for (Occurrence node = 1; node < tree.size(); ++node) {
        if (!tree.is_leaf(node) && partners[node] == no_occurrence) {
          all.push_back(node);
        }
      }
      return all;
    };
    pair_assemblies_among(assemblies_in(before_, result_.later_of),
                          assemblies_in(after_, result_.earlier_of), false);
  }

  // An assembly of another name is the same one if most of its children's partners are in it.
  void pair_assemblies_by_contents() {
    for (Occurrence was = before_.size() - 1; was > 0; --was) {
      if (before_.is_leaf(was) || result_.later_of[was] != no_occurrence) {
        continue;
      }
      std::map<Occurrence, std::size_t> votes;
      for (const Occurrence child : before_.children_of(was)) {
        if (const Occurrence partner = result_.later_of[child];
            partner != no_occurrence && partner > 0) {
          ++votes[after_.parent_of(partner)];
        }
      }
      for (const auto& [is, count] : votes) {
        if (is > top_ && is_free(is) &&
            2 * count > std::max(before_.child_count(was), after_.child_count(is))) {
          join(was, is);
        }
      }
    }
  }

  // Pairs the free nodes that have the same key by their places. An empty key matches nothing.
  void by_key(const Occurrences& olds, const Occurrences& news, const KeyOf& key_of,
              const std::function<void(Occurrence, Occurrence)>& pair) {
    std::map<std::string, std::array<Occurrences, 2>> groups;
    for (const Occurrence node : olds) {
      if (result_.later_of[node] == no_occurrence) {
        groups[key_of(before_, node)][0].push_back(node);
      }
    }
    for (const Occurrence node : groups.empty() ? Occurrences() : news) {
      if (is_free(node)) {
        groups[key_of(after_, node)][1].push_back(node);
      }
    }
    groups.erase("");
    std::vector<std::pair<Occurrence, Occurrence>> pairs;
    for (const auto& [key, group] : groups) {
      std::ranges::copy(by_place(group[0], group[1]), std::back_inserter(pairs));
    }

    // An assembly goes before what it holds, which it may then pair itself.
    std::ranges::sort(pairs);
    for (const auto& [was, is] : pairs) {
      if (result_.later_of[was] == no_occurrence && is_free(is)) {
        pair(was, is);
      }
    }
  }

  // Those whose frames have stayed are paired first, and then the nearest.
  std::vector<std::pair<Occurrence, Occurrence>> by_place(Occurrences olds,
                                                          Occurrences news) const {
    std::vector<std::pair<Occurrence, Occurrence>> pairs;
    if (olds.size() > 1 && news.size() > 1) {
      std::multimap<std::array<double, 3>, Occurrence> by_middle;
      const auto cell_of = [&](const Vec3& point) {
        const Vec3 cell = (point / likeness_.tolerance()).array().rint();
        return std::array{cell.x(), cell.y(), cell.z()};
      };
      for (const Occurrence node : news) {
        by_middle.emplace(cell_of(after_.middle_of(node)), node);
      }
      std::erase_if(olds, [&](Occurrence node) {
        const auto [first, end] =
            by_middle.equal_range(cell_of(motion_around(node) * before_.middle_of(node)));
        const bool has_stayed = first != end;
        if (has_stayed) {
          pairs.emplace_back(node, by_middle.extract(first).mapped());
        }
        return has_stayed;
      });
      news.clear();
      std::ranges::copy(std::views::values(by_middle), std::back_inserter(news));
    }

    std::vector<Vec3> from(olds.size());
    std::vector<Vec3> to(news.size());
    std::ranges::transform(olds, from.begin(), [&](Occurrence node) {
      return motion_around(node) * before_.middle_of(node);
    });
    std::ranges::transform(news, to.begin(),
                           [&](Occurrence node) { return after_.middle_of(node); });
    for (const auto& [was, is] : nearest_pairs(from, to)) {
      pairs.emplace_back(olds[was], news[is]);
    }
    return pairs;
  }

  // A part that has gone to another assembly may have moved with its old one, or not at all.
  void join_in_place(Occurrence part, const Places::Filter& filter) {
    progress_.throw_if_cancelled();
    Occurrence found = places_.find(part, motion_around(part), [&](Occurrence other) {
      return is_free(other) && filter(other);
    });
    if (found == no_occurrence && motion_around(part) != result_.origin) {
      found = places_.find(part, result_.origin, [&](Occurrence other) {
        return is_free(other) && !are_siblings(part, other) && filter(other);
      });
    }
    if (found != no_occurrence) {
      join(part, found);
      result_.is_in_place[part] = true;
    }
  }

  KeyOf among(bool siblings, const KeyOf& key_of) const {
    return [=, this](const RevisionTree& tree, Occurrence node) {
      const std::string key = key_of(tree, node);
      return siblings && !key.empty() ? std::to_string(home_of(tree, node)) + ' ' + key : key;
    };
  }

  void pair_parts_by_names(bool siblings) {
    // Parts of different shapes may have one name.
    pair_parts_by_shapes(siblings, name_key);
    for (const KeyOf& key : {KeyOf(full_key), KeyOf(number_key), KeyOf(name_key)}) {
      by_key(free_parts(before_, result_.later_of), free_parts(after_, result_.earlier_of),
             among(siblings, key), [&](Occurrence was, Occurrence is) { join(was, is); });
    }
  }

  // Pairs the parts of the same shape among those that have the same key.
  void pair_parts_by_shapes(bool siblings, const KeyOf& key_of) {
    using UsesOfParts = std::map<std::uint32_t, Occurrences>;
    std::map<std::string, std::array<UsesOfParts, 2>> groups;
    const KeyOf key = among(siblings, key_of);
    for (const int side : {0, 1}) {
      const RevisionTree& tree = side == 0 ? before_ : after_;
      for (const Occurrence part :
           free_parts(tree, side == 0 ? result_.later_of : result_.earlier_of)) {
        if (tree.has_shape(part)) {
          groups[key(tree, part)][side][tree.index_of(part)].push_back(part);
        }
      }
    }

    for (const auto& [name, group] : groups) {
      std::multimap<double, const Occurrences*> by_area;
      for (const auto& [index, uses] : group[1]) {
        by_area.emplace(mass_of(*after_.mockup().model(index)).area, &uses);
      }
      for (const auto& [index, olds] : group[0]) {
        progress_.throw_if_cancelled();
        auto other = by_area.lower_bound(mass_of(*before_.mockup().model(index)).area);
        for (std::size_t back = 0; back < most_strangers / 2 && other != by_area.begin(); ++back) {
          --other;
        }
        for (std::size_t tried = 0; tried < most_strangers && other != by_area.end();
             ++tried, ++other) {
          pair_if_alike(olds, *other->second);
        }
      }
    }
  }

  void pair_if_alike(const Occurrences& olds, const Occurrences& news) {
    const Occurrence was = olds.front();
    const Occurrence is = news.front();
    if (likeness_.alignment(before_.index_of(was), after_.index_of(is),
                            places_.old_from_new(was, is, motion_around(was)))) {
      by_key(
          olds, news, [](const RevisionTree&, Occurrence) { return "any"; },
          [&](Occurrence old_part, Occurrence new_part) { join(old_part, new_part); });
    }
  }

  // A part that has both another name and another shape is known by its place alone.
  void join_reshaped_stranger(Occurrence part) {
    progress_.throw_if_cancelled();
    const double size = before_.size_of(part);

    // Whoever compares two single parts takes them for revisions, so little has to be left.
    const bool are_alone = before_.size() <= 2 && after_.size() <= 2;
    const double least = are_alone ? least_kept_share_alone : least_kept_share;
    const Pose& motion = motion_around(part);
    std::size_t tried = 0;
    const auto is_not_it = [&](Occurrence other) {
      const double factor = after_.size_of(other) / size;
      if (!is_free(other) || !after_.has_shape(other) ||
          (!are_alone && std::max(factor, 1 / factor) > reshaped_size_factor)) {
        return true;
      }
      const auto [entry, is_new] =
          shares_.try_emplace({before_.index_of(part), after_.index_of(other)});
      if (is_new) {
        entry->second =
            shared_area(*before_.mockup().model(before_.index_of(part)),
                        *after_.mockup().model(after_.index_of(other)),
                        places_.old_from_new(part, other, motion), likeness_.tolerance());
      }
      if (entry->second >= least) {
        join(part, other);
      }
      return entry->second < least && ++tried < most_strangers;
    };
    if (before_.has_shape(part)) {
      places_.visit_near(motion * before_.middle_of(part),
                         are_alone ? infinity : reshaped_reach_share * size, is_not_it);
    }
  }

  const RevisionTree& before_;
  const RevisionTree& after_;
  Likeness& likeness_;
  Places places_;
  const Progress& progress_;
  Pairing result_;
  Occurrence top_ = 0;  // The new product, without what is only wrapped around it.
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> shares_;
};

}  // namespace

const Pose& Pairing::motion_around(const RevisionTree& before, Occurrence node) const {
  for (node = before.parent_of(node); node != no_occurrence && !motions.empty();
       node = before.parent_of(node)) {
    if (const auto own = motions.find(node); own != motions.end()) {
      return own->second;
    }
  }
  return origin;
}

Pairing pairing_of(const RevisionTree& before, const RevisionTree& after, Likeness& likeness,
                   const Progress& progress) {
  return Pairer(before, after, likeness, progress).run();
}

}  // namespace maquette::compare
