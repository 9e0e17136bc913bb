#include "modeler/mechanism/pruning.hpp"

#include "modeler/mechanism/mobility.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

// An axis that was found points along the positive side of the nearest axis of the world.
void even_out_axes(std::vector<Reading>& readings) {
  std::vector<Vec3> directions;
  for (Reading& reading : readings) {
    Joint& joint = reading.joint;
    Vec3& own = joint.axis.direction;
    if (Eigen::Index largest = 0; !joint.is_given) {
      own.cwiseAbs().maxCoeff(&largest);
      own *= own[largest] < 0 ? -1 : 1;
    }
    if (reading.trust == Trust::touch) {
      continue;
    }
    const auto like = std::ranges::find_if(
        directions, [&](const Vec3& other) { return other.cross(own).norm() < evened_sine; });
    if (like == directions.end()) {
      directions.push_back(own);
    } else {
      own = like->dot(own) < 0 ? Vec3(-*like) : *like;
    }
  }
}

// Tries other kinds for joints. Each trial looks only at the loops that the joint is part of.
class Pruner {
 public:
  Pruner(std::vector<Reading>& readings, Clusters& clusters, const Progress& progress)
      : readings_(readings), clusters_(clusters), progress_(progress) {
    for (std::size_t index = 0; index < readings.size(); ++index) {
      if (readings[index].trust != Trust::touch && readings[index].joint.kind != JointKind::none) {
        jointed_.push_back(index);
      }
    }
  }

  bool run() {
    // A lone doubtful joint goes at once, since nothing else depends on it.
    bool has_joined = false;
    for (const Joints& block : blocks_of(jointed_)) {
      if (block.size() == 1 && readings_[block.front()].trust == Trust::clamped) {
        has_joined = weld(block.front()) || has_joined;
      }
    }
    if (has_joined || try_flat_faces()) {
      return true;
    }
    for (const Joints& block : blocks_of(jointed_)) {
      has_joined = prune_block(block) || has_joined;
    }
    return has_joined;
  }

 private:
  using Joints = std::vector<std::size_t>;  // Places among the readings.
  using Moving = std::vector<bool>;         // For each of some joints.

  Linkage linkage_of(const Joints& joints) const {
    Mechanism mechanism;
    std::map<Cluster, std::uint32_t> links;
    for (const std::size_t index : joints) {
      const Joint& own = readings_[index].joint;
      Joint& joint = mechanism.joints.emplace_back(Joint{.kind = own.kind, .axis = own.axis});
      joint.a = links.try_emplace(own.a, links.size()).first->second;
      joint.b = links.try_emplace(own.b, links.size()).first->second;
    }
    mechanism.links.resize(links.size());
    return Linkage(std::move(mechanism));
  }

  std::vector<Joints> blocks_of(const Joints& joints) const {
    const Linkage linkage = linkage_of(joints);
    std::vector<Joints> blocks(linkage.block_count());
    for (std::size_t place = 0; place < joints.size(); ++place) {
      blocks[linkage.block_of(place)].push_back(joints[place]);
    }
    return blocks;
  }

  // Which of the joints can move. The slide of a short pin may be only play.
  Moving moving_among(const Joints& joints, bool counts_play) const {
    progress_.throw_if_cancelled();
    const Linkage linkage = linkage_of(joints);
    const std::vector<bool> is_mobile = mobile_coordinates(linkage);
    Moving moves(joints.size());
    for (std::size_t at = 0; at < is_mobile.size(); ++at) {
      const Coordinate& coordinate = linkage.coordinates()[at];
      const bool is_play = coordinate.slides && has_play(joints[coordinate.joint]);
      if (is_mobile[at] && (counts_play || !is_play)) {
        moves[coordinate.joint] = true;
      }
    }
    return moves;
  }

  bool has_play(std::size_t index) const {
    return readings_[index].joint.kind == JointKind::cylindrical && !readings_[index].slides_far;
  }

