#include "tools/benchmarks/direct_attempt.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/units.hpp"
#include "modeler/design/direct/adjacency.hpp"
#include "modeler/design/direct/editing.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "tools/benchmarks/rows.hpp"

#include <BRepAlgoAPI_Defeaturing.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>

namespace maquette::bench {
namespace {

using kernel::NamedSolid;

// By a third of its width, the way in which it is narrowest. A groove goes along its shaft, and a
// slot across its walls.
Vec3 step_for(const direct::Recognised& found, const direct::Adjacency& solid) {
  if (found.traits.noun == "slot") {
    const auto [one, other] =
        facing_walls_of(solid, {found.faces.begin(), found.faces.end()}).value();
    const Vec3 way = (solid.surface(one).axis - solid.surface(other).axis).normalized();
    return way *
           solid.surface(one).axis.dot(solid.point_on(other).point - solid.surface(one).origin) / 3;
  }
  const mesh::Surface* turned = axis_of(solid, {found.faces.begin(), found.faces.end()});
  const Vec3& axis = turned != nullptr ? turned->axis : found.traits.axis;
  std::vector<Vec3> ways{found.traits.noun == "groove" ? axis : axis.unitOrthogonal()};
  for (const int face : found.faces) {
    if (const Vec3 way = across(solid.surface(face).axis, axis);
        direct::is_flat(solid.surface(face)) && way.norm() > 0.5) {
      ways.push_back(way.normalized());
    }
  }
  Vec3 step = Vec3::Constant(infinity);
  for (const Vec3& way : ways) {
    Box extent;
    for (const int face : found.faces) {
      for (const direct::Link& link : solid.links(face)) {
        for (const Vec3& point : direct::points_along(link.edge, 9)) {
          extent.extend(Vec3(way.dot(point), 0, 0));
        }
      }
    }
    step = extent.sizes().x() / 3 < step.norm() ? way * extent.sizes().x() / 3 : step;
  }
  return step;
}

// Just before a wall that has moved there is air, and before one that is deleted, material.
bool probes_agree(const NamedSolid& result, const direct::Adjacency& solid,
                  const direct::Recognised& found, const std::optional<Vec3>& step) {
  const std::vector<NamedSolid> pieces = result.pieces();
  BRepClass3d_SolidClassifier classifier(pieces.size() == 1 ? pieces[0].brep() : result.brep());
  BRepClass3d_SolidClassifier before(solid.solid().brep());
  BRepClass3d_SolidClassifier own(found.volumes.empty() ? result.brep()
                                                        : found.volumes[0].solid.brep());
  return std::ranges::all_of(found.faces, [&](int face) {
    const mesh::Foot foot = solid.point_on(face);
    const Vec3 probe = foot.point + 0.002 * foot.normal;
    own.Perform(kernel::to_xyz(probe), 1e-7);
    if (found.volumes.size() > 1 && own.State() == TopAbs_OUT) {
      return true;  // It is beside an island that stands higher than the rim.
    }
    before.Perform(kernel::to_xyz(probe), 1e-7);
    if (before.State() == TopAbs_IN) {
      return true;  // The face is a sliver in a sharp corner, which leaves the probe no room.
    }
    classifier.Perform(kernel::to_xyz(probe + step.value_or(Vec3::Zero())), 1e-7);
    return classifier.State() != (step ? TopAbs_IN : TopAbs_OUT);
  });
}

TopoDS_Shape defeatured(const direct::Adjacency& solid, const std::vector<int>& faces) {
  BRepAlgoAPI_Defeaturing kernel;
  kernel.SetShape(solid.solid().brep());
  for (const int face : faces) {
    kernel.AddFaceToRemove(solid.face(face));
  }
  kernel.SetToFillHistory(false);
  kernel.SetRunParallel(true);
  kernel.Build();
  if (!kernel.IsDone() || kernel.HasWarnings()) {
    throw Error("it has left the feature");
  }
  return kernel.Shape();
}

std::string attempt_here(std::string_view request) {
  const auto attempt = from_bytes<Attempt>(request);
  const NamedSolid body = direct::simplified(NamedSolid::decode(attempt.solid));
  const direct::Adjacency solid(body);
  const direct::Recognised found = direct::recognise(body, {{attempt.face}});
  std::optional<Vec3> step;
  if (attempt.method <= Method::move_back) {
    step = step_for(found, solid) * (attempt.method == Method::move ? 1 : -1);
    *step *= std::min(1.0, attempt.most_step / step->norm());
  }
  Verdict verdict{fmt::format("{} at {}{}", found.traits.noun, format_point(found.traits.on_picked),
                              step ? " by " + format_point(*step) : "")};
  direct::Edited edited;
  try {
    verdict.seconds = seconds_for([&] {
      using enum direct::Operation::Kind;
      edited =
          attempt.method == Method::defeature
              ? direct::Edited{{defeatured(solid, found.faces), body.tags()}}
              : direct::edit(body, {{attempt.face}},
                             {step ? move : erase, translation(step.value_or(Vec3::Zero()))}, "");
    });
  } catch (const Error& error) {
    verdict.refusal = error.what();
    return to_bytes(verdict);
  }

  verdict.growth = edited.body.volume() - body.volume();
  const double slack = 0.002 * std::abs(edited.growth) +
                       0.002 * (found.volumes.empty() ? 0 : found.volumes[0].solid.volume()) +
                       1e-7 * body.volume();
  if (attempt.method != Method::defeature && std::abs(verdict.growth - edited.growth) > slack) {
    // OpenCASCADE misintegrates some free-form faces, so the meshes have the last word.
    verdict.growth =
        edited.body.pieces().at(0).meshed().body.mass.volume - body.meshed().body.mass.volume;
  }
  if (!BRepCheck_Analyzer(edited.body.brep()).IsValid() &&
      BRepCheck_Analyzer(body.brep()).IsValid()) {
    verdict.fault = "it is not valid";
  } else if (attempt.method == Method::defeature) {
    verdict.fault = verdict.growth > slack ? "" : "nothing is filled";
  } else if (std::abs(verdict.growth - edited.growth) > slack) {
    verdict.fault = fmt::format("it has grown by {}, and not {}", verdict.growth, edited.growth);
  } else if (!probes_agree(edited.body, solid, found, step)) {
    verdict.fault = "a point beside one of its faces is on the wrong side";
  }
  return to_bytes(verdict);
}

}  // namespace

void Verdict::print_unless_good(std::string_view solid, std::string_view kind) const {
  if (!is_good()) {
    fmt::print(stderr, "{}, {}, {}: {}: {}{}.\n", solid, feature, kind,
               fault.empty() ? "refused" : "WRONG", refusal, fault);
  }
}

Verdict verdict_of(const kernel::Job& job, const std::string& request, int face,
                   kernel::Workers& workers) try {
  return from_bytes<Verdict>(workers.run(job.name, request, kernel::Seconds(20), Progress()));
} catch (const Error& error) {
  return {.feature = fmt::format("face {}", face), .fault = error.what()};
}

constinit const kernel::Job attempt_job{"survey", attempt_here};

}  // namespace maquette::bench
