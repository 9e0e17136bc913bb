#include "app/report/html.hpp"

#include "app/project/review_edits.hpp"
#include "app/report/arrangement.hpp"
#include "app/report/fittings.hpp"
#include "app/report/functions.hpp"
#include "app/report/markup.hpp"
#include "app/report/moving/gap_plot.hpp"
#include "app/report/moving/motion.hpp"
#include "app/report/names.hpp"
#include "app/report/pictures/report_pictures.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/problems/threads.hpp"
#include "app/report/wording.hpp"
#include "db/history.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {
namespace {

using interference::Finding;

// The report lists only so many repeats of a finding. The CSV has them all.
constexpr std::size_t most_repeats_listed = 12;

class Writer {
 public:
  Writer(const project::Review& review, const HtmlOptions& options, Progress& progress,
         const std::function<void(const std::string&)>& notice)
      : review_(review),
        mockup_(*review.mockup),
        options_(options),
        progress_(progress),
        pictures_(review, options.camera, options.unit, notice),
        groups_(review.settings.problems
                    ? std::vector<Group>()
                    : arrange(review, {.suppressed = options.with_suppressed})),
        design_(process::design_of(mockup_.tree().bom())),
        structure_(design_, mockup_.tree()),
        functions_(standings_of(structure_, *review.records)) {}

  std::string page() {
    progress_.begin("Drawing the report", groups_.size() + review_.problems.size() +
                                              review_.records->views.size() +
                                              pictures_.marks().size());
    Html body = summary();
    body += problem_list();
    body += functions();
    body += unchecked();
    body += settings();
    body += contents();
    body += edits();
    body += last_revision();
    for (std::size_t place = 0; place < groups_.size(); ++place) {
      body += group(place);
      progress_.advance();
    }
    body += problem_sections();
    body += studies();
    body += resolved();
    body += markup();
    body += views();
    return page_of("Design review: " + product_name(), body);
  }

 private:
  const std::string& name_of(Occurrence occurrence) const {
    return mockup_.tree().part_at(occurrence).name;
  }
  const std::string& product_name() const { return name_of(0); }

  // One badge for each status that the findings have.
  Html badges(std::span<const std::size_t> members) const {
    std::map<std::string_view, std::size_t> counts;
    for (const std::size_t index : members) {
      ++counts[state_of(review_, index)];
    }
    const bool is_fault =
        std::ranges::any_of(members, [&](std::size_t index) { return review_.is_open(index); });
    Html all;
    for (const auto& [state, count] : counts) {
      all += html(R"(<span class="badge {} {}">{}{}</span> )", state, is_fault ? "fault" : "",
                  counts.size() > 1 ? grouped(count) + " " : "", state);
    }
    return all;
  }

  Html summary() {
    const interference::Counts& counts = review_.report.counts;
    const bool has_problems = review_.settings.problems;
    const std::size_t open = has_problems ? review_.count_open_problems() : review_.count_open();
    Html figures;
    for (const auto& [count, what] :
         {std::pair(open, "open"),
          {has_problems ? review_.count_approved_problems() : review_.count_approved(), "approved"},
          {review_.resolved.size(), "resolved"},
          {counts.suppressed, "suppressed"},
          {review_.report.unchecked.size(), "not checked"}}) {
      const bool alarms = count > 0 && (what == std::string_view("open") ||
                                        what == std::string_view("not checked"));
      figures +=
          html(R"(<div class="{}"><b>{}</b>{}</div>)", alarms ? "alarm" : "", grouped(count), what);
    }

    return html(
        "<h1>Design review: {}</h1>\n<p class=\"faint\">{} · {} · {} · {}</p>\n"
        "<div class=\"figures\">{}</div>\n<p>{}.</p>\n<figure>{}</figure>\n",
        product_name(), options_.file_name, counted(mockup_.tree().placed_parts(), "part"),
        db::user_name(), readable_time(db::time_now()), figures,
        (has_problems ? problems_summary_of(review_) + ". Findings: " : "") + summary_of(review_) +
            (functions_.empty() ? "" : ". Functions: " + summary_of(functions_)),
        pictures_.of_product(design_));
  }

