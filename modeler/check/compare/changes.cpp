#include "modeler/check/compare/changes.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/check/compare/pairing.hpp"
#include "modeler/check/compare/rescaling.hpp"
#include "modeler/check/compare/sampling.hpp"
#include "modeler/geometry/mesh/same_surfaces.hpp"

namespace maquette::compare {
namespace {

using Kind = Change::Kind;

// Two products are unrelated if less than this share of the smaller one's parts is in the other.
// Some screws may be in both by chance. A short list does no harm, and is given anyway.
constexpr double least_related_share = 0.1;
constexpr std::size_t longest_harmless_list = 20;

// A program may drop the letters that it cannot write, or put a sign in their place.
bool is_same_name(const std::string& one, const std::string& other) {
  if (one == other) {
    return true;
  }
  constexpr char32_t first_letter_beyond_ascii = 0xA0;
  const auto skeleton_of = [](const std::string& name) {
    std::u32string letters = code_points(name);
    std::erase_if(letters,
                  [](char32_t letter) { return letter > '~' || letter == '?' || letter == '_'; });
    return letters;
  };
  const auto has_foreign_letters = [](const std::string& name) {
    return std::ranges::any_of(code_points(name), [](char32_t letter) {
      return letter >= first_letter_beyond_ascii && letter != U'\uFFFD';
    });
  };
  return has_foreign_letters(one) != has_foreign_letters(other) &&
         skeleton_of(one) == skeleton_of(other);
}

// A program that writes no materials, or not some attribute, has not removed them.
std::set<std::string> names_of_values_in(const assembly::Tree& tree) {
  std::set<std::string> names;
  for (const assembly::Part& part : tree.bom().parts) {
    if (!part.material.empty()) {
      names.insert("material");
    }
    for (const auto& [name, value] : part.attributes) {
      names.insert(name);
    }
  }
  return names;
}

class Lister {
 public:
  Lister(const RevisionTree& before, const RevisionTree& after, const Pairing& pairing,
         Likeness& likeness, bool is_one_project, Progress& progress)
      : before_(before),
        after_(after),
        pairing_(pairing),
        likeness_(likeness),
        is_one_project_(is_one_project),
        progress_(progress),
        value_names_(names_of_values_in(after.mockup().tree())) {}

  std::vector<Change> run() {
    for (Occurrence is = 0; is < after_.size(); ++is) {
      const Occurrence was = pairing_.earlier_of[is];
      if (was == no_occurrence) {
        continue;
      }
      progress_.throw_if_cancelled();
      if (!after_.is_leaf(is)) {
        note_assembly({was, is});
      } else {
        note_motion({was, is}, pairing_.is_in_place[was] ? Pose{} : note_part({was, is}));
      }
      note_labels({was, is});
    }
    note_unpaired(after_, pairing_.earlier_of, Kind::added);
    note_unpaired(before_, pairing_.later_of, Kind::removed);

    progress_.begin("Finding what has changed in the parts", to_explain_.size());
    for (const auto& [index, new_from_old] : to_explain_) {
      const Change::Use use = changes_[index].uses.front();
      changes_[index].reshaping = std::make_shared<Reshaping>(
          reshaping_of(model_in(before_, use.before), model_in(after_, use.after), new_from_old,
                       likeness_.tolerance(), progress_));
      progress_.advance();
    }
    std::ranges::stable_sort(changes_, {}, &Change::kind);
    return std::move(changes_);
  }

  std::map<Occurrence, Pose> motions;

 private:
  // Uses are one change if they agree in its kind, in two parts or relations, and in a few figures.
  using Key = std::tuple<Kind, std::uint32_t, std::uint32_t, std::array<double, 4>>;

  static const std::shared_ptr<const mesh::Model>& model_in(const RevisionTree& tree,
                                                            Occurrence part) {
    return tree.mockup().models().at(*tree.part(part).model);
  }

  // Returns the change if this is its first use.
  Change* note(const Key& key, Change::Use use) {
    const auto [entry, is_new] = places_.try_emplace(key, changes_.size());
    if (is_new) {
      changes_.push_back({std::get<Kind>(key)});
    }
    changes_[entry->second].uses.push_back(use);
    return is_new ? &changes_.back() : nullptr;
  }

