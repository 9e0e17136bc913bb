// Pulls flat faces, and resizes and deletes rounds, on every solid of the files.
#include "modeler/base/bytes.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/direct/blends/blend.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/solids.hpp"
#include "tools/benchmarks/tweak_attempt.hpp"

#include <random>

namespace maquette::bench {
namespace {

constexpr std::size_t picks_of_a_solid = 6;
constexpr std::array tweak_names{"pulls", "resized rounds", "deleted rounds"};

// Flat faces and chains of rounds, picked at random with a fixed seed.
std::vector<std::pair<Tweak, int>> picks_on(const kernel::NamedSolid& body) {
  const direct::Adjacency solid(direct::simplified(body));
  direct::Blends blends(solid);
  std::vector<int> faces(solid.size());
  std::iota(faces.begin(), faces.end(), 0);
  std::ranges::shuffle(faces, std::mt19937(1));
  std::vector<std::pair<Tweak, int>> picks;
  std::size_t flats = 0;
  std::size_t rounds = 0;
  direct::Faces seen;
  for (const int face : faces) {
    if (direct::is_flat(solid.surface(face))) {
      if (flats++ < picks_of_a_solid) {
        picks.emplace_back(Tweak::pull, face);
      }
    } else if (const direct::Blend* round =
                   rounds < picks_of_a_solid && !seen.contains(face) ? blends.at(face) : nullptr;
               round != nullptr && round->is_tangent_on_both && round->has_an_edge()) {
      ++rounds;
      seen.merge(blends.chain_of(face));
      picks.insert(picks.end(), {{Tweak::resize_round, face}, {Tweak::delete_round, face}});
    }
  }
  return picks;
}

class TweakSurvey {
 public:
  void take(const std::string& name, const kernel::NamedSolid& solid) {
    const std::string bytes = solid.encode();
    const std::vector<std::pair<Tweak, int>> picks = picks_on(kernel::NamedSolid::decode(bytes));
    std::vector<Verdict> verdicts(picks.size());
    side_by_side(picks.size(), [&](std::size_t at) {
      const auto [tweak, face] = picks[at];
      verdicts[at] =
          verdict_of(tweak_job, to_bytes(TweakAttempt{bytes, tweak, face}), face, workers);
    });
    ++figures_["solids"];
    for (std::size_t at = 0; at < picks.size(); ++at) {
      tally(name, tweak_names.at(static_cast<std::size_t>(picks[at].first)), verdicts[at]);
    }
  }

  Row row() {
    double total = 0;
    for (const auto& [kind, seconds] : seconds_) {
      figures_[kind + ", percent valid"] =
          100 * static_cast<double>(seconds.size()) / figures_[kind];
      figures_[kind + ", median ms"] = 1e3 * median_of(seconds);
      total += std::reduce(seconds.begin(), seconds.end());
    }
    if (faults_ > 0) {
      throw Error("{} tweaks crashed, hung or were wrong.", faults_);
    }
    return {total, figures_};
  }

  kernel::Workers workers;

 private:
  void tally(const std::string& name, const std::string& kind, const Verdict& verdict) {
    ++figures_[kind];
    faults_ += verdict.fault.empty() ? 0 : 1;
    if (verdict.is_good()) {
      seconds_[kind].push_back(verdict.seconds);
      figures_["pulls with new sides"] += mentions(verdict.remark, "new straight sides") ? 1 : 0;
    }
    verdict.print_unless_good(name, kind);
  }

  std::map<std::string, double> figures_;
  std::map<std::string, std::vector<double>> seconds_;
  int faults_ = 0;
};

}  // namespace

Row tweak_survey(const Subject& subject) {
  TweakSurvey survey;
  for_each_solid(subject, survey.workers, std::bind_front(&TweakSurvey::take, &survey));
  return survey.row();
}

}  // namespace maquette::bench
