#include "modeler/design/direct/surgery/rebuilding.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/surgery/parameter_curve.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Wire.hxx>

#include <map>

namespace maquette::direct {
namespace {

using kernel::to_vec;
using kernel::to_xyz;

// An edge's tolerance is so many times the stray that was measured at samples.
constexpr double stray_margin = 1.5;

// An edge that strays further from a face than so many times its slack is not on it.
constexpr double most_stray_in_slacks = 10;

// Builds one face. Its loops run as on a face that is not reversed, as the kernel stores them.
class FaceBuilder {
 public:
  FaceBuilder(Skin& skin, int face, const std::vector<TopoDS_Vertex>& vertices,
              const std::vector<TopoDS_Edge>& edges)
      : skin_(skin),
        vertices_(vertices),
        edges_(edges),
        own_(skin.faces[face]),
        surface_(skin.surface(face)),
        old_(TopoDS::Face(skin.solid().face(face).Oriented(TopAbs_FORWARD))),
        number_(face) {}

  TopoDS_Face build() {
    std::vector<std::vector<Piece>> loops;
    for (const Loop& loop : skin_.loops_of(number_)) {
      loops.push_back(pieces_of(loop));
    }
    Handle(Geom_Surface) geometry = surface_.geometry();
    if (!is_flat()) {
      geometry = surface_.covering(line_up(loops));
    }
    const bool keeps_surface = own_.motion == Pose{} && geometry == surface_.geometry() &&
                               (is_flat() || geometry == BRep_Tool::Surface(old_));
    if (keeps_surface) {
      face_ = TopoDS::Face(old_.EmptyCopied());
    } else {
      builder_.MakeFace(face_, geometry, tolerance::coincidence);
    }
    for (const std::vector<Piece>& loop : loops) {
      builder_.Add(face_, wire_of(loop, keeps_surface));
    }
    return TopoDS::Face(face_.Oriented(surface_.is_reversed() ? TopAbs_REVERSED : TopAbs_FORWARD));
  }

 private:
  struct Piece {
    Use use;
    ParameterCurve curve = {};
    bool is_kept = false;  // It has the parameters that it had.

    Vec2 start() const { return curve.at(use.is_forward ? 0 : 1); }
    Vec2 end() const { return curve.at(use.is_forward ? 1 : 0); }
  };

  bool is_flat() const { return surface_.kind() == mesh::SurfaceKind::plane; }

  TopoDS_Edge oriented(const TopoDS_Edge& edge, const Use& use) const {
    return TopoDS::Edge(edge.Oriented(use.is_forward ? TopAbs_FORWARD : TopAbs_REVERSED));
  }

  // The curve that the edge had on this face, if the face's parameters are the same.
  std::optional<ParameterCurve> old_curve_of(const Use& use) const {
    const Skin::Edge& edge = skin_.edges[use.edge];
    ParameterCurve old;
    if (own_.motion && !edge.old.IsNull()) {
      old.curve =
          BRep_Tool::CurveOnSurface(oriented(edge.old, use), old_, old.range[0], old.range[1]);
      old.stray = BRep_Tool::Tolerance(edge.old) / stray_margin;
    }
    return old.curve ? std::optional(old) : std::nullopt;
  }

  Piece piece_for(const Use& use) const {
    const Skin::Edge& edge = skin_.edges[use.edge];
    if (is_flat()) {
      Piece piece{use};
      for (int step = 0; edge.is_loose && step <= 16; ++step) {
        const gp_Pnt point =
            edge.curve->Value(std::lerp(edge.range[0], edge.range[1], step / 16.0));
        piece.curve.stray =
            std::max(piece.curve.stray, std::abs(surface_.height(to_vec(point.XYZ()))));
      }
      return piece;
    }
    const std::optional<ParameterCurve> old = old_curve_of(use);
    if (old && (!edge.is_loose || (edge.motion == own_.motion && old->range == edge.range))) {
      return {use, *old, true};
    }
    if (!edge.is_loose) {
      throw Error("one of its faces is damaged");
    }
    return {use, projected(*edge.curve, edge.range, surface_,
                           old ? std::optional(old->at(0.5)) : std::nullopt)};
  }

  std::vector<Piece> pieces_of(Loop loop) const {
    if (surface_.is_reversed()) {
      std::ranges::reverse(loop);
      std::ranges::transform(loop, loop.begin(), &Use::twin);
    }
    std::vector<Piece> pieces;
    pieces.reserve(loop.size());
    for (const Use& use : loop) {
      pieces.push_back(piece_for(use));
      const Skin::Edge& edge = skin_.edges[use.edge];
      if (!(pieces.back().curve.stray <= most_stray_in_slacks * edge.slack)) {
        throw Error("the faces at {} would no longer meet",
                    format_point(skin_.corners[edge.corners[0]].point));
      }
    }
    return pieces;
  }

