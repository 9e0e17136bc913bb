#include "app/ui/part/feature_finder.hpp"
#include "modeler/design/feature/kinds/direct_edit.hpp"

namespace maquette::ui {
namespace {

std::vector<Vec3> points_for(const FeatureDraft* draft, const std::string& key) {
  std::vector<Vec3> points;
  if (draft != nullptr && draft->picked.contains(key)) {
    for (const FeatureDraft::Picked& one : draft->picked.at(key)) {
      points.push_back(one.point.value());
    }
  }
  return points;
}

}  // namespace

void FeatureFinder::update(const std::shared_ptr<project::Document>& document,
                           const assembly::Part& part, const FeatureDraft* draft) {
  Question question{part.model, points_for(draft, "face"), points_for(draft, "without"),
                    points_for(draft, "from")};
  if (draft != nullptr) {
    // A deletion sees a round as a round, and a hole as a hole.
    question.kind =
        draft->chooses_action ? direct::Operation::Kind::erase : operation_kind_of(draft->feature);
    question.faces_only = draft->feature.choice("only") == "yes";
    question.alike = draft->feature.choice("alike") == "yes";
  }
  const Question last = std::exchange(asked_, question);
  if (last == question) {
    return;
  }
  if (last.model != question.model || last.faces != question.faces) {
    sighting_ = nullptr;
  }
  is_current_ = false;
  problem_.clear();
  if (!question.model || question.faces.empty()) {
    return;
  }
  background_.add([=, this](const commands::Context& context) -> Background::Finish {
    std::shared_ptr<const direct::Sighting> found;
    std::string problem;
    try {
      context.progress.begin("Finding the feature");
      found =
          std::make_shared<direct::Sighting>(direct::sight({document->geometry_of(*question.model),
                                                            {},
                                                            question.faces,
                                                            question.without,
                                                            {question.kind},
                                                            question.faces_only,
                                                            question.alike,
                                                            question.from},
                                                           context.workers, context.progress));
    } catch (const Error& error) {
      problem = fmt::format("That will not do: {}.", error.what());
    }
    return [=, this] {
      if (question == asked_) {
        sighting_ = found;
        is_current_ = true;
        problem_ = problem;
      }
    };
  });
}

}  // namespace maquette::ui
