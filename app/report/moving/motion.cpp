#include "app/report/moving/motion.hpp"

#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::report {
namespace {

using mechanism::FreeTravel;
using mechanism::JointKind;
using project::drive_text;
using project::reading_text;

std::string step_at(const assembly::Tree& tree, assembly::Occurrence node) {
  return tree.step_of(tree.use_of(node));
}

std::string describe_way(const FreeTravel& way, bool slides, const assembly::Tree& tree,
                         LengthUnit unit) {
  const std::string value = drive_text(slides, way.value, unit);
  switch (way.end) {
    case FreeTravel::End::open:
      return value + " and more";
    case FreeTravel::End::hit:
      return fmt::format("{} ({} hits {})", value, step_at(tree, way.a), step_at(tree, way.b));
    case FreeTravel::End::lock:
      return value + " (it locks)";
    case FreeTravel::End::limit:
      return value + " (a limit)";
    default:
      return fmt::format("{} (undecided beyond, for {} and {})", value, step_at(tree, way.a),
                         step_at(tree, way.b));
  }
}

}  // namespace

std::string title_of(const mechanism::Joint& joint, const assembly::Tree& tree) {
  return fmt::format("{} on {}", step_at(tree, joint.part_b), step_at(tree, joint.part_a));
}

std::string describe(const mechanism::Joint& joint, LengthUnit unit) {
  std::string text(name_of(joint.kind));
  if (joint.kind < JointKind::ball) {
    text += joint.kind == JointKind::planar ? " across " : joint.slides() ? " along " : " about ";
    text += describe_direction(joint.axis.direction);
  }
  if (joint.diameter > 0) {
    text += ", Ø" + format_length(joint.diameter, unit);
  }
  if (joint.limits) {
    text += fmt::format(", from {} to {}", drive_text(joint.slides(), joint.limits->low, unit),
                        drive_text(joint.slides(), joint.limits->high, unit));
  }
  return text;
}

std::string describe(const mechanism::Coupling& coupling, const mechanism::Mechanism& mechanism,
                     const assembly::Tree& tree, LengthUnit unit) {
  const auto name_at = [&](const mechanism::JointValue& value) {
    return step_at(tree, mechanism.joints[value.joint].part_b);
  };
  const double ratio = coupling.ratio * coupling.first.sign * coupling.second.sign;
  return fmt::format("{}: {} {} for each turn of {}", name_of(coupling.kind),
                     name_at(coupling.second),
                     coupling.second.slides ? "slides " + format_length(360 * ratio, unit)
                                            : "makes " + format_number(ratio, 4) + " turns",
                     name_at(coupling.first));
}

std::string summary_of(const mechanism::Mechanism& mechanism, int freedom) {
  return fmt::format("{}, {}, {}", counted(mechanism.links.size(), "link"),
                     counted(mechanism.joints.size(), "joint"), counted(freedom, "freedom"));
}

std::vector<std::string> drives_of(const mechanism::Track& track, const assembly::Tree& tree,
                                   LengthUnit unit) {
  std::vector<std::string> lines;
  for (const mechanism::Stroke& stroke : track.strokes()) {
    lines.push_back(fmt::format("{} on {}, from {} to {}", step_at(tree, stroke.name.node),
                                step_at(tree, stroke.name.base),
                                drive_text(stroke.value.slides, stroke.from, unit),
                                drive_text(stroke.value.slides, stroke.to, unit)));
    if (track.is_timeline()) {
      lines.back() += fmt::format(", between {} and {} s", format_number(stroke.begins),
                                  format_number(stroke.ends));
    }
  }
  return lines;
}

std::string verdict_of(const mechanism::Proof& proof, LengthUnit unit) {
  const mechanism::Track& track = *proof.track;
  const std::string range = fmt::format("from {} to {}", reading_text(track, track.start(), unit),
                                        reading_text(track, track.end(), unit));
  if (!proof.hits.empty()) {
    return fmt::format("{} {}", counted(proof.hits.size(), "hit"), range);
  }
  return !proof.undecided.empty()
             ? fmt::format("No hit found {}, but {} undecided", range,
                           counted(proof.undecided.size(), "stretch is", "stretches are"))
             : fmt::format("Proved clear {}{}", range, track.stop() ? ", where it stops" : "");
}

