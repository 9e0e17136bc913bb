#include "app/ui/workspace.hpp"

#include "app/report/wording.hpp"
#include "app/ui/display_panel.hpp"
#include "app/ui/edit_requests.hpp"
#include "app/ui/fits_panel.hpp"
#include "app/ui/log_panels.hpp"
#include "app/ui/measure_panel.hpp"
#include "app/ui/menus.hpp"
#include "app/ui/sequence_panel.hpp"
#include "app/ui/sketch_panels.hpp"
#include "app/ui/views_panel.hpp"
#include "app/ui/welcome.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

constexpr float narrowest_panel = 8;

void panel(const char* id, const ImVec2& corner, const ImVec2& size, bool padded,
           const std::function<void()>& content) {
  ImGui::SetCursorScreenPos(corner);
  if (ImGui::BeginChild(id, {std::max(size.x, 1.0F), std::max(size.y, 1.0F)}, false,
                        padded
                            ? ImGuiWindowFlags_AlwaysUseWindowPadding
                            : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse)) {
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
                                            packed(lit ? theme().accent : theme().rule));
  const ImVec2 motion = ImGui::GetIO().MouseDelta;
  return ImGui::IsItemActive() ? (upright ? motion.x : motion.y) / em(1) : 0;
}

// Of the chords with Ctrl, a field of text needs only these.
bool edits_text(Chord chord) {
  return (chord.modifiers & with_control) == 0 || chord.key >= GLFW_KEY_ESCAPE ||
         std::string_view("ACVXYZ").find(static_cast<char>(chord.key)) != std::string_view::npos;
}

}  // namespace

bool Workspace::may_quit() const {
  return desk_.wants_to_quit && frames_quitting_ > 2 &&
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
    std::vector<Action> actions = list_actions(desk_);
    std::ranges::stable_sort(actions, {}, [](const Action& action) {
      return action.menu == sketch_menu                                ? 0
             : action.menu == model_menu || action.menu == design_menu ? 1
                                                                       : 2;
    });
    press(actions, *input.chord());
  }
  if (input.dropped() && session_.drafter().is_active() && !Drafter::takes(*input.dropped())) {
    session_.drafter().read_table(*input.dropped());
  } else if (input.dropped()) {
    session_.open(*input.dropped());
  }
}

void Workspace::draw_bar(std::span<const Action> actions) {
  draw_menus(actions);
  const auto button = [&](const char* label, std::string_view name) {
    const auto found = std::ranges::find(actions, name, &Action::label);
    if (found == actions.end()) {
      return;
    }
    const Action& action = *found;
    ImGui::BeginDisabled(!action.enabled);
    const bool clicked = toggle_button(label, action.ticked);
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
  for (const char* tool :
       {"Fit all", "Section", "Explode", "Move", "Measure", "Edit part", "Pin a note"}) {
    button(tool, tool);
  }
  button("Report…", "Report as HTML…");
  for (const char* search : {"Search commands   Ctrl+K", "Search   Ctrl+K"}) {
    if (const float place = ImGui::GetWindowWidth() - width_of(search) - em(1.4F);
        place > ImGui::GetCursorPosX()) {
      ImGui::SetCursorPosX(place);
      ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(theme().faint));
      button(search, "Search commands…");
      ImGui::PopStyleColor();
    }
  }
  ImGui::PopStyleColor();
  ImGui::PopStyleVar(2);
}

void Workspace::draw_tab(Tab tab, const std::string& label, const std::function<void()>& content) {
  const bool is_wanted = std::ranges::count(desk_.tabs_to_show, tab) > 0;
  const bool is_shown =
      ImGui::BeginTabItem(fmt::format("{}###{}", label, static_cast<int>(tab)).c_str(), nullptr,
                          is_wanted ? ImGuiTabItemFlags_SetSelected : 0);
  std::erase(desk_.tabs_to_show, tab);
  if (is_shown) {
    ImGui::BeginChild("content");
    content();
    ImGui::EndChild();
    ImGui::EndTabItem();
  }
}

