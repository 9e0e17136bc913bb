// The commands that list and correct a mechanism, and that manage its poses.
#include "app/commands/editing.hpp"
#include "app/project/motion_edits.hpp"
#include "app/report/moving/motion.hpp"
#include "modeler/base/text.hpp"
#include "modeler/mechanism/finding.hpp"

#include <fmt/format.h>

#include <ostream>

namespace maquette::commands {
namespace {

using mechanism::JointKind;

struct Correction {
  std::string_view action;
  std::size_t paths;
  std::string_view flags;  // Those that it takes, parted by blanks.
};

constexpr auto corrections = std::to_array<Correction>({{"joint", 2, "--kind --axis --at --limits"},
                                                        {"lock", 2, ""},
                                                        {"join", 2, ""},
                                                        {"remove", 2, ""},
                                                        {"split", 2, ""},
                                                        {"reset", 2, ""},
                                                        {"ground", 1, ""},
                                                        {"unground", 0, ""},
                                                        {"couple", 4, "--kind --ratio --per-turn"},
                                                        {"uncouple", 2, ""}});

template <typename Kind>
Kind kind_from(const Arguments& arguments, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, to_lower(arguments.text("--kind")));
  if (found == names.end()) {
    throw Error("--kind: '{}' is not one of {}.", arguments.text("--kind"), fmt::join(names, ", "));
  }
  return static_cast<Kind>(found - names.begin());
}

void require_sound_correction(const Arguments& arguments) {
  const std::string action = arguments.text("ACTION");
  const auto* own = std::ranges::find(corrections, action, &Correction::action);
  if (own == corrections.end()) {
    std::vector<std::string_view> known;
    std::ranges::transform(corrections, std::back_inserter(known), &Correction::action);
    throw Error("'{}' is no action. Use one of {}.", action, fmt::join(known, ", "));
  }
  if (arguments.texts("PATHS").size() != own->paths) {
    throw Error("`{}` takes {}.", action, counted(own->paths, "path"));
  }
  for (const char* flag :
       {"--kind", "--axis", "--at", "--limits", "--ratio", "--per-turn", "--around", "--json"}) {
    if (arguments.has(flag) && !is_among(own->flags, flag)) {
      throw Error("{} does not go with `{}`.", flag, action);
    }
  }
}

// What the flags leave open stays as it was given before.
mechanism::GivenJoint joint_from(const Arguments& arguments, Edit& edit,
                                 const mechanism::JointName& name) {
  mechanism::GivenJoint joint{name};
  for (const mechanism::GivenJoint& known :
       project::setup_in(edit.records(), edit.tree()).setup.joints) {
    if (known.name.node == name.node && known.name.base == name.base &&
        known.kind < JointKind::fixed) {
      joint = known;
    }
  }
  const Pose base_from_world = edit.tree().world_from(name.base).inverse();
  if (arguments.has("--kind")) {
    joint.kind = kind_from<JointKind>(arguments, mechanism::joint_kind_names);
  }
  if (arguments.has("--axis")) {
    joint.name.sense = base_from_world.linear * arguments.direction("--axis");
  }
  if (arguments.has("--at")) {
    joint.point = base_from_world * arguments.point("--at");
    joint.kind = joint.kind.value_or(JointKind::revolute);
  }
  if (arguments.text("--limits") == "none") {
    joint.limits.reset();
  } else if (arguments.has("--limits")) {
    const auto [low, high] = arguments.range("--limits");
    joint.limits = {low, high};
  }
  return joint;
}

std::string couple_as_asked(const Arguments& arguments, Edit& edit,
                            std::span<const assembly::Occurrence> nodes) {
  using mechanism::CouplingKind;
  const CouplingKind kind = arguments.has("--kind")
                                ? kind_from<CouplingKind>(arguments, mechanism::coupling_kind_names)
                                : CouplingKind::gears;
  const bool is_of_turns = kind <= CouplingKind::belt;
  if (is_of_turns ? arguments.has("--per-turn")
                  : arguments.has("--ratio") || !arguments.has("--per-turn")) {
    throw Error("Gears and a belt take --ratio. A rack and a screw need --per-turn.");
  }
  return couple(edit, kind, {nodes[0], nodes[1]}, {nodes[2], nodes[3]},
                !is_of_turns ? std::optional(arguments.signed_length("--per-turn") / 360)
                : arguments.has("--ratio") ? std::optional(arguments.number("--ratio", 1))
                                           : std::nullopt);
}

std::string correct_as_asked(const Arguments& arguments, Edit& edit) {
  const std::string action = arguments.text("ACTION");
  assembly::Occurrences nodes;
  for (const std::string& path : arguments.texts("PATHS")) {
    nodes.push_back(edit.tree().find(path));
  }
  if (nodes.size() < 2) {
    return set_ground(edit, nodes.empty() ? std::nullopt : std::optional(nodes[0]));
  }
  if (action == "couple") {
    return couple_as_asked(arguments, edit, nodes);
  }
  if (action == "reset" || action == "uncouple") {
    return (action == "reset" ? project::reset_joint : project::uncouple)(edit, nodes[0], nodes[1]);
  }
  const mechanism::JointName name{nodes[0], nodes[1]};
  return give_joint(
      edit, action == "joint"
                ? joint_from(arguments, edit, name)
                : mechanism::GivenJoint{
                      name, is_among("lock join", action) ? JointKind::fixed : JointKind::none});
}

ExitStatus run_mechanism(const Arguments& arguments, const Context& context) {
  if (arguments.has("ACTION")) {
    require_sound_correction(arguments);
    const project::Edited edited =
        document_for(arguments, context)
            ->edit([&](Edit& edit) { return correct_as_asked(arguments, edit); }, context);
    say_done(context, edited.description);
    return ExitStatus::clean;
  }
  for (const char* flag : {"--kind", "--axis", "--at", "--limits", "--ratio", "--per-turn"}) {
    if (arguments.has(flag)) {
      throw Error("{} goes with an action, such as `joint`.", flag);
    }
  }

  const std::shared_ptr<Document> document = document_for(arguments, context);
  const assembly::Tree& tree = document->mockup()->tree();
  const project::StoredSetup stored = project::setup_in(*document->records(), tree);
  motion::HoldGraph graph(*document->mockup(), document->records()->tolerance, context.progress);
  const mechanism::Linkage linkage(find_mechanism(
      graph, stored.setup, {arguments.has("--around") ? tree.find(arguments.text("--around")) : 0},
      {}, context.progress));
  const report::MechanismListing listing{linkage.mechanism(), freedom_of(linkage),
                                         gear_proposals(linkage.mechanism(), graph.surroundings()),
                                         stored};
  if (arguments.has("--json")) {
    report::write_mechanism_json(context.out(), listing, tree);
  } else {
    report::write_mechanism_text(context.out(), listing, tree, unit_from(arguments));
  }
  return ExitStatus::clean;
}

ExitStatus run_pose(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--apply", "--delete"});
  if (!arguments.has("--apply") && !arguments.has("--delete")) {
    throw Error("Give --apply or --delete. `maquette problems --pose` checks a pose.");
  }
  const std::string name = arguments.text("NAME");
  return edit_project(arguments, context, [&](Edit& edit) {
    return arguments.has("--delete")
               ? delete_saved(edit, "pose", name)
               : apply_pose(edit, project::setup_in(edit.records(), edit.tree()).pose(name));
  });
}

}  // namespace

