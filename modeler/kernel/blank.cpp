#include "modeler/kernel/blank.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/kernel/solid.hpp"

namespace maquette::kernel {
namespace {

constexpr std::string_view blank_job_name = "blank";

std::string build_here(std::string_view request) {
  bool is_round = false;
  Vec3 size;
  ByteReader read(request);
  read(is_round, size);

  const double outer = size[0] / 2;
  const double inner = size[2] / 2;
  const Solid solid = !is_round ? box(Vec3::Zero(), size)
                      : inner > 0
                          ? revolve({{inner, 0}, {outer, 0}, {outer, size[1]}, {inner, size[1]}})
                          : cylinder(size[0], Vec3::Zero(), {0, 0, size[1]});
  const Shape shape = solid.to_shape();
  return to_bytes(MeshedShape{shape, mesh_here(shape)});
}

MeshedShape build(bool is_round, const Vec3& size, Workers& workers, const Progress& progress) {
  return from_bytes<MeshedShape>(
      workers.run(blank_job_name, to_bytes(is_round, size), time_limit_for(0), progress));
}

}  // namespace

MeshedShape box_blank(const Vec3& size, Workers& workers, const Progress& progress) {
  return build(false, size, workers, progress);
}

MeshedShape round_blank(double diameter, double length, double bore, Workers& workers,
                        const Progress& progress) {
  return build(true, {diameter, length, bore}, workers, progress);
}

constinit const Job blank_job{blank_job_name, build_here};

}  // namespace maquette::kernel