void Workspace::draw_side_tabs() {
  const interference::Finding* finding = session_.stage().finding();
  const Tool tool = session_.inquiries().tool();
  const std::uint64_t id = finding != nullptr ? finding->id : 0;
  if (const Tool before = std::exchange(tool_, tool); before != tool) {
    desk_.show(tool == Tool::measure                        ? Tab::measure
               : tool == Tool::move                         ? Tab::move
               : tool == Tool::note || before == Tool::note ? Tab::display
                                                            : Tab::properties);
  }
  if (std::exchange(finding_id_, id) != id && id != 0 &&
      (tool == Tool::select || tool == Tool::move)) {
    session_.inquiries().use(Tool::select);
    desk_.show(Tab::properties);
  }

  const bool is_sketching = session_.sketcher().is_active();
  const bool is_modelling = session_.modeller().is_active();
  if (const std::pair editing(is_sketching, is_modelling);
      std::exchange(was_editing_, editing) != editing) {
    plan_step_.reset();
    if (is_sketching || is_modelling) {
      desk_.show(Tab::properties);
    }
  }

  const bool has_function = session_.designer().has_function_selected() && finding == nullptr;
  if (!std::exchange(had_function_, has_function) && has_function) {
    desk_.show(Tab::properties);
  }
  const bool is_designing = session_.designer().is_active();
  if (!std::exchange(was_designing_, is_designing) && is_designing) {
    desk_.show(Tab::properties);
    desk_.show(Tab::process);
  }

  if (ImGui::BeginTabBar("side")) {
    draw_tab(Tab::properties,
             is_sketching         ? "Sketch"
             : is_modelling       ? "Feature"
             : has_function       ? "Function"
             : is_designing       ? "Dimensioning"
             : finding != nullptr ? "Finding"
                                  : "Properties",
             [&] {
               if (is_sketching) {
                 draw_sketch_panel(session_, desk_.prompt);
               } else if (is_modelling) {
                 draw_feature_form(session_);
               } else if (has_function) {
                 desk_.function.draw(session_, desk_.prompt);
               } else if (is_designing) {
                 draw_dimensioning(session_, desk_.prompt);
               } else if (finding != nullptr) {
                 desk_.details.draw(session_);
               } else if (desk_.properties.draw(session_)) {
                 desk_.materials.open();
               }
             });
    draw_tab(Tab::move, "Move", [&] { desk_.move.draw(session_); });
    draw_tab(Tab::measure, "Measure", [&] { draw_measure(session_, desk_.form); });
    draw_tab(Tab::display, "Display", [&] { draw_display(session_); });
    ImGui::EndTabBar();
  }
}

void Workspace::draw_bottom_tabs() {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  if (session_.review_is_current()) {
    const std::string summary = report::summary_of(*session_.review());
    const float left = corner.x + ImGui::GetContentRegionAvail().x - width_of(summary);
    if (left > corner.x + em(session_.sketcher().is_active()   ? 61.0F
                             : session_.modeller().is_active() ? 69.0F
                                                               : 58.0F)) {
      text_at({left, corner.y + ImGui::GetStyle().FramePadding.y}, summary, packed(theme().faint));
    }
  }
  if (!ImGui::BeginTabBar("bottom")) {
    return;
  }

  const std::size_t open = session_.review() ? session_.review()->count_open() : 0;
  draw_tab(Tab::findings, open > 0 ? fmt::format("Findings ({} open)", grouped(open)) : "Findings",
           [&] { desk_.findings.draw(session_); });
  draw_tab(Tab::matrix, "Matrix", [&] {
    if (const auto pair = desk_.matrix.draw(session_)) {
      desk_.findings.arrangement.between = pair;
      desk_.show(Tab::findings);
    }
  });
  draw_tab(Tab::fits, "Fits", [&] {
    if (draw_fits(session_)) {
      write_fits(desk_);
    }
  });
  draw_tab(Tab::rules, "Rules", [&] { desk_.rules.draw(session_); });
  draw_tab(Tab::views, "Views", [&] { draw_views(session_, desk_.prompt); });
  draw_tab(Tab::changes, "Changes", [&] {
    if (desk_.changes.draw(session_, desk_.form)) {
      write_offsets(desk_);
    }
  });
  draw_tab(Tab::sequence, "Sequence", [&] { draw_sequence(session_, desk_.form); });
  draw_tab(Tab::parameters, "Parameters", [&] { desk_.parameters.draw(session_, desk_.prompt); });
  draw_tab(Tab::process, "Process",
           [&] { wants_design_menu_ = desk_.process.draw(session_, desk_.prompt, desk_.form); });
  if (session_.sketcher().is_active()) {
    draw_tab(Tab::plan, "Plan", [&] { draw_plan(session_.sketcher(), plan_step_); });
  } else if (session_.modeller().is_active()) {
    draw_tab(Tab::graph, "Graph", [&] {
      wants_feature_menu_ = draw_feature_graph(session_.modeller()) || wants_feature_menu_;
    });
    draw_tab(Tab::machining, "Machining", [&] { desk_.machining.draw(session_, desk_.files); });
  }
  draw_tab(Tab::history, "History", [&] { draw_history(session_); });
  draw_tab(Tab::console, "Console", [&] { desk_.console.draw(session_); });

  const std::span<const Message> unseen = std::span(session_.messages()).subspan(messages_seen_);
  const auto notices = std::ranges::count(unseen, Message::Level::notice, &Message::level);
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(notices > 0 ? theme().warning : theme().ink));
  draw_tab(Tab::messages, notices > 0 ? fmt::format("Messages ({})", notices) : "Messages", [&] {
    messages_seen_ = session_.messages().size();
    draw_messages(session_);
  });
  ImGui::PopStyleColor();
  ImGui::EndTabBar();
}

