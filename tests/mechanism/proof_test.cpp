#include "modeler/geometry/mesh/nearest.hpp"
#include "modeler/mechanism/posing.hpp"
#include "modeler/mechanism/swept_volume.hpp"
#include "tests/mechanism/test_rig.hpp"
#include "tests/random.hpp"
#include "tests/support/shapes.hpp"

#include <rapidcheck/gtest.h>

namespace maquette::mechanism {
namespace {

constexpr double degrees_of_a_radian = 180 / pi;

TEST(Proof, FindsAWireThatAnySamplingWouldStepOver) {
  Product product;
  add(product, "frame", frame_with({{0, 0}}));
  add(product, "blade", bar({0, 0}, {20, 0}, 0) + box({26, -0.05, 1}, {500, 0.05, 5}));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "wire",
      rotation(Vec3::UnitZ(), 123.456) * cylinder(0.1, {480, 0, -10}, {480, 0, 10}));
  TestRig rig(product);
  const Proof proof = rig.proof(360);
  ASSERT_THAT(proof.hits, SizeIs(1));
  const double half = 0.09 / 480 * degrees_of_a_radian;
  EXPECT_NEAR(360 * proof.hits[0].first, 123.456 - half, 5e-4);
  EXPECT_NEAR(360 * proof.hits[0].last, 123.456 + half, 5e-4);
  EXPECT_NEAR(proof.hits[0].verdict.figure, 0.1, 0.01);
}

TEST(Proof, GivesTheLeastGapAndWhereItIs) {
  Product product = pivoted_arm();
  add(product, "post", cylinder(10, {0, 80, 0}, {0, 80, 10}));
  TestRig rig(product);
  const Proof proof = rig.proof(88);
  EXPECT_TRUE(proof.is_clear());
  EXPECT_NEAR(proof.least_gap.value().gap.distance, 75 - std::hypot(67, 7), 1e-4);
  EXPECT_NEAR(88 * proof.least_gap->time, 90 - std::atan2(7, 67) * degrees_of_a_radian, 0.05);
  EXPECT_EQ(proof.free_travel.at(1).end, FreeTravel::End::open);
}

TEST(Proof, SeesABlockThatGoesWhollyIntoAWallAndBack) {
  Product product;
  add(product, "guide", box({0, -5, -5}, {30, 5, 0}));
  add(product, "block", box({0, -2, 0}, {20, 2, 4}));
  add(product, "wall", box({64, -50, -50}, {300, 50, 50}));
  TestRig rig(product);
  rig.setup.joints = {{{2, 1, Vec3::UnitX()}, JointKind::sliding}};
  const Study study{1,
                    {{{2, 1, Vec3::UnitX()}, 0, 88, 0, 1}, {{2, 1, Vec3::UnitX()}, 88, 0, 1, 2}}};
  const Proof proof =
      prove(rig.graph, track_of(rig.graph, rig.setup, study, rig.progress), {}, rig.progress);
  ASSERT_THAT(proof.hits, SizeIs(1));
  EXPECT_NEAR(88 * proof.hits[0].first, 44.01, 0.01);
  EXPECT_NEAR(88 * (2 - proof.hits[0].last), 44.01, 0.01);
  EXPECT_NEAR(proof.hits[0].verdict.figure, 4, 1e-3);
}

TEST(Proof, ProvesAnArmThatSlidesOverTheEdgesOfWhatItLiesOn) {
  Product product = pivoted_arm();
  add(product, "rest", box({-10, 30, -5}, {10, 50, 0.5}));
  TestRig rig(product);
  const Proof proof = rig.proof(360);
  EXPECT_TRUE(proof.is_clear());
  EXPECT_NEAR(proof.least_gap.value().gap.distance, 0, 0.01);
}

TEST(Proof, CountsAnOverlapAtRestOnlyIfItGetsWorse) {
  Product product;
  add(product, "frame", frame_with({{0, 0}}) + box({10, -20, -1}, {20, -6.5, 6}));
  add(product, "arm", bar({0, 0}, {60, 0}, 0));
  add(product, "pin", pin({0, 0}, -1, 0));
  TestRig rig(product);
  EXPECT_TRUE(rig.proof(30).is_clear());
  const Proof worse = rig.proof(-10);
  ASSERT_THAT(worse.hits, SizeIs(1));
  EXPECT_LT(10 * worse.hits[0].first, 0.2);
}

TEST(Proof, ProvesATightPivotThatOnlyTurns) {
  Product product;
  add(product, "frame", box({-20, -20, -5}, {20, 20, 0}) + support::rod(8.4, 5.5));
  add(product, "arm", bar({0, 0}, {60, 0}, 0));
  TestRig rig(product);
  rig.setup.joints = {{{2, 1}, JointKind::revolute}};
  EXPECT_TRUE(rig.proof(360).is_clear());
}

// Two eccentric discs of one size stay in touch if they turn together.
Proof proof_of_rolling_discs(const std::optional<Solid>& lug = {}) {
  const auto disc = [](double x) {
    return cylinder(60, {x + 10, 0, 0.5}, {x + 10, 0, 5.5}) - at(x) * support::rod(8.1, 6);
  };
  Product product;
  add(product, "frame", frame_with({{0, 0}, {60, 0}}));
  add(product, "cam", lug ? disc(0) + *lug : disc(0));
  add(product, "other cam", disc(60));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({60, 0}, -1, 0));
  TestRig rig(product);
  rig.setup.couplings = {{CouplingKind::belt, {2, 1, Vec3::UnitZ()}, {3, 1, Vec3::UnitZ()}, 1}};
  return rig.proof(360);
}

