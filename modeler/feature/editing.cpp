#include "modeler/feature/editing.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/feature/arranging.hpp"
#include "modeler/feature/driving.hpp"
#include "modeler/feature/options.hpp"
#include "modeler/feature/projection.hpp"
#include "modeler/sketch/constraints.hpp"

#include <fmt/format.h>

namespace maquette::feature {
namespace {

using assembly::Parameters;
using Words = std::span<const std::string>;

// Removes the settings with this key, and returns what was typed for them.
std::vector<std::string> take(Settings& settings, std::string_view key) {
  std::vector<std::string> taken;
  std::erase_if(settings, [&](const auto& setting) {
    taken.resize(taken.size() + (setting.first == key ? 1 : 0), setting.second);
    return setting.first == key;
  });
  return taken;
}

// At the commas that no bracket holds.
std::vector<std::string> coordinates_in(const std::string& typed) {
  std::vector<std::string> pieces(1);
  int depth = 0;
  for (const char letter : typed) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    letter == ',' && depth == 0 ? void(pieces.emplace_back()) : pieces.back().push_back(letter);
  }
  if (pieces.size() < 2 || pieces.size() > 3) {
    throw Error("'{}' is no place. Write X,Y in the sketch's plane, or X,Y,Z on the part.", typed);
  }
  return pieces;
}

// Whether the two have the same entities and constraints, and some dimension has another value.
bool differs_in_values(const sketch::Sketch& before, const sketch::Sketch& after) {
  using sketch::Constraint;
  const auto is_alike = [](const Constraint& a, const Constraint& b) {
    return a.id == b.id && a.is_reference() == b.is_reference();
  };
  return before.last_numbers == after.last_numbers &&
         before.entities.size() == after.entities.size() &&
         std::ranges::equal(before.constraints, after.constraints, is_alike) &&
         !std::ranges::equal(before.constraints, after.constraints, {}, &Constraint::value,
                             &Constraint::value);
}

class Editor {
 public:
  Editor(assembly::Bom& bom, PartId part, const Surroundings& surroundings)
      : bom_(bom), part_(bom.part(part)), around_(surroundings), history_(history_of(part_)) {}

  Outcome run(Words words);

  std::string add(Words words) {
    const Kind& kind = kind_named(to_lower(words[0]));
    if (kind.name == "import") {
      throw Error("A part that has a solid gets it as its first feature by itself.");
    }
    Settings settings = settings_in(words.subspan(1));
    begin(
        {.kind = std::string(kind.name),
         .sketch = kind.drawing == Drawing::none ? std::nullopt : std::optional(sketch::Sketch())},
        kind.name, settings);
    configure(std::move(settings));
    return "Add " + current().name;
  }

  std::string place(Words words) {
    SavedFeature saved = saved_in(*around_.library, words[0]);
    Settings settings = settings_in(words.subspan(1));
    std::string stem = words[0];
    std::ranges::replace_if(
        stem, [](char letter) { return (letter & 0x80) == 0 && std::isalnum(letter) == 0; }, '_');
    begin(std::move(saved.feature),
          is_name(stem) && !sketch::id_named(stem + '1') ? stem : "placed", settings);

    const std::string start =
        (is_name(current().name) ? current().name : fmt::format("f{}", current_)) + '_';
    for (const auto& [name, usual] : saved.parameters) {
      const std::vector<std::string> typed = take(settings, name);
      if (!part_.parameters.contains(start + name)) {
        add_parameter(bom_, part_.id, start + name, "0", usual.second);
      }
      set_parameter(bom_, {part_.id, start + name},
                    typed.empty() ? format_number(usual.first, 9) : typed.back());
    }
    for_expressions(current(), [&](const std::string&, std::string& expression) {
      expression =
          with_names(expression, [&](const Name& name) { return Name{"", start + name.name}; });
    });
    sets_parameter_ = true;

    const std::vector<std::string> places = places_in(settings);
    configure(std::move(settings));
    if (!places.empty()) {
      const std::vector<std::string> at = in_plane(places.back());
      configure({{"x", at[0]}, {"y", at[1]}});
    }
    return fmt::format("Place {} as {}", words[0], current().name);
  }

