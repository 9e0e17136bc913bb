// Works out how the rounds, chamfers and tangent faces around an edit have to change with it.
#pragma once

#include "modeler/design/direct/blends/blend.hpp"
#include "modeler/design/direct/blends/rolling.hpp"

#include <deque>

namespace maquette::direct {

struct Manner {
  enum class Tangents : std::uint8_t {
    roll,    ///< Rounds keep their radius and their supports. Other tangent faces slide along.
    slide,   ///< All tangent faces slide along as they are.
    offset,  ///< Rounds keep their radius and their supports. Other tangent faces are offset.
  };

  Tangents tangents = Tangents::roll;
  bool takes_chamfers = false;
  Faces held = {};  ///< These keep their surfaces.
};

/// The blends must outlive it, and their solid must outlive the surgery. Its functions throw
/// `Error`.
class Following {
 public:
  Following(Blends& blends, Manner manner) : blends_(blends), manner_(std::move(manner)) {}

  /// Gives a face a surface, which nothing else then changes.
  void give(int face, NewSurface surface);

  bool is_given(int face) const { return given_.contains(face) || sizes_.contains(face); }

  /// Gives a round a radius, or a chamfer a width.
  void resize(int face, double size);

  /// All that was given, with all that follows from it.
  Surgery surgery();

 private:
  const Adjacency& solid() const { return blends_.solid(); }
  const FaceSurface& surface_now(int face) const;
  std::optional<Pose> motion_shared_by(const Faces& faces) const;
  double radius_now(int face);
  Ball ball_for(int face);

  void set(int face, NewSurface surface);
  void wake_neighbours(int face);
  void follow_round(int face);
  void follow_chamfer(int face);
  bool follow_corner(int face);
  void follow_tangent(const Link& link);

  Blends& blends_;
  Manner manner_;
  Surgery surgery_;
  Faces given_;
  std::map<int, double> sizes_;
  std::map<int, int> fits_;  ///< How often each blend has been made anew.
  Faces waiting_blends_;
  std::deque<Link> waiting_links_;
};

/// The surgery that takes blends away, with the rounds that rest on them and the corners between
/// them. Their supports then meet in sharp edges. Throws `Error`.
Surgery removal_of(Blends& blends, Faces faces);

}  // namespace maquette::direct
