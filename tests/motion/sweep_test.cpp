#include "modeler/motion/sweep.hpp"
#include "tests/expect.hpp"
#include "tests/support/product.hpp"

namespace maquette::motion {
namespace {

using namespace support;
using assembly::Mockup;

// The first part is the one that moves.
Mockup parts(const std::vector<std::pair<Solid, Pose>>& placed) {
  Product product;
  for (const auto& [solid, pose] : placed) {
    product.place(product.part("part", {solid}), pose);
  }
  return product.mockup();
}

Removal removal_of(const Mockup& mockup, const Vec3& direction) {
  Progress progress;
  return try_removal(mockup, 1, direction, 0.01, progress);
}

TEST(Removal, SlidesAlongWhatItTouches) {
  const Mockup fit = parts({{rod(20, 50), {}}, {bush(40, 20, 30), {}}});
  const Removal removal = removal_of(fit, Vec3::UnitZ());
  EXPECT_FALSE(removal.stop);
  EXPECT_NEAR(removal.way_out, 30, 0.1);
  EXPECT_EQ(removal_of(fit, Vec3::UnitX()).stop.value().after, 0);
}

TEST(Removal, NamesTheFirstObstacleHoweverThinOrFar) {
  const Mockup mockup = parts({{cube(10), {}},
                               {cube(10), at(0, 0, 2000)},
                               {square_sheet(30), at(-10, -10, 1234.5)},
                               {cube(10), at(10, 0, 100)}});
  const Stop stop = removal_of(mockup, Vec3::UnitZ()).stop.value();
  EXPECT_EQ(stop.obstacle, 3);
  EXPECT_NEAR(stop.after, 1224.5, 0.015);
}

TEST(Removal, StopsWhereAnEdgeFirstTouches) {
  const Mockup mockup =
      parts({{cube(10), {}}, {cube(10), at(25, 5) * rotation(Vec3::UnitZ(), -45)}});
  EXPECT_NEAR(removal_of(mockup, Vec3::UnitX()).stop.value().after, 15, 0.002);
}

TEST(Removal, PullsAPressFitOutAndSaysThatItIsTight) {
  const Removal removal =
      removal_of(parts({{rod(20.1, 50), {}}, {bush(40, 20, 30), {}}}), Vec3::UnitZ());
  EXPECT_FALSE(removal.stop);
  ASSERT_THAT(removal.tight, SizeIs(1));
  EXPECT_NEAR(removal.tight[0].verdict.figure, 0.05, 0.001);
}

TEST(Removal, DoesNotGoDeeperIntoWhatItOverlaps) {
  for (const double overlap : {0.05, 1.0}) {
    const Mockup mockup = parts({{cube(10), at(overlap - 10, 40, 40)}, {cube(100), {}}});
    EXPECT_EQ(removal_of(mockup, Vec3::UnitX()).stop.value().after, 0);
    EXPECT_FALSE(removal_of(mockup, -Vec3::UnitX()).stop);
    EXPECT_FALSE(removal_of(mockup, Vec3::UnitY()).stop);
  }
}

TEST(Probe, ReportsClashesContactsAndTheLeastGapAtATriedPlace) {
  const Mockup mockup =
      parts({{cube(10), {}}, {cube(10), at(13)}, {cube(100), at(-50, -50, -100)}});
  Progress progress;
  Probe probe(mockup, 1, false, 0.01);
  const Survey near = probe.survey(at(1), true, progress);
  EXPECT_THAT(near.clashes, IsEmpty());
  EXPECT_THAT(near.touched, ElementsAre(3));
  EXPECT_NEAR(near.nearest.value().gap.distance, 2, 1e-9);

  const Survey inside = probe.survey(at(4.5), true, progress);
  ASSERT_THAT(inside.clashes, SizeIs(1));
  EXPECT_EQ(inside.clashes[0].other.occurrence, 2);
  EXPECT_NEAR(inside.clashes[0].verdict.figure, 1.5, 0.001);
}

TEST(Probe, GivesVerdictsAloneAsItIsDraggedPastManyNeighbours) {
  Product product;
  const PartId block = product.place(product.part("block", {cube(10)}));
  for (int count = 1; count <= 60; ++count) {
    product.place(block, at(25 * count, 2, 2));
  }
  const Mockup mockup = product.mockup();
  Progress progress;
  Probe probe(mockup, 1, false, 0.01);
  for (const int x : {0, 16, 34, 35, 37, 40, 41, 1000, 1499, 25}) {
    const Survey survey = probe.survey(at(x), false, progress);
    const int nearest = (x + 12) / 25;
    const int offset = nearest == 0 ? 99 : std::abs(x - 25 * nearest);
    ASSERT_EQ(survey.clashes.size(), offset < 10 ? 1 : 0) << x;
    EXPECT_EQ(survey.touched.size(), offset == 10 ? 1 : 0) << x;
    EXPECT_TRUE(survey.clashes.empty() ||
                std::cmp_equal(survey.clashes[0].other.occurrence, nearest + 1));
    EXPECT_FALSE(survey.nearest);
  }
}

TEST(Probe, StopsATurnAtContact) {
  // The corner at 10, 10 reaches Y = 12 when 10 sin a + 10 cos a = 12.
  const Mockup mockup = parts({{cube(10), {}}, {cube(100), at(-50, 12, -50)}});
  const Progress progress;
  Probe probe(mockup, 1, false, 0.01);
  EXPECT_NEAR(swing(probe, {}, Vec3::UnitZ(), Vec3::Zero(), 90, progress).value().after,
              std::asin(1.2 / std::numbers::sqrt2) * 180 / pi - 45, 0.1);
  EXPECT_FALSE(swing(probe, {}, -Vec3::UnitZ(), Vec3::Zero(), 90, progress));
}

}  // namespace
}  // namespace maquette::motion
