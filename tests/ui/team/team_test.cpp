#include "tests/commands/edited.hpp"
#include "tests/support/team_server.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

// Kim has the window. Ana works in a copy of her own.
class TeamWindow : public OnScreen<commands::Edited> {
 protected:
  void SetUp() override {
    build(
        "add /top a --box 10,10,10\nadd /top b --box 10,10,10\nadd /top c --box 10,10,10\n"
        "move /top/b --by 10,0,0\nmove /top/c --by 20,0,0\ngroup /top/a /top/b --name unit\n");
    edit("share " + server.url_of("top"));
    edit("claim /top/unit");
    run(0, {"clone", server.url_of("top"), "-o", anas});
    desktop.launch({project}, {"MAQUETTE_USER=Kim"});
  }

  void as_ana(const std::string& line) const {
    support::Words words = commands::split_line(line);
    words.insert(words.begin() + 1, anas);
    EXPECT_EQ(support::run_maquette(words, {"MAQUETTE_USER=Ana"}).status, 0) << line;
  }

  support::TeamServer server;
  std::string anas = folder / "anas.maq";
};

TEST_F(TeamWindow, ShowsWhatAnothersEditBringsAndSendsItsOwn) {
  as_ana("move /top/c --by -2,0,0");
  as_ana("sync");
  desktop.click(Widget::arrival_row);
  desktop.press("a");
  EXPECT_TRUE(eventually([&] {
    as_ana("sync");
    return run_json(0, {"log", anas})["steps"].dump().find("approved") != std::string::npos;
  }));
}

TEST_F(TeamWindow, GoesOnOfflineAndLetsTheUserSettleAConflict) {
  as_ana("move /top/c --by 0,3,0");
  desktop.quit();
  as_ana("sync");
  server.tell("stop");
  edit("move /top/c --by 0,0,4");
  desktop.launch({project}, {"MAQUETTE_USER=Kim"});
  server.tell("start");
  desktop.click(Widget::keep_side, "mine");
  EXPECT_TRUE(eventually([&] {
    as_ana("sync");
    return run_json(0, {"log", anas})["steps"].back()["author"] == "Kim";
  }));
  EXPECT_THAT(place_of("/top/c"), is_near({20, 0, 4}));
}

TEST_F(TeamWindow, FollowsAPresenter) {
  Desktop presenter;
  presenter.launch({anas}, {"MAQUETTE_USER=Ana"});
  desktop.click(Widget::team_status);
  desktop.click(Widget::follow_person, "Ana");
  // Between the axes and the cube, only the edges of the parts are dark.
  const auto is_as_wide_as = [&](double heights) {
    const auto is_dark = [](Colour colour) { return colour.blue < 130; };
    const Vec2 size = in_panel(Widget::view, is_dark, {110, 5}, {110, 6}).bounds.sizes();
    return std::abs(size.x() / size.y() - heights) < 0.1;
  };
  presenter.press("ctrl+3");
  EXPECT_TRUE(eventually([&] { return is_as_wide_as(1); }));
  presenter.press("ctrl+1");
  EXPECT_TRUE(eventually([&] { return is_as_wide_as(3); }));
}

}  // namespace
}  // namespace maquette::ui
