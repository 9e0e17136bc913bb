// The share of a product that goes into a page. What is not in its scene cannot get into the file.
#pragma once

#include "app/report/pictures/picture.hpp"
#include "modeler/base/progress.hpp"

namespace maquette::report {

class Excerpt {
 public:
  /// With `only_skin`, the top holds the visible parts directly, each with its visible faces.
  /// Throws `Cancelled`.
  Excerpt(const assembly::Mockup& mockup, Occurrence top, bool only_skin, Progress& progress);

  const render::Scene& scene() const { return scene_; }
  bool is_whole() const { return kept_.front() == 0 && !is_skin_; }
  bool is_skin() const { return is_skin_; }

  Occurrence occurrence_of(render::Instance instance) const { return kept_[instance]; }
  bool has(Occurrence node) const { return std::ranges::binary_search(kept_, node); }

  /// Whether a text has the name of a part that is left out.
  bool gives_away(std::string_view text) const;

  /// A view of the whole product as one of this scene.
  render::View adapted(render::View view) const;

 private:
  void take_subassembly(const assembly::Tree& tree, Occurrence top);
  void take_skin(const assembly::Mockup& mockup, Occurrence top, Progress& progress);

  render::Scene scene_;
  Occurrences kept_;  ///< One for each instance, in rising order.
  bool is_skin_;
  std::set<std::string_view> names_left_out_;
};

}  // namespace maquette::report
