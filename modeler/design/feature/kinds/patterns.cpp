// Features that repeat the volumes of others: linear and circular patterns, and mirror images.
#include "modeler/design/feature/builders.hpp"
#include "modeler/design/feature/kinds.hpp"
#include "modeler/design/feature/site.hpp"

namespace maquette::feature {
namespace {

constexpr std::size_t most_volumes = 2000;

// Each copy's motion, with the word that the copy adds to its faces' names.
using Copies = std::vector<std::pair<std::string, Pose>>;

std::vector<Tool> originals_of(Feature& feature, const Site& site) {
  const History& history = site.history();
  std::map<std::size_t, Number> in_order;
  for (const Reference& reference : feature.references_for("of")) {
    if (const Feature* original = history.find(reference.number);
        original == nullptr || !original->is_built()) {
      feature.lost_key = "of";
      throw LostReference("{} is gone", history.shown(reference));
    }
    in_order[history.place_of(reference.number)] = reference.number;
  }

  std::vector<Tool> tools;
  for (const auto& [place, number] : in_order) {
    const auto own = site.tools.find(number);
    if (own == site.tools.end() || own->second.empty() ||
        std::ranges::any_of(own->second, &Tool::is_blend)) {
      throw Error("{} has no volume of its own to repeat", history[number].name);
    }
    tools.insert(tools.end(), own->second.begin(), own->second.end());
  }
  return tools;
}

void repeat(Feature& feature, Site& site, std::span<const Tool> originals, const Copies& copies) {
  if (originals.size() * copies.size() > most_volumes) {
    throw Error("it would make more than {} volumes", most_volumes);
  }
  std::vector<Tool> tools;
  for (const Tool& original : originals) {
    for (const auto& [word, motion] : copies) {
      Tool& tool = tools.emplace_back(original);
      tool.solid = original.solid.moved(motion).retagged(
          [&, start = prefix_of(feature) + word + '.'](kernel::FaceTag& tag) {
            for (std::string& name : tag.names) {
              name.insert(0, start);
            }
          });
      tool.direction = motion.linear * original.direction;
      tool.across = motion.linear * original.across;
    }
  }
  site.apply(feature, std::move(tools));
}

int whole(const Feature& feature, std::string_view key) {
  return static_cast<int>(std::lround(feature.value(key)));
}

void build_linear_pattern(Feature& feature, Site& site) {
  const std::vector<Tool> originals = originals_of(feature, site);
  const Vec3 step = site.direction(feature, "along") * feature.value("spacing");
  const bool is_grid = feature.choice("layout") == "grid";
  const Vec3 row_step =
      is_grid ? Vec3(site.direction(feature, "across") * feature.value("pitch")) : Vec3::Zero();
  if (whole(feature, "count") * whole(feature, "rows") > static_cast<int>(most_volumes)) {
    throw Error("it would make more than {} volumes", most_volumes);
  }
  Copies copies;
  for (int row = 0; row < whole(feature, "rows"); ++row) {
    for (int column = row == 0 ? 1 : 0; column < whole(feature, "count"); ++column) {
      copies.emplace_back(
          row == 0 ? std::to_string(column + 1) : fmt::format("{}r{}", column + 1, row + 1),
          translation(column * step + row * row_step));
    }
  }
  const Vec3 start =
      originals.empty() ? Vec3::Zero() : Vec3(originals[0].solid.rough_box().center());
  feature.gauges["spacing"] = {start, start + step};
  feature.gauges["pitch"] = {start, start + row_step};
  repeat(feature, site, originals, copies);
}

void build_circular_pattern(Feature& feature, Site& site) {
  const Axis axis = site.axis(feature, "about");
  const int count = whole(feature, "count");
  const double angle = feature.value("angle");
  Copies copies;
  for (int copy = 1; copy < count; ++copy) {
    copies.emplace_back(
        std::to_string(copy + 1),
        rotation(axis.direction, angle * copy / (std::abs(angle) == 360 ? count : count - 1),
                 axis.point));
  }
  repeat(feature, site, originals_of(feature, site), copies);
}

void mirror(Feature& feature, Site& site) {
  const Pose plane = site.plane(feature, "about");
  const Pose flip{Vec3(1, 1, -1).asDiagonal()};
  if (site.body().is_empty()) {
    throw Error("there is no solid yet to mirror");
  }
  repeat(feature, site,
         feature.references_for("of").empty()
             ? std::vector<Tool>{{site.body(), kernel::Mode::add, feature.kind}}
             : originals_of(feature, site),
         {{"2", plane * flip * plane.inverse()}});
}

}  // namespace

std::vector<Kind> pattern_kinds() {
  using enum Option::Type;
  return {{"pattern",
           "Features repeated in a row or a grid",
           {{"of", features},
            {"along", direction, "x"},
            {"count", count},
            {"spacing", length},
            {"layout", choice, "row", "row grid"},
            {"across", direction, "y", "", "layout grid"},
            {"rows", count, "1", "", "layout grid"},
            {"pitch", length, "", "", "layout grid"}},
           Drawing::none},
          {"circular",
           "Features repeated about an axis",
           {{"of", features}, {"about", axis, "z"}, {"count", count}, {"angle", angle, "360"}},
           Drawing::none},
          {"mirror",
           "The mirror image of features, or of the whole part",
           {{"of", features, "all"}, {"about", plane}},
           Drawing::none}};
}

Builders pattern_builders() {
  return {
      {"pattern", build_linear_pattern}, {"circular", build_circular_pattern}, {"mirror", mirror}};
}

}  // namespace maquette::feature
