// The proof of a motion beside sampling it with FCL, alone and among still parts; and dragging.
#include "modeler/base/parallel.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/pairing.hpp"
#include "modeler/mechanism/posing.hpp"
#include "modeler/mechanism/proof.hpp"
#include "tests/support/linkages.hpp"
#include "tools/benchmarks/fcl_part.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"

#include <fcl/narrowphase/collision.h>
#include <fmt/format.h>

namespace maquette::bench {
namespace {

using assembly::Occurrence;

constexpr int samples_of_a_turn = 3600;
constexpr int proof_runs = 7;
constexpr int chained_rockers = 10;
constexpr int frames_of_a_turn = 120;

struct Timed {
  double seconds;
  mechanism::Proof proof;
};

// From the mock-up to the hits: the joints are found in each run. The mock-up keeps the index of
// its parts, which the first check or proof builds.
Timed time_proof(const assembly::Mockup& mockup, const std::string& unit) {
  const assembly::Tree& tree = mockup.tree();
  const Occurrence frame = tree.find(unit + "/frame");
  const mechanism::Study study{frame, {{{tree.find(unit + "/crank"), frame}, 0, 360}}};
  Progress progress;
  Timed timed;
  std::vector<double> times(proof_runs);
  std::ranges::generate(times, [&] {
    return seconds_for([&] {
      motion::HoldGraph graph(mockup, tolerance::contact, progress);
      timed.proof =
          prove(graph, track_of(graph, {}, study, progress), {false, false, false}, progress);
    });
  });
  timed.seconds = median_of(times);
  return timed;
}

// FCL gets the poses, its trees, and the pairs that move against each other and do not touch at
// rest. Returns the seconds, and the first sample at which each pair collides.
std::pair<double, std::map<Pair, int>> sample_by_fcl(const Subject& subject,
                                                     const mechanism::Track& track) {
  std::map<ModelId, FclPart> meshes;
  for (const auto& [id, geometry] : subject.geometries) {
    for (const kernel::Shape& shape : geometry) {
      meshes[id].add(kernel::brep_of(shape).shape);
    }
    meshes[id].build_tree();
  }
  const assembly::Tree& tree = subject.mockup->tree();
  std::vector<std::uint32_t> links;
  links.reserve(subject.parts.size());
  for (const Placed& part : subject.parts) {
    links.push_back(track.mechanism().link_of(tree, tree.find(part.path)));
  }
  const auto collides = [&](Pair pair, const std::vector<Pose>& motions) {
    const auto pose_of = [&](std::size_t at) {
      return to_fcl(motions[links[at]] * subject.parts[at].world_from_part);
    };
    fcl::CollisionResultd result;
    return fcl::collide(meshes.at(subject.parts[pair.first].model).tree.get(), pose_of(pair.first),
                        meshes.at(subject.parts[pair.second].model).tree.get(),
                        pose_of(pair.second), fcl::CollisionRequestd(), result) > 0;
  };

  std::vector<const std::vector<Pose>*> poses(samples_of_a_turn + 1);
  for (int sample = 0; sample <= samples_of_a_turn; ++sample) {
    poses[sample] = &track.motions_at(static_cast<double>(sample) / samples_of_a_turn);
  }
  std::vector<Pair> pairs;
  for (std::size_t b = 0; b < links.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      if (links[a] != links[b] && !collides({a, b}, *poses[0])) {
        pairs.emplace_back(a, b);
      }
    }
  }
  std::vector<int> firsts(pairs.size(), -1);
  std::vector<double> times(proof_runs);
  std::ranges::generate(times, [&] {
    return seconds_for([&] {
      in_parallel(pairs.size(), 0, [&](std::size_t at) {
        for (int sample = samples_of_a_turn; sample > 0; --sample) {
          firsts[at] = collides(pairs[at], *poses[sample]) ? sample : firsts[at];
        }
      });
    });
  });
  std::map<Pair, int> found;
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    if (firsts[at] >= 0) {
      found[pairs[at]] = firsts[at];
    }
  }
  return {median_of(times), found};
}

void require_the_same_hits(const Subject& wiper, const mechanism::Proof& proof,
                           const std::map<Pair, int>& sampled) {
  const auto place_of = [&](Occurrence part) -> std::size_t {
    return std::ranges::find(wiper.parts, wiper.mockup->tree().path_of(part), &Placed::path) -
           wiper.parts.begin();
  };
  for (const mechanism::Hit& hit : proof.hits) {
    const auto same = sampled.find(std::minmax({place_of(hit.a), place_of(hit.b)}));
    if (same == sampled.end() || std::abs(same->second - samples_of_a_turn * hit.first) > 3) {
      throw Error("FCL does not meet {} where the proof does.",
                  wiper.mockup->tree().path_of(hit.a));
    }
  }
  if (proof.hits.empty() || !proof.undecided.empty()) {
    throw Error("The proof has missed the wiper's hit, or has left some undecided.");
  }
}

