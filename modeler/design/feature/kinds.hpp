// Each kind of feature once: its options, from which the command line's words and the window's
// forms are made, and how it is built.
#pragma once

#include "modeler/design/feature/feature.hpp"

namespace maquette::feature {

struct Option {
  enum class Type : std::uint8_t {
    size,    ///< A length above zero.
    length,  ///< Any length.
    angle,
    factor,
    count,
    choice,
    colour,
    line,   ///< Of its own sketch.
    plane,  ///< From here on, references.
    face,
    axis,
    direction,
    neighbour,
    edges,
    faces,
    points,
    features,
  };

  std::string_view key;
  Type type;

  /// What holds unless it is given. Without one, it has to be given wherever it applies.
  std::string_view usual = {};

  std::string_view words = {};  ///< The choices, parted by blanks.
  std::string_view when = {};   ///< It applies only with this choice: `end blind symmetric`.

  bool is_value() const { return type <= Type::count; }
  bool is_reference() const { return type >= Type::plane; }
  bool takes_many() const { return type >= Type::edges; }
  Measure measure() const;
  bool applies_to(const Feature& feature) const;
};

/// What a feature takes from its sketch.
enum class Drawing : std::uint8_t { none, outline, points };

struct Kind {
  std::string_view name;
  std::string_view summary;
  std::vector<Option> options;
  Drawing drawing = Drawing::none;

  /// Sets the values that follow from the keys that were just given, if there are such.
  void (*complete)(Feature& feature, const std::set<std::string>& given) = nullptr;

  /// Whether each of its values becomes a parameter of the part. See own_parameters.hpp.
  bool has_own_parameters = false;

  /// The choices that a new feature gets. One that was stored without them keeps the usual ones.
  std::map<std::string, std::string, std::less<>> first_choices = {};

  const Option* find(std::string_view key) const;

  /// Throws an `Error` that lists the keys.
  const Option& operator[](std::string_view key) const;
};

std::span<const Kind> all_kinds();
const Kind* find_kind(std::string_view name);

/// Throws an `Error` that lists them.
const Kind& kind_named(std::string_view name);

/// That of a family's member has an option for each variable, and lives as long as the feature.
const Kind& kind_of(const Feature& feature);

/// Those that place a sketch, and then these.
std::vector<Option> on_a_plane(std::initializer_list<Option> more);

/// Throws an `Error` if the option cannot have this value.
void require_in_range(const Feature& feature, const Option& option, double value);

}  // namespace maquette::feature
