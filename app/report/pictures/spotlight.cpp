#include "app/report/pictures/spotlight.hpp"

#include "app/report/pictures/misfit_spotlight.hpp"
#include "modeler/check/fasteners/catalogue.hpp"
#include "modeler/check/interference/overlap_skin.hpp"
#include "modeler/check/interference/pair_table.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::report {
namespace {

using assembly::Mockup;
using assembly::Occurrence;
using interference::Finding;
using interference::Kind;

// A section's picture reaches this many times the figure around the witness, or less.
constexpr double section_reach = 30;

// A finding's picture holds each part whole, unless the finding would then be a speck. Otherwise
// it holds the part up to two of the smaller one's sizes away. The limits count in the finding's
// reach. A screw gets more room, since its shank alone could be any rod.
constexpr double most_context = 10;
constexpr double most_for_a_screw = 25;
constexpr double context_reach = 2;
constexpr double frame_margin = 1.08;

constexpr double least_elevation = 5;  // Degrees.

// A section that lies within this many degrees of level is seen from straight above or below. From
// nearly there, the picture would be turned about its middle by any angle.
constexpr double level_section = 15;

double size_of(const Mockup& mockup, Occurrence occurrence) {
  return mockup.box(mockup.tree().use_of(occurrence).part).diagonal().norm();
}

interference::Bodies bodies_of(const Mockup& mockup, Occurrence occurrence, std::uint32_t body) {
  const mesh::Model* model = mockup.model(mockup.tree().use_of(occurrence).part);
  return interference::Subject{{}, model, body}.among(model->bodies);
}

// The nearest place of one part to the witness, in the world.
struct Wall {
  Vec3 point;
  Vec3 inward;
  std::optional<Vec3> axis;  // The axis of its face, if that is turned about one.
};

Wall wall_of(const Mockup& mockup, Occurrence occurrence, std::uint32_t which,
             const Vec3& witness) {
  const Pose pose = mockup.tree().world_from(occurrence);
  Wall wall{Vec3::Constant(infinity), Vec3::UnitZ(), {}};
  for (const mesh::Body& body : bodies_of(mockup, occurrence, which)) {
    const mesh::Nearest near = mesh::nearest(body, pose.inverse() * witness);
    if (body.role == mesh::Role::construction ||
        std::abs(near.depth) >= (wall.point - witness).norm()) {
      continue;
    }
    wall = {pose * near.point, pose.linear * near.inward, {}};
    if (near.face != mesh::no_face) {
      using enum mesh::SurfaceKind;
      const mesh::Surface& surface = body.faces[near.face].surface;
      const bool is_turned =
          surface.kind == cylinder || surface.kind == cone || surface.kind == torus;
      wall.axis = is_turned ? std::optional<Vec3>(pose.linear * surface.axis) : std::nullopt;
    }
  }
  return wall;
}

std::array<Wall, 2> walls_of(const Mockup& mockup, const Finding& finding) {
  return {wall_of(mockup, finding.a, finding.body_a, finding.verdict.point),
          wall_of(mockup, finding.b, finding.body_b, finding.verdict.point)};
}

double reach_around(const Mockup& mockup, const Finding& finding) {
  if (finding.misfit) {
    return reach_of(mockup, finding);
  }
  const Vec3& point = finding.verdict.point;
  const Box shared = mockup.world_box(finding.a).intersection(mockup.world_box(finding.b));
  const double smaller = std::min(size_of(mockup, finding.a), size_of(mockup, finding.b));
  const double least = std::max(0.3 * smaller, 2 * finding.verdict.figure);
  return shared.isEmpty()
             ? least
             : std::max(least,
                        0.7 * (shared.max() - point).cwiseMax(point - shared.min()).maxCoeff());
}

// The corners of a part's box, cut down to what lies within `reach` of a point along each of the
// part's own axes.
void add_corners(std::vector<Vec3>& corners, const Mockup& mockup, Occurrence part,
                 const Vec3& point, double reach) {
  const Pose pose = mockup.tree().world_from(part);
  const Vec3 middle = pose.inverse() * point;
  const Box box =
      mockup.box(mockup.tree().use_of(part).part)
          .intersection(Box(middle - Vec3::Constant(reach), middle + Vec3::Constant(reach)));
  for (int corner = 0; !box.isEmpty() && corner < 8; ++corner) {
    corners.push_back(pose * Vec3(box.corner(static_cast<Box::CornerType>(corner))));
  }
}

}  // namespace

void frame(render::View& view, const Mockup& at_rest, const Finding& finding) {
  const Mockup& mockup = finding.shown_in(at_rest);
  // The view may come from a section, which is seen square on, or from below.
  if (view.camera.elevation < least_elevation || view.camera.elevation > 90 - least_elevation) {
    view.camera.heading = render::Camera().heading;
    view.camera.elevation = render::Camera().elevation;
  }

  const Vec3& point = finding.verdict.point;
  const double near = reach_around(mockup, finding);
  const double smaller = std::min(size_of(mockup, finding.a), size_of(mockup, finding.b));
  const double context = std::max(near, std::min(context_reach * smaller, most_context * near));
  std::vector<Vec3> corners;
  for (int axis = 0; axis < 3; ++axis) {
    corners.insert(corners.end(),
                   {point - near * Vec3::Unit(axis), point + near * Vec3::Unit(axis)});
  }
  for (const Occurrence part : {finding.a, finding.b}) {
    const bool is_bought = fasteners::identify(mockup, mockup.tree().use_of(part).part).is_bought;
    const bool is_whole =
        size_of(mockup, part) < (is_bought ? most_for_a_screw : most_context) * near;
    add_corners(corners, mockup, part, point, is_whole ? size_of(mockup, part) : context);
  }
  view.camera.fit(corners, view.size);
  view.camera.distance *= frame_margin;
}

