#include "modeler/kernel/shape.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/tessellate.hpp"
#include "modeler/mesh/facets.hpp"

namespace maquette::kernel {

mesh::Body mesh_here(const Shape& shape) {
  mesh::Body body = shape.form == Form::facets
                        ? mesh::body_from_facets(from_bytes<mesh::Facets>(shape.data))
                        : tessellate(read_brep(shape.data), shape.face_colours);
  body.name = shape.name;
  if (!shape.flaw.empty()) {
    body.flaw = shape.flaw;
  }
  if (shape.construction != 0) {
    body.role = mesh::Role::construction;
  }
  return body;
}

mesh::Model mesh_geometry(const Geometry& geometry, Workers& workers, const Progress& progress) {
  mesh::Model model;
  for (const Shape& shape : geometry) {
    model.bodies.push_back(from_bytes<mesh::Body>(
        workers.run(mesh_job, to_bytes(shape), time_limit_for(shape.data.size()), progress)));
  }
  return model;
}

constinit const Job mesh_job{"mesh", [](std::string_view request) {
                               return to_bytes(mesh_here(from_bytes<Shape>(request)));
                             }};

}  // namespace maquette::kernel
