#include "app/report/moving/gap_plot.hpp"

#include "app/project/studies.hpp"
#include "app/report/pictures/colours.hpp"

#include <algorithm>

namespace maquette::report {
namespace {

constexpr double most_value_ticks = 8;
constexpr double most_gap_ticks = 3;

// The least round step that is no shorter than `least`.
double tick_step(double least, bool is_an_angle) {
  for (const double degrees : {15.0, 30.0, 45.0, 90.0, 180.0, 360.0}) {
    if (is_an_angle && least > 10 && degrees >= least) {
      return degrees;
    }
  }
  return round_figure_above(least);
}

std::vector<GapPlot::Tick> value_ticks(const mechanism::Track& track, LengthUnit unit) {
  const bool slides = !track.is_timeline() && track.strokes().front().value.slides;
  const double scale = slides ? millimetres_in(unit) : 1;
  const double first = track.reading_at(track.start());
  const double last = track.reading_at(track.end());
  std::vector<GapPlot::Tick> ticks;
  if (std::abs(last - first) < tolerance::edge_noise) {
    return ticks;
  }
  const double step = scale * tick_step(std::abs(last - first) / scale / most_value_ticks,
                                        !slides && !track.is_timeline());
  for (auto count = static_cast<long>(std::ceil(std::min(first, last) / step - tolerance::figure));
       static_cast<double>(count) * step <= std::max(first, last) + tolerance::figure; ++count) {
    const double place = (static_cast<double>(count) * step - first) / (last - first);
    ticks.push_back(
        {place, project::reading_text(track, std::lerp(track.start(), track.end(), place), unit)});
  }
  return ticks;
}

}  // namespace

GapPlot plot_of(const mechanism::Proof& proof, LengthUnit unit) {
  const mechanism::Track& track = *proof.track;
  const auto place_of = [&](double time) {
    return track.end() > track.start() ? (time - track.start()) / (track.end() - track.start()) : 0;
  };
  double widest = 10 * proof.tolerance + tolerance::edge_noise;
  for (const Vec2& gap : proof.gaps) {
    widest = std::max(widest, gap.y() < infinity ? gap.y() : 0);
  }
  const double step =
      millimetres_in(unit) * tick_step(widest / millimetres_in(unit) / most_gap_ticks, false);
  const int steps = static_cast<int>(widest / step) + 1;

  GapPlot plot{.values = value_ticks(track, unit)};
  for (int tick = 0; tick <= steps; ++tick) {
    plot.gaps.push_back({static_cast<double>(tick) / steps, format_length(tick * step, unit)});
  }
  for (const Vec2& gap : proof.gaps) {
    plot.curve.emplace_back(place_of(gap.x()), std::min(gap.y() / (steps * step), 1.0));
  }
  for (const mechanism::Undecided& pair : proof.undecided) {
    plot.bands.push_back({place_of(pair.from), place_of(pair.to), false});
  }
  for (const mechanism::Hit& hit : proof.hits) {
    plot.bands.push_back({place_of(hit.first), place_of(hit.last), true});
  }
  return plot;
}

Html svg_of(const GapPlot& plot) {
  constexpr double left = 70;
  constexpr double width = 790;
  constexpr double top = 26;
  constexpr double height = 150;
  const auto x_of = [](double place) { return format_number(left + width * place, 1); };
  const auto y_of = [](double place) { return format_number(top + height * (1 - place), 1); };

  Html all = html(R"(<text x="{}" y="14">Least gap</text>)", x_of(0));
  for (const GapPlot::Band& band : plot.bands) {
    all += html(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}" opacity="0.22"/>)",
                x_of(band.from), y_of(1),
                format_number(std::max(width * (band.to - band.from), 2.0)), format_number(height),
                format_colour(band.is_a_hit ? witness_colour : reshaped_colour));
  }
  for (const GapPlot::Tick& tick : plot.gaps) {
    all += html(R"(<path d="M{0} {2}H{1}" stroke="#d5d9df"/>)"
                R"(<text x="{0}" y="{2}" dx="-8" dy="4" text-anchor="end">{3}</text>)",
                x_of(0), x_of(1), y_of(tick.place), tick.label);
  }
  for (const GapPlot::Tick& tick : plot.values) {
    all += html(R"(<path d="M{0} {1}v5" stroke="#8a929b"/>)"
                R"(<text x="{0}" y="{1}" dy="19" text-anchor="middle">{2}</text>)",
                x_of(tick.place), y_of(0), tick.label);
  }
  std::string points;
  for (const Vec2& point : plot.curve) {
    points += fmt::format("{},{} ", x_of(point.x()), y_of(point.y()));
  }
  return html(
      R"(<svg viewBox="0 0 900 204" role="img" aria-label="The least gap along the motion" )"
      R"(font-size="13" fill="#5b6470">{}<polyline points="{}" fill="none" stroke="{}" )"
      R"(stroke-width="2"/></svg>)",
      all, points, format_colour(measure_colour));
}

}  // namespace maquette::report
