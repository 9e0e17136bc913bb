#include "modeler/exchange/mesh/gltf_meshes.hpp"

#include "modeler/base/limits.hpp"

#include <cstring>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace maquette::exchange {
namespace {

// An accessor with no buffer is all zeros but for a few values, so the file's size does not limit
// its count.
constexpr std::size_t most_unstored = 10'000'000;

// The limit on the coordinates in all morph targets of one primitive.
constexpr std::size_t most_morphed = 500'000'000;

template <typename Value>
std::vector<double> read_as(const GltfFile& model, const GltfFile::Elements& layout) {
  const GltfFile::View& view = item_of(model.views, layout.view, "buffer view");
  const std::string& bytes = item_of(model.buffers, view.buffer, "buffer");
  const std::size_t size = layout.width * sizeof(Value);
  const std::size_t stride = view.stride != 0 ? view.stride : size;
  if (stride < size) {
    throw Error("the elements in buffer view {} overlap", layout.view);
  }
  if (view.offset > bytes.size() || view.length > bytes.size() - view.offset ||
      layout.offset > view.length || size > view.length - layout.offset ||
      layout.count - 1 > (view.length - layout.offset - size) / stride) {
    throw Error("an accessor reaches past the end of buffer view {}", layout.view);
  }

  std::vector<double> values(layout.count * layout.width);
  for (std::size_t at = 0; at < values.size(); ++at) {
    Value value{};
    std::memcpy(&value,
                &bytes[view.offset + layout.offset + at / layout.width * stride +
                       at % layout.width * sizeof value],
                sizeof value);
    values[at] = value;
    if (std::is_integral_v<Value> && layout.is_normalised) {
      values[at] = std::max(values[at] / std::numeric_limits<Value>::max(), -1.0);
    }
    if (!std::isfinite(values[at])) {
      throw Error("buffer view {} holds a number that is not finite", layout.view);
    }
  }
  return values;
}

// The format numbers the types as OpenGL does.
std::vector<double> read(const GltfFile& model, const GltfFile::Elements& layout) {
  switch (layout.count == 0 ? 0 : layout.type) {
    case 0:
      return {};
    case 5120:
      return read_as<std::int8_t>(model, layout);
    case 5121:
      return read_as<std::uint8_t>(model, layout);
    case 5122:
      return read_as<std::int16_t>(model, layout);
    case 5123:
      return read_as<std::uint16_t>(model, layout);
    case 5125:
      return read_as<std::uint32_t>(model, layout);
    case 5126:
      return read_as<float>(model, layout);
    default:
      throw Error("an accessor has the unknown component type {}", layout.type);
  }
}

std::size_t place_among(double index, std::size_t count) {
  if (index < 0 || index >= static_cast<double>(count)) {
    throw Error("an index is {}, where there are only {} elements", index, count);
  }
  return static_cast<std::size_t>(index);
}

// A material's colour. The format's factors are in linear light, and are converted by the sRGB
// transfer function (IEC 61966-2-1).
Colour colour_of(const GltfFile& model, int material) {
  if (material < 0) {
    return {};
  }
  const auto& surface = item_of(model.materials, material, "material");
  const auto share = [&](std::size_t channel) {
    const double light = surface.colour.at(channel);
    return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  };
  const Colour colour = colour_from_shares(share(0), share(1), share(2));
  return surface.has_texture && colour == rgb(0xFFFFFF) ? Colour{} : colour;
}

// The accessor of a primitive's points, if it is made of triangles.
std::optional<int> points_of(const GltfFile::Primitive& primitive) {
  const bool has_triangles =
      primitive.mode >= GltfFile::triangles && primitive.mode <= GltfFile::fan;
  return has_triangles && primitive.points >= 0 ? std::optional(primitive.points) : std::nullopt;
}

void add_triangles(mesh::Facets& facets, std::span<const std::uint32_t> corners, int mode) {
  const bool is_list = mode == GltfFile::triangles;
  if (is_list && corners.size() % 3 != 0) {
    throw Error("a list of triangles has {} corners, which is no multiple of three",
                corners.size());
  }
  for (std::size_t at = 2; at < corners.size(); at += is_list ? 3 : 1) {
    std::array triangle{corners[mode == GltfFile::fan ? 0 : at - 2], corners[at - 1], corners[at]};
    if (mode == GltfFile::strip && at % 2 == 1) {
      std::swap(triangle[0], triangle[1]);
    }
    facets.triangles.push_back(triangle);
  }
}

// The accessors that make a primitive's points, each with its weight. The first is the base shape.
using Blend = std::vector<std::pair<int, double>>;

Blend blend_of(const GltfFile::Primitive& primitive, int points, std::span<const double> weights) {
  Blend blend{{points, 1}};
  for (std::size_t at = 0; at < std::min(weights.size(), primitive.targets.size()); ++at) {
    if (weights[at] != 0 && primitive.targets[at] >= 0) {
      blend.emplace_back(primitive.targets[at], weights[at]);
    }
  }
  return blend;
}

std::vector<double> blended(const GltfFile& model, const Blend& blend) {
  std::vector<double> values = values_of(model, blend.front().first, 3);
  if (values.size() * (blend.size() - 1) > most_morphed) {
    throw Error("a mesh has too many morph targets for its size");
  }
  for (const auto& [accessor, weight] : std::span(blend).subspan(1)) {
    const std::vector<double> shifts = values_of(model, accessor, 3);
    if (shifts.size() != values.size()) {
      throw Error("morph target {} has another number of points than its mesh", accessor);
    }
    for (std::size_t at = 0; at < values.size(); ++at) {
      values[at] += weight * shifts[at];
    }
  }
  return values;
}

}  // namespace

