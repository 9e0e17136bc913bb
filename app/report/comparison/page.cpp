// A comparison as one HTML file that needs no other, and prints.
#include "app/report/pictures/page.hpp"

#include "app/report/comparison/formats.hpp"
#include "app/report/comparison/scenes.hpp"
#include "app/report/pictures/colours.hpp"
#include "app/report/pictures/picture.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {
namespace {

using Focus = ComparisonScenes::Focus;

// Only so many changes, and so many problems, get pictures. The tables list all.
constexpr std::size_t most_pictured = 60;
constexpr std::size_t most_uses_listed = 8;

Html dot(Colour colour) {
  return html(R"(<i style="background:{}"></i>)", format_colour(colour));
}

Html list_of(std::span<const std::string> lines) {
  Html items;
  for (const std::string& line : lines) {
    items += html("<li>{}\n", line);
  }
  return html("<ul>{}</ul>\n", items);
}

class ComparisonPage {
 public:
  ComparisonPage(const Comparison& comparison, const ComparisonStyle& style, Progress& progress,
                 const std::function<void(const std::string&)>& notice)
      : comparison_(comparison),
        differences_(comparison.differences),
        style_(style),
        progress_(progress),
        scenes_({std::shared_ptr<void>(), &comparison}, progress),
        painter_(scene_of(*differences_.after), style.camera.y_up, style.unit, notice) {}

  std::string page() {
    const std::size_t problems = std::min(comparison_.problems.size(), most_pictured);
    const std::size_t changes = std::min(differences_.changes.size(), most_pictured);
    progress_.begin("Drawing the report", problems + changes);
    const std::string title =
        fmt::format("{}: {}", style_.as_instructions ? "Changes to make" : "What has changed",
                    differences_.after->tree().part_at(0).name);
    Html body = summary(title);
    body += problem_list();
    body += change_list();
    for (std::size_t at = 0; at < problems; ++at, progress_.advance()) {
      body += problem_section(at);
    }
    for (std::size_t at = 0; at < changes; ++at, progress_.advance()) {
      body += change_section(at);
    }
    return page_of(title, body);
  }

 private:
  Html picture(ComparisonScenes::Side side, const Focus& focus, render::Size size,
               std::string_view description) {
    ComparisonScenes::Shot shot = scenes_.shot_of(side, focus, style_.unit);
    shot.view.camera = style_.camera;
    shot.view.size = size;
    scenes_.frame(shot.view, focus);
    return painter_.image(shot.view, *shot.scene, description,
                          focus == Focus() ? std::nullopt : std::optional(shot.view.camera.target));
  }

  Html old_and_new(const Focus& focus) {
    return html(R"(<div class="pair"><div>{}<span class="faint">Old</span></div>)"
                R"(<div>{}<span class="faint">New</span></div></div>)",
                picture(ComparisonScenes::Side::before, focus, half_picture, "The old revision"),
                picture(ComparisonScenes::Side::after, focus, half_picture, "The new revision"));
  }

  Html summary(const std::string& title) {
    using enum project::Trend;
    Html figures;
    for (const auto& [count, what, alarms] :
         {std::tuple(differences_.changes.size(), "changes", false),
          {comparison_.count(gained), "findings gained", true},
          {comparison_.count(worsened), "worsened", true},
          {comparison_.count(lost), "lost", false},
          {comparison_.unchecked.size(), "not checked", true}}) {
      figures += html(R"(<div class="{}"><b>{}</b>{}</div>)", alarms && count > 0 ? "alarm" : "",
                      grouped(count), what);
    }
    Html remarks;
    for (const std::string& remark : remarks_on(comparison_, style_.unit)) {
      remarks += html("<p>{}</p>\n", remark);
    }
    for (const std::string& part : unchecked_in(comparison_)) {
      remarks += html("<p><span class=\"badge fault\">Not checked</span> {}</p>\n", part);
    }
    return html(
        "<h1>{}</h1>\n<p class=\"faint\">From {} to {} · {} · {}</p>\n<div "
        "class=\"figures\">{}</div>\n"
        "<p>{}.</p>\n{}<figure>{}</figure>\n"
        "<p class=\"faint\">{}Added &nbsp; {}Removed, or moved from here &nbsp; {}Moved &nbsp; "
        "{}Reshaped "
        "here &nbsp; {}Renamed or edited</p>\n",
        title, comparison_.names[0], comparison_.names[1], db::user_name(),
        readable_time(db::time_now()), figures, changes_counted(differences_), remarks,
        picture(ComparisonScenes::Side::both, {}, wide_picture, "All changes"),
        dot(gained_material_colour), dot(lost_material_colour), dot(moved_colour),
        dot(reshaped_colour), dot(relabelled_colour));
  }

