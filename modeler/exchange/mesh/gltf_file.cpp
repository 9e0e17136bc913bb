#include "modeler/exchange/mesh/gltf_file.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/source_files.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>

namespace maquette::exchange {
namespace {

using nlohmann::json;

constexpr std::size_t deepest_json = 100;

Error not_gltf(std::string_view why) {
  return Error("it is not valid glTF 2.0: {}", as_utf8(on_one_line(why.substr(0, 300))));
}

// A member, or null if the object lacks it.
const json& member_of(const json& object, const char* name) {
  static const json none;
  const auto found = object.find(name);
  return found == object.end() ? none : *found;
}

double whole_number(const json& value, const char* name, double most) {
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number > most || number != std::floor(number)) {
    throw not_gltf(fmt::format("a value of '{}' is not a whole number within range", name));
  }
  return number;
}

int index_in(const json& object, const char* name, int otherwise = -1) {
  const json& value = member_of(object, name);
  return value.is_null() || value == -1 ? otherwise
                                        : static_cast<int>(whole_number(value, name, 2e9));
}

std::size_t size_in(const json& object, const char* name) {
  const json& value = member_of(object, name);
  return value.is_null() ? 0 : static_cast<std::size_t>(whole_number(value, name, 1e15));
}

std::string text_in(const json& object, const char* name) {
  const json& value = member_of(object, name);
  return value.is_string() ? value.get<std::string>() : "";
}

// What `convert` makes of each item of a list that may be left out.
auto list_in(const json& object, const char* name, const auto& convert) {
  const json& list = member_of(object, name);
  if (!list.is_null() && !list.is_array()) {
    throw not_gltf(fmt::format("'{}' is not a list", name));
  }
  std::vector<decltype(convert(list))> items;
  items.reserve(list.size());
  for (const json& item : list) {
    items.push_back(convert(item));
  }
  return items;
}

std::vector<double> numbers_in(const json& object, const char* name) {
  return list_in(object, name, [](const json& item) { return item.get<double>(); });
}

std::vector<int> indices_in(const json& object, const char* name) {
  return list_in(object, name,
                 [&](const json& item) { return static_cast<int>(whole_number(item, name, 2e9)); });
}

GltfFile::View view_from(const json& view) {
  return {index_in(view, "buffer"), size_in(view, "byteOffset"), size_in(view, "byteLength"),
          size_in(view, "byteStride")};
}

GltfFile::Accessor accessor_from(const json& accessor) {
  const std::string kind = text_in(accessor, "type");
  const std::size_t width = kind == "SCALAR" ? 1 : kind == "VEC3" ? 3 : kind == "VEC4" ? 4 : 0;
  const int type = index_in(accessor, "componentType");
  const bool is_normalised = member_of(accessor, "normalized") == true;
  const json& sparse = member_of(accessor, "sparse");
  const json& places = member_of(sparse, "indices");
  const json& changes = member_of(sparse, "values");
  if (!accessor.contains("count")) {
    throw not_gltf("an accessor has no count");
  }
  return {{index_in(accessor, "bufferView"), size_in(accessor, "byteOffset"),
           size_in(accessor, "count"), width, type, is_normalised},
          {index_in(places, "bufferView"), size_in(places, "byteOffset"), size_in(sparse, "count"),
           1, index_in(places, "componentType"), false},
          {index_in(changes, "bufferView"), size_in(changes, "byteOffset"),
           size_in(sparse, "count"), width, type, is_normalised}};
}

GltfFile::Material material_from(const json& material) {
  const json& surface = member_of(material, "pbrMetallicRoughness");
  std::vector<double> colour = numbers_in(surface, "baseColorFactor");
  colour.resize(3, 1);
  return {colour, surface.contains("baseColorTexture")};
}

GltfFile::Primitive primitive_from(const json& primitive) {
  const auto points_in = [](const json& attributes) { return index_in(attributes, "POSITION"); };
  return {index_in(primitive, "mode", GltfFile::triangles),
          points_in(member_of(primitive, "attributes")), index_in(primitive, "indices"),
          index_in(primitive, "material"), list_in(primitive, "targets", points_in)};
}

GltfFile::Mesh mesh_from(const json& mesh) {
  return {text_in(mesh, "name"), list_in(mesh, "primitives", primitive_from),
          numbers_in(mesh, "weights")};
}

GltfFile::Node node_from(const json& node) {
  const json& instances =
      member_of(member_of(member_of(node, "extensions"), "EXT_mesh_gpu_instancing"), "attributes");
  return {text_in(node, "name"),
          on_one_line(text_in(member_of(node, "extras"), "instance")),
          index_in(node, "mesh"),
          index_in(node, "skin") >= 0,
          indices_in(node, "children"),
          numbers_in(node, "matrix"),
          numbers_in(node, "translation"),
          numbers_in(node, "rotation"),
          numbers_in(node, "scale"),
          numbers_in(node, "weights"),
          {index_in(instances, "TRANSLATION"), index_in(instances, "ROTATION"),
           index_in(instances, "SCALE")}};
}

std::vector<int> roots_in(const json& content, const std::vector<GltfFile::Node>& nodes) {
  const std::vector<std::vector<int>> scenes =
      list_in(content, "scenes", [](const json& scene) { return indices_in(scene, "nodes"); });
  if (!scenes.empty()) {
    return item_of(scenes, index_in(content, "scene", 0), "scene");
  }
  std::set<int> children;
  for (const GltfFile::Node& node : nodes) {
    children.insert(node.children.begin(), node.children.end());
  }
  std::vector<int> roots;
  for (int node = 0; node < std::ssize(nodes); ++node) {
    if (!children.contains(node)) {
      roots.push_back(node);
    }
  }
  return roots;
}

// Whether an extension is read here, or cannot change where any triangle is.
bool is_understood(std::string_view extension) {
  constexpr std::array<std::string_view, 12> patterns{
      "KHR_materials_*", "KHR_texture_*",         "EXT_texture_*",
      "MSFT_texture_*",  "KHR_lights_*",          "EXT_lights_*",
      "KHR_xmp*",        "KHR_techniques_webgl",  "KHR_animation_*",
      "KHR_node_*ility", "KHR_mesh_quantization", "EXT_mesh_gpu_instancing"};
  return std::ranges::any_of(patterns,
                             [&](std::string_view one) { return matches(extension, one); });
}

void require_readable_version(const json& content) {
  const auto text_of = [](const json& item) { return item.get<std::string>(); };
  for (const std::string& extension : list_in(content, "extensionsRequired", text_of)) {
    if (mentions(extension, "compression")) {
      throw Error("its meshes are packed with {}. Export it without compression",
                  on_one_line(extension));
    }
    if (!is_understood(extension)) {
      throw Error("it requires the extension {}, which is not read. Export it without that",
                  on_one_line(extension));
    }
  }
  const std::string version = text_in(member_of(content, "asset"), "version");
  if (!version.starts_with('2')) {
    throw not_gltf(version.empty() ? "it states no version" : "its version is " + version);
  }
}

// `%20` becomes a blank.
std::string percent_decoded(std::string_view uri, char for_plus) {
  std::string name;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    unsigned code = 0;
    if (uri[at] == '%' && at + 2 < uri.size() &&
        std::from_chars(&uri[at + 1], &uri[at + 2] + 1, code, 16).ptr == &uri[at + 2] + 1) {
      name += static_cast<char>(code);
      at += 2;
    } else {
      name += uri[at] == '+' ? for_plus : uri[at];
    }
  }
  return name;
}

