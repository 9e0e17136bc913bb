#include "app/commands/document.hpp"
#include "app/commands/editing.hpp"
#include "app/project/baselines.hpp"
#include "app/report/json.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

void list_baselines(const Arguments& arguments, const Context& context) {
  const db::Records records = project_for(arguments, context)->read_records();
  if (arguments.has("--json")) {
    report::write_baselines_json(context.out(), records);
    return;
  }
  for (const auto& [name, baseline] : records.baselines) {
    context.out() << on_one_line(fmt::format("{}  after step {}  ({}, {})", name, baseline.step,
                                             baseline.author, report::readable_time(baseline.time)))
                  << '\n';
  }
  context.out() << counted(records.baselines.size(), "baseline") << ".\n";
}

ExitStatus run_baseline(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--step", "--delete", "--json"});
  if (!arguments.has("NAME") && !arguments.has("--step") && !arguments.has("--delete")) {
    list_baselines(arguments, context);
    return ExitStatus::clean;
  }
  arguments.allow_one_of({"NAME", "--json"});
  const std::string name = name_from(arguments, "NAME");
  std::optional<std::int64_t> step;
  if (arguments.has("--step")) {
    step = arguments.text("--step") == "0"
               ? 0
               : arguments.count("--step", 0, std::numeric_limits<int>::max());
  }
  Context open = context;
  open.document = unread_document_for(arguments, context);
  const std::shared_ptr<const db::Project> file = project_for(arguments, open);
  return edit_project(arguments, open, [&](Edit& edit) {
    return arguments.has("--delete") ? delete_baseline(edit, name)
                                     : add_baseline(edit, *file, name, step);
  });
}

}  // namespace

Command baseline_command() {
  return {"baseline",
          "Name the present state to compare with it later, or list the names",
          "maquette baseline pump.maq \"Review 1\"",
          {project_parameter,
           {"NAME", "", "The baseline to make; without it, all are listed"},
           {"--step", "N", "Name the state after this step of `log` instead; 0 is the import"},
           {"--delete", "", "Delete the baseline"},
           json_parameter},
          run_baseline,
          false};
}

}  // namespace maquette::commands
