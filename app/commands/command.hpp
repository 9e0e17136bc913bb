// Every action once: its name, typed arguments, help and effect.
#pragma once

#include "app/commands/context.hpp"
#include "modeler/base/units.hpp"

#include <map>
#include <optional>
#include <span>
#include <vector>

namespace maquette::commands {

enum class ExitStatus : std::uint8_t { clean = 0, needs_attention = 1, could_not_run = 2 };

struct Parameter {
  std::string_view name;   ///< `FILE` is given by position, and `--by` or `-o` by name.
  std::string_view value;  ///< What a named one takes, such as `X,Y,Z`. Empty for a flag.
  std::string_view help;
  bool required = false;
  int count = 1;         ///< How many values it takes; -1 for one or more.
  bool repeats = false;  ///< It may be given again, with another value.

  bool names_the_document() const { return name == "FILE" || name == "PROJECT"; }
};

/// The words that were given for each parameter. A value that is not of the type asked for throws
/// an `Error` that names the parameter.
class Arguments {
 public:
  using Words = std::map<std::string_view, std::vector<std::string>>;

  Arguments() = default;
  Arguments(std::initializer_list<Words::value_type> words) : words_(words) {}

  std::vector<std::string>& operator[](std::string_view name) { return words_[name]; }

  void set_flag(std::string_view name, bool is_given) { words_[name].resize(is_given ? 1 : 0); }

  bool has(std::string_view name) const { return !texts(name).empty(); }
  std::span<const std::string> texts(std::string_view name) const;

  /// How many parameters were given.
  std::size_t count_given() const;

  /// Throws an `Error` if more than one of these was given.
  void allow_one_of(std::initializer_list<std::string_view> names) const;

  /// The parameter's first word, or an empty text if it was not given.
  std::string text(std::string_view name) const;

  /// A length that is not negative.
  double length(std::string_view name, double otherwise) const;

  double number(std::string_view name, double otherwise) const;
  Vec3 point(std::string_view name) const;

  /// The millimetres in a unit of length.
  double unit(std::string_view name) const;

  /// A unit vector.
  Vec3 direction(std::string_view name) const;

  /// A length that may be negative.
  double signed_length(std::string_view name) const;

  /// Two numbers, as `LOW,HIGH`, the first below the second.
  std::pair<double, double> range(std::string_view name) const;
  /// A whole number from 1 to `most`.
  int count(std::string_view name, int otherwise, int most) const;

 private:
  Words words_;
};

/// A whole number from 1 to `most`, or nothing.
std::optional<int> parse_count(std::string_view text, int most);

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view example;  ///< One line. More help may follow it, after an empty one.
  std::vector<Parameter> parameters;
  ExitStatus (*run)(const Arguments&, const Context&);

  /// A script is one step in the history of one project, which some commands cannot be a part of.
  bool is_for_scripts = true;

  /// For a command that takes any FILE: the flags with which it edits, and so needs a project.
  std::vector<std::string_view> editing_flags = {};

  /// The heading under which it is listed. The registry sets it.
  std::string_view topic = {};
};

inline constexpr Parameter file_parameter{
    "FILE", "", "A project, or any file that `import` reads, which is never changed", true};
inline constexpr Parameter project_parameter{"PROJECT", "", "A project file", true};
inline constexpr Parameter path_parameter{"PATH", "", "The occurrence, as `tree` prints it", true};
inline constexpr Parameter only_here_parameter{
    "--only-here", "", "In a subassembly that is used several times, change this use alone"};
inline constexpr Parameter json_parameter{"--json", "", "Print one JSON document"};
inline constexpr Parameter force_parameter{"--force", "", "Replace the output if it exists"};

inline constexpr Parameter inches_parameter{"--inches", "", "Write lengths for people in inches"};
inline constexpr Parameter up_parameter{"--up", "y|z", "The axis that points up in pictures (z)"};
inline constexpr Parameter semicolons_parameter{
    "--semicolons", "",
    "CSV with semicolons and decimal commas, as Excel expects in much of Europe"};

/// Whether the command, with these arguments, needs a project rather than any file.
bool needs_project(const Command& command, const Arguments& arguments);

/// Prints the description of an edit, or that there was nothing to change.
void say_done(const Context& context, const std::optional<std::string>& description);

LengthUnit unit_from(const Arguments& arguments);
bool y_is_up(const Arguments& arguments);

/// All commands, in the order of the help.
std::vector<Command> all_commands();

}  // namespace maquette::commands
