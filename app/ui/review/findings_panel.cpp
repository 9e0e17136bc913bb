#include "app/ui/review/findings_panel.hpp"

#include "app/report/names.hpp"
#include "app/report/wording.hpp"
#include "app/ui/review/findings_bar.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

using project::Review;
using report::Group;

void draw_symbol(const Review& review, std::span<const std::size_t> members) {
  const auto open =
      std::ranges::find_if(members, [&](std::size_t index) { return review.is_open(index); });
  if (open != members.end()) {
    const bool is_clash = review.report.findings[*open].verdict.kind == interference::Kind::clash;
    symbol(is_clash ? Symbol::disc : Symbol::triangle, is_clash ? theme().danger : theme().warning);
  } else if (review.standings[members.front()].status == project::Status::approved) {
    symbol(Symbol::tick, theme().good);
  } else {
    symbol(Symbol::ring, theme().faint);
  }
}

// Every path starts with the root's name, which tells the reader nothing.
void path_cell(std::string_view path, const assembly::Tree& tree, Colour colour = {}) {
  const std::size_t root = tree.step_of(tree.root()).size() + 1;
  ImGui::TableNextColumn();
  fitted_text(path.substr(path.size() > root && path[root] == '/' ? root + 1 : 1), colour);
}

// The one value that all members have, or `otherwise`.
std::string common(std::span<const std::size_t> members, const auto& value_of,
                   const std::string& otherwise) {
  const auto first = value_of(members.front());
  return std::ranges::all_of(members, [&](std::size_t index) { return value_of(index) == first; })
             ? std::string(first)
             : otherwise;
}

}  // namespace

std::string FindingsPanel::key_of(const Group& group) const {
  return group.title.empty() ? to_hex(review_->report.findings[group.members.front()].group)
                             : group.title;
}

bool FindingsPanel::is_unfolded(const Group& group) const {
  return toggled_.contains(key_of(group));
}

void FindingsPanel::list_rows() {
  using report::Shown;
  const Shown shown = arrangement.shown;
  const auto is_sought = [&](const std::string& text) {
    return !arrangement.between && mentions(text, arrangement.search);
  };
  rows_.clear();
  // Placeholders are expected and may be many, so they stand after the findings.
  const auto add_unchecked = [&](bool placeholders) {
    const assembly::Tree& tree = review_->mockup->tree();
    for (std::size_t index = 0; shown <= Shown::open && index < review_->report.unchecked.size();
         ++index) {
      const Occurrence part = review_->report.unchecked[index].occurrence;
      if (is_placeholder(tree.part_at(part)) == placeholders && is_sought(tree.path_of(part))) {
        rows_.push_back({Row::Kind::unchecked, 0, index});
      }
    }
  };
  add_unchecked(false);

  // What an edit has just resolved is news, and stands first.
  const auto add_resolved = [&](bool is_news) {
    for (const auto& [id, past] : review_->resolved) {
      if ((shown == Shown::all || shown == Shown::resolved) &&
          review_->newly_gone.contains(id) == is_news && is_sought(past.a + past.b)) {
        rows_.push_back({Row::Kind::resolved, 0, 0, &past});
      }
    }
  };
  add_resolved(true);
  for (std::size_t place = 0; place < groups_.size(); ++place) {
    const Group& group = groups_[place];
    const bool has_head = !group.title.empty() || group.members.size() > 1;
    if (has_head) {
      rows_.push_back({Row::Kind::group, place, group.members.front()});
    }
    for (const std::size_t index : !has_head || is_unfolded(group)
                                       ? std::span(group.members)
                                       : std::span<const std::size_t>()) {
      rows_.push_back({Row::Kind::finding, place, index});
    }
  }
  add_unchecked(true);
  add_resolved(false);
}

void FindingsPanel::refresh(Session& session) {
  if (!session.review() ||
      (review_ && review_->mockup->tree().size() != session.view_state().tree().size())) {
    arrangement.between.reset();
  }
  if (review_ != session.review() || arrangement != arranged_as_) {
    review_ = session.review();
    arranged_as_ = arrangement;
    groups_ = review_ ? arrange(*review_, arrangement) : std::vector<Group>();
    rows_.clear();
    rows_are_stale_ = review_ != nullptr;
  }
  if (std::exchange(rows_are_stale_, false)) {
    list_rows();
  }
}

