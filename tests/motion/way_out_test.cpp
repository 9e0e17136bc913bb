#include "modeler/motion/way_out.hpp"
#include "modeler/motion/sweep.hpp"
#include "tests/check/problems/reviewed.hpp"

namespace maquette::motion {
namespace {

using kernel::box;
using problems::Parts;
using support::at;

struct Dismantled {
  Dismantled(const Parts& parts, const std::string& path)
      : mockup(problems::product_with(parts).mockup()), node(mockup.tree().find(path)) {
    HoldGraph graph(mockup, tolerance::contact, progress);
    way = find_way_out(graph, node, progress);
  }

  // Looks at 400 places on the way, with no help from the sweeps.
  bool stays_clear() {
    Occurrences movers = way.carried;
    movers.push_back(node);
    Probe probe(mockup, movers, true, tolerance::contact);
    for (const Occurrences& off : {way.screws, way.nuts_and_washers, way.in_the_way}) {
      probe.take_off(off);
    }
    for (int step = 0; step <= 400; ++step) {
      if (!probe.survey(way.pose_at(step / 400.0), false, progress).clashes.empty()) {
        return false;
      }
    }
    return true;
  }

  assembly::Mockup mockup;
  Occurrence node;
  Progress progress;
  WayOut way;
};

TEST(WayOut, NamesTheFastenersAndTakesAlongWhatThePartCarries) {
  Parts parts = problems::bolted_plates();
  parts.push_back({"knob", support::rod(10, 10), at(40, 25, 8)});
  Dismantled upper(parts, "/top/upper");
  EXPECT_TRUE(upper.way.is_free());
  EXPECT_THAT(upper.way.screws, ElementsAre(3, 4, 5, 6));
  EXPECT_THAT(upper.way.nuts_and_washers, ElementsAre(7, 8, 9, 10));
  EXPECT_THAT(upper.way.carried, ElementsAre(11));
  ASSERT_THAT(upper.way.legs, SizeIs(1));
  EXPECT_THAT(Vec3(upper.way.legs[0].by.normalized()), is_near({0, 0, 1}));
}

TEST(WayOut, LeadsRoundTwoCornersOfATunnel) {
  const support::Solid maze = box({-5, -5, -5}, {65, 65, 40}) - box({0, 0, 0}, {60, 10, 10}) -
                              box({50, 0, 0}, {60, 60, 10}) - box({50, 50, 0}, {60, 60, 40});
  Dismantled block({{"maze", maze}, {"block", support::cube(9.8), at(0.1, 0.1, 0)}}, "/top/block");
  ASSERT_THAT(block.way.legs, SizeIs(3));
  EXPECT_TRUE(block.way.is_free());
  EXPECT_TRUE(block.stays_clear());
}

TEST(WayOut, TurnsABayonetBeforeItLifts) {
  const support::Solid housing =
      box({-40, -40, -10}, {40, 40, 10}) - support::rod(60, 5) - box({-6, -28, 0}, {6, 28, 10});
  Dismantled key({{"housing", housing}, {"key", box({-25, -5, 0}, {25, 5, 4.5})}}, "/top/key");
  ASSERT_THAT(key.way.legs, SizeIs(2));
  EXPECT_EQ(key.way.legs[0].degrees, 90);
  EXPECT_TRUE(key.stays_clear());
}

TEST(WayOut, DoesNotTurnThroughAThinFin) {
  // The fins are a third of a degree thick where the key's ends would pass.
  support::Solid housing =
      box({-40, -40, -10}, {40, 40, 10}) - support::rod(60, 5) - box({-6, -28, 0}, {6, 28, 10});
  for (const double degrees : {45.5, 135.5, 225.5, 315.5}) {
    housing = housing + rotation(Vec3::UnitZ(), degrees) * box({12, -0.07, 0}, {31, 0.07, 5});
  }
  Dismantled key({{"housing", housing}, {"key", box({-25, -1, 0}, {25, 1, 4.5})}}, "/top/key");
  EXPECT_THAT(key.way.in_the_way, ElementsAre(1));
}

TEST(WayOut, NamesTheLidOfAClosedBoxAndNotTheBox) {
  const Parts parts{{"box", box({0, 0, 0}, {60, 60, 40}) - box({5, 5, 5}, {55, 55, 40})},
                    {"lid", box({0, 0, 40}, {60, 60, 43})},
                    {"block", support::cube(20), at(20, 20, 5)}};
  Dismantled block(parts, "/top/block");
  EXPECT_FALSE(block.way.is_free());
  EXPECT_THAT(block.way.in_the_way, ElementsAre(2));
  EXPECT_TRUE(block.stays_clear());
}

TEST(WayOut, UnscrewsANutOnlyToTheTipAndThenGoesSideways) {
  Parts parts = problems::bolted_plates();
  parts[0].solid =
      parts[0].solid + box({38, 0, -30}, {42, 50, -8}) + box({0, 0, -35}, {80, 50, -30});
  Dismantled nut(parts, "/top/nut");
  EXPECT_TRUE(nut.way.is_free());
  ASSERT_THAT(nut.way.legs, SizeIs(2));

  // The bolt's tip is at -17, and the nut's top at -8.
  EXPECT_THAT(nut.way.legs[0].by, is_near({0, 0, -9.4}, 0.05));
  EXPECT_TRUE(nut.stays_clear());
}

}  // namespace
}  // namespace maquette::motion