// A crank and a row of rockers, each tied to the last by a bar.
support::Product rocker_chain() {
  const support::FourBar first;
  support::Product product;
  std::vector<Vec2> pivots{{0, 0}};
  Vec2 last = first.crank_pin();
  for (int count = 1; count <= chained_rockers; ++count) {
    const Vec2 pivot = pivots.emplace_back(first.ground * count, 0);
    const Vec2 tip = first.rocker_pin() + pivot - pivots[1];
    add(product, "rocker", support::bar(pivot, tip, 0));
    add(product, "bar", support::bar(last, tip, 2 - count % 2));
    add(product, "pin", support::pin(pivot, -1, 0));
    add(product, "pin", support::pin(last = tip, 0, 2));
  }
  add(product, "crank", support::bar({0, 0}, first.crank_pin(), 0));
  add(product, "pin", support::pin({0, 0}, -1, 0));
  add(product, "pin", support::pin(first.crank_pin(), 0, 1));
  add(product, "frame", support::frame_with(pivots));
  return product;
}

void time_drag(Row& row) {
  const assembly::Mockup mockup = rocker_chain().mockup();
  const assembly::Tree& tree = mockup.tree();
  Progress progress;
  motion::HoldGraph graph(mockup, tolerance::contact, progress);
  const mechanism::Linkage linkage(
      mechanism::find_mechanism(graph, {tree.find("/top/frame")}, {0}, {}, progress));
  const mechanism::Mechanism& all = linkage.mechanism();
  mechanism::CollisionFinder collisions(graph.surroundings(), all, tolerance::contact);

  const support::FourBar first;
  const auto in_space = [](const Vec2& point) { return Vec3(point.x(), point.y(), 0); };
  mechanism::Posture posture = linkage.rest();
  std::vector<double> times;
  for (int frame = 1; frame <= frames_of_a_turn; ++frame) {
    const double degrees = 360.0 * frame / frames_of_a_turn;
    std::vector<Pose> motions;
    times.push_back(seconds_for([&] {
      drag(linkage, posture, all.link_of(tree, tree.find("/top/crank")),
           in_space(first.crank_pin()), {in_space(first.crank_pin(degrees))});
      motions = linkage.motions_at(posture);
      moved_nodes(all, motions, tree);
      collisions.at(motions, progress);
    }));
    const Pose& last =
        motions[all.link_of(tree, tree.find(fmt::format("/top/rocker:{}", chained_rockers)))];
    const Vec3 along(first.ground * (chained_rockers - 1), 0, 0);
    if ((last * (in_space(first.rocker_pin()) + along) - in_space(first.rocker_pin(degrees)) -
         along)
            .norm() > tolerance::contact) {
      throw Error("The last rocker is not where the closed form has it.");
    }
  }
  row.figures["drag_links"] = static_cast<double>(all.links.size());
  row.figures["drag_frame_ms"] = 1000 * median_of(times);
  row.figures["drag_worst_ms"] = 1000 * std::ranges::max(times);
}

}  // namespace

Row motion_proof(const Subject& subject) {
  const std::string file = subject.folder / "wiper.step";
  run_or_throw({"demo", "wiper", "-o", subject.folder / "wiper.maq", "--force"});
  run_or_throw({"export", subject.folder / "wiper.maq", "-o", file});
  const Subject wiper(file);
  const Timed alone = time_proof(*wiper.mockup, "/wiper");
  const auto [fcl_seconds, sampled] = sample_by_fcl(wiper, *alone.proof.track);
  require_the_same_hits(wiper, alone.proof, sampled);
  Row row{alone.seconds,
          {{"proof_ms", 1000 * alone.seconds},
           {"fcl_ms", 1000 * fcl_seconds},
           {"fcl_ratio", fcl_seconds / alone.seconds}}};

  // The wiper stands just above the middle of the still parts.
  const std::string project = subject.folder / "among.maq";
  std::filesystem::copy_file(flat_of(subject, 1000).project, project,
                             std::filesystem::copy_options::overwrite_existing);
  const auto still = open_mockup(project);
  const std::string root = still->tree().path_of(0);
  const Box box = still->world_box(0);
  run_or_throw({"import", file, "-o", project, "--into", root});
  run_or_throw({"move", project, root + "/wiper", "--by",
                fmt::format("{},{},{}", box.center().x(), box.center().y(), box.max().z() + 10)},
               1);
  const auto crowded = open_mockup(project);
  row.figures["index_of_still_parts_ms"] =
      1000 * seconds_for([&] { const interference::BroadPhase all(*crowded, 0); });
  const Timed among = time_proof(*crowded, root + "/wiper");
  if (among.proof.hits.size() != alone.proof.hits.size() ||
      std::abs(among.proof.hits[0].first - alone.proof.hits[0].first) > 1e-4) {
    throw Error("The proof among still parts differs from that alone.");
  }
  row.figures["still_parts"] = static_cast<double>(still->tree().placed_parts());
  row.figures["among_ms"] = 1000 * among.seconds;
  row.figures["among_ratio"] = among.seconds / alone.seconds;
  time_drag(row);
  return row;
}

}  // namespace maquette::bench
