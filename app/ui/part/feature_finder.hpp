// Finds, in the background, the feature that the picks of a new direct edit stand for.
#pragma once

#include "app/commands/document.hpp"
#include "app/ui/part/feature_draft.hpp"
#include "app/ui/shell/background.hpp"
#include "modeler/design/direct/jobs.hpp"

namespace maquette::ui {

class FeatureFinder {
 public:
  explicit FeatureFinder(Background& background) : background_(background) {}

  /// Call once a frame. `draft` is null unless it is of a new direct edit.
  void update(const std::shared_ptr<project::Document>& document, const assembly::Part& part,
              const FeatureDraft* draft);

  /// The feature that was found, in the part's frame. Null until it is known.
  const std::shared_ptr<const direct::Sighting>& sighting() const { return sighting_; }

  /// Whether that is for the draft as it is now. After a change of its action, the last one is
  /// kept.
  bool is_current() const { return is_current_; }

  /// Why no feature was found, if the picks will not do.
  const std::string& problem() const { return problem_; }

 private:
  struct Question {
    std::optional<ModelId> model;
    std::vector<Vec3> faces;
    std::vector<Vec3> without;
    std::vector<Vec3> from;
    direct::Operation::Kind kind = {};
    bool faces_only = false;
    bool alike = false;

    bool operator==(const Question&) const = default;
  };

  Background& background_;
  Question asked_;
  std::shared_ptr<const direct::Sighting> sighting_;
  bool is_current_ = false;
  std::string problem_;
};

}  // namespace maquette::ui
