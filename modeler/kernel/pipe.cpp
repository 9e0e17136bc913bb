#include "modeler/kernel/pipe.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepSweep_Prism.hxx>
#include <BRepSweep_Revol.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <gp_Circ.hxx>

namespace maquette::kernel {
namespace {

// Pieces whose directions differ by less than this sine continue each other smoothly.
constexpr double smooth_sine = 1e-6;

// How a piece carries the section from its start to its end.
struct Run {
  explicit Run(const PathPiece& piece) : way((piece.end - piece.start).normalized()) {
    if (!piece.middle) {
      motion = translation(piece.end - piece.start);
      return;
    }
    // The chord to the arc's middle leaves the start at a quarter of the arc's angle.
    const Vec3 first = *piece.middle - piece.start;
    const Vec3 second = piece.end - *piece.middle;
    axis = first.cross(second).normalized();
    angle = 2 * std::atan2(first.cross(second).norm(), first.dot(second));
    radius = first.norm() / (2 * std::sin(angle / 4));
    way = Eigen::AngleAxisd(-angle / 4, axis) * first.normalized();
    centre = piece.start + radius * axis.cross(way);
    motion = rotation(axis, angle * 180 / pi, centre);
  }

  Vec3 way;  // At its start.
  Pose motion;
  Vec3 centre = Vec3::Zero();
  Vec3 axis = Vec3::Zero();
  double angle = 0;
  double radius = infinity;
};

TopoDS_Edge circle_on(const Pose& frame, double diameter) {
  return BRepBuilderAPI_MakeEdge(gp_Circ(
      gp_Ax2(to_xyz(frame.origin), to_xyz(frame.linear.col(2)), to_xyz(frame.linear.col(0))),
      diameter / 2));
}

TopoDS_Face cap_on(const Pose& frame, double diameter, double bore) {
  BRepBuilderAPI_MakeFace cap(BRepBuilderAPI_MakeWire(circle_on(frame, diameter)).Wire(), true);
  if (bore > 0) {
    cap.Add(TopoDS::Wire(BRepBuilderAPI_MakeWire(circle_on(frame, bore)).Wire().Reversed()));
  }
  return cap.Face();
}

// The shortest distance between points of the path that are far apart along it.
void require_room(std::span<const PathPiece> path, double diameter) {
  constexpr double steps_in_a_diameter = 4;
  constexpr double most_steps = 400;
  std::vector<std::pair<Vec3, double>> points;
  double before = 0;
  for (const PathPiece& piece : path) {
    const Run run(piece);
    if (run.radius < diameter / 2 + tolerance::edge_noise) {
      throw Error("the bend {} is tighter than half its diameter", piece.name);
    }
    const double length = piece.middle ? run.radius * run.angle : (piece.end - piece.start).norm();
    const int steps =
        static_cast<int>(std::min(most_steps, std::ceil(steps_in_a_diameter * length / diameter)));
    for (int step = 0; step <= steps; ++step) {
      const double share = 1.0 * step / steps;
      points.emplace_back(
          piece.middle ? rotation(run.axis, share * run.angle * 180 / pi, run.centre) * piece.start
                       : Vec3(piece.start + share * length * run.way),
          before + share * length);
    }
    before += length;
  }
  for (const auto& [one, place] : points) {
    for (const auto& [other, other_place] : points) {
      if (other_place > place + pi * diameter / 2 && (one - other).norm() < diameter) {
        throw Error("it would run into itself at {}", format_point(one));
      }
    }
  }
}

}  // namespace

std::vector<PathPiece> with_bends(std::vector<PathPiece> path, double radius) {
  std::vector<PathPiece> bent;
  for (std::size_t at = 0; at < path.size(); ++at) {
    PathPiece piece = path[at];
    if ((piece.end - piece.start).norm() < tolerance::edge_noise && !piece.middle) {
      continue;  // The bend before it has taken all of it.
    }
    const Run run(piece);
    const Vec3 in = run.motion.linear * run.way;
    const Vec3 out = at + 1 < path.size() ? Run(path[at + 1]).way : in;
    if ((in - out).norm() < smooth_sine) {
      bent.push_back(piece);
      continue;
    }
    PathPiece& next = path[at + 1];
    const Vec3 corner = piece.end;
    if (piece.middle || next.middle) {
      throw Error("its path has a kink at {}, where only two lines could be bent",
                  format_point(corner));
    }
    const double half = std::atan2(in.cross(out).norm(), in.dot(out)) / 2;
    const double setback = radius * std::tan(half);
    if (setback >
        std::min((corner - piece.start).norm(), (next.end - corner).norm()) + tolerance::figure) {
      throw Error("there is no room for a bend of {} at {}", format_length(radius),
                  format_point(corner));
    }
    piece.end = corner - setback * in;
    next.start = corner + setback * out;
    if ((piece.end - piece.start).norm() > tolerance::edge_noise) {
      bent.push_back(piece);
    }
    bent.push_back({piece.name + ".bend", piece.end, next.start,
                    corner + (out - in).normalized() * radius * (1 / std::cos(half) - 1)});
  }
  return bent;
}

NamedSolid pipe_along(std::span<const PathPiece> path, double diameter, double bore,
                      const std::string& prefix) {
  require_room(path, diameter);
  BRepBuilderAPI_Sewing sewing(tolerance::edge_noise);
  std::vector<std::pair<TopoDS_Shape, std::string>> faces;
  Pose frame = frame_at(path.front().start, Run(path.front()).way);
  faces.emplace_back(cap_on(frame, diameter, bore), "start");
  for (const PathPiece& piece : path) {
    const Run run(piece);
    for (const auto& [size, role] : {std::pair(diameter, ""), {bore, ".bore"}}) {
      if (size > 0) {
        const TopoDS_Edge circle = circle_on(frame, size);
        faces.emplace_back(
            piece.middle
                ? BRepSweep_Revol(circle, {to_xyz(run.centre), to_xyz(run.axis)}, run.angle).Shape()
                : BRepSweep_Prism(circle, gp_Vec(to_xyz(run.motion.origin))).Shape(),
            piece.name + role);
      }
    }
    frame = run.motion * frame;
  }
  faces.emplace_back(cap_on(frame, diameter, bore), "end");
  for (const auto& [face, role] : faces) {
    sewing.Add(face);
  }
  sewing.Perform();
  const TopExp_Explorer shell(sewing.SewedShape(), TopAbs_SHELL);
  if (sewing.NbFreeEdges() > 0 || !shell.More()) {
    throw Error("the kernel cannot close it");
  }
  Heritage heritage(ShapeFix_Solid().SolidFromShell(TopoDS::Shell(shell.Current())));
  for (const auto& [face, role] : faces) {
    heritage.give(sewing.Modified(face), {{prefix + role}});
  }
  return heritage.solid();
}

}  // namespace maquette::kernel
