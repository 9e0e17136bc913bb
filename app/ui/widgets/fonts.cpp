#include "app/ui/widgets/fonts.hpp"

#include "app/report/pictures/font_search.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <cmath>
#include <list>

namespace maquette::ui {
namespace {

constexpr float line_height = 17;

// Debian builds Dear ImGui with 16-bit characters.
constexpr char32_t last_character = 0xFFFD;

using report::fonts_like;
using report::FontSet;

// The atlas reads `ranges` when it is built.
ImFont* add_font(const char* name, float size, std::set<char32_t> wanted,
                 std::list<std::vector<ImWchar>>& ranges) {
  for (char32_t code = ' '; code <= '~'; ++code) {
    wanted.insert(code);
  }

  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFont* font = nullptr;
  const FontSet candidates = fonts_like(name);
  for (int at = 0; candidates && at < candidates->nfont && !wanted.empty(); ++at) {
    FcPattern* candidate = candidates->fonts[at];
    FcChar8* file = nullptr;
    FcCharSet* characters = nullptr;
    FcBool is_outline = FcFalse;
    ImFontConfig config;
    FcPatternGetInteger(candidate, FC_INDEX, 0, &config.FontNo);
    FcPatternGetBool(candidate, FC_OUTLINE, 0, &is_outline);
    if (is_outline == FcFalse ||
        FcPatternGetString(candidate, FC_FILE, 0, &file) != FcResultMatch ||
        FcPatternGetCharSet(candidate, FC_CHARSET, 0, &characters) != FcResultMatch) {
      continue;
    }

    std::vector<ImWchar>& covered = ranges.emplace_back();
    std::erase_if(wanted, [&](char32_t code) {
      const bool has = FcCharSetHasChar(characters, code) != FcFalse;
      covered.insert(covered.end(), has ? 2 : 0, static_cast<ImWchar>(code));
      return has;
    });
    if (!covered.empty()) {
      covered.push_back(0);
      config.MergeMode = font != nullptr;
      use_freetype(config, true);

      // The size is a line's height, and Asian fonts have taller lines for the same letters.
      const float height =
          config.MergeMode && covered.front() >= 0x2E80 ? std::round(1.2F * size) : size;
      font = atlas.AddFontFromFileTTF(reinterpret_cast<const char*>(file), height, &config,
                                      covered.data());
    }
  }
  return font != nullptr ? font : atlas.AddFontDefault();
}

// No other font may stand in, since each has its own pictures at these characters.
ImFont* add_icon_font(float size, const std::set<char32_t>& codes,
                      std::list<std::vector<ImWchar>>& ranges) {
  constexpr const char* name = "Material Design Icons";
  const FontSet candidates = fonts_like(name);
  FcChar8* family = nullptr;
  FcChar8* file = nullptr;
  if (!candidates || candidates->nfont == 0 ||
      FcPatternGetString(candidates->fonts[0], FC_FAMILY, 0, &family) != FcResultMatch ||
      FcPatternGetString(candidates->fonts[0], FC_FILE, 0, &file) != FcResultMatch ||
      std::string_view(reinterpret_cast<const char*>(family)) != name) {
    return nullptr;
  }
  std::vector<ImWchar>& covered = ranges.emplace_back();
  for (const char32_t code : codes) {
    covered.insert(covered.end(), 2, static_cast<ImWchar>(code));
  }
  covered.push_back(0);
  ImFontConfig config;
  use_freetype(config, false);
  return ImGui::GetIO().Fonts->AddFontFromFileTTF(reinterpret_cast<const char*>(file), size,
                                                  &config, covered.data());
}

}  // namespace

Fonts::Fonts() {
  ImGui::GetIO().UserData = this;
  need("…×²³°·–\uFFFD");
  need_icon(static_cast<char32_t>(Icon::open));  // Dear ImGui takes no font without characters.
}

Fonts& Fonts::current() {
  return *static_cast<Fonts*>(ImGui::GetIO().UserData);
}

void Fonts::set_scale(float scale) {
  size_ = std::round(line_height * scale);
  stale_ = true;
}

void Fonts::need(std::string_view text) {
  if (std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; })) {
    return;
  }
  for (const char32_t code : code_points(text)) {
    if (code > '~' && code <= last_character && beyond_ascii_.insert(code).second) {
      stale_ = true;
    }
  }
}

void Fonts::rebuild() {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();

  std::list<std::vector<ImWchar>> ranges;
  add_font("Inter,Noto Sans,DejaVu Sans,sans-serif:weight=80", size_, beyond_ascii_, ranges);
  strong_ =
      add_font("Inter,Noto Sans,DejaVu Sans,sans-serif:weight=180", size_, beyond_ascii_, ranges);
  fixed_ = add_font("DejaVu Sans Mono,monospace", std::round(0.9F * size_), beyond_ascii_, ranges);
  title_ = add_font("Inter,Noto Sans,DejaVu Sans,sans-serif:weight=180", std::round(1.4F * size_),
                    beyond_ascii_, ranges);
  icons_ = add_icon_font(std::round(1.2F * size_), icon_codes_, ranges);
  atlas.Build();
  atlas.ClearInputData();
  stale_ = false;
}

}  // namespace maquette::ui
