// What there is to draw: a tree of boxes and meshes at poses, and how each instance looks.
#pragma once

#include "modeler/mesh/model.hpp"
#include "render/camera.hpp"

#include <functional>
#include <map>

namespace maquette::render {

/// A node's place in a depth-first walk from the root, which is 0. Shared nodes count each time.
using Instance = std::uint32_t;

struct Scene {
  struct Child {
    std::uint32_t node;
    Instance offset;  ///< From its parent's instance.
    Pose parent_from_child;
  };

  struct Node {
    Box box;  ///< In its own frame, around all under it.
    std::shared_ptr<const mesh::Model> model;
    Colour colour;  ///< For faces that have none, and for a box that stands in for the node.
    std::vector<Child> children;
  };

  std::vector<Node> nodes;
  Child root{};
};

struct Style {
  Colour tint;  ///< Mixed into the faces' colours by its alpha.
  float opacity = 1;

  /// A ghost shows only the front of all ghosts together, so that many do not add up to fog.
  bool ghost = false;

  bool operator==(const Style&) const = default;
};

/// A style for each instance, kept as runs.
class Styles {
 public:
  void paint(Instance first, Instance count, const Style& style);
  const Style& at(Instance instance) const;

  bool operator==(const Styles&) const = default;

 private:
  std::map<Instance, Style> runs_{{0, {}}};
};

/// A ring of fixed size on the screen, drawn over everything.
struct Marker {
  Vec3 point;
  Colour colour;

  bool operator==(const Marker&) const = default;
};

/// Everything but the scene that decides a picture. Equal views give equal pictures.
struct View {
  Camera camera;
  Size size;
  Styles styles;
  std::optional<Marker> marker;
  Colour backdrop_top = rgb(0xDCE3EB);
  Colour backdrop_bottom = rgb(0xF8F9FB);
  bool construction = false;  ///< Show construction geometry.
  bool moving = false;        ///< Trade detail for speed.

  bool operator==(const View&) const = default;
};

}  // namespace maquette::render
