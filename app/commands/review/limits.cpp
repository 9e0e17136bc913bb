#include "app/commands/review/limits.hpp"

#include "app/commands/document.hpp"
#include "app/commands/editing.hpp"
#include "app/project/review_edits.hpp"
#include "app/report/fittings.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

constexpr double most_gap = 100;

std::string change_limits(const Arguments& arguments, Edit& edit) {
  const db::Records usual;
  const db::Records& start = arguments.has("--reset") ? usual : edit.records();
  const project::Gaps gaps{arguments.length("--tolerance", start.tolerance),
                           arguments.length("--clearance", start.clearance)};
  const bool sets_gaps = arguments.has("--tolerance") || arguments.has("--clearance") ||
                         gaps.tolerance != edit.records().tolerance ||
                         gaps.clearance != edit.records().clearance;
  return set_limits(edit, limits_from(arguments, start.limits),
                    sets_gaps ? std::optional(gaps) : std::nullopt);
}

ExitStatus run_limits(const Arguments& arguments, const Context& context) {
  const bool sets = arguments.has("--reset") || arguments.has("--hole-offset") ||
                    arguments.has("--hole-tilt") || arguments.has("--face-gap") ||
                    arguments.has("--tolerance") || arguments.has("--clearance");
  if (sets) {
    const project::Edited edited =
        apply_edit(arguments, context, [&](Edit& edit) { return change_limits(arguments, edit); });
    if (!arguments.has("--json")) {
      say_done(context, edited.description);
    }
  }
  if (arguments.has("--json")) {
    report::write_limits_json(context.out(), project_for(arguments, context)->read_records());
  } else if (!sets) {
    const db::Records records = project_for(arguments, context)->read_records();
    context.out() << "Fit-up limits: " << project::describe(records.limits) << ".\n"
                  << "Interference limits: "
                  << describe(project::Gaps{records.tolerance, records.clearance}) << ".\n";
  }
  return ExitStatus::clean;
}

}  // namespace

interference::FitLimits limits_from(const Arguments& arguments, interference::FitLimits limits) {
  limits = {arguments.length("--hole-offset", limits.offset),
            arguments.number("--hole-tilt", limits.tilt),
            arguments.length("--face-gap", limits.gap)};
  if (limits.tilt < 0 || limits.tilt > 90) {
    throw Error("--hole-tilt: {} is not an angle from 0 to 90.", arguments.text("--hole-tilt"));
  }
  if (limits.gap > most_gap) {
    throw Error("--face-gap: faces more than {} mm apart are no joint.", most_gap);
  }
  return limits;
}

Command limits_command() {
  return {"limits",
          "Show or set the project's limits, so that everyone gets the same findings",
          "maquette limits pump.maq --hole-offset 0.25",
          {project_parameter,
           {"--tolerance", "MM", "An overlap or gap no larger than this is a contact (0.01)"},
           {"--clearance", "MM", "Report gaps below this (0)"},
           hole_offset_parameter,
           hole_tilt_parameter,
           face_gap_parameter,
           {"--reset", "", "Back to the usual ones"},
           json_parameter},
          run_limits};
}

}  // namespace maquette::commands
