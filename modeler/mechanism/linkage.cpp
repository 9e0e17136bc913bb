#include "modeler/mechanism/linkage.hpp"

#include "modeler/base/sets.hpp"

#include <Eigen/QR>

#include <algorithm>

namespace maquette::mechanism {
namespace {

constexpr double radians_per_degree = pi / 180;

// A pivot below this share of the largest is rounding, or the imprecision of a file's axes.
constexpr double rank_threshold = 1e-6;

// A loop is closed at the first of these errors, in units of its size. If the steps have died away,
// the second will do: redundant equations never agree better than the file's axes do.
constexpr double closed = 1e-12;
constexpr double closed_enough = 2e-6;
constexpr int most_iterations = 24;

// No step of Newton's method is longer than this many radians.
constexpr double longest_correction = 0.3;

// A block is at least this large, so that joints about one point still have a scale.
constexpr double least_block_size = 10;

using Decomposition = Eigen::CompleteOrthogonalDecomposition<Matrix>;

Decomposition decomposed(const Matrix& matrix) {
  Decomposition decomposition(matrix.rows(), matrix.cols());
  decomposition.setThreshold(rank_threshold);
  decomposition.compute(matrix);
  return decomposition;
}

Pose motion_of(const Coordinate& coordinate, const Vec3& origin, double by) {
  if (coordinate.slides) {
    return translation(by * coordinate.direction);
  }
  const Mat3 turn = Eigen::AngleAxisd(by, coordinate.direction).toRotationMatrix();
  return {turn, origin - turn * origin};
}

}  // namespace

Linkage::Linkage(Mechanism mechanism) : mechanism_(std::move(mechanism)) {
  list_coordinates();
  form_blocks(span_tree());
}

void Linkage::list_coordinates() {
  for (std::size_t index = 0; index < mechanism_.joints.size(); ++index) {
    const Joint& joint = mechanism_.joints[index];
    const Mat3 frame = frame_at(Vec3::Zero(), joint.axis.direction).linear;
    first_coordinates_.push_back(coordinates_.size());
    if (joint.turns()) {
      coordinates_.push_back({index, false, joint.axis.direction});
    }
    if (joint.kind == JointKind::planar || joint.kind == JointKind::ball) {
      coordinates_.push_back({index, joint.slides(), frame.col(0)});
      coordinates_.push_back({index, joint.slides(), frame.col(1)});
    } else if (joint.slides()) {
      coordinates_.push_back({index, true, joint.axis.direction});
    }
  }
  first_coordinates_.push_back(coordinates_.size());
}

// Goes out from the ground breadth first, which keeps the loops short. Of links that do not hang on
// the ground, the first stays.
std::vector<Linkage::Loop> Linkage::span_tree() {
  const std::vector<Joint>& joints = mechanism_.joints;
  std::vector<std::vector<std::size_t>> joints_at(mechanism_.links.size());
  for (std::size_t index = 0; index < joints.size(); ++index) {
    joints_at[joints[index].a].push_back(index);
    joints_at[joints[index].b].push_back(index);
  }

  ups_.resize(joints_at.size());
  std::vector<bool> is_placed(joints_at.size());
  is_looped_.assign(joints.size(), true);
  for (std::uint32_t root = 0, next = 0; root < joints_at.size(); ++root) {
    if (!is_placed[root]) {
      is_placed[root] = true;
      top_down_.push_back(root);
    }
    for (; next < top_down_.size(); ++next) {
      for (const std::size_t index : joints_at[top_down_[next]]) {
        const bool is_forward = joints[index].a == top_down_[next];
        if (const std::uint32_t link = is_forward ? joints[index].b : joints[index].a;
            !is_placed[link]) {
          is_placed[link] = true;
          is_looped_[index] = false;
          ups_[link] = {index, is_forward ? 1.0 : -1.0};
          top_down_.push_back(link);
        }
      }
    }
  }

  std::vector<Loop> loops;
  for (std::size_t index = 0; index < joints.size(); ++index) {
    if (is_looped_[index]) {
      std::map<std::size_t, double> signs{{index, 1}};
      for (const auto& [link, side] : {std::pair(joints[index].a, 1), {joints[index].b, -1}}) {
        for (const auto& [joint, sign] : way_to_ground(link)) {
          signs[joint] += side * sign;
        }
      }
      Loop& loop = loops.emplace_back(Loop{index, {}});
      for (const auto& [joint, sign] : signs) {
        if (sign != 0) {
          loop.steps.push_back({joint, sign});
        }
      }
    }
  }
  return loops;
}

void Linkage::form_blocks(const std::vector<Loop>& loops) {
  Sets together(mechanism_.joints.size());
  for (const Loop& loop : loops) {
    for (const Step& step : loop.steps) {
      is_looped_[step.joint] = true;
      together.join(loop.closing, step.joint);
    }
  }
  for (const Coupling& coupling : mechanism_.couplings) {
    together.join(coupling.first.joint, coupling.second.joint);
  }

  blocks_of_joints_.resize(mechanism_.joints.size());
  places_in_blocks_.resize(coordinates_.size());
  for (const auto& [leader, joints] : together.groups([](std::uint32_t) { return true; })) {
    Block& block = blocks_.emplace_back();
    Box box;
    for (const std::uint32_t joint : joints) {
      blocks_of_joints_[joint] = blocks_.size() - 1;
      box.extend(mechanism_.joints[joint].axis.origin);
      for (std::size_t at = first_coordinates_[joint]; at < first_coordinates_[joint + 1]; ++at) {
        coordinates_[at].block = blocks_of_joints_[joint];
        places_in_blocks_[at] = block.coordinates.size();
        block.coordinates.push_back(at);
      }
    }
    block.middle = box.center();
    block.size = std::max(box.diagonal().norm() / 2, least_block_size);
  }
  for (const Loop& loop : loops) {
    blocks_[blocks_of_joints_[loop.closing]].loops.push_back(loop);
  }
  for (std::size_t index = 0; index < mechanism_.couplings.size(); ++index) {
    blocks_[blocks_of_joints_[mechanism_.couplings[index].first.joint]].couplings.push_back(index);
  }
}

std::size_t Linkage::coordinate_of(const JointValue& value) const {
  return first_coordinates_[value.joint] +
         (value.slides && mechanism_.joints[value.joint].turns() ? 1 : 0);
}

double Linkage::scale_of(std::size_t coordinate) const {
  return coordinates_[coordinate].slides ? blocks_[coordinates_[coordinate].block].size : 1;
}

std::vector<std::pair<std::size_t, double>> Linkage::way_to_ground(std::uint32_t link) const {
  std::vector<std::pair<std::size_t, double>> way;
  for (std::optional<Step> up = ups_[link]; up; up = ups_[link]) {
    way.emplace_back(up->joint, up->sign);
    link = up->sign > 0 ? mechanism_.joints[up->joint].a : mechanism_.joints[up->joint].b;
  }
  return way;
}

Posture Linkage::rest() const {
  return {std::vector<Pose>(mechanism_.joints.size()), Vector::Zero(std::ssize(coordinates_)),
          Vector::Zero(std::ssize(mechanism_.couplings))};
}

std::vector<Pose> Linkage::motions_at(const Posture& posture) const {
  std::vector<Pose> motions(ups_.size());
  for (const std::uint32_t link : top_down_) {
    if (const std::optional<Step>& up = ups_[link]) {
      const Joint& joint = mechanism_.joints[up->joint];
      motions[link] = up->sign > 0 ? motions[joint.a] * posture.joints[up->joint]
                                   : motions[joint.b] * posture.joints[up->joint].inverse();
    }
  }
  return motions;
}

double Linkage::reading_of(const Posture& posture, const JointValue& value) const {
  return value.sign * posture.values[static_cast<Eigen::Index>(coordinate_of(value))] /
         (value.slides ? 1 : radians_per_degree);
}

std::array<double, 2> Linkage::rates_of(const Coupling& coupling) const {
  const auto rate = [](const JointValue& value) {
    return value.sign / (value.slides ? 1 : radians_per_degree);
  };
  const Vec2 rates(coupling.ratio * rate(coupling.first), -rate(coupling.second));
  const double length = Vec2(rates[0] * scale_of(coordinate_of(coupling.first)),
                             rates[1] * scale_of(coordinate_of(coupling.second)))
                            .norm();
  return {rates[0] / length, rates[1] / length};
}

void Linkage::advance(Posture& posture, const Vector& by) const {
  for (Eigen::Index at = 0; at < by.size(); ++at) {
    if (by[at] != 0) {
      const Coordinate& coordinate = coordinates_[at];
      Pose& joint = posture.joints[coordinate.joint];
      joint =
          motion_of(coordinate, mechanism_.joints[coordinate.joint].axis.origin, by[at]) * joint;
    }
  }
  posture.values += by;
  for (Eigen::Index at = 0; const Coupling& coupling : mechanism_.couplings) {
    const auto [first, second] = rates_of(coupling);
    posture.slips[at++] += first * by[static_cast<Eigen::Index>(coordinate_of(coupling.first))] +
                           second * by[static_cast<Eigen::Index>(coordinate_of(coupling.second))];
  }
}

// A loop's error is the motion from where the tree puts the closing joint's link `b` to where that
// joint puts it: a small turn, and the shift of the block's middle. A coordinate's column is the
// same for its own unit motion.
Linkage::Equations Linkage::equations_of(const Posture& posture, const Block& block,
                                         const Held& held) const {
  const Eigen::Index rows = 6 * std::ssize(block.loops) + std::ssize(block.couplings);
  Equations all{Vector::Zero(rows), Matrix::Zero(rows, std::ssize(block.coordinates))};
  const std::vector<Pose> motions = block.loops.empty() ? std::vector<Pose>() : motions_at(posture);
  const auto column_of = [&](std::size_t at) {
    return all.jacobian.col(static_cast<Eigen::Index>(places_in_blocks_[at]));
  };

  Eigen::Index row = 0;
  for (const Loop& loop : block.loops) {
    const Joint& closing = mechanism_.joints[loop.closing];
    const Pose error =
        motions[closing.a] * posture.joints[loop.closing] * motions[closing.b].inverse();
    const Vec3 middle = motions[closing.b] * block.middle;
    const Eigen::AngleAxisd turn(error.linear);
    all.residuals.segment<3>(row) = turn.angle() * turn.axis();
    all.residuals.segment<3>(row + 3) = (error * middle - middle) / block.size;

    for (const auto& [index, sign] : loop.steps) {
      const Joint& joint = mechanism_.joints[index];
      const Vec3 lever = (middle - motions[joint.a] * joint.axis.origin) / block.size;
      for (std::size_t at = first_coordinates_[index]; at < first_coordinates_[index + 1]; ++at) {
        const Vec3 direction = sign * (motions[joint.a].linear * coordinates_[at].direction);
        column_of(at).segment<3>(row) = coordinates_[at].slides ? Vec3::Zero() : direction;
        column_of(at).segment<3>(row + 3) =
            coordinates_[at].slides ? direction : direction.cross(lever);
      }
    }
    row += 6;
  }
  for (const std::size_t index : block.couplings) {
    const Coupling& coupling = mechanism_.couplings[index];
    const auto [first, second] = rates_of(coupling);
    for (const auto& [value, rate] :
         {std::pair(coupling.first, first), {coupling.second, second}}) {
      column_of(coordinate_of(value))[row] += rate * scale_of(coordinate_of(value));
    }
    all.residuals[row++] = posture.slips[static_cast<Eigen::Index>(index)];
  }

  for (const std::size_t at : block.coordinates) {
    if (held[at]) {
      column_of(at).setZero();
    }
  }
  return all;
}

bool Linkage::close(Posture& posture, std::size_t block, const Held& held) const {
  const Block& own = blocks_[block];
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const Equations equations = equations_of(posture, own, held);
    const double error = equations.residuals.norm();
    if (error < closed) {
      return true;
    }
    const bool can_move = !equations.jacobian.isZero(rank_threshold);
    const Vector step = can_move
                            ? Vector(decomposed(equations.jacobian).solve(-equations.residuals))
                            : Vector::Zero(equations.jacobian.cols());
    if (step.norm() < 100 * closed) {
      return error < closed_enough;
    }

    const double share = std::min(1.0, longest_correction / step.norm());
    Vector by = Vector::Zero(posture.values.size());
    for (Eigen::Index place = 0; const std::size_t at : own.coordinates) {
      by[static_cast<Eigen::Index>(at)] = held[at] ? 0 : share * step[place] * scale_of(at);
      ++place;
    }
    advance(posture, by);
  }
  return false;
}

