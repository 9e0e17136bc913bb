#include "modeler/assembly/move.hpp"
#include "modeler/remedy/moves.hpp"
#include "tests/check/fitup/plates.hpp"

namespace maquette::remedy {
namespace {

using namespace support;
using assembly::Mockup;
using fitup::corners;
using fitup::misfits_of;
using fitup::plate;

// On a plate whose top is at Z = 0, and which is the larger of the two.
Mockup on_a_plate(const Solid& upper, const Pose& pose = {}) {
  return fitup::product_of({{plate(-10, 0), {}}, {upper, pose}}).mockup();
}

Resolution resolve_first(const Mockup& mockup, Kind kind) {
  interference::KnownVerdicts known;
  fitup::Cache memory;
  Progress progress;
  std::vector<interference::Finding> findings = misfits_of(mockup);
  std::erase_if(findings, [&](const auto& finding) { return finding.verdict.kind != kind; });
  return propose_moves({mockup, findings.at(0), fitup::only_fit_up(), "Kim", {known, memory}},
                       progress);
}

// Where the first proposal leaves the upper plate, against the lower.
Pose outcome_of(const Mockup& mockup, Kind kind) {
  const Move first = resolve_first(mockup, kind).proposals.at(0).plan.moves.at(0);
  const assembly::Tree tree(moved(mockup.tree(), first.nodes.at(0), first.motion.pose()));
  EXPECT_THAT(misfits_of(Mockup(tree, mockup.models())), IsEmpty());
  return tree.world_from(1).inverse() * tree.world_from(2);
}

TEST(LiningUp, UndoesAShiftAndATurnOfAWholePattern) {
  EXPECT_THAT(resolve_first(on_a_plate(plate(0, 5), at(0.6, -0.8)), Kind::hole_offset)
                  .proposals.at(0)
                  .plan.moves.at(0)
                  .motion.by,
              is_near({-0.6, 0.8, 0}, 1e-6));
  const Pose turned = at(0.3) * rotation(Vec3::UnitZ(), 1.5, {20, 20, 0});
  EXPECT_TRUE(is_same_place(outcome_of(on_a_plate(plate(0, 5), turned), Kind::hole_offset), {}));
}

TEST(LiningUp, SeatsAFaceThatIsApartOrTilted) {
  EXPECT_TRUE(
      is_same_place(outcome_of(on_a_plate(plate(0, 5), at(0, 0, 0.4)), Kind::face_gap), {}));
  EXPECT_TRUE(is_same_place(
      outcome_of(on_a_plate(plate(0, 5), rotation(Vec3::UnitX(), 1)), Kind::hole_tilt), {}));
}

TEST(LiningUp, SharesOutASmallErrorOfOneHoleButNotALargeOne) {
  const auto with_one_off_by = [](double error) {
    std::vector<Vec2> holes = corners();
    holes[2] += error * Vec2(60, 30).normalized();
    return on_a_plate(plate(0, 5, holes));
  };
  outcome_of(with_one_off_by(0.18), Kind::hole_offset);
  const Resolution none = resolve_first(with_one_off_by(0.8), Kind::hole_offset);
  EXPECT_THAT(none.proposals, IsEmpty());
  EXPECT_THAT(none.remark, AllOf(HasSubstr("No rigid move"), HasSubstr("0.4 mm")));
}

TEST(LiningUp, SaysThatAHoleDrilledAskewOrNotAtAllNeedsADrill) {
  const Solid three = plate(0, 5, {corners().begin() + 1, corners().end()});
  const Solid askew = three - rotation(Vec3::UnitX(), 3, {10, 10, 0}) * fitup::drill({10, 10}, 6.6);
  EXPECT_THAT(resolve_first(on_a_plate(askew), Kind::hole_tilt).remark, HasSubstr("3°"));
  EXPECT_THAT(resolve_first(on_a_plate(three), Kind::hole_missing).remark, HasSubstr("drilled"));
}

TEST(LiningUp, TurnsAPatternThatIsMountedTheWrongWayRound) {
  const Solid keyed = plate(0, 5, {corners().begin() + 1, corners().end()});
  const Mockup mockup = fitup::product_of({{at(0, 0, -5) * keyed, {}},
                                           {keyed, rotation(Vec3::UnitZ(), 180, {40, 25, 0})}})
                            .mockup();
  EXPECT_TRUE(is_same_place(outcome_of(mockup, Kind::hole_missing), {}));
}

TEST(LiningUp, BringsWhatFloatsIntoContact) {
  EXPECT_THAT(outcome_of(on_a_plate(cube(5), at(30, 20, 2.5)), Kind::floating).origin,
              is_near({30, 20, 0}, 1e-6));

  // Not with a nearer neighbour that floats too.
  const Mockup two =
      fitup::product_of({{plate(-10, 0), {}}, {cube(5), at(30, 20, 5)}, {cube(5), at(36, 20, 5)}})
          .mockup();
  EXPECT_THAT(resolve_first(two, Kind::floating).proposals.at(0).plan.moves.at(0).motion.by,
              is_near({0, 0, -5}, 1e-6));
}

TEST(LiningUp, ProposesNothingThatBringsAClash) {
  // Each plate is held by a fixed stop on the side that it would have to go to.
  assembly::Draft draft = fitup::product_of({{plate(-10, 0), {}},
                                             {plate(0, 5), at(1)},
                                             {cube(4), at(-3, 0, 0.5)},
                                             {cube(4), at(80, 0, -6)}})
                              .draft();
  for (assembly::Relation& stop : std::span(draft.bom.relations).last(2)) {
    stop.fixed = true;
  }
  const Mockup mockup(assembly::Tree(draft.bom), draft.models);
  const Resolution resolution = resolve_first(mockup, Kind::hole_offset);
  EXPECT_THAT(resolution.proposals, IsEmpty());
  EXPECT_THAT(resolution.remark, HasSubstr("clash with /top/"));
}

}  // namespace
}  // namespace maquette::remedy
