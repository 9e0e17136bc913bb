// Motions and sets of nodes as JSON. Only the source files of writers include it.
#pragma once

#include "app/report/json_writing.hpp"
#include "modeler/motion/align.hpp"

namespace maquette::report {

/// The motion's turn, or null if it only slides.
inline Json turn_json_of(const motion::Motion& motion) {
  return motion.degrees == 0 ? Json()
                             : Json{{"angle", motion.degrees},
                                    {"axis", {motion.axis.x(), motion.axis.y(), motion.axis.z()}},
                                    {"about", to_json(motion.about)}};
}

inline Json paths_json_of(const assembly::Tree& tree, std::span<const assembly::Occurrence> nodes) {
  Json paths = Json::array();
  for (const assembly::Occurrence node : nodes) {
    paths.push_back(tree.path_of(node));
  }
  return paths;
}

}  // namespace maquette::report
