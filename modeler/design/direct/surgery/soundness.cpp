#include "modeler/design/direct/surgery/soundness.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/surgery/parameter_curve.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_FClass2d.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Wire.hxx>

#include <map>

namespace maquette::direct {
namespace {

using kernel::to_vec;

// A curve is tried against a face at so many steps.
constexpr int piercing_steps = 24;

// A curved face is also tried along so many of its parameter lines each way.
constexpr int lines_across_a_face = 5;

// The relative error to which a face's share of the volume is integrated.
constexpr double growth_precision = 1e-8;

Box rough_box_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  box.Enlarge(tolerance::edge_noise);
  return {to_vec(box.CornerMin().XYZ()), to_vec(box.CornerMax().XYZ())};
}

// All that the new edges have passed over, and the faces that have new surfaces.
Box changed_box_of(const Skin& skin, const Rebuilt& rebuilt) {
  Box box;
  for (std::size_t edge = 0; edge < skin.edges.size(); ++edge) {
    if (skin.edges[edge].is_loose && !skin.edges[edge].old.IsNull()) {
      box.extend(rough_box_of(skin.edges[edge].old));
    }
    if (skin.edges[edge].is_loose && !skin.edges[edge].is_gone) {
      box.extend(rough_box_of(rebuilt.edges[edge]));
    }
  }
  for (const int face : rebuilt.changed) {
    if (skin.faces[face].motion != Pose{}) {
      box.extend(rough_box_of(rebuilt.faces[face]));
    }
  }
  return box;
}

// The face without its holes that are outside a box. A face with a thousand holes takes long to
// check and to integrate, and those far from the edit are as they were.
TopoDS_Face near_part_of(const TopoDS_Face& face, const Box& box) {
  if (face.NbChildren() < 3) {
    return face;
  }
  std::vector<std::pair<TopoDS_Shape, Box>> wires;
  for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More(); wire.Next()) {
    wires.emplace_back(wire.Current(), rough_box_of(wire.Current()));
  }
  const auto outline = std::ranges::max_element(
      wires, {}, [](const auto& wire) { return wire.second.diagonal().squaredNorm(); });
  TopoDS_Face part = TopoDS::Face(face.EmptyCopied());
  for (const auto& wire : wires) {
    if (&wire == &*outline || wire.second.intersects(box)) {
      BRep_Builder().Add(part, wire.first);
    }
  }
  return part;
}

// Whether all of a face has made one rigid motion.
bool is_only_carried(Skin& skin, int face) {
  const std::optional<Pose>& motion = skin.faces[face].motion;
  const auto is_carried = [&](const Use& use) {
    return skin.edges[use.edge].motion == motion &&
           skin.corners[skin.start_of(use)].motion == motion;
  };
  return motion && !skin.faces[face].is_rewired &&
         std::ranges::all_of(skin.loops_of(face), [&](const Loop& loop) {
           return std::ranges::all_of(loop, is_carried);
         });
}

// A face that tells which points of its surface it covers.
class Target {
 public:
  Target(const FaceSurface& surface, TopoDS_Face face)
      : surface_(surface), face_(std::move(face)) {}

  const ParameterBox& range() {
    if (range_.isEmpty()) {
      BRepTools::UVBounds(face_, range_.min().x(), range_.max().x(), range_.min().y(),
                          range_.max().y());
    }
    return range_;
  }

  // Whether the parameters are inside the face, and so are those a little to each side.
  bool covers(const Vec2& near, double margin) {
    const Vec2 uv = near + periods_towards(near, range().center(), surface_.periods());
    if (!range().contains(uv)) {
      return false;
    }
    if (!classifier_) {
      classifier_.emplace(face_, tolerance::coincidence);
    }
    const auto is_inside = [&](const Vec2& at) {
      return classifier_->Perform({at.x(), at.y()}, false) == TopAbs_IN;
    };
    return is_inside(uv) && std::ranges::all_of(std::array{0, 1}, [&](int way) {
             Vec2 step = Vec2::Unit(way) * range().sizes()[way] / 1e4;
             step *= margin / (surface_.at(uv + step) - surface_.at(uv)).norm();
             return is_inside(uv + step) && is_inside(uv - step);
           });
  }

