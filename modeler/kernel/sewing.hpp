// Joins loose faces into solids where they close. Call it in a job.
#pragma once

#include "modeler/base/colour.hpp"

#include <TopoDS_Shape.hxx>

#include <map>
#include <vector>

namespace maquette::kernel {

/// A face is the same at any place and in either orientation.
using FaceColours = std::map<Handle(TopoDS_TShape), Colour>;

struct Sewn {
  std::vector<TopoDS_Shape> solids;  ///< A shell that lies inside another is its void.
  std::vector<TopoDS_Shape> open;    ///< Shells and single faces.
};

/// Uses the least tolerance at which the most faces close: at most a thousandth of their size, and
/// 0.1 mm. The sewn faces get their colours in `colours`.
Sewn sew(const std::vector<TopoDS_Shape>& faces, FaceColours& colours);

}  // namespace maquette::kernel
