#include "app/report/plain_text.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

#include <ostream>

namespace maquette::report {
namespace {

std::string mass_text(const mesh::Model& model, const Pose& world_from_part) {
  const mesh::Mass mass = mesh::mass_of(model);
  return fmt::format("  {}, {} mm², centroid {}",
                     mesh::is_closed(model) ? format_number(mass.volume) + " mm³" : "not closed",
                     format_number(mass.area), format_point(world_from_part * mass.centroid));
}

std::string heading_of(const interference::Finding& finding, std::size_t repeats) {
  std::string heading = title_of(finding.verdict);
  if (const std::string figure = figure_of(finding.verdict); !figure.empty()) {
    heading += ", " + figure;
  }
  if (!finding.exact) {
    heading += ", by the mesh";
  }
  return repeats == 1 ? heading : heading + ", " + counted(repeats, "time");
}

}  // namespace

void write_tree_text(std::ostream& out, const assembly::Mockup& mockup, bool with_mass) {
  const assembly::Tree& tree = mockup.tree();
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    out << tree.path_of(at.occurrence);
    if (const mesh::Model* model = mockup.model(at.use.part); model != nullptr && with_mass) {
      out << mass_text(*model, at.world_from_part);
    }
    if (const std::string& problem = tree.part(at.use).problem; !problem.empty()) {
      out << "  (" << problem << ')';
    }
    out << '\n';
    return true;
  });
}

void write_check_text(std::ostream& out, const Review& review) {
  const assembly::Mockup& mockup = *review.mockup;
  for (std::span<const interference::Finding> rest = review.report.findings; !rest.empty();) {
    const auto end = std::ranges::find_if(
        rest, [&](const auto& other) { return other.group != rest.front().group; });
    const std::span<const interference::Finding> group(rest.begin(), end);
    out << heading_of(group.front(), group.size()) << '\n';
    for (const interference::Finding& finding : group) {
      out << "  " << to_hex(finding.id).substr(0, 8) << "  "
          << side_of(mockup, finding.a, finding.body_a) << "  and  "
          << side_of(mockup, finding.b, finding.body_b) << "  at "
          << format_point(finding.verdict.point);
      if (finding.verdict.volume_source != interference::VolumeSource::none) {
        out << "  (" << volume_of(finding.verdict) << ')';
      }
      out << '\n';
    }
    rest = rest.subspan(group.size());
  }

  out << (review.resolved.empty() ? "" : "Resolved since the last check\n");
  for (const auto& [id, past] : review.resolved) {
    out << "  " << to_hex(id).substr(0, 8) << "  " << past.a << "  and  " << past.b << '\n';
  }
  out << (review.report.unchecked.empty() ? "" : "Not checked\n");
  for (const interference::Unchecked& unchecked : review.report.unchecked) {
    out << "  " << mockup.tree().path_of(unchecked.occurrence) << ": " << unchecked.why << '\n';
  }
  out << summary_of(review.report) << ".\n";
}

void write_history_text(std::ostream& out, std::span<const db::Step> steps) {
  for (const db::Step& step : steps) {
    out << fmt::format("{:>4}  {}  {}  {}{}\n", step.number, step.time, step.author,
                       step.description, step.undone ? "  (undone)" : "");
  }
  out << (steps.empty() ? "No edits yet.\n" : "");
}

}  // namespace maquette::report
