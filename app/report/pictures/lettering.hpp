// Writes words into an image, in the installed fonts that have their letters.
#pragma once

#include "render/image.hpp"

#include <memory>

namespace maquette::report {

/// Mixes a colour into one pixel, by a share from 0 to 1. A pixel outside the image is passed over.
void blend_pixel(render::Image& image, int x, int y, Colour colour, double share);

class Lettering {
 public:
  /// `height` is the fonts' size in pixels. Where no font has a letter, that letter is left out.
  explicit Lettering(int height);
  ~Lettering();

  int height() const { return height_; }
  int width_of(std::string_view text);

  /// Breaks the text at blanks, into lines that are no wider than `width` where its words allow.
  std::vector<std::string> lines_of(std::string_view text, int width);

  /// Writes one line, from the left end of its base line.
  void write(render::Image& image, const Vec2& start, std::string_view text, Colour colour);

 private:
  struct Fonts;

  int height_;
  std::unique_ptr<Fonts> fonts_;
};

}  // namespace maquette::report
