#include "modeler/exchange/importer.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

namespace fs = std::filesystem;

// An archive in an archive, with a table in it that names another table, and so on.
constexpr std::size_t most_files_open = 16;

}  // namespace

void Importer::notice(std::string_view text) {
  notices_.push_back(as_utf8(text));
}

Top Importer::add_file(const fs::path& path, std::optional<double> unit) {
  std::error_code ignored;
  const std::pair key(fs::weakly_canonical(path, ignored), unit);
  if (const auto known = tops_.find(key); known != tops_.end()) {
    return known->second;
  }
  if (std::ranges::count(open_, key.first) > 0) {
    throw Error("{} refers to itself.", path.string());
  }
  if (open_.size() == most_files_open) {
    throw Error("{}: it lies more than {} files deep.", path.string(), most_files_open);
  }

  progress.begin("Reading " + as_utf8(path.filename().string()));
  SourceFile file{path, only_measures ? files.read_start(path) : "", unit};
  if (only_measures && (measured || is_step(file.bytes) || is_iges(file.bytes))) {
    return {bom.add({})};
  }
  if (fs::is_regular_file(path, ignored)) {
    require_room(stl_triangles_in(files.read_start(path), fs::file_size(path, ignored)), path);
  }
  file.bytes = files.read(path);
  const Format& format = format_of(file);
  if (only_measures && format.holds == Holds::solids) {
    return {bom.add({})};
  }

  return tops_[key] = read_as(format, file);
}

Top Importer::read_as(const Format& format, SourceFile& file) {
  std::error_code ignored;
  open_.push_back(fs::weakly_canonical(file.path, ignored));
  try {
    Top top = format.read(*this, file);
    open_.pop_back();
    return top;
  } catch (const Error&) {
    open_.pop_back();
    throw;
  }
}

std::size_t Importer::add_shape(Shape shape) {
  shapes_.push_back(std::move(shape));
  return shapes_.size() - 1;
}

void Importer::require_room(std::size_t triangles, const fs::path& file) const {
  if (triangles > limit::triangles - triangles_) {
    throw PastLimit("{}: the meshes come to more than {}, which is the limit. Export them coarser.",
                    file.filename().string(), counted(limit::triangles, "triangle"));
  }
}

void Importer::admit_triangles(std::size_t count) {
  require_room(count, open_.back());
  triangles_ += count;
}

std::size_t Importer::add_shape(mesh::Facets facets, double unit) {
  kernel::Geometry geometry(1, {.form = kernel::Form::facets});
  if (!only_measures) {
    mesh::join_equal_points(facets);
    for (Vec3& point : facets.points) {
      point *= unit;
    }
    geometry[0].data = to_bytes(facets);
  }
  return add_shape(std::move(geometry));
}

PartId Importer::add_part(assembly::Part part, std::size_t shape) {
  const PartId added = bom.add(std::move(part));
  shape_of_[added] = shape;
  return added;
}

Top Importer::holder_of(std::span<const Top> tops, const std::string& name) {
  if (tops.size() == 1) {
    return tops[0];
  }
  const PartId holder = bom.add({.name = name});
  for (const Top& top : tops) {
    bom.relate(holder, top.part, top.pose, top.name);
  }
  return {holder};
}

void Importer::index() {
  for (std::size_t place = places_.size(); place < bom.parts.size(); ++place) {
    places_[bom.parts[place].id] = place;
  }
  for (; relations_indexed_ < bom.relations.size(); ++relations_indexed_) {
    children_[*bom.relations[relations_indexed_].parent].push_back(relations_indexed_);
  }
}

const assembly::Part& Importer::part_of(PartId id) {
  index();
  return bom.parts[places_.at(id)];
}

PartId Importer::add_as(const Top& top, assembly::Part part) {
  index();
  Top inner = top;
  while (children_[inner.part].size() == 1) {
    const assembly::Relation& only = bom.relations[children_[inner.part][0]];
    inner = {only.child, inner.pose * only.parent_from_child};
  }
  inner = children_[inner.part].empty() ? inner : top;

  assembly::Part theirs = part_of(inner.part);
  part.number = part.number.empty() && theirs.number != theirs.name ? theirs.number : part.number;
  part.material = part.material.empty() ? theirs.material : part.material;
  part.problem = theirs.problem;
  part.attributes.merge(theirs.attributes);
  part.datum = tidied(inner.pose.inverse());
  const auto shape = shape_of_.find(inner.part);
  const PartId added = shape != shape_of_.end() ? add_part(std::move(part), shape->second)
                                                : bom.add(std::move(part));
  for (const std::size_t place : children_[inner.part]) {
    const assembly::Relation use = bom.relations[place];
    bom.relate(added, use.child, use.parent_from_child, use.name);
    for (assembly::UseColour& coloured : use_colours) {
      std::ranges::replace(coloured.uses, use.id, bom.relations.back().id);
    }
  }
  return added;
}

void Importer::note_size(const SourceFile& file, const Box& box, double unit, bool is_stated) {
  has_read_a_mesh_ = has_read_a_mesh_ || !is_stated;
  const Vec3 size = unit * box.sizes();
  if (!file.unit && (!is_stated || (!is_plausible(size) && open_.size() == 1))) {
    measured = {as_utf8(file.path.filename().string()), box.sizes(), is_stated};
  }
  if (!is_plausible(size) && size.allFinite()) {
    notice(fmt::format("{}: it measures {}, which is very {}. If its unit is another, {}.",
                       file.path.string(), format_size(size),
                       size.maxCoeff() < least_plausible ? "small" : "large",
                       is_stated ? "import it by itself with --unit, or give its row a File unit"
                                 : "give that with --unit (um, mm, cm, m, in or ft)"));
  }
}

void Importer::note_guess(const fs::path& file, const std::string& encoding) {
  if (!encoding.empty()) {
    notice(guess_notice(file.string(), encoding));
  }
}

void Importer::decode(const SourceFile& file, std::span<std::string* const> names) {
  std::string all;
  for (const std::string* name : names) {
    all += on_one_line(*name) + '\n';
  }
  const DecodedText decoded = decode_text("\n" + all, options.encoding, file.path.string());
  const std::vector<std::string_view> lines = split(decoded.text, '\n');
  for (std::size_t at = 0; at < names.size() && at + 1 < lines.size(); ++at) {
    *names[at] = trim(lines[at + 1]);
  }
  note_guess(file.path, decoded.guessed);
}

Error no_geometry_in(const fs::path& file) {
  return Error(
      "{}: the file holds no solids or surfaces. Export the parts' geometry too, not only curves "
      "or the structure.",
      file.string());
}

std::string name_or(std::string_view name, const std::string& otherwise) {
  constexpr std::array<std::string_view, 9> words{"",        "solid", "body",  "mesh",    "object",
                                                  "default", "ascii", "shape", "compound"};
  constexpr std::array<std::string_view, 9> patterns{
      "*.stl",           "?:\\*", "openscad_model",          "exported from *", "created by *",
      "stl generated *", "vcg",   "visualization toolkit *", "open cascade *"};
  const std::string word = to_lower(name.substr(0, name.find_last_not_of("0123456789 _") + 1));
  const bool is_generic =
      (std::ranges::count(words, word) > 0 && word.empty() == name.empty()) ||
      std::ranges::any_of(patterns, [&](std::string_view one) { return matches(name, one); });
  return is_generic ? otherwise : std::string(name);
}

}  // namespace maquette::exchange
