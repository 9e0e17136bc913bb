// What reviewers draw on the product: notes, texts, arrows, clouds and kept dimensions. A mark is
// pinned to parts, moves with them, and belongs to the project rather than to one view.
#pragma once

#include "app/project/edit.hpp"

namespace maquette::project {

enum class MarkKind : std::uint8_t { note, text, arrow, cloud, dimension };

inline constexpr std::array<std::string_view, 5> mark_kind_names{"note", "text", "arrow", "cloud",
                                                                 "dimension"};

inline std::string_view name_of(MarkKind kind) {
  return mark_kind_names.at(static_cast<std::size_t>(kind));
}

/// Throws an `Error` if the name is that of no kind.
MarkKind mark_kind_named(std::string_view name);

/// A mark in one tree. The ends are an arrow's tip and tail, a cloud's middle and a point of its
/// rim, or those of a dimension line. A note or a text has one point twice.
struct Mark {
  struct End {
    Occurrence on = 0;
    Vec3 at = Vec3::Zero();  ///< In that node's frame.
  };

  MarkKind kind = MarkKind::note;
  std::string text;  ///< For a dimension, the figure as it was measured.
  std::array<End, 2> ends;
  std::string view = {};  ///< The encoded `Viewpoint` in which it was made, if any.

  // `marks_in` sets these.
  std::uint64_t id = 0;
  std::string author = {};
  std::string time = {};
  bool is_lost = false;      ///< A node that it is pinned to has been deleted.
  bool is_outdated = false;  ///< It is a dimension whose parts have moved or changed since.
};

/// The end on a node at a point of the world.
Mark::End end_at(const assembly::Tree& tree, Occurrence node, const Vec3& point);

/// The project's marks, the oldest first.
std::vector<Mark> marks_in(const db::Records& records, const assembly::Tree& tree);

/// The mark's text. An outdated dimension says that it is.
std::string caption_of(const Mark& mark);

// Edits, which return the description for the history. They throw an `Error` for a note or a text
// without words, and for a mark that has been deleted.
std::string add_mark(Edit& edit, const Mark& mark);
std::string reword_mark(Edit& edit, std::uint64_t id, const std::string& text);
std::string delete_mark(Edit& edit, std::uint64_t id);

}  // namespace maquette::project
