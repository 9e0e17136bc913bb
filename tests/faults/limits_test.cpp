// Small files that unfold without bound are refused, under caps on memory and processor time.
#include "modeler/base/bytes.hpp"
#include "tests/faults/faulty.hpp"
#include "tests/support/archives.hpp"
#include "tests/support/dxf_builder.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/shapes.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;
using namespace support;

// A sanitizer reserves terabytes, and is many times slower.
#ifdef MAQUETTE_SANITIZED
const Words capped{"prlimit", "--cpu=2000"};
#else
const Words capped{"prlimit", "--cpu=30", "--data=1000000000"};
#endif

class Limits : public Faulty {
 protected:
  static Outcome under_caps(Words words) {
    words.insert(words.begin(), program());
    words.insert(words.begin(), capped.begin(), capped.end());
    return Process(words).wait();
  }

  static std::string refusal_of(const std::string& file) {
    const Outcome outcome = under_caps({"check", file});
    EXPECT_EQ(outcome.status, 2) << file;
    return outcome.err;
  }

  std::string doubling_step(int levels, const std::function<double(int)>& scale = {}) const {
    StepBuilder step;
    StepBuilder::Product below = step.part("grain", cube(1));
    for (int level = 0; level < levels; ++level) {
      const StepBuilder::Product above = step.product(fmt::format("level {}", level));
      step.map(above, below, {});
      step.map(above, below, {}, scale ? scale(level) : 1);
      below = above;
    }
    return folder.write("doubling.step", step.text());
  }

  // One point list of zeros, which takes no room in the file.
  std::string gltf_with(std::size_t points, int primitives, const std::string& more = "") const {
    const json mesh{
        {"primitives", std::vector(primitives, json{{"attributes", {{"POSITION", 0}}}})}};
    return folder.write(
        "claim.gltf",
        fmt::format(
            R"({{"asset": {{"version": "2.0"}}, "nodes": [{{"mesh": 0}}], "meshes": [{}], {}
             "accessors": [{{"componentType": 5126, "type": "VEC3", "count": {}}}]}})",
            mesh.dump(), more, points));
  }

  std::string zeros_in(const std::string& name, const std::string& python) const {
    Process({"python3", "-c",
             "import gzip, io, sys, zipfile\nout = open(sys.argv[1], 'wb')\n" + python,
             folder / name})
        .wait();
    return folder / name;
  }
};

TEST_F(Limits, ABomThatDoublesAtEachOfSixtyLevels) {
  EXPECT_THAT(refusal_of(doubling_step(60)), HasSubstr("more than 100,000,000 occurrences"));

  std::string table = "Parent,Number,Quantity\n";
  for (int level = 0; level < 60; ++level) {
    table += fmt::format("A{},A{},2\n", level, level + 1);
  }
  EXPECT_THAT(refusal_of(folder.write("doubling.csv", table)),
              HasSubstr("more than 100,000,000 occurrences"));

  sql(project, R"(
      WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 61)
      INSERT INTO part SELECT i, 'level', '', '', NULL, '', '' FROM n;
      INSERT INTO relation SELECT 2 * id + twin, iif(id = 1, (SELECT child FROM relation WHERE parent IS NULL), id - 1), id, twin, 1 + twin,
        1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, '', '' FROM part, (SELECT 0 twin UNION SELECT 1) WHERE id <= 61)");
  EXPECT_THAT(refusal_of(project), HasSubstr("more than 100,000,000 occurrences"));
}

TEST_F(Limits, ABomThatDoublesItsScalesAtEachLevel) {
  EXPECT_THAT(
      refusal_of(doubling_step(60, [](int level) { return 1 + std::sqrt(level + 2) / 100; })),
      HasSubstr("so many scales"));
}

TEST_F(Limits, AMillionPartsAtOnePlace) {
  EXPECT_THAT(refusal_of(doubling_step(20)), HasSubstr("More than 20,000,000 pairs"));
}

TEST_F(Limits, NestingWithoutEnd) {
  EXPECT_THAT(refusal_of(doubling_step(250)), HasSubstr("more than 200 levels deep"));
  const std::string brackets = std::string(1'000'000, '[') + std::string(1'000'000, ']');
  EXPECT_THAT(refusal_of(gltf_with(3, 1, "\"extras\": " + brackets + ',')),
              HasSubstr("nested more than 100 levels"));

  const std::string expression = "d=" + std::string(50'000, '(') + '1' + std::string(50'000, ')');
  EXPECT_THAT(under_caps({"set", project, expression}).err, HasSubstr("1,000"));
}

TEST_F(Limits, AFileThatRefersToItself) {
  StepBuilder step;
  const auto top = step.product("top");
  step.use(top, step.part("own", cube(1)));
  step.use(top, step.link("again", "self.step"));
  for (const std::string& file :
       {folder.write("self.step", step.text()),
        folder.write("self.csv", "Name,Quantity,File\nagain,1,self.csv\nseal,1,\n")}) {
    const Outcome outcome = under_caps({"check", file});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr("refers to itself"));
  }
}

