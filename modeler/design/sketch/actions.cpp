#include "modeler/design/sketch/actions.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/sketch/constraints.hpp"
#include "modeler/design/sketch/diagnosis.hpp"
#include "modeler/design/sketch/drawing.hpp"
#include "modeler/design/sketch/snapping.hpp"
#include "modeler/design/sketch/trimming.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace maquette::sketch {
namespace {

// A coordinate, or a component of a unit vector, that is below this is zero but for rounding.
constexpr double zero_coordinate = 1e-9;

// The arguments of one action, and the sketch that it works on.
struct ActionCall {
  Sketch& sketch;
  const Binder& bind;
  Done& done;
  std::vector<std::string> words;
  std::string typed;  ///< What follows `=`.

  // Reads a name such as `P3`, `last` or `L1.end`.
  Id id(std::string_view word) const {
    const std::vector<std::string_view> steps = split(word, '.');
    const std::optional<Id> named =
        matches(steps[0], "last") && !done.made.empty() ? done.made.back() : id_named(steps[0]);
    if (!named) {
      throw Error("'{}' names nothing in the sketch. Names are such as P1, L2, L2.end or origin.",
                  word);
    }
    if (named->letter == 'D' || named->letter == 'K') {
      return sketch.constraint(*named).id;
    }
    const Entity& entity = sketch[*named];
    const std::string part = to_lower(steps.back());
    const Id found = steps.size() == 1                 ? *named
                     : part == "start"                 ? entity.start
                     : part == "end"                   ? entity.end
                     : is_among("centre center", part) ? entity.centre
                                                       : Id();
    if (!found) {
      throw Error("{} has no point '{}'.", name_of(*named), steps.back());
    }
    return found;
  }

  std::vector<Id> ids() const {
    std::vector<Id> all(words.size());
    std::ranges::transform(words, all.begin(), [&](const std::string& word) { return id(word); });
    return all;
  }

  // Reads `X,Y`, `X,Y@ENTITY` for a point on that entity, `X,Y@here` for one on the entity that is
  // there, or the name of an existing point.
  Place place(std::size_t at) const {
    const std::string_view word = words[at];
    if (word.find(',') == std::string_view::npos) {
      const Id point = id(word);
      if (sketch[point].shape != Shape::point) {
        throw Error("{} is no point. Give X,Y or a point's name.", word);
      }
      return {sketch.at(point), point};
    }
    const std::size_t mark = word.find('@');
    const std::vector<std::string_view> values = split(word.substr(0, mark), ',');
    if (values.size() != 2) {
      throw Error("'{}' is not a point of a sketch. Write two lengths as X,Y.", word);
    }
    Place read{{parse_length(values[0]), parse_length(values[1])}};
    if (mark != std::string_view::npos) {
      const std::string_view host = word.substr(mark + 1);
      read.on =
          matches(host, "here") ? entity_near(sketch, read.at, tolerance::edge_noise) : id(host);
      if (!read.on) {
        throw Error("The sketch has nothing at {}.", word.substr(0, mark));
      }
    }
    return read;
  }

  std::string drew(std::span<const Id> curves) {
    done.made.insert(done.made.end(), curves.begin(), curves.end());
    return "Draw " + list_of(curves);
  }

  void drive_by(Constraint& dimension, const std::string& text) const {
    auto [expression, value] = bind(text, dimension.kind == Kind::angle);
    drive(dimension, std::move(expression), value);
  }

