#include "modeler/mechanism/posing.hpp"
#include "tests/mechanism/test_rig.hpp"
#include "tests/support/shapes.hpp"

namespace maquette::mechanism {
namespace {

TEST(Track, KeepsAParallelogramThroughItsDeadCentres) {
  TestRig rig(four_bar({.crank = 30, .coupler = 100, .rocker = 30}));
  const auto track = rig.track(720);
  for (const double time : {0.1, 0.125, 0.2, 0.375, 0.45, 0.7, 1.0}) {
    EXPECT_THAT(
        rig.place_of(*track, time, 3, {100, 30, 0}) - rig.place_of(*track, time, 3, {0, 30, 0}),
        is_near({100, 0, 0}, 1e-3));
  }
}

TEST(Track, DoesNotJumpWhereTwoBranchesOnlyComeClose) {
  const FourBar linkage{.crank = 30, .coupler = 100, .rocker = 30.01};
  TestRig rig(four_bar(linkage));
  EXPECT_THAT(rig.place_of(*rig.track(150), 1, 4, flat(linkage.rocker_pin())),
              is_near(flat(linkage.rocker_pin(150)), 1e-6));
}

TEST(Track, StopsWhereTheLinkageLocks) {
  TestRig rig(four_bar({.crank = 60, .coupler = 70, .rocker = 60, .degrees = 60}));
  const auto track = rig.track(120);
  ASSERT_TRUE(track->stop());
  const double straight = std::acos((100 * 100 + 60 * 60 - 130 * 130) / (2.0 * 100 * 60));
  EXPECT_NEAR(track->reading_at(track->end()), straight * 180 / pi - 60, 1e-3);
}

TEST(Track, StopsAtTheLimitOfAJointThatIsNotDriven) {
  const FourBar linkage;
  TestRig rig(four_bar(linkage));
  rig.setup.joints = {{.name = {4, 1, Vec3::UnitZ()}, .limits = Range{-5, 10}}};
  const auto track = rig.track(180);
  ASSERT_TRUE(track->stop() && track->stop()->limited);
  const Vec3 pivot(100, 0, 0);
  EXPECT_THAT(rig.place_of(*track, track->end(), 4, flat(linkage.rocker_pin())),
              is_near(rotation(Vec3::UnitZ(), 10, pivot) * flat(linkage.rocker_pin()), 1e-5));
}

// A crank about Z and a rocker about X, with a rod between two balls.
TEST(Track, ClosesALoopInSpace) {
  const Vec3 first(20, 0, 20);
  const Vec3 pivot(0, 100, 0);
  const Vec3 second = pivot + Vec3(20, 0, 50);
  const auto ball = [](const Vec3& centre) { return translation(centre) * kernel::sphere(12); };
  const Vec3 way = (second - first).normalized();
  Product product;
  add(product, "frame",
      box({-30, -30, -20}, {30, 130, -12}) + cylinder(8, {0, 0, -13}, {0, 0, 5}) +
          box({0, 90, -13}, {10, 110, 10}) + cylinder(8, pivot, pivot + Vec3(22.5, 0, 0)));
  add(product, "crank",
      box({-8, -8, 0}, {28, 8, 5}) - support::rod(8, 5) + cylinder(4, {20, 0, 4}, first) +
          ball(first));
  add(product, "rocker",
      box({17.5, 92, -8}, {22.5, 108, 30}) - cylinder(8, pivot, pivot + Vec3(30, 0, 0)) +
          cylinder(4, pivot + Vec3(20, 0, 29), second) + ball(second));
  add(product, "rod", cylinder(7, first + 3 * way, second - 3 * way) - ball(first) - ball(second));
  TestRig rig(product);
  const auto track = rig.track(360);
  EXPECT_EQ(track->following().freedom, 1);
  EXPECT_FALSE(track->stop());
  for (const double time : {0.2, 0.5, 0.8}) {
    const Vec3 end = rotation(Vec3::UnitZ(), 360 * time) * first;
    const double in_plane = std::sqrt((second - first).squaredNorm() - std::pow(20 - end.x(), 2));
    const Vec2 knee = support::knee_of(end.tail<2>(), in_plane, {100, 0}, 50);
    EXPECT_THAT(rig.place_of(*track, time, 3, second), is_near({20, knee.x(), knee.y()}, 1e-6));
  }
}

Product five_bar() {
  Product product;
  add(product, "frame", frame_with({{0, 0}, {100, 0}}));
  add(product, "left", bar({0, 0}, {0, 30}, 0));
  add(product, "right", bar({100, 0}, {100, 30}, 0));
  add(product, "upper left", bar({0, 30}, {50, 90}, 1));
  add(product, "upper right", bar({100, 30}, {50, 90}, 2));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({100, 0}, -1, 0));
  add(product, "pin", pin({0, 30}, 0, 1));
  add(product, "pin", pin({100, 30}, 0, 2));
  add(product, "pin", pin({50, 90}, 1, 2));
  return product;
}

TEST(Track, NamesTheLinksThatOneDriveLeavesOpenAndFollowsTwoOnATimeline) {
  TestRig rig(five_bar());
  EXPECT_THAT(error_of([&] { rig.track(10); }),
              AllOf(HasSubstr("does not determine"), HasSubstr("'right'")));

  const Study study{
      1, {{{2, 1, Vec3::UnitZ()}, 0, -90, 0, 1}, {{3, 1, Vec3::UnitZ()}, 0, 90, 0.5, 2}}};
  const auto track = track_of(rig.graph, rig.setup, study, rig.progress);
  const double length = std::hypot(50, 60);
  EXPECT_EQ(track->following().freedom, 2);
  EXPECT_THAT(rig.place_of(*track, 0.5, 3, {100, 30, 0}), is_near({100, 30, 0}));
  EXPECT_THAT(rig.place_of(*track, 2, 4, {50, 90, 0}),
              is_near(flat(support::knee_of({30, 0}, length, {70, 0}, length)), 1e-6));
}

TEST(Track, RefusesADriveThatAnotherDetermines) {
  TestRig rig(four_bar());
  const Study study{1, {{{2, 1}, 0, 10}, {{4, 1}, 0, 10}}};
  EXPECT_THAT(error_of([&] { track_of(rig.graph, rig.setup, study, rig.progress); }),
              HasSubstr("already move"));
}

TEST(Track, HoldsAJointThatRidesAlongAndCountsNoneThatItDoesNotReach) {
  Product product;
  add(product, "frame", frame_with({{0, 0}, {200, 0}}));
  add(product, "arm", bar({0, 0}, {60, 0}, 0));
  add(product, "hand", bar({60, 0}, {60, 40}, 1));
  add(product, "other", bar({200, 0}, {200, 40}, 0));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({60, 0}, 0, 1));
  add(product, "pin", pin({200, 0}, -1, 0));
  TestRig rig(product);
  const auto track = rig.track(90);
  EXPECT_EQ(track->following().freedom, 2);
  EXPECT_THAT(track->following().riding, SizeIs(1));
  EXPECT_THAT(rig.place_of(*track, 1, 3, {60, 40, 0}), is_near({-40, 60, 0}));
  EXPECT_THAT(rig.place_of(*track, 1, 4, {200, 40, 0}), is_near({200, 40, 0}));
}

