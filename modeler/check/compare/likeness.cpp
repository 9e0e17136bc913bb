#include "modeler/check/compare/likeness.hpp"

#include "modeler/base/tolerances.hpp"
#include "modeler/check/compare/registration.hpp"
#include "modeler/check/compare/sampling.hpp"
#include "modeler/check/fasteners/standard_part.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

// A turn that leaves a part as it was moves its computed centroid by less than this share of it.
constexpr double centroid_noise_share = 2e-3;

// Only a part that is round all the way is left as it was by a turn of so many degrees.
constexpr double odd_turn = 37.3;

// A part whose frame has stayed, and which keeps this share of its surface, was edited. That holds
// even if turning it round would give the same, as when a hole goes to the other end of a bar.
constexpr double share_of_an_edit = 0.8;
constexpr double least_turn_round = 45;

std::array<double, 12> rounded_rows(const Pose& pose) {
  std::array<double, 12> rows = to_rows(pose);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    rows[at] = std::rint(rows[at] * (at % 4 == 3 ? 0x1p14 : 0x1p24)) + 0.0;
  }
  return rows;
}

std::optional<fasteners::Axis> find_spin_axis(const mesh::Model& model, double tolerance) {
  const mesh::Body* body = fasteners::main_body_of(model);
  if (body == nullptr) {
    return std::nullopt;
  }
  using enum fasteners::PartKind;
  const fasteners::StandardPart& part = fasteners::recognise(*body);
  if (std::ranges::count(std::array{screw, stud, nut, washer, spring_washer}, part.kind) > 0) {
    return part.axis;
  }
  const auto round = std::ranges::find_if(body->faces, [](const mesh::Face& face) {
    return face.surface.kind == mesh::SurfaceKind::cylinder ||
           face.surface.kind == mesh::SurfaceKind::cone ||
           face.surface.kind == mesh::SurfaceKind::torus;
  });
  if (round != body->faces.end() &&
      have_same_surfaces(model, model,
                         rotation(round->surface.axis, odd_turn, round->surface.origin),
                         tolerance)) {
    return fasteners::Axis{round->surface.origin, round->surface.axis};
  }
  return std::nullopt;
}

// A nut is the same after half a turn about the normal of a flat, and a washer about any spoke.
bool is_reversible(const mesh::Model& model, const fasteners::Axis& axis, double tolerance) {
  const std::vector<mesh::Face>& faces = fasteners::main_body_of(model)->faces;
  const auto flat = std::ranges::find_if(faces, [&](const mesh::Face& face) {
    return face.surface.kind == mesh::SurfaceKind::plane &&
           std::abs(face.surface.axis.dot(axis.direction)) < tolerance::figure;
  });
  const Vec3 spoke = flat == faces.end() ? axis.spoke(0) : flat->surface.axis;
  return have_same_surfaces(model, model, rotation(spoke, 180, axis.origin), tolerance);
}

}  // namespace

double degrees_of(const Mat3& turn) {
  return Eigen::AngleAxisd(turn.determinant() < 0 ? Mat3(-turn) : turn).angle() * 180 / pi;
}

double displacement_by(const Pose& motion, const Box& box) {
  if (box.isEmpty()) {
    return motion.origin.norm();
  }
  const Vec3 centre = box.center();
  return (motion * centre - centre).norm() +
         (motion.linear - Mat3::Identity()).norm() * box.diagonal().norm() / 2;
}

