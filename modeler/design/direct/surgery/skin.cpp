#include "modeler/design/direct/surgery/skin.hpp"

#include "modeler/base/error.hpp"

#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace maquette::direct {
namespace {

// Faces may miss a corner or an edge by this much, or by twice what the file had.
constexpr double least_slack = 1e-4;

constexpr const char* damaged_face = "one of its faces is damaged";

bool is_a_border(const TopoDS_Edge& edge) {
  return !BRep_Tool::Degenerated(edge) && edge.Orientation() <= TopAbs_REVERSED;
}

}  // namespace

Skin::Skin(const Adjacency& solid) : faces(solid.size()), solid_(solid) {
  TopTools_IndexedMapOfShape vertices;
  const auto corner_for = [&](const TopoDS_Vertex& vertex) {
    if (vertex.IsNull()) {
      throw Error(damaged_face);
    }
    const int corner = vertices.Add(vertex) - 1;
    if (corner == std::ssize(corners)) {
      corners.push_back({vertex, kernel::to_vec(BRep_Tool::Pnt(vertex).XYZ()),
                         std::max(least_slack, 2 * BRep_Tool::Tolerance(vertex))});
    }
    corners[corner].edges.push_back(static_cast<int>(edges.size()));
    return corner;
  };
  for (int face = 0; face < solid.size(); ++face) {
    for (TopExp_Explorer use(solid.face(face), TopAbs_EDGE); use.More(); use.Next()) {
      if (!is_a_border(TopoDS::Edge(use.Current()))) {
        continue;
      }
      const int edge = edge_numbers_.Add(use.Current()) - 1;
      if (edge == std::ssize(edges)) {
        const TopoDS_Edge old = TopoDS::Edge(use.Current().Oriented(TopAbs_FORWARD));
        const std::array ends{corner_for(TopExp::FirstVertex(old)),
                              corner_for(TopExp::LastVertex(old))};
        edges.push_back(
            {old, ends, {-1, -1}, std::max(least_slack, 2 * BRep_Tool::Tolerance(old))});
      }
      edges[edge].faces[use.Current().Orientation() == TopAbs_FORWARD ? 0 : 1] = face;
    }
  }
  if (std::ranges::any_of(edges,
                          [](const Edge& edge) { return std::ranges::min(edge.faces) < 0; })) {
    throw Error("the solid is not closed");
  }
}

const FaceSurface& Skin::surface(int face) {
  std::optional<FaceSurface>& known = faces[face].surface;
  return known ? *known : known.emplace(solid_.face(face));
}

Faces Skin::faces_at(int corner) const {
  Faces all;
  for (const int edge : corners[corner].edges) {
    all.insert(edges[edge].faces.begin(), edges[edge].faces.end());
  }
  return all;
}

std::vector<Loop>& Skin::loops_of(int face) {
  Face& own = faces[face];
  if (std::exchange(own.is_ordered, true)) {
    return own.loops;
  }
  const bool is_reversed = solid_.face(face).Orientation() == TopAbs_REVERSED;
  const TopoDS_Face forward = TopoDS::Face(solid_.face(face).Oriented(TopAbs_FORWARD));
  const auto add = [&](Loop& loop, const TopoDS_Edge& edge) {
    if (is_a_border(edge)) {
      loop.push_back({edge_of(edge), (edge.Orientation() == TopAbs_FORWARD) != is_reversed});
    }
  };
  for (TopExp_Explorer wire(forward, TopAbs_WIRE); wire.More(); wire.Next()) {
    Loop stored;
    for (TopExp_Explorer use(wire.Current(), TopAbs_EDGE); use.More(); use.Next()) {
      add(stored, TopoDS::Edge(use.Current()));
    }
    Loop walked;
    for (BRepTools_WireExplorer use(TopoDS::Wire(wire.Current()), forward);
         stored.size() > 1 && use.More(); use.Next()) {
      add(walked, use.Current());
    }

    // The kernel's walk gives up on a loop whose parameters have gaps.
    Loop& loop = own.loops.emplace_back(walked.size() == stored.size() ? walked : stored);
    if (loop.empty()) {
      throw Error(damaged_face);
    }
    if (is_reversed) {
      std::ranges::reverse(loop);
    }
    for (auto next = loop.begin() + 1; next != loop.end(); ++next) {
      const auto found = std::find_if(
          next, loop.end(), [&](const Use& use) { return start_of(use) == end_of(next[-1]); });
      if (found == loop.end()) {
        throw Error(damaged_face);
      }
      std::rotate(next, found, found + 1);
    }
  }
  return own.loops;
}