  // A point at which a curve passes through the face, from well in front to well behind.
  std::optional<Vec3> piercing_by(const std::function<Vec3(double)>& curve, double margin,
                                  const std::function<bool(double)>& counts) {
    std::optional<std::pair<double, double>> last;
    for (int step = 0; step <= piercing_steps; ++step) {
      const double share = 1.0 * step / piercing_steps;
      const double height = surface_.height(curve(share));
      if (std::abs(height) <= margin) {
        continue;
      }
      if (last && last->second * height < 0) {
        const double root = root_between(curve, last->first, share, height > 0);
        Vec3 point = curve(root);
        const mesh::Foot foot = surface_.foot(point);
        if ((foot.point - point).norm() < margin && covers(foot.uv, margin) && counts(root)) {
          return point;
        }
      }
      last = {share, height};
    }
    return std::nullopt;
  }

 private:
  double root_between(const std::function<Vec3(double)>& curve, double low, double high,
                      bool rises) const {
    constexpr int halvings = 24;
    for (int halving = 0; halving < halvings; ++halving) {
      const double middle = (low + high) / 2;
      ((surface_.height(curve(middle)) > 0) == rises ? high : low) = middle;
    }
    return low;
  }

  const FaceSurface& surface_;
  TopoDS_Face face_;
  ParameterBox range_;
  std::optional<IntTools_FClass2d> classifier_;
};

// Where two faces run through each other, an edge of one nearly always pierces the other. Two
// curved faces can also meet in a closed curve, so their parameter lines are tried too.
class PiercingSearch {
 public:
  PiercingSearch(Skin& skin, const Rebuilt& rebuilt)
      : skin_(skin), rebuilt_(rebuilt), changed_(changed_box_of(skin, rebuilt)) {
    for (int face = 0; face < std::ssize(skin.faces); ++face) {
      const Box box = skin.faces[face].is_gone ? Box() : rough_box_of(rebuilt.faces[face]);
      if (box.intersects(changed_)) {
        near_.push_back(
            {face, box, rebuilt.changed.contains(face) && !is_only_carried(skin, face)});
      }
    }
  }

  void run() {
    for (int edge = 0; edge < std::ssize(skin_.edges); ++edge) {
      if (!skin_.edges[edge].is_gone && is_near(skin_.edges[edge].faces[0])) {
        try_edge(edge);
      }
    }
    for (const Near& one : near_) {
      for (const Near& other : near_) {
        const bool has_new_surface = skin_.faces[one.face].motion != Pose{};
        if (has_new_surface && one.face != other.face && one.box.intersects(other.box) &&
            skin_.faces[one.face].motion != skin_.faces[other.face].motion) {
          try_lines(one.face, other.face);
          try_lines(other.face, one.face);
        }
      }
    }
  }

 private:
  struct Near {
    int face;
    Box box;
    bool is_reshaped;
  };

  bool is_near(int face) const { return std::ranges::binary_search(near_, face, {}, &Near::face); }

  Target& target(int face) {
    const auto known = targets_.find(face);
    return known != targets_.end() ? known->second
                                   : targets_
                                         .try_emplace(face, skin_.surface(face),
                                                      near_part_of(rebuilt_.faces[face], changed_))
                                         .first->second;
  }

  [[noreturn]] static void refuse(const Vec3& point) {
    throw Error("a face would run through another at {}", format_point(point));
  }

