#include "app/ui/review/finding_details.hpp"

#include "app/report/names.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/problems/threads.hpp"
#include "app/report/wording.hpp"
#include "app/ui/review/fits_panel.hpp"
#include "app/ui/review/proposals_panel.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

using interference::Kind;

// That of the first finding in focus, or of the raised problem.
project::Standing first_standing(Session& session) {
  const ViewState& view_state = session.view_state();
  return view_state.focused().empty() ? session.review()->standing_of(*view_state.problem())
                                      : session.review()->standings[view_state.focused().front()];
}

void draw_problem_head(Session& session, const problems::Problem& problem) {
  ViewState& view_state = session.view_state();
  const std::string extent = report::extent_of(problem);
  text(report::label_of(problem), problem.rating == problems::Rating::fault   ? theme().danger
                                  : problem.rating == problems::Rating::doubt ? theme().warning
                                                                              : theme().good);
  text_at_end(extent, theme().faint);
  wrapped_text(problem.title.in(session.unit()));
  wrapped_text(problem.why.in(session.unit()), theme().faint);
  if (problem.suspect) {
    fact_name("Suspect");
    clipped_text(view_state.tree().step_of(view_state.tree().use_of(*problem.suspect)),
                 theme().accent);
  }
}

void offer_id(std::uint64_t id) {
  text("Copy its id for the command line", theme().accent);
  if (is_link_clicked()) {
    ImGui::SetClipboardText(to_hex(id).c_str());
  }
  tooltip(to_hex(id));
}

// What all findings in focus have in common, if anything.
template <typename Value>
std::optional<Value> shared_by_all(Session& session,
                                   const std::function<Value(const project::Standing&)>& value_of) {
  const std::vector<std::size_t>& focused = session.view_state().focused();
  const std::vector<project::Standing>& standings = session.review()->standings;
  const Value first = value_of(first_standing(session));
  const bool agree = std::ranges::all_of(
      focused, [&](std::size_t index) { return value_of(standings[index]) == first; });
  return agree ? std::optional(first) : std::nullopt;
}

void draw_field(Session& session, const char* flag, std::string db::Decision::* field,
                const char* hint, std::string& typed) {
  const std::optional<std::string> stored =
      shared_by_all<std::string>(session, [&](const project::Standing& standing) {
        return standing.decision != nullptr ? standing.decision->*field : "";
      });
  ImGui::PushID(flag);
  text_field("", typed, ImGui::GetContentRegionAvail().x, stored ? hint : "They differ");
  ImGui::PopID();
  if (ImGui::IsItemDeactivated() && typed != stored.value_or("")) {
    decide(session, flag, typed);
  } else if (!ImGui::IsItemActive() && !session.background().is_busy_with(Topic::edit)) {
    typed = stored.value_or("");
  }
  if (width_of(typed) > ImGui::GetContentRegionAvail().x - em(1)) {
    wrapped_text(typed);
  }
}

}  // namespace

void decide(Session& session, std::string_view flag, const std::string& value) {
  commands::Arguments arguments{{flag, {value}}};
  for (const std::size_t index : session.view_state().focused()) {
    arguments["ID"].push_back(to_hex(session.review()->report.findings[index].id));
  }
  if (session.view_state().focused().empty()) {
    arguments["ID"] = {to_hex(session.view_state().problem()->id)};
  }
  session.run("review", arguments);
}

void FindingDetails::draw_decision(Session& session) {
  const std::vector<std::size_t>& focused = session.view_state().focused();
  const project::Standing standing = first_standing(session);
  const std::uint64_t id =
      focused.empty() ? session.view_state().problem()->id : session.view_state().finding()->id;
  if (std::exchange(typed_for_, id) != id) {
    note_.clear();
    assignee_.clear();
    comment_.clear();
  }
  section(focused.size() > 1 ? "Decision on all " + grouped(focused.size()) : "Decision");
  if (standing.lapsed) {
    wrapped_text("The approval has lapsed: one of the parts has moved or changed since.",
                 theme().danger);
  }

  const auto status = shared_by_all<int>(
      session, [](const project::Standing& one) { return static_cast<int>(one.status); });
  if (const auto chosen =
          segments(std::array<std::string_view, 4>{"New", "Active", "Reviewed", "Approved"},
                   status.value_or(-1))) {
    decide(session, "--status", std::string(project::status_names.at(*chosen)));
  }
  if (std::exchange(must_focus_, false)) {
    focus_next_field();
  }
  draw_field(session, "--note", &db::Decision::note, "Note", note_);
  draw_field(session, "--assignee", &db::Decision::assignee, "Assignee", assignee_);
  if (standing.decision != nullptr && !standing.decision->author.empty()) {
    wrapped_text("By " + report::signature_of(*standing.decision), theme().faint);
  }
  draw_thread(session);
}

