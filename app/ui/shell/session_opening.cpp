// How the session opens a file, and shows its parts while they load.
#include "app/commands/parse.hpp"
#include "app/commands/reading.hpp"
#include "app/ui/shell/session.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;
using project::Document;

std::shared_ptr<Document> empty_document() {
  assembly::Draft draft;
  draft.bom.relate(std::nullopt, draft.bom.add({}));
  return std::make_shared<Document>(std::move(draft));
}

}  // namespace

// The document is one object from the first state to the last, so that the panels keep their state.
void Session::start_opening(std::string name, Opener opener, commands::Arguments reading) {
  first_message_of_opening_ = messages_.size();
  background_.drop(Topic::check);
  background_.add(
      [this, name = std::move(name), opener = std::move(opener),
       reading = std::move(reading)](const Context& context) -> Background::Finish {
        const std::shared_ptr<Document> document = empty_document();
        const auto show = [&](const fs::path& file,
                              std::shared_ptr<const assembly::Mockup> mockup) {
          std::unique_lock lock(arriving_mutex_);
          arriving_ = std::make_shared<Snapshot>(Snapshot{document, as_utf8(name), file, false,
                                                          std::move(mockup), document->records()});
          arriving_reading_ = reading;
          lock.unlock();
          wake_();
        };
        *document = opener(context, show);
        return
            [this, reading, opened = snapshot_of(document, name)] { take_opened(opened, reading); };
      },
      Topic::open);
}

void Session::follow_loading() {
  std::unique_lock lock(arriving_mutex_);
  const std::shared_ptr<const Snapshot> arrived = std::exchange(arriving_, nullptr);
  const commands::Arguments reading = arriving_reading_;
  lock.unlock();

  if (!background_.is_busy_with(Topic::open)) {
    if (is_loading()) {
      go_back_to_earlier();
    }
  } else if (arrived && is_loading() && arrived->document == snapshot_->document) {
    show_more(arrived);
  } else if (arrived && (!snapshot_ || arrived->document != snapshot_->document)) {
    Earlier earlier =
        earlier_.value_or(Earlier{snapshot_, review_, check_settings_, reading_, view_state_});
    show_first(arrived, reading);
    earlier_ = std::move(earlier);
  }
}

// After a failure or Cancel, what was open before is open still.
void Session::go_back_to_earlier() {
  close_tools();
  snapshot_ = earlier_->snapshot;
  review_ = earlier_->review;
  check_settings_ = earlier_->check_settings;
  reading_ = earlier_->reading;
  view_state_ = std::move(earlier_->view_state);
  earlier_.reset();
  if (snapshot_) {
    watch();
    check();
  }
}

void Session::close_tools() {
  sketch_editor_.leave();
  part_editor_.leave();
  layout_editor_.forget();
  use_tool(ToolId::select);
  sequence_player_ = {};
}

// The view takes in each part that arrives, until the user moves the camera.
void Session::show_more(const std::shared_ptr<const Snapshot>& later) {
  const bool is_untouched = view_state_.viewpoint().camera == fitted_camera_;
  snapshot_ = later;
  view_state_.go_on(later->mockup, nullptr);
  if (is_untouched) {
    view_state_.fit_all_at_once();
    fitted_camera_ = view_state_.viewpoint().camera;
  }
}

void Session::show_first(const std::shared_ptr<const Snapshot>& opened,
                         const commands::Arguments& reading) {
  close_tools();
  verifies_each_edit = false;
  first_message_of_file_ = first_message_of_opening_;
  save_preferences();
  snapshot_ = opened;
  reading_ = reading;
  review_ = nullptr;
  team_.close();
  watcher_.reset();

  const Settings& settings = preferences_.settings;
  project::Viewpoint viewpoint{{.orthographic = settings.orthographic, .y_up = settings.y_up}};
  const Recent left = opened->file.empty() ? Recent{} : preferences_.visit(opened->file);
  check_settings_ = {.limits = {left.tolerance, left.clearance},
                     .fit_up = interference::FitLimits()};
  if (opened->is_project) {
    check_settings_.limits = {opened->records->tolerance, opened->records->clearance};
  }
  try {
    // A mesh may have had another size when it was left.
    viewpoint = left.viewpoint.empty() || reading_.has("--unit")
                    ? viewpoint
                    : project::decode_viewpoint(left.viewpoint, opened->mockup->tree());
  } catch (const Error& error) {
    say(Message::Level::notice, error.what());
  }

  view_state_.open(opened->mockup, viewpoint);
  fitted_camera_ = view_state_.viewpoint().camera;
}

void Session::take_opened(const std::shared_ptr<const Snapshot>& opened,
                          const commands::Arguments& reading) {
  if (is_loading() && opened->document == snapshot_->document) {
    show_more(opened);
  } else {
    show_first(opened, reading);
  }
  earlier_.reset();
  watch();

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

void Session::ask_how_to_read(const fs::path& file, const commands::Arguments& arguments,
                              const ImportQuestion::Answer& answer) {
  background_.drop(Topic::check);
  background_.add([=, this](const Context& context) -> Background::Finish {
    ImportQuestion question{file, arguments, {}, answer};
    if (!db::looks_like_project(file)) {
      question.preview = exchange::preview_file(file, commands::reading_from(arguments),
                                                context.workers, context.progress);
    }
    return [this, question = std::move(question)]() mutable {
      if (!question.preview.mesh && question.preview.sheets.empty()) {
        question.answer(question.arguments);
        return;
      }
      question_ = std::move(question);
      if (owes_check_) {
        check();
      }
    };
  });
}

void Session::read(const fs::path& file, const commands::Arguments& reading) {
  const auto opener = [=](const Context& context, const Show& show) {
    exchange::ImportOptions options = commands::reading_from(reading);
    options.show_loading = std::bind_front(show, file);
    return Document::open(file, options, context);
  };
  start_opening(file.filename(), opener, reading);
}

void Session::open(const fs::path& file, const commands::Arguments& reading) {
  if (FamilyEditor::takes(file)) {
    family_editor_.open(file, reading.text("--encoding"));
    return;
  }
  ask_how_to_read(file, reading, [=, this](const commands::Arguments& all) { read(file, all); });
}

void Session::reopen_with(std::string_view flag, const std::string& value) {
  commands::Arguments reading = reading_;
  reading[flag] = {value};
  read(snapshot_->file, reading);
}

void Session::open(const commands::Demo& demo) {
  start_opening(std::string(demo.name),
                [=](const Context& context, const Show&) { return Document(demo.build(context)); });
}

void Session::clone(const std::string& address, const fs::path& file) {
  start_opening(file.filename(), [=](const Context& context, const Show&) {
    // The dialog has asked whether to replace the file.
    commands::command_named("clone").run({{"URL", {address}}, {"-o", {file}}, {"--force", {""}}},
                                         context);
    return Document::open(file, {}, context);
  });
}

void Session::create(const fs::path& file) {
  start_opening(file.filename(), [=](const Context& context, const Show&) {
    commands::command_named("new").run({{"-o", {file}}}, context);
    return Document::open(file, {}, context);
  });
}

}  // namespace maquette::ui
