#include "app/ui/reminders.hpp"

#include "app/ui/display_panel.hpp"
#include "app/ui/widgets.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

std::string task_of(Session& session) {
  switch (session.inquiries().tool()) {
    case Tool::note:
      return "Click where the note belongs.";
    case Tool::measure:
      return "Measuring.";
    default:
      return session.aligner().wants_pick() ? std::string(session.aligner().request())
             : session.mover().node()       ? "Moving."
                                            : "Click what is to move.";
  }
}

void remind_of_uses(Session& session) {
  Mover& mover = session.mover();
  const std::size_t uses = mover.node() ? linked_uses(session.stage().tree(), *mover.node()) : 0;
  if (uses > 1 && !mover.options.only_here && !session.advisor().removal()) {
    ImGui::SameLine();
    ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().warning));
    mover.options.only_here =
        ImGui::Button(fmt::format("It moves in {}. Only here", counted(uses, "use")).c_str());
    ImGui::PopStyleColor();
  }
}

}  // namespace

void draw_reminders(Session& session, const ImVec2& corner) {
  Stage& stage = session.stage();
  ImGui::SetCursorScreenPos({corner.x + em(0.5F), corner.y + em(0.5F)});
  if (std::ranges::any_of(stage.viewpoint().looks,
                          [](const auto& entry) { return entry.second.hidden.value_or(false); })) {
    if (ImGui::Button("Some parts are hidden. Show all")) {
      show_all(stage);
    }
    ImGui::SameLine();
  }

  Player& player = session.player();
  if (player.place()) {
    if (accent_button(fmt::format("Step {} of {}. Esc ends.###step", grouped(player.current() + 1),
                                  grouped(player.steps().size()))
                          .c_str())) {
      player.stop();
    }
  } else if (session.inquiries().tool() != Tool::select) {
    if (accent_button((task_of(session) + " Esc ends.").c_str())) {
      session.inquiries().use(Tool::select);
    }
    remind_of_uses(session);
  }
}

}  // namespace maquette::ui
