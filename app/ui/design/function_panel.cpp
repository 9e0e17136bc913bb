#include "app/ui/design/function_panel.hpp"

#include "app/ui/widgets/value_fields.hpp"
#include "modeler/base/text.hpp"
#include "modeler/verify/types.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using process::Datum;
using process::Structure;

constexpr float label_width = 9.4F;

void draw_result(EditorServices& services, const report::FunctionStanding& standing) {
  const auto [shape, colour] = mark_of(standing);
  if (accent_button("Verify")) {
    services.run("verify");
  }
  tooltip("All functions, from the top down (F6)");
  ImGui::SameLine();
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  symbol_at({corner.x, corner.y + ImGui::GetStyle().FramePadding.y}, shape, colour);
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(1));
  strong_text(capitalised(standing.word()), colour);
  if (!standing.result) {
    return;
  }
  verify::Result result = *standing.result;
  const std::string advice = std::exchange(result.advice, "");
  wrapped_text(message_of(result), standing.is_current ? Colour{} : theme().faint);
  if (!advice.empty() && standing.is_current) {
    wrapped_text(advice);
  }
}

void draw_type(EditorServices& services, Id function) {
  const std::string& own = services.layout_editor().structure()[function].type;
  if (!begin_choice("##type", own.empty() ? "No verifier" : own,
                    ImGui::GetContentRegionAvail().x)) {
    return;
  }
  if (choice_row(-1, "No verifier", own.empty())) {
    edit_process(services, {"type", name_of(function), "none"});
  }
  int row = 0;
  for (const process::Form* form : verify::all_forms()) {
    if (choice_row(row++, form->name, form->name == own)) {
      edit_process(services, {"type", name_of(function), std::string(form->name)});
    }
  }
  ImGui::EndCombo();
}

// Draws a drop-down list, and returns the choice that was made.
std::optional<std::string> draw_choices(
    const std::string& shown, std::span<const std::pair<std::string, std::string>> choices) {
  std::optional<std::string> chosen;
  if (begin_choice("##choice", shown, ImGui::GetContentRegionAvail().x)) {
    for (int row = 0; row < std::ssize(choices); ++row) {
      chosen = choice_row(row, choices[row].first, choices[row].first == shown)
                   ? choices[row].second
                   : chosen;
    }
    ImGui::EndCombo();
  }
  return chosen;
}

// Draws the button that takes a picked cell. The pick is made first, with Ctrl, so that the
// function stays selected.
std::optional<std::string> draw_cell(EditorServices& services, Id own) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Id picked = layout_editor.picked.size() == 1 && layout_editor.picked[0].letter != 'D'
                        ? layout_editor.picked[0]
                        : Id();
  const std::string label = picked && picked != own ? "Take " + name_of(picked)
                            : own                   ? name_of(own)
                                                    : "Pick…";
  const bool is_clicked = ImGui::Button(label.c_str(), {ImGui::GetContentRegionAvail().x, 0});
  if (ImGui::IsItemHovered() && own) {
    layout_editor.pointed = {own};
  }
  if (is_clicked && !picked) {
    services.begin_layout();
    services.say(Message::Level::info,
                 "Pick it in the layout with Ctrl, and then click here again.");
  }
  layout_editor.picked.resize(is_clicked ? 0 : layout_editor.picked.size());
  return is_clicked && picked ? std::optional(name_of(picked)) : std::nullopt;
}

}  // namespace

std::pair<Symbol, Colour> mark_of(const report::FunctionStanding& standing) {
  if (!standing.is_current) {
    return {Symbol::ring, theme().warning};
  }
  const std::array<std::pair<Symbol, Colour>, 4> marks{{{Symbol::tick, theme().good},
                                                        {Symbol::triangle, theme().danger},
                                                        {Symbol::lock, theme().faint},
                                                        {Symbol::disc, theme().faint}}};
  return marks.at(static_cast<std::size_t>(standing.result.value().state));
}

std::optional<std::string> FunctionPanel::draw_field(const std::string& key,
                                                     const std::string& kept,
                                                     const std::string& hint) {
  std::string& content = typed_.try_emplace(key, kept).first->second;
  const bool is_entered =
      text_field("##field", content, ImGui::GetContentRegionAvail().x, hint.c_str());
  return (is_entered || ImGui::IsItemDeactivatedAfterEdit()) && content != kept
             ? std::optional(content)
             : std::nullopt;
}

