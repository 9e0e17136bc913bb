// The menu that changes the product: its structure, its positions and who works on what.
#include "app/commands/editing.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/assembly/sequence_panel.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/assembly/authoring.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;

// What the selection allows.
struct Chosen {
  Need is_open;
  Need is_one;
  Need is_one_child;
  Need are_children;
  const assembly::Part* part = nullptr;  // The part, if one node is selected.
  bool is_fixed = false;                 // Whether the first selected node is fixed.
};

Chosen chosen_in(Session& session) {
  const ViewState& view_state = session.view_state();
  const Occurrences& selection = view_state.selection();
  const Need is_open = need_product(session);
  const Need are_children = is_open.and_then(
      {!selection.empty() && selection[0] != 0, "Select parts or subassemblies first."});
  const Need is_one =
      is_open.and_then({selection.size() == 1, "Select one part or subassembly first."});
  return {is_open,
          is_one,
          is_one.and_then(are_children),
          are_children,
          is_one ? &view_state.tree().part_at(selection[0]) : nullptr,
          are_children && view_state.tree().relation(view_state.tree().use_of(selection[0])).fixed};
}

// An action that asks about the selected node, or about the topmost of those selected.
template <typename Make>
std::function<void()> asking(Panels& panels, Make maker) {
  return [&panels, make = std::move(maker)] {
    const ViewState& view_state = panels.session.view_state();
    if constexpr (std::is_invocable_v<Make, const assembly::Tree&, Occurrence>) {
      panels.form.ask(panels.session, make(view_state.tree(), view_state.selection()[0]));
    } else {
      panels.form.ask(panels.session, make(view_state.tree(), view_state.subjects()));
    }
  };
}

void ask_for_file(Panels& panels, bool as_revision) {
  ViewState& view_state = panels.session.view_state();
  const Occurrence node = !as_revision                     ? place_for_new(view_state)
                          : view_state.selection().empty() ? 0
                                                           : view_state.selection()[0];
  const std::string path = view_state.tree().path_of(node);
  const auto take = [&panels, as_revision, path](const commands::Arguments& arguments) {
    ViewState& now = panels.session.view_state();
    const Occurrence changed = now.tree().try_find(path).value_or(0);
    const auto show_changes = [&panels] {
      panels.changes.turn_to_revision();
      panels.show(Tab::changes);
    };
    panels.form.ask(panels.session,
                    {.title = "Import",
                     .command = "import",
                     .arguments = arguments,
                     .changed = {changed},
                     .then = as_revision ? show_changes : select_last_in(now, changed)});
  };
  const bool gives_shape = as_revision && is_placeholder(view_state.tree().part_at(node));
  const auto look_first = [=, &panels](const commands::Arguments& arguments) {
    if (as_revision && !gives_shape) {
      panels.comparison.preview_update(panels.session, arguments, std::bind_front(take, arguments));
    } else {
      take(arguments);
    }
  };
  panels.files.ask_to_open(
      gives_shape   ? "Give it a shape"
      : as_revision ? "Update from file"
                    : "Add a file",
      gives_shape   ? fmt::format("{} keeps its name, number and position.", path)
      : as_revision ? fmt::format("It replaces {}, and you see the changes first. Moves and "
                                  "decisions made here are kept.",
                                  path)
                    : fmt::format("It goes into {}, and starts at its frame.", path),
      panels.session.snapshot()->file.parent_path(), exchange::import_endings(),
      [=, &session = panels.session](const fs::path& file) {
        session.ask_how_to_read(
            file, {{"SOURCE", {file}}, {as_revision ? "--replace" : "--into", {path}}}, look_first);
      });
}

void ask_to_merge_table(Panels& panels) {
  const auto merge = [&panels](const commands::Arguments& arguments) {
    panels.session.run("import", arguments, [&panels] { panels.show(Tab::console); });
  };
  constexpr std::array<std::string_view, 5> endings{".csv", ".tsv", ".txt", ".xlsx", ".xlsm"};
  panels.files.ask_to_open(
      "Merge a table", "Parts get the material and the attributes of the row with their number.",
      panels.session.snapshot()->file.parent_path(), endings,
      [&panels, merge](const fs::path& file) {
        panels.session.ask_how_to_read(file, {{"SOURCE", {file}}, {"--merge", {""}}}, merge);
      });
}

void add_new_nodes(Menus& menus, Panels& panels, const Chosen& chosen) {
  const auto adding = [&](const char* label, NewNode kind) {
    return Action{label, {}, chosen.is_open, [&panels, kind] {
                    panels.form.ask(panels.session,
                                    request_to_add(panels.session.view_state(), kind));
                  }};
  };
  menus.add_submenu("Add",
                    {adding("Assembly…", NewNode::assembly),
                     adding("Box…", NewNode::box),
                     adding("Cylinder…", NewNode::cylinder),
                     adding("Part without a shape…", NewNode::placeholder),
                     adding("Another use of a part…", NewNode::use),
                     {"From a file…", {}, chosen.is_open, [&] { ask_for_file(panels, false); }}});
  const bool lacks_shape = chosen.is_one && is_placeholder(*chosen.part);
  menus.add_submenu({},
                    {{lacks_shape ? "Give it a shape from a file…" : "Update from file…",
                      {},
                      chosen.is_open && panels.session.view_state().selection().size() <= 1,
                      [&] { ask_for_file(panels, true); },
                      false,
                      ActionId::update_from_file},
                     {"Merge a table…", {}, chosen.is_open, [&] { ask_to_merge_table(panels); }}});
}

