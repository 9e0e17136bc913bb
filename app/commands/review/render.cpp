#include "app/commands/review/view.hpp"
#include "app/report/pictures/captions.hpp"
#include "app/report/pictures/concept_picture.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"
#include "render/context.hpp"
#include "render/renderer.hpp"

#include <future>
#include <ostream>

namespace maquette::commands {
namespace {

constexpr int longest_side = 8192;

render::Size size_from(const Arguments& arguments) {
  if (!arguments.has("--size")) {
    return {1600, 900};
  }
  const std::string text = to_lower(arguments.text("--size"));
  const std::vector<std::string_view> sides = split(text, 'x');
  const std::optional<int> width = parse_count(sides.front(), longest_side);
  const std::optional<int> height = parse_count(sides.back(), longest_side);
  if (sides.size() != 2 || !width || !height) {
    throw Error("--size: '{}' is not a size such as 1600x900, with sides from 1 to {}.", text,
                longest_side);
  }
  return {*width, *height};
}

// The times of one turn's frames, in milliseconds, from the shortest to the longest.
std::vector<double> time_orbit(render::Renderer& renderer, const render::Scene& scene,
                               render::View view, int frames, Progress& progress) {
  view.moving = true;
  renderer.draw(scene, view);  // The first frame also uploads meshes and compiles shaders.
  renderer.wait();

  std::vector<double> times;
  progress.begin("Orbiting", frames);
  for (int frame = 0; frame < frames; ++frame) {
    view.camera.heading += 360.0 / frames;
    const auto start = std::chrono::steady_clock::now();
    renderer.draw(scene, view);
    renderer.wait();
    times.push_back(1000 * kernel::Seconds(std::chrono::steady_clock::now() - start).count());
    progress.advance();
  }
  std::ranges::sort(times);
  return times;
}

// Returns the place of the finding.
Vec3 show_finding(render::View& view, render::Scene& scene, Document& document,
                  const Arguments& arguments, const Context& context) {
  const auto review = document.review_with(arguments.texts("--finding"), context,
                                           arguments.length("--clearance", 0));
  const interference::Finding& finding =
      review->report.findings[find_findings(*review, arguments.texts("--finding")).front()];
  if (finding.moment) {
    scene = report::scene_of(finding.shown_in(*review->mockup));
  }
  (arguments.has("--cut") ? report::cut_open : report::frame)(view, *review->mockup, finding);
  if (arguments.has("--overlap") && finding.verdict.kind == interference::Kind::clash) {
    view.overlay = report::overlap_of(*review->mockup, finding, context.progress);
  }
  report::highlight(view, *review->mockup, finding);
  return finding.verdict.point;
}

ExitStatus run_render(const Arguments& arguments, const Context& context) {
  const render::Size size = size_from(arguments);
  const int frames = arguments.count("--orbit", 0, 100'000);
  if (!arguments.has("--finding") && (arguments.has("--cut") || arguments.has("--overlap"))) {
    throw Error("--cut and --overlap need a --finding.");
  }
  arguments.allow_one_of({"--cut", "--overlap"});
  const std::filesystem::path output = arguments.text("-o");
  if (to_lower(output.extension().string()) != ".png") {
    throw Error("{}: pictures are written as PNG, so the name must end in .png.", output.string());
  }
  // Starting the graphics driver takes about as long as opening a project.
  auto opening = std::async(std::launch::async, [&] { return document_for(arguments, context); });
  const render::HeadlessContext opengl;
  render::Renderer renderer;
  const std::shared_ptr<Document> document = opening.get();
  protect(output, *document);

  const project::Viewpoint viewpoint = viewpoint_from(arguments, *document, size);
  render::Scene scene = report::scene_of(
      *document->mockup(), arguments.has("--finding") ? project::Explosion{} : viewpoint.explosion);
  render::View view = report::view_of(viewpoint, document->mockup()->tree(), scene, size);
  if (!arguments.has("--no-markup")) {
    report::add_markup(view, scene,
                       project::marks_in(*document->records(), document->mockup()->tree()));
  }
  std::optional<Vec3> place_of_finding;
  if (arguments.has("--finding")) {
    place_of_finding = show_finding(view, scene, *document, arguments, context);
  } else if (!viewpoint.finding.empty() && viewpoint.explosion.amount == 0) {
    const auto review = document->review_with({&viewpoint.finding, 1}, context);
    if (const std::optional<std::size_t> place = place_of(*review, viewpoint.finding)) {
      scene = report::scene_of(review->report.findings[*place].shown_in(*review->mockup));
      report::highlight(view, *review->mockup, review->report.findings[*place]);
    }
  }

  if (!arguments.has("--no-layout") && !arguments.has("--finding") && !scene.is_exploded) {
    report::add_concept(view, process::design_of(document->mockup()->tree().bom()));
  }

  const std::vector<double> times =
      frames > 0 ? time_orbit(renderer, scene, view, frames, context.progress)
                 : std::vector<double>();
  context.progress.begin("Drawing");
  renderer.draw(scene, view);
  render::Image picture = renderer.read();
  if (place_of_finding) {
    report::add_bearings(picture, view, *place_of_finding,
                         report::draw_locator(renderer, scene, view.camera.y_up,
                                              report::locator_size_in(size), view.backdrop_bottom),
                         {});
  }
  report::add_labels(picture, view);
  write_file(output, render::to_png(picture));

  const bool json = arguments.has("--json");
  if (times.empty()) {
    context.out() << (json ? "{}\n" : fmt::format("Wrote {}.\n", output.string()));
  } else if (json) {
    context.out() << fmt::format("{{\"frame_ms\": {:.3f}, \"worst_ms\": {:.3f}}}\n",
                                 times[frames / 2], times.back());
  } else {
    context.out() << fmt::format("Wrote {}. A frame took {:.1f} ms, and {:.1f} ms at worst.\n",
                                 output.string(), times[frames / 2], times.back());
  }
  return ExitStatus::clean;
}

}  // namespace

Command render_command() {
  return {"render", "Draw a picture, with no display needed",
          "maquette render pump.maq -o pump.png --size 1920x1080",
          with_view_parameters(
              {file_parameter,
               {"-o", "OUT.png", "The picture to write", true},
               {"--size", "WxH", "In pixels (1600x900)"},
               {"--finding", "ID", "Show one finding, as the window does"},
               {"--cut", "", "Cut a section through it"},
               {"--overlap", "", "Show the shape of its overlap"},
               {"--clearance", "MM", "The check's limit, if that finding is a clearance"},
               {"--no-layout", "", "Leave out the concept geometry"},
               {"--no-markup", "", "Leave out the project's markup"},
               {"--orbit", "FRAMES", "First time one turn, at the quality used while dragging"},
               json_parameter}),
          run_render};
}

}  // namespace maquette::commands
