// The workspaces, the panels and the bars, on a screen of 1600 by 900.
#include "app/report/pictures/colours.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/step_builder.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

using namespace support;

// Thirty blocks with a rod sunk into each, every one to another depth, and twenty loose washers.
class Workspaces : public OnScreen<commands::Edited, 1600, 900> {
 protected:
  std::string write_rig(const std::string& name) const {
    StepBuilder step;
    const auto top = step.product(name);
    const auto washer = step.part("washer M8", bush(16, 8.4, 1.6));
    for (int index = 0; index < 20; ++index) {
      step.use(top, washer, at(30 * index + 10, 12, -1.6));
    }
    for (int index = 0; index < 30; ++index) {
      step.use(top, step.part(fmt::format("block {}", index), cube(20)), at(30 * index));
      step.use(top, step.part(fmt::format("rod {}", index), rod(6, 20)),
               at(30 * index + 10, 10, 19 - 0.1 * index));
    }
    return folder.write(name + ".step", step.text());
  }

  double share_of_the_view() const { return desktop.box_of(Widget::view).volume() / (1600 * 900); }
};

TEST_F(Workspaces, ReviewGivesTheModelSixtyPercentAndListsFifteenProblems) {
  desktop.launch({write_rig("rig")});
  EXPECT_GE(share_of_the_view(), 0.6);
  ASSERT_TRUE(shows(Widget::problem_row, "14"));
  EXPECT_LE(desktop.box_of(Widget::problem_row, "14").max().y(),
            desktop.box_of(Widget::problem_list).max().y());
  EXPECT_TRUE(shows(Widget::tree));

  EXPECT_FALSE(shows(Widget::locator));
  desktop.press("Down");
  EXPECT_TRUE(shows(Widget::locator));
  EXPECT_GE(share_of_the_view(), 0.6);
}

TEST_F(Workspaces, EachHasItsOwnToolsAndTabs) {
  build("add /top block --box 20,20,20");
  desktop.launch({project});
  EXPECT_TRUE(shows(ActionId::measure) && shows(Tab::views));
  EXPECT_FALSE(shows(ActionId::sketch) || shows(ActionId::verify) || shows(Tab::process));

  click(ActionId::design_workspace);
  EXPECT_TRUE(shows(ActionId::verify) && shows(Tab::process));
  EXPECT_FALSE(shows(ActionId::report) || shows(Tab::problems));

  click(ActionId::part_workspace);
  EXPECT_TRUE(shows(ActionId::sketch) && shows(Widget::hint));
  EXPECT_FALSE(shows(Widget::features) || shows(Tab::process) || shows(Tab::move));
  desktop.click(Widget::view);
  EXPECT_TRUE(shows(Widget::features));

  click(ActionId::edit_part);
  EXPECT_TRUE(shows(Tab::process)) << "The end of the edit leads back to where it began.";
}

TEST_F(Workspaces, PanelsCollapseStaySoAndMakeWayForAPresentation) {
  build("add /top block --box 20,20,20");
  desktop.launch({project});
  click(ActionId::left_panel);
  desktop.press("F9");
  desktop.quit();

  desktop.launch({project});
  EXPECT_FALSE(shows(Widget::tree));
  EXPECT_TRUE(shows(Tab::findings));
  desktop.press("F11");
  EXPECT_GT(share_of_the_view(), 0.9);
  EXPECT_FALSE(shows(Widget::side) || shows(ActionId::measure));
  desktop.press("Escape");
  desktop.press("F7");
  EXPECT_TRUE(shows(Widget::tree) && shows(Widget::side) && shows(Tab::findings));
}

TEST_F(Workspaces, AKeyThatCannotActSaysWhyUntilTheNextOne) {
  build("add /top block --box 20,20,20");
  desktop.launch({project});
  desktop.press("h");
  EXPECT_TRUE(shows(Widget::hint));
  desktop.press("f");
  EXPECT_FALSE(shows(Widget::hint));
}

TEST_F(Workspaces, TheTreeFoldsLikePartsIntoOneRowThatSelectsThemAll) {
  build(R"(
      add /top nut --box 5,5,5
      add /top plate --box 60,5,1
      pattern /top/nut --count 4 --step 10,0,0)");
  desktop.launch({project});
  EXPECT_TRUE(shows(Widget::tree_row, "2"));
  EXPECT_FALSE(shows(Widget::tree_row, "3"));

  const Eigen::AlignedBox2d nuts = desktop.box_of(Widget::tree_row, "1");
  desktop.click(Vec2(nuts.min().x() + 18, nuts.center().y()));
  EXPECT_TRUE(shows(Widget::tree_row, "6"));
  desktop.click(Widget::tree_row, 1);
  desktop.press("Delete");
  desktop.press("Return");
  EXPECT_THAT(paths(), ElementsAre("/top", "/top/plate"));
}

TEST_F(Workspaces, AnotherFileStartsWithFreshListsAndNoBadge) {
  desktop.launch({write_rig("first")});
  const auto scroll = [&](Widget list) {
    for (int notch = 0; notch < 3; ++notch) {
      desktop.click(desktop.middle_of(list), 5);
    }
  };
  desktop.press("F9");
  scroll(Widget::problem_list);
  scroll(Widget::bottom);
  ASSERT_FALSE(shows(Widget::problem_row) || shows(Widget::finding_row));

  // A project beside a model is worth a notice.
  folder.write("second.maq", "");
  desktop.press("ctrl+o");
  desktop.enter(write_rig("second"));
  EXPECT_TRUE(shows(Widget::problem_row) && shows(Widget::finding_row) &&
              shows(Widget::message_badge));

  desktop.press("ctrl+o");
  desktop.click(Widget::place_row, "Recent files");
  desktop.double_click(desktop.middle_of(Widget::file_row, "first.step"));
  EXPECT_EQ(desktop.title(), "first.step - Maquette");
  EXPECT_FALSE(shows(Widget::message_badge));
}

TEST_F(Workspaces, TheWelcomePageLeadsToTheManualAndToAnExampleReview) {
  desktop.launch({});
  desktop.press("F1");
  desktop.click(Widget::manual_page, "review.md");
  desktop.press("Escape");
  desktop.click(Widget::example_review);
  EXPECT_GT(in_list(clash_dot).pixels, 20);
}

TEST_F(Workspaces, ADriverWithoutMultisamplingShowsTheModelToo) {
  build("add /top block --box 20,20,20");
  desktop.launch({project}, {"GALLIUM_DRIVER=softpipe"});
  desktop.click(Widget::view);
  EXPECT_GT(in_view(render::looks(report::selected_colour)).pixels, 50'000);
}

TEST_F(Workspaces, UnderWaylandWithNoXServerItSaysWhatToInstall) {
  build("add /top block --box 20,20,20");
  const Outcome outcome =
      run_maquette({project}, {"DISPLAY=", "WAYLAND_DISPLAY=wayland-none", "PATH="});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Install the package xwayland"));
}

}  // namespace
}  // namespace maquette::ui
