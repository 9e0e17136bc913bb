#include "modeler/assembly/matching.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

#include <set>

namespace maquette::assembly {
namespace {

// Volumes and areas that differ by less than this share may be those of one shape.
constexpr double same_share = 1e-3;

// Beyond this many pairs of like parts that have all moved, they are paired in their order.
constexpr std::size_t most_pairs = 4'000'000;

bool is_about(double a, double b) {
  return std::abs(a - b) <= same_share * std::max(a, b);
}

using Places = std::vector<std::size_t>;

// Pairs earlier uses with later ones, and knows the unmatched by their places in the two lists.
class Pairing {
 public:
  Pairing(const Mockup& product, std::span<const Use> earlier, const Mockup& revision,
          std::span<const Use> later)
      : product_(product),
        revision_(revision),
        before_(product.tree()),
        after_(revision.tree()),
        earlier_(earlier),
        later_(later),
        is_taken_(earlier.size()),
        matches_(later.size()) {}

  // Pairs the uses whose parts have the same key. An empty key matches nothing.
  void by_key(const std::function<std::string(const Part&)>& key_of) {
    std::map<std::string, std::array<Places, 2>> groups;
    for (const auto& [part, places] : free_earlier()) {
      Places& group = groups[key_of(before_.bom().parts[part])][0];
      group.insert(group.end(), places.begin(), places.end());
    }
    for (const auto& [part, places] : free_later()) {
      Places& group = groups[key_of(after_.bom().parts[part])][1];
      group.insert(group.end(), places.begin(), places.end());
    }
    groups.erase("");
    for (const auto& [key, group] : groups) {
      by_place(group[0], group[1]);
    }
  }

  // Pairs the uses of like parts. Only parts with the same key and about the same volume are
  // tested.
  void by_test(const std::function<std::string(const Tree&, std::uint32_t)>& key_of,
               const std::function<bool(std::uint32_t, std::uint32_t)>& are_alike) {
    const auto of_later = free_later();
    std::map<std::string, std::multimap<double, std::uint32_t>> candidates;
    for (const auto& [part, places] : of_later) {
      candidates[key_of(after_, part)].emplace(revision_.weight(part).volume, part);
    }
    candidates.erase("");

    for (const auto& [old_part, old_places] : free_earlier()) {
      const auto& by_volume = candidates[key_of(before_, old_part)];
      const double volume = product_.weight(old_part).volume;
      const double slack = 2 * same_share * std::abs(volume);
      std::set<std::uint32_t> near;
      for (auto at = by_volume.lower_bound(volume - slack);
           at != by_volume.end() && at->first <= volume + slack; ++at) {
        near.insert(at->second);
      }
      for (const std::uint32_t new_part : near) {
        if (are_alike(old_part, new_part)) {
          by_place(old_places, of_later.at(new_part));
        }
      }
    }
  }

  std::vector<std::optional<Use>> take() { return std::move(matches_); }

 private:
  std::map<std::uint32_t, Places> free_earlier() const {
    std::map<std::uint32_t, Places> by_part;
    for (std::size_t at = 0; at < earlier_.size(); ++at) {
      if (!is_taken_[at]) {
        by_part[earlier_[at].part].push_back(at);
      }
    }
    return by_part;
  }

  std::map<std::uint32_t, Places> free_later() const {
    std::map<std::uint32_t, Places> by_part;
    for (std::size_t at = 0; at < later_.size(); ++at) {
      if (!matches_[at]) {
        by_part[later_[at].part].push_back(at);
      }
    }
    return by_part;
  }

  void join(std::size_t old_place, std::size_t new_place) {
    if (!is_taken_[old_place] && !matches_[new_place]) {
      is_taken_[old_place] = true;
      matches_[new_place] = earlier_[old_place];
    }
  }

  // The new file may have a use where the last file did, or where it has been moved to since.
  std::array<Pose, 2> poses_of(std::size_t old_place) const {
    const Relation& relation = before_.relation(earlier_[old_place]);
    return {relation.imported.value_or(relation.parent_from_child), relation.parent_from_child};
  }

  void join_unmoved(const Places& olds, const Places& news) {
    const auto rounded = [](const Pose& pose) {
      std::array<double, 12> rows = to_rows(pose);
      for (double& value : rows) {
        value = std::rint(value * 1024);
      }
      return rows;
    };
    for (const int which : {0, 1}) {
      std::multimap<std::array<double, 12>, std::size_t> free;
      for (const std::size_t place : olds) {
        if (!is_taken_[place]) {
          free.emplace(rounded(poses_of(place)[which]), place);
        }
      }
      for (const std::size_t place : news) {
        const auto [first, end] = free.equal_range(rounded(after_.pose(later_[place])));
        if (first != end && !matches_[place]) {
          join(free.extract(first).mapped(), place);
        }
      }
    }
  }

