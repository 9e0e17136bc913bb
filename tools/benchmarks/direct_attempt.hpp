// One attempt of the survey of direct edits. It runs in a worker, so that a crash or a hang counts.
#pragma once

#include "modeler/kernel/shape.hpp"

namespace maquette::bench {

enum class Method : std::uint8_t { move, erase, defeature };

struct Attempt {
  kernel::Geometry geometry;
  Method method = Method::move;
  int face = 0;

  static void fields(auto& self, auto& visit) { visit(self.geometry, self.method, self.face); }
};

struct Verdict {
  std::string feature;  ///< What it is, and where.
  std::string refusal;
  std::string fault;  ///< What is wrong with a result that was given as good.
  double growth = 0;
  double seconds = 0;

  static void fields(auto& self, auto& visit) {
    visit(self.feature, self.refusal, self.fault, self.growth, self.seconds);
  }
};

/// From an `Attempt` to a `Verdict`.
extern const kernel::Job attempt_job;

}  // namespace maquette::bench
