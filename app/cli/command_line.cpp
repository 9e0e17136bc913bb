#include "app/cli/command_line.hpp"

#include "app/cli/reference.hpp"
#include "app/cli/terminal.hpp"
#include "app/commands/parse.hpp"
#include "app/commands/reading.hpp"
#include "db/team/address.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/signals.hpp"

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
  if (!std::cout.flush() && !platform::has_output_reader_gone()) {
    throw Error("The output could not be written in full.");
  }
  return status;
}

void require_file(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) {
    throw Error("{}: there is no such file{}.", file.string(),
                file.has_extension() ? ""
                                     : fmt::format(" or command.{} See `maquette --help`",
                                                   commands::command_like(file.string())));
  }
}

ExitStatus run_window(std::span<const std::string> words, const OpenWindow& open_window) {
  const Command window = window_command();
  if (!words.empty() && !words[0].starts_with('-')) {
    require_file(words[0]);  // Reports a mistyped command rather than the words after it.
  }

  if (words.size() > 1 &&
      std::ranges::count(commands::all_commands(), words[1], &Command::name) > 0 &&
      !words[0].starts_with('-')) {
    throw Error("The command comes first: `maquette {} {}`.", words[1], words[0]);
  }

  const auto arguments = parse_arguments(window, words, false, std::cout);
  if (arguments && arguments->has("--version")) {
    std::cout << "maquette " MAQUETTE_VERSION "\n";
  } else if (arguments && arguments->has("FILE")) {
    require_file(arguments->text("FILE"));
    commands::reading_from(*arguments);  // Reports a wrong flag here rather than in the window.
    open_window(arguments->text("FILE"), *arguments);
  } else if (arguments && arguments->has("--compare-with")) {
    throw Error("--compare-with needs the later revision too: `maquette NEW --compare-with OLD`.");
  } else if (arguments) {
    open_window(std::nullopt, {});
  }
  return ExitStatus::clean;
}

ExitStatus run_help(std::span<const std::string> words) {
  const Command help{"help",
                     "Explain a command, or write out the reference of all",
                     "maquette help check",
                     {{"COMMAND", "", "The one to explain"},
                      {"--as", "markdown|man|bash",
                       "Write the reference, the manual page or the completion script"}}};
  const auto arguments = parse_arguments(help, words, false, std::cout);
  if (arguments && arguments->has("--as")) {
    std::cout << reference_as(arguments->text("--as"), MAQUETTE_VERSION);
  } else if (arguments) {
    parse_arguments(arguments->has("COMMAND") ? commands::command_named(arguments->text("COMMAND"))
                                              : window_command(),
                    std::array{std::string("--help")}, false, std::cout);
  }
  return ExitStatus::clean;
}

}  // namespace

int run(const std::vector<std::string>& words, const OpenWindow& open_window) {
  platform::survive_failed_writes();
  try {
    if (!words.empty() && words[0] == "help") {
      return static_cast<int>(run_help(std::span(words).subspan(1)));
    }
    const std::vector<Command> commands = commands::all_commands();
    const auto command =
        words.empty() ? commands.end() : std::ranges::find(commands, words[0], &Command::name);
    return static_cast<int>(command == commands.end()
                                ? run_window(words, open_window)
                                : run_command(*command, std::span(words).subspan(1)));
  } catch (const std::bad_alloc&) {
    std::cerr << "maquette: There is not enough memory.\n";
  } catch (const std::exception& failure) {
    std::cerr << "maquette: " << on_one_line(db::without_passwords(failure.what())) << '\n';
  }
  return static_cast<int>(ExitStatus::could_not_run);
}

}  // namespace maquette::cli
