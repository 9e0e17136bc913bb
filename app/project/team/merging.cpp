#include "app/project/team/merging.hpp"

#include "app/project/carry_over.hpp"
#include "app/project/edit.hpp"
#include "db/bom_rows.hpp"
#include "db/out_of_turn.hpp"
#include "modeler/assembly/claims.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/driving.hpp"
#include "modeler/design/feature/merging.hpp"

namespace maquette::project {
namespace {

std::optional<std::string> merged_features(const std::array<std::string, 3>& texts) {
  const auto history_in = [&](int side) {
    return feature::history_of({.features = texts.at(side)});
  };
  const std::optional<feature::History> history =
      feature::merged(history_in(0), history_in(1), history_in(2));
  if (!history) {
    return std::nullopt;
  }
  assembly::Part part;
  store(part, *history);
  return part.features;
}

// Two assemblies that were each put into the other hang together, and nothing else holds them.
void refuse_loose_cycles(const assembly::Bom& bom, const assembly::Bom& used) {
  std::set<PartId> loose;
  for (const assembly::Part& part : bom.parts) {
    if (!std::ranges::binary_search(used.parts, part.id, {}, &assembly::Part::id)) {
      loose.insert(part.id);
    }
  }
  for (std::size_t count = 0;
       !loose.empty() && std::exchange(count, loose.size()) != loose.size();) {
    std::set<PartId> held;
    for (const assembly::Relation& relation : bom.relations) {
      if (relation.parent && loose.contains(*relation.parent) && loose.contains(relation.child)) {
        held.insert(relation.child);
      }
    }
    loose = std::move(held);
  }
  if (!loose.empty()) {
    throw Error("'{}' would contain itself",
                std::ranges::find(bom.parts, *loose.begin(), &assembly::Part::id)->name);
  }
}

// Two people may each have added a part as the seventh of its name. The newcomer gets the next
// ordinal.
void tell_twins_apart(assembly::Bom& bom, const assembly::Bom& before) {
  using Name = std::pair<std::optional<PartId>, std::string_view>;
  const auto name_in = [](const assembly::Bom& own, const assembly::Relation& relation) {
    return Name(relation.parent,
                std::ranges::lower_bound(own.parts, relation.child, {}, &assembly::Part::id)->name);
  };
  std::map<Name, std::set<std::uint32_t>> taken;
  std::vector<assembly::Relation*> newcomers;
  for (assembly::Relation& relation : bom.relations) {
    const auto was =
        std::ranges::lower_bound(before.relations, relation.id, {}, &assembly::Relation::id);
    if (was != before.relations.end() && was->id == relation.id &&
        was->ordinal == relation.ordinal && name_in(before, *was) == name_in(bom, relation)) {
      taken[name_in(bom, relation)].insert(relation.ordinal);
    } else {
      newcomers.push_back(&relation);
    }
  }
  std::ranges::stable_sort(newcomers, {}, &assembly::Relation::ordinal);
  for (assembly::Relation* relation : newcomers) {
    std::set<std::uint32_t>& ordinals = taken[name_in(bom, *relation)];
    relation->ordinal =
        ordinals.contains(relation->ordinal) ? *ordinals.rbegin() + 1 : relation->ordinal;
    ordinals.insert(relation->ordinal);
  }
}

bool has_anything_driven(const assembly::Bom& bom) {
  return !bom.design.empty() || std::ranges::any_of(bom.parts, [](const assembly::Part& part) {
    return !part.features.empty();
  }) || std::ranges::any_of(bom.relations, [](const assembly::Relation& use) {
    return !use.driven.empty();
  });
}

// Each side has built its parts and placed its uses with its own values only.
std::string follow_both_sides(Edit& edit, const std::set<PartId>& to_rebuild) {
  assembly::Bom bom = edit.tree().bom();
  for (const PartId id : to_rebuild) {
    assembly::Part& part = bom.part(id);
    feature::History history = feature::history_of(part);
    take_values(history, id, assembly::Parameters(bom));
    const feature::History built = regenerate(part, history, edit.regeneration());
    if (built.fault() != nullptr && history.fault() == nullptr) {
      throw Error("'{}' cannot be built with the changes of both sides: {} {}", part.name,
                  built.fault()->name, built.fault()->reason);
    }
  }
  follow_parameters(bom, edit.regeneration());
  edit.take(std::move(bom));
  return "";
}

}  // namespace

Merging::Merging(Document& document, const Services& services)
    : document_(document),
      database_(document.project()->database()),
      services_(services),
      merger_(database_, merged_features),
      own_tree_(document.project()->read_tree()),
      tree_(own_tree_),
      tree_edition_(0) {}

void Merging::note_arrived(const db::Deed& deed, std::int64_t number) {
  numbers_[deed.number] = number;
  merger_.renumber_step(deed.number, number);
}

// Decisions, marks and raised problems name parts by paths, which the other side may have changed.
void Merging::follow_paths(const assembly::Tree& before, const db::Records& records_before,
                           bool insists) {
  const db::Records present = db::read_records(database_);
  const std::set<db::PairKey> old_ones = dangling_decisions(before, records_before);
  db::Records next = present;
  for (const assembly::Tree* source : {&before, &std::as_const(own_tree_)}) {
    db::Records lost;
    const std::set<db::PairKey> dangling = dangling_decisions(tree_, next);
    const std::set<db::PairKey> unknown_there = dangling_decisions(*source, next);
    for (const db::PairKey& key : dangling) {
      if (!old_ones.contains(key) && !unknown_there.contains(key)) {
        db::Records one{.decisions = {{key, next.decisions.at(key)}}};
        carry_over(one, *source, tree_, {});
        if (!one.decisions.empty() && !next.decisions.contains(one.decisions.begin()->first)) {
          next.decisions.erase(key);
          next.decisions.merge(one.decisions);
        }
      }
    }
    std::ranges::copy_if(next.raised, std::inserter(lost.raised, lost.raised.end()),
                         [&](const auto& one) { return !tree_.try_find(one.second.path); });
    std::ranges::copy_if(next.marks, std::inserter(lost.marks, lost.marks.end()),
                         [&](const auto& one) {
                           return !tree_.try_find(one.second.ends[0].path) ||
                                  !tree_.try_find(one.second.ends[1].path);
                         });
    carry_over(lost, *source, tree_, {});
    lost.raised.merge(next.raised);
    lost.marks.merge(next.marks);
    next.raised = std::move(lost.raised);
    next.marks = std::move(lost.marks);
  }

  for (const db::PairKey& key : dangling_decisions(tree_, next)) {
    if (!old_ones.contains(key) && !insists) {
      throw Error(
          "{} has decided on {} against {}, and the other side has deleted or decided on these",
          next.decisions.at(key).author, key.a, key.b);
    }
    if (!old_ones.contains(key)) {
      next.decisions.erase(key);
    }
  }
  db::write_records(database_, present, next);
}

void Merging::mend_structure(const std::string& author, bool insists) {
  const assembly::Bom merged = db::read_bom(database_);
  assembly::Bom bom = merged;
  bom.drop_unused();
  refuse_loose_cycles(merged, bom);
  tell_twins_apart(bom, tree_.bom());
  if (bom != merged) {
    std::erase_if(bom.attachments, [&](const auto& entry) {
      return !std::ranges::binary_search(bom.relations, entry.first, {}, &assembly::Relation::id);
    });
    db::write_bom(database_, merged, bom);
  }
  assembly::Tree after(std::move(bom));
  respect_claims(tree_, after.bom(), author);
  db::require_replay_fits(insists ? after : tree_, {}, after, {});
  tree_ = std::move(after);
}

Merging::Sides Merging::make_edit(const db::Deed& deed, const db::RowEdits& edits, bool insists) {
  if (tree_edition_ != db::edition_of(database_)) {
    tree_ = document_.project()->read_tree();
    tree_edition_ = db::edition_of(database_);
  }
  const assembly::Tree before = tree_;
  const db::Records records = db::read_records(database_);
  Sides clashes;
  try {
    db::Transaction attempt(database_, db::Transaction::Mode::write);
    const bool is_a_step = db::record_own_step(
        database_,
        [&] {
          db::RowMerger::Result result = merger_.merge(edits, insists);
          clashes = std::move(result.clashes);
          if (!clashes.empty()) {
            throw Error("both sides have changed the same thing");
          }
          if (db::has_dangling_rows(database_)) {
            throw Error("one side has deleted a part that the other has built on");
          }
          const bool edits_the_product =
              std::ranges::any_of(edits, db::is_of_the_product, &db::RowEdit::table);
          if (edits_the_product) {
            mend_structure(deed.origin.author, insists);
          }
          follow_paths(before, records, insists);
          if (edits_the_product && has_anything_driven(tree_.bom())) {
            db::mark_edition(database_);
            document_.edit([&](Edit& edit) { return follow_both_sides(edit, result.to_rebuild); },
                           services_);
            tree_ = document_.tree();
          }
          return deed.description;
        },
        deed.origin);
    attempt.commit();
    numbers_[deed.number] = is_a_step ? db::present_step(database_) : 0;
    tree_edition_ = db::edition_of(database_);
  } catch (const Error& error) {
    db::rethrow_if_the_file_has_failed(database_);
    tree_ = before;
    numbers_[deed.number] = 0;
    if (clashes.empty()) {
      clashes.push_back({error.what()});
    }
  }
  return clashes;
}

// An undo or a redo is made as such if its step is still the one in turn.
bool Merging::can_settle_itself(const db::Deed& deed) try {
  const db::Replay direction =
      deed.kind == db::Deed::Kind::undo ? db::Replay::undo : db::Replay::redo;
  if (const auto conflict = conflicts_.extract(deed.target);
      conflict && direction == db::Replay::undo) {
    db::take_conflict(database_, conflict.mapped());
    return true;
  }
  const std::int64_t target = numbers_.contains(deed.target) ? numbers_[deed.target] : deed.target;
  if (target == 0) {
    return direction == db::Replay::undo;  // Another has made the same edit, and theirs stays.
  }
  return db::next_to_replay(database_, direction, deed.origin.author) == target &&
         document_.replay(direction, deed.origin).has_value();
} catch (const Error&) {
  db::rethrow_if_the_file_has_failed(database_);
  return false;
}

bool Merging::make_again(const db::Deed& deed, const db::RowEdits& edits) {
  database_.take_failure();
  if (deed.kind != db::Deed::Kind::edit && can_settle_itself(deed)) {
    return true;
  }
  db::Deed edit = deed;
  if (deed.kind != db::Deed::Kind::edit) {
    edit.description = fmt::format("{}: {}", deed.kind == db::Deed::Kind::undo ? "Undo" : "Redo",
                                   deed.description);
  }
  const Sides clashes = make_edit(edit, edits, false);
  merger_.renumber_step(deed.number, db::present_step(database_));
  if (!clashes.empty()) {
    conflicts_[deed.number] = db::add_conflict(
        database_, {0, deed.origin.time, deed.origin.author, edit.description, clashes},
        to_bytes(edits));
  }
  return clashes.empty();
}

void Merging::insist_on(const std::string& description, const db::RowEdits& edits) {
  if (const Sides clashes = make_edit({.description = description}, edits, true);
      !clashes.empty()) {
    const std::string& why = clashes.front().what;
    throw Error("'{}' cannot be kept: {}{} Make it again by hand, and then keep theirs.",
                description, why, why.ends_with('.') ? "" : ".");
  }
}

}  // namespace maquette::project
