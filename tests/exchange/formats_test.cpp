#include "tests/exchange/importing.hpp"
#include "tests/support/archives.hpp"
#include "tests/support/iges_builder.hpp"
#include "tests/support/meshes.hpp"

namespace maquette::exchange {
namespace {

using namespace support;
using namespace std::string_literals;

class Formats : public Importing {
 protected:
  Formats() { step.part("cube", cube(10)); }

  const mesh::Facets block = box_mesh({0, 0, 0}, {10, 10, 10});
};

TEST_F(Formats, ContentWinsOverTheEnding) {
  for (const std::string& bytes : {step.text(), iges_of({cube(10)}, true), binary_stl(block),
                                   text_stl(block, ""), obj_text(block), gzipped(step.text())}) {
    for (const char* name : {"cube", "cube.stp", "cube.STL", "cube.obj", "cube.prt", "cube.csv"}) {
      open(name, bytes);
      EXPECT_NEAR(volume("/cube"), 1000, 1e-6) << name;
    }
  }
  open("list.dat", "Name,Qty\nnut,2\n");
  EXPECT_THAT(paths(), ElementsAre("/list", "/list/nut", "/list/nut:2"));
}

TEST_F(Formats, StepMayBeCompressedEitherWay) {
  for (const auto& [name, bytes] : {std::pair("a.stpZ", gzipped(step.text())),
                                    {"b.stpZ", zipped({{"model", step.text()}})},
                                    {"c.STEP.GZ", gzipped(step.text())},
                                    {"d.zip", zipped({{"cad/c.STP", step.text()},
                                                      {"__MACOSX/cad/._c.STP", "junk"},
                                                      {"read me.txt", "Hello"}})}}) {
    open(name, bytes);
    EXPECT_NEAR(volume("/cube"), 1000, 1e-6) << name;
    EXPECT_THAT(notices, IsEmpty());
  }
}

TEST_F(Formats, AnArchiveGivesWhatNothingElseInItRefersTo) {
  StepBuilder top;
  top.use(top.product("rig"), top.link("cube", "PARTS/a.stp"), translation({50, 0, 0}));
  open("job.zip", zipped({{"parts/a.stp", step.text()},
                          {"rig.stp", top.text()},
                          {"rig.stl", binary_stl(block)},
                          {"list.csv", "Name,Qty\nnut,2\n"}}));
  EXPECT_THAT(paths(), ElementsAre("/rig", "/rig/cube"));
  EXPECT_THAT(centroid("/rig/cube"), is_near({55, 5, 5}));
  EXPECT_THAT(notices, ElementsAre(HasSubstr("'list.csv' and 'rig.stl' were left out")));

  open("kit.zip", zipped({{"cad/a.stl", binary_stl(block)},
                          {"cad/a.stp", step.text()},
                          {"cad/b.ipt", "anything"},
                          {"bom/list.csv", "Name,File,X\nleft,../cad/a.stl,7\n"}}));
  EXPECT_THAT(notices, Contains(HasSubstr("'b.ipt' in the archive cannot be read")));
  EXPECT_THAT(centroid("/list/left"), is_near({12, 5, 5}));

  open("two.zip", zipped({{"a.stl", binary_stl(block)}, {"b.stp", "ISO-10303-21;"}}));
  EXPECT_THAT(part("/two/b").problem, HasSubstr("cut short"));
  EXPECT_NEAR(volume("/two/a"), 1000, 1e-6);
}

TEST_F(Formats, ADamagedArchiveIsRefusedWithTheCause) {
  const std::string gzip = gzipped(step.text());
  const std::string zip = zipped({{"a.stp", step.text()}});
  EXPECT_THAT(refusal("a.stpz", gzip.substr(0, gzip.size() - 4)), HasSubstr("cut short"));
  EXPECT_THAT(refusal("b.gz", std::string(gzip).replace(gzip.size() - 8, 4, "oops")),
              HasSubstr("damaged"));
  EXPECT_THAT(refusal("c.zip", zip.substr(0, 500)), HasSubstr("cut short"));
  EXPECT_THAT(refusal("d.zip", std::string(zip).replace(500, 4, "oops")), HasSubstr("damaged"));
  EXPECT_THAT(refusal("e.zip", zipped({{"a.pdf", "%PDF"}})), HasSubstr("holds no STEP"));

  std::string bomb;
  const std::string megabyte = gzipped(std::string(1'000'000, ' '));
  for (int copy = 0; copy < 300; ++copy) {
    bomb += megabyte;
  }
  EXPECT_THAT(refusal("f.gz", bomb), HasSubstr("times its size"));
}

TEST_F(Formats, ACadSystemsOwnFileIsNamedWithAdviceToExportStep) {
  const std::string compound = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"s + std::string(600, '\0');
  for (const auto& [name, bytes, system] :
       {std::tuple("a.SLDPRT", "anything"s, "SolidWorks"),
        {"a.stp", "\x91\x3B\x07\xE2\0\0\0\4xx\x14\0\6\0\x08\0"s, "SolidWorks"},
        {"a.CATProduct", "anything", "CATIA"},
        {"a.stl", "V5_CFV2\0\0"s, "CATIA"},
        {"a.asm.12", "anything", "Creo"},
        {"a.prt", "#UGC:2 PART 1520", "a Creo file"},
        {"a.iam", compound, "Inventor"},
        {"a", compound + "R\0S\0e\0S\0t\0o\0r\0a\0g\0e\0"s, "Inventor"},
        {"a.igs", "Version 9.5 JT   DM 8.0", "JT"},
        {"a.txt", "**ABCDEFGHIJKLMNOPQRSTUVWXYZabcdef", "Parasolid"},
        {"a.zip", zipped({{"a.sldasm", "anything"}}), "SolidWorks"}}) {
    EXPECT_THAT(refusal(name, bytes), AllOf(HasSubstr(system), HasSubstr("Export it as STEP")))
        << name;
  }
  EXPECT_THAT(refusal("a.xls", compound), HasSubstr("Save it as XLSX"));
  EXPECT_THAT(refusal("a.pdf", "%PDF-1.4"), HasSubstr("These are read: STEP, IGES"));
}

}  // namespace
}  // namespace maquette::exchange
