#include "app/commands/document.hpp"
#include "app/commands/script.hpp"
#include "modeler/base/text.hpp"

#include <ostream>
#include <sstream>

namespace maquette::commands {
namespace {

ExitStatus run_lines(const Script& script, Context context, std::ostream& out) {
  const auto notice = context.notice;
  context.out = [&]() -> std::ostream& { return out; };
  ExitStatus status = ExitStatus::clean;
  for (const Script::Line& line : script.lines) {
    context.notice = [&](const std::string& text) {
      notice(fmt::format("Line {}: {}", line.number, text));
    };
    context.progress.begin(fmt::format("Line {} of {}", line.number, script.lines.back().number));
    try {
      const ExitStatus own = line.command.run(line.arguments, context);
      if (own != ExitStatus::clean && line.arguments.has("--apply")) {
        throw Error("No move was found to apply.");
      }
      status = own != ExitStatus::clean || line.command.name == "check" ? own : status;
    } catch (const Error& error) {
      throw script.error_at(line.number, error.what());
    }
  }
  return status;
}

ExitStatus run(const Arguments& arguments, const Context& context) {
  Context open = context;
  open.document = document_for(arguments, context);
  const db::Database& database = project_for(arguments, open)->database();
  const std::filesystem::path file = arguments.text("SCRIPT");
  const Script script =
      read_script(file, arguments.text("--encoding"), open.document->file(), context);

  // What the lines say is true only once the last has succeeded.
  std::ostringstream out;
  ExitStatus status = ExitStatus::clean;
  const std::string description = fmt::format("Run {} ({})", as_utf8(file.filename().string()),
                                              counted(script.lines.size(), "command"));
  const bool has_changed = db::record_step(database, [&]() -> const std::string& {
    status = run_lines(script, open, out);
    return description;
  });

  context.out() << out.view()
                << (has_changed ? fmt::format("Done: {}, as one step.\n", on_one_line(description))
                                : "The script changed nothing.\n");
  return status;
}

}  // namespace

Command run_command() {
  return {"run",
          "Run a text file of commands, one a line, as one undo step",
          "maquette run pump.maq fixes.txt",
          {project_parameter,
           {"SCRIPT", "", "Its lines may leave out the program and the project; # starts a comment",
            true},
           {"--encoding", "NAME",
            "Of the script, if it is not Unicode: cp949, gbk, shift-jis, latin1, ..."}},
          run};
}

}  // namespace maquette::commands