  void try_edge(int number) {
    const Skin::Edge& edge = skin_.edges[number];
    const Box box = rough_box_of(rebuilt_.edges[number]).intersection(changed_);
    std::optional<Pose> motion = edge.is_loose ? edge.motion : Pose{};
    for (const int corner : edge.corners) {
      if (edge.is_loose && skin_.corners[corner].motion != motion) {
        motion.reset();
      }
    }
    for (const Near& other : box.isEmpty() ? std::span<const Near>() : near_) {
      const bool keeps_its_place = !other.is_reshaped && motion == skin_.faces[other.face].motion;
      if (keeps_its_place || !other.box.intersects(box) ||
          std::ranges::count(edge.faces, other.face) > 0) {
        continue;
      }
      const BRepAdaptor_Curve curve(rebuilt_.edges[number]);
      const auto at = [&](double share) {
        return to_vec(
            curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share)).XYZ());
      };
      if (const std::optional<Vec3> point =
              target(other.face).piercing_by(at, margin_for(edge.slack), [&](double share) {
                return box.contains(at(share));
              })) {
        refuse(*point);
      }
    }
  }

  void try_lines(int face, int other) {
    const FaceSurface& surface = skin_.surface(face);
    if (surface.kind() == mesh::SurfaceKind::plane) {
      return;
    }
    const double margin = margin_for(BRep_Tool::MaxTolerance(rebuilt_.faces[face], TopAbs_EDGE));
    const ParameterBox range = target(face).range();
    for (int line = 0; line < 2 * lines_across_a_face; ++line) {
      const double place = (line % lines_across_a_face + 0.5) / lines_across_a_face;
      const auto uv = [&](double share) {
        const Vec2 shares = line < lines_across_a_face ? Vec2(place, share) : Vec2(share, place);
        return Vec2(range.min() + shares.cwiseProduct(range.sizes()));
      };
      if (const std::optional<Vec3> point = target(other).piercing_by(
              [&](double share) { return surface.at(uv(share)); }, margin,
              [&](double share) { return target(face).covers(uv(share), margin); })) {
        refuse(*point);
      }
    }
  }

  static double margin_for(double slack) { return tolerance::edge_noise + 2 * slack; }

  Skin& skin_;
  const Rebuilt& rebuilt_;
  Box changed_;
  std::vector<Near> near_;
  std::map<int, Target> targets_;
};

// A face that passes a whole cavity pierces nothing, and leaves the cavity outside.
void require_cavities_inside(const kernel::NamedSolid& body) {
  const TopTools_IndexedMapOfShape shells = kernel::sub_shapes(body.brep(), TopAbs_SHELL);
  int outside = 0;
  for (int shell = 1; shell <= shells.Extent() && shells.Extent() > 1; ++shell) {
    TopoDS_Solid rest;
    BRep_Builder().MakeSolid(rest);
    for (int other = 1; other <= shells.Extent(); ++other) {
      if (other != shell) {
        BRep_Builder().Add(rest, shells(other));
      }
    }
    const TopExp_Explorer corner(shells(shell), TopAbs_VERTEX);
    const BRepClass3d_SolidClassifier place(rest, BRep_Tool::Pnt(TopoDS::Vertex(corner.Current())),
                                            tolerance::figure);
    outside += place.State() == TopAbs_OUT ? 1 : 0;
  }
  if (outside > 0) {
    throw Error("a cavity would be left outside the part");
  }
}

}  // namespace

void require_sound_faces(Skin& skin, const Rebuilt& rebuilt) {
  const Box changed = changed_box_of(skin, rebuilt);
  for (const int face : rebuilt.changed) {
    if (!is_only_carried(skin, face) &&
        !BRepCheck_Analyzer(near_part_of(rebuilt.faces[face], changed)).IsValid()) {
      throw Error("the edges of the face at {} would cross",
                  format_point(rough_box_of(rebuilt.faces[face]).intersection(changed).center()));
    }
  }
}

void require_no_piercing(Skin& skin, const Rebuilt& rebuilt) {
  PiercingSearch(skin, rebuilt).run();
  require_cavities_inside(rebuilt.body);
}

// Each face adds the cone between it and one point, by the divergence theorem.
double growth_of(const Skin& skin, const Rebuilt& rebuilt) {
  const Box changed = changed_box_of(skin, rebuilt);
  const auto share_of = [&](const TopoDS_Face& whole) {
    const TopoDS_Face face = near_part_of(whole, changed);
    BRepGProp_Face surface(face);
    BRepGProp_Domain border(face);
    return BRepGProp_Vinert(surface, border, kernel::to_xyz(changed.center()), growth_precision)
        .Mass();
  };
  double growth = 0;
  for (int face = 0; face < std::ssize(skin.faces); ++face) {
    if (skin.faces[face].is_gone || rebuilt.changed.contains(face)) {
      growth += (skin.faces[face].is_gone ? 0 : share_of(rebuilt.faces[face])) -
                share_of(skin.solid().face(face));
    }
  }
  return growth;
}

}  // namespace maquette::direct
