#include "modeler/exchange/formats.hpp"

#include "modeler/base/encoding.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/source_files.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

constexpr std::array formats{Format{Holds::solids, ".step .stp .p21 .stpz", is_step, read_step},
                             Format{Holds::solids, ".iges .igs", is_iges, read_iges},
                             Format{Holds::meshes, ".gltf .glb", is_gltf, read_gltf},
                             Format{Holds::meshes, ".obj", is_obj, read_obj},
                             Format{Holds::meshes, ".stl", is_stl, read_stl},
                             Format{Holds::table, ".csv .tsv .xlsx .xlsm", is_table, read_table},
                             Format{Holds::files, ".zip", is_zip, read_zip}};

}  // namespace

std::span<const Format> all_formats() {
  return formats;
}

const Format* format_by_ending(const std::filesystem::path& file) {
  const auto* found = std::ranges::find_if(formats, [ending = ending_of(file)](const Format& one) {
    return is_among(one.endings, ending);
  });
  return found == formats.end() ? nullptr : found;
}

const Format* format_by_content(std::string_view bytes) {
  const auto* found =
      std::ranges::find_if(formats, [&](const Format& one) { return one.recognises(bytes); });
  return found == formats.end() ? nullptr : found;
}

const Format& format_of(const SourceFile& file) {
  if (file.bytes.size() < 1000 && trim(opening_of(file.bytes)).empty()) {
    throw Error("{}: the file is empty.", file.path.string());
  }
  const Format* named = format_by_ending(file.path);
  if (named != nullptr && named->recognises(file.bytes) && named->holds != Holds::files) {
    return *named;
  }

  const Format* shown = format_by_content(file.bytes);
  if (shown == nullptr || shown->holds == Holds::files) {
    refuse_foreign_content(file.path, file.bytes);
    refuse_foreign_ending(file.path);
  }
  if (shown == nullptr && named == nullptr && ending_of(file.path) == ".txt") {
    named = format_by_ending("table.csv");
  }
  if (shown == nullptr && named == nullptr) {
    throw Error(
        "{}: neither its content nor its ending is of a known format. These are read: STEP, IGES, "
        "STL, OBJ, glTF, and tables in CSV, TSV or XLSX.",
        file.path.string());
  }
  return shown != nullptr ? *shown : *named;
}

std::string opening_of(std::string_view bytes) {
  std::string text(bytes.substr(0, 1 << 15));
  normalise_unicode(text);
  return text;
}

}  // namespace maquette::exchange
