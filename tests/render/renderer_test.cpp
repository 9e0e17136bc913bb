#include "render/renderer.hpp"

#include "app/report/picture.hpp"
#include "modeler/interference/check.hpp"
#include "render/context.hpp"
#include "tests/expect.hpp"
#include "tests/render/pixels.hpp"
#include "tests/support/product.hpp"

#include <set>

namespace maquette::render {
namespace {

using namespace support;

constexpr Colour red = rgb(0xE02020);
constexpr Colour green = rgb(0x20C020);

class Drawing : public testing::Test {
 protected:
  Drawing() { view.size = {400, 300}; }

  void show(const Product& product) {
    mockup.emplace(product.mockup());
    scene = report::scene_of(*mockup);
    report::frame(view, *mockup, 0);
  }

  Image draw() {
    renderer.draw(scene, view);
    return renderer.read();
  }

  Vec2 pixel_of(const Vec3& point) const { return view.camera.pixel_of(point, view.size).value(); }

  Colour colour_at(const Vec3& point) {
    const Eigen::Vector2i pixel = pixel_of(point).cast<int>();
    return draw().at(pixel.x(), pixel.y());
  }

  static Product two_balls(const Pose& pose = {}) {
    Product product;
    product.place(product.part("red", {kernel::sphere(20)}, red), pose);
    product.place(product.part("green", {kernel::sphere(10)}, green), pose * at(0, 0, 14));
    return product;
  }

  HeadlessContext opengl;
  Renderer renderer;
  std::optional<assembly::Mockup> mockup;
  Scene scene;
  View view;
};

TEST_F(Drawing, ShowsABallAsADiscOfItsSizeAndColour) {
  Product product;
  product.place(product.part("ball", {kernel::sphere(20)}, red));
  show(product);
  const double radius =
      (pixel_of(10 * view.camera.world_from_view().linear.col(0)) - pixel_of(Vec3::Zero())).norm();
  const Patch ball = patch_of(draw(), looks(red));
  EXPECT_NEAR(ball.pixels / (pi * radius * radius), 1, 0.04);
  EXPECT_LT((ball.centre - Vec2(200, 150)).norm(), 1);
}

TEST_F(Drawing, PutsZUpAndHidesWhatIsBehind) {
  show(two_balls());
  EXPECT_LT(patch_of(draw(), looks(green)).centre.y(), patch_of(draw(), looks(red)).centre.y());
  view.camera.elevation = -90;
  EXPECT_EQ(patch_of(draw(), looks(green)).pixels, 0);
}

TEST_F(Drawing, ShadesFacesAndDrawsSmoothDarkEdges) {
  Product product;
  product.place(product.part("cube", {cube(10)}, rgb(0xFFFFFF)));
  show(product);
  const int top = colour_at({5, 5, 10}).red;
  const int side = colour_at({10, 5, 5}).red;
  EXPECT_GT(std::abs(top - side), 15);

  const Image image = draw();
  std::set<int> shades;
  for (int step = 10; step < 90; ++step) {
    const Eigen::Vector2i edge = pixel_of({10, step / 10.0, 10}).cast<int>();
    const auto across_edge = {image.at(edge.x(), edge.y() - 1).red,
                              image.at(edge.x(), edge.y()).red,
                              image.at(edge.x(), edge.y() + 1).red};
    EXPECT_LT(std::min(across_edge), std::min(top, side) - 20);
    shades.insert(across_edge.begin(), across_edge.end());
  }
  EXPECT_GT(shades.size(), 4);  // Unsmoothed, there are two faces, and the line over each.
}

TEST_F(Drawing, IsTheSameAThousandKilometresAway) {
  show(two_balls());
  const Patch here = patch_of(draw(), looks(green));
  show(two_balls(at(1e9, 1e9)));
  const Patch there = patch_of(draw(), looks(green));
  EXPECT_NEAR(there.pixels, here.pixels, 5);
  EXPECT_LT((there.centre - here.centre).norm(), 0.1);
}

TEST_F(Drawing, PicksThePartAndThePointUnderAPixel) {
  show(two_balls());
  const std::optional<Hit> hit = renderer.pick(scene, view, pixel_of({0, 0, 16}));
  ASSERT_TRUE(hit);
  EXPECT_EQ(mockup->tree().path_of(hit->instance), "/top/green");
  EXPECT_NEAR((hit->point - Vec3(0, 0, 14)).norm(), 5, 0.1);
  EXPECT_FALSE(renderer.pick(scene, view, {2, 2}));
}

TEST_F(Drawing, ColoursAFindingFadesTheRestAndMarksTheWitness) {
  Product product = two_balls();
  product.place(product.part("bystander", {kernel::sphere(8)}, green), at(15, 10, 9));
  show(product);
  interference::KnownVerdicts known;
  Progress progress;
  const interference::Finding finding = check(*mockup, {}, known, progress).findings.at(0);
  report::frame(view, *mockup, finding);
  report::highlight(view, *mockup, finding);

  const Image image = draw();
  EXPECT_GT(patch_of(image, looks(report::first_part_colour)).pixels, 2000);
  EXPECT_GT(patch_of(image, looks(report::second_part_colour)).pixels, 2000);
  EXPECT_EQ(patch_of(image, looks(green)).pixels, 0);
  const Patch marker = patch_of(image, is_exactly(report::witness_colour));
  EXPECT_LT((marker.centre - pixel_of({0, 0, 9.5})).norm(), 1);
}

}  // namespace
}  // namespace maquette::render