  std::string save(Words words) {
    if (trim(words[1]).empty()) {
      throw Error("A saved feature needs a name.");
    }
    (*around_.library)[on_one_line(trim(words[1]))] =
        saved_text(history_.named(words[0]), part_.id, Parameters(bom_));
    return fmt::format("Save {} as {}", words[0], words[1]);
  }

  std::string edit(Words words) {
    current_ = history_.named(words[0]).number;
    if (words.size() == 1) {
      return "";
    }
    edited_.insert(current_);
    configure(settings_in(words.subspan(1)));
    return fmt::format("Edit {} ({})", words[0], fmt::join(words.subspan(1), " "));
  }

  std::string extrude(Words words) {
    std::string typed = fmt::format("{}", fmt::join(words, " "));
    typed = trim(typed.substr(typed.starts_with('=') ? 1 : 0));
    const bool takes_it_away = matches(typed, "none");
    Settings settings{{"kind", takes_it_away ? "sketch" : "extrude"}};
    settings.resize(takes_it_away ? 1 : 2, {"depth", typed});
    sketched();
    configure(std::move(settings));
    return takes_it_away ? "Take the extrusion away" : "Extrude by " + typed;
  }

  std::string project(Words words) {
    Feature& feature = sketched();
    const auto known = feature.projections;
    if (words.size() == 1) {
      feature.projections[{}] = reference_from(history_, feature, words[0]);
      if (feature.projections[{}].kind == Reference::Kind::base) {
        throw Error("The sketch has the part's origin and axes already, as origin, x and y.");
      }
    } else if (words.size() != 3 || words[1] != "of") {
      throw Error("Write `project EDGE`, or `project X,Y,Z of PATH` for a neighbour's.");
    }
    settle();
    sketch::Sketch& sketch = current().sketch.value();
    sketch::Id id;
    if (words.size() == 3) {
      project_edge(sketch, id, std::array{around_.neighbour(words[2], parse_point(words[0]))});
    } else {
      id = std::ranges::find_if(current().projections, [&](const auto& entry) {
             return !known.contains(entry.first);
           })->first;
    }
    made_.push_back(id);
    is_lenient_ = true;
    return "Project " + name_of(id);
  }

  std::string rename(Words words) {
    Feature& feature = history_.named(words[0]);
    if (words[1] != words[0]) {
      require_free_name(history_, words[1]);
    }
    feature.name = words[1];
    return fmt::format("Rename {} to {}", words[0], words[1]);
  }

  std::string remove(Words words) {
    const Number number = history_.named(words[0]).number;
    Settings settings = settings_in(words.subspan(1));
    const std::vector<std::string> to = take(settings, "to");
    const std::vector<std::string> children = take(settings, "children");
    if (!settings.empty() || (!children.empty() && !is_among("delete keep", children[0]))) {
      throw Error("Write `delete FEATURE [children=delete|keep] [to=FACE]`.");
    }
    for (Feature& child : to.empty() ? std::span<Feature>() : history_.features) {
      if (Feature on{.references = {{"on",
                                     {child.references_for("on").begin(),
                                      child.references_for("on").end()}}}};
          on.parents().contains(number)) {
        child.references["on"] = {reference_from(history_, child, to[0])};
        edited_.insert(child.number);
      }
    }
    const std::vector<std::string> gone = erase(history_, number,
                                                children.empty()        ? Children::refuse
                                                : children[0] == "keep" ? Children::keep
                                                                        : Children::remove);
    is_lenient_ = true;
    return fmt::format("Delete {}", fmt::join(gone, ", "));
  }

