#include "app/project/replies/topic.hpp"
#include "app/report/pictures/spotlight.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/web/tabs.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/ids.hpp"

namespace maquette::report {
namespace {

// A problem lists so many findings. Only the first problems have shots of more than one, and only
// the first of those that are open have a picture.
constexpr std::size_t most_findings_in_a_page = 24;
constexpr std::size_t most_problems_in_full = 300;
constexpr std::size_t most_pictures_in_a_page = 60;

constexpr render::Size small_picture{480, 360};
constexpr int small_picture_quality = 70;

// A live section is seen a little askew and from further off, which shows that it is a solid.
constexpr double section_turn = 14;
constexpr double section_distance = 1.15;

class ProblemsTab {
 public:
  ProblemsTab(const PageSources& sources, PagePainter& painter)
      : sources_(sources),
        review_(sources.review),
        mockup_(*review_.mockup),
        excerpt_(sources.excerpt),
        unit_(sources.options.unit),
        painter_(painter) {}

  std::pair<Json, std::size_t> run() {
    std::size_t left_out = 0;
    sources_.progress.begin("Drawing the problems", review_.problems.size());
    for (const problems::Problem& problem : review_.problems) {
      if (!problem.is_suppressed &&
          !(problem.is_raised ? add_raised(problem) : add_found(problem))) {
        left_out += review_.is_open(problem) ? 1 : 0;
      }
      sources_.progress.advance();
    }
    return {std::move(list_), left_out};
  }

 private:
  static Json thread_json(const project::Thread& thread) {
    Json comments = Json::array();
    for (const auto& [id, comment] : thread) {
      comments.push_back({{"id", to_hex(id)},
                          {"author", comment->author},
                          {"time", comment->time},
                          {"text", comment->text},
                          {"status", comment->status},
                          {"owner", comment->assignee},
                          {"remark", project::remark_on(*comment)}});
    }
    return comments;
  }

  Json& add_entry(const problems::Problem& problem) {
    const project::Topic topic = project::topic_of(problem);
    const project::Thread thread = thread_of(review_, topic);
    const db::Decision* decision = review_.standing_of(problem).decision;
    const std::string_view state = state_of(review_, problem);
    list_.push_back({{"id", to_hex(problem.id)},
                     {"label", label_of(problem)},
                     {"title", problem.title.in(unit_)},
                     {"why", problem.why.in(unit_)},
                     {"extent", extent_of(problem)},
                     {"state", state},
                     {"owner", decision != nullptr ? decision->assignee : ""},
                     {"note", decision != nullptr ? decision->note : ""},
                     {"disputed", project::is_disputed(thread)},
                     {"key", encode(key_of(review_, topic, state, decision))},
                     {"findings", Json::array()},
                     {"moreFindings", 0},
                     {"thread", thread_json(thread)}});
    return list_.back();
  }

  void add_picture(Json& entry, render::View view, const render::Scene& scene, const Vec3& place) {
    view.size = small_picture;
    if (const std::string jpeg = painter_.jpeg(view, scene, place, small_picture_quality);
        !jpeg.empty()) {
      entry["picture"] = sources_.payload.add_picture(jpeg);
    }
    ++pictures_;
  }

  bool add_raised(const problems::Problem& problem) {
    const auto place = project::place_of(mockup_.tree(), review_.records->raised.at(problem.id));
    if (!excerpt_.is_whole() && (!place || !excerpt_.has(place->node))) {
      return false;
    }
    Json& entry = add_entry(problem);
    if (place) {
      render::View view = sources_.plain_view;
      show_raised(view, mockup_, place->node, place->ends);
      view = excerpt_.adapted(view);
      entry["shot"] = sources_.payload.shot_of(view);
      if (pictures_ < most_pictures_in_a_page) {
        add_picture(entry, view, excerpt_.scene(), place->ends[0]);
      }
    }
    return true;
  }

  // A skin has no inside to cut open.
  render::View view_on(const interference::Finding& finding, bool is_cut) const {
    render::View view = sources_.plain_view;
    is_cut && !excerpt_.is_skin() ? cut_open(view, mockup_, finding)
                                  : frame(view, mockup_, finding);
    highlight(view, mockup_, finding);
    return excerpt_.adapted(view);
  }

