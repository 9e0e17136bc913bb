#include "app/project/replies/reading.hpp"
#include "modeler/platform/files.hpp"
#include "tests/commands/edited.hpp"

namespace maquette::commands {
namespace {

class Replying : public Edited {
 protected:
  void SetUp() override {
    build(
        "add /top block --box 32,20,10\nadd /top stop --box 20,20,10\nmove /top/stop --by "
        "30,0,0\n");
    send();
  }

  /// Notes the problem as a page or a table would have it now.
  void send() {
    by("Kim", "problems --csv " + table, problem()["status"] == "approved" ? 0 : 1);
    const std::string text = read_file(table);
    key = text.substr(text.rfind(',') + 1, 49);
    sent = problem();
  }

  json problem() const {
    return json::parse(support::run_maquette(words_of("problems --json")).out)["problems"].at(0);
  }

  /// A file with one reply, as a page of a source file named `top` saves it.
  std::string reply(const std::string& author, const json& fields) {
    json one{{"id", to_hex(++count)},
             {"author", author},
             {"time", fmt::format("2030-01-{:02}T09:30:00Z", count)},
             {"text", ""},
             {"problem", sent["id"]},
             {"title", sent["title"]},
             {"findings", sent["findings"]},
             {"key", key}};
    one.update(fields);
    const json file{{"format", "maquette-replies"},
                    {"version", 1},
                    {"product", "file " + project::disguised("top")},
                    {"name", "top"},
                    {"replies", {one}}};
    return folder.write(fmt::format("{}.json", count), file.dump());
  }

  std::string take(const std::string& author, const json& fields) {
    return edit("replies " + reply(author, fields)).out;
  }

  /// The table of findings, with one piece of text replaced.
  std::string edited_table(const std::string& flags, const std::string& was,
                           const std::string& is) const {
    by("Kim", "check --csv " + table + flags, 1);
    std::string text = read_file(table);
    text.replace(text.find(was), was.size(), is);
    return folder.write("edited.csv", text);
  }

