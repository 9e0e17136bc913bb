// Recognises and edits the features of a part's geometry in a worker.
#pragma once

#include "modeler/design/direct/editing.hpp"

namespace maquette::direct {

/// Each point picks the face that is nearest to it.
struct Request {
  kernel::Geometry geometry;
  Pose frame_from_part;  ///< Everything else in the request is in this frame.
  std::vector<Vec3> faces;
  std::vector<Vec3> without = {};
  Operation operation = {};
  bool faces_only = false;
  bool alike = false;
  std::vector<Vec3> from = {};  ///< One at most.
  Box box = {};                 ///< The faces that lie wholly in it are picked too.

  static void fields(auto& self, auto& visit) {
    visit(self.geometry, self.frame_from_part, self.faces, self.without, self.operation,
          self.faces_only, self.alike, self.from, self.box);
  }
};

/// The feature that the points pick, for display.
struct Sighting {
  Traits traits;
  mesh::Model model;  ///< The feature's volumes, or its faces if it has no volume.

  static void fields(auto& self, auto& visit) { visit(self.traits, self.model); }
};

struct Outcome {
  std::string noun;
  std::vector<kernel::MeshedShape> bodies;
  double growth = 0;  ///< The change of the part's volume, in mm³.
  std::string remark = {};
  std::uint64_t count = 1;

  static void fields(auto& self, auto& visit) {
    visit(self.noun, self.bodies, self.growth, self.remark, self.count);
  }
};

/// "a hole", or "4 bosses".
std::string features_in_words(const std::string& noun, std::size_t count);

// These throw `Error` and `Cancelled`.
Sighting sight(const Request& request, kernel::Workers& workers, const Progress& progress);
Outcome carry_out(const Request& request, kernel::Workers& workers, const Progress& progress);

extern const kernel::Job sighting_job;
extern const kernel::Job editing_job;

}  // namespace maquette::direct
