#include "modeler/design/direct/face_edits.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/tolerances.hpp"
#include "modeler/design/direct/growth.hpp"
#include "modeler/design/direct/sweeping.hpp"
#include "modeler/design/direct/volume_edits.hpp"
#include "modeler/design/direct/volumes.hpp"
#include "modeler/kernel/blends.hpp"
#include "modeler/kernel/heritage.hpp"

#include <BRepAlgoAPI_Defeaturing.hxx>
#include <Standard_Failure.hxx>

namespace maquette::direct {
namespace {

using kernel::NamedSolid;
using Tangents = Manner::Tangents;

// A face that only goes along for being tangent may be so many times as large as the picked faces.
constexpr double largest_follower = 3;

// The `renamed` faces get `prefix` before their names.
Edited edited_by(const Adjacency& solid, const Surgery& surgery, const Faces& renamed = {},
                 const std::string& prefix = {}) {
  const Operated result = operate(solid, surgery);
  Faces places;
  for (const int face : renamed) {
    places.insert(result.places[face]);
  }
  return {.body = with_prefix(result.body, places, prefix), .growth = result.growth};
}

// What is to change, and the faces whose names get `prefix` for that.
struct Change {
  std::function<void(Following&)> give;
  Faces faces;
  std::string prefix;
};

Edited with_followers(Blends& blends, const Manner& manner, const Change& change) {
  Following following(blends, manner);
  change.give(following);
  const Surgery surgery = following.surgery();
  Box picked;
  Box dragged;
  for (const auto& [face, surface] : surgery.surfaces) {
    if (following.is_given(face) || blends.at(face) == nullptr) {
      (following.is_given(face) ? picked : dragged).extend(blends.solid().box(face));
    }
  }
  if (!dragged.isEmpty() &&
      dragged.diagonal().norm() > largest_follower * picked.diagonal().norm()) {
    throw Error("it runs tangent into much larger faces, which would all have to go along");
  }
  return edited_by(blends.solid(), surgery, change.faces, change.prefix);
}

std::vector<std::function<Edited()>> ways_to_follow(Blends& blends, const Manner& manner,
                                                    std::initializer_list<Tangents> order,
                                                    const Change& change) {
  std::vector<std::function<Edited()>> ways;
  for (const Tangents tangents : order) {
    ways.emplace_back([=, &blends] {
      return with_followers(blends, {tangents, manner.takes_chamfers, manner.held}, change);
    });
  }
  return ways;
}

// Takes blends off, edits the sharp solid, and has the kernel blend the same edges again. `sizes`
// has the size of each blend afterwards, and `reach` is how far the edit moves an edge.
Edited with_blends_off(Blends& blends, const std::map<int, double>& sizes, double reach,
                       const std::function<NamedSolid(const Adjacency&)>& edit,
                       const std::string& prefix) {
  const Adjacency& solid = blends.solid();
  const auto mark_for = [](int face) { return fmt::format("#under{}", face); };
  Faces faces;
  NamedSolid body = solid.solid();
  std::map<std::pair<double, bool>, std::vector<int>, std::greater<>> by_size;
  for (const auto& [face, size] : sizes) {
    faces.insert(face);
    if (const Blend* blend = blends.at(face); blend != nullptr && blend->has_an_edge() &&
                                              !sizes.contains(blend->support(0)) &&
                                              !sizes.contains(blend->support(1))) {
      body = marked(body, {blend->support(0), blend->support(1)}, mark_for(face));
      by_size[{std::round(size / tolerance::edge_noise) * tolerance::edge_noise, blend->is_round}]
          .push_back(face);
    }
  }
  require_work_for_the_kernel(solid, faces);
  const Adjacency with_marks(body);
  Blends marked_blends(with_marks);
  body = edit(Adjacency(operate(with_marks, removal_of(marked_blends, faces)).body));

  for (const auto& [kind, group] : by_size) {
    const kernel::Topology topology = topology_of(body);
    kernel::Blend again{{}, kind.second, kind.first, prefix};
    for (const int face : group) {
      const auto lies_under = [&](const kernel::Topology::Edge& edge) {
        const auto has_mark = [&](std::uint32_t side) {
          return std::ranges::any_of(topology.faces[side].names, [&](const std::string& name) {
            return name.ends_with(mark_for(face));
          });
        };
        return std::ranges::all_of(edge.faces, has_mark) &&
               solid.box(face).exteriorDistance(edge.along.middle) <
                   reach + 2 * blends.at(face)->size;
      };
      const std::size_t known = again.edges.size();
      std::ranges::copy_if(topology.edges, std::back_inserter(again.edges), lies_under);
      if (again.edges.size() == known) {
        throw Error("an edge that was rounded would be gone");
      }
    }
    body = blended(body, topology, again).body;
  }
  return {.body = unmarked(body), .growth = body.volume() - solid.solid().volume()};
}

// The chains of the blends that rest on some faces, each blend with its size.
std::map<int, double> blends_on(Blends& blends, const Faces& faces, const Manner& manner) {
  std::map<int, double> sizes;
  for (const Link& link : blends.solid().border_of(faces)) {
    const Blend* blend = blends.at(link.other);
    if (blend != nullptr && blend->rests_on(link.face) && blend->has_an_edge() &&
        (blend->is_round || manner.takes_chamfers) && !manner.held.contains(link.other)) {
      for (const int face : blends.chain_of(link.other)) {
        sizes.emplace(face, blend->size);
      }
    }
  }
  std::erase_if(sizes, [&](const auto& entry) { return faces.contains(entry.first); });
  return sizes;
}

// The kernel's defeaturing extends neighbours as far as it takes, so its result is held to the box
// of the faces.
Edited defeatured(const Adjacency& solid, const Faces& faces) {
  require_work_for_the_kernel(solid, faces);
  BRepAlgoAPI_Defeaturing kernel;
  const NamedSolid copy = NamedSolid::decode(solid.solid().encode());
  const Adjacency own(copy);
  kernel.SetShape(copy.brep());
  for (const int face : faces) {
    kernel.AddFaceToRemove(own.face(face));
  }
  kernel.Build();
  if (!kernel.IsDone() || kernel.HasWarnings()) {
    throw Error("the faces around it do not close it when they are extended");
  }
  kernel::Heritage heritage(kernel.Shape());
  heritage.take(copy, kernel);
  const NamedSolid result = heritage.solid();
  kernel::validate(result, copy);
  const double growth = result.volume() - copy.volume();
  const Box box = solid.box(faces);
  const Vec3 margin = Vec3::Constant(box.sizes().minCoeff() + tolerance::contact);
  if (!heritage.unnamed().empty() || result.pieces().size() != 1 ||
      std::abs(growth) > (box.sizes() + 2 * margin).prod() ||
      result.tags().size() + 4 * faces.size() < copy.tags().size()) {
    throw Error("closing it would change far more of the part");
  }
  return {.body = result, .growth = growth};
}

}  // namespace

Edited first_of(const std::vector<std::function<Edited()>>& ways, std::size_t telling) {
  std::vector<std::string> failures;
  for (const auto& way : ways) {
    try {
      return way();
    } catch (const Error& error) {
      failures.emplace_back(error.what());
    } catch (const Standard_Failure&) {
      failures.emplace_back("the kernel cannot build it");
    }
  }
  throw Error("{}", failures.at(telling));
}

Edited pull_faces(const Adjacency& solid, const std::map<int, double>& distances,
                  const Manner& manner, const std::string& prefix) {
  Faces faces;
  NamedSolid with_marks = solid.solid();
  std::map<std::string, double> by_mark;
  double reach = 0;
  for (const auto& [face, distance] : distances) {
    if (faces.insert(face).second) {
      const Faces whole = whole_face(solid, face);
      faces.insert(whole.begin(), whole.end());
      with_marks = marked(with_marks, whole, fmt::format("#pulled{}", face));
      by_mark[fmt::format("#pulled{}", face)] = distance;
      reach = std::max(reach, std::abs(distance));
    }
  }

  Blends blends(solid);
  const auto give = [&](Following& following) {
    for (const auto& [picked, distance] : distances) {
      for (const int face : whole_face(solid, picked)) {
        following.give(face, offset_surface(solid, face, distance));
      }
    }
  };
  std::vector<std::function<Edited()>> ways = ways_to_follow(
      blends, manner, {Tangents::roll, Tangents::slide, Tangents::offset}, {give, faces, prefix});
  if (!manner.takes_chamfers) {
    ways.emplace_back([&] {
      Edited edited =
          with_followers(blends, {Tangents::roll, true, manner.held}, {give, faces, prefix});
      edited.remark = "the chamfers beside it had to go along";
      return edited;
    });
  }
  const auto by_sweeping = [&](bool may_extrude) {
    const Adjacency marked_solid(with_marks);
    Blends marked_blends(marked_solid);
    const std::map<int, double> sizes = blends_on(marked_blends, faces, manner);
    Edited edited = sizes.empty() ? swept(marked_solid, by_mark, may_extrude, prefix)
                                  : with_blends_off(
                                        marked_blends, sizes, reach,
                                        [&](const Adjacency& sharp) {
                                          return swept(sharp, by_mark, may_extrude, prefix).body;
                                        },
                                        prefix);
    edited.body = unmarked(edited.body);
    return edited;
  };
  ways.emplace_back([&] { return by_sweeping(false); });
  ways.emplace_back([&] {
    Edited edited = by_sweeping(true);
    edited.remark = "its neighbours cannot be extended, so it has new straight sides";
    return edited;
  });
  return first_of(ways);
}

Edited move_faces(const Adjacency& solid, const Faces& faces, const Pose& motion,
                  const Manner& manner, const std::string& prefix) {
  if (std::ranges::all_of(faces, [&](int face) { return slides_within(solid, face, motion); })) {
    throw Error("that would only slide the face within itself");
  }
  Blends blends(solid);
  const auto give = [&](Following& following) {
    for (const int face : faces) {
      following.give(face, moved_surface(solid, face, motion));
    }
  };
  return first_of(
      ways_to_follow(blends, manner, {Tangents::roll, Tangents::slide}, {give, faces, prefix}));
}

Edited resize_blends(Blends& blends, const Faces& faces, double size, const Manner& manner,
                     const std::string& prefix) {
  const auto give = [&](Following& following) {
    for (const int face : faces) {
      if (blends.at(face) != nullptr) {
        following.resize(face, size);
      }
    }
  };
  std::vector<std::function<Edited()>> ways =
      ways_to_follow(blends, manner, {Tangents::roll}, {give, faces, prefix});
  ways.emplace_back([&] {
    std::map<int, double> sizes = blends_on(blends, faces, manner);
    for (const int face : faces) {
      sizes[face] = size;
    }
    return with_blends_off(
        blends, sizes, size, [](const Adjacency& sharp) { return sharp.solid(); }, prefix);
  });
  return first_of(ways);
}

Edited remove_faces(Blends& blends, const Faces& faces) {
  const Adjacency& solid = blends.solid();
  if (std::ranges::none_of(faces, [&](int face) { return is_free_blend(blends, face); })) {
    return defeatured(solid, faces);
  }

  // Among tori and free-form faces, the kernel's defeaturing can run for minutes.
  const auto is_ruled = [&](int face) {
    return solid.surface(face).kind <= mesh::SurfaceKind::cone;
  };
  std::vector<std::function<Edited()>> ways{
      [&] { return edited_by(solid, removal_of(blends, faces)); }};
  if (std::ranges::all_of(faces, is_ruled) &&
      std::ranges::all_of(solid.border_of(faces), is_ruled, &Link::other)) {
    ways.emplace_back([&] { return defeatured(solid, faces); });
  }
  return first_of(ways);
}

}  // namespace maquette::direct
