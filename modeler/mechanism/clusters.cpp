#include "modeler/mechanism/clusters.hpp"

#include <algorithm>

namespace maquette::mechanism {

Clusters::Clusters(const Neighbourhood& neighbourhood)
    : neighbourhood_(neighbourhood), sets_(neighbourhood.units.size()) {
  for (const auto& [part, unit] : neighbourhood.units) {
    const auto [entry, is_new] = starts_.try_emplace(unit, static_cast<Cluster>(parts_.size()));
    (is_new ? parts_.emplace_back() : parts_[entry->second]).push_back(part);
    starts_[part] = entry->second;
  }
}

bool Clusters::are_kept_apart(Cluster one, Cluster other) {
  const auto pair = std::minmax({now(one), now(other)});
  return std::ranges::any_of(apart_, [&](const auto& nodes) {
    return std::minmax({of(nodes.first), of(nodes.second)}) == pair;
  });
}

bool Clusters::join(Cluster one, Cluster other) {
  const auto [kept, gone] = std::minmax({now(one), now(other)});
  if (kept == gone || are_kept_apart(kept, gone)) {
    return false;
  }
  sets_.join(kept, gone);
  if (parts_[kept].size() < parts_[gone].size()) {
    parts_[kept].swap(parts_[gone]);
  }
  std::ranges::copy(std::exchange(parts_[gone], {}), std::back_inserter(parts_[kept]));
  return true;
}

std::vector<Meeting> Clusters::meetings() {
  std::map<std::pair<Cluster, Cluster>, std::vector<const Bond*>> by_pair;
  for (const Bond& bond : neighbourhood_.bonds) {
    if (const auto pair = std::minmax({of(bond.a), of(bond.b)}); pair.first != pair.second) {
      by_pair[pair].push_back(&bond);
    }
  }
  std::vector<Meeting> all;
  all.reserve(by_pair.size());
  for (auto& [pair, bonds] : by_pair) {
    all.push_back({pair.first, pair.second, std::move(bonds)});
  }
  return all;
}

}  // namespace maquette::mechanism
