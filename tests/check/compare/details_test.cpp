#include "tests/check/compare/revisions.hpp"

namespace maquette::compare {
namespace {

Solid slab(double length = 100) {
  return box({0, 0, 0}, {length, 60, 10});
}

// The slab with its edge at X = 0, Y = 0 rounded.
Solid rounded_slab(double radius) {
  return slab() -
         (box({-1, -1, -1}, {radius, radius, 11}) - drill(2 * radius, radius, radius, -2, 12));
}

Solid chamfered_slab(double leg) {
  return slab() - rotation(Vec3::UnitZ(), 45) * box({-9, -20, -1}, {leg / std::sqrt(2), 20, 11});
}

Solid slot_at(double x) {
  return box({x, 26, -1}, {x + 20, 34, 11}) + drill(8, x, 30) + drill(8, x + 20, 30);
}

Differences between_parts(const Solid& before, const Solid& after) {
  Product old_product;
  Product new_product;
  old_product.place(old_product.part("plate", {before}));
  new_product.place(new_product.part("plate", {after}));
  return differences_of(old_product, new_product);
}

void expect_change(const Solid& before, const Solid& after, const std::string& words, double added,
                   double removed) {
  const Differences found = between_parts(before, after);
  ASSERT_THAT(lines_of(found), ElementsAre("plate: " + words));
  EXPECT_NEAR(found.changes[0].reshaping->added.value(), added, 0.003 * added);
  EXPECT_NEAR(found.changes[0].reshaping->removed.value(), removed, 0.003 * removed);
}

// The area of a circle that an equal one, so far away, does not cover.
double crescent(double radius, double apart) {
  return pi * radius * radius - 2 * radius * radius * std::acos(apart / (2 * radius)) +
         apart / 2 * std::sqrt(4 * radius * radius - apart * apart);
}

TEST(Details, NameARowOfHolesThatHasMovedByMoreThanHalfItsPitch) {
  const auto drilled = [](double x) {
    return slab() - drill(4, x, 20) - drill(4, x + 10, 20) - drill(4, x + 20, 20);
  };
  expect_change(drilled(20), drilled(26), "3 holes Ø4 moved 6 mm along X", 120 * pi, 120 * pi);
}

TEST(Details, NameAHoleThatHasMovedALittle) {
  expect_change(slab() - drill(8, 20, 20), slab() - drill(8, 20, 19.95),
                "1 hole Ø8 moved 0.05 mm along -Y", 10 * crescent(4, 0.05), 10 * crescent(4, 0.05));
}

TEST(Details, NameHolesThatAreAddedRemovedResizedAndDeepened) {
  const Solid two = slab() - drill(6, 20, 20) - drill(6, 50, 20, 4);
  expect_change(slab(), two, "2 holes Ø6 added", 0, 9 * pi * 16);
  expect_change(two, slab(), "2 holes Ø6 removed", 9 * pi * 16, 0);
  expect_change(two, two - drill(8, 20, 20), "1 hole Ø6 → Ø8", 0, 7 * pi * 10);
  expect_change(two, two - drill(6, 50, 20, 1), "1 hole Ø6 3 mm deeper", 0, 27 * pi);
}

TEST(Details, TakeAHoleAtTheOtherEndForMovedAndNotThePartForTurned) {
  expect_change(slab() - drill(6, 20, 30), slab() - drill(6, 80, 30),
                "1 hole Ø6 moved 60 mm along X", 90 * pi, 90 * pi);
}

TEST(Details, NameFacesRoundsAndChamfers) {
  const double corner = 10 * (1 - pi / 4);
  expect_change(slab(), slab(103), "end face +3 mm on the +X side", 1800, 0);
  expect_change(rounded_slab(2), rounded_slab(5), "round R2 → R5", 0, 21 * corner);
  expect_change(slab(), rounded_slab(3), "round R3 added", 0, 9 * corner);
  expect_change(chamfered_slab(2), chamfered_slab(1), "chamfer 2 × 45° → 1 × 45°", 15, 0);
}

TEST(Details, NameSlotsPocketsAndBosses) {
  const auto pocket_at = [](double x) { return box({x, 20, 6}, {x + 20, 35, 11}); };
  expect_change(slab() - slot_at(20), slab() - slot_at(23), "slot 8 wide moved 3 mm along X", 240,
                240);
  expect_change(slab() - pocket_at(20), slab() - pocket_at(22), "pocket moved 2 mm along X", 120,
                120);
  expect_change(slab(), slab() - pocket_at(20), "pocket added", 0, 1200);
  expect_change(slab(), slab() + drill(10, 30, 30, 5, 14), "boss Ø10 added", 100 * pi, 0);
}

TEST(Details, GiveTheDeviationWhereNoWordsFit) {
  const Solid ball = kernel::sphere(20);
  const Differences found =
      between_parts(support::stretched(ball, 1.2), support::stretched(ball, 1.3));
  ASSERT_THAT(found.changes, SizeIs(1));
  const Reshaping& shape = *found.changes[0].reshaping;
  ASSERT_THAT(shape.details, SizeIs(1));
  EXPECT_EQ(shape.details[0].action, Detail::Action::changed);
  EXPECT_NEAR(shape.details[0].amount, 1, 0.02);
  EXPECT_NEAR(shape.added.value(), 400 * pi / 3, 2);
}

TEST(Details, AreFoundInAPartThatHasAnotherOriginToo) {
  const Pose elsewhere = at(5, -40, 9) * rotation(Vec3(1, 2, 3).normalized(), 50);
  Product before;
  Product after;
  before.place(before.part("plate", {slab()}));
  after.place(after.part("plate", {elsewhere * slab(102)}), elsewhere.inverse());
  EXPECT_THAT(lines_of(differences_of(before, after)),
              ElementsAre("plate: end face +2 mm on the +X side"));
}

TEST(Skins, LieAroundWhatWasAddedAndWhatWasRemoved) {
  const Differences found = between_parts(slab() - drill(8, 20, 20), slab() - drill(8, 40, 20));
  const auto [added, removed] = skins_of(*found.changes.at(0).reshaping, 0.01, {});
  for (const auto& [skin, x] : {std::pair(&added, 20), {&removed, 40}}) {
    EXPECT_THAT(box_of(*skin).min(), is_near({x - 4.0, 16, 0}, 0.1));
    EXPECT_THAT(box_of(*skin).max(), is_near({x + 4.0, 24, 10}, 0.1));
    EXPECT_NEAR(body_from_facets(*skin).mass.area, 112 * pi, 6);
  }
}

}  // namespace
}  // namespace maquette::compare