bool FindingsPanel::is_in_focus(const Row& row, const ViewState& view_state) const {
  const std::vector<std::size_t>& focused = view_state.focused();
  if (focused.empty() || (row.kind != Row::Kind::group && row.kind != Row::Kind::finding) ||
      focused.front() != row.index) {
    return false;
  }
  return focused.size() == (row.kind == Row::Kind::group ? groups_[row.group].members.size() : 1);
}

void FindingsPanel::choose(Session& session, std::size_t place) {
  const Row& row = rows_[place];
  last_place_ = place;
  session.view_state().focus(row.kind == Row::Kind::group ? groups_[row.group].members
                                                          : std::vector{row.index});
}

void FindingsPanel::step(Session& session, int by) {
  refresh(session);
  const ViewState& view_state = session.view_state();
  std::ptrdiff_t place = -1;
  if (last_place_ < rows_.size() && is_in_focus(rows_[last_place_], view_state)) {
    place = static_cast<std::ptrdiff_t>(last_place_);
  } else if (!view_state.focused().empty()) {
    const auto row =
        std::ranges::find_if(rows_, [&](const Row& one) { return is_in_focus(one, view_state); });
    place = row != rows_.end() ? row - rows_.begin()
                               : static_cast<std::ptrdiff_t>(last_place_) - (by > 0 ? 1 : 0);
  }

  for (place = place < 0 ? 0 : place + by; place >= 0 && place < std::ssize(rows_);
       place += view_state.focused().empty() ? 1 : by) {
    if (rows_[place].kind == Row::Kind::group || rows_[place].kind == Row::Kind::finding) {
      choose(session, place);
      must_scroll_ = true;
      return;
    }
  }
}

void FindingsPanel::unfold(Session& session, bool open) {
  refresh(session);
  if (last_place_ >= rows_.size() || !is_in_focus(rows_[last_place_], session.view_state())) {
    return;
  }
  const std::size_t group = rows_[last_place_].group;
  const auto head = std::ranges::find_if(
      rows_, [&](const Row& row) { return row.kind == Row::Kind::group && row.group == group; });
  if (head != rows_.end() && is_unfolded(groups_[group]) != open) {
    choose(session, head - rows_.begin());
    toggle(toggled_, key_of(groups_[group]));
    rows_are_stale_ = must_scroll_ = true;
  }
}

void FindingsPanel::draw_findings_cells(const Row& row, LengthUnit unit) const {
  const Review& review = *review_;
  const assembly::Tree& tree = review.mockup->tree();
  const Group& group = groups_[row.group];
  const bool is_head = row.kind == Row::Kind::group;
  const std::span<const std::size_t> members =
      is_head ? std::span(group.members) : std::span(&row.index, 1);
  const interference::Finding& finding = review.report.findings[row.index];

  draw_symbol(review, members);
  if (is_head && !group.title.empty()) {
    strong_text(counted(members.size(), "finding"));
    cell(report::figure_of(finding.verdict, unit), theme().faint);
    cell(group.title);
    cell("");
  } else {
    text(report::title_of(finding.verdict));
    ImGui::SameLine(0, em(0.3F));
    text(is_head ? "× " + grouped(members.size()) : "", theme().faint);
    cell(report::figure_of(finding.verdict, unit));
    for (const auto& [side, occurrence, body] :
         {std::tuple(0, finding.a, finding.body_a), {1, finding.b, finding.body_b}}) {
      is_head ? cell(tree.part_at(occurrence).name)
              : path_cell(report::side_of(*review.mockup, occurrence, body) +
                              report::bracketed(report::names_at(*review.mockup, finding, side)),
                          tree);
    }
  }

  const std::string state =
      common(members, [&](std::size_t index) { return report::state_of(review, index); }, "");
  const auto open =
      std::ranges::count_if(members, [&](std::size_t index) { return review.is_open(index); });
  cell(state.empty() ? grouped(open) + " open" : state, state == "approved"   ? theme().good
                                                        : state == "reviewed" ? theme().accent
                                                        : state == "approval lapsed"
                                                            ? theme().danger
                                                            : theme().faint);
  for (const auto field : {&db::Decision::assignee, &db::Decision::note}) {
    cell(common(
        members,
        [&](std::size_t index) {
          const db::Decision* decision = review.standings[index].decision;
          return decision != nullptr ? std::string_view(decision->*field) : "";
        },
        "…"));
  }
}

