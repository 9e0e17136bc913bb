// The tabs beside and below the view, and which workspace and which tab come to the front when.
#include "app/ui/assembly/sequence_panel.hpp"
#include "app/ui/motion/study_panel.hpp"
#include "app/ui/review/fits_panel.hpp"
#include "app/ui/review/markup_panel.hpp"
#include "app/ui/review/measure_panel.hpp"
#include "app/ui/review/screws_panel.hpp"
#include "app/ui/shell/guard.hpp"
#include "app/ui/shell/log_panels.hpp"
#include "app/ui/shell/main_window.hpp"
#include "app/ui/shell/menus.hpp"
#include "app/ui/sketch/sketch_panels.hpp"
#include "app/ui/team/team_panel.hpp"
#include "app/ui/viewport/display_panel.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

bool is_seldom_needed(Tab tab, Workspace workspace) {
  return tab == Tab::sequence || tab >= Tab::history ||
         (tab == Tab::parameters && workspace == Workspace::review);
}

std::string with_count(const char* name, std::size_t count) {
  return count > 0 ? fmt::format("{} ({})", name, grouped(count)) : name;
}

}  // namespace

void MainWindow::follow_file() {
  const std::shared_ptr<const project::Document> document =
      session_.snapshot() ? session_.snapshot()->document : nullptr;
  if (document_.lock() != document) {
    document_ = document;
    ++files_opened_;
    panels_.start_afresh();
    messages_seen_ = std::max(messages_seen_, session_.first_message_of_file());
  }
}

void MainWindow::follow_editors() {
  const Occurrences& selection = session_.view_state().selection();
  if (std::exchange(selection_, selection) != selection && panels_.workspace == Workspace::part &&
      was_editing_ == std::pair(false, false) && !session_.part_editor().is_active() &&
      !session_.sketch_editor().is_active()) {
    if (const std::optional<Occurrence> part = session_.part_to_edit()) {
      session_.begin_modelling(*part);
    }
  }

  const std::pair editing(session_.sketch_editor().is_active(), session_.part_editor().is_active());
  if (panels_.workspace != Workspace::part) {
    before_editing_ = panels_.workspace;
  }
  if (std::exchange(was_editing_, editing) != editing) {
    plan_step_.reset();
    panels_.workspace = editing.first || editing.second ? Workspace::part : before_editing_;
    panels_.bring_to_front(Tab::properties);
  }

  const bool is_designing = session_.layout_editor().is_active();
  if (!std::exchange(was_designing_, is_designing) && is_designing) {
    panels_.workspace = Workspace::design;
    panels_.bring_to_front(Tab::properties);
    panels_.bring_to_front(Tab::process);
  }
}

void MainWindow::follow_focus() {
  const std::size_t team_news =
      session_.team().is_active()
          ? session_.snapshot()->conflicts.size() + session_.team().arrivals().size()
          : 0;
  if (std::exchange(team_news_, team_news) < team_news) {
    panels_.show(Tab::team);
  }

  const ToolId tool = session_.tool();
  if (std::exchange(tool_, tool) != tool) {
    const Tab tab = kind_of(tool).tab;
    tab == Tab::properties ? panels_.bring_to_front(tab) : panels_.show(tab);
    if (tool == ToolId::motion && session_.motion_tool().study()) {
      panels_.show(Tab::study);
    }
  }

  const interference::Finding* finding = session_.view_state().finding();
  const problems::Problem* problem = session_.view_state().problem();
  const std::uint64_t id = finding != nullptr ? finding->id : problem != nullptr ? problem->id : 0;
  if (std::exchange(focus_id_, id) != id && id != 0 &&
      (tool == ToolId::select || tool == ToolId::move || tool == ToolId::motion)) {
    session_.use_tool(ToolId::select);
    panels_.switch_to(Workspace::review);
    panels_.bring_to_front(Tab::properties);
  }

  const bool has_function = session_.layout_editor().has_function_selected() && id == 0 &&
                            panels_.workspace == Workspace::design;
  if (!std::exchange(had_function_, has_function) && has_function) {
    panels_.bring_to_front(Tab::properties);
  }
}

void MainWindow::draw_tab(Tab tab, TabArea area, const std::string& label,
                          const std::function<void()>& content) {
  const bool can_close = is_seldom_needed(tab, panels_.workspace);
  if (area_of(tab, panels_.workspace) != area || (can_close && !panels_.asked_for.contains(tab))) {
    return;
  }
  const bool is_wanted = std::erase(panels_.tabs_to_show, tab) > 0;
  bool stays = true;
  const bool is_shown = ImGui::BeginTabItem(
      fmt::format("{}###{}", label, static_cast<int>(tab)).c_str(), can_close ? &stays : nullptr,
      is_wanted ? ImGuiTabItemFlags_SetSelected : 0);
  mark_widget(Widget::tab, static_cast<int>(tab));
  if (!stays) {
    panels_.asked_for.erase(tab);
  }
  if (is_shown) {
    ImGui::BeginChild("content");
    guarded(content);
    ImGui::EndChild();
    ImGui::EndTabItem();
  }
}

void MainWindow::draw_problems_tab(TabArea area) {
  const std::size_t open = session_.review() ? session_.review()->count_open_problems() : 0;
  draw_tab(Tab::problems, area, with_count("Problems", open), [&] {
    panels_.problems.draw(session_);
    if (ImGui::IsWindowHovered(ImGuiHoveredFlags_ChildWindows) &&
        ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      panels_.list = Tab::problems;
    }
    if (panels_.problems.wants_findings()) {
      panels_.show(Tab::findings);
    }
  });
}

