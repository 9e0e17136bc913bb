#include "tools/benchmarks/solids.hpp"

#include "modeler/exchange/import.hpp"

#include <set>

namespace maquette::bench {

void for_each_solid(
    const Subject& subject, kernel::Workers& workers,
    const std::function<void(const std::string&, const kernel::NamedSolid&)>& visit) {
  std::set<std::pair<std::size_t, long>> seen;
  const auto take = [&](const std::string& name, const auto& geometries) {
    int number = 0;
    for (const auto& [id, geometry] : geometries) {
      for (const kernel::Shape& shape : geometry) {
        std::vector<kernel::NamedSolid> solids;
        try {
          solids = kernel::NamedSolid::import({shape}, "").pieces();
        } catch (const Error& error) {
          fmt::print(stderr, "A body of {} is left out: {}.\n", name, error.what());
        }
        for (const kernel::NamedSolid& solid : solids) {
          if (seen.emplace(solid.tags().size(), std::lround(100 * solid.volume())).second) {
            visit(fmt::format("{}#{}", name, ++number), solid);
          }
        }
      }
    }
  };
  Progress progress;
  for (const std::filesystem::path file : subject.files) {
    take(file.filename(),
         exchange::import_files({&file, 1}, {}, workers, progress).draft.geometries);
  }
  if (subject.files.empty()) {
    take("pump", subject.geometries);
  }
}

}  // namespace maquette::bench
