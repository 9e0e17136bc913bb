#include "modeler/check/measure/extent.hpp"
#include "modeler/check/measure/readings.hpp"
#include "tests/expect.hpp"
#include "tests/random.hpp"
#include "tests/support/product.hpp"

namespace maquette::measure {
namespace {

using namespace support;

// A plate with a hole of 10 at (20, 20), a pin of 6 beside it, and a wedge of 30 degrees above.
class Measuring : public testing::Test {
 protected:
  static assembly::Mockup build() {
    Product product;
    product.place(
        product.part("plate", {kernel::box({0, 0, 0}, {60, 40, 5}) - at(20, 20) * rod(10, 5)}));
    product.place(product.part("pin", {as_splines(rod(6, 20))}), at(80, 20));
    product.place(product.part("wedge", {cube(10)}), at(0, 0, 12) * rotation(Vec3::UnitX(), 30));
    return product.mockup();
  }

  Pick pick(Occurrence part, const Vec3& point, Snap snap = Snap::features) const {
    return pick_at(mockup, part, point, 0.5, snap);
  }

  static std::map<std::string_view, double> by_name(const std::vector<Reading>& readings) {
    std::map<std::string_view, double> values;
    for (const Reading& reading : readings) {
      values[reading.name] = std::round(reading.value * 1e4) / 1e4;
    }
    return values;
  }

  std::map<std::string_view, double> between(const Pick& a, const Pick& b) {
    return by_name(measure_between(mockup, a, b, progress).readings);
  }

