// Pulls, rounds, chamfers, stretches and patterns. Each result is compared with the same shape as
// the kernel builds it from nothing.
#include "modeler/design/direct/surgery/face_surface.hpp"
#include "tests/design/direct/edited_solid.hpp"
#include "tests/support/prism.hpp"

#include <TopoDS.hxx>

namespace maquette::direct {
namespace {

Operation pull_by(double distance, bool takes_chamfers = false) {
  return {Kind::offset, {}, distance, takes_chamfers};
}

NamedSolid edited_with(const NamedSolid& solid, const std::vector<Vec3>& picks, Selection selection,
                       const Operation& operation) {
  for (const Vec3& pick : picks) {
    selection.faces.push_back(face_near(solid, pick));
  }
  const NamedSolid result = edit(solid, selection, operation, "").body;
  EXPECT_TRUE(BRepCheck_Analyzer(result.brep()).IsValid());
  return result;
}

// Its upright corners and the rim of its top are rounded.
NamedSolid soap(double length, double height, double corner, double rim) {
  const Solid slab =
      support::prism({{0, 0}, {length, 0}, {length, 60}, {0, 60}}, 0, height, corner);
  return rim == 0 ? named(slab) : blended(slab, {{length / 2, 0, height}}, rim);
}

// All its twelve edges are rounded, so it has a piece of a sphere at each corner.
NamedSolid die(double length, double radius) {
  std::vector<Vec3> edges;
  for (int corner = 0; corner < 4; ++corner) {
    const Vec2 end(corner % 2, corner > 1 ? 1 : 0);
    edges.insert(edges.end(), {{length / 2, 30 * end.x(), 20 * end.y()},
                               {length * end.x(), 15, 20 * end.y()},
                               {length * end.x(), 30 * end.y(), 10}});
  }
  return blended(box({0, 0, 0}, {length, 30, 20}), edges, radius);
}

Solid angle_bracket() {
  return box({0, 0, 0}, {60, 40, 6}) + box({0, 0, 0}, {6, 40, 50});
}

Vec3 on_a_round(const Vec3& edge, const Vec3& inward, double radius) {
  return edge + inward * radius * (1 - std::numbers::sqrt2 / 2);
}

TEST(Pull, TakesTheRoundsBesideTheFaceAlong) {
  expect_same(edited(soap(100, 20, 10, 3), {50, 30, 20}, pull_by(4)), soap(100, 24, 10, 3));
  expect_same(edited(soap(100, 20, 10, 3), {100, 30, 8}, pull_by(-6)), soap(94, 20, 10, 3));
  expect_same(edited(die(50, 4), {50, 15, 10}, pull_by(7)), die(57, 4));
}

TEST(Pull, RollsARoundAnewAlongASlopingWall) {
  const auto wedge = [](double height) {
    return blended(kernel::revolve({{0, 0}, {30, 0}, {30 - height / 4, height}, {0, height}}),
                   {{30 - height / 4, 0, height}}, 2);
  };
  expect_same(edited(wedge(20), {0, 3, 20}, pull_by(6)), wedge(26));
}

TEST(Pull, TakesAChamferAlongOnlyIfAsked) {
  const auto pin = [](double length, double chamfer) {
    return kernel::revolve(
        {{0, 0}, {10, 0}, {10, length - chamfer}, {10 - chamfer, length}, {0, length}});
  };
  expect_same(edited(pin(40, 2), {0, 3, 40}, pull_by(-8, true)), pin(32, 2));
  expect_same(edited(pin(40, 2), {0, 3, 40}, pull_by(1)), pin(41, 3));
}

TEST(Pull, WidensTheEndsOfASlotWithItsWall) {
  const auto slotted = [](double front, double back) {
    const double middle = (front + back) / 2;
    return block() - (box({30, front, -1}, {70, back, 21}) + upright(back - front, 30, middle) +
                      upright(back - front, 70, middle));
  };
  EXPECT_NEAR(edited(slotted(25, 35), {50, 35, 10}, pull_by(-2)).volume(),
              named(slotted(25, 37)).volume(), 0.01);
}

TEST(Pull, SplitsACornerWhoseFourFacesNoLongerMeet) {
  // Moving one side of a pyramid out makes a ridge of its tip.
  const Solid across_x =
      rotation(Vec3::UnitX(), 90) * support::prism({{-10, 0}, {10, 0}, {0, 10}}, -50, 50);
  const auto roof = [&](double more) {
    const Solid across_y =
        rotation(Vec3::UnitZ(), 90) *
        (rotation(Vec3::UnitX(), 90) *
         support::prism({{-10, 0}, {10 + more, 0}, {more / 2, 10 + more / 2}}, -50, 50));
    return across_x - (box({-60, -60, -1}, {60, 60, 30}) - across_y);
  };
  expect_same(edited(roof(0), {0, 5, 5}, pull_by(std::numbers::sqrt2)), roof(2));
}

TEST(Pull, GoesPastAStepAndUncoversABlindHole) {
  expect_same(edited(stepped(), {80, 30, 30}, pull_by(-10)), block());
  EXPECT_NEAR(edited(block() - upright(10, 50, 30, -1, 18), {20, 30, 20}, pull_by(-5)).volume(),
              15 * (6000 - 25 * pi), 0.01);
}

TEST(Pull, DropsThePocketsAndBossesThatItOvertakes) {
  const Solid drill =
      translation({80, 30, 0}) * kernel::revolve({{0, 15}, {3, 17}, {3, 21}, {0, 21}});
  const Solid bore = upright(6, 20, 30);
  expect_same(
      edited(block() - bore - upright(12, 20, 30, 16) - box({40, 20, 18}, {60, 40, 21}) - drill,
             {5, 5, 20}, pull_by(-8)),
      box({0, 0, 0}, {100, 60, 12}) - bore);
  expect_same(edited(block() + upright(20, 20, 30, 0, 21) - bore, {5, 5, 20}, pull_by(3)),
              box({0, 0, 0}, {100, 60, 23}) - bore);
}

TEST(Pull, OffsetsACone) {
  const auto cone = [](double more) {
    return kernel::revolve({{0, 0}, {20 + more, 0}, {5 + more, 20}, {0, 20}});
  };
  expect_same(edited(cone(0), {0, 12.5, 10}, pull_by(2)), cone(2.5));
}

TEST(Pull, MakesPlanesAndCylindersOfSplinesThroughoutThePart) {
  const NamedSolid result =
      edited(support::as_splines(block() - upright(10, 30, 30)), {80, 30, 20}, pull_by(5));
  expect_same(result, box({0, 0, 0}, {100, 60, 25}) - upright(10, 30, 30));
  for (const kernel::Topology::Face& face : topology_of(result).faces) {
    EXPECT_NE(face.surface.kind, mesh::SurfaceKind::spline);
  }
}

TEST(Pull, ObeysOrRefusesAFaceThatIsLeftOut) {
  const NamedSolid solid = soap(100, 20, 10, 3);
  const int round = face_near(solid, on_a_round({50, 0, 20}, {0, 1, -1}, 3));
  EXPECT_THAT(
      error_of([&] { edited_with(solid, {{50, 30, 20}}, {.without = {round}}, pull_by(-8)); }),
      HasSubstr("cannot be left as it is"));

  const auto sunk = [](double height) {
    return box({0, 0, 0}, {100, 60, height}) -
           translation({30, 30, 0}) *
               kernel::revolve({{0, -1}, {3, -1}, {3, 17}, {16, 30}, {0, 30}});
  };
  const NamedSolid plate = named(sunk(20));
  expect_same(edited_with(plate, {{80, 30, 20}}, {.without = {face_near(plate, {34.5, 30, 18.5})}},
                          pull_by(2, true)),
              sunk(22));
}

TEST(Rounds, AreResizedAndDeletedAsAChain) {
  const Vec3 rim = on_a_round({50, 0, 20}, {0, 1, -1}, 3);
  expect_same(edited(soap(100, 20, 10, 3), rim, {Kind::radius, {}, 5}), soap(100, 20, 10, 5));
  expect_same(edited(soap(100, 20, 10, 3), rim, {Kind::erase}), soap(100, 20, 10, 0));
}

TEST(Rounds, CarryTheRoundsThatRestOnThem) {
  const Vec3 corner = on_a_round({0, 0, 8}, {1, 1, 0}, 10);
  expect_same(edited_with(soap(100, 20, 10, 3), {corner}, {.alike = true}, {Kind::radius, {}, 6}),
              soap(100, 20, 6, 3));

  // The rim is mitred where the corners were.
  expect_same(edited_with(soap(100, 20, 10, 3), {corner}, {.alike = true}, {Kind::erase}),
              blended(block(), {{50, 0, 20}, {50, 60, 20}, {0, 30, 20}, {100, 30, 20}}, 3));
}

TEST(Rounds, GoWithTheirCornerPatches) {
  const Vec3 round = on_a_round({25, 0, 0}, {0, 1, 1}, 4);
  expect_same(edited(die(50, 4), round, {Kind::radius, {}, 2.5}), die(50, 2.5));
  expect_same(edited(die(50, 4), round, {Kind::erase}), box({0, 0, 0}, {50, 30, 20}));
}

TEST(Rounds, InAnAngleGoWithoutFillingIt) {
  const NamedSolid bracket = blended(angle_bracket(), {{6, 20, 6}}, 4);
  const Vec3 round = on_a_round({6, 20, 6}, {1, 0, 1}, 4);
  expect_same(edited(bracket, round, {Kind::erase}), angle_bracket());
  expect_same(edited(bracket, round, {Kind::radius, {}, 9}),
              blended(angle_bracket(), {{6, 20, 6}}, 9));
  EXPECT_THAT(error_of([&] { edited(bracket, round, {Kind::radius, {}, 80}); }),
              HasSubstr("shrink to nothing"));
  EXPECT_THAT(error_of([&] { edited(bracket, round, {Kind::width, {}, 1}); }),
              HasSubstr("takes a radius"));
}

TEST(Rounds, OfFreeFormAreRolledAnew) {
  const Solid tee = kernel::cylinder(40, {-40, 0, 0}, {40, 0, 0}) + upright(16, 0, 0, 0, 40);
  const std::vector<Vec3> joint{{0, 8, std::sqrt(336)}};
  const NamedSolid rounded = blended(tee, joint, 4);
  const Vec3 round = on_a_round({-8, 0, 20}, {-1, 0, 1}, 4);
  EXPECT_NEAR(edited(rounded, round, {Kind::radius, {}, 2}).volume(),
              blended(tee, joint, 2).volume(), 0.05);
  EXPECT_NEAR(edited(rounded, round, {Kind::erase}).volume(), named(tee).volume(), 0.05);
}

TEST(Chamfers, AreResizedAndDeletedAndTheirBoreStays) {
  const Solid drilled = block() - upright(20, 30, 30);
  const NamedSolid chamfered = blended(drilled, {{40, 30, 20}}, 2, false);
  expect_same(edited(chamfered, {19, 30, 19}, {Kind::width, {}, 3.5}),
              blended(drilled, {{40, 30, 20}}, 3.5, false));
  expect_same(edited(chamfered, {19, 30, 19}, {Kind::erase}), drilled);
}

TEST(Stretch, MovesAllBeyondThePlane) {
  const auto stretch = [](double at, double by) {
    return Operation{Kind::stretch, frame_at({at, 0, 0}, Vec3::UnitX()), by};
  };
  const auto bar = [](double length) {
    return box({0, 0, 0}, {length, 60, 20}) - upright(8, 15, 30) - upright(8, length - 15, 30);
  };
  expect_same(edited_with(named(bar(100)), {}, {}, stretch(50, 25)), bar(125));
  expect_same(edited_with(named(bar(100)), {}, {}, stretch(50, -40)), bar(60));
  expect_same(edited_with(soap(100, 20, 10, 3), {}, {}, stretch(50, 12.5)), soap(112.5, 20, 10, 3));

  // A hole in the plane becomes a slot.
  EXPECT_NEAR(edited_with(named(bar(100)), {}, {}, stretch(15, 10)).volume(),
              named(bar(110)).volume() - 8 * 10 * 20, 0.01);
  EXPECT_THAT(error_of([&] { edited_with(named(bar(100)), {}, {}, stretch(15, -2)); }),
              HasSubstr("section does not change"));
  EXPECT_THAT(error_of([&] { edited_with(named(bar(100)), {}, {}, stretch(50, -66)); }),
              HasSubstr("would"));
  EXPECT_THAT(error_of([&] { edited_with(named(bar(100)), {}, {}, stretch(150, 5)); }),
              HasSubstr("misses the part"));
}

TEST(MovedFaces, AreRefusedIfTheyRunThroughAnother) {
  const NamedSolid solid =
      named(block() - upright(10, 30, 30, 5, 21) - kernel::cylinder(4, {50, -1, 10}, {50, 61, 10}));
  const auto slide = [&](double by) {
    return edited_with(solid, {{35, 30, 15}}, {.faces_only = true}, move({by, 0, 0}));
  };
  EXPECT_NEAR(slide(10).volume(), solid.volume(), 0.01);
  EXPECT_THAT(error_of([&] { slide(14); }), HasSubstr("run through another"));
}

TEST(MovedFaces, AHoleThatLandsInALargerOneLeavesNoWall) {
  EXPECT_THAT(error_of([] {
                edited(block() - upright(30, 70, 30) - upright(6, 20, 30), {23, 30, 10},
                       move({50, 0, 0}));
              }),
              HasSubstr("outside the part"));
  expect_same(
      edited(block() - upright(6, 70, 30) - upright(30, 20, 30), {35, 30, 10}, move({50, 0, 0})),
      block() - upright(30, 70, 30));
}

TEST(Patterns, ChangeTheirSpacingAndTheirPitchCircle) {
  const auto row = [](double spacing) {
    return block() - upright(6, 20, 30) - upright(6, 20 + spacing, 30) -
           upright(6, 20 + 2 * spacing, 30) - upright(9, 90, 10);
  };
  expect_same(edited(row(15), {23, 30, 10}, {Kind::spacing, {}, 30}), row(30));

  const auto ring = [](double diameter) {
    Solid flange = block();
    for (int hole = 0; hole < 5; ++hole) {
      flange = flange -
               rotation(Vec3::UnitZ(), 72 * hole, {50, 30, 0}) * upright(6, 50 + diameter / 2, 30);
    }
    return flange;
  };
  expect_same(edited(ring(30), {68, 30, 10}, {Kind::pitch_circle, {}, 44}), ring(44));
  EXPECT_THAT(error_of([&] { edited(ring(30), {68, 30, 10}, {Kind::spacing, {}, 20}); }),
              HasSubstr("lie on a circle"));
  EXPECT_THAT(error_of([&] { edited(row(15), {23, 30, 10}, {Kind::pitch_circle, {}, 44}); }),
              HasSubstr("one circle"));
}

TEST(FaceSurface, ExtendsASplineAsItsOwnPolynomial) {
  const NamedSolid ball = named(support::as_free_forms(kernel::cylinder(20, {0, 0, 0}, {0, 0, 10}) -
                                                       box({0, -20, -1}, {20, 20, 11})));
  const FaceSurface wall(
      TopoDS::Face(kernel::sub_shapes(ball.brep(), TopAbs_FACE)(face_near(ball, {-10, 0, 5}) + 1)));
  ParameterBox range;
  wall.geometry()->Bounds(range.min().x(), range.max().x(), range.min().y(), range.max().y());
  const Vec2 more = range.sizes() / 20;
  const Handle(Geom_Surface) larger = wall.covering({range.min() - more, range.max() + more});
  ASSERT_NE(larger, wall.geometry());
  for (const Vec2& uv :
       {Vec2(range.min() - more), Vec2(range.center()), Vec2(range.max() + more)}) {
    EXPECT_THAT(kernel::to_vec(larger->Value(uv.x(), uv.y()).XYZ()), is_near(wall.at(uv), 1e-9));
  }
}

}  // namespace
}  // namespace maquette::direct