  bool is_pole(int corner) const {
    return surface_.has_pole_at(skin_.corners[corner].point,
                                std::max(skin_.corners[corner].slack, tolerance::edge_noise));
  }

  // Shifts each curve by whole periods, so that it starts where the last one ends. At a pole the
  // loop goes on along u, with the face on its left, and by no more than one period.
  void join_up(std::vector<Piece>& loop) const {
    const auto kept = std::ranges::find_if(loop, &Piece::is_kept);
    std::ranges::rotate(loop, kept == loop.end() ? loop.begin() : kept);
    for (std::size_t place = 1; place < loop.size(); ++place) {
      const Piece& last = loop[place - 1];
      Vec2 target = last.end();
      if (is_pole(skin_.end_of(last.use))) {
        const bool is_top = last.end().y() > last.curve.at(0.5).y();
        target.x() += (is_top ? -1 : 1) * (pi + tolerance::edge_noise);
      }
      if (Piece& next = loop[place]; !next.is_kept) {
        next.curve = next.curve.shifted(periods_towards(next.start(), target, surface_.periods()));
      }
    }
  }

  static ParameterBox range_of(const std::vector<Piece>& loop) {
    ParameterBox range;
    for (const Piece& piece : loop) {
      for (int step = 0; step <= 16; ++step) {
        range.extend(piece.curve.at(step / 16.0));
      }
    }
    return range;
  }

  // Brings all loops into the same periods: those of a loop that has stayed, or else the first
  // periods. Returns the range of them all.
  ParameterBox line_up(std::vector<std::vector<Piece>>& loops) const {
    for (std::vector<Piece>& loop : loops) {
      join_up(loop);
    }
    std::ranges::stable_sort(loops, std::greater(), [](const std::vector<Piece>& loop) {
      return range_of(loop).volume();
    });
    const Vec2 periods = surface_.periods();
    const ParameterBox outline = range_of(loops.front());
    const auto kept = std::ranges::find_if(loops, [](const auto& loop) { return loop[0].is_kept; });
    const Vec2 centre =
        outline.center() +
        (kept != loops.end()
             ? periods_towards(outline.center(), range_of(*kept).center(), periods)
             : periods_towards(outline.min(), periods * (0.5 - tolerance::edge_noise), periods));
    ParameterBox all;
    for (std::vector<Piece>& loop : loops) {
      const Vec2 shift = periods_towards(range_of(loop).center(), centre, periods);
      for (Piece& piece : loop[0].is_kept ? std::span<Piece>() : loop) {
        piece.curve = piece.curve.shifted(shift);
      }
      all.extend(range_of(loop));
    }
    return all;
  }

  void attach(const Piece& piece, const std::vector<Piece>& loop) const {
    const TopoDS_Edge& edge = edges_[piece.use.edge];
    const double needed = stray_margin * piece.curve.stray;
    const auto twin = std::ranges::find(loop, piece.use.twin(), &Piece::use);
    if (is_flat()) {
      builder_.UpdateEdge(edge, needed);
    } else if (twin == loop.end()) {
      builder_.UpdateEdge(edge, piece.curve.curve, face_, needed);
    } else if (piece.use.is_forward) {
      builder_.UpdateEdge(edge, piece.curve.curve, twin->curve.curve, face_,
                          std::max(needed, stray_margin * twin->curve.stray));
    }
  }

  // A loop needs an edge of no length where it is at one point, but at two values of u or v.
  std::optional<TopoDS_Edge> pole_between(const Piece& last, const Piece& next) const {
    const int corner = skin_.end_of(last.use);
    const Vec2 gap = next.start() - last.end();
    constexpr double least_share_of_a_curve = 0.01;
    const bool is_pinched =
        surface_.is_free_form()
            ? gap.norm() > least_share_of_a_curve * (last.curve.at(0.5) - last.end()).norm() &&
                  gap.norm() > tolerance::edge_noise &&
                  (surface_.at(last.end() + gap / 2) - skin_.corners[corner].point).norm() <
                      skin_.corners[corner].slack
            : is_pole(corner) && std::abs(gap.x()) > tolerance::edge_noise;
    if (!is_pinched) {
      return std::nullopt;
    }
    const ParameterCurve line = straight(last.end(), next.start());
    TopoDS_Edge edge;
    builder_.MakeEdge(edge);
    builder_.UpdateEdge(edge, line.curve, face_, tolerance::coincidence);
    builder_.Range(edge, line.range[0], line.range[1]);
    builder_.Degenerated(edge, true);
    builder_.Add(edge, vertices_[corner].Oriented(TopAbs_FORWARD));
    builder_.Add(edge, vertices_[corner].Oriented(TopAbs_REVERSED));
    return edge;
  }

