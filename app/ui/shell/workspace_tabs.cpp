// The tabs beside and below the view, and which of them comes to the front when.
#include "app/report/wording.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/assembly/sequence_panel.hpp"
#include "app/ui/review/fits_panel.hpp"
#include "app/ui/review/measure_panel.hpp"
#include "app/ui/shell/guard.hpp"
#include "app/ui/shell/log_panels.hpp"
#include "app/ui/shell/menus.hpp"
#include "app/ui/shell/workspace.hpp"
#include "app/ui/sketch/sketch_panels.hpp"
#include "app/ui/viewport/display_panel.hpp"
#include "app/ui/viewport/views_panel.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>
#include "app/report/problems/problems.hpp"
#include "app/ui/review/screws_panel.hpp"

namespace maquette::ui {

void Workspace::draw_tab(Tab tab, const std::string& label, const std::function<void()>& content) {
  const bool is_wanted = std::ranges::count(panels_.tabs_to_show, tab) > 0;
  const bool is_shown =
      ImGui::BeginTabItem(fmt::format("{}###{}", label, static_cast<int>(tab)).c_str(), nullptr,
                          is_wanted ? ImGuiTabItemFlags_SetSelected : 0);
  std::erase(panels_.tabs_to_show, tab);
  if (is_shown) {
    ImGui::BeginChild("content");
    guarded(content);
    ImGui::EndChild();
    ImGui::EndTabItem();
  }
}

void Workspace::draw_side_tabs() {
  const interference::Finding* finding = session_.view_state().finding();
  const ToolId tool = session_.tool();
  const problems::Problem* problem = session_.view_state().problem();
  const std::uint64_t id = finding != nullptr ? finding->id : problem != nullptr ? problem->id : 0;
  if (const ToolId before = std::exchange(tool_, tool); before != tool) {
    panels_.show(tool == ToolId::select ? kind_of(before).tab_after : kind_of(tool).tab);
  }
  if (std::exchange(finding_id_, id) != id && id != 0 &&
      (tool == ToolId::select || tool == ToolId::move)) {
    session_.use_tool(ToolId::select);
    panels_.show(Tab::properties);
  }

  const bool is_sketching = session_.sketch_editor().is_active();
  const bool is_modelling = session_.part_editor().is_active();
  if (const std::pair editing(is_sketching, is_modelling);
      std::exchange(was_editing_, editing) != editing) {
    plan_step_.reset();
    if (is_sketching || is_modelling) {
      panels_.show(Tab::properties);
    }
  }

  const bool has_function = session_.layout_editor().has_function_selected() && id == 0;
  if (!std::exchange(had_function_, has_function) && has_function) {
    panels_.show(Tab::properties);
  }
  const bool is_designing = session_.layout_editor().is_active();
  if (!std::exchange(was_designing_, is_designing) && is_designing) {
    panels_.show(Tab::properties);
    panels_.show(Tab::process);
  }

  if (ImGui::BeginTabBar("side")) {
    MouseTool& in_hand = session_.mouse_tool();
    const std::string_view title = in_hand.panel_title();
    draw_tab(Tab::properties,
             !title.empty()                                  ? std::string(title)
             : has_function                                  ? "Function"
             : session_.view_state().is_on_a_whole_problem() ? "Problem"
             : finding != nullptr                            ? "Finding"
                                                             : "Properties",
             [&] {
               if (!title.empty()) {
                 in_hand.draw_panel(panels_.prompt);
               } else if (has_function) {
                 panels_.function.draw(session_, panels_.prompt);
               } else if (id != 0) {
                 panels_.details.draw(session_);
               } else if (panels_.properties.draw(session_, panels_.form)) {
                 panels_.materials.open();
               }
             });
    draw_tab(Tab::move, "Move", [&] { panels_.move.draw(session_, panels_.form); });
    draw_tab(Tab::measure, "Measure", [&] { draw_measure(session_, panels_.form); });
    draw_tab(Tab::display, "Display", [&] { draw_display(session_); });
    ImGui::EndTabBar();
  }
}

void Workspace::draw_bottom_tabs() {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  if (session_.review_is_current()) {
    const std::string summary = panels_.list == Tab::problems
                                    ? report::problems_summary_of(*session_.review())
                                    : report::summary_of(*session_.review());
    const float left = corner.x + ImGui::GetContentRegionAvail().x - width_of(summary);
    if (left > corner.x + em(session_.sketch_editor().is_active() ? 68.0F
                             : session_.part_editor().is_active() ? 76.0F
                                                                  : 65.0F)) {
      text_at({left, corner.y + ImGui::GetStyle().FramePadding.y}, summary, packed(theme().faint));
    }
  }
  if (!ImGui::BeginTabBar("bottom")) {
    return;
  }

  const std::size_t open = session_.review() ? session_.review()->count_open_problems() : 0;
  draw_tab(Tab::problems, open > 0 ? fmt::format("Problems ({})", grouped(open)) : "Problems", [&] {
    panels_.list = Tab::problems;
    panels_.problems.draw(session_);
  });
  draw_tab(Tab::findings, "Findings", [&] {
    panels_.list = Tab::findings;
    panels_.findings.draw(session_);
  });
  draw_tab(Tab::matrix, "Matrix", [&] {
    if (const auto pair = panels_.matrix.draw(session_)) {
      panels_.findings.arrangement.between = pair;
      panels_.show(Tab::findings);
    }
  });
  draw_tab(Tab::screws, "Screws", [&] {
    if (draw_screws(session_)) {
      write_screws(panels_);
    }
  });
  draw_tab(Tab::fits, "Fits", [&] {
    if (draw_fits(session_)) {
      write_fits(panels_);
    }
  });
  draw_tab(Tab::rules, "Rules", [&] { panels_.rules.draw(session_); });
  draw_tab(Tab::views, "Views", [&] { draw_views(session_, panels_.prompt); });
  draw_tab(Tab::changes, "Changes", [&] {
    if (panels_.changes.draw(session_, panels_.form)) {
      write_offsets(panels_);
    }
  });
  draw_tab(Tab::sequence, "Sequence", [&] { draw_sequence(session_, panels_.form); });
  draw_tab(Tab::parameters, "Parameters",
           [&] { panels_.parameters.draw(session_, panels_.prompt); });
  draw_tab(Tab::process, "Process", [&] {
    wants_design_menu_ = panels_.process.draw(session_, panels_.prompt, panels_.form);
  });
  if (session_.sketch_editor().is_active()) {
    draw_tab(Tab::plan, "Plan", [&] { draw_plan(session_.sketch_editor(), plan_step_); });
  } else if (session_.part_editor().is_active()) {
    draw_tab(Tab::graph, "Graph", [&] {
      wants_feature_menu_ = draw_feature_graph(session_.part_editor()) || wants_feature_menu_;
    });
    draw_tab(Tab::machining, "Machining", [&] { panels_.machining.draw(session_, panels_.files); });
  }
  draw_tab(Tab::history, "History", [&] { draw_history(session_); });
  draw_tab(Tab::console, "Console", [&] { panels_.console.draw(session_); });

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

}  // namespace maquette::ui
