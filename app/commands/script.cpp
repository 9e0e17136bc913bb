#include "app/commands/script.hpp"

#include "app/commands/parse.hpp"
#include "db/project.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/files.hpp"
#include "modeler/base/text.hpp"

#include <sstream>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;

std::string text_of(const fs::path& file, const std::string& encoding, const Context& context) {
  if (db::looks_like_project(file)) {
    throw Error("{}: this is a project, not a script.", file.string());
  }
  DecodedText decoded = decode_text(read_file(file), encoding, file.string());
  if (!decoded.guessed.empty()) {
    context.notice(fmt::format(
        "{}: it was read as {}, which is a guess. If names look wrong, undo and give --encoding.",
        file.string(), decoded.guessed));
  }
  return std::move(decoded.text);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(take_line(text));
  }
  return lines;
}

Script::Line line_from(std::size_t number, const std::vector<std::string>& words) {
  const Command command = command_named(words[0]);
  std::ostringstream help;
  const std::optional<Arguments> arguments =
      parse_arguments(command, std::span(words).subspan(1), true, help);
  if (!arguments) {
    throw Error("A script cannot ask for help.");
  }

  const std::string_view name = command.name;
  if (name == "undo" || name == "redo" || name == "run") {
    throw Error("A script is one step of the history, so it cannot hold `{}`.", name);
  }
  if (name == "new" || name == "demo" ||
      (name == "import" && !needs_project(command, *arguments))) {
    throw Error(
        "A script edits one project, and cannot make another. `import --into` adds a file to it.");
  }
  return {number, command, *arguments};
}

}  // namespace

Error Script::error_at(std::size_t number, std::string_view what) const {
  return Error("{}, line {}: {} The project is unchanged.", name, number, what);
}

Script read_script(const fs::path& file, const std::string& encoding, const fs::path& project,
                   const Context& context) {
  const std::string text = text_of(file, encoding, context);
  Script script{file.string()};
  std::size_t number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    context.progress.throw_if_cancelled();
    try {
      if (const std::vector<std::string> words = words_for(line, project); !words.empty()) {
        script.lines.push_back(line_from(number, words));
      }
    } catch (const Error& error) {
      throw script.error_at(number, error.what());
    }
  }
  if (script.lines.empty()) {
    throw Error("{}: the script holds no commands.", script.name);
  }
  return script;
}

}  // namespace maquette::commands
