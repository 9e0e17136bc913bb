#include "modeler/base/bytes.hpp"
#include "modeler/design/direct/blends/blend.hpp"
#include "modeler/design/direct/editing.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/kernel/booleans.hpp"
#include "modeler/kernel/solid.hpp"
#include "modeler/kernel/topology.hpp"
#include "tools/benchmarks/direct_attempt.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/solids.hpp"

#include <fmt/ranges.h>
#include <Standard_Failure.hxx>
#include <numeric>
#include <random>

namespace maquette::bench {
namespace {

using kernel::NamedSolid;

constexpr std::size_t most_faces_tried = 60;
constexpr int picks_of_a_kind = 2;
constexpr int most_faces_for_the_peer = 60;  // It takes minutes on some larger parts.

class Survey {
 public:
  void take(const std::string& name, const NamedSolid& own) try {
    const std::string solid = own.encode();
    const direct::Adjacency faces(direct::simplified(NamedSolid::decode(solid)));
    std::vector<int> sample(faces.size());
    std::iota(sample.begin(), sample.end(), 0);
    std::ranges::shuffle(sample, std::mt19937(1));
    sample.resize(std::min(sample.size(), most_faces_tried));
    std::map<std::string, int> taken;
    direct::Faces seen;
    direct::Blends blends(faces);
    for (const int face : sample) {
      const std::vector<direct::Region> regions = seen.contains(face) || is_free_blend(blends, face)
                                                      ? std::vector<direct::Region>()
                                                      : grown_from(faces, face);
      if (regions.empty()) {
        continue;
      }
      seen.insert(regions[0].faces.begin(), regions[0].faces.end());
      const std::string noun = noun_for(faces, regions[0]);
      if (++taken[noun] > picks_of_a_kind) {
        continue;
      }

      // A recess is just a hollow side of the part, which has no place to move to. A slot may have
      // room on one side only.
      if (noun == "slot" || noun == "groove") {
        for (const auto& [kind, most] :
             {std::pair("slots moved by a third", infinity), {"slots moved by 0.5 mm", 0.5}}) {
          const Verdict forth = attempt({solid, Method::move, face, most});
          tally(name, kind,
                forth.refusal.empty() ? forth : attempt({solid, Method::move_back, face, most}));
        }
      }
      if (noun != "hole" && noun != "pocket") {
        continue;
      }
      ++counts_["holes and pockets"];
      tally(name, "moves", attempt({solid, Method::move, face}));
      const Verdict ours = attempt({solid, Method::erase, face});
      tally(name, "deletions", ours);
      if (faces.size() > most_faces_for_the_peer || noun != "hole") {
        continue;
      }
      ++counts_["OpenCASCADE's, tried"];
      const Verdict theirs = attempt({solid, Method::defeature, face});
      counts_["OpenCASCADE's, valid"] += theirs.is_good() ? 1 : 0;
      if (!ours.is_good() || !theirs.is_good()) {
        continue;
      }
      ours_.push_back(ours.seconds);
      theirs_.push_back(theirs.seconds);
      if (std::abs(ours.growth - theirs.growth) > 0.005 * ours.growth) {
        ++counts_["deletions that fill otherwise"];
        fmt::print(stderr, "{}, {}: we fill {:.1f} mm³ and OpenCASCADE {:.1f} mm³.\n", name,
                   ours.feature, ours.growth, theirs.growth);
      }
    }
  } catch (const Standard_Failure& failure) {
    ++counts_["solids that recognition gave up"];
    fmt::print(stderr, "{}: recognition gave up: {}.\n", name, failure.DynamicType()->Name());
  }

  Row row() {
    if (faults_ > 0) {
      throw Error("{} edits crashed, hung or were wrong, among {}.", faults_, counts_);
    }
    if (ours_.empty()) {
      throw Error("No hole or pocket was deleted by both.");
    }
    counts_["deletion, median ms"] = 1e3 * median_of(ours_);
    counts_["OpenCASCADE's, median ms"] = 1e3 * median_of(theirs_);
    counts_["OpenCASCADE's, times as long"] =
        std::reduce(theirs_.begin(), theirs_.end()) / std::reduce(ours_.begin(), ours_.end());
    counts_["move, median ms"] = 1e3 * median_of(seconds_["moves"]);
    return {std::reduce(ours_.begin(), ours_.end()), counts_};
  }

  kernel::Workers workers;

 private:
  Verdict attempt(const Attempt& attempt) {
    return verdict_of(attempt_job, to_bytes(attempt), attempt.face, workers);
  }

  void tally(const std::string& name, const std::string& kind, const Verdict& verdict) {
    ++counts_[kind + (verdict.is_good() ? ", valid" : ", refused")];
    faults_ += verdict.fault.empty() ? 0 : 1;
    seconds_[kind].push_back(verdict.seconds);
    verdict.print_unless_good(name, kind);
  }

  std::map<std::string, double> counts_;
  std::map<std::string, std::vector<double>> seconds_;
  std::vector<double> ours_;
  std::vector<double> theirs_;
  int faults_ = 0;
};

NamedSolid named(const kernel::Solid& solid) {
  return NamedSolid::import({solid.to_shape()}, "");
}

// The median seconds of an edit of the pocket in the side of a plate that has so many rows of
// holes. The edit must bring the pocket's floor to `floor`.
double seconds_to_edit_pocket(int rows, const direct::Operation& operation, const Vec3& floor,
                              double growth) {
  std::vector<NamedSolid> cuts{named(kernel::box({10, -1, 5}, {30, 4, 15}))};
  for (int hole = 0; hole < rows * rows; ++hole) {
    const Vec3 at = 10 * Eigen::Vector3i(hole % rows + 1, hole / rows + 1, 0).cast<double>();
    cuts.push_back(named(kernel::cylinder(4, at - Vec3(0, 0, 1), at + Vec3(0, 0, 21))));
  }
  const NamedSolid plate =
      combined(named(kernel::box({0, 0, 0}, {330, 330, 20})), cuts, kernel::Mode::remove).value();
  const direct::Selection selection{{direct::face_near(plate, {20, 4, 10})}};
  std::vector<double> times(7);
  for (double& time : times) {
    direct::Edited edited;
    time = seconds_for([&] { edited = edit(plate, selection, operation, ""); });
    if (closest_faces(edited.body, floor).distance > 1e-6 ||
        std::abs(edited.body.volume() - plate.volume() - growth) > 0.01) {
      throw Error("The pocket has not changed as it should.");
    }
  }
  return median_of(times);
}

}  // namespace

Row direct_survey(const Subject& subject) {
  Survey survey;
  for_each_solid(subject, survey.workers, std::bind_front(&Survey::take, &survey));
  return survey.row();
}

Row direct_locality(const Subject& /*subject*/) {
  Row row;
  using enum direct::Operation::Kind;
  for (const auto& [name, operation, floor, growth] :
       {std::tuple<std::string, direct::Operation, Vec3, double>(
            "move", {move, translation({7, 0, 0})}, {36, 4, 10}, 0),
        {"pull", {offset, {}, 1}, {20, 3, 10}, 200}}) {
    const double block = seconds_to_edit_pocket(0, operation, floor, growth);
    const double plate = seconds_to_edit_pocket(32, operation, floor, growth);
    row.seconds += plate;
    row.figures.insert({{name + ", 11 faces, ms", 1e3 * block},
                        {name + ", 1,035 faces, ms", 1e3 * plate},
                        {name + ", times as long", plate / block}});
  }
  return row;
}

}  // namespace maquette::bench
