#include "app/commands/editing.hpp"
#include "app/project/replies/taking.hpp"
#include "app/project/review_edits.hpp"
#include "modeler/base/text.hpp"

#include <ostream>
#include <set>

namespace maquette::commands {
namespace {

project::Judgement judgement_from(const Arguments& arguments) {
  const auto text_of = [&](std::string_view flag) {
    return arguments.has(flag) ? std::optional(as_utf8(arguments.text(flag))) : std::nullopt;
  };
  const std::string status = to_lower(arguments.text("--status"));
  project::Judgement judgement{project::status_named(status), text_of("--note"),
                               text_of("--assignee")};
  if (arguments.has("--status") && !judgement.status) {
    throw Error("--status: '{}' is no status. Use new, active, reviewed or approved.", status);
  }
  return judgement;
}

std::set<std::size_t> chosen_in(const project::Review& review, const Arguments& arguments) {
  const std::vector<interference::Finding>& findings = review.report.findings;
  std::set<std::size_t> chosen;
  std::set<std::uint32_t> groups;
  for (const std::size_t index : find_findings(review, arguments.texts("ID"))) {
    chosen.insert(index);
    groups.insert(findings[index].group);
  }
  for (std::size_t index = 0; arguments.has("--group") && index < findings.size(); ++index) {
    if (groups.contains(findings[index].group)) {
      chosen.insert(index);
    }
  }
  return chosen;
}

ExitStatus run_review(const Arguments& arguments, const Context& context) {
  const project::Judgement judgement = judgement_from(arguments);
  const std::string comment = arguments.has("--comment") ? name_from(arguments, "--comment") : "";
  if (!judgement.status && !judgement.note && !judgement.assignee && comment.empty()) {
    throw Error("Give --status, --note or --assignee, or a --comment.");
  }
  const std::shared_ptr<Document> document = document_for(arguments, context);
  const std::shared_ptr<const project::Review> review =
      document->review_with(arguments.texts("ID"), context);
  const assembly::Tree& tree = review->mockup->tree();
  const std::set<std::size_t> chosen = chosen_in(*review, arguments);

  std::vector<std::uint64_t> raised;
  for (const std::string& id : arguments.texts("ID")) {
    if (problems::starts_like_a_problem_id(id) && find_problem(*review, id).is_raised) {
      raised.push_back(find_problem(*review, id).id);
    }
  }
  std::string description;
  document->edit(
      [&](Edit& edit) {
        for (const std::uint64_t id : raised) {
          description = decide_raised(edit, id, judgement);
          if (!comment.empty()) {
            add_comment(edit, *review, {.raised = id}, comment);
          }
        }
        if (!comment.empty() && !chosen.empty()) {
          add_comment(edit, *review, {{chosen.begin(), chosen.end()}}, comment);
        }
        return description =
                   chosen.empty() ? description : decide(edit, *review, chosen, judgement);
      },
      context);

  if (chosen.size() == 1) {
    const interference::Finding& only = review->report.findings[*chosen.begin()];
    if (const std::size_t uses =
            tree.uses_of(only.a == only.b && only.misfit ? tree.parent_of(only.a)
                                                         : tree.common_holder(only.a, only.b));
        uses > 1) {
      context.notice(
          fmt::format("The decision holds in all {} uses of that subassembly.", grouped(uses)));
    }
  }
  say_done(context, description);
  return ExitStatus::clean;
}

std::uint64_t raised_id_in(const db::Records& records, const std::string& prefix) {
  std::vector<std::uint64_t> found;
  for (const auto& [id, problem] : records.raised) {
    if (!prefix.empty() && to_hex(id).starts_with(to_lower(prefix))) {
      found.push_back(id);
    }
  }
  if (found.size() != 1) {
    throw Error(
        "'{}' begins the ids of {} that were raised by hand. `maquette problems` lists them.",
        prefix, counted(found.size(), "problem"));
  }
  return found.front();
}

ExitStatus run_raise(const Arguments& arguments, const Context& context) {
  if (arguments.has("--withdraw")) {
    arguments.allow_one_of({"--withdraw", "TITLE"});
    return edit_project(arguments, context, [&](Edit& edit) {
      return withdraw(edit, raised_id_in(edit.records(), arguments.text("--withdraw")));
    });
  }
  if (!arguments.has("TITLE") || !arguments.has("--at")) {
    throw Error("Give the problem's title, and its place with --at.");
  }
  const std::string title = name_from(arguments, "TITLE");
  const project::Judgement judgement = judgement_from(arguments);
  const Vec3 at = arguments.point("--at");
  const Vec3 to = arguments.has("--to") ? arguments.point("--to") : at;
  const std::uint64_t id = problems::problem_id_from(static_cast<std::uint64_t>(random_id()));
  return edit_project(arguments, context, [&](Edit& edit) {
    return raise(edit, id, title,
                 arguments.has("--on") ? edit.tree().find(arguments.text("--on")) : 0, {at, to},
                 judgement);
  });
}

}  // namespace

Command review_command() {
  return {"review",
          "Record a decision on problems or findings",
          "maquette review pump.maq f249 --status approved --note \"Press fit by design\"",
          {project_parameter,
           {"ID", "", "As `problems` or `check` lists it, or any unique start of it", true, -1},
           {"--status", "STATUS", "new, active, reviewed or approved"},
           {"--note", "TEXT", "Why, or what is to be done"},
           {"--assignee", "NAME", "Who is to do it"},
           {"--comment", "TEXT", "Add this to its thread of comments"},
           {"--group", "", "For all repeats of the finding too"}},
          run_review};
}

Command raise_command() {
  return {"raise",
          "Raise a problem by hand, at a point or at a measurement",
          "maquette raise pump.maq \"Sharp edge\" --on /pump/guard --at 120,0,60 --assignee Kim",
          {project_parameter,
           {"TITLE", "", "What is wrong"},
           {"--at", "X,Y,Z", "Its place in the world"},
           {"--to", "X,Y,Z", "The other end of a measurement"},
           {"--on", "PATH", "The part that it is about, and moves with (the whole product)"},
           {"--status", "STATUS", "new, active, reviewed or approved"},
           {"--note", "TEXT", "Why, or what is to be done"},
           {"--assignee", "NAME", "Who is to do it"},
           {"--withdraw", "ID", "Delete one that was raised"}},
          run_raise};
}

}  // namespace maquette::commands
