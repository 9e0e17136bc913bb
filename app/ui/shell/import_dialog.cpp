#include "app/ui/shell/import_dialog.hpp"

#include "app/commands/reading.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

struct MeshUnit {
  const char* label;
  const char* name;
};

// The units that a mesh may be in, the likelier ones first.
constexpr std::array mesh_units{MeshUnit{"Millimetres", "mm"}, MeshUnit{"Metres", "m"},
                                MeshUnit{"Inches", "in"},      MeshUnit{"Centimetres", "cm"},
                                MeshUnit{"Feet", "ft"},        MeshUnit{"Micrometres", "um"}};

Vec3 size_in(const MeshUnit& unit, const exchange::MeshSize& mesh) {
  return parse_unit(unit.name) * mesh.size;
}

}  // namespace

void ImportDialog::begin(ImportQuestion question, const Session& session) {
  unit_ = 0;
  table_.reset();
  question_ = std::move(question);
  if (!question_.preview.sheets.empty()) {
    table_.emplace(question_.preview.sheets, commands::reading_from(question_.arguments).table,
                   question_.arguments.has("--merge") ? session.snapshot()->mockup : nullptr);
  }
  reads_outside_ = question_.arguments.has("--outside");
  if (question_.arguments.has("--merge")) {
    question_.preview.mesh.reset();
  }
  if (const std::optional<exchange::MeshSize>& mesh = question_.preview.mesh) {
    const auto* likeliest = std::ranges::find_if(mesh_units, [&](const MeshUnit& unit) {
      return exchange::is_plausible(size_in(unit, *mesh));
    });
    unit_ = static_cast<int>((likeliest - mesh_units.begin()) % std::ssize(mesh_units));
  }
}

void ImportDialog::draw_units() {
  const exchange::MeshSize& mesh = *question_.preview.mesh;
  wrapped_text(fmt::format(
      fmt::runtime(mesh.is_stated ? "{} should be in metres, but that gives an unlikely size."
                                  : "{} does not say what unit it is in."),
      mesh.file_name));
  wrapped_text("Choose the one that gives the right size.", theme().faint);
  ImGui::Spacing();
  unit_ += (is_pressed(ImGuiKey_DownArrow) ? 1 : 0) - (is_pressed(ImGuiKey_UpArrow) ? 1 : 0);
  unit_ = std::clamp(unit_, 0, static_cast<int>(mesh_units.size()) - 1);
  for (int index = 0; index < std::ssize(mesh_units); ++index) {
    const Vec3 size = size_in(mesh_units[index], mesh);
    ImGui::RadioButton(mesh_units[index].label, &unit_, index);
    ImGui::SameLine(em(9));
    text(format_size(size), exchange::is_plausible(size) ? theme().ink : theme().faint);
  }
}

// Returns whether the file is being read again.
bool ImportDialog::draw_table_choices(Session& session) {
  const auto label = [](const char* words) {
    ImGui::AlignTextToFramePadding();
    text(words, theme().faint);
    ImGui::SameLine();
  };
  if (const std::optional<exchange::MeshSize>& mesh = question_.preview.mesh) {
    std::vector<std::string> choices;
    choices.reserve(mesh_units.size());
    for (const MeshUnit& unit : mesh_units) {
      choices.push_back(fmt::format("{}: {} is {}", unit.label, mesh->file_name,
                                    format_size(size_in(unit, *mesh))));
    }
    label("Unit of the meshes");
    choice_box("##unit", unit_, std::vector<std::string_view>(choices.begin(), choices.end()),
               em(24));
    ImGui::SameLine();
  } else if (table_->names_files() && !question_.arguments.has("--unit")) {
    std::array<std::string_view, mesh_units.size()> labels;
    std::ranges::transform(mesh_units, labels.begin(), &MeshUnit::label);
    label("Unit of any meshes");
    choice_box("##unit", unit_, labels, em(9));
    ImGui::SameLine();
  }
  if (table_->names_files()) {
    ImGui::Checkbox("Read files outside its folder", &reads_outside_);
  }

  const std::string& guessed = question_.preview.sheets[0].guessed_encoding;
  const std::string shown =
      guessed.empty() ? question_.arguments.text("--encoding") : guessed + " (a guess)";
  const char* chosen = nullptr;
  if (!shown.empty()) {
    label("Text is in");
    if (begin_choice("##encoding", shown, em(14))) {
      for (int index = 0; index < std::ssize(common_encodings); ++index) {
        chosen = choice_row(index, common_encodings[index].first, false)
                     ? common_encodings[index].second
                     : chosen;
      }
      ImGui::EndCombo();
    }
  }
  if (chosen != nullptr) {
    commands::Arguments arguments = question_.arguments;
    arguments["--encoding"] = {chosen};
    session.ask_how_to_read(question_.file, arguments, question_.answer);
  }
  return chosen != nullptr;
}

commands::Arguments ImportDialog::answer() const {
  commands::Arguments arguments = question_.arguments;
  const bool is_usual = table_ && unit_ == 0;
  if (!is_usual) {
    arguments["--unit"] = {mesh_units[unit_].name};
  }
  if (table_) {
    arguments["--column"] = table_->choices().columns;
    arguments["--sheet"].assign(table_->choices().sheet.empty() ? 0 : 1, table_->choices().sheet);
    arguments.set_flag("--outside", reads_outside_);
  }
  return arguments;
}

void ImportDialog::draw(Session& session) {
  const auto title = [&] {
    return !table_                              ? "Unit of the mesh"
           : question_.arguments.has("--merge") ? "Merge this table"
                                                : "Read a table";
  };
  if (!ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId)) {
    if (std::optional<ImportQuestion> question = session.take_question()) {
      begin(std::move(*question), session);
      ImGui::OpenPopup(title());
    }
  }
  if (!begin_dialog(title(), table_ ? ImVec2(em(66), 0) : ImVec2(em(28), 0))) {
    return;
  }

  // While a list is down, Enter and Esc are not for the dialog.
  const bool has_keys = !had_list_down_;
  bool closes = false;
  if (table_) {
    table_->draw();
    closes = draw_table_choices(session);
  } else {
    draw_units();
  }

  had_list_down_ = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId);

  ImGui::Spacing();
  const bool is_ready = !table_ || table_->is_readable();
  ImGui::BeginDisabled(!is_ready);
  const bool go =
      accent_button("OK", em(4)) || (is_ready && has_keys && is_pressed(ImGuiKey_Enter));
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || (has_keys && is_pressed(ImGuiKey_Escape)) || go || closes) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
  if (go) {
    question_.answer(answer());
  }
}

}  // namespace maquette::ui
