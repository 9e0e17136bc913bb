#include "app/ui/shell/bars.hpp"

#include "app/report/problems/problems.hpp"
#include "app/ui/shell/action_guide.hpp"
#include "app/ui/shell/log_panels.hpp"
#include "app/ui/team/team_panel.hpp"
#include "app/ui/widgets/fonts.hpp"

namespace maquette::ui {
namespace {

// A place in a row of buttons. One with no action is a separator.
struct BarItem {
  ActionId id = ActionId::none;

  /// Labels show as far as there is room, those of rank 1 first. One of rank 0 never shows.
  int label_rank = 0;
};

constexpr int last_label_rank = 3;
constexpr float separator_room = 0.6F;  // In text heights, as is the next.
constexpr float button_gap = 0.1F;

std::vector<BarItem> toolbar_of(Workspace workspace) {
  using enum ActionId;
  switch (workspace) {
    case Workspace::review:
      return {{undo},        {redo},      {},           {fit_all, 3}, {hide, 2},    {isolate, 2},
              {show_all, 3}, {},          {section, 1}, {explode, 2}, {measure, 1}, {move, 1},
              {motion, 1},   {},          {note},       {text},       {arrow},      {cloud},
              {raise},       {save_view}, {},           {report, 2}};
    case Workspace::part:
      return {{undo},          {redo},         {}, {fit_all, 2},  {section, 2}, {}, {sketch, 1},
              {parameters, 1}, {machining, 1}, {}, {edit_part, 1}};
    default:
      return {{undo},
              {redo},
              {},
              {fit_all, 3},
              {hide, 3},
              {show_all, 3},
              {section, 3},
              {},
              {edit_layout, 1},
              {},
              {new_component, 2},
              {new_connector, 2},
              {new_function, 2},
              {},
              {verify, 1}};
  }
}

IconButton button_for(const Action& action, bool shows_label) {
  const ActionGuide guide = guide_to(action.id);
  return {guide.icon, guide.short_name, shows_label, action.ticked, action.enabled};
}

void explain_action(const Action& action) {
  rich_tooltip([&] {
    strong_text(action.label.substr(0, action.label.find("…")));
    ImGui::SameLine(0, em(1));
    text(name_of(action.chord), theme().faint);
    text(guide_to(action.id).sentence);
    if (!action.enabled) {
      text(action.enabled.why_not, theme().warning);
    }
  });
}

// A row of buttons for actions. One whose action is not offered now is left out.
class ButtonRow {
 public:
  ButtonRow(std::span<const Action> actions, std::vector<BarItem> items)
      : actions_(actions), items_(std::move(items)) {}

  // Returns the row's width, with as many labels as `room` holds.
  float fit_into(float room) {
    for (rank_ = last_label_rank; rank_ > 0 && width() > room;) {
      --rank_;
    }
    return width();
  }

  void draw(ImVec2 corner) const {
    for (const BarItem& item : items_) {
      if (item.id == ActionId::none) {
        const float x = corner.x + std::floor((em(separator_room) - em(button_gap)) / 2);
        ImGui::GetWindowDrawList()->AddRectFilled(
            {x, corner.y + em(0.2F)}, {x + 1, corner.y + ImGui::GetFrameHeight() - em(0.2F)},
            packed(theme().rule));
      } else if (const Action* action = find_action(actions_, item.id)) {
        ImGui::SetCursorScreenPos(corner);
        ImGui::PushID(static_cast<int>(item.id));
        const bool clicked = button_for(*action, is_labelled(item)).draw();
        ImGui::PopID();
        mark_widget(Widget::action, static_cast<int>(item.id));
        explain_action(*action);
        if (clicked) {
          action->run();
        }
      }
      corner.x += room_for(item);
    }
  }

 private:
  bool is_labelled(const BarItem& item) const {
    return item.label_rank > 0 && item.label_rank <= rank_;
  }

  float room_for(const BarItem& item) const {
    const Action* action = find_action(actions_, item.id);
    return item.id == ActionId::none ? em(separator_room)
           : action != nullptr ? button_for(*action, is_labelled(item)).width() + em(button_gap)
                               : 0;
  }

  float width() const {
    float sum = 0;
    for (const BarItem& item : items_) {
      sum += room_for(item);
    }
    return sum;
  }

  std::span<const Action> actions_;
  std::vector<BarItem> items_;
  int rank_ = 0;
};

void fill_bar(const ScreenBox& box, Colour colour) {
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(box.min()), to_imgui(box.max()),
                                            packed(colour));
}

// Draws the count of problems so that it ends at `right`. Returns where it begins.
float draw_summary(const project::Review& review, float right, float top) {
  const std::string summary = report::problems_summary_of(review);
  const bool is_clean = review.count_open_problems() == 0 && review.report.unchecked.empty();
  const float left = std::round(right - width_of(summary) - em(1));
  symbol_at({left, top}, is_clean ? Symbol::tick : Symbol::disc,
            is_clean ? theme().good : theme().danger);
  text_at({left + em(1), top}, summary, packed(theme().faint));
  return left;
}

}  // namespace

