#include "app/ui/team/team_panel.hpp"

#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

void draw_conflict(Session& session, const db::Conflict& conflict) {
  ImGui::PushID(static_cast<int>(conflict.number));
  wrapped_text("Conflict: " + conflict.description, theme().warning);
  for (const auto& [what, mine, theirs, their_edit] : conflict.sides) {
    wrapped_text(capitalised(what));
    if (!mine.empty()) {
      wrapped_text("Yours: " + mine, theme().faint);
      wrapped_text("Theirs: " + theirs + (their_edit.empty() ? "" : " (" + their_edit + ")"),
                   theme().faint);
    }
  }
  for (const std::string side : {"mine", "theirs"}) {
    if (ImGui::Button(("Keep " + side).c_str())) {
      session.run("conflicts", {{"NUMBER", {std::to_string(conflict.number)}}, {"--keep", {side}}});
    }
    mark_widget(Widget::keep_side, side);
    ImGui::SameLine();
  }
  ImGui::NewLine();
  ImGui::Separator();
  ImGui::PopID();
}

void draw_arrivals(Session& session) {
  for (const auto& [id, cause] : session.team().arrivals()) {
    const std::vector<problems::Problem>& all = session.review()->problems;
    if (const auto problem = std::ranges::find(all, id, &problems::Problem::id);
        problem != all.end()) {
      wrapped_text(problem->title.in(session.unit()), theme().accent);
      mark_widget(Widget::arrival_row);
      if (is_link_clicked()) {
        session.view_state().focus_problem(*problem);
      }
      wrapped_text(cause, theme().faint);
    }
  }
}

void draw_people(Session& session) {
  TeamTool& team = session.team();
  std::set<std::string> seen;
  for (const db::Person& person : team.state().others) {
    if (!seen.insert(person.name).second) {
      continue;
    }
    const bool is_followed = team.followed() == person.name;
    ImGui::PushID(static_cast<int>(seen.size()));
    if (toggle_button("Follow", is_followed, em(5))) {
      team.follow(is_followed ? "" : person.name);
    }
    mark_widget(Widget::follow_person, person.name);
    tooltip("Show what they look at and select");
    ImGui::PopID();
    ImGui::SameLine();
    clipped_text(person.name + (person.follows == session.user() ? " (follows you)" : ""));
  }
  if (seen.empty()) {
    text("Nobody else has it open.", theme().faint);
  }
}

void draw_claims(Session& session) {
  const assembly::Tree& tree = session.view_state().tree();
  std::set<PartId> seen;
  for (const Occurrence node :
       tree.has_claims()
           ? occurrences_where(tree, [](const assembly::Part& part) { return !part.owner.empty(); })
           : Occurrences()) {
    if (const assembly::Part& part = tree.part_at(node); seen.insert(part.id).second) {
      clipped_text(part.name + ": " + part.owner, theme().accent);
      if (is_link_clicked()) {
        session.view_state().select({node});
      }
    }
  }
  if (seen.empty()) {
    wrapped_text(
        "Nothing is claimed. Claim a subassembly to hear of the problems that others bring to it.",
        theme().faint);
  }
}

}  // namespace

std::string team_status_of(Session& session) {
  if (!session.team().is_active()) {
    return "";
  }
  const project::Live::State& state = session.team().state();
  const std::size_t conflicts = session.snapshot()->conflicts.size();
  return (state.is_connected      ? "Live"
          : state.trouble.empty() ? "Connecting"
                                  : "Offline") +
         (state.unsent > 0 ? ", " + counted(state.unsent, "edit") + " to send" : "") +
         (conflicts > 0 ? ", " + counted(conflicts, "conflict") : "") +
         (session.team().followed().empty() ? "" : ", following " + session.team().followed());
}

void draw_team(Session& session) {
  const std::shared_ptr<const Snapshot> snapshot = session.snapshot();
  const project::Live::State& state = session.team().state();
  const db::Link link = snapshot->link.value_or(db::Link());
  const bool has_arrivals = !session.team().arrivals().empty() && session.review_is_current();
  ImGui::BeginChild("choices", {0.64F * ImGui::GetContentRegionAvail().x, 0});
  std::ranges::for_each(snapshot->conflicts, std::bind_front(draw_conflict, std::ref(session)));
  if (has_arrivals) {
    strong_text("New in your subassemblies");
    draw_arrivals(session);
    ImGui::Separator();
  }
  wrapped_text(fmt::format("{}: '{}' at {}. Your role is '{}'.", team_status_of(session),
                           link.address.project, link.address.place(), name_of(link.role)),
               theme().faint);
  if (!state.trouble.empty()) {
    wrapped_text(state.trouble, theme().warning);
    if (ImGui::Button("Sync now")) {
      session.run("sync", {});
    }
  }
  ImGui::EndChild();

  ImGui::SameLine(0, em(1.5F));
  ImGui::BeginChild("people");
  strong_text("Here now");
  draw_people(session);
  section("Claims");
  draw_claims(session);
  ImGui::EndChild();
}

}  // namespace maquette::ui
