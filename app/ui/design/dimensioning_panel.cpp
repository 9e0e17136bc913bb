// The schemes in their order, the strategy of the selected node, and what can be done to the picks.
#include "app/ui/design/layout_picture.hpp"
#include "app/ui/design/process_panel.hpp"
#include "app/ui/design/strategy_words.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/layout/constraints.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;
using process::Analysis;
using process::Role;
using process::Strategy;

// The list has this height however many schemes there are, so that the buttons below stay put.
constexpr float scheme_rows = 4.4F;
constexpr std::size_t most_offered = 12;

void draw_scheme_row(LayoutEditor& layout_editor, layout::Stage stage) {
  const Analysis& analysis = layout_editor.analysis();
  const layout::State& state = analysis.states[stage];
  if (begin_row(static_cast<int>(stage), layout_editor.scheme() == stage)) {
    layout_editor.edit_scheme(layout_editor.scheme() == stage ? std::nullopt
                                                              : std::optional(stage));
  }
  mark_widget(Widget::scheme_row, stage);
  const Colour colour = !state.is_solved    ? theme().danger
                        : state.freedom > 0 ? theme().accent
                                            : theme().good;
  const std::string standing = !state.is_solved    ? "conflict"
                               : state.freedom > 0 ? fmt::format("{} free", state.freedom)
                               : analysis.plan.schemes[stage].vertices.empty() ? "empty"
                                                                               : "done";
  symbol(!state.is_solved    ? Symbol::triangle
         : state.freedom > 0 ? Symbol::ring
                             : Symbol::tick,
         colour);
  clipped_text(
      fmt::format("{}. {}", stage + 1, title_of(analysis.structure, analysis.order.turns[stage])),
      {}, ImGui::GetContentRegionAvail().x - width_of(standing) - em(0.6F));
  text_at_end(standing, colour);
}

void draw_order(LayoutEditor& layout_editor) {
  const std::size_t count = layout_editor.analysis().order.turns.size();
  constexpr std::array<std::string_view, 3> steps{"Previous", "All schemes", "Next"};
  if (const std::optional<int> clicked = segments(steps, layout_editor.scheme() ? -1 : 1)) {
    *clicked == 1 ? layout_editor.edit_scheme(std::nullopt) : layout_editor.step(*clicked - 1);
  }

  const float height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("schemes", {0, height * scheme_rows - em(0.2F)});
  ImGuiStorage& kept = *ImGui::GetStateStorage();
  if (const int now = layout_editor.scheme() ? static_cast<int>(*layout_editor.scheme()) : -1;
      kept.GetInt(1, -1) != now) {
    kept.SetInt(1, now);
    reveal_row(std::max(now, 0), height, 0);
  }
  for_visible_rows(count, height, [&](int stage) { draw_scheme_row(layout_editor, stage); });
  ImGui::EndChild();
}

void draw_strategy(EditorServices& services, Id id) {
  LayoutEditor& layout_editor = services.layout_editor();
  const process::Structure& structure = layout_editor.structure();
  ImGui::Separator();
  clipped_text("Strategy of " + structure.name_of(id), theme().faint);
  mark_next_widget(Widget::strategy);
  if (begin_choice("##strategy", words_for(structure[id].strategy).name,
                   ImGui::GetContentRegionAvail().x)) {
    for (int index = 0; index < std::ssize(process::strategy_names); ++index) {
      const auto offered = static_cast<Strategy>(index);
      if (choice_row(index, words_for(offered).name, offered == structure[id].strategy)) {
        choose_strategy(services, id, offered);
      }
      text(words_for(offered).when, theme().faint);
    }
    ImGui::EndCombo();
  }
  if (!layout_editor.loop.empty()) {
    std::string ring;
    for (const Id member : layout_editor.loop) {
      ring += structure.name_of(member) + " › ";
    }
    wrapped_text(
        fmt::format("To go one after another takes a chain or a star, and these form a loop: {}{}.",
                    ring, structure.name_of(layout_editor.loop[0])),
        theme().danger);
    return;
  }

  const Strategy strategy = structure.strategy_of(id);
  const StrategyWords words = words_for(strategy);
  wrapped_text(structure[id].strategy == strategy ? std::string(words.when)
                                                  : fmt::format("{}. {}", words.name, words.when),
               theme().faint);
  if (strategy == Strategy::sm || strategy == Strategy::ssm || structure.children_of(id).empty()) {
    return;
  }
  ImGui::AlignTextToFramePadding();
  text("One by one, from", theme().faint);
  ImGui::SameLine();
  const Id base = base_of(structure, id);
  if (begin_choice("##base", structure.name_of(base), ImGui::GetContentRegionAvail().x)) {
    for (const Id child : structure.children_of(id)) {
      if (choice_row(static_cast<int>(child.number), structure.name_of(child), child == base)) {
        edit_process(services,
                     {"strategy", name_of(id), std::string(name_of(structure[id].strategy)),
                      "base=" + name_of(child)});
      }
    }
    ImGui::EndCombo();
  }
}

