// The colours of pictures: those that mean something, and those that a file gives to single uses.
#include "app/project/document.hpp"
#include "app/report/pictures/picture.hpp"
#include "modeler/assembly/use_colours.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::report {
namespace {

// CIE L*a*b* of a colour, as an eye sees it that mixes the linear channels by this matrix.
Vec3 lab_seen(Colour colour, const Mat3& eye) {
  const Vec3 linear =
      (Vec3(colour.red, colour.green, colour.blue) / 255).unaryExpr([](double share) {
        return share < 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4);
      });
  const Mat3 xyz =
      (Mat3() << 0.434, 0.376, 0.190, 0.213, 0.715, 0.072, 0.018, 0.109, 0.873).finished();
  const Vec3 root =
      (xyz * (eye * linear).cwiseMax(0)).unaryExpr([](double share) { return std::cbrt(share); });
  return {116 * root.y() - 16, 500 * (root.x() - root.y()), 200 * (root.y() - root.z())};
}

TEST(MeaningColours, DifferForEyesThatLackRedOrGreen) {
  // Protanopia and deuteranopia, after Machado, Oliveira and Fernandes (2009).
  const std::array<Mat3, 3> eyes{
      Mat3::Identity(),
      (Mat3() << 0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052).finished(),
      (Mat3() << 0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969).finished()};
  const std::vector<std::vector<Colour>> sets{
      {selected_colour, first_part_colour, second_part_colour, moved_colour, axis_colours[2],
       witness_colour},
      {selected_colour, companion_colour, first_part_colour},
      {selected_colour, added_colour, moved_colour, reshaped_colour, conflict_colour,
       unchanged_colour}};
  for (const Mat3& eye : eyes) {
    for (const std::vector<Colour>& set : sets) {
      for (std::size_t a = 0; a < set.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
          EXPECT_GT((lab_seen(set[a], eye) - lab_seen(set[b], eye)).norm(), 18)
              << format_colour(set[a]) << ' ' << format_colour(set[b]);
        }
      }
    }
  }
}

// Two uses of a pair of pins. The first pair is all blue, and in the second one pin is red.
class UseColours : public commands::Edited {
 protected:
  static constexpr Colour red = rgb(0xFF0000);
  static constexpr Colour blue = rgb(0x0000FF);

  UseColours() {
    support::StepBuilder step;
    const auto top = step.product("top");
    const auto pair = step.product("pair");
    const auto pin = step.part("pin", support::cube(5));
    step.use(pair, pin);
    const auto second_pin = step.use(pair, pin, support::at(10));
    step.paint_use(pair, {step.use(top, pair)}, blue);
    step.paint_use(pin, {step.use(top, pair, support::at(0, 10)), second_pin}, red);
    run(0, {"import", folder.write("pins.step", step.text()), "-o", project});
  }

  Colour tint_of(const std::string& path, const project::Looks& looks = {}) const {
    const assembly::Tree tree = db::Project(project).read_tree();
    return styles_of(tree, looks).at(tree.find(path)).tint;
  }
};

TEST_F(UseColours, HoldForThoseUsesAloneAndGiveWayToTheUsers) {
  EXPECT_EQ(tint_of("/top/pair/pin"), blue);
  EXPECT_EQ(tint_of("/top/pair/pin:2"), blue);
  EXPECT_EQ(tint_of("/top/pair:2/pin"), Colour());
  EXPECT_EQ(tint_of("/top/pair:2/pin:2"), red);
  EXPECT_EQ(tint_of("/top/pair/pin", {{0, {.colour = rgb(0x00FF00)}}}), rgb(0x00FF00));
}

TEST_F(UseColours, SurviveAMoveInOneUseAndAnUndoneDeletion) {
  edit("move /top/pair:2/pin:2 --by 0,0,1 --only-here");
  edit("delete /top/pair");
  edit("undo");
  EXPECT_EQ(tint_of("/top/pair/pin"), blue);
  EXPECT_THAT(assembly::coloured_occurrences(db::Project(project).read_tree()),
              ElementsAre(std::pair(1U, blue), std::pair(6U, red)));
}

}  // namespace
}  // namespace maquette::report
