// How the session runs the command line's commands, and what its console shows of them.
#include "app/commands/parse.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/base/text.hpp"

#include <sstream>

namespace maquette::ui {
namespace {

using commands::Command;
using commands::Context;
using project::Document;

}  // namespace

void Session::run_command(std::string_view name, const commands::Arguments& arguments,
                          const std::function<void()>& then) {
  const Command command = commands::command_named(name);
  const auto work = [=](Document&, const Context& context) {
    return output_of(std::bind_front(command.run, arguments), context);
  };
  const auto done = [=, this](const std::string& said) {
    print(ConsoleLine::Kind::command, line_of(command, arguments));
    print(ConsoleLine::Kind::output, said);
    // The last line says what was done.
    say(Message::Level::info, said.substr(said.rfind('\n') + 1));
    if (then) {
      then();
    }
  };
  start_or_wait(needs_project(command, arguments), {work, done});
}

void Session::run_line(const std::string& line) try {
  print(ConsoleLine::Kind::command, line);

  std::vector<std::string> words =
      commands::words_for(line, snapshot_ ? snapshot_->file : std::filesystem::path());
  if (words.empty() || (words[0] == "help" && words.size() == 1)) {
    print(ConsoleLine::Kind::output,
          words.empty() ? ""
                        : commands::list_commands() +
                              "Leave out the file's name. `COMMAND --help` tells more.");
    return;
  }

  if (words[0] == "help") {
    words = {words[1], "--help"};
  }
  const Command command = commands::command_named(words[0]);
  std::ostringstream help;
  const auto arguments = parse_arguments(command, std::span(words).subspan(1), true, help);
  if (!arguments) {
    print(ConsoleLine::Kind::output, help.view());
    return;
  }
  if (!snapshot_) {
    throw Error("Open an assembly first.");
  }

  const auto kind = std::make_shared<ConsoleLine::Kind>(ConsoleLine::Kind::output);
  const auto work = [=](Document&, Context context) -> std::string {
    std::string notices;
    context.notice = [&](const std::string& text) { notices += "Note: " + text + '\n'; };
    try {
      const std::string output = output_of(std::bind_front(command.run, *arguments), context);
      return notices + output;
    } catch (const Error& error) {
      *kind = ConsoleLine::Kind::error;
      return error.what();
    }
  };
  start_or_wait(needs_project(command, *arguments),
                {work, [=, this](const std::string& said) {
                   print(*kind, said);
                   check_settings_ =
                       (command.name == "check" || command.name == "problems") && review_
                           ? review_->settings
                           : check_settings_;
                 }});
} catch (const Error& error) {
  print(ConsoleLine::Kind::error, error.what());
}

void Session::print(ConsoleLine::Kind kind, std::string_view text) {
  for (const std::string_view line :
       text.empty() ? std::vector<std::string_view>() : split(text, '\n')) {
    console_.push_back({kind, std::string(line)});
  }
}

}  // namespace maquette::ui
