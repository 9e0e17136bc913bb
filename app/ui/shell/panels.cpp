#include "app/ui/shell/panels.hpp"

namespace maquette::ui {

std::optional<TabArea> area_of(Tab tab, Workspace workspace) {
  const auto only_if = [](bool holds, TabArea area) {
    return holds ? std::optional(area) : std::nullopt;
  };
  const bool is_review = workspace == Workspace::review;
  const bool is_part = workspace == Workspace::part;
  using enum Tab;
  switch (tab) {
    case properties:
    case display:
      return TabArea::details;
    case move:
    case measure:
      return only_if(!is_part, TabArea::details);
    case problems:  // Whoever edits a part wants to see its problem go.
      return is_part ? TabArea::tables : only_if(is_review, TabArea::lists);
    case mechanism:
      return only_if(is_review, TabArea::details);
    case views:
    case markup:
      return only_if(is_review, TabArea::lists);
    case process:
      return only_if(workspace == Workspace::design, TabArea::tables);
    case plan:
    case graph:
    case machining:
      return only_if(is_part, TabArea::tables);
    case parameters:
    case team:
    case history:
    case console:
    case messages:
      return TabArea::tables;
    default:
      return only_if(is_review, TabArea::tables);
  }
}

Docks& Panels::docks() {
  Layout& layout = session.preferences().layout;
  return session.family_editor().is_active()
             ? layout.family
             : layout.workspaces.at(static_cast<std::size_t>(workspace));
}

void Panels::switch_to(Workspace next) {
  if (std::exchange(workspace, next) == next) {
    return;
  }
  session.layout_editor().leave();
  if (next == Workspace::part) {
    if (const std::optional<Occurrence> part = session.part_to_edit()) {
      session.begin_modelling(*part);
    } else {
      session.use_tool(ToolId::select);
    }
    return;
  }
  if (session.sketch_editor().is_active()) {
    session.sketch_editor().finish();
  }
  session.part_editor().leave();
  if (next == Workspace::design && session.view_state().problem() != nullptr) {
    session.view_state().select({});
  }
}

void Panels::bring_to_front(Tab tab) {
  if (!area_of(tab, workspace)) {
    switch_to(area_of(tab, Workspace::review)   ? Workspace::review
              : area_of(tab, Workspace::design) ? Workspace::design
                                                : Workspace::part);
  }
  asked_for.insert(tab);
  tabs_to_show.push_back(tab);
}

void Panels::show(Tab tab) {
  bring_to_front(tab);
  (area_of(tab, workspace) == TabArea::tables ? docks().bottom : docks().right).is_open = true;
}

void Panels::start_afresh() {
  comparison.close();
  problems = {};
  findings = {};
  matrix = {};
  rules = {};
  changes = {};
  workspace = Workspace::review;
  list = Tab::problems;
  tabs_to_show.clear();
  asked_for.clear();
}

}  // namespace maquette::ui
