// The forms that correct a mechanism, and that save what it has shown.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/motion/motion_tool.hpp"

namespace maquette::ui {

/// The two nodes by which a joint is corrected.
mechanism::JointName given_name_of(const MotionTool& motion, std::size_t joint);

/// Runs an action of the `mechanism` command on two nodes.
void correct_mechanism(EditorServices& services, const std::string& action,
                       const mechanism::JointName& name);

/// Adds or changes the joint between two nodes. `joint` is what they have now, or null.
EditRequest joint_request(const assembly::Tree& tree, const mechanism::JointName& name,
                          const mechanism::Joint* joint);

/// Lets another joint follow the turn of this one.
EditRequest coupling_request(const MotionTool& motion, std::size_t joint);

/// The study must be saved under its name.
EditRequest swept_volume_request(const MotionTool& motion);

}  // namespace maquette::ui
