#include "app/ui/shell/main_window.hpp"

#include "app/project/replies/reading.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/help/welcome.hpp"
#include "app/ui/shell/guard.hpp"
#include "app/ui/shell/log_panels.hpp"
#include "app/ui/shell/menus.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

// In text heights.
constexpr float narrowest_panel = 8;
constexpr float rule_width = 0.12F;
constexpr float toolbar_height = 1.9F;
constexpr float narrowest_toolbar = 34;
constexpr float compare_panel_width = 26;
constexpr float caption_height = 3.6F;

constexpr float listed_problems = 15.4F;  // The lists grow until they show this many.

bool has_area(const ScreenBox& box) {
  return box.sizes().minCoeff() > 0;
}

void panel(Widget id, const ScreenBox& box, bool padded, const std::function<void()>& content) {
  if (!has_area(box)) {
    return;
  }
  ImGui::SetCursorScreenPos(to_imgui(box.min()));
  if (ImGui::BeginChild(
          fmt::format("panel {}", static_cast<int>(id)).c_str(), to_imgui(Vec2(box.sizes())), false,
          padded ? ImGuiWindowFlags_AlwaysUseWindowPadding
                 : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse)) {
    guarded(content);
  }
  ImGui::EndChild();
  mark_widget(id);
}

// Draws the rule beside a panel of `shown` pixels. Dragging it sets `size`, in text heights; the
// panel grows as the mouse goes along `outwards`.
void splitter(const char* id, const ScreenBox& box, const Vec2& outwards, double shown,
              float& size) {
  ImGui::SetCursorScreenPos(to_imgui(box.min()));
  ImGui::InvisibleButton(id, to_imgui(Vec2(box.sizes().cwiseMax(1))));
  const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  if (lit) {
    ImGui::SetMouseCursor(outwards.x() != 0 ? ImGuiMouseCursor_ResizeEW
                                            : ImGuiMouseCursor_ResizeNS);
  }
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(box.min()), to_imgui(box.max()),
                                            packed(lit ? theme().accent : theme().rule));
  if (const double by = outwards.dot(to_vec(ImGui::GetIO().MouseDelta));
      ImGui::IsItemActive() && by != 0) {
    size = static_cast<float>(shown + by) / em(1);
  }
}

// The part of a box above a rule at `height` from its top, the rule, and the part below.
std::array<ScreenBox, 3> split_across(const ScreenBox& box, double height) {
  const double top = box.min().y() + std::round(height);
  const double bottom = top + em(rule_width);
  return {ScreenBox(box.min(), Vec2(box.max().x(), top)),
          ScreenBox(Vec2(box.min().x(), top), Vec2(box.max().x(), bottom)),
          ScreenBox(Vec2(box.min().x(), bottom), box.max())};
}

// Whether a text field needs a chord. Of the letters with Ctrl, it needs only these few.
bool edits_text(Chord chord) {
  return (chord.modifiers & with_control) == 0 || chord.key >= GLFW_KEY_ESCAPE ||
         std::string_view("ACVXYZ").find(static_cast<char>(chord.key)) != std::string_view::npos;
}

}  // namespace

bool MainWindow::may_quit() const {
  return panels_.wants_to_quit && frames_quitting_ > 2 &&
         !session_.background().is_busy_with(Topic::edit);
}

void MainWindow::take_keys(const Input& input) {
  if (ImGui::IsAnyMouseDown()) {
    hint_.clear();
  }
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
      const bool ends_presentation = panels_.is_presenting &&
                                     input.chord() == Chord{GLFW_KEY_ESCAPE} &&
                                     std::ranges::none_of(actions, [&](const Action& action) {
                                       return action.enabled && action.chord == input.chord();
                                     });
      panels_.is_presenting = panels_.is_presenting && !ends_presentation;
      hint_ = press(actions, *input.chord(), panels_.workspace);
    } catch (const Error& error) {
      session_.say(Message::Level::error, error.what());
    }
  }
  if (input.dropped() && session_.snapshot() && project::looks_like_replies(*input.dropped())) {
    session_.run("replies", {{"REPLIES", {*input.dropped()}}});
  } else if (input.dropped() && session_.family_editor().is_active() &&
             !FamilyEditor::takes(*input.dropped())) {
    session_.family_editor().read_table(*input.dropped());
  } else if (input.dropped()) {
    session_.open(*input.dropped());
  }
}