void Workspace::draw_panels(std::span<const Action> actions) {
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  const float gap = em(0.18F);
  const float top = ImGui::GetFrameHeight();
  const float status = ImGui::GetFrameHeight() + 2 * gap;
  Layout& layout = session_.preferences().layout;
  const auto confined = [](float size, float room) {
    return std::max(std::min(size, room / em(1)), narrowest_panel);
  };
  const Layout fitted{confined(layout.left, 0.27F * whole.x),
                      confined(layout.right, 0.3F * whole.x),
                      confined(layout.bottom, 0.6F * whole.y)};

  const float left = em(fitted.left);
  const float right = whole.x - em(fitted.right);
  const float bottom = whole.y - status - em(fitted.bottom);
  const float height = bottom - gap - top;
  const ImVec2 view_size(std::max(right - left - 2 * gap, 1.0F), std::max(height, 1.0F));
  session_.update({static_cast<int>(view_size.x), static_cast<int>(view_size.y)}, theme().sky,
                  theme().ground);

  const auto draw_rules = [&](float left_height, float bottom_start) {
    const auto resize = [](float& size, float shown, float by) {
      size = by != 0 ? shown + by : size;
    };
    resize(layout.left, fitted.left, splitter("left rule", {left, top}, {gap, left_height}));
    resize(layout.right, fitted.right, -splitter("right rule", {right - gap, top}, {gap, height}));
    resize(layout.bottom, fitted.bottom,
           -splitter("bottom rule", {bottom_start, bottom - gap}, {whole.x - bottom_start, gap}));
  };
  if (session_.drafter().is_active()) {
    FamilyBench& bench = desk_.bench;

    panel("choices", {0, top}, {left, whole.y - status - top}, true,
          [&] { bench.draw_choices(desk_); });
    if (session_.drafter().is_active()) {
      panel("sheet", {left + gap, top}, view_size, true, [&] { bench.draw_sheet(desk_); });
      panel("solid", {right, top}, {whole.x - right, height}, true,
            [&] { bench.draw_solid(desk_); });
      panel("sizes", {left + gap, bottom}, {whole.x - left - gap, em(fitted.bottom)}, true,
            [&] { bench.draw_table(desk_); });
    }
    draw_rules(whole.y - status - top, left);
  } else if (session_.snapshot()) {
    bool wants_menu = false;
    panel("view", {left + gap, top}, view_size, false,
          [&] { wants_menu = desk_.view.draw(session_, desk_.prompt); });
    // The features take the lower part of the tree's place.
    const bool lists_features = session_.modeller().is_active() && !session_.sketcher().is_active();
    const float tree_height = lists_features ? std::round(0.4F * height) : height;
    panel("tree", {0, top}, {left, tree_height}, true,
          [&] { wants_menu = desk_.tree.draw(session_) || wants_menu; });
    if (lists_features) {
      ImGui::GetWindowDrawList()->AddRectFilled(
          {0, top + tree_height}, {left, top + tree_height + gap}, packed(theme().rule));
      panel("features", {0, top + tree_height + gap}, {left, height - tree_height - gap}, true,
            [&] { wants_feature_menu_ = draw_feature_list(session_) || wants_feature_menu_; });
    }
    panel("side", {right, top}, {whole.x - right, height}, true, [&] { draw_side_tabs(); });
    panel("bottom", {0, bottom}, {whole.x, em(fitted.bottom)}, true, [&] { draw_bottom_tabs(); });
    if (std::exchange(wants_feature_menu_, false)) {
      ImGui::OpenPopup("model");
    } else if (std::exchange(wants_design_menu_, false) ||
               (wants_menu && session_.designer().is_active())) {
      ImGui::OpenPopup("design");
    } else if (wants_menu) {
      ImGui::OpenPopup(!session_.stage().selection().empty() ? "parts"
                       : session_.sketcher().is_active()     ? "sketch"
                       : session_.modeller().is_active()     ? "model"
                                                             : "parts");
    }
    draw_rules(height, 0);
  } else {
    panel("welcome", {0, top}, {whole.x, whole.y - top - status}, true, [&] {
      if (const std::optional<Chord> chord = draw_welcome(session_)) {
        press(actions, *chord);
      }
    });
  }

  ImGui::GetWindowDrawList()->AddRectFilled({0, whole.y - status}, whole, packed(theme().bar));
  ImGui::SetCursorScreenPos({ImGui::GetStyle().WindowPadding.x, whole.y - status + gap});
  draw_status(session_);
}

