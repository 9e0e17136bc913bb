#include "modeler/motion/tester.hpp"
#include "modeler/base/parallel.hpp"

namespace maquette::motion {
namespace {

constexpr std::size_t most_remembered = 200'000;

}  // namespace

void Tester::prepare(std::span<const std::pair<Member, Member>> pairs, const Limits& limits,
                     const Progress& progress) {
  interference::PairTable table;
  for (const auto& [a, b] : pairs) {
    table.add(a.subject, b.subject, a.world_from_part.inverse() * b.world_from_part);
  }
  std::vector<interference::Question> open = table.questions();
  std::erase_if(open, [&](const auto& question) { return known_.contains(question.key(limits)); });

  std::vector<Verdict> verdicts(open.size());
  in_parallel(open.size(), 0, [&](std::size_t at) {
    progress.throw_if_cancelled();
    verdicts[at] =
        classify(open[at].a.model->bodies, open[at].b.model->bodies, open[at].a_from_b, limits);
  });
  for (std::size_t at = 0; at < open.size(); ++at) {
    known_[open[at].key(limits)] = verdicts[at];
  }
}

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
