// What there is to draw: a tree of boxes and meshes at poses, and how each instance looks.
#pragma once

#include "modeler/geometry/mesh/model.hpp"
#include "render/camera.hpp"

#include <functional>
#include <map>
#include <string>

namespace maquette::render {

/// A node's place in a depth-first walk from the root, which is 0. Shared nodes count each time.
using Instance = std::uint32_t;

struct Style {
  Colour tint;        ///< Mixed into the faces' colours by its alpha.
  float opacity = 1;  ///< 0 hides.

  /// A ghost shows only the front of all ghosts together, so that many do not add up to fog.
  bool ghost = false;

  bool operator==(const Style&) const = default;
};

/// A style for each instance, kept as runs.
class Styles {
 public:
  void change(Instance first, Instance count, const std::function<void(Style&)>& edit);
  void paint(Instance first, Instance count, const Style& style);

  const Style& at(Instance instance) const;

  /// The style from each instance on, up to the next.
  const std::map<Instance, Style>& runs() const { return runs_; }

  /// These two are conservative: they may return false where a closer look would say true.
  bool is_uniform(Instance first, Instance count) const;
  bool hides_all(Instance first, Instance count) const;

 private:
  std::map<Instance, Style> runs_{{0, {}}};
};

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
    Instance size = 1;
    std::vector<Child> children;
  };

  using Visit = std::function<bool(const Node&, Instance, const Pose& frame_from_node)>;

  /// Visits what is not hidden, and goes on down while `visit` returns true.
  void walk(const Pose& frame_from_world, const Styles& styles, const Visit& visit) const;

  Pose world_from(Instance instance) const;

  /// Moves an instance in the world. Unless `alone`, the other instances of its parent follow.
  void displace(Instance instance, const Pose& motion, bool alone);

  /// These two cover the parts that are not hidden, in the world. The corners are those of each
  /// part's box, or in a large scene of boxes around neighbours.
  Box box_of(const Styles& styles) const;
  std::vector<Vec3> corners_of(const Styles& styles) const;

  std::vector<Node> nodes;  ///< Each after its children.
  Child root{};
  bool is_exploded = false;  ///< Parts are out of their places, so overlaps of caps mean nothing.
};

/// A ring of fixed size on the screen, drawn over everything.
struct Marker {
  Vec3 point;
  Colour colour;

  bool operator==(const Marker&) const = default;
};

/// A line that is drawn over everything.
struct Stroke {
  enum class Form : std::uint8_t {
    line,
    dimension,  ///< It has an arrowhead at each end.
    arrow,      ///< It points at `from`.
    cloud       ///< A scalloped ring about `from`, which faces the eye. `to` gives its radius.
  };

  Vec3 from;
  Vec3 to;
  Colour colour;
  Form form = Form::line;

  bool operator==(const Stroke&) const = default;
};

/// A stroke that is drawn with arrowheads, whatever its form.
using Dimension = Stroke;

/// Words at a point. The renderer leaves them to whoever shows its picture.
struct Label {
  Vec3 point;
  std::string text;
  Colour colour;
  bool has_leader = true;  ///< Without a leader, the words are centred on the point.

  bool operator==(const Label&) const = default;
};

/// A mesh that is drawn over the scene, in one colour.
struct Overlay {
  std::shared_ptr<const mesh::Model> model;
  Pose world_from_model;
  Colour colour;

  bool operator==(const Overlay&) const = default;
};

/// The scene once more, moved and with styles of its own. It is drawn over the rest, and cannot be
/// picked.
struct Echo {
  Pose motion;
  std::shared_ptr<const Styles> styles;

  bool operator==(const Echo&) const = default;
};

inline constexpr std::size_t most_sections = 3;

/// Where the caps of two solids overlap. It is never hatched, as a part's own cap always is.
inline constexpr Colour overlap_colour = rgb(0xD0002E);

/// Cuts away all on the side to which its unit normal points.
struct Section {
  Vec3 point;
  Vec3 normal;

  bool operator==(const Section&) const = default;
};

/// Everything but the scene that decides a picture. Equal views give equal pictures.
struct View {
  Camera camera;
  Size size;
  std::shared_ptr<const Styles> styles = std::make_shared<Styles>();
  std::vector<Section> sections;
  std::vector<Marker> markers;
  std::vector<Stroke> strokes;
  std::vector<Label> labels;
  std::optional<Dimension> dimension;
  std::optional<Overlay> overlay;
  std::optional<Echo> echo;

  /// If set, the instances that these styles show are also seen faintly through all others.
  std::shared_ptr<const Styles> seen_through;

  Colour backdrop_top = rgb(0xDCE3EB);
  Colour backdrop_bottom = rgb(0xF8F9FB);
  bool construction = false;  ///< Show construction geometry.
  bool shades = true;         ///< At rest, darken creases and silhouettes.
  bool moving = false;        ///< Trade detail for speed.

  bool operator==(const View&) const = default;
};

}  // namespace maquette::render