  std::string move(Words words) {
    if (!is_among("before after", words[1])) {
      throw Error("Write `move FEATURE before OTHER` or `move FEATURE after OTHER`.");
    }
    reorder(history_, history_.named(words[0]).number, history_.named(words[2]).number,
            words[1] == "after");
    is_lenient_ = true;
    return fmt::format("Move {}", fmt::join(words, " "));
  }

  template <bool On>
  std::string set_suppressed(Words words) {
    for (const std::string& name : words) {
      suppress(history_, history_.named(name).number, On);
    }
    is_lenient_ = true;
    return fmt::format("{} {}", On ? "Suppress" : "Unsuppress", fmt::join(words, ", "));
  }

  std::string rollback(Words words) {
    const bool is_to_end = words[0] == "none";
    roll_back(history_, is_to_end ? std::nullopt : std::optional(history_.named(words[0]).number));
    is_lenient_ = true;
    return is_to_end ? "Roll forward to the end" : "Roll back to " + words[0];
  }

 private:
  Feature& current() { return history_[current_]; }

  // Unless one was named, the last that has a sketch.
  Feature& sketched() {
    for (const Feature& feature :
         history_.find(current_) == nullptr ? history_.features : std::span<Feature>()) {
      current_ = feature.sketch && feature.state != State::rolled_back ? feature.number : current_;
    }
    if (history_.find(current_) == nullptr || !current().sketch) {
      throw Error("There is no sketch for that action. `add sketch` begins one.");
    }
    return current();
  }

  sketch::Bound bound(const std::string& typed, Measure measure) {
    sets_parameter_ = sets_parameter_ || mentions(typed, "=");
    return bind_value(bom_, part_.id, typed, measure);
  }

  void begin(Feature feature, std::string_view stem, Settings& settings) {
    const std::vector<std::string> names = take(settings, "name");
    feature.name = names.empty() ? free_name(history_, stem) : names.back();
    require_free_name(history_, feature.name);
    current_ = insert(history_, part_, std::move(feature));
    added_.insert(current_);
  }

  void settle() {
    if (around_.workshop == nullptr) {
      throw Error("That action needs the part's solid.");
    }
    take_values(history_, part_.id, Parameters(bom_));
    place_sketch(part_, history_, current_, *around_.workshop);
  }

  // A place on the part also says which face is meant, unless `on` does.
  std::vector<std::string> places_in(Settings& settings) {
    std::vector<std::string> places = take(settings, "at");
    if (!places.empty() && coordinates_in(places[0]).size() == 3 && added_.contains(current_) &&
        std::ranges::count(settings, "on", &Settings::value_type::first) == 0) {
      settings.emplace_back("on", places[0]);
    }
    return places;
  }

  std::vector<std::string> in_plane(const std::string& typed) {
    if (std::vector<std::string> pieces = coordinates_in(typed); pieces.size() == 2) {
      return pieces;
    }
    settle();
    const Vec3 point = current().sketch.value().part_from_sketch.inverse() * parse_point(typed);
    return {format_number(point.x(), 6), format_number(point.y(), 6)};
  }

  void add_point(const std::string& typed) {
    const std::vector<std::string> at = in_plane(typed);
    const std::array values{bound(at[0], Measure::length), bound(at[1], Measure::length)};
    sketch::Sketch& sketch = current().sketch.value();
    const sketch::Id point = sketch.add_point({values[0].value, values[1].value});
    for (const int axis : {0, 1}) {
      constrain(sketch,
                axis == 0 ? sketch::Kind::horizontal_distance : sketch::Kind::vertical_distance,
                {sketch::origin, point});
      sketch.constraints.back().side = 1;
      drive(sketch.constraints.back(), values.at(axis).expression, values.at(axis).value);
    }
  }

