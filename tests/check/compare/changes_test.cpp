#include "modeler/check/compare/nearest_pairs.hpp"
#include "modeler/check/compare/rescaling.hpp"
#include "tests/check/compare/revisions.hpp"
#include "tests/random.hpp"

#include <rapidcheck/gtest.h>

namespace maquette::compare {
namespace {

// No turn takes it onto itself.
Solid bracket(double length = 30) {
  return box({0, 0, 0}, {length, 20, 10}) - box({12, 8, 4}, {40, 21, 11}) - drill(5, 6, 5);
}

Product with_pins(const std::vector<double>& places, const Pose& of_the_row = {}) {
  Product product;
  product.place(product.part("base", {box({0, 0, -10}, {200, 40, 0})}));
  const PartId row = product.place(product.group("row"), of_the_row);
  const PartId pin = product.part("pin", {support::rod(4, 12)});
  for (const double x : places) {
    product.place(row, pin, at(x, 10));
  }
  return product;
}

Product with_bracket(const Solid& solid, const Pose& pose, const std::string& name = "bracket") {
  Product product = with_pins({10, 20});
  product.place(product.part(name, {solid}), pose);
  return product;
}

TEST(Changes, TakeTheFirstOfSixPinsForOneRemoval) {
  const Differences found =
      differences_of(with_pins({10, 20, 30, 40, 50, 60}), with_pins({20, 30, 40, 50, 60}));
  ASSERT_THAT(lines_of(found), ElementsAre("pin: removed"));
  EXPECT_EQ(path_in(found, found.changes[0]), "/top/row/pin");
}

TEST(Changes, ReportAMovedSubassemblyOnceThoughItsPinsTakeEachOthersPlaces) {
  EXPECT_THAT(lines_of(differences_of(with_pins({10, 20, 30}), with_pins({10, 20, 30}, at(10)))),
              ElementsAre("row: moved 10 mm along X with 3 parts"));
  EXPECT_THAT(lines_of(differences_of(with_pins({10, 20, 30}), with_pins({13, 23, 33}))),
              ElementsAre("row: moved 3 mm along X with 3 parts"));
}

TEST(Changes, IgnoreAnotherOriginOfASubassembly) {
  EXPECT_THAT(differences_of(with_pins({10, 20, 30}), with_pins({3, 13, 23}, at(7))).changes,
              IsEmpty());
}

TEST(Changes, FindTheMoveOfAPartThatHasAnotherOriginToo) {
  const Pose elsewhere = at(50, 7, -3) * rotation(Vec3(1, 1, 0).normalized(), 70);
  const Pose turn = rotation(Vec3::UnitZ(), 30, support::body_of(bracket()).mass.centroid);
  const Differences found =
      differences_of(with_bracket(bracket(), at(80)),
                     with_bracket(elsewhere * bracket(), at(80, 2) * turn * elsewhere.inverse()));
  EXPECT_THAT(lines_of(found), ElementsAre("bracket: moved 2 mm along Y and turned 30° about Z"));
}

TEST(Changes, TellATurnFromOneOntoItself) {
  const Solid square = box({-5, -5, 0}, {5, 5, 3});
  const auto turned = [&](double degrees) {
    return with_bracket(square, at(80, 20) * rotation(Vec3::UnitZ(), degrees));
  };
  EXPECT_THAT(differences_of(turned(0), turned(90)).changes, IsEmpty());
  EXPECT_THAT(lines_of(differences_of(turned(0), turned(10))),
              ElementsAre("bracket: turned 10° about Z"));
}

TEST(Changes, IgnoreTheSpinOfANutAndItsBeingTurnedOver) {
  Solid nut = box({-9, -5, -2.5}, {9, 5, 2.5}) - drill(5, 0, 0, -3, 3);
  for (const double degrees : {30, 150, 210, 330}) {
    nut = nut - rotation(Vec3::UnitZ(), degrees) * box({5, -9, -3}, {15, 9, 3});
  }
  const Pose spun = rotation(Vec3::UnitZ(), 17) * rotation(Vec3::UnitX(), 180);
  EXPECT_THAT(differences_of(with_bracket(nut, at(80)), with_bracket(nut, at(80) * spun)).changes,
              IsEmpty());
  EXPECT_THAT(
      lines_of(differences_of(with_bracket(nut, at(80)), with_bracket(nut, at(80, 0, 1) * spun))),
      ElementsAre("bracket: moved 1 mm along Z"));
}

TEST(Changes, FollowAPartThatHasAnotherNameAndAnotherPlaceOrShape) {
  const Product before = with_bracket(bracket(), at(80));
  EXPECT_THAT(lines_of(differences_of(before, with_bracket(bracket(), at(85), "angle"))),
              ElementsAre("angle: moved 5 mm along X", "angle: was bracket"));
  EXPECT_THAT(lines_of(differences_of(before, with_bracket(bracket(32), at(80), "angle"))),
              ElementsAre("angle: end face +2 mm on the +X side", "angle: was bracket"));
  EXPECT_THAT(lines_of(differences_of(before, with_bracket(kernel::sphere(20), at(95), "ball"))),
              ElementsAre("ball: added", "bracket: removed"));
}

TEST(Changes, FollowAPartIntoAnotherSubassembly) {
  Product after = with_pins({10, 20});
  const PartId holder = after.place(after.group("holder"), at(30));
  after.place(holder, after.part("bracket", {bracket()}), at(50));
  after.place(holder, after.part("ball", {kernel::sphere(5)}), at(0, 0, 50));
  EXPECT_THAT(lines_of(differences_of(with_bracket(bracket(), at(80)), after)),
              ElementsAre("ball: added", "bracket: was in /top"));
}

TEST(Changes, IgnoreLettersThatAnExporterHasDropped) {
  EXPECT_THAT(differences_of(with_bracket(bracket(), at(80), "Stütze"),
                             with_bracket(bracket(), at(80), "St_tze"))
                  .changes,
              IsEmpty());
  EXPECT_THAT(lines_of(differences_of(with_bracket(bracket(), at(80), "支架"),
                                      with_bracket(bracket(), at(80), "底座"))),
              ElementsAre("底座: was 支架"));
}

TEST(Changes, SayOnceThatTheUnitIsAnotherAndCompareTheRest) {
  Progress progress;
  const Differences found = differences_between(
      std::make_shared<assembly::Mockup>(with_bracket(bracket(), at(80)).mockup()),
      std::make_shared<assembly::Mockup>(rescaled(with_bracket(bracket(), at(81)).mockup(), 25.4)),
      {0.01}, progress);
  EXPECT_THAT(remarks_on(found), ElementsAre(HasSubstr("25.4 times as large")));
  EXPECT_THAT(lines_of(found), ElementsAre("bracket: moved 25.4 mm along X"));
}

TEST(Changes, AreNoneBetweenProductsThatShareOnlyNames) {
  std::array<Product, 2> products;
  for (const int which : {0, 1}) {
    for (int count = 0; count < 30; ++count) {
      products[which].place(products[which].part(fmt::format("Part{}", count),
                                                 {support::cube(1 + count + 40.5 * which)}),
                            at(100 * count));
    }
  }
  const Differences found = differences_of(products[0], products[1]);
  EXPECT_FALSE(found.are_related);
  EXPECT_THAT(found.changes, IsEmpty());
}

TEST(NearestPairs, KeepTheOrderOfALongRowThatHasMovedFar) {
  std::vector<Vec3> from;
  std::vector<Vec3> to;
  for (int count = 0; count < 5000; ++count) {
    from.emplace_back(count, 0, 0);
    to.emplace_back(9000 - count, 3, 0);
  }
  const auto pairs = nearest_pairs(from, to);
  EXPECT_THAT(pairs, SizeIs(5000));
  EXPECT_TRUE(std::ranges::all_of(
      pairs, [](const auto& pair) { return pair.first + pair.second == 4999; }));
}

// Each part has a cell of its own, gets at most one edit, and may be written in another way.
RC_GTEST_PROP(Changes, AreExactlyTheEditsThatWereMade, ()) {
  const Pose origin = random::below(2) == 0 ? Pose{} : random::pose(300);
  std::array<Product, 2> products;
  std::vector<std::tuple<PartId, PartId, Pose>> later;
  std::array<PartId, 2> units{products[0].place(products[0].group("unit"), at(0, 0, 90)),
                              products[1].place(products[1].group("unit"), origin * at(0, 0, 90))};
  std::array<PartId, 2> frames{products[0].place(products[0].group("frame")),
                               products[1].place(products[1].group("frame"), origin)};
  std::multiset<std::string> expected;
  constexpr int cells = 12;
  constexpr int untouched = 6;
  for (int cell = 0; cell < cells; ++cell) {
    const std::string name = fmt::format("part {}", cell);
    const double length = 26 + cell;
    const Pose pose = at(150 * cell) * rotation(Vec3::UnitZ(), 90 * random::below(4));
    const int edit = cell < untouched ? 0 : random::below(7);
    const double amount = random::below(40) * 0.25 + 0.25;
    Solid solid = bracket(length);
    Pose new_pose = pose;
    std::string new_name = name;
    if (edit == 1) {
      new_pose = translation(amount * random::direction()) * pose;
      expected.insert(fmt::format("{} moved {}", name, amount));
    } else if (edit == 2) {
      solid = solid - drill(1 + amount / 5, 6, 14);
      expected.insert(
          fmt::format("{} reshaped 1 hole Ø{} added", name, format_number(1 + amount / 5)));
    } else if (edit == 3) {
      new_name = name + " B";
      expected.insert(new_name + " renamed");
    } else if (edit == 4 || edit == 5) {
      expected.insert(name + (edit == 4 ? " removed" : " added"));
      solid = edit == 4 ? support::rod(length, 30) : kernel::sphere(length);
    }

    const std::array<PartId, 2>& holders = cell % 2 == 0 ? units : frames;
    if (edit != 5) {
      products[0].place(holders[0], products[0].part(name, {edit == 4 ? solid : bracket(length)}),
                        pose);
    }
    const int writing = random::below(4);
    const Pose own = writing == 1 ? random::pose(50) : Pose{};
    solid = writing == 2   ? support::with_seams(solid)
            : writing == 3 ? support::as_splines(solid)
                           : own * solid;
    if (edit != 4) {
      later.insert(later.begin() + random::below(static_cast<int>(later.size()) + 1),
                   {holders[1], products[1].part(new_name, {solid}), new_pose * own.inverse()});
    }
  }
  for (const auto& [holder, part, pose] : later) {
    products[1].place(holder, part, pose);
  }

  const Differences found = differences_of(products[0], products[1]);
  std::multiset<std::string> reported;
  for (const Change& change : found.changes) {
    reported.insert(fmt::format("{} {}{}", name_in(found, change), name_of(change.kind),
                                change.kind == Change::Kind::moved
                                    ? ' ' + format_number(change.shift.norm())
                                : change.reshaping ? ' ' + summary_of(found, change)
                                                   : ""));
  }
  RC_ASSERT(reported == expected);
  RC_ASSERT((found.origin * Vec3(900, 50, 50) - origin * Vec3(900, 50, 50)).norm() < 1e-3);
}

}  // namespace
}  // namespace maquette::compare
