// A feature's options as they are being filled in, and the words that they come to.
#pragma once

#include "modeler/base/units.hpp"
#include "modeler/check/measure/pick.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/library.hpp"

namespace maquette::ui {

struct FeatureDraft {
  struct Picked {
    std::string word;
    std::string label;
    std::vector<std::array<Vec3, 2>> outline = {};  ///< In the part's frame.
    std::optional<Vec3> point = {};
  };

  /// A draft of an existing feature, with nothing changed yet.
  explicit FeatureDraft(feature::Feature of) : feature(std::move(of)) {}

  /// A draft of a new feature, with sizes that suit a part of this size. It starts by picking.
  FeatureDraft(std::string_view kind, double size, LengthUnit unit);

  /// A draft of a saved feature that is to be placed.
  FeatureDraft(std::string name, const feature::SavedFeature& saved);

  bool is_new() const { return feature.number == 0; }
  bool is_changed() const { return !typed.empty() || !picked.empty() || !chosen.empty(); }

  /// Whether the draft asks for places, under the key `at`.
  bool takes_places() const;

  /// Whether what is being picked can only be a face.
  bool wants_faces() const;

  /// Whether it is picked on other parts too.
  bool wants_neighbours() const;
  bool wants_points() const;

  /// The references that a key has now, changed or not.
  std::vector<Picked> references(const std::string& key, const feature::History& history) const;

  void choose(const std::string& key, std::string_view word);

  /// Adds a reference, or removes it if it is there. Then goes on to pick the next that is missing,
  /// unless the key takes many.
  void add_reference(const std::string& key, Picked one, const feature::History& history);

  /// Takes a pick for the key that is being picked. `maker` is the feature that made what was
  /// picked, or null.
  void take(const measure::Pick& pick, const feature::Feature* maker,
            const feature::History& history, double reach);

  /// Takes a pick on any part, for a key that `wants_neighbours`. `node` is the draft's part.
  void take_beside(const measure::Pick& pick, const assembly::Tree& tree, assembly::Occurrence node,
                   const feature::History& history);

  /// Fills a field with what it is now, unless it has been filled before.
  void suggest(const std::string& key, double value);

  /// Whether a field holds anything but what was suggested.
  bool has_own_values() const { return typed != suggested_; }

  /// The first option that has to be given and is not, or nothing.
  std::string missing() const;

  std::vector<std::string> words(LengthUnit unit) const;

  feature::Feature feature;  ///< The feature with the choices made.
  std::string saved_name;
  std::map<std::string, std::pair<double, Measure>> saved_parameters;

  // The options that have been changed, by key.
  std::map<std::string, std::string> typed;
  std::set<std::string> chosen;
  std::map<std::string, std::vector<Picked>> picked;

  std::map<std::string, std::string> offered;  ///< What each field held before it was changed.

  std::string picking;  ///< The key that a click in the view is for, if any.

  /// The action of a direct edit is still to be chosen by what its face turns out to be.
  bool chooses_action = false;

 private:
  void suggest_sizes();
  void pick_what_is_missing();

  std::map<std::string, std::string> suggested_;
  double size_ = 0;  ///< The part's size, in the window's unit.
};

}  // namespace maquette::ui
