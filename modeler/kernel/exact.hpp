// Copies the kernel's surfaces and curves into plain data, so that a check never calls it.
#pragma once

#include "modeler/mesh/body.hpp"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

#include <span>

namespace maquette::kernel {

/// The face's surface; a spline is added to `body`. The face's `vertices` come with their points
/// and the kernel's parameters, and get our parameters and their normals. `inner` is the kernel's
/// parameters at some point well inside the face.
mesh::Surface copy_surface(mesh::Body& body, const TopoDS_Face& face,
                           std::span<mesh::Vertex> vertices, const Vec2& inner);

/// The edge's curve; a spline is added to `body`. `parameters` are the kernel's along the edge's
/// polygon, rising, and become ours.
mesh::Curve copy_curve(mesh::Body& body, const TopoDS_Edge& edge, std::span<double> parameters);

}  // namespace maquette::kernel
