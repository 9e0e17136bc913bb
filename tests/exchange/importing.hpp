// Imports what a test has built, and looks the result up by path.
#pragma once

#include "modeler/exchange/import.hpp"
#include "tests/expect.hpp"
#include "tests/support/process.hpp"
#include "tests/support/product.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::exchange {

class Importing : public testing::Test {
 protected:
  void read(const std::string& text, const std::string& encoding = "") {
    const std::filesystem::path file = folder.write("file.step", text);
    Imported imported = import_files({&file, 1}, {encoding, ""}, workers, progress);
    notices = imported.notices;
    mockup.emplace(assembly::Tree(imported.draft.bom), imported.draft.models);
  }

  void read() { read(step.text()); }

  const assembly::Tree& tree() const { return mockup->tree(); }
  assembly::Use use(const std::string& path) const { return tree().use_of(tree().find(path)); }
  const assembly::Part& part(const std::string& path) const { return tree().part(use(path)); }

  const mesh::Model& model(const std::string& path) const {
    return *mockup->models().at(part(path).model.value());
  }

  double volume(const std::string& path) const { return mesh::mass_of(model(path)).volume; }

  Vec3 centroid(const std::string& path) const {
    return tree().world_from(tree().find(path)) * mesh::mass_of(model(path)).centroid;
  }

  support::StepBuilder step;
  support::Folder folder;
  kernel::Workers workers;
  Progress progress;
  std::vector<std::string> notices;
  std::optional<assembly::Mockup> mockup;
};

}  // namespace maquette::exchange
