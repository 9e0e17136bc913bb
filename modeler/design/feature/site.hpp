// What a feature is built on: the part as the earlier features have left it. This runs the kernel,
// so use it only in a job. Errors have no capital and no full stop.
#pragma once

#include "modeler/design/feature/naming.hpp"
#include "modeler/kernel/blends.hpp"
#include "modeler/kernel/booleans.hpp"
#include "modeler/kernel/sweep.hpp"

namespace maquette::feature {

/// A feature's own volume, or one of several.
struct Tool {
  kernel::NamedSolid solid;
  kernel::Mode mode = kernel::Mode::add;
  std::string kind = {};          ///< The feature's kind, or in a pattern the original's.
  Vec3 direction = Vec3::Zero();  ///< Along a straight sweep, or down a hole.
  Vec3 across = Vec3::UnitX();    ///< Along the tool's length, normal to `direction`.
  double diameter = 0;            ///< Only for a hole.

  /// For a blend, `solid` holds only the new faces.
  bool is_blend() const { return kind == "round" || kind == "chamfer"; }
};

std::string encode(std::span<const Tool> tools);
std::vector<Tool> decode_tools(std::string_view bytes);

struct Axis {
  Vec3 point;
  Vec3 direction;
};

struct NeighbourShape {
  ModelId model{};
  kernel::Geometry geometry;

  static void fields(auto& self, auto& visit) { visit(self.model, self.geometry); }
};

mesh::Model mesh_of(const kernel::Geometry& geometry);

class Site {
 public:
  /// What it is given must outlive the site. `seam` is as in `kernel::Section`.
  Site(const History& history, const kernel::Geometry& imported,
       std::span<const NeighbourShape> neighbours, double seam)
      : history_(history), imported_(imported), neighbours_(neighbours), seam_(seam) {}

  const History& history() const { return history_; }
  const kernel::Geometry& imported() const { return imported_; }
  const kernel::NamedSolid& body() const { return body_; }
  double seam() const { return seam_; }
  const kernel::Topology& topology();
  void set_body(kernel::NamedSolid body);

  // These resolve the reference `key`, and replace a picked point by persistent names. On failure
  // they set the feature's `lost_key` and throw `LostReference`.
  Pose plane(Feature& feature, std::string_view key);
  Axis axis(Feature& feature, std::string_view key);
  Vec3 direction(Feature& feature, std::string_view key);
  const kernel::Geometry& neighbour(Feature& feature, std::string_view key);
  std::vector<kernel::Topology::Edge> edges(Feature& feature, std::string_view key);

  /// Indices into the topology. Of several faces with one name, the picked face is taken.
  std::vector<int> faces(Feature& feature, std::string_view key);

  /// The referenced face's index in the topology, or nothing if the reference is not a curved face.
  std::optional<std::uint32_t> curved_face(Feature& feature, std::string_view key);

  /// Puts the sketch on its plane, brings what it projects up to date, and solves it.
  void settle_sketch(Feature& feature);

  /// The regions as a section in the plane of the feature's sketch.
  kernel::Section section(const Feature& feature, std::vector<kernel::Region> regions) const;

  /// How far the body reaches beyond a plane, along its Z or against it. An upper bound unless
  /// `is_exact`.
  double reach(const Pose& plane, double sense, bool is_exact) const;

  /// Combines the tools with the body, in order. Marks the feature as useless if nothing changes.
  void apply(Feature& feature, std::vector<Tool> own);
  void blend(Feature& feature, const kernel::Blend& blend);

  /// Goes on with a body that the feature has made without tools.
  void reshape(const Feature& feature, kernel::NamedSolid body);

  std::map<Number, std::vector<Tool>> tools;

  /// Set during a kernel operation, and left set if that fails. Other seams may then help.
  bool is_at_kernel = false;

 private:
  enum class Wanted : std::uint8_t { face, edge, either };

  Reference& settled(Feature& feature, std::string_view key, Wanted wanted);
  void pin_down(Reference& reference, Wanted wanted);
  const Feature& datum(const Reference& reference) const;
  void follow(Reference& reference, sketch::Id& id, sketch::Sketch& sketch);
  auto finding(Feature& feature, std::string_view key, const Reference& reference,
               const auto& find);

  const History& history_;
  const kernel::Geometry& imported_;
  std::span<const NeighbourShape> neighbours_;
  double seam_;
  kernel::NamedSolid body_;
  std::optional<kernel::Topology> topology_;
  Reference usual_;
};

/// The start of the names of a feature's faces, such as `3.`.
std::string prefix_of(const Feature& feature);

}  // namespace maquette::feature