  void configure(Settings settings) {
    Feature changed = current();
    for (const std::string& name : take(settings, "kind")) {
      if (kind_named(name).drawing == Drawing::none || !changed.sketch) {
        throw Error(
            "Only a feature with a sketch can become another, and only one that has a sketch too.");
      }
      const bool has_usual_name = changed.name.starts_with(changed.kind) && changed.kind != name &&
                                  try_number(changed.name.substr(changed.kind.size()));
      changed.name = has_usual_name ? free_name(history_, name) : changed.name;
      changed.kind = name;
    }
    const std::vector<std::string> places = kind_of(changed).drawing == Drawing::points
                                                ? places_in(settings)
                                                : std::vector<std::string>();
    set_options(history_, changed, settings, std::bind_front(&Editor::bound, this));
    current() = std::move(changed);
    for (const std::string& place : places) {
      add_point(place);
    }
  }

  std::string draw(Words words) {
    Feature& feature = sketched();
    sketch::Sketch& sketch = feature.sketch.value();
    sketch::Sketch before = sketch;
    sketch::Done done = act(
        sketch, words,
        [&](const std::string& typed, bool is_angle) {
          return bound(typed, is_angle ? Measure::angle : Measure::length);
        },
        made_);
    made_ = std::move(done.made);
    std::erase_if(feature.projections, [&](const auto& entry) { return !sketch.has(entry.first); });
    if (sets_parameter_) {
      take_values(history_, part_.id, Parameters(bom_));
    }

    const bool is_new_value = differs_in_values(before, sketch);
    const sketch::Solution solution(sketch, feature.plan, [] { return false; });
    if (is_new_value && solution.conflict && !sketch::Solver(before, feature.plan).replay(before)) {
      refuse(bom_, part_,
             {{Feature{.name = feature.name,
                       .sketch = sketch,
                       .state = State::failed,
                       .plan = feature.plan}}},
             around_.patience);
    }
    feature.plan = solution.conflict ? "" : encode(solution.solver.plan(), solution.solver.graph());
    is_lenient_ = is_lenient_ || !is_new_value;
    return done.description;
  }

  void build();

  assembly::Bom& bom_;
  assembly::Part& part_;
  const Surroundings& around_;
  History history_;
  Number current_ = 0;
  std::vector<sketch::Id> made_;