  std::string name_of_side(Occurrence part, std::uint32_t body) const {
    const assembly::Tree& tree = mockup_.tree();
    return (excerpt_.is_skin() ? tree.part_at(part).name : tree.step_of(tree.use_of(part))) +
           (body == 0 ? "" : fmt::format(" (body {})", body));
  }

  Json finding_json(const interference::Finding& finding, bool has_shots) const {
    Json own{{"id", to_hex(finding.id)},
             {"heading", heading_of(finding.verdict, unit_)},
             {"parts", Json::array({name_of_side(finding.a, finding.body_a),
                                    name_of_side(finding.b, finding.body_b)})}};
    if (has_shots) {
      render::View cut = view_on(finding, true);
      if (!cut.sections.empty()) {
        const bool is_level = std::abs(cut.camera.elevation) > 90 - section_turn;
        cut.camera.heading += is_level ? 0 : section_turn;
        cut.camera.elevation += cut.camera.elevation > 45 ? -section_turn : section_turn;
        cut.camera.distance *= section_distance;
      }
      own["whole"] = sources_.payload.shot_of(view_on(finding, false));
      own["cut"] = sources_.payload.shot_of(cut);
      pose_shot(own["whole"], review_, finding);
      pose_shot(own["cut"], review_, finding);
    }
    return own;
  }

  // What is left of a problem in an excerpt. Its words may have to go too.
  problems::Problem cut_down(problems::Problem problem) const {
    const std::vector<interference::Finding>& all = review_.report.findings;
    const bool has_lost_some =
        std::erase_if(problem.findings, [&](std::uint32_t index) {
          return all[index].moment || !excerpt_.has(all[index].a) || !excerpt_.has(all[index].b);
        }) > 0;
    if (has_lost_some) {
      // A reply can be about some of a problem's findings only if it names them all.
      problem.findings.resize(std::min(problem.findings.size(), most_findings_in_a_page));
      problem.places = 1;
    }
    if (!problem.findings.empty() && excerpt_.gives_away(problem.title.in(unit_))) {
      const interference::Finding& first = all[problem.findings.front()];
      problem.title = problems::Words(fmt::format("{}: {} and {}", heading_of(first.verdict, unit_),
                                                  name_of_side(first.a, first.body_a),
                                                  name_of_side(first.b, first.body_b)));
    }
    if (has_lost_some || excerpt_.gives_away(problem.why.in(unit_))) {
      problem.why = problems::Words(
          "It also concerns parts that this page does not hold. An answer is about the findings "
          "below.");
    }
    return problem;
  }

  bool add_found(const problems::Problem& whole) {
    const problems::Problem problem = excerpt_.is_whole() ? whole : cut_down(whole);
    if (problem.findings.empty()) {
      return false;
    }
    Json& entry = add_entry(problem);
    const std::size_t count = std::min(problem.findings.size(), most_findings_in_a_page);
    for (std::size_t at = 0; at < count; ++at) {
      entry["findings"].push_back(finding_json(review_.report.findings[problem.findings[at]],
                                               at == 0 || list_.size() <= most_problems_in_full));
    }
    entry["moreFindings"] = problem.findings.size() - count;
    if (problem.rating != problems::Rating::intended && pictures_ < most_pictures_in_a_page) {
      const interference::Finding& first = review_.report.findings[problem.findings.front()];
      const std::optional<render::Scene> posed =
          first.moment ? std::optional(scene_of(first.shown_in(mockup_))) : std::nullopt;
      add_picture(entry, view_on(first, first.verdict.kind == interference::Kind::clash),
                  posed ? *posed : excerpt_.scene(), first.verdict.point);
    }
    return true;
  }

  const PageSources& sources_;
  const project::Review& review_;
  const assembly::Mockup& mockup_;
  const Excerpt& excerpt_;
  LengthUnit unit_;
  PagePainter& painter_;
  Json list_ = Json::array();
  std::size_t pictures_ = 0;
};

}  // namespace

std::pair<Json, std::size_t> problems_tab(const PageSources& sources, PagePainter& painter) {
  return ProblemsTab(sources, painter).run();
}

}  // namespace maquette::report
