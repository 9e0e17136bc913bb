#include "app/commands/project/export.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/jobs.hpp"
#include "modeler/exchange/export.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

using assembly::Occurrence;
using Kind = direct::Operation::Kind;

// Returns the operation, and the verb that says what it has done.
std::pair<direct::Operation, std::string_view> operation_from(const Arguments& arguments) {
  arguments.allow_one_of(
      {"--move", "--copy", "--rotate", "--scale", "--taper", "--diameter", "--offset", "--delete"});
  if (arguments.has("--rotate") != arguments.has("--axis")) {
    throw Error("--rotate and --axis go together.");
  }
  if (arguments.has("--about") != (arguments.has("--rotate") || arguments.has("--scale"))) {
    throw Error("--rotate and --scale, and only these, need --about X,Y,Z: the point that stays.");
  }
  if (arguments.has("--move")) {
    return {{Kind::move, translation(arguments.point("--move"))}, "Moved"};
  }
  if (arguments.has("--copy")) {
    return {{Kind::copy, translation(arguments.point("--copy"))}, "Copied"};
  }
  if (arguments.has("--rotate")) {
    return {{Kind::move, rotation(arguments.direction("--axis"), arguments.number("--rotate", 0),
                                  arguments.point("--about"))},
            "Turned"};
  }
  if (arguments.has("--scale")) {
    return {{Kind::scale, translation(arguments.point("--about")), arguments.number("--scale", 1)},
            "Scaled"};
  }
  if (arguments.has("--taper")) {
    return {{Kind::taper, {}, arguments.number("--taper", 0)}, "Tapered"};
  }
  if (arguments.has("--diameter")) {
    return {{Kind::diameter, {}, arguments.length("--diameter", 0)}, "Resized"};
  }
  if (arguments.has("--offset")) {
    return {{Kind::offset, {}, arguments.signed_length("--offset")}, "Offset"};
  }
  if (arguments.has("--delete")) {
    return {{Kind::erase}, "Deleted"};
  }
  throw Error(
      "Say what to do: --move, --copy, --rotate, --scale, --taper, --diameter, --offset or "
      "--delete.");
}

std::vector<Vec3> points_from(const Arguments& arguments, std::string_view name) {
  std::vector<Vec3> points;
  for (const std::string& text : arguments.texts(name)) {
    points.push_back(Arguments{{name, {text}}}.point(name));
  }
  return points;
}

// Returns the part nearest to the point, and its distance.
std::pair<Occurrence, double> part_near(const assembly::Mockup& mockup, Occurrence top,
                                        const Vec3& point) {
  const assembly::Tree& tree = mockup.tree();
  std::pair<Occurrence, double> best{top, infinity};
  for (Occurrence node = top; node < tree.end_of(top); ++node) {
    const mesh::Model* model = mockup.model(tree.use_of(node).part);
    if (model == nullptr || mockup.world_box(node).exteriorDistance(point) > best.second) {
      continue;
    }
    for (const mesh::Body& body : model->bodies) {
      const double distance =
          body.role == mesh::Role::construction
              ? infinity
              : std::abs(mesh::nearest(body, tree.world_from(node).inverse() * point).depth);
      best = distance < best.second ? std::pair(node, distance) : best;
    }
  }
  if (best.second == infinity) {
    throw Error("{} has no solid to edit.", tree.path_of(top));
  }
  return best;
}

ExitStatus run_direct(const Arguments& arguments, const Context& context) {
  const auto [operation, done] = operation_from(arguments);
  const std::vector<Vec3> faces = points_from(arguments, "--face");
  const std::shared_ptr<Document> document = document_to_export(arguments, context);

  const std::shared_ptr<const assembly::Mockup> mockup = document->mockup();
  const assembly::Tree& tree = mockup->tree();
  const auto [node, distance] = part_near(
      *mockup, arguments.has("--part") ? tree.find(arguments.text("--part")) : 0, faces[0]);
  const assembly::Part& part = tree.part_at(node);
  if (distance > 0.05 * mockup->world_box(node).diagonal().norm()) {
    context.notice(fmt::format("The nearest face is {} from {}.", format_length(distance),
                               format_point(faces[0])));
  }

  context.progress.begin("Editing " + part.name);
  direct::Outcome outcome;
  try {
    outcome = direct::carry_out({document->geometry_of(part.model.value()), tree.world_from(node),
                                 faces, points_from(arguments, "--without"), operation},
                                context.workers, context.progress);
  } catch (const Error& error) {
    throw Error("'{}' cannot be edited at {}, so nothing was written: {}.", part.name,
                format_point(faces[0]), error.what());
  }

  assembly::Draft draft;
  assembly::Part edited = part;
  edited.model = draft.add_model(std::move(outcome.bodies));
  const exchange::Outline outline{{{&edited, draft.models.at(*edited.model).get()}},
                                  &tree.bom().densities};
  exchange::export_file({outline, arguments.text("-o"),
                         [&](ModelId id) { return draft.geometries.at(id); }, false,
                         context.workers, context.progress});

  const std::string change = format_volume(std::abs(outcome.growth));
  context.out() << fmt::format("{} a {} of '{}'; {}. Wrote {}.\n", done, outcome.noun, part.name,
                               std::abs(outcome.growth) < tolerance::edge_noise
                                   ? "its volume is the same"
                               : outcome.growth > 0 ? "it has gained " + change
                                                    : "it has lost " + change,
                               arguments.text("-o"));
  return ExitStatus::clean;
}

}  // namespace

Command direct_command() {
  return {
      "direct",
      "Move, resize or delete a hole, pocket, slot or boss, and write the edited solid",
      "maquette direct plate.step --face 26,30,5 --move 2.5,0,0 -o edited.step\n\n"
      "To make the edit in a project: maquette feature P.maq PATH add direct face=26,30,5 x=2.5",
      {file_parameter,
       {"--face", "X,Y,Z", "The face nearest to this point, with its feature; may be repeated",
        true, 1, true},
       {"--without", "X,Y,Z", "Leave this face out of the feature; may be repeated", false, 1,
        true},
       {"--part", "PATH", "In an assembly, pick only on this part"},
       {"--move", "X,Y,Z", "Move it by so much"},
       {"--copy", "X,Y,Z", "Add a copy so far away"},
       {"--rotate", "DEG", "Turn it ..."},
       {"--axis", "AXIS", "... about x, y, z or X,Y,Z"},
       {"--about", "X,Y,Z", "The point that stays, in a turn or a scaling"},
       {"--scale", "K", "Scale it"},
       {"--taper", "DEG", "Tilt its walls, so that it narrows away from its mouth or its foot"},
       {"--diameter", "MM", "Give each picked cylinder this diameter"},
       {"--offset", "MM", "Move each picked flat face out of the material"},
       {"--delete", "", "Delete it"},
       {"-o", "OUT", "A STEP file, or another that `export` writes", true},
       {"--force", "", "Replace a STEP file that another program wrote"}},
      run_direct};
}

}  // namespace maquette::commands
