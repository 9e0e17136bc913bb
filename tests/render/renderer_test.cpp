#include "render/renderer.hpp"
#include "app/report/pictures/bearings.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/check/interference/check.hpp"
#include "render/box_selection.hpp"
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
    view.camera.fit(mockup->world_box(0), view.size);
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

  interference::Finding first_finding(double clearance = 0) const {
    interference::KnownVerdicts known;
    Progress progress;
    return check(*mockup, {{.clearance = clearance}}, known, progress).findings.at(0);
  }

  // In square millimetres, seen without perspective.
  double area_of(const auto& passes) {
    return patch_of(draw(), passes).pixels * std::pow(view.camera.pixel_size(0, view.size), 2);
  }

  void look_down() {
    view.camera.orthographic = true;
    view.camera.look_from(Vec3::UnitZ());
    report::frame_all(view, scene);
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
  const interference::Finding finding = first_finding();
  report::frame(view, *mockup, finding);
  report::highlight(view, *mockup, finding);

  const Image image = draw();
  EXPECT_GT(patch_of(image, looks(report::first_part_colour)).pixels, 2000);
  EXPECT_GT(patch_of(image, looks(report::second_part_colour)).pixels, 2000);
  EXPECT_EQ(patch_of(image, looks(green)).pixels, 0);
  const Patch marker = patch_of(image, is_exactly(report::witness_colour));
  EXPECT_LT((marker.centre - pixel_of({0, 0, 9.5})).norm(), 1);
}

TEST_F(Drawing, CapsASectionInThePartsColourAndTheOverlapInRed) {
  Product product;
  product.place(product.part("ring", {bush(40, 20, 10)}, green));
  product.place(product.part("block", {cube(10)}, rgb(0x2040E0)), at(12, -5));
  show(product);
  look_down();
  view.sections = {{{0, 0, 5}, Vec3::UnitZ()}};

  const double overlap = 5 * std::sqrt(375) + 400 * std::asin(0.25) - 120;
  EXPECT_NEAR(area_of(is_exactly(overlap_colour)) / overlap, 1, 0.06);
  EXPECT_NEAR(area_of(looks(green)) / (300 * pi - overlap), 1, 0.04);
  EXPECT_NEAR(renderer.pick(scene, view, pixel_of({-15, 0, 5})).value().point.z(), 5, 0.01);
  EXPECT_FALSE(renderer.pick(scene, view, pixel_of({0, 0, 5})));
}

TEST_F(Drawing, ShowsAPressFitInRedAndAnExactFitNotHoweverNear) {
  for (const double interference : {0.0, 0.06}) {
    Product product;
    product.place(product.part("hub", {bush(400, 200, 10)}, green));
    product.place(product.part("shaft", {rod(200 + interference, 10)}, green),
                  rotation(Vec3::UnitZ(), 3));
    show(product);
    look_down();
    view.sections = {{{0, 0, 5}, Vec3::UnitZ()}};
    view.camera.target = rotation(Vec3::UnitZ(), 1) * Vec3(100, 0, 5);
    view.camera.distance = 1;
    const double height = 300 * view.camera.pixel_size(0, view.size);
    EXPECT_NEAR(area_of(is_exactly(overlap_colour)) / height, interference / 2, interference / 20);
  }
}

TEST_F(Drawing, CutsByThreePlanesAtOnce) {
  Product product;
  product.place(product.part("cube", {cube(10)}, green));
  show(product);
  look_down();
  view.sections = {
      {{0, 0, 5}, Vec3::UnitZ()}, {{6, 0, 0}, Vec3::UnitX()}, {{0, 5, 0}, -Vec3::UnitY()}};
  EXPECT_NEAR(area_of(looks(green)), 30, 1);
}

TEST_F(Drawing, CutsThroughAFindingWhereItIsThickest) {
  Product product;
  const Pose askew = rotation({1, 2, 3}, 50);
  product.place(product.part("hub", {bush(40, 20, 10)}), askew);
  product.place(product.part("shaft", {rod(20.4, 30)}), askew);
  show(product);
  view.camera.orthographic = true;
  report::cut_open(view, *mockup, first_finding());
  report::highlight(view, *mockup, first_finding());

  const Section& section = view.sections.at(0);
  EXPECT_NEAR(section.normal.dot(askew.linear.col(2)), 0, 1e-6);
  EXPECT_NEAR(section.normal.dot(section.point), 0, 1e-3);
  EXPECT_GT(patch_of(draw(), is_exactly(overlap_colour)).pixels, 200);
}

TEST_F(Drawing, ShowsTheOverlapAsABody) {
  Product product;
  product.place(product.part("a", {cube(10)}));
  product.place(product.part("b", {cube(10)}), at(7, 4));
  show(product);
  Progress progress;
  view.overlay = report::overlap_of(*mockup, first_finding(), progress);
  EXPECT_NEAR(view.overlay.value().model->bodies[0].mass.area, 2 * (30 + 60) + 4 * 18, 3);
  look_down();
  EXPECT_NEAR(area_of(looks(overlap_colour)), 18, 1);
}

TEST_F(Drawing, DrawsAClearanceAsALineAcrossTheGap) {
  Product product;
  product.place(product.part("a", {kernel::sphere(10)}));
  product.place(product.part("b", {kernel::sphere(10)}), at(18));
  show(product);
  look_down();
  report::highlight(view, *mockup, first_finding(9));
  const Patch line = patch_of(draw(), looks(report::witness_colour));
  EXPECT_NEAR(line.bounds.min().x(), pixel_of({5, 0, 0}).x(), 4);
  EXPECT_NEAR(line.bounds.max().x(), pixel_of({13, 0, 0}).x(), 4);
}

