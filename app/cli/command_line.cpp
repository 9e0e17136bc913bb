#include "app/cli/command_line.hpp"

#include "app/cli/terminal.hpp"
#include "app/commands/command.hpp"
#include "modeler/base/error.hpp"

#include <CLI/CLI.hpp>

#include <iostream>

namespace maquette::cli {
namespace {

using commands::Command;
using commands::ExitStatus;
using commands::Parameter;

CLI::Option* declare(CLI::App& parser, const Parameter& parameter) {
  const std::string name(parameter.name);
  const std::string help(parameter.help);
  if (name.starts_with('-') && parameter.value.empty()) {
    return parser.add_flag(name, help);
  }
  return parser.add_option(name)
      ->description(help)
      ->type_name(std::string(parameter.value))
      ->expected(parameter.count)
      ->allow_extra_args(parameter.count < 0)
      ->required(parameter.required);
}

// Returns false if it printed the help or the version instead.
bool parse(CLI::App& parser, std::span<const std::string> words) {
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    return true;
  } catch (const CLI::Success& request) {
    parser.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw Error("{}. See `{} --help`.", error.what(), parser.get_name());
  }
}

ExitStatus run_command(const Command& command, std::span<const std::string> words) {
  CLI::App parser(std::string(command.summary), fmt::format("maquette {}", command.name));
  parser.footer(fmt::format("Example:\n  {}", command.example));
  std::vector<const CLI::Option*> options;
  options.reserve(command.parameters.size());
  for (const Parameter& parameter : command.parameters) {
    options.push_back(declare(parser, parameter));
  }
  if (!parse(parser, words)) {
    return ExitStatus::clean;
  }

  commands::Arguments arguments;
  for (std::size_t index = 0; index < options.size(); ++index) {
    const Parameter& parameter = command.parameters[index];
    const std::vector<std::string>& given = options[index]->results();
    if (!parameter.value.empty() && parameter.count > 0 && std::ssize(given) > parameter.count) {
      throw Error("{} is given more than once.", parameter.name);
    }
    arguments[parameter.name] = given;
  }

  Terminal terminal;
  kernel::Workers workers;
  const ExitStatus status = command.run(arguments, terminal.context(workers));
  if (!std::cout.flush()) {
    throw Error("The output could not be written in full.");
  }
  return status;
}

ExitStatus run_window(std::span<const Command> commands, std::span<const std::string> words,
                      const OpenWindow& open_window) {
  std::string footer = "Commands:\n";
  for (const Command& command : commands) {
    footer += fmt::format("  {:<8} {}\n", command.name, command.summary);
  }
  footer +=
      "\n`maquette COMMAND --help` tells more. With no command, the window opens.\n"
      "Exit status: 0 done and clean, 1 something needs attention, 2 it could not run.";

  CLI::App parser("Maquette: open an assembly, and find what collides.", "maquette");
  parser.footer(footer)->allow_extras();
  parser.set_version_flag("--version", "maquette " MAQUETTE_VERSION);
  const CLI::Option* file =
      declare(parser, {"FILE", "", "A project or a STEP file to open in the window"});
  const CLI::Option* encoding = declare(parser, commands::encoding_parameter);
  if (!parse(parser, words)) {
    return ExitStatus::clean;
  }

  std::optional<std::filesystem::path> path;
  std::error_code ignored;
  if (!file->empty()) {
    path = file->results().front();
  }
  if (path && !std::filesystem::exists(*path, ignored)) {
    throw Error("{}: there is no such file{}.", path->string(),
                path->has_extension() ? "" : " or command. See `maquette --help`");
  }
  if (!parser.remaining().empty()) {
    throw Error("'{}' was not expected. See `maquette --help`.", parser.remaining().front());
  }
  open_window(path, encoding->empty() ? "" : encoding->results().front());
  return ExitStatus::clean;
}

}  // namespace

int run(const std::vector<std::string>& words, const OpenWindow& open_window) {
  try {
    const std::vector<Command> commands = commands::all_commands();
    const auto command =
        words.empty() ? commands.end() : std::ranges::find(commands, words[0], &Command::name);
    return static_cast<int>(command == commands.end()
                                ? run_window(commands, words, open_window)
                                : run_command(*command, std::span(words).subspan(1)));
  } catch (const std::bad_alloc&) {
    std::cerr << "maquette: There is not enough memory.\n";
  } catch (const std::exception& failure) {
    std::cerr << "maquette: " << printable(failure.what()) << '\n';
  }
  return static_cast<int>(ExitStatus::could_not_run);
}

}  // namespace maquette::cli
