#include "modeler/fitup/floating.hpp"

#include "modeler/interference/answers.hpp"
#include "modeler/mesh/box_pairs.hpp"

namespace maquette::fitup {
namespace {

using interference::Finding;
using interference::Member;
using interference::PartSet;

using Group = std::vector<Member>;

// The product's own is left out.
std::vector<Group> loose_groups(const std::vector<Member>& members, Sets& joined) {
  std::map<std::uint32_t, Group> by_leader;
  for (const Member& member : members) {
    by_leader[joined.leader_of(member.occurrence)].push_back(member);
  }
  std::vector<Group> groups;
  groups.reserve(by_leader.size());
  for (auto& [leader, group] : by_leader) {
    groups.push_back(std::move(group));
  }

  const auto size_of = [](const Group& group) {
    double boxes = 0;
    for (const Member& member : group) {
      boxes += member.box.diagonal().norm();
    }
    return std::pair(group.size(), std::round(boxes / tolerance::contact));
  };
  if (!groups.empty()) {
    groups.erase(std::ranges::max_element(groups, {}, size_of));
  }
  return groups;
}

// What follows the layout is held together by that, though its bearings may have no solids yet.
void join_attached(const assembly::Tree& tree, const std::vector<Member>& members, Sets& joined) {
  std::optional<assembly::Occurrence> first;
  for (const assembly::Occurrence node :
       occurrences_placed_by(tree, [&](const assembly::Relation& one) {
         return tree.bom().attachments.contains(one.id);
       })) {
    const auto part = std::ranges::lower_bound(members, node, {}, &Member::occurrence);
    if (part != members.end() && part->occurrence < tree.end_of(node)) {
      first = first.value_or(part->occurrence);
      joined.join(*first, part->occurrence);
    }
  }
}

Finding finding_of(const Group& group, const Member& own, const Member& other,
                   const std::array<Vec3, 2>& ends) {
  const bool is_first = own.occurrence < other.occurrence;
  Finding finding{.a = std::min(own.occurrence, other.occurrence),
                  .b = std::max(own.occurrence, other.occurrence),
                  .exact = is_exact(*own.subject.model) && is_exact(*other.subject.model)};
  finding.sites.fill(static_cast<std::uint32_t>(group.size()));
  finding.verdict = {.point = (ends[0] + ends[1]) / 2,
                     .figure = (ends[1] - ends[0]).norm(),
                     .kind = interference::Kind::floating};
  interference::Misfit misfit{.on = {ends[is_first ? 0 : 1], ends[is_first ? 1 : 0]},
                              .subject = is_first ? 0 : 1};
  misfit.group.resize(group.size());
  std::ranges::transform(group, misfit.group.begin(), &Member::occurrence);
  finding.misfit = std::make_shared<interference::Misfit>(std::move(misfit));
  return finding;
}

std::optional<Finding> nearest_within(const Group& group, const PartSet& all, double reach,
                                      Memory& memory, const Progress& progress) {
  // Of equal gaps, the first pair in the tree is named.
  std::map<std::tuple<double, assembly::Occurrence, assembly::Occurrence>,
           std::pair<Member, Member>>
      nearest_first;
  PartSet(group).visit_pairs(all, reach, [&](const Member& own, const Member& other) {
    if (!std::ranges::binary_search(group, other.occurrence, {}, &Member::occurrence)) {
      const double bound = mesh::BoxSeparation(own.world_from_part.inverse() *
                                               other.world_from_part)(own.box, other.box);
      const double step = std::floor(std::max(bound, 0.0) / tolerance::contact + 0.5) - 0.5;
      nearest_first[{step * tolerance::contact, own.occurrence, other.occurrence}] = {own, other};
    }
  });

  std::optional<Finding> best;
  interference::PairTable table;
  for (const auto& [key, pair] : nearest_first) {
    if (std::get<0>(key) > reach) {
      break;
    }
    progress.throw_if_cancelled();
    const auto& [own, other] = pair;
    const auto [index, swapped] = table.add(own.subject, other.subject,
                                            own.world_from_part.inverse() * other.world_from_part);
    if (const auto gap = memory.gap_of(table.questions()[index], reach)) {
      const Pose& pose = (swapped ? other : own).world_from_part;
      best = finding_of(
          group, own, other,
          {pose * (swapped ? gap->on_b : gap->on_a), pose * (swapped ? gap->on_a : gap->on_b)});
      reach = gap->distance - tolerance::edge_noise / 10;
    }
  }
  return best;
}

// `all` has a part outside the group. Looks a little further each time.
Finding nearest_of(const Group& group, const PartSet& all, Memory& memory,
                   const Progress& progress) {
  std::optional<Finding> found;
  for (int round = -1; !found; ++round) {
    found = nearest_within(group, all, std::pow(4, round), memory, progress);
  }
  return *found;
}

}  // namespace

Vec3 way_to_product(const assembly::Mockup& mockup, const assembly::Occurrences& group,
                    std::span<const Finding> findings, Memory& memory, const Progress& progress) {
  std::vector<bool> floats(mockup.tree().size());
  for (const Finding& finding : findings) {
    for (const assembly::Occurrence part :
         finding.misfit ? finding.misfit->group : std::span<const assembly::Occurrence>()) {
      floats[part] = true;
    }
  }
  std::vector<Member> product = interference::members_under(mockup, {0});
  std::erase_if(product, [&](const Member& member) { return floats[member.occurrence]; });
  const Finding nearest =
      nearest_of(interference::members_under(mockup, group), PartSet(product), memory, progress);
  const interference::Misfit& gap = *nearest.misfit;
  return gap.on[1 - gap.subject] - gap.on[gap.subject];
}

std::vector<Finding> list_floating(const assembly::Mockup& mockup, Sets& joined,
                                   const interference::Settings& settings, Memory& memory,
                                   Progress& progress) {
  const assembly::Tree& tree = mockup.tree();
  const std::vector<Member> members = interference::members_under(mockup, {0});
  join_attached(tree, members, joined);
  std::vector<Group> groups = loose_groups(members, joined);
  const assembly::Occurrence top = settings.scope.within;
  std::erase_if(groups, [&, end = tree.end_of(top)](const Group& group) {
    return group.front().occurrence < top || group.back().occurrence >= end;
  });

  std::vector<Finding> findings(groups.size(), {.verdict = {.kind = interference::Kind::floating}});
  if (groups.empty() || !settings.lists_findings()) {
    return findings;
  }

  const PartSet all(members);
  progress.begin("Measuring to floating parts", groups.size());
  interference::in_parallel(groups.size(), settings.threads, progress, [&](std::size_t index) {
    findings[index] = nearest_of(groups[index], all, memory, progress);
  });
  return findings;
}

}  // namespace maquette::fitup
