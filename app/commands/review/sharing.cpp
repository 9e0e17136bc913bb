// The commands that send a review out, and take its replies in.
#include "app/commands/editing.hpp"
#include "app/commands/review/compare.hpp"
#include "app/project/replies/taking.hpp"
#include "app/report/problems/threads.hpp"
#include "app/report/web/review_page.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

std::shared_ptr<const project::Review> review_to_publish(Document& document,
                                                         const Arguments& arguments,
                                                         const Context& context) {
  const std::shared_ptr<const project::Review>& last = document.review();
  if (last && last->settings.problems && last->has_all_hits && last->settings.scope.within == 0 &&
      !last->settings.scope.against && !arguments.has("--clearance")) {
    return last;
  }
  const db::Records& records = *document.records();
  return document.check(
      {.limits = {records.tolerance, arguments.length("--clearance", records.clearance)},
       .fit_up = records.limits,
       .fasteners = true,
       .problems = true},
      false, context);
}

ExitStatus run_publish(const Arguments& arguments, const Context& context) {
  arguments.allow_one_of({"--compare-with", "--within"});
  arguments.allow_one_of({"--compare-with", "--skin"});
  report::PageOptions options{.is_coarse = arguments.has("--coarse"),
                              .only_skin = arguments.has("--skin"),
                              .y_up = y_is_up(arguments),
                              .unit = unit_from(arguments)};
  Context own = context;
  own.document = document_for(arguments, context);
  Document& document = *own.document;
  const std::string output = arguments.text("-o");
  protect(output, document);
  options.is_of_a_project = document.project() != nullptr;
  if (arguments.has("--within")) {
    options.within = document.mockup()->tree().find(arguments.text("--within"));
  }
  if (arguments.has("--compare-with")) {
    protect_report(output, std::array{std::filesystem::path(arguments.text("--compare-with"))});
    options.comparison = std::make_shared<report::ComparisonScenes>(
        std::make_shared<project::Comparison>(comparison_for(
            {{"OLD", {arguments.text("--compare-with")}}, {"--problems", {""}}}, own)),
        context.progress);
  }
  const std::string page = review_page(*review_to_publish(document, arguments, context), options,
                                       context.progress, context.notice);
  write_file(output, page);
  context.out() << fmt::format("Wrote {} ({:.1f} MB).\n", output,
                               static_cast<double>(page.size()) / 1e6);
  return ExitStatus::clean;
}

project::Thread comments_among(const db::Records& records,
                               const std::function<bool(std::uint64_t)>& is_wanted) {
  std::set<std::uint64_t> threads;
  for (const auto& [id, comment] : records.comments) {
    threads.insert(comment.thread);
  }
  project::Thread all = project::comments_in(records, threads);
  std::erase_if(all, [&](const auto& one) { return !is_wanted(one.first); });
  return all;
}

ExitStatus list_comments(const Arguments& arguments, const Context& context) {
  const std::shared_ptr<Document> document = unread_document_for(arguments, context);
  document->tree();
  const project::Thread all =
      comments_among(*document->records(), [](std::uint64_t) { return true; });
  if (arguments.has("--json")) {
    report::write_comments_json(context.out(), all);
  } else {
    report::write_comments_text(context.out(), all);
    context.out() << counted(all.size(), "comment") << ".\n";
  }
  return ExitStatus::clean;
}

std::string warnings_on(const project::Thread& added) {
  using enum db::Comment::Outcome;
  std::string text;
  for (const auto& [outcome, words] : {std::pair(disputed, "Disputed"),
                                       {outdated, "Approvals of other geometry"},
                                       {gone, "About problems that have gone"}}) {
    if (const auto count =
            std::ranges::count(added, outcome, [](const auto& one) { return one.second->outcome; });
        count > 0) {
      text += fmt::format(". {}: {}", words, count);
    }
  }
  return text;
}

ExitStatus run_replies(const Arguments& arguments, const Context& context) {
  if (!arguments.has("REPLIES")) {
    return list_comments(arguments, context);
  }
  const project::Replies replies = project::read_replies(
      arguments.text("REPLIES"), as_utf8(trim(arguments.text("--author"))), context.progress);
  if (arguments.has("--author") && !replies.product.empty()) {
    throw Error("--author is for a table. The replies of a page name their own authors.");
  }
  const std::shared_ptr<Document> document = document_for(arguments, context);

  // The ids lead to the limits under which their findings were reported.
  std::vector<std::string> ids{to_hex(problems::problem_id_from(0))};
  for (const project::Reply& reply : replies.all) {
    ids.push_back(to_hex(reply.about));
  }
  const auto review = document->review_with(ids, context, 0, true);
  project::Intake intake;
  document->edit([&](Edit& edit) { return (intake = take_in(edit, *review, replies)).description; },
                 context);

  std::ranges::sort(intake.added);
  const project::Thread added = comments_among(*document->records(), [&](std::uint64_t id) {
    return std::ranges::binary_search(intake.added, id);
  });
  if (arguments.has("--json")) {
    report::write_comments_json(context.out(), added);
  } else if (added.empty()) {
    context.out() << (intake.known > 0
                          ? "Nothing was changed: these replies have been taken in already.\n"
                      : replies.product.empty()
                          ? "Nothing was changed: no status, assignee or note has been edited.\n"
                          : "Nothing was changed: the file has no replies.\n");
  } else {
    report::write_comments_text(context.out(), added);
    say_done(context, intake.description + warnings_on(added));
  }
  return ExitStatus::clean;
}

}  // namespace

Command publish_command() {
  return {"publish",
          "Write a review that anyone can open in a browser, and answer",
          "maquette publish pump.maq -o review.html\n\n"
          "The one file works offline. What a flag leaves out is not in it at all.",
          {file_parameter,
           {"-o", "REVIEW.html", "The page", true},
           {"--within", "PATH", "Only this subassembly"},
           {"--coarse", "", "Coarser meshes, for a smaller file that gives less away"},
           {"--skin", "", "Only the faces that can be seen from outside, and no attributes"},
           {"--compare-with", "OLD", "Add the changes since a file, or since a state such as @3"},
           {"--clearance", "MM", "Also report gaps below this (the project's, or 0)"},
           inches_parameter,
           up_parameter},
          run_publish};
}

Command replies_command() {
  return {"replies",
          "Take in the replies to a published review, or list all comments",
          "maquette replies pump.maq\n\n"
          "It takes the file that the page saves, or an edited table of findings or problems.",
          {project_parameter,
           {"REPLIES", "", "The file of replies, or the table as CSV or XLSX"},
           {"--author", "NAME", "Who has edited the table (the file's name)"},
           json_parameter},
          run_replies};
}

}  // namespace maquette::commands
