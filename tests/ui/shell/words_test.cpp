// How the window shortens names and reads its manual.
#include "app/ui/help/manual_pages.hpp"
#include "app/ui/widgets/shortening.hpp"
#include "modeler/base/text.hpp"
#include "tests/expect.hpp"

namespace maquette::ui {
namespace {

std::string in_letters(std::string_view name, std::size_t most) {
  return shortened_name(name,
                        [&](std::string_view text) { return code_points(text).size() <= most; });
}

TEST(ShortenedName, LosesItsMiddleAndKeepsItsSize) {
  EXPECT_EQ(in_letters("bracket", 7), "bracket");
  EXPECT_EQ(in_letters("bracket for the motor, left", 11), "bracke…left");
  EXPECT_EQ(in_letters("DIN 933 M8x120 Grade A 8.8", 16), "DIN 933 M8x120…");
  EXPECT_EQ(in_letters("DIN 933 M8x120 Grade A 8.8", 11), "DIN…M8x120…");
  EXPECT_EQ(in_letters("Hexagon socket screw M3×12", 10), "Hexa…M3×12");
  EXPECT_EQ(in_letters("Washer DIN 125 8.4 Grade A", 11), "Washer…8.4…");
  EXPECT_EQ(in_letters("베어링 하우징 덮개", 5), "베어…덮개");
  EXPECT_EQ(in_letters("M8x120", 0), "…");
}

TEST(ManualPage, KeepsHeadingsListsTablesAndLinksAndLeavesPicturesOut) {
  const ManualPage page =
      parse_manual_page("a.md",
                        "# Title\n\nSee [moves](moving.md#snap)\nand `code`.\n\n![A "
                        "picture](a.png)\n\n## Two, words\n\n"
                        "1. One\n2. Two\n\n| A | B |\n| --- | --- |\n| 1 | 2 |\n");
  EXPECT_EQ(page.title, "Title");
  ASSERT_THAT(page.blocks, SizeIs(6));
  EXPECT_EQ(page.blocks[1].plain(), "See moves and code.");
  EXPECT_EQ(page.blocks[1].cells[0][1].link, "moving.md#snap");
  EXPECT_EQ(anchor_of_heading(page.blocks[2].plain()), "two-words");
  EXPECT_EQ(page.blocks[4].bullet, "2.");
  EXPECT_EQ(page.blocks[5].columns, 2);
  EXPECT_THAT(page.blocks[5].cells, SizeIs(4));
}

}  // namespace
}  // namespace maquette::ui