TEST(Track, FeedsANutAlongALeadScrew) {
  Product product = pivoted_arm();
  add(product, "nut", box({100, 0, 0}, {110, 10, 10}));
  TestRig rig(product);
  rig.setup.joints = {{{4, 1, Vec3::UnitY()}, JointKind::sliding}};
  rig.setup.couplings = {
      {CouplingKind::screw, {2, 1, Vec3::UnitZ()}, {4, 1, Vec3::UnitY()}, 4.0 / 360}};
  EXPECT_THAT(rig.place_of(*rig.track(900), 1, 4, Vec3::Zero()), is_near({0, 10, 0}));
}

TEST(Drag, TakesTheLinkageAlongAndKeepsItsBranch) {
  const FourBar bars;
  TestRig rig(four_bar(bars));
  const Linkage linkage(rig.find());
  const auto link_of = [&](Occurrence part) {
    return linkage.mechanism().link_of(rig.mockup.tree(), part);
  };
  Posture posture = linkage.rest();
  for (int turned = 30; turned <= 300; turned += 30) {
    drag(linkage, posture, link_of(2), flat(bars.crank_pin()), {flat(bars.crank_pin(turned))});
  }
  const std::vector<Pose> motions = linkage.motions_at(posture);
  EXPECT_THAT(motions[link_of(4)] * flat(bars.rocker_pin()),
              is_near(flat(bars.rocker_pin(300)), 0.01));

  const SavedPose pose = saved_pose_of(linkage, posture, rig.mockup.tree());
  EXPECT_TRUE(
      is_same_place(linkage.motions_at(posture_of(linkage, pose, rig.mockup.tree()))[link_of(3)],
                    motions[link_of(3)]));
}

TEST(Drag, StopsAtALimit) {
  TestRig rig(pivoted_arm());
  rig.setup.joints = {{.name = {2, 1, Vec3::UnitZ()}, .limits = Range{-10, 45}}};
  const Linkage linkage(rig.find());
  Posture posture = linkage.rest();
  drag(linkage, posture, 1, {60, 0, 0}, {{0, 60, 0}});
  EXPECT_NEAR(linkage.reading_of(posture, {0}), 45, 0.02);
}

TEST(Posed, MovesOneUseOfASubassemblyAlone) {
  Product product;
  const PartId unit = product.group("unit");
  product.place(unit, product.part("frame", {frame_with({{0, 0}})}));
  product.place(unit, product.part("arm", {bar({0, 0}, {60, 0}, 0)}));
  product.place(unit, product.part("pin", {pin({0, 0}, -1, 0)}));
  product.place(unit);
  product.place(unit, at(300));
  TestRig rig(product);
  const auto track = track_of(rig.graph, {}, {2, {{{3, 2, Vec3::UnitZ()}, 0, 90}}}, rig.progress);
  const auto mockup = posed(rig.mockup, track->mechanism(), track->motions_at(1));
  EXPECT_THAT(mockup->tree().world_from(3) * Vec3(60, 0, 0), is_near({0, 60, 0}));
  EXPECT_THAT(mockup->tree().world_from(7) * Vec3(60, 0, 0), is_near({360, 0, 0}));
}

}  // namespace
}  // namespace maquette::mechanism
