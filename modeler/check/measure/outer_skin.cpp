#include "modeler/check/measure/outer_skin.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/check/interference/near_pairs.hpp"
#include "modeler/geometry/mesh/facets.hpp"
#include "modeler/geometry/mesh/morton_tree.hpp"
#include "modeler/geometry/mesh/ray.hpp"

namespace maquette::measure {
namespace {

using interference::Member;

// The lines that are tried for a face, for a triangle of a part that has no faces, and for a use
// whose faces are not tried one by one. Only so many uses of a part are tried face by face.
constexpr std::size_t lines_of_a_face = 96;
constexpr std::size_t lines_of_a_facet = 16;
constexpr std::size_t lines_of_a_use = 64;
constexpr std::size_t most_uses_tried = 24;

// Meshes of parts that touch may cross by this much, in millimetres.
constexpr double mesh_slack = 0.2;

class Sightlines {
 public:
  explicit Sightlines(std::span<const Member> members) : members_(members) {
    std::vector<Box> boxes(members.size());
    std::ranges::transform(members, boxes.begin(), &Member::world_box);
    nodes_ = mesh::tree_over(boxes);
  }

  // Each `attempt` takes another of the triangles, another point on it and another direction.
  bool shows(const Member& member, const mesh::Body& body, mesh::Run triangles,
             std::size_t attempt) const {
    const Vec2 turn = mesh::evenly_spread(attempt);
    const Vec2 place = mesh::evenly_spread(7 * attempt + 3);
    const auto which =
        static_cast<std::uint32_t>(mesh::evenly_spread(3 * attempt + 1).x() * triangles.count);
    const mesh::Corners corners = body.corners(body.triangles[triangles.first + which]);
    const Vec3 area = mesh::area_vector(corners);
    if (area.isZero(0)) {
      return false;
    }
    const Vec2 shares = place.sum() > 1 ? Vec2(Vec2::Ones() - place) : place;
    const Vec3 point = corners[0] + shares.x() * (corners[1] - corners[0]) +
                       shares.y() * (corners[2] - corners[0]);
    const Vec3 normal =
        area.normalized() * (body.role == mesh::Role::sheet && attempt % 2 == 1 ? -1 : 1);
    const Vec3 side = Eigen::AngleAxisd(2 * pi * turn.x(), normal) * normal.unitOrthogonal();
    const double sine = attempt < 2 ? 0 : std::sqrt(turn.y());
    const Vec3 direction = std::sqrt(1 - sine * sine) * normal + sine * side;
    return is_free(member, member.world_from_part * point,
                   member.world_from_part.linear * direction);
  }

 private:
  static bool blocks(const Member& part, bool is_own, const Vec3& origin, const Vec3& direction) {
    const Pose into = part.world_from_part.inverse();
    return std::ranges::any_of(part.subject.model->bodies, [&](const mesh::Body& body) {
      return body.role != mesh::Role::construction &&
             std::ranges::any_of(cross(body, into * origin, into.linear * direction),
                                 [&](const mesh::Crossing& crossing) {
                                   return crossing.along >
                                          (is_own || !crossing.entering ? mesh_slack : 0);
                                 });
    });
  }

  bool is_free(const Member& own, const Vec3& origin, const Vec3& direction) const {
    bool is_blocked = blocks(own, true, origin, direction);
    const auto is_on_the_way = [&](const mesh::Node& node) {
      const Vec3 to_low = (node.box().min() - origin).cwiseQuotient(direction);
      const Vec3 to_high = (node.box().max() - origin).cwiseQuotient(direction);
      const double leaves = to_low.cwiseMax(to_high).minCoeff();
      return !is_blocked && !(leaves < std::max(to_low.cwiseMin(to_high).maxCoeff(), 0.0));
    };
    mesh::walk_where(nodes_, 0, is_on_the_way, [&](std::uint32_t item) {
      is_blocked = is_blocked ||
                   (&members_[item] != &own && blocks(members_[item], false, origin, direction));
    });
    return !is_blocked;
  }

