#include "render/draw_list.hpp"

#include "modeler/mesh/facets.hpp"
#include "modeler/mesh/slice.hpp"

#include <algorithm>

namespace maquette::render {
namespace {

// A software driver takes as long over an instance as over so many triangles.
constexpr double instance_load = 16;

constexpr float construction_opacity = 0.4F;

// A section lies this far into what it keeps, so that a face in its very plane is cut away whole.
constexpr double section_inset = 2e-4;

// A cap is a little paler than its part, which keeps dark ones apart and red ones from a clash.
Colour cap_colour(Colour own, Colour tint) {
  const auto channel = [&](double base, double added) {
    return static_cast<std::uint8_t>(
        std::lerp(std::lerp(base, added, tint.alpha / 255.0), 255, 0.3));
  };
  return {channel(own.red, tint.red), channel(own.green, tint.green), channel(own.blue, tint.blue),
          255};
}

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
  Lister(const View& view, const Eigen::AlignedBox2d& window, MeshStore& meshes)
      : view_(view), quality_(quality_of(view)), meshes_(meshes) {
    const double pixel = view.camera.pixel_size(1, view.size);
    const Vec2 middle = Vec2(view.size.width, view.size.height) / 2;
    low_ = Vec2(window.min().x() - middle.x(), middle.y() - window.max().y()) * pixel;
    high_ = Vec2(window.max().x() - middle.x(), middle.y() - window.min().y()) * pixel;

    const Pose view_from_world = view.camera.world_from_view().inverse();
    for (const Section& section : view.sections) {
      const Section& seen = sections_.emplace_back(
          Section{view_from_world * Vec3(section.point - section_inset * section.normal),
                  view_from_world.linear * section.normal});
      Eigen::Vector4d kept_side;
      kept_side << -seen.normal, seen.normal.dot(seen.point) - 1e-6 * seen.point.norm();
      cuts_.push_back({kept_side.cast<float>()});
    }
  }

  double load() const { return load_; }

  void take_in(const Box& seen) {
    nearest_ = std::min(nearest_, -seen.max().z());
    furthest_ = std::max(furthest_, -seen.min().z());
  }

  // Returns whether its children have to be added.
  bool add(const Scene::Node& node, Instance instance, const Pose& view_from_node) {
    const Box seen = transformed(view_from_node, node.box);
    if ((is_outside(seen) || is_cut_away(node.box, view_from_node)) && !view_.construction) {
      return false;
    }

    const double pixel = view_.camera.pixel_size(std::max(-seen.max().z(), 1e-9), view_.size);
    const double pixels = node.box.diagonal().norm() / pixel;
    if (pixels >= quality_.speck && !node.model) {
      return true;
    }

    Style style = (is_echo_ ? view_.echo->styles : view_.styles)->at(instance);
    if (style.opacity == 0) {
      return false;
    }
    take_in(seen);
    if (pixels < quality_.speck) {
      const Pose stretched{(0.8 * node.box.sizes()).asDiagonal(), node.box.center()};
      push({&meshes_.cube(), 0, {}, false, true}, view_from_node * stretched, node, style,
           instance);
      return false;
    }

    GpuMesh& mesh = meshes_.of(node.model, false);
    const std::size_t level = mesh.level_for(quality_.error * pixel);
    const Pose view_from_mesh = view_from_node * translation(mesh.centre());
    const bool with_edges = quality_.shows_edges(pixels, mesh.edge_length() / pixel);
    push({&mesh, level, {}, with_edges, level > 0}, view_from_mesh, node, style, instance);

    if (!style.ghost && !is_echo_ && pixels > quality_.capped) {
      add_caps(node, instance, view_from_node, style.tint);
    }

    style.opacity *= construction_opacity;
    if (view_.construction && take_in_construction(*node.model, view_from_node)) {
      push({&meshes_.of(node.model, true), 0, {}, true, false}, view_from_mesh, node, style,
           instance);
    }
    return false;
  }

  // Adds the view's overlay and echo.
  DrawList finish(const Scene& scene) {
    const Pose view_from_world = view_.camera.world_from_view().inverse();
    if (view_.overlay) {
      add(*view_.overlay, view_from_world * view_.overlay->world_from_model);
    }
    if (view_.echo) {
      is_echo_ = true;
      scene.walk(view_from_world * view_.echo->motion, *view_.echo->styles,
                 [&](const auto&... node) { return add(node...); });
    }
    return {std::move(batches_), std::move(cuts_), projection(), !scene.is_exploded, load_};
  }

 private:
  void add(const Overlay& overlay, const Pose& view_from_model) {
    GpuMesh& mesh = meshes_.of(overlay.model, false);
    take_in(transformed(view_from_model, mesh::box_of(*overlay.model)));
    push({&mesh, 0, Pass::overlay, false, true}, view_from_model * translation(mesh.centre()), {},
         {overlay.colour}, 0);
  }

