// Finds the patches of a part that have only been shifted, and says what has moved.
#pragma once

#include "modeler/check/compare/changed.hpp"

namespace maquette::compare {

/// It closes the patches that it explains, in both revisions.
class Shifts {
 public:
  Shifts(Changed& before, Changed& after, double tolerance, const Progress& progress)
      : old_(before), new_(after), tolerance_(tolerance), progress_(progress) {}

  /// Finds the shift of each open seed, and the neighbours that have made it too. It leaves a seed
  /// that has gone further than `most_sizes` times its size.
  void find(const std::function<bool(const Patch&)>& is_a_seed,
            std::optional<double> most_sizes = {});

  /// A detail for each thing that was found, with a box around its two places.
  std::vector<std::pair<Detail, Box>> details();

 private:
  /// Old patches that have made one shift together.
  struct Shifted {
    Indices patches;
    Vec3 shift;
    Box box;
  };

  std::optional<Vec3> shift_from(const Patch& was, const Patch& is) const;
  std::optional<std::size_t> partner_after(const Patch& was, const Vec3& shift) const;
  std::optional<Vec3> likeliest_shift(const Patch& was) const;
  const Patch& largest_of(const Indices& group,
                          const std::function<bool(const Patch&)>& wanted) const;
  Vec3 facing_of(const Shifted& group) const;
  void join_opposite_ends();
  const Patch* hole_above(const Shifted& group) const;
  bool is_at_an_end(const Patch& flat) const;
  Detail detail_of(const Shifted& group) const;

  Changed& old_;
  Changed& new_;
  double tolerance_;
  const Progress& progress_;
  std::vector<Shifted> shifted_;
};

}  // namespace maquette::compare
