#include "app/report/pictures/picture.hpp"
#include "render/context.hpp"
#include "render/occlusion/occlusion_renderer.hpp"
#include "render/renderer.hpp"
#include "tests/expect.hpp"
#include "tests/render/pixels.hpp"
#include "tests/support/likeness.hpp"
#include "tests/support/product.hpp"

namespace maquette::render {
namespace {

using namespace support;

constexpr Colour plain_red = rgb(0xE02020);
constexpr Colour plain_green = rgb(0x20C020);
constexpr Colour blue = rgb(0x2040D0);

constexpr Effort by_the_driver{infinity, 0.5, 12};
constexpr Effort occlusion_at_rest{0, 0.5, 12};

// So many machines each way: a thin plate with a bush and four pins on it. The plates abut, so any
// backdrop among them is a hole.
Product machines(int side, bool is_flat = false) {
  Product product;
  const PartId pin = product.part("pin", {rod(3, 18)}, blue);
  std::vector<std::pair<PartId, Pose>> pieces{
      {product.part("plate", {kernel::box({0, 0, 0}, {50, 50, 0.2})}, plain_green), {}},
      {product.part("bush", {bush(24, 12, 30)}, rgb(0x909098)), at(23, 23)}};
  for (const Pose& corner : {at(5, 5), at(41, 5), at(5, 41), at(41, 41)}) {
    pieces.emplace_back(pin, corner);
  }
  const PartId machine = product.group("machine");
  for (const auto& [part, pose] : pieces) {
    product.place(machine, part, pose);
  }

  for (int count = 0; count < side * side * side; ++count) {
    const Eigen::Vector3i cell(count % side, count / side % side, count / side / side);
    const Pose mirror{Vec3(count % 3 == 0 ? -1 : 1, 1, 1).asDiagonal(),
                      Vec3(count % 3 == 0 ? 50 : 0, 0, 0)};
    const Pose place = translation(50 * cell.cast<double>()) * mirror;
    if (!is_flat) {
      product.place(machine, place);
      continue;
    }
    for (const auto& [part, pose] : pieces) {
      product.place(part, place * pose);
    }
  }
  return product;
}

class Crowds : public testing::Test {
 protected:
  void show(const Product& product) {
    scene = report::scene_of(product.mockup());
    report::frame_all(view, scene);
  }

  Image draw(const Effort& effort, bool moving = false) {
    View own = view;
    own.moving = moving;
    own.shades = false;  // A moving picture has no shade to compare.
    renderer.draw(scene, own, effort);
    return renderer.read();
  }

  void expect_like_the_drivers(const Image& picture, double mean_difference) {
    const Likeness likeness = likeness_of(picture, draw(by_the_driver));
    EXPECT_LT(likeness.holes, 0.0005);
    EXPECT_LT(likeness.spill, 0.0005);
    EXPECT_LT(likeness.mean_difference, mean_difference);
  }

  void restyle(const std::function<void(Styles&)>& edit) {
    auto styles = std::make_shared<Styles>(*view.styles);
    edit(*styles);
    view.styles = styles;
  }