void draw_owner_choice(EditorServices& services, std::size_t index, float width) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Analysis& analysis = layout_editor.analysis();
  const Ids& cells = analysis.ownership.groups[index].cells;
  const Id owner = analysis.ownership.owners[index];
  ImGui::PushID(static_cast<int>(index));
  const bool is_open =
      begin_choice("##owner", owner ? analysis.structure.name_of(owner) : "Give to…", width);
  if (is_open || ImGui::IsItemHovered()) {
    layout_editor.pointed = cells;
  }
  for (const Id id : is_open ? analysis.structure.top_down() : Ids()) {
    if (analysis.structure.is(id, Role::component) &&
        choice_row(static_cast<int>(id.number), analysis.structure.name_of(id), id == owner)) {
      edit_process(services, {"give", name_of(id), name_of(cells[0])});
    }
  }
  if (is_open) {
    ImGui::EndCombo();
  }
  ImGui::PopID();
}

// The components that could follow the picks: the selected one, the two of a selected connector,
// or else all.
Ids attachable(const LayoutEditor& layout_editor) {
  const process::Structure& structure = layout_editor.structure();
  const Id node = layout_editor.node();
  const bool is_connector = node && structure.is(node, Role::connector);
  Ids components = is_connector ? structure[node].ends
                   : node && node != process::product && structure.is(node, Role::component)
                       ? Ids{node}
                       : structure.top_down();
  std::erase_if(components, [&](Id id) {
    return id == process::product || !structure.is(id, Role::component);
  });
  return components;
}

void draw_attaching(EditorServices& services) {
  const process::Structure& structure = services.layout_editor().structure();
  const Ids components = attachable(services.layout_editor());
  if (components.empty()) {
    return;
  }
  int& chosen = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("to attach"));
  const auto known = std::ranges::find(components, static_cast<std::uint32_t>(chosen), &Id::number);
  const Id component = known == components.end() ? components.back() : *known;
  ImGui::AlignTextToFramePadding();
  text("Attach", theme().faint);
  ImGui::SameLine();
  if (begin_choice("##attached", structure.name_of(component), ImGui::GetContentRegionAvail().x)) {
    for (const Id id : components) {
      if (choice_row(static_cast<int>(id.number), structure.name_of(id), id == component)) {
        chosen = static_cast<int>(id.number);
      }
    }
    ImGui::EndCombo();
  }

  constexpr std::array<std::string_view, 2> ways{"From where it is", "With its frame here"};
  ImGui::PushID("attach");
  if (const std::optional<int> clicked = segments(ways, -1, Widget::attach)) {
    attach_to_picked(services, component, *clicked == 1);
  }
  ImGui::PopID();
}

void draw_picks(EditorServices& services, Prompt& prompt) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Ids picked = layout_editor.picked;
  section("Picked: " + list_of(picked));
  if (ImGui::Button("Erase")) {
    erase_picked(services);
  }
  for (const std::string_view& name : layout::kind_names) {
    const auto kind = static_cast<layout::Kind>(&name - layout::kind_names.data());
    if (applies_to(kind, picked) &&
        button_in_line(capitalised(name) + (is_dimension(kind) ? "…" : ""))) {
      constrain_picked(services, prompt, kind);
    }
  }
  if (picked[0].letter == 'D') {
    if (picked.size() == 1 && is_dimension(layout_editor.shown().constraints.at(picked[0]).kind) &&
        button_in_line("Value…")) {
      ask_for_value(services, prompt, picked[0]);
    }
    return;
  }

  const auto datum = std::ranges::find(picked, 'W', &Id::letter);
  ImGui::PushID("datums");
  if (const std::optional<int> clicked = segments(
          layout::datum_names, datum == picked.end() ? -1 : static_cast<int>(datum->number) - 1)) {
    const Id chosen{'W', static_cast<std::uint32_t>(*clicked + 1)};
    std::erase_if(layout_editor.picked, [&](Id id) { return id.letter == 'W' && id != chosen; });
    layout_editor.pick(chosen, true);
  }
  ImGui::PopID();
  const process::Ownership& ownership = layout_editor.analysis().ownership;
  if (const auto group = ownership.group_of.find(picked[0]); group != ownership.group_of.end()) {
    ImGui::AlignTextToFramePadding();
    text("Its group is for", theme().faint);
    ImGui::SameLine();
    draw_owner_choice(services, group->second, ImGui::GetContentRegionAvail().x);
  }
  if (can_attach(layout_editor)) {
    draw_attaching(services);
  }
}

