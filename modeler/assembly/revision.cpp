#include "modeler/assembly/revision.hpp"

#include "modeler/assembly/authoring.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/assembly/local_work.hpp"
#include "modeler/assembly/matching.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/assembly/reframing.hpp"
#include "modeler/base/units.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace maquette::assembly {
namespace {

using Kind = Change::Kind;

std::string motion_between(const Pose& from, const Pose& to) {
  const std::string turn = format_turn(to.linear * from.linear.transpose());
  return fmt::format("by {}{}{}", format_place(to.origin - from.origin),
                     turn.empty() ? "" : " and ", turn);
}

// Describes the number, material and attributes that had a value, and have another now.
std::string overwritten(const Part& before, const Part& after) {
  std::string text;
  const auto compare = [&](std::string_view what, const std::string& was, const std::string& is) {
    if (!was.empty() && was != is) {
      text += fmt::format("{}{} was {}, is {}", text.empty() ? "" : "; ", what, was, is);
    }
  };
  compare("number", before.number == before.name ? "" : before.number, after.number);
  compare("material", before.material, after.material);
  for (const auto& [name, value] : before.attributes) {
    compare(name, value, after.attributes.at(name));
  }
  return text;
}

// The path of each relation's first occurrence is looked up once all are known.
void fill_in_paths(const Tree& tree, std::vector<Change>& changes) {
  std::unordered_map<RelationId, std::optional<Occurrence>> firsts;
  for (const Change& change : changes) {
    firsts[change.relation];
  }
  for (const Occurrence occurrence : occurrences_placed_by(
           tree, [&](const Relation& relation) { return firsts.contains(relation.id); })) {
    std::optional<Occurrence>& first = firsts[tree.relation(tree.use_of(occurrence)).id];
    first = first.value_or(occurrence);
  }
  for (Change& change : changes) {
    if (const std::optional<Occurrence> first = firsts[change.relation];
        first && change.path.empty()) {
      change.path = tree.path_of(*first);
    }
  }
}

class Merge {
 public:
  Merge(const Mockup& product, const Mockup& revision, std::uint32_t top, const Progress& progress)
      : product_(product),
        revision_(revision),
        ours_(product.tree()),
        theirs_(revision.tree()),
        matcher_(product, revision),
        local_(ours_, top),
        progress_(progress),
        result_{ours_.bom()} {}

  // The BOM in which subassemblies have copies where they have to differ from now on: between uses
  // that the revision tells apart, and from their uses elsewhere. Nothing if none do. Call after
  // `run`.
  std::optional<Bom> with_needed_copies(const Bom& merged) const {
    if (divergent_.empty()) {
      return local_.with_own_copies(changed_parts(ours_.bom(), merged));
    }
    Bom apart = ours_.bom();
    for (const auto& [parts, uses] : divergent_) {
      const PartId copy = add_copy(apart, ours_, parts.first);
      for (const Use& use : uses) {
        apart.relations[use.relation].child = copy;
      }
    }
    return apart;
  }

  Revised run(const Use& top) {
    merge(top.part, theirs_.root().part);
    bom().parts[top.part].name = ours_.part(top).name;
    note_part(ours_.relation(top).id, top.part, theirs_.root().part);

    bom().give_free_ordinals(newly_named_);
    std::erase_if(bom().relations, [&](const Relation& one) { return removed_.contains(one.id); });
    bom().drop_unused();
    fill_in_paths(Tree(bom()), result_.changes);
    fill_in_paths(ours_, result_.changes);
    std::ranges::sort(result_.changes, {},
                      [](const Change& change) { return std::tie(change.kind, change.path); });
    return std::move(result_);
  }

 private:
  Bom& bom() { return result_.bom; }

  void note(Kind kind, RelationId relation, std::string detail = {}) {
    result_.changes.push_back({kind, relation, "", std::move(detail)});
  }

  bool keeps_its_geometry(std::uint32_t ours, std::uint32_t theirs) const {
    return is_placeholder(theirs_.bom().parts[theirs]) && !product_.box(ours).isEmpty();
  }

  void note_part(RelationId relation, std::uint32_t ours, std::uint32_t theirs) {
    if (auto edits = edits_.extract(ours); edits && !edits.mapped().empty()) {
      note(Kind::edited, relation, std::move(edits.mapped()));
    }
    if (keeps_its_geometry(ours, theirs)) {
      note(Kind::kept, relation, "its geometry, for which the revision has only a placeholder");
    } else if (!matcher_.have_same_shape(ours, theirs)) {
      note(Kind::reshaped, relation,
           fmt::format("from {} to {}", format_volume(product_.weight(ours).volume),
                       format_volume(revision_.weight(theirs).volume)));
    }
  }

