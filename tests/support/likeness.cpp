#include "tests/support/likeness.hpp"

namespace maquette::support {

namespace {

constexpr int square = 4;

Vec3 levels_at(const render::Image& image, int x, int y) {
  const Colour colour = image.at(x, y);
  return Eigen::Vector3i(colour.red, colour.green, colour.blue).cast<double>();
}

bool shows_parts(const render::Image& image, int x, int y) {
  return (levels_at(image, x, y) - levels_at(image, 0, y)).cwiseAbs().maxCoeff() > 2;
}

int parts_around(const render::Image& image, int x, int y) {
  int count = 0;
  for (int up = -square; up <= square; ++up) {
    for (int across = -square; across <= square; ++across) {
      count += shows_parts(image, x + across, y + up) ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

Likeness likeness_of(const render::Image& picture, const render::Image& truth) {
  constexpr int all_around = (2 * square + 1) * (2 * square + 1);
  Likeness sums{};
  double shown = 0;
  for (int y = square; y < truth.size.height - square; ++y) {
    for (int x = square; x < truth.size.width - square; ++x) {
      const bool is_true = shows_parts(truth, x, y);
      if (is_true != shows_parts(picture, x, y)) {
        const int around = parts_around(truth, x, y);
        sums.holes += around == all_around ? 1 : 0;
        sums.spill += around == 0 ? 1 : 0;
      }
      Vec3 difference = Vec3::Zero();
      for (int at = 0; is_true && at < square * square; ++at) {
        difference += levels_at(picture, x + at % square, y + at / square) -
                      levels_at(truth, x + at % square, y + at / square);
      }
      sums.mean_difference += difference.cwiseAbs().mean() / (square * square);
      shown += is_true ? 1 : 0;
    }
  }
  return {sums.holes / shown, sums.spill / shown, sums.mean_difference / shown};
}

}  // namespace maquette::support