// The null space of the Jacobian J is what the first columns of Q leave over, if QR is J's
// transpose. A held coordinate adds the equation that it does not change.
Matrix Linkage::ways_of(const Posture& posture, std::size_t block, const Held& held) const {
  const Block& own = blocks_[block];
  const Eigen::Index count = std::ssize(own.coordinates);
  if (count == 0) {
    return {};
  }
  const Matrix jacobian = equations_of(posture, own, held).jacobian;
  Matrix transposed = Matrix::Zero(count, jacobian.rows() + count);
  transposed.leftCols(jacobian.rows()) = jacobian.transpose();
  for (Eigen::Index place = 0; place < count; ++place) {
    transposed(place, jacobian.rows() + place) = held[own.coordinates[place]] ? 1 : 0;
  }
  if (transposed.isZero(rank_threshold)) {
    return Matrix::Identity(count, count);
  }
  const Decomposition decomposition = decomposed(transposed);
  return Matrix(decomposition.householderQ()).rightCols(count - decomposition.rank());
}

// Two branches are about as far apart as the least singular value, which the last pivot estimates.
double Linkage::room_of(const Posture& posture, std::size_t block, const Held& held) const {
  if (blocks_[block].loops.empty()) {
    return infinity;
  }
  const Matrix jacobian = equations_of(posture, blocks_[block], held).jacobian;
  if (jacobian.isZero(rank_threshold)) {
    return infinity;
  }
  const Decomposition decomposition = decomposed(jacobian);
  return decomposition.matrixT().diagonal().head(decomposition.rank()).cwiseAbs().minCoeff();
}

std::optional<std::size_t> Linkage::past_a_limit(const Posture& posture,
                                                 const Posture& before) const {
  constexpr double rounding = 1e-9;
  for (std::size_t index = 0; index < mechanism_.joints.size(); ++index) {
    const Joint& joint = mechanism_.joints[index];
    if (joint.limits) {
      const auto excess = [&](const Posture& at) {
        const double value = reading_of(at, {index, joint.slides()});
        return std::max({joint.limits->low - value, value - joint.limits->high, 0.0});
      };
      if (excess(posture) > rounding && excess(posture) > excess(before)) {
        return index;
      }
    }
  }
  return std::nullopt;
}

}  // namespace maquette::mechanism
