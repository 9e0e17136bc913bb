// Problems, screws and standard parts in the window.
#include "tests/check/problems/reviewed.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/step_builder.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

class ProblemsWindow : public OnScreen<commands::Edited> {
 protected:
  ProblemsWindow() {
    support::StepBuilder step;
    const auto top = step.product("top");
    std::map<std::string, support::StepBuilder::Product> parts;
    for (const auto& [name, solid, pose] : problems::screwed_cover()) {
      if (!parts.contains(name)) {
        parts[name] = step.part(name, solid);
      }
      step.use(top, parts[name], name == "cover" ? support::at(1.5) : pose);
    }
    run(0, {"import", folder.write("unit.step", step.text()), "-o", project});
    desktop.launch({project});
  }

  bool has_row(int place) const {
    return !desktop.box_of(Widget::problem_row, std::to_string(place)).isEmpty();
  }
};

TEST_F(ProblemsWindow, OpensAProblemToItsFindingsApprovesItWholeAndResolvesIt) {
  EXPECT_TRUE(has_row(1));
  EXPECT_FALSE(has_row(2));
  desktop.click(Widget::problem_row, 1);  // What is intended.
  EXPECT_TRUE(has_row(2));
  EXPECT_FALSE(has_row(3));
  desktop.press("Down");
  desktop.press("Right");
  EXPECT_TRUE(has_row(3));

  desktop.press("a");
  ask("check");
  desktop.press("ctrl+z");
  desktop.press("shift+r");
  desktop.press("shift+Return");
  EXPECT_THAT(place_of("/top/cover"), is_near({0, 0, 0}));
  EXPECT_EQ(in_list(clash_dot).pixels, 0);
}

TEST_F(ProblemsWindow, RaisesAProblemAtAClickAndDecidesOnIt) {
  search_command("raise a problem");
  desktop.click(Widget::view);
  desktop.enter("Sharp edge");
  desktop.click(Widget::problem_row, 0);
  desktop.press("r");
  const commands::json raised = ask("problems", 1)["problems"][0];
  EXPECT_EQ(raised["title"], "Sharp edge");
  EXPECT_EQ(raised["status"], "reviewed");
}

TEST_F(ProblemsWindow, MovesAPartWithThoseOfItsScrewsThatAreLeftTicked) {
  desktop.click(Widget::tree_row, 2);
  desktop.press("m");
  desktop.click(Widget::attached_row, 0);
  desktop.press("shift+m");
  desktop.enter("7");
  EXPECT_THAT(place_of("/top/cover"), is_near({8.5, 0, 0}));
  EXPECT_THAT(place_of("/top/screw"), is_near({10, 10, 8}));
  EXPECT_THAT(place_of("/top/screw:2"), is_near({77, 10, 8}));

  desktop.press("ctrl+z");
  desktop.click(Widget::with_attached);
  desktop.press("shift+m");
  desktop.enter("7");
  EXPECT_THAT(place_of("/top/cover"), is_near({8.5, 0, 0}));
  EXPECT_THAT(place_of("/top/screw:2"), is_near({70, 10, 8}));
}

// The same product with the cover in its place, and the move tool on the cover.
class MovingWindow : public ProblemsWindow {
 protected:
  MovingWindow() {
    edit("move /top/cover --by -1.5,0,0");
    desktop.press("F5");
    desktop.click(Widget::tree_row, 2);
    desktop.press("m");
  }

  void type_a_move(const std::string& along_x) const {
    desktop.press("shift+m");
    desktop.enter(along_x);
  }
};

TEST_F(MovingWindow, OffersToMoveTheHolesTooAndKeepsThatOneStep) {
  type_a_move("3");
  ask("problems", 1);
  desktop.click(Widget::let_holes_follow);
  ask("problems");
  EXPECT_THAT(place_of("/top/screw"), is_near({13, 10, 8}));

  desktop.click(Widget::with_holes);
  type_a_move("2");
  ask("problems");
  desktop.press("ctrl+z");
  desktop.press("ctrl+z");
  EXPECT_THAT(place_of("/top/screw"), is_near({10, 10, 8}));
  ask("problems");
}

TEST_F(MovingWindow, MakesTheSetASubassembly) {
  desktop.click(Widget::make_subassembly);
  desktop.enter("lid");
  EXPECT_THAT(paths(), testing::IsSupersetOf({"/top/lid/cover", "/top/lid/screw:4"}));
}

TEST_F(MovingWindow, MovesAlongTheNormalOfTheFaceThatTheHandleIsPlacedOn) {
  desktop.click(Widget::place_handle);
  desktop.click(off_middle(-5, 3));  // The front of the base.
  desktop.press("shift+m");
  desktop.press("Tab");
  desktop.press("Tab");
  desktop.enter("4");
  EXPECT_THAT(place_of("/top/cover"), is_near({0, -4, 0}));
}

TEST_F(MovingWindow, MountsTheSetOnTheClickedFace) {
  type_a_move("-100");
  desktop.click(Widget::move_mode, 2);
  desktop.click(off_middle(0, -2));
  desktop.click(Widget::mount);
  EXPECT_THAT(place_of("/top/cover"), is_near({0, 0, 0}));
  ask("problems");
}

TEST_F(MovingWindow, FindsAndPlaysTheWayOutWithoutAnEdit) {
  const commands::json history = ask("log");
  desktop.click(Widget::move_mode, 3);
  EXPECT_TRUE(desktop.box_of(Widget::play_way_out).isEmpty());
  desktop.click(Widget::find_way_out);
  EXPECT_FALSE(desktop.box_of(Widget::play_way_out).isEmpty());
  EXPECT_GT(in_view(render::is_exactly(rgb(0x00795A))).pixels, 10);
  EXPECT_EQ(ask("log"), history);
}

TEST_F(ProblemsWindow, ShowsAScrewsToolAndTakesACorrection) {
  search_command("screwed joints");
  desktop.click(Widget::screw_row, 0);
  const auto envelope = [&] { return in_view(render::is_exactly(rgb(0x00897B))).pixels; };
  EXPECT_EQ(envelope(), 0);
  desktop.click(Widget::tool_row, 0);
  EXPECT_GT(envelope(), 100);

  desktop.click(Widget::correct_part);
  desktop.enter("none");
  EXPECT_EQ(ask("identify /top/screw")["kind"], "none");
}

}  // namespace
}  // namespace maquette::ui
