#include "modeler/exchange/importer.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>
#include <utility>

namespace maquette::exchange {
namespace {

namespace fs = std::filesystem;

// An archive in an archive, with a table in it that names another table, and so on.
constexpr std::size_t most_files_open = 16;

LoadedShape load(const kernel::Geometry& geometry, kernel::Workers& workers,
                 const Progress& progress) {
  LoadedShape loaded;
  for (const kernel::Shape& shape : geometry) {
    try {
      for (kernel::MeshedShape& meshed : kernel::bodies_of(shape, workers, progress)) {
        if (shape.construction == 0 && loaded.problem.empty()) {
          loaded.problem = meshed.body.flaw;
        }
        loaded.bodies.push_back(std::move(meshed));
      }
    } catch (const Error& error) {
      if (shape.construction == 0) {
        return {{}, error.what()};
      }
    }
  }
  return loaded;
}

}  // namespace

void Importer::notice(std::string text) {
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
  file.bytes = files.read(path);
  const Format& format = format_of(file);
  if (only_measures && format.holds == Holds::solids) {
    return {bom.add({})};
  }

  open_.push_back(key.first);
  try {
    tops_[key] = format.read(*this, file);
  } catch (const Error&) {
    open_.pop_back();
    throw;
  }
  open_.pop_back();
  return tops_[key];
}

std::size_t Importer::add_shape(Shape shape) {
  shapes_.push_back(std::move(shape));
  return shapes_.size() - 1;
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
    bom.relate(holder, top.part, top.pose);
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
    bom.relate(added, use.child, use.parent_from_child);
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
    notice(fmt::format(
        "{}: it measures {}, which is very {}. If its unit is another, give that with --unit "
        "(um, mm, cm, m, in or ft).",
        file.path.string(), format_size(size), size.maxCoeff() < 100 ? "small" : "large"));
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

// Given ordinals are kept only if they tell all namesakes apart.
void Importer::number_uses() {
  bom.number_siblings();
  if (ordinals_.empty()) {
    return;
  }
  std::unordered_map<PartId, std::string_view> names;
  for (const assembly::Part& part : bom.parts) {
    names[part.id] = part.name;
  }
  std::set<std::tuple<std::optional<PartId>, std::string_view, std::uint32_t>> taken;
  for (assembly::Relation& relation : bom.relations) {
    relation.ordinal = ordinals_.try_emplace(relation.id, relation.ordinal).first->second;
    if (!taken.emplace(relation.parent, names[relation.child], relation.ordinal).second) {
      bom.number_siblings();
      return;
    }
  }
}

void Importer::load_shapes(assembly::Draft& draft) {
  std::map<std::size_t, std::vector<assembly::Part*>> users;
  for (assembly::Part& part : draft.bom.parts) {
    if (const auto shape = shape_of_.find(part.id); shape != shape_of_.end()) {
      users[shape->second].push_back(&part);
    }
  }
  std::vector<std::size_t> order;
  std::vector<std::size_t> others;
  std::vector<ProductShape> products;
  for (const auto& [shape, parts] : users) {
    if (const auto* product = std::get_if<ProductShape>(&shapes_[shape])) {
      products.push_back(*product);
      order.push_back(shape);
    } else {
      others.push_back(shape);
    }
  }

  std::vector<LoadedShape> loaded = exchange::load_shapes(products, workers, progress);
  order.insert(order.end(), others.begin(), others.end());
  loaded.resize(order.size());
  progress.begin("Loading parts", others.size() > 1 ? others.size() : 0);
  kernel::side_by_side(others.size(), [&](std::size_t at) {
    loaded[products.size() + at] =
        load(std::get<kernel::Geometry>(std::exchange(shapes_[others[at]], {})), workers, progress);
    progress.advance();
  });

  std::vector<std::string> open;
  for (std::size_t at = 0; at < order.size(); ++at) {
    const bool is_open = std::ranges::any_of(loaded[at].bodies, [](const auto& meshed) {
      return meshed.body.role == mesh::Role::sheet;
    });
    const std::optional<ModelId> model =
        loaded[at].bodies.empty() ? std::nullopt
                                  : std::optional(draft.add_model(std::move(loaded[at].bodies)));
    for (assembly::Part* part : users[order[at]]) {
      part->model = model;
      part->problem = part->problem.empty() ? loaded[at].problem : part->problem;
      if (is_open && at >= products.size()) {
        open.push_back(part->name);
      }
    }
  }
  if (!open.empty()) {
    notice(fmt::format(
        "{} {} open, and so checked as surfaces: a part that lies wholly inside is not found.",
        some_of(open), open.size() == 1 ? "is" : "are"));
  }
}

void Importer::note_faults(const assembly::Draft& draft) {
  std::vector<std::string> placeholders;
  for (const assembly::Part& part : draft.bom.parts) {
    if (is_placeholder(part)) {
      placeholders.push_back(part.name);
    } else if (!part.problem.empty()) {
      notice(fmt::format("'{}' cannot be checked: {}.", part.name, part.problem));
    }
  }
  if (!placeholders.empty()) {
    notice(fmt::format("{} {} no geometry yet.", some_of(placeholders),
                       placeholders.size() == 1 ? "has" : "have"));
  }
  if (options.unit && !has_read_a_mesh_) {
    notice("--unit was not used: it is for STL and OBJ files, or for one glTF file by itself.");
  }
}

Imported Importer::finish() {
  bom.drop_unused();
  number_uses();
  const assembly::Tree validated(bom);

  assembly::Draft draft{std::move(bom)};
  load_shapes(draft);
  for (assembly::Part& part : draft.bom.parts) {
    part.problem = as_utf8(part.problem.substr(0, part.problem.find_last_not_of('.') + 1));
  }
  note_faults(draft);
  return {std::move(draft), std::move(notices_)};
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
  constexpr std::array<std::string_view, 7> patterns{
      "openscad_model",          "exported from *", "created by *", "stl generated *", "vcg",
      "visualization toolkit *", "open cascade *"};
  const std::string word = to_lower(name.substr(0, name.find_last_not_of("0123456789 _") + 1));
  const bool is_generic =
      (std::ranges::count(words, word) > 0 && word.empty() == name.empty()) ||
      std::ranges::any_of(patterns, [&](std::string_view one) { return matches(name, one); });
  return is_generic ? otherwise : std::string(name);
}

std::string some_of(std::span<const std::string> names) {
  constexpr std::size_t most_named = 3;
  const std::size_t named = names.size() > most_named ? most_named - 1 : names.size();
  std::string text;
  for (std::size_t at = 0; at < named; ++at) {
    text += fmt::format("{}'{}'",
                        at == 0                  ? ""
                        : at + 1 == names.size() ? " and "
                                                 : ", ",
                        names[at]);
  }
  return named < names.size() ? fmt::format("{} and {} more", text, grouped(names.size() - named))
                              : text;
}

}  // namespace maquette::exchange
