#include "tests/design/direct/edited_solid.hpp"

namespace maquette::direct {
namespace {

void expect_feature(const NamedSolid& solid, const Vec3& pick, const char* noun, std::size_t faces,
                    double volume) {
  SCOPED_TRACE(testing::Message() << pick.transpose());
  const Recognised found = recognise(solid, {{face_near(solid, pick)}});
  EXPECT_EQ(found.traits.noun, noun);
  EXPECT_THAT(found.faces, SizeIs(faces));
  ASSERT_THAT(found.volumes, Not(IsEmpty()));
  EXPECT_NEAR(found.volumes[0].solid.volume(), volume, 1e-3);
}

TEST(Recognition, AnyFaceOfACounterboreGivesTheWholeHole) {
  const NamedSolid solid = named(block() - upright(8, 30, 30) - upright(14, 30, 30, 15));
  for (const Vec3& pick : {Vec3(34, 30, 5), Vec3(35.5, 30, 15), Vec3(37, 30, 18)}) {
    expect_feature(solid, pick, "hole", 3, (16 * 15 + 49 * 5) * pi);
  }
  const Traits traits = recognise(solid, {{face_near(solid, {34, 30, 5})}}).traits;
  EXPECT_THAT(traits.anchor, is_near({30, 30, 20}, 1e-6));
  EXPECT_THAT(traits.axis, is_near({0, 0, 1}));
}

TEST(Recognition, APocketHasItsIslandWhichIsABossByItself) {
  const NamedSolid solid =
      named(block() - box({18, 22, 12}, {42, 38, 21}) + upright(6, 30, 30, 12, 17));
  expect_feature(solid, {21, 25, 12}, "pocket", 7, 3072 - 45 * pi);
  expect_feature(solid, {18, 30, 15}, "pocket", 7, 3072 - 45 * pi);
  expect_feature(solid, {33, 30, 15}, "boss", 2, 45 * pi);
}

TEST(Recognition, TheFloorOfAGrooveIsNoPost) {
  const NamedSolid shaft = named(kernel::revolve(
      {{0, 0}, {20, 0}, {20, 30}, {16, 30}, {16, 36}, {20, 36}, {20, 80}, {0, 80}}));
  expect_feature(shaft, {0, 16, 33}, "groove", 3, 144 * 6 * pi);
  expect_feature(shaft, {0, 18, 30}, "groove", 3, 144 * 6 * pi);
}

TEST(Recognition, ChamfersOnTheRimBelongToThePocket) {
  const NamedSolid solid =
      blended(block() - box({20, 20, 12}, {40, 40, 21}),
              {{30, 20, 20}, {40, 30, 20}, {30, 40, 20}, {20, 30, 20}}, 1, false);
  const double volume = 400 * 7 + (400 + 484 + 440) / 3.0;
  expect_feature(solid, {30, 30, 12}, "pocket", 9, volume);
  expect_feature(solid, {30, 19.5, 19.5}, "pocket", 9, volume);
}

TEST(Recognition, ACrossShapedOpeningIsOneThoughItsArmsMeetAtConvexEdges) {
  expect_feature(named(block() - box({20, 26, -1}, {50, 34, 21}) - box({31, 15, -1}, {39, 45, 21})),
                 {20, 30, 10}, "pocket", 12, 20 * (480 - 64));
}

TEST(Recognition, ASlotGoesOnBeyondTheHoleThatCutsItButNotIntoAnotherPocket) {
  const NamedSolid solid = named(block() - box({20, -1, 14}, {30, 61, 21}) - upright(14, 25, 30) -
                                 box({50, 5, 14}, {60, 15, 21}));
  const Recognised found = recognise(solid, {{face_near(solid, {25, 5, 14})}});
  EXPECT_EQ(found.traits.noun, "slot");
  EXPECT_THAT(found.faces, SizeIs(6));
}

TEST(Recognition, FacesCanBeAddedAndLeftOut) {
  const NamedSolid solid =
      named(block() - upright(8, 30, 30) - upright(14, 30, 30, 15) - upright(6, 70, 30));
  const int head = face_near(solid, {37, 30, 18});
  expect_same(edit(solid, {{head}, {face_near(solid, {34, 30, 5})}}, {Kind::erase}, "").body,
              block() - upright(8, 30, 30) - upright(6, 70, 30));
  expect_same(edit(solid, {{head, face_near(solid, {73, 30, 5})}}, {Kind::erase}, "").body,
              block());
}

TEST(Recognition, APlainFaceIsOfNoFeature) {
  const NamedSolid solid = named(block() + upright(10, 30, 30, 20, 30));
  EXPECT_EQ(recognise(solid, {{face_near(solid, {70, 30, 20})}}).traits.noun, "face");
  EXPECT_THAT(error_of([&] { edited(solid, {70, 0, 10}, {Kind::erase}); }),
              HasSubstr("belongs to no hole"));
  EXPECT_THAT(error_of([&] { face_near(solid, {70, 0, 20}); }), HasSubstr("as near"));
}

}  // namespace
}  // namespace maquette::direct
