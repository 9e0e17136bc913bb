#include "app/ui/help/manual_dialog.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/error.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

// Draws the words one by one, and breaks the line where the next does not fit. Sets `clicked` to
// the link that the user has clicked.
void draw_paragraph(const Paragraph& paragraph, std::string& clicked) {
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, em(0.2F)});
  const float room = ImGui::GetContentRegionAvail().x;
  float used = 0;
  for (const TextRun& run : paragraph) {
    ImGui::PushFont(run.is_code     ? Fonts::current().fixed()
                    : run.is_strong ? Fonts::current().strong()
                                    : nullptr);
    for (std::string_view rest = run.text; !rest.empty();) {
      const std::string_view word = rest.substr(0, std::min(rest.find(' '), rest.size() - 1) + 1);
      rest.remove_prefix(word.size());
      const bool is_punctuation =
          std::string_view(" .,:;)").find(word[0]) != std::string_view::npos;
      if (used > 0 && (used + width_of(word) <= room - em(0.5F) || is_punctuation)) {
        ImGui::SameLine();
      } else {
        used = 0;
      }
      used += width_of(word);
      text(word, run.link.empty() ? theme().ink : theme().accent);
      if (!run.link.empty() && is_link_clicked()) {
        clicked = run.link;
      }
    }
    ImGui::PopFont();
  }
  ImGui::PopStyleVar();
  ImGui::EndGroup();
}

void draw_manual_table(const ManualBlock& block, std::string& clicked) {
  if (!ImGui::BeginTable("table", static_cast<int>(block.columns), ImGuiTableFlags_BordersInnerH)) {
    return;
  }
  // A column's width goes with the root of its amount of text.
  std::vector<float> letters(block.columns, 1);
  for (std::size_t at = 0; at < block.cells.size(); ++at) {
    for (const TextRun& run : block.cells[at]) {
      letters[at % block.columns] += static_cast<float>(run.text.size());
    }
  }
  for (const float count : letters) {
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthStretch, std::sqrt(count));
  }
  for (const Paragraph& content : block.cells) {
    ImGui::TableNextColumn();
    draw_paragraph(content, clicked);
  }
  ImGui::EndTable();
}

void draw_block(const ManualBlock& block, std::string& clicked) {
  using enum ManualBlock::Kind;
  if (block.kind == title) {
    title_text(block.plain());
  } else if (block.kind == ManualBlock::Kind::heading) {
    section(block.plain());
  } else if (block.kind == table) {
    draw_manual_table(block, clicked);
  } else if (block.kind == code) {
    const std::string lines = block.plain();
    ImGui::PushFont(Fonts::current().fixed());
    ImGui::PushTextWrapPos();
    for (const std::string_view line : split(trim(lines), '\n')) {
      text(line, theme().faint);
    }
    ImGui::PopTextWrapPos();
    ImGui::PopFont();
  } else {
    if (block.kind == item) {
      text(block.bullet);
      ImGui::SameLine(em(1.4F));
    }
    draw_paragraph(block.cells[0], clicked);
  }
  ImGui::Spacing();
}

}  // namespace

void ManualDialog::open(std::string_view link) {
  must_open_ = true;
  try {
    if (pages_.empty()) {
      pages_ = read_manual();
      follow(link);
    }
  } catch (const Error& error) {
    complaint_ = error.what();
  }
}

void ManualDialog::follow(std::string_view link) {
  const std::vector<std::string_view> pieces = split(link, '#');
  if (std::ranges::count(pages_, pieces[0], &ManualPage::file) > 0) {
    file_ = pieces[0];
  }
  anchor_ = pieces.size() > 1 ? pieces[1] : "";
}

void ManualDialog::draw_contents() {
  text_field("##search", search_, em(15), "Search the manual");
  ImGui::BeginChild("pages", {em(15), -ImGui::GetFrameHeightWithSpacing()});
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  for (int place = 0; place < std::ssize(pages_); ++place) {
    const ManualPage& page = pages_[place];
    if (!mentions(page.source, search_)) {
      continue;
    }
    if (begin_row(place, page.file == file_)) {
      follow(page.file);
    }
    mark_widget(Widget::manual_page, page.file);
    clipped_text(page.title);
  }
  ImGui::EndChild();
}

void ManualDialog::draw_page(const ManualPage& page) {
  std::string clicked;
  ImGui::BeginChild(page.file.c_str(), {0, 0}, false, ImGuiWindowFlags_AlwaysUseWindowPadding);
  for (int place = 0; place < std::ssize(page.blocks); ++place) {
    const ManualBlock& block = page.blocks[place];
    ImGui::PushID(place);
    draw_block(block, clicked);
    ImGui::PopID();
    if (!anchor_.empty() && block.kind == ManualBlock::Kind::heading &&
        anchor_of_heading(block.plain()) == anchor_) {
      ImGui::SetScrollHereY(0.1F);
    }
  }
  anchor_.clear();
  ImGui::EndChild();
  if (!clicked.empty()) {
    follow(clicked);
  }
}

void ManualDialog::draw() {
  constexpr const char* title = "Manual";
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title);
  }
  if (!begin_dialog(title, pages_.empty() ? ImVec2(em(32), 0) : ImVec2(em(64), em(42)))) {
    return;
  }
  ImGui::BeginGroup();
  pages_.empty() ? wrapped_text(complaint_) : draw_contents();
  if (accent_button("Close") || is_pressed(ImGuiKey_Escape)) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndGroup();
  if (const auto page = std::ranges::find(pages_, file_, &ManualPage::file); page != pages_.end()) {
    ImGui::SameLine();
    draw_page(*page);
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
