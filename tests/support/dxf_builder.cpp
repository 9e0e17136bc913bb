#include "tests/support/dxf_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace maquette::support {
namespace {

std::string point(int code, const Vec2& place) {
  return fmt::format("{}|{}|{}|{}", code, place.x(), code + 10, place.y());
}

std::string section(const std::string& name, const std::string& groups) {
  return fmt::format("0|SECTION|2|{}|{}{}0|ENDSEC|", name, groups,
                     groups.empty() || groups.ends_with('|') ? "" : "|");
}

}  // namespace

Dxf& Dxf::raw(const std::string& groups) {
  entities_ += groups + '|';
  return *this;
}

Dxf& Dxf::line(const Vec2& from, const Vec2& to, const std::string& layer) {
  return raw(fmt::format("0|LINE|8|{}|{}|{}", layer, point(10, from), point(11, to)));
}

Dxf& Dxf::lines(const std::vector<Vec2>& points, bool is_closed) {
  for (std::size_t at = 0; at + (is_closed ? 0 : 1) < points.size(); ++at) {
    line(points[at], points[(at + 1) % points.size()]);
  }
  return *this;
}

Dxf& Dxf::arc(const Vec2& centre, double radius, double from, double to) {
  return raw(fmt::format("0|ARC|{}|40|{}|50|{}|51|{}", point(10, centre), radius, from, to));
}

Dxf& Dxf::circle(const Vec2& centre, double radius, const std::string& layer) {
  return raw(fmt::format("0|CIRCLE|8|{}|{}|40|{}", layer, point(10, centre), radius));
}

Dxf& Dxf::text(const Vec2& at, const std::string& words) {
  return raw(fmt::format("0|TEXT|{}|40|3|1|{}", point(10, at), words));
}

Dxf& Dxf::linear(const std::string& text, const Vec2& from, const Vec2& to, double degrees,
                 const std::string& more) {
  const Vec2 aside(-std::sin(degrees * pi / 180), std::cos(degrees * pi / 180));
  raw(fmt::format("0|DIMENSION|70|32|1|{}|{}|{}|{}|50|{}", text, point(10, to + 8 * aside),
                  point(13, from), point(14, to), degrees));
  return more.empty() ? *this : raw(more);
}

Dxf& Dxf::aligned(const std::string& text, const Vec2& from, const Vec2& to) {
  return raw(fmt::format("0|DIMENSION|70|33|1|{}|{}|{}|{}", text, point(10, to + Vec2(3, 4)),
                         point(13, from), point(14, to)));
}

Dxf& Dxf::diameter(const std::string& text, const Vec2& centre, double radius) {
  const Vec2 out = radius * Vec2(0.6, 0.8);
  return raw(fmt::format("0|DIMENSION|70|35|1|{}|{}|{}", text, point(10, centre - out),
                         point(15, centre + out)));
}

Dxf& Dxf::radius(const std::string& text, const Vec2& centre, const Vec2& rim) {
  return raw(fmt::format("0|DIMENSION|70|36|1|{}|{}|{}", text, point(10, centre), point(15, rim)));
}

Dxf& Dxf::angle(const std::string& text, const std::vector<Vec2>& ends, const Vec2& place) {
  return raw(fmt::format("0|DIMENSION|70|34|1|{}|{}|{}|{}|{}|{}", text, point(13, ends[0]),
                         point(14, ends[1]), point(15, ends[2]), point(10, ends[3]),
                         point(16, place)));
}

Dxf& Dxf::make_block(const std::string& name, const Vec2& base) {
  blocks_ += fmt::format("0|BLOCK|2|{}|70|0|{}|{}0|ENDBLK|", name, point(10, base),
                         std::exchange(entities_, {}));
  return *this;
}

std::string Dxf::bytes() const {
  std::string all = section("HEADER", header) + section("TABLES", tables) +
                    section("BLOCKS", blocks_) + section("ENTITIES", entities_) + "0|EOF|";
  std::ranges::replace(all, '|', '\n');
  return all;
}

// It has a groove that no dimension names, from half of l1 to 0.6 of it.
Dxf stepped_shaft(double l1, double l2, double d1, double d2) {
  const double groove = 0.3 * d1 + 0.2 * d2;
  Dxf dxf;
  for (const double side : {1, -1}) {
    dxf.lines({{0, side * d1 / 2},
               {0.5 * l1, side * d1 / 2},
               {0.5 * l1, side * groove},
               {0.6 * l1, side * groove},
               {0.6 * l1, side * d1 / 2},
               {l1, side * d1 / 2},
               {l1, side * d2 / 2},
               {l2, side * d2 / 2}},
              false);
  }
  return dxf.line({0, -d1 / 2}, {0, d1 / 2})
      .line({l1, -d2 / 2}, {l1, d2 / 2})
      .line({l2, -d2 / 2}, {l2, d2 / 2})
      .centre_line({-5, 0}, {l2 + 5, 0})
      .linear("L1", {0, d1 / 2}, {l1, d1 / 2}, 0)
      .linear("L2", {0, d1 / 2}, {l2, d2 / 2}, 0)
      .linear("%%cD1", {0, -d1 / 2}, {0, d1 / 2}, 90)
      .linear("%%cD2", {l2, -d2 / 2}, {l2, d2 / 2}, 90);
}

Dxf tapered_bush(double l, double d, double b, double a) {
  const double wide = b / 2 + l * std::tan(a * pi / 360);
  Dxf dxf;
  for (const double side : {1, -1}) {
    dxf.lines({{0, side * b / 2}, {0, side * d / 2}, {l, side * d / 2}, {l, side * wide}});
  }
  return dxf.line({0, -b / 2}, {0, b / 2})
      .line({l, -wide}, {l, wide})
      .centre_line({-5, 0}, {l + 5, 0})
      .linear("L", {0, d / 2}, {l, d / 2}, 0)
      .linear("%%cD", {l, -d / 2}, {l, d / 2}, 90)
      .linear("%%cB", {0, -b / 2}, {0, b / 2}, 90)
      .angle("A", {{0, -b / 2}, {l, -wide}, {0, b / 2}, {l, wide}}, {l / 2, 0});
}

Dxf link_plate(double c, double w, double d) {
  return Dxf()
      .line({0, w / 2}, {c, w / 2})
      .line({0, -w / 2}, {c, -w / 2})
      .arc({0, 0}, w / 2, 90, 270)
      .arc({c, 0}, w / 2, 270, 90)
      .circle({0, 0}, d / 2)
      .circle({c, 0}, d / 2)
      .centre_line({-w / 2 - 5, 0}, {c + w / 2 + 5, 0})
      .diameter("D", {0, 0}, d / 2)
      .diameter("D", {c, 0}, d / 2)
      .linear("C", {0, 0}, {c, 0}, 0)
      .linear("W", {c, -w / 2}, {c, w / 2}, 90);
}

}  // namespace maquette::support
