// Mechanisms and their proofs as JSON.
#include "app/report/moving/motion.hpp"
#include "app/report/moving/motion_json.hpp"

#include <ostream>

namespace maquette::report {
namespace {

Json joints_json_of(const mechanism::Mechanism& mechanism, const assembly::Tree& tree) {
  Json joints = Json::array();
  for (const mechanism::Joint& joint : mechanism.joints) {
    joints.push_back(
        {{"kind", name_of(joint.kind)},
         {"a", tree.path_of(joint.part_a)},
         {"b", tree.path_of(joint.part_b)},
         {"links", {joint.a, joint.b}},
         {"point", to_json(joint.axis.origin)},
         {"axis", to_json(joint.axis.direction)},
         {"limits",
          joint.limits ? Json{rounded(joint.limits->low), rounded(joint.limits->high)} : Json()},
         {"given", joint.is_given}});
  }
  return joints;
}

Json couplings_json_of(std::span<const mechanism::Coupling> couplings) {
  Json all = Json::array();
  for (const mechanism::Coupling& coupling : couplings) {
    all.push_back({{"kind", name_of(coupling.kind)},
                   {"joints", {coupling.first.joint, coupling.second.joint}},
                   {"ratio", coupling.ratio * coupling.first.sign * coupling.second.sign}});
  }
  return all;
}

Json names_json_of(const auto& by_name) {
  Json names = Json::array();
  for (const auto& [name, content] : by_name) {
    names.push_back(name);
  }
  return names;
}

Json places_json_of(const mechanism::Track& track, const assembly::Tree& tree) {
  const std::vector<Pose>& motions = track.motions_at(track.end());
  Json places = Json::array();
  for (const auto& [part, link] : track.mechanism().links_of_parts) {
    if (track.group_of(link) != 0) {
      places.push_back({{"path", tree.path_of(part)},
                        {"matrix", to_rows(tidied(motions[link] * tree.frame_of(part)))}});
    }
  }
  return places;
}

}  // namespace

void write_motion_json(std::ostream& out, const mechanism::Proof& proof,
                       const assembly::Tree& tree) {
  const mechanism::Track& track = *proof.track;
  const auto at = [&](double time) { return rounded(track.reading_at(time)); };
  const auto with_pair = [&](const auto& pair, const Json& more) {
    Json item{{"a", tree.path_of(pair.a)}, {"b", tree.path_of(pair.b)}};
    item.update(more);
    return item;
  };

  Json all{{"reached", at(track.end())},
           {"stop", !track.stop() ? Json() : Json(track.stop()->limited ? "limit" : "lock")},
           {"freedom", track.following().freedom},
           {"continuous", proof.undecided.empty()}};
  for (const char* list : {"hits", "undecided", "held", "free_travel", "gaps"}) {
    all[list] = Json::array();
  }
  for (const mechanism::Hit& hit : proof.hits) {
    all["hits"].push_back(with_pair(hit, {{"first", at(hit.first)},
                                          {"last", at(hit.last)},
                                          {"depth", rounded(hit.verdict.figure)},
                                          {"at", at(hit.worst)},
                                          {"point", to_json(hit.verdict.point)}}));
  }
  for (const mechanism::Undecided& pair : proof.undecided) {
    all["undecided"].push_back(with_pair(
        pair, {{"from", at(pair.from)}, {"to", at(pair.to)}, {"depth", rounded(pair.depth)}}));
  }
  for (const std::size_t joint : track.following().riding) {
    all["held"].push_back(tree.path_of(track.mechanism().joints[joint].part_b));
  }
  for (const mechanism::FreeTravel& way : proof.free_travel) {
    constexpr std::array ends{"open", "hit", "lock", "limit", "undecided"};
    const Json item{{"to", rounded(way.value)},
                    {"end", ends.at(static_cast<std::size_t>(way.end))}};
    all["free_travel"].push_back(way.a == way.b ? item : with_pair(way, item));
  }
  for (const Vec2& gap : proof.gaps) {
    all["gaps"].push_back({at(gap.x()), gap.y() < infinity ? Json(rounded(gap.y())) : Json()});
  }
  const std::optional<mechanism::LeastGap>& least = proof.least_gap;
  all["least_gap"] =
      least
          ? with_pair(*least, {{"distance", rounded(least->gap.distance)}, {"at", at(least->time)}})
          : Json();
  all["joints"] = joints_json_of(track.mechanism(), tree);
  all["occurrences"] = places_json_of(track, tree);
  out << to_text(all) << '\n';
}

void write_mechanism_json(std::ostream& out, const MechanismListing& listing,
                          const assembly::Tree& tree) {
  Json links = Json::array();
  for (const mechanism::Link& link : listing.mechanism.links) {
    links.push_back(
        {{"name", tree.path_of(link.chief)}, {"parts", paths_json_of(tree, link.parts)}});
  }
  out << to_text({{"freedom", listing.freedom},
                  {"links", links},
                  {"joints", joints_json_of(listing.mechanism, tree)},
                  {"couplings", couplings_json_of(listing.mechanism.couplings)},
                  {"proposals", couplings_json_of(listing.proposals)},
                  {"studies", names_json_of(listing.stored.setup.studies)},
                  {"poses", names_json_of(listing.stored.setup.poses)},
                  {"not_used", listing.stored.broken}})
      << '\n';
}

}  // namespace maquette::report
