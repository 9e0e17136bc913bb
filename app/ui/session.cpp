#include "app/ui/session.hpp"

#include "app/commands/move.hpp"
#include "app/report/picture.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using commands::Context;
using commands::Document;

constexpr render::Style selected_style{{0x1C, 0x7F, 0xE0, 200}};

std::shared_ptr<const Snapshot> snapshot_of(const std::shared_ptr<Document>& document,
                                            const std::string& name) {
  const db::Project* project = document->project();
  if (project == nullptr) {
    return std::make_shared<Snapshot>(Snapshot{
        document, name, false, document->mockup(), report::scene_of(*document->mockup()), {}});
  }
  return std::make_shared<Snapshot>(
      Snapshot{document, std::filesystem::path(project->database().name()).filename(), true,
               document->mockup(), report::scene_of(*document->mockup()),
               db::read_steps(project->database())});
}

const db::Project& project_of(const Document& document) {
  if (document.project() == nullptr) {
    throw Error("Only a project can be edited. Keep this file as one first.");
  }
  return *document.project();
}

}  // namespace

void Session::update() {
  std::ranges::move(background_.poll(), std::back_inserter(messages_));
}

void Session::start_opening(std::string name, Opener opener) {
  background_.add([this, name = std::move(name),
                   opener = std::move(opener)](const Context& context) -> Background::Finish {
    return [this, opened = snapshot_of(std::make_shared<Document>(opener(context)), name)] {
      snapshot_ = opened;
      review_ = nullptr;
      select(std::nullopt);
      view_.camera = {};
      fit_all();
      say(Message::Level::info, fmt::format("Opened {}.", opened->name));
      check();
    };
  });
}

void Session::open(const std::filesystem::path& file, const std::string& encoding) {
  start_opening(file.filename(),
                [=](const Context& context) { return Document::open(file, encoding, context); });
}

void Session::open(const commands::Demo& demo) {
  start_opening(std::string(demo.name),
                [=](const Context& context) { return Document(demo.build(context)); });
}

void Session::start_editing(Change change) {
  background_.add([this, before = snapshot_,
                   change = std::move(change)](const Context& context) -> Background::Finish {
    const std::string done = change(*before->document, context);

    // The edit is in the file now, so the window must show it even if Cancel was pressed.
    Progress unstoppable;
    before->document->refresh({context.workers, unstoppable, context.notice, context.out});
    return [this, done, after = snapshot_of(before->document, before->name)] {
      if (after->document != snapshot_->document) {
        return;
      }
      if (selected_) {
        selected_ = after->mockup->tree().try_find(snapshot_->mockup->tree().path_of(*selected_));
      }
      snapshot_ = after;
      restyle();
      say(Message::Level::info, done + '.');
      check();
    };
  });
}

void Session::keep_as(const std::filesystem::path& file) {
  start_editing([=](Document& document, const Context& context) {
    context.progress.begin("Writing the project");
    document.keep_as(file);
    return fmt::format("Every edit is now kept in {}", file.string());
  });
}

void Session::move_selected(const Vec3& by, bool only_here) {
  start_editing([=, path = snapshot_->mockup->tree().path_of(*selected_)](Document& document,
                                                                          const Context&) {
    return commands::move(project_of(document), path, by, only_here).description;
  });
}

void Session::undo() {
  start_editing([](Document& document, const Context&) {
    return "Undone: " + db::undo_step(project_of(document).database()).value_or("nothing");
  });
}

void Session::redo() {
  start_editing([](Document& document, const Context&) {
    return "Redone: " + db::redo_step(project_of(document).database()).value_or("nothing");
  });
}

bool Session::can_undo() const {
  return snapshot_ && !snapshot_->history.empty() && !snapshot_->history.front().undone;
}

bool Session::can_redo() const {
  return snapshot_ && !snapshot_->history.empty() && snapshot_->history.back().undone;
}

void Session::check() {
  const auto task = [this, document = snapshot_->document,
                     settings = settings_](const Context& context) -> Background::Finish {
    return [this, review = std::make_shared<const report::Review>(
                      document->check(settings, false, context))] {
      if (review->mockup != snapshot_->mockup) {
        return;
      }

      // A finding that is still there stays shown.
      const auto& findings = review->report.findings;
      const auto same = shown_ ? std::ranges::find(findings, review_->report.findings[*shown_].id,
                                                   &interference::Finding::id)
                               : findings.end();
      shown_ = same == findings.end() ? std::nullopt
                                      : std::optional<std::size_t>(same - findings.begin());
      review_ = review;
      restyle();
    };
  };
  background_.add(task, true);
}

const interference::Finding* Session::finding() const {
  return shown_ && review_is_current() ? &review_->report.findings[*shown_] : nullptr;
}

void Session::select(std::optional<Occurrence> occurrence) {
  selected_ = occurrence;
  shown_.reset();
  restyle();
}

void Session::show_finding(std::size_t index) {
  selected_.reset();
  shown_ = index;
  restyle();
  fit_selected();
}

void Session::fit_all() {
  report::frame(view_, *snapshot_->mockup, 0);
}

void Session::fit_selected() {
  if (finding() != nullptr) {
    report::frame(view_, *snapshot_->mockup, *finding());
  } else {
    report::frame(view_, *snapshot_->mockup, selected_.value_or(0));
  }
}

void Session::restyle() {
  view_.styles = {};
  view_.marker.reset();
  if (finding() != nullptr) {
    report::highlight(view_, *snapshot_->mockup, *finding());
  } else if (selected_) {
    const assembly::Tree& tree = snapshot_->mockup->tree();
    view_.styles.paint(*selected_, tree.size(tree.use_of(*selected_).part), selected_style);
  }
}

}  // namespace maquette::ui
