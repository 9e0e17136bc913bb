#include "app/ui/help/welcome.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

// A large button with an icon, a title and two lines about it.
bool welcome_card(Icon shape, const char* title, std::string_view detail, float width,
                  bool is_chief) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const bool clicked = ImGui::InvisibleButton(title, {width, em(5)});
  const bool is_hovered = ImGui::IsItemHovered();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Colour fill = is_chief ? theme().accent : is_hovered ? theme().hovered : theme().field;
  list.AddRectFilled(corner, ImGui::GetItemRectMax(),
                     packed(fill, is_chief && is_hovered ? 0.88F : 1), em(0.45F));
  list.AddRect(corner, ImGui::GetItemRectMax(), packed(is_chief ? theme().accent : theme().rule),
               em(0.45F));

  const Colour ink = is_chief ? theme().on_accent : theme().ink;
  icon_at({corner.x + em(0.9F), corner.y + em(0.8F)}, shape, is_chief ? ink : theme().accent);
  ImGui::PushFont(Fonts::current().strong());
  text_at({corner.x + em(2.4F), corner.y + em(0.8F)}, title, packed(ink));
  ImGui::PopFont();
  lines_at({corner.x + em(0.9F), corner.y + em(2.2F)}, detail, 2, width - em(1.8F),
           is_chief ? ink : theme().faint);
  return clicked;
}

bool welcome_row(int id, std::string_view name, std::string_view detail) {
  const bool clicked = begin_row(id, false);
  name_text(name, theme().accent, em(13));
  ImGui::SameLine(em(13.5F));
  fitted_text(detail, theme().faint);
  return clicked;
}

}  // namespace

std::optional<ActionId> draw_welcome(Session& session) {
  if (session.background().is_busy()) {
    centred_note("Opening…", "");
    return std::nullopt;
  }

  const std::vector<Recent> recent = session.preferences().recent;
  const std::span<const commands::Demo> demos = commands::all_demos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float width = std::min(em(42), room.x);
  const float top = std::max(
      std::round(0.4F * (room.y - em(16 + 1.4F * static_cast<float>(recent.size())))), 0.0F);
  ImGui::SetCursorPos({std::round((room.x - width) / 2), top});
  ImGui::BeginChild("welcome", {width, 0});
  title_text("Maquette");
  wrapped_text("Find what collides or does not line up in an assembly, and fix it on the spot.",
               theme().faint);
  ImGui::Spacing();

  std::optional<ActionId> action;
  const float half =
      std::floor((ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2);
  if (welcome_card(Icon::open, "Open a file…",
                   "STEP, IGES, a mesh, a BOM table or a project. Or drop it on this window.", half,
                   true)) {
    action = ActionId::open;
  }
  ImGui::SameLine();
  if (welcome_card(Icon::example, "Try a review", demos.front().summary, half, false)) {
    session.open(demos.front());
  }
  mark_widget(Widget::example_review);
  if (IconButton{Icon::manual, "Read the manual", true}.draw()) {
    action = ActionId::manual;
  }
  ImGui::SameLine();
  if (IconButton{Icon::file, "Start an empty project…", true}.draw()) {
    action = ActionId::new_project;
  }

  int id = 0;
  if (!recent.empty()) {
    section("Recent files");
  }
  for (const Recent& known : recent) {
    if (welcome_row(++id, known.file.filename().string(), known.file.parent_path().string())) {
      session.open(known.file);
    }
  }
  ImGui::Spacing();
  if (ImGui::TreeNodeEx("Examples of modelling and design", ImGuiTreeNodeFlags_NoTreePushOnOpen)) {
    for (const commands::Demo& demo : demos.subspan(1)) {
      if (welcome_row(++id, demo.name, demo.summary)) {
        session.open(demo);
      }
    }
  }
  ImGui::EndChild();
  return action;
}

}  // namespace maquette::ui
