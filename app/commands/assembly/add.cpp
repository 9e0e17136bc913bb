#include "app/commands/editing.hpp"
#include "app/commands/part/families.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/arranging.hpp"
#include "modeler/design/feature/regeneration.hpp"
#include "modeler/design/process/following.hpp"
#include "modeler/kernel/blank.hpp"

namespace maquette::commands {
namespace {

constexpr double least_size = 0.001;
constexpr double most_size = 1e6;

std::vector<double> sizes_from(const Arguments& arguments, std::string_view flag,
                               std::size_t fewest) {
  const std::string text = arguments.text(flag);
  std::vector<double> sizes;
  for (const std::string_view piece : split(text, ',')) {
    const double size = sizes.emplace_back(Arguments{{flag, {std::string(piece)}}}.length(flag, 0));
    if (size < least_size || size > most_size) {
      throw Error("{}: '{}' is not a size from {} mm to 1 km.", flag, piece, least_size);
    }
  }
  if (sizes.size() < fewest || sizes.size() > 3) {
    throw Error("{}: '{}' is not of the form {}.", flag, text,
                fewest == 3 ? "X,Y,Z" : "DIAMETER,LENGTH or DIAMETER,LENGTH,BORE");
  }
  sizes.resize(3);
  return sizes;
}

std::optional<ModelId> blank_from(const Arguments& arguments, assembly::Draft& draft,
                                  const Context& context) {
  if (arguments.has("--box")) {
    const Vec3 size(sizes_from(arguments, "--box", 3).data());
    return draft.add_model({kernel::box_blank(size, context.workers, context.progress)});
  }
  if (!arguments.has("--cylinder")) {
    return std::nullopt;
  }
  const std::vector<double> sizes = sizes_from(arguments, "--cylinder", 2);
  if (sizes[2] > sizes[0] - 2 * least_size) {
    throw Error("--cylinder: the bore must be smaller than the diameter.");
  }
  return draft.add_model(
      {kernel::round_blank(sizes[0], sizes[1], sizes[2], context.workers, context.progress)});
}

feature::Reference plane_from(const Arguments& arguments) {
  const std::string plane = to_lower(arguments.text("--sketch"));
  const bool is_y_up = y_is_up(arguments);
  if (!is_among("xy xz yz", plane) && !mentions(plane, ",")) {
    throw Error("--sketch: '{}' is not xy, xz, yz or a normal X,Y,Z.", plane);
  }
  const Vec3 normal = plane == "xy"   ? Vec3::UnitZ()
                      : plane == "yz" ? Vec3::UnitX()
                      : plane == "xz" ? Vec3(0, is_y_up ? 1 : -1, 0)
                                      : arguments.direction("--sketch");
  if (!mentions(plane, ",") && !is_y_up && !arguments.has("--at")) {
    return {.word = plane};
  }
  return {.kind = feature::Reference::Kind::fixed,
          .word = is_y_up ? "y" : "z",
          .point = arguments.has("--at") ? arguments.point("--at") : Vec3::Zero(),
          .way = normal};
}

void begin_sketch(assembly::Part& part, const Arguments& arguments,
                  feature::Regeneration& regeneration) {
  feature::History history;
  insert(history, part,
         {.name = "sketch1",
          .kind = "sketch",
          .references = {{"on", {plane_from(arguments)}}},
          .sketch = sketch::Sketch()});
  regenerate(part, history, regeneration);
}

ExitStatus run_add(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--assembly", "--box", "--cylinder", "--sketch", "--use", "--family"});
  if (!arguments.has("--sketch") && (arguments.has("--at") || arguments.has("--up"))) {
    throw Error("--at and --up go with --sketch.");
  }
  if (arguments.has("--family")) {
    return place_member(read_family(arguments, "--family", context).family, arguments, context);
  }
  for (const Parameter& flag : family_parameters) {
    if (arguments.has(flag.name) || arguments.has("--size")) {
      throw Error("{} goes with --family.", arguments.has("--size") ? "--size" : flag.name);
    }
  }
  for (const char* flag : {"NAME", "--number", "--material"}) {
    arguments.allow_one_of({flag, "--use"});
  }
  arguments.allow_one_of({"--assembly", "--material"});

  assembly::Draft draft;
  assembly::Part part;
  if (!arguments.has("--use")) {
    part = {.name = name_from(arguments, "NAME"),
            .number = as_utf8(trim(arguments.text("--number"))),
            .model = blank_from(arguments, draft, context)};
    part.problem = part.model || arguments.has("--assembly") ? "" : assembly::no_geometry_yet;
  }
  if (arguments.has("--sketch")) {
    feature::Regeneration regeneration{context.workers, context.progress, process::design_follower};
    begin_sketch(part, arguments, regeneration);
  }

  return edit_project(arguments, context, [&](Edit& edit) {
    const assembly::Occurrence parent = node_in(edit, arguments, "PARENT");
    edit.use_shapes_of(draft);
    part.material = material_from(arguments, edit.tree().bom());
    return arguments.has("--use") ? add_use(edit, parent, node_in(edit, arguments, "--use"))
                                  : add_part(edit, parent, part);
  });
}

}  // namespace

Command add_command() {
  Command command{
      "add",
      "Add an assembly or a part, at its parent's frame",
      "maquette add jig.maq /jig shaft --cylinder 20,140 --material Steel",
      {project_parameter,
       {"PARENT", "", "The assembly that is to hold it", true},
       {"NAME", "", "With no other flag, a part whose geometry comes later"},
       {"--assembly", "", "An empty assembly"},
       {"--box", "X,Y,Z", "A block of this size, from the origin"},
       {"--cylinder", "D,L[,BORE]", "A rod or a tube along Z, from the origin"},
       {"--sketch", "PLANE", "An empty sketch on xy, xz, yz, or square to X,Y,Z"},
       {"--at", "X,Y,Z", "The sketch's origin (0,0,0)"},
       {"--up", "y|z", "The axis that is up, to which the sketch's x axis is level (z)"},
       {"--use", "PATH", "In place of a name: one more use of this part or subassembly"},
       {"--family", "DRAWING", "One size of a part family: a DXF drawing or a neutral file"},
       {"--size", "SIZE", "Which: its number in the table, or its name (1)"},
       {"--number", "TEXT", "Its part number"},
       {"--material", "NAME", "From the table of materials"},
       only_here_parameter},
      run_add};
  std::ranges::copy(family_parameters, std::back_inserter(command.parameters));
  return command;
}

}  // namespace maquette::commands