std::vector<ProofLine> lines_of(const mechanism::Proof& proof, const assembly::Tree& tree,
                                LengthUnit unit) {
  using enum ProofLine::Level;
  const mechanism::Track& track = *proof.track;
  const mechanism::Mechanism& all = track.mechanism();
  const auto at = [&](double time) { return reading_text(track, time, unit); };
  std::vector<ProofLine> lines;
  lines.reserve(proof.hits.size());
  for (const mechanism::Hit& hit : proof.hits) {
    lines.push_back(
        {fault,
         fmt::format("{} hits {} from {} to {}, and {} deep at {}.", step_at(tree, hit.a),
                     step_at(tree, hit.b), at(hit.first), at(hit.last),
                     format_length(hit.verdict.figure, unit), at(hit.worst)),
         hit.worst});
  }
  if (const std::optional<mechanism::Track::Stop>& stop = track.stop()) {
    lines.push_back({fault,
                     stop->limited
                         ? fmt::format("The joint of {} reaches its limit at {}.",
                                       title_of(all.joints[*stop->limited], tree), at(track.end()))
                         : fmt::format("The linkage locks at {}.", at(track.end())),
                     track.end()});
  }
  for (const mechanism::Undecided& pair : proof.undecided) {
    const std::string a = step_at(tree, pair.a);
    const std::string b = step_at(tree, pair.b);
    lines.push_back(
        {doubt,
         fmt::format(
             "{} from {} to {}. No step there shows a hit, but between two steps up to {} could "
             "pass unseen.",
             pair.overlaps_at_rest
                 ? fmt::format("{} overlaps {} at rest, and is not proved to get no deeper", a, b)
                 : fmt::format("{} stays too close to {} to be proved clear", a, b),
             at(pair.from), at(pair.to), format_length(pair.depth, unit)),
         pair.from});
  }
  if (!track.following().riding.empty()) {
    assembly::Occurrences parts;
    for (const std::size_t joint : track.following().riding) {
      parts.push_back(all.joints[joint].part_b);
    }
    lines.push_back(
        {doubt, fmt::format("The drive does not determine the joints of {}, so they were "
                            "held as they are. Lock them, couple them or drive them too.",
                            mechanism::names_of(tree, parts))});
  }
  if (const std::optional<mechanism::LeastGap>& least = proof.least_gap;
      least && least->gap.distance > 0) {
    lines.push_back({fact,
                     fmt::format("The least gap is {}, between {} and {} at {}.",
                                 format_length(least->gap.distance, unit), step_at(tree, least->a),
                                 step_at(tree, least->b), at(least->time)),
                     least->time});
  }
  if (!proof.free_travel.empty()) {
    const bool slides = track.strokes().front().value.slides;
    lines.push_back({fact, fmt::format("It is free back to {}, and ahead to {}.",
                                       describe_way(proof.free_travel[0], slides, tree, unit),
                                       describe_way(proof.free_travel[1], slides, tree, unit))});
  }
  return lines;
}

std::string method_of(const mechanism::Proof& proof, LengthUnit unit) {
  return fmt::format(
      "The proof is continuous, not sampled{}: no new overlap of more than {} can have been "
      "missed.",
      proof.undecided.empty() ? "" : ", except where it is undecided",
      format_length(proof.tolerance + std::max(proof.tolerance, tolerance::edge_noise), unit));
}

void write_mechanism_text(std::ostream& out, const MechanismListing& listing,
                          const assembly::Tree& tree, LengthUnit unit) {
  const mechanism::Mechanism& all = listing.mechanism;
  const auto line = [&](std::string_view kind, const std::string& text) {
    out << fmt::format("{:<9} {}\n", kind, on_one_line(text));
  };
  for (const mechanism::Link& link :
       all.joints.empty() ? std::span<const mechanism::Link>() : all.links) {
    line(
        &link == all.links.data() ? "Ground" : "Link",
        tree.path_of(link.chief) +
            (link.parts.size() > 1 ? ", with " + counted(link.parts.size() - 1, "more part") : ""));
  }
  for (const mechanism::Joint& joint : all.joints) {
    line("Joint",
         fmt::format("{} on {}: {}{}", tree.path_of(joint.part_b), tree.path_of(joint.part_a),
                     describe(joint, unit), joint.is_given ? " (given)" : ""));
  }
  for (const mechanism::GivenJoint& joint : listing.stored.setup.joints) {
    if (joint.kind >= JointKind::fixed) {
      line(joint.kind == JointKind::fixed ? "Locked" : "Parted",
           tree.path_of(joint.name.node) + " and " + tree.path_of(joint.name.base));
    }
  }
  for (const mechanism::Coupling& coupling : all.couplings) {
    line("Coupled", describe(coupling, all, tree, unit));
  }
  for (const mechanism::Coupling& coupling : listing.proposals) {
    line("Proposed", describe(coupling, all, tree, unit));
  }
  for (const auto& [name, study] : listing.stored.setup.studies) {
    line("Study", name);
  }
  for (const auto& [name, pose] : listing.stored.setup.poses) {
    line("Pose", name);
  }
  for (const auto& [row, why] : listing.stored.broken) {
    line("Not used", fmt::format("{}: {}", row, why));
  }
  out << (all.joints.empty() ? "No joints: all parts are one link"
                             : summary_of(all, listing.freedom))
      << ".\n";
}

}  // namespace maquette::report
