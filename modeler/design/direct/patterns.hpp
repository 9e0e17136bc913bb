// Finds the features that are like a picked one, and how they are arranged.
#pragma once

#include "modeler/design/direct/blends/blend.hpp"

namespace maquette::direct {

/// The face, and then the same face of each other blend or feature of that kind and size. For a
/// plain flat face, those are the others in its plane.
std::vector<int> faces_like(Blends& blends, int face, bool as_a_blend);

/// Where like features stand.
class Arrangement {
 public:
  /// Each face stands for its feature.
  Arrangement(const Adjacency& solid, const std::vector<int>& faces);

  /// The distance from the first feature to the next in its row, or 0 if it is alone.
  double spacing() const { return spacing_; }

  /// The diameter of the circle through all the features, or 0 if there is none.
  double pitch_circle() const { return 2 * radius_; }

  /// The first feature stays, and so does each one's place across the row. Throws `Error`.
  std::map<int, Pose> motions_to_space(double spacing) const;

  /// The circle's centre stays. Throws `Error`.
  std::map<int, Pose> motions_to_circle(double diameter) const;

 private:
  std::vector<int> faces_;
  std::vector<Vec3> places_;  ///< From the first feature, across its axis.
  Vec3 row_ = Vec3::Zero();
  double spacing_ = 0;
  Vec3 centre_ = Vec3::Zero();
  double radius_ = 0;
};

}  // namespace maquette::direct
