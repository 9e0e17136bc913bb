#include "modeler/check/compare/rescaling.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"

namespace maquette::compare {
namespace {

// Inches, feet, centimetres and metres in millimetres, and those between them that get confused.
constexpr std::array unit_factors{25.4, 304.8, 10.0, 100.0, 1000.0, 2.54, 1000 / 25.4};
constexpr double factor_slack = 0.02;

std::map<std::string, double> sizes_by_name(const assembly::Mockup& mockup) {
  const assembly::Tree& tree = mockup.tree();
  std::map<std::string, double> sizes;
  for (const std::uint32_t part : tree.bottom_up()) {
    if (const mesh::Model* model = mockup.model(part);
        model != nullptr && mass_of(*model).area > 0) {
      // A single part is named after its file.
      double& size = sizes[tree.placed_parts() == 1 ? "" : to_lower(tree.bom().parts[part].name)];
      size = std::max(size, std::sqrt(mass_of(*model).area));
    }
  }
  return sizes;
}

void scale(std::vector<mesh::Pole>& poles, double factor) {
  for (mesh::Pole& pole : poles) {
    pole.head<3>() *= factor;
  }
}

void scale(mesh::Body& body, double factor) {
  const auto narrow = static_cast<float>(factor);
  body.mass = {body.mass.volume * std::pow(factor, 3), body.mass.area * factor * factor,
               body.mass.centroid * factor};
  for (mesh::Vertex& vertex : body.vertices) {
    vertex.point *= factor;
  }
  for (mesh::Triangle& triangle : body.triangles) {
    triangle.sag *= narrow;
  }
  for (mesh::Segment& segment : body.segments) {
    segment.sag *= narrow;
  }
  for (mesh::Face& face : body.faces) {
    face.sag = 0;
    face.surface.origin *= factor;
    face.surface.radius *= factor;
    face.surface.tube_radius *= factor;
  }
  for (mesh::Edge& edge : body.edges) {
    edge.curve.centre *= factor;
    edge.curve.radius *= factor;
  }
  for (mesh::SplineSurface& spline : body.surface_splines) {
    scale(spline.poles, factor);
  }
  for (mesh::SplineCurve& spline : body.curve_splines) {
    scale(spline.poles, factor);
  }
  body.box.setEmpty();
  body.face_nodes = body.triangle_nodes = body.segment_nodes = {};
  body.face_edges.clear();
  finish(body);
}

}  // namespace

double unit_factor_between(const assembly::Mockup& before, const assembly::Mockup& after) {
  const std::map<std::string, double> earlier = sizes_by_name(before);
  std::vector<double> ratios;
  for (const auto& [name, size] : sizes_by_name(after)) {
    if (const auto same = earlier.find(name); same != earlier.end()) {
      ratios.push_back(size / same->second);
    }
  }
  for (const double unit : unit_factors) {
    for (const double factor : {unit, 1 / unit}) {
      if (2 * std::ranges::count_if(
                  ratios,
                  [&](double ratio) { return std::abs(ratio / factor - 1) < factor_slack; }) >
          std::ssize(ratios)) {
        return factor;
      }
    }
  }
  return 1;
}

assembly::Mockup rescaled(const assembly::Mockup& mockup, double factor) {
  const auto id_for = [&](ModelId id) {
    return static_cast<ModelId>(hash_bytes(to_bytes(id, factor)));
  };
  mesh::Models models;
  for (const auto& [id, model] : mockup.models()) {
    mesh::Model copy = *model;
    for (mesh::Body& body : copy.bodies) {
      scale(body, factor);
    }
    for (Vec3& point : copy.curves) {
      point *= factor;
    }
    models[id_for(id)] = std::make_shared<const mesh::Model>(std::move(copy));
  }

  assembly::Bom bom = mockup.tree().bom();
  for (assembly::Part& part : bom.parts) {
    part.datum.origin *= factor;
    if (part.model) {
      part.model = id_for(*part.model);
    }
  }
  for (assembly::Relation& relation : bom.relations) {
    relation.parent_from_child.origin *= factor;
  }
  return {assembly::Tree(std::move(bom)), std::move(models)};
}

}  // namespace maquette::compare
