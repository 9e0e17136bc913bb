// What all readers build into: one BOM, whose shapes are loaded together at the end.
#pragma once

#include "modeler/assembly/use_colours.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/exchange/import.hpp"
#include "modeler/exchange/source_files.hpp"
#include "modeler/exchange/step/step_bodies.hpp"
#include "modeler/geometry/mesh/facets.hpp"

#include <unordered_map>
#include <variant>

namespace maquette::exchange {

class StepReader;

/// A part that nothing uses in the end is dropped, so a reader that throws leaves no trace.
class Importer {
 public:
  Importer(const ImportOptions& given, kernel::Workers& kernel, Progress& told)
      : options(given), workers(kernel), progress(told), files(told, given.outside) {}

  const ImportOptions& options;
  kernel::Workers& workers;
  Progress& progress;
  SourceFiles files;
  assembly::Bom bom;
  std::vector<assembly::UseColour> use_colours;  ///< They go into `bom` at the end.
  std::shared_ptr<StepReader> step;  ///< Keeps the files whose shapes are still to be loaded.

  /// The choices for a table do not hold for those that it names.
  bool is_in_a_table = false;

  /// For a preview, which reads no solids, and no mesh after the first.
  bool only_measures = false;
  std::optional<MeshSize> measured;

  void notice(std::string_view text);

  /// Reads a file once, however often it is named. `unit` is for this very file, if it is a mesh.
  Top add_file(const std::filesystem::path& path, std::optional<double> unit = {});

  /// Reads bytes that are in memory already, however often it has read them before.
  Top read_as(const Format& format, SourceFile& file);

  using Shape = std::variant<kernel::Geometry, ProductShape>;
  std::size_t add_shape(Shape shape);
  std::size_t add_shape(mesh::Facets facets, double unit);

  /// Counts those of a mesh file before they are made. Throws `PastLimit`.
  void admit_triangles(std::size_t count);

  PartId add_part(assembly::Part part, std::size_t shape);

  /// One part, or an assembly of that name if there are several.
  Top holder_of(std::span<const Top> tops, const std::string& name);

  /// What a file holds, under the name and with the properties that `part` has. A file of one
  /// part gives a single part, whatever it was wrapped in. Its `datum` is the file's frame.
  PartId add_as(const Top& top, assembly::Part part);
  const assembly::Part& part_of(PartId id);
  const Pose& datum_of(PartId part) { return part_of(part).datum; }

  /// For a use whose place among its namesakes is given.
  void set_ordinal(RelationId relation, std::uint32_t ordinal) { ordinals_[relation] = ordinal; }

  /// The millimetres in a unit of a mesh file that states none.
  double unit_of(const SourceFile& file) const {
    return file.unit.value_or(options.unit.value_or(1));
  }

  /// Warns if a mesh file is of an unlikely size. `box` is in the file's own numbers.
  void note_size(const SourceFile& file, const Box& box, double unit, bool is_stated = false);

  /// Turns names that a file has in its own encoding into UTF-8.
  void decode(const SourceFile& file, std::span<std::string* const> names);
  void note_guess(const std::filesystem::path& file, const std::string& encoding);

  /// Throws `Error` if the BOM is no tree.
  Imported finish();

 private:
  void index();
  void require_room(std::size_t triangles, const std::filesystem::path& file) const;
  void number_uses();
  void load_shapes(assembly::Draft& draft);
  void note_construction(const assembly::Draft& draft);
  void note_faults(const assembly::Draft& draft);

  std::vector<std::string> notices_;
  std::vector<std::string> left_to_kernel_;
  std::map<std::pair<std::filesystem::path, std::optional<double>>, Top> tops_;
  std::vector<std::filesystem::path> open_;  ///< Each is being read for the one before it.
  bool has_read_a_mesh_ = false;
  std::size_t triangles_ = 0;
  std::vector<Shape> shapes_;
  std::unordered_map<PartId, std::size_t> shape_of_;
  std::unordered_map<RelationId, std::uint32_t> ordinals_;

  // Places in `bom`, as of the last `index`.
  std::unordered_map<PartId, std::size_t> places_;
  std::unordered_map<PartId, std::vector<std::size_t>> children_;
  std::size_t relations_indexed_ = 0;
};

Error no_geometry_in(const std::filesystem::path& file);

/// `name`, unless it is empty or only what an exporter calls everything.
std::string name_or(std::string_view name, const std::string& otherwise);

}  // namespace maquette::exchange
