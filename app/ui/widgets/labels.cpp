#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/shortening.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace maquette::ui {
namespace {

// No line on a screen holds more characters than this.
constexpr std::size_t longest_line = 600;

bool is_inside_character(char byte) {
  return (byte & 0xC0) == 0x80;
}

std::string with_end_cut(std::string_view content, float room) {
  if (content.empty() || width_of(content) <= room) {
    return std::string(content);
  }
  std::size_t size = std::min(content.size() - 1, longest_line);
  while (size > 0 && (is_inside_character(content[size]) ||
                      width_of(content.substr(0, size)) > room - width_of("…"))) {
    --size;
  }
  return std::string(content.substr(0, size)) + "…";
}

void shortened_text(std::string_view content, Colour colour, float room, bool is_path) {
  room = room > 0 ? room : std::max(ImGui::GetContentRegionAvail().x, 1.0F);
  Fonts::current().need(content);
  std::string shown(content);
  std::string_view rest = content;
  while (is_path && width_of(shown) > room && rest.find('/', 1) != std::string_view::npos) {
    rest.remove_prefix(rest.find('/', 1));
    shown = std::string("…").append(rest);
  }

  // An ordinal is all that tells one use of a part from the next.
  const std::size_t colon = is_path ? shown.find_last_not_of("0123456789") : std::string::npos;
  const std::string ordinal =
      colon != std::string::npos && shown[colon] == ':' ? shown.substr(colon) : "";
  shown = with_end_cut(std::string_view(shown).substr(0, shown.size() - ordinal.size()),
                       room - width_of(ordinal)) +
          ordinal;
  text(shown, colour);
  if (shown != content) {
    tooltip(content);
  }
}

// Dear ImGui would break a line after any full stop, and so in the middle of a number.
std::string broken_at_blanks(std::string lines, float room) {
  std::size_t start = 0;
  for (std::size_t blank = lines.find(' '); blank != std::string::npos;) {
    const std::size_t next = lines.find(' ', blank + 1);
    if (width_of(std::string_view(lines).substr(start, next - start)) > room) {
      lines[blank] = '\n';
      start = blank + 1;
    }
    blank = next;
  }
  return lines;
}

void draw_lines(const std::string& lines, Colour colour) {
  Fonts::current().need(lines);
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(colour.is_set() ? colour : theme().ink));
  ImGui::TextUnformatted(lines.c_str());
  ImGui::PopStyleColor();
}

}  // namespace

float em(float count) {
  return std::round(count * ImGui::GetFontSize());
}

float width_of(std::string_view content) {
  return content.empty() ? 0 : ImGui::CalcTextSize(content.begin(), content.end()).x;
}

void text(std::string_view content, Colour colour) {
  draw_lines(on_one_line(content), colour);
}

void wrapped_text(std::string_view content, Colour colour) {
  ImGui::PushTextWrapPos();
  draw_lines(broken_at_blanks(on_one_line(content), ImGui::GetContentRegionAvail().x - 1), colour);
  ImGui::PopTextWrapPos();
}

void strong_text(std::string_view content, Colour colour) {
  ImGui::PushFont(Fonts::current().strong());
  text(content, colour);
  ImGui::PopFont();
}

void centred_text(std::string_view content, Colour colour) {
  const float spare = ImGui::GetContentRegionAvail().x - width_of(content);
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, std::floor(spare / 2)));
  (spare < 0 ? wrapped_text : text)(content, colour);
}

void text_at_end(std::string_view content, Colour colour) {
  ImGui::SameLine(ImGui::GetContentRegionMax().x - width_of(content) - em(0.3F));
  text(content, colour);
}

void text_at(const ImVec2& corner, std::string_view content, ImU32 colour) {
  Fonts::current().need(content);
  ImGui::GetWindowDrawList()->AddText(corner, colour, on_one_line(content).c_str());
}

void fitted_text(std::string_view content, Colour colour, float room) {
  shortened_text(content, colour, room, true);
}

void clipped_text(std::string_view content, Colour colour, float room) {
  shortened_text(content, colour, room, false);
}

void name_text(std::string_view content, Colour colour, float room) {
  room = room > 0 ? room : ImGui::GetContentRegionAvail().x;
  Fonts::current().need(content);
  const std::string shown =
      shortened_name(content, [&](std::string_view one) { return width_of(one) <= room; });
  text(shown, colour);
  if (shown != content) {
    tooltip(content);
  }
}