  Key key_of_parts(Kind kind, Change::Use use) const {
    return {kind, before_.index_of(use.before), after_.index_of(use.after), {}};
  }

  // `motion` is in the world, from where the holders' motion has taken the old node.
  void note_move(Change::Use use, const Pose& motion) {
    const Vec3 from = pairing_.motion_around(before_, use.before) * before_.middle_of(use.before);
    const Vec3 shift = motion * from - from;

    // Like parts of one assembly that go the same way are one change. Each turn has its own pivot.
    const Occurrence holder = use.after == 0 ? 0 : after_.parent_of(use.after);
    const Vec3 way = (after_.world_from(holder).linear.transpose() * shift / likeness_.tolerance())
                         .array()
                         .rint();
    const bool turns = !tidied(motion).linear.isIdentity(tolerance::figure);
    if (Change* change =
            note({Kind::moved,
                  after_.index_of(use.after),
                  after_.index_of(holder),
                  {way.x(), way.y(), way.z(), turns ? after_.relation_of(use.after) : -1.0}},
                 use)) {
      change->shift = shift;
      change->turn = tidied(motion).linear;
      change->centroid = from + shift;
    }
  }

  void note_assembly(Change::Use use) {
    if (const auto own = pairing_.motions.find(use.before); own != pairing_.motions.end()) {
      note_move(use, own->second * pairing_.motion_around(before_, use.before).inverse());
    }
  }

  void note_motion(Change::Use use, const Pose& own) {
    const Pose& around = pairing_.motion_around(before_, use.before);
    if (own != Pose{} || around != pairing_.origin) {
      motions[use.after] = own * around * pairing_.origin.inverse();
    }
  }

  // Returns the part's own motion, as `note_move` takes it.
  Pose note_part(Change::Use use) {
    const Pose world_from_old =
        pairing_.motion_around(before_, use.before) * before_.world_from(use.before);
    const Pose in_place = world_from_old.inverse() * after_.world_from(use.after);
    std::optional<Pose> own;
    if (before_.has_shape(use.before) && after_.has_shape(use.after)) {
      const std::uint32_t part = before_.index_of(use.before);
      const Pose whole = in_place * alignment_of(use, in_place).inverse();
      if (!likeness_.maps_onto_itself(part, whole)) {
        own = likeness_.without_idle_turn(part, whole);
      }
    } else if (before_.has_shape(use.before) != after_.has_shape(use.after)) {
      note(key_of_parts(Kind::reshaped, use), use);
    } else if (!after_.part(use.after).problem.empty() && !is_same_place(in_place, {})) {
      own = in_place;
    }
    if (!own) {
      return {};
    }
    Pose motion = world_from_old * *own * world_from_old.inverse();
    note_move(use, motion);
    return motion;
  }

  // How a new part lies on its old self. Notes the use if their shapes differ.
  Pose alignment_of(Change::Use use, const Pose& in_place) {
    const Key key = key_of_parts(Kind::reshaped, use);
    if (const auto known = places_.find(key); known != places_.end()) {
      note(key, use);
      return to_explain_.at(known->second).inverse();
    }

    if (const std::optional<Pose> same = likeness_.alignment(
            before_.index_of(use.before), after_.index_of(use.after), in_place)) {
      return *same;
    }

    // Either the part has kept its own frame, or it has another and has kept its place.
    const mesh::Model& was = *model_in(before_, use.before);
    const mesh::Model& is = *model_in(after_, use.after);
    const double tolerance = tolerance_between(was, is, likeness_.tolerance());
    const bool has_same_frame = displacement_by(in_place, before_.box_of(use.before)) <= tolerance;
    Pose best = has_same_frame || shared_area(was, is, {}, tolerance) >=
                                      shared_area(was, is, in_place, tolerance)
                    ? Pose{}
                    : in_place;
    note(key, use);
    to_explain_[places_.at(key)] = best.inverse();
    return best;
  }

