#include "app/ui/shell/workspace.hpp"

#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/shell/guard.hpp"
#include "app/ui/shell/log_panels.hpp"
#include "app/ui/shell/menus.hpp"
#include "app/ui/shell/welcome.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

constexpr float narrowest_panel = 8;

void panel(Widget id, const ImVec2& corner, const ImVec2& size, bool padded,
           const std::function<void()>& content) {
  ImGui::SetCursorScreenPos(corner);
  if (ImGui::BeginChild(fmt::format("panel {}", static_cast<int>(id)).c_str(),
                        {std::max(size.x, 1.0F), std::max(size.y, 1.0F)}, false,
                        padded
                            ? ImGuiWindowFlags_AlwaysUseWindowPadding
                            : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse)) {
    guarded(content);
  }
  ImGui::EndChild();
  mark_widget(id);
}

// Draws a splitter, and returns how far it was dragged across itself, in text heights.
float splitter(const char* id, const ImVec2& corner, const ImVec2& size) {
  const bool upright = size.x < size.y;
  ImGui::SetCursorScreenPos(corner);
  ImGui::InvisibleButton(id, {std::max(size.x, 1.0F), std::max(size.y, 1.0F)});
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  if (lit) {
    ImGui::SetMouseCursor(upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
  }
  ImGui::GetWindowDrawList()->AddRectFilled(corner, ImGui::GetItemRectMax(),
                                            packed(lit ? theme().accent : theme().rule));
  const ImVec2 motion = ImGui::GetIO().MouseDelta;
  return ImGui::IsItemActive() ? (upright ? motion.x : motion.y) / em(1) : 0;
}

// Whether a text field needs a chord. Of the letters with Ctrl, it needs only these few.
bool edits_text(Chord chord) {
  return (chord.modifiers & with_control) == 0 || chord.key >= GLFW_KEY_ESCAPE ||
         std::string_view("ACVXYZ").find(static_cast<char>(chord.key)) != std::string_view::npos;
}

}  // namespace

bool Workspace::may_quit() const {
  return panels_.wants_to_quit && frames_quitting_ > 2 &&
         !session_.background().is_busy_with(Topic::edit);
}

void Workspace::take_keys(const Input& input) {
  if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId)) {
    if (input.chord() == Chord{GLFW_KEY_ESCAPE}) {
      close_menus();
    }
    return;
  }
  if (input.chord() && (!ImGui::GetIO().WantTextInput || !edits_text(*input.chord()))) {
    if (ImGui::GetIO().WantTextInput) {
      end_typing();
    }
    std::vector<Action> actions = list_actions(panels_);
    std::ranges::stable_sort(actions, {}, [](const Action& action) {
      return action.menu == Menu::sketch                                 ? 0
             : action.menu == Menu::model || action.menu == Menu::design ? 1
                                                                         : 2;
    });
    try {
      press(actions, *input.chord());
    } catch (const Error& error) {
      session_.say(Message::Level::error, error.what());
    }
  }
  if (input.dropped() && session_.family_editor().is_active() &&
      !FamilyEditor::takes(*input.dropped())) {
    session_.family_editor().read_table(*input.dropped());
  } else if (input.dropped()) {
    session_.open(*input.dropped());
  }
}

void Workspace::draw_bar(std::span<const Action> actions) {
  draw_menus(actions);
  const auto button = [&](ActionId id, const char* label = nullptr) {
    const Action* found = find_action(actions, id);
    if (found == nullptr) {
      return;
    }
    const Action& action = *found;
    ImGui::BeginDisabled(!action.enabled);
    const bool clicked =
        toggle_button(label != nullptr ? label : action.label.c_str(), action.ticked);
    ImGui::EndDisabled();
    tooltip(name_of(action.chord));
    if (clicked) {
      action.run();
    }
  };

  ImGui::PushStyleVar(ImGuiStyleVar_FrameBorderSize, 0);
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), 0});
  ImGui::PushStyleColor(ImGuiCol_Button, 0);
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(1));
  ImGui::Separator();
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(1));
  using enum ActionId;
  for (const ActionId id : {fit_all, section, explode, move, measure, edit_part, note}) {
    button(id);
  }
  button(report, "Report…");
  for (const char* label : {"Search commands   Ctrl+K", "Search   Ctrl+K"}) {
    if (const float place = ImGui::GetWindowWidth() - width_of(label) - em(1.4F);
        place > ImGui::GetCursorPosX()) {
      ImGui::SetCursorPosX(place);
      ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().faint));
      button(search, label);
      ImGui::PopStyleColor();
    }
  }
  ImGui::PopStyleColor();
  ImGui::PopStyleVar(2);
}

