#include "modeler/design/feature/editing.hpp"

#include "modeler/base/text.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/feature/editor.hpp"
#include "modeler/design/feature/own_parameters.hpp"

namespace maquette::feature {
namespace {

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
    Action{"suppress", "FEATURE...", 1, any, &Editor::suppress_all},
    Action{"unsuppress", "FEATURE...", 1, any, &Editor::unsuppress_all},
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

// A point means what is there when it is given, whatever later actions do to the part.
void settle_picks(History& history, const assembly::Bom& bom, assembly::Part part,
                  Regeneration& regeneration) {
  if (std::ranges::none_of(history.features, has_open_pick)) {
    return;
  }
  take_values(history, part.id, assembly::Parameters(bom));
  const std::vector<std::string> warnings = regeneration.warnings;
  const History built = regenerate(part, history, regeneration);
  regeneration.warnings = warnings;
  for (Feature& feature : history.features) {
    feature.references = built[feature.number].references;
  }
}

}  // namespace

Outcome Editor::run(Words words) {
  const History at_first = history_;
  std::vector<std::string> descriptions;
  for (auto start = words.begin();; ++start) {
    auto end = std::find(start, words.end(), "then");
    if (const Action* action = action_for({start, end})) {
      const Words rest(start + 1, end);
      if (rest.size() < action->fewest || rest.size() > action->most) {
        throw Error("Write `{} {}`.", action->name, action->usage);
      }
      if (around_.regeneration != nullptr &&
          is_among("edit move delete suppress unsuppress rollback save", action->name)) {
        settle_picks(history_, bom_, part_, *around_.regeneration);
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
  if (around_.regeneration != nullptr) {
    drop_idle_parameters(bom_, part_.id, at_first, around_.regeneration->follower);
  }

  std::erase(descriptions, "");
  const std::size_t more = std::max<std::size_t>(descriptions.size(), 1) - 1;
  return {(descriptions.empty() ? "" : descriptions[0]) + (more > 0 ? ", and more" : ""),
          history_.find(current_) != nullptr ? current_ : 0, made_};
}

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
      const auto first = kind.first_choices.find(option.key);
      text += fmt::format(" {}{}{}", option.key, option.usual.empty() ? "" : "=",
                          first != kind.first_choices.end() ? first->second : option.usual);
    }
    text += '\n';
  }
  return text;
}

}  // namespace maquette::feature
