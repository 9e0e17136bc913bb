#include "app/cli/reference.hpp"

#include "app/commands/parse.hpp"
#include "app/commands/project/demo.hpp"
#include "app/commands/reading.hpp"
#include "modeler/base/text.hpp"

#include <assets/embedded.hpp>

#include <utility>

namespace maquette::cli {
namespace {

using commands::Command;
using commands::Parameter;

bool is_flag(const Parameter& parameter) {
  return parameter.name.starts_with('-');
}

// The parameters for reading a file are the same for many commands, and are listed once.
bool is_for_reading(const Parameter& parameter) {
  return std::ranges::count(commands::reading_parameters, parameter.help, &Parameter::help) > 0;
}

std::string form_of(const Parameter& parameter) {
  std::string form(parameter.name);
  for (int value = 0; !parameter.value.empty() && value < std::abs(parameter.count); ++value) {
    form += fmt::format(" {}", parameter.value);
  }
  return parameter.count < 0 ? form + "..." : form;
}

std::string usage_of(const Command& command) {
  std::string usage(command.name);
  bool has_options = false;
  for (const Parameter& parameter : command.parameters) {
    if (parameter.required) {
      usage += fmt::format(" {}", form_of(parameter));
    } else if (!is_flag(parameter)) {
      usage += fmt::format(" [{}]", form_of(parameter));
    }
    has_options = has_options || (is_flag(parameter) && !parameter.required);
  }
  return has_options ? usage + " [FLAGS]" : usage;
}

std::string replaced(std::string_view text, char letter, std::string_view by) {
  std::string result;
  for (const char own : text) {
    result += own == letter ? by : std::string_view(&own, 1);
  }
  return result;
}

// The example, and the help that follows it.
std::pair<std::string_view, std::string_view> texts_of(const Command& command) {
  std::string_view rest = command.example;
  const std::string_view example = take_line(rest);
  return {example, trim(rest)};
}

std::string markdown_table(std::span<const Parameter> parameters, bool for_reading) {
  std::string table = "| Argument | Meaning |\n| --- | --- |\n";
  for (const Parameter& parameter : parameters) {
    if (is_for_reading(parameter) == for_reading) {
      table += fmt::format("| `{}` | {} |\n", replaced(form_of(parameter), '|', "\\|"),
                           replaced(parameter.help, '|', "\\|"));
    }
  }
  return table;
}

std::string markdown() {
  std::string contents;
  std::string sections;
  std::string_view topic;
  for (const Command& command : commands::all_commands()) {
    const bool begins = std::exchange(topic, command.topic) != command.topic;
    contents += fmt::format("{0}[`{1}`](#{1})", begins ? fmt::format("\n- {}: ", topic) : ", ",
                            command.name);
    sections += begins ? fmt::format("\n## {}\n", topic) : "";

    const auto [example, more] = texts_of(command);
    sections += fmt::format("\n### {}\n\n`{}`\n\n{}.{}\n\n{}\n```sh\n{}\n```\n", command.name,
                            usage_of(command), command.summary,
                            command.is_for_scripts ? "" : " A script cannot hold it.",
                            markdown_table(command.parameters, false), example);
    sections += more.empty() ? "" : fmt::format("\n```text\n{}\n```\n", more);
  }
  return fmt::format(fmt::runtime(assets::reference_md), fmt::arg("contents", trim(contents)),
                     fmt::arg("reading", trim(markdown_table(commands::reading_parameters, true))),
                     fmt::arg("commands", trim(sections)));
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char32_t code : code_points(text)) {
    escaped += code == '\\'   ? "\\e"
               : code == '-'  ? "\\-"
               : code == '\n' ? "\n\\&"
               : code == '`'  ? "\\(ga"
               : code < 0x80  ? std::string(1, static_cast<char>(code))
                              : fmt::format("\\[u{:04X}]", static_cast<std::uint32_t>(code));
  }
  return escaped;
}

std::string roff_list(std::span<const Parameter> parameters, bool for_reading) {
  std::string list;
  for (const Parameter& parameter : parameters) {
    if (is_for_reading(parameter) == for_reading) {
      list += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(form_of(parameter)), roff(parameter.help));
    }
  }
  return list;
}

std::string manual_page(std::string_view version) {
  std::string sections;
  std::string_view topic;
  for (const Command& command : commands::all_commands()) {
    if (std::exchange(topic, command.topic) != command.topic) {
      sections += fmt::format(".SH COMMANDS: {}\n", topic);
    }
    const auto [example, more] = texts_of(command);
    sections +=
        fmt::format(".SS {}\n{}.\n{}.PP\nExample: {}\n", roff(usage_of(command)),
                    roff(command.summary), roff_list(command.parameters, false), roff(example));
    sections += more.empty() ? "" : fmt::format(".PP\n.nf\n{}\n.fi\n", roff(more));
  }
  return fmt::format(fmt::runtime(assets::maquette_man), fmt::arg("version", version),
                     fmt::arg("reading", trim(roff_list(commands::reading_parameters, true))),
                     fmt::arg("commands", trim(sections)));
}

std::string completion_script() {
  std::string names = "help";
  std::string flags;
  std::string values;
  for (const Command& command : commands::all_commands()) {
    names += fmt::format(" {}", command.name);
    flags += fmt::format("    {}) echo --help", command.name);
    for (const Parameter& parameter : command.parameters) {
      flags += is_flag(parameter) ? fmt::format(" {}", parameter.name) : "";
      if (mentions(parameter.value, "|")) {
        values += fmt::format("    '{} {}') echo {} ;;\n", command.name, parameter.name,
                              replaced(parameter.value, '|', " "));
      }
    }
    flags += " ;;\n";
  }
  values += "    'demo demo') echo";
  for (const commands::Demo& demo : commands::all_demos()) {
    values += fmt::format(" {}", demo.name);
  }
  return fmt::format(
      "# shellcheck shell=bash\n\n_maquette_commands() {{\n  echo {}\n}}\n\n"
      "_maquette_flags() {{\n  case $1 in\n{}    *) echo --help --version ;;\n  esac\n}}\n\n"
      "_maquette_values() {{\n  case \"$1 $2\" in\n{} ;;\n  esac\n}}\n\n{}",
      names, flags, values, assets::completion_bash);
}

}  // namespace

Command window_command() {
  static const std::string footer = fmt::format(
      "{}\n`maquette help COMMAND` tells more. With no command, the window opens.\n"
      "Exit status: 0 done and clean, 1 something needs attention, 2 it could not run.",
      commands::list_commands());
  Command window{"",
                 "Maquette: open an assembly, and find what collides.",
                 footer,
                 {{"FILE", "", "A project, or any file that `import` reads, to open in the window"},
                  {"--compare-with", "OLD", "Show what has changed in FILE since this revision"},
                  {"--version", "", "Print the version"}}};
  std::ranges::copy(commands::reading_parameters, std::back_inserter(window.parameters));
  return window;
}

std::string reference_as(std::string_view form, std::string_view version) {
  if (!is_among("markdown man bash", form)) {
    throw Error("--as: '{}' is not markdown, man or bash.", form);
  }
  return form == "markdown" ? markdown()
         : form == "man"    ? manual_page(version)
                            : completion_script();
}

}  // namespace maquette::cli
