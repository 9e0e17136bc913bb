#include "app/report/pictures/colours.hpp"
#include "tests/commands/edited.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

using render::is_exactly;

class WiperWindow : public OnScreen<commands::Edited> {
 protected:
  void SetUp() override { run(0, {"demo", "wiper", "-o", project}); }

  bool shows_a_collision() const { return in_view(is_exactly(report::witness_colour)).pixels > 20; }
};

TEST_F(WiperWindow, ProvesATurnScrubsItAndSavesItAsAProblem) {
  desktop.launch({project});
  desktop.press("z");
  desktop.click(Widget::joint_row, 0);
  desktop.click(Widget::prove_motion);
  EXPECT_TRUE(shows_a_collision());

  const Eigen::AlignedBox2d plot = desktop.box_of(Widget::gap_plot);
  desktop.click(plot.min() + plot.sizes().cwiseProduct(Vec2(0.2, 0.5)));
  EXPECT_FALSE(shows_a_collision());

  desktop.click(Widget::save_study);
  desktop.enter("Wipe");
  EXPECT_GT(in_list(clash_dot).pixels, 20);
  EXPECT_THAT(ask("mechanism")["studies"], ElementsAre("Wipe"));
}

TEST_F(WiperWindow, OpensTheStudyOfAHitAndSeesATweakCureIt) {
  by("Kim", "motion --drive /wiper/crank --ground /wiper/frame --to 360 --save Wipe", 1);
  desktop.launch({project});
  desktop.press("Down");
  desktop.click(Widget::show_in_motion);
  EXPECT_TRUE(shows(Widget::gap_plot));
  EXPECT_TRUE(shows_a_collision());

  edit("set sensor_height=7");
  EXPECT_TRUE(eventually([&] { return in_list(clash_dot).pixels == 0; }));
  desktop.settle();
  EXPECT_TRUE(shows(Widget::gap_plot));
  EXPECT_FALSE(shows_a_collision());
}

TEST_F(WiperWindow, LimitsAndCouplesJointsInForms) {
  desktop.launch({project});
  desktop.press("z");
  desktop.click(Widget::joint_row, 0);
  desktop.click(Widget::change_joint);
  for (int field = 0; field < 3; ++field) {
    desktop.press("Tab");
  }
  desktop.enter("-20, 35");
  EXPECT_THAT(ask("log")["steps"].dump(), HasSubstr("joint"));
  EXPECT_THAT(ask("mechanism")["joints"].dump(), HasSubstr("[-20.0,35.0]"));

  desktop.click(Widget::joint_row, 0);
  desktop.click(Widget::couple_joint);
  desktop.enter("2.\t\t2");
  EXPECT_THAT(ask("mechanism")["couplings"], SizeIs(1));
}

TEST_F(WiperWindow, DragsALinkAndMovesThePartsOnlyOnRequest) {
  desktop.launch({project});
  desktop.press("ctrl+5");
  desktop.press("z");
  const Pose at_rest = pose_of("/wiper/crank");
  const Vec2 coupler = off_middle(0, 36);
  desktop.drag(coupler, coupler + Vec2(-40, 0));
  desktop.click(Widget::save_pose);
  desktop.enter("Low");
  EXPECT_EQ(pose_of("/wiper/crank"), at_rest);

  desktop.click(Widget::saved_motion, "Low");
  desktop.click(Widget::apply_pose);
  EXPECT_NE(pose_of("/wiper/crank"), at_rest);
  EXPECT_EQ(ask("mechanism")["freedom"], 1);
}

}  // namespace
}  // namespace maquette::ui
