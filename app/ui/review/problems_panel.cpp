#include "app/ui/review/problems_panel.hpp"

#include "app/project/replies/topic.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/wording.hpp"
#include "app/ui/review/findings_bar.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <utility>

namespace maquette::ui {

using problems::Problem;
using problems::Rating;

namespace {

float pitch_of_rows(int lines) {
  return em(static_cast<float>(lines)) + ImGui::GetStyle().ItemSpacing.y;
}

// The rows of the list while nothing is unfolded or filtered, so that neither changes its layout.
float top_rows_of(const std::shared_ptr<const project::Review>& review) {
  constexpr std::ptrdiff_t spare_rows = 2;
  const auto needs_a_row = [](const Problem& problem) {
    return problem.rating != Rating::intended;
  };
  return static_cast<float>(spare_rows +
                            (review ? std::ranges::count_if(review->problems, needs_a_row) : 0));
}

}  // namespace

float ProblemsPanel::wanted_height(const Session& session, float most) {
  constexpr float fewest_rows = 4;
  const float bar = ImGui::GetFrameHeightWithSpacing();
  const float on_two_lines =
      bar + std::max(top_rows_of(session.review()), fewest_rows) * pitch_of_rows(2);
  return std::min(on_two_lines, most);
}

void ProblemsPanel::refresh(Session& session) {
  if (review_ == session.review() && search_ == listed_search_ && !rows_are_stale_) {
    return;
  }
  review_ = session.review();
  listed_search_ = search_;
  rows_are_stale_ = false;
  rows_.clear();
  if (!review_) {
    return;
  }

  for (const auto& [kind, count] :
       {std::pair(Row::Kind::unchecked, review_->report.unchecked.size()),
        {Row::Kind::resolved, review_->newly_gone.size()}}) {
    if (count > 0) {
      rows_.push_back({kind, nullptr, count});
    }
  }
  std::optional<std::size_t> intended;
  for (const Problem& problem : review_->problems) {
    if (!mentions(problem.title.in(session.unit()) + ' ' + problem.why.in(session.unit()),
                  search_)) {
      continue;
    }
    if (problem.rating == Rating::intended) {
      if (!intended) {
        intended = rows_.size();
        rows_.push_back({Row::Kind::intended});
      }
      ++rows_[*intended].index;
      if (!unfolded_.contains(0)) {
        continue;
      }
    }
    rows_.push_back({Row::Kind::problem, &problem});
    for (const std::uint32_t index :
         unfolded_.contains(problem.id) ? problem.findings : std::span<const std::uint32_t>()) {
      rows_.push_back({Row::Kind::finding, &problem, index});
    }
  }
}

bool ProblemsPanel::is_in_focus(const Row& row, const ViewState& view_state) const {
  if (!row.takes_focus() || view_state.problem() != row.problem) {
    return false;
  }
  return row.kind == Row::Kind::problem
             ? view_state.is_on_a_whole_problem()
             : !view_state.is_on_a_whole_problem() && view_state.focused().front() == row.index;
}

void ProblemsPanel::choose(Session& session, std::size_t place) {
  const Row& row = rows_[place];
  last_place_ = place;
  if (row.kind == Row::Kind::problem) {
    session.view_state().focus_problem(*row.problem);
  } else {
    session.view_state().focus({row.index});
  }
}

void ProblemsPanel::step(Session& session, int by) {
  refresh(session);
  const auto focused = std::ranges::find_if(
      rows_, [&](const Row& row) { return is_in_focus(row, session.view_state()); });
  const bool has_focus = focused != rows_.end();
  for (std::ptrdiff_t place = has_focus ? focused - rows_.begin() + by : 0;
       place >= 0 && place < std::ssize(rows_); place += has_focus ? by : 1) {
    if (rows_[place].takes_focus()) {
      choose(session, place);
      must_scroll_ = true;
      return;
    }
  }
}

void ProblemsPanel::unfold(Session& session, bool open) {
  refresh(session);
  const Problem* problem = session.view_state().problem();
  const auto head = std::ranges::find(rows_, problem, &Row::problem);
  if (problem != nullptr && head != rows_.end() && problem->findings.size() > 1 &&
      unfolded_.contains(problem->id) != open) {
    choose(session, head - rows_.begin());
    toggle(unfolded_, problem->id);
    rows_are_stale_ = must_scroll_ = true;
  }
}

std::string ProblemsPanel::words_of(const Row& row, LengthUnit unit) const {
  switch (row.kind) {
    case Row::Kind::unchecked:
      return counted(row.index, "part") + " could not be checked. Click to see why.";
    case Row::Kind::resolved:
      return counted(row.index, "finding") + " resolved since the last check";
    case Row::Kind::intended:
      return fmt::format("{} intended: threads, fits and the like", grouped(row.index));
    case Row::Kind::problem:
      return row.problem->title.in(unit);
    default:
      const interference::Finding& finding = review_->report.findings[row.index];
      const assembly::Tree& tree = review_->mockup->tree();
      return fmt::format("{}: {} and {}", report::heading_of(finding.verdict, unit),
                         tree.step_of(tree.use_of(finding.a)),
                         tree.step_of(tree.use_of(finding.b)));
  }
}

std::pair<Symbol, Colour> ProblemsPanel::symbol_of(const Row& row) const {
  const bool is_open = row.kind == Row::Kind::problem && review_->is_open(*row.problem);
  if (is_open && row.problem->rating == Rating::fault) {
    return {Symbol::disc, theme().danger};
  }
  if (is_open || row.kind == Row::Kind::unchecked) {
    return {Symbol::triangle, theme().warning};
  }
  const bool is_done =
      row.kind == Row::Kind::resolved ||
      (row.takes_focus() && (row.kind == Row::Kind::problem ? review_->standing_of(*row.problem)
                                                            : review_->standings[row.index])
                                    .status == project::Status::approved);
  return is_done ? std::pair(Symbol::tick, theme().good) : std::pair(Symbol::ring, theme().faint);
}

float ProblemsPanel::draw_standing(const Problem& problem, float right, float top) const {
  const project::Standing standing = review_->standing_of(problem);
  const db::Decision decision = standing.decision != nullptr ? *standing.decision : db::Decision();
  const project::Thread thread = decision.thread != 0 || problem.is_raised
                                     ? thread_of(*review_, project::topic_of(problem))
                                     : project::Thread();
  for (const auto& [applies, shape, colour] :
       {std::tuple(!decision.note.empty() || !thread.empty(), Icon::note, theme().faint),
        {project::is_disputed(thread), Icon::flag, theme().warning},
        {!decision.assignee.empty(), Icon::assignee, theme().faint},
        {standing.status == project::Status::reviewed, Icon::show, theme().accent},
        {standing.lapsed, Icon::recent, theme().danger}}) {
    if (applies) {
      right -= em(1.25F);
      icon_at({right, top}, shape, colour);
    }
  }
  return right;
}

void ProblemsPanel::explain(const Problem& problem, LengthUnit unit) const {
  text(problem.title.in(unit));
  text(fmt::format("{} · {} · {}", report::label_of(problem), report::extent_of(problem),
                   report::state_of(*review_, problem)),
       theme().faint);
  if (const db::Decision* decision = review_->standing_of(problem).decision) {
    for (const std::string& line :
         {decision->assignee.empty() ? "" : "Assigned to " + decision->assignee, decision->note}) {
      if (!line.empty()) {
        text(line, theme().faint);
      }
    }
  }
}

void ProblemsPanel::draw_row(Session& session, int place, int lines) {
  const Row& row = rows_[place];
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  float right = corner.x + ImGui::GetContentRegionAvail().x;
  const float height = em(static_cast<float>(lines));
  const float middle = corner.y + std::round((height - em(1)) / 2);
  const bool clicked = begin_row(place, is_in_focus(row, session.view_state()), height);
  mark_widget(Widget::problem_row, place);
  const std::string words = words_of(row, session.unit());
  rich_tooltip([&] {
    row.kind == Row::Kind::problem ? explain(*row.problem, session.unit()) : text(words);
  });

  const std::uint64_t id = row.problem != nullptr ? row.problem->id : 0;
  const bool folds = row.kind == Row::Kind::intended ||
                     (row.kind == Row::Kind::problem && row.problem->findings.size() > 1);
  if (folds) {
    symbol_at({corner.x, middle}, unfolded_.contains(id) ? Symbol::unfolded : Symbol::folded,
              theme().faint);
  }
  const float left = corner.x + em(row.kind == Row::Kind::finding ? 2.5F : 1.75F);
  const auto [shape, colour] = symbol_of(row);
  symbol_at({left - em(1), middle}, shape, colour);
  if (row.kind == Row::Kind::problem) {
    right = draw_standing(*row.problem, right, middle);
  }

  const Colour ink = row.kind == Row::Kind::resolved ? theme().good
                     : row.kind == Row::Kind::problem || row.kind == Row::Kind::unchecked
                         ? theme().ink
                         : theme().faint;
  lines_at({left, corner.y}, words, lines, right - left, ink);
  ImGui::SetCursorScreenPos({corner.x, corner.y + pitch_of_rows(lines)});

  if (clicked && folds && (!row.takes_focus() || ImGui::GetIO().MousePos.x < corner.x + em(1))) {
    toggle(unfolded_, id);
    rows_are_stale_ = true;
  } else if (clicked && row.takes_focus()) {
    choose(session, place);
  } else if (clicked) {
    wants_findings_ = true;
  }
}

void ProblemsPanel::draw_bar(Session& session) {
  const interference::Limits& limits = session.check_settings().limits;
  const std::string gap = "Gap " + format_length(limits.clearance, session.unit());
  const IconButton button{Icon::limits, limits.clearance > 0 ? std::string_view(gap) : "Limits",
                          true, limits.clearance > 0};
  text_field("##search", search_, ImGui::GetContentRegionAvail().x - button.width() - em(0.3F),
             "Filter");
  ImGui::SameLine(0, em(0.3F));
  if (button.draw() || wants_limits_) {
    ImGui::OpenPopup("limits");
  }
  wants_limits_ = false;
  tooltip("The tolerance, and the clearance that the parts must keep");
  const ImVec2 below = ImGui::GetItemRectMax();
  draw_scope(session);

  if (ImGui::IsPopupOpen("limits")) {
    ImGui::SetNextWindowPos(below, ImGuiCond_Always, {1, 0});
    ImGui::SetNextWindowSize({em(23), 0});
  }
  if (ImGui::BeginPopup("limits")) {
    wrapped_text(
        "An overlap within the tolerance is a contact. Gaps below the clearance are listed as "
        "problems.",
        theme().faint);
    draw_limit_fields(session, typed_limits_);
    ImGui::EndPopup();
  }
}

void ProblemsPanel::draw_rows(Session& session) {
  ImGui::BeginDisabled(!session.review_is_current());
  ImGui::BeginChild("rows");
  const bool is_wide = ImGui::GetContentRegionAvail().x > em(32);
  const int lines =
      !is_wide && (top_rows_of(review_) - 1) * pitch_of_rows(2) <= ImGui::GetWindowHeight() ? 2 : 1;
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  if (std::exchange(must_scroll_, false)) {
    reveal_row(last_place_, pitch_of_rows(lines), 0);
  }
  for_visible_rows(rows_.size(), pitch_of_rows(lines),
                   [&](int place) { draw_row(session, place, lines); });
  ImGui::EndChild();
  mark_widget(Widget::problem_list);
  ImGui::EndDisabled();
}

void ProblemsPanel::draw(Session& session) {
  refresh(session);
  draw_bar(session);
  if (!session.review_is_current() && !session.background().is_busy()) {
    centred_note("Not checked", "Press F5 to check the assembly.", theme().warning);
    return;
  }
  if (!review_) {
    centred_note(session.is_loading() ? "Loading parts…" : "Checking…",
                 "You can look around meanwhile.");
    return;
  }
  if (rows_.empty()) {
    const bool is_clean = review_->problems.empty();
    centred_note(is_clean ? "No problems" : "Nothing to list",
                 is_clean ? "Nothing collides, and all holes and screws fit."
                          : "No problem mentions those words.",
                 is_clean ? theme().good : Colour());
    return;
  }
  draw_rows(session);
}

}  // namespace maquette::ui
