#include "app/ui/design/design_requests.hpp"

#include "app/ui/widgets/value_fields.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/layout/constraints.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using layout::Id;
using layout::Ids;
using layout::Kind;
using process::Role;
using process::Structure;
using process::Words;

Id parent_for_new(const LayoutEditor& layout_editor) {
  return layout_editor.node() ? layout_editor.node() : process::product;
}

std::string needed_name(const std::string& typed) {
  if (trim(typed).empty()) {
    throw Error("Give it a name.");
  }
  return "name=" + typed;
}

// The id at the end of the choice that is typed out, or of the only one that fits.
std::string id_from(const Field& field) {
  std::vector<std::string> fitting = field.choices;
  const bool is_whole = std::ranges::count(fitting, field.text) > 0;
  std::erase_if(fitting, [&](const std::string& one) {
    return is_whole ? one != field.text : !mentions(one, field.text);
  });
  if (fitting.size() != 1) {
    throw Error("{}: choose one from the list.", field.label);
  }
  const std::string id = fitting[0].substr(fitting[0].rfind('(') + 1);
  return id.substr(0, id.size() - 1);
}

Words with_picked(const LayoutEditor& layout_editor, std::string_view action) {
  Words words{std::string(action)};
  for (const Id id : layout_editor.picked) {
    words.push_back(name_of(id));
  }
  return words;
}

}  // namespace

void edit_process(EditorServices& services, Words words, const std::function<void()>& then) {
  services.run("process", {{"ACTION", std::move(words)}}, then);
}

void edit_layout(EditorServices& services, Words words) {
  services.run("layout", services.layout_editor().arguments_for(std::move(words)));
}

void ask_for_node(EditorServices& services, Prompt& prompt, Role role, bool is_held) {
  const Structure& structure = services.layout_editor().structure();
  const Id parent = parent_for_new(services.layout_editor());
  const std::string name = structure.name_of(parent);
  const bool follows = role == Role::function && structure.is(parent, Role::function);
  prompt.ask(
      role == Role::function ? "New function" : "New component",
      is_held
          ? fmt::format("'{}' holds it directly, in no order, with the data of the function above.",
                        name)
      : follows ? fmt::format("Name a function that comes after '{}'.", name)
      : role == Role::function
          ? fmt::format("Name a function of '{}'.", name)
          : fmt::format("Name a new piece of '{}'. The assembly gets it too.", name),
      "", [=, &services](const std::string& typed) {
        Words words{std::string(name_of(role)), needed_name(typed), "in=" + name_of(parent)};
        if (is_held) {
          words.insert(words.end(), {"held=yes", "shares=yes"});
        }
        edit_process(services, words);
      });
}

void ask_for_connector(EditorServices& services, EditForm& form, const Ids& ends) {
  const Structure& structure = services.layout_editor().structure();
  const Id chosen = services.layout_editor().node();
  const bool is_inside = ends.empty() && chosen && !structure.is(chosen, Role::component);
  const auto label_of = [&](Id id) {
    return fmt::format("{} ({})", structure.name_of(id), name_of(id));
  };
  std::vector<std::string> components;
  for (const Id id : structure.top_down()) {
    if (id != process::product && structure.is(id, Role::component)) {
      components.push_back(label_of(id));
    }
  }

  EditRequest request{.title = "New connector", .command = "process", .fields = {{"", "Name"}}};
  if (ends.size() == 2) {
    request.about = fmt::format("It joins '{}' and '{}'.", structure.name_of(ends[0]),
                                structure.name_of(ends[1]));
  } else {
    const Ids given = is_inside ? structure[chosen].ends : Ids();
    request.about =
        is_inside ? fmt::format("'{}' is decomposed into it.", structure.name_of(chosen)) : "";
    for (const std::size_t end : {0, 1}) {
      request.fields.push_back({"", end == 0 ? "It joins" : "and",
                                given.empty() ? "" : label_of(given[end]), "", Field::Kind::choice,
                                components});
    }
  }
  request.complete = [=](std::span<const Field> fields, commands::Arguments& arguments) {
    Words& words = arguments["ACTION"] = {"connector", needed_name(fields[0].text)};
    for (const std::size_t end : {0, 1}) {
      words.push_back(fields.size() > 1 ? id_from(fields[end + 1]) : name_of(ends[end]));
    }
    if (is_inside) {
      words.push_back("in=" + name_of(chosen));
    }
  };
  form.ask(services, std::move(request));
}