  Html functions() const {
    Html rows;
    for (const FunctionStanding& standing : functions_) {
      const verify::Result result = standing.result.value_or(verify::Result());
      Html steps;
      for (const std::string& step : result.steps) {
        steps += html("<br>{}", step);
      }
      rows += html(R"(<tr><td style="width:24%">{}<br><span class="faint">{}</span>)"
                   R"(<td class="tight"><span class="badge {}">{}</span>)"
                   "<td>{}<span class=\"members\">{}</span>\n",
                   structure_.name_of(standing.function),
                   structure_.name_of(structure_.holder_of(standing.function)),
                   standing.word() == "passed"   ? "approved"
                   : standing.word() == "failed" ? "fault"
                                                 : "",
                   standing.word(), message_of(result), steps);
    }
    return titled_table("Functions", "<th>Function<th>State<th>Result", rows);
  }

  Html unchecked() const {
    Html rows;
    for (const interference::Unchecked& part : review_.report.unchecked) {
      rows += html("<tr><td>{}<td>{}\n", mockup_.tree().path_of(part.occurrence), part.why);
    }
    for (const assembly::Occurrence part : review_.report.open_parts) {
      rows +=
          html("<tr><td>{}<td>it is open: its surfaces were checked, but not what lies inside\n",
               mockup_.tree().path_of(part));
    }
    return rows.source.empty()
               ? html(
                     "<h2>Not checked</h2>\n<p>Nothing: every part in the scope was checked.</p>\n")
               : titled_table("Not checked", "<th>Part<th>Why", rows);
  }

  Html settings() const {
    const interference::Settings& settings = review_.settings;
    const assembly::Tree& tree = mockup_.tree();
    std::string scope =
        settings.scope.within == 0 ? "The whole assembly" : tree.path_of(settings.scope.within);
    scope += settings.scope.against ? " against " + tree.path_of(*settings.scope.against) : "";
    scope += settings.scope.bodies ? ", and the bodies within each part" : "";

    Html rows = html(
        "<tr><th>Scope<td>{}\n<tr><th>Tolerance<td>{}: an overlap or gap no larger is a contact\n"
        "<tr><th>Clearance<td>{}\n<tr><th>Depth<td>The diameter of the largest ball inside both "
        "parts\n",
        scope, format_length(settings.limits.tolerance, options_.unit),
        settings.limits.clearance > 0 ? format_length(settings.limits.clearance, options_.unit)
                                      : "None");
    rows += html("<tr><th>Fit-up<td>{}{}\n",
                 settings.fit_up ? "Limits: " + project::describe(*settings.fit_up, options_.unit)
                                 : "Not checked",
                 settings.interference ? "" : ". Interference was not checked.");
    for (const interference::Rule& rule : settings.rules) {
      const bool is_idle = std::ranges::count(review_.report.idle_rules, rule.number) > 0;
      rows += html("<tr><th>Rule {}<td>{}{} <span class=\"faint\">{}</span>\n",
                   std::to_string(rule.number), project::describe(rule, options_.unit),
                   is_idle ? " (it names no parts)" : "", rule.note);
    }
    return html("<h2>Settings</h2>\n<table class=\"facts\">{}</table>\n", rows);
  }

  // The different notes or assignees of a group.
  std::string all_of(const Group& group, std::string db::Decision::* field) const {
    std::vector<std::string_view> seen;
    std::string text;
    for (const std::size_t index : group.members) {
      const db::Decision* decision = review_.standings[index].decision;
      if (decision != nullptr && !(decision->*field).empty() &&
          std::ranges::count(seen, decision->*field) == 0) {
        text += seen.empty() ? "" : "; ";
        text += seen.emplace_back(decision->*field);
      }
    }
    return text;
  }

