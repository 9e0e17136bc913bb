#include "app/ui/session.hpp"

#include "app/commands/parse.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <sstream>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Command;
using commands::Context;
using commands::Document;

std::shared_ptr<const Snapshot> snapshot_of(const std::shared_ptr<Document>& document,
                                            const std::string& name) {
  const db::Project* project = document->project();
  return std::make_shared<Snapshot>(Snapshot{
      document, document->file().empty() ? name : as_utf8(document->file().filename().string()),
      document->file(), project != nullptr, document->mockup(), document->records(),
      project != nullptr ? db::read_steps(project->database()) : std::vector<db::Step>(),
      document->edition()});
}

// One line for each edit, undo and redo between two states of the history.
std::vector<std::string> news_between(std::span<const db::Step> before,
                                      std::span<const db::Step> after) {
  std::vector<std::string> news;
  for (const db::Step& step : after) {
    const auto known = std::ranges::lower_bound(before, step.number, {}, &db::Step::number);
    const bool is_new = known == before.end() || known->number != step.number ||
                        known->description != step.description;
    if (is_new || known->undone != step.undone) {
      news.push_back(
          fmt::format("{}{}: {}.", step.author, step.undone ? " undid" : "", step.description));
    }
  }
  return news;
}

std::string output_of(const Command& command, const commands::Arguments& arguments,
                      Context context) {
  std::ostringstream out;
  context.out = [&]() -> std::ostream& { return out; };
  command.run(arguments, context);
  return std::string(
      trim(out.view()).empty() ? "" : out.view().substr(0, out.view().find_last_not_of('\n') + 1));
}

}  // namespace

void Session::update(render::Size view_size, Colour sky, Colour ground) {
  stage_.update(view_size, sky, ground);
  std::ranges::move(background_.poll(), std::back_inserter(messages_));
  if (snapshot_) {
    follow_others();
    inquiries_.update(snapshot_->document, snapshot_->mockup);
  }
  stage_.update(view_size, sky, ground);
}

void Session::start_opening(std::string name, Opener opener) {
  background_.drop(Topic::check);
  background_.add([this, name = std::move(name),
                   opener = std::move(opener)](const Context& context) -> Background::Finish {
    return [this, opened = snapshot_of(std::make_shared<Document>(opener(context)), name)] {
      take_opened(opened);
    };
  });
}

void Session::take_opened(const std::shared_ptr<const Snapshot>& opened) {
  save_preferences();
  snapshot_ = opened;
  review_ = nullptr;
  watch();

  const Settings& settings = preferences_.settings;
  report::Viewpoint viewpoint{{.orthographic = settings.orthographic, .y_up = settings.y_up}};
  const Recent left = opened->file.empty() ? Recent{} : preferences_.visit(opened->file);
  check_settings_ = {{left.tolerance, left.clearance}};
  try {
    viewpoint = left.viewpoint.empty()
                    ? viewpoint
                    : report::decode_viewpoint(left.viewpoint, opened->mockup->tree());
  } catch (const Error& error) {
    say(Message::Level::notice, error.what());
  }

  stage_.open(opened->mockup, viewpoint);

  inquiries_.use(Tool::select);
  say(Message::Level::info, fmt::format("Opened {}.", opened->name));
  std::error_code ignored;
  if (const fs::path kept = fs::path(opened->file).replace_extension(".maq");
      !opened->is_project && !opened->file.empty() && fs::exists(kept, ignored)) {
    say(Message::Level::notice,
        fmt::format("{} is beside this file. Open that one to go on with its decisions.",
                    kept.filename().string()));
  }
  save_preferences();
  check();
}

void Session::open(const fs::path& file, const std::string& encoding) {
  start_opening(file.filename(),
                [=](const Context& context) { return Document::open(file, encoding, context); });
}

void Session::open(const commands::Demo& demo) {
  start_opening(std::string(demo.name),
                [=](const Context& context) { return Document(demo.build(context)); });
}

void Session::save_preferences() {
  if (snapshot_ && !snapshot_->file.empty()) {
    Recent& entry = preferences_.visit(snapshot_->file);
    entry = {entry.file, encode(stage_.viewpoint(), stage_.tree()),
             check_settings_.limits.tolerance, check_settings_.limits.clearance};
  }
  try {
    preferences_.save();
  } catch (const Error& error) {
    say(Message::Level::notice, fmt::format("The settings were not kept. {}", error.what()));
  }
}

