#include "modeler/remedy/joint_mending.hpp"

#include <ranges>
#include <set>

namespace maquette::remedy {
namespace {

using fitup::ScrewedJoint;

// A screw is centred in a part to within this.
constexpr double centred = 0.05;

// A problem is mended at no more than this many distinct places at once.
constexpr std::size_t most_places = 200;

// So many shorter screws are tried for one whose tip runs into something.
constexpr int most_shorter_screws = 2;

class JointMender {
 public:
  explicit JointMender(Search& search)
      : search_(search), tree_(search.tree()), surroundings_(search.graph().surroundings()) {}

  // Each way of mending is one plan, for all the places that it fits.
  std::vector<Plan> plans() {
    std::set<std::tuple<std::uint32_t, std::uint32_t, Kind, std::array<std::uint32_t, 2>>> places;
    for (const Finding* finding : search_.request.targets()) {
      const bool is_new =
          places
              .emplace(tree_.use_of(finding->a).relation, tree_.use_of(finding->b).relation,
                       finding->verdict.kind, finding->sites)
              .second;
      for (const ScrewedJoint& joint : is_new&& places.size() <= most_places
                                           ? joints_at(*finding)
                                           : std::vector<ScrewedJoint>()) {
        if (joints_.insert(tree_.use_of(joint.screw).relation).second) {
          mend(joint);
        }
        if (finding->verdict.kind == Kind::clash &&
            (finding->a == joint.screw || finding->b == joint.screw)) {
          make_room(joint, *finding);
        }
      }
    }
    std::vector<Plan> all;
    for (auto& [way, draft] : drafts_) {
      draft.plan.repairs = repairs_to_move(search_.request.mockup, draft.holes);
      all.push_back(std::move(draft.plan));
    }
    return all;
  }

 private:
  enum class Way : std::uint8_t {
    seat,
    centre_nuts,
    centre_screw,
    better_length,
    cap_head,
    shorter
  };

  struct Draft {
    Plan plan;
    std::vector<motion::FollowingHole> holes;
  };

  std::vector<ScrewedJoint> joints_at(const Finding& finding) const {
    if (finding.verdict.kind == Kind::screw_missing || finding.verdict.kind == Kind::floating) {
      return {};
    }
    std::vector<ScrewedJoint> joints =
        search_.graph().joints_through(surroundings_.member(finding.a));
    std::erase_if(joints, [&](const ScrewedJoint& joint) {
      const bool is_its_own = finding.a == joint.screw || finding.b == joint.screw;
      return !is_its_own && (!joint.joins(finding.b) ||
                             joint.axis.radius_of(finding.verdict.point) > joint.head_diameter);
    });
    if (fitup::JointFinder::makes_a_joint(surroundings_.catalogue().at(finding.b)) &&
        std::ranges::count(joints, finding.b, &ScrewedJoint::screw) == 0) {
      joints.push_back(search_.graph().joint_of(surroundings_.member(finding.b)));
    }
    return joints;
  }

  bool is_on_the_screw(Occurrence part) const {
    return motion::goes_on_a_screw(surroundings_.catalogue().at(part).kind);
  }

  std::optional<Vec3> way_to(const ScrewedJoint& joint, Occurrence part) const {
    return way_to_centre(joint, part, surroundings_, search_.graph().cache());
  }

  void mend(const ScrewedJoint& joint) {
    if (joint.flaw && joint.flaw->kind == Kind::screw_not_seated) {
      drafts_[{Way::seat, 0}].plan.moves.push_back(
          {{joint.screw}, {.by = joint.flaw->figure * joint.axis.direction}});
    }
    if (joint.better_length) {
      change_screw(Way::better_length, 0, joint.screw,
                   to_length(surroundings_.catalogue().at(joint.screw), *joint.better_length));
    }
    for (const ScrewedJoint::Layer& layer : joint.stack) {
      const std::optional<Vec3> way = way_to(joint, layer.part);
      if (way && !is_on_the_screw(layer.part)) {
        centre_on(joint, layer.part, way->norm() > centred ? *way : Vec3::Zero());
      } else if (way && way->norm() > centred) {
        drafts_[{Way::centre_nuts, 0}].plan.moves.push_back({{layer.part}, {.by = -*way}});
      }
    }
  }