  std::set<Number> added_;
  std::set<Number> edited_;
  bool sets_parameter_ = false;
  bool is_lenient_ = false;
};

struct Action {
  std::string_view name;
  std::string_view usage;
  std::size_t fewest;
  std::size_t most;
  std::string (Editor::*run)(Words);
};

constexpr std::size_t any = 10'000;

constexpr std::array actions{
    Action{"add", "KIND [name=NAME] [KEY=VALUE...]", 1, any, &Editor::add},
    Action{"edit", "FEATURE [kind=KIND] [KEY=VALUE...]", 1, any, &Editor::edit},
    Action{"rename", "FEATURE NAME", 2, 2, &Editor::rename},
    Action{"delete", "FEATURE [children=delete|keep] [to=FACE]", 1, 3, &Editor::remove},
    Action{"suppress", "FEATURE...", 1, any, &Editor::set_suppressed<true>},
    Action{"unsuppress", "FEATURE...", 1, any, &Editor::set_suppressed<false>},
    Action{"move", "FEATURE before|after OTHER", 3, 3, &Editor::move},
    Action{"rollback", "FEATURE|none", 1, 1, &Editor::rollback},
    Action{"save", "FEATURE NAME", 2, 2, &Editor::save},
    Action{"place", "NAME [on=FACE] [at=X,Y] [PARAMETER=VALUE...]", 1, any, &Editor::place},
    Action{"project", "EDGE|FACE [of PATH]", 1, 3, &Editor::project},
    Action{"extrude", "= DEPTH", 1, any, &Editor::extrude}};

// Null for one that belongs to the sketch.
const Action* action_for(Words words) {
  const auto* action =
      words.empty() ? actions.end() : std::ranges::find(actions, to_lower(words[0]), &Action::name);
  const bool is_of_entity =
      words.size() > 1 && (sketch::id_named(split(words[1], '.')[0]) || words[1] == "last");
  return action == actions.end() || (action->name == "delete" && is_of_entity) ? nullptr : action;
}

Outcome Editor::run(Words words) {
  std::vector<std::string> descriptions;
  for (auto start = words.begin();; ++start) {
    auto end = std::find(start, words.end(), "then");
    if (const Action* action = action_for({start, end})) {
      const Words rest(start + 1, end);
      if (rest.size() < action->fewest || rest.size() > action->most) {
        throw Error("Write `{} {}`.", action->name, action->usage);
      }
      const Number before = current_;
      descriptions.push_back((this->*action->run)(rest));
      made_.resize(before == current_ || action->name == "project" ? made_.size() : 0);
    } else {
      // A sketch is solved once for all the actions that follow each other.
      while (end != words.end() &&
             action_for({end + 1, std::find(end + 1, words.end(), "then")}) == nullptr) {
        end = std::find(end + 1, words.end(), "then");
      }
      descriptions.push_back(draw({start, end}));
    }
    start = end;
    if (end == words.end()) {
      break;
    }
  }
  build();

  std::erase(descriptions, "");
  const std::size_t more = std::max<std::size_t>(descriptions.size(), 1) - 1;
  return {(descriptions.empty() ? "" : descriptions[0]) + (more > 0 ? ", and more" : ""),
          history_.find(current_) != nullptr ? current_ : 0, made_};
}

void Editor::build() {
  const bool was_sound = history_of(part_).fault() == nullptr;
  if (sets_parameter_) {
    take_values(history_, part_.id, Parameters(bom_));
  }
  if (around_.workshop == nullptr) {
    store(part_, history_);
    return;
  }
  if (sets_parameter_) {
    follow_parameters(bom_, *around_.workshop, part_.id);
  }
  if (part_.base && history_.features.size() == 1) {
    part_.model = std::exchange(part_.base, std::nullopt);
    part_.problem.clear();
    store(part_, history_ = {});
  }
  if (history_.features.empty() && part_.features.empty()) {
    return;
  }

  history_ = regenerate(part_, history_, *around_.workshop);
  const Feature* fault = history_.fault();
  for (const Feature& feature : history_.features) {
    const auto is_open = [](const auto& entry) {
      return std::ranges::count(entry.second, Reference::Kind::pick, &Reference::kind) > 0;
    };
    const bool is_new = added_.contains(feature.number) &&
                        (feature.kind != "sketch" || feature.state != State::failed);
    if ((is_new && !feature.is_built()) || std::ranges::any_of(feature.references, is_open) ||
        (edited_.contains(feature.number) && feature.is_at_fault() && !is_lenient_ && was_sound)) {
      if (&feature == fault && fault->reason.starts_with("constraints")) {
        refuse(bom_, part_, history_, around_.patience);
      }
      const Feature& cause = feature.state == State::blocked ? *fault : feature;
      throw Error("{} cannot be built, so '{}' stays as it was: {}.", cause.name, part_.name,
                  cause.reason.empty() ? "it is suppressed or rolled back" : cause.reason);
    }
  }
  if (was_sound && !is_lenient_ && fault != nullptr && fault->state == State::failed) {
    refuse(bom_, part_, history_, around_.patience);
  }
}

}  // namespace

Outcome edit_features(assembly::Bom& bom, PartId part, Words words,
                      const Surroundings& surroundings) {
  return Editor(bom, part, surroundings).run(words);
}

std::string list_actions() {
  std::string text;
  for (const Action& action : actions) {
    text += fmt::format("  {} {}\n", action.name, action.usage);
  }
  text += "\nKinds, with their keys and what holds unless they are given:\n";
  for (const Kind& kind : all_kinds().subspan(1)) {
    text += fmt::format("  {:<9}{}", kind.name, kind.drawing == Drawing::points ? " at" : "");
    for (const Option& option : kind.options) {
      text += fmt::format(" {}{}{}", option.key, option.usual.empty() ? "" : "=", option.usual);
    }
    text += '\n';
  }
  return text;
}

}  // namespace maquette::feature
