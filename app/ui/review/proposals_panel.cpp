#include "app/ui/review/proposals_panel.hpp"

#include "app/report/moving/proposals.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

void draw_proposal_row(Session& session, const remedy::Proposal& proposal, int place) {
  const assembly::Tree& tree = session.view_state().tree();
  const interference::Finding& finding = *session.view_state().finding();
  if (begin_row(2 + place, &proposal == session.resolve_tool().proposal())) {
    session.resolve_tool().choose(proposal.plan);
  }
  mark_widget(Widget::proposal_row, place);
  const Occurrence subject = proposal.plan.subject();
  symbol(Symbol::disc, tree.holds(subject, finding.a)   ? report::first_part_colour
                       : tree.holds(subject, finding.b) ? report::second_part_colour
                                                        : theme().faint);
  const auto [what, amount] = report::heading_of(tree, proposal.plan, session.unit());
  clipped_text(what, {},
               std::max(ImGui::GetContentRegionAvail().x - width_of(amount) - em(0.6F), em(3)));
  text_at_end(amount);
}

}  // namespace

void toggle_resolution(Session& session) {
  ResolveTool& resolve_tool = session.resolve_tool();
  resolve_tool.resolution() ? resolve_tool.forget()
                            : resolve_tool.resolve(session.snapshot()->document, session.review());
}

void apply_proposal(Session& session) {
  ResolveTool& resolve_tool = session.resolve_tool();
  const remedy::Plan plan = resolve_tool.proposal()->plan;
  resolve_tool.forget();
  session.edit([plan, mockup = resolve_tool.mockup()](
                   project::Edit& edit) { return carry_out(edit, plan, *mockup); },
               project::sharing_for(plan.only_here));
}

void draw_proposals(Session& session) {
  const ResolveTool& resolve_tool = session.resolve_tool();
  const remedy::Resolution& resolution = *resolve_tool.resolution();
  section(!resolution.proposals.empty() || resolve_tool.looks_for_changes() ? "Proposals"
                                                                            : "No proposal");
  int place = 0;
  for (const remedy::Proposal& proposal : resolution.proposals) {
    draw_proposal_row(session, proposal, place++);
  }
  if (resolve_tool.looks_for_changes()) {
    text("Looking for changes of parts…", theme().faint);
  }
  const remedy::Proposal* shown = resolve_tool.proposal();
  if (shown == nullptr) {
    wrapped_text(resolution.remark);
    return;
  }

  const assembly::Tree& tree = session.view_state().tree();
  const bool applies =
      accent_button(shown->plan.changes_shapes() ? "Apply the change" : "Apply the move");
  tooltip("Shift+Enter");
  for (const std::string& step : shown->plan.changes_shapes()
                                     ? report::steps_of(tree, shown->plan, session.unit(), false)
                                     : std::vector<std::string>()) {
    wrapped_text(step);
  }
  wrapped_text(report::cost_of(*shown), theme().faint);
  for (const std::string& line : report::drawbacks_of(tree, *shown, session.unit())) {
    wrapped_text(line, theme().warning);
  }
  if (!resolution.remark.empty() && !shown->plan.changes_shapes()) {
    wrapped_text(resolution.remark, theme().faint);
  }
  if (applies) {
    apply_proposal(session);
  }
}

}  // namespace maquette::ui
