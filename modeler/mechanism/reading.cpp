// Mating faces say which motions keep them in contact. But a face holds one way only: a closed
// hinge lies on its stop, and still opens. So where a flat face takes a freedom away that the
// shafts leave, a small trial motion decides.
#include "modeler/mechanism/reading.hpp"

#include <algorithm>

namespace maquette::mechanism {
namespace {

using ConditionKind = fitup::Condition::Kind;

// The trial motions. They are large enough to take up the play of a key, or between two collars.
constexpr double trial_degrees = 3;
constexpr double trial_slide = 2;

// Two faces look against each other, as the flanks of a guide do, below this cosine.
constexpr double enclosing_cosine = -0.3;

// A face is square to an axis above this cosine.
constexpr double square_cosine = 0.9999;

// The kind and the axis of the motion that all the mates which pass allow.
Joint joint_from(std::span<const Mate> mates, const auto& passes) {
  fitup::Coupling coupling{};
  std::ranges::copy_if(mates, std::back_inserter(coupling.conditions), passes);
  derive_freedom(coupling);

  using enum JointKind;
  constexpr std::array kinds{fixed, revolute, sliding, cylindrical, planar, ball, none};
  return {.kind = kinds.at(static_cast<std::size_t>(coupling.freedom)),
          .axis = {coupling.point, coupling.axis.isZero(0) ? Vec3::UnitZ() : coupling.axis}};
}

bool is_flat(const Mate& mate) {
  return mate.kind == ConditionKind::against;
}

bool any_mate(const Mate& /*mate*/) {
  return true;
}

}  // namespace

JointReader::JointReader(motion::HoldGraph& graph, const Neighbourhood& neighbourhood,
                         Clusters& clusters, const Progress& progress)
    : graph_(graph), clusters_(clusters), progress_(progress) {
  std::set<Occurrence> shafts;
  std::set<Occurrence> bores;
  for (const Bond& bond : neighbourhood.bonds) {
    for (const Mate& mate : bond.mates) {
      if (mate.kind == ConditionKind::fits && !mate.is_loose) {
        shafts.insert(mate.shaft);
        bores.insert(mate.shaft == bond.a ? bond.b : bond.a);
      }
    }
  }
  for (const Occurrence part : shafts) {
    if (bores.contains(part) &&
        graph.cache().features_of(graph.surroundings().member(part).subject).holes.size() == 1) {
      bushes_.insert(part);
    }
  }
}

bool JointReader::is_a_bearing(Occurrence part) const {
  return graph_.kind_of_unit(part) == fasteners::PartKind::bearing;
}

bool JointReader::is_free(const Meeting& meeting, const Pose& motion) {
  const interference::Limits limits{graph_.tolerance(), 0, false};
  return std::ranges::none_of(meeting.bonds, [&](const Bond* bond) {
    const bool is_in_order = clusters_.of(bond->a) == clusters_.now(meeting.a);
    const interference::Member stays =
        graph_.surroundings().member(is_in_order ? bond->a : bond->b);
    const interference::Member moves =
        graph_.surroundings().member(is_in_order ? bond->b : bond->a);
    return tester_(stays, motion::carried(moves, motion), limits, progress_).kind ==
               interference::Kind::clash &&
           tester_(stays, moves, limits, progress_).kind != interference::Kind::clash;
  });
}

bool JointReader::turns_either_way(const Meeting& meeting, const Axis& axis) {
  return is_free(meeting, rotation(axis.direction, trial_degrees, axis.origin)) ||
         is_free(meeting, rotation(axis.direction, -trial_degrees, axis.origin));
}

bool JointReader::slides_either_way(const Meeting& meeting, const Vec3& way) {
  return is_free(meeting, translation(trial_slide * way)) ||
         is_free(meeting, translation(-trial_slide * way));
}

double JointReader::reach_from(const Meeting& meeting, const Axis& axis) const {
  double least = infinity;
  for (const Cluster cluster : {meeting.a, meeting.b}) {
    double reach = 0;
    for (const Occurrence part : clusters_.parts_of(clusters_.now(cluster))) {
      const interference::Member member = graph_.surroundings().member(part);
      for (int corner = 0; corner < 8 && reach < least; ++corner) {
        reach = std::max(reach, axis.radius_of(member.world_from_part *
                                               member.box.corner(Box::CornerType(corner))));
      }
    }
    least = std::min(least, reach);
  }
  return least;
}

void JointReader::read_flat(const Meeting& meeting, std::span<const Mate> mates, Reading& reading) {
  Joint& joint = reading.joint;
  joint = joint_from(mates, any_mate);

  // Two nodes that are said to move may be a carriage at its end stop.
  if (joint.kind == JointKind::fixed && clusters_.are_kept_apart(meeting.a, meeting.b)) {
    for (const Mate& stop : mates) {
      const Joint guide = joint_from(mates, [&](const Mate& mate) {
        return mate.direction.dot(stop.direction) < square_cosine;
      });
      if (joint.kind == JointKind::fixed && guide.kind == JointKind::sliding &&
          slides_either_way(meeting, guide.axis.direction)) {
        joint = guide;
      }
    }
  }

  if (joint.kind == JointKind::sliding && !slides_either_way(meeting, joint.axis.direction)) {
    joint.kind = JointKind::fixed;
  }

  const bool encloses = std::ranges::any_of(mates, [&](const Mate& one) {
    return std::ranges::any_of(mates, [&](const Mate& other) {
      return one.direction.dot(other.direction) < enclosing_cosine;
    });
  });
  reading.trust = joint.kind >= JointKind::planar ? Trust::touch
                  : encloses                      ? Trust::guided
                                                  : Trust::clamped;
}

void JointReader::read_round(const Meeting& meeting, std::span<const Mate> mates,
                             Reading& reading) {
  const Joint guide =
      joint_from(mates, [](const Mate& mate) { return !is_flat(mate) || mate.is_a_screw; });
  double spare = infinity;
  double diameter = 0;
  bool is_screwed = true;
  for (const Mate& mate : mates) {
    if (!is_flat(mate)) {
      spare = std::min(spare, mate.spare_length);
      diameter = std::max(diameter, mate.diameter);
      is_screwed = is_screwed && mate.is_a_screw;
    }
  }
  const bool has_bearing = std::ranges::any_of(meeting.bonds, [&](const Bond* bond) {
    return !bond->mates.empty() && (is_a_bearing(bond->a) || is_a_bearing(bond->b) ||
                                    bushes_.contains(bond->a) || bushes_.contains(bond->b));
  });
  const bool is_clamped = is_screwed && !has_bearing;

  Joint& joint = reading.joint;
  joint = joint_from(mates, any_mate);
  const bool is_long =
      guide.slides() && spare > 2 * diameter &&
      (guide.kind == JointKind::sliding || spare > reach_from(meeting, guide.axis)) &&
      slides_either_way(meeting, guide.axis.direction);
  const auto is_square = [&](const Mate& mate) {
    return std::abs(mate.direction.dot(guide.axis.direction)) > square_cosine;
  };
  if (is_long) {  // A face across the way is an end stop.
    joint = joint_from(mates, [&](const Mate& mate) { return !is_flat(mate) || !is_square(mate); });
    reading.slides_far = true;
  } else if (guide.kind == JointKind::ball) {
    joint = guide;
  } else if (guide.turns() && !joint.turns() &&
             (!is_clamped || clusters_.are_kept_apart(meeting.a, meeting.b)) &&
             turns_either_way(meeting, guide.axis)) {
    joint = joint_from(mates, [&](const Mate& mate) { return !is_flat(mate) || is_square(mate); });
  }
  joint.diameter = diameter;
  reading.trust =
      is_clamped || (joint.kind == JointKind::sliding && !is_long) ? Trust::clamped : Trust::guided;
}

Reading JointReader::read(const Meeting& meeting) {
  progress_.throw_if_cancelled();
  const bool has_a_fit = std::ranges::any_of(meeting.bonds, [](const Bond* bond) {
    return std::ranges::any_of(bond->mates,
                               [](const Mate& mate) { return !is_flat(mate) && !mate.is_loose; });
  });

  // Normals are turned to point from A to B. A loose hole counts only where nothing fits better.
  Reading reading;
  std::vector<Mate> mates;
  Occurrences parts;
  for (const Bond* bond : meeting.bonds) {
    reading.touches = reading.touches || bond->touches;
    reading.area += bond->touches ? bond->area : 0;
    for (Mate mate : bond->mates) {
      if (!mate.is_loose || !has_a_fit) {
        mate.direction *= clusters_.of(bond->a) == clusters_.now(meeting.a) ? 1 : -1;
        mates.push_back(mate);
        parts.insert(parts.end(), {bond->a, bond->b});
      }
    }
  }
  if (std::ranges::all_of(mates, is_flat)) {
    read_flat(meeting, mates, reading);
  } else {
    read_round(meeting, mates, reading);
  }
  if (std::ranges::any_of(meeting.bonds, &Bond::is_tight)) {
    reading.joint.kind = JointKind::fixed;
  }

  std::ranges::sort(parts);
  parts.erase(std::ranges::unique(parts).begin(), parts.end());
  reading.joint.parts = std::move(parts);
  reading.joint.a = meeting.a;
  reading.joint.b = meeting.b;
  return reading;
}

}  // namespace maquette::mechanism