TEST(Proof, KeepsWhatItCannotDecideBeforeAndAfterAHit) {
  const Proof proof = proof_of_rolling_discs(box({-23, -1, 1}, {-15, 1, 5}));
  ASSERT_THAT(proof.hits, SizeIs(1));
  ASSERT_THAT(proof.undecided, SizeIs(2));
  EXPECT_LE(proof.undecided[0].to, proof.hits[0].first);
  EXPECT_GE(proof.undecided[1].from, proof.hits[0].last);
  EXPECT_EQ(proof.free_travel.at(1).end, FreeTravel::End::undecided);
}

TEST(Proof, ListsWhatItCannotDecide) {
  const Proof proof = proof_of_rolling_discs();
  EXPECT_THAT(proof.hits, IsEmpty());
  ASSERT_THAT(proof.undecided, SizeIs(1));
  EXPECT_EQ(proof.undecided[0].to, 1);
  EXPECT_FALSE(proof.is_clear());
}

Solid random_obstacle() {
  const double size = std::pow(10, random::between(-0.7, 0.8));
  const int kind = random::below(3);
  return kind == 0   ? box({0, 0, 0}, {size, random::between(0.2, 8), random::between(0.2, 8)})
         : kind == 1 ? support::rod(size, random::between(1, 12))
                     : kernel::sphere(size);
}

// A place that the linkage passes, away from where its bars are at rest.
Vec3 place_in_the_way_of(const FourBar& bars) {
  const std::array corners{Vec3::Zero().eval(), flat(bars.crank_pin()), flat(bars.rocker_pin()),
                           Vec3(bars.ground, 0, 0)};
  const auto is_clear = [&](const Vec3& place) {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int at) {
      const double share = mesh::nearest_share(corners[at], corners[at + 1], place);
      return (corners[at] + share * (corners[at + 1] - corners[at]) - place).norm() > 23;
    });
  };
  Vec3 place = corners[1];
  while (!is_clear(place)) {
    const double degrees = random::between(0, 360);
    const Vec3 from = flat(bars.crank_pin(degrees));
    place = from + random::between(-0.1, 1.1) * (flat(bars.rocker_pin(degrees)) - from) +
            flat(random::point(20).head<2>());
  }
  return place + random::between(2, 14) * Vec3::UnitZ();
}