void cut_open(render::View& view, const Mockup& at_rest, const Finding& finding) {
  const Mockup& mockup = finding.shown_in(at_rest);
  // The plane holds the way across the overlap, and a shaft's axis if there is one. Otherwise it is
  // the plane of the first part's own that comes nearest to that, and then to facing the camera.
  const std::array<Wall, 2> walls = walls_of(mockup, finding);
  const Vec3 way = walls[0].inward;
  const Vec3 eye = view.camera.world_from_view().linear.col(2);
  const Mat3 own = mockup.tree().world_from(finding.a).linear;
  Vec3 normal = std::ranges::max(
      std::array<Vec3, 3>{own.col(0), own.col(1), own.col(2)}, {},
      [&](const Vec3& axis) { return across(axis, way).norm() + 0.01 * std::abs(axis.dot(eye)); });
  for (const Wall& wall : walls) {
    normal = wall.axis && wall.axis->cross(way).norm() > 0.1 ? wall.axis->cross(way) : normal;
  }
  normal = across(normal, way).normalized();
  normal = finding.misfit ? section_normal_of(finding, eye).value_or(normal) : normal;
  normal *= normal.dot(eye) < 0 ? -1 : 1;

  const Vec3& point = finding.verdict.point;
  view.sections = {{point, normal}};
  view.camera.look_from(normal);
  if (std::abs(view.camera.elevation) > 90 - level_section) {
    view.camera.look_from(view.camera.world_from_table().col(2) * view.camera.elevation);
  }
  const double most =
      finding.verdict.figure > 0 && (!finding.misfit || finding.verdict.kind == Kind::floating)
          ? section_reach * finding.verdict.figure
          : infinity;
  const Vec3 up = view.camera.world_from_view().linear.col(1) *
                  std::min(1.3 * reach_around(mockup, finding), most);
  view.camera.fit(std::array<Vec3, 2>{point - up, point + up}, view.size);
}

void highlight(render::View& view, const Mockup& at_rest, const Finding& finding) {
  const Mockup& mockup = finding.shown_in(at_rest);
  const Vec3& point = finding.verdict.point;
  if (view.overlay) {
    // The overlap's far side would show through a section's cap, as if all of the cap overlapped.
    view.sections.clear();
  }
  const bool is_open = std::ranges::any_of(view.sections, [&](const render::Section& section) {
    return std::abs(section.normal.dot(point - section.point)) < reach_around(mockup, finding);
  });
  const bool a_is_larger = size_of(mockup, finding.a) >= size_of(mockup, finding.b);
  const auto opacity = [&](bool is_larger) {
    const bool is_at_a_hole =
        is_fit_up(finding.verdict.kind) && finding.verdict.kind != Kind::floating;
    return view.overlay || ((is_larger || is_at_a_hole) && !is_open) ? spotlight_opacity : 1;
  };

  auto styles = std::make_shared<render::Styles>(*view.styles);
  styles->change(0, mockup.tree().size(),
                 [](render::Style& style) { style = style.opacity > 0 ? faded : style; });
  for (const Occurrence part :
       finding.misfit ? finding.misfit->group : std::span<const Occurrence>()) {
    styles->paint(
        part, 1,
        {finding.misfit->subject == 0 ? first_part_colour : second_part_colour, spotlight_opacity});
  }
  styles->paint(finding.b, 1, {second_part_colour, opacity(!a_is_larger)});
  styles->paint(finding.a, 1, {first_part_colour, opacity(a_is_larger)});
  view.styles = styles;

  if (finding.misfit) {
    mark_misfit(view, finding);
  } else if (finding.verdict.kind == Kind::clearance && finding.verdict.figure > 0) {
    const std::array<Wall, 2> walls = walls_of(mockup, finding);
    view.dimension = {walls[0].point, walls[1].point, witness_colour};
  } else if (!view.overlay &&
             (!is_open || finding.verdict.kind != Kind::clash || finding.verdict.figure == 0)) {
    view.markers.push_back({point, witness_colour});
  }
}

std::optional<render::Overlay> overlap_of(const Mockup& at_rest, const Finding& finding,
                                          Progress& progress) {
  const Mockup& mockup = finding.shown_in(at_rest);
  progress.begin("Shaping the overlap");
  const Pose world_from_a = mockup.tree().world_from(finding.a);
  const mesh::Facets skin = interference::overlap_skin(
      bodies_of(mockup, finding.a, finding.body_a), bodies_of(mockup, finding.b, finding.body_b),
      world_from_a.inverse() * mockup.tree().world_from(finding.b), finding.verdict.figure,
      progress);
  if (skin.triangles.empty()) {
    return std::nullopt;
  }
  return render::Overlay{
      std::make_shared<const mesh::Model>(mesh::Model{{mesh::body_from_facets(skin)}}),
      world_from_a, render::overlap_colour};
}

void show_raised(render::View& view, const Mockup& mockup, assembly::Occurrence node,
                 const std::array<Vec3, 2>& ends) {
  constexpr double share_of_the_node = 0.3;
  const double reach = std::max((ends[1] - ends[0]).norm(),
                                share_of_the_node * mockup.world_box(node).diagonal().norm());
  const Vec3 middle = (ends[0] + ends[1]) / 2;
  view.camera.fit(Box(middle - Vec3::Constant(reach), middle + Vec3::Constant(reach)), view.size);
  if (ends[0] == ends[1]) {
    view.markers.push_back({middle, witness_colour});
  } else {
    view.dimension = {ends[0], ends[1], witness_colour};
  }
}

}  // namespace maquette::report