  std::span<const Member> members_;
  std::vector<mesh::Node> nodes_;
};

// A face, or one triangle of a part that has no faces.
struct Piece {
  const mesh::Body* body;
  mesh::Run triangles;
  Colour colour;
  bool is_seen = false;
};

std::vector<Piece> pieces_in(const mesh::Model& model) {
  std::vector<Piece> pieces;
  for (const mesh::Body& body : model.bodies) {
    for (const mesh::Face& face :
         body.role == mesh::Role::construction ? std::span<const mesh::Face>() : body.faces) {
      const std::uint32_t count = body.is_exact() ? face.triangles.count : 1;
      for (std::uint32_t at = 0; at < face.triangles.count; at += count) {
        pieces.push_back({&body, {face.triangles.first + at, count}, face.colour});
      }
    }
  }
  return pieces;
}

std::shared_ptr<const mesh::Model> skin_from(std::span<const Piece> pieces) {
  mesh::Facets facets;
  for (const Piece& piece : pieces) {
    for (const mesh::Triangle& triangle : piece.is_seen ? piece.triangles.of(piece.body->triangles)
                                                        : std::span<const mesh::Triangle>()) {
      const auto first = static_cast<std::uint32_t>(facets.points.size());
      std::ranges::copy(piece.body->corners(triangle), std::back_inserter(facets.points));
      facets.triangles.push_back({first, first + 1, first + 2});
      facets.colours.push_back(piece.colour);
    }
  }
  return facets.triangles.empty()
             ? nullptr
             : std::make_shared<const mesh::Model>(mesh::Model{{body_from_facets(facets)}});
}

// Marks the pieces that show in some of the uses, and returns those uses.
assembly::Occurrences look_at(const Sightlines& lines, std::span<const Member* const> uses,
                              std::vector<Piece>& pieces, const Progress& progress) {
  std::vector<const Member*> shown(uses.size());
  const auto try_a_use = [&](std::size_t at) {
    progress.throw_if_cancelled();
    for (std::size_t attempt = 0; attempt < lines_of_a_use && shown[at] == nullptr; ++attempt) {
      const Piece& piece = pieces[attempt * pieces.size() / lines_of_a_use];
      shown[at] =
          lines.shows(*uses[at], *piece.body, piece.triangles, attempt) ? uses[at] : nullptr;
    }
  };
  std::vector<const Member*> tried(uses.begin(), uses.end());
  if (uses.size() > most_uses_tried) {
    in_batches(uses.size(), 64, try_a_use);
    std::erase(tried = shown, nullptr);
  }
  const std::size_t count = std::min(tried.size(), most_uses_tried);
  for (std::size_t turn = 0; turn < count; ++turn) {
    const Member& use = *tried[turn * tried.size() / count];
    std::atomic<bool> is_seen = false;
    in_batches(pieces.size(), 16, [&](std::size_t at) {
      progress.throw_if_cancelled();
      Piece& piece = pieces[at];
      const std::size_t most = piece.body->is_exact() ? lines_of_a_face : lines_of_a_facet;
      for (std::size_t attempt = 0; attempt < most && !(piece.is_seen && is_seen); ++attempt) {
        if (lines.shows(use, *piece.body, piece.triangles, attempt + turn * most)) {
          piece.is_seen = is_seen = true;
        }
      }
    });
    if (is_seen && uses.size() <= most_uses_tried) {
      shown[turn] = &use;
    }
  }
  std::erase(shown, nullptr);
  assembly::Occurrences parts(shown.size());
  std::ranges::transform(shown, parts.begin(), &Member::occurrence);
  return parts;
}

}  // namespace

OuterSkin outer_skin_of(const assembly::Mockup& mockup, assembly::Occurrence top,
                        Progress& progress) {
  const std::vector<Member> members = interference::members_under(mockup, {top});
  std::map<const mesh::Model*, std::vector<const Member*>> uses;
  for (const Member& member : members) {
    uses[member.subject.model].push_back(&member);
  }
  OuterSkin outer;
  const Sightlines lines(members);
  progress.begin("Finding what can be seen", uses.size());
  for (const auto& [model, own] : uses) {
    std::vector<Piece> pieces = pieces_in(*model);
    const assembly::Occurrences parts =
        pieces.empty() ? assembly::Occurrences() : look_at(lines, own, pieces, progress);
    if (auto skin = skin_from(pieces)) {
      outer.skins[model] = std::move(skin);
      std::ranges::copy(parts, std::back_inserter(outer.parts));
    }
    progress.advance();
  }
  std::ranges::sort(outer.parts);
  return outer;
}

}  // namespace maquette::measure
