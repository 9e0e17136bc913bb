// How the session makes edits and runs commands, and what its console shows of them.
#include "app/commands/editing.hpp"
#include "app/commands/parse.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/base/text.hpp"

#include <sstream>
#include <utility>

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

void Session::edit(const std::function<std::string(project::Edit&)>& make, project::Sharing sharing,
                   const std::string& line, const std::function<void()>& then) {
  const auto work = [=](Document& document, const Context& context) {
    const project::Edited edited = document.edit(make, context, sharing);
    return commands::output_of([&](const Context& own) { say_done(own, edited.description); },
                               context);
  };
  const auto done = [=, this](const std::string& said) {
    print(ConsoleLine::Kind::command, line);
    print(ConsoleLine::Kind::output, said);
    say(Message::Level::info, said);
    if (then) {
      then();
    }
  };
  start_or_wait(true, {work, done});
}

void Session::move(const project::MoveRequest& request) {
  const bool leaves_holes = !request.with_holes && !move_tool_.aftermath(true).holes.empty();
  edit([request](project::Edit& edit) { return project::move(edit, request); },
       project::sharing_for(request.only_here),
       line_of(commands::command_named("move"), commands::arguments_for(request)),
       [=, this] {
         if (leaves_holes) {
           move_without_holes_ = {request, snapshot_->edition};
         }
       });
}

const project::MoveRequest* Session::move_without_holes() const {
  return move_without_holes_ && snapshot_ && move_without_holes_->second == snapshot_->edition &&
                 !has_edits_on_their_way()
             ? &move_without_holes_->first
             : nullptr;
}

void Session::let_holes_follow() {
  project::MoveRequest request = std::exchange(move_without_holes_, std::nullopt).value().first;
  request.with_holes = true;
  run("undo", {}, [=, this] { move(request); });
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
    console_.push_back({kind, db::without_passwords(std::string(line))});
  }
}

}  // namespace maquette::ui
