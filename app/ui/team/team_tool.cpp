#include "app/ui/team/team_tool.hpp"

#include "modeler/assembly/claims.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

constexpr std::size_t most_selected_shown = 200;

// The viewpoint is on the first line, and each selected path on one of its own.
std::string presentation_of(const ViewState& view_state) {
  std::string text = view_state.encoded();
  const Occurrences& selection = view_state.selection();
  for (const Occurrence node :
       std::span(selection).first(std::min(selection.size(), most_selected_shown))) {
    text += '\n' + view_state.tree().path_of(node);
  }
  return text;
}

void show_presentation(ViewState& view_state, std::string_view text) try {
  const project::Viewpoint viewpoint =
      project::decode_viewpoint(take_line(text), view_state.tree());
  Occurrences selection;
  while (!text.empty()) {
    if (const std::optional<Occurrence> node = view_state.tree().try_find(take_line(text))) {
      selection.push_back(*node);
    }
  }
  if (viewpoint.finding.empty()) {
    view_state.select(std::move(selection));
  }
  view_state.go_to(viewpoint);
} catch (const Error&) {
  return;  // The view stays as it is until a sound one comes.
}

}  // namespace

void TeamTool::close() {
  live_.reset();
  has_news_ = false;
  snapshot_ = nullptr;
  review_ = nullptr;
  state_ = {};
  arrivals_.clear();
  follow("");
}

void TeamTool::follow(std::string name) {
  followed_ = std::move(name);
  shown_.clear();
}

void TeamTool::update(EditorServices& services,
                      const std::shared_ptr<const project::Review>& review) {
  const std::shared_ptr<const Snapshot>& snapshot = services.snapshot();
  if (live_ && (!snapshot->link || snapshot->document != snapshot_->document)) {
    close();
  }
  if (!snapshot->link) {
    return;
  }
  if (!live_) {
    live_ = std::make_unique<project::Live>(snapshot->file, [this] {
      has_news_ = true;
      wake_();
    });
  }
  if (std::exchange(snapshot_, snapshot) != snapshot) {
    live_->poke();
  }
  take_state(services);
  present_and_follow(services.view_state());
  if (review && review != review_ && review->settings.problems) {
    note_arrivals(services, *review);
    review_ = review;
    reviewed_steps_ = snapshot->history;
  }
}

void TeamTool::take_state(EditorServices& services) {
  has_news_ = false;
  for (std::string& notice : live_->take_notices()) {
    services.say(Message::Level::notice, std::move(notice));
  }
  const project::Live::State before = std::exchange(state_, live_->state());
  if (!state_.trouble.empty() && before.trouble.empty()) {
    services.say(Message::Level::notice, "You are working offline. " + state_.trouble);
  } else if (state_.is_connected && !before.trouble.empty()) {
    services.say(Message::Level::info, "The team's server is back.");
  }
}

void TeamTool::present_and_follow(ViewState& view_state) {
  const std::string user = db::user_name();
  const auto presenter = std::ranges::find_if(state_.others, [&](const db::Person& person) {
    return person.name == followed_ && !person.viewpoint.empty();
  });
  if (presenter != state_.others.end() &&
      std::exchange(shown_, presenter->viewpoint) != presenter->viewpoint) {
    show_presentation(view_state, shown_);
  }
  const bool is_followed =
      followed_.empty() && std::ranges::count(state_.others, user, &db::Person::follows) > 0;
  live_->appear_as({user, followed_, is_followed ? presentation_of(view_state) : ""});
}

void TeamTool::note_arrivals(EditorServices& services, const project::Review& review) {
  std::erase_if(arrivals_, [&](const Arrival& arrival) {
    return std::ranges::count(review.problems, arrival.problem, &problems::Problem::id) == 0;
  });
  const std::string user = db::user_name();
  const auto theirs = std::ranges::find_if(
      snapshot_->history.rbegin(), snapshot_->history.rend(), [&](const db::Step& step) {
        return step.author != user &&
               std::ranges::none_of(reviewed_steps_, [&](const db::Step& known) {
                 return known.number == step.number && known.author == step.author &&
                        known.undone == step.undone;
               });
      });
  if (!review_ || theirs == snapshot_->history.rend()) {
    return;
  }

  std::set<std::uint64_t> known;
  for (const interference::Finding& finding : review_->report.findings) {
    known.insert(finding.id);
  }
  const assembly::Tree& tree = review.mockup->tree();
  const auto is_own = [&](Occurrence part) {
    const std::optional<Occurrence> claim = claim_over(tree, part);
    return claim && tree.part_at(*claim).owner == user;
  };
  for (const problems::Problem& problem : review.problems) {
    if (review.is_open(problem) && std::ranges::any_of(problem.findings, [&](std::uint32_t index) {
          const interference::Finding& finding = review.report.findings[index];
          return !known.contains(finding.id) && (is_own(finding.a) || is_own(finding.b));
        })) {
      arrivals_.push_back({problem.id, theirs->author + ": " + theirs->description});
      services.say(Message::Level::notice,
                   fmt::format("{}'s edit brings a problem to your subassembly: {}.",
                               theirs->author, problem.title.in(services.unit())));
    }
  }
}

}  // namespace maquette::ui
