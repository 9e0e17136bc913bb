#include "app/ui/sketch_requests.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/edit_requests.hpp"
#include "modeler/base/text.hpp"
#include "modeler/sketch/constraints.hpp"
#include "modeler/sketch/trimming.hpp"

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
    PenInfo{"Centre line", 0, {"Click where the centre line starts.", "Click where it ends."}},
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
             "Click where the figure goes."}}};

// With its value too, if it is just a parameter's name, so that either can be changed.
std::string suggestion_for(Session& session, const std::string& kept, Measure measure) {
  const assembly::Parameters& parameters = session.sketcher().parameters();
  const PartId part = session.sketcher().study().part;
  const std::string shown = parameters.shown(part, kept);
  const auto key = is_name(shown) ? parameters.seen_from(part, shown) : std::nullopt;
  return key ? shown + " = " +
                   for_field(parameters.shown(key->owner, parameters[*key].expression), measure,
                             session.unit())
             : for_field(shown, measure, session.unit());
}

void ask_to_edit(Session& session, Prompt& prompt, const char* title, const std::string& about,
                 const std::string& suggestion, Measure measure, sketch::Words words) {
  prompt.ask(title,
             about + " Type a number, an expression, or NAME = VALUE to name it as a parameter.",
             suggestion, [&session, measure, words = std::move(words)](const std::string& typed) {
               sketch::Words all = words;
               all.insert(all.end(), {"=", from_field(typed, measure, session.unit())});
               if (session.sketcher().is_active()) {
                 session.sketcher().edit(all);
               }
             });
}

void ask_for_name(Session& session, Prompt& prompt, commands::Arguments plane,
                  std::string_view where) {
  const Stage& stage = session.stage();
  const std::string parent = stage.tree().path_of(place_for_new(stage));
  plane["PARENT"] = {parent};
  plane["--up"] = {stage.viewpoint().camera.y_up ? "y" : "z"};
  const auto begin = [&session, parent] {
    const assembly::Tree& tree = session.stage().tree();
    const Occurrence holder = tree.try_find(parent).value_or(0);
    const auto children = tree.children(tree.use_of(holder).part);
    if (!children.empty() && !tree.part(children.back()).sketch.empty()) {
      session.begin_sketching(holder + children.back().offset);
    }
  };
  prompt.ask("New sketch", fmt::format("It makes a part in {}, on {}. Its name:", parent, where),
             "part", [&session, plane, begin](const std::string& name) {
               commands::Arguments arguments = plane;
               arguments["NAME"] = {name};
               commands::name_from(arguments, "NAME");
               session.run("add", arguments, begin);
             });
}

}  // namespace

std::span<const PenInfo> all_pens() {
  return pens;
}

std::string for_field(const std::string& expression, Measure measure, LengthUnit unit) {
  const std::optional<double> plain = measure == Measure::length && unit == LengthUnit::inch
                                          ? try_number(expression)
                                          : std::nullopt;
  return plain ? format_number(*plain / millimetres_in(unit), 7) : expression;
}

std::string from_field(std::string_view typed, Measure measure, LengthUnit unit) {
  const std::vector<std::string_view> fraction = split(typed.substr(typed.rfind('=') + 1), '/');
  const bool is_plain = fraction.size() <= 2 && try_number(trim(fraction.front())) &&
                        try_number(trim(fraction.back()));
  if (measure != Measure::length || unit != LengthUnit::inch || !is_plain) {
    return std::string(trim(typed));
  }
  const std::string_view name = typed.substr(0, typed.rfind('=') + 1);
  return fmt::format("{}{}{}{}in", name, trim(fraction.front()), fraction.size() == 2 ? "/" : "",
                     fraction.size() == 2 ? trim(fraction.back()) : "");
}

std::optional<std::vector<Id>> try_edit(Session& session, const sketch::Words& words) try {
  return session.sketcher().edit(words);
} catch (const Error& error) {
  session.say(Message::Level::error, error.what());
  return std::nullopt;
}

