#include "app/report/moving/motion.hpp"

#include "app/commands/editing.hpp"
#include "app/commands/project/export.hpp"
#include "app/commands/team/sharding.hpp"
#include "app/project/motion_edits.hpp"
#include "modeler/base/text.hpp"
#include "modeler/mechanism/finding.hpp"
#include "modeler/mechanism/posing.hpp"

#include <fmt/format.h>

#include <ostream>

namespace maquette::commands {
namespace {

void require_sound_motion_flags(const Arguments& arguments) {
  arguments.allow_one_of({"--slide", "--turn"});
  arguments.allow_one_of({"--study", "--ground"});
  if (!arguments.has("--study") &&
      (!arguments.has("--drive") || !arguments.has("--ground") || !arguments.has("--to"))) {
    throw Error(
        "Give --drive, --ground and --to, or a saved --study. `maquette mechanism` lists "
        "the joints and the studies.");
  }
  for (const char* flag : {"--to", "--from", "--axis", "--on", "--during", "--slide", "--turn"}) {
    if (arguments.has(flag) && !(arguments.has("--drive") && arguments.has("--to"))) {
      throw Error("{} is about a drive, which needs --drive and --to.", flag);
    }
  }
  if (arguments.has("--drive") && !arguments.has("--to")) {
    throw Error("--drive needs --to.");
  }
  if (arguments.has("--swept") != (arguments.has("-o") || arguments.has("--add")) ||
      (arguments.has("--within") && !arguments.has("--swept"))) {
    throw Error("--swept goes with -o or --add, and --within goes with --swept.");
  }
}

// A value may have a unit of length, or a sign of degrees.
double drive_value_from(const Arguments& arguments, std::string_view flag) {
  std::string text = arguments.text(flag);
  for (const std::string_view degrees : {"°", "deg"}) {
    text.resize(text.size() - (text.ends_with(degrees) ? degrees.size() : 0));
  }
  return arguments.has(flag) ? Arguments{{flag, {text}}}.signed_length(flag) : 0;
}

// A drive that is added to a saved study follows its others, unless --during says otherwise.
mechanism::Study study_from(const Arguments& arguments, const project::StoredSetup& stored,
                            const assembly::Tree& tree) {
  mechanism::Study study = arguments.has("--study")
                               ? stored.study(arguments.text("--study"))
                               : mechanism::Study{tree.find(arguments.text("--ground"))};
  if (!arguments.has("--drive")) {
    return study;
  }
  mechanism::Drive drive{{tree.find(arguments.text("--drive")),
                          arguments.has("--on") ? tree.find(arguments.text("--on")) : study.ground},
                         drive_value_from(arguments, "--from"),
                         drive_value_from(arguments, "--to")};
  mechanism::JointName& joint = drive.joint;
  if (arguments.has("--axis")) {
    joint.sense = tree.world_from(joint.base).linear.transpose() * arguments.direction("--axis");
  }
  if (arguments.has("--slide") || arguments.has("--turn")) {
    joint.slides = arguments.has("--slide");
  }
  for (const mechanism::Drive& earlier : study.drives) {
    drive.begins = std::max(drive.begins, earlier.ends);
    if (earlier.joint.node == joint.node && earlier.joint.base == joint.base &&
        !arguments.has("--from")) {
      drive.from = earlier.to;
    }
  }
  drive.ends = drive.begins + 1;
  if (arguments.has("--during")) {
    std::tie(drive.begins, drive.ends) = arguments.range("--during");
  }
  study.drives.push_back(drive);
  return study;
}

void write_motion_text(std::ostream& out, const mechanism::Proof& proof, const assembly::Tree& tree,
                       LengthUnit unit) {
  const mechanism::Track& track = *proof.track;
  assembly::Occurrences moving;
  for (std::uint32_t link = 0; link < track.mechanism().links.size(); ++link) {
    if (track.group_of(link) != 0) {
      moving.push_back(track.mechanism().links[link].chief);
    }
  }
  for (const std::string& drive : report::drives_of(track, tree, unit)) {
    out << "Drive: " << on_one_line(drive) << '\n';
  }
  if (!moving.empty()) {
    out << "Moving links: " << on_one_line(mechanism::names_of(tree, moving)) << '\n';
  }
  for (const report::ProofLine& line : report::lines_of(proof, tree, unit)) {
    out << "  " << on_one_line(line.text) << '\n';
  }
  out << report::verdict_of(proof, unit) << ". " << report::method_of(proof, unit) << '\n';
}

void tell_what_is_left_out(const mechanism::Proof& proof, const motion::HoldGraph& graph,
                           const project::StoredSetup& stored, const Context& context) {
  const assembly::Tree& tree = graph.surroundings().tree();
  warn_of_unchecked_obstacles(context, tree);
  for (const auto& [row, why] : stored.broken) {
    if (!row.starts_with("study") && !row.starts_with("pose")) {
      context.notice("A correction of the mechanism was not used. " + why);
    }
  }
  for (const mechanism::Hit& hit : proof.hits) {
    if (mechanism::are_in_mesh(graph.surroundings(), hit.a, hit.b)) {
      context.notice(
          fmt::format("{} and {} are gears that mesh. `maquette mechanism` can couple them.",
                      tree.path_of(hit.a), tree.path_of(hit.b)));
    }
  }
}

// Returns what has been done, a line for each.
std::vector<std::string> keep_results(const Arguments& arguments, const Context& context,
                                      Document& document, const motion::HoldGraph& graph,
                                      const mechanism::Study& study,
                                      const mechanism::Track& track) {
  const assembly::Tree& tree = graph.surroundings().tree();
  std::vector<std::string> done;
  assembly::Draft volume;
  if (arguments.has("--swept")) {
    const assembly::Occurrence node = tree.find(arguments.text("--swept"));
    const mechanism::SweptVolume swept = swept_volume_of(
        track, graph.surroundings(), node,
        arguments.has("--within") ? std::optional(arguments.length("--within", 0)) : std::nullopt,
        context.progress);
    volume = project::draft_of(swept, "swept " + tree.part_at(node).name);
    done.push_back(fmt::format("The swept volume is never too small, and up to {} too large.",
                               format_length(swept.tolerance, unit_from(arguments))));
    if (arguments.has("-o")) {
      export_from(Document(volume), arguments, context);
      done.push_back(fmt::format("Wrote {}.", arguments.text("-o")));
    }
  }

  const auto make = [&, edition = document.edition()](Edit& edit) {
    if (document.edition() != edition) {
      throw Error("The project has been changed meanwhile, so nothing was saved. Run this again.");
    }
    std::vector<std::string> steps;
    if (arguments.has("--save")) {
      steps.push_back(save_study(edit, arguments.text("--save"), study));
    }
    if (arguments.has("--save-pose")) {
      steps.push_back(
          save_pose(edit, arguments.text("--save-pose"),
                    saved_pose_of(*track.linkage(), track.posture_at(track.end()), tree)));
    }
    if (arguments.has("--add")) {
      steps.push_back(add_swept_volume(edit, volume, track));
    }
    return fmt::format("{}", fmt::join(steps, "; "));
  };
  if (arguments.has("--save") || arguments.has("--save-pose") || arguments.has("--add")) {
    const project::Edited edited = document.edit(make, context);
    done.push_back(
        output_of([&](const Context& own) { say_done(own, edited.description); }, context));
  }
  return done;
}

ExitStatus run_motion(const Arguments& arguments, const Context& context) {
  if (arguments.has("--shard")) {
    arguments.allow_one_of({"--shard", "--delete", "--drive", "--study", "--json"});
    const project::Shard shard = shard_from(arguments);
    const std::shared_ptr<Document> document = document_for(arguments, context);
    const double tolerance = arguments.length("--tolerance", document->records()->tolerance);
    return say_shard_done(arguments, context, prove_shard(*document, tolerance, shard, context));
  }
  if (arguments.has("--delete")) {
    arguments.allow_one_of({"--delete", "--drive", "--study", "--json"});
    const project::Edited edited =
        document_for(arguments, context)
            ->edit(
                [&](Edit& edit) { return delete_saved(edit, "study", arguments.text("--delete")); },
                context);
    say_done(context, edited.description);
    return ExitStatus::clean;
  }
  require_sound_motion_flags(arguments);
  const std::shared_ptr<Document> document =
      (arguments.has("-o") ? document_to_export : document_for)(arguments, context);
  const std::shared_ptr<const assembly::Mockup> mockup = document->mockup();
  const assembly::Tree& tree = mockup->tree();
  const project::StoredSetup stored = project::setup_in(*document->records(), tree);
  const mechanism::Study study = study_from(arguments, stored, tree);

  motion::HoldGraph graph(*mockup, arguments.length("--tolerance", document->records()->tolerance),
                          context.progress);
  const mechanism::Proof proof =
      prove(graph, track_of(graph, stored.setup, study, context.progress),
            {.gaps = arguments.has("--json")}, context.progress);
  tell_what_is_left_out(proof, graph, stored, context);
  const std::vector<std::string> done =
      keep_results(arguments, context, *document, graph, study, *proof.track);
  if (arguments.has("--json")) {
    for (const report::ProofLine& line : report::lines_of(proof, tree, {})) {
      if (line.level == report::ProofLine::Level::doubt) {
        context.notice(line.text);
      }
    }
    std::ranges::for_each(done, context.notice);
    report::write_motion_json(context.out(), proof, tree);
  } else {
    write_motion_text(context.out(), proof, tree, unit_from(arguments));
    for (const std::string& line : done) {
      context.out() << line << '\n';
    }
  }
  return proof.is_clear() ? ExitStatus::clean : ExitStatus::needs_attention;
}

}  // namespace

Command motion_command() {
  return {
      .name = "motion",
      .summary = "Drive a mechanism through a range, and prove it clear",
      .example =
          "maquette motion wiper.maq --drive /wiper/crank --ground /wiper/frame --axis z --to 360",
      .parameters = {file_parameter,
                     {"--drive", "PATH", "The node to turn or slide"},
                     {"--ground", "PATH", "The node that stays"},
                     {"--on", "PATH", "The other side of the driven joint (the ground)"},
                     {"--axis", "AXIS",
                      "x, y, z, -x, ... or X,Y,Z. It gives only the sense (the joint's own)"},
                     {"--to", "VALUE", "Degrees or millimetres from the position in the file"},
                     {"--from", "VALUE", "Where the motion begins (0)"},
                     {"--slide", "", "Of a cylindrical joint, drive the slide (the default)"},
                     {"--turn", "", "Of a cylindrical joint, drive the turn"},
                     {"--study", "NAME", "Run a saved study. With --drive, it gets one more drive"},
                     {"--during", "BEGIN,END",
                      "That drive's seconds on the timeline (the second after the others)"},
                     {"--save", "NAME", "Save the study, so that `problems` runs it"},
                     {"--delete", "NAME", "Delete a saved study"},
                     {"--save-pose", "NAME", "Save the last pose"},
                     {"--swept", "PATH", "Make the volume that this node's link sweeps"},
                     {"--within", "MM", "How much too large that may be (a sixtieth of its size)"},
                     {"-o", "OUT", "Write the volume in a format of `export`"},
                     {"--add", "", "Add the volume to the product as a part"},
                     {"--tolerance", "MM",
                      "An overlap no larger than this is no hit (the project's, or 0.01)"},
                     force_parameter,
                     inches_parameter,
                     {"--shard", "I/N",
                      "Prove share I of N of the saved studies, for `problems --gather`"},
                     json_parameter},
      .run = run_motion,
      .editing_flags = {"--save", "--delete", "--save-pose", "--add"}};
}

}  // namespace maquette::commands