void ask_for_name(EditorServices& services, Prompt& prompt, Id node) {
  const Structure& structure = services.layout_editor().structure();
  prompt.ask(
      "Rename the node",
      structure.is(node, Role::component) ? "Its part in the assembly has the same name." : "",
      structure.is(node, Role::component)
          ? structure.tree.part_at(structure.occurrence_of(node)).name
          : structure[node].name,
      [=, &services](const std::string& typed) {
        edit_process(services, {"rename", name_of(node), needed_name(typed)});
      });
}

void ask_for_data(EditorServices& services, Prompt& prompt, Id function) {
  prompt.ask("The function's data",
             "Type KEY = VALUE, with a number or an expression, or KEY = none.", "",
             [=, &services](const std::string& typed) {
               const std::size_t mark = typed.find('=');
               if (mark == std::string::npos) {
                 throw Error("An = is missing.");
               }
               edit_process(services, {"data", name_of(function),
                                       fmt::format("{}={}", trim(typed.substr(0, mark)),
                                                   trim(typed.substr(mark + 1)))});
             });
}

std::string meaning_of_drop(const Structure& structure, Id node, Id target) {
  const std::string name = structure.name_of(target);
  if (node == target || node == process::product || structure[node].parent == target) {
    return "";
  }
  if (structure.is(node, Role::function)) {
    return fmt::format(
        "{} '{}'", structure.is(target, Role::function) ? "Put it after" : "Make it a function of",
        name);
  }
  if (structure.is(target, Role::function)) {
    return fmt::format("Let '{}' point to it", name);
  }
  const bool joins = structure.is(node, Role::component) && structure.is(target, Role::component) &&
                     !structure.holds(target, node);
  return fmt::format("{} '{}'", joins ? "Connect it to" : "Hang it under", name);
}

void drop_node(EditorServices& services, EditForm& form, Id node, Id target) {
  const Structure& structure = services.layout_editor().structure();
  if (structure.is(node, Role::component) && structure.is(target, Role::component) &&
      !structure.holds(target, node)) {
    ask_for_connector(services, form, {node, target});
    return;
  }

  // A node that no function points to yet moves under the first that does.
  const bool is_shared = !structure.is(node, Role::function) &&
                         structure.is(target, Role::function) &&
                         structure[node].parent != structure.holder_of(target);
  edit_process(services, is_shared ? Words{"share", name_of(target), name_of(node)}
                                   : Words{"change", name_of(node), "in=" + name_of(target)});
}

void choose_strategy(EditorServices& services, Id node, process::Strategy strategy) {
  LayoutEditor& layout_editor = services.layout_editor();
  process::Design trial = layout_editor.analysis().design;
  trial.nodes.at(node).strategy = strategy;
  const Structure structure(trial, layout_editor.structure().tree);
  layout_editor.loop.clear();
  for (const Id id : structure.top_down()) {
    if (layout_editor.loop.empty() && structure.strategy_of(id) == process::Strategy::sq) {
      layout_editor.loop = loop_in(structure, id);
    }
  }
  if (layout_editor.loop.empty()) {
    edit_process(services, {"strategy", name_of(node), std::string(name_of(strategy))});
  }
}

void choose_joint(EditorServices& services, Id connector, process::JointKind kind) {
  const std::optional<process::Joint>& joint =
      services.layout_editor().structure()[connector].joint;
  edit_process(services, {"joint", name_of(connector), std::string(name_of(kind))},
               [&services, has_place = joint && joint->at] {
                 if (!has_place) {
                   services.begin_layout();
                   services.layout_editor().use(LayoutPen::joint);
                 }
               });
}