void MainWindow::draw_lists() {
  if (ImGui::BeginTabBar("lists")) {
    draw_problems_tab(TabArea::lists);
    draw_tab(Tab::views, TabArea::lists,
             with_count("Views", session_.snapshot()->records->views.size()),
             [&] { panels_.views.draw(session_, panels_.prompt, panels_.view.renderer()); });
    draw_tab(Tab::markup, TabArea::lists,
             with_count("Markup", session_.snapshot()->records->marks.size()),
             [&] { draw_markup(session_, panels_.prompt); });
    ImGui::EndTabBar();
  }
}

void MainWindow::draw_details() {
  if (!ImGui::BeginTabBar("side")) {
    return;
  }
  const ViewState& view_state = session_.view_state();
  MouseTool& in_hand = session_.mouse_tool();
  const std::string_view title = in_hand.panel_title();
  const bool has_focus = view_state.finding() != nullptr || view_state.problem() != nullptr;
  const auto tab = [&](Tab own, const std::string& label, const std::function<void()>& content) {
    draw_tab(own, TabArea::details, label, content);
  };
  tab(Tab::properties,
      !title.empty()                       ? std::string(title)
      : had_function_                      ? "Function"
      : view_state.is_on_a_whole_problem() ? "Problem"
      : has_focus                          ? "Finding"
                                           : "Properties",
      [&] {
        if (!title.empty()) {
          in_hand.draw_panel(panels_.prompt);
        } else if (had_function_ && session_.layout_editor().has_function_selected()) {
          panels_.function.draw(session_, panels_.prompt);
        } else if (has_focus) {
          panels_.details.draw(session_);
        } else if (panels_.properties.draw(session_, panels_.form)) {
          panels_.materials.open();
        }
      });
  if (session_.tool() == ToolId::motion) {
    tab(Tab::mechanism, "Motion", [&] {
      if (const std::optional<Tab> wanted =
              panels_.mechanism.draw(session_, panels_.prompt, panels_.form)) {
        panels_.show(*wanted);
      }
    });
  } else {
    tab(Tab::move, "Move", [&] { panels_.move.draw(session_, panels_.form); });
  }
  tab(Tab::measure, "Measure", [&] { draw_measure(session_, panels_.form); });
  tab(Tab::display, "Display", [&] { draw_display(session_); });
  ImGui::EndTabBar();
}

void MainWindow::draw_tables() {
  // Each workspace has a tab bar of its own, and so keeps its tab.
  if (!ImGui::BeginTabBar(fmt::format("tables {}", static_cast<int>(panels_.workspace)).c_str())) {
    return;
  }
  const auto tab = [&](Tab own, const std::string& label, const std::function<void()>& content) {
    draw_tab(own, TabArea::tables, label, content);
  };
  draw_problems_tab(TabArea::tables);
  const bool showed_findings = std::exchange(shows_findings_, false);
  tab(Tab::findings, "Findings", [&] {
    shows_findings_ = true;
    if (!showed_findings || (ImGui::IsWindowHovered(ImGuiHoveredFlags_ChildWindows) &&
                             ImGui::IsMouseClicked(ImGuiMouseButton_Left))) {
      panels_.list = Tab::findings;
    }
    panels_.findings.draw(session_);
  });
  tab(Tab::screws, "Screws", [&] {
    if (draw_screws(session_)) {
      write_screws(panels_);
    }
  });
  tab(Tab::fits, "Fits", [&] {
    if (draw_fits(session_)) {
      write_fits(panels_);
    }
  });
  tab(Tab::matrix, "Matrix", [&] {
    if (const auto pair = panels_.matrix.draw(session_)) {
      panels_.findings.arrangement.between = pair;
      panels_.show(Tab::findings);
    }
  });
  tab(Tab::rules, "Rules", [&] { panels_.rules.draw(session_); });
  tab(Tab::changes, "Changes", [&] {
    if (panels_.changes.draw(session_, panels_.form)) {
      write_offsets(panels_);
    }
  });
  if (session_.tool() == ToolId::motion) {
    tab(Tab::study, "Study", [&] { draw_study(session_, panels_.prompt, panels_.form); });
  }
  tab(Tab::sequence, "Sequence", [&] { draw_sequence(session_, panels_.form); });
  tab(Tab::process, "Process",
      [&] { wants_design_menu_ = panels_.process.draw(session_, panels_.prompt, panels_.form); });
  tab(Tab::parameters, "Parameters", [&] { panels_.parameters.draw(session_, panels_.prompt); });
  if (session_.sketch_editor().is_active()) {
    tab(Tab::plan, "Plan", [&] { draw_plan(session_.sketch_editor(), plan_step_); });
  } else if (session_.part_editor().is_active()) {
    tab(Tab::graph, "Graph", [&] {
      wants_feature_menu_ = draw_feature_graph(session_.part_editor()) || wants_feature_menu_;
    });
    tab(Tab::machining, "Machining", [&] { panels_.machining.draw(session_, panels_.files); });
  }
  if (session_.team().is_active()) {
    tab(Tab::team,
        with_count("Team",
                   session_.snapshot()->conflicts.size() + session_.team().arrivals().size()),
        [&] { draw_team(session_); });
  }
  tab(Tab::history, "History", [&] {
    if (const std::optional<std::int64_t> step = draw_history(session_)) {
      compare_with_state(panels_, std::to_string(*step));
    }
  });
  tab(Tab::console, "Console", [&] { panels_.console.draw(session_); });
  tab(Tab::messages, "Messages", [&] {
    messages_seen_ = session_.messages().size();
    draw_messages(session_);
  });
  ImGui::EndTabBar();
}

std::size_t MainWindow::unseen_notices() const {
  return std::ranges::count(std::span(session_.messages()).subspan(messages_seen_),
                            Message::Level::notice, &Message::level);
}

}  // namespace maquette::ui
