#include "app/ui/help/manual_pages.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/child_process.hpp"
#include "modeler/platform/files.hpp"

#include <md4c.h>

#include <algorithm>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using BlockKind = ManualBlock::Kind;

// Takes in what the Markdown parser finds.
class PageBuilder {
 public:
  void enter_block(MD_BLOCKTYPE type, const void* detail) {
    switch (type) {
      case MD_BLOCK_H:
        begin(static_cast<const MD_BLOCK_H_DETAIL*>(detail)->level == 1 ? BlockKind::title
                                                                        : BlockKind::heading);
        break;
      case MD_BLOCK_OL:
        numbers_.push_back(static_cast<const MD_BLOCK_OL_DETAIL*>(detail)->start);
        break;
      case MD_BLOCK_UL:
        numbers_.push_back(0);
        break;
      case MD_BLOCK_LI:
        begin(BlockKind::item).bullet =
            numbers_.back() == 0 ? "·" : fmt::format("{}.", numbers_.back()++);
        break;
      case MD_BLOCK_P:
        // The first paragraph of an item is that item.
        if (blocks.empty() || blocks.back().kind != BlockKind::item ||
            !blocks.back().cells[0].empty()) {
          begin(BlockKind::paragraph);
        }
        break;
      case MD_BLOCK_CODE:
        begin(BlockKind::code);
        break;
      case MD_BLOCK_TABLE:
        blocks.push_back(
            {BlockKind::table, {}, static_cast<const MD_BLOCK_TABLE_DETAIL*>(detail)->col_count});
        break;
      case MD_BLOCK_TH:
      case MD_BLOCK_TD:
        blocks.back().cells.emplace_back();
        style_.is_strong = type == MD_BLOCK_TH;
        break;
      default:
        break;
    }
  }

  void leave_block(MD_BLOCKTYPE type) {
    if (type == MD_BLOCK_OL || type == MD_BLOCK_UL) {
      numbers_.pop_back();
    }
  }

  void change_span(MD_SPANTYPE type, const void* detail, bool begins) {
    if (type == MD_SPAN_STRONG || type == MD_SPAN_EM) {
      style_.is_strong = begins;
    } else if (type == MD_SPAN_CODE) {
      style_.is_code = begins;
    } else if (type == MD_SPAN_IMG) {
      is_in_a_picture_ = begins;
    } else if (type == MD_SPAN_A) {
      const MD_ATTRIBUTE& target = static_cast<const MD_SPAN_A_DETAIL*>(detail)->href;
      style_.link = begins ? std::string(target.text, target.size) : "";
    }
  }

  void add_text(MD_TEXTTYPE type, std::string_view words) {
    if (!is_in_a_picture_ && !blocks.empty() && !blocks.back().cells.empty()) {
      blocks.back().cells.back().emplace_back(style_).text =
          type == MD_TEXT_SOFTBR || type == MD_TEXT_BR ? " " : words;
    }
  }

  std::vector<ManualBlock> blocks;

 private:
  ManualBlock& begin(BlockKind kind) {
    style_ = {};
    return blocks.emplace_back(ManualBlock{kind, std::vector<Paragraph>(1)});
  }

  TextRun style_;
  bool is_in_a_picture_ = false;
  std::vector<unsigned> numbers_;  ///< The next number of each open list, or 0 for one with dots.
};

PageBuilder& builder_at(void* pointer) {
  return *static_cast<PageBuilder*>(pointer);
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
  const MD_PARSER parser{.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                         .enter_block =
                             [](MD_BLOCKTYPE type, void* detail, void* own) {
                               builder_at(own).enter_block(type, detail);
                               return 0;
                             },
                         .leave_block =
                             [](MD_BLOCKTYPE type, void*, void* own) {
                               builder_at(own).leave_block(type);
                               return 0;
                             },
                         .enter_span =
                             [](MD_SPANTYPE type, void* detail, void* own) {
                               builder_at(own).change_span(type, detail, true);
                               return 0;
                             },
                         .leave_span =
                             [](MD_SPANTYPE type, void* detail, void* own) {
                               builder_at(own).change_span(type, detail, false);
                               return 0;
                             },
                         .text =
                             [](MD_TEXTTYPE type, const MD_CHAR* words, MD_SIZE size, void* own) {
                               builder_at(own).add_text(type, {words, size});
                               return 0;
                             }};
  PageBuilder builder;
  md_parse(source.data(), static_cast<MD_SIZE>(source.size()), &parser, &builder);
  std::erase_if(builder.blocks, [](const ManualBlock& block) {
    return block.kind != BlockKind::table && block.cells[0].empty();
  });

  const auto title = std::ranges::find(builder.blocks, BlockKind::title, &ManualBlock::kind);
  std::string name = title == builder.blocks.end() ? file : title->plain();
  return {std::move(file), std::move(name), std::move(source), std::move(builder.blocks)};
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
