// The tabs of views, motion studies and changes.
#include "app/report/web/tabs.hpp"

#include "app/report/comparison/words.hpp"
#include "app/report/moving/gap_plot.hpp"
#include "app/report/moving/motion.hpp"
#include "app/report/pictures/report_pictures.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {
namespace {

constexpr int frames_of_a_study = 180;
constexpr std::size_t most_changes_in_a_page = 300;

Json saved_shot(const PageSources& sources, const project::Viewpoint& viewpoint,
                std::span<const project::Mark> marks) {
  const project::Review& review = sources.review;
  const render::Scene scene = scene_of(shown_from(review, viewpoint), viewpoint.explosion);
  Json shot = sources.payload.shot_of(view_in(review, viewpoint, scene, framed_picture, marks));
  if (viewpoint.explosion.amount > 0) {
    shot["explosion"] = {{"amount", viewpoint.explosion.amount},
                         {"levels", viewpoint.explosion.levels}};
  }
  if (const std::optional<std::size_t> place = place_of(review, viewpoint.finding)) {
    pose_shot(shot, review, review.report.findings[*place]);
  }
  return shot;
}

Json study_json(const PageSources& sources, const project::ProvedStudy& study) {
  const mechanism::Proof& proof = *study.proof;
  const mechanism::Track& track = *proof.track;
  const LengthUnit unit = sources.options.unit;
  Json own{{"name", study.name}, {"verdict", verdict_of(proof, unit)}};
  for (const char* list : {"lines", "links", "frames", "curve", "hits"}) {
    own[list] = Json::array();
  }
  for (const ProofLine& line : lines_of(proof, sources.review.mockup->tree(), unit)) {
    own["lines"].push_back(line.text);
  }
  std::vector<std::uint32_t> moving;
  for (std::uint32_t link = 0; link < track.mechanism().links.size(); ++link) {
    if (track.group_of(link) != 0) {
      moving.push_back(link);
      own["links"].push_back(track.mechanism().links[link].parts);
    }
  }

  std::set<double> times;
  for (int frame = 0; frame <= frames_of_a_study; ++frame) {
    times.insert(
        std::lerp(track.start(), track.end(), static_cast<double>(frame) / frames_of_a_study));
  }
  std::ranges::transform(proof.hits, std::inserter(times, times.end()), &mechanism::Hit::worst);
  for (const double time : times) {
    Json motions = Json::array();
    for (const std::uint32_t link : moving) {
      sources.payload.add_motion(motions, track.motions_at(time)[link]);
    }
    own["frames"].push_back({{"time", time},
                             {"reading", project::reading_text(track, time, unit)},
                             {"motions", std::move(motions)}});
  }

  const GapPlot plot = plot_of(proof, unit);
  for (const Vec2& point : plot.curve) {
    own["curve"].push_back({rounded(point.x()), rounded(point.y())});
  }
  for (const GapPlot::Band& band : plot.bands) {
    if (band.is_a_hit) {
      own["hits"].push_back({rounded(band.from), rounded(band.to)});
    }
  }
  return own;
}

}  // namespace

void pose_shot(Json& shot, const project::Review& review, const interference::Finding& finding) {
  if (finding.moment) {
    const auto study =
        std::ranges::find(review.studies, finding.moment->study, &project::ProvedStudy::name);
    shot["pose"] = {{"study", study - review.studies.begin()}, {"time", finding.moment->time}};
  }
}

Json views_tab(const PageSources& sources) {
  const assembly::Mockup& mockup = *sources.review.mockup;
  const std::vector<project::Mark> marks =
      project::marks_in(*sources.review.records, mockup.tree());
  Json views = Json::array();
  for (const auto& [name, content] : sources.review.records->views) {
    const project::Viewpoint viewpoint = project::decode_viewpoint(content, mockup.tree());
    Json notes = Json::array();
    std::ranges::transform(viewpoint.notes, std::back_inserter(notes), &project::Note::text);
    views.push_back({{"name", name},
                     {"notes", std::move(notes)},
                     {"shot", saved_shot(sources, viewpoint, marks)}});
  }
  for (const project::Mark& mark : marks) {
    if (mark.is_lost) {
      continue;
    }
    render::View near = sources.plain_view;
    frame_mark(near, mockup, mark);
    const project::Viewpoint viewpoint = mark.view.empty()
                                             ? project::Viewpoint{near.camera}
                                             : project::decode_viewpoint(mark.view, mockup.tree());
    const std::string kind = capitalised(project::name_of(mark.kind));
    views.push_back({{"name", mark.text.empty() ? kind : caption_of(mark)},
                     {"notes", Json::array({fmt::format("{} by {}", kind, mark.author)})},
                     {"shot", saved_shot(sources, viewpoint, marks)}});
  }
  return views;
}

Json motion_tab(const PageSources& sources) {
  Json studies = Json::array();
  for (const project::ProvedStudy& study : sources.review.studies) {
    studies.push_back(study_json(sources, study));
  }
  return studies;
}

Json changes_tab(const PageSources& sources, const ComparisonScenes& scenes) {
  using Side = ComparisonScenes::Side;
  const project::Comparison& comparison = scenes.comparison();
  const compare::Differences& differences = comparison.differences;
  const LengthUnit unit = sources.options.unit;
  std::map<std::shared_ptr<const render::Scene>, std::size_t> numbers;
  Json changes = Json::array();
  const auto add = [&](const ComparisonScenes::Focus& focus, std::string_view kind, Colour colour,
                       const std::string& title, const std::string& text) {
    sources.progress.throw_if_cancelled();
    Json shots = Json::array();
    for (const Side side : {Side::before, Side::after, Side::both}) {
      ComparisonScenes::Shot shot = scenes.shot_of(side, focus, unit);
      shot.view.camera = sources.plain_view.camera;
      shot.view.size = framed_picture;
      scenes.frame(shot.view, focus);
      if (!numbers.contains(shot.scene)) {
        numbers[shot.scene] = sources.payload.add_scene(*shot.scene);
      }
      shots.push_back(sources.payload.shot_of(shot.view, numbers[shot.scene]));
    }
    changes.push_back({{"kind", kind},
                       {"colour", colour.is_set() ? format_colour(colour) : ""},
                       {"title", title},
                       {"text", text},
                       {"shots", std::move(shots)}});
  };

  const bool is_cut_short =
      std::max(comparison.problems.size(), differences.changes.size()) > most_changes_in_a_page;
  add({}, "", {}, "All changes",
      fmt::format(
          "{}. {}.{}", changes_counted(differences), trends_counted(comparison),
          is_cut_short ? fmt::format(" The first {} are listed.", most_changes_in_a_page) : ""));
  for (std::size_t at = 0; at < std::min(comparison.problems.size(), most_changes_in_a_page);
       ++at) {
    const project::ProblemTrend& problem = comparison.problems[at];
    add({.problem = at}, to_lower(label_of(comparison, problem)),
        problem.trend == project::Trend::lost ? gained_material_colour : lost_material_colour,
        comparison.problem_of(problem).title.in(unit), causes_of(comparison, problem, unit) + '.');
  }
  for (std::size_t at = 0; at < std::min(differences.changes.size(), most_changes_in_a_page);
       ++at) {
    const compare::Change& change = differences.changes[at];
    add({.change = at}, name_of(change.kind), colour_of(change.kind),
        fmt::format("{}. {}", at + 1, name_in(differences, change)),
        capitalised(full_summary_of(differences, change, unit)));
  }
  return {{"names", Json::array({comparison.names[0], comparison.names[1]})},
          {"changes", std::move(changes)}};
}

}  // namespace maquette::report