  Html badge_of(const project::ProblemTrend& problem) const {
    return html(R"(<span class="badge {}">{}</span>)",
                problem.trend == project::Trend::lost ? "approved" : "fault",
                label_of(comparison_, problem));
  }

  static Html link_to(const char* kind, std::size_t at, std::string_view text) {
    return at < most_pictured
               ? html(R"(<a href="#{}-{}">{}</a>)", kind, std::to_string(at + 1), text)
               : html("{}", text);
  }

  Html problem_list() const {
    Html rows;
    for (std::size_t at = 0; at < comparison_.problems.size(); ++at) {
      const project::ProblemTrend& problem = comparison_.problems[at];
      rows += html("<tr><td class=\"tight\">{}<td>{}<br><span class=\"faint\">{}.</span>\n",
                   badge_of(problem),
                   link_to("problem", at, comparison_.problem_of(problem).title.in(style_.unit)),
                   causes_of(comparison_, problem, style_.unit));
    }
    return titled_table("What it breaks and mends", "<th><th>Problem", rows);
  }

  Html what_of(const compare::Change& change) const {
    return style_.as_instructions
               ? list_of(instructions_for(differences_, change, style_.unit))
               : html("{}", capitalised(full_summary_of(differences_, change, style_.unit)));
  }

  Html change_list() const {
    Html rows;
    for (std::size_t at = 0; at < differences_.changes.size(); ++at) {
      const compare::Change& change = differences_.changes[at];
      rows += html("<tr><td class=\"tight\">{}<td class=\"tight\">{}{}<td>{}<td>{}\n",
                   link_to("change", at, std::to_string(at + 1)), dot(colour_of(change.kind)),
                   name_of(change.kind), name_in(differences_, change), what_of(change));
    }
    return titled_table("Changes", "<th>No.<th>Change<th style=\"width:30%\">Part<th>What", rows);
  }

  Html problem_section(std::size_t at) {
    const project::ProblemTrend& trend = comparison_.problems[at];
    const problems::Problem& problem = comparison_.problem_of(trend);
    return html(
        "<section id=\"problem-{}\"><h3>{} {}</h3>\n<p>{}</p>\n<p>{}.</p>\n{}"
        "<div class=\"members\">{}</div></section>\n",
        std::to_string(at + 1), badge_of(trend), problem.title.in(style_.unit),
        problem.why.in(style_.unit), causes_of(comparison_, trend, style_.unit),
        old_and_new({.problem = at}), list_of(findings_of(comparison_, trend, style_.unit)));
  }

  Html change_section(std::size_t at) {
    const compare::Change& change = differences_.changes[at];
    std::vector<std::string> paths;
    for (const compare::Change::Use& use :
         std::span(change.uses).first(std::min(change.uses.size(), most_uses_listed))) {
      paths.push_back(path_in(differences_, {change.kind, {use}}));
    }
    if (change.uses.size() > paths.size()) {
      paths.push_back(fmt::format("and {} more", grouped(change.uses.size() - paths.size())));
    }
    const Focus focus{.change = at};
    const auto other = change.kind == compare::Change::Kind::added ? ComparisonScenes::Side::before
                                                                   : ComparisonScenes::Side::after;
    const Html pictures =
        !change.is_of_geometry()
            ? Html()
            : html(R"(<div class="pair"><div>{}<span class="faint">Old and new</span></div>)"
                   R"(<div>{}<span class="faint">{}</span></div></div>)",
                   picture(ComparisonScenes::Side::both, focus, half_picture, "Old and new"),
                   picture(other, focus, half_picture, "One revision"),
                   other == ComparisonScenes::Side::before ? "Old" : "New");
    return html(
        "<section id=\"change-{0}\"><h3>{0}. {1}</h3>\n<div>{2}</div>\n{3}"
        "<div class=\"members\">{4}</div></section>\n",
        std::to_string(at + 1), name_in(differences_, change), what_of(change), pictures,
        list_of(paths));
  }

  const Comparison& comparison_;
  const compare::Differences& differences_;
  const ComparisonStyle& style_;
  Progress& progress_;
  ComparisonScenes scenes_;
  PagePainter painter_;
};

}  // namespace

std::string comparison_html(const Comparison& comparison, const ComparisonStyle& style,
                            Progress& progress,
                            const std::function<void(const std::string&)>& notice) {
  return ComparisonPage(comparison, style, progress, notice).page();
}

}  // namespace maquette::report
