#include "modeler/mechanism/mobility.hpp"
#include "tests/mechanism/test_rig.hpp"
#include "tests/support/shapes.hpp"
#include "tests/support/standard_parts.hpp"

namespace maquette::mechanism {
namespace {

using enum JointKind;

std::vector<JointKind> kinds_in(const Mechanism& mechanism) {
  std::vector<JointKind> kinds;
  std::ranges::transform(mechanism.joints, std::back_inserter(kinds), &Joint::kind);
  return kinds;
}

TEST(FindMechanism, TakesIdlePinsForNoLinks) {
  TestRig rig(four_bar());
  const Mechanism found = rig.find();
  EXPECT_THAT(found.links, SizeIs(4));
  EXPECT_THAT(kinds_in(found), ElementsAre(revolute, revolute, revolute, revolute));
  EXPECT_EQ(freedom_of(Linkage(found)), 1);
}

TEST(FindMechanism, MakesOneLinkOfARigidTriangle) {
  Product product;
  add(product, "frame", frame_with({{0, 0}, {80, 0}}));
  add(product, "left", bar({0, 0}, {40, 50}, 0));
  add(product, "right", bar({80, 0}, {40, 50}, 1));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({80, 0}, -1, 1));
  add(product, "pin", pin({40, 50}, 0, 1));
  TestRig rig(product);
  EXPECT_THAT(rig.find().joints, IsEmpty());
  EXPECT_THAT(error_of([&] { rig.track(10); }),
              AllOf(HasSubstr("rigid loop"), HasSubstr("'left'"), HasSubstr("'right'")));
}

TEST(FindMechanism, CarriesWhatLiesOnALinkAndLeavesWhatStandsOnTheGround) {
  Product product = pivoted_arm();
  add(product, "weight", box({30, -5, 5.5}, {40, 5, 15}));
  add(product, "stop", box({5, -17, 0}, {19, -7, 6}));
  TestRig rig(product);
  const Mechanism found = rig.find();
  EXPECT_THAT(found.links.at(1).parts, ElementsAre(2, 4));
  EXPECT_THAT(kinds_in(found), ElementsAre(revolute));
}

TEST(FindMechanism, OpensAHingeThatLiesOnItsStop) {
  Product product;
  add(product, "frame", frame_with({{0, 0}}) + box({8, -15, -1}, {20, -7, 6}));
  add(product, "arm", bar({0, 0}, {60, 0}, 0));
  add(product, "pin", pin({0, 0}, -1, 0));
  TestRig rig(product);
  EXPECT_THAT(kinds_in(rig.find()), ElementsAre(revolute));
  const Proof proof = rig.proof(90);
  EXPECT_TRUE(proof.is_clear());
  EXPECT_NEAR(proof.free_travel.at(0).value, 0, 0.1);
}

TEST(FindMechanism, TakesAFlatOnAShaftForNoJoint) {
  const Solid flattened = support::rod(10, 20) - box({3, -6, 10}, {6, 6, 21});
  Product product;
  add(product, "frame", box({-20, -20, 0}, {20, 20, 9}) - support::rod(10, 9));
  add(product, "shaft", flattened);
  add(product, "lever", box({-10, -10, 10}, {60, 10, 16}) - flattened);
  TestRig rig(product);
  const Mechanism found = rig.find();
  EXPECT_THAT(kinds_in(found), ElementsAre(revolute));
  EXPECT_THAT(found.links.at(1).parts, ElementsAre(2, 3));
}

// Two plates, clamped by a screw at each place.
Product screwed_plates(const std::vector<double>& places) {
  Solid lower = box({-20, -20, -5}, {60, 20, 0});
  Solid upper = box({-10, -10, 0}, {80, 10, 5});
  for (const double x : places) {
    lower = lower - at(x, 0, -6) * support::rod(6.6, 20);
    upper = upper - at(x, 0, -6) * support::rod(6.6, 20);
  }
  Product product;
  add(product, "lower", lower);
  add(product, "upper", upper);
  for (const double x : places) {
    add(product, "screw", support::cap_screw(6, 20), at(x, 0, 5));
    add(product, "nut", support::nut(6, 10, 5), at(x, 0, -10));
  }
  return product;
}

TEST(FindMechanism, TakesOneScrewForAClampUnlessItIsDriven) {
  TestRig rig(screwed_plates({0}));
  EXPECT_THAT(rig.find().joints, IsEmpty());
  const Proof proof = rig.proof(360);
  EXPECT_TRUE(proof.is_clear());
  EXPECT_THAT(rig.place_of(*proof.track, 0.25, 2, {50, 0, 0}), is_near({0, 50, 0}));
}

TEST(FindMechanism, NamesTheScrewsThatLeaveNoFreedom) {
  TestRig rig(screwed_plates({0, 40}));
  EXPECT_THAT(error_of([&] { rig.track(10); }),
              AllOf(HasSubstr("no freedom"), HasSubstr("'screw")));
}

TEST(FindMechanism, GoesThroughABushWithALooseHole) {
  Product product;
  add(product, "frame", box({-20, -20, -5}, {20, 20, 0}) + support::rod(8, 6));
  add(product, "arm", box({-12, -12, 1}, {60, 12, 6}) - support::rod(14, 7));
  add(product, "bush", at(0, 0, 1) * support::bush(14, 8.6, 5));
  TestRig rig(product);
  const Mechanism found = rig.find();
  EXPECT_THAT(kinds_in(found), ElementsAre(revolute));
  EXPECT_THAT(found.links.at(1).parts, ElementsAre(2, 3));
}

TEST(FindMechanism, LeavesARodInItsFrameAndSlidesTheCarriageOnIt) {
  const Solid rod = cylinder(10, {0, 0, 20}, {300, 0, 20});
  Product product;
  add(product, "frame", box({0, -15, 0}, {300, 15, 30}) - box({10, -16, 5}, {290, 16, 31}) - rod);
  add(product, "carriage", box({10, -12, 10}, {50, 12, 34}) - rod);
  add(product, "rod", rod);
  TestRig rig(product);
  const Mechanism found = rig.find();
  EXPECT_THAT(kinds_in(found), ElementsAre(cylindrical));
  EXPECT_THAT(found.links.at(1).parts, ElementsAre(2));
  EXPECT_NEAR(rig.proof(100, Vec3::UnitX()).free_travel.at(1).value, 240, 0.02);
}

TEST(FindMechanism, FindsASlideOfFlatFacesAtItsEndStop) {
  Product product;
  add(product, "guide", box({-5, -15, -5}, {200, 15, 10}) - box({0, -10, 0}, {201, 10, 11}));
  add(product, "slide", box({0, -10, 0}, {30, 10, 20}));
  TestRig rig(product);
  const Proof proof = rig.proof(100, Vec3::UnitX());
  EXPECT_THAT(kinds_in(proof.track->mechanism()), ElementsAre(sliding));
  EXPECT_TRUE(proof.is_clear());
}

TEST(FindMechanism, LetsAShoeSlideOnAFlatFace) {
  const Vec2 wrist(std::sqrt(80 * 80 - 30 * 30), 0);
  Product product;
  add(product, "frame", frame_with({{0, 0}}) + box({15, -20, -5}, {150, -10, 5.5}));
  add(product, "crank", bar({0, 0}, {0, 30}, 0));
  add(product, "rod", bar({0, 30}, wrist, 1));
  add(product, "shoe", at(wrist.x()) * (box({-12, -10, 0.5}, {12, 10, 5.5}) - support::rod(8, 6)));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({0, 30}, 0, 1));
  add(product, "pin", pin(wrist, 0, 1));
  TestRig rig(product);
  const auto track = rig.track(-90);
  EXPECT_THAT(kinds_in(track->mechanism()), Contains(planar));
  EXPECT_THAT(rig.place_of(*track, 1, 4, flat(wrist)), is_near({110, 0, 0}, 1e-6));
}