  // For actions that depend on current positions. After a conflict the positions are unchanged.
  void solve() const { Solver(sketch).replay(sketch); }
};

std::string draw_chain(ActionCall& call) {
  const bool closes = matches(call.words.back(), "close");
  std::vector<Place> places;
  for (std::size_t at = 0; at + (closes ? 1 : 0) < call.words.size(); ++at) {
    places.push_back(call.place(at));
  }
  return call.drew(draw_polyline(call.sketch, places, closes));
}

std::string draw_round(ActionCall& call) {
  const Place centre = call.place(0);
  const bool has_radius = call.words[1].find(',') == std::string::npos &&
                          std::isalpha(static_cast<unsigned char>(call.words[1][0])) == 0;
  const Place rim =
      has_radius ? Place{centre.at + Vec2(parse_length(call.words[1]), 0)} : call.place(1);
  return call.drew(std::array{draw_circle(call.sketch, centre, rim)});
}

std::string round_off(ActionCall& call) {
  call.solve();
  const Bound radius = call.bind(call.typed, false);
  const Id corner = call.id(call.words[0]);
  call.done.made.push_back(round_corner(call.sketch, corner, radius.value));
  constrain(call.sketch, Kind::radius, {call.done.made.back()});
  drive(call.sketch.constraints.back(), radius.expression, radius.value);
  return "Round the corner at " + name_of(corner);
}

std::string drag_to(ActionCall& call) {
  const Id entity = call.id(call.words[0]);
  const Vec2 to = call.place(call.words.size() - 1).at;
  Solver solver(call.sketch);
  if (solver.replay(call.sketch)) {
    throw Error("Nothing can be dragged while constraints conflict.");
  }
  solver.drag(call.sketch, entity,
              call.words.size() == 3 ? call.place(1).at : Curve(call.sketch, entity).nearest(to),
              to);
  return "Drag " + name_of(entity);
}

Constraint& dimension_in(const ActionCall& call) {
  Constraint& dimension = call.sketch.constraint(call.id(call.words[0]));
  if (!is_dimension(dimension.kind)) {
    throw Error("{} is no dimension.", call.words[0]);
  }
  return dimension;
}

// Constrains the sketch fully: adds every constraint that would hold an entity in place, and then
// drops the new constraints that are redundant.
std::string define(ActionCall& call) {
  Sketch& sketch = call.sketch;
  call.solve();
  const Sketch before = sketch;
  const auto measure = [&](Kind kind, const std::vector<Id>& of) {
    constrain(sketch, kind, of);
    Constraint& added = sketch.constraints.back();
    drive(added, format_number(added.value, 9), parse_number(format_number(added.value, 9)));
  };
  for (const auto& [id, entity] : before.entities) {
    const Vec2 way =
        entity.is_straight() && id.number != 0 ? Curve(before, id).direction : Vec2::Ones();
    if (way.cwiseAbs().minCoeff() < zero_coordinate) {
      constrain(sketch, std::abs(way.y()) < zero_coordinate ? Kind::horizontal : Kind::vertical,
                {id});
    }
  }
  for (const auto& [id, entity] : before.entities) {
    if (entity.is_round()) {
      measure(entity.shape == Shape::circle ? Kind::diameter : Kind::radius, {id});
    }
    for (int axis = 0; axis < 2 && id.letter == 'P' && id != origin; ++axis) {
      if (std::abs(entity.at[axis]) < zero_coordinate) {
        constrain(sketch, Kind::on, {id, axis == 0 ? y_axis : x_axis});
      } else {
        measure(axis == 0 ? Kind::horizontal_distance : Kind::vertical_distance, {origin, id});
      }
    }
  }

  const std::vector<Id> redundant = freedom_of(sketch, Solver(sketch)).redundant;
  const std::vector<Constraint> all = std::exchange(sketch.constraints, before.constraints);
  sketch.last_numbers = before.last_numbers;
  for (Constraint one : std::span(all).subspan(before.constraints.size())) {
    if (std::ranges::count(redundant, one.id) == 0) {
      one.id.number = ++sketch.last_numbers[one.id.letter];
      sketch.constraints.push_back(std::move(one));
    }
  }
  return "Define the sketch fully";
}

struct Action {
  std::string_view name;
  std::string_view usage;  ///< Contains `=` if the action needs a value.
  std::size_t fewest;
  std::size_t most;
  std::string (*run)(ActionCall&);
};

constexpr std::size_t any = most_entities;

constexpr std::array actions{
    Action{"point", "X,Y", 1, 1,
           [](ActionCall& call) {
             return call.drew(std::array{draw_point(call.sketch, call.place(0))});
           }},
    Action{"line", "X,Y X,Y... [close]", 2, any, draw_chain},
    Action{"axis", "X,Y X,Y", 2, 2,
           [](ActionCall& call) {
             return call.drew(std::array{draw_line(call.sketch, call.place(0), call.place(1))});
           }},
    Action{"rectangle", "X,Y X,Y", 2, 2,
           [](ActionCall& call) {
             return call.drew(draw_rectangle(call.sketch, call.place(0), call.place(1)));
           }},
    Action{"circle", "CENTRE RADIUS", 2, 2, draw_round},
    Action{"arc", "CENTRE START END", 3, 3,
           [](ActionCall& call) {
             return call.drew(
                 std::array{draw_arc(call.sketch, call.place(0), call.place(1), call.place(2))});
           }},
    Action{"slot", "CENTRE CENTRE WIDTH", 3, 3,
           [](ActionCall& call) {
             return call.drew(
                 draw_slot(call.sketch, call.place(0), call.place(1), parse_length(call.words[2])));
           }},
    Action{"trim", "CURVE X,Y", 2, 2,
           [](ActionCall& call) {
             call.solve();
             trim_curve(call.sketch, call.id(call.words[0]), call.place(1).at);
             return "Trim " + call.words[0];
           }},
    Action{"round", "POINT = RADIUS", 1, 1, round_off},
    Action{"drag", "ENTITY [X,Y] X,Y", 2, 3, drag_to},
    Action{"construction", "ENTITY...", 1, any,
           [](ActionCall& call) {
             for (const Id id : call.ids()) {
               call.sketch.entities[id].is_construction =
                   !call.sketch[id].is_construction || id.number == 0;
             }
             return "Switch the construction of " + list_of(call.ids());
           }},
    Action{"value", "DIMENSION = VALUE", 1, 1,
           [](ActionCall& call) {
             call.drive_by(dimension_in(call), call.typed);
             return fmt::format("Set {} to {}", call.words[0], call.typed);
           }},
    Action{"reference", "DIMENSION", 1, 1,
           [](ActionCall& call) {
             dimension_in(call).expression.clear();
             return fmt::format("Make {} a reference", call.words[0]);
           }},
    Action{"label", "DIMENSION DX,DY", 2, 2,
           [](ActionCall& call) {
             dimension_in(call).label = call.place(1).at;
             return "Place " + call.words[0];
           }},
    Action{"delete", "NAME...", 1, any,
           [](ActionCall& call) {
             const std::vector<Id> ids = call.ids();
             for (const Id id : ids) {
               call.sketch.erase(id);
             }
             return "Delete " + list_of(ids);
           }},
    Action{"define", "", 0, 0, define}};

std::string add_constraint(ActionCall& call, Kind kind) {
  if (!is_dimension(kind) && !call.typed.empty()) {
    throw Error("`{}` has no value.", name_of(kind));
  }
  if ((is_dimension(kind) && call.typed.empty()) || kind == Kind::fixed) {
    call.solve();
  }
  const std::vector<Id> of = call.ids();
  const Id id = constrain(call.sketch, kind, of);
  if (is_dimension(kind)) {
    Constraint& dimension = call.sketch.constraints.back();
    call.drive_by(dimension, call.typed.empty() ? format_number(dimension.value, 9) : call.typed);
    call.done.made.push_back(id);
  }
  return fmt::format("Add {} ({}: {})", name_of(id), name_of(kind), list_of(of));
}

std::string carry_out(std::span<const std::string> words, ActionCall call) {
  if (words.empty()) {
    throw Error("`then` stands between two actions.");
  }
  bool has_value = false;
  for (const std::string& word : words.subspan(1)) {
    const std::size_t mark = has_value ? std::string::npos : word.find('=');
    if (!has_value && mark != 0) {
      call.words.push_back(word.substr(0, mark));
    }
    has_value = has_value || mark != std::string::npos;
    call.typed += has_value ? ' ' + word.substr(mark + 1) : "";
  }
  const std::string name = to_lower(words[0]);
  call.typed = on_one_line(trim(call.typed));
  if (has_value && call.typed.empty()) {
    throw Error("A value must follow `=`.");
  }

  if (const auto* kind = std::ranges::find(kind_names, name); kind != kind_names.end()) {
    return add_constraint(call, static_cast<Kind>(kind - kind_names.begin()));
  }
  const auto* action = std::ranges::find(actions, name, &Action::name);
  if (action == actions.end()) {
    std::vector<std::string_view> names(kind_names.begin(), kind_names.end());
    std::ranges::transform(actions, std::back_inserter(names), &Action::name);
    throw Error("There is no action '{}'.{} The command's --help lists them.", words[0],
                did_you_mean(name, names));
  }
  if (call.words.size() < action->fewest || call.words.size() > action->most ||
      call.typed.empty() == mentions(action->usage, "=")) {
    throw Error("Write `{} {}`.", action->name, action->usage);
  }
  return action->run(call);
}

}  // namespace

Done act(Sketch& sketch, std::span<const std::string> words, const Binder& bind,
         std::vector<Id> made) {
  Done done{.made = std::move(made)};
  std::size_t count = 0;
  for (auto start = words.begin();; ++start, ++count) {
    const auto end = std::find(start, words.end(), "then");
    const std::string description = carry_out({start, end}, {sketch, bind, done});
    if (count == 0) {
      done.description = description;
    }
    start = end;
    if (end == words.end()) {
      break;
    }
  }
  done.description += count > 0 ? fmt::format(", and {}", counted(count, "more action")) : "";
  return done;
}

std::string list_actions() {
  std::string text;
  for (const Action& action : actions) {
    text += fmt::format("  {} {}\n", action.name, action.usage);
  }
  for (const std::string_view name : kind_names) {
    const auto kind = static_cast<Kind>(std::ranges::find(kind_names, name) - kind_names.begin());
    text += fmt::format("  {} ENTITY...{}\n", name, is_dimension(kind) ? " [= VALUE]" : "");
  }
  return text;
}

std::string word_for(const Vec2& point) {
  return format_number(point.x(), 9) + ',' + format_number(point.y(), 9);
}

}  // namespace maquette::sketch