MainWindow::Places MainWindow::lay_out() {
  const Vec2 whole = to_vec(ImGui::GetIO().DisplaySize);
  Places places;
  if (panels_.is_presenting) {
    places.toolbar = {Vec2::Zero(), Vec2(whole.x(), em(caption_height))};
    places.view = {Vec2(0, em(caption_height)), whole};
    return places;
  }

  const Docks& docks = panels_.docks();
  const auto across = [](const Dock& dock, double room) -> double {
    return dock.is_open ? std::max<double>(std::min<double>(em(dock.size), std::round(room)),
                                           em(narrowest_panel))
                        : 0;
  };
  const auto rule_of = [](const Dock& dock) { return dock.is_open ? em(rule_width) : 0; };
  const bool is_family = session_.family_editor().is_active();
  const double top = ImGui::GetFrameHeight();
  const double floor = whole.y() - status_bar_height();
  const double left = across(docks.left, 0.27 * whole.x());
  const double right = whole.x() - across(docks.right, 0.36 * whole.x());
  const double bottom = floor - across(docks.bottom, 0.6 * whole.y());
  const Vec2 low(left + rule_of(docks.left), top);
  const Vec2 high(right - rule_of(docks.right), bottom - rule_of(docks.bottom));
  const double below_toolbar = top + (is_family ? 0 : em(toolbar_height));

  // A family's table goes under its solid. Other tables go under the tree, and in Design across the
  // whole window. So does the toolbar, where it would not fit over the view.
  const bool is_wide_below = is_family || panels_.workspace == Workspace::design;
  const bool is_wide_above = high.x() - low.x() < em(narrowest_toolbar);
  const double side_top = is_wide_above ? below_toolbar : top;
  places.left = {Vec2(0, side_top), Vec2(left, is_family ? floor : high.y())};
  places.right = {Vec2(right, side_top), Vec2(whole.x(), is_wide_below ? high.y() : floor)};
  places.bottom = {Vec2(is_family ? low.x() : 0, bottom),
                   Vec2(is_wide_below ? whole.x() : high.x(), floor)};
  places.toolbar = {Vec2(is_wide_above ? 0 : low.x(), top),
                    Vec2(is_wide_above ? whole.x() : high.x(), below_toolbar)};
  places.view = {Vec2(low.x(), below_toolbar), high.cwiseMax(Vec2(low.x() + 1, below_toolbar + 1))};
  places.status = {Vec2(0, floor), whole};
  return places;
}

void MainWindow::draw_splitters(const Places& places) {
  Docks& docks = panels_.docks();
  const double rule = em(rule_width);
  if (const ScreenBox& box = places.left; has_area(box)) {
    splitter("left rule", {box.corner(ScreenBox::BottomRight), box.max() + Vec2(rule, 0)}, {1, 0},
             box.sizes().x(), docks.left.size);
  }
  if (const ScreenBox& box = places.right; has_area(box)) {
    splitter("right rule", {box.min() - Vec2(rule, 0), box.corner(ScreenBox::TopLeft)}, {-1, 0},
             box.sizes().x(), docks.right.size);
  }
  if (const ScreenBox& box = places.bottom; has_area(box)) {
    splitter("bottom rule", {box.min() - Vec2(0, rule), box.corner(ScreenBox::BottomRight)},
             {0, -1}, box.sizes().y(), docks.bottom.size);
  }
}

void MainWindow::draw_family(const Places& places) {
  FamilyPanels& bench = panels_.bench;
  panel(Widget::family_choices, places.left, true, [&] { bench.draw_choices(panels_); });
  if (session_.family_editor().is_active()) {
    panel(Widget::family_sheet, places.view, true, [&] { bench.draw_sheet(panels_); });
    panel(Widget::family_solid, places.right, true, [&] { bench.draw_solid(panels_); });
    panel(Widget::family_sizes, places.bottom, true, [&] { bench.draw_table(panels_); });
    draw_splitters(places);
  }
}

