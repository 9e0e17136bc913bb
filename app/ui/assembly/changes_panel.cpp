#include "app/ui/assembly/changes_panel.hpp"

#include "app/report/positions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <utility>

namespace maquette::ui {
namespace {

void draw_revision(Session& session) {
  ViewState& view_state = session.view_state();
  const std::shared_ptr<const db::Records> records = session.snapshot()->records;
  const std::vector<assembly::Change>& changes = records->changes;
  if (changes.empty()) {
    ImGui::NewLine();
    centred_note("No changes from a revision",
                 "Select a node, and choose Assembly › Update from file.");
    return;
  }
  if (ImGui::Button("Colour the view by these")) {
    colour_by_revision(session);
  }
  ImGui::SameLine();
  text(report::summary_of(changes), theme().faint);
  if (!begin_table("revision", {{"Change", 7}, {"Node"}, {"How"}})) {
    return;
  }

  header_row();
  for_visible_rows(changes.size(), table_row_height(), [&](int index) {
    const assembly::Change& change = changes[index];
    ImGui::TableNextColumn();
    if (begin_row(index, false)) {
      view_state.select(occurrences_placed_by(
          view_state.tree(),
          [&](const assembly::Relation& relation) { return relation.id == change.relation; }));
    }
    const Colour colour = report::colour_of(change.kind);
    symbol(colour.is_set() ? Symbol::disc : Symbol::ring, colour.is_set() ? colour : theme().faint);
    text(name_of(change.kind));
    cell(change.path);
    cell(change.detail, theme().faint);
  });
  ImGui::EndTable();
}

}  // namespace

bool can_return(const ViewState& view_state) {
  return view_state.selection().size() == 1 &&
         has_moved(view_state.tree().relation(view_state.tree().use_of(view_state.selection()[0])));
}

void return_to_import(Session& session, EditForm& form) {
  const assembly::Tree& tree = session.view_state().tree();
  const Occurrence node = session.view_state().selection()[0];
  form.ask(session, {.title = "Return",
                     .command = "move",
                     .arguments = {{"PATH", {tree.path_of(node)}}, {"--home", {""}}},
                     .changed = {tree.parent_of(node)}});
}

void colour_by_revision(Session& session) {
  ViewState& view_state = session.view_state();
  view_state.remember();
  report::colour_by(view_state.edit().looks, view_state.tree(),
                    session.snapshot()->records->changes);
  view_state.select({});
}

bool ChangesPanel::draw_moves(Session& session, EditForm& form) {
  ViewState& view_state = session.view_state();
  const assembly::Tree& tree = view_state.tree();
  if (offsets_.empty()) {
    ImGui::NewLine();
    centred_note("Nothing has moved since import",
                 "What you move is listed here, to take back to the CAD system.");
    return false;
  }
  ImGui::BeginDisabled(!can_return(view_state));
  if (ImGui::Button("Return to its imported position")) {
    return_to_import(session, form);
  }
  ImGui::EndDisabled();
  ImGui::SameLine();
  const bool wants_file = ImGui::Button("Write as CSV…");
  if (!begin_table("moves", {{"Node"}, {"Shift, in its parent's axes", 17}, {"Turn", 17}})) {
    return wants_file;
  }

  header_row();
  for_visible_rows(offsets_.size(), table_row_height(), [&](int index) {
    const assembly::Offset& offset = offsets_[index];
    ImGui::TableNextColumn();
    if (begin_row(index, std::ranges::binary_search(view_state.selection(), offset.occurrence))) {
      view_state.select({offset.occurrence});
    }
    const std::size_t uses = linked_uses(tree, offset.occurrence);
    fitted_text(tree.path_of(offset.occurrence) +
                (uses > 1 ? fmt::format(" (in {})", counted(uses, "use")) : ""));
    cell(format_place(offset.shift(), session.unit()));
    cell(describe_turn(offset.turn()));
  });
  ImGui::EndTable();
  return wants_file;
}

bool ChangesPanel::draw(Session& session, EditForm& form) {
  if (std::exchange(mockup_, session.snapshot()->mockup) != session.snapshot()->mockup) {
    offsets_ = offsets_since_import(mockup_->tree());
  }
  shows_revision_ = !toggle_button("Moved since import", !shows_revision_) && shows_revision_;
  ImGui::SameLine(0, em(0.2F));
  shows_revision_ = toggle_button("Last revision", shows_revision_) || shows_revision_;
  ImGui::SameLine(0, em(1.5F));
  if (shows_revision_) {
    draw_revision(session);
    return false;
  }
  return draw_moves(session, form);
}

}  // namespace maquette::ui
