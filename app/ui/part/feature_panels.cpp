#include "app/ui/part/feature_panels.hpp"

#include "app/ui/part/feature_requests.hpp"
#include "app/ui/viewport/view_bar.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

using feature::Feature;
using feature::State;

std::string hint_for(const PartEditor& part_editor) {
  if (!part_editor.objection().empty()) {
    return part_editor.objection();
  }
  if (!part_editor.draft) {
    return part_editor.history().features.empty() ||
                   part_editor.history().features[0].kind == "import"
               ? "Drag a face, a round or a hole, or click it for more. Esc ends the editing."
               : "Click a face for its feature. Esc ends the editing.";
  }
  const std::string& key = part_editor.draft->picking;
  if (const direct::Sighting* found = part_editor.sighting(); found != nullptr && key.empty()) {
    const direct::Traits& traits = found->traits;
    return fmt::format(
        "{}. Drag it, or type the values and press Enter. Ctrl+click adds a face.",
        capitalised(direct::features_in_words(
            traits.noun, is_among("round chamfer", traits.noun) ? 1 : traits.count)));
  }
  if (key.empty()) {
    return part_editor.draft->is_new() ? "Enter makes it."
                                       : "Click a figure to type it, or drag its handle.";
  }
  const feature::Option* option = kind_of(part_editor.draft->feature).find(key);
  using enum feature::Option::Type;
  return key == "at"        ? "Click where it goes, on a flat face. Enter makes it."
         : key == "without" ? "Click a face that is to stay as it is."
         : key == "open"    ? "Click the faces that stay open. Enter makes it."
         : key == "around"  ? "Click the part that it is to make room for."
         : key == "for"     ? "Click the screw, the shaft or the hole of another part."
         : key == "through" ? "Click the points that it runs through, on any part. Enter makes it."
         : key == "face" && part_editor.draft->feature.kind == "draft"
             ? "Click the walls. Then press Pick beside From."
         : key == "face" ? "Click a face, a round, a hole, a pocket or a boss."
         : key == "from" && part_editor.is_editing_directly()
             ? "Click the face or the hole that stays."
         : option == nullptr        ? "Click the edge or the face that it is to follow."
         : option->type == edges    ? "Click edges, or a face for all its edges. Enter ends."
         : option->type == features ? "Click the features that are to be repeated. Enter ends."
         : option->type == plane    ? "Click a flat face, or choose a plane in the panel."
         : option->type == face     ? "Click the face that it ends on."
                                    : "Click an edge or a face that gives the direction.";
}

}  // namespace

Colour colour_of(const Feature& feature) {
  return feature.state == State::ok        ? theme().ink
         : feature.is_at_fault()           ? theme().danger
         : feature.state == State::useless ? theme().warning
                                           : theme().faint;
}

bool draw_feature_list(EditorServices& services) {
  PartEditor& part_editor = services.part_editor();
  const feature::History& history = part_editor.history();
  clipped_text("Features of " + part_editor.part().name, theme().faint);
  if (history.features.empty()) {
    wrapped_text(part_editor.part().model ? "It has none yet. What you add is built on its solid."
                                          : "It has none yet.",
                 theme().faint);
  }

  bool wants_menu = false;
  std::optional<feature::Number> clicked;
  ImGui::BeginChild("features");
  for_visible_rows(history.features.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int row) {
    const Feature& one = history.features[row];
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 end(corner.x + ImGui::GetContentRegionAvail().x,
                     corner.y + ImGui::GetTextLineHeightWithSpacing());
    const bool is_right_clicked = ImGui::IsWindowHovered() &&
                                  ImGui::IsMouseHoveringRect(corner, end) &&
                                  ImGui::IsMouseReleased(ImGuiMouseButton_Right);
    clicked =
        begin_row(row, &one == part_editor.selected()) || is_right_clicked ? one.number : clicked;
    mark_widget(Widget::feature_row, row);
    wants_menu = wants_menu || is_right_clicked;
    symbol(one.is_at_fault() || one.state == State::useless ? Symbol::triangle
           : one.is_built()                                 ? Symbol::disc
                                                            : Symbol::ring,
           one.state == State::ok ? theme().accent : colour_of(one));
    const std::string note =
        one.state == State::ok
            ? one.kind
            : to_lower(title_of(feature::state_names.at(static_cast<std::size_t>(one.state))));
    clipped_text(one.name, colour_of(one),
                 std::max(ImGui::GetContentRegionAvail().x - width_of(note) - em(0.6F), em(3)));
    text_at_end(note, theme().faint);
    if (std::cmp_equal(history.built.value_or(0), row + 1)) {
      ImGui::GetWindowDrawList()->AddLine({corner.x, end.y - em(0.2F)}, {end.x, end.y - em(0.2F)},
                                          packed(theme().accent), em(0.15F));
    }
  });
  ImGui::EndChild();

  if (clicked && part_editor.draft && part_editor.draft->picking == "of" && !wants_menu) {
    part_editor.draft->add_reference("of", {history[*clicked].name, history[*clicked].name},
                                     history);
  } else if (clicked) {
    part_editor.select(*clicked);
  }
  return wants_menu;
}

void draw_feature_bar(EditorServices& services, const Canvas& canvas) {
  const PartEditor& part_editor = services.part_editor();
  std::vector<ViewButton> buttons;
  buttons.reserve(kinds_in_the_bar);
  // The axis and the gear, which are seldom needed, are only in the menu, so that one row holds the
  // buttons.
  for (const std::string_view kind : offered_kinds().first(kinds_in_the_bar)) {
    buttons.push_back({title_of(kind),
                       kind == "sketch" ? "A sketch to extrude, cut or revolve"
                                        : std::string(feature::kind_named(kind).summary),
                       part_editor.draft && part_editor.draft->is_new() &&
                           part_editor.draft->saved_name.empty() &&
                           part_editor.draft->feature.kind == kind});
  }
  if (const std::optional<std::size_t> clicked = draw_view_buttons(canvas, buttons)) {
    begin_feature(services, offered_kinds()[*clicked]);
  }
  draw_view_hint(canvas, hint_for(part_editor));
}

}  // namespace maquette::ui