TEST_F(Limits, ASmallArchiveThatUnpacksToGigabytes) {
  const std::string cause = "unpacks to more than 200 times its size";
  EXPECT_THAT(refusal_of(zeros_in("bomb.stp.gz", "out.write(gzip.compress(bytes(10**7)) * 100)")),
              HasSubstr(cause));

  // Each of the thousand is harmless by itself.
  const std::string nested = zeros_in("bomb.zip", R"(
inner = gzip.compress(bytes(3 * 10**7))
with zipfile.ZipFile(out, 'w', zipfile.ZIP_DEFLATED) as archive:
  for number in range(1000):
    archive.writestr(f'{number}.stl.gz', inner))");
  ASSERT_LT(fs::file_size(nested), 1'000'000);
  EXPECT_THAT(refusal_of(nested), HasSubstr(cause));

  std::string book = zipped({{"xl/workbook.xml", "<workbook/>"}});
  book.replace(book.find("PK\x01\x02") + 24, 4, to_bytes(std::uint32_t{3'000'000'000}));
  book.replace(22, 4, to_bytes(std::uint32_t{3'000'000'000}));
  EXPECT_THAT(refusal_of(folder.write("bomb.xlsx", book)), HasSubstr(cause));
}

TEST_F(Limits, AMeshThatClaimsABillionTriangles) {
  const std::string stl = binary_stl(box_mesh({0, 0, 0}, {5, 5, 5}))
                              .replace(80, 4, to_bytes(std::uint32_t{1'000'000'000}));
  EXPECT_THAT(refusal_of(folder.write("claim.stl", stl)),
              HasSubstr("counts 1,000,000,000 triangles, but it holds 12"));
  EXPECT_THAT(refusal_of(gltf_with(3'000'000'000, 1)), HasSubstr("more than 50,000,000 triangles"));
  EXPECT_THAT(refusal_of(gltf_with(3'000'000, 1000)), HasSubstr("more than 50,000,000 triangles"));
}

TEST_F(Limits, AnStlPastTheLimitIsRefusedByItsHeader) {
  const std::string file =
      folder.write("huge.stl", std::string(80, ' ') + to_bytes(std::uint32_t{60'000'000}));
  fs::resize_file(file, 84 + 50 * std::uintmax_t{60'000'000});
  EXPECT_THAT(refusal_of(file), HasSubstr("more than 50,000,000 triangles"));
}

TEST_F(Limits, AFileThatIsTooLargeToRead) {
  const std::string file = folder.write("huge.step", "ISO-10303-21;");
  fs::resize_file(file, 5'000'000'000);
  EXPECT_THAT(refusal_of(file), HasSubstr("larger than 4 GB"));
}

TEST_F(Limits, NumbersThatAreNotFiniteEnterNowhere) {
  const std::string before = state_of(project);
  for (const std::string word : {"nan", "inf", "-1e999"}) {
    for (const char* line :
         {"move /top/pin --by 0,{},0", "move /top/pin --turn {} --axis z", "set d={}",
          "check --tolerance {}", "material Foam --density {}", "limits --hole-tilt {}",
          "rule --clearance {} --between pin plate", "add /top rod --cylinder 5,{}",
          "view v --section x={}", "view v --explode {}",
          "pattern /top/pin --count 2 --step {},0,0", "feature /top/plate edit bore diameter={}",
          "sketch /top/plate circle 0,0 {}", "layout vertex 0,{},0", "position /top/pin x={}"}) {
      refusal(fmt::format(fmt::runtime(line), word));
    }
    const std::string corner = "0 " + word + " 0\n";
    EXPECT_THAT(refusal_of(folder.write("a.obj", "v 1 0 0\nv 0 0 1\nv " + corner + "f 1 2 3\n")),
                HasSubstr("finite"));
    EXPECT_THAT(refusal_of(folder.write("a.stl",
                                        "solid\nfacet normal 0 0 1\nouter loop\nvertex " + corner)),
                HasSubstr("finite"));
    EXPECT_THAT(refusal_of(folder.write("a.csv", "Name,Quantity,X,Y,Z\npin,1,0,0," + word + '\n')),
                HasSubstr("row 2"));
    EXPECT_THAT(run(2, {"family", folder.write("a.dxf", Dxf().raw("0|LINE|10|" + word).bytes()),
                        "-o", folder / "out"})
                    .err,
                HasSubstr("line"));
  }
  EXPECT_EQ(state_of(project), before);

  EXPECT_THAT(refusal_of(folder.write("b.stl", binary_stl(box_mesh({0, 0, 0}, {5, 5, infinity})))),
              HasSubstr("finite"));
  StepBuilder step;
  step.use(step.product("top"), step.part("own", cube(1)), translation({1234, 0, 0}));
  std::string text = step.text();
  const std::size_t at = text.find("1.234000");
  text.replace(at, text.find(',', at) - at, "1.E999");
  EXPECT_THAT(refusal_of(folder.write("a.step", text)), HasSubstr("line"));
}

}  // namespace
}  // namespace maquette::commands
