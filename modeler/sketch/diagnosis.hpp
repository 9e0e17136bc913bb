// What a designer is told about a sketch: its freedom, what repeats, and what cannot hold.
#pragma once

#include "modeler/sketch/solver.hpp"

#include <set>

namespace maquette::sketch {

struct Conflict {
  Failure failure;

  /// They cannot all hold, and any of them could if one were left out. Where the search for that
  /// is too large, they are those of the step that failed.
  std::vector<Id> constraints;
};

/// `sketch` has the values for which the solver failed.
Conflict conflict_in(const Sketch& sketch, const Solver& solver, const Failure& failure);

struct Freedom {
  std::size_t degrees = 0;
  std::set<Id> free;          ///< The entities that can still move.
  std::vector<Id> redundant;  ///< Constraints that hold anyway, by those before them.
};

Freedom freedom_of(const Sketch& sketch, const Solver& solver);

/// Solves a sketch whose entities or constraints are new, with a plan that is then read again from
/// the solution. If that fails, the geometry stays as it was.
struct Solution {
  explicit Solution(Sketch& sketch, std::string_view stored_plan = {});

  Solver solver;
  std::optional<Conflict> conflict;
};

}  // namespace maquette::sketch
