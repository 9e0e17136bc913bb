// The plot of a study's gap against its drive, for the window and the report.
#pragma once

#include "app/report/markup.hpp"
#include "modeler/base/units.hpp"
#include "modeler/mechanism/proof.hpp"

namespace maquette::report {

/// Places are shares of the plot's width and height, from its lower left corner.
struct GapPlot {
  struct Tick {
    double place;
    std::string label;
  };
  struct Band {
    double from;
    double to;
    bool is_a_hit;  ///< Otherwise it is undecided.
  };

  std::vector<Vec2> curve;  ///< It runs along the top where nothing is near.
  std::vector<Band> bands;
  std::vector<Tick> values;
  std::vector<Tick> gaps;
};

GapPlot plot_of(const mechanism::Proof& proof, LengthUnit unit);

/// An `svg` element.
Html svg_of(const GapPlot& plot);

}  // namespace maquette::report