  // Takes one part's hole as the right one. The screw goes there with its nuts and washers, and the
  // holes of the other parts follow.
  void centre_on(const ScrewedJoint& joint, Occurrence master, const Vec3& by) {
    Occurrences fasteners{joint.screw};
    std::vector<motion::FollowingHole> holes;
    for (const ScrewedJoint::Layer& layer : joint.stack) {
      if (is_on_the_screw(layer.part)) {
        // A nut that is not on the screw's axis may be at the right place already.
        if ((*way_to(joint, layer.part) - by).norm() > centred) {
          fasteners.push_back(layer.part);
        }
        continue;
      }
      for (const motion::Bore& bore : motion::bores_around(surroundings_.member(layer.part),
                                                           joint.axis, search_.graph().cache())) {
        const double height = joint.axis.height_of(bore.middle());
        const Vec3 way = bore.way_to_axis(joint.axis.at(height) + by);
        if (layer.part != master && height < joint.length && way.norm() > centred) {
          holes.push_back({layer.part, bore, -way});
        }
      }
    }
    if (by.isZero(0) && holes.empty()) {
      return;
    }
    Draft& draft = drafts_[{Way::centre_screw, tree_.use_of(master).part}];
    if (!by.isZero(0)) {
      draft.plan.moves.push_back({fasteners, {.by = by}});
    }
    std::ranges::copy_if(
        holes, std::back_inserter(draft.holes), [&](const motion::FollowingHole& hole) {
          return std::ranges::none_of(draft.holes, [&](const motion::FollowingHole& known) {
            return tree_.use_of(known.part).part == tree_.use_of(hole.part).part &&
                   (known.part != hole.part || known.bore.axis.origin == hole.bore.axis.origin);
          });
        });
  }

  // A head that runs into something gives way to a narrower one, and a tip to a shorter screw.
  void make_room(const ScrewedJoint& joint, const Finding& clash) {
    const fasteners::Identity& screw = surroundings_.catalogue().at(joint.screw);
    const double height = joint.axis.height_of(clash.verdict.point);
    if (const std::optional<ScrewChange> cap = to_cap_screw(screw); cap && height < 0) {
      change_screw(Way::cap_head, 0, joint.screw, *cap);
    }
    int rank = 0;
    for (const double length : std::views::reverse(standard_lengths(joint.size->series))) {
      if (length <= height && length > joint.grip && joint.holder && !joint.better_length &&
          rank < most_shorter_screws) {
        change_screw(Way::shorter, rank++, joint.screw, to_length(screw, length));
      }
    }
  }

  void change_screw(Way way, std::uint32_t variant, Occurrence screw, const ScrewChange& change) {
    if (surroundings_.catalogue().bought_holder(screw).value_or(screw) != screw) {
      return;
    }
    std::vector<ScrewChange>& changes = drafts_[{way, variant}].plan.screws;
    const auto like = std::ranges::find_if(changes, [&](const ScrewChange& known) {
      return std::ranges::count(known.screws, screw) > 0 ||
             (known.length == change.length &&
              tree_.use_of(known.screws.front()).part == tree_.use_of(screw).part);
    });
    Occurrences& screws = (like != changes.end() ? *like : changes.emplace_back(change)).screws;
    if (std::ranges::count(screws, screw) == 0) {
      screws.push_back(screw);
    }
  }

  Search& search_;
  const assembly::Tree& tree_;
  const fitup::Surroundings& surroundings_;
  std::set<std::uint32_t> joints_;  // The relations of the screws that have been looked at.
  std::map<std::pair<Way, std::uint32_t>, Draft> drafts_;
};

}  // namespace

void offer_joint_mending(Search& search, bool changes_shapes, double clearance) {
  search.progress.begin("Looking at the joints");
  for (const Plan& plan : JointMender(search).plans()) {
    if (plan.changes_shapes() == changes_shapes) {
      search.offer_in_any_use(plan, Aim::mend, clearance);
    }
  }
}

}  // namespace maquette::remedy
