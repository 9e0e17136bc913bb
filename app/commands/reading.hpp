// How files of other programs are read: the same flags for every command that takes one.
#pragma once

#include "app/commands/command.hpp"
#include "modeler/exchange/import.hpp"

namespace maquette::commands {

inline constexpr std::array reading_parameters{
    Parameter{"--encoding", "NAME",
              "How text in the file is encoded: cp949, gbk, shift-jis, latin1, ..."},
    Parameter{"--unit", "UNIT", "That of a mesh: um, mm, cm, m, in or ft (mm; m for glTF)"},
    Parameter{"--column", "ROLE=COLUMN", "What a table's column is for, such as Name=Benennung",
              false, 1, true},
    Parameter{"--sheet", "NAME", "Which sheet of a workbook to read"},
    Parameter{"--outside", "", "Follow references to files outside the folder, too"}};

/// Throws an `Error` that names the flag.
exchange::ImportOptions reading_from(const Arguments& arguments);

}  // namespace maquette::commands
