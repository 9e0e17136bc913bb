#include "modeler/remedy/moves.hpp"
#include "modeler/assembly/move.hpp"
#include "tests/expect.hpp"
#include "tests/random.hpp"
#include "tests/support/product.hpp"

namespace maquette::remedy {
namespace {

using namespace support;
using assembly::Mockup;

std::vector<interference::Finding> findings_of(const Mockup& mockup, double clearance = 0) {
  interference::KnownVerdicts known;
  Progress progress;
  return check(mockup, {{.clearance = clearance}}, known, progress).findings;
}

Resolution resolve_first(const Mockup& mockup, double clearance = 0) {
  interference::KnownVerdicts known;
  fitup::Cache memory;
  Progress progress;
  return propose_moves({mockup,
                        findings_of(mockup, clearance).at(0),
                        {{.clearance = clearance}},
                        "Kim",
                        {known, memory}},
                       progress);
}

Vec3 slide_of(const Proposal& proposal) {
  return proposal.plan.moves.at(0).motion.by;
}

Mockup after(const Mockup& mockup, const Proposal& proposal) {
  return {assembly::Tree(
              moved(mockup.tree(), proposal.plan.subject(), translation(slide_of(proposal)))),
          mockup.models()};
}

// The second cuts into the first along X.
Product two_blocks(double overlap, const Pose& world = {}) {
  Product product;
  product.place(product.part("a", {cube(10)}), world);
  product.place(product.part("b", {cube(10)}), world * at(10 - overlap));
  return product;
}

Mockup changed(const Product& product, const std::function<void(assembly::Bom&)>& change) {
  assembly::Draft draft = product.draft();
  change(draft.bom);
  return {assembly::Tree(draft.bom), draft.models};
}

TEST(Resolve, MovesBlocksThatOverlapByOneMillimetreByOne) {
  const Resolution resolution = resolve_first(two_blocks(1).mockup());
  ASSERT_GE(resolution.proposals.size(), 2);
  EXPECT_EQ(resolution.proposals[0].plan.subject(), 2);
  EXPECT_THAT(slide_of(resolution.proposals[0]), is_near({1, 0, 0}));
  EXPECT_THAT(slide_of(resolution.proposals[1]), is_near({-1, 0, 0}));
}

TEST(Resolve, LeavesTheRequiredClearance) {
  EXPECT_THAT(slide_of(resolve_first(two_blocks(1).mockup(), 2).proposals.at(0)),
              is_near({3, 0, 0}));
  EXPECT_THAT(slide_of(resolve_first(two_blocks(-0.5).mockup(), 2).proposals.at(0)),
              is_near({1.5, 0, 0}));
}

RC_GTEST_PROP(Resolve, FindsTheShortestMoveAtAnyAngle, ()) {
  const double overlap = random::between(0.05, 4);
  const Pose world = random::pose(1000);
  const Mockup mockup = two_blocks(overlap, world).mockup();
  const Resolution resolution = resolve_first(mockup);
  RC_ASSERT(std::abs(slide_of(resolution.proposals.at(0)).norm() - overlap) < 0.003);
  for (const Proposal& proposal : resolution.proposals) {
    RC_ASSERT(findings_of(after(mockup, proposal)).empty());
  }
}

TEST(Resolve, LeavesWhatIsFixedOrClaimedByAnother) {
  const auto fix = [](assembly::Bom& bom) { bom.relations.back().fixed = true; };
  const auto claim = [](assembly::Bom& bom) { bom.parts.back().owner = "Lee"; };
  for (const Mockup& mockup : {changed(two_blocks(1), fix), changed(two_blocks(1), claim)}) {
    const Resolution resolution = resolve_first(mockup);
    ASSERT_THAT(resolution.proposals, Not(IsEmpty()));
    EXPECT_THAT(resolution.proposals, testing::Each(testing::Field(
                                          &Proposal::plan, testing::Property(&Plan::subject, 1))));
  }
}

TEST(Resolve, MovesTheSubassemblyWhenThePartAloneWouldHitItsNeighbour) {
  Product product;
  const PartId pair = product.place(product.group("pair"), at(9));
  const PartId block = product.part("block", {cube(10)});
  product.place(pair, block);
  product.place(pair, block, at(10));
  product.place(product.part("wall", {cube(100)}), at(-90, -45, -45));
  const Mockup mockup =
      changed(product, [](assembly::Bom& bom) { bom.relations.back().fixed = true; });

  const Resolution resolution = resolve_first(mockup);
  EXPECT_EQ(mockup.tree().path_of(resolution.proposals.at(0).plan.subject()), "/top/pair");
  EXPECT_THAT(slide_of(resolution.proposals[0]), is_near({1, 0, 0}));
  for (const Proposal& proposal : resolution.proposals) {
    EXPECT_THAT(findings_of(after(mockup, proposal)), IsEmpty());
  }
}

TEST(Resolve, CentresAShaftButSaysThatNoMoveHelpsAPressFit) {
  const auto fit = [](double diameter, double offset) {
    Product product;
    product.place(product.part("bush", {bush(40, 20, 30)}));
    product.place(product.part("shaft", {rod(diameter, 60)}), at(offset, 0, -15));
    return resolve_first(product.mockup());
  };
  EXPECT_NEAR(slide_of(fit(20, 0.3).proposals.at(0)).norm(), 0.3, 0.002);
  EXPECT_THAT(fit(20.06, 0).proposals, IsEmpty());
  EXPECT_THAT(fit(20.06, 0).remark, HasSubstr("press fit"));
}

}  // namespace
}  // namespace maquette::remedy
