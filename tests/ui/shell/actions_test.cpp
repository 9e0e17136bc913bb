// The catalogue of actions, and the search in it. These need no display.
#include "app/ui/shell/action_guide.hpp"
#include "app/ui/shell/menus.hpp"
#include "render/context.hpp"
#include "tests/expect.hpp"
#include "tests/support/desktop.hpp"

namespace maquette::ui {
namespace {

class Catalogue : public testing::Test {
 protected:
  void open_the_pump() {
    session.open(commands::all_demos().front());
    ASSERT_TRUE(eventually([&] {
      session.update({800, 600}, {}, {});
      return session.snapshot() && session.review_is_current();
    }));
  }

  void expect_reasons() {
    for (const Action& action : list_actions(panels)) {
      if (!action.enabled && action.chord.key != 0 && action.chord.key != GLFW_KEY_ESCAPE) {
        EXPECT_STRNE(action.enabled.why_not, "") << action.label;
      }
    }
  }

  std::vector<std::string> found_by(const std::string& words) {
    const std::vector<Action> actions = list_actions(panels);
    std::vector<std::string> labels;
    for (const Action* action : search_actions(actions, words)) {
      labels.push_back(action->label);
    }
    return labels;
  }

  const support::Folder folder;
  const bool has_own_settings = setenv("XDG_CONFIG_HOME", folder.path().c_str(), 1) == 0 &&
                                setenv("XDG_STATE_HOME", folder.path().c_str(), 1) == 0;
  render::HeadlessContext opengl;
  Preferences preferences;
  Session session{preferences, [] {}};
  Panels panels{session};
};

TEST_F(Catalogue, EveryKeyThatCannotActHasAReason) {
  expect_reasons();
  open_the_pump();
  expect_reasons();
  session.view_state().select({session.view_state().tree().find("/pump/guard")});
  expect_reasons();
  session.begin_modelling(session.view_state().selection().front());
  expect_reasons();
  session.begin_layout();
  expect_reasons();
}

TEST_F(Catalogue, AKeyOfSeveralActionsGivesTheReasonThatFitsTheWorkspace) {
  open_the_pump();
  const std::vector<Action> actions = list_actions(panels);
  EXPECT_THAT(press(actions, {GLFW_KEY_A}, Workspace::review),
              HasSubstr("Approve (A): Choose a problem"));
  EXPECT_THAT(press(actions, {GLFW_KEY_A}, Workspace::part), HasSubstr("Open a sketch"));
  EXPECT_EQ(press(actions, {GLFW_KEY_ESCAPE}, Workspace::review), "");
}

TEST_F(Catalogue, TheSearchKnowsTheWordsOfOtherPrograms) {
  open_the_pump();
  for (const auto& [word, label] : {std::pair("interference", "Problems"),
                                    {"clearance", "Tolerance and clearance…"},
                                    {"compare", "Compare with…"},
                                    {"mass", "Mass and size"},
                                    {"comment", "Pin a note"},
                                    {"zoom", "Zoom in"},
                                    {"help", "Manual"}}) {
    const std::vector<std::string> found = found_by(word);
    ASSERT_THAT(found, Not(IsEmpty())) << word;
    EXPECT_EQ(found.front(), label);
  }
  EXPECT_THAT(found_by("xylophone"), IsEmpty());
}

TEST_F(Catalogue, EachActionWithAnIconHasANameAndASentence) {
  open_the_pump();
  int with_icons = 0;
  for (const Action& action : list_actions(panels)) {
    if (const ActionGuide guide = guide_to(action.id); guide.icon != Icon::none) {
      ++with_icons;
      EXPECT_FALSE(guide.short_name.empty()) << action.label;
      EXPECT_TRUE(guide.sentence.ends_with('.')) << action.label;
    }
  }
  EXPECT_GT(with_icons, 20);
}

}  // namespace
}  // namespace maquette::ui
