#include "modeler/mechanism/posing.hpp"

#include "modeler/assembly/move.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/mechanism/finding.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <set>

namespace maquette::mechanism {
namespace {

// A drag goes in steps of at most so many radians, and takes no more steps than a frame has time
// for.
constexpr double longest_drag_step = 0.04;
constexpr double least_drag_step = 1e-5;
constexpr int most_drag_steps = 48;

// Ways that move the point by less than this share of the best one's rate are hardly used.
constexpr double drag_damping = 0.01;

class Drag {
 public:
  Drag(const Linkage& linkage, std::uint32_t link, Vec3 point, Axis line)
      : linkage_(linkage),
        link_(link),
        point_(std::move(point)),
        line_(std::move(line)),
        held_(linkage.coordinates().size()) {
    for (const auto& [joint, sign] : linkage.way_to_ground(link)) {
      signs_[joint] = sign;
    }
    for (const Coordinate& coordinate : linkage.coordinates()) {
      if (signs_.contains(coordinate.joint)) {
        blocks_.insert(coordinate.block);
      }
    }
  }

  void run(Posture& posture) {
    double longest = longest_drag_step;
    for (int step = 0; step < most_drag_steps && longest > least_drag_step; ++step) {
      const auto [by, length] = step_from(posture, longest);
      if (length < least_drag_step) {
        return;
      }
      Posture next = posture;
      linkage_.advance(next, by);
      const bool is_closed = std::ranges::all_of(
          blocks_, [&](std::size_t block) { return linkage_.close(next, block, held_); });
      const std::optional<std::size_t> limited = linkage_.past_a_limit(next, posture);
      if (is_closed && !limited && miss_at(next).norm() < miss_at(posture).norm()) {
        posture = std::move(next);
      } else if (limited && length < 16 * least_drag_step) {
        held_[linkage_.coordinate_of({*limited, linkage_.mechanism().joints[*limited].slides()})] =
            true;
        longest = longest_drag_step;
      } else {
        longest = length / 4;
      }
    }
  }

 private:
  Vec3 miss_at(const Posture& posture) const {
    return across(line_.origin - linkage_.motions_at(posture)[link_] * point_, line_.direction);
  }

  // A damped least-squares step among the ways that keep the loops closed, and its length.
  std::pair<Vector, double> step_from(const Posture& posture, double longest) const {
    const std::vector<Pose> motions = linkage_.motions_at(posture);
    const Vec3 point = motions[link_] * point_;
    Matrix shares = Matrix::Zero(posture.values.size(), 3);  // Of each coordinate in each rate.
    Mat3 normal = Mat3::Zero();
    for (const std::size_t block : blocks_) {
      const std::vector<std::size_t>& coordinates = linkage_.coordinates_in(block);
      Matrix rates = Matrix::Zero(std::ssize(coordinates), 3);
      for (Eigen::Index place = 0; place < rates.rows(); ++place) {
        const Coordinate& own = linkage_.coordinates()[coordinates[place]];
        if (const auto sign = signs_.find(own.joint); sign != signs_.end()) {
          const Joint& joint = linkage_.mechanism().joints[own.joint];
          const Vec3 direction = sign->second * (motions[joint.a].linear * own.direction);
          rates.row(place) =
              across(own.slides ? Vec3(direction * linkage_.scale_of(coordinates[place]))
                                : direction.cross(point - motions[joint.a] * joint.axis.origin),
                     line_.direction);
        }
      }
      const Matrix ways = linkage_.ways_of(posture, block, held_);
      const Matrix allowed = ways * (ways.transpose() * rates);
      normal += allowed.transpose() * allowed;
      for (Eigen::Index place = 0; place < rates.rows(); ++place) {
        shares.row(static_cast<Eigen::Index>(coordinates[place])) = allowed.row(place);
      }
    }

    normal += (drag_damping * drag_damping * normal.trace() + tolerance::figure) * Mat3::Identity();
    Vector by = shares * normal.ldlt().solve(miss_at(posture));
    double length = 0;
    for (Eigen::Index at = 0; at < by.size(); ++at) {
      // A slide that no loop depends on needs no small steps.
      const Coordinate& own = linkage_.coordinates()[at];
      const double weight = own.slides && !linkage_.is_in_a_loop(own.joint) ? 0.01 : 1;
      length = std::max(length, weight * std::abs(by[at]));
      by[at] *= held_[at] ? 0 : linkage_.scale_of(at);
    }
    return {length > longest ? Vector(by * (longest / length)) : by, std::min(length, longest)};
  }

