#include "app/ui/workspace.hpp"

#include "app/ui/log_panels.hpp"
#include "app/ui/widgets.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>

namespace maquette::ui {
namespace {

constexpr float narrowest_panel = 8;
constexpr const char* error_title = "That did not work";

void panel(const char* id, const ImVec2& corner, const ImVec2& size, bool padded,
           const std::function<void()>& content) {
  ImGui::SetCursorScreenPos(corner);
  if (ImGui::BeginChild(id, {std::max(size.x, 1.0F), std::max(size.y, 1.0F)}, false,
                        padded ? ImGuiWindowFlags_AlwaysUseWindowPadding : 0)) {
    content();
  }
  ImGui::EndChild();
}

// Returns how far it was dragged across itself, in text heights.
float splitter(const char* id, const ImVec2& corner, const ImVec2& size) {
  const bool upright = size.x < size.y;
  ImGui::SetCursorScreenPos(corner);
  ImGui::InvisibleButton(id, {std::max(size.x, 1.0F), std::max(size.y, 1.0F)});
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  if (lit) {
    ImGui::SetMouseCursor(upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
  }
  ImGui::GetWindowDrawList()->AddRectFilled(corner, ImGui::GetItemRectMax(),
                                            packed(lit ? theme::accent : theme::rule));
  const ImVec2 motion = ImGui::GetIO().MouseDelta;
  return ImGui::IsItemActive() ? (upright ? motion.x : motion.y) / em(1) : 0;
}

}  // namespace

void Workspace::ask_to_open() {
  file_dialog_.ask_to_open([this](const std::filesystem::path& file) { session_.open(file); });
}

void Workspace::edit(const std::function<void()>& change) {
  if (session_.snapshot()->is_project) {
    change();
    return;
  }
  file_dialog_.ask_for_new_project(session_.snapshot()->name,
                                   [this, change](const std::filesystem::path& file) {
                                     session_.keep_as(file);
                                     change();
                                   });
}

std::vector<Action> Workspace::list_actions() {
  constexpr int control = GLFW_MOD_CONTROL;
  Session& session = session_;
  const bool is_open = session.snapshot() != nullptr;
  const bool is_busy = session.background().is_busy();
  const bool has_choice = session.selected() || session.finding() != nullptr;
  const bool has_findings = is_open && session.review_is_current();
  render::View& view = session.view();

  std::vector<Action> actions{
      {"File", "Open…", {GLFW_KEY_O, control}, true, [this] { ask_to_open(); }}};
  for (const commands::Demo& demo : commands::all_demos()) {
    actions.push_back({"File", fmt::format("Open the {} demo", demo.name), {}, true, [&] {
                         session.open(demo);
                       }});
  }
  actions.insert(
      actions.end(),
      {
          {"File",
           "Keep as a project…",
           {GLFW_KEY_S, control},
           is_open && !session.snapshot()->is_project,
           [this] { edit([] {}); }},
          {"File", "Quit", {GLFW_KEY_Q, control}, true, [this] { wants_to_quit_ = true; }},
          {"Edit", "Undo", {GLFW_KEY_Z, control}, session.can_undo(), [&] { session.undo(); }},
          {"Edit", "Redo", {GLFW_KEY_Y, control}, session.can_redo(), [&] { session.redo(); }},
          {"Edit",
           "Move…",
           {GLFW_KEY_M},
           session.selected().has_value(),
           [this] { properties_.focus_move(); }},
          {"Edit",
           "Select nothing",
           {GLFW_KEY_ESCAPE},
           has_choice && !is_busy,
           [&] { session.select(std::nullopt); }},
          {"View", "Fit all", {GLFW_KEY_F}, is_open, [&] { session.fit_all(); }},
          {"View",
           "Fit selection",
           {GLFW_KEY_F, GLFW_MOD_SHIFT},
           has_choice,
           [&] { session.fit_selected(); }},
          {"View",
           "Construction surfaces",
           {},
           is_open,
           [&] { view.construction = !view.construction; },
           view.construction},
          {"Check", "Check again", {GLFW_KEY_F5}, is_open, [&] { session.check(); }},
          {"Check",
           "Next finding",
           {GLFW_KEY_DOWN},
           has_findings,
           [this] { findings_.step(session_, 1); }},
          {"Check",
           "Previous finding",
           {GLFW_KEY_UP},
           has_findings,
           [this] { findings_.step(session_, -1); }},
          {"Check", "Cancel", {GLFW_KEY_ESCAPE}, is_busy, [&] { session.background().cancel(); }},
      });
  return actions;
}

void Workspace::draw_welcome() {
  if (session_.background().is_busy()) {
    centred_note("Opening…", "");
    return;
  }

  centred_note("Open an assembly", "Drop a STEP file or a project here.");
  ImGui::Spacing();
  ImGui::SetCursorPosX(ImGui::GetWindowWidth() / 2 - em(6.4F));
  if (accent_button("Open…")) {
    ask_to_open();
  }
  for (const commands::Demo& demo : commands::all_demos()) {
    ImGui::SameLine();
    if (ImGui::Button(fmt::format("Try the {} demo", demo.name).c_str())) {
      session_.open(demo);
    }
    tooltip(demo.summary);
  }
}

void Workspace::draw_tabs() {
  if (!ImGui::BeginTabBar("tabs")) {
    return;
  }
  if (ImGui::BeginTabItem("Findings")) {
    findings_.draw(session_);
    ImGui::EndTabItem();
  }
  if (ImGui::BeginTabItem("History")) {
    draw_history(session_);
    ImGui::EndTabItem();
  }

  const std::span<const Message> unseen = std::span(session_.messages()).subspan(messages_seen_);
  const auto notices = std::ranges::count(unseen, Message::Level::notice, &Message::level);
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(notices > 0 ? theme::warning : theme::ink));
  const bool is_shown = ImGui::BeginTabItem(
      fmt::format("Messages{}###messages", notices > 0 ? fmt::format(" ({})", notices) : "")
          .c_str());
  ImGui::PopStyleColor();
  if (is_shown) {
    messages_seen_ = session_.messages().size();
    draw_messages(session_);
    ImGui::EndTabItem();
  }
  ImGui::EndTabBar();
}

void Workspace::draw_error() {
  const std::vector<Message>& messages = session_.messages();
  while (errors_seen_ < messages.size() && messages[errors_seen_].level != Message::Level::error) {
    ++errors_seen_;
  }
  if (errors_seen_ == messages.size()) {
    return;
  }

  if (!ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId)) {
    ImGui::OpenPopup(error_title);
  }
  if (begin_dialog(error_title, {em(32), 0})) {
    wrapped_text(messages[errors_seen_].text);
    ImGui::Spacing();
    const auto is_pressed = [](ImGuiKey key) {
      return !ImGui::IsWindowAppearing() && ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false);
    };
    if (accent_button("Close") || is_pressed(ImGuiKey_Enter) || is_pressed(ImGuiKey_Escape)) {
      ++errors_seen_;
      ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
  }
}

