// A model's triangles and edges in the graphics driver's buffers, drawn by instancing.
#pragma once

#include "modeler/geometry/mesh/detail.hpp"
#include "modeler/geometry/mesh/model.hpp"
#include "render/gl_objects.hpp"

#include <span>

namespace maquette::render {

/// What part.vert needs for one instance.
struct InstanceData {
  std::array<float, 12> view_from_mesh;
  Colour base;
  Colour tint;
  std::uint32_t instance;
};

/// A software renderer keeps every triangle that it has not painted yet, which for a large scene
/// takes gigabytes. This makes it catch up now and then.
class Backlog {
 public:
  Backlog();

  /// How many of the `wanted` instances, each of `indices` indices, to draw next.
  std::size_t admit(std::size_t indices, std::size_t wanted);

  bool is_software() const { return is_software_; }

 private:
  bool is_software_;
  std::size_t indices_ = 0;
};

class GpuMesh {
 public:
  /// Uploads either the model's construction geometry or all the rest. There must be some.
  GpuMesh(const mesh::Model& model, bool construction);

  /// Points are stored relative to this, to keep their precision.
  const Vec3& centre() const { return centre_; }

  /// Without faces, the mesh's edges are all that there is to see.
  bool has_faces() const { return levels_[0].indices.count > 0; }

  bool is_closed() const { return is_closed_; }

  /// In the coarsest levels some triangles may be turned over.
  bool keeps_winding(std::size_t level) const {
    constexpr double safe_error_share = 0.02;
    return levels_[level].error < safe_error_share * size_;
  }

  /// The total length of the faces' edges, in millimetres.
  double edge_length() const { return edge_length_; }

  /// The coarsest level that strays no further than `error` millimetres. Level 0 is the full mesh.
  std::size_t level_for(double error);

  void draw_faces(std::size_t level, std::span<const InstanceData> instances,
                  Backlog& backlog) const;
  void draw_edges(std::span<const InstanceData> instances, Backlog& backlog) const;

 private:
  struct Level {
    mesh::Run indices;
    double error;
  };

  void upload_indices() const;
  void draw(GLenum mode, mesh::Run indices, std::span<const InstanceData> instances,
            Backlog& backlog) const;

  Vec3 centre_;
  double size_;
  double edge_length_;
  bool is_closed_;
  std::vector<Level> levels_;
  mesh::Run edges_;

  // Kept until the coarser levels are first needed.
  mesh::ColouredPoints points_;
  std::vector<std::uint32_t> indices_;

  GlObject layout_{glGenVertexArrays, glDeleteVertexArrays};
  GlObject vertex_buffer_{glGenBuffers, glDeleteBuffers};
  GlObject index_buffer_{glGenBuffers, glDeleteBuffers};
  GlObject instance_buffer_{glGenBuffers, glDeleteBuffers};
};

}  // namespace maquette::render
