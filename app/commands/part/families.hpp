// What `family`, `add --family` and the window share: reading a family, writing its files, and
// placing one of its sizes.
#pragma once

#include "app/commands/command.hpp"
#include "modeler/design/family/pattern.hpp"
#include "modeler/design/family/recognition/recognition.hpp"
#include "modeler/design/family/sizes.hpp"

namespace maquette::commands {

inline constexpr std::array family_parameters{
    Parameter{"--table", "SIZES", "CSV or XLSX, with a column for each variable"},
    Parameter{"--revolve", "", "Turn the view about its main centre line"},
    Parameter{"--extrude", "MM", "Or give it this thickness, which may be a variable or a column"},
    Parameter{"--view", "N", "The view that is swept (the one with the most dimensions)"},
    Parameter{"--base", "X,Y", "The point of the drawing that stays put"},
    Parameter{"--name", "OLD=NEW", "Rename a variable; may be repeated", false, 1, true},
    Parameter{"--dimension", "NAME=POINTS",
              "Add one: X,Y,X,Y with or without ,x ,y or ,angle; or X,Y on a circle", false, 1,
              true},
    Parameter{"--sheet", "NAME", "Which sheet of a workbook has the table"},
    Parameter{"--encoding", "NAME", "How text in the files is encoded: cp949, gbk, latin1, ..."}};

/// A drawing or a neutral file. It never changes.
struct FamilySource {
  /// Throws `Error`.
  static std::shared_ptr<const FamilySource> read(const std::filesystem::path& file,
                                                  const std::string& encoding,
                                                  const Context& context);
  static std::shared_ptr<const FamilySource> from(std::string bytes,
                                                  const std::filesystem::path& file,
                                                  const std::string& encoding,
                                                  const Context& context);

  std::filesystem::path file;
  std::optional<family::Sheet> sheet;  ///< Only a drawing has a sheet.
  family::Family neutral = {};         ///< Otherwise.
};

/// All that the user says about a source.
struct FamilyOrder {
  family::Choices choices;
  std::optional<family::Sweep> sweep;  ///< Without a sweep, a neutral file keeps its own.
  std::string depth;                   ///< As typed.
  std::optional<family::SizeTable> table;
};

/// The titles that a table for it may have.
std::set<std::string> variable_names(const FamilySource& source, const FamilyOrder& order);

/// Throws `Error`.
family::Family make_family(const FamilySource& source, FamilyOrder order, const Context& context);

struct ReadFamily {
  family::Family family;
  std::vector<std::filesystem::path> inputs;
};

/// Reads a family from the file that a parameter names, and the flags above.
ReadFamily read_family(const Arguments& arguments, std::string_view parameter,
                       const Context& context);

/// Gives a notice for each of its remarks. Throws an `Error` if the family gives no solid.
family::Pattern told_pattern(const family::Family& family, const Context& context);

/// Writes the neutral file, the module, and the drawing and the solid of each size that is
/// possible. A notice names each one that is not, and then the status is `needs_attention`.
ExitStatus write_family(const ReadFamily& read, const std::filesystem::path& folder,
                        const Context& context);

/// Adds a part to PARENT, by NAME, --size, --number, --material and --only-here.
ExitStatus place_member(const family::Family& family, const Arguments& arguments,
                        const Context& context);

}  // namespace maquette::commands
