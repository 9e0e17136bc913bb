#include "app/ui/sketch/sketch_requests.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/sketch/constraints.hpp"
#include "modeler/design/sketch/trimming.hpp"

namespace maquette::ui {
namespace {

using sketch::Id;
using sketch::Kind;

constexpr std::array pens{
    PenInfo{"Select",
            0,
            {"Drag what is free. Select entities to constrain them. Double-click a dimension."}},
    PenInfo{"Line",
            'L',
            {"Click where the line starts.", "Click the next corner. Esc or a double-click ends."}},
    PenInfo{"Centreline", 0, {"Click where the centre line starts.", "Click where it ends."}},
    PenInfo{"Rectangle", 'R', {"Click one corner.", "Click the opposite corner."}},
    PenInfo{"Circle", 'C', {"Click the centre.", "Click a point of the circle."}},
    PenInfo{"Arc", 'A', {"Click one end.", "Click the other end.", "Click a point of the arc."}},
    PenInfo{"Slot",
            'S',
            {"Click one centre.", "Click the other centre.", "Click a point of its side."}},
    PenInfo{"Point", 0, {"Click where the point goes."}},
    PenInfo{"Trim", 'T', {"Click the piece that is to go."}},
    PenInfo{"Round", 'U', {"Click a corner of two lines."}},
    PenInfo{"Dimension",
            'D',
            {"Click what is to be measured.", "Click a second entity, or where the figure goes.",
             "Click where the figure goes."}},
    PenInfo{"Project", 'P', {"Click an edge or a face of this part, or an edge of a neighbour."}}};

std::string suggestion_for(EditorServices& services, const std::string& kept, Measure measure) {
  return ui::suggestion_for(services.sketch_editor().parameters(),
                            services.sketch_editor().analysis().part, kept, measure,
                            services.unit());
}

// Asks for a value, and edits the sketch with `=VALUE` appended to the last of the words.
void ask_to_edit(EditorServices& services, Prompt& prompt, const char* title,
                 const std::string& about, const std::string& suggestion, Measure measure,
                 sketch::Words words) {
  prompt.ask(title, about + how_to_type, suggestion,
             [&services, measure, suggestion, words = std::move(words)](const std::string& typed) {
               sketch::Words all = words;
               // A new round only borrows its suggestion from the last one.
               const std::string value =
                   words[0] == "round" ? typed : keeping_link(suggestion, typed);
               all.back() += '=' + from_field(value, measure, services.unit());
               if (services.sketch_editor().is_active()) {
                 services.sketch_editor().edit(all);
               }
             });
}

void ask_for_name(EditorServices& services, Prompt& prompt, commands::Arguments plane,
                  std::string_view where) {
  const ViewState& view_state = services.view_state();
  const std::string parent = view_state.tree().path_of(place_for_new(view_state));
  plane["PARENT"] = {parent};
  plane["--up"] = {view_state.viewpoint().camera.y_up ? "y" : "z"};
  const auto begin = [&services, parent] {
    const assembly::Tree& tree = services.view_state().tree();
    const Occurrence holder = tree.try_find(parent).value_or(0);
    const auto children = tree.children(tree.use_of(holder).part);
    if (!children.empty() && !tree.part(children.back()).features.empty()) {
      services.begin_sketching(holder + children.back().offset, 1);
    }
  };
  prompt.ask("New sketch", fmt::format("It makes a part in {}, on {}. Its name:", parent, where),
             "part", [&services, plane, begin](const std::string& name) {
               commands::Arguments arguments = plane;
               arguments["NAME"] = {name};
               commands::name_from(arguments, "NAME");
               services.run("add", arguments, begin);
             });
}

}  // namespace

std::span<const PenInfo> all_pens() {
  return pens;
}

std::optional<std::vector<Id>> try_edit(EditorServices& services, const sketch::Words& words) try {
  return services.sketch_editor().edit(words);
} catch (const Error& error) {
  services.say(Message::Level::error, error.what());
  return std::nullopt;
}

std::vector<Kind> constraints_for(const SketchEditor& sketch_editor) {
  const sketch::Sketch& sketch = sketch_editor.shown();
  std::vector<Kind> kinds;
  if (!std::ranges::all_of(sketch_editor.selection,
                           [&](Id id) { return sketch.entities.contains(id); }) ||
      std::ranges::all_of(sketch_editor.selection, [](Id id) { return id.number == 0; })) {
    return kinds;
  }
  for (std::size_t index = 0; index < sketch::kind_names.size(); ++index) {
    const auto kind = static_cast<Kind>(index);

    if (!is_dimension(kind) && arranged_for(sketch, kind, sketch_editor.selection)) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

std::string label_of(Kind kind) {
  std::string label(kind == Kind::on      ? "on the curve"
                    : kind == Kind::fixed ? "fix"
                                          : name_of(kind));
  label[0] = static_cast<char>(label[0] - 'a' + 'A');
  return label;
}

void constrain_selection(EditorServices& services, Kind kind) {
  if (try_edit(services, services.sketch_editor().on_selection(name_of(kind)))) {
    services.sketch_editor().selection.clear();
  }
}

bool has_own_entities(const SketchEditor& sketch_editor) {
  return !sketch_editor.selection.empty() &&
         std::ranges::all_of(sketch_editor.selection, [&](Id id) {
           return id.number != 0 && sketch_editor.shown().entities.contains(id);
         });
}

void delete_selection(EditorServices& services) {
  SketchEditor& sketch_editor = services.sketch_editor();
  std::erase_if(sketch_editor.selection, [](Id id) { return id.number == 0; });
  if (!sketch_editor.selection.empty()) {
    try_edit(services, sketch_editor.on_selection("delete"));
  }
}

void ask_for_value(EditorServices& services, Prompt& prompt, Id id) {
  const sketch::Constraint& dimension = services.sketch_editor().shown().constraint(id);
  const Measure measure = dimension.kind == Kind::angle ? Measure::angle : Measure::length;
  std::string kind(name_of(dimension.kind));
  std::ranges::replace(kind, '-', ' ');
  ask_to_edit(
      services, prompt, "Dimension",
      fmt::format("{}, the {} of {}.", name_of(id),
                  dimension.of.size() == 1 && dimension.kind == Kind::distance ? "length" : kind,
                  list_of(dimension.of)),
      suggestion_for(
          services,
          dimension.is_reference() ? format_number(dimension.value, 6) : dimension.expression,
          measure),
      measure, {"value", name_of(id)});
}

void ask_for_radius(EditorServices& services, Prompt& prompt, Id corner) {
  const sketch::Sketch& sketch = services.sketch_editor().shown();
  const std::optional<std::array<Id, 2>> sides = corner_at(sketch, corner);
  if (!sides) {
    return;
  }
  const double room = std::min(sketch::Curve(sketch, (*sides)[0]).length,
                               sketch::Curve(sketch, (*sides)[1]).length);
  const auto last = std::ranges::find(sketch.constraints.rbegin(), sketch.constraints.rend(),
                                      Kind::radius, &sketch::Constraint::kind);
  const bool repeats =
      last != sketch.constraints.rend() && !last->is_reference() && last->value < room;
  ask_to_edit(services, prompt, "Round the corner", "Its radius.",
              suggestion_for(services,
                             repeats ? last->expression
                                     : format_number(sketch::round_within(room / 5, room / 5), 6),
                             Measure::length),
              Measure::length, {"round", name_of(corner)});
}

void ask_for_depth(EditorServices& services, Prompt& prompt, const std::string& mode) {
  const feature::Feature& own = services.sketch_editor().feature();
  const bool cuts = (mode.empty() ? own.choice("mode") : mode) == "remove";
  const auto depth = own.values.find("depth");
  sketch::Words words{"edit", own.name, "kind=extrude", "mode=" + mode, "depth"};
  std::erase(words, "mode=");
  ask_to_edit(
      services, prompt, cuts ? "Cut" : "Extrude",
      cuts ? "The depth, away from you." : "The depth, towards you; a negative one goes away.",
      depth == own.values.end()
          ? services.unit() == LengthUnit::inch ? "0.5" : "10"
          : suggestion_for(services, depth->second.expression, Measure::length),
      Measure::length, words);
}

void ask_for_turn(EditorServices& services, Prompt& prompt) {
  const SketchEditor& sketch_editor = services.sketch_editor();
  const std::vector<Id>& chosen = sketch_editor.selection;
  const bool has_line = chosen.size() == 1 && sketch_editor.shown().entities.contains(chosen[0]) &&
                        sketch_editor.shown()[chosen[0]].is_straight();
  const std::string line = has_line ? name_of(chosen[0])
                           : sketch_editor.feature().kind == "revolve"
                               ? sketch_editor.feature().choice("about")
                               : "auto";
  ask_to_edit(services, prompt, "Revolve",
              line == "auto"
                  ? "The angle about the centre line. For another line or an axis, select it first."
                  : "The angle about " + line + '.',
              "360", Measure::angle,
              {"edit", sketch_editor.feature().name, "kind=revolve", "about=" + line, "angle"});
}

void ask_for_wall(EditorServices& services, Prompt& prompt) {
  const feature::Feature& own = services.sketch_editor().feature();
  sketch::Words words{"edit", own.name, "kind=extrude", "depth=10", "wall"};
  if (own.values.contains("depth")) {
    std::erase(words, "depth=10");
  }
  ask_to_edit(services, prompt, "Thin extrude",
              "The thickness of a wall along the curves, which may be open. Its depth and side are "
              "in the feature's form.",
              services.unit() == LengthUnit::inch ? "0.08" : "2", Measure::length, words);
}

void ask_for_pipe(EditorServices& services, Prompt& prompt) {
  ask_to_edit(services, prompt, "Sweep",
              "The diameter of a pipe or a cable along the curves. Its wall and bends are in the "
              "feature's form.",
              services.unit() == LengthUnit::inch ? "0.25" : "6", Measure::length,
              {"edit", services.sketch_editor().feature().name, "kind=sweep", "diameter"});
}

void project(EditorServices& services, const measure::Pick& pick) {
  const SketchEditor& sketch_editor = services.sketch_editor();
  const assembly::Tree& tree = services.view_state().tree();
  const bool is_edge = pick.kind == measure::Pick::Kind::edge;
  sketch::Words words{"project"};
  if (pick.occurrence == sketch_editor.node() &&
      (is_edge || pick.kind == measure::Pick::Kind::face)) {
    words.push_back((is_edge ? "edge@" : "face@") + commands::exact_text(pick.point));
  } else if (is_edge) {
    words.insert(words.end(), {commands::exact_text(tree.world_from(pick.occurrence) * pick.point),
                               "of", tree.path_of(pick.occurrence)});
  } else {
    return;
  }
  services.run("sketch", sketch_editor.arguments_for(words));
}

void ask_for_sketch(EditorServices& services, Prompt& prompt, const std::string& plane) {
  ask_for_name(services, prompt, {{"--sketch", {plane}}},
               fmt::format("its {} plane", plane == "xy"   ? "XY"
                                           : plane == "xz" ? "XZ"
                                                           : "YZ"));
}

bool ask_for_sketch_on(EditorServices& services, Prompt& prompt, const measure::Pick& pick) {
  const assembly::Tree& tree = services.view_state().tree();
  const std::optional<motion::Locator> face = try_locator(tree, pick, motion::Alignment::faces);
  if (!face) {
    return false;
  }
  const Pose parent_from_world = tree.frame_of(place_for_new(services.view_state())).inverse();
  const Vec3 normal = parent_from_world.linear * face->direction;
  const Vec3 origin = normal * normal.dot(parent_from_world * face->point);
  ask_for_name(
      services, prompt,
      {{"--sketch", {commands::exact_text(normal)}}, {"--at", {commands::exact_text(origin)}}},
      "the plane of that face");
  return true;
}

}  // namespace maquette::ui