  // The part with the revision's data. What the file does not say stays as it was set here. A part
  // that `gets_a_shape` keeps the number, material and attributes that it has.
  Part updated(Part part, const Part& theirs, bool gets_a_shape = false) {
    const auto takes = [&](const std::string& own, const std::string& other) {
      return !other.empty() && (own.empty() || !gets_a_shape);
    };
    if (!is_placeholder(theirs) || !part.model) {
      part.model = theirs.model;
      part.problem = theirs.problem;
      if (theirs.model && !part.base) {
        part.features.clear();
        part.plans.clear();
      }
    }
    part.name = theirs.name;
    part.number = takes(part.number, theirs.number) ? theirs.number : part.number;
    if (takes(part.material, theirs.material)) {
      part.material = adopt_material(bom().densities, theirs.material, theirs_.bom().densities);
    }
    for (const auto& [name, value] : theirs.attributes) {
      std::string& own = part.attributes[name];
      own = own.empty() || !gets_a_shape ? value : own;
    }
    return part;
  }

  // Adds a part of the revision that has no earlier self, with all under it.
  PartId adopt(std::uint32_t theirs) {
    if (const auto known = homes_.find(theirs); known != homes_.end()) {
      return known->second;
    }
    const PartId id = bom().add(updated({}, theirs_.bom().parts[theirs]));
    for (const Use& child : theirs_.children(theirs)) {
      Relation relation = theirs_.relation(child);
      relation.id = RelationId{random_id()};
      relation.parent = relation.imported_in = id;
      relation.child = adopt(child.part);
      bom().relations.push_back(relation);
    }
    return homes_[theirs] = id;
  }

  PartId merge(std::uint32_t ours, std::uint32_t theirs) {
    progress_.throw_if_cancelled();
    if (const auto [earlier, is_first] = partners_.try_emplace(ours, theirs); !is_first) {
      return earlier->second == theirs ? merged_[ours] : adopt(theirs);
    }

    const Part& before = ours_.bom().parts[ours];
    const Part& given = theirs_.bom().parts[theirs];
    const bool lacks_shape = !before.model && !before.problem.empty();
    Part after = updated(before, given,
                         lacks_shape && theirs == theirs_.root().part && given.problem.empty());
    const bool keeps_content = keeps_its_geometry(ours, theirs) && !before.model;
    after.problem = keeps_content ? "" : after.problem;
    edits_[ours] = overwritten(before, after);
    const bool same_shape = matcher_.have_same_shape(ours, theirs);
    if (same_shape && before.model && after.model) {
      result_.same_shapes.emplace(*before.model, *after.model);
    }

    // A standard part that other subassemblies use too must not change under them.
    PartId id = before.id;
    if (before.model && local_.is_shared(ours) && (!same_shape || after.name != before.name)) {
      id = bom().add(after);
    } else {
      bom().parts[ours] = after;
    }
    merged_[ours] = id;
    homes_.try_emplace(theirs, id);
    if (!keeps_content) {
      merge_children(ours, theirs, id);
    }
    return id;
  }

  // Merges a use's position. If `stays` gives a reason, the use is not moved.
  void merge_place(Relation& relation, const Pose& theirs, std::string_view stays) {
    const Pose ours = relation.parent_from_child;
    const Pose base = relation.imported.value_or(ours);
    relation.imported = is_same_place(theirs, base)   ? base
                        : is_same_place(theirs, ours) ? ours
                                                      : theirs;
    if (is_same_place(theirs, ours)) {
      return;
    }
    if (is_same_place(theirs, base)) {
      note(Kind::kept, relation.id, "moved here " + motion_between(base, ours));
    } else if (!is_same_place(ours, base) || !stays.empty()) {
      note(Kind::conflict, relation.id,
           fmt::format(
               "the revision moves it {}, but it {} here, and stays", motion_between(base, theirs),
               !stays.empty() ? std::string(stays) : "was moved " + motion_between(base, ours)));
    } else {
      relation.parent_from_child = theirs;
      note(Kind::moved, relation.id, motion_between(base, theirs));
    }
  }

