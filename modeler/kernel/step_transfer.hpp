// The one thing that the kernel is asked about a STEP file: the shape of some of its items.
#pragma once

#include "modeler/base/geometry.hpp"
#include "modeler/kernel/shape.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace maquette::kernel {

struct FaceColour {
  std::uint64_t entity;
  Colour colour;
  std::uint32_t unused = 0;
};

struct Transfer {
  std::string text;  ///< A complete STEP file whose last entity is the representation to transfer.
  std::vector<FaceColour> faces;  ///< Every face in it, by entity number, rising.
  Colour colour;                  ///< For faces that have none.
  Pose part_from_items;
  std::string name;
  bool declared_solid = false;

  static void fields(auto& self, auto& visit) {
    visit(self.text, self.faces, self.colour, self.part_from_items, self.name, self.declared_solid);
  }
};

/// One shape for each solid or closed shell, and one for all other faces; none if there are no
/// faces. Runs in a worker. Throws `Error`.
std::vector<MeshedShape> transfer(const Transfer& request, Workers& workers,
                                  const Progress& progress);

extern const Job transfer_job;

}  // namespace maquette::kernel
