// What an OBJ file and an MTL file say.
#pragma once

#include "modeler/base/progress.hpp"
#include "modeler/geometry/mesh/body.hpp"

#include <map>

namespace maquette::exchange {

/// Names are in the file's own encoding, and empty where it gives none.
struct ObjContent {
  struct Polygon {
    mesh::Run corners;
    std::uint32_t material;
  };

  struct Group {
    std::string name;
    std::vector<Polygon> polygons;
  };

  struct Object {
    std::string name;
    std::vector<Group> groups;
  };

  std::vector<Vec3> points;
  std::vector<std::uint32_t> corners;  ///< Places in `points`.
  std::vector<Object> objects;         ///< Every object and every group has a polygon.
  std::vector<std::string> materials{""};
  std::vector<std::string> libraries;  ///< What follows each `mtllib`.
  bool has_free_forms = false;
};

/// Throws an `Error` that names the file and the line.
ObjContent parse_obj(std::string_view text, const std::string& name, const Progress& progress);

/// The diffuse colours, by the materials' names.
std::map<std::string, Colour> parse_mtl(std::string text);

}  // namespace maquette::exchange
