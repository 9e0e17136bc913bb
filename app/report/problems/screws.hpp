// The list of screwed joints, and the room for their tools.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/check/fitup/screws/screwed_joint.hpp"
#include "modeler/check/fitup/screws/tool_access.hpp"

#include <iosfwd>

namespace maquette::report {

using ScrewedJoints = std::span<const fitup::ScrewedJoint>;

/// "washer (1.6 mm), cover (8 mm)": each part with its thickness along the screw.
std::string stack_of(const assembly::Tree& tree, const fitup::ScrewedJoint& joint,
                     LengthUnit unit = {});

/// What is wrong with a joint: "Too long: M6×16 would fit". Empty for a sound one.
std::string flaw_of(const fitup::ScrewedJoint& joint);

/// Joints that read alike are written once, with their number.
void write_screws_text(std::ostream& out, const assembly::Tree& tree, ScrewedJoints joints,
                       LengthUnit unit);

/// Writes `"screws": [...]`. Unless `in_full`, each has only its size and its engagement.
void write_screws_list(std::ostream& out, const assembly::Tree& tree, ScrewedJoints joints,
                       bool in_full);

std::string screws_csv(const assembly::Tree& tree, ScrewedJoints joints, bool semicolons);

/// The room for a tool in words: "Fits, and swings through 120°", "Does not fit".
std::string room_of(const fitup::ToolEnvelope& tool);

void write_tools_text(std::ostream& out, const assembly::Tree& tree,
                      std::span<const fitup::ToolEnvelope> tools);
void write_tools_json(std::ostream& out, const assembly::Tree& tree,
                      std::span<const fitup::ToolEnvelope> tools);

void write_identity_text(std::ostream& out, const assembly::Part& part,
                         const fasteners::Identity& identity);
void write_identity_json(std::ostream& out, const assembly::Part& part,
                         const fasteners::Identity& identity);

}  // namespace maquette::report
