// The manual is true: its examples run, its links lead somewhere, and its reference is up to date.
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/team_server.hpp"

#include <regex>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using namespace support;

std::vector<fs::path> pages() {
  std::vector<fs::path> all{source_file("README.md")};
  std::ranges::copy_if(fs::directory_iterator(source_file("docs")), std::back_inserter(all),
                       [](const fs::path& file) { return file.extension() == ".md"; });
  return all;
}

std::vector<std::string> blocks_in(const fs::path& page, const std::string& language) {
  const std::string text = read_file(page);
  const std::string opening = "\n```" + language + '\n';
  std::vector<std::string> blocks;
  for (std::size_t at = text.find(opening); at != text.npos; at = text.find(opening, at)) {
    at += opening.size();
    blocks.push_back(text.substr(at, text.find("```", at) - at));
  }
  return blocks;
}

std::vector<std::string> calls_in(const fs::path& page) {
  std::vector<std::string> calls;
  for (const std::string& block : blocks_in(page, "sh")) {
    bool goes_on = false;
    for (const std::string_view line : split(block, '\n')) {
      if (goes_on) {
        calls.back().append("\n").append(line);
      } else if (line.starts_with("maquette ")) {
        calls.emplace_back(line);
      }
      goes_on = line.ends_with('\\');
    }
  }
  return calls;
}

std::string anchors_of(const fs::path& page) {
  const std::string text = read_file(page);
  std::string anchors;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with('#')) {
      std::string anchor = to_lower(trim(line.substr(line.find(' ') + 1)));
      std::ranges::replace(anchor, ' ', '-');
      std::erase_if(anchor, [](unsigned char one) { return std::isalnum(one) == 0 && one != '-'; });
      anchors.append(anchor).push_back(' ');
    }
  }
  return anchors;
}

void visit_matches(const std::regex& pattern,
                   const std::function<void(const fs::path&, const std::smatch&)>& visit) {
  for (const fs::path& page : pages()) {
    const std::string text = read_file(page);
    std::for_each(std::sregex_iterator(text.begin(), text.end(), pattern), std::sregex_iterator(),
                  std::bind_front(visit, page));
  }
}

class Manual : public Program {
 protected:
  static Outcome shell(const Folder& where, const std::string& script) {
    return Process({"bash", "-c", script},
                   {"-C", where.path(),
                    fmt::format("PATH={}:{}", fs::path(program()).parent_path().string(),
                                std::getenv("PATH"))})
        .wait();
  }

  // One after the other, among the example files.
  void expect_to_run(std::span<const std::string> calls) const {
    const Folder own;
    fs::copy(folder.path(), own.path(), fs::copy_options::recursive);
    for (const std::string& call : calls) {
      std::smatch found;
      if (std::regex_search(call, found,
                            std::regex(R"(^maquette (new|demo|import) .*-o (\S+) *(#.*)?$)"))) {
        fs::remove(own / found.str(2));
      }
      if (call.starts_with("maquette resolve")) {  // An earlier move may have cleared its finding.
        fs::copy(folder / "pump.maq", own / "pump.maq", fs::copy_options::overwrite_existing);
      }
      const Outcome outcome = shell(own, call);
      const bool is_told = std::regex_search(call, found, std::regex(R"(# status (\d)(:|$))"));
      const bool judges = std::regex_search(
          call, std::regex("^maquette (check|problems|compare|verify|removal|motion|run) "));
      EXPECT_TRUE(outcome.status == (is_told ? std::stoi(found[1]) : 0) ||
                  (!is_told && judges && outcome.status == 1))
          << call << "\nended with " << outcome.status << ": " << outcome.err;
    }
  }

  std::optional<TeamServer> server;

  void make_example_files() {
    server.emplace();
    const Outcome made = shell(folder, read_file(source_file("tests/manual/examples.sh")));
    ASSERT_EQ(made.status, 0) << made.err;
    folder.write("gearbox.csv", blocks_in(source_file("docs/tables.md"), "csv").at(0));
    folder.write("fixes.txt", blocks_in(source_file("docs/export.md"), "text").at(0));
  }
};

TEST_F(Manual, HasExamplesThatRunInTheirOrderOnEachPage) {
  make_example_files();
  std::size_t count = 0;
  for (const fs::path& page : pages()) {
    SCOPED_TRACE(page);
    if (const std::vector<std::string> calls = calls_in(page);
        !calls.empty() && page.stem() != "commands") {
      expect_to_run(calls);
      count += calls.size();
    }
  }
  EXPECT_GT(count, 60);
}

TEST_F(Manual, GivesEachCommandAnExampleThatRuns) {
  make_example_files();
  for (const Command& command : all_commands()) {
    const std::string example(split(command.example, '\n').front());
    EXPECT_THAT(example, testing::StartsWith(fmt::format("maquette {} ", command.name)));
    EXPECT_THAT(run(0, {std::string(command.name), "--help"}).out, HasSubstr(example));
    expect_to_run({&example, 1});
  }
}

