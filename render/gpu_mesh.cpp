#include "render/gpu_mesh.hpp"

#include "modeler/geometry/mesh/seams.hpp"

#include <bit>
#include <cstddef>

namespace maquette::render {
namespace {

// No level is finer than this share of a mesh's size, so a part that is seen larger needs none.
constexpr double finest_level = 0.002;

constexpr std::size_t longest_backlog = 1'500'000;

struct GpuVertex {
  std::array<float, 3> position;
  std::array<float, 3> normal;
  Colour colour;
};

// OpenGL takes an offset into the bound buffer in the guise of a pointer.
const void* buffer_offset(std::size_t bytes) {
  return std::bit_cast<const void*>(bytes);
}

template <typename Item>
void upload(GLenum binding, GLuint buffer, std::span<const Item> items, GLenum usage) {
  glBindBuffer(binding, buffer);
  glBufferData(binding, static_cast<GLsizeiptr>(items.size_bytes()), items.data(), usage);
}

template <typename Item>
void describe(GLuint location, GLint count, GLenum type, std::size_t offset) {
  glEnableVertexAttribArray(location);
  glVertexAttribDivisor(location, std::is_same_v<Item, InstanceData> ? 1 : 0);
  if (type == GL_UNSIGNED_INT) {
    glVertexAttribIPointer(location, count, type, sizeof(Item), buffer_offset(offset));
  } else {
    glVertexAttribPointer(location, count, type, GL_TRUE, sizeof(Item), buffer_offset(offset));
  }
}

}  // namespace

Backlog::Backlog() : is_software_(is_software_driver()) {}

std::size_t Backlog::admit(std::size_t indices, std::size_t wanted) {
  if (!is_software_ || indices == 0) {
    return wanted;
  }
  if (indices_ > longest_backlog) {
    glFinish();
    indices_ = 0;
  }
  const std::size_t admitted = std::min(wanted, longest_backlog / indices + 1);
  indices_ += admitted * indices;
  return admitted;
}

GpuMesh::GpuMesh(const mesh::Model& model, bool construction)
    : centre_(mesh::box_of(model).center()),
      size_(mesh::box_of(model).sizes().maxCoeff()),
      edge_length_(mesh::edge_length_of(model)),
      is_closed_(is_watertight(model)) {
  std::vector<GpuVertex> vertices;
  std::vector<std::uint32_t> lines;
  for (const mesh::Body& body : model.bodies) {
    if ((body.role == mesh::Role::construction) != construction) {
      continue;
    }
    const auto first = static_cast<std::uint32_t>(vertices.size());
    for (const mesh::Vertex& vertex : body.vertices) {
      const Eigen::Vector3f& point =
          points_.places.emplace_back((vertex.point - centre_).cast<float>());
      vertices.push_back({{point.x(), point.y(), point.z()},
                          {vertex.normal.x(), vertex.normal.y(), vertex.normal.z()},
                          points_.colours.emplace_back(body.faces[vertex.face].colour)});
    }
    for (const mesh::Triangle& triangle : body.triangles) {
      for (const std::uint32_t corner : triangle.corners) {
        indices_.push_back(first + corner);
      }
    }
    for (const mesh::Segment& segment : body.segments) {
      if (!is_seam(body, body.edges[segment.edge])) {
        lines.insert(lines.end(), {first + segment.vertices[0][0], first + segment.vertices[0][1]});
      }
    }
  }

  for (const Vec3& end : model.curves) {
    const Eigen::Vector3f point = (end - centre_).cast<float>();
    lines.push_back(static_cast<std::uint32_t>(vertices.size()));
    vertices.push_back({{point.x(), point.y(), point.z()}, {0, 0, 1}});
  }

  levels_.push_back({{0, static_cast<std::uint32_t>(indices_.size())}, 0});
  edges_ = {static_cast<std::uint32_t>(indices_.size()), static_cast<std::uint32_t>(lines.size())};
  indices_.insert(indices_.end(), lines.begin(), lines.end());
  upload_indices();

  upload<GpuVertex>(GL_ARRAY_BUFFER, vertex_buffer_, vertices, GL_STATIC_DRAW);
  describe<GpuVertex>(0, 3, GL_FLOAT, offsetof(GpuVertex, position));
  describe<GpuVertex>(1, 3, GL_FLOAT, offsetof(GpuVertex, normal));
  describe<GpuVertex>(2, 4, GL_UNSIGNED_BYTE, offsetof(GpuVertex, colour));

  glBindBuffer(GL_ARRAY_BUFFER, instance_buffer_);
  for (GLuint row = 0; row < 3; ++row) {
    describe<InstanceData>(3 + row, 4, GL_FLOAT, sizeof(float) * 4 * row);
  }
  describe<InstanceData>(6, 4, GL_UNSIGNED_BYTE, offsetof(InstanceData, base));
  describe<InstanceData>(7, 4, GL_UNSIGNED_BYTE, offsetof(InstanceData, tint));
  describe<InstanceData>(8, 1, GL_UNSIGNED_INT, offsetof(InstanceData, instance));
}

void GpuMesh::upload_indices() const {
  glBindVertexArray(layout_);
  upload<std::uint32_t>(GL_ELEMENT_ARRAY_BUFFER, index_buffer_, indices_, GL_STATIC_DRAW);
}

std::size_t GpuMesh::level_for(double error) {
  if (error > finest_level * size_ && !points_.places.empty()) {
    for (const mesh::DetailLevel& level :
         mesh::detail_levels(points_, levels_[0].indices.of(indices_))) {
      levels_.push_back({{static_cast<std::uint32_t>(indices_.size()),
                          static_cast<std::uint32_t>(level.indices.size())},
                         level.error});
      indices_.insert(indices_.end(), level.indices.begin(), level.indices.end());
    }
    upload_indices();
    points_ = {};
    indices_ = std::vector<std::uint32_t>();
  }

  std::size_t level = levels_.size() - 1;
  while (level > 0 && levels_[level].error > error) {
    --level;
  }
  return level;
}

void GpuMesh::draw_faces(std::size_t level, std::span<const InstanceData> instances,
                         Backlog& backlog) const {
  draw(GL_TRIANGLES, levels_[level].indices, instances, backlog);
}

void GpuMesh::draw_edges(std::span<const InstanceData> instances, Backlog& backlog) const {
  draw(GL_LINES, edges_, instances, backlog);
}

void GpuMesh::draw(GLenum mode, mesh::Run indices, std::span<const InstanceData> instances,
                   Backlog& backlog) const {
  glBindVertexArray(layout_);
  while (!instances.empty()) {
    const std::size_t count = backlog.admit(indices.count, instances.size());
    upload(GL_ARRAY_BUFFER, instance_buffer_, instances.first(count), GL_STREAM_DRAW);
    glDrawElementsInstanced(mode, static_cast<GLsizei>(indices.count), GL_UNSIGNED_INT,
                            buffer_offset(indices.first * sizeof(std::uint32_t)),
                            static_cast<GLsizei>(count));
    instances = instances.subspan(count);
  }
}

}  // namespace maquette::render
