// Proposals for whole problems, which have to respect the joints.
#include "tests/check/problems/reviewed.hpp"

namespace maquette::remedy {
namespace {

using problems::Parts;
using support::at;

// The proposals for a product's worst problem, and the product after the first of them.
class Resolved {
 public:
  explicit Resolved(const Parts& parts, std::size_t problem = 0)
      : Resolved(problems::product_with(parts).draft(), problem) {}
  explicit Resolved(assembly::Draft draft, std::size_t problem = 0,
                    const std::vector<interference::Rule>& rules = {})
      : document_(std::move(draft)) {
    project::Review review =
        *document_.check({.fit_up = interference::FitLimits(), .fasteners = true, .problems = true},
                         false, services_);
    review.settings.rules = rules;
    const project::ToResolve asked{review.problems.at(problem).findings.front(), true};
    resolution = document_.resolve(review, asked, services_);
    document_.add_changes(resolution, review, asked, services_);
  }

  const Plan& first() const { return resolution.proposals.at(0).plan; }
  std::string subject() const { return document_.mockup()->tree().path_of(first().subject()); }
  Vec3 slide() const { return first().moves.at(0).motion.by; }

  // A check of the whole product that shares nothing with the trial.
  problems::Reviewed afterwards(std::size_t proposal = 0) const {
    feature::Regeneration regeneration = document_.regeneration(services_);
    const assembly::Mockup changed =
        after(resolution.proposals.at(proposal).plan, *document_.mockup(), &regeneration);
    return problems::Reviewed(assembly::Draft{changed.tree().bom(), changed.models()});
  }

  Resolution resolution;

