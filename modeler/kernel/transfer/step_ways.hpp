// The ways in which the kernel can read STEP faces. Its healing mends most files and breaks a few,
// so what fails in one way is tried in the others.
#pragma once

#include <array>
#include <cstdint>

namespace maquette::kernel {

enum class StepWay : std::uint8_t {
  usual,
  from_space_curves,  ///< Ignores the curves that the file gives on surfaces.
  loosely,            ///< Uses a micrometre in place of the file's own precision.
  without_new_seams,  ///< Heals everything but missing seams.
};

/// In the order in which they are tried.
inline constexpr std::array step_ways{StepWay::usual, StepWay::from_space_curves, StepWay::loosely,
                                      StepWay::without_new_seams};

/// While it lives, every reader in this process takes the curves and the precision of that way.
/// Make it after the reader, and before the file is read.
class StepWaySetting {
 public:
  explicit StepWaySetting(StepWay way) { set(way); }
  StepWaySetting(const StepWaySetting&) = delete;
  StepWaySetting& operator=(const StepWaySetting&) = delete;
  ~StepWaySetting() { set(StepWay::usual); }

 private:
  static void set(StepWay way);
};

}  // namespace maquette::kernel
