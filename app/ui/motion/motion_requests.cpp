#include "app/ui/motion/motion_requests.hpp"

#include "app/report/moving/motion.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

std::vector<std::string> paths_in(const assembly::Tree& tree, const mechanism::JointName& name) {
  return {tree.path_of(name.node), tree.path_of(name.base)};
}

std::vector<std::string> words_of(std::span<const std::string_view> names) {
  return {names.begin(), names.end()};
}

}  // namespace

mechanism::JointName given_name_of(const MotionTool& motion, std::size_t joint) {
  const mechanism::Joint& own = motion.rig()->linkage->mechanism().joints[joint];
  return {own.part_b, own.part_a};
}

void correct_mechanism(EditorServices& services, const std::string& action,
                       const mechanism::JointName& name) {
  services.run("mechanism",
               {{"ACTION", {action}}, {"PATHS", paths_in(services.view_state().tree(), name)}});
}

EditRequest joint_request(const assembly::Tree& tree, const mechanism::JointName& name,
                          const mechanism::Joint* joint) {
  const bool has_a_kind = joint != nullptr && joint->kind < mechanism::JointKind::fixed;
  const std::string limits = joint != nullptr && joint->limits
                                 ? fmt::format("{}, {}", format_number(joint->limits->low),
                                               format_number(joint->limits->high))
                                 : "";
  return {
      .title = joint != nullptr ? "Change the joint" : "Add a joint",
      .command = "mechanism",
      .arguments = {{"ACTION", {"joint"}}, {"PATHS", paths_in(tree, name)}},
      .about = fmt::format("{} on {}.", tree.part_at(name.node).name, tree.part_at(name.base).name),
      .fields = {{"--kind", "Kind", has_a_kind ? std::string(name_of(joint->kind)) : "revolute", "",
                  Field::Kind::choice, words_of(std::span(mechanism::joint_kind_names).first(5))},
                 {"--axis", "Direction", "", "As found; or x, y, z or X, Y, Z"},
                 {"--at", "Through", "", "As found; or X, Y, Z", Field::Kind::lengths},
                 {"", "Limits", limits, "None; or LOW, HIGH in ° or mm"}},
      .complete = [](std::span<const Field> fields, commands::Arguments& arguments) {
        const std::string& typed = fields.back().text;
        arguments["--limits"] = {trim(typed).empty() ? "none" : typed};
        if (!trim(typed).empty()) {
          arguments.range("--limits");
        }
      }};
}

EditRequest coupling_request(const MotionTool& motion, std::size_t joint) {
  const assembly::Tree& tree = motion.rig()->mockup->tree();
  const std::vector<mechanism::Joint>& joints = motion.rig()->linkage->mechanism().joints;
  std::map<std::string, std::vector<std::string>> others;
  std::vector<std::string> titles;
  for (std::size_t index = 0; index < joints.size(); ++index) {
    titles.push_back(fmt::format("{}. {}", index + 1, report::title_of(joints[index], tree)));
    others[titles.back()] = paths_in(tree, given_name_of(motion, index));
  }
  return {.title = "Couple two joints",
          .command = "mechanism",
          .arguments = {{"ACTION", {"couple"}},
                        {"PATHS", paths_in(tree, given_name_of(motion, joint))}},
          .about = fmt::format("Another joint follows the turn of {}.",
                               report::title_of(joints[joint], tree)),
          .fields = {{"", "Joint", "", "", Field::Kind::choice, titles},
                     {"--kind", "As", "gears", "", Field::Kind::choice,
                      words_of(mechanism::coupling_kind_names)},
                     {"--ratio", "Ratio", "", "Gears or a belt: its turns for one"},
                     {"--per-turn", "Slide", "", "A rack or a screw: mm for one turn"}},
          .complete = [others](std::span<const Field> fields, commands::Arguments& arguments) {
            const auto other = others.find(fields.front().text);
            if (other == others.end()) {
              throw Error("Choose the joint from the list.");
            }
            std::ranges::copy(other->second, std::back_inserter(arguments["PATHS"]));
          }};
}

EditRequest swept_volume_request(const MotionTool& motion) {
  const assembly::Tree& tree = motion.rig()->mockup->tree();
  const mechanism::Track& track = *motion.proof()->track;
  std::vector<std::string> moving;
  for (std::uint32_t link = 0; link < track.mechanism().links.size(); ++link) {
    if (track.group_of(link) != 0) {
      moving.push_back(tree.path_of(track.mechanism().links[link].chief));
    }
  }
  return {.title = "Add a swept volume",
          .command = "motion",
          .arguments = {{"--study", {motion.study_name()}}, {"--add", {""}}},
          .about = "It becomes a part, which is never too small. Export it as any other.",
          .fields = {{"--swept", "Link", moving.size() == 1 ? moving.front() : "", "",
                      Field::Kind::choice, moving},
                     {"--within",
                      "Excess",
                      "",
                      "At most; a sixtieth of its size",
                      Field::Kind::lengths,
                      {},
                      1}}};
}

}  // namespace maquette::ui