void MainWindow::draw_comparison(const ScreenBox& box, std::span<const Action> actions) {
  CompareTool& tool = panels_.comparison;
  const auto [bar, bar_rule, rest] =
      split_across(box, ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y);
  const double side =
      box.max().x() - std::round(std::min<double>(em(compare_panel_width), 0.4 * box.sizes().x()));
  const double rows = static_cast<double>(tool.row_count()) + 1.5;
  const auto [list, rule, details] =
      split_across({Vec2(side, rest.min().y()), rest.max()},
                   std::min(rows * two_line_height() + em(0.5F), 0.55 * rest.sizes().y()));
  const ScreenBox view(rest.min(), Vec2(side - em(rule_width), rest.max().y()));
  for (const ScreenBox& line :
       {bar_rule, rule,
        ScreenBox(view.corner(ScreenBox::BottomRight), Vec2(side, rest.max().y()))}) {
    ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(line.min()), to_imgui(line.max()),
                                              packed(theme().rule));
  }
  panel(Widget::view, view, false, [&] { panels_.compare_view.draw(session_, tool); });
  panel(Widget::lists, list, true, [&] { panels_.compare_list.draw(tool, session_.unit()); });
  panel(Widget::side, details, true, [&] { draw_compare_details(tool, session_.unit()); });
  panel(Widget::compare_bar, bar, true, [&] { draw_compare_bar(tool, actions); });
}

// Returns whether the menu for parts is wanted.
bool MainWindow::draw_left_panel(const ScreenBox& box) {
  const bool lists_features =
      has_area(box) && session_.part_editor().is_active() && !session_.sketch_editor().is_active();
  const auto [above, rule, below] = split_across(box, 0.4 * box.sizes().y());
  bool wants_menu = false;
  panel(Widget::tree, lists_features ? above : box, true,
        [&] { wants_menu = panels_.tree.draw(session_); });
  if (lists_features) {
    ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(rule.min()), to_imgui(rule.max()),
                                              packed(theme().rule));
    panel(Widget::features, below, true,
          [&] { wants_feature_menu_ = draw_feature_list(session_) || wants_feature_menu_; });
  }
  return wants_menu;
}

void MainWindow::draw_right_panel(const ScreenBox& box) {
  if (!has_area(box) || panels_.workspace != Workspace::review) {
    panel(Widget::side, box, true, [&] { draw_details(); });
    return;
  }

  // The lists make way for a tool that has much to show.
  const auto room = static_cast<float>(box.sizes().y());
  const float frame = ImGui::GetFrameHeightWithSpacing() + 2 * ImGui::GetStyle().WindowPadding.y;
  const float fullest =
      ImGui::GetFrameHeightWithSpacing() + listed_problems * ImGui::GetTextLineHeightWithSpacing();
  float& chosen = session_.preferences().layout.lists;
  const bool has_tool = session_.tool() == ToolId::move || session_.resolve_tool().resolution();
  float height =
      chosen > 0 ? em(chosen)
                 : std::min(frame + ProblemsPanel::wanted_height(session_, fullest), 0.52F * room);
  height = std::max(std::min(height, (has_tool ? 0.27F : 0.85F) * room), em(4));

  const auto [above, rule, below] = split_across(box, height);
  panel(Widget::lists, above, true, [&] { draw_lists(); });
  panel(Widget::side, below, true, [&] { draw_details(); });
  splitter("lists rule", rule, {0, 1}, height, chosen);
}

void MainWindow::open_context_menu(bool is_wanted) {
  if (std::exchange(wants_feature_menu_, false)) {
    ImGui::OpenPopup("model");
  } else if (std::exchange(wants_design_menu_, false) ||
             (is_wanted && session_.layout_editor().is_active())) {
    ImGui::OpenPopup("design");
  } else if (is_wanted) {
    ImGui::OpenPopup(!session_.view_state().selection().empty() ? "parts"
                     : session_.sketch_editor().is_active()     ? "sketch"
                     : session_.part_editor().is_active()       ? "model"
                                                                : "parts");
  }
}

