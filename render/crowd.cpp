#include "render/crowd.hpp"

#include "modeler/base/parallel.hpp"
#include "render/crowd_tile.hpp"

#include <algorithm>

namespace maquette::render {

namespace {

// A part that lies across a border is painted on both sides, so tiles are few. The tallest keeps
// a tile's cells in the processor's cache.
constexpr int most_columns = 8;
constexpr int tallest_tile = 460;

Lens lens_for(const View& view, const Vec2& corner, double cells_a_unit, double cell,
              double horizon) {
  const Vec2 middle = (Vec2(view.size.width, view.size.height) / 2 - corner) / cell;
  Lens lens{Eigen::Matrix4d::Zero(), view.camera.orthographic, {}};
  lens.spot_from_view(0, 0) = lens.spot_from_view(1, 1) = cells_a_unit;
  if (lens.is_flat) {
    lens.spot_from_view(2, 2) = 1;
    lens.spot_from_view.col(3) << middle, horizon, 1;
  } else {
    lens.spot_from_view.col(2) << -middle, 0, -1;
    lens.spot_from_view(2, 3) = horizon;
  }

  const Pose view_from_world = view.camera.world_from_view().inverse();
  for (const Section& section : view.sections) {
    const Vec3 normal = view_from_world.linear * section.normal;
    lens.planes.emplace_back() << -normal, normal.dot(view_from_world * section.point);
  }
  if (!lens.is_flat) {
    lens.planes.emplace_back(0, 0, -1, -nearest_share * view.camera.distance);
  }
  return lens;
}

// Each place of the layer is the mean of a square of cells, `Side` across.
template <int Side>
void copy_out(const Cells& cells, const Rectangle& area, bool keeps_large, int width,
              Crowd::Layer& layer) {
  for (int y = area.first.y(); y < area.last.y(); y += Side) {
    std::size_t place = static_cast<std::size_t>(y / Side) * width + area.first.x() / Side;
    for (int x = area.first.x(); x < area.last.x(); x += Side, ++place) {
      // Red and blue, then green and alpha, with sixteen bits for each.
      std::array<std::uint32_t, 2> sums{};
      float nearest = 0;
      for (int at = 0; at < Side * Side; ++at) {
        Colour colour = cells.colour(x + at % Side, y + at / Side);
        const float nearness = cells.nearness(x + at % Side, y + at / Side);
        const std::uint32_t weight = colour.is_set()               ? colour.alpha + 1
                                     : keeps_large && nearness > 0 ? 256
                                                                   : 0;
        nearest = colour.is_set() ? std::max(nearest, nearness) : nearest;
        colour.alpha = 255;
        const auto bits = std::bit_cast<std::uint32_t>(colour);
        sums[0] += (bits & 0xFF00FF) * (weight / (Side * Side));
        sums[1] += (bits >> 8 & 0xFF00FF) * (weight / (Side * Side));
      }
      layer.colours[place] =
          std::bit_cast<Colour>((sums[0] >> 8 & 0xFF00FF) | (sums[1] & 0xFF00FF00));
      layer.nearness[place] = nearest;
    }
  }
}

std::vector<Rectangle> tiles_of(const Eigen::Array2i& size, int side) {
  const int columns = std::min(2 * core_count(), most_columns);
  const int rows = std::max(2 * core_count() / columns, (side * size.y() - 1) / tallest_tile + 1);
  const auto corner = [&](int column, int row) -> Eigen::Array2i {
    return size * Eigen::Array2i(column, row) / Eigen::Array2i(columns, rows) * side;
  };
  std::vector<Rectangle> tiles;
  tiles.reserve(static_cast<std::size_t>(columns) * rows);
  for (int at = 0; at < columns * rows; ++at) {
    tiles.push_back(
        {corner(at % columns, at / columns), corner(at % columns + 1, at / columns + 1)});
  }
  return tiles;
}

}  // namespace

void draw_crowd(const Scene& scene, const View& view, const Eigen::AlignedBox2d& window,
                const Grain& grain, StandIns& stand_ins, Crowd& crowd) {
  const int side = grain.cell < 1 ? 2 : 1;
  const Eigen::Array2i size = (window.sizes() / (side * grain.cell)).array().ceil().cast<int>();
  crowd.size = {size.x(), size.y()};
  crowd.cover = size.cast<double>() * side * grain.cell / window.sizes().array();
  crowd.large.clear();

  const Box seen =
      transformed(view.camera.world_from_view().inverse() * scene.root.parent_from_child,
                  scene.nodes[scene.root.node].box);
  crowd.horizon = view.camera.orthographic ? 0.01 * seen.diagonal().norm() - seen.min().z()
                                           : view.camera.distance;
  const double cells_a_unit = 1 / (grain.cell * view.camera.pixel_size(1, view.size));
  const Vec2 corner(window.min().x(), view.size.height - window.max().y());
  stand_ins.begin(scene);
  const CrowdFrame frame{scene,
                         view,
                         stand_ins,
                         grain,
                         lens_for(view, corner, cells_a_unit, grain.cell, crowd.horizon),
                         cells_a_unit};

  const std::vector<Rectangle> areas = tiles_of(size, side);
  std::vector<std::array<bool, 3>> are_used(areas.size());
  std::mutex mutex;
  for (Crowd::Layer& layer : crowd.layers) {
    layer.is_empty = true;
  }
  in_parallel(areas.size(), 0, [&](std::size_t at) {
    thread_local CrowdTile tile;
    tile.draw(frame, areas[at]);
    are_used[at] = tile.is_used;
    std::unique_lock lock(mutex);
    crowd.large.insert(crowd.large.end(), tile.large.begin(), tile.large.end());
    for (std::size_t pass = 0; pass < crowd.layers.size(); ++pass) {
      if (Crowd::Layer& layer = crowd.layers[pass]; tile.is_used[pass]) {
        layer.colours.resize(size.prod());
        layer.nearness.resize(size.prod());
        layer.is_empty = false;
        lock.unlock();
        // Under a large part, its own coarse picture fills what the driver's leaves open.
        (side == 1 ? copy_out<1> : copy_out<2>)(tile.cells[pass], areas[at],
                                                view.moving && pass == 0, size.x(), layer);
        lock.lock();
      }
    }
  });

  for (std::size_t at = 0; at < areas.size(); ++at) {
    const Rectangle area{areas[at].first / side, areas[at].last / side};
    for (std::size_t pass = 0; pass < crowd.layers.size(); ++pass) {
      Crowd::Layer& layer = crowd.layers[pass];
      for (int y = area.first.y(); y < area.last.y() && !layer.is_empty && !are_used[at][pass];
           ++y) {
        const auto row = layer.colours.begin() + static_cast<std::ptrdiff_t>(y) * size.x();
        std::fill(row + area.first.x(), row + area.last.x(), Colour());
      }
    }
  }
  std::ranges::sort(crowd.large, {}, &Crowd::Part::instance);
  crowd.large.erase(std::ranges::unique(crowd.large, {}, &Crowd::Part::instance).begin(),
                    crowd.large.end());
}

}  // namespace maquette::render
