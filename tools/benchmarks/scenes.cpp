#include "tools/benchmarks/scenes.hpp"

#include "modeler/base/error.hpp"
#include "modeler/exchange/export.hpp"
#include "tools/benchmarks/variations.hpp"

#include <fmt/format.h>

#include <random>
#include <utility>

namespace maquette::bench {

namespace {

using assembly::Draft;

constexpr double gap = 1;
constexpr double heap_pitch = 35;
constexpr std::size_t group_size = 100;

// With the subject's parts and models, and with no use of them yet.
Draft stock_of(const Subject& subject) {
  Draft draft{subject.mockup->tree().bom(), subject.mockup->models(), subject.whole_geometries};
  std::erase_if(draft.bom.relations, [](const auto& relation) { return !relation.parent; });
  return draft;
}

// `build` returns the root.
const Scene& made(const Subject& subject, const std::string& name,
                  const std::function<PartId(Draft&)>& build) {
  std::shared_ptr<const Scene>& scene = subject.scenes[name];
  if (scene) {
    return *scene;
  }
  Draft draft = stock_of(subject);
  const PartId root = build(draft);
  draft.bom.relate(std::nullopt, root);
  draft.bom.drop_unused();
  draft.bom.number_siblings();
  const assembly::Mockup mockup(assembly::Tree(std::move(draft.bom)), draft.models);

  const std::string step = kept_file(name + ".step");
  kernel::Workers workers;
  Progress progress;
  exchange::export_file({exchange::outline_of(mockup, {0}, false), step,
                         [&](ModelId id) { return draft.geometries.at(id); }, true, workers,
                         progress});
  const std::string project = kept_file(name + ".maq");
  scene = std::make_shared<Scene>(Scene{step, project, mockup.tree().placed_parts(),
                                        run_measured({"import", step, "-o", project, "--force"})});
  return *scene;
}

// For each level of the rows, the step from one member of a line to the next.
std::vector<Vec3> pitches_for(const Subject& subject, std::size_t copies) {
  Vec3 size = subject.mockup->world_box(0).sizes() + Vec3::Constant(gap);
  std::vector<Vec3> pitches;
  for (int axis = 0; copies > 1; copies /= 10, axis = (axis + 1) % 3) {
    pitches.emplace_back(size[axis] * Vec3::Unit(axis));
    size[axis] *= 10;
  }
  return pitches;
}

// Each part with geometry, at its place in the subject.
std::vector<std::pair<PartId, Pose>> leaves_of(const Subject& subject) {
  const assembly::Tree& tree = subject.mockup->tree();
  std::vector<std::pair<PartId, Pose>> leaves;
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    if (tree.part(at.use).model) {
      leaves.emplace_back(tree.part(at.use).id, at.world_from_part);
    }
    return true;
  });
  return leaves;
}

}  // namespace

const Scene& rows_of(const Subject& subject, std::size_t copies) {
  return made(subject, fmt::format("rows-{}", copies), [&](Draft& draft) {
    const assembly::Tree& tree = subject.mockup->tree();
    PartId member = tree.part(tree.root()).id;
    Pose pose = tree.pose(tree.root());
    std::size_t count = 1;
    for (const Vec3& pitch : pitches_for(subject, copies)) {
      const PartId line = draft.bom.add({.name = fmt::format("rows of {}", count *= 10)});
      for (int place = 0; place < 10; ++place) {
        draft.bom.relate(line, member, translation(place * pitch) * pose);
      }
      member = line;
      pose = {};
    }
    return member;
  });
}

std::string largest_file(const Subject& subject) {
  if (subject.files.empty()) {
    return rows_of(subject, 1).step;
  }
  return std::ranges::max(subject.files, {},
                          [](const std::string& file) { return std::filesystem::file_size(file); });
}

const Scene& flat_of(const Subject& subject, std::size_t copies) {
  return made(subject, fmt::format("flat-{}", copies), [&](Draft& draft) {
    const PartId root = draft.bom.add({.name = "flat"});
    const std::vector<Vec3> pitches = pitches_for(subject, copies);
    const auto leaves = leaves_of(subject);
    for (std::size_t copy = 0; copy < copies; ++copy) {
      Vec3 shift = Vec3::Zero();
      std::size_t digits = copy;
      for (const Vec3& pitch : pitches) {
        shift += static_cast<double>(std::exchange(digits, digits / 10) % 10) * pitch;
      }
      for (const auto& [part, pose] : leaves) {
        draft.bom.relate(root, part, translation(shift) * pose);
      }
    }
    return root;
  });
}

const Scene& heap_of(const Subject& subject, std::size_t parts) {
  return made(subject, fmt::format("heap-{}", parts), [&](Draft& draft) {
    std::mt19937_64 random(parts);
    std::uniform_real_distribution<double> along(0, heap_pitch * std::cbrt(parts));
    std::normal_distribution<double> normal;
    const auto leaves = leaves_of(subject);
    const PartId root = draft.bom.add({.name = "heap"});
    PartId group{};
    for (std::size_t count = 0; count < parts; ++count) {
      if (count % group_size == 0) {
        group = draft.bom.add({.name = fmt::format("group {}", count / group_size + 1)});
        draft.bom.relate(root, group);
      }
      const PartId part = leaves[random() % leaves.size()].first;
      const Vec3 middle = mesh::box_of(*draft.models.at(*draft.bom.part(part).model)).center();
      const Eigen::Quaterniond turn{normal(random), normal(random), normal(random), normal(random)};
      const Vec3 place{along(random), along(random), along(random)};
      draft.bom.relate(group, part,
                       Pose{turn.normalized().toRotationMatrix(), place} * translation(-middle));
    }
    return root;
  });
}

const Scene& unique_parts(const Subject& subject, std::size_t parts) {
  return made(subject, fmt::format("unique-{}", parts), [&](Draft& draft) {
    draft = variations_of_demos(parts);
    Vec3 pitch = Vec3::Zero();
    for (const auto& [id, model] : draft.models) {
      pitch = pitch.cwiseMax(mesh::box_of(*model).sizes() + Vec3::Constant(gap));
    }

    const std::vector<assembly::Part> stock = draft.bom.parts;
    const PartId root = draft.bom.add({.name = "unique"});
    const auto side = static_cast<std::size_t>(std::ceil(std::cbrt(parts)));
    for (std::size_t at = 0; at < stock.size(); ++at) {
      const Eigen::Vector3<std::size_t> cell(at % side, at / side % side, at / side / side);
      const Vec3 middle = mesh::box_of(*draft.models.at(*stock[at].model)).center();
      draft.bom.relate(root, stock[at].id,
                       translation(cell.cast<double>().cwiseProduct(pitch) - middle));
    }
    return root;
  });
}

}  // namespace maquette::bench