// A file that uses a plus for a blank, as a web form does, is still read.
std::string bytes_at(const std::string& uri, SourceFiles& files,
                     const std::filesystem::path& folder) {
  if (uri.starts_with("data:")) {
    std::optional<std::string> bytes = from_base64(std::string_view(uri).substr(uri.find(',') + 1));
    if (!bytes) {
      throw not_gltf("a buffer in its text is not in base 64");
    }
    return std::move(*bytes);
  }
  for (const char for_plus : {'+', ' '}) {
    if (const auto found = files.find_linked(percent_decoded(uri, for_plus), {&folder, 1})) {
      return files.read(*found);
    }
  }
  throw Error("its buffer {} is not beside it", on_one_line(uri));
}

// The text and the buffer in the binary form. Each chunk begins with its length and its type.
std::array<std::string_view, 2> chunks_of(std::string_view bytes) {
  constexpr std::size_t header = 12;
  constexpr std::size_t chunk_header = 8;
  const auto cut_short = [] {
    return Error("it is shorter than its header says. Was the download cut short?");
  };
  if (bytes.size() < header || from_bytes<std::uint32_t>(bytes.substr(8, 4)) > bytes.size()) {
    throw cut_short();
  }
  std::array<std::string_view, 2> chunks;
  bytes.remove_prefix(header);
  for (std::size_t at = 0; at < chunks.size() && bytes.size() >= chunk_header; ++at) {
    const std::size_t length = from_bytes<std::uint32_t>(bytes.substr(0, 4));
    if (length > bytes.size() - chunk_header) {
      throw cut_short();
    }
    chunks.at(at) = bytes.substr(chunk_header, length);
    bytes.remove_prefix(chunk_header + length);
  }
  return chunks;
}

}  // namespace

GltfFile parse_gltf(std::string& bytes, SourceFiles& files,
                    const std::filesystem::path& folder) try {
  const bool is_binary = bytes.starts_with("glTF");
  if (!is_binary) {
    normalise_unicode(bytes);
  }
  const std::array<std::string_view, 2> chunks =
      is_binary ? chunks_of(bytes) : std::array<std::string_view, 2>{bytes};
  if (json_depth(chunks[0]) > deepest_json) {
    throw Error("its text is nested more than {} levels deep", deepest_json);
  }
  const json content = json::parse(chunks[0]);
  require_readable_version(content);

  std::string_view own_buffer = chunks[1];
  const auto buffer_from = [&](const json& buffer) {
    const std::string uri = text_in(buffer, "uri");
    std::string held =
        uri.empty() ? std::string(std::exchange(own_buffer, "")) : bytes_at(uri, files, folder);
    if (held.size() < size_in(buffer, "byteLength")) {
      throw Error("a buffer has {} bytes, but should have {}. Was the download cut short?",
                  held.size(), size_in(buffer, "byteLength"));
    }
    return held;
  };
  GltfFile file{
      list_in(content, "buffers", buffer_from),     list_in(content, "bufferViews", view_from),
      list_in(content, "accessors", accessor_from), list_in(content, "materials", material_from),
      list_in(content, "meshes", mesh_from),        list_in(content, "nodes", node_from)};
  file.roots = roots_in(content, file.nodes);
  return file;
} catch (const json::exception& failure) {
  const std::string_view what = failure.what();
  throw not_gltf(trim(what.substr(what.find(']') + 1)));
}

}  // namespace maquette::exchange
