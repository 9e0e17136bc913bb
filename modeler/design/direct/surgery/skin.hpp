// The faces, edges and corners of one solid as a graph that can be rewired. The kernel's own shapes
// never change, so an edit works on this and then builds those that differ.
#pragma once

#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/surgery/meeting.hpp"

#include <Geom_Curve.hxx>
#include <TopoDS_Vertex.hxx>

namespace maquette::direct {

/// An edge as a face's loop runs along it, with the face on its left.
struct Use {
  int edge;
  bool is_forward;

  Use twin() const { return {edge, !is_forward}; }
  bool operator==(const Use&) const = default;
};

using Loop = std::vector<Use>;

class Skin {
 public:
  struct Corner {
    TopoDS_Vertex old;
    Vec3 point;
    double slack;  ///< How far its faces may miss it.
    std::vector<int> edges = {};
    bool is_loose = false;            ///< Its place has to be found again.
    std::optional<Pose> motion = {};  ///< Set if it only follows a rigid motion.
  };

  struct Edge {
    TopoDS_Edge old;  ///< It runs forward. It is null for an edge that the edit adds.
    std::array<int, 2> corners;
    std::array<int, 2> faces;  ///< Left and right.
    double slack;
    bool is_gone = false;
    bool is_loose = false;    ///< Its curve or its ends change.
    bool is_tangent = false;  ///< Its faces are tangent along it.
    bool is_inner = false;    ///< Both its faces lie on one surface, so any curve there will do.
    std::optional<Pose> motion = {};  ///< Set if its curve only follows a rigid motion.
    std::vector<Vec3> guide = {};     ///< Points in order along it, roughly where it will be.
    std::optional<Track> track = {};

    Handle(Geom_Curve) curve = {};
    std::array<double, 2> range = {};
  };

  struct Face {
    std::vector<Loop> loops = {};
    bool is_ordered = false;
    bool is_gone = false;
    bool is_rewired = false;
    std::optional<FaceSurface> surface = {};

    /// The rigid motion of its surface, which keeps the parameters. Nothing if the surface is new.
    std::optional<Pose> motion = Pose{};
  };

  /// The solid must outlive the skin. Throws an `Error` if it is not closed.
  explicit Skin(const Adjacency& solid);

  const Adjacency& solid() const { return solid_; }
  const FaceSurface& surface(int face);
  int edge_of(const TopoDS_Edge& edge) const { return edge_numbers_.FindIndex(edge) - 1; }

  int face_of(const Use& use) const { return edges[use.edge].faces[use.is_forward ? 0 : 1]; }
  int start_of(const Use& use) const { return edges[use.edge].corners[use.is_forward ? 0 : 1]; }
  int end_of(const Use& use) const { return start_of(use.twin()); }
  Faces faces_at(int corner) const;

  /// The face's loops, each in order. Throws `Error`.
  std::vector<Loop>& loops_of(int face);

  /// The uses that start at a corner, in order around it.
  std::vector<Use> ring_at(int corner);

  /// Takes an edge away and makes one corner of its two. A face with no edge left is gone.
  void contract(int edge);

  /// Gives the uses after `ring[from]`, up to `ring[to]`, a corner of their own. Returns the new
  /// edge, which runs to that corner.
  int split(const std::vector<Use>& ring, std::size_t from, std::size_t to);

  /// Makes a face a part of its neighbour, and takes away the edges between the two.
  void absorb(int face, int into);

  std::vector<Corner> corners;
  std::vector<Edge> edges;
  std::vector<Face> faces;

 private:
  std::pair<std::size_t, std::size_t> place_of(const Use& use);
  void dissolve(int edge);
  void forget(int edge);

  const Adjacency& solid_;
  TopTools_IndexedMapOfShape edge_numbers_;
};

}  // namespace maquette::direct
