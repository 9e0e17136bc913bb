#include "modeler/verify/sizing.hpp"
#include "modeler/verify/kinematics.hpp"
#include "tests/expect.hpp"

namespace maquette::verify {
namespace {

using process::JointKind;

// 4 kW at 1,000 rpm is 4000 / 104.72 = 38.197 N·m. On a radius of 40 mm that is 954.9 N at
// 4.189 m/s, so Kv = 10.289 / 6.1 = 1.6867. For 20 teeth Y = π × 0.1084 = 0.34055.
TEST(Sizing, GivesTheFaceWidthOfACalculationByHand) {
  EXPECT_NEAR(torque_of(4, 1000), 38'197, 1);
  EXPECT_NEAR(velocity_factor(pitch_velocity(40, 1000)), 1.6867, 1e-4);
  EXPECT_NEAR(form_factor(20), 0.34055, 1e-5);
  EXPECT_NEAR(lewis_width(1.6867 * 954.9, 100, 4, 20), 11.824, 1e-3);  // 1610.6 / 136.22.
}

// √(30² + 40²) = 50 N·m, and 16 × 50,000 / (π × 40) = 6,366.2 = 18.534³.
TEST(Sizing, GivesTheShaftDiameterOfACalculationByHand) {
  EXPECT_NEAR(shaft_diameter(30'000, 40'000, 40), 18.534, 1e-3);
  EXPECT_DOUBLE_EQ(bending_moment(1000, 50, 0, 200), 37'500);  // 750 N at the nearer bearing.
  EXPECT_DOUBLE_EQ(bending_moment(1000, 230, 0, 200), 30'000);
  EXPECT_DOUBLE_EQ(bending_moment(1000, -20, 0, 200), 20'000);
}

Pair pair(std::size_t a, std::size_t b, JointKind kind, const Vec3& point,
          const Vec3& way = Vec3::UnitZ()) {
  return {a, b, motions_of(kind, {point, way})};
}

std::string left_by(const std::vector<Pair>& pairs) {
  return words_for(motions_left(pairs), Vec3::Zero());
}

TEST(Kinematics, KeepsWhatJointsInParallelHaveInCommon) {
  EXPECT_EQ(left_by({pair(0, 1, JointKind::spherical, {5, 7, 0}),
                     pair(0, 1, JointKind::spherical, {5, 7, 90})}),
            "the rotation about Z through (5, 7, 0)");
  EXPECT_EQ(left_by({pair(0, 1, JointKind::cylindrical, {0, 0, 0}),
                     pair(1, 0, JointKind::cylindrical, {30, 0, 0})}),
            "the translation along Z");
  EXPECT_EQ(left_by({pair(0, 1, JointKind::revolute, {0, 0, 0}),
                     pair(0, 1, JointKind::revolute, {0.5, 0, 90})}),
            "no motion");
}

TEST(Kinematics, AddsUpJointsInSeries) {
  EXPECT_EQ(left_by({pair(0, 2, JointKind::sliding, {0, 0, 0}, Vec3::UnitX()),
                     pair(2, 1, JointKind::sliding, {0, 0, 0}, Vec3::UnitY())}),
            "the translation along X and the translation along Y");
  EXPECT_EQ(motions_left(std::vector{pair(0, 2, JointKind::fixed, {0, 0, 0})}).cols(), 6);
}

// The coupler of a four-bar turns about the point where its two links' lines meet.
TEST(Kinematics, FindsTheInstantCentreOfALinkage) {
  EXPECT_EQ(left_by({pair(0, 2, JointKind::revolute, {0, 0, 0}),
                     pair(2, 1, JointKind::revolute, {20, 40, 0}),
                     pair(1, 3, JointKind::revolute, {80, 40, 0}),
                     pair(3, 0, JointKind::revolute, {100, 0, 0})}),
            "the rotation about Z through (50, 100, 0)");
}

}  // namespace
}  // namespace maquette::verify
