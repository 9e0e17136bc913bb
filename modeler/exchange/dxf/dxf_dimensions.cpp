// The seven types of DXF dimension, as our four kinds.
#include "modeler/base/text.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/exchange/dxf/dxf_entities.hpp"

namespace maquette::exchange {
namespace {

using Eigen::Affine2d;

class DimensionDecoder {
 public:
  DimensionDecoder(const DxfRecord& entity, const Affine2d& sheet_from_block)
      : entity_(entity),
        world_(sheet_from_block),
        own_(sheet_from_block * block_from_entity(entity)) {}

  std::optional<Dimension> decode() const {
    constexpr int type_bits = 7;
    constexpr int measures_x = 64;
    switch (entity_.whole(70, type_bits) & type_bits) {
      case 0:
        return linear(point(13), point(14), point(10), turned_axis(0, entity_.number(50)));
      case 1:
        return linear(point(13), point(14), point(10), point(14) - point(13));
      case 2:
        return between_lines();
      case 3:
        return radial(DimensionKind::diameter, (point(10) + point(15)) / 2);
      case 4:
        return radial(DimensionKind::radius, point(10));
      case 5:
        return between_points();
      case 6:  // An ordinate. Group 51 is the turn of the axes that it was drawn with.
        return linear(point(10), point(13), point(14),
                      turned_axis(entity_.has_flag(70, measures_x) ? 0 : 1, -entity_.number(51)));
      default:
        return std::nullopt;
    }
  }

 private:
  Vec2 point(int code) const { return world_ * entity_.point(code); }

  Vec2 turned_axis(int axis, double degrees) const {
    return own_.linear() * turned(Vec2::Unit(axis), degrees * pi / 180);
  }

  // Of the four angles between two lines, the dimension measures the one that its arc lies in.
  std::optional<Dimension> between_lines() const {
    const std::array lines{Segment{point(13), point(14)}, Segment{point(15), point(10)}};
    const Vec2 place = own_ * entity_.point(16);
    std::optional<Dimension> found;
    for (const Vec2& apex : meetings_of(lines[0], lines[1], 0)) {
      std::array<Vec2, 2> legs;
      for (const int leg : {0, 1}) {
        const Segment& line = lines.at(leg);
        const Vec2 other = lines.at(1 - leg).tangent_at(0);
        const Vec2 end = (line.to - apex).norm() > (line.from - apex).norm() ? line.to : line.from;
        const bool is_ahead = cross(other, end - apex) * cross(other, place - apex) >= 0;
        legs.at(leg) = is_ahead ? end : Vec2(2 * apex - end);
      }
      const bool is_in_order = cross(legs[0] - apex, legs[1] - apex) > 0;
      found = {DimensionKind::angle,
               {apex, legs.at(is_in_order ? 0 : 1), legs.at(is_in_order ? 1 : 0)},
               place};
    }
    return found;
  }

  Dimension between_points() const {
    const Vec2 apex = point(15);
    const Vec2 place = point(10);
    Vec2 first = point(13);
    Vec2 second = point(14);
    if (turn_up_to(first - apex, place - apex) > turn_up_to(first - apex, second - apex)) {
      std::swap(first, second);
    }
    return {DimensionKind::angle, {apex, first, second}, place};
  }

  static Dimension linear(const Vec2& from, const Vec2& to, const Vec2& place, const Vec2& way) {
    return {DimensionKind::linear, {from, to, place + way.normalized()}, place};
  }

  Dimension radial(DimensionKind kind, const Vec2& centre) const {
    const Vec2 text = entity_.point(11).isZero(0) ? centre : own_ * entity_.point(11);
    const Vec2 out = point(15) - centre;
    const bool is_behind = kind == DimensionKind::diameter && out.dot(text - centre) < 0;
    return {kind, {centre, centre + (is_behind ? -1 : 1) * out, centre}, text};
  }

  const DxfRecord& entity_;
  Affine2d world_;
  Affine2d own_;
};

}  // namespace

std::optional<Dimension> decode_dimension(const DxfRecord& record,
                                          const Affine2d& sheet_from_block) {
  record.check_numbers();
  std::optional<Dimension> found = DimensionDecoder(record, sheet_from_block).decode();
  if (!found || !(found->value() > tolerance::figure) ||
      !(found->points[0].norm() + found->points[1].norm() + found->points[2].norm() +
            found->place.norm() <
        tolerance::farthest)) {
    return std::nullopt;
  }
  found->text = on_one_line(trim(plain_text(record.text(1), true)));
  return found;
}

}  // namespace maquette::exchange
