#include "render/cells.hpp"

#include <algorithm>

namespace maquette::render {

namespace {

constexpr int block = 8;

// The first cell whose centre is not before a place, within bounds.
int cell_after(float place, int first, int last) {
  const float within =
      std::clamp(place - 0.5F, static_cast<float>(first), static_cast<float>(last));
  const int whole = static_cast<int>(within);
  return whole + (static_cast<float>(whole) < within ? 1 : 0);
}

// Two triangles that share a side must agree on it to the last bit, or cells would be left out.
struct Side {
  Side(const Spot& low, const Spot& high)
      : x(low.x()), y(low.y()), slope((high.x() - low.x()) / (high.y() - low.y())) {}

  float at(float height) const { return x + slope * (height - y); }

  float x;
  float y;
  float slope;
};

}  // namespace

void Cells::begin(const Rectangle& area) {
  const Eigen::Array2i size = area.last - area.first;
  area_ = area;
  stride_ = size.x() + 2;
  cells_.assign(stride_ * (size.y() + 2), 0);
  dot_shift_ << 1.5F - area.first.cast<float>(), 0, 0;
  dot_width_ = size.x() + 1;
  dot_height_ = size.y() + 1;
  blocks_across_ = size.x() / block + 1;
  blocks_.assign(static_cast<std::size_t>(blocks_across_) * (size.y() / block + 1), 0);
}

double Cells::furthest_in(const Rectangle& part) const {
  double furthest = infinity;
  const int width = part.last.x() - part.first.x();
  for (int y = part.first.y(); y < part.last.y(); ++y) {
    const double* row = &cells_[place_of(part.first.x(), y)];
    if (width == block) {
      furthest = std::min(furthest, Eigen::Array<double, block, 1>::Map(row).minCoeff());
    } else {
      furthest = std::min(furthest, *std::min_element(row, row + width));
    }
  }
  return furthest;
}

bool Cells::hides(const Spot& low, const Spot& high) {
  const auto cell_of = [&](const Eigen::Array2f& place) -> Eigen::Array2i {
    return place.max(area_.first.cast<float>()).min(area_.last.cast<float>()).cast<int>();
  };
  const Rectangle seen{cell_of(low.head<2>()), cell_of(high.head<2>() + 1)};
  const double nearest = packed(high.z(), {255, 255, 255, 255});
  if ((seen.last <= seen.first).any()) {
    return true;
  }

  const Eigen::Array2i first = (seen.first - area_.first) / block;
  const Eigen::Array2i last = (seen.last - 1 - area_.first) / block;
  for (int up = first.y(); up <= last.y(); ++up) {
    for (int across = first.x(); across <= last.x(); ++across) {
      double& furthest = blocks_[up * blocks_across_ + across];
      if (furthest > nearest) {
        continue;
      }
      const Eigen::Array2i corner = area_.first + block * Eigen::Array2i(across, up);
      const Rectangle whole{corner, (corner + block).min(area_.last)};
      const Rectangle part{whole.first.max(seen.first), whole.last.min(seen.last)};
      if (cells_[place_of(part.first.x(), part.first.y())] <= nearest) {
        return false;
      }
      furthest = furthest_in(whole);
      if (furthest <= nearest && furthest_in(part) <= nearest) {
        return false;
      }
    }
  }
  return true;
}

void Cells::fill(const Spot& a, const Spot& b, const Spot& c, Colour colour) {
  std::array corners{&a, &b, &c};
  for (const int at : {0, 1, 0}) {
    if (corners[at]->y() > corners[at + 1]->y()) {
      std::swap(corners[at], corners[at + 1]);
    }
  }
  const Spot& low = *corners[0];
  const Spot& middle = *corners[1];
  const Spot& high = *corners[2];
  const Spot one = middle - low;
  const Spot other = high - low;
  const float area = one.x() * other.y() - one.y() * other.x();
  if (!(std::abs(area) > 1e-6F)) {
    return;
  }
  const float rise_across = (one.z() * other.y() - one.y() * other.z()) / area;
  const float rise_up = (one.x() * other.z() - one.z() * other.x()) / area;
  const auto [furthest, nearest] = std::minmax({a.z(), b.z(), c.z()});

  const Side tall(low, high);
  const std::array others{Side(low, middle), Side(middle, high)};
  const int top = cell_after(high.y(), area_.first.y(), area_.last.y());
  for (int y = cell_after(low.y(), area_.first.y(), area_.last.y()); y < top; ++y) {
    const float height = static_cast<float>(y) + 0.5F;
    const float from = tall.at(height);
    const float to = others[height < middle.y() ? 0 : 1].at(height);
    const int first = cell_after(std::min(from, to), area_.first.x(), area_.last.x());
    const int last = cell_after(std::max(from, to), area_.first.x(), area_.last.x());
    float nearness = low.z() + rise_up * (height - low.y()) +
                     rise_across * (static_cast<float>(first) + 0.5F - low.x());
    double* row = &cells_[place_of(first, y)];
    for (int x = 0; x < last - first; ++x, nearness += rise_across) {
      row[x] = std::max(row[x], packed(std::min(std::max(nearness, furthest), nearest), colour));
    }
  }
}

}  // namespace maquette::render
