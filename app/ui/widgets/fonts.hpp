// The window's fonts. Dear ImGui's atlas is fixed, so it is rebuilt with the characters that really
// turn up, each from a font that fontconfig says has it.
#pragma once

#include <set>
#include <string_view>

struct ImFont;

namespace maquette::ui {

class Fonts {
 public:
  /// The new object becomes `current` for the current ImGui context.
  Fonts();
  Fonts(const Fonts&) = delete;
  Fonts& operator=(const Fonts&) = delete;

  static Fonts& current();

  /// Asks for these characters from the next frame on.
  void need(std::string_view text);

  void need_icon(char32_t code) { stale_ = icon_codes_.insert(code).second || stale_; }

  void set_scale(float scale);

  bool is_stale() const { return stale_; }

  /// Rebuilds the atlas. Call between frames, and upload the atlas afterwards.
  void rebuild();

  ImFont* strong() const { return strong_; }
  ImFont* fixed() const { return fixed_; }
  ImFont* title() const { return title_; }

  /// Null if the font of icons is not installed.
  ImFont* icons() const { return icons_; }

 private:
  float size_ = 0;
  std::set<char32_t> beyond_ascii_;
  bool stale_ = true;
  ImFont* strong_ = nullptr;
  ImFont* fixed_ = nullptr;
  ImFont* title_ = nullptr;
  ImFont* icons_ = nullptr;
  std::set<char32_t> icon_codes_;
};

}  // namespace maquette::ui
