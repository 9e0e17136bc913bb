#include "app/ui/review/measure_panel.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

void keep_dimension(Session& session) {
  session.edit([mark = session.measure_tool().to_keep(session.unit()).value()](
                   project::Edit& edit) { return add_mark(edit, mark); },
               project::Sharing::all_uses_with_notice, {},
               [&session] { session.measure_tool().clear_picks(); });
}

void draw_measure(Session& session, EditForm& form) {
  MeasureTool& measure_tool = session.measure_tool();
  const assembly::Tree& tree = session.view_state().tree();
  const bool is_on = session.tool() == ToolId::measure;
  const int snap = is_on ? static_cast<int>(measure_tool.snap()) : -1;
  if (const auto chosen =
          segments(std::array<std::string_view, 3>{"Faces, edges", "Points", "Parts"}, snap)) {
    session.use_tool(ToolId::measure);
    measure_tool.snap_to(static_cast<measure::Snap>(*chosen));
  }

  constexpr std::array<std::string_view, 4> hints{
      "Choose what to measure between, or press D.",
      "Click a face, an edge or a corner for its size, and a second for distance and angle.",
      "Click two points. They snap to corners, to the centres of circles and to the middles of "
      "edges.",
      "Click two parts, or two subassemblies in the tree."};
  if (measure_tool.picks().size() < 2) {
    wrapped_text(hints.at(snap + 1), theme().faint);
  }

  for (const measure::Pick& pick : measure_tool.picks()) {
    section(title_of(pick));
    ImGui::SameLine();
    fitted_text(tree.step_of(tree.use_of(pick.occurrence)), theme().faint);
    for (const measure::Reading& reading : readings_of(pick)) {
      fact(reading.name, figure_of(reading, session.unit()));
    }
    fact("At", pick.is_point()
                   ? format_place(tree.world_from(pick.occurrence) * pick.point, session.unit())
                   : "");
  }

  if (measure_tool.picks().size() == 1 &&
      measure_tool.picks()[0].kind != measure::Pick::Kind::part &&
      ImGui::Button("Put the part's frame here…")) {
    const measure::Pick& pick = measure_tool.picks()[0];
    form.ask(session, request_for_frame(tree, pick.occurrence, session.unit(), &pick));
  }
  if (const std::optional<measure::Between>& between = measure_tool.between()) {
    section("Between them");
    for (const measure::Reading& reading : between->readings) {
      fact(reading.name, figure_of(reading, session.unit()), theme().accent);
    }
    const Vec3 offset = (between->gap.on_b - between->gap.on_a).cwiseAbs();
    fact("In X, Y, Z", between->gap.distance > 0 ? format_place(offset, session.unit()) : "");
  }
  if (!measure_tool.picks().empty() && measure_tool.to_keep(session.unit())) {
    if (accent_button("Keep it")) {
      keep_dimension(session);
    }
    tooltip("Leaves this dimension on the model, and puts it into the report (Shift+D)");
  }
  if (const std::optional<measure::Between>& between = measure_tool.between()) {
    if (button_in_line("Raise a problem here…")) {
      form.ask(session, {.title = "Raise a problem",
                         .command = "raise",
                         .arguments = {{"--on", {tree.path_of(measure_tool.picks()[0].occurrence)}},
                                       {"--at", {commands::exact_text(between->gap.on_a)}},
                                       {"--to", {commands::exact_text(between->gap.on_b)}}},
                         .about = "It keeps this measurement.",
                         .fields = {{"TITLE", "What is wrong"},
                                    {"--assignee", "Assignee", "", "Nobody"},
                                    {"--note", "Note", "", "None"}}});
    }
  }
}

}  // namespace maquette::ui
