#include "modeler/motion/mount.hpp"

#include "modeler/base/error.hpp"
#include "modeler/motion/probe.hpp"

#include <ranges>
#include <utility>

namespace maquette::motion {
namespace {

using fitup::Mouth;

// Holes line up if their centres are within this, and neither is more than so many times as wide.
constexpr double most_offset = 0.25;
constexpr double most_width_ratio = 1.7;

// The search takes this many holes of each face, the nearest to the pick or to the middle first.
constexpr std::size_t most_own_holes = 24;
constexpr std::size_t most_target_holes = 64;

constexpr std::size_t most_tried_for_clashes = 24;
constexpr std::size_t most_ways = 8;

// A flat face with the holes that open into it, in the world.
struct Face {
  Locator plane;
  std::vector<Mouth> mouths;
};

bool lies_in(const Locator& plane, const Vec3& point, const Vec3& normal) {
  constexpr double least_cosine = 0.9999;
  return normal.dot(plane.direction) > least_cosine &&
         std::abs(plane.direction.dot(point - plane.point)) < tolerance::contact;
}

Face face_at(const Locator& plane, std::span<const Member> parts, fitup::Cache& cache,
             std::size_t most) {
  Face face{plane};
  for (const Member& part : parts) {
    for (const Mouth& own : cache.features_of(part.subject).mouths) {
      if (const Mouth mouth = transformed(part.world_from_part, own);
          lies_in(plane, mouth.centre, mouth.normal)) {
        face.mouths.push_back(mouth);
      }
    }
  }
  std::ranges::stable_sort(face.mouths, {},
                           [&](const Mouth& one) { return (one.centre - plane.point).norm(); });
  face.mouths.resize(std::min(face.mouths.size(), most));
  return face;
}

// Each plane of the parts into which a hole opens, located by the middle of its holes.
std::vector<Face> drilled_faces_of(std::span<const Member> parts, fitup::Cache& cache) {
  std::vector<Face> faces;
  for (const Member& part : parts) {
    for (const Mouth& own : cache.features_of(part.subject).mouths) {
      const Mouth mouth = transformed(part.world_from_part, own);
      if (std::ranges::none_of(faces, [&](const Face& face) {
            return lies_in(face.plane, mouth.centre, mouth.normal);
          })) {
        Face face = face_at({mouth.centre, mouth.normal}, parts, cache, most_own_holes);
        face.plane.point = Vec3::Zero();
        for (const Mouth& one : face.mouths) {
          face.plane.point += one.centre / static_cast<double>(face.mouths.size());
        }
        faces.push_back(std::move(face));
      }
    }
  }
  return faces;
}

bool are_alike(const Mouth& one, const Mouth& other) {
  return std::max(one.bore, other.bore) < most_width_ratio * std::min(one.bore, other.bore);
}

struct Way {
  Pose pose;
  Mounting mounting;
  double distance;  // From the picked point to the middle of the face.
  bool is_by_its_present_face;
  bool clashes = false;
};

// Lays one face on another in each way that puts two of its holes on two of the other's.
class PatternSearch {
 public:
  PatternSearch(const Face& own, const Face& target, double offset)
      : own_(own),
        target_(target),
        offset_(offset),
        flat_(aligning(own.plane, target.plane, Alignment::faces, offset, false).pose()) {}

  void add_ways(std::vector<Way>& ways, bool is_present_face, const Progress& progress) const {
    const auto add = [&](const Pose& pose, std::size_t lined_up) {
      ways.push_back(
          {pose,
           {motion_of(tidied(pose), own_.plane.point), own_.mouths.size(), lined_up, offset_},
           in_plane(pose * own_.plane.point - target_.plane.point).norm(),
           is_present_face});
    };
    const Pose centred =
        translation(in_plane(target_.plane.point - flat_ * own_.plane.point)) * flat_;
    if (pairs_at(centred).size() < 2) {
      add(centred, 0);
    }
    for (const Mouth& first : own_.mouths) {
      progress.throw_if_cancelled();
      for (const Mouth& onto : target_.mouths) {
        if (!are_alike(first, onto)) {
          continue;
        }
        const Pose pinned = translation(in_plane(onto.centre - flat_ * first.centre)) * flat_;
        for (const double degrees : turns_about(first, onto, pinned)) {
          const Pose pose = rotation(target_.plane.direction, degrees, onto.centre) * pinned;
          const std::vector<fitup::Pairing> pairs = pairs_at(pose);
          add(best_fit_of(pairs, std::vector(pairs.size(), 1 / static_cast<double>(pairs.size())),
                          true) *
                  pose,
              pairs.size());
        }
      }
    }
  }

 private:
  Vec3 in_plane(const Vec3& way) const { return across(way, target_.plane.direction); }

  // No turn, and each turn about a pair of holes that lines up another pair, in hundredths of a
  // degree.
  std::vector<double> turns_about(const Mouth& first, const Mouth& onto, const Pose& pinned) const {
    std::map<long, double> turns{{0, 0}};
    for (const Mouth& second : own_.mouths) {
      const Vec3 arm = in_plane(pinned * second.centre - onto.centre);
      for (const Mouth& other : &second > &first ? target_.mouths : std::span<const Mouth>()) {
        const Vec3 wanted = other.centre - onto.centre;
        if (are_alike(second, other) && std::abs(wanted.norm() - arm.norm()) < most_offset) {
          const double degrees =
              std::atan2(target_.plane.direction.dot(arm.cross(wanted)), arm.dot(wanted)) * 180 /
              pi;
          turns.try_emplace(std::lround(100 * degrees), degrees);
        }
      }
    }
    const auto values = std::views::values(turns);
    return {values.begin(), values.end()};
  }

