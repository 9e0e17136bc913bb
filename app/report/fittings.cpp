#include "app/report/fittings.hpp"

#include "modeler/base/text.hpp"

#include <fmt/core.h>

#include <ostream>

namespace maquette::report {
namespace {

using fitup::Condition;

constexpr double least_play = 5e-4;

// An axis points neither way, so it is given the direction that reads best.
std::string axis_of(const Vec3& axis) {
  int longest = 0;
  axis.cwiseAbs().maxCoeff(&longest);
  return describe_direction(axis[longest] < 0 ? Vec3(-axis) : axis);
}

std::string describe_hole(const fitup::Hole& hole, LengthUnit unit) {
  const std::string size =
      hole.slot.isZero(0) ? "Ø" + format_length(hole.diameter, unit)
                          : fmt::format("slot {} by {}", format_length(hole.diameter, unit),
                                        format_length(hole.diameter + 2 * hole.slot.norm(), unit));
  return fmt::format(
      "{}{}{}{}", size,
      hole.is_through ? " through" : ", " + format_length(hole.depth, unit) + " deep",
      hole.style == fitup::Hole::Style::plain ? "" : ", ",
      hole.style == fitup::Hole::Style::plain ? "" : name_of(hole.style));
}

}  // namespace

std::vector<std::string> summary_of(std::span<const fitup::Hole> holes, LengthUnit unit) {
  std::map<std::string, std::ptrdiff_t> counts;
  for (const fitup::Hole& hole : holes) {
    ++counts[describe_hole(hole, unit)];
  }
  std::vector<std::pair<std::string, std::ptrdiff_t>> sorted(counts.begin(), counts.end());
  std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return -entry.second; });
  std::vector<std::string> lines(sorted.size());
  std::ranges::transform(sorted, lines.begin(), [](const auto& entry) {
    return fmt::format("{} × {}", grouped(entry.second), entry.first);
  });
  return lines;
}

std::string_view class_of(const fitup::Fit& fit) {
  return fit.is_thread()                 ? "thread"
         : fit.clearance() < -least_play ? "interference"
         : fit.clearance() < least_play  ? "exact"
         : fit.holds()                   ? "running"
                                         : "loose";
}

std::string play_of(double clearance, LengthUnit unit) {
  return std::abs(clearance) < least_play ? "no play"
                                          : format_length(std::abs(clearance), unit) +
                                                (clearance < 0 ? " interference" : " clearance");
}

std::string describe(const Condition& condition, LengthUnit unit) {
  switch (condition.kind) {
    case Condition::Kind::against:
      return "Against, facing " + describe_direction(condition.direction);
    case Condition::Kind::fits:
      return fmt::format("Fits Ø{} along {}, {}", format_length(condition.diameter, unit),
                         axis_of(condition.direction), play_of(condition.clearance, unit));
    case Condition::Kind::cone:
      return "Fits a cone along " + axis_of(condition.direction);
    default:
      return fmt::format("Fits a sphere of Ø{}", format_length(condition.diameter, unit));
  }
}

std::string freedom_of(const fitup::Coupling& coupling) {
  constexpr std::array<std::string_view, 7> phrases{"Fixed",
                                                    "Revolute about {}",
                                                    "Sliding along {}",
                                                    "Cylindrical along {}",
                                                    "Planar, square to {}",
                                                    "Spherical",
                                                    "Free: no faces lie on each other"};
  return fmt::format(fmt::runtime(phrases.at(static_cast<std::size_t>(coupling.freedom))),
                     axis_of(coupling.axis));
}

std::string left_out_of(const assembly::Mockup& mockup, assembly::Occurrence top) {
  const assembly::Occurrences all =
      occurrences_where(mockup.tree(), [&](const assembly::Part& part) {
        return part.model ? !is_exact(*mockup.models().at(*part.model)) : !part.problem.empty();
      });
  const auto first = std::ranges::lower_bound(all, top);
  const auto count = std::ranges::lower_bound(all, mockup.tree().end_of(top)) - first;
  return count == 0 ? ""
                    : fmt::format("{} with only a mesh or no shape left out, such as {}.",
                                  counted(count, "part"), mockup.tree().path_of(*first));
}

void write_fits_text(std::ostream& out, const assembly::Tree& tree,
                     std::span<const fitup::FitGroup> fits, LengthUnit unit) {
  for (const auto& [fit, places] : fits) {
    out << fmt::format(
        "Ø{} in Ø{}: {}{}{}\n  {}  in  {}\n", format_length(fit.shaft, unit),
        format_length(fit.hole, unit), play_of(fit.clearance(), unit),
        fit.is_thread() || fit.clearance() >= least_play ? fmt::format(" ({})", class_of(fit)) : "",
        places.size() > 1 ? ", " + counted(places.size(), "time") : "",
        tree.path_of(places[0].shaft), tree.path_of(places[0].hole));
  }
  out << (fits.empty() ? "No shaft is in a hole.\n" : "");
}

void write_couplings_text(std::ostream& out, const assembly::Tree& tree,
                          std::span<const fitup::Coupling> couplings, LengthUnit unit) {
  for (const fitup::Coupling& coupling : couplings) {
    out << fmt::format("{}  {}\n", tree.path_of(coupling.b), freedom_of(coupling));
    for (const Condition& condition : coupling.conditions) {
      out << fmt::format("  {}, at {}\n", describe(condition, unit),
                         format_place(condition.point, unit));
    }
  }
  out << (couplings.empty() ? "None of its faces lies on another part's.\n" : "");
}

}  // namespace maquette::report
