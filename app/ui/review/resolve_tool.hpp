// The proposals that would clear the finding or the problem in focus. The chosen one is shown as a
// ghost.
#pragma once

#include "app/project/document.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/viewport/view_state.hpp"

namespace maquette::ui {

class ResolveTool {
 public:
  ResolveTool(ViewState& view_state, Background& background)
      : view_state_(view_state), background_(background) {}

  /// Call once a frame. The proposals end with an edit, and when the user turns to something else.
  void update(const std::shared_ptr<const assembly::Mockup>& mockup);
  void add_to(ToolOverlay& overlay, LengthUnit unit) const;
  void forget();

  /// Looks for moves in the background, and then for changes.
  void resolve(const std::shared_ptr<project::Document>& document,
               const std::shared_ptr<const project::Review>& review);
  const std::optional<remedy::Resolution>& resolution() const { return resolution_; }
  bool looks_for_changes() const { return background_.is_busy_with(Topic::advice); }

  /// The proposal that is shown, or null. It is the best one until the user chooses another.
  const remedy::Proposal* proposal() const;
  void choose(const remedy::Plan& plan) { chosen_ = plan; }

  /// The product that the proposals are for.
  const std::shared_ptr<const assembly::Mockup>& mockup() const { return mockup_; }

 private:
  ViewState& view_state_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  std::uint64_t finding_id_ = 0;
  std::uint64_t era_ = 0;  ///< Answers to questions of an earlier era are dropped.
  std::optional<remedy::Resolution> resolution_;
  std::optional<remedy::Plan> chosen_;
};

}  // namespace maquette::ui