TEST(FindMechanism, SaysWhichJointsAPartHasInsteadOfTheOneAskedFor) {
  TestRig rig(four_bar());
  EXPECT_THAT(
      error_of([&] { rig.track(10, Vec3::UnitZ(), 3); }),
      AllOf(HasSubstr("no joint between /top/coupler and /top/frame"), HasSubstr("'crank'")));
  EXPECT_THAT(error_of([&] { rig.track(10, Vec3::UnitX()); }), HasSubstr("is Z"));
}

TEST(FindMechanism, LetsTheUserAddLockAndRemoveJoints) {
  TestRig rig(four_bar());
  rig.setup.joints = {{{3, 4}, none}};
  EXPECT_EQ(freedom_of(Linkage(rig.find())), 3);
  rig.setup.joints.push_back({{3, 2}, fixed});
  EXPECT_THAT(rig.find().links, SizeIs(3));

  Product loose;
  add(loose, "frame", box({0, 0, 0}, {10, 10, 10}));
  add(loose, "flap", box({20, 0, 0}, {50, 10, 2}));
  TestRig other(loose);
  EXPECT_THAT(error_of([&] { other.track(10); }), HasSubstr("Add a joint"));
  other.setup.joints = {{{2, 1}, revolute}};
  EXPECT_THAT(error_of([&] { other.track(10); }), HasSubstr("a direction and a point"));
  other.setup.joints = {{{2, 1, Vec3::UnitZ()}, revolute, Vec3(20, 0, 0)}};
  EXPECT_THAT(other.place_of(*other.track(90), 1, 2, {50, 0, 0}), is_near({20, 30, 0}));
}

TEST(FindMechanism, ProposesTheRatioOfGearsAndDrivesThroughIt) {
  const auto gear = [](int teeth) {
    return support::spur_gear(2, teeth, 5) + support::bush(22, 8.1, 5);
  };
  Product product;
  add(product, "frame", frame_with({{0, 0}, {60, 0}}));
  add(product, "pinion", gear(20), at(0, 0, 0.5));
  add(product, "wheel", gear(40), at(60, 0, 0.5) * rotation(Vec3::UnitZ(), 4.5));
  add(product, "pin", pin({0, 0}, -1, 0));
  add(product, "pin", pin({60, 0}, -1, 0));
  TestRig rig(product);
  const std::vector<Coupling> proposals = gear_proposals(rig.find(), rig.graph.surroundings());
  ASSERT_THAT(proposals, SizeIs(1));
  EXPECT_DOUBLE_EQ(proposals[0].ratio, -0.5);

  rig.setup.couplings = {{CouplingKind::gears, {2, 1, Vec3::UnitZ()}, {3, 1, Vec3::UnitZ()}, -0.5}};
  const Proof proof = rig.proof(540);
  EXPECT_TRUE(proof.is_clear());
  EXPECT_THAT(rig.place_of(*proof.track, 1, 3, {70, 0, 0}), is_near({60, 10, 0}));
}

}  // namespace
}  // namespace maquette::mechanism
