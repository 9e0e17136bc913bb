#include "modeler/base/error.hpp"
#include "modeler/kernel/brep.hpp"
#include "tests/support/step_builder.hpp"
#include "tools/benchmarks/rows.hpp"

#include <nlohmann/json.hpp>

namespace maquette::bench {
namespace {

constexpr std::size_t occurrences = 100'000;
constexpr double most_megabytes = 1000;

// Copies of the subject on a square grid, just clear of each other, with no hierarchy at all.
std::string flat_copies(const Subject& subject, std::size_t copies) {
  support::StepBuilder step;
  std::map<ModelId, support::StepBuilder::Product> products;
  for (const auto& [id, geometry] : subject.geometries) {
    std::vector<support::StepBuilder::Entity> items;
    for (const kernel::Shape& shape : geometry) {
      items.push_back(step.item(kernel::Solid(kernel::read_brep(shape.data))));
    }
    products[id] = step.product(fmt::format("part {}", products.size() + 1), items);
  }

  Box box;
  for (const Placed& part : subject.parts) {
    box.extend(part.box);
  }
  const auto top = step.product("copies");
  const auto side = static_cast<std::size_t>(std::ceil(std::sqrt(copies)));
  for (std::size_t copy = 0; copy < copies; ++copy) {
    const Vec3 cell = Eigen::Vector3<std::size_t>(copy % side, copy / side, 0).cast<double>();
    const Pose shift = translation(cell.cwiseProduct(box.sizes() + Vec3::Ones()));
    for (const Placed& part : subject.parts) {
      const Pose pose = shift * part.world_from_part;
      pose.linear.determinant() > 0 ? step.use(top, products[part.model], pose)
                                    : step.map(top, products[part.model], pose);
    }
  }
  return step.text();
}

std::size_t count_in(const support::Outcome& outcome, const char* kind) {
  return nlohmann::json::parse(outcome.out)["counts"][kind];
}

}  // namespace

Row hundred_thousand(const Subject& subject) {
  const std::size_t copies = (occurrences - 1) / subject.parts.size() + 1;
  const std::string one = subject.folder.write("one.step", flat_copies(subject, 1));
  const std::string many = subject.folder.write("many.step", flat_copies(subject, copies));
  const std::string project = subject.folder / "many.maq";

  Row row{0, {{"occurrences", copies * subject.parts.size()}}};
  const auto measure = [&](const std::string& name, support::Words words) {
    auto [outcome, megabytes] = run_measured(std::move(words));
    if (outcome.status > 1 || megabytes > most_megabytes) {
      throw Error("`maquette {}` took {:.0f} MB and ended with status {}. {}", name, megabytes,
                  outcome.status, outcome.err);
    }
    row.seconds += outcome.seconds;
    row.figures[name + "_seconds"] = outcome.seconds;
    row.figures[name + "_MB"] = megabytes;
    return outcome;
  };
  measure("import", {"import", many, "-o", project, "--force"});
  measure("render", {"render", project, "-o", subject.folder / "many.png"});
  const std::size_t found =
      count_in(measure("check", {"check", project, "--only", "interference", "--json"}), "clash");
  const std::size_t offsets =
      count_in(measure("fit_up", {"check", project, "--only", "fit-up", "--json"}), "hole_offset");

  const std::size_t each =
      count_in(run_or_throw({"check", one, "--only", "interference", "--json"}, 1), "clash");
  if (subject.parts.size() > 1 && found != copies * each) {
    throw Error("{} copies with {} clashes each gave {}.", copies, each, found);
  }
  if (offsets != copies * count_in(run_or_throw({"check", one, "--json"}, 1), "hole_offset")) {
    throw Error("{} copies gave {} hole offsets, which is not as many for each as for one.", copies,
                offsets);
  }
  row.figures["clashes"] = static_cast<double>(found);
  return row;
}

}  // namespace maquette::bench