TEST_F(Drawing, SelectsByABoxWhatIsInsideOrWhatItTouches) {
  Product product;
  product.place(product.part("ring", {bush(40, 30, 5)}));
  product.place(product.part("pin", {rod(4, 5)}));
  show(product);
  look_down();
  const auto within = [&](double reach, bool wholly) {
    return instances_in(scene, view, {pixel_of({-reach, reach, 0}), pixel_of({reach, -reach, 0})},
                        wholly);
  };
  EXPECT_THAT(within(1, true), IsEmpty());
  EXPECT_THAT(within(5, false), ElementsAre(2));
  EXPECT_THAT(within(16, true), ElementsAre(2));
  EXPECT_THAT(within(16, false), ElementsAre(1, 2));

  view.styles =
      std::make_shared<Styles>(report::styles_of(mockup->tree(), {{2, {.hidden = true}}}));
  EXPECT_THAT(within(25, true), ElementsAre(1));
}

TEST_F(Drawing, DisplacesAnInstanceAloneOrInEveryUseOfItsParent) {
  Product product;
  const PartId arm = product.place(product.group("arm"));
  product.place(arm, at(0, 50) * rotation(Vec3::UnitZ(), 90));
  product.place(arm, product.part("block", {cube(10)}));
  show(product);

  Scene linked = scene;
  linked.displace(2, at(100), false);
  EXPECT_THAT(linked.world_from(4).origin, is_near({0, 150, 0}));
  EXPECT_THAT(linked.box_of({}).max(), is_near({110, 160, 10}, 0.01));
  scene.displace(4, at(100), true);
  EXPECT_THAT(scene.world_from(2).origin, is_near({0, 0, 0}));
  EXPECT_THAT(scene.world_from(4).origin, is_near({100, 50, 0}));
}

TEST_F(Drawing, DarkensACreaseAtRestButNotAFlatFaceOrAMovingView) {
  Product product;
  product.place(product.part("floor", {kernel::box({0, 0, 0}, {100, 100, 2})}, green),
                at(0, 0, -2));
  product.place(product.part("wall", {kernel::box({0, 0, 0}, {100, 4, 40})}, red), at(0, 96));
  show(product);
  const auto darkening_at = [&](const Vec3& point) {
    view.moving = true;
    const int plain = colour_at(point).green;
    view.moving = false;
    return plain - colour_at(point).green;
  };
  EXPECT_EQ(darkening_at({50, 40, 0}), 0);
  EXPECT_GT(darkening_at({50, 94, 0}), 10);
}

TEST_F(Drawing, ShowsAHiddenPartThroughTheOneInFrontOfIt) {
  Product product;
  product.place(product.part("ball", {kernel::sphere(40)}, rgb(0x808080)));
  product.place(product.part("core", {kernel::sphere(10)}, red));
  show(product);
  EXPECT_FALSE(looks(red)(colour_at(Vec3::Zero())));
  auto through = std::make_shared<Styles>();
  through->paint(1, 1, {{}, 0});
  through->paint(2, 1, {red, 0.5F});
  view.seen_through = through;
  EXPECT_TRUE(looks(red)(colour_at(Vec3::Zero())));
  EXPECT_EQ(renderer.pick(scene, view, pixel_of(Vec3::Zero()))->instance, 1);
}

TEST_F(Drawing, KeepsTheColoursOfAPartsFacesWhileTheViewMoves) {
  Product product;
  product.place(product.part("rod", {rod(40, 60)}, red));
  show(product);
  auto model = std::make_shared<mesh::Model>(*scene.nodes.front().model);
  for (mesh::Face& face : model->bodies[0].faces) {
    face.colour = face.surface.kind == mesh::SurfaceKind::plane ? green : red;
  }
  scene.nodes.front().model = model;
  view.camera.distance *= 3;
  const int top = patch_of(draw(), looks(green)).pixels;
  view.moving = true;
  EXPECT_NEAR(patch_of(draw(), looks(green)).pixels, top, 0.2 * top);
}

TEST_F(Drawing, DrawsAThumbnailAndLeavesTheLastPictureAsItWas) {
  show(two_balls());
  const Image before = draw();
  View small = view;
  small.size = {80, 60};
  EXPECT_GT(patch_of(renderer.draw_aside(scene, small), looks(red)).pixels, 300);
  EXPECT_EQ(renderer.read().pixels, before.pixels);
}

TEST_F(Drawing, FramesAFindingWithBothPartsWholeAndUpright) {
  Product product;
  product.place(product.part("bar", {kernel::box({0, 0, 0}, {40, 10, 10})}));
  product.place(product.part("block", {cube(20)}), at(39));
  show(product);
  view.camera.look_from(-Vec3::UnitZ());
  report::frame(view, *mockup, first_finding());
  EXPECT_GT(view.camera.elevation, 0);
  for (const Vec3& corner : scene.corners_of({})) {
    EXPECT_TRUE(Eigen::AlignedBox2d(Vec2(0, 0), Vec2(400, 300)).contains(pixel_of(corner)));
  }

  const Vec3 point = first_finding().verdict.point;
  const report::ScaleBar bar = report::scale_bar_at(view, point, 100, {});
  const Vec3 right = view.camera.world_from_view().linear.col(0);
  EXPECT_NEAR((pixel_of(point + parse_length(bar.caption) * right) - pixel_of(point)).norm(),
              bar.pixels, 1e-6);
  EXPECT_THAT(bar.pixels, AllOf(testing::Gt(39), testing::Le(100)));
}

}  // namespace
}  // namespace maquette::render
