// The scenes, meshes, shots and pictures of a page, as assets/web/src/data.ts describes them.
#pragma once

#include "app/report/json_writing.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/packed_mesh.hpp"
#include "render/scene.hpp"

namespace maquette::report {

class Payload {
 public:
  /// Adds what else is known of a node, at its first instance.
  using Describe = std::function<void(Json& node, const render::Scene::Node&, render::Instance)>;

  /// Coordinates in the page count from `origin`.
  explicit Payload(Vec3 origin) : origin_(std::move(origin)) {}

  /// Returns the scene's number.
  std::size_t add_scene(const render::Scene& scene, const Describe& describe = {});

  /// Returns where the bytes begin and end.
  Json add_picture(std::string_view jpeg);

  Json shot_of(const render::View& view, std::size_t scene = 0) const;

  /// Appends the twelve numbers of a motion in the world.
  void add_motion(Json& numbers, const Pose& motion) const;

  /// Packs the meshes, adds them and the scenes to `review`, and returns all of it deflated. Throws
  /// `Cancelled`.
  std::string finish(Json review, bool is_coarse, Progress& progress);

 private:
  class SceneWriter;

  Json place_of(const Vec3& point) const;
  std::size_t shape_for(const std::shared_ptr<const mesh::Model>& model);

  Vec3 origin_;
  Json scenes_ = Json::array();
  std::vector<std::shared_ptr<const mesh::Model>> models_;
  std::map<const mesh::Model*, std::size_t> shapes_;
  std::size_t triangles_ = 0;  ///< Of all instances.
  std::string bytes_;
};

}  // namespace maquette::report
