#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/feature/arranging.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/feature/editor.hpp"
#include "modeler/design/sketch/curves.hpp"

#include <fmt/format.h>

namespace maquette::feature {

using assembly::Parameters;

std::string Editor::add(Words words) {
  const Kind& kind = kind_named(to_lower(words[0]));
  if (kind.name == "import") {
    throw Error("A part that has a solid gets it as its first feature by itself.");
  }
  if (kind.name == "family") {
    throw Error("A family is placed as a part of its own, with `add --family`.");
  }
  Settings settings = settings_in(words.subspan(1));
  begin({.kind = std::string(kind.name),
         .choices = kind.first_choices,
         .sketch = kind.drawing == Drawing::none ? std::nullopt : std::optional(sketch::Sketch())},
        kind.name, settings);
  configure(std::move(settings));

  // A direct edit's name does not tell what it does, so its options are listed too.
  std::string done = "Add " + current().name;
  for (const std::string& word : kind.name == "direct" ? words.subspan(1) : Words()) {
    const Option* option = kind.find(word.substr(0, word.find('=')));
    done += option != nullptr && !option->is_reference() ? ' ' + word : "";
  }
  return done;
}

std::string Editor::place(Words words) {
  SavedFeature saved = saved_in(*around_.library, words[0]);
  Settings settings = settings_in(words.subspan(1));
  for (const auto& [key, typed] : settings) {
    if (!saved.parameters.contains(key) && !is_among("at name", key) &&
        kind_of(saved.feature).find(key) == nullptr && !sketch::id_named(key)) {
      throw Error("{} has no parameter '{}'. `library` lists them.", words[0], key);
    }
  }
  std::string stem = words[0];
  std::ranges::replace_if(
      stem, [](char letter) { return (letter & 0x80) == 0 && std::isalnum(letter) == 0; }, '_');
  begin(std::move(saved.feature), is_name(stem) && !sketch::id_named(stem + '1') ? stem : "placed",
        settings);

  std::string start =
      (is_name(current().name) ? current().name : fmt::format("f{}", current_)) + '_';
  while (std::ranges::any_of(saved.parameters, [&](const auto& one) {
    return part_.parameters.contains(start + one.first);
  })) {
    start += fmt::format("{}_", current_);
  }
  for (const auto& [name, usual] : saved.parameters) {
    const std::vector<std::string> typed = take(settings, name);
    add_parameter(bom_, part_.id, start + name,
                  typed.empty() ? format_number(usual.first, 9) : typed.back(), usual.second);
  }
  for_expressions(current(), [&](const std::string&, std::string& expression) {
    expression =
        with_names(expression, [&](const Name& name) { return Name{"", start + name.name}; });
  });
  sets_parameter_ = true;

  const std::vector<std::string> places = places_in(settings);
  configure(std::move(settings));
  if (!places.empty()) {
    const std::vector<std::string> at = in_plane(places.back(), true);
    settle();
    const Vec2 anchor = turned(anchor_of(current()), current().value("turn") * pi / 180);
    const auto less = [&](const std::string& typed, double by) {
      const std::string own =
          Parameters(bom_).shown(part_.id, bound(typed, Measure::length).expression);
      return try_number(own) ? format_number(parse_number(own) - by, 6)
             : std::abs(by) < tolerance::figure
                 ? own
                 : fmt::format("{} - ({})", own, format_number(by, 6));
    };
    configure({{"x", less(at[0], anchor.x())}, {"y", less(at[1], anchor.y())}});
  }
  return fmt::format("Place {} as {}", words[0], current().name);
}

std::string Editor::save(Words words) {
  if (trim(words[1]).empty()) {
    throw Error("A saved feature needs a name.");
  }
  (*around_.library)[on_one_line(trim(words[1]))] =
      saved_text(history_.named(words[0]), part_.id, Parameters(bom_));
  return fmt::format("Save {} as {}", words[0], words[1]);
}

std::string Editor::edit(Words words) {
  current_ = history_.named(words[0]).number;
  if (words.size() == 1) {
    return "";
  }
  edited_.insert(current_);
  configure(settings_in(words.subspan(1)));
  return fmt::format("Edit {} ({})", words[0], fmt::join(words.subspan(1), " "));
}

std::string Editor::extrude(Words words) {
  std::string typed = fmt::format("{}", fmt::join(words, " "));
  typed = trim(typed.substr(typed.starts_with('=') ? 1 : 0));
  const bool takes_it_away = matches(typed, "none");
  Settings settings{{"kind", takes_it_away ? "sketch" : "extrude"}};
  settings.resize(takes_it_away ? 1 : 2, {"depth", typed});
  sketched();
  configure(std::move(settings));
  return takes_it_away ? "Take the extrusion away" : "Extrude by " + typed;
}

std::string Editor::project(Words words) {
  Feature& feature = sketched();
  const auto known = feature.projections;
  if (words.size() == 1) {
    feature.projections[{}] = reference_from(history_, feature, words[0]);
    if (feature.projections[{}].kind == Reference::Kind::base) {
      throw Error("The sketch has the part's origin and axes already, as origin, x and y.");
    }
  } else if (words.size() == 3 && words[1] == "of") {
    feature.projections[{}] = {
        .kind = Reference::Kind::neighbour,
        .neighbour = neighbour_from(around_.seat, words[2] + '@' + words[0])};
  } else {
    throw Error("Write `project EDGE`, or `project X,Y,Z of PATH` for a neighbour's.");
  }
  settle();
  const sketch::Id id = std::ranges::find_if(current().projections, [&](const auto& entry) {
                          return !known.contains(entry.first);
                        })->first;
  made_.push_back(id);
  is_lenient_ = true;
  return "Project " + name_of(id);
}

std::string Editor::rename(Words words) {
  Feature& feature = history_.named(words[0]);
  if (words[1] != words[0]) {
    require_free_name(history_, words[1]);
  }
  feature.name = words[1];
  return fmt::format("Rename {} to {}", words[0], words[1]);
}

std::string Editor::remove(Words words) {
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

std::string Editor::move(Words words) {
  if (!is_among("before after", words[1])) {
    throw Error("Write `move FEATURE before OTHER` or `move FEATURE after OTHER`.");
  }
  reorder(history_, history_.named(words[0]).number, history_.named(words[2]).number,
          words[1] == "after");
  is_lenient_ = true;
  return fmt::format("Move {}", fmt::join(words, " "));
}

std::string Editor::suppress_all(Words words) {
  return set_suppressed(words, true);
}

std::string Editor::unsuppress_all(Words words) {
  return set_suppressed(words, false);
}

std::string Editor::set_suppressed(Words words, bool on) {
  for (const std::string& name : words) {
    suppress(history_, history_.named(name).number, on);
  }
  is_lenient_ = true;
  return fmt::format("{} {}", on ? "Suppress" : "Unsuppress", fmt::join(words, ", "));
}

std::string Editor::rollback(Words words) {
  const bool is_to_end = words[0] == "none";
  roll_back(history_, is_to_end ? std::nullopt : std::optional(history_.named(words[0]).number));
  is_lenient_ = true;
  return is_to_end ? "Roll forward to the end" : "Roll back to " + words[0];
}

}  // namespace maquette::feature
