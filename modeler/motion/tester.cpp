#include "modeler/motion/tester.hpp"

namespace maquette::motion {
namespace {

constexpr std::size_t most_remembered = 200'000;

}  // namespace

Verdict Tester::operator()(const Member& a, const Member& b, const Limits& limits,
                           const Progress& progress) {
  progress.throw_if_cancelled();
  if (known_.size() > most_remembered) {
    known_.clear();
  }

  interference::PairTable table;
  const bool swapped =
      table.add(a.subject, b.subject, a.world_from_part.inverse() * b.world_from_part).swapped;
  const interference::Question& question = table.questions().front();
  const auto [entry, is_new] = known_.try_emplace(question.key(limits));
  if (is_new) {
    entry->second =
        classify(question.a.model->bodies, question.b.model->bodies, question.a_from_b, limits);
  }

  Verdict verdict = entry->second;
  verdict.point = (swapped ? b : a).world_from_part * verdict.point;
  return verdict;
}

}  // namespace maquette::motion