void FindingsPanel::draw_row(Session& session, int place) {
  const Row& row = rows_[place];
  const assembly::Tree& tree = review_->mockup->tree();
  ImGui::TableNextRow();
  ImGui::TableNextColumn();
  const float left = ImGui::GetCursorScreenPos().x;
  const bool clicked = begin_row(place, is_in_focus(row, session.view_state()));
  mark_widget(Widget::finding_row, place);
  if (row.kind == Row::Kind::group) {
    symbol(is_unfolded(groups_[row.group]) ? Symbol::unfolded : Symbol::folded, theme().faint);
  } else if (arrangement.grouping != report::Grouping::none) {
    const bool is_member =
        row.kind == Row::Kind::finding &&
        (groups_[row.group].members.size() > 1 || !groups_[row.group].title.empty());
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(is_member ? 1.7F : 1));
  }

  if (row.kind == Row::Kind::resolved) {
    symbol(Symbol::tick, theme().good);
    text("Resolved", theme().good);
    cell("was " + report::amount_of(interference::kind_named(row.past->kind), row.past->figure,
                                    session.unit()),
         theme().faint);
    path_cell(row.past->a, tree, theme().faint);
    path_cell(row.past->b, tree, theme().faint);
  } else if (row.kind == Row::Kind::unchecked) {
    const interference::Unchecked& unchecked = review_->report.unchecked[row.index];
    symbol(Symbol::triangle, theme().warning);
    text("Not checked");
    cell("");
    path_cell(tree.path_of(unchecked.occurrence), tree);
    cell(unchecked.why, theme().warning);
    if (clicked) {
      session.view_state().select({unchecked.occurrence});
    }
  } else {
    draw_findings_cells(row, session.unit());
    if (clicked && row.kind == Row::Kind::group && ImGui::GetIO().MousePos.x < left + em(1.2F)) {
      toggle(toggled_, key_of(groups_[row.group]));
      rows_are_stale_ = true;
    } else if (clicked) {
      choose(session, place);
    }
  }
}

void FindingsPanel::draw_table(Session& session) {
  const auto has = [&](std::string db::Decision::* field) {
    return std::ranges::any_of(review_->records->decisions,
                               [&](const auto& entry) { return !(entry.second.*field).empty(); });
  };
  if (!begin_table("findings",
                   {{"Finding", 10},
                    {"Size", 7.5F, true},
                    {"First part"},
                    {"Second part"},
                    {"Status", 6.8F},
                    {"Assignee", 5.5F, false, !has(&db::Decision::assignee)},
                    {"Note", 0, false, !has(&db::Decision::note)}},
                   ImGuiTableFlags_Sortable)) {
    return;
  }
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().faint));
  ImGui::TableHeadersRow();
  ImGui::PopStyleColor();
  if (const ImGuiTableSortSpecs* sorting = ImGui::TableGetSortSpecs();
      sorting != nullptr && sorting->SpecsCount > 0) {
    arrangement.order = static_cast<report::Order>(sorting->Specs->ColumnIndex);
    arrangement.reversed = (sorting->Specs->SortDirection == ImGuiSortDirection_Descending) !=
                           (arrangement.order == report::Order::size);
  }

  const float height = table_row_height();
  if (std::exchange(must_scroll_, false)) {
    reveal_row(last_place_, height, height, height);
  }
  for_visible_rows(rows_.size(), height, [&](int place) { draw_row(session, place); });
  ImGui::EndTable();
}

void FindingsPanel::draw(Session& session) {
  refresh(session);
  draw_findings_bar(session, arrangement, typed_limits_);
  if (!session.review_is_current() && !session.background().is_busy()) {
    centred_note("Not checked", "Press F5 to check the assembly.", theme().warning);
  } else if (!review_) {
    centred_note(session.is_loading() ? "Loading parts…" : "Checking…",
                 "You can look around meanwhile.");
  } else if (rows_.empty() && review_->report.findings.empty()) {
    centred_note("No findings",
                 fmt::format("No two parts overlap by more than {}{}.",
                             format_length(review_->settings.limits.tolerance, session.unit()),
                             review_->settings.fit_up ? ", and all fit up" : ""),
                 theme().good);
  } else if (rows_.empty()) {
    centred_note("Nothing to list",
                 fmt::format("The filters above leave out {}.",
                             counted(review_->report.findings.size(), "finding")));
  } else {
    ImGui::BeginDisabled(!session.review_is_current());
    draw_table(session);
    ImGui::EndDisabled();
  }
}

}  // namespace maquette::ui