void FindingDetails::draw_thread(Session& session) {
  const std::vector<std::size_t>& focused = session.view_state().focused();
  const project::Thread thread = thread_of(
      *session.review(),
      {{focused.begin(), focused.end()}, focused.empty() ? session.view_state().problem()->id : 0});
  if (!thread.empty()) {
    section("Comments");
  }
  if (project::is_disputed(thread)) {
    wrapped_text("The answers disagree. Give a status or an assignee to settle it.",
                 theme().warning);
  }
  for (const auto& [id, comment] : thread) {
    const std::string verdict = report::verdict_in(*comment);
    wrapped_text(comment->author + (verdict.empty() ? "" : ": " + verdict), theme().accent);
    tooltip(report::readable_time(comment->time));
    if (!comment->text.empty()) {
      wrapped_text(comment->text);
    }
    if (const std::string_view remark = project::remark_on(*comment); !remark.empty()) {
      wrapped_text(remark, theme().warning);
    }
    ImGui::Spacing();
  }
  if (text_field("##comment", comment_, ImGui::GetContentRegionAvail().x, "Add a comment") &&
      !trim(comment_).empty()) {
    decide(session, "--comment", std::exchange(comment_, {}));
  }
}

void FindingDetails::draw_raised(Session& session) {
  const problems::Problem& problem = *session.view_state().problem();
  draw_problem_head(session, problem);
  draw_decision(session);
  ImGui::Spacing();
  if (ImGui::Button("Withdraw it")) {
    session.run("raise", {{"--withdraw", {to_hex(problem.id)}}});
  }
  offer_id(problem.id);
}

void FindingDetails::draw(Session& session) {
  ViewState& view_state = session.view_state();
  if (view_state.finding() == nullptr) {
    draw_raised(session);
    return;
  }
  std::optional<Occurrence> chosen;
  if (const problems::Problem* problem = view_state.problem()) {
    draw_problem_head(session, *problem);
    if (problem->suspect && is_link_clicked()) {
      chosen = problem->suspect;
    }
    ImGui::Separator();
  }
  const interference::Finding& finding = *view_state.finding();
  const interference::Verdict& verdict = finding.verdict;
  strong_text(report::heading_of(verdict, session.unit()));
  tooltip(report::meaning_of(verdict));

  const auto side = [&](int id, Occurrence occurrence, std::uint32_t body, Colour colour) {
    chosen = begin_row(id, false) ? occurrence : chosen;
    tooltip("Select " + view_state.tree().path_of(occurrence));
    symbol(Symbol::disc, colour);
    const std::string name = view_state.tree().step_of(view_state.tree().use_of(occurrence));
    fitted_text((body == 0 ? name : fmt::format("{} (body {})", name, body)) +
                report::bracketed(report::names_at(view_state.mockup(), finding, id)));
  };
  side(0, finding.a, finding.body_a, report::first_part_colour);
  side(1, finding.b, finding.body_b, report::second_part_colour);

  if (std::string detail = report::detail_of(view_state.tree(), finding, session.unit());
      !detail.empty()) {
    wrapped_text(detail, theme().faint);
  }
  const float width = third_of_line();
  if (toggle_button("Section", view_state.cuts_findings(), width)) {
    view_state.cut_findings(!view_state.cuts_findings());
  }
  tooltip("Cut through it (X)");
  ImGui::SameLine();
  ImGui::BeginDisabled(verdict.kind != Kind::clash);
  if (toggle_button("Overlap", view_state.shows_overlaps(), width)) {
    view_state.show_overlaps(!view_state.shows_overlaps());
  }
  ImGui::EndDisabled();
  tooltip("Show the shape of the overlap (V)");
  ImGui::SameLine();
  std::shared_ptr<const interference::Moment> to_play;
  if (finding.moment) {
    to_play = ImGui::Button("Motion", {width, 0}) ? finding.moment : nullptr;
    mark_widget(Widget::show_in_motion);
    tooltip("Open its study at this pose");
  } else {
    if (toggle_button("Resolve", session.resolve_tool().resolution().has_value(), width)) {
      toggle_resolution(session);
    }
    tooltip("Find moves and changes that clear it (Shift+R)");
  }
  std::optional<Occurrence> to_edit;
  for (const Occurrence node : {finding.a, finding.b}) {
    const assembly::Part& part = view_state.tree().part_at(node);
    if (!part.features.empty() && !session.resolve_tool().resolution()) {
      clipped_text("Edit " + part.name + " at the fault", theme().accent);
      to_edit = is_link_clicked() ? node : to_edit;
    }
  }
  if (session.resolve_tool().resolution()) {
    draw_proposals(session);
  }

  draw_decision(session);
  ImGui::Spacing();
  ImGui::Separator();
  fact("Rule", report::rule_on(*session.review(), finding, session.unit()));
  fact("Volume",
       report::volume_of(session.measure_tool().overlap().value_or(verdict), session.unit()));
  fact("At", format_place(verdict.point, session.unit()));
  fact("Precision", finding.exact ? "Exact surfaces" : "Mesh only");
  wrapped_text(report::meaning_of(verdict), theme().faint);
  if (finding.a != finding.b) {
    draw_joints(session, {finding.a, finding.b});
  }
  offer_id(view_state.is_on_a_whole_problem() ? view_state.problem()->id : finding.id);
  if (chosen) {
    view_state.select({*chosen});
  } else if (to_edit) {
    session.begin_modelling(*to_edit);
  } else if (to_play) {
    session.show_in_motion(*to_play);
  }
}

}  // namespace maquette::ui