  TopoDS_Wire wire_of(const std::vector<Piece>& loop, bool keeps_surface) const {
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    for (std::size_t place = 0; place < loop.size(); ++place) {
      const Piece& piece = loop[place];
      if (skin_.edges[piece.use.edge].is_loose || !keeps_surface) {
        attach(piece, loop);
      }
      builder_.Add(wire, oriented(edges_[piece.use.edge], piece.use));
      if (const std::optional<TopoDS_Edge> pole =
              is_flat() ? std::nullopt : pole_between(piece, loop[(place + 1) % loop.size()])) {
        builder_.Add(wire, *pole);
      }
    }
    wire.Closed(true);
    return wire;
  }

  Skin& skin_;
  const std::vector<TopoDS_Vertex>& vertices_;
  const std::vector<TopoDS_Edge>& edges_;
  const Skin::Face& own_;
  const FaceSurface& surface_;
  TopoDS_Face old_;
  int number_;
  BRep_Builder builder_;
  TopoDS_Face face_;
};

TopoDS_Edge edge_for(const Skin::Edge& edge, const std::vector<TopoDS_Vertex>& vertices) {
  const BRep_Builder builder;
  TopoDS_Edge made;
  builder.MakeEdge(made, edge.curve,
                   edge.motion ? BRep_Tool::Tolerance(edge.old) : tolerance::coincidence);
  builder.Add(made, vertices[edge.corners[0]].Oriented(TopAbs_FORWARD));
  builder.Add(made, vertices[edge.corners[1]].Oriented(TopAbs_REVERSED));
  builder.Range(made, edge.range[0], edge.range[1]);
  return made;
}

// A vertex has to reach the ends of its edges, and of their curves on the faces.
void widen_vertices(const Skin& skin, const std::vector<TopoDS_Vertex>& vertices,
                    const std::vector<TopoDS_Edge>& edges) {
  for (std::size_t number = 0; number < edges.size(); ++number) {
    const Skin::Edge& edge = skin.edges[number];
    for (int side = 0; edge.is_loose && !edge.is_gone && side < 2; ++side) {
      const TopoDS_Vertex& vertex = vertices[edge.corners[side]];
      const double gap = edge.curve->Value(edge.range[side]).Distance(BRep_Tool::Pnt(vertex));
      const double reach = BRep_Tool::Tolerance(edges[number]);
      const bool is_as_it_was = edge.motion && gap <= BRep_Tool::Tolerance(vertex);
      BRep_Builder().UpdateVertex(vertex, is_as_it_was ? reach : gap + reach);
    }
  }
}

void assemble(const Skin& skin, Rebuilt& rebuilt) {
  const BRep_Builder builder;
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  std::vector<kernel::FaceTag> tags;
  TopTools_IndexedMapOfShape seen;
  rebuilt.places.assign(skin.faces.size(), -1);
  for (TopExp_Explorer old(skin.solid().solid().brep(), TopAbs_SHELL); old.More(); old.Next()) {
    TopoDS_Shell shell;
    builder.MakeShell(shell);
    for (TopExp_Explorer use(old.Current(), TopAbs_FACE); use.More(); use.Next()) {
      if (const int face = seen.Add(use.Current()) - 1; !skin.faces[face].is_gone) {
        builder.Add(shell, rebuilt.faces[face]);
        rebuilt.places[face] = static_cast<int>(tags.size());
        tags.push_back(skin.solid().tag(face));
      }
    }
    shell.Closed(true);
    builder.Add(solid, shell);
  }
  rebuilt.body = {solid, std::move(tags)};
}

}  // namespace

Rebuilt rebuild(Skin& skin) {
  std::vector<TopoDS_Vertex> vertices;
  for (const Skin::Corner& corner : skin.corners) {
    vertices.push_back(corner.old);
    if (corner.is_loose) {
      BRep_Builder().MakeVertex(
          vertices.back(), to_xyz(corner.point),
          corner.motion ? BRep_Tool::Tolerance(corner.old) : tolerance::coincidence);
    }
  }
  Rebuilt rebuilt;
  for (const Skin::Edge& edge : skin.edges) {
    const bool is_new = edge.is_loose && !edge.is_gone;
    rebuilt.edges.push_back(is_new ? edge_for(edge, vertices) : edge.old);
    if (is_new) {
      rebuilt.changed.insert(edge.faces.begin(), edge.faces.end());
    }
  }
  for (int face = 0; face < std::ssize(skin.faces); ++face) {
    rebuilt.faces.push_back(rebuilt.changed.contains(face)
                                ? FaceBuilder(skin, face, vertices, rebuilt.edges).build()
                                : skin.solid().face(face));
  }
  widen_vertices(skin, vertices, rebuilt.edges);
  assemble(skin, rebuilt);
  return rebuilt;
}

}  // namespace maquette::direct
