// Finds the pieces of two parts that may come near each other in a stretch of time.
//
// Two pieces stay apart if their gap in the middle of the stretch is more than they can travel in
// it (Schwarzer, Saha and Latombe, 2005). The caller halves a stretch that leaves some pieces, and
// hands only those to the halves. So space and time are refined together, and each query starts
// where the last has ended.
#pragma once

#include "modeler/mechanism/invariants.hpp"

namespace maquette::mechanism {

/// A piece of each part: two nodes of their trees, or two triangles.
struct Pieces {
  enum class Level : std::uint8_t { faces, patches, triangles };

  Level level;
  std::uint32_t body_a;
  std::uint32_t body_b;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t face_a = 0;  ///< These three are set below the level of faces.
  std::uint32_t face_b = 0;
  double separation = -infinity;  ///< A bound on their distance that holds at all times.
};

struct Sifted {
  std::vector<Pieces> pieces;
  double travel = 0;  ///< The most that any of them moves from the middle of the stretch.
};

/// For one thread at a time. The pair and the track must outlive it.
class Sieve {
 public:
  /// What is looked for.
  struct Wanted {
    double distance;    ///< Pieces that come this near are kept,
    double separation;  ///< unless a gauge keeps them this far apart.
    bool only_active;   ///< Faces that sweep nothing are left out.
  };

  Sieve(const PartPair& pair, const Track& track, double tolerance)
      : pair_(pair), track_(track), tolerance_(tolerance) {}

  /// The two parts whole.
  std::vector<Pieces> all() const;

  Sifted sift(std::span<const Pieces> pieces, const Stretch& stretch, const Wanted& wanted);

  Invariants& invariants();

 private:
  class Pass;

  const PartPair& pair_;
  const Track& track_;
  double tolerance_;
  std::optional<Invariants> invariants_;  ///< Most pairs are done with before they need these.
};

}  // namespace maquette::mechanism