  static Occurrence holder_in(const RevisionTree& tree, Occurrence node) {
    do {
      node = tree.parent_of(node);
    } while (node != no_occurrence && tree.is_wrapping(node));
    return node;
  }

  bool is_called(const RevisionTree& tree, Occurrence node, const std::string& name) const {
    for (const Occurrence holder = holder_in(tree, node); node != holder;
         node = tree.parent_of(node)) {
      if (is_one_project_ ? tree.part(node).name == name
                          : is_same_name(tree.part(node).name, name)) {
        return true;
      }
    }
    return false;
  }

  void note_labels(Change::Use use) {
    const Occurrence old_holder = holder_in(before_, use.before);
    const Occurrence new_holder = holder_in(after_, use.after);

    // The whole product is often named after its file, and so after its revision.
    if (old_holder != no_occurrence && new_holder != no_occurrence) {
      if (!is_called(after_, use.after, before_.part(use.before).name) &&
          !is_called(before_, use.before, after_.part(use.after).name)) {
        note(key_of_parts(Kind::renamed, use), use);
      }
      if (pairing_.later_of[old_holder] != new_holder &&
          pairing_.later_of[before_.parent_of(use.before)] != after_.parent_of(use.after)) {
        note({Kind::regrouped, before_.index_of(old_holder), after_.index_of(new_holder), {}}, use);
      }
    }

    const auto [entry, is_new] = values_.try_emplace(key_of_parts(Kind::edited, use));
    if (is_new) {
      entry->second = changed_values(use);
    }
    if (Change* change = entry->second.empty() ? nullptr : note(entry->first, use)) {
      change->values = entry->second;
    }
  }

  std::vector<Change::Value> changed_values(Change::Use use) const {
    const assembly::Part& was = before_.part(use.before);
    const assembly::Part& is = after_.part(use.after);
    std::map<std::string, Change::Value> values;
    for (const auto& [name, value] : was.attributes) {
      values[name].before = value;
    }
    for (const auto& [name, value] : is.attributes) {
      values[name].after = value;
    }
    values["material"] = {"", was.material, is.material};

    std::vector<Change::Value> changed;
    if (!before_.number_of(use.before).empty() && !after_.number_of(use.after).empty() &&
        was.number != is.number) {
      changed.push_back({"number", was.number, is.number});
    }
    for (const auto& [name, value] : values) {
      if (value.before != value.after && (is_one_project_ || value_names_.contains(name))) {
        changed.push_back({name, value.before, value.after});
      }
    }
    return changed;
  }

  // A subassembly stands for its parts if none of them has a partner.
  void note_unpaired(const RevisionTree& tree, const Occurrences& partners, Kind kind) {
    for (Occurrence node = 0; node < tree.size();) {
      const auto under = std::span(partners).subspan(node, tree.end_of(node) - node);
      const bool is_empty_top = node == 0 && !tree.has_shape(node);
      if (is_empty_top || tree.is_remnant(node) ||
          std::ranges::any_of(under, [](Occurrence one) { return one != no_occurrence; })) {
        ++node;
        continue;
      }
      note({kind, tree.index_of(node), node == 0 ? 0 : tree.index_of(tree.parent_of(node)), {}},
           kind == Kind::added ? Change::Use{no_occurrence, node}
                               : Change::Use{node, no_occurrence});
      node = tree.end_of(node);
    }
  }

