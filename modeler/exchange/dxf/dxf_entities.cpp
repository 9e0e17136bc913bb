#include "modeler/exchange/dxf/dxf_entities.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/exchange/dxf/arc_fit.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

using Eigen::Affine2d;

constexpr double degree = pi / 180;
constexpr double usual_text_height = 2.5;

// Two angles within this many radians are the same.
constexpr double same_angle = 1e-7;

Vec3 normal_of(const DxfRecord& entity) {
  const Vec3 normal(entity.number(210), entity.number(220), entity.number(230, 1));
  return normal.isZero() ? Vec3::UnitZ() : normal.normalized();
}

// The anticlockwise sweep between two angles, and a whole turn if they are the same.
double sweep_between(double start, double end) {
  const double sweep = std::fmod(std::fmod(end - start, 2 * pi) + 2 * pi, 2 * pi);
  return sweep < same_angle || sweep > 2 * pi - same_angle ? 2 * pi : sweep;
}

// An entity that has other counts than it states has lost some of its lines.
void check_counts(const DxfRecord& entity) {
  const auto check = [&](int count, int counted) {
    if (entity.count(count) > 1 ||
        entity.number(count) != static_cast<double>(entity.count(counted))) {
      throw entity.error(fmt::format("has {} of group {}, but says that it has {}",
                                     entity.count(counted), counted, entity.number(count)));
    }
  };
  if (entity.type == "LWPOLYLINE") {
    check(90, 10);
  } else if (entity.type == "LEADER") {
    check(76, 10);
  } else if (entity.type == "SPLINE") {
    check(72, 40);
    check(73, 10);
    check(74, 11);
  }
}

// A polyline's corners, each with the bulge of the side that begins there.
std::vector<Vec3> corners_of(std::span<const DxfRecord> vertices) {
  std::vector<Vec3> corners;
  for (const DxfRecord& vertex : vertices) {
    const bool is_a_splines_frame = vertex.type == "VERTEX" && vertex.has_flag(70, 16);
    if (vertex.type != "SEQEND" && !is_a_splines_frame) {
      corners.emplace_back(vertex.number(10), vertex.number(20), vertex.number(42));
    }
  }
  return corners;
}

mesh::SplineCurve spline_of(const DxfRecord& record, int degree, std::span<const double> weights,
                            const Affine2d& frame) {
  mesh::SplineCurve spline;
  spline.knots.degree = degree;
  spline.knots.values = record.numbers(40);
  for (const DxfRecord& pole : record.pieces(10)) {
    const double weight = spline.poles.size() < weights.size() ? weights[spline.poles.size()] : 1;
    const Vec2 point = weight * (frame * pole.point(10));
    spline.poles.emplace_back(point.x(), point.y(), 0, weight);
  }
  return spline;
}

bool can_be_drawn(const mesh::SplineCurve& spline) {
  return is_sound(spline) &&
         std::ranges::all_of(spline.poles, [](const mesh::Pole& one) { return one.w() > 0; });
}

class EntityDecoder {
 public:
  EntityDecoder(const DxfRecord& entity, const Affine2d& sheet_from_block, Drawing& drawing)
      : entity_(entity),
        world_(sheet_from_block),
        own_(sheet_from_block * block_from_entity(entity)),
        drawing_(drawing) {}

  // Returns false for a type that is not drawn.
  bool decode(std::span<const DxfRecord> vertices) {
    const std::string& type = entity_.type;
    const bool is_closed = entity_.has_flag(70, 1);
    if (type == "LINE") {
      add({{world_ * entity_.point(10), world_ * entity_.point(11)}});
    } else if (type == "ARC" || type == "CIRCLE") {
      const double start = entity_.number(50) * degree;
      add_arc(entity_, start, sweep_between(start, entity_.number(51) * degree));
    } else if (type == "ELLIPSE") {
      add_ellipse();
    } else if (type == "LWPOLYLINE") {
      add_polyline(entity_.pieces(10), own_, is_closed);
    } else if (type == "POLYLINE" && !entity_.has_flag(70, 16 | 64)) {  // Those two are meshes.
      add_polyline(vertices, entity_.has_flag(70, 8) ? world_ : own_, is_closed);
    } else if (type == "LEADER" && entity_.count(76) > 0) {
      add_polyline(entity_.pieces(10), world_, false);
    } else if (type == "SPLINE") {
      entity_.count(10) > 0 ? add_spline() : add_fitted_spline(is_closed);
    } else if (type == "TEXT" || type == "ATTRIB") {
      add_text(entity_.whole(72), entity_.whole(type == "TEXT" ? 73 : 74));
    } else if (type == "MTEXT") {
      add_paragraph();
    } else if (type == "SOLID" || type == "TRACE") {
      add_solid();
    } else if (type == "HATCH") {
      add_hatch();
    } else {
      return false;
    }
    return true;
  }

