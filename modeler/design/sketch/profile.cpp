#include "modeler/design/sketch/profile.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/sketch/curves.hpp"

#include <algorithm>
#include <ranges>

namespace maquette::sketch {
namespace {

struct Piece {
  Id id;
  Curve curve;
  std::array<Id, 2> points;
  std::array<Vec2, 2> ends;
  Eigen::AlignedBox2d box;
};

struct Outline {
  kernel::Loop loop;
  std::vector<const Piece*> pieces;
};

// Rounds to ten decimals. Another plan gives other last digits, which must not count as a new
// shape.
Vec2 without_last_digits(const Vec2& point) {
  return (point * 1e10).array().round() / 1e10 + 0.0;
}

std::vector<Piece> pieces_of(const Sketch& sketch) {
  std::vector<Piece> pieces;
  for (const auto& [id, entity] : sketch.entities) {
    if (entity.is_construction || entity.shape == Shape::point || entity.shape == Shape::line) {
      continue;
    }
    const Curve curve(sketch, entity);
    const std::array ends = entity.start
                                ? std::array{sketch.at(entity.start), sketch.at(entity.end)}
                                : std::array{curve.at(0), curve.at(0)};
    const Vec2 middle = curve.is_round() ? curve.base : curve.at(curve.length / 2);
    const Vec2 half =
        (curve.is_round() ? Vec2::Constant(curve.radius) : Vec2((ends[0] - middle).cwiseAbs()))
            .array() +
        tolerance::edge_noise;
    pieces.push_back({id, curve, {entity.start, entity.end}, ends, {middle - half, middle + half}});
  }
  return pieces;
}

// Near a joint, curves that are tangent there seem to meet a little way off too.
void refuse_crossing(const Piece& a, const Piece& b) {
  const auto is_joint = [&](const Vec2& point) {
    const auto is_near = [&](const Vec2& end) {
      return (end - point).norm() <= 10 * tolerance::edge_noise;
    };
    return a.points[0] && b.points[0] && std::ranges::any_of(a.ends, is_near) &&
           std::ranges::any_of(b.ends, is_near);
  };
  const auto lies_on = [](const Piece& one, const Piece& other) {
    return other.curve.distance_to(one.curve.at(one.curve.length / 2)) <= tolerance::recognition;
  };
  if (!std::ranges::all_of(crossings_of(a.curve, b.curve), is_joint) || lies_on(a, b) ||
      lies_on(b, a)) {
    throw Error("{} and {} cross or touch", name_of(a.id), name_of(b.id));
  }
}

// The piece that continues `from` at the given end, and which of its ends lies there. With
// `may_end`, the piece is null at an open end.
std::pair<const Piece*, int> next_at(std::span<const Piece> pieces, const Piece& from, int end,
                                     bool may_end = false) {
  std::vector<std::pair<const Piece*, int>> found;
  for (const Piece& piece : pieces) {
    for (int other = 0; other < 2 && &piece != &from && piece.points[0]; ++other) {
      if (is_same(piece.ends[other], from.ends[end])) {
        found.emplace_back(&piece, other);
      }
    }
  }
  if (found.empty() && may_end) {
    return {nullptr, 0};
  }
  if (found.size() != 1) {
    throw Error("its outline {} at {}", found.empty() ? "is open" : "branches",
                name_of(from.points[end]));
  }
  return found[0];
}

std::vector<Outline> outlines_of(std::span<const Piece> pieces) {
  std::vector<Outline> outlines;
  std::vector<bool> is_taken(pieces.size());
  for (const Piece& first : pieces) {
    if (is_taken[&first - pieces.data()]) {
      continue;
    }
    Outline& outline = outlines.emplace_back();
    const Piece* piece = &first;
    for (int start = 0; !is_taken[piece - pieces.data()];) {
      is_taken[piece - pieces.data()] = true;
      outline.pieces.push_back(piece);
      outline.loop.push_back(
          {name_of(piece->id), without_last_digits(piece->ends[start]),
           piece->curve.is_round()
               ? std::optional(without_last_digits(piece->curve.at(piece->curve.length / 2)))
               : std::nullopt});
      if (piece->points[0]) {
        std::tie(piece, start) = next_at(pieces, *piece, 1 - start);
      }
    }
  }
  return outlines;
}

// The even-odd rule. The ray's direction is arbitrary, so that it is unlikely to hit a corner.
bool loop_encloses(const Outline& outline, const Vec2& point) {
  const Sketch empty;
  const Curve ray(
      empty,
      Entity{.shape = Shape::line, .at = point, .direction = Vec2(0.8017, 0.5977).normalized()});
  std::ptrdiff_t crossings = 0;
  for (const Piece* piece : outline.pieces) {
    crossings += std::ranges::count_if(crossings_of(ray, piece->curve),
                                       [&](const Vec2& at) { return ray.place_of(at) > 0; });
  }
  return crossings % 2 == 1;
}

// The piece, run from the given end.
Segment segment_of(const Piece& piece, int start) {
  const Curve& curve = piece.curve;
  Segment segment{piece.ends[0], piece.ends[1]};
  if (curve.is_round()) {
    segment = Segment::arc(curve.base, curve.at(0), curve.length / curve.radius);
  }
  return (segment.from - piece.ends[start]).norm() <= (segment.to - piece.ends[start]).norm()
             ? segment
             : segment.reversed();
}

Chain chain_through(std::span<const Piece> pieces, const Piece& first,
                    std::vector<bool>& is_taken) {
  Chain chain{{{name_of(first.id), segment_of(first, 0)}}, !first.points[0]};
  for (int side = 1; side >= 0 && !chain.is_closed; --side) {
    auto [piece, start] = next_at(pieces, first, side, true);
    for (; piece != nullptr && piece != &first;
         std::tie(piece, start) = next_at(pieces, *piece, 1 - start, true)) {
      is_taken[piece - pieces.data()] = true;
      chain.pieces.insert(side == 1 ? chain.pieces.end() : chain.pieces.begin(),
                          {name_of(piece->id), segment_of(*piece, side == 1 ? start : 1 - start)});
    }
    chain.is_closed = piece != nullptr;
  }
  const auto segments = std::views::values(chain.pieces);
  if (chain.is_closed && area_of(std::vector(segments.begin(), segments.end())) < 0) {
    std::ranges::reverse(chain.pieces);
    std::ranges::transform(segments, segments.begin(), &Segment::reversed);
  }
  return chain;
}

// The chain at a distance to its left. Neighbours are extended or trimmed until they meet.
kernel::Loop offset_of(const Chain& chain, double distance, const std::string& role) {
  std::vector<Segment> moved;
  for (auto [name, segment] : chain.pieces) {
    if (segment.is_arc() &&
        segment.radius() - std::copysign(1, segment.sweep) * distance < tolerance::edge_noise) {
      throw Error("its wall is too thick for the radius of {}", name);
    }
    std::tie(segment.from, segment.to) =
        std::pair<Vec2, Vec2>(segment.from + distance * left_of(segment.tangent_at(0)),
                              segment.to + distance * left_of(segment.tangent_at(1)));
    moved.push_back(segment);
  }
  std::vector<Vec2> corners(moved.size() + 1, moved.back().to);
  for (std::size_t at = 0; at < moved.size(); ++at) {
    const Segment& last = moved[(at + moved.size() - 1) % moved.size()];
    corners[at] = moved[at].from;
    if ((at > 0 || chain.is_closed) && !is_same(last.to, moved[at].from)) {
      const std::vector<Vec2> meetings = meetings_of(last, moved[at], tolerance::figure);
      if (meetings.empty()) {
        throw Error("its wall is too thick for the corner at {}", chain.pieces[at].first);
      }
      corners[at] =
          std::ranges::min(meetings, {}, [&](const Vec2& one) { return (one - last.to).norm(); });
    }
  }
  if (chain.is_closed) {
    corners.back() = corners.front();
  }
  kernel::Loop loop;
  for (std::size_t at = 0; at < moved.size(); ++at) {
    const Segment& own = moved[at];
    const double from = own.is_circle() ? 0 : own.share_of(corners[at]);
    const double to = own.is_circle() ? 1 : own.share_of(corners[at + 1]);
    if (to <= from) {
      throw Error("its wall is too thick for the length of {}", chain.pieces[at].first);
    }
    loop.push_back({chain.pieces[at].first + role, without_last_digits(corners[at]),
                    own.is_arc() ? std::optional(without_last_digits(own.at((from + to) / 2)))
                                 : std::nullopt});
  }
  if (!chain.is_closed) {
    loop.push_back({chain.pieces.back().first + ".last", without_last_digits(corners.back())});
  }
  return loop;
}

void refuse_crossings(const std::vector<Piece>& pieces) {
  if (pieces.empty()) {
    throw Error("it has no outline");
  }
  for (const Piece& a : pieces) {
    for (const Piece& b : std::span(pieces.data(), &a)) {
      if (a.box.intersects(b.box)) {
        refuse_crossing(b, a);
      }
    }
  }
}

}  // namespace

std::vector<Chain> chains_of(const Sketch& sketch) {
  const std::vector<Piece> pieces = pieces_of(sketch);
  refuse_crossings(pieces);
  std::vector<Chain> chains;
  std::vector<bool> is_taken(pieces.size());
  for (const Piece& first : pieces) {
    if (!is_taken[&first - pieces.data()]) {
      chains.push_back(chain_through(pieces, first, is_taken));
    }
  }
  return chains;
}

std::vector<kernel::Region> thin_profile_of(const Sketch& sketch, double right, double left) {
  std::vector<kernel::Region> regions;
  for (Chain& chain : chains_of(sketch)) {
    kernel::Region& region = regions.emplace_back(1, offset_of(chain, right, ".right"));
    if (chain.is_closed) {
      region.push_back(offset_of(chain, left, ".left"));
      continue;
    }
    std::ranges::reverse(chain.pieces);
    for (auto& [name, segment] : chain.pieces) {
      segment = segment.reversed();
    }
    std::ranges::copy(offset_of(chain, -left, ".left"), std::back_inserter(region[0]));
    region[0].back().name = chain.pieces.back().first + ".first";
  }
  return regions;
}

std::vector<kernel::Region> profile_of(const Sketch& sketch) {
  const std::vector<Piece> pieces = pieces_of(sketch);
  const std::vector<Outline> outlines = outlines_of(pieces);
  refuse_crossings(pieces);

  // An outline inside an odd number of others is a hole in the innermost of them.
  std::vector<std::vector<std::size_t>> around(outlines.size());
  for (std::size_t inner = 0; inner < outlines.size(); ++inner) {
    for (std::size_t outer = 0; outer < outlines.size(); ++outer) {
      if (inner != outer && loop_encloses(outlines[outer], outlines[inner].loop[0].start)) {
        around[inner].push_back(outer);
      }
    }
  }
  std::vector<kernel::Region> regions;
  for (std::size_t outer = 0; outer < outlines.size(); ++outer) {
    if (around[outer].size() % 2 == 1) {
      continue;
    }
    kernel::Region& region = regions.emplace_back(1, outlines[outer].loop);
    for (std::size_t inner = 0; inner < outlines.size(); ++inner) {
      if (around[inner].size() == around[outer].size() + 1 &&
          std::ranges::count(around[inner], outer) > 0) {
        region.push_back(outlines[inner].loop);
      }
    }
  }
  return regions;
}

}  // namespace maquette::sketch
