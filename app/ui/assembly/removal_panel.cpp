#include "app/ui/assembly/removal_panel.hpp"

#include "app/report/moving/removal.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

void draw_way_out(Session& session) {
  RemovalTool& removal_tool = session.removal_tool();
  const std::optional<motion::WayOut>& way = removal_tool.way_out();
  if (!way) {
    if (accent_button("Find the way out")) {
      removal_tool.find_way_out(session.check_settings().limits.tolerance);
    }
    mark_widget(Widget::find_way_out);
    wrapped_text(
        "It names the screws to undo, and looks for slides and turns that take the part out.",
        theme().faint);
    return;
  }

  wrapped_text(report::verdict_of(*way), way->is_free() ? theme().good : theme().danger);
  if (!way->legs.empty()) {
    if (accent_button(removal_tool.is_playing() ? "Pause###play" : "Play###play", em(4))) {
      removal_tool.is_playing() ? removal_tool.show_at(removal_tool.share()) : removal_tool.play();
    }
    mark_widget(Widget::play_way_out);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x);
    if (auto share = static_cast<float>(removal_tool.share());
        ImGui::SliderFloat("##share", &share, 0, 1, "")) {
      removal_tool.show_at(share);
    }
  }
  int number = 0;
  for (const std::string& step :
       report::steps_of(session.view_state().tree(), *way, session.unit())) {
    text(std::to_string(++number), theme().faint);
    ImGui::SameLine(em(1.8F));
    wrapped_text(step);
  }
}

}  // namespace

void RemovalPanel::draw_direction(Session& session) {
  RemovalTool& removal_tool = session.removal_tool();
  MoveTool& move_tool = session.move_tool();
  const auto try_along = [&](const Vec3& direction) {
    removal_tool.try_direction(move_tool.handle().linear * direction,
                               session.check_settings().limits.tolerance);
  };
  const auto direction_of = [](int index) -> Vec3 {
    return Vec3::Unit(index / 2) * (index % 2 == 0 ? 1 : -1);
  };
  int tried = -1;
  for (int index = 0; removal_tool.removal() && index < 6; ++index) {
    tried =
        removal_tool.removal()->direction.isApprox(move_tool.handle().linear * direction_of(index))
            ? index
            : tried;
  }
  if (const auto chosen =
          segments(std::array<std::string_view, 6>{"+X", "-X", "+Y", "-Y", "+Z", "-Z"}, tried)) {
    try_along(direction_of(*chosen));
  }
  if (text_field("##direction", direction_, em(7), "Or X, Y, Z")) {
    try {
      try_along(parse_direction(direction_));
    } catch (const Error& error) {
      session.say(Message::Level::error, error.what());
    }
  }
  ImGui::SameLine();
  ImGui::Checkbox("Its own axes", &move_tool.options.local);

  const std::optional<motion::Removal>& removal = removal_tool.removal();
  if (!removal) {
    wrapped_text("Choose a direction to see whether it slides out, and what stops it first.",
                 theme().faint);
    return;
  }
  const assembly::Tree& tree = session.view_state().tree();
  wrapped_text(report::verdict_of(tree, *removal, session.unit()),
               removal->stop ? theme().danger : theme().good);
  for (const std::string& line : report::holds_of(tree, *removal, session.unit())) {
    wrapped_text(line, theme().warning);
  }
}

void RemovalPanel::draw(Session& session) {
  session.move_tool().preview({});
  draw_way_out(session);
  section("One direction, with nothing undone");
  draw_direction(session);
}

}  // namespace maquette::ui
