#include "modeler/exchange/export.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

namespace maquette::exchange {
namespace {

struct Format {
  std::string_view ending;
  void (*write)(const Export&);
};

constexpr std::array formats{Format{".step", write_step}, Format{".stp", write_step},
                             Format{".glb", write_gltf},  Format{".gltf", write_gltf},
                             Format{".obj", write_obj},   Format{".stl", write_stl}};

const Format& format_of(const std::filesystem::path& file) {
  const auto* format =
      std::ranges::find(formats, to_lower(file.extension().string()), &Format::ending);
  if (format == formats.end()) {
    std::string endings;
    for (const Format& known : formats) {
      endings += fmt::format("{}{}", endings.empty() ? "" : ", ", known.ending);
    }
    throw Error("{}: the ending names no format that can be written. Use one of {}.", file.string(),
                endings);
  }
  return *format;
}

}  // namespace

void require_export_format(const std::filesystem::path& file) {
  format_of(file);
}

void export_file(const Export& job) {
  const Format& format = format_of(job.file);
  if (job.outline.count_parts() == 0) {
    throw Error("{}: nothing was written, because '{}' holds no geometry.", job.file.string(),
                job.outline.nodes.back().part->name);
  }
  format.write(job);
}

}  // namespace maquette::exchange
