// What no proposal may do to a joint, whatever it clears.
#pragma once

#include "modeler/remedy/checked.hpp"

namespace maquette::remedy {

struct Harm {
  enum class Kind : std::uint8_t {
    off_its_axis,
    off_its_seat,
    out_of_its_fit,
    closes_a_running_gap
  };

  Kind kind;
  Occurrence part;
};

/// The end of a sentence: "takes /top/screw off its seat".
std::string describe(Harm::Kind kind, const std::string& path);

/// How far a part of a screw's stack is from the screw's axis: the slide that would centre the
/// screw in it. Nothing if the part has no hole there that is recognised.
std::optional<Vec3> way_to_centre(const fitup::ScrewedJoint& joint, Occurrence layer,
                                  const fitup::Surroundings& surroundings, fitup::Cache& cache);

/// The first harm between two states. `is_changed` marks the occurrences that have another place or
/// shape. With `only_sound_joints`, a joint that was wrong already may get worse.
std::optional<Harm> harm_between(const Checked& before, const Checked& after,
                                 const std::vector<bool>& is_changed, bool only_sound_joints);

}  // namespace maquette::remedy
