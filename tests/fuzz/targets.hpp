// The readers of text and bytes that come from outside, each as a function for a fuzzer.
#pragma once

#include "app/commands/document.hpp"

namespace maquette::fuzz {

/// What the targets share. Its folder keeps a project, whose random ids some inputs refer to.
class Ground {
 public:
  explicit Ground(std::filesystem::path where) : folder(std::move(where)) {}

  /// The demo of the gear box's layout, which is built if it is not there yet.
  const std::shared_ptr<project::Document>& document();

  std::filesystem::path folder;
  kernel::Workers workers;
  Progress progress;
  commands::Context context{{workers, progress, [](const std::string&) {}}, {}};

 private:
  std::shared_ptr<project::Document> document_;
};

struct Target {
  std::string_view name;

  /// Throws `Error` for bad input. Any other way of ending is a fault.
  void (*read)(const std::string& bytes, Ground& ground);
};

std::span<const Target> all_targets();
const Target& target_named(std::string_view name);

/// Sound inputs, for a fuzzer to start from.
std::vector<std::string> seeds_for(std::string_view target, Ground& ground);

}  // namespace maquette::fuzz
