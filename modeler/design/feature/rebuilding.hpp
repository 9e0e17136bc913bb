// The job that builds a history's solid, from the first feature that has no checkpoint.
#pragma once

#include "modeler/design/feature/site.hpp"

namespace maquette::feature {

/// The cached state of the part after one feature.
struct Checkpoint {
  std::string solid;  ///< Empty if the feature has not changed the solid.
  std::string tools;

  static void fields(auto& self, auto& visit) { visit(self.solid, self.tools); }
};

/// A history with its plans, on its way to a worker or back.
struct StoredHistory {
  std::string features;
  std::string plans;

  static StoredHistory of(const History& history);
  History open() const;

  static void fields(auto& self, auto& visit) { visit(self.features, self.plans); }
};

struct Order {
  StoredHistory history;
  kernel::Geometry imported;
  std::vector<NeighbourShape> neighbours;  ///< A shape that is no longer stored is left out.

  /// Checkpoints of the first features, which are not built again. Only the last solid is needed.
  std::vector<Checkpoint> done;

  Number until = 0;               ///< If set, building stops once that feature's sketch is placed.
  std::uint64_t known_shape = 0;  ///< The hash of a shape that need not be meshed again.

  static void fields(auto& self, auto& visit) {
    visit(self.history, self.imported, self.neighbours, self.done, self.until, self.known_shape);
  }
};

struct Delivery {
  StoredHistory history;
  std::uint64_t first = 0;              ///< The index of the first feature that was built.
  std::vector<Checkpoint> checkpoints;  ///< For the features from `first` on.
  std::vector<kernel::MeshedShape>
      bodies;  ///< None if the shape is known, or a feature is at fault.

  static void fields(auto& self, auto& visit) {
    visit(self.history, self.first, self.checkpoints, self.bodies);
  }
};

/// A history as it is being built. This runs the kernel, so use it only in a job.
class Rebuilding {
 public:
  /// If the kernel fails, building starts again with other seams. `order` must outlive this.
  explicit Rebuilding(const Order& order);

  const History& history() const { return history_; }
  Site& site() { return *site_; }
  Delivery deliver();

 private:
  void run(std::uint32_t seam, std::span<const Checkpoint> done);
  void build(Feature& feature);
  void find_interactions(Feature& feature);
  const Box& box_of(Number number);

  const Order& order_;
  History history_;
  std::unique_ptr<Site> site_;
  std::map<Number, Box> boxes_;  ///< Around each feature's tools.
  Delivery delivery_;
  std::uint64_t shape_ = 0;  ///< The hash of the last checkpoint's solid.
};

/// The job takes an `Order`, and returns a `Delivery`.
inline constexpr std::string_view rebuilding_job_name = "regeneration";
extern const kernel::Job rebuilding_job;

}  // namespace maquette::feature