  assembly::Mockup mockup = build();
  Progress progress;
};

using Values = std::map<std::string_view, double>;

TEST_F(Measuring, SnapsToCornersEdgesCentresAndMiddles) {
  EXPECT_THAT(pick(1, {59.8, 0.2, 5}).point, is_near({60, 0, 5}));
  EXPECT_EQ(title_of(pick(1, {40, 0.2, 5})), "Straight edge");
  EXPECT_EQ(title_of(pick(1, {40, 10, 5})), "Plane");
  EXPECT_THAT(pick(1, {25.2, 20, 5}, Snap::points).point, is_near({20, 20, 5}));
  EXPECT_THAT(pick(1, {30.2, 0.2, 5}, Snap::points).point, is_near({30, 0, 5}));
  EXPECT_THAT(pick(1, {40, 10, 2.5}).point, is_near({40, 10, 2.5}));
}

TEST(Picking, TheMiddleOfAFacetPicksTheCurvedFaceThatItLiesInside) {
  Product product;
  product.place(product.part("drum", {rod(200, 50)}));
  const assembly::Mockup mockup = product.mockup();
  for (int degrees = 1; degrees < 30; ++degrees) {
    const Vec3 out = rotation(Vec3::UnitZ(), degrees) * Vec3::UnitX().eval();
    EXPECT_EQ(pick_at(mockup, 1, 99.98 * out + Vec3(0, 0, 25), 0, Snap::features).kind,
              Pick::Kind::face);
  }
}

TEST_F(Measuring, GivesLengthsAndDiametersOfTheExactShapes) {
  EXPECT_EQ(by_name(readings_of(pick(1, {40, 0, 5}))), (Values{{"Length", 60}}));
  EXPECT_EQ(by_name(readings_of(pick(1, {20, 25, 5}))),
            (Values{{"Diameter", 10}, {"Length", 31.4159}}));
  EXPECT_EQ(by_name(readings_of(pick(2, {80, 17.02, 10}))), (Values{{"Diameter", 6}}));
  EXPECT_EQ(by_name(readings_of(pick(1, {40, 10, 5}))),
            (Values{{"Area", 2321.4602}, {"Perimeter", 231.4159}}));
}

TEST_F(Measuring, GivesDistancesBetweenPointsEdgesAndFaces) {
  const Pick bore = pick(1, {20, 25, 2.5});
  const Pick pin = pick(2, {80, 17, 10});
  EXPECT_EQ(between(pick(1, {0, 0, 5}), pick(1, {60, 40, 5})), (Values{{"Distance", 72.111}}));
  EXPECT_EQ(between(bore, pin), (Values{{"Distance", 52}, {"Angle", 0}, {"Axes", 60}}));
  EXPECT_EQ(between(pick(1, {20, 25, 5}), pick(1, {50, 0, 5})),
            (Values{{"Distance", 15}, {"To axis", 20}}));
  EXPECT_EQ(between(pick(1, {60, 30, 5}), pin), (Values{{"Distance", 17}, {"Angle", 90}}));
  EXPECT_EQ(between(pick(1, {40, 10, 5}), pick(1, {10, 10, 0})),
            (Values{{"Distance", 5}, {"Angle", 0}}));
}

TEST_F(Measuring, GivesTheAngleOfTwoPlanes) {
  const Vec3 under_wedge = mockup.tree().world_from(3) * Vec3(5, 5, 0);
  EXPECT_EQ(between(pick(1, {40, 10, 5}), pick(3, under_wedge)),
            (Values{{"Distance", 7}, {"Angle", 30}}));
}

TEST_F(Measuring, FindsTheNearestPartOfASubassemblyOrOfTheRest) {
  const Distance to_rest = least_distance(mockup, 2, 0, progress);
  EXPECT_NEAR(to_rest.gap.distance, 17, 1e-5);
  EXPECT_EQ(std::pair(to_rest.a, to_rest.b), std::pair(2U, 1U));
  EXPECT_NEAR(to_rest.gap.on_a.x(), 77, 1e-3);
  EXPECT_THROW(least_distance(mockup, 1, 1, progress), Error);
}

TEST_F(Measuring, FindsNeighboursUpToAndAtTheDistance) {
  EXPECT_THAT(neighbours(mockup, {1}, 6.9, progress), IsEmpty());
  EXPECT_THAT(neighbours(mockup, {1}, 7, progress), ElementsAre(3));
  EXPECT_THAT(neighbours(mockup, {1}, 20, progress), ElementsAre(2, 3));
}

TEST(Size, IsThatOfTheExactSurfaces) {
  Product product;
  product.place(product.part("ball", {kernel::sphere(200)}), rotation({1, 2, 3}, 17));
  product.place(product.part("rod", {rod(50, 10)}), at(300) * rotation(Vec3::UnitZ(), 5));
  const assembly::Mockup mockup = product.mockup();
  EXPECT_THAT(tight_box(mockup, mockup.tree().root().part).sizes().eval(),
              is_near({425, 200, 200}, 1e-3));
}

RC_GTEST_PROP(LeastDistance, AgreesWithTheKernel, ()) {
  const std::array solids{cube(8), bush(14, 8, 6), kernel::torus(6, 2)};
  Product product;
  const std::array groups{product.place(product.group("a")), product.place(product.group("b"))};
  std::array<std::vector<Solid>, 2> placed;
  for (int count = 0; count < 4; ++count) {
    const Solid& solid = solids[random::below(3)];
    const Pose pose = at(40 * (count % 2)) * random::pose(8);
    product.place(groups[count % 2], product.part("part", {solid}), pose);
    placed[count % 2].push_back(pose * solid);
  }

  double expected = infinity;
  for (const Solid& a : placed[0]) {
    for (const Solid& b : placed[1]) {
      expected = std::min(expected, kernel_distance(a, b));
    }
  }
  Progress progress;
  RC_ASSERT(std::abs(least_distance(product.mockup(), 1, 4, progress).gap.distance - expected) <
            1e-4);
}

TEST_F(Measuring, TakesTheHalvesOfAShankForOneCylinder) {
  Product product;
  const PartId bolt = product.part("bolt", {with_seams(rod(8, 120))});
  product.place(bolt);
  product.place(bolt, at(50, 50));
  mockup = product.mockup();
  ASSERT_THAT(pick(1, {0, 4, 60}).body->faces, SizeIs(4));

  // The clicks are on a seam, and on the halves that face away from each other.
  for (const auto& [first, second] :
       {std::pair(Vec3(4, 0, 60), Vec3(46, 50, 30)), {{0, -4, 60}, {50, 54, 60}}}) {
    EXPECT_EQ(by_name(readings_of(pick(1, first))), (Values{{"Diameter", 8}}));
    EXPECT_EQ(between(pick(1, first), pick(2, second)),
              (Values{{"Distance", 62.7107}, {"Angle", 0}, {"Axes", 70.7107}}));
    const Between result = measure_between(mockup, pick(1, first), pick(2, second), progress);
    EXPECT_EQ(result.readings[result.chief].name, "Axes");
    EXPECT_THAT(result.line[1], is_near({50, 50, 60}));
  }
  for (const auto& [from, to] : outline_of(pick(1, {0, 4, 60}))) {
    EXPECT_EQ(from.z(), to.z()) << "Only the two rims are edges.";
  }
}

}  // namespace
}  // namespace maquette::measure
