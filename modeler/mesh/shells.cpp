#include "modeler/mesh/shells.hpp"

#include "modeler/base/error.hpp"
#include "modeler/mesh/ray.hpp"
#include "modeler/mesh/welding.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace maquette::mesh {
namespace {

// Bodies are compared in pairs, so a lattice or a heap of grains stays one.
constexpr std::size_t most_bodies = 2000;

constexpr std::size_t samples_of_a_void = 8;

struct Shell {
  std::vector<Facet> facets;
  Box box;
  Mass mass;
};

std::vector<Shell> shells_of(const Welded& mesh) {
  std::vector<bool> is_on_rim(mesh.facets.size());
  for (const std::uint32_t side : mesh.rim) {
    is_on_rim[side / 3] = true;
  }

  std::vector<Shell> shells;
  std::vector<bool> is_taken(mesh.facets.size());
  std::vector<std::uint32_t> members;
  for (std::uint32_t seed = 0; seed < mesh.facets.size(); ++seed) {
    if (is_taken[seed]) {
      continue;
    }
    is_taken[seed] = true;
    members.assign(1, seed);
    for (std::size_t at = 0; at < members.size(); ++at) {
      for (std::uint32_t side = 3 * members[at]; side < 3 * members[at] + 3; ++side) {
        if (const std::uint32_t next = mesh.around[side] / 3; !is_taken[next]) {
          is_taken[next] = true;
          members.push_back(next);
        }
      }
    }

    Shell& shell = shells.emplace_back();
    std::ranges::sort(members);
    shell.facets.reserve(members.size());
    for (const std::uint32_t member : members) {
      for (const Vec3& corner : mesh.corners(shell.facets.emplace_back(mesh.facets[member]))) {
        shell.box.extend(corner);
      }
    }
    const auto is_open = [&](std::uint32_t member) { return is_on_rim[member]; };
    shell.mass = mass_of(mesh, shell.facets, std::ranges::none_of(members, is_open));
  }
  return shells;
}

class Sorter {
 public:
  explicit Sorter(Welded mesh)
      : mesh_(std::move(mesh)), shells_(shells_of(mesh_)), numbers_(mesh_.points.size()) {
    std::erase_if(shells_, [](const Shell& shell) { return shell.mass.area == 0; });
    if (shells_.empty()) {
      throw Error("the mesh has no triangle with an area");
    }
    std::vector<Box> boxes(shells_.size());
    std::ranges::transform(shells_, boxes.begin(), &Shell::box);
    order_ = build_tree(nodes_, boxes, 1);
    bodies_.resize(shells_.size());
  }

  std::vector<Facets> split() {
    const std::vector<std::uint32_t> outer = find_outer_shells();
    std::size_t solids = 0;
    for (std::uint32_t index = 0; index < shells_.size(); ++index) {
      solids += outer[index] == index && size_of(index) > 0 ? 1 : 0;
    }

    std::vector<std::vector<Facet>> groups(shells_.size() + 1);
    for (std::uint32_t index = 0; index < shells_.size(); ++index) {
      const double volume = shells_[outer[index]].mass.volume;
      std::vector<Facet>& group = volume == 0            ? groups.back()
                                  : solids > most_bodies ? groups.front()
                                                         : groups[outer[index]];
      for (Facet facet : std::exchange(shells_[index].facets, {})) {
        std::swap(facet.corners[1], facet.corners[volume < 0 ? 2 : 1]);
        group.push_back(facet);
      }
    }

    std::vector<Facets> bodies;
    for (const std::vector<Facet>& group : groups) {
      if (!group.empty()) {
        bodies.push_back(on_their_own(group));
      }
    }
    return bodies;
  }

 private:
  double size_of(std::uint32_t shell) const { return std::abs(shells_[shell].mass.volume); }

  Facets on_their_own(std::span<const Facet> group) {
    Facets facets;
    std::vector<std::uint32_t> taken;
    for (const Facet& facet : group) {
      facets.colours.push_back(facet.colour);
      for (std::uint32_t& corner : facets.triangles.emplace_back(facet.corners)) {
        if (numbers_[corner] >= taken.size() || taken[numbers_[corner]] != corner) {
          numbers_[corner] = static_cast<std::uint32_t>(taken.size());
          taken.push_back(corner);
          facets.points.push_back(mesh_.points[corner]);
        }
        corner = numbers_[corner];
      }
    }
    return facets;
  }

  bool encloses(std::uint32_t outer, const Shell& inner) {
    if (!bodies_[outer]) {
      bodies_[outer] =
          std::make_unique<Body>(body_from_facets(on_their_own(shells_[outer].facets)));
    }
    for (std::size_t sample = 0; sample < samples_of_a_void; ++sample) {
      const Facet& facet = inner.facets[sample * inner.facets.size() / samples_of_a_void];
      if (!mesh_encloses(*bodies_[outer], blend(mesh_.corners(facet), Vec3::Constant(1.0 / 3)))) {
        return false;
      }
    }
    return true;
  }

  // For a void, the shell around it; for any other shell, itself.
  std::vector<std::uint32_t> find_outer_shells() {
    std::vector<std::uint32_t> largest_first = order_;
    std::ranges::stable_sort(largest_first, std::greater(),
                             [&](std::uint32_t index) { return size_of(index); });

    std::vector<std::uint32_t> outer(shells_.size());
    for (const std::uint32_t index : largest_first) {
      const Shell& shell = shells_[index];
      outer[index] = index;
      const auto may_hold = [&](const Node& node) { return node.box().contains(shell.box); };
      walk_where(nodes_, 0, may_hold, [&](std::uint32_t at) {
        const std::uint32_t other = order_[at];
        if (shells_[other].mass.volume * shell.mass.volume < 0 && size_of(other) > size_of(index) &&
            outer[other] == other &&
            (outer[index] == index || size_of(other) < size_of(outer[index])) &&
            encloses(other, shell)) {
          outer[index] = other;
        }
      });
    }
    return outer;
  }

  Welded mesh_;
  std::vector<Shell> shells_;
  std::vector<std::uint32_t> numbers_;  ///< Of the points, in the last group that had them.
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> order_;
  std::vector<std::unique_ptr<Body>> bodies_;
};

}  // namespace

std::vector<Facets> split_into_bodies(const Facets& facets) {
  return Sorter(weld(facets)).split();
}

bool is_closed(const Facets& facets) try { return weld(facets).rim.empty(); } catch (const Error&) {
  return false;
}

}  // namespace maquette::mesh
