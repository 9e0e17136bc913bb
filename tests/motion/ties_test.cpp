// The joints that a move breaks, the holes that follow it, and mounting by holes.
#include "modeler/motion/mount.hpp"
#include "tests/check/problems/reviewed.hpp"
#include "tests/random.hpp"

#include <numeric>

namespace maquette::motion {
namespace {

using problems::Parts;
using support::at;

struct Held {
  explicit Held(const Parts& parts, const Pose& whole = {})
      : mockup(problems::product_with(parts, whole).mockup()) {}

  Occurrences set_of(const std::string& path) {
    return with_attached(graph, {mockup.tree().find(path)});
  }

  std::vector<Mounting> mount(const Occurrences& movers, const Vec3& on) {
    return ways_to_mount(graph, {movers, pick_near(mockup, movers, false, on)}, progress);
  }

  assembly::Mockup mockup;
  Progress progress;
  HoldGraph graph{mockup, tolerance::contact, progress};
};

TEST(Ties, BreakWhenACoverLeavesThePlayOfItsHolesOrLiftsOff) {
  Held held(problems::screwed_cover());
  const std::vector<Tie> ties = ties_of(held.graph, {held.mockup.tree().find("/top/cover")});
  EXPECT_THAT(aftermath_of(ties, at(0.29), false).broken, IsEmpty());
  EXPECT_THAT(aftermath_of(ties, at(0.31), false).broken, SizeIs(4));
  EXPECT_THAT(aftermath_of(ties, at(0, 0, 1), false).broken, SizeIs(4));
  EXPECT_THAT(aftermath_of(ties, rotation(Vec3::UnitZ(), 5, {10, 10, 0}), false).broken, SizeIs(3));

  // The screws stay, so no hole may follow.
  EXPECT_THAT(aftermath_of(ties, at(5), true).holes, IsEmpty());
}

TEST(Ties, LetHolesFollowAcrossTheFaceButNotOffIt) {
  Held held(problems::screwed_cover());
  const std::vector<Tie> ties = ties_of(held.graph, held.set_of("/top/cover"));
  EXPECT_THAT(aftermath_of(ties, at(2), false).broken, SizeIs(4));
  const Aftermath followed = aftermath_of(ties, at(2), true);
  EXPECT_THAT(followed.broken, IsEmpty());
  ASSERT_THAT(followed.holes, SizeIs(4));
  EXPECT_THAT(followed.holes[0].by, is_near({2, 0, 0}));
  EXPECT_TRUE(followed.is_in_a_new_hole(1, {14, 10, -5}));
  EXPECT_FALSE(followed.is_in_a_new_hole(1, {16, 10, -5}));
  EXPECT_THAT(aftermath_of(ties, at(2, 0, 1), true).holes, IsEmpty());
}

TEST(Ties, TakeTheHoleOfASpigotAlongButNotOneThatServesAnotherPart) {
  Parts parts = problems::bolted_plates();
  parts[0].solid = fitup::plate(-8, 0) + kernel::box({80, 0, -8}, {200, 50, 0}) -
                   fitup::drill({30, 25}, 12) - fitup::drill({50, 25}, 5);
  parts[1].solid =
      parts[1].solid - fitup::drill({50, 25}, 7) + at(30, 25, -6) * support::rod(11, 6);
  parts.push_back({"dowel", support::rod(5, 14), at(50, 25, -8)});
  Held held(parts);
  EXPECT_THAT(aftermath_of(ties_of(held.graph, held.set_of("/top/upper")), at(0.5), true).holes,
              SizeIs(5));
}

TEST(Ties, LeaveASlotInWhichTheScrewStillIs) {
  Parts parts = problems::bolted_plates();
  parts[0].solid = parts[0].solid + kernel::box({80, 0, -8}, {200, 50, 0});
  for (const Vec2& place : fitup::corners()) {
    parts[0].solid =
        parts[0].solid - fitup::drill(place + Vec2(4, 0), 6.6) -
        kernel::box({place.x(), place.y() - 3.3, -9}, {place.x() + 4, place.y() + 3.3, 1});
  }
  Held held(parts);
  const std::vector<Tie> ties = ties_of(held.graph, held.set_of("/top/upper"));
  EXPECT_THAT(aftermath_of(ties, at(4), false).broken, IsEmpty());
  EXPECT_THAT(aftermath_of(ties, at(4), true).holes, IsEmpty());
  EXPECT_THAT(aftermath_of(ties, at(5), false).broken, SizeIs(4));
}

RC_GTEST_PROP(Mounting, FindsTheOneWayThatAKeyedPatternFitsFromAnyPose, ()) {
  const std::vector<Vec2> keyed{{10, 10}, {70, 10}, {60, 40}};
  const Pose astray = at(300) * random::pose(50);
  const Pose whole = random::pose(500);
  Held held({{"base", fitup::plate(-20, 0, keyed, 5)}, {"lid", fitup::plate(0, 5, keyed), astray}},
            whole);
  const std::vector<Mounting> ways = held.mount({2}, whole * Vec3(40, 25, 0));
  RC_ASSERT(ways.size() == 1U);
  RC_ASSERT(ways[0].lined_up == 3U);
  RC_ASSERT(is_same_place(ways[0].motion.pose() * whole * astray, whole));
}

TEST(Mounting, TakesThePatternNearestToThePickAndKeepsTheSpacers) {
  support::Solid base = kernel::box({0, 0, -25}, {300, 50, 0});
  for (const double shift : {0, 100, 200}) {
    for (const Vec2& place : fitup::corners()) {
      base = base - at(place.x() + shift, place.y(), -16) * support::rod(5, 16);
    }
  }
  Parts parts{{"base", base}, {"cover", fitup::plate(6, 14)}};
  problems::add_at_corners(parts, "screw", support::cap_screw(6, 25), 14);
  problems::add_at_corners(parts, "spacer", support::bush(12, 6.4, 6), 0);
  Held held(parts);
  Occurrences movers(9);
  std::iota(movers.begin(), movers.end(), 2);
  const Mounting way = held.mount(movers, {230, 20, 0}).at(0);
  EXPECT_EQ(way.lined_up, 4);
  EXPECT_NEAR(way.offset, 6, 1e-6);
  EXPECT_TRUE(is_same_place(way.motion.pose(), at(200)));
}

TEST(Mounting, SeatsOnThePickedPointWhereNoHolesFit) {
  Held held({{"base", support::cube(200)}, {"lid", fitup::plate(0, 5), at(300)}});
  const Mounting way = held.mount({2}, {100, 100, 200}).at(0);
  EXPECT_EQ(way.lined_up, 0);
  EXPECT_THAT(way.motion.pose() * Vec3(340, 25, 0), is_near({100, 100, 200}));
}

}  // namespace
}  // namespace maquette::motion
