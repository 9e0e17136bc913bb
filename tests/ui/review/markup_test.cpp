// Markup and saved views in the window.
#include "app/report/pictures/colours.hpp"
#include "tests/commands/edited.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

// Two upright rods, 50 mm apart, seen from the front.
class MarkupWindow : public OnScreen<commands::Edited> {
 protected:
  MarkupWindow() {
    build(R"(
      add /top rod --cylinder 16,60
      duplicate /top/rod --by 50,0,0)");
    desktop.launch({project});
    desktop.press("ctrl+1");
  }

  Vec2 left_rod() const { return off_middle(-165, 0); }
  Vec2 right_rod() const { return off_middle(165, 0); }
  int pixels_in(Colour colour) const { return in_view(render::is_exactly(colour)).pixels; }

  std::string report() const {
    desktop.press("ctrl+r");
    desktop.enter(folder / "review.html");
    return read_file(folder / "review.html");
  }
};

TEST_F(MarkupWindow, ANoteOutlivesARecalledViewAndReachesTheReport) {
  desktop.press("ctrl+b");
  desktop.enter("Before");
  desktop.press("n");
  desktop.click(right_rod());
  desktop.enter("Burr <here>");
  click(Tab::views);
  desktop.click(Widget::view_row);
  EXPECT_GT(pixels_in(report::markup_colour), 500);
  EXPECT_EQ(ask("markup")["markup"][0]["ends"][0]["on"], "/top/rod:2");
  EXPECT_THAT(report(), HasSubstr("Burr &lt;here&gt;"));

  desktop.press("ctrl+z");
  EXPECT_EQ(pixels_in(report::markup_colour), 0);
}

TEST_F(MarkupWindow, ASavedViewKeepsTheMeasurementAndHasAThumbnail) {
  desktop.press("d");
  desktop.click(left_rod());
  desktop.click(right_rod());
  desktop.press("ctrl+b");
  desktop.enter("Pitch");
  desktop.quit();

  desktop.launch({project});
  click(Tab::views);
  desktop.click(Widget::view_row);
  EXPECT_GT(in_view(render::is_exactly(report::measure_colour)).bounds.sizes().x(), 300);
  const auto is_a_rod = [](Colour pixel) { return pixel.blue < 200; };
  EXPECT_GT(in_panel(Widget::view_row, is_a_rod, {4, 4},
                     {desktop.box_of(Widget::view_row).sizes().x() - 100, 4})
                .pixels,
            500);
  EXPECT_THAT(report(), HasSubstr("50 mm between axes"));
}

TEST_F(MarkupWindow, DrawsAnArrowACloudAndATextAndDeletesOne) {
  for (const auto& [tool, words] :
       {std::pair(ActionId::arrow, "This one"), {ActionId::cloud, ""}}) {
    const int before = pixels_in(report::markup_colour);
    click(tool);
    desktop.click(left_rod());
    desktop.click(off_middle(-80, -60));
    desktop.enter(words);
    EXPECT_GT(pixels_in(report::markup_colour), before + 200);
  }
  click(ActionId::text);
  desktop.click(off_middle(0, 100));
  desktop.enter("Rev B");
  EXPECT_EQ(item_with(ask("markup")["markup"], "text", "Rev B")["ends"][0]["on"], "/top");

  click(Tab::markup);
  desktop.click(Widget::delete_mark, 0);
  EXPECT_THAT(ask("markup")["markup"], SizeIs(2));
}

}  // namespace
}  // namespace maquette::ui