  std::string table = folder / "sent.csv";
  std::string key;
  json sent;
  std::uint64_t count = 0;
};

TEST_F(Replying, IsOneStepWithItsAuthorAndTimeAndCountsOnce) {
  const std::string file =
      reply("Ana", {{"status", "approved"}, {"owner", "Bo"}, {"text", "'; DROP TABLE part"}});
  edit("replies " + file);
  const json taken = problem();
  EXPECT_EQ(taken["status"], "approved");
  EXPECT_EQ(taken["assignee"], "Bo");
  EXPECT_EQ(taken["decided_by"], "Ana");
  EXPECT_EQ(taken["decided_at"], "2030-01-01T09:30:00Z");
  EXPECT_EQ(ask("replies")["comments"].at(0)["text"], "'; DROP TABLE part");

  const json log = ask("log");
  EXPECT_THAT(edit("replies " + file).out, HasSubstr("taken in already"));
  EXPECT_EQ(ask("log"), log);
  edit("undo");
  EXPECT_EQ(problem(), sent);
}

TEST_F(Replying, KeepsAnswersThatDisagreeUntilSomeoneDecides) {
  take("Ana", {{"status", "active"}});
  EXPECT_THAT(take("Bo", {{"status", "approved"}}), HasSubstr("Disputed: 1"));
  EXPECT_EQ(problem()["status"], "active");
  EXPECT_EQ(problem()["comments"].at(0)["outcome"], "disputed");

  // A third voice on a later page does not end the dispute either.
  send();
  take("Cy", {{"status", "approved"}});
  EXPECT_EQ(problem()["status"], "active");
  EXPECT_EQ(problem()["disputed"], true);

  edit("review " + sent["id"].get<std::string>() + " --status approved --comment Agreed");
  EXPECT_FALSE(problem().contains("disputed"));
  EXPECT_THAT(problem()["comments"], SizeIs(4));
}

TEST_F(Replying, TakesAnAuthorsLastWord) {
  take("Ana", {{"status", "active"}});
  take("Bo", {{"status", "approved"}});
  take("Ana", {{"status", "approved"}});
  EXPECT_EQ(problem()["status"], "approved");
  EXPECT_FALSE(problem().contains("disputed"));
}

TEST_F(Replying, DoesNotOverruleWhatWasDecidedHereMeanwhile) {
  edit("review " + sent["id"].get<std::string>() + " --status active --assignee Kim");
  take("Ana", {{"status", "approved"}});
  take("Bo", {{"status", "approved"}, {"owner", "Bo"}});
  EXPECT_EQ(problem()["status"], "active");
  EXPECT_EQ(problem()["assignee"], "Kim");
  EXPECT_EQ(problem()["disputed"], true);
}

TEST_F(Replying, ApprovesNothingThatHasChangedSince) {
  edit("move /top/stop --by -1,0,0");
  EXPECT_THAT(take("Ana", {{"status", "approved"}}), HasSubstr("approves nothing"));
  EXPECT_NE(problem()["status"], "approved");
  EXPECT_EQ(problem()["comments"].at(0)["outcome"], "outdated");
}

TEST_F(Replying, FollowsARenamedPartAndAMoveOfBoth) {
  take("Ana", {{"text", "Why?"}});
  edit("rename /top/stop buffer");
  edit("move /top --by 0.1,0.7,3");
  take("Bo", {{"status", "approved"}});
  EXPECT_EQ(problem()["status"], "approved");
  EXPECT_THAT(problem()["comments"], SizeIs(2));
}

TEST_F(Replying, KeepsACommentOnAProblemThatHasGone) {
  edit("move /top/stop --by 2,0,0");
  take("Ana", {{"text", "Too late"}});
  EXPECT_EQ(ask("replies")["comments"].at(0)["outcome"], "gone");
}

TEST_F(Replying, RefusesABrokenOrForeignFileWithItsCause) {
  const std::string good = read_file(reply("Ana", {{"status", "approved"}}));
  const auto refused = [&](const std::string& text) {
    return refusal("replies " + folder.write("bad.json", text));
  };
  const auto with = [&](const char* name, const json& value) {
    json file = json::parse(good);
    file[name] = value;
    return file.dump();
  };
  EXPECT_THAT(refused(good.substr(0, 90)), HasSubstr("cut short"));
  EXPECT_THAT(refused(""), HasSubstr("empty"));
  EXPECT_THAT(refused("[1]"), HasSubstr("no file of replies"));
  EXPECT_THAT(refused("<!DOCTYPE html>"), HasSubstr("Save replies"));
  EXPECT_THAT(refused("a,b\n1,2\n"), HasSubstr("no columns Id and Status"));
  EXPECT_THAT(refused("Id,Status\nc000000000000001,approved\n"), HasSubstr("from another"));
  EXPECT_THAT(refused(with("product", "0123")), HasSubstr("another project"));
  EXPECT_THAT(refused(with("version", 2)), HasSubstr("another version"));
  for (const auto& [field, cause] : {std::pair("status", "no status"),
                                     {"time", "no time"},
                                     {"key", "damaged"},
                                     {"id", "no id"},
                                     {"pin", "no list"}}) {
    EXPECT_THAT(refusal("replies " + reply("Ana", {{field, "x"}})), HasSubstr(cause));
  }
  EXPECT_THAT(ask("replies")["comments"], IsEmpty());
}

TEST_F(Replying, TakesOnlyTheEditedCellsOfATable) {
  EXPECT_THAT(edit("replies " + table).out,
              HasSubstr("no status, assignee or note has been edited"));
  const std::string file =
      edited_table(" --semicolons", ";active;;;", ";Approved;Bo;\"'=by design;\r\nsee 4\";");
  EXPECT_TRUE(project::looks_like_replies(file));
  edit("replies " + file + " --author Ana");
  EXPECT_EQ(problem()["status"], "approved");
  EXPECT_EQ(problem()["assignee"], "Bo");
  EXPECT_EQ(problem()["decided_by"], "Ana");
  EXPECT_THAT(problem()["note"].get<std::string>(), testing::StartsWith("=by design;"));
  EXPECT_THAT(edit("replies " + file + " --author Ana").out, HasSubstr("Nothing was changed"));
}

TEST_F(Replying, LetsAStaleTableNeitherApproveNorUndo) {
  const std::string file = edited_table("", ",active,,,", ",approved,,,");
  edit("review " + sent["id"].get<std::string>() + " --note Later");
  edit("move /top/stop --by -1,0,0");
  edit("replies " + file);
  EXPECT_NE(problem()["status"], "approved");
  EXPECT_EQ(problem()["note"], "Later");
  EXPECT_THAT(refusal("replies " + edited_table("", ",active,", ",okay,")),
              HasSubstr("row 2: 'okay' is no status"));
}

TEST_F(Replying, CountsTwoTablesOfOneNameAsTwoVoices) {
  edit("replies " + edited_table("", ",active,", ",needs work,"));
  std::string other = read_file(table);
  edit("replies " +
       folder.write("edited.csv", other.replace(other.find(",active,"), 8, ",approved,")));
  EXPECT_EQ(problem()["status"], "active");
  EXPECT_EQ(problem()["disputed"], true);
}

TEST_F(Replying, GoesByWhenAnAuthorSavedEachTable) {
  const std::string sent_table = read_file(edited_table("", ",active,", ",STATUS,"));
  const auto answer = [&](const std::string& status, int hours_ago) {
    std::string text = sent_table;
    const std::string file =
        folder.write("edited.csv", text.replace(text.find("STATUS"), 6, status));
    std::filesystem::last_write_time(
        file, std::chrono::file_clock::now() - std::chrono::hours(hours_ago));
    edit("replies " + file + " --author Bo");
    return problem()["status"];
  };
  EXPECT_EQ(answer("rejected", 5), "active");
  EXPECT_EQ(answer("approved", 4), "approved");
  EXPECT_EQ(answer("rejected", 2), "active");
  EXPECT_EQ(answer("approved", 3), "active");
}

TEST_F(Replying, KeepsANoteThatASpreadsheetCouldNotSave) {
  edit("review " + sent["id"].get<std::string>() + " --note 간섭");
  edit("replies " + edited_table("", "간섭", "??"));
  EXPECT_EQ(problem()["note"], "간섭");
}

}  // namespace
}  // namespace maquette::commands
