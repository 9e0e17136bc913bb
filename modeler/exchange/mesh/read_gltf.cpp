// glTF 2.0, text or binary: the node tree of its scene. Nodes that are alike are one part.
#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/export.hpp"
#include "modeler/exchange/importer.hpp"
#include "modeler/exchange/mesh/gltf_meshes.hpp"

#include <Eigen/SVD>

#include <algorithm>

namespace maquette::exchange {
namespace {

using Eigen::Affine3d;

constexpr double millimetres_per_metre = 1000;

// Single precision leaves a rotation this far from being one.
constexpr double rounding = 2e-6;

constexpr std::size_t most_instances = 2'000'000;

Affine3d placement_of(std::span<const double> shift, std::span<const double> turn,
                      std::span<const double> scale) {
  if (shift.size() % 3 != 0 || turn.size() % 4 != 0 || scale.size() % 3 != 0) {
    throw Error("a node's position has the wrong number of values");
  }
  Affine3d placement = Affine3d::Identity();
  placement.translate(shift.empty() ? Vec3::Zero() : Vec3(shift.data()));
  placement.rotate(turn.empty() ? Eigen::Quaterniond::Identity()
                                : Eigen::Quaterniond(turn.data()).normalized());
  return placement.scale(scale.empty() ? Vec3::Ones() : Vec3(scale.data()));
}

Affine3d placement_of(const GltfFile::Node& node) {
  if (node.matrix.empty()) {
    return placement_of(node.translation, node.rotation, node.scale);
  }
  if (node.matrix.size() != 16) {
    throw Error("a node's matrix has {} values, not 16", node.matrix.size());
  }
  return Affine3d(Eigen::Matrix4d(node.matrix.data()));
}

// The placements from EXT_mesh_gpu_instancing, which repeats a node's mesh.
std::vector<Affine3d> instances_of(const GltfFile& model, const GltfFile::Node& node,
                                   std::size_t& so_far) {
  constexpr std::array<std::size_t, 3> widths{3, 4, 3};
  std::array<std::vector<double>, 3> lists;
  std::size_t count = 0;
  for (std::size_t at = 0; at < 3; ++at) {
    if (node.instances[at] >= 0) {
      lists[at] = values_of(model, node.instances[at], widths[at]);
      count = std::max(count, lists[at].size() / widths[at]);
    }
  }

  std::vector<Affine3d> instances;
  so_far += count;
  if (so_far > most_instances) {
    throw Error("its nodes repeat their meshes more than {}", counted(most_instances, "time"));
  }
  instances.reserve(count);
  for (std::size_t index = 0; index < count; ++index) {
    const auto piece = [&](std::size_t at) {
      return lists[at].size() < (index + 1) * widths[at]
                 ? std::span<double>()
                 : std::span(lists[at]).subspan(index * widths[at], widths[at]);
    };
    instances.push_back(placement_of(piece(0), piece(1), piece(2)));
  }
  return instances;
}

class GltfBomBuilder {
 public:
  GltfBomBuilder(Importer& importer, const GltfFile& model, double unit)
      : importer_(importer), model_(model), unit_(unit), is_visited_(model.nodes.size()) {}

  /// `stretch` is what the nodes above have of scale and shear, which goes into the geometry.
  void add(int index, const Mat3& stretch, const Pose& world_from_parent, const std::string& above,
           std::vector<Top>& siblings, std::size_t depth = 0) {
    const GltfFile::Node& node = item_of(model_.nodes, index, "node");
    if (is_visited_[index] || depth >= limit::levels) {
      throw Error("node {} contains itself, has two parents, or lies too deep", index);
    }
    is_visited_[index] = true;
    importer_.progress.throw_if_cancelled();
    const auto [pose, own_stretch] = split_up(stretch * placement_of(node));
    const Pose world = world_from_parent * pose;

    std::string name(trim(node.name));
    if (name.empty() && node.mesh >= 0) {
      name = trim(item_of(model_.meshes, node.mesh, "mesh").name);
    }
    if (name.empty()) {
      name = above;
    }

    std::vector<Top> held;
    const std::vector<Affine3d> instances = instances_of(model_, node, instances_);
    for (const Affine3d& instance : instances) {
      const auto [inner, inner_stretch] = split_up(own_stretch * instance);
      add_mesh(node, name, inner_stretch, {world, inner}, held);
    }
    if (instances.empty()) {
      add_mesh(node, name, own_stretch, {world, {}}, held);
    }
    const bool is_single = instances.empty() && held.size() == 1;
    for (const int child : node.children) {
      add(child, own_stretch, world, name, held, depth + 1);
    }
    if (!held.empty()) {
      siblings.push_back({is_single && held.size() == 1 ? held[0].part : holder(name, held), pose,
                          node.instance_name});
    }
  }

  Box box;                                  ///< Around all meshes so far, in millimetres.
  std::set<std::string> without_triangles;  ///< The nodes whose meshes are only lines or points.

