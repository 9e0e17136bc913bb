// A feature's options as words: `depth=12`, `on=block.end`, `edge=50,10,30`.
#pragma once

#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/neighbours.hpp"
#include "modeler/design/sketch/actions.hpp"

namespace maquette::feature {

/// Reads what was typed for a value. Throws `Error`.
using Binder = std::function<sketch::Bound(const std::string& typed, Measure measure)>;

/// Keys with what was typed for them, in order.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// Throws an `Error` for a word that is not `KEY=VALUE`.
Settings settings_in(std::span<const std::string> words);

/// Removes the settings with this key, and returns what was typed for them.
std::vector<std::string> take(Settings& settings, std::string_view key);

/// Reads `xy`, `x`, a feature's name, a face as `block.end`, an edge as `block.end+slot.P1.back`,
/// or a point `X,Y,Z` of the part, which `face@` or `edge@` may precede. The named feature must
/// come before `user`. Throws `Error`.
Reference reference_from(const History& history, const Feature& user, const std::string& word);

/// Sets the kind's options, the sketch's dimensions, and the sources of projected entities. An
/// option that applies only with a certain choice also makes that choice. Throws an `Error` if a
/// required option is then missing.
void set_options(const History& history, Feature& feature, const Settings& settings,
                 const Binder& bind, const Seat& seat = {});

/// Whether one of the feature's references is still only a point, and not yet a name.
bool has_open_pick(const Feature& feature);

/// Throws an `Error` if the name is taken, or could be read as something other than a feature.
void require_free_name(const History& history, const std::string& name);

/// `hole1`, or the next number that is free.
std::string free_name(const History& history, std::string_view stem);

}  // namespace maquette::feature