  void by_place(Places olds, Places news) {
    join_unmoved(olds, news);
    std::erase_if(olds, [&](std::size_t place) { return static_cast<bool>(is_taken_[place]); });
    std::erase_if(news, [&](std::size_t place) { return matches_[place].has_value(); });
    if (olds.size() * news.size() > most_pairs) {
      for (std::size_t at = 0; at < std::min(olds.size(), news.size()); ++at) {
        join(olds[at], news[at]);
      }
      return;
    }

    std::vector<std::tuple<double, std::size_t, std::size_t>> nearest_first;
    for (const std::size_t old_place : olds) {
      const Pose was = poses_of(old_place)[0];
      for (const std::size_t new_place : news) {
        const Pose& is = after_.pose(later_[new_place]);
        nearest_first.emplace_back(
            (was.origin - is.origin).norm() + (was.linear - is.linear).norm(), old_place,
            new_place);
      }
    }
    std::ranges::sort(nearest_first);
    for (const auto& [distance, old_place, new_place] : nearest_first) {
      join(old_place, new_place);
    }
  }

  const Mockup& product_;
  const Mockup& revision_;
  const Tree& before_;
  const Tree& after_;
  std::span<const Use> earlier_;
  std::span<const Use> later_;
  std::vector<bool> is_taken_;
  std::vector<std::optional<Use>> matches_;
};

// Collects the numbers that several names share. Some exporters give all parts the same number.
void add_shared_numbers(const Tree& tree, std::span<const Use> uses,
                        std::set<std::string>& shared) {
  std::map<std::string_view, std::string_view> names;
  for (const Use& use : uses) {
    const Part& part = tree.part(use);
    if (names.try_emplace(part.number, part.name).first->second != part.name) {
      shared.insert(part.number);
    }
  }
}

}  // namespace

bool is_same_shape(const mesh::Model& a, const mesh::Model& b, const Pose& a_from_b) {
  return is_closed(a) == is_closed(b) && is_exact(a) == is_exact(b) &&
         have_same_surfaces(a, b, a_from_b, tolerance::edge_noise);
}

bool Matcher::have_same_shape(std::uint32_t earlier, std::uint32_t later) {
  const std::optional<ModelId> was = before_.tree().bom().parts[earlier].model;
  const std::optional<ModelId> is = after_.tree().bom().parts[later].model;
  if (!was || !is || was == is) {
    return was == is || is_placeholder(after_.tree().bom().parts[later]);
  }
  const auto [entry, is_new] = compared_.try_emplace({*was, *is});
  if (is_new) {
    entry->second = is_same_shape(*before_.model(earlier), *after_.model(later));
  }
  return entry->second;
}

// For assemblies, the number of nodes and the volume stand for the geometry.
bool Matcher::have_same_geometry(std::uint32_t earlier, std::uint32_t later) {
  const Occurrence size = before_.tree().size(earlier);
  if (size != after_.tree().size(later) ||
      !is_about(before_.weight(earlier).volume, after_.weight(later).volume)) {
    return false;
  }
  return size > 1 || (before_.model(earlier) != nullptr && have_same_shape(earlier, later));
}

std::vector<std::optional<Use>> Matcher::match(std::span<const Use> earlier,
                                               std::span<const Use> later) {
  std::set<std::string> shared;
  add_shared_numbers(before_.tree(), earlier, shared);
  add_shared_numbers(after_.tree(), later, shared);

  Pairing pairing(before_, earlier, after_, later);
  const auto are_alike = [&](std::uint32_t was, std::uint32_t is) {
    return have_same_geometry(was, is);
  };

  // Different parts may have one name and lie at one origin, so the unchanged ones are paired
  // first.
  pairing.by_test(
      [](const Tree& tree, std::uint32_t index) {
        const Part& part = tree.bom().parts[index];
        return part.model ? part.number + '\0' + part.name : "";
      },
      are_alike);
  pairing.by_key([](const Part& part) { return part.number + '\0' + part.name; });
  pairing.by_key([&](const Part& part) { return shared.contains(part.number) ? "" : part.number; });
  pairing.by_key([](const Part& part) { return part.name; });
  pairing.by_test(
      [](const Tree& tree, std::uint32_t index) {
        const bool has_shape = tree.size(index) > 1 || tree.bom().parts[index].model;
        return has_shape ? std::to_string(tree.size(index)) : "";
      },
      are_alike);
  return pairing.take();
}

}  // namespace maquette::assembly
