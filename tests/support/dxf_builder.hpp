// Writes DXF text group by group, as other programs do.
#pragma once

#include "modeler/base/geometry.hpp"

#include <string>
#include <vector>

namespace maquette::support {

class Dxf {
 public:
  /// Codes and values by turns, parted by `|`.
  Dxf& raw(const std::string& groups);

  Dxf& line(const Vec2& from, const Vec2& to, const std::string& layer = "0");
  Dxf& centre_line(const Vec2& from, const Vec2& to) { return line(from, to, "C"); }
  Dxf& lines(const std::vector<Vec2>& points, bool is_closed = true);
  Dxf& arc(const Vec2& centre, double radius, double from, double to);
  Dxf& circle(const Vec2& centre, double radius, const std::string& layer = "0");
  Dxf& text(const Vec2& at, const std::string& words);

  /// Along that angle. `more` are further groups.
  Dxf& linear(const std::string& text, const Vec2& from, const Vec2& to, double degrees,
              const std::string& more = "");
  Dxf& aligned(const std::string& text, const Vec2& from, const Vec2& to);
  Dxf& diameter(const std::string& text, const Vec2& centre, double radius);
  Dxf& radius(const std::string& text, const Vec2& centre, const Vec2& rim);
  Dxf& angle(const std::string& text, const std::vector<Vec2>& ends, const Vec2& place);

  /// All that has been drawn becomes a block.
  Dxf& make_block(const std::string& name, const Vec2& base = Vec2::Zero());

  std::string bytes() const;

  std::string header = "9|$INSUNITS|70|4";
  std::string tables;

 private:
  std::string blocks_;
  std::string entities_;
};

/// The parts that several tests draw. Each dimension is named after its argument.
Dxf stepped_shaft(double l1 = 40, double l2 = 100, double d1 = 30, double d2 = 20);
Dxf tapered_bush(double l = 60, double d = 40, double b = 10, double a = 6);
Dxf link_plate(double c = 80, double w = 30, double d = 10);

}  // namespace maquette::support
