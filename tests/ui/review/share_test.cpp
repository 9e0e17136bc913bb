#include "modeler/platform/files.hpp"
#include "tests/commands/plates.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

class ShareWindow : public OnScreen<commands::Plates> {
 protected:
  void SetUp() override { import_plates(astray()); }
};

TEST_F(ShareWindow, WritesThePageAndTakesATableIn) {
  by("Kim", "problems --csv " + std::string(folder / "answers.csv"), 1);
  std::string text = read_file(folder / "answers.csv");
  text.replace(text.find(",new,"), 5, ",reviewed,");
  folder.write("answers.csv", text);

  desktop.launch({project});
  search_command("For the browser");
  desktop.press("Return");
  desktop.press("Return");
  const std::filesystem::path page =
      std::filesystem::path(project).replace_extension().concat(" shared.html");
  ASSERT_TRUE(eventually([&] { return exists(page); }));
  EXPECT_THAT(read_file(page), HasSubstr("Content-Security-Policy"));

  search_command("Take in replies");
  desktop.double_click(desktop.middle_of(Widget::file_row, "answers.csv"));
  ASSERT_TRUE(eventually([&] { return !ask("replies")["comments"].empty(); }));
  EXPECT_EQ(ask("problems", 1)["problems"][0]["status"], "reviewed");
}

}  // namespace
}  // namespace maquette::ui
