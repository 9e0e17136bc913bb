#include "app/commands/project/export.hpp"
#include "modeler/base/text.hpp"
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
  arguments.allow_one_of({"--move", "--copy", "--rotate", "--scale", "--taper", "--diameter",
                          "--offset", "--delete", "--radius", "--width", "--stretch", "--spacing",
                          "--pitch-circle", "--distance"});
  const bool needs_axis = arguments.has("--rotate") || arguments.has("--stretch");
  if (needs_axis != arguments.has("--axis")) {
    throw Error("--rotate and --axis go together, and so do --stretch and --axis.");
  }
  if (arguments.has("--about") != (needs_axis || arguments.has("--scale"))) {
    throw Error(
        "--rotate and --scale need --about X,Y,Z: the point that stays. --stretch needs it for its "
        "plane, and nothing else takes it.");
  }
  if (arguments.has("--distance") != arguments.has("--from")) {
    throw Error("--distance and --from go together.");
  }
  if (arguments.has("--stretch") == (arguments.has("--face") || arguments.has("--box"))) {
    throw Error("{}", arguments.has("--stretch")
                          ? "--stretch moves all that lies beyond its plane, so it takes no face."
                          : "Say which face: --face X,Y,Z, or --box for all faces in a box.");
  }
  if (arguments.has("--stretch")) {
    return {{Kind::stretch, frame_at(arguments.point("--about"), arguments.direction("--axis")),
             arguments.signed_length("--stretch")},
            "Stretched"};
  }
  for (const auto& [flag, kind, done] : {std::tuple("--diameter", Kind::diameter, "Resized"),
                                         {"--radius", Kind::radius, "Resized"},
                                         {"--width", Kind::width, "Resized"},
                                         {"--spacing", Kind::spacing, "Moved"},
                                         {"--pitch-circle", Kind::pitch_circle, "Moved"},
                                         {"--distance", Kind::distance, "Moved"}}) {
    if (arguments.has(flag)) {
      return {{kind, {}, arguments.length(flag, 0)}, done};
    }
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
  if (arguments.has("--offset")) {
    return {{Kind::offset, {}, arguments.signed_length("--offset")}, "Offset"};
  }
  if (arguments.has("--delete")) {
    return {{Kind::erase}, "Deleted"};
  }
  throw Error(
      "Say what to do: --move, --copy, --rotate, --scale, --taper, --diameter, --offset, --radius, "
      "--width, --stretch, --spacing, --pitch-circle, --distance or --delete.");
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
  auto [operation, done] = operation_from(arguments);
  operation.takes_chamfers = arguments.has("--follow");
  const std::vector<Vec3> faces = points_from(arguments, "--face");
  Box box;
  for (const Vec3& corner : points_from(arguments, "--box")) {
    box.extend(corner);
  }
  const Vec3 place = !faces.empty()   ? faces[0]
                     : !box.isEmpty() ? Vec3(box.center())
                                      : operation.motion.origin;
  const std::shared_ptr<Document> document = document_to_export(arguments, context);

  const std::shared_ptr<const assembly::Mockup> mockup = document->mockup();
  const assembly::Tree& tree = mockup->tree();
  const auto [node, distance] =
      part_near(*mockup, arguments.has("--part") ? tree.find(arguments.text("--part")) : 0, place);
  const assembly::Part& part = tree.part_at(node);
  if (!faces.empty() && distance > 0.05 * mockup->world_box(node).diagonal().norm()) {
    context.notice(fmt::format("The nearest face is {} from {}.", format_length(distance),
                               format_point(faces[0])));
  }

  context.progress.begin("Editing " + part.name);
  direct::Outcome outcome;
  try {
    outcome = direct::carry_out(
        {document->geometry_of(part.model.value()), tree.world_from(node), faces,
         points_from(arguments, "--without"), operation, arguments.has("--faces-only"),
         arguments.has("--alike"), points_from(arguments, "--from"), box},
        context.workers, context.progress);
  } catch (const Error& error) {
    throw Error("'{}' cannot be edited at {}, so nothing was written: {}.", part.name,
                format_point(place), error.what());
  }
  if (!outcome.remark.empty()) {
    context.notice(capitalised(outcome.remark) + '.');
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
  context.out() << fmt::format(
      "{} {}'{}'; {}. Wrote {}.\n", done,
      operation.kind == Kind::stretch
          ? ""
          : direct::features_in_words(outcome.noun, outcome.count) + " of ",
      part.name,
      std::abs(outcome.growth) < tolerance::edge_noise ? "its volume is the same"
      : outcome.growth > 0                             ? "it has gained " + change
                                                       : "it has lost " + change,
      arguments.text("-o"));
  return ExitStatus::clean;
}

}  // namespace

Command direct_command() {
  return {
      "direct",
      "Pull, move, resize or delete faces, rounds, holes and bosses, and write the edited solid",
      "maquette direct plate.step --face 26,30,5 --move 2.5,0,0 -o edited.step\n\n"
      "To make the edit in a project: maquette feature P.maq PATH add direct face=26,30,5 x=2.5",
      {file_parameter,
       {"--face", "X,Y,Z", "The face nearest to this point, with its feature; may be repeated",
        false, 1, true},
       {"--box", "X,Y,Z", "Or just the faces that lie wholly between these corners", false, 2},
       {"--faces-only", "", "Take only the picked faces, and not their features"},
       {"--alike", "", "Add every feature of the same kind and size"},
       {"--follow", "", "Let chamfers and countersinks keep their size and go along, as rounds do"},
       {"--without", "X,Y,Z", "Leave this face as it is; may be repeated", false, 1, true},
       {"--part", "PATH", "In an assembly, pick only on this part"},
       {"--move", "X,Y,Z", "Move it by so much"},
       {"--copy", "X,Y,Z", "Add a copy so far away"},
       {"--rotate", "DEG", "Turn it ..."},
       {"--axis", "AXIS", "... about x, y, z or X,Y,Z"},
       {"--about", "X,Y,Z",
        "The point that stays in a turn or a scaling, or a point of a stretch's plane"},
       {"--scale", "K", "Scale it"},
       {"--taper", "DEG", "Tilt its walls, so that it narrows away from its mouth or its foot"},
       {"--diameter", "MM", "Give each picked cylinder this diameter"},
       {"--offset", "MM", "Move each picked face out of the material, with its rounds"},
       {"--radius", "MM", "Resize the picked round, with those that continue it"},
       {"--width", "MM", "The same for a chamfer"},
       {"--stretch", "MM", "Move all that lies beyond the plane through --about, along --axis"},
       {"--spacing", "MM",
        "Space the like features so far apart in their row; the picked one stays"},
       {"--pitch-circle", "MM", "Put the like features on a circle of this diameter"},
       {"--distance", "MM", "Move the picked face or hole to this distance ..."},
       {"--from", "X,Y,Z", "... from this face or hole"},
       {"--delete", "", "Delete it. A round or a chamfer goes alone, and its boss or bore stays."},
       {"-o", "OUT", "A STEP file, or another that `export` writes", true},
       {"--force", "", "Replace a STEP file that another program wrote"}},
      run_direct};
}

}  // namespace maquette::commands