Workspace::Places Workspace::lay_out() {
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  const Layout& layout = session_.preferences().layout;
  const auto confined = [](float size, float room) {
    return std::max(std::min(size, room / em(1)), narrowest_panel);
  };
  Places places{.fitted = {confined(layout.left, 0.27F * whole.x),
                           confined(layout.right, 0.3F * whole.x),
                           confined(layout.bottom, 0.6F * whole.y)}};
  places.gap = em(0.18F);
  places.top = ImGui::GetFrameHeight();
  places.status = ImGui::GetFrameHeight() + 2 * places.gap;
  places.left = em(places.fitted.left);
  places.right = whole.x - em(places.fitted.right);
  places.bottom = whole.y - places.status - em(places.fitted.bottom);
  places.view_size = {std::max(places.right - places.left - 2 * places.gap, 1.0F),
                      std::max(places.bottom - places.gap - places.top, 1.0F)};
  return places;
}

void Workspace::draw_panels(const Places& places, std::span<const Action> actions) {
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  const Layout& fitted = places.fitted;
  const ImVec2& view_size = places.view_size;
  const float gap = places.gap;
  const float top = places.top;
  const float status = places.status;
  const float left = places.left;
  const float right = places.right;
  const float bottom = places.bottom;
  const float height = view_size.y;
  Layout& layout = session_.preferences().layout;

  const auto draw_rules = [&](float left_height, float bottom_start) {
    const auto resize = [](float& size, float shown, float by) {
      size = by != 0 ? shown + by : size;
    };
    resize(layout.left, fitted.left, splitter("left rule", {left, top}, {gap, left_height}));
    resize(layout.right, fitted.right, -splitter("right rule", {right - gap, top}, {gap, height}));
    resize(layout.bottom, fitted.bottom,
           -splitter("bottom rule", {bottom_start, bottom - gap}, {whole.x - bottom_start, gap}));
  };
  if (session_.family_editor().is_active()) {
    FamilyPanels& bench = panels_.bench;

    panel(Widget::family_choices, {0, top}, {left, whole.y - status - top}, true,
          [&] { bench.draw_choices(panels_); });
    if (session_.family_editor().is_active()) {
      panel(Widget::family_sheet, {left + gap, top}, view_size, true,
            [&] { bench.draw_sheet(panels_); });
      panel(Widget::family_solid, {right, top}, {whole.x - right, height}, true,
            [&] { bench.draw_solid(panels_); });
      panel(Widget::family_sizes, {left + gap, bottom}, {whole.x - left - gap, em(fitted.bottom)},
            true, [&] { bench.draw_table(panels_); });
    }
    draw_rules(whole.y - status - top, left);
  } else if (session_.snapshot()) {
    bool wants_menu = false;
    panel(Widget::view, {left + gap, top}, view_size, false,
          [&] { wants_menu = panels_.view.draw(session_, panels_.prompt); });
    // The features take the lower part of the tree's place.
    const bool lists_features =
        session_.part_editor().is_active() && !session_.sketch_editor().is_active();
    const float tree_height = lists_features ? std::round(0.4F * height) : height;
    panel(Widget::tree, {0, top}, {left, tree_height}, true,
          [&] { wants_menu = panels_.tree.draw(session_) || wants_menu; });
    if (lists_features) {
      ImGui::GetWindowDrawList()->AddRectFilled(
          {0, top + tree_height}, {left, top + tree_height + gap}, packed(theme().rule));
      panel(Widget::features, {0, top + tree_height + gap}, {left, height - tree_height - gap},
            true,
            [&] { wants_feature_menu_ = draw_feature_list(session_) || wants_feature_menu_; });
    }
    panel(Widget::side, {right, top}, {whole.x - right, height}, true, [&] { draw_side_tabs(); });
    panel(Widget::bottom, {0, bottom}, {whole.x, em(fitted.bottom)}, true,
          [&] { draw_bottom_tabs(); });
    if (std::exchange(wants_feature_menu_, false)) {
      ImGui::OpenPopup("model");
    } else if (std::exchange(wants_design_menu_, false) ||
               (wants_menu && session_.layout_editor().is_active())) {
      ImGui::OpenPopup("design");
    } else if (wants_menu) {
      ImGui::OpenPopup(!session_.view_state().selection().empty() ? "parts"
                       : session_.sketch_editor().is_active()     ? "sketch"
                       : session_.part_editor().is_active()       ? "model"
                                                                  : "parts");
    }
    draw_rules(height, 0);
  } else {
    panel(Widget::welcome, {0, top}, {whole.x, whole.y - top - status}, true, [&] {
      if (const std::optional<ActionId> id = draw_welcome(session_)) {
        find_action(actions, *id)->run();
      }
    });
  }

  ImGui::GetWindowDrawList()->AddRectFilled({0, whole.y - status}, whole, packed(theme().bar));
  ImGui::SetCursorScreenPos({ImGui::GetStyle().WindowPadding.x, whole.y - status + gap});
  draw_status(session_);
}

