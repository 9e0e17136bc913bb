#include "app/ui/review/rules_panel.hpp"

#include "app/project/review_edits.hpp"
#include "app/report/wording.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {

void RulesPanel::suggest(const ViewState& view_state) {
  const Occurrences subjects = view_state.subjects();
  sets_[0].selector = view_state.tree().path_of(subjects.front());
  sets_[1].selector = subjects.size() > 1 ? view_state.tree().path_of(subjects[1]) : "*";
}

bool RulesPanel::draw_set(const char* id, Set& set, const assembly::Tree& tree, float width) {
  const bool go = text_field(id, set.selector, width, "/path, name* or attribute=value");
  if (std::exchange(set.counted_for, set.selector) != set.selector) {
    const std::vector<bool> covered = cover(tree, select(tree, set.selector));
    const Occurrences parts =
        occurrences_where(tree, [](const assembly::Part& part) { return part.model.has_value(); });
    set.parts = std::ranges::count_if(parts, [&](Occurrence part) { return covered[part]; });
  }
  if (!set.selector.empty()) {
    ImGui::SameLine(0, em(0.3F));
    text(counted(set.parts, "part"), set.parts > 0 ? theme().faint : theme().warning);
  }
  return go;
}

void RulesPanel::draw_form(Session& session) {
  const assembly::Tree& tree = session.view_state().tree();
  const float width = std::clamp((ImGui::GetContentRegionAvail().x - em(33)) / 3, em(5), em(20));
  choice_box("##kind", kind_, std::array<std::string_view, 2>{"Ignore", "Keep a gap"}, em(7));
  ImGui::SameLine();
  if (kind_ == 1) {
    text_field("##clearance", clearance_, em(3));
    ImGui::SameLine(0, em(0.3F));
    text(fmt::format("{} between", name_of(session.unit())));
    ImGui::SameLine();
  }
  bool go = draw_set("##a", sets_[0], tree, width);
  ImGui::SameLine();
  text(kind_ == 1 ? "and" : "against");
  ImGui::SameLine();
  go = draw_set("##b", sets_[1], tree, width) || go;
  ImGui::SameLine();
  go = text_field("##note", note_, std::min(width, ImGui::GetContentRegionAvail().x - em(5.5F)),
                  "Why") ||
       go;
  ImGui::SameLine();
  if (!accent_button("Add rule") && !go) {
    return;
  }

  try {
    commands::Arguments arguments{
        {kind_ == 1 ? "--between" : "--ignore", {sets_[0].selector, sets_[1].selector}}};
    if (kind_ == 1) {
      arguments["--clearance"] = {format_number(parse_length(clearance_, session.unit()), 6)};
    }
    if (!note_.empty()) {
      arguments["--note"] = {note_};
    }
    select_some(tree, std::array{sets_[0].selector, sets_[1].selector});
    session.run("rule", arguments);
    sets_ = {};
    note_.clear();
  } catch (const Error& error) {
    session.say(Message::Level::error, error.what());
  }
}

void RulesPanel::draw(Session& session) {
  draw_form(session);
  const std::shared_ptr<const db::Records> records = session.snapshot()->records;
  if (records->rules.empty()) {
    centred_note(
        "No rules",
        "A rule ignores the findings between two sets of parts, or requires a gap between them.");
    return;
  }
  if (!begin_table("rules", {{"No.", 2}, {"Rule"}, {"Why"}, {"Effect", 10}, {"", 4}})) {
    return;
  }

  header_row();
  const project::Review* review = session.review().get();
  std::map<std::uint32_t, std::size_t> effects;
  for (std::size_t index = 0; review != nullptr && index < review->standings.size(); ++index) {
    const interference::Finding& finding = review->report.findings[index];
    ++effects[finding.ignored_by != 0 ? finding.ignored_by : finding.required_by];
  }
  for (const auto& [number, rule] : records->rules) {
    cell(std::to_string(number), theme().faint);
    cell(project::describe(rule, session.unit()));
    cell(rule.note, theme().faint);
    if (review != nullptr && std::ranges::count(review->report.idle_rules, number) > 0) {
      cell("It names no parts", theme().warning);
    } else {
      cell(rule.clearance ? counted(effects[number], "pair") + " too near"
                          : grouped(effects[number]) + " suppressed");
    }
    ImGui::TableNextColumn();
    ImGui::PushID(static_cast<int>(number));
    if (ImGui::SmallButton("Delete")) {
      session.run("rule", {{"--delete", {std::to_string(number)}}});
    }
    ImGui::PopID();
  }
  ImGui::EndTable();
}

}  // namespace maquette::ui