TEST_F(Manual, HasAJobAndADiffToolThatWorkInARepository) {
  const fs::path page = source_file("docs/compare.md");
  folder.write("settings", blocks_in(page, "ini").at(0));
  const std::string job = blocks_in(page, "yaml").at(0);
  std::string script;
  for (const std::string_view line : split(job, '\n')) {
    script += trim(line).starts_with("- ") ? std::string(trim(line).substr(2)) + '\n' : "";
  }
  const Outcome made = shell(folder, R"(set -e
      git init -q && cat settings >>.git/config && mkdir cad
      commit() { git add cad && git -c user.name=Kim -c user.email=kim@example.org commit -qm "$1"; }
      maquette demo pump -o p.maq && maquette export p.maq -o cad/pump.step && commit First
      maquette move p.maq /pump/guard --by 0,0,-9 && maquette export p.maq -o cad/pump.step
      cp cad/pump.step cad/spare.step && commit Second)");
  ASSERT_EQ(made.status, 0) << made.err;

  const Outcome gate = shell(folder, "set -e; CI_MERGE_REQUEST_DIFF_BASE_SHA=HEAD~\n" + script);
  EXPECT_EQ(gate.status, 1) << gate.err;
  EXPECT_THAT(read_file(folder / "compare.xml"), HasSubstr("<failure"));
  EXPECT_THAT(read_file(folder / "compare.md"), HasSubstr("moved 9 mm along -Z"));

  const Outcome tool = shell(folder, "git difftool -y -t maquette HEAD~ -- '*.step'");
  EXPECT_EQ(tool.status, 0) << tool.err;
  EXPECT_THAT(tool.out, AllOf(HasSubstr("moved 9 mm along -Z"), HasSubstr("The file is new")));
}

TEST_F(Manual, HasTheReferenceThatTheProgramWrites) {
  EXPECT_TRUE(run(0, {"help", "--as", "markdown"}).out ==
              read_file(source_file("docs/commands.md")))
      << "Renew it with `maquette help --as markdown > docs/commands.md`.";
}

TEST_F(Manual, LinksOnlyToFilesAndHeadingsThatAreThere) {
  const std::regex link(R"([^[&]\]\(([^)#:]*)(#([^)]*))?\))");
  visit_matches(link, [](const fs::path& page, const std::smatch& found) {
    const fs::path target = found.length(1) > 0 ? page.parent_path() / found.str(1) : page;
    EXPECT_TRUE(fs::exists(target) &&
                (found.length(3) == 0 || is_among(anchors_of(target), found.str(3))))
        << page << ": " << found.str();
  });
}

TEST_F(Manual, NamesOnlySourceFilesThatAreThere) {
  const std::regex name(R"(`((app|assets|db|modeler|packaging|render|tests|tools)/[\w/.-]+)[` ])");
  visit_matches(name, [](const fs::path& page, const std::smatch& found) {
    EXPECT_TRUE(fs::exists(source_file(found.str(1)))) << page << ": " << found.str();
  });
}

TEST_F(Manual, QuotesCodeAsItStandsInTheFileThatItsFirstLineNames) {
  const std::vector<std::string> quotes = blocks_in(source_file("docs/extending.md"), "cpp");
  EXPECT_THAT(quotes, SizeIs(5));
  for (const std::string& quote : quotes) {
    const std::size_t end = quote.find('\n');
    EXPECT_THAT(read_file(source_file(quote.substr(3, end - 3))), HasSubstr(quote.substr(end)));
  }
}

TEST_F(Manual, IsSparedByASuggestionAfterASlip) {
  run(0, {"demo", "triangle", "-o", project});
  const std::vector<std::pair<Words, std::string>> slips{
      {{"chekc", project}, "`check`"},
      {{"dup", project}, "`duplicate`"},
      {{"help", "exprot"}, "`export`"},
      {{"report", project}, "`check FILE --html"},
      {{"check", project, "-html", "r.html"}, "`--html`"},
      {{"set", project, "rihgt=3"}, "`right`"},
      {{"check", project, "--clerance", "1"}, "`--clearance`"},
      {{"review", project, "ab", "--stats", "approved"}, "`--status`"},
      {{"move", project, "/triangle/plaet", "--by", "1,0,0"}, "`plate`"},
      {{"sketch", project, "/triangle/plate", "cirlce", "0,0", "1"}, "`circle`"},
      {{"process", project, "compnent", "a"}, "`component`"},
      {{"run", project, folder.write("script", "mvoe /triangle/plate --by 1,0,0")}, "`move`"}};
  for (const auto& [words, meant] : slips) {
    EXPECT_THAT(run(2, words).err, HasSubstr("Did you mean " + meant));
  }
  EXPECT_THAT(run(2, {"frobnicate"}).err, Not(HasSubstr("Did you mean")));
}

}  // namespace
}  // namespace maquette::commands
