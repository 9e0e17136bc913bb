#include "app/ui/help/manual_pages.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/child_process.hpp"
#include "modeler/platform/files.hpp"

#include <cmark-gfm-extension_api.h>
#include <cmark-gfm.h>

#include <algorithm>
#include <memory>
#include <utility>

// In conda-forge's package, the header that declares this includes a file that is missing.
extern "C" void cmark_gfm_core_extensions_ensure_registered();

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using BlockKind = ManualBlock::Kind;

std::vector<cmark_node*> children_of(cmark_node* node) {
  std::vector<cmark_node*> children;
  for (node = cmark_node_first_child(node); node != nullptr; node = cmark_node_next(node)) {
    children.push_back(node);
  }
  return children;
}

// Pictures are left out.
void add_runs(cmark_node* node, TextRun style, Paragraph& runs) {
  const cmark_node_type type = cmark_node_get_type(node);
  style.is_strong = style.is_strong || type == CMARK_NODE_STRONG || type == CMARK_NODE_EMPH;
  style.is_code = type == CMARK_NODE_CODE;
  if (type == CMARK_NODE_LINK) {
    style.link = cmark_node_get_url(node);
  }
  if (const char* words = cmark_node_get_literal(node)) {
    runs.emplace_back(style).text = words;
  } else if (type == CMARK_NODE_SOFTBREAK || type == CMARK_NODE_LINEBREAK) {
    runs.emplace_back(style).text = " ";
  } else if (type != CMARK_NODE_IMAGE) {
    for (cmark_node* child : children_of(node)) {
      add_runs(child, style, runs);
    }
  }
}

ManualBlock table_from(cmark_node* node) {
  ManualBlock table{BlockKind::table, {}, children_of(cmark_node_first_child(node)).size()};
  for (cmark_node* row : children_of(node)) {
    for (cmark_node* cell : children_of(row)) {
      const bool is_head = table.cells.size() < table.columns;
      add_runs(cell, {.is_strong = is_head}, table.cells.emplace_back());
    }
  }
  return table;
}

// The first paragraph of a list's item gets the `bullet`.
void add_blocks(cmark_node* node, std::vector<ManualBlock>& blocks, std::string bullet = "") {
  const cmark_node_type type = cmark_node_get_type(node);
  if (std::string_view(cmark_node_get_type_string(node)) == "table") {
    blocks.push_back(table_from(node));
  } else if (type == CMARK_NODE_LIST) {
    const bool is_counted = cmark_node_get_list_type(node) == CMARK_ORDERED_LIST;
    for (int number = cmark_node_get_list_start(node); cmark_node * item : children_of(node)) {
      add_blocks(item, blocks, is_counted ? fmt::format("{}.", number++) : "·");
    }
  } else if (type == CMARK_NODE_DOCUMENT || type == CMARK_NODE_ITEM ||
             type == CMARK_NODE_BLOCK_QUOTE) {
    for (cmark_node* child : children_of(node)) {
      add_blocks(child, blocks, std::exchange(bullet, ""));
    }
  } else {
    const int level = cmark_node_get_heading_level(node);
    ManualBlock block{level == 1                      ? BlockKind::title
                      : level > 1                     ? BlockKind::heading
                      : type == CMARK_NODE_CODE_BLOCK ? BlockKind::code
                      : bullet.empty()                ? BlockKind::paragraph
                                                      : BlockKind::item,
                      std::vector<Paragraph>(1)};
    block.bullet = std::move(bullet);
    add_runs(node, {}, block.cells[0]);
    if (!block.cells[0].empty()) {
      blocks.push_back(std::move(block));
    }
  }
}

}  // namespace

std::string ManualBlock::plain() const {
  std::string words;
  for (const TextRun& run : cells.front()) {
    words += run.text;
  }
  return words;
}

ManualPage parse_manual_page(std::string file, std::string source) {
  cmark_gfm_core_extensions_ensure_registered();
  const std::unique_ptr<cmark_parser, void (*)(cmark_parser*)> parser(
      cmark_parser_new(CMARK_OPT_DEFAULT), cmark_parser_free);
  cmark_parser_attach_syntax_extension(parser.get(), cmark_find_syntax_extension("table"));
  cmark_parser_feed(parser.get(), source.data(), source.size());
  const std::unique_ptr<cmark_node, void (*)(cmark_node*)> document(
      cmark_parser_finish(parser.get()), cmark_node_free);
  std::vector<ManualBlock> blocks;
  add_blocks(document.get(), blocks);

  const auto title = std::ranges::find(blocks, BlockKind::title, &ManualBlock::kind);
  std::string name = title == blocks.end() ? file : title->plain();
  return {std::move(file), std::move(name), std::move(source), std::move(blocks)};
}

std::string anchor_of_heading(std::string_view heading) {
  std::string anchor = to_lower(heading);
  std::ranges::replace(anchor, ' ', '-');
  std::erase_if(anchor, [](unsigned char letter) {
    return std::ispunct(letter) != 0 && letter != '-' && letter != '_';
  });
  return anchor;
}

std::vector<ManualPage> read_manual() {
  std::error_code ignored;
  const fs::path program = fs::weakly_canonical(platform::own_program(), ignored);
  const fs::path above = program.parent_path().parent_path();
  const fs::path installed = above / "share/doc/maquette/docs";
  for (const fs::path& folder : {installed, above / "docs", above.parent_path() / "docs"}) {
    if (!fs::exists(folder / "review.md", ignored)) {
      continue;
    }
    std::vector<ManualPage> pages;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
      if (entry.path().extension() == ".md") {
        pages.push_back(parse_manual_page(entry.path().filename(), read_file(entry.path())));
      }
    }
    std::ranges::sort(pages, {}, &ManualPage::title);
    return pages;
  }
  throw Error(
      "The manual is not installed: it belongs in {}. Some systems are set to leave documentation "
      "out of packages.",
      installed.string());
}

}  // namespace maquette::ui
