#include "modeler/base/encoding.hpp"
#include "modeler/design/family/recognition/label.hpp"
#include "tests/design/family/drawn.hpp"

namespace maquette::family {
namespace {

class DxfReading : public Drawn {
 protected:
  std::string refusal(const std::string& bytes) {
    return error_of([&] { read(bytes); });
  }
};

TEST_F(DxfReading, TurnsBulgesIntoArcsInBothKindsOfPolyline) {
  const Drawing expected =
      read(Dxf().line({0, 0}, {10, 0}).arc({10, 5}, 5, 270, 90).line({10, 10}, {0, 0}));
  EXPECT_LT(distance_between(
                read(Dxf().raw("0|LWPOLYLINE|90|3|70|1|10|0|20|0|10|10|20|0|42|1|10|10|20|10")),
                expected),
            1e-9);
  EXPECT_LT(distance_between(read(Dxf().raw("0|POLYLINE|66|1|70|1|0|VERTEX|10|0|20|0|0|VERTEX|10|"
                                            "10|20|0|42|1|0|VERTEX|10|10|20|10|0|SEQEND")),
                             expected),
            1e-9);
}

TEST_F(DxfReading, MirrorsWhatIsDrawnFromBelow) {
  const Drawing mirrored = read(
      Dxf().arc({10, 2}, 5, 0, 90).raw("210|0|220|0|230|-1").line({1, 1}, {2, 2}).raw("230|-1"));
  EXPECT_LT(distance_between(mirrored, read(Dxf().arc({-10, 2}, 5, 90, 180).line({1, 1}, {2, 2}))),
            1e-9);
}

TEST_F(DxfReading, PlacesNestedMirroredAndRepeatedBlocks) {
  Dxf dxf;
  dxf.arc({1, 0}, 2, 0, 90).make_block("inner", {1, 0});
  dxf.raw("0|INSERT|2|INNER|10|10|20|0|41|-1").make_block("outer");
  dxf.raw("0|INSERT|2|outer|10|0|20|100|50|90|41|2|42|2|70|2|44|50");
  EXPECT_LT(distance_between(read(dxf),
                             read(Dxf().arc({0, 120}, 4, 180, 270).arc({0, 170}, 4, 180, 270))),
            1e-9);
}

TEST_F(DxfReading, FitsTangentArcsToAnEllipseAndToACircleThatABlockStretches) {
  Dxf stretched;
  stretched.circle({0, 0}, 10).make_block("round").raw("0|INSERT|2|round|41|4|42|1");
  for (const Dxf& dxf :
       {Dxf().raw("0|ELLIPSE|10|0|20|0|11|40|21|0|40|0.25|41|0|42|6.283185307179586"), stretched}) {
    const std::vector<Stroke> arcs = read(dxf).strokes;
    for (std::size_t at = 0; at < arcs.size(); ++at) {
      const Segment& next = arcs[(at + 1) % arcs.size()].segment;
      EXPECT_LT((arcs[at].segment.to - next.from).norm() +
                    (arcs[at].segment.tangent_at(1) - next.tangent_at(0)).norm(),
                1e-6);
    }
    for (int degree = 0; degree < 360; ++degree) {
      const Vec2 point = turned({1, 0}, degree * pi / 180).cwiseProduct(Vec2(40, 10));
      EXPECT_TRUE(std::ranges::any_of(arcs, [&](const Stroke& one) {
        return one.segment.distance_to(point) < 0.005;
      })) << degree;
    }
  }
}

TEST_F(DxfReading, FollowsSplinesByTheirControlPointsOrThroughTheirFitPoints) {
  const Drawing quarter =
      read(Dxf().raw("0|SPLINE|70|12|71|2|72|6|73|3|74|0|40|0|40|0|40|0|40|1|40|1|40|1|41|1|41|0."
                     "7071067811865476|41|1|10|10|20|0|10|10|20|10|10|0|20|10"));
  EXPECT_LT(distance_between(quarter, read(Dxf().arc({0, 0}, 10, 0, 90))), 0.005);

  // The natural spline through these is 7.5 t - 2.5 t³ high at x = 10 t.
  const Drawing fitted =
      read(Dxf().raw("0|SPLINE|70|8|71|3|72|0|73|0|74|3|11|0|21|0|11|10|21|5|11|20|21|0"));
  for (const Vec2& point : {Vec2(0, 0), Vec2(5, 3.4375), Vec2(10, 5), Vec2(15, 3.4375)}) {
    EXPECT_TRUE(std::ranges::any_of(
        fitted.strokes, [&](const Stroke& one) { return one.segment.distance_to(point) < 0.005; }));
  }
}

TEST_F(DxfReading, KnowsLinesByTheirTypeTheirLayersTypeAndTheirLayersName) {
  Dxf dxf;
  dxf.tables =
      "0|LTYPE|2|MINE|49|9|49|-1|49|1|49|-1|0|LAYER|2|a|6|DASHED|0|LAYER|2|b|6|mine|0|LAYER|2|"
      "frozen|70|1|0|LAYER|2|off|62|-7";
  for (const char* layer : {"0", "a", "b", "H", "C", "P", "S", "Title block", "frozen", "off"}) {
    dxf.line({0, 0}, {1, 0}, layer);
  }
  dxf.line({0, 0}, {1, 0}).raw("6|CENTER2").line({0, 0}, {1, 0}, "a").raw("6|Continuous");
  std::vector<LineRole> roles;
  std::ranges::transform(read(dxf).strokes, std::back_inserter(roles), &Stroke::role);
  using enum LineRole;
  EXPECT_THAT(roles, ElementsAre(outline, hidden, centre, hidden, centre, phantom, outline,
                                 annotation, centre, outline));
}

TEST_F(DxfReading, TakesItsUnitFromTheHeaderOrSaysThatItHasNone) {
  Dxf dxf = Dxf().line({0, 0}, {2, 0});
  dxf.header = "9|$INSUNITS|70|1";
  EXPECT_DOUBLE_EQ(read(dxf).strokes[0].segment.length(), 50.8);
  EXPECT_EQ(notices, "");
  dxf.header = "9|$ACADVER|1|AC1009";
  EXPECT_DOUBLE_EQ(read(dxf).strokes[0].segment.length(), 2);
  EXPECT_THAT(notices, HasSubstr("states no unit, and is taken to be in millimetres"));
}

TEST_F(DxfReading, DecodesItsCodePageAndDropsFormatting) {
  Dxf dxf = Dxf()
                .line({0, 0}, {1, 0})
                .text({0, 0}, "\xB1\xE6\xC0\xCC %%c5%%p0.1 \\U+03B1")
                .raw("0|MTEXT|40|2|3|{\\fArial;\\H2x;a\\Pb}|1|\\~\\S1#2;\\{");
  dxf.header += "|9|$DWGCODEPAGE|3|ANSI_949";
  const Drawing drawing = read(dxf);
  EXPECT_EQ(drawing.captions.at(0).text, "길이 Ø5±0.1 α");
  EXPECT_EQ(drawing.captions.at(1).text, "a\nb  1/2{");
  EXPECT_THAT(read(dxf.bytes(), "CP1252").captions[0].text, HasSubstr("±æ"));
}

TEST_F(DxfReading, ScalesEachDimensionByItsOwnStyle) {
  Dxf dxf = Dxf().line({0, 0}, {50, 0});
  dxf.header += "|9|$DIMLFAC|40|100";
  dxf.tables = "0|DIMSTYLE|2|Standard|0|DIMSTYLE|2|detail|144|0.1";
  dxf.linear("", {0, 0}, {50, 0}, 0).linear("", {0, 0}, {50, 0}, 0, "3|DETAIL");
  dxf.linear("", {0, 0}, {50, 0}, 0,
             "3|detail|1001|ACAD|1000|DSTYLE|1002|{|1070|144|1040|2|1002|}");
  const Drawing drawing = read(dxf);
  EXPECT_DOUBLE_EQ(drawing.dimensions.at(0).value(), 50);
  EXPECT_DOUBLE_EQ(drawing.dimensions.at(1).value(), 5);
  EXPECT_DOUBLE_EQ(drawing.dimensions.at(2).value(), 100);
}

TEST_F(DxfReading, MeasuresTheAngleThatItsArcLiesIn) {
  Dxf dxf = Dxf().line({0, 0}, {1, 0});
  const std::vector<Vec2> ends{{1, 0}, {9, 0}, {8, 8}, {2, 2}};
  dxf.angle("", ends, {5, 1})
      .angle("", ends, {-1, 5})
      .raw("0|DIMENSION|70|37|13|5|23|0|14|0|24|5|15|0|25|0|10|-3|20|-3");
  const Drawing drawing = read(dxf);
  EXPECT_NEAR(drawing.dimensions.at(0).value(), 45, 1e-9);
  EXPECT_NEAR(drawing.dimensions.at(1).value(), 135, 1e-9);
  EXPECT_NEAR(drawing.dimensions.at(2).value(), 270, 1e-9);
}

TEST_F(DxfReading, MeasuresAnOrdinateAlongTheAxisThatItWasDrawnWith) {
  EXPECT_NEAR(
      read(Dxf().line({0, 0}, {1, 0}).raw("0|DIMENSION|70|102|51|-90|13|7|23|40|14|20|24|40"))
          .dimensions.at(0)
          .value(),
      40, 1e-9);
}

TEST_F(DxfReading, ShowsABlockOnALayerThatIsOffButNotOnAFrozenOne) {
  Dxf dxf;
  dxf.tables = "0|LAYER|2|off|62|-1|0|LAYER|2|\\U+00E4|70|1";
  dxf.circle({0, 0}, 1, "holes")
      .circle({0, 0}, 2)
      .make_block("a")
      .raw("0|INSERT|2|a|8|off|0|INSERT|2|a|8|\\U+00E4");
  EXPECT_THAT(read(dxf).strokes, SizeIs(1));
}

TEST_F(DxfReading, FollowsEachKindOfEdgeAroundAHatch) {
  const Drawing drawing = read(
      Dxf()
          .line({0, 0}, {1, 0})
          .raw("0|HATCH|10|0|20|0|70|0|91|3|"
               "92|1|93|2|72|1|10|-10|20|0|11|10|21|0|72|2|10|0|20|0|40|10|50|0|51|180|73|1|97|0|"
               "92|0|93|2|72|3|10|0|20|0|11|8|21|0|40|0.5|50|0|51|180|73|0|"
               "72|4|94|1|73|0|74|0|95|4|96|2|40|0|40|0|40|1|40|1|10|-8|20|0|10|8|20|0|97|0|"
               "92|2|72|1|73|1|93|2|10|-2|20|0|42|1|10|2|20|0|42|1|97|0|"
               "75|0|76|1|78|1|53|0|45|0|46|2|98|1|10|99|20|99"));
  ASSERT_THAT(drawing.hatches, SizeIs(1));
  std::vector<double> areas;
  for (const std::vector<Vec2>& loop : drawing.hatches[0].loops) {
    double& area = areas.emplace_back(0);
    for (std::size_t at = 0; at < loop.size(); ++at) {
      area += cross(loop[at], loop[(at + 1) % loop.size()]) / 2 / pi;
    }
  }
  // Chords stand for the arcs, and may stray by a 200th of their length. That costs up to 1.05.
  EXPECT_THAT(areas, testing::Pointwise(testing::DoubleNear(1.05), {50.0, -16.0, 4.0}));
  EXPECT_NEAR(drawing.hatches[0].spacing, 2, 1e-9);
}

TEST_F(DxfReading, ReadsBinaryFiles) {
  std::string bytes("AutoCAD Binary DXF\r\n\x1A\0", 22);
  const auto put = [&](auto value) {
    bytes.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
  };
  const auto word = [&](std::int16_t code, const std::string& text) {
    put(code);
    bytes += text + '\0';
  };
  word(0, "SECTION");
  word(2, "ENTITIES");
  word(0, "TEXT");
  word(1, "EOF");
  word(0, "CIRCLE");
  put(std::int16_t{40});
  put(7.5);
  word(0, "ENDSEC");
  EXPECT_DOUBLE_EQ(read(bytes).strokes.at(0).segment.radius(), 7.5);
  EXPECT_THAT(refusal(bytes.substr(0, bytes.size() - 12)), HasSubstr("cut short"));
}

TEST_F(DxfReading, NamesWhatIsWrongWithAFile) {
  const std::string good = Dxf().line({0, 0}, {1, 0}).bytes();
  EXPECT_THAT(refusal(std::string("AC1032\0\0\0", 9)), HasSubstr("Save it as DXF"));
  EXPECT_THAT(refusal("L,D\n1,2\n"), HasSubstr("part.dxf: this is not a DXF drawing"));
  EXPECT_THAT(refusal(good.substr(0, good.size() - 20)), HasSubstr("cut short"));
  EXPECT_THAT(refusal(Dxf().raw("0|LINE|10|1x").bytes()),
              HasSubstr("part.dxf, line 30: '1x' is not a number"));
  EXPECT_THAT(refusal(Dxf().raw("0|LINE|10|nan").bytes()), HasSubstr("is not a number"));
  EXPECT_THAT(refusal(Dxf().raw("0|LINE|10|1e30").bytes()), HasSubstr("1,000 km"));
  EXPECT_THAT(refusal(Dxf().raw("0|LWPOLYLINE|90|2000000000|10|0").bytes()),
              HasSubstr("says that it has 2000000000"));
  EXPECT_THAT(refusal(Dxf().text({0, 0}, "only words").bytes()), HasSubstr("no lines"));
  EXPECT_THAT(refusal(Dxf().raw("0|INSERT|2|a").make_block("a").raw("0|INSERT|2|a").bytes()),
              HasSubstr("into itself"));
  EXPECT_THAT(
      refusal(
          Dxf().circle({0, 0}, 1).make_block("a").raw("0|INSERT|2|a|70|30000|71|30000").bytes()),
      HasSubstr("past 200,000"));
  read(Dxf().line({0, 0}, {1, 0}).raw("0|3DSOLID|0|INSERT|2|lost"));
  EXPECT_THAT(notices, AllOf(HasSubstr("1 × 3DSOLID left out"), HasSubstr("block 'lost'")));
}

TEST(Labels, NameTheirVariableOrGiveANumber) {
  const auto label = [](const std::string& text, double drawn = 30,
                        const std::set<std::string>& titles = {}) {
    return label_of(
        {exchange::DimensionKind::linear, {Vec2(0, 0), Vec2(drawn, 0), Vec2(1, 5)}, {0, 5}, text},
        titles);
  };
  for (const auto& [text, name, shown] :
       std::vector<std::array<std::string, 3>>{{"L1", "L1", "L1=<>"},
                                               {"ØD1", "D1", "ØD1=<>"},
                                               {"D=30", "D", "D=<>"},
                                               {"Ød H7", "d", "Ød=<> H7"},
                                               {"", "", "<>"},
                                               {"Ø<> h11", "", "Ø<> h11"},
                                               {"2-Ø30", "", "2-Ø<>"},
                                               {"30x45°", "", "<>x45°"},
                                               {"(30)", "", "(<>)"},
                                               {"M30", "", "M<>"},
                                               {"R1", "R1", "R1=<>"},
                                               {"L/2", "L", "L/2=<>"},
                                               {"길이", "길이", "길이=<>"},
                                               {"C", "C", "C=<>"}}) {
    EXPECT_EQ(label(text).name, name) << text;
    EXPECT_EQ(label(text).text(), shown) << text;
    EXPECT_EQ(label(shown).text(), shown) << text;
  }
  EXPECT_EQ(label("D=29,5").written, 29.5);
  EXPECT_EQ(label("1 1/4\"").written, 31.75);
  EXPECT_EQ(label("R2", 2).name, "");
  EXPECT_EQ(label("R2", 2, {"R2"}).name, "R2");
  EXPECT_TRUE(label("(L)").is_reference);
}

}  // namespace
}  // namespace maquette::family