void MainWindow::draw_product(const Places& places, std::span<const Action> actions) {
  bool wants_menu = false;
  ImGui::PushID(files_opened_);
  panel(Widget::view, places.view, false, [&] {
    wants_menu = panels_.view.draw(session_, panels_.prompt);
    draw_view_notice(!hint_.empty() ? hint_
                     : panels_.workspace == Workspace::part &&
                             was_editing_ == std::pair(false, false) &&
                             session_.tool() == ToolId::select
                         ? "Click the part that you want to edit, or press K to sketch a new one."
                         : "",
                     places.view);
  });
  wants_menu = draw_left_panel(places.left) || wants_menu;
  draw_right_panel(places.right);
  panel(Widget::bottom, places.bottom, true, [&] { draw_tables(); });
  ImGui::PopID();
  shows_findings_ = shows_findings_ && has_area(places.bottom);
  if (!shows_findings_) {
    panels_.list = Tab::problems;
  }
  open_context_menu(wants_menu);
  draw_splitters(places);
  if (panels_.is_presenting) {
    draw_caption(session_, actions, places.toolbar);
  } else {
    draw_toolbar(actions, panels_.workspace, places.toolbar);
  }
}

void MainWindow::draw_dialogs(std::span<const Action> actions) {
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
  panels_.files.draw(session_.preferences().recent);
  panels_.manual.draw();
  panels_.keys.draw(actions, session_.preferences().settings.mouse);
  panels_.imports.draw(session_);
  panels_.form.draw(session_);
  draw_error(session_, errors_seen_);
  panels_.materials.draw(session_);
}

void MainWindow::draw(const Input& input) {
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
  panels_.is_presenting =
      panels_.is_presenting && session_.snapshot() && !session_.family_editor().is_active();
  ImGui::Begin("main", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   (panels_.is_presenting ? 0 : ImGuiWindowFlags_MenuBar) |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar(3);

  // The session takes in results first, so that the actions are enabled by what is drawn.
  const auto size_of = [](const ScreenBox& box) {
    return render::Size{static_cast<int>(box.sizes().x()), static_cast<int>(box.sizes().y())};
  };
  session_.update(size_of(lay_out().view), theme().sky, theme().ground);
  follow_file();
  if (session_.snapshot()) {
    follow_editors();
    follow_focus();
  }
  if (to_compare_with_ && session_.snapshot() && !session_.is_loading()) {
    panels_.comparison.compare(session_,
                               {{"OLD", {*std::exchange(to_compare_with_, std::nullopt)}}});
  }
  panels_.is_presenting = panels_.is_presenting && !panels_.comparison.is_active();
  const Places places = lay_out();
  session_.view_state().update(size_of(places.view), theme().sky, theme().ground);

  const std::vector<Action> actions = list_actions(panels_);
  const bool is_comparing = panels_.comparison.is_active();
  const bool shows_product =
      session_.snapshot() && !session_.family_editor().is_active() && !is_comparing;
  const ScreenBox between_bars(Vec2(0, ImGui::GetFrameHeight()),
                               places.status.corner(ScreenBox::BottomRight));
  if (!is_comparing) {
    panels_.compare_view.forget();
  }
  if (shows_product) {
    draw_product(places, actions);
  } else if (session_.family_editor().is_active()) {
    draw_family(places);
  } else if (is_comparing) {
    draw_comparison(between_bars, actions);
  } else {
    panel(Widget::welcome, between_bars, true, [&] {
      if (const std::optional<ActionId> id = draw_welcome(session_)) {
        find_action(actions, *id)->run();
      }
    });
  }

  // The bars come after the panels, since their actions may close what those show.
  if (has_area(places.status)) {
    draw_status_bar(session_, actions, shows_product ? "" : hint_, unseen_notices(), places.status);
  }
  if (ImGui::BeginMenuBar()) {
    draw_menu_bar(actions, panels_.workspace, shows_product);
    ImGui::EndMenuBar();
  }
  draw_dialogs(actions);
  ImGui::End();
}

}  // namespace maquette::ui
