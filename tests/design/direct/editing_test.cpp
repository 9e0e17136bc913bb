#include "modeler/base/units.hpp"
#include "tests/design/direct/edited_solid.hpp"
#include "tests/support/prism.hpp"

#include <ShapeUpgrade_ShapeDivideClosed.hxx>

#include <random>

namespace maquette::direct {
namespace {

Solid pocket(double x, double y, double corner = 0) {
  return support::prism({{x - 12, y - 8}, {x + 12, y - 8}, {x + 12, y + 8}, {x - 12, y + 8}}, 12,
                        99, corner);
}

Solid in_halves(const Solid& solid) {
  ShapeUpgrade_ShapeDivideClosed dividing(solid.brep());
  dividing.Perform();
  return Solid(dividing.Result());
}

NamedSolid with_rounded_pocket(double x, double y) {
  return blended(block() - pocket(x, y, 4), {{x, y - 8, 12}, {x, y - 8, 20}}, 1.5);
}

TEST(DirectEdit, AThroughHoleGoesThroughAThickerWallButNotThroughAnother) {
  const Solid clamp = stepped() + box({0, 0, 20}, {100, 8, 50}) + box({0, 0, 40}, {100, 60, 50});
  const Solid lower = upright(12, 40, 30, -1, 35);
  expect_same(edited(clamp - lower, {46, 30, 10}, move({45, 0, 0})),
              clamp - translation({45, 0, 0}) * lower);
}

TEST(DirectEdit, APortThatSlipsPastItsBoreEndsAtThatOnesAxis) {
  const auto at = [](double y) {
    return block() - upright(10, 80, 30) - kernel::cylinder(4, {80, y, 10}, {101, y, 10});
  };
  for (const double y : {3.2, 10.0}) {
    EXPECT_NEAR(edited(at(30), {92, 32, 10}, move({0, y, 0})).volume(), named(at(30 + y)).volume(),
                0.01);
  }
}

TEST(DirectEdit, AHoleIsCutByTheEdgeAndBecomesWholeAgain) {
  const NamedSolid cut = edited(block() - upright(12, 20, 30), {26, 30, 10}, move({-18, 0, 0}));
  // Turned, so that the kernel's seam does not make two faces of the wall.
  expect_same(cut, block() - rotation(Vec3::UnitZ(), 180, {2, 30, 0}) * upright(12, 2, 30));
  expect_same(edited(cut, {8, 30, 10}, move({30, 0, 0})), block() - upright(12, 32, 30));
}

TEST(DirectEdit, AHoleThatIsWrittenAsASplineBecomesWholeToo) {
  expect_same(
      edited(support::as_splines(block() - upright(12, 2, 30)), {8, 30, 10}, move({30, 0, 0})),
      block() - upright(12, 32, 30));
}

TEST(DirectEdit, WhatAFeatureHasCrossedStaysAsItWas) {
  const Solid drilled = block() - upright(14, 25, 30);
  const Solid slot = box({20, -1, 14}, {30, 61, 21});
  expect_same(edited(drilled - slot, {25, 5, 14}, move({40, 0, 0})),
              drilled - translation({40, 0, 0}) * slot);
  expect_same(edited(drilled - slot, {18, 30, 5}, {Kind::erase}), block() - slot);
  expect_same(edited(drilled - pocket(25, 30), {15, 25, 12}, {Kind::erase}), drilled);
}

TEST(DirectEdit, AnIslandGoesWithItsPocketHoweverHighItIs) {
  for (const double top : {17, 20, 26}) {
    SCOPED_TRACE(top);
    const auto at = [&](double x) { return block() - pocket(x, 30) + upright(6, x, 30, 12, top); };
    expect_same(edited(at(30), {21, 25, 12}, move({35, 0, 0})), at(65));
    expect_same(edited(at(30), {21, 25, 12}, {Kind::erase}), block());
  }
}

TEST(DirectEdit, APocketWithEveryEdgeRoundedMovesAndGoes) {
  expect_same(edited(with_rounded_pocket(30, 30), {30, 30, 12}, move({7, 5, 0})),
              with_rounded_pocket(37, 35));
  expect_same(edited(with_rounded_pocket(30, 30), {30, 30, 12}, {Kind::erase}), block());
}

TEST(DirectEdit, ABossFindsItsFootingAndTakesItsBoreAlong) {
  expect_same(edited(stepped() + upright(10, 80, 30, 30, 36), {85, 30, 33}, move({-50, 0, 0})),
              stepped() + upright(10, 30, 30, 20, 36));
  EXPECT_NEAR(
      edited(block() + upright(10, 30, 30, 20, 36), {35, 30, 33}, move({-28, 0, 0})).volume(),
      block_volume + 400 * pi, 1e-3);

  const auto at = [](double x) { return block() + upright(16, x, 30, 20, 30) - upright(6, x, 30); };
  expect_same(edited(at(30), {38, 30, 25}, move({5, 0, 0})), at(35));
  expect_same(edited(at(30), {38, 30, 25}, {Kind::erase}), block() - upright(6, 30, 30));
}

TEST(DirectEdit, TurnsScalesAndCopies) {
  const Solid solid = block() - pocket(30, 30);
  const Pose turn = rotation(Vec3::UnitZ(), 30, {30, 30, 0});
  expect_same(edited(solid, {30, 30, 12}, {Kind::move, turn}), block() - turn * pocket(30, 30));
  expect_same(edited(solid, {30, 30, 12}, {Kind::scale, translation({30, 30, 20}), 1.25}),
              block() - box({15, 20, 10}, {45, 40, 21}));
  expect_same(edited(solid, {30, 30, 12}, {Kind::copy, translation({40, 0, 0})}),
              solid - pocket(70, 30));
}

TEST(DirectEdit, ATaperNarrowsAwayFromTheMouthOrTheFoot) {
  const Operation taper{Kind::taper, {}, 10};
  const double in = 8 * std::tan(10 * pi / 180);
  const auto frustum = [&](const auto& area) {
    return 8 * (area(0) + 4 * area(in / 2) + area(in)) / 6;
  };
  const auto oblong = [](double by) { return (24 - 2 * by) * (16 - 2 * by); };
  const auto rounded = [&](double by) { return oblong(by) - (4 - pi) * (4 - by) * (4 - by); };
  const auto disc = [](double by) { return pi * (5 - by) * (5 - by); };
  EXPECT_NEAR(edited(block() - pocket(30, 30), {30, 30, 12}, taper).volume(),
              block_volume - frustum(oblong), 1e-3);
  EXPECT_NEAR(edited(block() - pocket(30, 30, 4), {30, 30, 12}, taper).volume(),
              block_volume - frustum(rounded), 1e-3);
  EXPECT_NEAR(edited(block() + upright(10, 30, 30, 20, 28), {35, 30, 25}, taper).volume(),
              block_volume + frustum(disc), 1e-3);
}

TEST(DirectEdit, ADiameterChangesThePickedCylinderAlone) {
  const auto with = [](double bore, double head) {
    return block() - upright(bore, 30, 30) - upright(head, 30, 30, 15);
  };
  expect_same(edited(with(8, 14), {34, 30, 5}, {Kind::diameter, {}, 5}), with(5, 14));
  expect_same(edited(with(8, 14), {34, 30, 5}, {Kind::diameter, {}, 11}), with(11, 14));
  expect_same(edited(with(8, 14), {34, 30, 5}, {Kind::diameter, {}, 16}),
              block() - upright(16, 30, 30));
  expect_same(edited(with(8, 14), {37, 30, 18}, {Kind::diameter, {}, 9}), with(8, 9));
  expect_same(
      edited(in_halves(block() - upright(12, 20, 30)), {20, 36, 10}, {Kind::diameter, {}, 8}),
      block() - upright(8, 20, 30));
  expect_same(edited(support::rod(20, 50), {10, 0, 25}, {Kind::diameter, {}, 19}),
              support::rod(19, 50));
  expect_same(edited(blended(block() - upright(8, 30, 30), {{34, 30, 20}}, 1), {34, 30, 5},
                     {Kind::diameter, {}, 12}),
              blended(block() - upright(12, 30, 30), {{36, 30, 20}}, 1));
}

TEST(DirectEdit, AnOffsetFaceStaysBetweenItsNeighbours) {
  const auto wedge = [](double x) {
    return support::prism({{0, 0}, {x, 0}, {x, 50 - x / 2}, {0, 50}}, 0, 9);
  };
  expect_same(edited(wedge(40), {40, 10, 5}, {Kind::offset, {}, 8}), wedge(48));
  expect_same(edited(wedge(40), {40, 10, 5}, {Kind::offset, {}, -8}), wedge(32));
  expect_same(edited(block() - upright(8, 30, 30), {70, 30, 20}, {Kind::offset, {}, 5}),
              box({0, 0, 0}, {100, 60, 25}) - upright(8, 30, 30));
}

TEST(DirectEdit, FacesKeepTheirColours) {
  const Colour grey = rgb(0x808080);
  const Colour red = rgb(0xFF0000);
  int face = 0;
  const NamedSolid plain = named(block() - upright(12, 2, 30), grey);
  const int wall = face_near(plain, {8, 30, 10});
  const NamedSolid moved = edited(
      plain.retagged([&](kernel::FaceTag& tag) { tag.colour = face++ == wall ? red : grey; }),
      {8, 30, 10}, move({30, 0, 0}));
  EXPECT_EQ(moved.tags()[face_near(moved, {38, 30, 10})].colour, red);
  EXPECT_EQ(std::ranges::count(moved.tags(), grey, &kernel::FaceTag::colour), 6);
}

TEST(DirectEdit, WhatCannotBeDoneIsRefusedWithItsReason) {
  const auto refusal = [](const auto& solid, const Vec3& pick, const Operation& operation) {
    return error_of([&] { edited(solid, pick, operation); });
  };
  const Solid drilled = block() - upright(12, 20, 30);
  EXPECT_THAT(refusal(drilled, {26, 30, 10}, move({-40, 0, 0})), HasSubstr("wholly outside"));
  EXPECT_THAT(refusal(drilled, {26, 30, 10}, {Kind::diameter, {}, 0}), HasSubstr("diameter"));
  EXPECT_THAT(refusal(box({0, 24, 0}, {100, 36, 20}) - upright(6, 50, 30), {53, 30, 10},
                      {Kind::diameter, {}, 14}),
              HasSubstr("separate pieces"));
  EXPECT_THAT(refusal(block() - pocket(30, 30), {30, 30, 12}, {Kind::diameter, {}, 5}),
              HasSubstr("only a cylinder"));
  EXPECT_THAT(refusal(with_rounded_pocket(30, 30), {30, 30, 12}, {Kind::taper, {}, 5}),
              HasSubstr("blends cannot follow"));
}

TEST(DirectEdit, ThereAndBackGivesTheOriginal) {
  // With a point on each that no move here takes off the part. None swallows a whole face.
  const Solid base = stepped() - upright(5, 45, 38);
  const std::vector<std::pair<NamedSolid, Vec3>> cases{
      {named(base - upright(12, 22, 30)), {28, 30, 10}},
      {named(base - upright(8, 22, 30) - upright(14, 22, 30, 15)), {26, 30, 5}},
      {named(base - pocket(30, 20)), {30, 20, 12}},
      {named(base - pocket(30, 20, 4)), {30, 20, 12}},
      {named(block() - upright(5, 45, 38) - box({20, -1, 14}, {30, 61, 21})), {25, 30, 14}},
      {named(base + upright(10, 25, 20, 20, 36)), {30, 20, 34}},
      {named(block() - pocket(30, 30) + upright(6, 30, 30, 12, 17)), {36, 30, 12}},
      {with_rounded_pocket(30, 30), {30, 30, 12}}};
  std::seed_seq seed{9};
  std::mt19937 random(seed);
  for (const auto& [original, pick] : cases) {
    for (int round = 0; round < 5; ++round) {
      const Vec3 by{std::uniform_real_distribution(-15.0, 40.0)(random),
                    std::uniform_real_distribution(-9.0, 9.0)(random), 0};
      SCOPED_TRACE(format_point(pick) + " by " + format_point(by));
      EXPECT_NO_THROW(
          expect_same(edited(edited(original, pick, move(by)), pick + by, move(-by)), original));
    }
  }
}

}  // namespace
}  // namespace maquette::direct
