#include "app/ui/assembly/properties_panel.hpp"

#include "app/report/names.hpp"
#include "app/report/sizes.hpp"
#include "app/report/wording.hpp"
#include "app/ui/review/fits_panel.hpp"
#include "app/ui/review/screws_panel.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/measure/extent.hpp"
#include "modeler/design/family/sizes.hpp"
#include "modeler/design/feature/kinds/member.hpp"

#include <ranges>
#include <set>

namespace maquette::ui {
namespace {

void draw_place(std::string_view name, const Pose& pose, LengthUnit unit) {
  fact(name, format_place(pose.origin, unit));
  fact("", describe_turn(pose.linear), theme().faint);
}

void draw_position(const assembly::Tree& tree, Occurrence occurrence, LengthUnit unit) {
  const Pose frame = tree.frame_of(occurrence);
  draw_place("In parent", tree.frame_above(occurrence).inverse() * frame, unit);
  draw_place("In world", frame, unit);
  const assembly::Relation& relation = tree.relation(tree.use_of(occurrence));
  fact("Position",
       relation.fixed && has_moved(relation) ? "Moved since import, and fixed"
       : relation.fixed                      ? "Fixed"
       : has_moved(relation)                 ? "Moved since import"
                                             : "",
       theme().accent);
  fact("Follows", tree.bom().attachments.contains(relation.id) ? "The layout" : "", theme().accent);
  for (const auto& [key, expression] : relation.driven) {
    fact(key == relation.driven.begin()->first ? "Follows" : "",
         key + " = " +
             assembly::Parameters(tree.bom())
                 .shown(relation.parent.value_or(relation.child), expression),
         theme().accent);
  }
  if (const std::optional<Occurrence> claim = claim_over(tree, occurrence)) {
    fact("Claimed by", tree.part_at(*claim).owner, theme().accent);
  }
}

void draw_hints(MousePreset preset, bool is_empty) {
  heading("Nothing selected");
  wrapped_text(
      is_empty ? "The product is empty. Assembly › Add puts assemblies, parts and files into it."
               : "Click a part, or press Down for the first problem.",
      theme().faint);
  section("Mouse");
  const std::array<std::string_view, 4> hints = hints_for(preset);
  fact("Orbit", hints[0]);
  fact("Pan", hints[1]);
  fact("Zoom", hints[2]);
  fact("Box", hints[3]);
  fact("Fit", "F");
  fact("Menu", "Right-click");
}

}  // namespace

void PropertiesPanel::summarise(Session& session) {
  const ViewState& view_state = session.view_state();
  const assembly::Tree& tree = view_state.tree();
  summary_ = {view_state.selection(), session.snapshot()->mockup};
  std::vector<bool> is_inside(tree.bom().parts.size());
  for (const Occurrence top : view_state.subjects()) {
    const std::uint32_t part = tree.use_of(top).part;
    summary_.weight.add(view_state.mockup().weight(part), tree.world_from(top));
    is_inside[part] = true;
  }

  std::set<std::string> materials;
  const std::uint32_t first = tree.use_of(view_state.selection().front()).part;
  for (const std::uint32_t part : std::views::reverse(tree.bottom_up())) {
    const std::span<const assembly::Use> children = tree.children(part);
    for (const assembly::Use& child : children) {
      is_inside[child.part] = is_inside[child.part] || is_inside[part];
    }
    if (is_inside[part] && children.empty()) {
      materials.insert(tree.bom().parts[part].material);
    }
    if (const auto quantity = std::ranges::count(children, first, &assembly::Use::part);
        quantity > 0) {
      summary_.holders.emplace_back(part, quantity);
    }
  }
  summary_.material = materials.size() == 1 ? std::optional(*materials.begin()) : std::nullopt;
  summary_.box =
      view_state.selection().size() == 1 ? measure::tight_box(view_state.mockup(), first) : Box();
  if (view_state.selection().size() == 1) {
    summary_.identity = fasteners::identify(view_state.mockup(), first);
    const feature::History history = feature::history_of(tree.bom().parts[first]);
    if (const feature::Feature* member = member_in(history)) {
      summary_.member = *member;
    }
  }
}

bool PropertiesPanel::draw_material(Session& session) {
  const ViewState& view_state = session.view_state();
  const std::string shown = summary_.material.value_or("Several");
  ImGui::AlignTextToFramePadding();
  fact_name("Material");
  if (!begin_choice("##material", shown.empty() ? "None" : shown,
                    ImGui::GetContentRegionAvail().x)) {
    return false;
  }

  std::optional<commands::Arguments> arguments;
  const bool wants_table = ImGui::Selectable("Edit the table…");
  ImGui::Separator();
  if (ImGui::Selectable("None", shown.empty())) {
    arguments = {{"--clear", {""}}};
  }
  int id = 0;
  for (const auto& [name, density] : view_state.tree().bom().densities) {
    if (choice_row(++id, name, name == shown)) {
      arguments = {{"NAME", {name}}};
    }
  }
  ImGui::EndCombo();

  if (arguments) {
    for (const Occurrence top : view_state.subjects()) {
      (*arguments)["--for"].push_back(view_state.tree().path_of(top));
    }
    session.run("material", *arguments);
  }
  return wants_table;
}

void PropertiesPanel::draw_size(Session& session, const feature::Feature& member) {
  const family::Family& family = member.family->family;
  const std::vector<family::Size> rows = family.rows();
  const std::optional<std::size_t> present = size_of(member);
  const auto name_of = [&](std::size_t row) {
    return rows[row].name.empty() ? fmt::format("Size {}", row + 1) : rows[row].name;
  };
  ImGui::AlignTextToFramePadding();
  fact_name("Family");
  mark_next_widget(Widget::size_list);
  if (!begin_choice("##size", present ? name_of(*present) : "No size of its table",
                    ImGui::GetContentRegionAvail().x)) {
    return;
  }
  if (ImGui::Selectable("Show its drawing and its table")) {
    session.family_editor().open_text(family.name + ".neutral", member.family->text);
  }
  ImGui::Separator();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (choice_row(static_cast<int>(row), name_of(row), row == present)) {
      session.run("size", {{"PATH", {session.view_state().tree().path_of(summary_.selection[0])}},
                           {"SIZE", {std::to_string(row + 1)}}});
    }
    ImGui::SameLine(em(7));
    clipped_text(report::values_of_size(member, row), theme().faint, em(32));
  }
  ImGui::EndCombo();
}

