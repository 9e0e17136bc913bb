#include "app/commands/project/demo.hpp"
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/text_form.hpp"
#include "modeler/design/feature/tweak.hpp"
#include "modeler/design/process/following.hpp"
#include "modeler/geometry/faceting/faceter.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/tessellate.hpp"
#include "tests/expect.hpp"
#include "tests/support/mesh_checks.hpp"

#include <BRepCheck_Analyzer.hxx>

#include <random>

namespace maquette::feature {
namespace {

using assembly::Bom;
using assembly::Part;

TEST(Kinds, EachHaveABuilder) {
  for (const Kind& kind : all_kinds()) {
    EXPECT_NE(builder_of(kind.name), nullptr) << kind.name;
  }
}

class Regenerating : public testing::TestWithParam<const char*> {
 protected:
  void open(std::string_view name) {
    const commands::Demo& demo =
        *std::ranges::find(commands::all_demos(), name, &commands::Demo::name);
    regeneration.models = demo.build({{workers, progress, [](const std::string&) {}}});
    bom = regeneration.models.bom;
  }

  static void set(Bom& own, const std::string& name, double value) {
    set_parameter(own, assembly::Parameters(own).find(name), fmt::format("{}", value));
  }

  void expect_as_from_nothing(const Part& part) {
    Regeneration fresh{workers, progress, process::design_follower};
    Part again = part;
    again.model.reset();
    regenerate(again, history_of(part), fresh);
    ASSERT_TRUE(again.model && part.model) << again.problem;
    const mesh::Mass expected = mesh::mass_of(*fresh.models.models.at(again.model.value()));
    const mesh::Mass mass = mesh::mass_of(*regeneration.models.models.at(part.model.value()));
    EXPECT_NEAR(mass.volume, expected.volume, 1e-9 * expected.volume);
    EXPECT_NEAR(mass.area, expected.area, 1e-9 * expected.area);
    EXPECT_THAT(mass.centroid, is_near(expected.centroid, 1e-6));
    for (const kernel::Shape& shape : regeneration.models.geometries.at(part.model.value())) {
      const kernel::Solid solid(kernel::read_brep(shape.data));
      EXPECT_TRUE(BRepCheck_Analyzer(solid.brep()).IsValid());

      // The faceter itself must succeed, with no help from the kernel's mesher.
      const mesh::Body body =
          facet(kernel::boundary_of(solid.brep(), {}), mesh::Role::solid, progress);
      EXPECT_EQ(support::count_open_sides(body), 0);
      EXPECT_LE(support::worst_sag_share(body), 1);
      EXPECT_LT(support::mass_error(body, solid), 1e-4);
    }
  }

  kernel::Workers workers;
  Progress progress;
  Regeneration regeneration{workers, progress, process::design_follower};
  Bom bom;
};

TEST_P(Regenerating, RandomParametersGiveWhatARebuildFromNothingGivesOrAReason) {
  open(GetParam());
  const Bom original = bom;
  const assembly::Parameters usual(original);
  const std::vector<assembly::ParameterKey> keys = usual.all();
  std::seed_seq seed{8};
  std::mt19937 random(seed);
  int built = 0;
  for (int round = 0; round < 24; ++round) {
    Bom changed = bom;
    const assembly::ParameterKey& key = keys[random() % keys.size()];
    const double reach = std::string_view(GetParam()) == "pump" ? 0.2 : 0.7;
    const double value =
        usual.value_of(key) * std::exp(std::uniform_real_distribution(-reach, reach)(random));
    SCOPED_TRACE(fmt::format("{} = {}", key.name, value));
    set(changed, usual.name_of(key), value);
    const std::string refusal = error_of([&] { follow_parameters(changed, regeneration); });
    const Part& part = changed.part(key.owner);
    if (refusal != "(no error)") {
      EXPECT_THAT(refusal, ContainsRegex("cannot follow, and stays as it was. [a-z0-9]+: ."));
    } else if (!part.problem.empty()) {
      EXPECT_THAT(part.problem, ContainsRegex("out of date .*is (gone|ambiguous)"));
    } else {
      expect_as_from_nothing(part);
      bom = std::move(changed);
      ++built;
    }
  }
  EXPECT_GE(built, 12);
}

INSTANTIATE_TEST_SUITE_P(Demos, Regenerating,
                         testing::Values("triangle", "slotted-block", "housing", "hinge", "pump"));

TEST_F(Regenerating, TheHousingAndTheHingeScaleOverAWideRange) {
  for (const char* name : {"housing", "hinge"}) {
    open(name);
    const Bom original = bom;
    const assembly::Parameters usual(original);
    const auto volume = [&] {
      return mesh::mass_of(
                 *regeneration.models.models.at(bom.part(usual.all()[0].owner).model.value()))
          .volume;
    };
    const double first = volume();
    for (const double scale : {0.05, 30.0, 0.4}) {
      for (const assembly::ParameterKey& key : usual.all()) {
        set(bom, key.name, scale * usual.value_of(key));
      }
      follow_parameters(bom, regeneration);
      EXPECT_NEAR(volume() / first / std::pow(scale, 3), 1, 1e-6) << name << scale;
    }
  }
}

TEST_F(Regenerating, StartsFromTheFirstFeatureThatAChangeAffects) {
  open("housing");
  for (const auto& [name, value, features] :
       {std::tuple("length", 170, 7), {"fillet", 3, 1}, {"tower", 30, 4}, {"tower", 30, 0}}) {
    set(bom, name, value);
    regeneration.features_built = 0;
    follow_parameters(bom, regeneration);
    EXPECT_EQ(regeneration.features_built, features) << name;
  }
}

TEST_F(Regenerating, ItsTextIsReadBackWholeAndDamageIsRefused) {
  open("slotted-block");
  const std::string text = std::ranges::max(bom.parts, {}, &Part::features).features;
  EXPECT_EQ(to_text(history_from(text)), text);
  for (const char* damaged :
       {"value depth 1 1", "feature 1 gadget a", "feature 1 extrude a",
        "feature 1 round a\nvalue depth 1 1", "feature 1 round a\nfeature 1 round b", "built 3",
        "feature 1 round a\nframe 1 2 3"}) {
    EXPECT_THAT(error_of([&] { history_from(damaged); }), HasSubstr("damaged")) << damaged;
  }
}

}  // namespace
}  // namespace maquette::feature
