#include "app/ui/sketch/sketch_panels.hpp"

#include "app/ui/sketch/sketch_picture.hpp"
#include "app/ui/viewport/view_bar.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/kinds.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using sketch::Constraint;
using sketch::Id;
using sketch::Pen;

void draw_state(const SketchEditor& sketch_editor) {
  const sketch::Analysis& analysis = sketch_editor.analysis();
  if (analysis.solution.conflict) {
    strong_text("Constraints conflict", theme().danger);
    wrapped_text("Those in red cannot all hold. Change or delete one of them, or undo.",
                 theme().faint);
    return;
  }
  if (analysis.sketch.last_numbers.empty()) {
    strong_text("Nothing is drawn yet", theme().faint);
    return;
  }
  strong_text(summary_of(analysis.freedom),
              analysis.freedom.degrees == 0 ? theme().good : colour_of(Standing::free));
  if (analysis.freedom.degrees > 0) {
    wrapped_text("What is blue can still move.", theme().faint);
  }
  if (const std::vector<Id>& redundant = analysis.freedom.redundant; !redundant.empty()) {
    wrapped_text("Redundant, since others say as much: " + list_of(redundant) + '.',
                 colour_of(Standing::redundant));
  }
}

void draw_sweep(EditorServices& services, Prompt& prompt) {
  const SketchEditor& sketch_editor = services.sketch_editor();
  const feature::Feature& own = sketch_editor.feature();
  if (kind_of(own).drawing == feature::Drawing::points) {
    wrapped_text(fmt::format("There is a {} at each point.", own.kind), theme().faint);
  } else {
    if (ImGui::Button("Extrude…")) {
      ask_for_depth(services, prompt, "add");
    }
    if (own.number > 1 && button_in_line("Cut…")) {
      ask_for_depth(services, prompt, "remove");
    }
    if (button_in_line("Revolve…")) {
      ask_for_turn(services, prompt);
    }
  }
  if (!own.reason.empty() && !sketch_editor.analysis().solution.conflict) {
    wrapped_text(fmt::format("{}: {}.", own.name, own.reason), theme().warning);
  }
}

// Returns whether the sketch was edited.
bool draw_selection(EditorServices& services, Prompt& prompt) {
  SketchEditor& sketch_editor = services.sketch_editor();
  section("Selected: " + list_of(sketch_editor.selection));
  if (ImGui::Button("Delete")) {
    delete_selection(services);
    return true;
  }
  if (has_own_entities(sketch_editor) && button_in_line("Construction")) {
    return try_edit(services, sketch_editor.on_selection("construction")).has_value();
  }
  if (const Id only = sketch_editor.selection[0];
      sketch_editor.selection.size() == 1 && only.letter == 'D') {
    if (button_in_line("Value…")) {
      ask_for_value(services, prompt, only);
    }
    if (!sketch_editor.shown().constraint(only).is_reference() &&
        button_in_line("For reference only")) {
      return try_edit(services, sketch_editor.on_selection("reference")).has_value();
    }
  }
  for (const sketch::Kind kind : constraints_for(sketch_editor)) {
    if (button_in_line(label_of(kind))) {
      constrain_selection(services, kind);
      return true;
    }
  }
  return false;
}

// The constraints of the selected entities, or else all, with the troubled ones first.
std::vector<const Constraint*> listed_in(const SketchEditor& sketch_editor, bool of_selection) {
  std::vector<const Constraint*> listed;
  for (const Constraint& one : sketch_editor.shown().constraints) {
    if (!of_selection ||
        std::ranges::find_first_of(one.of, sketch_editor.selection) != one.of.end()) {
      listed.push_back(&one);
    }
  }
  std::ranges::stable_partition(listed, [&](const Constraint* one) {
    return sketch_editor.analysis().troubled.contains(one->id);
  });
  return listed;
}