  const RevisionTree& before_;
  const RevisionTree& after_;
  const Pairing& pairing_;
  Likeness& likeness_;
  bool is_one_project_;
  Progress& progress_;
  std::set<std::string> value_names_;
  std::vector<Change> changes_;
  std::map<Key, std::size_t> places_;
  std::map<Key, std::vector<Change::Value>> values_;
  std::map<std::size_t, Pose> to_explain_;  // The pose new from old of each reshaped part.
};

// A name alone proves little, since many programs call their parts Part1 and Part2.
bool are_related(const RevisionTree& before, const RevisionTree& after, const Pairing& pairing,
                 Likeness& likeness) {
  std::size_t paired = 0;
  std::size_t alike = 0;
  for (Occurrence was = 0; was < before.size(); ++was) {
    const Occurrence is = pairing.later_of[was];
    if (is != no_occurrence && before.is_leaf(was)) {
      ++paired;
      alike += pairing.is_in_place[was] ||
                       (before.has_shape(was) && after.has_shape(is) &&
                        likeness.alignment(before.index_of(was), after.index_of(is), {}))
                   ? 1
                   : 0;
    }
  }
  const auto [fewer, more] =
      std::minmax({before.mockup().tree().placed_parts(), after.mockup().tree().placed_parts()});
  return fewer == 0 || (paired > 0 && more <= longest_harmless_list) ||
         static_cast<double>(alike) >= least_related_share * static_cast<double>(fewer);
}

assembly::Mockup moved_whole(const assembly::Mockup& mockup, const Pose& motion) {
  assembly::Tree tree = mockup.tree();
  assembly::Relation root = tree.relation(tree.root());
  root.parent_from_child = tidied(motion * root.parent_from_child);
  tree.replace(tree.root().relation, std::move(root));
  return {std::move(tree), mockup.models()};
}

}  // namespace

double Change::degrees() const {
  return degrees_of(turn);
}

std::string_view name_of(Change::Kind kind) {
  constexpr std::array<std::string_view, 7> names{"reshaped", "moved",     "added", "removed",
                                                  "renamed",  "regrouped", "edited"};
  return names.at(static_cast<std::size_t>(kind));
}

std::vector<Change> by_places(const Differences& differences, const Change& change) {
  if (change.kind == Kind::reshaped || !change.is_of_geometry()) {
    return {change};
  }
  const bool is_old = change.kind == Kind::removed;
  const assembly::Tree& tree = (is_old ? differences.before : differences.after)->tree();
  const auto node_of = [&](const Change::Use& use) { return is_old ? use.before : use.after; };
  const Mat3 holder_from_world = tree.frame_above(node_of(change.uses.front())).linear.transpose();

  std::vector<Change> changes;
  std::map<std::uint32_t, std::size_t> places;
  for (const Change::Use& use : change.uses) {
    const auto [entry, is_new] =
        places.try_emplace(tree.use_of(node_of(use)).relation, changes.size());
    if (is_new) {
      changes.push_back({change.kind,
                         {},
                         tree.frame_above(node_of(use)).linear * holder_from_world * change.shift,
                         change.turn,
                         change.centroid});
    }
    changes[entry->second].uses.push_back(use);
  }
  return changes;
}

Differences differences_between(std::shared_ptr<const assembly::Mockup> before,
                                std::shared_ptr<const assembly::Mockup> after, const Wanted& wanted,
                                Progress& progress) {
  progress.begin("Matching the parts");
  Differences found{std::move(before), std::move(after)};
  found.unit_factor = unit_factor_between(*found.before, *found.after);
  if (found.unit_factor != 1) {
    found.before = std::make_shared<assembly::Mockup>(rescaled(*found.before, found.unit_factor));
  }
  found.tolerance =
      std::max(wanted.tolerance, tolerance::edge_noise) * std::min(found.unit_factor, 1.0);

  const RevisionTree old_tree(*found.before);
  const RevisionTree new_tree(*found.after);
  Likeness likeness(*found.before, *found.after, found.tolerance);
  Pairing pairing = pairing_of(old_tree, new_tree, likeness, progress);
  found.are_related = are_related(old_tree, new_tree, pairing, likeness);
  if (!found.are_related && wanted.only_if_related) {
    return found;
  }
  Lister lister(old_tree, new_tree, pairing, likeness, wanted.is_one_project, progress);
  found.changes = lister.run();
  found.motions = std::move(lister.motions);
  found.later_of = std::move(pairing.later_of);
  found.earlier_of = std::move(pairing.earlier_of);
  found.origin = tidied(pairing.origin);
  found.has_another_origin =
      displacement_by(found.origin, found.before->world_box(0)) > found.tolerance;
  if (found.has_another_origin) {
    found.before = std::make_shared<assembly::Mockup>(moved_whole(*found.before, found.origin));
  }
  return found;
}

}  // namespace maquette::compare