  void merge_use(const Use& ours, const Use& theirs, PartId holder) {
    if (const auto first = partners_.find(ours.part); first != partners_.end() &&
                                                      first->second != theirs.part &&
                                                      !ours_.children(ours.part).empty()) {
      divergent_[{ours.part, theirs.part}].push_back(ours);
    }
    const PartId child = merge(ours.part, theirs.part);
    Relation& relation = bom().relations[ours.relation];
    relation.child = child;
    if (const std::string& given = theirs_.relation(theirs).name; !given.empty()) {
      relation.name = given;
    }
    relation.colours = theirs_.relation(theirs).colours;
    if (relation.parent == holder) {
      relation.imported_in = holder;
      merge_place(relation, theirs_.pose(theirs),
                  local_.is_held(ours) ? "is held by what is fixed" : "");
    } else {
      const std::size_t noted = result_.changes.size();
      merge_place(relation,
                  tidied(world_from(*relation.parent).inverse() * world_from(holder) *
                         theirs_.pose(theirs)),
                  "was put into another assembly");
      if (result_.changes.size() == noted) {
        note(Kind::kept, relation.id, "put into another assembly here");
      }
    }

    note_part(relation.id, ours.part, theirs.part);
    const std::string& name = ours_.part(ours).name;
    if (name != theirs_.part(theirs).name) {
      note(Kind::renamed, relation.id, "was " + name);
      newly_named_.insert(ours.relation);
    }
  }

  void remove(const Use& use) {
    const Relation& relation = ours_.relation(use);
    if (local_.holds_additions(use.part)) {
      note(Kind::conflict, relation.id,
           "the revision removes it, but parts were put into it here, so it stays");
      return;
    }
    removed_.insert(relation.id);
    note(Kind::removed, relation.id);
    if (has_moved(relation) || relation.imported_in != relation.parent ||
        local_.holds_moves(use.part)) {
      note(Kind::conflict, relation.id,
           "the revision removes it, though it or a part of it was placed anew here");
    }
  }

  void merge_children(std::uint32_t ours, std::uint32_t theirs, PartId holder) {
    std::vector<Use> earlier(ours_.children(ours).begin(), ours_.children(ours).end());
    std::erase_if(earlier,
                  [&](const Use& use) { return local_.origin_of(use).value_or(holder) != holder; });
    std::ranges::copy(local_.strays_of(holder), std::back_inserter(earlier));
    const std::span<const Use> later = theirs_.children(theirs);
    const std::vector<std::optional<Use>> matches = matcher_.match(earlier, later);

    std::set<std::uint32_t> continued;
    for (std::size_t at = 0; at < later.size(); ++at) {
      if (const std::optional<Use>& match = matches[at]) {
        continued.insert(match->relation);
        merge_use(*match, later[at], holder);
      }
    }
    for (const Use& use : earlier) {
      if (!continued.contains(use.relation) &&
          (local_.origin_of(use) == holder || theirs_.bom().parts[theirs].model)) {
        remove(use);
      }
    }

    std::vector<Relation> added;
    for (std::size_t at = 0; at < later.size(); ++at) {
      if (!matches[at]) {
        const Pose& pose = theirs_.pose(later[at]);
        added.push_back({.id = RelationId{random_id()},
                         .child = adopt(later[at].part),
                         .parent_from_child = pose,
                         .imported = pose,
                         .imported_in = holder,
                         .name = theirs_.relation(later[at]).name,
                         .colours = theirs_.relation(later[at]).colours});
        note(Kind::added, added.back().id);
      }
    }
    if (!added.empty()) {
      bom().append(holder, added);
    }
  }

  // The pose of a part's first use, as imported.
  Pose world_from(PartId id) const {
    return imported_world_from(
        ours_, occurrences_where(ours_, [&](const Part& part) { return part.id == id; }).front());
  }

  const Mockup& product_;
  const Mockup& revision_;
  const Tree& ours_;
  const Tree& theirs_;
  Matcher matcher_;
  LocalWork local_;
  const Progress& progress_;
  Revised result_;

  /// The overwritten values by our part, until they are noted.
  std::map<std::uint32_t, std::string> edits_;
  std::map<std::uint32_t, std::uint32_t> partners_;  ///< The revision's part for each of ours.
  std::map<std::uint32_t, PartId> merged_;           ///< What each of our parts has become.
  /// What each of the revision's parts has become.
  std::map<std::uint32_t, PartId> homes_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Use>> divergent_;
  std::set<std::uint32_t> newly_named_;
  std::set<RelationId> removed_;
};

}  // namespace

Revised revised(const Mockup& product, Occurrence node, const Mockup& revision,
                const Progress& progress) {
  const Reframed theirs = reframed(product, node, revision);
  for (std::optional<Mockup> copied;;) {
    const Mockup& ours = copied ? *copied : product;
    const Use top = ours.tree().use_of(node);
    Merge merge(ours, theirs.revision, top.part, progress);
    Revised result = merge.run(top);
    std::optional<Bom> apart = merge.with_needed_copies(result.bom);
    if (!apart) {
      theirs.settle(result.bom);
      return result;
    }
    copied.emplace(Tree(std::move(*apart)), product.models());
  }
}

}  // namespace maquette::assembly
