// Wavefront OBJ. Objects and groups are parts, and colours come from the MTL file.
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"
#include "modeler/exchange/importer.hpp"
#include "modeler/exchange/obj_content.hpp"
#include "modeler/mesh/polygon.hpp"
#include "modeler/mesh/shells.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

// By the places of `ObjContent::materials`.
std::vector<Colour> colours_for(const ObjContent& content, Importer& importer,
                                const std::filesystem::path& file) {
  std::map<std::string, Colour> known;
  const auto take_in = [&](std::string_view reference) {
    const auto found = importer.files.find_linked(reference, std::array{file.parent_path()});
    if (found) {
      known.merge(parse_mtl(importer.files.read(*found)));
    }
    return found.has_value();
  };

  // A line may name several files, or one with blanks in its name.
  for (const std::string& line : content.libraries) {
    try {
      if (!take_in(line) && std::ranges::count_if(split(line, ' '), take_in) == 0) {
        importer.notice(fmt::format("{}: {} was not found, so its colours are missing.",
                                    file.string(), file_name_in(line)));
      }
    } catch (const Error& error) {
      importer.notice(fmt::format("{} Its colours are missing.", error.what()));
    }
  }

  std::vector<Colour> colours(content.materials.size());
  std::ranges::transform(content.materials, colours.begin(),
                         [&](const std::string& name) { return known[name]; });
  return colours;
}

class Builder {
 public:
  Builder(Importer& importer, const SourceFile& file, const ObjContent& content)
      : importer_(importer),
        content_(content),
        unit_(importer.unit_of(file)),
        colours_(colours_for(content, importer, file.path)) {}

  Top add(const ObjContent::Object& object, const std::string& name) {
    std::vector<mesh::Facets> meshes;
    std::vector<std::string> names;
    for (const ObjContent::Group& group : object.groups) {
      add_polygons(meshes.emplace_back(), group);
      names.push_back(group.name.empty() ? name : group.name);
    }
    if (meshes.size() == 1 && !object.name.empty()) {
      names[0] = name;
    } else if (meshes.size() > 1 && !importer_.only_measures) {
      join_patches(object, name, meshes, names);
    }

    std::vector<Top> parts;
    parts.reserve(meshes.size());
    for (std::size_t at = 0; at < meshes.size(); ++at) {
      box.extend(box_of(meshes[at]));
      parts.push_back({importer_.add_part({.name = names[at]},
                                          importer_.add_shape(std::move(meshes[at]), unit_))});
    }
    return importer_.holder_of(parts, name);
  }

  Box box;

 private:
  void add_polygons(mesh::Facets& facets, const ObjContent::Group& group) {
    std::unordered_map<std::uint32_t, std::uint32_t> numbers;
    std::vector<std::uint32_t> corners;
    for (const ObjContent::Polygon& polygon : group.polygons) {
      importer_.progress.throw_if_cancelled();
      corners.clear();
      for (const std::uint32_t corner : polygon.corners.of(content_.corners)) {
        const auto [number, is_new] = numbers.try_emplace(corner, facets.points.size());
        if (is_new) {
          facets.points.push_back(content_.points[corner]);
        }
        corners.push_back(number->second);
      }
      mesh::triangulate(facets.points, corners, facets.triangles);
      facets.colours.resize(facets.triangles.size(), colours_[polygon.material]);
    }
  }

  // Exporters also make a group of each face or each material. Open ones that close together are
  // one part.
  void join_patches(const ObjContent::Object& object, const std::string& name,
                    std::vector<mesh::Facets>& meshes, std::vector<std::string>& names) {
    std::vector<std::size_t> open;
    mesh::Facets together;
    for (std::size_t at = 0; at < meshes.size(); ++at) {
      if (!is_closed(meshes[at])) {
        open.push_back(at);
        add_polygons(together, object.groups[at]);
      }
    }
    if (open.size() < 2 || !is_closed(together)) {
      return;
    }

    meshes[open[0]] = std::move(together);
    names[open[0]] = name;
    for (; open.size() > 1; open.pop_back()) {
      meshes.erase(meshes.begin() + static_cast<std::ptrdiff_t>(open.back()));
      names.erase(names.begin() + static_cast<std::ptrdiff_t>(open.back()));
    }
  }

  Importer& importer_;
  const ObjContent& content_;
  double unit_;
  std::vector<Colour> colours_;
};

}  // namespace

bool is_obj(std::string_view bytes) {
  const std::string opening = opening_of(bytes);
  for (std::string_view rest = opening; !rest.empty();) {
    std::string_view line = take_line(rest);
    const std::string_view word = take_word(line);
    if (word == "v") {
      return try_number(take_word(line)) && try_number(take_word(line));
    }
    constexpr std::array<std::string_view, 8> before_points{"",  "mtllib", "usemtl", "o",
                                                            "g", "s",      "vn",     "vt"};
    if (!word.starts_with('#') && std::ranges::count(before_points, word) == 0) {
      break;
    }
  }
  return false;
}

Top read_obj(Importer& importer, SourceFile& file) {
  normalise_unicode(file.bytes);
  ObjContent content = parse_obj(file.bytes, file.path.string(), importer.progress);
  std::string().swap(file.bytes);
  if (content.objects.empty()) {
    throw Error("{}: the file holds no polygons. Export it as a mesh, or as STEP.",
                file.path.string());
  }
  if (content.has_free_forms) {
    importer.notice(fmt::format("{}: its free-form surfaces were left out. Export them as STEP.",
                                file.path.string()));
  }

  std::vector<std::string*> names;
  for (ObjContent::Object& object : content.objects) {
    names.push_back(&object.name);
    for (ObjContent::Group& group : object.groups) {
      names.push_back(&group.name);
    }
  }
  importer.decode(file, names);

  const std::string stem = stem_of(file.path);
  if (content.objects.size() == 1 && content.objects[0].groups.size() == 1) {
    *names[0] = name_or(*names[0], name_or(*names[1], stem));
  }
  Builder builder(importer, file, content);
  std::vector<Top> tops;
  tops.reserve(content.objects.size());
  for (const ObjContent::Object& object : content.objects) {
    tops.push_back(builder.add(object, object.name.empty() ? stem : object.name));
  }
  importer.note_size(file, builder.box, importer.unit_of(file));
  return importer.holder_of(tops, stem);
}

}  // namespace maquette::exchange
