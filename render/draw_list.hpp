// Decides what one frame draws. Its work follows the pixels, not the size of the model: it culls
// down the tree, picks each part's detail by its size on screen, and draws a box for a speck.
#pragma once

#include "render/crowd.hpp"
#include "render/gpu_mesh.hpp"
#include "render/scene.hpp"

namespace maquette::render {

/// Uploads a model when it is first seen, and keeps it while a scene does.
class MeshStore {
 public:
  MeshStore();

  GpuMesh& of(const std::shared_ptr<const mesh::Model>& model, bool construction);

  /// The unit cube about the origin.
  GpuMesh& cube() { return *cube_; }

  void drop_unused();

 private:
  struct Entry {
    std::weak_ptr<const mesh::Model> model;
    std::array<std::unique_ptr<GpuMesh>, 2> meshes;
  };

  std::unordered_map<const mesh::Model*, Entry> entries_;
  std::unique_ptr<GpuMesh> cube_;
};

struct Batch {
  const GpuMesh* mesh;
  std::size_t level;
  Pass pass;
  bool edges;
  bool faceted;
  std::vector<InstanceData> instances;
};

/// Where a section cuts one solid: what its triangles cover an odd number of times.
struct Cap {
  mesh::Run fan;
  Colour colour;
  Instance instance;
};

/// One section, in the view's frame.
struct Cut {
  Eigen::Vector4f kept_side;  ///< Its plane, positive on that side.
  std::vector<Cap> caps;
  std::vector<Eigen::Vector3f> fans;
  std::vector<Eigen::Vector3f> outlines;
};

struct DrawList {
  std::vector<Batch> batches;
  std::vector<Cut> cuts;
  Eigen::Matrix4f clip_from_view;
  bool marks_overlaps = true;
  double load = 0;  ///< About the work of so many triangles.
};

/// For the rectangle `window` of the view's pixels. Nothing if its load would pass `most_load`.
std::optional<DrawList> list_draws(const Scene& scene, const View& view,
                                   const Eigen::AlignedBox2d& window, double most_load,
                                   MeshStore& meshes);

/// The same for what a crowd has left to the driver.
DrawList list_draws(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    const Crowd& crowd, MeshStore& meshes);

}  // namespace maquette::render
