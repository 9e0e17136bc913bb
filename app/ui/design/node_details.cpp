// What the Process panel says of the selected node, and offers for it.
#include "app/ui/design/process_panel.hpp"
#include "app/ui/widgets/widgets.hpp"

#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using process::Role;
using process::Structure;

void draw_beginning(EditorServices& services, Prompt& prompt) {
  const assembly::Tree& tree = services.view_state().tree();
  wrapped_text("Break the product into functions, components and the connectors between them.",
               theme().faint);
  if (tree.size() > 1 && accent_button("Start from the assembly")) {
    edit_process(services, {"start"});
  }
  if (tree.size() > 1) {
    tooltip("Its children become components, with a connector wherever two touch.");
  }
  if (ImGui::Button("New function…")) {
    ask_for_node(services, prompt, Role::function);
  }
  if (button_in_line("New component…")) {
    ask_for_node(services, prompt, Role::component);
  }
}

void draw_component(EditorServices& services, Id id) {
  const Structure& structure = services.layout_editor().structure();
  const auto own = structure.design.attachments.find(structure[id].relation);
  if (own == structure.design.attachments.end()) {
    return;
  }
  ImGui::AlignTextToFramePadding();
  text("Its frame follows " + name_of(own->second.origin) + '.');
  if (button_in_line("Release")) {
    edit_process(services, {"detach", name_of(id)});
  }
}

void draw_connector(EditorServices& services, Id id) {
  LayoutEditor& layout_editor = services.layout_editor();
  const Structure& structure = layout_editor.structure();
  const process::Node& node = structure[id];
  clipped_text(fmt::format("Joins {} and {}", structure.name_of(node.ends[0]),
                           structure.name_of(node.ends[1])));
  if (begin_choice("##joint", node.joint ? name_of(node.joint->kind) : "No joint", em(7))) {
    if (choice_row(-1, "No joint", !node.joint)) {
      edit_process(services, {"joint", name_of(id), "none"});
    }
    for (int index = 0; index < std::ssize(process::joint_names); ++index) {
      const auto kind = static_cast<process::JointKind>(index);
      if (choice_row(index, name_of(kind), node.joint && node.joint->kind == kind)) {
        choose_joint(services, id, kind);
      }
    }
    ImGui::EndCombo();
  }
  if (!node.joint) {
    return;
  }

  if (button_in_line(node.joint->at ? "At " + name_of(node.joint->at) + "…" : "Place…")) {
    services.begin_layout();
    layout_editor.use(LayoutPen::joint);
  }
  const layout::Ids& picked = layout_editor.picked;
  const bool has_way = picked.size() == 1 && picked[0].letter != 'D' && dimension_of(picked[0]) > 0;
  ImGui::BeginDisabled(!has_way);
  const std::string way = has_way             ? name_of(picked[0])
                          : node.joint->along ? name_of(node.joint->along)
                                              : describe_direction(node.joint->direction);
  if (button_in_line("Along " + way)) {
    edit_process(services,
                 {"joint", name_of(id), std::string(name_of(node.joint->kind)), "along=" + way});
  }
  ImGui::EndDisabled();
  tooltip("For another direction, pick an edge, a face or a datum with Ctrl, and click here.");
}

void draw_function(EditorServices& services, Id id) {
  const Structure& structure = services.layout_editor().structure();
  const process::Node& node = structure[id];
  if (bool shares = node.shares_data; !structure.uppers_of(id).empty()) {
    if (ImGui::Checkbox("Shares the data from above", &shares)) {
      edit_process(services, {"change", name_of(id), shares ? "shares=yes" : "shares=no"});
    }
  }
  for (const Id target : node.shared) {
    ImGui::PushID(static_cast<int>(target.number));
    if (ImGui::SmallButton("Unshare")) {
      edit_process(services, {"unshare", name_of(id), name_of(target)});
    }
    ImGui::PopID();
    ImGui::SameLine();
    clipped_text(structure.name_of(target));
  }
}

}  // namespace

void draw_node_details(EditorServices& services, Prompt& prompt, EditForm& form) {
  const LayoutEditor& layout_editor = services.layout_editor();
  const Structure& structure = layout_editor.structure();
  if (structure.top_down().size() == 1) {
    draw_beginning(services, prompt);
    return;
  }
  if (!layout_editor.standings().empty()) {
    if (ImGui::Button("Verify")) {
      services.run("verify", {}, [&services] { services.layout_editor().wants_failure = true; });
    }
    ImGui::SameLine();
    clipped_text(report::summary_of(layout_editor.standings()), theme().faint);
  }
  const Id id = layout_editor.node() ? layout_editor.node() : process::product;
  const process::Node& node = structure[id];
  clipped_text(fmt::format("{} ({}{} {})", structure.name_of(id), node.is_held ? "held " : "",
                           name_of(node.role), name_of(id)),
               theme().accent);
  node.role == Role::component   ? draw_component(services, id)
  : node.role == Role::connector ? draw_connector(services, id)
                                 : draw_function(services, id);
  if (node.is_held) {
    return;
  }

  constexpr std::array<std::string_view, 3> additions{"+ Component", "+ Connector", "+ Function"};
  ImGui::PushID("additions");
  if (const std::optional<int> clicked = segments(additions, -1)) {
    const auto role = static_cast<Role>(*clicked);
    role == Role::connector ? ask_for_connector(services, form, {})
                            : ask_for_node(services, prompt, role);
  }
  ImGui::PopID();
  if (!layout_editor.is_active() && ImGui::Button("Edit the layout")) {
    services.begin_layout();
  }
}

}  // namespace maquette::ui