void Session::take_in(const std::shared_ptr<const Snapshot>& snapshot,
                      const std::shared_ptr<const report::Review>& review) {
  if (snapshot->document != snapshot_->document) {
    return;
  }
  snapshot_ = snapshot;
  review_ = review ? review : review_;
  stage_.go_on(snapshot_->mockup, review_);
  if (!review || owes_check_) {
    check();
  }
}

void Session::watch() try {
  watcher_.reset();
  if (snapshot_->is_project) {
    watcher_.emplace(snapshot_->file, snapshot_->edition, wake_);
  }
} catch (const Error& error) {
  say(Message::Level::notice,
      fmt::format("Others' edits will show only with F5. {}", error.what()));
}

void Session::follow_others() {
  if (!has_news() || background_.is_busy_with(Topic::edit) ||
      watcher_->take_news() == snapshot_->edition) {
    return;
  }
  const auto tell = [this, before = snapshot_](const std::string&) {
    if (before->document == snapshot_->document) {
      for (std::string& line : news_between(before->history, snapshot_->history)) {
        say(Message::Level::info, std::move(line));
      }
    }
  };
  start_job({[](Document&, const Context&) { return std::string(); }, tell}, Topic::edit);
}

void Session::check() {
  const auto task = [this, before = snapshot_,
                     settings = check_settings_](const Context& context) -> Background::Finish {
    before->document->refresh(context);
    return [this, review = before->document->check(settings, false, context),
            after = snapshot_of(before->document, before->name)] {
      owes_check_ = false;
      take_in(after, review);
    };
  };
  owes_check_ = true;
  background_.drop(Topic::check);
  background_.add(task, Topic::check);
}

void Session::start_or_wait(bool edits, Job job) {
  if (edits && !snapshot_->is_project) {
    asks_for_project_ = true;
    waiting_edits_.push_back(std::move(job));
  } else {
    start_job(std::move(job), edits ? Topic::edit : Topic::none);
  }
}

void Session::start_job(Job job, Topic topic) {
  background_.drop(Topic::check);
  background_.add(
      [this, before = snapshot_, job = std::move(job)](Context context) -> Background::Finish {
        context.document = before->document;
        const std::string said = job.work(*before->document, context);

        // An edit is in the file now, so the window must show it even if Cancel was pressed.
        Progress unstoppable;
        before->document->refresh({context.workers, unstoppable, context.notice, context.out});
        return [=, this, after = snapshot_of(before->document, before->name),
                review = before->document->review()] {
          take_in(after, review);
          job.done(said);
        };
      },
      topic);
}

void Session::start(bool edits, Work work) {
  start_or_wait(edits, {std::move(work),
                        [this](const std::string& said) { say(Message::Level::info, said); }});
}

void Session::keep_as(const fs::path& file) {
  const auto keep = [=](Document& document, const Context& context) {
    context.progress.begin("Writing the project");
    document.keep_as(file);
    return fmt::format("Every edit and decision is now kept in {}.", file.string());
  };
  const auto go_on = [this, waiting = std::exchange(waiting_edits_, {})](const std::string& said) {
    say(Message::Level::info, said);
    save_preferences();
    watch();
    for (const Job& job : waiting) {
      start_job(job, Topic::edit);
    }
  };
  start_job({keep, go_on}, Topic::edit);
}

void Session::run(std::string_view name, const commands::Arguments& arguments) {
  const Command command = commands::command_named(name);
  const auto work = [=](Document&, const Context& context) {
    return output_of(command, arguments, context);
  };
  const auto done = [=, this](const std::string& said) {
    print(ConsoleLine::Kind::command, line_of(command, arguments));
    print(ConsoleLine::Kind::output, said);
    say(Message::Level::info, said);
  };
  start_or_wait(needs_project(command, arguments), {work, done});
}

void Session::run_line(const std::string& line) try {
  print(ConsoleLine::Kind::command, line);

  std::vector<std::string> words =
      commands::words_for(line, snapshot_ ? snapshot_->file : fs::path());
  if (words.empty() || words[0] == "help") {
    print(ConsoleLine::Kind::output,
          words.empty() ? ""
                        : commands::list_commands() +
                              "Leave out the file's name. `COMMAND --help` tells more.");
    return;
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
      const std::string output = output_of(command, *arguments, context);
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
                       command.name == "check" && review_ ? review_->settings : check_settings_;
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

bool Session::has_own_step(bool undone) const {
  return snapshot_ && std::ranges::any_of(snapshot_->history, [&](const db::Step& step) {
           return step.undone == undone && step.author == user_;
         });
}

}  // namespace maquette::ui
