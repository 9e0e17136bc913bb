// The parts of a neighbourhood as they are joined, step by step, into links.
#pragma once

#include "modeler/base/sets.hpp"
#include "modeler/mechanism/bonds.hpp"

namespace maquette::mechanism {

/// A cluster goes by a number, which changes when it is joined to another.
using Cluster = std::uint32_t;

/// All the bonds between two clusters.
struct Meeting {
  Cluster a;
  Cluster b;
  std::vector<const Bond*> bonds;
};

class Clusters {
 public:
  /// Each unit starts as a cluster. The neighbourhood must outlive this.
  explicit Clusters(const Neighbourhood& neighbourhood);

  std::size_t count() const { return parts_.size(); }

  /// The cluster of a part or of a unit.
  Cluster of(Occurrence node) { return sets_.leader_of(starts_.at(node)); }
  Cluster now(Cluster cluster) { return sets_.leader_of(cluster); }
  bool has(Occurrence node) const { return starts_.contains(node); }

  /// Empty for a number that is no longer in use.
  const Occurrences& parts_of(Cluster cluster) const { return parts_[cluster]; }

  /// From now on, the clusters of these two nodes are never joined.
  void keep_apart(Occurrence one, Occurrence other) { apart_.emplace_back(one, other); }
  bool are_kept_apart(Cluster one, Cluster other);

  /// Returns whether the two were joined: not if they were one already, or are kept apart.
  bool join(Cluster one, Cluster other);

  std::vector<Meeting> meetings();

 private:
  const Neighbourhood& neighbourhood_;
  std::map<Occurrence, Cluster> starts_;
  std::vector<Occurrences> parts_;
  Sets sets_;
  std::vector<std::pair<Occurrence, Occurrence>> apart_;
};

}  // namespace maquette::mechanism
