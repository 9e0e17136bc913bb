#include "app/report/web/review_page.hpp"

#include "app/project/replies/topic.hpp"
#include "app/report/web/tabs.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"

#include <assets/bundle.hpp>
#include <assets/embedded.hpp>

namespace maquette::report {
namespace {

constexpr render::Size poster_size{780, 600};
constexpr int poster_quality = 75;
constexpr double room_for_the_tools = 1.12;
constexpr std::size_t most_unchecked_named = 12;

// No path in the tree has this step, so a pin on a skin goes by its place in the world.
constexpr std::string_view no_step = "";

// The policy allows this one script, and no request of any kind.
constexpr const char* page_form = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-{0}'; style-src 'unsafe-inline'; img-src blob: data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Review of {1}</title>
<style>
{2}</style></head>
<body>
<header><div><h1>{1}</h1><small>{3}</small></div><button id="save" class="primary" disabled>Save replies</button></header>
<div id="notice" role="status"><noscript>Save this file, and open it in a browser that runs scripts.</noscript></div>
<main id="view">{4}<canvas id="canvas"></canvas><div id="marks"></div><div id="divide" hidden></div><div id="tools"></div><div id="chosen"></div><div id="hint"></div></main>
<aside><nav id="tabs"></nav><div id="panel"></div></aside>
<script id="payload" type="application/octet-stream">{5}</script>
<script>{6}</script>
</body></html>
)";

Json facts_of(const assembly::Part& part) {
  Json facts = Json::array();
  const auto add = [&](const std::string& name, const std::string& value) {
    if (!value.empty()) {
      facts.push_back(Json::array({name, value}));
    }
  };
  add("Number", part.number == part.name ? "" : part.number);
  add("Material", part.material);
  for (const auto& [name, value] : part.attributes) {
    add(name, value);
  }
  return facts;
}

void add_product(Payload& payload, const assembly::Tree& tree, const Excerpt& excerpt) {
  payload.add_scene(
      excerpt.scene(), [&](Json& own, const render::Scene::Node& node, render::Instance instance) {
        const assembly::Use use = tree.use_of(excerpt.occurrence_of(instance));
        own["name"] = tree.part(use).name;
        std::vector<std::uint32_t> ordinals;
        if (excerpt.is_skin()) {
          std::map<std::uint32_t, std::uint32_t> counts;
          std::ranges::transform(
              node.children, std::back_inserter(ordinals),
              [&](const render::Scene::Child& child) { return ++counts[child.node]; });
        } else {
          std::ranges::transform(
              tree.children(use.part), std::back_inserter(ordinals),
              [&](const assembly::Use& child) { return tree.relation(child).ordinal; });
          std::string step = tree.step_of(use);
          step.resize(tree.relation(use).ordinal > 1 ? step.rfind(':') : step.size());
          if (step != tree.part(use).name) {
            own["step"] = step;
          }
          own["facts"] = facts_of(tree.part(use));
        }
        own["ordinals"] = ordinals;
      });
}

Json anchor_of(const assembly::Tree& tree, const PageOptions& options) {
  Json steps = Json::array();
  const std::vector<assembly::Use> route = tree.route(options.within);
  for (const assembly::Use& use : std::span(route).subspan(1)) {
    steps.push_back(project::disguised(tree.step_of(use)));
  }
  if (options.only_skin) {
    steps.push_back(no_step);
  }
  return steps;
}

// A reader must not take what was not checked, or is not shown, for clean.
Json page_remarks(const PageSources& sources, std::size_t problems_left_out) {
  const assembly::Tree& tree = sources.review.mockup->tree();
  Json remarks = Json::array();
  std::size_t unnamed = 0;
  for (const auto& [part, why] : sources.review.report.unchecked) {
    if (sources.excerpt.has(part) && remarks.size() < most_unchecked_named &&
        !sources.excerpt.gives_away(why)) {
      remarks.push_back(fmt::format("Not checked: {}: {}", tree.part_at(part).name, why));
    } else {
      unnamed += tree.holds(sources.options.within, part) ? 1 : 0;
    }
  }
  if (unnamed > 0) {
    remarks.push_back(fmt::format("{} could not be checked.",
                                  counted(unnamed, remarks.empty() ? "part" : "more part")));
  }
  if (problems_left_out > 0) {
    remarks.push_back(fmt::format("The sender has {} with parts that this page does not hold.",
                                  counted(problems_left_out, "open problem")));
  }
  remarks.push_back(
      fmt::format("The problems were found on the original parts. The model here is {}, and is "
                  "simplified by up to {}.",
                  sources.options.only_skin ? "only the outer skin" : "a lighter mesh",
                  format_length(sources.options.is_coarse ? 1 : 0.1, sources.options.unit)));
  return remarks;
}

std::string subtitle_of(const Json& problems) {
  const auto open = std::ranges::count_if(problems, [](const Json& problem) {
    return problem["label"] != "Intended" && problem["state"] != "approved";
  });
  return fmt::format("{} · {}, {}", counted(open, "open problem"), db::user_name(),
                     readable_time(db::time_now()));
}

}  // namespace

std::string review_page(const project::Review& review, const PageOptions& options,
                        Progress& progress, const std::function<void(const std::string&)>& notice) {
  const assembly::Tree& tree = review.mockup->tree();
  const Excerpt excerpt(*review.mockup, options.within, options.only_skin, progress);
  const Box box = review.mockup->world_box(options.within);
  Payload payload(box.isEmpty() ? Vec3(Vec3::Zero()) : Vec3(box.center().array().rint()));
  add_product(payload, tree, excerpt);
  const PageSources sources{
      review,  options,  excerpt,
      payload, progress, view_of({{.y_up = options.y_up}}, tree, excerpt.scene(), framed_picture)};

  render::View home = excerpt.adapted(sources.plain_view);
  frame_all(home, excerpt.scene());
  PagePainter painter(excerpt.scene(), options.y_up, options.unit, notice);
  render::View poster = home;
  poster.size = poster_size;
  const std::string jpeg = painter.jpeg(poster, excerpt.scene(), {}, poster_quality);
  home.camera.distance *= room_for_the_tools;
  auto [problems, left_out] = problems_tab(sources, painter);

  const std::string& name = tree.part_at(options.within).name;
  const std::string subtitle = subtitle_of(problems);
  Json all{{"product", project::product_mark_of(tree, options.is_of_a_project)},
           {"anchor", anchor_of(tree, options)},
           {"name", name},
           {"remarks", page_remarks(sources, left_out)},
           {"unit",
            {{"name", options.unit == LengthUnit::inch ? "in" : "mm"},
             {"millimetres", millimetres_in(options.unit)}}},
           {"home", payload.shot_of(home)},
           {"problems", std::move(problems)},
           {"views", excerpt.is_whole() ? views_tab(sources) : Json::array()},
           {"studies", excerpt.is_whole() ? motion_tab(sources) : Json::array()}};
  if (options.comparison && excerpt.is_whole()) {
    all["comparison"] = changes_tab(sources, *options.comparison);
  }
  return html(
             page_form, base64(assets::review_js_sha256), as_utf8(name), Html{assets::review_css},
             as_utf8(subtitle),
             jpeg.empty()
                 ? Html()
                 : html(
                       R"(<img alt="The product" elementtiming="poster" src="data:image/jpeg;base64,{}">)",
                       Html{base64(jpeg)}),
             Html{base64(payload.finish(std::move(all), options.is_coarse, progress))},
             Html{assets::review_js})
      .source;
}

}  // namespace maquette::report
