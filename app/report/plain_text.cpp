#include "app/report/plain_text.hpp"

#include "app/report/arrangement.hpp"
#include "app/report/names.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/table/table_structure.hpp"

#include <ostream>

namespace maquette::report {
namespace {

std::string mass_text(const mesh::Model& model, const Pose& world_from_part) {
  const mesh::Mass mass = mesh::mass_of(model);
  return fmt::format("  {}, {} mm², centroid {}",
                     mesh::is_closed(model) ? format_number(mass.volume) + " mm³" : "not closed",
                     format_number(mass.area), format_point(world_from_part * mass.centroid));
}

void write_finding(std::ostream& out, const project::Review& review, std::size_t index,
                   LengthUnit unit) {
  const interference::Finding& finding = review.report.findings[index];
  out << "  " << to_hex(finding.id).substr(0, 8) << "  "
      << side_of(*review.mockup, finding.a, finding.body_a)
      << bracketed(names_at(*review.mockup, finding, 0)) << "  and  "
      << side_of(*review.mockup, finding.b, finding.body_b)
      << bracketed(names_at(*review.mockup, finding, 1)) << "  at "
      << format_place(finding.verdict.point, unit);
  for (const std::string& fact :
       {detail_of(review.mockup->tree(), finding, unit), volume_of(finding.verdict, unit),
        rule_on(review, finding, unit)}) {
    out << (fact.empty() ? "" : "  (" + fact + ')');
  }
  out << '\n';

  if (const db::Decision* decision = review.standings[index].decision) {
    out << on_one_line(fmt::format("            {} ({}){}{}", state_of(review, index),
                                   signature_of(*decision),
                                   decision->assignee.empty() ? "" : ", for " + decision->assignee,
                                   decision->note.empty() ? "" : ": " + decision->note))
        << '\n';
  }
}

}  // namespace

void write_tree_text(std::ostream& out, const assembly::Mockup& mockup, bool with_mass) {
  const assembly::Tree& tree = mockup.tree();
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    out << tree.path_of(at.occurrence) << bracketed(instance_name_of(tree, at.use));
    if (const mesh::Model* model = mockup.model(at.use.part);
        with_mass && model != nullptr && !model->bodies.empty()) {
      out << mass_text(*model, at.world_from_part);
    }
    if (const auto names = body_names_of(mockup.model(at.use.part)); !names.empty()) {
      out << "  (bodies " << some_of(names) << ')';
    }
    if (const std::string& problem = tree.part(at.use).problem; !problem.empty()) {
      out << "  (" << problem << ')';
    }
    out << (tree.relation(at.use).fixed ? "  (fixed)" : "");
    if (const std::string& owner = tree.part(at.use).owner; !owner.empty()) {
      out << "  (claimed by " << on_one_line(owner) << ')';
    }
    out << '\n';
    return true;
  });
}

void write_check_text(std::ostream& out, const project::Review& review, bool with_suppressed,
                      LengthUnit unit) {
  for (const Group& group : review.settings.limits.figures
                                ? arrange(review, {.suppressed = with_suppressed})
                                : std::vector<Group>()) {
    const interference::Finding& first = review.report.findings[group.members.front()];
    out << heading_of(first.verdict, unit) << (first.exact ? "" : ", by the mesh")
        << (group.members.size() > 1 ? ", " + counted(group.members.size(), "time") : "") << '\n';
    for (const std::size_t index : group.members) {
      write_finding(out, review, index, unit);
    }
  }

  write_check_remarks(out, review);
  out << summary_of(review) << ".\n";
}

void write_check_remarks(std::ostream& out, const project::Review& review) {
  const assembly::Mockup& mockup = *review.mockup;
  out << (review.newly_gone.empty() ? "" : "Resolved since the last check\n");
  for (const auto& [id, past] : review.newly_gone) {
    out << "  " << to_hex(id).substr(0, 8) << "  " << past.a << "  and  " << past.b << '\n';
  }
  out << (review.report.open_parts.empty() ? "" : "Open, and so checked as surfaces\n");
  for (const assembly::Occurrence part : review.report.open_parts) {
    out << "  " << mockup.tree().path_of(part) << '\n';
  }
  out << (review.report.unchecked.empty() ? "" : "Not checked\n");
  for (const interference::Unchecked& unchecked : review.report.unchecked) {
    out << "  " << mockup.tree().path_of(unchecked.occurrence) << ": " << unchecked.why << '\n';
  }
}

void write_bom_text(std::ostream& out, std::span<const BomLine> lines,
                    const assembly::Weight& total) {
  out << fmt::format("{:>8}  {:>11}  Part\n", "Quantity", "Mass each");
  for (const BomLine& line : lines) {
    const assembly::Part& part = *line.part;
    const std::optional<double> mass = kilograms_of(line.each);
    const auto amount = part.attributes.find(std::string(exchange::amount_attribute));
    out << on_one_line(fmt::format(
               "{:>8}  {:>11}  {}{}{}{}{}{}", grouped(line.quantity),
               mass ? format_mass(*mass) : "unknown", std::string(2 * line.level, ' '), part.name,
               part.number.empty() || part.number == part.name ? "" : " [" + part.number + ']',
               line.designation.empty() ? "" : ", " + line.designation,
               part.material.empty() ? "" : ", " + part.material,
               amount == part.attributes.end() ? "" : ", amount " + amount->second))
        << '\n';
  }
  out << "Mass: " << mass_of(total) << ".\n";
}

void write_history_text(std::ostream& out, std::span<const db::Step> steps) {
  for (const db::Step& step : steps) {
    out << fmt::format("{:>4}  {}  {}  {}{}\n", step.number, step.time, step.author,
                       on_one_line(step.description), step.undone ? "  (undone)" : "");
  }
  out << (steps.empty() ? "No edits yet.\n" : "");
}

}  // namespace maquette::report
