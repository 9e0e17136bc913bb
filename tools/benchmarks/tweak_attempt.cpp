#include "tools/benchmarks/tweak_attempt.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/blends/blend.hpp"
#include "modeler/design/direct/editing.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/geometry/mesh/nearest.hpp"
#include "tools/benchmarks/rows.hpp"

#include <BRepCheck_Analyzer.hxx>

namespace maquette::bench {
namespace {

constexpr double pulled_by = 0.2;
constexpr double resized_to = 0.8;

// Judges an edit by the meshes of the solid before and after it, which share no code with the edit.
class TweakJudge {
 public:
  TweakJudge(const kernel::NamedSolid& solid, const direct::Edited& edited)
      : solid_(solid),
        edited_(edited),
        before_(solid.meshed().body),
        after_(edited.body.pieces().at(0).meshed().body) {}

  double growth() const { return after_.mass.volume - before_.mass.volume; }

  std::string fault_of_any(const Box& picked, double reach) const {
    if (!BRepCheck_Analyzer(edited_.body.brep()).IsValid() &&
        BRepCheck_Analyzer(solid_.brep()).IsValid()) {
      return "it is not valid";
    }
    if (after_.role != before_.role || (!after_.flaw.empty() && before_.flaw.empty())) {
      return "its mesh is not closed: " + after_.flaw;
    }
    if (std::abs(growth() - edited_.growth) > 0.02 * std::abs(growth()) + noise()) {
      return fmt::format("it has grown by {}, and not {}", growth(), edited_.growth);
    }
    for (const mesh::Face& face : before_.faces) {
      const Vec3 point = face_sample(before_, face).point;
      if (picked.exteriorDistance(point) > reach && std::abs(nearest(after_, point).depth) > 0.01) {
        return "the face at " + format_point(point) + " has changed, far from the pick";
      }
    }
    return "";
  }

  // A point just behind the face's new place is inside, unless an edge has come in over it.
  std::string fault_of_a_pull(const mesh::Foot& foot) const {
    const double old_depth = nearest(before_, foot.point + pulled_by * foot.normal).depth;
    const bool is_roomy = old_depth < -0.99 * pulled_by;
    if (growth() < -noise()) {
      return "it has lost material";
    }
    return is_roomy && nearest(after_, foot.point + 0.01 * foot.normal).depth < 0
               ? "there is no material in front of the face"
               : "";
  }

  // A smaller round adds material on an outer edge and takes it from an inner one.
  std::string fault_of_a_round(const mesh::Foot& foot, int convexity) const {
    return convexity * nearest(after_, foot.point).depth < -tolerance::edge_noise
               ? "the round has gone the wrong way"
               : "";
  }

 private:
  double noise() const { return 2e-5 * before_.mass.volume + 1e-4 * before_.mass.area; }

  const kernel::NamedSolid& solid_;
  const direct::Edited& edited_;
  mesh::Body before_;
  mesh::Body after_;
};

std::string tweak_here(std::string_view request) {
  using enum direct::Operation::Kind;
  const auto attempt = from_bytes<TweakAttempt>(request);
  const kernel::NamedSolid body = kernel::NamedSolid::decode(attempt.solid);
  const direct::Adjacency solid(direct::simplified(body));
  direct::Blends blends(solid);
  const bool pulls = attempt.tweak == Tweak::pull;
  const direct::Blend* round = pulls ? nullptr : blends.at(attempt.face);
  const mesh::Foot foot = solid.point_on(attempt.face);
  Verdict verdict{fmt::format("face {} at {}{}", attempt.face, format_point(foot.point),
                              pulls ? "" : ", R" + format_number(round->size))};
  direct::Edited edited;
  try {
    const direct::Operation operation =
        pulls ? direct::Operation{offset, {}, pulled_by}
        : attempt.tweak == Tweak::resize_round
            ? direct::Operation{radius, {}, resized_to * round->size}
            : direct::Operation{erase};
    verdict.seconds =
        seconds_for([&] { edited = direct::edit(body, {{attempt.face}}, operation, ""); });
  } catch (const Error& error) {
    verdict.refusal = error.what();
    return to_bytes(verdict);
  }

  const TweakJudge judge(body, edited);
  direct::Faces near =
      pulls ? direct::pieces_of(solid, attempt.face) : blends.chain_of(attempt.face);
  for (const direct::Link& link : pulls ? solid.border_of(near) : std::vector<direct::Link>()) {
    if (blends.at(link.other) != nullptr && blends.at(link.other)->rests_on(link.face)) {
      near.insert(link.other);
    }
  }
  const Box picked = solid.box(near);
  verdict.growth = judge.growth();
  verdict.remark = edited.remark;
  verdict.fault = judge.fault_of_any(
      picked, pulls ? picked.diagonal().norm() + 30 * pulled_by : 10 * round->size);
  if (verdict.fault.empty()) {
    verdict.fault =
        pulls ? judge.fault_of_a_pull(foot) : judge.fault_of_a_round(foot, round->convexity);
  }
  return to_bytes(verdict);
}

}  // namespace

constinit const kernel::Job tweak_job{"tweak survey", tweak_here};

}  // namespace maquette::bench
