#include "tests/support/linkages.hpp"

namespace maquette::support {
namespace {

constexpr double level_height = 5.5;
constexpr double bar_thickness = 5;

double floor_of(int level) {
  return level * level_height + (level_height - bar_thickness);
}

Solid upright(double diameter, const Vec2& place, double low, double high) {
  return kernel::cylinder(diameter, {place.x(), place.y(), low}, {place.x(), place.y(), high});
}

}  // namespace

Solid bar(const Vec2& from, const Vec2& to, int level) {
  const double length = (to - from).norm();
  const double low = floor_of(level);
  const Solid along_x = kernel::box({-7, -7, low}, {length + 7, 7, low + bar_thickness}) -
                        upright(8.1, {0, 0}, low - 1, low + 6) -
                        upright(8.1, {length, 0}, low - 1, low + 6);
  return at(from.x(), from.y()) *
         rotation(Vec3::UnitZ(), std::atan2(to.y() - from.y(), to.x() - from.x()) * 180 / pi) *
         along_x;
}

Solid pin(const Vec2& place, int low, int high) {
  return upright(8, place, floor_of(low), floor_of(high) + bar_thickness);
}

Solid frame_with(const std::vector<Vec2>& pivots) {
  Eigen::AlignedBox2d box;
  for (const Vec2& pivot : pivots) {
    box.extend(pivot);
  }
  Solid plate = kernel::box({box.min().x() - 20, box.min().y() - 20, floor_of(-1)},
                            {box.max().x() + 20, box.max().y() + 20, 0});
  for (const Vec2& pivot : pivots) {
    plate = plate - upright(8, pivot, -6, 1);
  }
  return plate;
}

Vec2 knee_of(const Vec2& a, double first, const Vec2& b, double second) {
  const double distance = (b - a).norm();
  const double along = (first * first - second * second + distance * distance) / (2 * distance);
  const Vec2 way = (b - a) / distance;
  return a + along * way + std::sqrt(first * first - along * along) * Vec2(-way.y(), way.x());
}

Vec2 FourBar::crank_pin(double turned) const {
  const double angle = (degrees + turned) * pi / 180;
  return crank * Vec2(std::cos(angle), std::sin(angle));
}

Vec2 FourBar::rocker_pin(double turned) const {
  return knee_of(crank_pin(turned), coupler, {ground, 0}, rocker);
}

void FourBar::add_to(Product& product, const Pose& pose) const {
  const Vec2 pivot(ground, 0);
  add(product, "frame", frame_with({{0, 0}, pivot}), pose);
  add(product, "crank", bar({0, 0}, crank_pin(), 0), pose);
  add(product, "coupler", bar(crank_pin(), rocker_pin(), 1), pose);
  add(product, "rocker", bar(pivot, rocker_pin(), 0), pose);
  add(product, "pin", pin({0, 0}, -1, 0), pose);
  add(product, "pin", pin(pivot, -1, 0), pose);
  add(product, "pin", pin(crank_pin(), 0, 1), pose);
  add(product, "pin", pin(rocker_pin(), 0, 1), pose);
}

void add(Product& product, const std::string& name, const Solid& solid, const Pose& pose) {
  product.place(product.part(name, {solid}), pose);
}

}  // namespace maquette::support
