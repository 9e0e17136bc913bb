// One attempt of the survey of tweaks. It runs in a worker, so that a crash or a hang counts.
#pragma once

#include "tools/benchmarks/direct_attempt.hpp"

namespace maquette::bench {

enum class Tweak : std::uint8_t { pull, resize_round, delete_round };

struct TweakAttempt {
  std::string solid;  ///< One encoded `NamedSolid`.
  Tweak tweak = Tweak::pull;
  int face = 0;

  static void fields(auto& self, auto& visit) { visit(self.solid, self.tweak, self.face); }
};

/// From a `TweakAttempt` to a `Verdict`.
extern const kernel::Job tweak_job;

}  // namespace maquette::bench
