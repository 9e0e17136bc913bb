#include "app/ui/assembly/edit_form.hpp"

#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

constexpr float label_width = 8.6F;

std::string sharing_of(const assembly::Tree& tree, const Occurrences& changed) {
  const auto shared = std::ranges::find_if(
      changed, [&](Occurrence occurrence) { return tree.uses_of(occurrence) > 1; });
  if (shared == changed.end()) {
    return "";
  }
  const assembly::Part& part = tree.part_at(*shared);
  return fmt::format("The {} '{}' is used {}.", is_assembly(part) ? "subassembly" : "part",
                     part.name, counted(tree.uses_of(*shared), "time"));
}

std::vector<const std::string*> fitting_choices(const Field& field) {
  std::vector<const std::string*> fitting;
  for (const std::string& choice : field.choices) {
    if (mentions(choice, field.text)) {
      fitting.push_back(&choice);
    }
  }
  return fitting;
}

std::string value_of(const Field& field, LengthUnit unit) {
  if (field.kind == Field::Kind::lengths) {
    std::string text = field.text;
    for (const std::string_view sign : {"×", "x", "X", "*", ";"}) {
      for (std::size_t at = text.find(sign); at != std::string::npos; at = text.find(sign)) {
        text.replace(at, sign.size(), ",");
      }
    }
    const std::vector<std::string_view> pieces = split(text, ',');
    if (pieces.size() < field.fewest || pieces.size() > 3) {
      throw Error("give {} lengths, as in {}.", field.fewest == 3 ? "three" : "two or three",
                  field.fewest == 3 ? "100, 60, 10" : "20, 140");
    }
    std::string lengths;
    for (const std::string_view piece : pieces) {
      lengths += fmt::format("{}{:.15g}", lengths.empty() ? "" : ",", parse_length(piece, unit));
    }
    return lengths;
  }
  if (field.kind == Field::Kind::text || std::ranges::count(field.choices, field.text) > 0) {
    return field.text;
  }
  const std::vector<const std::string*> fitting = fitting_choices(field);
  if (fitting.size() != 1) {
    throw Error("choose one from the list.");
  }
  return *fitting[0];
}

void draw_choices(Field& field) {
  // A short list stays whole once a choice has been made, so that the others can still be seen.
  constexpr std::size_t most_rows = 8;
  std::vector<const std::string*> fitting;
  if (field.choices.size() <= most_rows && std::ranges::count(field.choices, field.text) > 0) {
    std::ranges::transform(field.choices, std::back_inserter(fitting),
                           [](const std::string& choice) { return &choice; });
  } else {
    fitting = fitting_choices(field);
  }
  const auto rows = static_cast<float>(std::min(field.choices.size(), most_rows));
  ImGui::SetCursorPosX(em(label_width));
  ImGui::BeginChild(
      "choices",
      {0, rows * ImGui::GetTextLineHeightWithSpacing() + 2 * ImGui::GetStyle().WindowPadding.y},
      true);
  for_visible_rows(fitting.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int index) {
    if (begin_row(index, *fitting[index] == field.text)) {
      field.text = *fitting[index];
    }
    fitted_text(*fitting[index]);
  });
  ImGui::EndChild();
}

}  // namespace

void EditForm::ask(EditorServices& services, EditRequest request) {
  request_ = std::move(request);
  sharing_ = sharing_of(services.view_state().tree(), request_.changed);
  only_here_ = 0;
  complaint_.clear();
  to_focus_ = 0;
  must_open_ = !request_.fields.empty() || !sharing_.empty() || request_.confirms;
  if (!must_open_) {
    submit(services);
  }
}

std::string EditForm::sharing_now(const assembly::Tree& tree) const {
  const auto field = std::ranges::find(request_.fields, request_.changed_by, &Field::key);
  const std::optional<Occurrence> chosen =
      request_.changed_by.empty() || !field->text.starts_with('/') ? std::nullopt
                                                                   : tree.try_find(field->text);
  return sharing_.empty() && chosen ? sharing_of(tree, {*chosen}) : sharing_;
}

void EditForm::submit(EditorServices& services) {
  commands::Arguments arguments = request_.arguments;
  for (Field& field : request_.fields) {
    const bool is_empty = trim(field.text).empty();
    try {
      if (is_empty && field.hint.empty()) {
        throw Error("this is needed.");
      }
      if (!is_empty && field.kind == Field::Kind::choice) {
        field.text = value_of(field, services.unit());
      }
      if (!is_empty && !field.key.empty()) {
        arguments[field.key] = {value_of(field, services.unit())};
      }
    } catch (const Error& error) {
      to_focus_ = static_cast<int>(&field - request_.fields.data());
      throw Error("{}: {}", field.label, error.what());
    }
  }
  if (request_.complete) {
    request_.complete(request_.fields, arguments);
  }
  if (only_here_ != 0) {
    arguments["--only-here"] = {""};
  }
  services.run(request_.command, arguments, request_.then);
}

bool EditForm::draw_field(Field& field, LengthUnit unit, bool takes_focus) {
  ImGui::AlignTextToFramePadding();
  clipped_text(field.kind == Field::Kind::lengths
                   ? fmt::format("{} ({})", field.label, name_of(unit))
                   : field.label,
               theme().faint, em(label_width - 1));
  ImGui::SameLine(em(label_width));
  if (takes_focus) {
    focus_next_field();
  }
  const bool is_choice = field.kind == Field::Kind::choice;
  const bool go =
      text_field("", field.text, ImGui::GetContentRegionAvail().x,
                 is_choice && field.hint.empty() ? "Type to search" : field.hint.c_str());
  if (is_choice) {
    draw_choices(field);
  }
  return go;
}

void EditForm::draw(EditorServices& services) {
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(request_.title);
  }
  if (!begin_dialog(request_.title, {em(32), 0})) {
    return;
  }

  if (!request_.about.empty()) {
    wrapped_text(request_.about);
  }
  bool go = request_.fields.empty() && is_pressed(ImGuiKey_Enter);
  for (int index = 0; index < std::ssize(request_.fields); ++index) {
    ImGui::PushID(index);
    go = draw_field(request_.fields[index], services.unit(), index == to_focus_) || go;
    ImGui::PopID();
  }
  to_focus_ = -1;
  if (const std::string sharing = sharing_now(services.view_state().tree()); !sharing.empty()) {
    wrapped_text(sharing, theme().warning);
    ImGui::RadioButton("Change every use", &only_here_, 0);
    ImGui::SameLine();
    ImGui::RadioButton("Only here, in a copy of its own", &only_here_, 1);
  }
  if (!complaint_.empty()) {
    wrapped_text(complaint_, theme().danger);
  }
  ImGui::Spacing();
  go = accent_button("OK", em(4)) || go;
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || is_pressed(ImGuiKey_Escape)) {
    ImGui::CloseCurrentPopup();
  }

  try {
    if (go) {
      submit(services);
      ImGui::CloseCurrentPopup();
    }
  } catch (const Error& error) {
    complaint_ = error.what();
    to_focus_ = std::max(to_focus_, 0);
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