std::vector<Kind> constraints_for(const Sketcher& sketcher) {
  const sketch::Sketch& sketch = sketcher.shown();
  std::vector<Kind> kinds;
  if (!std::ranges::all_of(sketcher.selection,
                           [&](Id id) { return sketch.entities.contains(id); }) ||
      std::ranges::all_of(sketcher.selection, [](Id id) { return id.number == 0; })) {
    return kinds;
  }
  for (std::size_t index = 0; index < sketch::kind_names.size(); ++index) {
    const auto kind = static_cast<Kind>(index);

    if (!is_dimension(kind) && arranged_for(sketch, kind, sketcher.selection)) {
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

void constrain_selection(Session& session, Kind kind) {
  if (try_edit(session, session.sketcher().on_selection(name_of(kind)))) {
    session.sketcher().selection.clear();
  }
}

bool has_own_entities(const Sketcher& sketcher) {
  return !sketcher.selection.empty() && std::ranges::all_of(sketcher.selection, [&](Id id) {
    return id.number != 0 && sketcher.shown().entities.contains(id);
  });
}

void delete_selection(Session& session) {
  Sketcher& sketcher = session.sketcher();
  std::erase_if(sketcher.selection, [](Id id) { return id.number == 0; });
  if (!sketcher.selection.empty()) {
    try_edit(session, sketcher.on_selection("delete"));
  }
}

void ask_for_value(Session& session, Prompt& prompt, Id id) {
  const sketch::Constraint& dimension = session.sketcher().shown().constraint(id);
  const Measure measure = dimension.kind == Kind::angle ? Measure::angle : Measure::length;
  std::string kind(name_of(dimension.kind));
  std::ranges::replace(kind, '-', ' ');
  ask_to_edit(
      session, prompt, "Dimension",
      fmt::format("{}, the {} of {}.", name_of(id),
                  dimension.of.size() == 1 && dimension.kind == Kind::distance ? "length" : kind,
                  list_of(dimension.of)),
      suggestion_for(
          session,
          dimension.is_reference() ? format_number(dimension.value, 6) : dimension.expression,
          measure),
      measure, {"value", name_of(id)});
}

void ask_for_radius(Session& session, Prompt& prompt, Id corner) {
  const sketch::Sketch& sketch = session.sketcher().shown();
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
  ask_to_edit(session, prompt, "Round the corner", "Its radius.",
              suggestion_for(session,
                             repeats ? last->expression
                                     : format_number(sketch::round_within(room / 5, room / 5), 6),
                             Measure::length),
              Measure::length, {"round", name_of(corner)});
}

void ask_for_depth(Session& session, Prompt& prompt) {
  const std::string& kept = session.sketcher().shown().depth_expression;
  ask_to_edit(session, prompt, "Extrude", "The depth, towards you; a negative one goes away.",
              kept.empty() ? session.unit() == LengthUnit::inch ? "0.5" : "10"
                           : suggestion_for(session, kept, Measure::length),
              Measure::length, {"extrude"});
}

void ask_for_sketch(Session& session, Prompt& prompt, const std::string& plane) {
  ask_for_name(session, prompt, {{"--sketch", {plane}}},
               fmt::format("its {} plane", plane == "xy"   ? "XY"
                                           : plane == "xz" ? "XZ"
                                                           : "YZ"));
}

bool ask_for_sketch_on(Session& session, Prompt& prompt, const measure::Pick& pick) {
  const assembly::Tree& tree = session.stage().tree();
  const std::optional<motion::Locator> face = try_locator(tree, pick, motion::Alignment::faces);
  if (!face) {
    return false;
  }
  const Pose parent_from_world = tree.frame_of(place_for_new(session.stage())).inverse();
  const Vec3 normal = parent_from_world.linear * face->direction;
  const Vec3 origin = normal * normal.dot(parent_from_world * face->point);
  ask_for_name(
      session, prompt,
      {{"--sketch", {commands::exact_text(normal)}}, {"--at", {commands::exact_text(origin)}}},
      "the plane of that face");
  return true;
}

}  // namespace maquette::ui