RC_GTEST_PROP(Proof, MissesNoHitOfDenseSamplingAndReportsNoneThatIsNotThere, ()) {
  FourBar bars{.ground = random::between(80, 140),
               .crank = random::between(20, 35),
               .rocker = random::between(50, 90),
               .degrees = random::between(0, 360)};
  const double slack = bars.rocker - bars.crank - 3;
  bars.coupler = bars.ground + random::between(-slack, slack) / 2;
  const Pose world = random::pose(500);
  Product product;
  bars.add_to(product, world);
  constexpr int obstacles = 4;
  for (int count = 0; count < obstacles; ++count) {
    add(product, "obstacle", random_obstacle(),
        world * translation(place_in_the_way_of(bars)) * random::pose(0));
  }
  TestRig rig(product);
  for (int count = 0; count < obstacles; ++count) {
    rig.setup.joints.push_back({{static_cast<Occurrence>(9 + count), 1}, JointKind::fixed});
  }
  const Proof proof =
      prove(rig.graph, rig.track(360, Vec3::UnitZ()), {true, false, false}, rig.progress);
  const Track& track = *proof.track;
  RC_ASSERT(!track.stop());
  RC_CLASSIFY(!proof.hits.empty(), "hits");
  RC_CLASSIFY(!proof.undecided.empty(), "undecided");

  const double time = random::between(0, 1);
  RC_ASSERT((rig.place_of(track, time, 4, world * flat(bars.rocker_pin())) -
             world * flat(bars.rocker_pin(360 * time)))
                .norm() < 1e-6);

  const auto depth_at = [&](Occurrence a, Occurrence b, double when, double tolerance) {
    const auto moved = [&](Occurrence part) {
      return motion::carried(
          rig.graph.surroundings().member(part),
          track.motions_at(when)[track.mechanism().link_of(rig.mockup.tree(), part)]);
    };
    const interference::Verdict verdict = interference::classify(
        moved(a).subject.model->bodies, moved(b).subject.model->bodies,
        moved(a).world_from_part.inverse() * moved(b).world_from_part, {tolerance, 0, false});
    return verdict.kind == interference::Kind::clash ? verdict.figure : 0;
  };
  for (const Hit& hit : proof.hits) {
    for (const double when : {hit.first, hit.worst, hit.last}) {
      RC_ASSERT(depth_at(hit.a, hit.b, when, 0.01) > 0);
    }
  }
  constexpr int samples = 720;
  for (const Occurrence link : {2, 3, 4}) {
    for (Occurrence obstacle = 9; obstacle < 9 + obstacles; ++obstacle) {
      const auto hit = std::ranges::find_if(
          proof.hits, [&](const Hit& one) { return one.a == link && one.b == obstacle; });
      for (int sample = 1; sample <= samples; ++sample) {
        const double when = static_cast<double>(sample) / samples;
        if (hit == proof.hits.end() || when < hit->first || when > hit->last) {
          RC_ASSERT(depth_at(link, obstacle, when, 0.02) == 0);
        }
      }
    }
  }
}

TEST(SweptVolume, HoldsAllThatIsSweptAndLittleMore) {
  const FourBar bars;
  TestRig rig(four_bar(bars));
  const auto track = rig.track(360);
  const SweptVolume swept = swept_volume_of(*track, rig.graph.surroundings(), 3, 3, rig.progress);
  const mesh::Body volume = mesh::body_from_facets(swept.skin);
  ASSERT_EQ(volume.role, mesh::Role::solid);
  EXPECT_LT(volume.triangles.size(), 30'000);

  constexpr int samples = 1000;
  const Link& link = track->mechanism().links[track->mechanism().link_of(rig.mockup.tree(), 3)];
  std::vector<double> distances(swept.skin.points.size(), infinity);
  for (const Occurrence part : link.parts) {
    const mesh::Body& body = rig.graph.surroundings().member(part).subject.model->bodies[0];
    for (int sample = 0; sample < samples; ++sample) {
      const Pose& motion = track->motions_at(static_cast<double>(sample) / samples)
                               .at(track->mechanism().link_of(rig.mockup.tree(), part));
      for (std::size_t at = sample % 7; at < body.vertices.size(); at += 7) {
        ASSERT_GT(mesh::nearest(volume, motion * body.vertices[at].point).depth, 0);
      }
      for (std::size_t at = 0; at < distances.size(); at += 10) {
        distances[at] = std::min(
            distances[at], -mesh::nearest(body, motion.inverse() * swept.skin.points[at]).depth);
      }
    }
  }
  for (std::size_t at = 0; at < distances.size(); at += 10) {
    EXPECT_LE(distances[at], 3);
  }
}

TEST(SweptVolume, FillsTheInsideOfAThickPartAndLeavesTheHoleOfARing) {
  Product product;
  add(product, "frame", box({-5, -5, -5}, {5, 5, 0}));
  add(product, "block", box({40, -20, 0}, {80, 20, 40}));
  TestRig rig(product);
  rig.setup.joints = {{{2, 1, Vec3::UnitZ()}, JointKind::revolute, Vec3::Zero()}};
  const mesh::Body volume = mesh::body_from_facets(
      swept_volume_of(*rig.track(360), rig.graph.surroundings(), 2, 4, rig.progress).skin);
  const auto ring = [](double more) {
    return pi * (std::pow(std::hypot(80, 20) + more, 2) - std::pow(40 - more, 2)) * (40 + 2 * more);
  };
  EXPECT_GT(volume.mass.volume, ring(0));
  EXPECT_LT(volume.mass.volume, ring(4));
  EXPECT_THAT(error_of([&] {
                swept_volume_of(*rig.track(360), rig.graph.surroundings(), 2, 0.2, rig.progress);
              }),
              HasSubstr("too fine"));
}

}  // namespace
}  // namespace maquette::mechanism
