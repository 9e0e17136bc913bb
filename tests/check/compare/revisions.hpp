// Compares two products that a test has built.
#pragma once

#include "modeler/check/compare/wording.hpp"
#include "tests/expect.hpp"
#include "tests/support/product.hpp"
#include "tests/support/shapes.hpp"

#include <fmt/format.h>

namespace maquette::compare {

using kernel::box;
using kernel::cylinder;
using kernel::Solid;
using support::at;
using support::Product;

inline Differences differences_of(const Product& before, const Product& after) {
  Progress progress;
  return differences_between(std::make_shared<assembly::Mockup>(before.mockup()),
                             std::make_shared<assembly::Mockup>(after.mockup()), {0.01}, progress);
}

/// "block: moved 2 mm along X", for each use of each change.
inline std::vector<std::string> lines_of(const Differences& differences) {
  std::vector<std::string> lines;
  for (const Change& change : differences.changes) {
    lines.insert(
        lines.end(), change.uses.size(),
        fmt::format("{}: {}", name_in(differences, change), summary_of(differences, change)));
  }
  return lines;
}

inline Solid drill(double diameter, double x, double y, double from = -1, double to = 11) {
  return cylinder(diameter, {x, y, from}, {x, y, to});
}

}  // namespace maquette::compare
