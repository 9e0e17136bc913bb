#include "app/ui/shell/session.hpp"

#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;
using project::Document;

// One line for each edit, undo and redo between two states of the history.
std::vector<std::string> news_between(std::span<const db::Step> before,
                                      std::span<const db::Step> after) {
  std::vector<std::string> news;
  for (const db::Step& step : after) {
    const auto known = std::ranges::lower_bound(before, step.number, {}, &db::Step::number);
    const bool is_new = known == before.end() || known->number != step.number ||
                        known->description != step.description;
    if (is_new && std::ranges::any_of(before, [&](const db::Step& own) {
          return std::tie(own.time, own.author, own.description) ==
                 std::tie(step.time, step.author, step.description);
        })) {
      continue;  // A merge has only given it another number.
    }
    if (is_new || known->undone != step.undone) {
      news.push_back(
          fmt::format("{}{}: {}.", step.author, step.undone ? " undid" : "", step.description));
    }
  }
  return news;
}

}  // namespace

std::shared_ptr<const Snapshot> snapshot_of(const std::shared_ptr<Document>& document,
                                            const std::string& name) {
  const db::Project* project = document->project();
  return std::make_shared<Snapshot>(Snapshot{
      document, document->file().empty() ? name : as_utf8(document->file().filename().string()),
      document->file(), project != nullptr, document->mockup(), document->records(),
      project != nullptr ? db::read_steps(project->database()) : std::vector<db::Step>(),
      document->edition(), project != nullptr ? db::read_link(project->database()) : std::nullopt,
      project != nullptr ? db::read_conflicts(project->database()) : std::vector<db::Conflict>()});
}

void Session::update(render::Size view_size, Colour sky, Colour ground) {
  view_state_.update(view_size, sky, ground);
  std::ranges::move(background_.poll(), std::back_inserter(messages_));
  follow_loading();
  if (snapshot_) {
    follow_others();
    team_.update(*this, review_is_current() ? review_ : nullptr);
    update_tools();
  }
  view_state_.update(view_size, sky, ground);
}

bool Session::has_edits_on_their_way() const {
  return background_.is_busy_with(Topic::edit) || !waiting_edits_.empty();
}

void Session::save_preferences() {
  if (snapshot_ && !snapshot_->file.empty() && !is_loading()) {
    Recent& entry = preferences_.visit(snapshot_->file);
    entry = {entry.file, encode(view_state_.viewpoint(), view_state_.tree()),
             check_settings_.limits.tolerance, check_settings_.limits.clearance};
  }
  try {
    preferences_.save();
  } catch (const Error& error) {
    say(Message::Level::notice, fmt::format("The settings were not kept. {}", error.what()));
  }
}

void Session::take_in(const std::shared_ptr<const Snapshot>& snapshot,
                      const std::shared_ptr<const project::Review>& review) {
  if (snapshot->document != snapshot_->document) {
    return;
  }
  const db::Records& before = *snapshot_->records;
  if (before.tolerance != snapshot->records->tolerance ||
      before.clearance != snapshot->records->clearance) {
    check_settings_.limits = {snapshot->records->tolerance, snapshot->records->clearance};
  }
  snapshot_ = snapshot;
  review_ = review ? review : review_;
  view_state_.go_on(snapshot_->mockup, review_);
  if (!review || !review->settings.problems || owes_check_) {
    check();
  }
}

void Session::watch() try {
  team_.close();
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
  if (is_loading()) {
    return;
  }
  auto task = [this, before = snapshot_,
               settings = check_settings_](const Context& context) mutable -> Background::Finish {
    before->document->refresh(context);
    settings.interference = settings.fasteners = settings.problems = true;
    settings.limits.figures = true;
    settings.fit_up =
        settings.fit_up ? std::optional(before->document->records()->limits) : std::nullopt;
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
  if (is_loading()) {
    say(Message::Level::notice, fmt::format("{} is still loading.", snapshot_->name));
  } else if (edits && !snapshot_->is_project) {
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
        before->document->refresh({context.workers, unstoppable, context.notice});
        return [=, this, after = snapshot_of(before->document, before->name),
                review = before->document->review()] {
          take_in(after, review);
          job.done(said);
        };
      },
      topic);
}

void Session::start(bool edits, Work work, const std::function<void()>& then) {
  start_or_wait(edits, {std::move(work), [this, then](const std::string& said) {
                          say(Message::Level::info, said);
                          if (then) {
                            then();
                          }
                        }});
}

void Session::keep_as(const fs::path& file) {
  const auto keep = [=](Document& document, const Context& context) {
    context.progress.begin("Writing the project");
    document.keep_as(file, context.progress);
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

bool Session::has_own_step(bool undone) const {
  return snapshot_ && std::ranges::any_of(snapshot_->history, [&](const db::Step& step) {
           return step.undone == undone && step.author == user_;
         });
}

}  // namespace maquette::ui