  // The target's holes are A, and the mover's are B.
  std::vector<fitup::Pairing> pairs_at(const Pose& pose) const {
    std::vector<fitup::Pairing> pairs;
    for (const Mouth& own : own_.mouths) {
      const Mouth moved = transformed(pose, own);
      const auto partner = std::ranges::find_if(target_.mouths, [&](const Mouth& other) {
        const double reach =
            most_offset + moved.slot.norm() + other.slot.norm() + std::abs(offset_);
        return (moved.centre - other.centre).norm() <= reach && are_alike(own, other) &&
               pairing_of(other, moved).offset() < most_offset;
      });
      if (partner != target_.mouths.end()) {
        pairs.push_back(pairing_of(*partner, moved));
      }
    }
    return pairs;
  }

  const Face& own_;
  const Face& target_;
  double offset_;
  Pose flat_;  // Lays the faces on each other, with the least turn.
};

// Whether the movers' screws run through a face into what they are mounted on now.
bool is_mounted_by(const Face& face, std::span<const Tie> ties) {
  return std::ranges::any_of(ties, [&](const Tie& tie) {
    const Vec3 middle = tie.shaft_moves ? tie.bore.middle()
                                        : tie.shaft.origin + tie.bore.depth * tie.shaft.direction;
    return tie.kind == Tie::Kind::screw &&
           face.plane.direction.dot(middle - face.plane.point) > 0 &&
           std::ranges::any_of(face.mouths, [&](const Mouth& mouth) {
             return tie.shaft.radius_of(mouth.centre) < mouth.rim;
           });
  });
}

std::vector<Face> faces_to_try(HoldGraph& graph, const MountRequest& request) {
  const assembly::Mockup& mockup = graph.surroundings().mockup();
  const std::vector<Member> parts = interference::members_under(mockup, {request.movers.front()});
  if (request.face) {
    return {face_at(locator_of(mockup.tree(), *request.face, Alignment::faces), parts,
                    graph.cache(), most_own_holes)};
  }
  std::vector<Face> faces = drilled_faces_of(parts, graph.cache());
  if (faces.empty()) {
    throw Error("{} has no holes to mount it by. Pick the face that it is to lie on, too.",
                mockup.tree().path_of(request.movers.front()));
  }
  return faces;
}

}  // namespace

std::vector<Mounting> ways_to_mount(HoldGraph& graph, const MountRequest& request,
                                    Progress& progress) {
  const assembly::Tree& tree = graph.surroundings().tree();
  const Member base = graph.surroundings().member(request.onto.occurrence);
  const Face target = face_at({base.world_from_part * request.onto.point,
                               locator_of(tree, request.onto, Alignment::faces).direction},
                              {&base, 1}, graph.cache(), most_target_holes);
  progress.begin("Lining up the holes");
  const std::vector<Tie> ties = ties_of(graph, request.movers);
  std::vector<Way> ways;
  for (const Face& face : faces_to_try(graph, request)) {
    PatternSearch(
        face, target,
        request.offset.value_or(stand_off_of(ties, face.plane.point, face.plane.direction)))
        .add_ways(ways, is_mounted_by(face, ties), progress);
  }

  // One hole fits anywhere, so it counts only on a face that has no other and that is the likely
  // one.
  const bool is_mounted = std::ranges::any_of(ways, &Way::is_by_its_present_face);
  const auto holes_of = [&](const Way& way) {
    const bool is_chance = way.mounting.holes > 1 || (is_mounted && !way.is_by_its_present_face);
    return way.mounting.lined_up == 1 && is_chance ? 0 : way.mounting.lined_up;
  };
  const std::size_t most = holes_of(std::ranges::max(ways, {}, holes_of));
  std::erase_if(ways, [&](const Way& way) {
    return holes_of(way) < most || (most == 0 && (way.distance > tolerance::edge_noise ||
                                                  way.is_by_its_present_face != is_mounted));
  });
  std::ranges::stable_sort(ways, {}, [](const Way& way) {
    return std::tuple(!way.is_by_its_present_face,
                      std::round(way.mounting.offset / tolerance::contact),
                      std::round(way.distance), std::round(std::abs(way.mounting.motion.degrees)));
  });

  std::vector<Way> distinct;
  Probe probe(graph.surroundings().mockup(), request.movers, true, graph.tolerance());
  for (auto way = ways.begin();
       way != ways.end() && distinct.size() < most_tried_for_clashes &&
       std::cmp_less(std::ranges::count(distinct, false, &Way::clashes), most_ways);
       ++way) {
    if (std::ranges::none_of(distinct, [&](const Way& other) {
          constexpr double same_turn = 0.01;
          return (other.pose.linear - way->pose.linear).norm() < same_turn &&
                 (other.pose * way->mounting.motion.about - way->pose * way->mounting.motion.about)
                         .norm() < 2 * most_offset;
        })) {
      way->clashes = !probe.survey(way->mounting.motion.pose(), false, progress).clashes.empty();
      distinct.push_back(*way);
    }
  }
  if (!std::ranges::all_of(distinct, &Way::clashes)) {
    std::erase_if(distinct, [](const Way& way) { return way.clashes; });
  }
  std::vector<Mounting> best(std::min(distinct.size(), most_ways));
  std::ranges::transform(std::span(distinct).first(best.size()), best.begin(), &Way::mounting);
  return best;
}

}  // namespace maquette::motion
