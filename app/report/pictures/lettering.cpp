#include "app/report/pictures/lettering.hpp"

#include "app/report/pictures/font_search.hpp"
#include "modeler/base/text.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H

namespace maquette::report {

void blend_pixel(render::Image& image, int x, int y, Colour colour, double share) {
  if (x < 0 || y < 0 || x >= image.size.width || y >= image.size.height) {
    return;
  }
  Colour& pixel = image.pixels[static_cast<std::size_t>(y) * image.size.width + x];
  for (const auto channel : {&Colour::red, &Colour::green, &Colour::blue}) {
    pixel.*channel =
        static_cast<std::uint8_t>(std::lround(std::lerp(pixel.*channel, colour.*channel, share)));
  }
}

struct Lettering::Fonts {
  Fonts() { FT_Init_FreeType(&library); }
  Fonts(const Fonts&) = delete;
  Fonts& operator=(const Fonts&) = delete;
  ~Fonts() {
    FT_Done_FreeType(library);  // This closes the faces too.
  }

  // The letter's picture, which lasts until the next call. Null if no font has it.
  FT_GlyphSlot glyph_of(char32_t letter, int height) {
    for (int at = 0; candidates != nullptr && at < candidates->nfont; ++at) {
      FcCharSet* letters = nullptr;
      if (FcPatternGetCharSet(candidates->fonts[at], FC_CHARSET, 0, &letters) != FcResultMatch ||
          FcCharSetHasChar(letters, letter) == FcFalse) {
        continue;
      }
      FT_Face face = face_of(at);
      if (face != nullptr && FT_Set_Pixel_Sizes(face, 0, height) == 0 &&
          FT_Load_Char(face, letter, FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP) ==
              0) {
        return face->glyph;
      }
    }
    return nullptr;
  }

  FT_Face face_of(int candidate) {
    const auto [known, is_new] = faces.try_emplace(candidate);
    FcChar8* file = nullptr;
    int index = 0;
    if (is_new &&
        FcPatternGetString(candidates->fonts[candidate], FC_FILE, 0, &file) == FcResultMatch) {
      FcPatternGetInteger(candidates->fonts[candidate], FC_INDEX, 0, &index);
      FT_New_Face(library, reinterpret_cast<const char*>(file), index, &known->second);
    }
    return known->second;
  }

  FT_Library library = nullptr;
  FontSet candidates = fonts_like("Inter,sans-serif:weight=100");
  std::map<int, FT_Face> faces;
};

namespace {

// FreeType counts in 64ths of a pixel.
int advance_of(FT_GlyphSlot glyph) {
  return glyph != nullptr ? static_cast<int>((glyph->advance.x + 32) / 64) : 0;
}

}  // namespace

Lettering::Lettering(int height) : height_(height), fonts_(std::make_unique<Fonts>()) {}
Lettering::~Lettering() = default;

int Lettering::width_of(std::string_view text) {
  int width = 0;
  for (const char32_t letter : code_points(text)) {
    width += advance_of(fonts_->glyph_of(letter, height_));
  }
  return width;
}

std::vector<std::string> Lettering::lines_of(std::string_view text, int width) {
  std::vector<std::string> lines;
  const std::string whole = on_one_line(text);
  for (const std::string_view word : split(whole, ' ')) {
    if (lines.empty() || width_of(lines.back() + ' ') + width_of(word) > width) {
      lines.emplace_back(word);
    } else {
      lines.back().append(" ").append(word);
    }
  }
  return lines;
}

void Lettering::write(render::Image& image, const Vec2& start, std::string_view text,
                      Colour colour) {
  Eigen::Vector2i pen = start.array().round().cast<int>();
  for (const char32_t letter : code_points(text)) {
    FT_GlyphSlot glyph = fonts_->glyph_of(letter, height_);
    for (int row = 0; glyph != nullptr && row < static_cast<int>(glyph->bitmap.rows); ++row) {
      for (int column = 0; column < static_cast<int>(glyph->bitmap.width); ++column) {
        blend_pixel(image, pen.x() + glyph->bitmap_left + column, pen.y() - glyph->bitmap_top + row,
                    colour, glyph->bitmap.buffer[row * glyph->bitmap.pitch + column] / 255.0);
      }
    }
    pen.x() += advance_of(glyph);
  }
}

}  // namespace maquette::report
