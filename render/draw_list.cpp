#include "render/draw_list.hpp"

#include "modeler/mesh/facets.hpp"

#include <algorithm>

namespace maquette::render {
namespace {

// In pixels.
struct Quality {
  double error;       // Of a detail level.
  double speck;       // Anything smaller is a box.
  double edge_pitch;  // Edges that lie closer together than this would only be a blot.
};

constexpr Quality at_rest{0.35, 2, 3};
constexpr Quality in_motion{1.2, 5, 7};

constexpr float construction_opacity = 0.4F;

mesh::Model unit_cube() {
  mesh::Facets facets;
  const Box cube(Vec3::Constant(-0.5), Vec3::Constant(0.5));
  for (int corner = 0; corner < 8; ++corner) {
    facets.points.push_back(cube.corner(static_cast<Box::CornerType>(corner)));
  }
  facets.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                      {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return {{mesh::body_from_facets(facets)}};
}

class Lister {
 public:
  Lister(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window, MeshStore& meshes)
      : scene_(scene), view_(view), quality_(view.moving ? in_motion : at_rest), meshes_(meshes) {
    const double pixel = Camera::pixel_size(1, view.size);
    const Vec2 middle = Vec2(view.size.width, view.size.height) / 2;
    low_ = Vec2(window.min().x() - middle.x(), middle.y() - window.max().y()) * pixel;
    high_ = Vec2(window.max().x() - middle.x(), middle.y() - window.min().y()) * pixel;
  }

  void add(std::uint32_t index, Instance instance, const Pose& view_from_node) {
    const Scene::Node& node = scene_.nodes[index];
    const Box seen = transformed(view_from_node, node.box);
    if (seen.isEmpty() || (is_outside(seen) && !view_.construction)) {
      return;
    }

    const double pixel = Camera::pixel_size(std::max(-seen.max().z(), 1e-9), view_.size);
    const double pixels = node.box.diagonal().norm() / pixel;
    if (pixels >= quality_.speck && !node.model) {
      for (const Scene::Child& child : node.children) {
        add(child.node, instance + child.offset, view_from_node * child.parent_from_child);
      }
      return;
    }

    Style style = view_.styles.at(instance);
    if (style.opacity == 0) {
      return;
    }
    take_in(seen);
    if (pixels < quality_.speck) {
      const Pose stretched{(0.8 * node.box.sizes()).asDiagonal(), node.box.center()};
      push({&meshes_.cube(), 0, {}, false, true}, view_from_node * stretched, node, style,
           instance);
      return;
    }

    GpuMesh& mesh = meshes_.of(node.model, false);
    const std::size_t level = mesh.level_for(quality_.error * pixel);
    const Pose view_from_mesh = view_from_node * translation(mesh.centre());
    const bool with_edges = pixels * pixels > quality_.edge_pitch * mesh.edge_length() / pixel;
    push({&mesh, level, {}, with_edges, level > 0}, view_from_mesh, node, style, instance);

    style.opacity *= construction_opacity;
    if (view_.construction && take_in_construction(*node.model, view_from_node)) {
      push({&meshes_.of(node.model, true), 0, {}, true, false}, view_from_mesh, node, style,
           instance);
    }
  }

  DrawList finish() {
    const double far = std::max(1.01 * furthest_, 1e-6);
    const double near =
        std::clamp(0.99 * nearest_, std::min(0.02 * view_.camera.distance, far / 2), far / 1.01);
    const Vec2 size = high_ - low_;
    const Vec2 shift = (high_ + low_).cwiseQuotient(size);

    Eigen::Matrix4d clip_from_view;
    clip_from_view.row(0) << 2 / size.x(), 0, shift.x(), 0;
    clip_from_view.row(1) << 0, 2 / size.y(), shift.y(), 0;
    clip_from_view.row(2) << 0, 0, (near + far) / (near - far), 2 * near * far / (near - far);
    clip_from_view.row(3) << 0, 0, -1, 0;
    return {std::move(batches_), clip_from_view.cast<float>()};
  }

 private:
  bool is_outside(const Box& seen) const {
    const double front = std::max(-seen.max().z(), 0.0);
    const double back = -seen.min().z();
    return back <= 0 ||
           (seen.min().head<2>().array() > (high_ * front).cwiseMax(high_ * back).array()).any() ||
           (seen.max().head<2>().array() < (low_ * front).cwiseMin(low_ * back).array()).any();
  }

  void take_in(const Box& seen) {
    nearest_ = std::min(nearest_, -seen.max().z());
    furthest_ = std::max(furthest_, -seen.min().z());
  }

  bool take_in_construction(const mesh::Model& model, const Pose& view_from_node) {
    bool has_some = false;
    for (const mesh::Body& body : model.bodies) {
      if (body.role == mesh::Role::construction) {
        take_in(transformed(view_from_node, body.box));
        has_some = true;
      }
    }
    return has_some;
  }

  void push(Batch kind, const Pose& view_from_mesh, const Scene::Node& node, const Style& style,
            Instance instance) {
    kind.pass = style.ghost ? Pass::ghost : style.opacity < 1 ? Pass::translucent : Pass::opaque;
    const auto [entry, is_new] =
        indices_.try_emplace({kind.mesh, kind.level, kind.pass, kind.edges}, batches_.size());
    if (is_new) {
      batches_.push_back(std::move(kind));
    }

    InstanceData data{{}, node.colour, style.tint, instance};
    data.base.alpha = static_cast<std::uint8_t>(255 * style.opacity);
    std::ranges::transform(to_rows(view_from_mesh), data.view_from_mesh.begin(),
                           [](double value) { return static_cast<float>(value); });
    batches_[entry->second].instances.push_back(data);
  }

  const Scene& scene_;
  const View& view_;
  Quality quality_;
  MeshStore& meshes_;
  Vec2 low_;  // The window at a depth of 1.
  Vec2 high_;
  double nearest_ = infinity;
  double furthest_ = 0;
  std::vector<Batch> batches_;
  std::map<std::tuple<const GpuMesh*, std::size_t, Pass, bool>, std::size_t> indices_;
};

}  // namespace

MeshStore::MeshStore() : cube_(std::make_unique<GpuMesh>(unit_cube(), false)) {}

GpuMesh& MeshStore::of(const std::shared_ptr<const mesh::Model>& model, bool construction) {
  Entry& entry = entries_[model.get()];
  std::unique_ptr<GpuMesh>& mesh = entry.meshes[construction ? 1 : 0];
  if (!mesh) {
    entry.model = model;
    mesh = std::make_unique<GpuMesh>(*model, construction);
  }
  return *mesh;
}

void MeshStore::drop_unused() {
  std::erase_if(entries_, [](const auto& entry) { return entry.second.model.expired(); });
}

DrawList list_draws(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    MeshStore& meshes) {
  meshes.drop_unused();
  Lister lister(scene, view, window, meshes);
  if (!scene.nodes.empty()) {
    lister.add(scene.root.node, 0,
               view.camera.world_from_view().inverse() * scene.root.parent_from_child);
  }
  return lister.finish();
}

}  // namespace maquette::render
