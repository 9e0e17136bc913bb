#include "render/draw_list.hpp"

#include "modeler/geometry/mesh/facets.hpp"
#include "modeler/geometry/mesh/slice.hpp"
#include "render/frustum.hpp"

#include <algorithm>

namespace maquette::render {
namespace {

// Moves a section's plane past the rounding of single precision, as a share of its distance from
// the eye.
constexpr double section_rounding = 1e-6;

// A software driver takes as long over an instance as over this many triangles.
constexpr double instance_load = 16;

// A detail level has about this many triangles, times the part's size over the level's error.
constexpr double level_triangles = 4;

// To make detail levels takes far longer than to draw without them once, so a picture at rest does
// without if the scene has few triangles, or draws each only a few times.
constexpr double few_triangles = 500'000;
constexpr double few_repeats = 3;

double triangles_of(const mesh::Model& model) {
  std::size_t count = 0;
  for (const mesh::Body& body : model.bodies) {
    count += body.triangles.size();
  }
  return static_cast<double>(count);
}

bool is_worth_simplifying(const Scene& scene) {
  std::vector<double> counts;
  double distinct = 0;
  for (const Scene::Node& node : scene.nodes) {
    double count = node.model ? triangles_of(*node.model) : 0;
    distinct += count;
    for (const Scene::Child& child : node.children) {
      count += counts[child.node];
    }
    counts.push_back(count);
  }
  return !counts.empty() &&
         counts[scene.root.node] > std::max(few_triangles, few_repeats * distinct);
}

// A large selection is easy to find as it is, and to draw it twice would slow the view down.
bool is_quick_to_draw_again(const Scene& scene, View view, std::shared_ptr<const Styles> styles) {
  const double most_load = view.moving ? 2e4 : 3e5;
  view.styles = std::move(styles);
  return load_of(scene, view, most_load) <= most_load;
}

constexpr float construction_opacity = 0.4F;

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

class DrawListBuilder {
 public:
  DrawListBuilder(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                  MeshStore& meshes)
      : view_(view),
        frustum_(view, window),
        quality_(quality_of(view)),
        simplifies_(view.moving || is_worth_simplifying(scene)),
        styles_(view.styles.get()),
        meshes_(meshes) {
    for (const Section& seen : frustum_.sections()) {
      Eigen::Vector4d kept_side;
      kept_side << -seen.normal, seen.normal.dot(seen.point) - section_rounding * seen.point.norm();
      cuts_.push_back({kept_side.cast<float>()});
    }
  }

  void take_in(const Box& seen) {
    nearest_ = std::min(nearest_, -seen.max().z());
    furthest_ = std::max(furthest_, -seen.min().z());
  }

  // Adds a node. Returns whether its children have to be added.
  bool add(const Scene::Node& node, Instance instance, const Pose& view_from_node) {
    const Box seen = transformed(view_from_node, node.box);
    if (!frustum_.may_show(node.box, view_from_node, seen) && !view_.construction) {
      return false;
    }

    const double pixel = frustum_.pixel_at(seen);
    const double pixels = node.box.diagonal().norm() / pixel;
    if (pixels >= quality_.speck && !node.model) {
      return true;
    }

    Style style = styles_->at(instance);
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
    const std::size_t level = simplifies_ ? mesh.level_for(quality_.error * pixel) : 0;
    const Pose view_from_mesh = view_from_node * translation(mesh.centre());
    const bool with_edges = quality_.shows_edges(pixels, mesh.edge_length() / pixel);
    const bool hides_backs = mesh.is_closed() && mesh.keeps_winding(level) && style.opacity == 1 &&
                             view_from_node.linear.determinant() > 0 && frustum_.is_uncut(seen);
    push({&mesh, level, {}, with_edges, level > 0, hides_backs}, view_from_mesh, node, style,
         instance);

    if (!style.ghost && !again_in_ && pixels > quality_.capped) {
      add_caps(node, instance, view_from_node, style.tint);
    }

    style.opacity *= construction_opacity;
    if (view_.construction && take_in_construction(*node.model, view_from_node)) {
      push({&meshes_.of(node.model, true), 0, {}, true, false}, view_from_mesh, node, style,
           instance);
    }
    return false;
  }