std::pair<std::size_t, std::size_t> Skin::place_of(const Use& use) {
  const std::vector<Loop>& loops = loops_of(face_of(use));
  for (std::size_t loop = 0; loop < loops.size(); ++loop) {
    if (const auto found = std::ranges::find(loops[loop], use); found != loops[loop].end()) {
      return {loop, found - loops[loop].begin()};
    }
  }
  throw Error(damaged_face);
}

std::vector<Use> Skin::ring_at(int corner) {
  const int first = corners[corner].edges.at(0);
  std::vector<Use> ring{{first, edges[first].corners[0] == corner}};
  while (ring.size() <= corners[corner].edges.size()) {
    const auto [loop, place] = place_of(ring.back());
    const Loop& uses = loops_of(face_of(ring.back()))[loop];
    const Use next = uses[(place + uses.size() - 1) % uses.size()].twin();
    if (next == ring.front()) {
      break;
    }
    ring.push_back(next);
  }
  return ring;
}

void Skin::forget(int edge) {
  edges[edge].is_gone = true;
  for (const int corner : edges[edge].corners) {
    std::erase(corners[corner].edges, edge);
  }
  for (const int face : edges[edge].faces) {
    std::erase(faces[face].loops, Loop());
    faces[face].is_rewired = true;
    faces[face].is_gone = faces[face].loops.empty();
  }
}

void Skin::contract(int edge) {
  // A face's loops can only be put in order while its corners are as they were.
  const auto [kept, lost] = edges[edge].corners;
  for (const int face : edges[edge].faces) {
    loops_of(face);
  }
  for (const Use use : {Use{edge, true}, {edge, false}}) {
    std::erase(loops_of(face_of(use))[place_of(use).first], use);
  }
  forget(edge);
  if (kept == lost) {
    return;
  }
  for (const int other : std::exchange(corners[lost].edges, {})) {
    std::ranges::replace(edges[other].corners, lost, kept);
    corners[kept].edges.push_back(other);
  }
  corners[kept].point = (corners[kept].point + corners[lost].point) / 2;
  corners[kept].slack = std::max(corners[kept].slack, corners[lost].slack);
  corners[kept].is_loose = true;
  corners[kept].motion.reset();
}

int Skin::split(const std::vector<Use>& ring, std::size_t from, std::size_t to) {
  const int old = start_of(ring.front());
  const int fresh = static_cast<int>(corners.size());
  const int edge = static_cast<int>(edges.size());
  corners.push_back({{}, corners[old].point, corners[old].slack, {edge}, true});
  for (const Use& use : std::span(ring).subspan(from + 1, to - from)) {
    edges[use.edge].corners[use.is_forward ? 0 : 1] = fresh;
    corners[old].edges.erase(std::ranges::find(corners[old].edges, use.edge));
    corners[fresh].edges.push_back(use.edge);
  }
  corners[old].edges.push_back(edge);
  edges.push_back({.corners = {old, fresh},
                   .faces = {face_of(ring[to]), face_of(ring[from])},
                   .slack = corners[old].slack,
                   .is_loose = true});
  for (const auto& [next, use] :
       {std::pair(ring[to], Use{edge, true}), {ring[from], {edge, false}}}) {
    const auto [loop, place] = place_of(next);
    Loop& uses = loops_of(face_of(next))[loop];
    uses.insert(uses.begin() + static_cast<std::ptrdiff_t>(place), use);
  }
  return edge;
}

// An edge with one face on both sides either joins two of its loops, or parts one into two.
void Skin::dissolve(int edge) {
  std::vector<Loop>& loops = loops_of(edges[edge].faces[0]);
  const auto open_at = [&](const Use& use) -> Loop& {
    const auto [loop, place] = place_of(use);
    std::ranges::rotate(loops[loop], loops[loop].begin() + static_cast<std::ptrdiff_t>(place));
    loops[loop].erase(loops[loop].begin());
    return loops[loop];
  };
  Loop& one = open_at({edge, true});
  if (const auto twin = std::ranges::find(one, Use{edge, false}); twin != one.end()) {
    Loop rest(twin + 1, one.end());
    one.erase(twin, one.end());
    loops.push_back(std::move(rest));
  } else {
    std::ranges::copy(std::exchange(open_at({edge, false}), {}), std::back_inserter(one));
  }
  forget(edge);
}

void Skin::absorb(int face, int into) {
  std::vector<int> between;
  std::vector<Loop>& loops = loops_of(into);
  for (Loop& loop : loops_of(face)) {
    for (const Use& use : loop) {
      if (face_of(use.twin()) == into && edges[use.edge].faces[0] != edges[use.edge].faces[1]) {
        between.push_back(use.edge);
      }
      edges[use.edge].faces[use.is_forward ? 0 : 1] = into;
    }
    loops.push_back(std::move(loop));
  }
  faces[face] = {.is_ordered = true, .is_gone = true};
  for (const int edge : between) {
    dissolve(edge);
  }
}

}  // namespace maquette::direct
