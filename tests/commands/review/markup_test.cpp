#include "modeler/platform/files.hpp"
#include "tests/commands/edited.hpp"

namespace maquette::commands {
namespace {

class Markup : public Edited {
 protected:
  Markup() {
    build(R"(
      add /top left --box 10,10,10
      add /top right --box 10,10,10
      move /top/right --by 30,0,0)");
  }

  json only_mark() const {
    const json all = ask("markup")["markup"];
    EXPECT_THAT(all, SizeIs(1));
    return all[0];
  }

  std::string report() const {
    run_maquette(words_of("check --html " + folder / "r.html"));
    return read_file(folder / "r.html");
  }

  static void run_maquette(const support::Words& words) {
    EXPECT_LT(support::run_maquette(words).status, 2);
  }
};

TEST_F(Markup, FollowsItsPartThroughAMoveAndARenameAndIsUndone) {
  edit("markup note \"Deburr <this>\" --on /top/right --at 40,0,10");
  edit("move /top/right --by 0,5,0");
  edit("rename /top/right lid");
  EXPECT_EQ(only_mark()["ends"][0]["on"], "/top/lid");
  EXPECT_THAT(vector_of(only_mark()["ends"][0]["at"]), is_near({40, 5, 10}));
  EXPECT_EQ(only_mark()["author"], "Kim");
  EXPECT_THAT(report(), AllOf(HasSubstr("Deburr &lt;this&gt;"), HasSubstr("Note on lid")));

  edit("markup --delete " + only_mark()["id"].get<std::string>().substr(0, 6));
  EXPECT_THAT(ask("markup")["markup"], IsEmpty());
  edit("undo");
  edit("delete /top/lid");
  EXPECT_THAT(only_mark()["ends"], IsEmpty());
  EXPECT_THAT(report(), HasSubstr("a part that has been deleted"));
}

TEST_F(Markup, AKeptDimensionSaysWhenItsPartsHaveMovedApart) {
  edit("markup dimension --at 10,0,0 --on /top/left --to 30,0,0 --to-on /top/right");
  edit("move /top --by 1,2,3");
  EXPECT_EQ(only_mark()["text"], "20 mm");
  EXPECT_EQ(only_mark()["outdated"], false);

  edit("move /top/right --by 2,0,0");
  EXPECT_EQ(only_mark()["outdated"], true);
  EXPECT_THAT(report(), HasSubstr("Before a change: 20 mm"));
  edit("undo");
  EXPECT_EQ(only_mark()["outdated"], false);
}

TEST_F(Markup, IsInAPictureUnlessItIsLeftOutOrItsPartIsHidden) {
  const auto picture = [&](const std::string& flags) {
    edit("render --size 400x300 -o " + folder / "p.png" + flags);
    return read_file(folder / "p.png");
  };
  const std::string plain = picture("");
  const std::string hidden = picture(" --hide right");
  edit("markup text Words --on /top/right --at 35,5,5");
  EXPECT_NE(picture(""), plain);
  EXPECT_EQ(picture(" --no-markup"), plain);
  EXPECT_EQ(picture(" --hide right"), hidden);
}

TEST_F(Markup, RefusesWhatIsIncomplete) {
  EXPECT_THAT(refusal("markup blob --at 0,0,0"), HasSubstr("no kind of markup"));
  EXPECT_THAT(refusal("markup note --at 0,0,0"), HasSubstr("needs some words"));
  EXPECT_THAT(refusal("markup arrow --at 0,0,0"), HasSubstr("two points"));
  EXPECT_THAT(refusal("markup cloud --at 0,0,0 --to 0,0,0"), HasSubstr("the same point"));
  EXPECT_THAT(refusal("markup --at 0,0,0"), HasSubstr("the kind of markup"));
  EXPECT_THAT(refusal("markup --delete 12"), HasSubstr("0 marks"));
}

TEST_F(Markup, AResolvedClashKeepsItsDepthThroughMovesThatAreUndone) {
  const auto after = [&](const std::string& line) {
    edit(line);
    return report();
  };
  after("move /top/right --by -21,0,0");
  EXPECT_THAT(after("move /top/right --by 5,0,0"), HasSubstr("<td>clash, 1 mm<"));
  after("move /top/right --by -7,0,0");
  EXPECT_THAT(after("undo"), HasSubstr("<td>clash, 1 mm<"));

  after("move /top/right --by -7,0,0");
  EXPECT_THAT(after("move /top/right --by 9,0,0"), HasSubstr("<td>clash, 3 mm<"));
  after("undo");
  EXPECT_THAT(after("undo"), HasSubstr("<td>clash, 1 mm<"));
}

}  // namespace
}  // namespace maquette::commands
