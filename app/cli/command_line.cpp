#include "app/cli/command_line.hpp"

#include "app/cli/terminal.hpp"
#include "app/commands/parse.hpp"
#include "app/commands/reading.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <iostream>

namespace maquette::cli {
namespace {

using commands::Command;
using commands::ExitStatus;

ExitStatus run_command(const Command& command, std::span<const std::string> words) {
  const auto arguments = parse_arguments(command, words, false, std::cout);
  if (!arguments) {
    return ExitStatus::clean;
  }

  Terminal terminal;
  kernel::Workers workers(kernel::kernel_program());
  const ExitStatus status = command.run(*arguments, terminal.context(workers));
  if (!std::cout.flush()) {
    throw Error("The output could not be written in full.");
  }
  return status;
}

void require_file(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) {
    throw Error("{}: there is no such file{}.", file.string(),
                file.has_extension() ? "" : " or command. See `maquette --help`");
  }
}

ExitStatus run_window(std::span<const std::string> words, const OpenWindow& open_window) {
  const std::string footer = fmt::format(
      "Commands:\n{}\n`maquette COMMAND --help` tells more. With no command, the window opens.\n"
      "Exit status: 0 done and clean, 1 something needs attention, 2 it could not run.",
      commands::list_commands());
  Command window{"",
                 "Maquette: open an assembly, and find what collides.",
                 footer,
                 {{"FILE", "", "A project, or any file that `import` reads, to open in the window"},
                  {"--version", "", "Print the version"}}};
  std::ranges::copy(commands::reading_parameters, std::back_inserter(window.parameters));
  if (!words.empty() && !words[0].starts_with('-')) {
    require_file(words[0]);  // A mistyped command is better named than the words after it.
  }

  const auto arguments = parse_arguments(window, words, false, std::cout);
  if (arguments && arguments->has("--version")) {
    std::cout << "maquette " MAQUETTE_VERSION "\n";
  } else if (arguments && arguments->has("FILE")) {
    require_file(arguments->text("FILE"));
    commands::reading_from(*arguments);  // A wrong flag is better named here than in the window.
    open_window(arguments->text("FILE"), *arguments);
  } else if (arguments) {
    open_window(std::nullopt, {});
  }
  return ExitStatus::clean;
}

}  // namespace

int run(const std::vector<std::string>& words, const OpenWindow& open_window) {
  try {
    const std::vector<Command> commands = commands::all_commands();
    const auto command =
        words.empty() ? commands.end() : std::ranges::find(commands, words[0], &Command::name);
    return static_cast<int>(command == commands.end()
                                ? run_window(words, open_window)
                                : run_command(*command, std::span(words).subspan(1)));
  } catch (const std::bad_alloc&) {
    std::cerr << "maquette: There is not enough memory.\n";
  } catch (const std::exception& failure) {
    std::cerr << "maquette: " << on_one_line(failure.what()) << '\n';
  }
  return static_cast<int>(ExitStatus::could_not_run);
}

}  // namespace maquette::cli