 private:
  kernel::Workers workers_;
  Progress progress_;
  project::Services services_{workers_, progress_, [](const std::string&) {}};
  project::Document document_;
};

Parts with_pose(Parts parts, std::size_t place, const Pose& motion) {
  parts.at(place).pose = motion * parts.at(place).pose;
  return parts;
}

TEST(ResolveJoints, SeatsAHeadThatStandsProud) {
  const Resolved resolved(with_pose(problems::screwed_cover(), 3, at(0, 0, 1.5)));
  EXPECT_EQ(resolved.subject(), "/top/screw:2");
  EXPECT_THAT(resolved.slide(), is_near({0, 0, -1.5}, 1e-3));
  EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
}

TEST(ResolveJoints, PutsAWasherBackOnItsBoltAndNeverFurtherOff) {
  Parts parts{{"lower", fitup::plate(-8, 0)}, {"upper", fitup::plate(0, 8)}};
  problems::add_at_corners(parts, "bolt", support::shank(6, 25) + support::hexagon_head(10, 4), 8);
  problems::add_at_corners(parts, "washer", support::bush(12, 6.4, 1.6), -9.6);
  problems::add_at_corners(parts, "nut", support::nut(4.917, 10, 5.2), -14.8);
  const Resolved resolved(with_pose(parts, 6, at(0, 5.5)));
  ASSERT_THAT(resolved.resolution.proposals, SizeIs(1));
  EXPECT_THAT(resolved.slide(), is_near({0, -5.5, 0}, 1e-3));
  EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
}

TEST(ResolveJoints, TakesAShorterScrewAtAllPlacesAndNamesItAfterTheOld) {
  Parts parts{{"base", problems::tapped_base()}, {"cover", fitup::plate(0, 8)}};
  problems::add_at_corners(parts, "ISO 4762 M6x30 A2", support::cap_screw(6, 30), 8);
  const Resolved resolved(parts);
  ASSERT_THAT(resolved.first().screws, SizeIs(1));
  EXPECT_THAT(resolved.first().screws[0].screws, SizeIs(4));
  const problems::Reviewed afterwards = resolved.afterwards();
  EXPECT_THAT(afterwards.titles(), IsEmpty());

  // The shortest standard length that goes 1.5 diameters into the base under the cover's 8 mm.
  EXPECT_EQ(afterwards.joint().designation, "M6×18 socket cap screw");
  EXPECT_EQ(afterwards.review->mockup->tree().path_of(afterwards.joint(3).screw),
            "/top/ISO 4762 M6x18 A2:4");
}

TEST(ResolveJoints, UsesAScrewThatTheProductHasAlready) {
  Parts parts = problems::screwed_cover(support::cap_screw(6, 18));
  parts[2] = {"short", rotation(Vec3::UnitX(), 90) * support::cap_screw(6, 10),
              parts[2].pose * rotation(Vec3::UnitX(), -90)};
  const problems::Reviewed afterwards = Resolved(parts).afterwards();
  EXPECT_THAT(afterwards.titles(), IsEmpty());
  EXPECT_EQ(afterwards.review->mockup->tree().uses_of(afterwards.joint().screw), 4);
}

TEST(ResolveJoints, KeepsAHeadSeatedAndTakesANarrowerOne) {
  // The hexagon's corner is 5.77 from its axis, and the cap's rim is 5.
  Parts parts = problems::screwed_cover(support::shank(6, 20) + support::hexagon_head(10, 4));
  parts[1].solid = parts[1].solid + kernel::box({15.5, 0, 8}, {60, 20, 9});
  const Resolved resolved(parts);
  for (const Proposal& proposal : resolved.resolution.proposals) {
    EXPECT_TRUE(proposal.plan.moves.empty() || proposal.plan.moves[0].motion.by.z() == 0);
  }
  EXPECT_EQ(resolved.first().screws.at(0).designation, "M6×20 socket cap screw");
  EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
}

TEST(ResolveJoints, MovesTheHoleOfTheMadePartWithItsBoltAndLeavesTheBoughtOne) {
  std::vector<Vec2> holes = fitup::corners();
  holes[2].x() += 1;
  Parts parts = problems::bolted_plates();
  parts[1].solid = fitup::plate(0, 8, holes);
  for (const char* bought : {"upper", "lower"}) {
    assembly::Draft draft = problems::product_with(parts).draft();
    std::ranges::find(draft.bom.parts, bought, &assembly::Part::name)
        ->attributes[fasteners::bought_attribute] = "yes";
    const Resolved resolved(draft);
    ASSERT_THAT(resolved.resolution.proposals, SizeIs(1));
    const bool follows_upper = std::string_view(bought) == "upper";
    EXPECT_EQ(resolved.subject(), follows_upper ? "/top/lower" : "/top/upper");
    EXPECT_THAT(resolved.first().repairs.at(0).by, is_near({follows_upper ? 1.0 : -1.0, 0, 0}));
    EXPECT_THAT(resolved.first().moves, SizeIs(follows_upper ? 1 : 0));
    EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
  }
}

// A pulley on a shaft, half a millimetre off a housing.
Parts pulley_beside_a_housing() {
  return {
      {"housing", kernel::box({-30, -30, -20}, {30, 30, 0}) - at(0, 0, -20) * support::rod(10, 20)},
      {"shaft", support::rod(10, 50), at(0, 0, -20)},
      {"pulley", support::bush(30, 10, 10), at(0, 0, 0.5)}};
}

TEST(ResolveJoints, LeavesARunningGapAndDoesNotCloseOneToClearAClash) {
  const Resolved intended(pulley_beside_a_housing());
  EXPECT_THAT(intended.resolution.proposals, IsEmpty());
  EXPECT_THAT(intended.resolution.remark, HasSubstr("intended"));

  Parts parts = pulley_beside_a_housing();
  parts[0].solid = parts[0].solid + kernel::box({20, -30, 0}, {30, 30, 20}) +
                   kernel::box({8, -30, 10.2}, {30, 30, 20});
  const Resolved rubbing(parts);
  EXPECT_EQ(rubbing.resolution.first(false), nullptr);
  EXPECT_THAT(rubbing.resolution.remark, HasSubstr("running gap"));
}

TEST(ResolveJoints, TurnsALeverOnItsPivot) {
  const support::Solid lever = kernel::box({-10, -5, 0}, {100, 5, 5}) - support::rod(6, 5);
  const Resolved resolved({{"base", kernel::box({-20, -40, -10}, {120, 40, 0}) +
                                        support::rod(6, 5) + at(90, 9) * support::rod(10, 5)},
                           {"lever", lever}});
  ASSERT_THAT(resolved.resolution.proposals, Not(IsEmpty())) << resolved.resolution.remark;
  const Motion& turn = resolved.first().moves.at(0).motion;

  // The post's centre has to be 10 from the lever's middle line: 90 sin a + 9 cos a = 10.
  EXPECT_NEAR(turn.degrees, 0.7, 1e-9);
  EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
}

TEST(ResolveJoints, MovesAScrewedCoverWithItsScrewsAndItsHoles) {
  Parts parts = problems::screwed_cover(
      support::cap_screw(6, 20), problems::tapped_base() + kernel::box({-10, 0, -25}, {0, 50, 8}) +
                                     kernel::box({0, 0, 1}, {0.7, 50, 8}));
  const Resolved resolved(parts);
  EXPECT_THAT(resolved.first().moves.at(0).nodes, SizeIs(5));
  EXPECT_THAT(resolved.slide(), is_near({1, 0, 0}));
  EXPECT_EQ(resolved.first().repairs.at(0).holes, 4);
  EXPECT_THAT(resolved.afterwards().titles(), IsEmpty());
}

TEST(ResolveJoints, KeepsTheClearanceOfARuleOnAPartOfLikeName) {
  const Parts parts{
      {"floor", kernel::box({-50, -50, -5}, {80, 50, 0}) + kernel::box({-50, -50, 0}, {1, 50, 40})},
      {"block", support::cube(10)},
      {"post", support::cube(10), at(60, 30)},
      {"post", support::cube(10), at(12.5)}};
  const assembly::Draft draft = problems::product_with(parts).draft();
  EXPECT_THAT(Resolved(draft).slide(), is_near({1, 0, 0}));
  const Resolved with_rule(draft, 0, {{1, "/top/post:2", "block", 2.0}});
  for (const Proposal& proposal : with_rule.resolution.proposals) {
    for (const Move& move : proposal.plan.moves) {
      EXPECT_NE(move.motion.by, Vec3(1, 0, 0));
    }
  }
}

}  // namespace
}  // namespace maquette::remedy
