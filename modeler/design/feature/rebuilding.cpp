#include "modeler/design/feature/rebuilding.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds.hpp"

namespace maquette::feature {
namespace {

// The seam angles to try, in degrees. After 0 come angles at which an edge is unlikely to lie.
constexpr std::array seams{0.0, 137.0, 241.0};

void forget_results(Feature& feature) {
  feature.state = State::blocked;
  feature.reason.clear();
  feature.lost_key.clear();
  feature.gauges.clear();
  feature.meets.clear();
}

}  // namespace

StoredHistory StoredHistory::of(const History& history) {
  assembly::Part part;
  store(part, history);
  return {std::move(part.features), std::move(part.plans)};
}

History StoredHistory::open() const {
  return history_of({.features = features, .plans = plans});
}

Rebuilding::Rebuilding(const Order& order) : order_(order) {
  const std::uint32_t usual = order.history.open().seam % seams.size();
  run(usual, order.done);
  if (!site_->is_at_kernel) {
    return;
  }

  // If no seam helps, report the attempt that got furthest, and of equals the first.
  const auto reached = [&] {
    return history_.fault() == nullptr ? most_features
                                       : history_.place_of(history_.fault()->number);
  };
  std::pair best(history_, delivery_);
  std::size_t furthest = reached();
  for (std::uint32_t more = 1; more < seams.size(); ++more) {
    run((usual + more) % seams.size(), {});
    if (history_.fault() == nullptr) {
      return;
    }
    if (reached() > furthest) {
      furthest = reached();
      best = {history_, delivery_};
    }
  }
  std::tie(history_, delivery_) = std::move(best);
}

void Rebuilding::run(std::uint32_t seam, std::span<const Checkpoint> done) {
  history_ = order_.history.open();
  history_.seam = seam;
  boxes_.clear();
  delivery_ = {.first = done.size()};
  site_ = std::make_unique<Site>(history_, order_.imported, order_.neighbours, seams.at(seam));
  for (std::size_t place = 0; place < done.size(); ++place) {
    if (std::vector<Tool> tools = decode_tools(done[place].tools); !tools.empty()) {
      site_->tools[history_.features.at(place).number] = std::move(tools);
    }
    if (!done[place].solid.empty()) {
      site_->set_body(kernel::NamedSolid::decode(done[place].solid));
      shape_ = hash_bytes(done[place].solid);
    }
  }

  const std::span rest = std::span(history_.features).subspan(done.size());
  std::ranges::for_each(rest, forget_results);
  for (Feature& feature : rest) {
    if (history_.built && history_.place_of(feature.number) >= *history_.built) {
      feature.state = State::rolled_back;
    } else if (feature.is_suppressed) {
      feature.state = State::suppressed;
    } else if (const Feature* fault = history_.fault()) {
      feature.reason = "it waits for " + fault->name;
    } else {
      build(feature);
    }
    if (feature.number == order_.until) {
      return;
    }

    const auto own = site_->tools.find(feature.number);
    const bool has_tools = own != site_->tools.end();
    if (history_.fault() == nullptr) {
      delivery_.checkpoints.push_back({has_tools ? site_->body().encode() : "",
                                       encode(has_tools ? own->second : std::span<const Tool>())});
      if (has_tools) {
        shape_ = hash_bytes(delivery_.checkpoints.back().solid);
      }
    }
  }
}

void Rebuilding::build(Feature& feature) try {
  if (feature.sketch) {
    site_->settle_sketch(feature);
  }
  feature.state = State::ok;
  if (feature.number != order_.until) {
    builder_of(kind_of(feature).name)(feature, *site_);
    find_interactions(feature);
  }
  std::erase_if(feature.gauges, [&](const auto& entry) {
    return !kind_of(feature)[entry.first].applies_to(feature);
  });
} catch (const LostReference& lost) {
  feature.state = State::lost;
  feature.reason = lost.what();
  for (const Number number : feature.parents()) {
    if (const Feature* parent = history_.find(number);
        parent != nullptr && parent->state == State::suppressed) {
      feature.state = State::suppressed;
      feature.reason = "it goes with " + parent->name;
      feature.lost_key.clear();
    }
  }
} catch (const Error& error) {
  feature.state = State::failed;
  feature.reason = error.what();
} catch (...) {
  feature.state = State::failed;
  feature.reason = "the kernel cannot build it";
}

const Box& Rebuilding::box_of(Number number) {
  const auto [entry, is_new] = boxes_.try_emplace(number);
  for (const Tool& tool : is_new ? site_->tools.at(number) : std::span<const Tool>()) {
    entry->second.extend(tool.solid.rough_box());
  }
  return entry->second;
}

// Two features interact if their faces adjoin. Only for the other pairs are the volumes compared.
void Rebuilding::find_interactions(Feature& feature) {
  const auto own = site_->tools.find(feature.number);
  if (own == site_->tools.end()) {
    return;
  }
  const kernel::Topology& topology = site_->topology();
  for (const kernel::Topology::Edge& edge : topology.edges) {
    std::set<Number> makers;
    for (const std::uint32_t face : edge.faces) {
      std::ranges::transform(topology.faces[face].names, std::inserter(makers, makers.end()),
                             maker_of);
    }
    if (makers.erase(feature.number) > 0 && makers.size() == 1) {
      feature.meets.insert(*makers.begin());
    }
  }

  for (const auto& [number, others] : site_->tools) {
    const auto meets_one = [&](const Tool& tool) {
      return std::ranges::any_of(others,
                                 [&](const Tool& other) { return meet(tool.solid, other.solid); });
    };
    if (number != feature.number && !feature.meets.contains(number) &&
        box_of(number).intersects(box_of(feature.number)) &&
        std::ranges::any_of(own->second, meets_one)) {
      feature.meets.insert(number);
    }
  }
}

Delivery Rebuilding::deliver() {
  if (order_.until == 0 && history_.fault() == nullptr) {
    const kernel::NamedSolid& body = site_->body();
    history_.shape = body.is_empty() ? 0 : shape_;
    if (history_.shape != order_.known_shape || body.is_empty()) {
      history_.faces.clear();
      for (const kernel::NamedSolid& piece : body.pieces()) {
        delivery_.bodies.push_back(piece.meshed());
        std::vector<Names>& names = history_.faces.emplace_back(piece.tags().size());
        std::ranges::transform(piece.tags(), names.begin(), &kernel::FaceTag::names);
      }
    }
  }
  delivery_.history = StoredHistory::of(history_);
  return std::move(delivery_);
}

constinit const kernel::Job rebuilding_job{rebuilding_job_name, [](std::string_view request) {
                                             const auto order = from_bytes<Order>(request);
                                             return to_bytes(Rebuilding(order).deliver());
                                           }};

}  // namespace maquette::feature