  Html contents() const {
    Html rows;
    for (std::size_t place = 0; place < groups_.size(); ++place) {
      const Group& group = groups_[place];
      const Finding& first = review_.report.findings[group.members.front()];
      rows += html(R"(<tr><td class="tight"><a href="#group-{0}">{0}</a>)"
                   R"(<td class="tight">{1}{2}<br>{3}<td>{4}<br>{5}<td>{6}<b>{7}</b><br>{8})"
                   "\n",
                   std::to_string(place + 1), title_of(first.verdict),
                   group.members.size() > 1 ? " × " + grouped(group.members.size()) : "",
                   figure_of(first.verdict, options_.unit), name_of(first.a), name_of(first.b),
                   badges(group.members), all_of(group, &db::Decision::assignee),
                   all_of(group, &db::Decision::note));
    }
    return titled_table("Findings", "<th>No.<th>Finding<th>Parts<th>Status, assignee and note",
                        rows);
  }

  // Lists a group's findings, those with the same decision together, so that it is written once.
  Html members(const Group& group) const {
    std::map<std::array<std::string, 4>, std::vector<std::size_t>> by_decision;
    for (const std::size_t index : group.members) {
      const db::Decision* made = review_.standings[index].decision;
      const std::string state(state_of(review_, index));
      by_decision[made == nullptr
                      ? std::array<std::string, 4>{state}
                      : std::array{state, made->note, made->assignee, signature_of(*made)}]
          .push_back(index);
    }

    Html all;
    for (const auto& [decision, indices] : by_decision) {
      const auto& [state, note, assignee, signature] = decision;
      Html rows;
      for (const std::size_t index :
           std::span(indices).first(std::min(indices.size(), most_repeats_listed))) {
        const Finding& finding = review_.report.findings[index];
        rows += html(
            "<tr><td>{}<br>{}<td class=\"tight\">{}<code>{}</code><br>{}\n",
            side_of(mockup_, finding.a, finding.body_a) + bracketed(names_at(mockup_, finding, 0)),
            side_of(mockup_, finding.b, finding.body_b) + bracketed(names_at(mockup_, finding, 1)),
            review_.settings.problems ? heading_of(finding.verdict, options_.unit) + " · " : "",
            to_hex(finding.id), format_place(finding.verdict.point, options_.unit));
      }
      if (indices.size() > most_repeats_listed) {
        rows += html("<tr><td colspan=\"2\">and {} more, which the CSV report lists\n",
                     grouped(indices.size() - most_repeats_listed));
      }
      all += html(
          "<p>{}<span class=\"note\">{}</span> {} <span class=\"faint\">{}</span></p>\n<table "
          "class=\"members\">{}</table>\n",
          badges(indices), note,
          assignee.empty() ? Html{} : html("Assigned to <b>{}</b>.", assignee),
          signature.empty() ? "" : "(" + signature + ")", rows);
    }
    return all;
  }

  static Html side_by_side(const Html& pictures) {
    return html("<div class=\"pair\">{}</div>\n", pictures);
  }

  Html badge_of(const problems::Problem& problem) const {
    return html(R"(<span class="badge {0} {1}">{0}</span> )", state_of(review_, problem),
                review_.is_open(problem) ? "fault" : "");
  }

  Html problem_list() const {
    Html rows;
    for (std::size_t place = 0; place < review_.problems.size(); ++place) {
      const problems::Problem& problem = review_.problems[place];
      const db::Decision* made = review_.standing_of(problem).decision;
      if (problem.rating != problems::Rating::intended) {
        rows += html(R"(<tr><td class="tight"><a href="#problem-{0}">{0}</a><td class="tight">{1})"
                     R"(<td>{2}<br><span class="faint">{3}</span><td>{4}<b>{5}</b><br>{6})"
                     "\n",
                     std::to_string(place + 1), label_of(problem), problem.title.in(options_.unit),
                     extent_of(problem), badge_of(problem), made != nullptr ? made->assignee : "",
                     made != nullptr ? made->note : "");
      }
    }
    return titled_table("Problems", "<th>No.<th>Verdict<th>Problem<th>Status, assignee and note",
                        rows);
  }

