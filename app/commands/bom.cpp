#include "app/commands/document.hpp"
#include "app/report/csv.hpp"
#include "app/report/json.hpp"
#include "app/report/plain_text.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = document_for(arguments, context);
  const assembly::Mockup& mockup = *document->mockup();
  const bool indented = arguments.has("--indented");
  const std::vector<report::BomLine> lines = report::list_parts(mockup, indented);
  const assembly::Weight& total = mockup.weight(mockup.tree().root().part);

  if (arguments.has("-o")) {
    document->protect_from(arguments.text("-o"));
    write_file(arguments.text("-o"),
               report::bom_csv(lines, indented, arguments.has("--semicolons")));
  }
  if (arguments.has("--json")) {
    report::write_bom_json(context.out(), lines, total);
  } else if (arguments.has("-o")) {
    context.out() << fmt::format("Wrote {}. Mass: {}.\n", arguments.text("-o"),
                                 report::mass_of(total));
  } else {
    report::write_bom_text(context.out(), lines, total);
  }
  return ExitStatus::clean;
}

}  // namespace

Command bom_command() {
  return {"bom",
          "List the parts with quantities and masses",
          "maquette bom pump.maq -o parts.csv",
          {file_parameter,
           {"-o", "OUT.csv", "Write the list for a spreadsheet"},
           {"--indented", "", "Each assembly with its children, in place of a flat list"},
           semicolons_parameter,
           json_parameter,
           encoding_parameter},
          run};
}

}  // namespace maquette::commands
