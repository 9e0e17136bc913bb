#include "app/report/pictures/misfit_spotlight.hpp"

#include "app/report/pictures/spotlight.hpp"

namespace maquette::report {
namespace {

using interference::Kind;
using interference::Misfit;

// The marks' colours: darker than the parts' own, to stand out on them.
constexpr std::array inks{rgb(0xB85C00), rgb(0x0A4FA8)};
constexpr int rim_pieces = 48;

double size_of(const Misfit& misfit) {
  return std::max(misfit.diameters[0], misfit.diameters[1]);
}

void add_hole(render::View& view, const Misfit& misfit, int side) {
  const Vec3& centre = misfit.on[side];
  const Vec3& axis = misfit.axes[side];
  const double reach = std::min(1.5 * size_of(misfit), 10 + 0.5 * size_of(misfit));
  view.strokes.push_back({centre - reach * axis, centre + 0.6 * reach * axis, inks[side]});
  const auto on_rim = [&](int piece) -> Vec3 {
    return centre + rotation(axis, 360.0 * piece / rim_pieces) *
                        Vec3(axis.unitOrthogonal() * misfit.diameters[side] / 2);
  };
  for (int piece = 0; view.sections.empty() && piece < rim_pieces; ++piece) {
    view.strokes.push_back({on_rim(piece), on_rim(piece + 1), inks[side]});
  }
}

}  // namespace

double reach_of(const assembly::Mockup& mockup, const interference::Finding& finding) {
  const Misfit& misfit = *finding.misfit;
  if (finding.verdict.kind == Kind::floating) {
    return std::max(
        finding.verdict.figure,
        0.6 * mockup.world_box(misfit.subject == 0 ? finding.a : finding.b).diagonal().norm());
  }
  if (is_screw_fault(finding.verdict.kind)) {
    return 2.5 * size_of(misfit) + (misfit.on[1] - misfit.on[0]).norm() / 2;
  }
  const double around = 1.2 * size_of(misfit) + 2;
  return finding.verdict.kind == Kind::face_gap
             ? std::min(around, 30 * finding.verdict.figure + 5)
             : around * (finding.verdict.kind == Kind::hole_missing ? 3 : 1);
}

std::optional<Vec3> section_normal_of(const interference::Finding& finding, const Vec3& eye) {
  const Misfit& misfit = *finding.misfit;
  const Vec3& axis = misfit.axes[misfit.subject];
  const Vec3 way = finding.verdict.kind == Kind::hole_offset ? Vec3(misfit.on[1] - misfit.on[0])
                   : finding.verdict.kind == Kind::hole_tilt ? misfit.axes[1]
                   : finding.verdict.kind == Kind::face_gap
                       ? misfit.aside
                       : axis.cross(eye + 1e-3 * axis.unitOrthogonal());
  return finding.verdict.kind == Kind::floating ? std::nullopt
                                                : std::optional<Vec3>(axis.cross(way).normalized());
}

void mark_misfit(render::View& view, const interference::Finding& finding) {
  const Misfit& misfit = *finding.misfit;
  const Kind kind = finding.verdict.kind;
  if (is_screw_fault(kind) && kind != Kind::screw_missing && kind != Kind::screw_not_held) {
    view.dimension = {misfit.on[0], misfit.on[1], witness_colour};
    return;
  }
  for (const int side : {0, 1}) {
    if (kind != Kind::face_gap && misfit.diameters[side] > 0) {
      add_hole(view, misfit, side);
    }
  }
  if (kind == Kind::hole_offset) {
    view.dimension = {misfit.on[0],
                      misfit.on[0] + across(misfit.on[1] - misfit.on[0], misfit.axes[0]),
                      witness_colour};
  } else if (kind == Kind::face_gap || kind == Kind::floating) {
    view.dimension = {misfit.on[0], misfit.on[1], witness_colour};
  }
}

}  // namespace maquette::report