  Html problem_sections() {
    Html all;
    Html intended;
    for (std::size_t place = 0; place < review_.problems.size(); ++place, progress_.advance()) {
      const problems::Problem& problem = review_.problems[place];
      const Group findings{.members = {problem.findings.begin(), problem.findings.end()}};
      if (problem.rating == problems::Rating::intended) {
        if (options_.with_suppressed || !problem.is_suppressed) {
          intended += html(
              "<details><summary>{} <span "
              "class=\"faint\">{}</span></summary>\n<p>{}</p>\n{}</details>\n",
              problem.title.in(options_.unit), extent_of(problem), problem.why.in(options_.unit),
              members(findings));
        }
        continue;
      }
      Html shown;
      if (!problem.is_raised) {
        const Finding& first = review_.report.findings[problem.findings.front()];
        shown = html(
            "<p><i style=\"background:{}\"></i>{} &nbsp; <i "
            "style=\"background:{}\"></i>{}</p>\n{}{}",
            format_colour(first_part_colour), name_of(first.a), format_colour(second_part_colour),
            name_of(first.b), side_by_side(pictures_.of_finding(first)), members(findings));
      } else if (const auto pinned =
                     project::place_of(mockup_.tree(), review_.records->raised.at(problem.id))) {
        shown = side_by_side(pictures_.of_place(*pinned));
      }
      for (const auto& [id, comment] : thread_of(review_, project::topic_of(problem))) {
        shown += html("<p><span class=\"note\">{}</span></p>\n", line_of(*comment));
      }
      all += html(
          "<section id=\"problem-{0}\"><h3>{0}. {1}</h3>\n<p>{2}</p>\n<p class=\"faint\">{3} · "
          "<code>{4}</code>{5}</p>\n{6}</section>\n",
          std::to_string(place + 1), problem.title.in(options_.unit), problem.why.in(options_.unit),
          label_of(problem), to_hex(problem.id),
          problem.suspect ? " · Suspect: " + mockup_.tree().path_of(*problem.suspect) : "", shown);
    }
    all += intended.source.empty() ? intended : html("<h2>Intended</h2>\n{}", intended);
    return all;
  }

  Html group(std::size_t place) {
    const Group& group = groups_[place];
    const Finding& first = review_.report.findings[group.members.front()];
    std::string facts =
        group.members.size() > 1 ? " · " + counted(group.members.size(), "time") : "";
    for (const std::string& fact :
         {detail_of(mockup_.tree(), first, options_.unit), volume_of(first.verdict, options_.unit),
          rule_on(review_, first, options_.unit),
          std::string(first.exact ? "" : "by the mesh only")}) {
      facts += fact.empty() ? "" : " · " + fact;
    }
    return html(
        "<section id=\"group-{0}\"><h3>{0}. {1}</h3>\n"
        "<p><i style=\"background:{2}\"></i>{3} &nbsp; <i style=\"background:{4}\"></i>{5}{6}</p>\n"
        "{7}{8}</section>\n",
        std::to_string(place + 1), heading_of(first.verdict, options_.unit),
        format_colour(first_part_colour), name_of(first.a), format_colour(second_part_colour),
        name_of(first.b), facts, side_by_side(pictures_.of_finding(first)), members(group));
  }

  Html edits() const {
    Html rows;
    for (const db::Step& step : options_.edits) {
      rows += html(R"(<tr><td>{}<td class="tight">{}<td class="tight">{})"
                   "\n",
                   step.description, step.author, readable_time(step.time));
    }
    return titled_table("Edits that the source files do not have", "<th>Edit<th>By<th>When", rows);
  }

  Html last_revision() const {
    Html rows;
    for (const assembly::Change& change : review_.records->changes) {
      rows += html("<tr><td class=\"tight\">{}<td>{}<td>{}\n", assembly::name_of(change.kind),
                   change.path, change.detail);
    }
    return titled_table("What the last revision changed", "<th>Change<th>Part<th>What", rows);
  }