  Eigen::Matrix4f projection() const {
    const bool is_flat = view_.camera.orthographic;
    const double margin = 0.01 * std::max(furthest_ - nearest_, view_.camera.distance);
    const double far = is_flat ? furthest_ + margin : std::max(1.01 * furthest_, 1e-6);
    const double near =
        is_flat ? nearest_ - margin
                : std::clamp(0.99 * nearest_,
                             std::min(nearest_share * view_.camera.distance, far / 2), far / 1.01);
    const Vec2 size = high_ - low_;
    const Vec2 shift = (high_ + low_).cwiseQuotient(size);

    Eigen::Matrix4d clip_from_view = Eigen::Vector4d(2 / size.x(), 2 / size.y(), 0, 0).asDiagonal();
    if (is_flat) {
      clip_from_view(2, 2) = 2 / (near - far);
      clip_from_view.col(3) << -shift, (near + far) / (near - far), 1;
    } else {
      clip_from_view.col(2) << shift, (near + far) / (near - far), -1;
      clip_from_view(2, 3) = 2 * near * far / (near - far);
    }
    return clip_from_view.cast<float>();
  }
  bool is_outside(const Box& seen) const {
    const double front = view_.camera.orthographic ? 1 : std::max(-seen.max().z(), 0.0);
    const double back = view_.camera.orthographic ? 1 : -seen.min().z();
    return back <= 0 ||
           (seen.min().head<2>().array() > (high_ * front).cwiseMax(high_ * back).array()).any() ||
           (seen.max().head<2>().array() < (low_ * front).cwiseMin(low_ * back).array()).any();
  }

  bool is_cut_away(const Box& box, const Pose& view_from_box) const {
    return std::ranges::any_of(sections_, [&](const Section& section) {
      const Vec3 normal = view_from_box.linear.transpose() * section.normal;
      return section.normal.dot(view_from_box * Vec3(box.center()) - section.point) >
             normal.cwiseAbs().dot(box.sizes()) / 2;
    });
  }

  void add_caps(const Scene::Node& node, Instance instance, const Pose& view_from_node,
                Colour tint) {
    const auto seen = [&](const Vec3& point) -> Eigen::Vector3f {
      return (view_from_node * point).cast<float>();
    };
    const double error =
        quality_.error / 3 * view_.camera.pixel_size(view_.camera.distance, view_.size);
    for (std::size_t index = 0; index < cuts_.size(); ++index) {
      Cut& cut = cuts_[index];
      const Vec3 normal = view_from_node.linear.transpose() * sections_[index].normal;
      const double offset =
          sections_[index].normal.dot(sections_[index].point - view_from_node.origin);
      for (const mesh::Body& body : node.model->bodies) {
        mesh::Slice slice = body.role == mesh::Role::construction
                                ? mesh::Slice{}
                                : mesh::slice(body, normal, offset, error);
        for (const mesh::Chord& chord : slice.outline) {
          cut.outlines.insert(cut.outlines.end(), {seen(chord[0]), seen(chord[1])});
        }
        if (body.role != mesh::Role::solid || slice.outline.empty()) {
          continue;
        }

        const Colour own = body.faces.front().colour;
        slice.outline.insert(slice.outline.end(), slice.links.begin(), slice.links.end());
        cut.caps.push_back({{static_cast<std::uint32_t>(cut.fans.size()),
                             static_cast<std::uint32_t>(3 * slice.outline.size())},
                            cap_colour(own.is_set() ? own : node.colour, tint),
                            instance});
        for (const mesh::Chord& chord : slice.outline) {
          cut.fans.insert(cut.fans.end(),
                          {seen(slice.outline[0][0]), seen(chord[0]), seen(chord[1])});
        }
      }
    }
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
    kind.pass = is_echo_ ? Pass::echo : kind.pass == Pass::opaque ? pass_of(style) : kind.pass;
    load_ += instance_load + static_cast<double>(kind.mesh->triangles(kind.level) +
                                                 (kind.edges ? 2 * kind.mesh->lines() : 0));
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

  const View& view_;
  Quality quality_;
  bool is_echo_ = false;
  double load_ = 0;
  MeshStore& meshes_;
  Vec2 low_;  // The window at a depth of 1.
  Vec2 high_;
  double nearest_ = infinity;
  double furthest_ = -infinity;
  std::vector<Section> sections_;
  std::vector<Cut> cuts_;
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

std::optional<DrawList> list_draws(const Scene& scene, const View& view,
                                   const Eigen::AlignedBox2d& window, double most_load,
                                   MeshStore& meshes) {
  meshes.drop_unused();
  Lister lister(view, window, meshes);
  scene.walk(view.camera.world_from_view().inverse(), *view.styles, [&](const auto&... node) {
    return lister.load() <= most_load && lister.add(node...);
  });
  return lister.load() <= most_load ? std::optional(lister.finish(scene)) : std::nullopt;
}

DrawList list_draws(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    const Crowd& crowd, MeshStore& meshes) {
  Lister lister(view, window, meshes);
  lister.take_in(transformed(view.camera.world_from_view().inverse() * scene.root.parent_from_child,
                             scene.nodes[scene.root.node].box));
  for (const Crowd::Part& part : crowd.large) {
    lister.add(scene.nodes[part.node], part.instance, part.view_from_node);
  }
  return lister.finish(scene);
}

}  // namespace maquette::render
