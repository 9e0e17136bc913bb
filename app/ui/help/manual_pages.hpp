// The manual's pages, read from their Markdown into blocks of styled words.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace maquette::ui {

struct TextRun {
  std::string text;
  bool is_strong = false;
  bool is_code = false;
  std::string link = {};  ///< What it leads to, such as `moving.md#snapping`.
};

using Paragraph = std::vector<TextRun>;

struct ManualBlock {
  enum class Kind : std::uint8_t { paragraph, title, heading, item, code, table };

  Kind kind = Kind::paragraph;
  std::vector<Paragraph> cells;  ///< A table's, row by row. Any other block has one.
  std::size_t columns = 1;
  std::string bullet = {};  ///< Of an item: its number, or a dot.

  /// The first cell's words.
  std::string plain() const;
};

struct ManualPage {
  std::string file;  ///< The name by which links lead to it.
  std::string title;
  std::string source;
  std::vector<ManualBlock> blocks;  ///< Pictures are left out.
};

ManualPage parse_manual_page(std::string file, std::string source);

/// The name of a heading in a link: "Large assemblies" is `large-assemblies`.
std::string anchor_of_heading(std::string_view heading);

/// The pages that were installed with the program, or those of the checkout in which it was built,
/// in the order of their titles. Throws an `Error` if there are none.
std::vector<ManualPage> read_manual();

}  // namespace maquette::ui
