#include "app/project/motion_edits.hpp"

#include "app/project/move_edits.hpp"
#include "app/project/review_edits.hpp"
#include "app/project/structure_edits.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/posing.hpp"

namespace maquette::project {
namespace {

using mechanism::GivenCoupling;
using mechanism::GivenJoint;
using mechanism::JointKind;
using mechanism::JointName;
using mechanism::Setup;

constexpr Colour swept_colour = rgb(0xE8C24A);

Setup setup_of(Edit& edit) {
  return setup_in(edit.records(), edit.tree()).setup;
}

std::string both_paths(const Edit& edit, Occurrence one, Occurrence other) {
  return fmt::format("{} and {}", edit.tree().path_of(one), edit.tree().path_of(other));
}

mechanism::Mechanism mechanism_in(Edit& edit, const Setup& setup, const Occurrences& nodes = {},
                                  std::span<const JointName> driven = {}) {
  motion::HoldGraph graph = hold_graph_of(edit);
  return find_mechanism(graph, setup, nodes, driven, edit.services().progress);
}

std::string title_from(const std::string& name, std::string_view kind) {
  if (trim(name).empty()) {
    throw Error("A {} needs a name.", kind);
  }
  return on_one_line(as_utf8(trim(name)));
}

// Counts a setup's values from a posture that becomes the rest.
void count_from(Setup& setup, const mechanism::Linkage& linkage, const mechanism::Posture& posture,
                const assembly::Tree& tree) {
  const mechanism::Mechanism& all = linkage.mechanism();
  const auto value_now = [&](const JointName& name) {
    const std::optional<std::size_t> joint = all.joint_between(tree, name.node, name.base);
    return joint && all.joints[*joint].kind < JointKind::planar
               ? linkage.reading_of(posture, all.value_of(tree, name))
               : 0;
  };
  for (GivenJoint& joint : setup.joints) {
    if (const double now = joint.limits ? value_now(joint.name) : 0; now != 0) {
      joint.limits = {joint.limits->low - now, joint.limits->high - now};
    }
  }
  for (auto& [name, study] : setup.studies) {
    for (mechanism::Drive& drive : study.drives) {
      const double now = value_now(drive.joint);
      drive.from -= now;
      drive.to -= now;
    }
  }
  const mechanism::SavedPose applied = saved_pose_of(linkage, posture, tree);
  for (auto& [name, pose] : setup.poses) {
    for (const auto& [chief, motion] : applied.motions) {
      const auto own = std::ranges::find_if(
          pose.motions, [&, link = all.link_of(tree, chief)](const auto& entry) {
            return all.link_of(tree, entry.first) == link;
          });
      Pose& saved = own != pose.motions.end() ? own->second : pose.motions[chief];
      saved = tidied(saved * motion.inverse());
    }
    std::erase_if(pose.motions, [](const auto& entry) { return is_same_place(entry.second, {}); });
    for (const mechanism::PosedJoint& joint : applied.joints) {
      const auto own = std::ranges::find(pose.joints, joint.name, &mechanism::PosedJoint::name);
      (own != pose.joints.end() ? *own
                                : pose.joints.emplace_back(mechanism::PosedJoint{joint.name}))
          .degrees -= joint.degrees;
    }
  }
}

}  // namespace

std::string give_joint(Edit& edit, const GivenJoint& joint) {
  const JointName& name = joint.name;
  if (joint.limits && !(joint.limits->low < joint.limits->high)) {
    throw Error("The lower limit must be below the upper one.");
  }
  if (name.node == name.base || name.node == 0 || name.base == 0) {
    throw Error("A joint is between two different parts or subassemblies.");
  }
  Setup setup = setup_of(edit);
  std::erase_if(setup.joints, [&](const GivenJoint& other) {
    return other.name.is_between(name.node, name.base);
  });
  setup.joints.push_back(joint);
  const mechanism::Mechanism found = mechanism_in(edit, setup);
  if (joint.limits || !joint.kind) {
    found.value_of(edit.tree(), name);
  }
  store(edit, setup);

  const std::string both = both_paths(edit, name.node, name.base);
  return joint.kind == JointKind::fixed  ? "Lock " + both + " together"
         : joint.kind == JointKind::none ? "Part " + both
         : joint.kind ? fmt::format("Set a {} joint between {}", name_of(*joint.kind), both)
                      : "Change the joint between " + both;
}

std::string reset_joint(Edit& edit, Occurrence one, Occurrence other) {
  Setup setup = setup_of(edit);
  if (std::erase_if(setup.joints, [&](const GivenJoint& joint) {
        return joint.name.is_between(one, other);
      }) == 0) {
    throw Error("Nothing has been set for {}.", both_paths(edit, one, other));
  }
  store(edit, setup);
  return "Leave the joint of " + both_paths(edit, one, other) + " to the geometry";
}

std::string set_ground(Edit& edit, std::optional<Occurrence> ground) {
  if (ground && (*ground == 0 || edit.original_mockup().world_box(*ground).isEmpty())) {
    throw Error("The ground must be a part or a subassembly that has geometry.");
  }
  Setup setup = setup_of(edit);
  setup.ground = ground;
  store(edit, setup);
  return ground ? fmt::format("Make {} the ground", edit.tree().path_of(*ground))
                : "Leave the ground to the geometry";
}

std::string couple(Edit& edit, mechanism::CouplingKind kind, const JointName& first,
                   const JointName& second, std::optional<double> ratio) {
  const assembly::Tree& tree = edit.tree();
  const bool is_of_turns = kind <= mechanism::CouplingKind::belt;
  GivenCoupling coupling{kind, first, second};
  coupling.first.slides = false;
  coupling.second.slides = !is_of_turns;

  Setup setup = setup_of(edit);
  std::erase_if(setup.couplings, [&](const GivenCoupling& other) {
    const auto has = [&](const JointName& name) {
      return other.first.is_between(name.node, name.base) ||
             other.second.is_between(name.node, name.base);
    };
    return has(first) && has(second);
  });
  motion::HoldGraph graph = hold_graph_of(edit);
  const mechanism::Mechanism found =
      find_mechanism(graph, setup, {}, std::array{first, second}, edit.services().progress);
  const mechanism::JointValue one = found.value_of(tree, coupling.first);
  const mechanism::JointValue other = found.value_of(tree, coupling.second);
  if (one.joint == other.joint && one.slides == other.slides) {
    throw Error("A joint cannot be coupled to itself.");
  }
  for (const mechanism::Coupling& gears : gear_proposals(found, graph.surroundings())) {
    if (!ratio && is_of_turns &&
        std::minmax(gears.first.joint, gears.second.joint) == std::minmax(one.joint, other.joint)) {
      ratio =
          one.sign * other.sign * (gears.first.joint == one.joint ? gears.ratio : 1 / gears.ratio);
    }
  }
  if (!ratio || *ratio == 0) {
    throw Error("These are no recognised gears that mesh, so give a ratio other than 0.");
  }

  // The senses are kept, so that the ratio does not hang on how an axis is found.
  const auto keep_sense = [&](JointName& name, const mechanism::JointValue& value) {
    const mechanism::Joint& joint = found.joints[value.joint];
    const double side = found.link_of(tree, name.node) == joint.b ? 1 : -1;
    name.sense =
        tree.world_from(name.base).linear.transpose() * (side * value.sign * joint.axis.direction);
  };
  keep_sense(coupling.first, one);
  keep_sense(coupling.second, other);
  coupling.ratio = *ratio;
  setup.couplings.push_back(coupling);
  store(edit, setup);
  return fmt::format("Couple {} as {}, at a ratio of {}", both_paths(edit, first.node, second.node),
                     name_of(kind), format_number(*ratio, 6));
}

std::string uncouple(Edit& edit, Occurrence one, Occurrence other) {
  Setup setup = setup_of(edit);
  if (std::erase_if(setup.couplings, [&](const GivenCoupling& coupling) {
        return coupling.first.is_between(one, other) || coupling.second.is_between(one, other);
      }) == 0) {
    throw Error("The joint of {} is not coupled.", both_paths(edit, one, other));
  }
  store(edit, setup);
  return "Uncouple the joint of " + both_paths(edit, one, other);
}

std::string save_study(Edit& edit, const std::string& name, const mechanism::Study& study) {
  Setup setup = setup_of(edit);
  const std::string title = title_from(name, "study");
  setup.studies[title] = study;
  store(edit, setup);
  return fmt::format("Save the study '{}'", title);
}

std::string save_pose(Edit& edit, const std::string& name, const mechanism::SavedPose& pose) {
  Setup setup = setup_of(edit);
  const std::string title = title_from(name, "pose");
  setup.poses[title] = pose;
  store(edit, setup);
  return fmt::format("Save the pose '{}'", title);
}

std::string delete_saved(Edit& edit, std::string_view kind, const std::string& name) {
  if (edit.records().motion.erase(fmt::format("{} {}", kind, name)) == 0) {
    throw Error("There is no {} '{}'.", kind, name);
  }
  return fmt::format("Delete the {} '{}'", kind, name);
}

std::string apply_pose(Edit& edit, const mechanism::SavedPose& pose) {
  const assembly::Tree& tree = edit.original_mockup().tree();
  Setup setup = setup_of(edit);
  motion::HoldGraph graph = hold_graph_of(edit);
  const mechanism::Linkage linkage = linkage_for(graph, setup, pose, edit.services().progress);
  const mechanism::Posture posture = posture_of(linkage, pose, tree);
  const std::vector<Pose> motions = linkage.motions_at(posture);
  const auto nodes = moved_nodes(linkage.mechanism(), motions, tree);
  for (const auto& [node, motion] : nodes) {
    if (const std::optional<Occurrence> fixed = held_by(tree, node, true)) {
      throw Error("{} is fixed, so the pose cannot be applied.", tree.path_of(*fixed));
    }
    if (!tree.relation(tree.use_of(node)).driven.empty()) {
      throw Error("The position of {} follows parameters, so the pose cannot be applied.",
                  tree.path_of(node));
    }
  }
  count_from(setup, linkage, posture, tree);
  store(edit, setup);
  edit.take(posed_bom(linkage.mechanism(), motions, tree));
  return fmt::format("Move {} into a pose", counted(nodes.size(), "node"));
}

assembly::Draft draft_of(const mechanism::SweptVolume& volume, const std::string& name) {
  mesh::Facets skin = volume.skin;
  std::ranges::fill(skin.colours, swept_colour);
  kernel::Shape shape;
  shape.form = kernel::Form::facets;
  shape.data = to_bytes(skin);

  assembly::Draft draft;
  assembly::Part part{.name = name};
  part.model = draft.add_model({{shape, mesh::body_from_facets(skin)}});
  part.attributes[mechanism::swept_attribute] =
      "Up to " + format_length(volume.tolerance) + " too large, and never too small";
  draft.bom.relate(std::nullopt, draft.bom.add(part));
  return draft;
}

std::string add_swept_volume(Edit& edit, const assembly::Draft& volume,
                             const mechanism::Track& track) {
  const mechanism::Mechanism& all = track.mechanism();
  const assembly::Tree& tree = edit.original_mockup().tree();
  std::vector<Pose> moving(all.links.size());
  std::set<std::string> own;
  for (std::uint32_t link = 0; link < all.links.size(); ++link) {
    moving[link] = translation(Vec3::Constant(track.group_of(link) == 0 ? 0 : 1));
  }
  for (const auto& [node, motion] : moved_nodes(all, moving, tree)) {
    own.insert(tree.path_of(node));
  }
  for (const mechanism::Joint& joint : all.joints) {
    for (const Occurrence part : joint.parts) {
      if (track.group_of(joint.a) != track.group_of(joint.b) &&
          track.group_of(all.link_of(tree, part)) == 0) {
        own.insert({tree.path_of(part), tree.path_of(joint.part_a), tree.path_of(joint.part_b)});
      }
    }
  }

  edit.use_shapes_of(volume);
  assembly::Part part = volume.bom.parts.front();
  const std::string description = add_part(edit, 0, std::move(part));
  const std::string path = edit.last_in(tree.path_of(0));
  edit.place(edit.tree().find(path),
             [](const assembly::Tree& now) { return now.world_from(0).inverse(); });
  for (const std::string& other : own) {
    add_rule(edit, {.a = path, .b = other, .note = "It is part of what sweeps this volume"});
  }
  return description;
}

}  // namespace maquette::project
