// Standard parts: what they are, the joints that they make, and the room for their tools.
#include "app/report/problems/screws.hpp"
#include "app/commands/editing.hpp"
#include "app/project/property_edits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/fitup/screws/screw_check.hpp"
#include "modeler/platform/files.hpp"

#include <fmt/format.h>

#include <ostream>

namespace maquette::commands {
namespace {

ExitStatus run_screws(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"-o", "--json"});
  const std::shared_ptr<Document> document = document_for(arguments, context);
  if (arguments.has("-o")) {
    protect(arguments.text("-o"), *document);
  }
  const assembly::Tree& tree = document->mockup()->tree();
  const interference::Settings settings{
      .limits = {document->records()->tolerance},
      .scope = {arguments.has("PATH") ? tree.find(arguments.text("PATH")) : 0}};
  const fitup::Surroundings surroundings(*document->mockup(), context.progress);
  interference::Report faults;
  const std::vector<fitup::ScrewedJoint> joints =
      check_screws(surroundings, {surroundings, settings.limits.tolerance}, settings,
                   document->fit_up_cache(), context.progress, faults);

  if (arguments.has("-o")) {
    write_file(arguments.text("-o"),
               report::screws_csv(tree, joints, arguments.has("--semicolons")));
    context.out() << fmt::format("Wrote {}.\n", arguments.text("-o"));
  } else if (arguments.has("--json")) {
    report::write_screws_list(context.out() << '{', tree, joints, true);
    context.out() << "}\n";
  } else {
    report::write_screws_text(context.out(), tree, joints, unit_from(arguments));
  }
  return ExitStatus::clean;
}

ExitStatus run_access(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = document_for(arguments, context);
  const assembly::Tree& tree = document->mockup()->tree();
  const assembly::Occurrence node = tree.find(arguments.text("PATH"));
  const std::vector<fitup::ToolEnvelope> tools =
      fitup::tools_for({*document->mockup(), context.progress}, node, context.progress);
  if (tools.empty()) {
    throw Error("{} is no screw or nut with a head that a tool turns.", tree.path_of(node));
  }
  (arguments.has("--json") ? report::write_tools_json : report::write_tools_text)(context.out(),
                                                                                  tree, tools);
  return std::ranges::any_of(tools, &fitup::ToolEnvelope::fits) ? ExitStatus::clean
                                                                : ExitStatus::needs_attention;
}

project::Correction correction_from(const Arguments& arguments) {
  // "auto" takes a correction back.
  const auto text_of = [&](std::string_view flag) -> std::optional<std::string> {
    const std::string text = as_utf8(trim(arguments.text(flag)));
    return !arguments.has(flag) ? std::nullopt : std::optional(text == "auto" ? "" : text);
  };
  project::Correction correction{text_of("--as"), text_of("--designation"), text_of("--bought"),
                                 text_of("--mass")};
  if (correction.kind > "") {
    correction.kind = to_lower(*correction.kind);
    std::ranges::replace_if(
        *correction.kind, [](char one) { return one == '-' || one == ' '; }, '_');
    if (!fasteners::part_kind_named(*correction.kind)) {
      throw Error("--as: '{}' is no kind of standard part. Use {} or auto.", arguments.text("--as"),
                  fmt::join(fasteners::part_kind_names(), ", "));
    }
  }
  if (correction.bought > "" && correction.bought != "yes" && correction.bought != "no") {
    throw Error("--bought: '{}' is none of yes, no and auto.", *correction.bought);
  }
  if (correction.kilograms > "" && !(try_number(*correction.kilograms) > 0)) {
    throw Error("--mass: '{}' is no number of kilograms above zero.", *correction.kilograms);
  }
  return correction;
}

ExitStatus run_identify(const Arguments& arguments, const Context& context) {
  const project::Correction correction = correction_from(arguments);
  Context open = context;
  if (correction.kind || correction.designation || correction.bought || correction.kilograms) {
    if (!context.document) {
      project_for({{"PROJECT", {arguments.text("FILE")}}},
                  context);  // It says why that is no project.
    }
    open.document = unread_document_for(arguments, context);
    apply_edit(arguments, open,
               [&](Edit& edit) { return identify(edit, node_in(edit, arguments), correction); });
  }
  const assembly::Mockup mockup =
      unread_document_for(arguments, open)->mockup_under(arguments.texts("PATH"), context);
  const assembly::Use use = mockup.tree().use_of(mockup.tree().find(arguments.text("PATH")));
  (arguments.has("--json") ? report::write_identity_json : report::write_identity_text)(
      context.out(), mockup.tree().part(use), fasteners::identify(mockup, use.part));
  return ExitStatus::clean;
}

}  // namespace

Command screws_command() {
  return {"screws",
          "List the screwed joints, with their stack, grip, engagement and protrusion",
          "maquette screws pump.maq -o screws.csv",
          {file_parameter,
           {"PATH", "", "Those of this screw or subassembly (the whole product)"},
           {"-o", "OUT.csv", "Write the list for a spreadsheet"},
           semicolons_parameter,
           inches_parameter,
           json_parameter},
          run_screws};
}

Command access_command() {
  return {"access",
          "Try the usual tools on a screw or a nut, and list what is in their way",
          "maquette access pump.maq \"/pump/screw M6x16\"",
          {file_parameter, {"PATH", "", "The screw or the nut", true}, json_parameter},
          run_access};
}

Command identify_command() {
  return {"identify",
          "Show or correct what standard part a part is, and whether it is bought",
          "maquette identify pump.maq /pump/drive/motor --bought yes --mass 11.5",
          {file_parameter,
           path_parameter,
           {"--as", "KIND",
            "screw, stud, nut, washer, spring-washer, standoff, insert, pin, o-ring, spring, "
            "bearing, gear, none or auto"},
           {"--designation", "TEXT", "What the BOM is to call it, or auto"},
           {"--bought", "yes|no|auto",
            "What happens inside a bought part is intended, and no proposal edits it"},
           {"--mass", "KG", "Its mass from the catalogue, or auto"},
           only_here_parameter,
           json_parameter},
          run_identify,
          true,
          {"--as", "--designation", "--bought", "--mass"}};
}

}  // namespace maquette::commands