void draw_menu_bar(std::span<const Action> actions, Workspace workspace, bool shows_product) {
  draw_menus(actions, workspace);
  const float start = ImGui::GetCursorScreenPos().x;
  const float whole = ImGui::GetIO().DisplaySize.x;
  using enum ActionId;
  ButtonRow spaces(actions, {{review_workspace, 1}, {part_workspace, 1}, {design_workspace, 1}});
  ButtonRow corner(
      actions,
      shows_product
          ? std::vector<BarItem>{{search, 1}, {}, {left_panel}, {right_panel}, {present, 2}}
          : std::vector<BarItem>{{search, 1}});
  const float spaces_width =
      shows_product ? spaces.fit_into(whole - start - corner.fit_into(0) - em(1)) : 0;
  const float end = whole - corner.fit_into(whole - start - spaces_width - em(2)) - em(0.3F);
  if (shows_product) {
    spaces.draw(
        {std::round(std::max(std::min((whole - spaces_width) / 2, end - spaces_width), start)), 0});
  }
  corner.draw({end, 0});
}

void draw_toolbar(std::span<const Action> actions, Workspace workspace, const ScreenBox& box) {
  fill_bar({box.max() - Vec2(box.sizes().x(), 1), box.max()}, theme().rule);
  ButtonRow row(actions, toolbar_of(workspace));
  row.fit_into(static_cast<float>(box.sizes().x()) - em(0.5F));
  ImGui::PushClipRect(to_imgui(box.min()), to_imgui(box.max()), true);
  row.draw(to_imgui(Vec2(
      box.min() + Vec2(em(0.3F), std::floor((box.sizes().y() - ImGui::GetFrameHeight()) / 2)))));
  ImGui::PopClipRect();
}

void draw_caption(Session& session, std::span<const Action> actions, const ScreenBox& box) {
  const problems::Problem* problem = session.view_state().problem();
  ButtonRow leaving(actions, {{ActionId::present}});
  const float right = static_cast<float>(box.max().x()) - leaving.fit_into(0) - em(0.6F);
  const float room = right - em(1.6F);
  const std::string title =
      problem == nullptr ? session.snapshot()->name
                         : fmt::format("{}. {}", problem - session.review()->problems.data() + 1,
                                       problem->title.in(session.unit()));
  const ImVec2 corner(em(0.8F), em(0.45F));
  ImGui::PushFont(Fonts::current().title());
  lines_at(corner, title, 1, room, theme().ink);
  ImGui::PopFont();

  const std::optional<Progress::State> progress = session.background().progress();
  const std::string detail =
      progress             ? progress->stage + "… Esc cancels."
      : problem != nullptr ? fmt::format("{}, {}. {}", report::label_of(*problem),
                                         report::state_of(*session.review(), *problem),
                                         problem->why.in(session.unit()))
                           : "Down and Up step through the problems. F11 ends the presentation.";
  lines_at({corner.x, em(2.1F)}, detail, 1, room, theme().faint);
  leaving.draw({right, em(1)});
}

float status_bar_height() {
  return em(1.35F);
}

void draw_status_bar(Session& session, std::span<const Action> actions, std::string_view hint,
                     std::size_t unseen_notices, const ScreenBox& box) {
  fill_bar(box, theme().bar);
  const auto top = static_cast<float>(box.min().y());
  const float padding = std::floor((status_bar_height() - em(1)) / 2);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {ImGui::GetStyle().FramePadding.x, padding});
  auto right = static_cast<float>(box.max().x()) - em(0.3F);
  if (session.snapshot() && find_action(actions, ActionId::messages) != nullptr) {
    if (unseen_notices > 0) {
      const std::string count = short_count(unseen_notices);
      right -= width_of(count) + em(0.2F);
      ImGui::SetCursorScreenPos({right, top + padding});
      text(count, theme().warning);
      mark_widget(Widget::message_badge);
    }
    ButtonRow row(actions, {{}, {ActionId::tables, 1}, {ActionId::messages}});
    right -= row.fit_into(right);
    row.draw({right, top});
    if (session.review_is_current()) {
      right = draw_summary(*session.review(), right - em(0.4F), top + padding);
    }
    if (const std::string team = team_status_of(session);
        !team.empty() && find_action(actions, ActionId::team) != nullptr) {
      right -= width_of(team) + em(1.2F);
      ImGui::SetCursorScreenPos({right, top + padding});
      const bool is_well =
          session.team().state().is_connected && session.snapshot()->conflicts.empty();
      text(team, is_well ? theme().good : theme().warning);
      mark_widget(Widget::team_status);
      if (is_link_clicked()) {
        find_action(actions, ActionId::team)->run();
      }
    }
  }

  ImGui::SetCursorScreenPos({ImGui::GetStyle().WindowPadding.x, top});
  ImGui::AlignTextToFramePadding();
  if (hint.empty()) {
    draw_status(session, right - em(1.5F));
  } else {
    text(hint, theme().warning);
    mark_widget(Widget::hint);
  }
  ImGui::PopStyleVar();
}

void draw_view_notice(std::string_view words, const ScreenBox& view) {
  if (words.empty()) {
    return;
  }
  const float room = std::min(width_of(words), static_cast<float>(view.sizes().x()) - em(2));
  const Vec2 padding(em(0.7F), em(0.35F));
  const Vec2 corner = Vec2(view.center().x() - room / 2, view.min().y() + em(3)).array().round();
  const ImVec2 low = to_imgui(Vec2(corner - padding));
  const ImVec2 high = to_imgui(Vec2(corner + Vec2(room, em(1)) + padding));
  ImGui::GetWindowDrawList()->AddRectFilled(low, high, packed(theme().ink, 0.88F), em(0.35F));
  lines_at(to_imgui(corner), words, 1, room, theme().panel);
  list_widget(Widget::hint, "0", low, high);
}

}  // namespace maquette::ui
