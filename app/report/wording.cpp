#include "app/report/wording.hpp"

#include "modeler/base/text.hpp"

namespace maquette::report {

using interference::Kind;
using interference::Verdict;

std::string title_of(const Verdict& verdict) {
  std::string title(verdict.kind == Kind::clash ? name_of(verdict.cause) : name_of(verdict.kind));
  title[0] = static_cast<char>(title[0] - 'a' + 'A');
  std::ranges::replace(title, '_', ' ');
  return title;
}

std::string_view meaning_of(const Verdict& verdict) {
  if (is_misfit(verdict.kind)) {
    return fitup::fault_kind(verdict.kind).meaning;
  }
  if (verdict.kind == Kind::hit) {
    return "The parts run into each other in a motion study. This is their worst pose.";
  }
  if (verdict.kind != Kind::clash) {
    return verdict.kind == Kind::contact ? "The parts touch, within the tolerance."
                                         : "The parts are closer than the clearance.";
  }
  constexpr std::array<std::string_view, 4> meanings{
      "The depth is the diameter of the largest ball inside both parts.",
      "One part lies wholly inside the other.", "The same shape is there twice.",
      "A screw overlaps its own tapped hole, and nothing else. That is how threads are drawn."};
  return meanings.at(static_cast<std::size_t>(verdict.cause));
}

fitup::FigureStyle figure_style_of(Kind kind) {
  using enum fitup::FigureStyle::Unit;
  return is_misfit(kind) ? fitup::fault_kind(kind).figure
         : kind == Kind::clash || kind == Kind::hit
             ? fitup::FigureStyle{"depth", length, " deep"}
             : fitup::FigureStyle{"distance", length, " apart"};
}

std::string amount_of(Kind kind, double figure, LengthUnit unit) {
  using enum fitup::FigureStyle::Unit;
  const fitup::FigureStyle style = figure_style_of(kind);
  return style.unit == angle ? format_number(figure) + "°"
                             : (style.unit == diameter ? "Ø" : "") + format_length(figure, unit);
}

std::string detail_of(const assembly::Tree& tree, const interference::Finding& finding,
                      LengthUnit unit) {
  if (!finding.misfit) {
    return {};
  }
  return fitup::fault_kind(finding.verdict.kind)
      .detail(*finding.misfit,
              {tree.step_of(tree.use_of(finding.a)), tree.step_of(tree.use_of(finding.b))}, unit);
}

std::string figure_of(const Verdict& verdict, LengthUnit unit) {
  if (verdict.kind == Kind::contact) {
    return {};
  }
  return amount_of(verdict.kind, verdict.figure, unit).append(figure_style_of(verdict.kind).suffix);
}

std::string heading_of(const Verdict& verdict, LengthUnit unit) {
  return title_of(verdict) + (verdict.kind == Kind::contact ? "" : ", ") + figure_of(verdict, unit);
}

std::string volume_of(const Verdict& verdict, LengthUnit unit) {
  using enum interference::VolumeSource;
  return verdict.volume_source == none ? ""
                                       : (verdict.volume_source == sampled ? "about " : "") +
                                             format_volume(verdict.volume, unit);
}

std::string side_of(const assembly::Mockup& mockup, assembly::Occurrence occurrence,
                    std::uint32_t body) {
  std::string path = mockup.tree().path_of(occurrence);
  return body == 0 ? path : fmt::format("{} (body {})", path, body);
}

std::string_view state_of(const project::Review& review, std::size_t index) {
  const project::Standing& standing = review.standings[index];
  return review.report.findings[index].ignored_by != 0 ? "suppressed"
         : standing.lapsed                             ? "approval lapsed"
                                                       : name_of(standing.status);
}

std::string rule_on(const project::Review& review, const interference::Finding& finding,
                    LengthUnit unit) {
  const std::uint32_t number = finding.ignored_by != 0 ? finding.ignored_by : finding.required_by;
  const auto rule = std::ranges::find(review.settings.rules, number, &interference::Rule::number);
  if (rule == review.settings.rules.end()) {
    return {};
  }
  return rule->clearance
             ? fmt::format("Rule {} requires {}", number, format_length(*rule->clearance, unit))
             : fmt::format("Rule {} ignores it", number);
}

std::string readable_time(std::string_view time) {
  return time.size() < 16 ? std::string(time)
                          : fmt::format("{} {} UTC", time.substr(0, 10), time.substr(11, 5));
}

std::string signature_of(const db::Decision& decision) {
  return decision.author.empty()
             ? ""
             : fmt::format("{}, {}", decision.author, readable_time(decision.time));
}

std::string summary_of(const project::Review& review) {
  const interference::Counts& counts = review.report.counts;
  std::string text;
  if (review.settings.interference) {
    text = counted(counts.clashes, "clash", "clashes");
    if (counts.threads > 0) {
      text += fmt::format(" ({} of them {})", grouped(counts.threads),
                          counts.threads == 1 ? "a thread" : "threads");
    }
    if (counts.clearances > 0) {
      text += ", " + counted(counts.clearances, "tight clearance");
    }
    text += ", " + counted(counts.contacts, "contact");
  }
  if (review.settings.fit_up) {
    text += (text.empty() ? "" : ", ") +
            counted(counts.all_misfits() - counts.screw_faults(), "fit-up fault");
  }
  if (review.settings.fasteners) {
    text += (text.empty() ? "" : ", ") + counted(counts.screw_faults(), "faulty screw");
  }
  if (!review.studies.empty()) {
    text += ", " + counted(counts.hits, "hit") + " in motion";
  }
  if (review.report.mesh_only > 0) {
    text += fmt::format(" ({} checked only for floating)",
                        counted(review.report.mesh_only, "mesh part"));
  }
  for (const auto& [count, what] : {std::pair(review.count_approved(), "approved"),
                                    {counts.suppressed, "suppressed"},
                                    {review.report.open_parts.size(), "checked as surfaces"},
                                    {review.report.unchecked.size(), "not checked"}}) {
    text += count > 0 ? fmt::format(", {} {}", grouped(count), what) : "";
  }
  return text;
}

std::string mass_of(const assembly::Weight& weight, LengthUnit unit) {
  if (weight.known == 0) {
    return weight.unknown > 1 ? fmt::format("Unknown for all {} parts", grouped(weight.unknown))
                              : "Unknown";
  }
  return format_mass(weight.kilograms, unit) +
         (weight.unknown > 0 ? fmt::format(", and {} unknown", counted(weight.unknown, "part"))
                             : "");
}

}  // namespace maquette::report
