#include "modeler/assembly/reframing.hpp"

#include "modeler/assembly/matching.hpp"

namespace maquette::assembly {
namespace {

// Two points that show how a part lies. For an assembly: the mean of its children's middles, and
// the first child's middle. For a single part: its centroid, and the centre of its box.
std::array<Vec3, 2> landmarks_of(const Mockup& mockup, std::uint32_t part) {
  if (const mesh::Model* model = mockup.model(part)) {
    return {mesh::mass_of(*model).centroid, mockup.box(part).center()};
  }
  std::array<Vec3, 2> marks{Vec3::Zero(), Vec3::Zero()};
  double count = 0;
  for (const Use& child : mockup.tree().children(part)) {
    if (!mockup.box(child.part).isEmpty()) {
      const Vec3 middle = mockup.tree().pose(child) * landmarks_of(mockup, child.part)[0];
      marks = {marks[0] + (middle - marks[0]) / ++count, count == 1 ? middle : marks[1]};
    }
  }
  return marks;
}

// The frame in which the revised part lies most nearly as ours does.
Pose likeliest_frame(const Mockup& product, std::uint32_t ours, const Mockup& revision,
                     std::uint32_t theirs, const std::vector<Pose>& frames) {
  const std::array<Vec3, 2> own = landmarks_of(product, ours);
  const std::array<Vec3, 2> other = landmarks_of(revision, theirs);
  return std::ranges::min(frames, {}, [&](const Pose& frame) {
    const bool is_same = product.model(ours) != nullptr && revision.model(theirs) != nullptr &&
                         is_same_shape(*product.model(ours), *revision.model(theirs), frame);
    const double miss = (own[0] - frame * other[0]).norm() + (own[1] - frame * other[1]).norm();
    return is_same ? -1 : std::round(100 * miss);
  });
}

}  // namespace

Reframed reframed(const Mockup& product, Occurrence node, const Mockup& revision) {
  const Tree& tree = product.tree();
  const std::uint32_t top = tree.use_of(node).part;
  std::vector<bool> is_inside(tree.bom().parts.size());
  is_inside[top] = true;
  is_inside = tree.with_contents(std::move(is_inside));

  Bom bom = revision.tree().bom();
  mesh::Models models = revision.models();
  std::map<ModelId, Pose> pending;
  std::map<std::optional<PartId>, Pose> frames;
  for (const std::uint32_t ours : tree.bottom_up()) {
    const Part& own = tree.bom().parts[ours];
    // The whole product is exported where it is in the world.
    const Pose world = ours == tree.root().part ? tree.world_from(0).inverse() : Pose{};
    if (!is_inside[ours] || (own.datum == Pose{} && world == Pose{}) ||
        product.box(ours).isEmpty()) {
      continue;
    }
    const auto other = ours == top ? bom.parts.begin() + revision.tree().root().part
                                   : std::ranges::find(bom.parts, own.name, &Part::name);
    const auto theirs = static_cast<std::uint32_t>(other - bom.parts.begin());
    const Pose frame =
        other == bom.parts.end() || frames.contains(other->id)
            ? Pose{}
            : likeliest_frame(product, ours, revision, theirs, {{}, own.datum, world});
    if (frame == Pose{}) {
      continue;
    }

    frames[other->id] = frame;
    if (own.model && other->model &&
        is_same_shape(*product.model(ours), *revision.model(theirs), frame)) {
      other->model = own.model;
      models[*own.model] = product.models().at(*own.model);
    } else if (other->model) {
      pending[*other->model] = frame;
    }
  }

  for (Relation& relation : bom.relations) {
    if (frames.contains(relation.parent) || frames.contains(relation.child)) {
      const auto frame_of = [&](std::optional<PartId> part) {
        return frames.contains(part) ? frames.at(part) : Pose{};
      };
      relation.imported = relation.parent_from_child =
          tidied(frame_of(relation.parent) * relation.parent_from_child *
                 frame_of(relation.child).inverse());
    }
  }
  return {{Tree(std::move(bom)), std::move(models)}, std::move(pending)};
}

void Reframed::settle(Bom& merged) const {
  std::map<PartId, Pose> frames;
  for (Part& part : merged.parts) {
    if (part.model && pending.contains(*part.model)) {
      frames[part.id] = pending.at(*part.model);
      part.datum = {};
    }
  }
  for (Relation& relation : merged.relations) {
    if (const auto frame = frames.find(relation.child); frame != frames.end()) {
      relation.parent_from_child = tidied(relation.parent_from_child * frame->second);
      relation.imported = relation.imported
                              ? std::optional(tidied(*relation.imported * frame->second))
                              : std::nullopt;
    }
  }
}

}  // namespace maquette::assembly