 private:
  void add_ellipse() {
    const Vec3 major(entity_.number(11), entity_.number(21), entity_.number(31));
    const Vec3 minor = entity_.number(40, 1) * normal_of(entity_).cross(major);
    add(arcs_of_conic(world_ * entity_.point(10), world_.linear() * major.head<2>(),
                      world_.linear() * minor.head<2>(), entity_.number(41),
                      sweep_between(entity_.number(41), entity_.number(42, 2 * pi))));
  }

  void add_spline() {
    const mesh::SplineCurve spline =
        spline_of(entity_, entity_.whole(71, 3), entity_.numbers(41), world_);
    if (!can_be_drawn(spline)) {
      throw entity_.error("has knots, weights or a degree that do not fit its points");
    }
    add(arcs_of(spline));
  }

  void add_fitted_spline(bool is_closed) {
    std::vector<Vec2> points;
    for (const DxfRecord& piece : entity_.pieces(11)) {
      points.emplace_back(world_ * piece.point(11));
    }
    if (is_closed && !points.empty()) {
      points.push_back(points[0]);
    }
    add(arcs_through(points, world_.linear() * entity_.point(12),
                     world_.linear() * entity_.point(13)));
  }

  // A long text comes in chunks of group 3, and ends with group 1.
  void add_paragraph() {
    std::string coded;
    for (const DxfGroup& group : entity_.groups) {
      coded += group.code == 3 || group.code == 1 ? group.value : "";
      if (group.code == 1) {
        break;
      }
    }
    const int corner = std::clamp(entity_.whole(71), 1, 9) - 1;
    const int row = corner / 3;
    const Vec2 way = entity_.count(11) > 0 ? entity_.point(11)
                                           : turned(Vec2::UnitX(), entity_.number(50) * degree);
    add_caption(plain_text(on_one_line(trim(coded)), true), world_, entity_.point(10), way,
                {(corner % 3) / 2.0, 1 - row / 2.0});
  }

  void add_text(int across, int upwards) {
    const int up = across == 4 ? 2 : std::min(upwards, 3);
    const bool is_at_start = (across == 0 && up == 0) || across == 3 || across == 5;
    add_caption(plain_text(on_one_line(entity_.text(1)), false), own_,
                entity_.point(is_at_start || entity_.count(11) == 0 ? 10 : 11),
                turned(Vec2::UnitX(), entity_.number(50) * degree),
                {across == 2                  ? 1
                 : is_at_start || across == 0 ? 0
                                              : 0.5,
                 std::max(up - 1, 0) / 2.0});
  }

  // Its corners come in a zigzag.
  void add_solid() {
    std::vector<Vec2> loop;
    for (const int code : {10, 11, 13, 12}) {
      if (code != 13 || entity_.count(code) > 0) {
        loop.emplace_back(own_ * entity_.point(code));
      }
    }
    drawing_.hatches.push_back({.loops = {loop}, .is_arrowhead = true});
  }

  // Of a pattern, only the first family of lines is kept.
  void add_hatch() {
    const Vec2 way = own_.linear() * turned(Vec2::UnitX(), entity_.number(53, 45) * degree);
    const double spacing = std::abs(
        cross(way.normalized(), own_.linear() * Vec2(entity_.number(45), entity_.number(46))));
    drawing_.hatches.push_back({{},
                                std::atan2(way.y(), way.x()),
                                entity_.has_flag(70, 1) ? 0
                                : spacing > 0           ? spacing
                                                        : 3 * way.norm()});

    for (DxfRecord& loop : entity_.pieces(92)) {
      // The pattern and the seed points follow the last loop, and use the codes of its points.
      const auto is_past = [](const DxfGroup& one) { return one.code == 75 || one.code == 98; };
      loop.groups.erase(std::ranges::find_if(loop.groups, is_past), loop.groups.end());
      drawing_.hatches.back().loops.emplace_back();
      if (loop.has_flag(92, 2)) {
        add_polyline(loop.pieces(10), own_, true);
        continue;
      }
      for (const DxfRecord& edge : loop.pieces(72)) {
        add_hatch_edge(edge);
      }
    }
  }

