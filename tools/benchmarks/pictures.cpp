#include "tools/benchmarks/pictures.hpp"

#include "app/report/pictures/picture.hpp"
#include "modeler/base/error.hpp"
#include "render/context.hpp"
#include "render/renderer.hpp"
#include "tests/support/likeness.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"
#include "tools/benchmarks/viewer_peer.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {

namespace {

constexpr render::Size size{1600, 900};
constexpr int frames = 90;
constexpr std::uintmax_t least_png_bytes = 30'000;

support::Words render_words(const std::string& project) {
  return {"render", project, "-o", project + ".png", "--size", "1600x900"};
}

Measured with_a_picture(Measured run, const std::string& project) {
  if (std::filesystem::file_size(project + ".png") < least_png_bytes) {
    throw Error("The picture of {} is all but empty.", project);
  }
  return run;
}

// Adds the figures of one project to the row, and verifies both viewers' pictures.
void orbit_beside_viewer(const std::string& name, const std::string& project, Row& row) {
  const Orbit ours = orbit_of(project);
  const render::Scene scene = report::scene_of(*open_mockup(project));
  render::View view{{}, size};
  report::frame_all(view, scene);
  const render::HeadlessContext opengl;
  render::Renderer renderer;
  view.moving = true;
  for (int frame = 0; frame < frames; ++frame) {
    view.camera.heading += 360.0 / frames;
    renderer.draw(scene, view);
  }
  const render::Image moving = renderer.read();
  view.moving = false;
  renderer.draw(scene, view);
  const render::Image finished = renderer.read();
  const support::Likeness likeness = support::likeness_of(moving, finished);
  if (likeness.holes > 0.0005 || likeness.mean_difference > 20) {
    throw Error("The moving picture is not like the finished one: {:.2f} % holes, {:.1f} levels.",
                100 * likeness.holes, likeness.mean_difference);
  }

  const PeerOrbit peer = orbit_in_viewer(project, view.camera, size);
  const support::Likeness theirs = support::likeness_of(peer.picture, finished);
  if (theirs.holes > 0.0005 || theirs.spill > 0.0005) {
    throw Error("The peer shows other parts: it lacks {:.2f} %, and has {:.2f} % more.",
                100 * theirs.holes, 100 * theirs.spill);
  }
  row.seconds += ours.frame_ms / 1000;
  row.figures.insert({{name + "_frame_ms", ours.frame_ms},
                      {name + "_worst_ms", ours.worst_ms},
                      {name + "_MB", ours.run.megabytes},
                      {name + "_holes_per_million", 1e6 * likeness.holes},
                      {name + "_mean_difference", likeness.mean_difference},
                      {name + "_peer_ms", 1000 * peer.frame_seconds},
                      {name + "_peer_MB", peer.megabytes},
                      {name + "_ratio", 1000 * peer.frame_seconds / ours.frame_ms}});
}

}  // namespace

Measured picture_of(const std::string& project) {
  return with_a_picture(run_typical(render_words(project)), project);
}

Orbit orbit_of(const std::string& project) {
  support::Words words = render_words(project);
  words.insert(words.end(), {"--orbit", std::to_string(frames), "--json"});
  const Measured run = with_a_picture(run_measured(words), project);
  const auto times = nlohmann::json::parse(run.outcome.out);
  return {run, times["frame_ms"], times["worst_ms"]};
}

Row orbiting(const Subject& subject) {
  const std::string largest = subject.folder / "imported.maq";
  run_or_throw({"import", largest_file(subject), "-o", largest, "--force"});
  Row row;
  orbit_beside_viewer("file", largest, row);
  orbit_beside_viewer("rows", rows_of(subject, 1000).project, row);
  return row;
}

}  // namespace maquette::bench
