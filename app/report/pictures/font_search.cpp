#include "app/report/pictures/font_search.hpp"

#include "modeler/platform/environment.hpp"

namespace maquette::report {
namespace {

FcConfig* font_settings() {
  const std::filesystem::path own = platform::shipped_file("fonts");

  // On a machine with no fonts, fontconfig would complain that its settings are missing.
  std::error_code ignored;
  const bool is_bare = !own.empty() && !std::filesystem::exists("/etc/fonts/fonts.conf", ignored) &&
                       platform::variable_named("FONTCONFIG_FILE").empty();
  FcConfig* settings = is_bare ? FcConfigCreate() : FcConfigReference(nullptr);
  if (is_bare) {
    constexpr const char* least =
        "<fontconfig><cachedir prefix='xdg'>fontconfig</cachedir></fontconfig>";
    FcConfigParseAndLoadFromMemory(settings, reinterpret_cast<const FcChar8*>(least), FcFalse);
  }
  if (!own.empty()) {
    FcConfigAppFontAddDir(settings, reinterpret_cast<const FcChar8*>(own.c_str()));
  }
  return settings;
}

}  // namespace

FontSet fonts_like(const char* name) {
  static FcConfig* const settings = font_settings();
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> pattern(
      FcNameParse(reinterpret_cast<const FcChar8*>(name)), FcPatternDestroy);
  FcConfigSubstitute(settings, pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result = FcResultMatch;
  return {FcFontSort(settings, pattern.get(), FcTrue, nullptr, &result), FcFontSetDestroy};
}

}  // namespace maquette::report
