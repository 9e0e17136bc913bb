#include "render/camera.hpp"

#include "tests/expect.hpp"

namespace maquette::render {
namespace {

class Navigation : public testing::Test {
 protected:
  Navigation() { camera.fit(box, size); }

  Vec2 pixel() const { return camera.pixel_of(point, size).value(); }

  Size size{800, 500};
  Box box{Vec3(100, 0, -20), Vec3(400, 90, 30)};
  Vec3 point{350, 10, 25};
  Camera camera;
};

TEST_F(Navigation, FitShowsAllOfABoxAndFillsThePicture) {
  Eigen::AlignedBox2d seen;
  for (int corner = 0; corner < 8; ++corner) {
    seen.extend(camera.pixel_of(box.corner(static_cast<Box::CornerType>(corner)), size).value());
  }
  EXPECT_TRUE(Eigen::AlignedBox2d(Vec2::Zero(), Vec2(800, 500)).contains(seen));
  EXPECT_GT(seen.sizes().cwiseQuotient(Vec2(800, 500)).maxCoeff(), 0.75);
}

TEST_F(Navigation, OrbitAndZoomLeaveTheirPointUnderTheCursor) {
  const Vec2 before = pixel();
  camera.orbit({70, -30}, point);
  EXPECT_LT((pixel() - before).norm(), 1e-6);
  camera.zoom(3, point);
  EXPECT_LT((pixel() - before).norm(), 1e-6);
}

TEST_F(Navigation, WithoutPerspectiveZoomsToTheCursorToo) {
  camera.orthographic = true;
  const Vec2 before = pixel();
  const double scale = camera.pixel_size(0, size);
  camera.zoom(4, point);
  EXPECT_LT((pixel() - before).norm(), 1e-6);
  EXPECT_DOUBLE_EQ(camera.pixel_size(0, size), scale / 4);
}

TEST_F(Navigation, SeesTheFrontWithEitherAxisUp) {
  for (const bool y_up : {false, true}) {
    camera.y_up = y_up;
    camera.look_from(camera.world_from_table() * Vec3(standard_views[0].eye.data()));
    EXPECT_THAT(camera.world_from_view().linear.col(0).eval(), is_near(Vec3::UnitX()));
    EXPECT_THAT(camera.world_from_view().linear.col(1).eval(), is_near(Vec3::Unit(y_up ? 1 : 2)));
  }
}

TEST_F(Navigation, GlidesTheShortWayRound) {
  EXPECT_DOUBLE_EQ(between({.heading = 170}, {.heading = -170}, 0.5).heading, 180);
}

TEST_F(Navigation, PanCarriesItsPointWithTheCursor) {
  const Vec2 before = pixel();
  camera.pan({40, 15}, point, size);
  EXPECT_LT((pixel() - before - Vec2(40, 15)).norm(), 1e-6);
}

}  // namespace
}  // namespace maquette::render
