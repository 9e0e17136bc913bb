#include "modeler/kernel/screw.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/solid.hpp"

namespace maquette::kernel {
namespace {

constexpr std::string_view screw_job_name = "screw";

// The socket goes this share of the way into the head.
constexpr double socket_depth_share = 0.55;

// A hexagon is three rectangles, each between two opposite sides.
Solid cap_head_for(const ScrewOrder& order) {
  const Solid head = cylinder(order.head_diameter, {0, 0, -order.diameter}, Vec3::Zero());
  const Vec3 corner(order.socket / 2, order.socket / std::sqrt(12.0),
                    (socket_depth_share - 1) * order.diameter);
  const Solid slab = box({-corner.x(), -corner.y(), -2 * order.diameter}, corner);
  return head - (slab + rotation(Vec3::UnitZ(), 60) * slab + rotation(Vec3::UnitZ(), 120) * slab);
}

Solid head_of_old_screw(const ScrewOrder& order) {
  constexpr double longer_than_any_screw = 5000;
  const Solid old = order.part_from_screw.inverse() * Solid(brep_of(order.old.front()).shape);
  return old -
         cylinder(4 * order.diameter, {0, 0, order.kept_up_to}, {0, 0, longer_than_any_screw});
}

std::string make_screw_here(std::string_view request) {
  const auto order = from_bytes<ScrewOrder>(request);
  const double radius = order.diameter / 2;
  const Solid shank = revolve({{0, order.kept_up_to},
                               {radius, order.kept_up_to},
                               {radius, order.length - order.chamfer},
                               {radius - order.chamfer, order.length},
                               {0, order.length}});
  const Solid head = order.old.empty() ? cap_head_for(order) : head_of_old_screw(order);
  const Shape shape = (order.part_from_screw * (head + shank)).to_shape(order.colour);
  return to_bytes(MeshedShape{shape, mesh_here(shape)});
}

}  // namespace

MeshedShape make_screw(const ScrewOrder& order, Workers& workers, const Progress& progress) {
  const std::string request = to_bytes(order);
  return from_bytes<MeshedShape>(
      workers.run(screw_job_name, request, time_limit_for(request.size()), progress));
}

constinit const Job screw_job{screw_job_name, make_screw_here};

}  // namespace maquette::kernel