void constrain_picked(EditorServices& services, Prompt& prompt, Kind kind) try {
  LayoutEditor& layout_editor = services.layout_editor();
  const layout::Constraint drawn =
      constraint_for(layout_editor.shown(), kind, layout_editor.picked);
  const Words words =
      with_picked(layout_editor, layout::kind_names.at(static_cast<std::size_t>(kind)));
  if (!is_dimension(kind)) {
    edit_layout(services, words);
    layout_editor.picked.clear();
    return;
  }
  prompt.ask("Dimension",
             fmt::format("The {}.{} NAME = ? only measures it.", words_for(drawn), how_to_type),
             for_field(format_number(drawn.value), measure_of(kind), services.unit()),
             [=, &services](const std::string& typed) {
               Words all = words;
               if (trim(typed).ends_with('?')) {
                 all.push_back(fmt::format("as={}", trim(typed.substr(0, typed.find('=')))));
               } else {
                 all.push_back('=' + from_field(typed, measure_of(kind), services.unit()));
               }
               edit_layout(services, all);
               services.layout_editor().picked.clear();
             });
} catch (const Error& error) {
  services.say(Message::Level::error, error.what());
}

void dimension_picked(EditorServices& services, Prompt& prompt) {
  LayoutEditor& layout_editor = services.layout_editor();
  if (!applies_to(Kind::distance, layout_editor.picked)) {
    layout_editor.use(LayoutPen::select);
    services.say(Message::Level::info,
                 "Pick an edge first, or with Ctrl two vertices, edges or faces.");
    return;
  }
  const double angle =
      applies_to(Kind::angle, layout_editor.picked)
          ? constraint_for(layout_editor.shown(), Kind::angle, layout_editor.picked).value
          : 0;
  constrain_picked(services, prompt, angle > 1 && angle < 179 ? Kind::angle : Kind::distance);
}

void ask_for_value(EditorServices& services, Prompt& prompt, Id dimension) {
  const layout::Constraint& own = services.layout_editor().shown().constraints.at(dimension);
  if (!is_dimension(own.kind) || own.is_measured) {
    return;
  }
  const assembly::Tree& tree = services.layout_editor().structure().tree;
  const Measure measure = measure_of(own.kind);
  const std::string suggestion =
      suggestion_for(assembly::Parameters(tree.bom()), tree.part_at(0).id, own.expression, measure,
                     services.unit());
  prompt.ask(
      "Dimension", fmt::format("{}: the {}.{}", name_of(dimension), words_for(own), how_to_type),
      suggestion, [=, &services](const std::string& typed) {
        edit_layout(services,
                    {"value", name_of(dimension),
                     '=' + from_field(keeping_link(suggestion, typed), measure, services.unit())});
      });
}

void erase_picked(EditorServices& services) {
  LayoutEditor& layout_editor = services.layout_editor();
  std::erase_if(layout_editor.picked, [](Id id) { return id.letter == 'W'; });
  if (!layout_editor.picked.empty()) {
    edit_layout(services, with_picked(layout_editor, "erase"));
  }
  layout_editor.picked.clear();
}

bool can_attach(const LayoutEditor& layout_editor) {
  const Ids& picked = layout_editor.picked;
  return !picked.empty() && picked.size() <= 3 && std::ranges::none_of(picked, [&](const Id& id) {
    return id.letter == 'D' || (&id != picked.data() && dimension_of(id) == 0);
  });
}

void attach_to_picked(EditorServices& services, Id component, bool snaps) {
  const LayoutEditor& layout_editor = services.layout_editor();
  Words words{"attach", name_of(component), snaps ? "snap=yes" : "snap=no"};
  for (std::size_t index = 0; index < layout_editor.picked.size(); ++index) {
    words.push_back(std::array{"", "z=", "x="}.at(index) + name_of(layout_editor.picked[index]));
  }
  edit_layout(services, words);
}

}  // namespace maquette::ui
