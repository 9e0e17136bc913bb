// The menu that edits a part in its place. While one is edited, its keys go before most others.
#include "app/ui/part/feature_requests.hpp"
#include "app/ui/shell/menus.hpp"

namespace maquette::ui {
namespace {

using feature::Feature;

void add_new_features(Menus& menus, Session& session, bool is_active) {
  std::vector<Action> kinds;
  kinds.reserve(offered_kinds().size());
  for (const std::string_view kind : offered_kinds()) {
    kinds.push_back(
        {title_of(kind) + "…", {}, is_active, [&session, kind] { begin_feature(session, kind); }});
  }
  menus.add_submenu("Add a feature", std::move(kinds));

  std::vector<Action> saved;
  for (const auto& entry :
       is_active ? session.snapshot()->records->saved_features : feature::Library()) {
    saved.push_back({entry.first, {}, true, [&session, name = entry.first] {
                       try {
                         session.part_editor().select(0);
                         session.part_editor().draft.emplace(
                             name,
                             feature::saved_in(session.snapshot()->records->saved_features, name));
                       } catch (const Error& error) {
                         session.say(Message::Level::error, error.what());
                       }
                     }});
  }
  saved.resize(std::max<std::size_t>(saved.size(), 1), {"None is saved", {}, false, [] {}});
  menus.add_submenu("Place a saved feature", std::move(saved));
}

void add_arranging(Menus& menus, Panels& panels, const Feature* own) {
  Session& session = panels.session;
  const feature::History& history = session.part_editor().history();
  const std::string name = own != nullptr ? own->name : "";
  const auto act = [&](std::vector<std::string> words) {
    return [&session, words = std::move(words)] { edit_part(session, words); };
  };
  const auto ask = [&](const char* title, const char* question, const char* action) {
    return [&panels, title, question, action, name] {
      panels.prompt.ask(title, question, name, [&panels, action, name](const std::string& typed) {
        edit_part(panels.session, {action, name, typed});
      });
    };
  };
  const bool is_free = own != nullptr && own->kind != "import";
  const Need is_chosen{own != nullptr, "Select one of the part's features first."};
  const Feature* before = is_free && own != history.features.data() ? own - 1 : nullptr;
  const Feature* after = is_free && own != &history.features.back() ? own + 1 : nullptr;
  const bool is_suppressed = is_free && own->is_suppressed;

  menus.add_block(
      {{"Rename the feature…",
        {GLFW_KEY_F2},
        is_chosen,
        ask("Rename the feature", "Its new name:", "rename")},
       {"Suppress",
        {},
        is_free,
        act({is_suppressed ? "unsuppress" : "suppress", name}),
        is_suppressed},
       {"Build it earlier",
        {GLFW_KEY_UP, with_control},
        is_chosen.and_then({before != nullptr, "This feature cannot come earlier."}),
        act({"move", name, "before", before != nullptr ? before->name : ""})},
       {"Build it later",
        {GLFW_KEY_DOWN, with_control},
        is_chosen.and_then({after != nullptr, "This feature cannot come later."}),
        act({"move", name, "after", after != nullptr ? after->name : ""})},
       {"Save for other parts…",
        {},
        own != nullptr && own->sketch,
        ask("Save the feature",
            "Its sketch, its sweep and the parameters that it uses are saved in the project, as:",
            "save")},
       {"Delete the feature",
        {GLFW_KEY_DELETE},
        is_chosen.and_then({is_free, "The imported solid is what the part is built on."}),
        [&session, own] { delete_feature(session, *own); }}});
  menus.add_block({{"Roll back to it", {}, own != nullptr, act({"rollback", name})},
                   {"Roll forward to the end",
                    {},
                    session.part_editor().is_active() && history.built,
                    act({"rollback", "none"})}});
}

}  // namespace

void add_model_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  PartEditor& part_editor = session.part_editor();
  const bool is_active = part_editor.is_active() && !session.sketch_editor().is_active();
  const std::optional<Occurrence> part = session.part_to_edit();

  menus.begin(Menu::model);
  menus.add_block(
      {{"Edit part",
        {GLFW_KEY_B},
        need_product(session).and_then({is_active || part, "Select a single part first."}),
        [&, is_active, part] {
          is_active ? part_editor.leave() : session.begin_modelling(part.value());
        },
        is_active,
        ActionId::edit_part},
       {"Step back",
        {GLFW_KEY_ESCAPE},
        is_active && !session.background().is_busy_with(Topic::edit),
        [&] { step_back(session); }},
       {"Make the feature",
        {GLFW_KEY_ENTER},
        {is_active && part_editor.draft &&
             (part_editor.draft->is_new() || part_editor.draft->is_changed()),
         "No feature is being made or changed."},
        [&] { submit_draft(session); }}});
  add_new_features(menus, session, is_active);
  add_arranging(menus, panels, is_active ? part_editor.selected() : nullptr);
  menus.add_block({{"Feature graph", {}, is_active, [&] { panels.show(Tab::graph); }},
                   {"Machining features",
                    {},
                    is_active,
                    [&] { panels.show(Tab::machining); },
                    false,
                    ActionId::machining}});
}

}  // namespace maquette::ui
