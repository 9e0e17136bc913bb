#include "app/report/web/payload.hpp"

#include "db/packing.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/parallel.hpp"

namespace maquette::report {
namespace {

constexpr mesh::Packing fine_packing{0.0005, 0.1, false};
constexpr mesh::Packing coarse_packing{0.01, 1, false};

// A browser without a graphics card draws so many triangles quickly. More need coarser levels.
constexpr std::size_t most_triangles_without_levels = 200'000;

// A whole number is written without its point.
Json figure(double value, double steps_to_one = 1e4) {
  const double steps = std::round(value * steps_to_one);
  return std::fmod(steps, steps_to_one) == 0 ? Json(std::llround(value))
                                             : Json(steps / steps_to_one);
}

Json figures(const Vec3& point, double steps_to_one = 1e4) {
  return {figure(point.x(), steps_to_one), figure(point.y(), steps_to_one),
          figure(point.z(), steps_to_one)};
}

constexpr double steps_of_a_turn = 1e7;

std::string colour_text(Colour colour) {
  return colour.is_set() ? format_colour(colour) : "";
}

}  // namespace

// Writes the nodes that the root leads to, and no others.
class Payload::SceneWriter {
 public:
  SceneWriter(Payload& payload, const render::Scene& scene, const Describe& describe)
      : payload_(payload), scene_(scene), describe_(describe) {}

  Json run() {
    render::Scene::Child root = scene_.root;
    root.parent_from_child.origin -= payload_.origin_;
    Json holder{{"shape", -1}, {"colour", ""}, {"centre", {0, 0, 0}}, {"children", Json::array()}};
    add_child(holder["children"], root, 0);
    nodes_.push_back(std::move(holder));
    return {{"nodes", std::move(nodes_)}, {"turns", std::move(turns_)}};
  }

 private:
  void add_child(Json& children, const render::Scene::Child& child, render::Instance instance) {
    Json turn = Json::array();
    for (int at = 0; at < 9; ++at) {
      turn.push_back(figure(child.parent_from_child.linear(at / 3, at % 3), steps_of_a_turn));
    }
    const auto [entry, is_new] = turn_places_.try_emplace(turn.dump(), turns_.size());
    if (is_new) {
      turns_.push_back(std::move(turn));
    }
    children.push_back(place_for(child.node, instance));
    children.push_back(entry->second);
    std::ranges::move(figures(child.parent_from_child.origin), std::back_inserter(children));
  }

  std::size_t place_for(std::uint32_t index, render::Instance instance) {
    if (const auto known = places_.find(index); known != places_.end()) {
      return known->second;
    }
    const render::Scene::Node& node = scene_.nodes[index];
    Json children = Json::array();
    for (const render::Scene::Child& child : node.children) {
      add_child(children, child, instance + child.offset);
    }
    const bool has_shape =
        node.model && !box_of(*node.model).isEmpty() && !node.model->bodies.empty();
    Json own{{"shape", has_shape ? Json(payload_.shape_for(node.model)) : Json(-1)},
             {"colour", colour_text(node.colour)},
             {"centre", figures(node.box.isEmpty() ? Vec3(Vec3::Zero()) : Vec3(node.box.center()))},
             {"children", std::move(children)}};
    if (describe_) {
      describe_(own, node, instance);
    }
    nodes_.push_back(std::move(own));
    return places_[index] = nodes_.size() - 1;
  }

