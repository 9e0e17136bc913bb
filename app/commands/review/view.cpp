#include "app/commands/review/view.hpp"

#include "app/commands/editing.hpp"
#include "app/project/review_edits.hpp"
#include "app/report/json.hpp"
#include "app/report/pictures/concept_picture.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/report/positions.hpp"
#include "modeler/base/limits.hpp"
#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

// The two sides of the `=` in a flag's value.
std::pair<std::string, std::string> sides_of(const std::string& text, std::size_t equals,
                                             std::string_view example) {
  if (equals == std::string::npos) {
    throw Error("'{}' is not of the form {}.", text, example);
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

void aim(render::Camera& camera, const Arguments& arguments) {
  camera.y_up = arguments.has("--up") ? y_is_up(arguments) : camera.y_up;
  camera.orthographic = camera.orthographic || arguments.has("--orthographic");
  if (arguments.has("--from")) {
    const auto* found =
        std::ranges::find(render::standard_views, to_lower(arguments.text("--from")),
                          [](const auto& view) { return to_lower(view.name); });
    if (found == render::standard_views.end()) {
      throw Error(
          "--from: '{}' is no side. Use front, back, left, right, top, bottom or isometric.",
          arguments.text("--from"));
    }
    camera.look_from(camera.world_from_table() * Vec3(found->eye.data()));
  }
}

void restyle(project::Looks& looks, const Arguments& arguments, const assembly::Tree& tree) {
  if (arguments.has("--isolate")) {
    project::isolate(looks, tree, select_some(tree, arguments.texts("--isolate")));
  }
  project::apply(looks, tree, select_some(tree, arguments.texts("--hide")), {.hidden = true});
  project::apply(looks, tree, select_some(tree, arguments.texts("--transparent")),
                 {.transparent = true});
  for (const std::string& text : arguments.texts("--colour")) {
    const auto [parts, colour] = sides_of(text, text.rfind('='), "screw*=E69F00");
    project::apply(looks, tree, select_some(tree, {&parts, 1}), {.colour = parse_colour(colour)});
  }
}

void cut(project::Viewpoint& viewpoint, const Arguments& arguments, const Vec3& middle) {
  for (const std::string& text : arguments.texts("--section")) {
    const auto [name, place] = sides_of(to_lower(text), text.find('='), "y=25");
    const std::size_t axis =
        name.size() == 1 ? std::string_view("xyz").find(name) : std::string::npos;
    if (axis == std::string::npos || viewpoint.sections.size() == render::most_sections) {
      throw Error("--section: give up to three planes across x, y or z, such as y=25.");
    }
    Vec3 point = middle;
    point[static_cast<int>(axis)] = parse_length(place);
    viewpoint.sections.push_back(
        report::section_across(static_cast<int>(axis), point, viewpoint.camera));
  }
}

ExitStatus run_view(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"NAME", "--json"});
  const std::string name = arguments.text("NAME");
  if (!arguments.has("NAME")) {
    if (arguments.count_given() >
        (arguments.has("PROJECT") ? 1U : 0U) + (arguments.has("--json") ? 1 : 0)) {
      throw Error("Give the view's name first.");
    }
    const db::Records records = project_for(arguments, context)->read_records();
    if (arguments.has("--json")) {
      report::write_views_json(context.out(), records);
      return ExitStatus::clean;
    }
    for (const auto& [known, content] : records.views) {
      context.out() << on_one_line(known) << '\n';
    }
    context.out() << (records.views.empty() ? "No saved views.\n" : "");
    return ExitStatus::clean;
  }

  if (arguments.has("--delete")) {
    return edit_project(arguments, context, [&](Edit& edit) { return delete_view(edit, name); });
  }
  if (arguments.count_given() == (arguments.has("PROJECT") ? 2 : 1)) {
    throw Error(
        "Say what the view is to show, such as --from front. `render --view` draws a saved one.");
  }
  Context open = context;
  open.document = document_for(arguments, context);
  const std::string content = encode(viewpoint_from(arguments, *open.document, {1600, 900}),
                                     open.document->mockup()->tree());
  return edit_project(arguments, open, [&](Edit& edit) { return save_view(edit, name, content); });
}

}  // namespace

std::vector<Parameter> with_view_parameters(std::vector<Parameter> own) {
  own.insert(own.end(),
             {{"--view", "NAME", "Start from this saved view"},
              {"--from", "SIDE", "front, back, left, right, top, bottom or isometric"},
              up_parameter,
              {"--orthographic", "", "No perspective"},
              {"--isolate", "PARTS", "Show only these: paths, name* or attribute=value", false, -1},
              {"--hide", "PARTS", "Hide these", false, -1},
              {"--transparent", "PARTS", "See through these", false, -1},
              {"--colour", "PARTS=RRGGBB", "Recolour these", false, -1},
              {"--changes", "", "Colour by what the last revision changed"},
              {"--section", "AXIS=MM", "Up to three planes, such as y=25", false, -1},
              {"--explode", "AMOUNT", "At 1, parts are twice as far from their assembly's middle"},
              {"--levels", "N", "How many levels of the BOM come apart (2)"},
              {"--pin", "X,Y,Z=TEXT", "Pin a note to a point", false, -1}});
  return own;
}

project::Viewpoint viewpoint_from(const Arguments& arguments, const Document& document,
                                  render::Size size) {
  const assembly::Mockup& mockup = *document.mockup();
  const assembly::Tree& tree = mockup.tree();
  project::Viewpoint viewpoint;
  if (arguments.has("--view")) {
    viewpoint = project::decode_viewpoint(
        project::saved_view(*document.records(), arguments.text("--view")), tree);
  }

  aim(viewpoint.camera, arguments);
  if (arguments.has("--changes")) {
    report::colour_by(viewpoint.looks, document.mockup()->tree(), document.records()->changes);
  }
  restyle(viewpoint.looks, arguments, tree);
  cut(viewpoint, arguments,
      mockup.world_box(0).isEmpty() ? Vec3::Zero().eval() : mockup.world_box(0).center());
  viewpoint.explosion = {arguments.number("--explode", viewpoint.explosion.amount),
                         arguments.count("--levels", viewpoint.explosion.levels, limit::levels)};
  if (viewpoint.explosion.amount < 0 || viewpoint.explosion.amount > 100) {
    throw Error("--explode: give an amount from 0 to 100, such as 0.5.");
  }
  for (const std::string& text : arguments.texts("--pin")) {
    const auto [point, note] = sides_of(text, text.find('='), "10,0,5=Deburr");
    viewpoint.notes.push_back({0, tree.world_from(0).inverse() * parse_point(point), note});
  }

  if (!arguments.has("--view") || arguments.has("--from") || arguments.has("--up")) {
    const render::Scene scene = report::scene_of(mockup, viewpoint.explosion);
    render::View view = report::view_of(viewpoint, tree, scene, size);
    const bool has_layout = !arguments.has("--isolate") && !arguments.has("--no-layout");
    report::frame_all(view, scene,
                      has_layout ? report::points_of(process::design_of(tree.bom()).skeleton)
                                 : std::vector<Vec3>());
    viewpoint.camera = view.camera;
  }
  return viewpoint;
}

Command view_command() {
  return {"view", "List, save or delete views",
          "maquette view pump.maq Rotor --isolate /pump/rotor --section y=0 --from front",
          with_view_parameters({project_parameter,
                                {"NAME", "", "The view to save"},
                                {"--delete", "", "Delete it instead"},
                                json_parameter}),
          run_view};
}

}  // namespace maquette::commands
