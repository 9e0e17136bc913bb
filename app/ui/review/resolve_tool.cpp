#include "app/ui/review/resolve_tool.hpp"

#include "app/report/positions.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {

void ResolveTool::update(const std::shared_ptr<const assembly::Mockup>& mockup) {
  const std::uint64_t id = view_state_.finding() != nullptr ? view_state_.finding()->id : 0;
  if (mockup != mockup_ || id != finding_id_) {
    mockup_ = mockup;
    finding_id_ = id;
    forget();
  }
}

void ResolveTool::forget() {
  ++era_;
  background_.drop(Topic::advice);
  resolution_.reset();
  chosen_.reset();
}

void ResolveTool::resolve(const std::shared_ptr<project::Document>& document,
                          const std::shared_ptr<const project::Review>& review) {
  update(review->mockup);
  forget();
  const project::ToResolve asked{place_of(*review, to_hex(finding_id_)).value(),
                                 view_state_.is_on_a_whole_problem()};
  const auto add_changes = [=, this, era = era_](
                               remedy::Resolution found,
                               const commands::Context& context) -> Background::Finish {
    document->add_changes(found, *review, asked, context);
    return [=, this] {
      if (era == era_) {
        resolution_ = found;
      }
    };
  };
  const auto find_moves = [=, this,
                           era = era_](const commands::Context& context) -> Background::Finish {
    return [=, this, moves = document->resolve(*review, asked, context)] {
      if (era == era_) {
        resolution_ = moves;
        background_.add(std::bind_front(add_changes, moves), Topic::advice);
      }
    };
  };
  background_.add(find_moves, Topic::advice);
}

const remedy::Proposal* ResolveTool::proposal() const {
  if (!resolution_ || resolution_->proposals.empty()) {
    return nullptr;
  }
  const auto chosen = std::ranges::find_if(
      resolution_->proposals, [&](const remedy::Proposal& one) { return one.plan == chosen_; });
  return chosen != resolution_->proposals.end() ? &*chosen : resolution_->proposals.data();
}

void ResolveTool::add_to(ToolOverlay& overlay, LengthUnit unit) const {
  const remedy::Proposal* shown = proposal();
  if (shown == nullptr || shown->plan.moves.empty()) {
    return;
  }
  // One ghost has one motion, so it shows the moves that are like the first.
  const motion::Motion& first = shown->plan.moves.front().motion;
  overlay.is_assembled = true;
  overlay.ghost = {{}, first.pose()};
  for (const auto& [nodes, motion] : shown->plan.moves) {
    if (is_same_place(motion.pose(), first.pose())) {
      std::ranges::copy(nodes, std::back_inserter(overlay.ghost->nodes));
    }
  }
  const Vec3& from = view_state_.finding()->verdict.point;
  overlay.dimension = {from, first.pose() * from, free_way_colour};
  overlay.caption = report::describe(first, unit);
}

}  // namespace maquette::ui