std::optional<Pose> Likeness::alignment(std::uint32_t old_part, std::uint32_t new_part,
                                        const Pose& likely) {
  const Shapes shapes(old_shape(old_part), *after_.tree().bom().parts[new_part].model);
  if (shapes.first == shapes.second) {
    return Pose{};
  }
  const auto [entry, is_new] = alignments_.try_emplace(shapes);
  std::optional<Pose>& found = entry->second;
  const mesh::Model& was = *before_.model(old_part);
  const mesh::Model& is = *after_.model(new_part);
  if (found || !may_have_same_surfaces(was, is, tolerance_)) {
    return found;
  }
  for (const Pose& pose : {Pose{}, likely}) {
    if (tried_.emplace(shapes, rounded_rows(pose)).second &&
        have_same_surfaces(was, is, pose, tolerance_)) {
      return found = pose;
    }
  }
  if (is_new) {
    found = registered(was, is, likely.linear, tolerance_);
    if (found && degrees_of(found->linear) >= least_turn_round &&
        displacement_by(likely, box_of(was)) <= tolerance_ && !spindle_of(old_part) &&
        shared_area(was, is, {}, tolerance_) >= share_of_an_edit) {
      found.reset();
    }
  }
  return found;
}

bool Likeness::coincide(std::uint32_t old_part, std::uint32_t new_part, const Pose& old_from_new) {
  const std::optional<Pose> aligned = alignment(old_part, new_part, old_from_new);
  return aligned && maps_onto_itself(old_part, old_from_new * aligned->inverse());
}

bool Likeness::maps_onto_itself(std::uint32_t old_part, const Pose& motion) {
  const Box& box = before_.box(old_part);
  if (displacement_by(motion, box) <= tolerance_) {
    return true;
  }
  if (displacement_by({motion.linear, box.center() - motion.linear * box.center()}, box) <=
      tolerance_ / 2) {
    return false;
  }

  const mesh::Model& model = *before_.model(old_part);
  const double size = box.diagonal().norm();
  if (const auto& spindle = spindle_of(old_part); spindle && motion.linear.determinant() > 0) {
    const fasteners::Axis& axis = spindle->axis;
    const bool is_turned_over = axis.direction.dot(motion.linear * axis.direction) < 0;
    const auto stays = [&](double height) {
      return (motion * axis.at(height) -
              axis.at(is_turned_over && spindle->is_reversible ? -height : height))
                 .norm() <= tolerance_;
    };
    if (stays(-size / 2) && stays(size / 2)) {
      return true;
    }
  }
  if (const Vec3 centroid = mass_of(model).centroid;
      (motion * centroid - centroid).norm() > tolerance_ + centroid_noise_share * size) {
    return false;
  }
  const auto [entry, is_new] = symmetries_.try_emplace({old_shape(old_part), rounded_rows(motion)});
  if (is_new) {
    entry->second = have_same_surfaces(model, model, motion, tolerance_);
  }
  return entry->second;
}

Pose Likeness::without_idle_turn(std::uint32_t old_part, const Pose& motion) {
  const std::optional<Spindle>& spindle = spindle_of(old_part);
  Vec3 pivot = mass_of(*before_.model(old_part)).centroid;
  std::vector<Mat3> turns{Mat3::Identity()};
  if (spindle) {
    const Vec3& from = spindle->axis.direction;
    const Vec3 to = motion.linear * from;
    pivot = spindle->axis.origin;
    for (const double sense : to.dot(from) < 0 ? std::array{-1.0, 1.0} : std::array{1.0, -1.0}) {
      turns.emplace_back(Eigen::Quaterniond::FromTwoVectors(from, sense * to));
    }
  }
  for (const Mat3& turn : turns) {
    Pose plain{turn, motion * pivot - turn * pivot};
    if (maps_onto_itself(old_part, plain.inverse() * motion)) {
      return plain;
    }
  }
  return motion;
}

const std::optional<Likeness::Spindle>& Likeness::spindle_of(std::uint32_t old_part) {
  const auto [entry, is_new] = spindles_.try_emplace(old_shape(old_part));
  const mesh::Model& model = *before_.model(old_part);
  if (auto axis = is_new ? find_spin_axis(model, tolerance_) : std::nullopt) {
    axis->origin = axis->at(axis->height_of(mass_of(model).centroid));
    entry->second = {*axis, is_reversible(model, *axis, tolerance_)};
  }
  return entry->second;
}

}  // namespace maquette::compare
