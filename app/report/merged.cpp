#include "app/report/merged.hpp"

#include "app/report/json_writing.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::report {

void write_unmatched_text(std::ostream& out, const exchange::Merged& merged) {
  if (!merged.unmatched.empty()) {
    out << counted(merged.unmatched.size(), "row") << " matched no part\n";
  }
  for (const auto& [row, number, name] : merged.unmatched) {
    out << fmt::format("  row {}: {}{}\n", row, number.empty() ? "no number" : number,
                       name.empty() || name == number ? "" : " (" + name + ')');
  }
}

void write_merged_json(std::ostream& out, const exchange::Merged& merged) {
  out << "{\"matched\": " << merged.matched << ",\n ";
  write_list(out, "unmatched", [&](const auto& add) {
    for (const auto& [row, number, name] : merged.unmatched) {
      add({{"row", row}, {"number", number}, {"name", name}});
    }
  });
  out << "}\n";
}

}  // namespace maquette::report
