#include "app/ui/review/findings_bar.hpp"

#include "app/project/review_edits.hpp"
#include "app/report/fittings.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

void limit_field(Session& session, const char* label, const char* flag, const char* help,
                 std::string& typed, double& value) {
  const std::string shown = format_number(value / millimetres_in(session.unit()), 6);
  go_on_in_line(width_of(label) + em(6.5F));
  ImGui::AlignTextToFramePadding();
  text(label, theme().faint);
  tooltip(help);
  ImGui::SameLine(0, em(0.35F));
  ImGui::PushID(label);
  text_field("", typed, std::max(em(3), width_of(shown) + em(1.1F)));
  ImGui::PopID();

  if (ImGui::IsItemDeactivated() && typed != shown) {
    try {
      const double parsed = parse_length(typed, session.unit());
      if (parsed < 0) {
        throw Error("'{}' is negative.", typed);
      }
      value = parsed;
      if (session.snapshot()->is_project) {
        session.run("limits", {{flag, {fmt::format("{:.15g}", parsed)}}});
      } else {
        session.check();
      }
    } catch (const Error& error) {
      session.say(Message::Level::error, fmt::format("{}: {}", label, error.what()));
    }
  } else if (!ImGui::IsItemActive()) {
    typed = shown;
  }
  ImGui::SameLine(0, em(0.25F));
  text(name_of(session.unit()), theme().faint);
}

// Draws a filter that is in force. Returns whether it is to be removed.
bool chip(const std::string& label) {
  const float width = std::min(width_of(label), em(16));
  go_on_in_line(width + em(2.5F));
  ImGui::AlignTextToFramePadding();
  fitted_text(label, theme().accent, width + 1);
  ImGui::SameLine(0, em(0.25F));
  ImGui::PushID(static_cast<int>(hash_bytes(label)));
  const bool clicked = ImGui::Button("×");
  ImGui::PopID();
  return clicked;
}

std::string pair_name(Session& session, Occurrence a, Occurrence b) {
  const assembly::Tree& tree = session.view_state().tree();
  return a == b ? "Inside " + tree.step_of(tree.use_of(a))
                : tree.step_of(tree.use_of(a)) + " against " + tree.step_of(tree.use_of(b));
}

}  // namespace

void toggle_fit_up(Session& session) {
  std::optional<interference::FitLimits>& limits = session.check_settings().fit_up;
  limits = limits ? std::nullopt : std::optional(interference::FitLimits());
  session.check();
}

void draw_limit_fields(Session& session, std::array<std::string, 2>& typed) {
  interference::Limits& limits = session.check_settings().limits;
  limit_field(
      session, "Tolerance", "--tolerance",
      "An overlap or gap no larger than this is a contact. A project keeps it for everyone.",
      typed[0], limits.tolerance);
  limit_field(session, "Clearance", "--clearance",
              "Gaps below this are listed too. A project keeps it for everyone.", typed[1],
              limits.clearance);
}

void draw_findings_bar(Session& session, report::Arrangement& arrangement,
                       std::array<std::string, 2>& typed_limits) {
  text_field("##search", arrangement.search, em(10), "Filter");
  ImGui::SameLine();
  choice_box("##shown", arrangement.shown, report::shown_names, em(6.5F));
  ImGui::SameLine();
  choice_box("##grouping", arrangement.grouping, report::grouping_names, em(9));
  go_on_in_line(em(6));
  ImGui::Checkbox("Threads", &arrangement.threads);
  tooltip("List screws that overlap only their own tapped holes.");
  if (const std::size_t count = session.review() ? session.review()->report.counts.suppressed : 0;
      count > 0) {
    go_on_in_line(em(9));
    ImGui::Checkbox(fmt::format("{} suppressed###suppressed", grouped(count)).c_str(),
                    &arrangement.suppressed);
    tooltip("List the findings that rules ignore.");
  }

  interference::Settings& settings = session.check_settings();
  draw_limit_fields(session, typed_limits);

  go_on_in_line(em(5));
  if (bool is_on = settings.fit_up.has_value(); ImGui::Checkbox("Fit-up", &is_on)) {
    toggle_fit_up(session);
  }
  tooltip(fmt::format(
      "Check holes, seats and floating parts too. The limits are in the Review menu: {}.",
      project::describe(session.snapshot()->records->limits, session.unit())));

  if (arrangement.between &&
      chip(pair_name(session, arrangement.between->first, arrangement.between->second))) {
    arrangement.between.reset();
  }
  draw_scope(session);
}

void draw_scope(Session& session) {
  interference::Scope& scope = session.check_settings().scope;
  if ((scope.within != 0 || scope.against) &&
      chip("Checked: " + pair_name(session, scope.within, scope.against.value_or(scope.within)))) {
    scope = {.bodies = scope.bodies};
    session.check();
  }
}

}  // namespace maquette::ui