void Workspace::draw_dialogs(std::span<const Action> actions) {
  if (ImGui::BeginPopup("parts")) {
    const Action* edit = find_action(actions, ActionId::edit_part);
    if (edit != nullptr && edit->enabled && ImGui::MenuItem(edit->label.c_str())) {
      edit->run();
    }
    if (ImGui::BeginMenu("Assembly")) {
      draw_menu_items(actions, Menu::assembly);
      ImGui::EndMenu();
    }
    ImGui::Separator();
    draw_menu_items(actions, Menu::parts);
    ImGui::EndPopup();
  }
  for (const auto& [popup, menu] :
       {std::pair("sketch", Menu::sketch), {"model", Menu::model}, {"design", Menu::design}}) {
    if (ImGui::BeginPopup(popup)) {
      draw_menu_items(actions, menu);
      ImGui::EndPopup();
    }
  }
  if (const std::optional<TreeDrop> drop = panels_.tree.take_drop()) {
    panels_.form.ask(session_, request_to_reparent(session_.view_state().tree(), drop->nodes,
                                                   drop->parent, drop->next));
  }
  if (session_.asks_for_project()) {
    panels_.files.ask_for_project(session_);
    panels_.wants_to_quit = false;
  }
  panels_.palette.draw(actions);

  panels_.prompt.draw();
  panels_.files.draw();
  panels_.imports.draw(session_);
  panels_.form.draw(session_);
  draw_error(session_, errors_seen_);
  panels_.materials.draw(session_);
}

void Workspace::draw(const Input& input) {
  take_keys(input);
  frames_quitting_ = panels_.wants_to_quit ? frames_quitting_ + 1 : 0;
  if (frames_quitting_ == 1) {
    end_typing();
    if (session_.family_editor().has_unkept_edits()) {
      ask_to_close_family(panels_);
      panels_.wants_to_quit = false;
    }
  }

  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
  ImGui::Begin("workspace", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar(3);

  // The session takes in results first, so that the actions are enabled by what is drawn.
  const Places places = lay_out();
  session_.update({static_cast<int>(places.view_size.x), static_cast<int>(places.view_size.y)},
                  theme().sky, theme().ground);
  const std::vector<Action> actions = list_actions(panels_);
  draw_panels(places, actions);

  // The bar comes after the panels, since its actions may close what they show.
  if (ImGui::BeginMenuBar()) {
    draw_bar(actions);
    ImGui::EndMenuBar();
  }
  draw_dialogs(actions);
  ImGui::End();
}

}  // namespace maquette::ui