void Workspace::draw_dialogs(std::span<const Action> actions) {
  if (ImGui::BeginPopup("parts")) {
    const Action& edit = *std::ranges::find(actions, "Edit part", &Action::label);
    if (edit.enabled && ImGui::MenuItem(edit.label.c_str())) {
      edit.run();
    }
    if (ImGui::BeginMenu("Assembly")) {
      draw_menu_items(actions, "Assembly");
      ImGui::EndMenu();
    }
    ImGui::Separator();
    draw_menu_items(actions, "Parts");
    ImGui::EndPopup();
  }
  for (const auto& [popup, menu] :
       {std::pair("sketch", sketch_menu), {"model", model_menu}, {"design", design_menu}}) {
    if (ImGui::BeginPopup(popup)) {
      draw_menu_items(actions, menu);
      ImGui::EndPopup();
    }
  }
  if (const std::optional<TreeDrop> drop = desk_.tree.take_drop()) {
    desk_.form.ask(session_, request_to_reparent(session_.stage().tree(), drop->nodes, drop->parent,
                                                 drop->next));
  }
  if (session_.asks_for_project()) {
    desk_.files.ask_for_project(session_);
    desk_.wants_to_quit = false;
  }
  desk_.palette.draw(actions);

  desk_.prompt.draw();
  desk_.files.draw();
  desk_.imports.draw(session_);
  desk_.form.draw(session_);
  draw_error(session_, errors_seen_);
  desk_.materials.draw(session_);
}

void Workspace::draw(const Input& input) {
  take_keys(input);
  frames_quitting_ = desk_.wants_to_quit ? frames_quitting_ + 1 : 0;
  if (frames_quitting_ == 1) {
    end_typing();
    if (session_.drafter().has_unkept_edits()) {
      ask_to_close_family(desk_);
      desk_.wants_to_quit = false;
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

  // Whether an action is enabled holds only until the session takes in a result, so list them anew.
  const std::vector<Action> actions = list_actions(desk_);
  if (ImGui::BeginMenuBar()) {
    draw_bar(actions);
    ImGui::EndMenuBar();
  }
  draw_panels(actions);
  draw_dialogs(list_actions(desk_));
  ImGui::End();
}

}  // namespace maquette::ui