void FunctionPanel::draw_datum(EditorServices& services, const Datum& datum) {
  const Structure& structure = services.layout_editor().structure();
  const process::Node& node = structure[function_];
  const std::string key(datum.key);
  const auto own = [&](const auto& items) {
    const auto found = items.find(key);
    return found == items.end() ? typename std::decay_t<decltype(items)>::mapped_type()
                                : found->second;
  };
  const bool is_length = datum.kind == Datum::Kind::length;
  const std::string_view unit = is_length ? name_of(services.unit()) : datum.unit_shown();
  std::string label = capitalised(key) + (unit.empty() ? "" : fmt::format(" ({})", unit));
  std::ranges::replace(label, '_', ' ');
  ImGui::AlignTextToFramePadding();
  clipped_text(label, theme().faint, em(label_width - 0.2F));
  tooltip(datum.help);
  ImGui::SameLine(em(label_width));

  std::optional<std::string> value;
  std::vector<std::pair<std::string, std::string>> choices(datum.is_optional ? 1 : 0,
                                                           {"None", "none"});
  if (datum.kind == Datum::Kind::cell) {
    value = draw_cell(services, own(node.picks));
  } else if (datum.kind == Datum::Kind::component) {
    for (const Id id : structure.top_down()) {
      if (structure.is(id, process::Role::component)) {
        choices.push_back({structure.name_of(id), name_of(id)});
      }
    }
    value = draw_choices(own(node.picks) ? structure.name_of(own(node.picks)) : "None", choices);
  } else if (datum.kind == Datum::Kind::choice) {
    for (const std::string_view word : split(datum.unit, ' ')) {
      choices.emplace_back(word, word);
    }
    value = draw_choices(node.words.contains(key) ? own(node.words) : std::string(datum.usual),
                         choices);
  } else {
    const Measure measure = is_length ? Measure::length : Measure::number;
    const auto shown = [&](const std::string& kept) {
      return kept.empty() ? ""
                          : for_field(assembly::Parameters(structure.tree.bom())
                                          .shown(structure.tree.part_at(0).id, kept),
                                      measure, services.unit());
    };
    const std::string shared = shown(own(structure.data_of(function_)));
    value = draw_field(key, datum.is_number() ? shown(own(node.data)) : own(node.words),
                       !shared.empty()        ? shared
                       : !datum.usual.empty() ? std::string(datum.usual)
                       : datum.is_optional    ? "optional"
                                              : "needed");
    value = !value                 ? value
            : trim(*value).empty() ? "none"
                                   : from_field(*value, measure, services.unit());
  }
  if (value) {
    edit_process(services, {"data", name_of(function_), key + '=' + *value});
  }
}

void FunctionPanel::draw_formula(EditorServices& services) {
  const Structure& structure = services.layout_editor().structure();
  process::Words lines;
  for (const process::Statement& statement : structure[function_].statements) {
    lines.push_back(text_of(statement, structure));
  }
  lines.emplace_back();
  bool has_changed = false;
  for (int line = 0; line < std::ssize(lines); ++line) {
    ImGui::PushID(line);
    if (const std::optional<std::string> typed =
            draw_field(std::to_string(line), lines[line], "Such as mass(housing) <= 12")) {
      lines[line] = *typed;
      has_changed = true;
    }
    ImGui::PopID();
  }
  if (has_changed) {
    std::erase_if(lines, [](const std::string& line) { return trim(line).empty(); });
    lines.insert(lines.begin(), {"formula", name_of(function_)});
    edit_process(services, lines);
  }
}

void FunctionPanel::draw(EditorServices& services, Prompt& prompt) {
  const LayoutEditor& layout_editor = services.layout_editor();
  const bool is_other = std::exchange(function_, layout_editor.node()) != layout_editor.node();
  if (std::exchange(mockup_, services.snapshot()->mockup) != services.snapshot()->mockup ||
      is_other) {
    typed_.clear();
  }
  const process::Node& node = layout_editor.structure()[function_];
  const verify::Type* type = verify::type_of(node);
  const report::FunctionStanding* standing = layout_editor.standing_of(function_);
  ImGui::PushID(static_cast<int>(function_.number));
  draw_type(services, function_);
  if (standing != nullptr) {
    draw_result(services, *standing);
  }

  for (const Datum& datum :
       type != nullptr ? std::span(type->form.data) : std::span<const Datum>()) {
    ImGui::PushID(&datum);
    draw_datum(services, datum);
    ImGui::PopID();
  }
  if (type != nullptr && type->form.takes_statements) {
    draw_formula(services);
  }
  if (type == nullptr || type->form.takes_statements) {
    const assembly::Tree& tree = layout_editor.structure().tree;
    for (const auto& [key, expression] : layout_editor.structure().data_of(function_)) {
      clipped_text(
          key + " = " + assembly::Parameters(tree.bom()).shown(tree.part_at(0).id, expression),
          node.data.contains(key) ? Colour{} : theme().faint);
    }
    if (ImGui::Button("Data…")) {
      ask_for_data(services, prompt, function_);
    }
  }
  if (standing != nullptr && standing->result && !standing->result->steps.empty()) {
    section("What was computed");
    for (const std::string& step : standing->result->steps) {
      wrapped_text(step, theme().faint);
    }
  }
  ImGui::PopID();
}

}  // namespace maquette::ui
