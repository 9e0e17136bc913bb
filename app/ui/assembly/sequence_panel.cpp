#include "app/ui/assembly/sequence_panel.hpp"

#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

// The selected node's place among its siblings after a move by `by`, counted from 0.
std::optional<std::ptrdiff_t> place_after(const ViewState& view_state, int by) {
  if (view_state.selection().size() != 1 || view_state.selection()[0] == 0) {
    return std::nullopt;
  }
  const assembly::Tree& tree = view_state.tree();
  const Occurrence parent = tree.parent_of(view_state.selection()[0]);
  const std::span<const assembly::Use> siblings = tree.children(tree.use_of(parent).part);
  const std::ptrdiff_t place =
      std::ranges::lower_bound(siblings, view_state.selection()[0] - parent, {},
                               &assembly::Use::offset) -
      siblings.begin() + by;
  return place >= 0 && place < std::ssize(siblings) ? std::optional(place) : std::nullopt;
}

void draw_transport(SequencePlayer& sequence_player) {
  const auto count = static_cast<float>(sequence_player.steps().size());
  if (accent_button(sequence_player.is_playing() ? "Pause###play" : "Play###play", em(4))) {
    sequence_player.is_playing() ? sequence_player.pause() : sequence_player.play();
  }
  ImGui::SameLine();
  ImGui::BeginDisabled(!sequence_player.place());
  if (ImGui::Button("Stop")) {
    sequence_player.stop();
  }
  ImGui::EndDisabled();

  ImGui::SameLine();
  auto place = static_cast<float>(sequence_player.place().value_or(count));
  ImGui::SetNextItemWidth(em(16));
  if (ImGui::SliderFloat("##place", &place, 0, count, "", ImGuiSliderFlags_NoRoundToFormat)) {
    sequence_player.seek(place);
  }
  ImGui::SameLine();
  int doublings = std::ilogb(sequence_player.speed);
  if (choice_box("##speed", doublings,
                 std::array<std::string_view, 6>{"×1", "×2", "×4", "×8", "×16", "×32"}, em(3.8F))) {
    sequence_player.speed = std::ldexp(1, doublings);
  }
}

void draw_controls(Session& session, EditForm& form) {
  SequencePlayer& sequence_player = session.sequence_player();
  const ViewState& view_state = session.view_state();
  draw_transport(sequence_player);
  for (const auto& [label, by] : {std::pair("Earlier", -1), {"Later", 1}}) {
    go_on_in_line(em(4));
    ImGui::BeginDisabled(!can_reorder(view_state, by));
    if (ImGui::Button(label)) {
      reorder(session, form, by);
    }
    ImGui::EndDisabled();
  }

  const Occurrences& selection = view_state.selection();
  const bool can_narrow = selection.size() == 1 && selection[0] != sequence_player.top() &&
                          view_state.tree().end_of(selection[0]) > selection[0] + 1;
  go_on_in_line(em(11));
  ImGui::BeginDisabled(!can_narrow && sequence_player.top() == 0);
  if (ImGui::Button(can_narrow || sequence_player.top() == 0 ? "Only this subassembly"
                                                             : "The whole product")) {
    sequence_player.set_top(can_narrow ? selection[0] : 0);
  }
  ImGui::EndDisabled();
}

}  // namespace

bool can_reorder(const ViewState& view_state, int by) {
  return place_after(view_state, by).has_value();
}

void reorder(Session& session, EditForm& form, int by) {
  const ViewState& view_state = session.view_state();
  const Occurrence node = view_state.selection()[0];
  form.ask(session, {.title = "Reorder",
                     .command = "reorder",
                     .arguments = {{"PATH", {view_state.tree().path_of(node)}},
                                   {"--to", {std::to_string(*place_after(view_state, by) + 1)}}},
                     .changed = {view_state.tree().parent_of(node)}});
}

void draw_sequence(Session& session, EditForm& form) {
  SequencePlayer& sequence_player = session.sequence_player();
  ViewState& view_state = session.view_state();
  const assembly::Tree& tree = view_state.tree();
  draw_controls(session, form);
  const Occurrences& steps = sequence_player.steps();
  if (steps.empty()) {
    centred_note("Nothing to assemble", "Each node of the tree is one step.");
    return;
  }
  if (!begin_table("sequence", {{"Step", 4}, {"Put"}, {"Into"}})) {
    return;
  }

  header_row();
  const float height = table_row_height();
  if (sequence_player.is_playing()) {
    reveal_row(sequence_player.current(), height, height, height);
  }
  for_visible_rows(steps.size(), height, [&](int index) {
    const Occurrence node = steps[index];
    const bool is_ahead =
        sequence_player.place() && static_cast<std::size_t>(index) > sequence_player.current();
    ImGui::TableNextColumn();
    if (begin_row(index, sequence_player.place()
                             ? static_cast<std::size_t>(index) == sequence_player.current()
                             : std::ranges::binary_search(view_state.selection(), node))) {
      view_state.select({node});
      sequence_player.place() ? sequence_player.seek(index + 1) : void();
    }
    text(grouped(index + 1), theme().faint);
    cell(tree.step_of(tree.use_of(node)), is_ahead ? theme().faint : theme().ink);
    cell(tree.path_of(tree.parent_of(node)), theme().faint);
  });
  ImGui::EndTable();
}

}  // namespace maquette::ui