void add_structure(Menus& menus, Panels& panels, const Chosen& chosen) {
  using assembly::Tree;
  const auto pattern = [&](bool in_circle) {
    return asking(panels, [in_circle](const Tree& tree, Occurrence node) {
      return request_for_pattern(tree, node, in_circle);
    });
  };
  const auto reparent = [](const Tree& tree, const Occurrences& nodes) {
    return request_to_reparent(tree, nodes);
  };
  const auto remove = [](const Tree& tree, const Occurrences& nodes) {
    return EditRequest{"Delete",
                       "delete",
                       {{"PARTS", paths_of(tree, nodes)}},
                       parents_of(tree, nodes),
                       fmt::format("Delete {}?", project::name_of(tree, nodes))};
  };
  const auto step = [&](const char* label, int key, int by) {
    return Action{label,
                  {key, with_control},
                  chosen.is_one_child.and_then({can_reorder(panels.session.view_state(), by),
                                                "It cannot go further within its assembly."}),
                  [&panels, by] { reorder(panels.session, panels.form, by); }};
  };
  menus.add_block(
      {{"Rename…", {GLFW_KEY_F2}, chosen.is_one, asking(panels, request_to_rename)},
       {"Number and attributes…", {}, chosen.is_one, asking(panels, request_to_edit)},
       {"Duplicate…", {}, chosen.is_one_child, asking(panels, request_to_duplicate)},
       {"Pattern in a line…", {}, chosen.is_one_child, pattern(false)},
       {"Pattern in a circle…", {}, chosen.is_one_child, pattern(true)},
       {"Replace…", {}, chosen.are_children, asking(panels, request_to_replace)},
       {"Put into another assembly…", {}, chosen.are_children, asking(panels, reparent)},
       {"Make a subassembly…", {}, chosen.are_children, asking(panels, request_to_group)},
       {"Delete", {GLFW_KEY_DELETE}, chosen.are_children, asking(panels, remove)}});
  menus.add_submenu("Sequence", {{"Play or pause",
                                  {GLFW_KEY_SPACE},
                                  chosen.is_open,
                                  [&] {
                                    SequencePlayer& sequence_player =
                                        panels.session.sequence_player();
                                    panels.show(Tab::sequence);
                                    sequence_player.is_playing() ? sequence_player.pause()
                                                                 : sequence_player.play();
                                  }},
                                 step("Assemble earlier", GLFW_KEY_UP, -1),
                                 step("Assemble later", GLFW_KEY_DOWN, 1)});
}

void add_positions(Menus& menus, Panels& panels, const Chosen& chosen) {
  using assembly::Tree;
  Session& session = panels.session;
  const auto fix = [frees = chosen.is_fixed](const Tree& tree, const Occurrences& nodes) {
    EditRequest request{
        frees ? "Free" : "Fix", "fix", {{"PARTS", paths_of(tree, nodes)}}, parents_of(tree, nodes)};
    request.arguments.set_flag("--free", frees);
    return request;
  };
  const auto redefine = [&session](const Tree& tree, Occurrence node) {
    return request_for_frame(tree, node, session.unit());
  };
  const auto drive = [&session](const Tree& tree, Occurrence node) {
    return request_for_position(tree, node, session.unit());
  };
  const auto reset = [](const Tree& tree, Occurrence node) {
    return EditRequest{
        "Reset the frame", "frame", {{"PATH", {tree.path_of(node)}}, {"--reset", {""}}}, {node}};
  };
  menus.add_block({{"Fixed", {}, chosen.are_children, asking(panels, fix), chosen.is_fixed},
                   {"Position by expressions…", {}, chosen.is_one_child, asking(panels, drive)},
                   {"Return to its imported position", {}, can_return(session.view_state()), [&] {
                      return_to_import(session, panels.form);
                    }}});
  menus.add_submenu(
      "Frame",
      {{"Redefine…", {}, chosen.is_one, asking(panels, redefine)},
       {"Reset", {}, chosen.is_one && chosen.part->datum != Pose{}, asking(panels, reset)}});
}

void add_claims(Menus& menus, Panels& panels, const Chosen& chosen) {
  const std::string owner = chosen.is_one ? chosen.part->owner : "";
  const bool is_own = owner == panels.session.user();
  const auto claim = [=](const assembly::Tree& tree, Occurrence node) {
    EditRequest request{"End the claim", "claim", {{"PATH", {tree.path_of(node)}}}};
    request.arguments.set_flag("--release", !owner.empty());
    if (!owner.empty() && !is_own) {
      request.arguments["--force"] = {""};
      request.about = fmt::format("{} has claimed {}. The history will show that you ended that.",
                                  owner, tree.path_of(node));
      request.confirms = true;
    }
    return request;
  };
  menus.add_block({{owner.empty() ? "Claim"
                    : is_own      ? "Release my claim"
                                  : "End another's claim…",
                    {},
                    chosen.is_one && (is_assembly(*chosen.part) || !owner.empty()),
                    asking(panels, claim)}});
}

}  // namespace

void add_assembly_menu(Menus& menus, Panels& panels) {
  const Chosen chosen = chosen_in(panels.session);
  menus.begin(Menu::assembly);
  for (const auto add : {add_new_nodes, add_structure, add_positions, add_claims}) {
    add(menus, panels, chosen);
  }
}

}  // namespace maquette::ui
