// A chart of time against size, with both axes logarithmic.
#pragma once

#include <map>
#include <span>
#include <string>

namespace maquette::bench {

struct Curve {
  std::string name;
  std::map<double, double> seconds = {};  ///< By the number of parts.
  bool is_peer = false;
};

struct Chart {
  std::string title;
  std::span<const Curve> curves;
};

/// The charts side by side, on the same scales, as SVG.
std::string plot(std::span<const Chart> charts);

}  // namespace maquette::bench