void PropertiesPanel::draw_facts(Session& session, Occurrence occurrence) {
  ViewState& view_state = session.view_state();
  const assembly::Tree& tree = view_state.tree();
  const assembly::Use use = tree.use_of(occurrence);
  const LengthUnit unit = session.unit();
  if (!summary_.box.isEmpty()) {
    const Vec3 size = summary_.box.sizes() / millimetres_in(unit);
    const int decimals = unit == LengthUnit::inch ? 3 : 2;
    fact("Size", fmt::format("{} × {} × {} {}", format_number(size.x(), decimals),
                             format_number(size.y(), decimals), format_number(size.z(), decimals),
                             name_of(unit)));
  }
  if (const mesh::Model* model = view_state.mockup().model(use.part);
      model != nullptr && !model->bodies.empty()) {
    fact("Shape", is_exact(*model) ? "" : "A mesh");
    fact("Area", format_area(mesh::mass_of(*model).area, unit));
    fact("Bodies", model->bodies.size() > 1 ? grouped(model->bodies.size()) : "");
    if (const std::vector<std::string> names = report::body_names_of(model); !names.empty()) {
      fact("", some_of(names), theme().faint);
    }
  }
  draw_position(tree, occurrence, unit);
  for (const auto& [name, value] : tree.part(use).attributes) {
    fact(name, value);
  }

  if (!summary_.holders.empty()) {
    section(tree.use_count(use.part) > 1 ? "Used " + counted(tree.use_count(use.part), "time")
                                         : "Used once");
  }
  for (const auto& [holder, quantity] : summary_.holders) {
    const assembly::Part& part = tree.bom().parts[holder];
    if (begin_row(static_cast<int>(holder), false)) {
      view_state.select(occurrences_where(
          tree, [&](const assembly::Part& other) { return other.id == part.id; }));
    }
    fitted_text(fmt::format("{} in {}{}", grouped(quantity),
                            tree.use_count(holder) > 1
                                ? fmt::format("each of {} × ", grouped(tree.use_count(holder)))
                                : "",
                            part.name));
  }
}

bool PropertiesPanel::draw(Session& session, EditForm& form) {
  const ViewState& view_state = session.view_state();
  const assembly::Tree& tree = view_state.tree();
  if (view_state.selection().empty()) {
    draw_hints(session.preferences().settings.mouse, tree.size() == 1 && !tree.part_at(0).model);
    return false;
  }
  if (view_state.selection() != summary_.selection ||
      session.snapshot()->mockup != summary_.mockup) {
    summarise(session);
  }

  const bool is_single = view_state.selection().size() == 1;
  const Occurrence first = view_state.selection().front();
  const assembly::Part& part = tree.part_at(first);
  const assembly::Weight& weight = summary_.weight;
  heading(is_single ? part.name : grouped(view_state.selection().size()) + " selected");
  if (is_single) {
    fitted_text(tree.path_of(first), theme().faint);
    fact("Problem", part.problem, theme().warning);
    fact("Instance", report::instance_name_of(tree, tree.use_of(first)));
    fact("Number", part.number == part.name ? "As the name" : part.number);
    draw_identity(session, form, first, summary_.identity);
  }
  const mesh::Model* model =
      is_single ? view_state.mockup().model(tree.use_of(first).part) : nullptr;
  fact("Parts", model == nullptr ? grouped(weight.known + weight.unknown) : "");

  if (summary_.member) {
    draw_size(session, *summary_.member);
  }
  const bool wants_table = draw_material(session);
  fact("Mass", report::mass_of(weight, session.unit()),
       weight.unknown > 0 ? theme().warning : theme().ink);
  if (weight.known > 0 || (model != nullptr && !model->bodies.empty())) {
    const Vec3 centre =
        weight.known > 0 ? weight.centre : tree.world_from(first) * mesh::mass_of(*model).centroid;
    fact("Centre", format_place(centre, session.unit()));
    tooltip(weight.known > 0 && weight.unknown > 0
                ? "The centre of gravity of the parts whose mass is known."
                : "The centre of gravity, in the world.");
  }
  fact("Volume", model != nullptr && !mesh::is_closed(*model)
                     ? model->bodies.empty() ? "" : "Open: checked as surfaces"
                 : weight.volume > 0 ? format_volume(weight.volume, session.unit())
                                     : "");
  if (is_single) {
    draw_fastening(session, first, summary_.identity);
    if (summary_.identity.drive != fasteners::Drive::none) {
      section("Shape and place");
    }
    draw_facts(session, first);
  }
  if (view_state.selection() == summary_.selection &&
      (model != nullptr ||
       (view_state.selection().size() == 2 && view_state.subjects().size() == 2))) {
    draw_joints(session, summary_.selection);
  }
  return wants_table;
}

}  // namespace maquette::ui