std::vector<double> values_of(const GltfFile& model, int accessor, std::size_t width) {
  const GltfFile::Accessor& given = item_of(model.accessors, accessor, "accessor");
  const std::size_t count = given.elements.count;
  const bool is_stored = given.elements.view >= 0;
  if (given.elements.width != width ||
      (!is_stored && (given.places.count == 0 || count > most_unstored))) {
    throw Error("accessor {} holds no data, or not the kind that is needed there", accessor);
  }
  std::vector<double> values =
      is_stored ? read(model, given.elements) : std::vector<double>(count * width);
  const std::vector<double> places = read(model, given.places);
  const std::vector<double> changed = read(model, given.changes);
  for (std::size_t at = 0; at < places.size(); ++at) {
    std::copy_n(&changed[at * width], width, &values[place_among(places[at], count) * width]);
  }
  return values;
}

std::size_t triangles_in(const GltfFile& model, int mesh) {
  // An accessor that claims more than its buffer holds is reported when it is read.
  const auto count_of = [&](int accessor) {
    const GltfFile::Elements& own = item_of(model.accessors, accessor, "accessor").elements;
    const std::size_t room =
        own.view < 0 ? own.count : item_of(model.views, own.view, "buffer view").length;
    return std::min({own.count, room, 4 * limit::triangles});
  };
  std::size_t count = 0;
  std::set<int> point_lists;
  for (const GltfFile::Primitive& primitive : item_of(model.meshes, mesh, "mesh").primitives) {
    if (const std::optional<int> points = points_of(primitive)) {
      const std::size_t corners = count_of(primitive.indices < 0 ? *points : primitive.indices);
      count += std::max(primitive.mode == GltfFile::triangles ? corners / 3 : corners,
                        point_lists.insert(*points).second ? count_of(*points) / 3 : 0);
    }
  }
  return count;
}

mesh::Facets facets_of(const GltfFile& model, int mesh, std::span<const double> weights) {
  mesh::Facets facets;
  std::map<Blend, mesh::Run> point_lists;  // Primitives may share one.
  for (const GltfFile::Primitive& primitive : item_of(model.meshes, mesh, "mesh").primitives) {
    const std::optional<int> position = points_of(primitive);
    if (!position) {
      continue;
    }
    const auto [list, is_new] = point_lists.try_emplace(blend_of(primitive, *position, weights));
    mesh::Run& points = list->second;
    if (is_new) {
      const std::vector<double> values = blended(model, list->first);
      points = {static_cast<std::uint32_t>(facets.points.size()),
                static_cast<std::uint32_t>(values.size() / 3)};
      for (std::size_t at = 0; at < values.size(); at += 3) {
        facets.points.emplace_back(&values[at]);
      }
    }

    std::vector<std::uint32_t> corners;
    if (primitive.indices < 0) {
      corners.resize(points.count);
      std::iota(corners.begin(), corners.end(), points.first);
    } else {
      for (const double index : values_of(model, primitive.indices, 1)) {
        corners.push_back(points.first + place_among(index, points.count));
      }
    }
    add_triangles(facets, corners, primitive.mode);
    facets.colours.resize(facets.triangles.size(), colour_of(model, primitive.material));
  }
  return facets;
}

}  // namespace maquette::exchange