  void add_hatch_edge(const DxfRecord& edge) {
    const int kind = edge.whole(72);
    const double sense = edge.whole(73, 1) != 0 ? 1 : -1;
    const double start = edge.number(50) * degree;
    const double end = edge.number(51) * degree;
    if (kind == 1) {
      add({{own_ * edge.point(10), own_ * edge.point(11)}});
    } else if (kind == 2) {
      add_arc(edge, sense * start, sense * sweep_between(start, end));
    } else if (kind == 3) {
      const Vec2 major = edge.point(11);
      const double ratio = edge.number(40, 1);
      const auto parameter = [&](double angle) {
        return std::atan2(std::sin(angle) / ratio, std::cos(angle));
      };
      add(arcs_of_conic(own_ * edge.point(10), own_.linear() * major,
                        own_.linear() * left_of(major) * ratio, sense * parameter(start),
                        sense * sweep_between(parameter(start), parameter(end))));
    } else if (kind == 4) {
      const mesh::SplineCurve spline = spline_of(edge, edge.whole(94), edge.numbers(42), own_);
      add(can_be_drawn(spline) ? arcs_of(spline) : std::vector<Segment>());
    }
  }

  void add(const std::vector<Segment>& segments) {
    for (const Segment& segment : segments) {
      if (!(segment.from.norm() + segment.to.norm() + segment.length() < tolerance::farthest)) {
        throw entity_.error("is more than 1,000 km from the origin");
      }
      if (entity_.type == "HATCH") {
        std::ranges::copy(segment.points(segment.length() / 200),
                          std::back_inserter(drawing_.hatches.back().loops.back()));
      } else if (segment.length() > tolerance::figure) {
        drawing_.strokes.push_back({segment});
      }
    }
  }

  void add_arc(const DxfRecord& circle, double start, double sweep) {
    const Eigen::Matrix2d axes = circle.number(40) * own_.linear();
    add(arcs_of_conic(own_ * circle.point(10), axes.col(0), axes.col(1), start, sweep));
  }

  void add_polyline(std::span<const DxfRecord> vertices, const Affine2d& frame, bool is_closed) {
    const std::vector<Vec3> corners = corners_of(vertices);
    for (std::size_t at = 0; at + (is_closed ? 0 : 1) < corners.size(); ++at) {
      const Segment side =
          Segment::bent(corners[at].head<2>(), corners[(at + 1) % corners.size()].head<2>(),
                        4 * std::atan(corners[at].z()));
      const Vec2 out = side.from - side.centre;
      add(side.is_arc() ? arcs_of_conic(frame * side.centre, frame.linear() * out,
                                        frame.linear() * left_of(out), 0, side.sweep)
                        : std::vector{side.moved(frame)});
    }
  }

  // Text stays readable in a mirrored block.
  void add_caption(std::string text, const Affine2d& frame, const Vec2& at, const Vec2& way,
                   Vec2 anchor) {
    const double height = entity_.number(40, usual_text_height);
    Vec2 along = frame.linear() * way.normalized();
    if (frame.linear().determinant() < 0) {
      along = -along;
      anchor.x() = 1 - anchor.x();
    }
    if (!trim(text).empty() && (frame * at).norm() + std::abs(height) < tolerance::farthest) {
      drawing_.captions.push_back({std::move(text), frame * at, std::abs(height) * along.norm(),
                                   std::atan2(along.y(), along.x()), anchor});
    }
  }

  const DxfRecord& entity_;
  Affine2d world_;
  Affine2d own_;
  Drawing& drawing_;
};

}  // namespace

// AutoCAD's arbitrary axis algorithm.
Affine2d block_from_entity(const DxfRecord& entity) {
  const Vec3 normal = normal_of(entity);
  const bool is_upright = normal.head<2>().cwiseAbs().maxCoeff() < 1.0 / 64;
  const Vec3 x = Vec3::Unit(is_upright ? 1 : 2).cross(normal).normalized();
  Affine2d frame = Affine2d::Identity();
  frame.linear() << x.head<2>(), normal.cross(x).head<2>();
  frame.translation() = normal.head<2>() * entity.number(38, entity.number(30));
  return frame;
}

bool decode_entity(std::span<const DxfRecord> records, const Affine2d& sheet_from_block,
                   Drawing& drawing) {
  std::ranges::for_each(records, &DxfRecord::check_numbers);
  check_counts(records[0]);
  return EntityDecoder(records[0], sheet_from_block, drawing).decode(records.subspan(1));
}

}  // namespace maquette::exchange
