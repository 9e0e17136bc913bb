#include "modeler/exchange/step_bodies.hpp"

#include "modeler/base/parallel.hpp"
#include "modeler/exchange/step_excerpt.hpp"
#include "modeler/exchange/step_tessellation.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

// One solid, or surfaces that belong together.
struct Task {
  std::size_t shape;
  std::vector<Item> items;
  bool is_solid;
  LoadedShape result;
};

bool stands_alone(const StepFile& file, const Item& item) {
  return item.kind == ItemKind::solid || file.type_of(item.id) == "TESSELLATED_SOLID";
}

std::vector<Task> plan(std::span<const ProductShape> shapes) {
  std::vector<Task> tasks;
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    for (const Item& item : shapes[index].product->items) {
      const bool is_solid = stands_alone(*shapes[index].file, item);
      const auto takes_it = [&](const Task& task) {
        const Item& other = task.items.front();
        return task.shape == index && !task.is_solid && other.units == item.units &&
               other.product_from_item == item.product_from_item &&
               (other.kind == ItemKind::tessellation) == (item.kind == ItemKind::tessellation);
      };
      if (is_solid || tasks.empty() || !takes_it(tasks.back())) {
        tasks.push_back({index, {}, is_solid, {}});
      }
      tasks.back().items.push_back(item);
    }
  }
  return tasks;
}

LoadedShape load(const ProductShape& shape, std::span<const Item> items, kernel::Workers& workers,
                 const Progress& progress) {
  LoadedShape loaded;
  try {
    if (items.front().kind == ItemKind::tessellation) {
      loaded.bodies.push_back(read_tessellation(*shape.file, *shape.colours, items, shape.scale));
    } else {
      loaded.bodies = kernel::transfer(excerpt(*shape.file, *shape.colours, items, shape.scale),
                                       workers, progress);
    }
  } catch (const Error& error) {
    loaded.problem = error.what();
  }
  return loaded;
}

bool is_solid(const kernel::MeshedShape& meshed) {
  return meshed.body.role == mesh::Role::solid;
}

// Loose surfaces beside a solid are construction geometry, and their faults do not matter.
LoadedShape combine(std::span<Task> tasks) {
  const bool has_declared_solid = std::ranges::any_of(
      tasks, [](const Task& task) { return task.is_solid && !task.result.bodies.empty(); });
  const bool has_closed_shell = std::ranges::any_of(
      tasks, [](const Task& task) { return std::ranges::any_of(task.result.bodies, is_solid); });

  LoadedShape whole;
  const auto note = [&](const std::string& problem) {
    whole.problem = whole.problem.empty() ? problem : whole.problem;
  };
  for (Task& task : tasks) {
    if (task.is_solid || !has_declared_solid) {
      note(task.result.problem);
    }
    for (kernel::MeshedShape& meshed : task.result.bodies) {
      if (!task.is_solid && (has_declared_solid || (has_closed_shell && !is_solid(meshed)))) {
        meshed.shape.construction = 1;
        meshed.body.role = mesh::Role::construction;
      } else {
        note(meshed.body.flaw);
      }
      whole.bodies.push_back(std::move(meshed));
    }
  }
  return whole;
}

}  // namespace

std::vector<LoadedShape> load_shapes(std::span<const ProductShape> shapes, kernel::Workers& workers,
                                     Progress& progress) {
  std::vector<Task> tasks = plan(shapes);
  progress.begin("Loading parts", tasks.size());
  side_by_side(tasks.size(), [&](std::size_t index) {
    tasks[index].result = load(shapes[tasks[index].shape], tasks[index].items, workers, progress);
    progress.advance();
  });

  std::vector<LoadedShape> loaded;
  loaded.reserve(shapes.size());
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    loaded.push_back(combine(std::ranges::equal_range(tasks, index, {}, &Task::shape)));
  }
  return loaded;
}

}  // namespace maquette::exchange