void draw_constraints(EditorServices& services, Prompt& prompt) {
  SketchEditor& sketch_editor = services.sketch_editor();
  const bool of_selection = !sketch_editor.selection.empty() &&
                            sketch_editor.shown().entities.contains(sketch_editor.selection[0]);
  const std::vector<const Constraint*> listed = listed_in(sketch_editor, of_selection);
  if (listed.empty()) {
    return;
  }
  section(of_selection ? "Its constraints" : "Constraints");
  const sketch::Wording wording = sketch_editor.analysis().wording(sketch_editor.parameters());
  for_visible_rows(listed.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int row) {
    const Constraint& one = *listed[row];
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const bool is_hovered =
        ImGui::IsWindowHovered() &&
        ImGui::IsMouseHoveringRect(corner,
                                   {corner.x + ImGui::GetContentRegionAvail().x, corner.y + em(1)});
    if (begin_row(row, std::ranges::count(sketch_editor.selection, one.id) > 0)) {
      sketch_editor.selection = {one.id};
    }
    if (is_hovered) {
      sketch_editor.pointed = {one.id};
    }
    if (is_hovered && is_dimension(one.kind) &&
        ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
      ask_for_value(services, prompt, one.id);
    }
    clipped_text(wording.of(one), colour_of(standing_of(sketch_editor.analysis(), one.id)));
  });
}

}  // namespace

void draw_pens(SketchEditor& sketch_editor, const Canvas& canvas) {
  std::vector<ViewButton> buttons;
  for (const PenInfo& pen : all_pens()) {
    buttons.push_back({pen.label, name_of(Chord{pen.key}),
                       sketch_editor.pen() == static_cast<Pen>(buttons.size())});
  }
  if (const std::optional<std::size_t> clicked = draw_view_buttons(canvas, buttons)) {
    sketch_editor.use(static_cast<Pen>(*clicked));
  }
  const std::size_t done = sketch_editor.pen() == Pen::dimension ? sketch_editor.selection.size()
                                                                 : sketch_editor.clicks.size();
  draw_view_hint(canvas, all_pens()[static_cast<std::size_t>(sketch_editor.pen())].hints.at(done));
}

void draw_sketch_panel(EditorServices& services, Prompt& prompt) {
  SketchEditor& sketch_editor = services.sketch_editor();
  if (accent_button("Finish")) {
    sketch_editor.finish();
    return;
  }
  tooltip("K");
  ImGui::SameLine();
  fitted_text(fmt::format("{} of {}", sketch_editor.feature().name, sketch_editor.part().name));
  if (const std::size_t uses = services.view_state().tree().uses_of(sketch_editor.node());
      uses > 1) {
    wrapped_text(fmt::format("All {} of this part change.", counted(uses, "use")), theme().warning);
  }
  draw_state(sketch_editor);
  draw_sweep(services, prompt);
  if (sketch_editor.selection.empty() || !draw_selection(services, prompt)) {
    draw_constraints(services, prompt);
  }
}

void draw_plan(SketchEditor& sketch_editor, std::optional<std::size_t>& chosen) {
  const sketch::Analysis& analysis = sketch_editor.analysis();
  const sketch::Plan& plan = analysis.solution.solver.plan();
  if (plan.empty()) {
    centred_note("Nothing to construct yet",
                 "The steps that a change of a dimension replays are listed here.");
    return;
  }
  const sketch::Wording wording = analysis.wording(sketch_editor.parameters());
  std::optional<std::size_t> failed;
  if (const std::optional<sketch::Conflict>& conflict = analysis.solution.conflict) {
    wrapped_text(wording.of(*conflict), theme().danger);
    failed = conflict->failure.cause == sketch::Failure::Cause::step
                 ? std::optional(conflict->failure.index)
                 : std::nullopt;
  }

  std::optional<std::size_t> shown = chosen;
  ImGui::BeginChild("steps");
  for_visible_rows(plan.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int row) {
    const auto index = static_cast<std::size_t>(row);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    if (ImGui::IsWindowHovered() &&
        ImGui::IsMouseHoveringRect(
            corner, {corner.x + ImGui::GetContentRegionAvail().x, corner.y + em(1.3F)})) {
      shown = index;
    }
    if (begin_row(row, chosen == index)) {
      chosen = chosen == index ? std::nullopt : std::optional(index);
    }
    text(std::to_string(index + 1), theme().faint);
    ImGui::SameLine(em(2.5F));
    clipped_text(wording.of(plan[index]), failed == index ? theme().danger
                                          : plan[index].kind == sketch::Step::Kind::loose
                                              ? colour_of(Standing::free)
                                              : theme().ink);
  });
  ImGui::EndChild();
  if (shown && *shown < plan.size()) {
    sketch_editor.pointed = wording.found_by(plan[*shown]);
    sketch_editor.sources = wording.used_by(plan[*shown]);
  }
}

}  // namespace maquette::ui
