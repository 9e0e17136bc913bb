// Finds fonts among those of the machine and those that came with the program.
#pragma once

#include <fontconfig/fontconfig.h>

#include <memory>

namespace maquette::report {

using FontSet = std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)>;

/// The fonts, starting with the one most like `name`. It may be null.
FontSet fonts_like(const char* name);

}  // namespace maquette::report
