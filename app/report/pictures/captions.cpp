#include "app/report/pictures/captions.hpp"

#include "app/report/pictures/colours.hpp"
#include "app/report/pictures/lettering.hpp"

namespace maquette::report {
namespace {

using Eigen::AlignedBox2d;

constexpr Colour paper = rgb(0xFFFFFF);
constexpr Colour frame_colour = rgb(0xB4BDC8);

int letter_height_in(render::Size picture) {
  return std::max(15, picture.height / 38);
}

// Paints the pixels of `bounds` that lie within a shape. `outside` is a point's signed distance
// from that shape.
void fill_shape(render::Image& image, const AlignedBox2d& bounds, Colour colour,
                const std::function<double(const Vec2&)>& outside) {
  const AlignedBox2d area =
      bounds.intersection(AlignedBox2d(Vec2::Zero(), Vec2(image.size.width, image.size.height)));
  for (int y = static_cast<int>(area.min().y()) - 2; y < area.max().y() + 2; ++y) {
    for (int x = static_cast<int>(area.min().x()) - 2; x < area.max().x() + 2; ++x) {
      blend_pixel(image, x, y, colour, std::clamp(0.5 - outside(Vec2(x + 0.5, y + 0.5)), 0.0, 1.0));
    }
  }
}

void fill_box(render::Image& image, const AlignedBox2d& box, Colour colour, double rounding = 0.5) {
  const AlignedBox2d core(box.min().array() + rounding, box.max().array() - rounding);
  fill_shape(image, box, colour,
             [&](const Vec2& point) { return core.exteriorDistance(point) - rounding; });
}

void draw_leader(render::Image& image, const Vec2& from, const Vec2& to, Colour colour) {
  const Vec2 way = to - from;
  fill_shape(image, AlignedBox2d(from).extend(to), colour, [&](const Vec2& point) {
    const double share = std::clamp(way.dot(point - from) / (way.squaredNorm() + 1), 0.0, 1.0);
    return (from + share * way - point).norm() - 0.7;
  });
}

void add_scale_bar(render::Image& image, const ScaleBar& bar, Lettering& lettering) {
  const double em = lettering.height();
  const Vec2 start(1.2 * em, image.size.height - 1.1 * em);
  const double length = std::round(bar.pixels);
  const double width = std::max<double>(length, lettering.width_of(bar.caption));
  fill_box(image, {start - Vec2(0.5, 1.7) * em, start + Vec2(width + 0.5 * em, 0.5 * em)}, paper,
           0.3 * em);
  const Vec2 corner = start.array().round();
  fill_box(image, {corner - Vec2(0, 2), corner + Vec2(length, 0)}, measure_colour);
  for (const double x : {0.0, length - 2}) {
    fill_box(image, {corner + Vec2(x, -7), corner + Vec2(x + 2, 0)}, measure_colour);
  }
  lettering.write(image, corner + Vec2((width - lettering.width_of(bar.caption)) / 2, -0.6 * em),
                  bar.caption, measure_colour);
}

void add_locator(render::Image& image, const Locator& locator, const Vec3& point, int em) {
  const auto [width, height] = locator.image.size;
  const Eigen::Vector2i corner(image.size.width - width - em / 2,
                               image.size.height - height - em / 2);
  const Vec2 low = corner.cast<double>();
  fill_box(image, {low - Vec2::Ones(), low + Vec2(width + 1, height + 1)}, frame_colour);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      blend_pixel(image, corner.x() + x, corner.y() + y, locator.image.at(x, y), 1);
    }
  }
  const Vec2 place = low + locator.place_of(point);
  const Vec2 reach = Vec2::Constant(em);
  for (const auto& [colour, half_width] : {std::pair(paper, 0.17), {witness_colour, 0.09}}) {
    fill_shape(image, {place - reach, place + reach}, colour, [&](const Vec2& pixel) {
      return std::abs((pixel - place).norm() - 0.4 * em) - half_width * em;
    });
  }
}

}  // namespace

Vec2 place_label(const Vec2& anchor, const Vec2& size, double leader, const AlignedBox2d& room,
                 std::vector<AlignedBox2d>& taken) {
  constexpr int most_tries = 12;
  const Vec2 wanted =
      leader > 0 ? Vec2(anchor + Vec2(leader, -leader - size.y())) : anchor - size / 2;
  AlignedBox2d box;
  for (int count = 0; count < most_tries; ++count) {
    // The label tries the places above and below in turn, each further away.
    const int rows = count % 2 == 0 ? count / 2 : -(count + 1) / 2;
    const Vec2 shifted = wanted + Vec2(0, rows * (size.y() + 2));
    const Vec2 corner = shifted.cwiseMin(room.max() - size).cwiseMax(room.min()).array().round();
    box = {corner, corner + size};
    if (std::ranges::none_of(taken,
                             [&](const AlignedBox2d& other) { return other.intersects(box); })) {
      break;
    }
  }
  return taken.emplace_back(box).min();
}

void add_labels(render::Image& image, const render::View& view) {
  if (view.labels.empty()) {
    return;
  }
  Lettering lettering(letter_height_in(image.size));
  const double em = lettering.height();
  const double pitch = std::round(1.25 * em);
  const AlignedBox2d room(Vec2::Zero(), Vec2(image.size.width, image.size.height));
  std::vector<AlignedBox2d> taken;
  for (const render::Label& label : view.labels) {
    const std::optional<Vec2> anchor = view.camera.pixel_of(label.point, view.size);
    if (!anchor || !room.contains(*anchor)) {
      continue;
    }
    const std::vector<std::string> lines = lettering.lines_of(label.text, 18 * lettering.height());
    Vec2 size(0, pitch * static_cast<double>(lines.size()) + 0.4 * em);
    for (const std::string& line : lines) {
      size.x() = std::max(size.x(), lettering.width_of(line) + em);
    }

    const Vec2 corner = place_label(*anchor, size, label.has_leader ? 1.6 * em : 0, room, taken);
    draw_leader(image, *anchor, anchor->cwiseMax(corner).cwiseMin(corner + size), label.colour);
    fill_box(image, {corner, corner + size}, label.colour, 0.3 * em);
    Vec2 pen = corner + Vec2(0.5, 1.15) * em;
    for (const std::string& line : lines) {
      lettering.write(image, pen, line, paper);
      pen.y() += pitch;
    }
  }
}

render::Size locator_size_in(render::Size picture) {
  const int side = std::max(std::min(picture.width, picture.height) / 4, 1);
  return {side, side};
}

void add_bearings(render::Image& image, const render::View& view, const Vec3& point,
                  const Locator& locator, LengthUnit unit) {
  Lettering lettering(letter_height_in(image.size));
  add_scale_bar(image, scale_bar_at(view, point, image.size.width / 4.0, unit), lettering);
  add_locator(image, locator, point, lettering.height());
}

}  // namespace maquette::report
