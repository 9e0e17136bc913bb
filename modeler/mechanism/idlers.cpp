#include "modeler/mechanism/idlers.hpp"

#include <algorithm>
#include <set>

namespace maquette::mechanism {
namespace {

using fasteners::PartKind;

// A part is round if this share of its skin is. The rest may be a cross hole or a spanner's flats.
constexpr double least_round_share = 0.8;

// A face is turned about an axis if it leans from that by no more than this sine, and lies off it
// by no more than a loose hole's play.
constexpr double turned_sine = 0.01;
constexpr double turned_offset = 0.6;

// Fits whose play agrees to this are equally tight.
constexpr double play_grid = 0.002;

bool is_about(const Axis& axis, const Vec3& origin, const Vec3& direction) {
  return axis.direction.cross(direction).norm() < turned_sine &&
         axis.radius_of(origin) < turned_offset;
}

bool is_turned(const mesh::Surface& surface, const Axis& axis) {
  using enum mesh::SurfaceKind;
  switch (surface.kind) {
    case plane:
      return is_about(axis, axis.origin, surface.axis);
    case sphere:
      return is_about(axis, surface.origin, axis.direction);
    case spline:
    case facets:
      return false;
    default:
      return is_about(axis, surface.origin, surface.axis);
  }
}

bool is_a_fit(const Mate& mate) {
  return mate.kind == fitup::Condition::Kind::fits;
}

bool is_hardware(const motion::HoldGraph& graph, const Occurrences& parts) {
  return std::ranges::all_of(parts, [&](Occurrence part) {
    const PartKind kind = graph.kind_of_unit(part);
    return kind != PartKind::none && kind != PartKind::gear && kind != PartKind::pin;
  });
}

// The one axis of all the cluster's shafts and bores. Nothing if it has none, or a second.
std::optional<Axis> only_axis_of(std::span<const Meeting* const> meetings) {
  std::optional<Axis> axis;
  for (const Meeting* meeting : meetings) {
    for (const Bond* bond : meeting->bonds) {
      for (const Mate& mate : bond->mates) {
        if (mate.kind == fitup::Condition::Kind::ball ||
            (axis && is_a_fit(mate) && !is_about(*axis, mate.point, mate.direction))) {
          return std::nullopt;
        }
        if (!axis && is_a_fit(mate)) {
          axis = {mate.point, mate.direction};
        }
      }
    }
  }
  return axis;
}

// How well a neighbour holds an idle cluster; more is better. A rod is held at its ends, and not by
// the carriage that slides on its middle.
auto grip_of(const Meeting& meeting, const Axis& axis, const Vec3& middle, bool is_ground) {
  bool has_a_fit = false;
  bool has_a_shoulder = false;
  double play = infinity;
  double outwards = 0;
  double diameter = 0;
  for (const Bond* bond : meeting.bonds) {
    for (const Mate& mate : bond->mates) {
      has_a_shoulder = has_a_shoulder || !is_a_fit(mate);
      if (is_a_fit(mate)) {
        has_a_fit = true;
        play = std::min(play, std::max(mate.clearance, 0.0));
        diameter = std::max(diameter, mate.diameter);
        outwards = std::max(outwards, std::abs(axis.direction.dot(mate.point - middle)));
      }
    }
  }
  const bool is_long = std::ranges::all_of(meeting.bonds, [](const Bond* bond) {
    return std::ranges::none_of(bond->mates, [](const Mate& mate) {
      return is_a_fit(mate) && mate.spare_length <= 2 * mate.diameter;
    });
  });
  return std::tuple(has_a_fit, !is_long, -std::round(play / play_grid), diameter, has_a_shoulder,
                    std::round(outwards), is_ground);
}

}  // namespace

void seat_shafts_of_bearings(const motion::HoldGraph& graph, const Neighbourhood& neighbourhood,
                             Clusters& clusters) {
  std::multimap<Occurrence, Occurrence> bores_of_shafts;
  std::set<std::pair<Occurrence, Cluster>> housings;  // By the bearing's unit.
  for (const Bond& bond : neighbourhood.bonds) {
    for (const Mate& mate : bond.mates) {
      if (is_a_fit(mate) && !mate.is_loose) {
        const Occurrence bore = mate.shaft == bond.a ? bond.b : bond.a;
        bores_of_shafts.emplace(mate.shaft, bore);
        housings.emplace(graph.unit_of(mate.shaft), clusters.of(bore));
      }
    }
  }

  std::vector<std::pair<Cluster, Cluster>> seats;
  for (auto first = bores_of_shafts.begin(); first != bores_of_shafts.end();) {
    const Occurrence shaft = first->first;
    Occurrences bearings;
    Occurrences others;
    for (; first != bores_of_shafts.end() && first->first == shaft; ++first) {
      (graph.kind_of_unit(first->second) == PartKind::bearing ? bearings : others)
          .push_back(first->second);
    }
    for (const Occurrence other : bearings.empty() ? Occurrences() : others) {
      if (std::ranges::none_of(bearings, [&](Occurrence bearing) {
            return housings.contains({graph.unit_of(bearing), clusters.of(other)});
          })) {
        seats.emplace_back(clusters.of(shaft), clusters.of(other));
      }
    }
  }
  for (const auto& [shaft, seat] : seats) {
    clusters.join(shaft, seat);
  }
}

bool is_round(const motion::HoldGraph& graph, const Occurrences& parts, const Axis& axis) {
  double turned = 0;
  double all = 0;
  for (const Occurrence part : parts) {
    if (graph.kind_of_unit(part) == PartKind::gear) {
      return false;
    }
    const interference::Member member = graph.surroundings().member(part);
    const Axis own = transformed(member.world_from_part.inverse(), axis);
    const bool is_standard = is_hardware(graph, {part}) && own.radius_of(member.box.center()) < 1;
    for (const mesh::Body& body : member.subject.model->bodies) {
      for (const mesh::Face& face : body.faces) {
        double area = 0;
        for (const mesh::Triangle& triangle : face.triangles.of(body.triangles)) {
          area += mesh::area_vector(body.corners(triangle)).norm();
        }
        all += area;
        turned += is_standard || is_turned(face.surface, own) ? area : 0;
      }
    }
    // An arm is mostly flat faces across its axis, but its weight is to one side.
    const double size = member.box.diagonal().norm();
    if (!is_standard && own.radius_of(mesh::mass_of(*member.subject.model).centroid) >
                            turned_offset + turned_sine * size) {
      return false;
    }
  }
  return turned >= least_round_share * all;
}

bool absorb_idlers(const motion::HoldGraph& graph, Clusters& clusters, const Occurrences& named,
                   std::optional<Occurrence> ground) {
  const std::vector<Meeting> meetings = clusters.meetings();
  std::vector<std::vector<const Meeting*>> meetings_of(clusters.count());
  for (const Meeting& meeting : meetings) {
    if (std::ranges::any_of(meeting.bonds, &Bond::touches)) {
      meetings_of[meeting.a].push_back(&meeting);
      meetings_of[meeting.b].push_back(&meeting);
    }
  }

  // A cluster that has grown in this round has other meetings by now, and waits for the next.
  std::set<Cluster> waits;
  for (const Occurrence node : named) {
    waits.insert(clusters.of(node));
  }
  bool has_joined = false;
  for (Cluster cluster = 0; cluster < clusters.count(); ++cluster) {
    const std::optional<Axis> axis =
        waits.contains(cluster) ? std::nullopt : only_axis_of(meetings_of[cluster]);
    const Occurrences& parts = clusters.parts_of(cluster);
    if (!axis || !(is_hardware(graph, parts) || is_round(graph, parts, *axis))) {
      continue;
    }
    Box box;
    for (const Occurrence part : parts) {
      box.extend(graph.surroundings().member(part).world_box());
    }
    const auto other_of = [&](const Meeting* meeting) {
      return meeting->a == cluster ? meeting->b : meeting->a;
    };
    const Meeting* best = std::ranges::max(meetings_of[cluster], {}, [&](const Meeting* meeting) {
      return grip_of(*meeting, *axis, box.center(),
                     ground && clusters.now(other_of(meeting)) == clusters.of(*ground));
    });
    waits.insert({cluster, other_of(best)});
    has_joined = clusters.join(cluster, other_of(best)) || has_joined;
  }
  return has_joined;
}

}  // namespace maquette::mechanism