  const Linkage& linkage_;
  std::uint32_t link_;
  Vec3 point_;
  Axis line_;
  Held held_;
  std::map<std::size_t, double> signs_;
  std::set<std::size_t> blocks_;
};

// Gives a joint the motion of its kind that is nearest to `wanted`.
void set_joint(const Linkage& linkage, std::size_t index, const Pose& wanted, Posture& posture) {
  const Joint& joint = linkage.mechanism().joints[index];
  const Vec3& origin = joint.axis.origin;
  if (joint.kind == JointKind::ball) {
    posture.joints[index] = {wanted.linear, origin - wanted.linear * origin};
    return;
  }
  const Mat3 frame = frame_at(origin, joint.axis.direction).linear;
  const Vec3 turned = frame.transpose() * wanted.linear * frame.col(0);
  Vector by = Vector::Zero(posture.values.size());
  for (Eigen::Index at = 0; at < by.size(); ++at) {
    if (const Coordinate& own = linkage.coordinates()[at]; own.joint == index) {
      by[at] = own.slides ? own.direction.dot(wanted * origin - origin)
                          : std::atan2(turned.y(), turned.x());
    }
  }
  linkage.advance(posture, by);
}

}  // namespace

void drag(const Linkage& linkage, Posture& posture, std::uint32_t link, const Vec3& point,
          const Axis& line) {
  Drag(linkage, link, point, line).run(posture);
}

SavedPose saved_pose_of(const Linkage& linkage, const Posture& posture,
                        const assembly::Tree& tree) {
  const Pose product = tree.world_from(0);
  const Mechanism& mechanism = linkage.mechanism();
  SavedPose pose{mechanism.links.front().chief};
  for (std::size_t link = 0; const Pose& motion : linkage.motions_at(posture)) {
    if (!is_same_place(motion, {})) {
      pose.motions[mechanism.links[link].chief] = product.inverse() * motion * product;
    }
    ++link;
  }
  for (std::size_t joint = 0; joint < posture.joints.size(); ++joint) {
    if (!is_same_place(posture.joints[joint], {}) ||
        (mechanism.joints[joint].turns() && std::abs(linkage.reading_of(posture, {joint})) > 1)) {
      pose.joints.push_back(
          {mechanism.name_of(tree, {joint}),
           mechanism.joints[joint].turns() ? linkage.reading_of(posture, {joint}) : 0});
    }
  }
  return pose;
}

Linkage linkage_for(motion::HoldGraph& graph, Setup setup, const SavedPose& pose,
                    Progress& progress) {
  setup.ground = pose.ground;
  std::vector<JointName> names;
  std::ranges::transform(pose.joints, std::back_inserter(names), &PosedJoint::name);
  return Linkage(find_mechanism(graph, setup, {}, names, progress));
}

Posture posture_of(const Linkage& linkage, const SavedPose& pose, const assembly::Tree& tree) {
  const Mechanism& mechanism = linkage.mechanism();
  const Pose product = tree.world_from(0);
  std::vector<Pose> motions(mechanism.links.size());
  for (const auto& [part, motion] : pose.motions) {
    const std::uint32_t link = mechanism.link_of(tree, part);
    if (link == 0) {
      throw Error("The pose moves {}, which now belongs to the ground.", tree.path_of(part));
    }
    motions[link] = product * motion * product.inverse();
  }

  Posture posture = linkage.rest();
  for (std::size_t index = 0; index < mechanism.joints.size(); ++index) {
    const Joint& joint = mechanism.joints[index];
    set_joint(linkage, index, motions[joint.a].inverse() * motions[joint.b], posture);
  }
  for (const auto& [name, degrees] : pose.joints) {
    const std::optional<std::size_t> index = mechanism.joint_between(tree, name.node, name.base);
    if (index && mechanism.joints[*index].turns() &&
        mechanism.joints[*index].kind < JointKind::planar) {
      const JointValue turn = mechanism.value_of(tree, {name.node, name.base, name.sense, false});
      posture.values[static_cast<Eigen::Index>(linkage.coordinate_of(turn))] +=
          turn.sign * 2 * pi * std::round((degrees - linkage.reading_of(posture, turn)) / 360);
    }
  }
  posture.slips.setZero();
  const Held none(linkage.coordinates().size());
  for (std::size_t block = 0; block < linkage.block_count(); ++block) {
    if (!linkage.close(posture, block, none)) {
      throw Error("The mechanism has changed, and can no longer take this pose.");
    }
  }
  return posture;
}

std::vector<std::pair<Occurrence, Pose>> moved_nodes(const Mechanism& mechanism,
                                                     std::span<const Pose> motions,
                                                     const assembly::Tree& tree) {
  const auto is_whole = [&](Occurrence node, std::uint32_t link) {
    bool whole = node != 0;
    tree.walk(node, [&](const assembly::Tree::Visit& at) {
      whole = whole && (!tree.part(at.use).model || mechanism.link_of(tree, at.occurrence) == link);
      return whole;
    });
    return whole;
  };

  std::vector<std::pair<Occurrence, Pose>> nodes;
  Occurrence covered = 0;
  for (const auto& [part, link] : mechanism.links_of_parts) {
    if (part >= covered && !is_same_place(motions[link], {})) {
      Occurrence node = part;
      while (is_whole(tree.parent_of(node), link)) {
        node = tree.parent_of(node);
      }
      nodes.emplace_back(node, motions[link]);
      covered = tree.end_of(node);
    }
  }
  return nodes;
}

assembly::Bom posed_bom(const Mechanism& mechanism, std::span<const Pose> motions,
                        const assembly::Tree& tree) {
  const std::vector<std::pair<Occurrence, Pose>> nodes = moved_nodes(mechanism, motions, tree);
  std::optional<assembly::Tree> copied;
  const assembly::Tree* own = &tree;
  for (const auto& [node, motion] : nodes) {
    if (linked_uses(*own, node) > 1) {
      assembly::Bom separate = separated(*own, own->parent_of(node));
      own = &copied.emplace(std::move(separate));
    }
  }
  assembly::Bom bom = own->bom();
  for (const auto& [node, motion] : nodes) {
    bom.relations[own->use_of(node).relation].parent_from_child =
        position_after(*own, node, motion);
  }
  return bom;
}

std::shared_ptr<const assembly::Mockup> posed(const assembly::Mockup& mockup,
                                              const Mechanism& mechanism,
                                              std::span<const Pose> motions) {
  return std::make_shared<assembly::Mockup>(
      assembly::Tree(posed_bom(mechanism, motions, mockup.tree())), mockup.models());
}

}  // namespace maquette::mechanism
