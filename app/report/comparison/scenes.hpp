// How a comparison is shown, in the window and in pictures alike.
#pragma once

#include "app/project/comparison.hpp"
#include "render/scene.hpp"

namespace maquette::report {

/// The colour that stands for a kind of change.
Colour colour_of(compare::Change::Kind kind);

/// Safe to use from many threads.
class ComparisonScenes {
 public:
  enum class Side : std::uint8_t { before, after, both };

  /// What is looked at: one change, one of the comparison's problems, or with neither all changes.
  struct Focus {
    std::optional<std::size_t> change = {};
    std::optional<std::size_t> problem = {};

    bool operator==(const Focus&) const = default;
  };

  struct Shot {
    std::shared_ptr<const render::Scene> scene;
    render::View view;  ///< The caller sets its camera and its size.
  };

  /// Shapes the material that was added and removed. Throws `Cancelled`.
  ComparisonScenes(std::shared_ptr<const project::Comparison> comparison, Progress& progress);

  const project::Comparison& comparison() const { return *comparison_; }

  Shot shot_of(Side side, const Focus& focus, LengthUnit unit) const;

  /// Points the camera at what is in focus, from the direction that it has.
  void frame(render::View& view, const Focus& focus) const;

  /// The change that an instance of a shot's scene belongs to, if it belongs to one.
  std::optional<std::size_t> change_at(Side side, render::Instance instance) const;

 private:
  struct Skin {
    std::size_t change;
    bool is_added;
  };

  void add_skins(render::Scene& scene, render::Scene::Node& top, std::size_t change,
                 const Progress& progress);
  void show_change(render::Styles& styles, Side side, std::size_t at) const;
  void annotate(render::View& view, const compare::Change& change, LengthUnit unit) const;
  Shot shot_of_problem(Side side, const project::ProblemTrend& problem) const;

  std::shared_ptr<const project::Comparison> comparison_;
  std::array<std::shared_ptr<const render::Scene>, 3> scenes_;  ///< By side.

  // In the scene of both, the new product begins at the instance 1. The old one and the skins
  // follow.
  render::Instance first_old_ = 0;
  render::Instance first_skin_ = 0;
  std::vector<Skin> skins_;
};

}  // namespace maquette::report
