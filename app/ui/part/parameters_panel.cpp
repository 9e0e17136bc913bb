#include "app/ui/part/parameters_panel.hpp"

#include "app/report/sketches.hpp"
#include "app/ui/sketch/sketch_editor.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

std::optional<double> value_of(const assembly::Parameters& parameters,
                               const assembly::ParameterKey& key) try {
  return parameters.value_of(key);
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace

void ParametersPanel::read(const std::shared_ptr<const assembly::Mockup>& mockup) {
  if (std::exchange(mockup_, mockup) == mockup) {
    return;
  }
  const assembly::Parameters parameters(mockup->tree().bom());
  rows_.clear();
  for (const assembly::ParameterKey& key : parameters.all()) {
    rows_.push_back({key, parameters.name_of(key), parameters.owner_of(key).name,
                     parameters.shown(key.owner, parameters[key].expression),
                     parameters[key].measure, value_of(parameters, key)});
  }
  std::erase_if(typed_, [&](const auto& entry) {
    return std::ranges::count(rows_, entry.first, &Row::key) == 0;
  });
}

void ParametersPanel::apply(EditorServices& services) {
  commands::Arguments arguments;
  for (const Row& row : rows_) {
    if (const auto typed = typed_.find(row.key); typed != typed_.end()) {
      arguments["NAME=VALUE"].push_back(row.name + '=' +
                                        from_field(typed->second, row.measure, services.unit()));
    }
  }
  services.run("set", arguments, [this, sent = typed_] {
    std::erase_if(typed_, [&](const auto& entry) { return std::ranges::count(sent, entry) > 0; });
  });
}

void ParametersPanel::draw_form(EditorServices& services) {
  if (!typed_.empty()) {
    if (accent_button(fmt::format("Apply {}###apply", counted(typed_.size(), "change")).c_str())) {
      apply(services);
    }
    ImGui::SameLine();
    if (ImGui::Button("Revert")) {
      typed_.clear();
    }
    ImGui::SameLine();
    text("Enter applies them together. Tab goes on to the next.", theme().faint);
    return;
  }

  constexpr std::array<std::string_view, 3> kinds{"Length", "Angle", "Number"};
  const Occurrences& selection = services.view_state().selection();
  const std::string owner =
      services.sketch_editor().is_active() && selection.empty()
          ? services.sketch_editor().path()
          : services.view_state().tree().path_of(selection.empty() ? 0 : selection[0]);
  bool go = text_field("##name", new_name_, em(9), "New name");
  ImGui::SameLine();
  go = text_field("##value", new_value_, em(14), "Value or expression") || go;
  ImGui::SameLine();
  choice_box("##kind", new_measure_, kinds, em(6));
  ImGui::SameLine();
  ImGui::BeginDisabled(trim(new_name_).empty() || trim(new_value_).empty());
  go = ImGui::Button("Add") || (go && !trim(new_name_).empty() && !trim(new_value_).empty());
  ImGui::EndDisabled();
  ImGui::SameLine();
  fitted_text("to " + owner, theme().faint);
  if (go) {
    services.run(
        "params",
        {{"--add", {new_name_ + '=' + from_field(new_value_, new_measure_, services.unit())}},
         {"--owner", {owner}},
         {"--kind", {to_lower(kinds.at(static_cast<std::size_t>(new_measure_)))}}},
        [this] { new_name_ = new_value_ = ""; });
  }
}

// Draws a row, and returns whether Enter was pressed in it.
bool ParametersPanel::draw_row(EditorServices& services, Prompt& prompt, const Row& row) {
  const auto typed = typed_.find(row.key);
  const bool is_changed = typed != typed_.end();
  const std::string kept = for_field(row.expression, row.measure, services.unit());
  std::string content = is_changed ? typed->second : kept;

  ImGui::TableNextColumn();
  ImGui::AlignTextToFramePadding();
  clipped_text(row.key.name);
  ImGui::TableNextColumn();
  ImGui::PushStyleColor(ImGuiCol_FrameBg, to_imgui(is_changed ? theme().chosen : theme().field));
  const bool go = text_field("##expression", content, ImGui::GetContentRegionAvail().x);
  ImGui::PopStyleColor();
  if (content == kept) {
    typed_.erase(row.key);
  } else {
    typed_[row.key] = content;
  }
  cell(row.value ? report::value_text(*row.value, row.measure, services.unit()) : "No value",
       row.value ? Colour{} : theme().danger);
  cell(row.owner, theme().faint);

  ImGui::TableNextColumn();
  if (ImGui::SmallButton("Rename…")) {
    prompt.ask("Rename the parameter", "Every expression that uses it follows.", row.key.name,
               [&services, old = row.name](const std::string& name) {
                 services.run("params", {{"--rename", {old, std::string(trim(name))}}});
               });
  }
  ImGui::SameLine();
  if (ImGui::SmallButton("Delete")) {
    services.run("params", {{"--delete", {row.name}}});
  }
  return go;
}

void ParametersPanel::draw(EditorServices& services, Prompt& prompt) {
  read(services.snapshot()->mockup);
  draw_form(services);
  if (rows_.empty()) {
    centred_note(
        "No parameters",
        "A parameter is a named value that drives dimensions, such as bore = shaft + 0.1mm.");
    return;
  }
  if (!begin_table("parameters",
                   {{"Name", 10}, {"Expression", 20}, {"Value", 9}, {"Owner"}, {"", 9}})) {
    return;
  }

  header_row();
  bool go = false;
  for_visible_rows(rows_.size(), ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().CellPadding.y,
                   [&](int index) {
                     ImGui::TableNextRow();
                     ImGui::PushID(index);
                     go = draw_row(services, prompt, rows_[index]) || go;
                     ImGui::PopID();
                   });
  ImGui::EndTable();
  if (go && !typed_.empty()) {
    apply(services);
  }
}

}  // namespace maquette::ui
