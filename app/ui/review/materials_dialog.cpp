#include "app/ui/review/materials_dialog.hpp"

#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

void MaterialsDialog::draw(Session& session) {
  constexpr const char* title = "Materials";
  // The dialog steps aside for an error or the question where to save the project, and then comes
  // back.
  const bool is_free =
      !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId) && !session.background().is_busy();
  if (is_free && std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title);
  }
  if (!session.snapshot() || !begin_dialog(title, {em(30), em(28)})) {
    return;
  }

  // A material that a part names and the table lacks is listed too, since it wants a density.
  const assembly::Bom& bom = session.snapshot()->mockup->tree().bom();
  assembly::Densities listed = bom.densities;
  for (const assembly::Part& part : bom.parts) {
    listed.try_emplace(part.material, 0);
  }
  listed.erase("");

  ImGui::BeginChild("table", {0, -2 * ImGui::GetFrameHeightWithSpacing()}, true);
  int id = 0;
  for (const auto& [name, density] : listed) {
    if (begin_row(++id, name == name_)) {
      name_ = name;
      density_ = density > 0 ? format_number(density, 6) : "";
    }
    fitted_text(name, {}, ImGui::GetContentRegionAvail().x - em(7));
    text_at_end(density > 0 ? format_number(density, 4) + " g/cm³" : "no density",
                density > 0 ? theme().faint : theme().warning);
  }
  ImGui::EndChild();

  bool go = text_field("##name", name_, ImGui::GetContentRegionAvail().x - em(7), "Name");
  ImGui::SameLine();
  go = text_field("##density", density_, ImGui::GetContentRegionAvail().x, "g/cm³") || go;
  const bool is_known = bom.densities.contains(name_);

  if (accent_button(is_known ? "Change" : "Add") || go) {
    session.run("material", {{"NAME", {name_}}, {"--density", {density_}}});
    must_open_ = true;
  }
  ImGui::SameLine();
  ImGui::BeginDisabled(!is_known);
  if (ImGui::Button("Delete")) {
    session.run("material", {{"NAME", {name_}}, {"--delete", {""}}});
    must_open_ = true;
  }
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (ImGui::Button("Close") || is_pressed(ImGuiKey_Escape) || must_open_) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
