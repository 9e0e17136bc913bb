// How the window presents its chief actions, and how a search finds an action.
#pragma once

#include "app/ui/shell/actions.hpp"
#include "app/ui/widgets/icons.hpp"

namespace maquette::ui {

struct ActionGuide {
  ActionId id = ActionId::none;
  Icon icon = Icon::none;
  std::string_view short_name = {};   ///< For a button.
  std::string_view sentence = {};     ///< What the action does.
  std::string_view other_words = {};  ///< What people who know other programs search for.
};

/// An action that has no guide gets an empty one.
ActionGuide guide_to(ActionId id);

/// The action's label, after that of its submenu.
std::string full_name_of(const Action& action);

/// The actions that mention all words of a search, the best match first.
std::vector<const Action*> search_actions(std::span<const Action> actions,
                                          const std::string& search);

}  // namespace maquette::ui