Command mechanism_command() {
  return {
      .name = "mechanism",
      .summary = "List the links and joints that the geometry gives, or correct them",
      .example =
          "maquette mechanism wiper.maq joint /wiper/rocker /wiper/frame --limits -60,60\n\n"
          "A joint is named by two nodes: the one that moves, and the one that it moves on.\n"
          "  joint NODE BASE        add or change a joint\n"
          "  lock|join NODE BASE    make their links one\n"
          "  remove|split NODE BASE keep them apart, with no joint\n"
          "  reset NODE BASE        leave them to the geometry again\n"
          "  ground NODE, unground  choose what stays\n"
          "  couple NODE BASE NODE BASE\n"
          "                         let the second joint follow the first's turn\n"
          "  uncouple NODE BASE",
      .parameters = {file_parameter,
                     {"ACTION", "", "What to correct, as below. Without one, all is listed"},
                     {"PATHS", "", "The nodes that the action is about", false, -1},
                     {"--kind", "KIND",
                      "revolute, sliding, cylindrical, planar or ball; gears, belt, rack or screw"},
                     {"--axis", "AXIS", "The joint's direction in the world (as found)"},
                     {"--at", "X,Y,Z", "A point of its axis in the world (as found)"},
                     {"--limits", "LOW,HIGH",
                      "Degrees or millimetres from its present position, or none"},
                     {"--ratio", "N",
                      "The second joint's turns for one of the first (by the gears' teeth)"},
                     {"--per-turn", "MM", "How far a rack or a screw slides in one turn"},
                     {"--around", "PATH", "List only the mechanism that this node is part of"},
                     inches_parameter,
                     json_parameter},
      .run = run_mechanism,
      .editing_flags = {"ACTION"}};
}

Command pose_command() {
  return {"pose",
          "Move the product's parts into a saved pose, or delete the pose",
          "maquette pose wiper.maq Raised --apply",
          {project_parameter,
           {"NAME", "", "As `motion --save-pose` or the window has saved it", true},
           {"--apply", "", "Change the positions in the BOM"},
           {"--delete", "", "Delete it"}},
          run_pose};
}

}  // namespace maquette::commands