void lines_at(const ImVec2& corner, std::string_view content, int lines, float room,
              Colour colour) {
  const std::string whole = on_one_line(content);
  const std::size_t first_break = broken_at_blanks(whole, room).find('\n');
  if (lines == 1 || first_break == std::string::npos) {
    text_at({corner.x, corner.y + (lines == 1 ? 0 : em(0.5F))}, with_end_cut(whole, room),
            packed(colour));
    return;
  }
  text_at(corner, with_end_cut(whole.substr(0, first_break), room), packed(colour));
  text_at({corner.x, corner.y + em(1)}, with_end_cut(whole.substr(first_break + 1), room),
          packed(colour));
}

void title_text(std::string_view content) {
  ImGui::PushFont(Fonts::current().title());
  wrapped_text(content);
  ImGui::PopFont();
}

std::string short_count(std::size_t count) {
  return count < 1000 ? std::to_string(count) : std::to_string(count / 1000) + 'k';
}

void heading(std::string_view title) {
  ImGui::PushTextWrapPos();
  strong_text(title);
  ImGui::PopTextWrapPos();
}

void section(std::string_view title) {
  ImGui::Spacing();
  ImGui::Separator();
  heading(title);
}

void fact_name(std::string_view name) {
  if (width_of(name) <= em(5)) {
    clipped_text(name, theme().faint, em(5));
    ImGui::SameLine(em(5.2F));
  } else {
    clipped_text(name, theme().faint);
    ImGui::SetCursorPosX(em(5.2F));
  }
}

void fact(std::string_view name, std::string_view value, Colour colour) {
  if (!value.empty()) {
    fact_name(name);
    wrapped_text(value, colour);
  }
}

void centred_note(std::string_view title, std::string_view detail, Colour colour) {
  ImGui::Dummy({0, std::max(0.0F, std::round(ImGui::GetContentRegionAvail().y / 2) - em(2.2F))});
  ImGui::PushFont(Fonts::current().strong());
  centred_text(title, colour);
  ImGui::PopFont();
  centred_text(detail, theme().faint);
}

void rich_tooltip(const std::function<void()>& draw) {
  if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) && !ImGui::IsItemActive()) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(26));
    draw();
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
  }
}

void tooltip(std::string_view content) {
  rich_tooltip([&] { text(content); });
}

void symbol_at(const ImVec2& corner, Symbol shape, Colour colour) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float size = em(1);
  const ImU32 ink = packed(colour);
  const auto at = [&](float x, float y) {
    return ImVec2(corner.x + (0.38F + x) * size, corner.y + (0.5F + y) * size);
  };
  const auto stroke = [&](const std::array<ImVec2, 3>& points, float width) {
    list.AddPolyline(points.data(), 3, ink, 0, size * width);
  };
  switch (shape) {
    case Symbol::disc:
      return list.AddCircleFilled(at(0, 0), 0.29F * size, ink);
    case Symbol::ring:
      return list.AddCircle(at(0, 0), 0.26F * size, ink, 0, size / 11);
    case Symbol::triangle:
      return list.AddTriangleFilled(at(0, -0.32F), at(0.34F, 0.27F), at(-0.34F, 0.27F), ink);
    case Symbol::tick:
      return stroke({at(-0.3F, 0), at(-0.08F, 0.22F), at(0.32F, -0.26F)}, 0.13F);
    case Symbol::folded:
      return stroke({at(-0.11F, -0.22F), at(0.11F, 0), at(-0.11F, 0.22F)}, 0.09F);
    case Symbol::unfolded:
      return stroke({at(-0.22F, -0.11F), at(0, 0.11F), at(0.22F, -0.11F)}, 0.09F);
    case Symbol::lock:
      list.AddCircle(at(0, -0.1F), 0.16F * size, ink, 0, size / 13);
      return list.AddRectFilled(at(-0.26F, -0.06F), at(0.26F, 0.34F), ink, size / 14);
    default:
      for (const float lid : {-0.5F, 0.5F}) {
        list.AddBezierQuadratic(at(-0.36F, 0), at(0.06F, lid), at(0.48F, 0), ink, size / 14);
      }
      return shape == Symbol::eye
                 ? list.AddCircleFilled(at(0.06F, 0), 0.13F * size, ink)
                 : list.AddLine(at(-0.28F, 0.3F), at(0.36F, -0.36F), ink, size / 11);
  }
}

void symbol(Symbol shape, Colour colour) {
  symbol_at(ImGui::GetCursorScreenPos(), shape, colour);
  ImGui::Dummy({em(1), em(1)});
  ImGui::SameLine(0, 0);
}

}  // namespace maquette::ui
