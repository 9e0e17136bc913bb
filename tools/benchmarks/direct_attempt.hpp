// One attempt of the survey of direct edits. It runs in a worker, so that a crash or a hang counts.
#pragma once

#include "modeler/kernel/shape.hpp"
#include "modeler/kernel/workers.hpp"

namespace maquette::bench {

enum class Method : std::uint8_t { move, move_back, erase, defeature };

struct Attempt {
  std::string solid;  ///< One encoded `NamedSolid`.
  Method method = Method::move;
  int face = 0;
  double most_step = infinity;

  static void fields(auto& self, auto& visit) {
    visit(self.solid, self.method, self.face, self.most_step);
  }
};

struct Verdict {
  std::string feature;  ///< What it is, and where.
  std::string refusal;
  std::string fault;  ///< What is wrong with a result that was given as good.
  double growth = 0;
  double seconds = 0;
  std::string remark = {};

  bool is_good() const { return refusal.empty() && fault.empty(); }

  /// Tells the standard error what went wrong, if anything did.
  void print_unless_good(std::string_view solid, std::string_view kind) const;

  static void fields(auto& self, auto& visit) {
    visit(self.feature, self.refusal, self.fault, self.growth, self.seconds, self.remark);
  }
};

/// Runs a job that gives a `Verdict` on that face. A crash or a wait of 20 s is its fault.
Verdict verdict_of(const kernel::Job& job, const std::string& request, int face,
                   kernel::Workers& workers);

/// From an `Attempt` to a `Verdict`.
extern const kernel::Job attempt_job;

}  // namespace maquette::bench