  // Gives joints another kind, and keeps it if all sure joints move as before, and any moves at
  // all.
  bool try_as(JointKind kind, const Joints& changed, const Joints& block, const Moving& before) {
    std::vector<JointKind> kinds;
    for (const std::size_t index : changed) {
      kinds.push_back(std::exchange(readings_[index].joint.kind, kind));
    }
    const Moving after = moving_among(block, false);
    bool is_harmless = std::ranges::count(before, true) == 0 || std::ranges::count(after, true) > 0;
    for (std::size_t place = 0; place < before.size(); ++place) {
      is_harmless = is_harmless && (after[place] || !before[place] ||
                                    readings_[block[place]].trust != Trust::guided);
    }
    for (std::size_t place = 0; !is_harmless && place < changed.size(); ++place) {
      readings_[changed[place]].joint.kind = kinds[place];
    }
    return is_harmless;
  }

  bool weld(std::size_t index) {
    return clusters_.join(readings_[index].joint.a, readings_[index].joint.b);
  }

  // A link with one joint that lies flat on another is a pillow block that is drawn without its
  // screws, or else a shoe that slides. It is the first if the linkage still moves then.
  bool try_flat_faces() {
    std::map<Cluster, int> joint_counts;
    for (const std::size_t index : jointed_) {
      ++joint_counts[readings_[index].joint.a];
      ++joint_counts[readings_[index].joint.b];
    }
    for (std::size_t index = 0; index < readings_.size(); ++index) {
      Joint& face = readings_[index].joint;
      if (readings_[index].trust != Trust::touch || face.kind != JointKind::planar ||
          (joint_counts[face.a] > 1 && joint_counts[face.b] > 1)) {
        continue;
      }
      Joints all = jointed_;
      all.push_back(index);
      const std::vector<Joints> blocks = blocks_of(all);
      Joints block =
          *std::ranges::find_if(blocks, [&](const Joints& one) { return one.back() == index; });
      block.pop_back();
      const Moving before = moving_among(block, false);
      block.push_back(index);
      if (block.size() > 1 && try_as(JointKind::fixed, {index}, block, before)) {
        if (weld(index)) {
          return true;
        }
        face.kind = JointKind::planar;
      }
      if (block.size() == 1 || is_a_guide(index, block, before)) {
        readings_[index].trust = Trust::guided;
        jointed_.push_back(index);
        ++joint_counts[face.a];
        ++joint_counts[face.b];
      }
    }
    return false;
  }

  // A flat face guides if it leaves all joints moving, and yet takes a turn away. The face of a
  // flat linkage's last link does not.
  bool is_a_guide(std::size_t index, const Joints& block, const Moving& before) {
    const Vec3& normal = readings_[index].joint.axis.direction;
    return std::ranges::any_of(block,
                               [&](std::size_t other) {
                                 const Joint& joint = readings_[other].joint;
                                 return joint.axis.direction.cross(normal).norm() > evened_sine ||
                                        joint.kind == JointKind::ball;
                               }) &&
           try_as(JointKind::planar, {index}, block, before);
  }

  bool prune_block(const Joints& block) {
    Joints with_play;
    std::ranges::copy_if(block, std::back_inserter(with_play),
                         [&](std::size_t index) { return has_play(index); });
    if (!with_play.empty()) {
      const Moving before = moving_among(block, false);
      if (!try_as(JointKind::revolute, with_play, block, before)) {
        for (const std::size_t index : with_play) {
          try_as(JointKind::revolute, {index}, block, before);
        }
      }
    }

    // A rigid loop with a joint that is said to move stays as it is, so that it can be explained.
    bool has_joined = false;
    const Moving moves = moving_among(block, true);
    const bool is_named = std::ranges::any_of(block, [&](std::size_t index) {
      return clusters_.are_kept_apart(readings_[index].joint.a, readings_[index].joint.b) &&
             !moves[std::ranges::find(block, index) - block.begin()];
    });
    for (std::size_t place = 0; place < block.size() && !is_named; ++place) {
      const std::size_t index = block[place];
      if (!moves[place] || (readings_[index].trust == Trust::clamped &&
                            try_as(JointKind::fixed, {index}, block, moving_among(block, false)))) {
        has_joined = weld(index) || has_joined;
      }
    }
    return has_joined;
  }

  std::vector<Reading>& readings_;
  Clusters& clusters_;
  const Progress& progress_;
  Joints jointed_;
};

}  // namespace

bool prune(std::vector<Reading>& readings, Clusters& clusters, const Progress& progress) {
  even_out_axes(readings);
  return Pruner(readings, clusters, progress).run();
}

}  // namespace maquette::mechanism
