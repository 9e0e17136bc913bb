#include "app/commands/reading.hpp"

namespace maquette::commands {

exchange::ImportOptions reading_from(const Arguments& arguments) {
  const std::span<const std::string> columns = arguments.texts("--column");
  return {.encoding = arguments.text("--encoding"),
          .unit = arguments.has("--unit") ? std::optional(arguments.unit("--unit")) : std::nullopt,
          .table = {arguments.text("--sheet"), {columns.begin(), columns.end()}},
          .outside = arguments.has("--outside")};
}

}  // namespace maquette::commands