  // Adds the view's overlay, its echo, and what is seen through other parts.
  DrawList finish(const Scene& scene) {
    const Pose view_from_world = view_.camera.world_from_view().inverse();
    if (view_.overlay) {
      add(*view_.overlay, view_from_world * view_.overlay->world_from_model);
    }
    const auto add_again = [&](Pass pass, const Pose& motion, const Styles& styles) {
      again_in_ = pass;
      styles_ = &styles;
      scene.walk(view_from_world * motion, styles,
                 [&](const auto&... node) { return add(node...); });
    };
    if (view_.echo) {
      add_again(Pass::echo, view_.echo->motion, *view_.echo->styles);
    }
    if (view_.seen_through && is_quick_to_draw_again(scene, view_, view_.seen_through)) {
      add_again(Pass::seen_through, {}, *view_.seen_through);
    }
    // What is drawn behind something else is not shaded.
    std::ranges::stable_sort(batches_, {}, &Batch::depth);
    return {std::move(batches_), std::move(cuts_), frustum_.clip_from_view(nearest_, furthest_),
            !scene.is_exploded};
  }

 private:
  void add(const Overlay& overlay, const Pose& view_from_model) {
    GpuMesh& mesh = meshes_.of(overlay.model, false);
    take_in(transformed(view_from_model, mesh::box_of(*overlay.model)));
    push({&mesh, 0, Pass::overlay, false, true}, view_from_model * translation(mesh.centre()), {},
         {overlay.colour}, 0);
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
      const Vec3 normal = view_from_node.linear.transpose() * frustum_.sections()[index].normal;
      const double offset = frustum_.sections()[index].normal.dot(frustum_.sections()[index].point -
                                                                  view_from_node.origin);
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
    if (again_in_) {
      kind.pass = *again_in_;
    } else if (kind.pass == Pass::opaque) {
      kind.pass = pass_of(style);
    }

    const auto [entry, is_new] = indices_.try_emplace(
        {kind.mesh, kind.level, kind.pass, kind.edges, kind.hides_backs}, batches_.size());
    if (is_new) {
      batches_.push_back(std::move(kind));
    }

    InstanceData data{{}, node.colour, style.tint, instance};
    data.base.alpha = static_cast<std::uint8_t>(255 * style.opacity);
    std::ranges::transform(to_rows(view_from_mesh), data.view_from_mesh.begin(),
                           [](double value) { return static_cast<float>(value); });
    Batch& batch = batches_[entry->second];
    batch.instances.push_back(data);
    batch.depth = std::min(batch.depth, -view_from_mesh.origin.z());
  }

  const View& view_;
  Frustum frustum_;
  Quality quality_;
  bool simplifies_;
  const Styles* styles_;
  std::optional<Pass> again_in_;  ///< The pass of a second walk through the scene.

  MeshStore& meshes_;
  double nearest_ = infinity;
  double furthest_ = -infinity;
  std::vector<Cut> cuts_;
  std::vector<Batch> batches_;
  std::map<std::tuple<const GpuMesh*, std::size_t, Pass, bool, bool>, std::size_t> indices_;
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

double load_of(const Scene& scene, const View& view, double enough) {
  const Frustum frustum(view, {Vec2::Zero(), Vec2(view.size.width, view.size.height)});
  const Quality quality = quality_of(view);
  double load = 1;
  const auto add = [&](const Scene::Node& node, Instance, const Pose& view_from_node) {
    const Box seen = load > enough ? Box() : transformed(view_from_node, node.box);
    if (seen.isEmpty() || !frustum.may_show(node.box, view_from_node, seen)) {
      return false;
    }
    const double pixels = node.box.diagonal().norm() / frustum.pixel_at(seen);
    if (pixels < quality.speck) {
      load += 2 * instance_load;
    } else if (node.model) {
      load += instance_load +
              std::min(triangles_of(*node.model), level_triangles * pixels / quality.error);
    }
    return pixels >= quality.speck;
  };
  scene.walk(view.camera.world_from_view().inverse(), *view.styles, add);
  return load;
}

DrawList list_draws(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    MeshStore& meshes) {
  meshes.drop_unused();
  DrawListBuilder lister(scene, view, window, meshes);
  scene.walk(view.camera.world_from_view().inverse(), *view.styles,
             [&](const auto&... node) { return lister.add(node...); });
  return lister.finish(scene);
}

DrawList list_draws(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                    const OcclusionPicture& occlusion, MeshStore& meshes) {
  meshes.drop_unused();
  DrawListBuilder lister(scene, view, window, meshes);
  lister.take_in(transformed(view.camera.world_from_view().inverse() * scene.root.parent_from_child,
                             scene.nodes[scene.root.node].box));
  for (const OcclusionPicture::Part& part : occlusion.large) {
    lister.add(scene.nodes[part.node], part.instance, part.view_from_node);
  }
  return lister.finish(scene);
}

}  // namespace maquette::render
