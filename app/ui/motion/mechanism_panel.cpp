#include "app/ui/motion/mechanism_panel.hpp"

#include "app/commands/parse.hpp"
#include "app/project/motion_edits.hpp"
#include "app/report/moving/motion.hpp"
#include "app/ui/motion/motion_requests.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"
#include "modeler/mechanism/posing.hpp"

namespace maquette::ui {
namespace {

constexpr std::size_t most_joints_in_sight = 6;
constexpr std::size_t most_collisions_listed = 4;

void draw_joint_list(Session& session) {
  MotionTool& motion = session.motion_tool();
  const mechanism::Mechanism& all = motion.rig()->linkage->mechanism();
  const float height = ImGui::GetTextLineHeightWithSpacing();
  const float rows =
      std::min<float>(static_cast<float>(all.joints.size()), most_joints_in_sight + 0.5F);
  ImGui::BeginChild("joints", {0, rows * height + em(0.2F)});
  ImGui::SetCursorPosY(em(0.15F));
  for_visible_rows(all.joints.size(), height, [&](int index) {
    const mechanism::Joint& joint = all.joints[index];
    if (begin_row(index, motion.joint() == static_cast<std::size_t>(index))) {
      motion.choose(index);
    }
    mark_widget(Widget::joint_row, index);
    tooltip(report::describe(joint, session.unit()));
    symbol(Symbol::disc, joint.b == 0 ? theme().faint : colour_of_link(joint.b));
    name_text(report::title_of(joint, session.view_state().tree()), {},
              ImGui::GetContentRegionAvail().x - width_of(name_of(joint.kind)) - em(0.6F));
    text_at_end(name_of(joint.kind), theme().faint);
  });
  ImGui::EndChild();
}

void draw_joint_buttons(Session& session, EditForm& form, std::size_t index) {
  const MotionTool& motion = session.motion_tool();
  const mechanism::Joint& joint = motion.rig()->linkage->mechanism().joints[index];
  const mechanism::JointName name = given_name_of(motion, index);
  if (ImGui::Button("Change…")) {
    form.ask(session, joint_request(session.view_state().tree(), name, &joint));
  }
  mark_widget(Widget::change_joint);
  tooltip("Set its kind, its axis or its limits");
  if (button_in_line("Lock")) {
    correct_mechanism(session, "lock", name);
  }
  mark_widget(Widget::lock_joint);
  tooltip("Make its two links one");
  if (button_in_line("Remove")) {
    correct_mechanism(session, "remove", name);
  }
  tooltip("Keep its two links apart, with no joint");
  if (joint.turns() && joint.kind < mechanism::JointKind::planar) {
    if (button_in_line("Couple…")) {
      form.ask(session, coupling_request(motion, index));
    }
    mark_widget(Widget::couple_joint);
  }
}

void draw_posture(Session& session, Prompt& prompt) {
  MotionTool& motion = session.motion_tool();
  const assembly::Tree& tree = session.view_state().tree();
  const std::vector<mechanism::Collision>& collisions = motion.collisions();
  section("This pose");
  if (collisions.empty()) {
    text("Nothing collides.", theme().good);
  }
  for (const mechanism::Collision& one :
       std::span(collisions).first(std::min(collisions.size(), most_collisions_listed))) {
    clipped_text(tree.part_at(one.a).name + " runs into " + tree.part_at(one.b).name,
                 theme().danger);
  }
  if (collisions.size() > most_collisions_listed) {
    text(fmt::format("and {} more", collisions.size() - most_collisions_listed), theme().danger);
  }

  const auto pose = [&] { return saved_pose_of(*motion.rig()->linkage, motion.posture(), tree); };
  if (ImGui::Button("Back to rest")) {
    motion.go_to_rest();
  }
  if (button_in_line("Save…")) {
    prompt.ask("Save the pose", "Its name", "", [&session, own = pose()](const std::string& name) {
      session.edit([=](project::Edit& edit) { return save_pose(edit, name, own); });
    });
  }
  mark_widget(Widget::save_pose);
  if (button_in_line("Apply")) {
    session.edit([own = pose()](project::Edit& edit) { return apply_pose(edit, own); });
    motion.close_study();
  }
  mark_widget(Widget::apply_pose);
  tooltip("Move the parts of the product to where they are now");
}

void draw_selection_buttons(Session& session, EditForm& form) {
  const Occurrences selection = session.view_state().selection();
  const assembly::Tree& tree = session.view_state().tree();
  section("Correct it");
  if (selection.size() == 1) {
    if (ImGui::Button("Make it the ground")) {
      session.run("mechanism", {{"ACTION", {"ground"}}, {"PATHS", {tree.path_of(selection[0])}}});
    }
  } else if (selection.size() == 2) {
    // The lighter node moves on the heavier one.
    const auto volume = [&](Occurrence node) {
      return session.view_state().mockup().weight(tree.use_of(node).part).volume;
    };
    const auto [node, base] = std::ranges::minmax(selection, {}, volume);
    if (ImGui::Button("Add a joint…")) {
      form.ask(session, joint_request(tree, {node, base}, nullptr));
    }
    if (button_in_line("Join")) {
      correct_mechanism(session, "join", {node, base});
    }
    if (button_in_line("Split")) {
      correct_mechanism(session, "split", {node, base});
    }
    return;
  }
  wrapped_text("Ctrl+click two parts to add a joint, or to join or split their links.",
               theme().faint);
}

// A line of text with a button at its end. Returns whether the button was clicked.
bool removable_line(int id, const std::string& content, std::string_view what_for) {
  ImGui::PushID(id);
  ImGui::AlignTextToFramePadding();
  const float end = ImGui::GetContentRegionMax().x - em(1.75F);
  clipped_text(content, {}, end - ImGui::GetCursorPosX());
  ImGui::SameLine(end);
  const bool clicked = icon_button(Icon::remove, what_for);
  ImGui::PopID();
  return clicked;
}

void draw_corrections(Session& session) {
  const MotionTool& motion = session.motion_tool();
  const mechanism::Setup& setup = motion.stored().setup;
  const assembly::Tree& tree = session.view_state().tree();
  const auto name_at = [&](Occurrence node) { return tree.part_at(node).name; };
  int id = 0;
  if (setup.ground && removable_line(++id, "Ground: " + name_at(*setup.ground), "Take it back")) {
    session.run("mechanism", {{"ACTION", {"unground"}}});
  }
  for (const mechanism::GivenJoint& joint : setup.joints) {
    const std::string kind = !joint.kind                                 ? "Limits"
                             : joint.kind == mechanism::JointKind::fixed ? "Locked"
                             : joint.kind == mechanism::JointKind::none
                                 ? "Split"
                                 : capitalised(name_of(*joint.kind));
    if (removable_line(
            ++id,
            fmt::format("{}: {}, {}", kind, name_at(joint.name.node), name_at(joint.name.base)),
            "Leave it to the geometry again")) {
      correct_mechanism(session, "reset", joint.name);
    }
  }
  for (const mechanism::GivenCoupling& coupling : setup.couplings) {
    if (removable_line(++id,
                       fmt::format("{}: {}, {}", capitalised(name_of(coupling.kind)),
                                   name_at(coupling.first.node), name_at(coupling.second.node)),
                       "Uncouple them")) {
      correct_mechanism(session, "uncouple", coupling.second);
    }
  }
  for (const auto& [row, why] : motion.stored().broken) {
    if (removable_line(++id, fmt::format("Not used: {}. {}", row, why), "Delete it")) {
      session.edit([name = row](project::Edit& edit) {
        edit.records().motion.erase(name);
        return "Delete the unusable " + name.substr(0, name.find(' '));
      });
    }
  }
}

void draw_gear_proposals(Session& session) {
  const MotionTool::Rig& rig = *session.motion_tool().rig();
  const mechanism::Mechanism& all = rig.linkage->mechanism();
  const assembly::Tree& tree = rig.mockup->tree();
  for (const mechanism::Coupling& gears : rig.proposals) {
    ImGui::PushID(&gears);
    wrapped_text(capitalised(report::describe(gears, all, tree, session.unit())) + '.');
    if (accent_button("Couple them")) {
      session.edit([first = all.name_of(tree, gears.first),
                    second = all.name_of(tree, gears.second)](project::Edit& edit) {
        return couple(edit, mechanism::CouplingKind::gears, first, second, std::nullopt);
      });
    }
    ImGui::PopID();
  }
}

}  // namespace

void MechanismPanel::draw_drive(Session& session, std::size_t joint) {
  MotionTool& motion = session.motion_tool();
  const MotionTool::Rig& rig = *motion.rig();
  const mechanism::Mechanism& all = rig.linkage->mechanism();
  const mechanism::Joint& own = all.joints[joint];
  if (own.kind == mechanism::JointKind::cylindrical) {
    turns_ = segments(std::array<std::string_view, 2>{"Slide", "Turn"}, turns_ ? 1 : 0)
                 .value_or(turns_ ? 1 : 0) == 1;
  }
  const mechanism::JointValue value{joint, own.slides() && !(own.turns() && turns_)};
  const double scale = value.slides ? millimetres_in(session.unit()) : 1;
  const double usual = own.limits && value.slides == own.slides() ? own.limits->high
                       : value.slides                             ? 100
                                                                  : 360;
  fact("Now at", project::drive_text(value.slides, rig.linkage->reading_of(motion.posture(), value),
                                     session.unit()));

  ImGui::AlignTextToFramePadding();
  text("From", theme().faint);
  ImGui::SameLine();
  bool is_asked = text_field("##from", from_, em(3.2F), "0");
  ImGui::SameLine();
  text("to", theme().faint);
  ImGui::SameLine();
  is_asked = text_field("##to", to_, em(3.2F), format_number(usual / scale).c_str()) || is_asked;
  mark_widget(Widget::drive_to);
  ImGui::SameLine();
  text(value.slides ? name_of(session.unit()) : "°", theme().faint);
  go_on_in_line(em(3.6F));
  is_asked = accent_button("Prove") || is_asked;
  mark_widget(Widget::prove_motion);
  const bool is_added = motion.study() && ImGui::Button("Add it to the timeline");
  if (is_asked || is_added) {
    try {
      const auto read = [&](const std::string& typed, double otherwise) {
        return trim(typed).empty() ? otherwise
               : value.slides      ? parse_length(typed, session.unit())
                                   : parse_number(trim(typed));
      };
      mechanism::Study study = is_added ? *motion.study() : mechanism::Study{all.links[0].chief};
      const double begins =
          is_added ? std::ranges::max(study.drives, {}, &mechanism::Drive::ends).ends : 0;
      mechanism::Drive drive{all.name_of(rig.mockup->tree(), value), read(from_, 0),
                             read(to_, usual), begins, begins + 1};
      for (const mechanism::Drive& earlier : study.drives) {
        if (const auto other = all.value_of(rig.mockup->tree(), earlier.joint);
            other.joint == joint && other.slides == value.slides) {
          drive.from = other.sign * earlier.to;
        }
      }
      study.drives.push_back(drive);
      motion.prove(study, is_added ? motion.study_name() : "");
      wanted_ = Tab::study;
      complaint_.clear();
    } catch (const Error& error) {
      complaint_ = error.what();
    }
  }
  if (!complaint_.empty()) {
    wrapped_text(complaint_, theme().danger);
  }
}

void MechanismPanel::draw_saved(Session& session) {
  MotionTool& motion = session.motion_tool();
  const mechanism::Setup setup = motion.stored().setup;
  const auto row = [&](const char* kind, const std::string& name, bool is_chosen) {
    ImGui::PushID(kind);
    ImGui::PushID(name.data(), name.data() + name.size());
    const float end = ImGui::GetContentRegionMax().x - em(1.75F);
    const bool clicked = begin_row(0, is_chosen, ImGui::GetFrameHeight());
    mark_widget(Widget::saved_motion, name);
    ImGui::AlignTextToFramePadding();
    clipped_text(name, {}, end - em(4));
    ImGui::SameLine(end);
    if (icon_button(Icon::remove, "Delete it")) {
      session.edit([=](project::Edit& edit) { return delete_saved(edit, kind, name); });
    }
    ImGui::PopID();
    ImGui::PopID();
    return clicked;
  };
  if (!setup.studies.empty()) {
    section("Studies");
  }
  for (const auto& [name, study] : setup.studies) {
    if (row("study", name, motion.study() && motion.study_name() == name)) {
      motion.prove(study, name);
      wanted_ = Tab::study;
    }
  }
  if (!setup.poses.empty()) {
    section("Poses");
  }
  for (const auto& [name, pose] : setup.poses) {
    if (row("pose", name, false)) {
      motion.show_pose(pose);
    }
    ImGui::PushID(&pose);
    clipped_text("List its problems", theme().accent);
    if (is_link_clicked()) {
      session.run_line(line_of(commands::command_named("problems"), {{"--pose", {name}}}));
      wanted_ = Tab::console;
    }
    ImGui::PopID();
  }
}

std::optional<Tab> MechanismPanel::draw(Session& session, Prompt& prompt, EditForm& form) {
  MotionTool& motion = session.motion_tool();
  if (motion.rig() == nullptr) {
    if (motion.failure().empty()) {
      wrapped_text(motion.is_searching()
                       ? "Finding the joints…"
                       : "The search was cancelled. Choose Motion again to repeat it.",
                   theme().faint);
    } else {
      wrapped_text(motion.failure(), theme().danger);
    }
    draw_corrections(session);
    return std::nullopt;
  }

  const MotionTool::Rig rig = *motion.rig();
  const mechanism::Mechanism& all = rig.linkage->mechanism();
  if (all.links_of_parts.empty()) {
    wrapped_text("Click a part of the mechanism that you want to move.", theme().faint);
  } else if (all.joints.empty()) {
    strong_text("No joints");
    wrapped_text("No shaft, guide or ball lets these parts move against each other.",
                 theme().faint);
  } else {
    strong_text(report::summary_of(all, rig.freedom));
    draw_joint_list(session);
    draw_gear_proposals(session);
  }
  if (const std::optional<std::size_t> joint = motion.joint()) {
    ImGui::Separator();
    if (all.joints[*joint].kind < mechanism::JointKind::planar) {
      draw_drive(session, *joint);
    }
    draw_joint_buttons(session, form, *joint);
  } else if (!all.joints.empty()) {
    wrapped_text("Choose a joint to drive it.", theme().faint);
  }
  if (!motion.study() && !motion.failure().empty()) {
    wrapped_text(motion.failure(), theme().danger);
  }
  if (!motion.is_at_rest()) {
    draw_posture(session, prompt);
  }
  draw_saved(session);
  draw_selection_buttons(session, form);
  draw_corrections(session);
  return std::exchange(wanted_, std::nullopt);
}

}  // namespace maquette::ui