  Payload& payload_;
  const render::Scene& scene_;
  const Describe& describe_;
  Json nodes_ = Json::array();
  Json turns_ = Json::array();
  std::unordered_map<std::uint32_t, std::size_t> places_;
  std::unordered_map<std::string, std::size_t> turn_places_;
};

std::size_t Payload::shape_for(const std::shared_ptr<const mesh::Model>& model) {
  const auto [entry, is_new] = shapes_.try_emplace(model.get(), models_.size());
  if (is_new) {
    models_.push_back(model);
  }
  return entry->second;
}

std::size_t Payload::add_scene(const render::Scene& scene, const Describe& describe) {
  scenes_.push_back(SceneWriter(*this, scene, describe).run());
  std::size_t triangles = 0;
  scene.walk({}, {}, [&](const render::Scene::Node& node, render::Instance, const Pose&) {
    for (const mesh::Body& body : node.model ? node.model->bodies : std::span<const mesh::Body>()) {
      triangles += body.triangles.size();
    }
    return true;
  });
  triangles_ = std::max(triangles_, triangles);
  return scenes_.size() - 1;
}

Json Payload::add_picture(std::string_view jpeg) {
  bytes_ += jpeg;
  return {bytes_.size() - jpeg.size(), bytes_.size()};
}

Json Payload::place_of(const Vec3& point) const {
  return figures(point - origin_);
}

Json Payload::shot_of(const render::View& view, std::size_t scene) const {
  const render::Camera& camera = view.camera;
  Json shot{{"scene", scene},
            {"camera",
             {{"target", place_of(camera.target)},
              {"distance", figure(camera.distance)},
              {"heading", figure(camera.heading)},
              {"elevation", figure(camera.elevation)},
              {"yUp", camera.y_up}}}};
  for (const char* list : {"sections", "styles", "markers", "strokes", "labels"}) {
    shot[list] = Json::array();
  }
  for (const auto& [point, normal] : view.sections) {
    shot["sections"].push_back(
        {{"point", place_of(point)}, {"normal", figures(normal, steps_of_a_turn)}});
  }
  for (const auto& [first, style] : view.styles->runs()) {
    shot["styles"].push_back({first, colour_text(style.tint), figure(style.tint.alpha / 255.0),
                              figure(style.opacity), style.ghost});
  }
  for (const auto& [point, colour] : view.markers) {
    shot["markers"].push_back({{"point", place_of(point)}, {"colour", colour_text(colour)}});
  }
  std::vector<render::Stroke> strokes = view.strokes;
  if (view.dimension) {
    strokes.emplace_back(*view.dimension).form = render::Stroke::Form::dimension;
  }
  for (const auto& [from, to, colour, form] : strokes) {
    constexpr std::array forms{"line", "dimension", "arrow", "cloud"};
    shot["strokes"].push_back({{"from", place_of(from)},
                               {"to", place_of(to)},
                               {"colour", colour_text(colour)},
                               {"form", forms.at(static_cast<std::size_t>(form))}});
  }
  for (const render::Label& label : view.labels) {
    shot["labels"].push_back({{"point", place_of(label.point)},
                              {"text", label.text},
                              {"colour", colour_text(label.colour)}});
  }
  return shot;
}

void Payload::add_motion(Json& numbers, const Pose& motion) const {
  for (const double value : to_rows(translation(-origin_) * motion * translation(origin_))) {
    numbers.push_back(figure(value, 1e6));
  }
}

std::string Payload::finish(Json review, bool is_coarse, Progress& progress) {
  mesh::Packing packing = is_coarse ? coarse_packing : fine_packing;
  packing.has_coarser_levels = triangles_ > most_triangles_without_levels;
  std::vector<mesh::PackedMesh> meshes(models_.size());
  progress.begin("Packing the meshes", meshes.size());
  in_parallel(meshes.size(), 0, progress,
              [&](std::size_t at) { meshes[at] = packed(*models_[at], packing); });

  // Two revisions have most of their shapes in common.
  std::map<std::string_view, std::size_t> starts;
  review["shapes"] = Json::array();
  for (std::size_t at = 0; at < meshes.size(); ++at) {
    const mesh::PackedMesh& mesh = meshes[at];
    const auto [start, is_new] = starts.try_emplace(mesh.bytes, bytes_.size());
    bytes_ += is_new ? mesh.bytes : "";
    Json palette = Json::array();
    std::ranges::transform(mesh.palette, std::back_inserter(palette), colour_text);
    Json levels = Json::array();
    for (const auto& [triangles, error] : mesh.levels) {
      levels.push_back({{"triangles", triangles}, {"error", figure(error)}});
    }
    review["shapes"].push_back({{"at", start->second},
                                {"points", mesh.points},
                                {"origin", figures(mesh.origin, 1e9)},
                                {"step", mesh.step},
                                {"palette", std::move(palette)},
                                {"levels", std::move(levels)},
                                {"solid", is_closed(*models_[at])}});
  }
  review["scenes"] = std::move(scenes_);
  review["origin"] = to_json(origin_);

  progress.begin("Writing the page");
  const std::string text = to_text(review);
  return db::deflated(to_bytes(static_cast<std::uint32_t>(text.size())) + text + bytes_);
}

}  // namespace maquette::report