void draw_offers(EditorServices& services) {
  const process::Ownership& ownership = services.layout_editor().analysis().ownership;
  const auto count = static_cast<std::size_t>(std::ranges::count(ownership.owners, Id()));
  if (count == 0 || services.layout_editor().structure().top_down().size() == 1) {
    return;
  }
  section(counted(count, "group") + " with no component");
  ImGui::PushID("offers");
  for (std::size_t index = 0, shown = 0; index < ownership.groups.size() && shown < most_offered;
       ++index) {
    if (!ownership.owners[index]) {
      draw_owner_choice(services, index, em(6.2F));
      ImGui::SameLine();
      clipped_text(contents_of(ownership.groups[index]));
      ++shown;
    }
  }
  ImGui::PopID();
}

void draw_constraints(EditorServices& services, Prompt& prompt, layout::Stage stage) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Analysis& analysis = layout_editor.analysis();
  const layout::State& state = analysis.states[stage];
  section(fmt::format("Scheme {}: {}", stage + 1, summary_of(analysis, stage)));
  const std::optional<Ids> conflict = layout_editor.conflict_of(stage);
  if (!state.is_solved) {
    wrapped_text(
        !conflict ? "Looking for what conflicts…"
        : conflict->empty()
            ? process::conflict_text(analysis.design.skeleton, {}, analysis.structure.tree.bom())
            : list_of(*conflict) + " cannot all hold. Change or erase one of them, or undo.",
        theme().danger);
  }

  const Ids& all = analysis.plan.schemes[stage].constraints;
  for_visible_rows(all.size(), ImGui::GetTextLineHeightWithSpacing(), [&](int index) {
    const Id id = all[index];
    const layout::Constraint& constraint = analysis.design.skeleton.constraints.at(id);
    if (begin_row(index, std::ranges::count(layout_editor.picked, id) > 0)) {
      layout_editor.pick(id, ImGui::GetIO().KeyCtrl);
    }
    if (ImGui::IsItemHovered()) {
      layout_editor.pointed = {id};
      if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
        ask_for_value(services, prompt, id);
      }
    }
    const bool is_redundant = std::ranges::count(state.redundant, id) > 0;
    clipped_text(
        fmt::format("{}: {}{}", name_of(id),
                    is_dimension(constraint.kind)
                        ? figure_of(constraint, services.unit()) + ", " + list_of(constraint.of)
                        : words_for(constraint),
                    is_redundant ? " (redundant)" : ""),
        std::ranges::count(conflict.value_or(Ids()), id) > 0 ? theme().danger
        : is_redundant                                       ? theme().warning
                                                             : Colour{});
  });
}

}  // namespace

void draw_dimensioning(EditorServices& services, Prompt& prompt) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Analysis& analysis = layout_editor.analysis();
  draw_order(layout_editor);

  const Id chosen = layout_editor.node() ? layout_editor.node() : process::product;
  const Id id =
      analysis.structure.is(chosen, Role::function) ? analysis.structure.holder_of(chosen) : chosen;
  layout_editor.picked.empty() ? draw_strategy(services, id) : draw_picks(services, prompt);
  draw_offers(services);

  // With nothing selected, the scheme shown is the first that needs attention, or that has anything
  // to show.
  layout::Stage stage = analysis.order.stages.at(id);
  while (!layout_editor.node() && stage + 1 < analysis.states.size() &&
         analysis.plan.schemes[stage].constraints.empty()) {
    ++stage;
  }
  const auto failed = std::ranges::find(analysis.states, false, &layout::State::is_solved);
  stage = failed == analysis.states.end()
              ? stage
              : static_cast<layout::Stage>(failed - analysis.states.begin());
  draw_constraints(services, prompt, layout_editor.scheme().value_or(stage));
}

}  // namespace maquette::ui