 private:
  // The polar decomposition: with the singular value decomposition A = U S Vᵀ, the rigid part is U
  // Vᵀ, and the stretch that comes before it is V S Vᵀ.
  std::pair<Pose, Mat3> split_up(const Affine3d& placement) const {
    if (!placement.matrix().allFinite()) {
      throw Error("a node's position is not finite");
    }
    const Eigen::JacobiSVD<Mat3> parts(placement.linear(),
                                       Eigen::ComputeFullU | Eigen::ComputeFullV);
    const Mat3 turn = parts.matrixU() * parts.matrixV().transpose();
    const Mat3 stretch = turn.transpose() * placement.linear();
    return {tidied({turn, unit_ * placement.translation()}),
            stretch.isIdentity(rounding) ? Mat3::Identity() : stretch};
  }

  void add_mesh(const GltfFile::Node& node, const std::string& name, const Mat3& stretch,
                const std::array<Pose, 2>& world_from_node_from_mesh, std::vector<Top>& held) {
    const int mesh = node.mesh;
    if (mesh < 0 || stretch.isZero(0)) {
      return;
    }
    const std::vector<double>& weights =
        node.weights.empty() ? item_of(model_.meshes, mesh, "mesh").weights : node.weights;
    const auto& [world_from_node, node_from_mesh] = world_from_node_from_mesh;
    const double size = stretch.norm();
    const Eigen::Matrix3i form = (stretch / (size * 10 * rounding)).array().rint().cast<int>();
    const auto [entry, is_new] = shapes_.try_emplace(to_bytes(
        mesh, weights, node.is_skinned, form, std::lround(std::log(size) / (10 * rounding))));
    Shape& shape = entry->second;
    if (is_new) {
      importer_.admit_triangles(triangles_in(model_, mesh));
      mesh::Facets facets = facets_of(model_, mesh, weights);
      join_equal_points(facets);
      for (Vec3& point : facets.points) {
        point = unit_ * stretch * point;
      }
      shape.box = facets.triangles.empty() ? Box() : box_of(facets);
      shape.index = importer_.add_shape(std::move(facets), 1);
    }
    if (shape.box.isEmpty()) {
      without_triangles.insert(name);
      return;
    }

    box.extend(transformed(world_from_node * node_from_mesh, shape.box));
    if (!shape.parts.contains(name)) {
      shape.parts[name] = importer_.add_part(
          {.name = name,
           .problem = node.is_skinned ? "its glTF skin may bend it, and was not applied" : ""},
          shape.index);
    }
    held.push_back({shape.parts[name], node_from_mesh});
  }

  // The format shares meshes but not nodes, so a repeated subassembly is known by its content.
  PartId holder(const std::string& name, const std::vector<Top>& held) {
    const auto [entry, is_new] = holders_.try_emplace(to_bytes(name, held));
    if (is_new) {
      entry->second = importer_.bom.add({.name = name});
      for (const Top& child : held) {
        importer_.bom.relate(entry->second, child.part, child.pose, child.name);
      }
    }
    return entry->second;
  }

  struct Shape {
    std::size_t index = 0;
    Box box;
    std::map<std::string, PartId> parts;
  };

  Importer& importer_;
  const GltfFile& model_;
  double unit_;
  std::vector<bool> is_visited_;
  std::size_t instances_ = 0;
  std::map<std::string, Shape> shapes_;  ///< By the mesh, its weights and its rounded stretch.
  std::map<std::string, PartId> holders_;
};

}  // namespace

bool is_gltf(std::string_view bytes) {
  return bytes.starts_with("glTF") ||
         (trim(opening_of(bytes)).starts_with('{') && bytes.find("\"asset\"") != bytes.npos);
}

Top read_gltf(Importer& importer, SourceFile& file) try {
  const GltfFile model = parse_gltf(file.bytes, importer.files, file.path.parent_path());
  const double unit = file.unit.value_or(millimetres_per_metre);
  GltfBomBuilder builder(importer, model, unit);
  std::vector<Top> tops;
  for (const int root : model.roots) {
    builder.add(root, Mat3::Identity(), {}, stem_of(file.path), tops);
  }
  if (tops.empty()) {
    throw Error("its scene holds no triangles");
  }
  if (const std::set<std::string>& lost = builder.without_triangles; !lost.empty()) {
    importer.notice(fmt::format("{}: lines and points were left out, which is all there is of {}.",
                                file.path.string(),
                                some_of(std::vector(lost.begin(), lost.end()))));
  }
  importer.note_size(file, {builder.box.min() / unit, builder.box.max() / unit}, unit, !file.unit);
  return importer.holder_of(tops, stem_of(file.path));
} catch (const PastLimit&) {
  throw;
} catch (const Error& error) {
  const std::string_view what = error.what();
  throw Error("{}: {}{}", file.path.string(), what,
              what.ends_with('?') || what.ends_with('.') ? "" : ".");
}

Format gltf_format() {
  return {"glTF", Holds::meshes, ".gltf .glb", is_gltf, read_gltf, ".glb .gltf", write_gltf};
}

}  // namespace maquette::exchange
