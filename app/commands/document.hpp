// What is open: a project, or another file read on the fly and never changed.
#pragma once

#include "app/commands/context.hpp"
#include "app/report/review.hpp"
#include "db/history.hpp"
#include "db/project.hpp"

#include <filesystem>

namespace maquette::commands {

/// Use one from one thread at a time. The mock-ups and reviews that it hands out can be shared.
/// Everything throws `Error` or `Cancelled`, and then leaves the document as it was.
class Document {
 public:
  /// `encoding` is for a file that is not a project; empty to guess.
  static Document open(const std::filesystem::path& file, const std::string& encoding,
                       const Context& context);

  explicit Document(assembly::Draft draft);

  const std::shared_ptr<const assembly::Mockup>& mockup() const { return mockup_; }

  /// Null until it is kept as a project. Only a project can be edited.
  const db::Project* project() const { return project_.get(); }

  /// Writes a file that is not a project yet as one, and goes on in that.
  void keep_as(const std::filesystem::path& file);

  /// Takes in edits of the project, whoever made them.
  void refresh(const Context& context);

  /// With `fresh`, stored pair results are not used.
  report::Review check(const interference::Settings& settings, bool fresh, const Context& context);

  /// A check that leaves no trace: no status changes, and nothing counts as resolved.
  report::Review look(const interference::Settings& settings, const Context& context);

 private:
  Document() = default;

  report::Review run_check(const interference::Settings& settings, bool fresh,
                           const Context& context);

  std::shared_ptr<const mesh::Model> load_model(ModelId id, const Context& context) const;

  std::unique_ptr<db::Project> project_;
  assembly::Draft draft_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  db::CheckMemory memory_;
  double load_seconds_ = 0;
};

/// Throws an `Error` if `output` is one of the `inputs`, or if it exists and `force` is not set.
void protect(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs,
             bool force);

}  // namespace maquette::commands
