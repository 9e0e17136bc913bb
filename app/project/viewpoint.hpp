// How a mock-up is being looked at: all that a saved view keeps.
#pragma once

#include "modeler/assembly/occurrence_map.hpp"
#include "modeler/assembly/selector.hpp"
#include "render/scene.hpp"

namespace maquette::project {

using assembly::Occurrence;
using assembly::Occurrences;

/// A look holds for all nodes under its occurrence too, unless one of those has its own.
struct Look {
  std::optional<bool> hidden;
  std::optional<bool> transparent;
  std::optional<Colour> colour;  ///< A colour that is not set gives parts their own back.

  bool operator==(const Look&) const = default;
};

using Looks = std::map<Occurrence, Look>;

/// Gives what `look` sets to these occurrences and all under them.
void apply(Looks& looks, const assembly::Tree& tree, const Occurrences& tops, const Look& look);

/// Hides all but these.
void isolate(Looks& looks, const assembly::Tree& tree, const Occurrences& tops);

struct Explosion {
  double amount = 0;  ///< At 1, each child is twice as far from its parent's middle.
  int levels = 2;     ///< How many levels of the BOM come apart.

  bool operator==(const Explosion&) const = default;
};

/// Pinned to a part, which it follows.
struct Note {
  Occurrence on = 0;
  Vec3 at = Vec3::Zero();  ///< In that part's frame.
  std::string text;

  bool operator==(const Note&) const = default;
};

struct Viewpoint {
  render::Camera camera;
  Looks looks;
  std::vector<render::Section> sections;
  Explosion explosion;
  std::vector<Note> notes;
  std::string finding;  ///< The id of one that is highlighted for as long as it exists, if any.

  bool operator==(const Viewpoint&) const = default;
};

/// The same looks and notes on the same parts, after an edit.
Viewpoint carried(Viewpoint viewpoint, assembly::OccurrenceMap& occurrences);

/// JSON, with paths for occurrences.
std::string encode(const Viewpoint& viewpoint, const assembly::Tree& tree);

/// Drops what it says about paths that do not exist. Throws `Error` if it is damaged.
Viewpoint decode_viewpoint(std::string_view text, const assembly::Tree& tree);

}  // namespace maquette::project