  Html resolved() const {
    Html rows;
    for (const auto& [id, past] : review_.resolved) {
      rows += html("<tr><td>{}, {}<td>{}<td>{}<td>{}\n", past.kind,
                   amount_of(interference::kind_named(past.kind), past.figure, options_.unit),
                   past.a, past.b, readable_time(past.resolved));
    }
    return titled_table("Resolved", "<th>Was<th>First part<th>Second part<th>Found gone", rows);
  }

  Html studies() {
    Html all;
    for (const auto& [name, proof] : review_.studies) {
      Html lines;
      for (const std::string& drive : drives_of(*proof->track, mockup_.tree(), options_.unit)) {
        lines += html("<li>Drive: {}.\n", drive);
      }
      for (const ProofLine& line : lines_of(*proof, mockup_.tree(), options_.unit)) {
        lines += html("<li>{}\n", line.text);
      }
      all += html(
          "<section><h3>{}: {}</h3>\n<ul>{}</ul>\n<p "
          "class=\"faint\">{}</p>\n{}\n<figure>{}</figure></section>\n",
          name, verdict_of(*proof, options_.unit), lines, method_of(*proof, options_.unit),
          svg_of(plot_of(*proof, options_.unit)), pictures_.of_study(*proof));
    }
    return review_.studies.empty() ? all : html("<h2>Motion</h2>\n{}", all);
  }

  // Marks that were made in one view share its picture.
  Html markup() {
    std::vector<std::vector<const project::Mark*>> by_view;
    for (const project::Mark& mark : pictures_.marks()) {
      const auto same = std::ranges::find_if(by_view, [&](const auto& marks) {
        return !mark.view.empty() && marks.front()->view == mark.view;
      });
      (same == by_view.end() ? by_view.emplace_back() : *same).push_back(&mark);
    }

    Html all;
    for (const std::vector<const project::Mark*>& marks : by_view) {
      Html lines;
      for (const project::Mark* mark : marks) {
        lines += html(
            "<li><span class=\"note\">{}</span> <span class=\"faint\">{} on {} · {}, {}</span>\n",
            caption_of(*mark), capitalised(project::name_of(mark->kind)),
            mark->is_lost ? "a part that has been deleted" : name_of(mark->ends[0].on),
            mark->author, readable_time(mark->time));
        progress_.advance();
      }
      const project::Mark& first = *marks.front();
      all += html("<section><figure>{}</figure>\n<ul>{}</ul></section>\n",
                  !first.view.empty()
                      ? pictures_.of_view(first.view, "The view in which the markup was made")
                  : first.is_lost ? Html()
                                  : pictures_.of_mark(first),
                  lines);
    }
    return by_view.empty() ? all : html("<h2>Markup</h2>\n{}", all);
  }

  Html views() {
    Html all;
    for (const auto& [name, content] : review_.records->views) {
      Html notes;
      for (const project::Note& note : project::decode_viewpoint(content, mockup_.tree()).notes) {
        notes += html("<li>{} <span class=\"faint\">{}</span>\n", note.text, name_of(note.on));
      }
      all += html("<section><h3>View: {}</h3>\n<figure>{}</figure>\n<ul>{}</ul></section>\n", name,
                  pictures_.of_view(content, name), notes);
      progress_.advance();
    }
    return all;
  }

  const project::Review& review_;
  const assembly::Mockup& mockup_;
  const HtmlOptions& options_;
  Progress& progress_;
  ReportPictures pictures_;
  std::vector<Group> groups_;
  process::Design design_;
  process::Structure structure_;
  std::vector<FunctionStanding> functions_;
};

}  // namespace

std::string check_html(const project::Review& review, const HtmlOptions& options,
                       Progress& progress, const std::function<void(const std::string&)>& notice) {
  return Writer(review, options, progress, notice).page();
}

}  // namespace maquette::report
