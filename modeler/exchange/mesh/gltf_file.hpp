// What a glTF 2.0 file says of its geometry. A reference that the file leaves out is -1.
#pragma once

#include "modeler/base/error.hpp"

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace maquette::exchange {

class SourceFiles;

struct GltfFile {
  struct View {
    int buffer;
    std::size_t offset;
    std::size_t length;
    std::size_t stride;  ///< 0 if the elements follow each other.
  };

  /// Where elements lie, and how each of their numbers is stored.
  struct Elements {
    int view;
    std::size_t offset;
    std::size_t count;
    std::size_t width;
    int type;
    bool is_normalised;
  };

  /// A sparse accessor replaces the elements at `places` by `changes`.
  struct Accessor {
    Elements elements;
    Elements places;
    Elements changes;
  };

  enum Mode : std::uint8_t { triangles = 4, strip = 5, fan = 6 };

  struct Primitive {
    int mode;
    int points;
    int indices;
    int material;
    std::vector<int> targets;  ///< The shifts of the points in each morph target.
  };

  struct Mesh {
    std::string name;
    std::vector<Primitive> primitives;
    std::vector<double> weights;
  };

  struct Material {
    std::vector<double> colour;  ///< Red, green and blue, in linear light.
    bool has_texture;
  };

  struct Node {
    std::string name;
    std::string instance_name;  ///< Maquette writes the name of the use in the node's extras.
    int mesh;
    bool is_skinned;
    std::vector<int> children;
    std::vector<double> matrix;
    std::vector<double> translation;
    std::vector<double> rotation;
    std::vector<double> scale;
    std::vector<double> weights;
    std::array<int, 3> instances;  ///< The shifts, turns and scales of EXT_mesh_gpu_instancing.
  };

  std::vector<std::string> buffers;
  std::vector<View> views;
  std::vector<Accessor> accessors;
  std::vector<Material> materials;
  std::vector<Mesh> meshes;
  std::vector<Node> nodes;
  std::vector<int> roots;
};

/// Reads the text or the binary form, with the buffers that it refers to in `folder`. The `Error`
/// says what is damaged, and does not name the file.
GltfFile parse_gltf(std::string& bytes, SourceFiles& files, const std::filesystem::path& folder);

/// An item of one of the file's lists, by a number that the file gives.
template <typename Item>
const Item& item_of(const std::vector<Item>& items, int index, std::string_view kind) {
  if (index < 0 || index >= std::ssize(items)) {
    throw Error("it refers to {} {}, which it does not have", kind, index);
  }
  return items[index];
}

}  // namespace maquette::exchange