void Workspace::draw_panels(float top) {
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  const float gap = em(0.18F);
  const float status = ImGui::GetFrameHeight() + 2 * gap;
  const auto confine = [](float& size, float room) {
    size = std::max(std::min(size, room / em(1)), narrowest_panel);
  };
  confine(left_width_, 0.4F * whole.x);
  confine(right_width_, 0.4F * whole.x);
  confine(bottom_height_, 0.65F * whole.y);

  const float left = em(left_width_);
  const float right = whole.x - em(right_width_);
  const float bottom = whole.y - status - em(bottom_height_);
  const float height = bottom - gap - top;
  const ImVec2 view_size(std::max(right - left - 2 * gap, 1.0F), std::max(height, 1.0F));
  session_.view().size = {static_cast<int>(view_size.x), static_cast<int>(view_size.y)};
  session_.update();

  panel("tree", {0, top}, {left, height}, true, [&] { tree_.draw(session_); });
  panel("properties", {right, top}, {whole.x - right, height}, true, [&] {
    properties_.draw(session_, [this](const std::function<void()>& change) { edit(change); });
  });
  panel("tabs", {0, bottom}, {whole.x, em(bottom_height_)}, true, [&] { draw_tabs(); });
  panel("view", {left + gap, top}, view_size, false,
        [&] { session_.snapshot() ? view_.draw(session_) : draw_welcome(); });

  left_width_ += splitter("left", {left, top}, {gap, height});
  right_width_ -= splitter("right", {right - gap, top}, {gap, height});
  bottom_height_ -= splitter("bottom", {0, bottom - gap}, {whole.x, gap});

  ImGui::GetWindowDrawList()->AddRectFilled({0, whole.y - status}, whole, packed(theme::bar));
  ImGui::SetCursorScreenPos({ImGui::GetStyle().WindowPadding.x, whole.y - status + gap});
  draw_status(session_);
}

void Workspace::draw(const Input& input) {
  const std::vector<Action> actions = list_actions();
  if (!ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId)) {
    if (input.chord() && !ImGui::GetIO().WantTextInput) {
      press(actions, *input.chord());
    }
    if (input.dropped()) {
      session_.open(*input.dropped());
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
  if (ImGui::BeginMenuBar()) {
    draw_menus(actions);
    ImGui::EndMenuBar();
  }
  draw_panels(ImGui::GetFrameHeight());
  file_dialog_.draw();
  draw_error();
  ImGui::End();
}

}  // namespace maquette::ui