  HeadlessContext opengl;
  Renderer renderer;
  Scene scene;
  View view{{}, {640, 480}};
};

TEST_F(Crowds, InMotionLookLikeTheFinishedPictureFromAllSides) {
  for (const bool is_flat : {false, true}) {
    show(machines(7, is_flat));
    for (int turn = 0; turn < 4; ++turn) {
      SCOPED_TRACE(turn);
      view.camera.heading += 83;
      view.camera.elevation = 50 - 30 * turn;
      view.camera.orthographic = turn == 2;
      expect_like_the_drivers(draw({0, turn % 2 == 0 ? 1 : 1.75, 400}, true), 20);
    }
  }
}

TEST_F(Crowds, FromAfarStillHaveNoHoles) {
  show(machines(12));
  view.camera.distance *= 5;
  expect_like_the_drivers(draw({0, 1, 400}, true), 30);
}

TEST_F(Crowds, DoNotJumpWhereOneStandInGivesWayToTheNext) {
  show(machines(7));
  Image last = draw({0, 1, 400}, true);
  for (int step = 0; step < 90; ++step) {
    view.camera.distance *= 1.004;
    const Image next = draw({0, 1, 400}, true);
    ASSERT_LT(likeness_of(next, last).mean_difference, 12) << "step " << step;
    last = next;
  }
}

TEST_F(Crowds, AtRestAreTheDriversPictureWherePartsAreLarge) {
  show(machines(7));
  view.camera.distance /= 3;
  expect_like_the_drivers(draw(occlusion_at_rest), 2);
}

TEST_F(Crowds, CanBeEnteredAndCutOpen) {
  show(machines(7));
  view.camera.distance = 60;
  view.camera.elevation = 5;
  EXPECT_LT(likeness_of(draw(occlusion_at_rest), draw(by_the_driver)).mean_difference, 3);

  view.camera = {};
  report::frame_all(view, scene);
  view.sections = {{{0, 173, 0}, -Vec3::UnitY()}};
  expect_like_the_drivers(draw(occlusion_at_rest), 6);
  expect_like_the_drivers(draw({0, 1, 400}, true), 20);
}

TEST_F(Crowds, ShowWhatIsHiddenTintedOrAGhost) {
  show(machines(7));
  const Instance all = scene.nodes[scene.root.node].size;
  restyle([&](Styles& styles) { styles.paint(all / 2, all - all / 2, {{}, 0}); });
  expect_like_the_drivers(draw({0, 1, 400}, true), 20);

  // One bush deep inside, which shows only through ghosts.
  const Instance bush = 1 + 7 * (1 * 49 + 3 * 7 + 3) + 2;
  restyle([&](Styles& styles) { styles.paint(bush, 1, {plain_red}); });
  EXPECT_LT(patch_of(draw({0, 1, 400}, true), looks(plain_red)).pixels, 20);
  restyle([&](Styles& styles) {
    styles.paint(0, all, {rgb(0x9AA5B1), 0.16F, true});
    styles.paint(bush, 1, {plain_red});
  });
  const Patch expected = patch_of(draw(by_the_driver), looks(plain_red));
  const Patch seen = patch_of(draw({0, 1, 400}, true), looks(plain_red));
  ASSERT_GT(expected.pixels, 200);
  EXPECT_NEAR(seen.pixels, expected.pixels, 0.25 * expected.pixels);
  EXPECT_LT((seen.centre - expected.centre).norm(), 1.5);
}

TEST_F(Crowds, FollowAMoveInsideASubassemblyThatHasAStandIn) {
  show(machines(7));
  draw({0, 1, 400}, true);
  scene.displace(3, at(0, 0, 400), false);
  report::frame_all(view, scene);
  expect_like_the_drivers(draw({0, 1, 400}, true), 20);
}

TEST_F(Crowds, AreFinishedStripByStripToTheSamePicture) {
  show(machines(7));
  view.markers = {{view.camera.target, plain_red}};
  renderer.draw(scene, view, occlusion_at_rest);  // With its shade, which must have no seams.
  const Image whole = renderer.read();
  draw({0, 3, 400}, true);
  for (int top = 0; top < view.size.height; top += 70) {
    renderer.refine(scene, view, top, std::min(top + 70, view.size.height));
  }
  EXPECT_LT(likeness_of(renderer.read(), whole).mean_difference, 0.5);
}

TEST_F(Crowds, HandOnOnlyTheLargePartsThatCanBeSeen) {
  Product product;
  product.place(product.part("wall", {kernel::box({-100, 0, -100}, {100, 1, 100})}));
  const PartId ball = product.part("ball", {kernel::sphere(40)});
  for (const Pose& pose : {at(0, -50), at(0, 50), at(50, 200, 50), at(110, 50)}) {
    product.place(ball, pose);
  }
  show(product);
  view.camera.orthographic = true;
  view.camera.look_from(-Vec3::UnitY());
  report::frame_all(view, scene);

  StandIns stand_ins;
  OcclusionPicture occlusion;
  draw_occlusion(scene, view, {Vec2::Zero(), Vec2(640, 480)}, {0.5, 12}, stand_ins, occlusion);
  const auto is = [](Instance instance) {
    return testing::Field(&OcclusionPicture::Part::instance, instance);
  };
  EXPECT_THAT(occlusion.large, ElementsAre(is(1), is(2), is(5)));
}

TEST(Cloud, KeepsAThinSkinWholeAndLeavesOutWhatItEncloses) {
  const Box outer(Vec3::Zero(), Vec3::Constant(19.5));
  CloudBuilder builder(outer, 1);
  for (const auto& [solid, colour] :
       {std::pair(cube(19.5), plain_green), {at(8, 8, 8) * cube(4), plain_red}}) {
    const mesh::Body body = body_of(solid);
    for (const mesh::Triangle& triangle : body.triangles) {
      builder.add(body.corners(triangle), colour);
    }
  }
  const Cloud cloud = builder.finish();
  EXPECT_EQ(cloud.points.size(), 6 * 20 * 20);
  EXPECT_THAT(cloud.runs,
              AllOf(SizeIs(6), testing::Each(testing::Field(&Cloud::Run::colour, plain_green))));
}

TEST(Cells, AreCoveredOnceByTrianglesThatShareTheirSides) {
  Cells cells;
  cells.begin({{0, 0}, {40, 40}});
  const Spot middle(17.5F, 20.5F, 2, 1);
  const auto rim = [](int count) {
    const double angle = 2 * pi * (count % 37) / 37;
    return Spot(
        Eigen::Array4d(20 + 50 * std::cos(angle), 20 + 50 * std::sin(angle), 2, 1).cast<float>());
  };
  for (int count = 0; count < 37; ++count) {
    EXPECT_FALSE(cells.hides({0, 0, 0, 0}, {40, 40, 1, 0}) && count < 36);
    cells.fill(middle, rim(count), rim(count + 1), plain_red);
  }
  EXPECT_EQ(cells.filled(), 40 * 40);
  EXPECT_TRUE(cells.hides({0, 0, 0, 0}, {40, 40, 1.99F, 0}));
  EXPECT_FALSE(cells.hides({5, 5, 0, 0}, {6, 6, 2.01F, 0}));
}

}  // namespace
}  // namespace maquette::render
