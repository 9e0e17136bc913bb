#include "app/report/review.hpp"

#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

namespace maquette::report {

using interference::Kind;

bool Review::needs_attention(bool strict) const {
  const interference::Counts& counts = report.counts;
  return !report.unchecked.empty() || counts.clearances > 0 ||
         counts.clashes > (strict ? 0 : counts.threads);
}

const interference::Finding& find_finding(const Review& review, std::string_view prefix) {
  const std::string wanted = to_lower(prefix);
  std::vector<const interference::Finding*> matches;
  for (const interference::Finding& finding : review.report.findings) {
    if (to_hex(finding.id).starts_with(wanted)) {
      matches.push_back(&finding);
    }
  }

  if (matches.empty()) {
    throw Error("There is no finding '{}'. `maquette check` lists their ids.", prefix);
  }
  if (matches.size() > 1) {
    throw Error("'{}' begins the ids of {} findings. Give more of it.", prefix, matches.size());
  }
  return *matches.front();
}

std::string title_of(const interference::Verdict& verdict) {
  std::string title(verdict.kind == Kind::clash ? name_of(verdict.cause) : name_of(verdict.kind));
  title[0] = static_cast<char>(title[0] - 'a' + 'A');
  return title;
}

std::string figure_of(const interference::Verdict& verdict) {
  if (verdict.kind == Kind::contact) {
    return {};
  }
  return fmt::format("{} mm {}", format_number(verdict.figure, verdict.figure < 0.005 ? 5 : 3),
                     verdict.kind == Kind::clash ? "deep" : "apart");
}

std::string volume_of(const interference::Verdict& verdict) {
  const bool sampled = verdict.volume_source == interference::VolumeSource::sampled;
  return fmt::format("{}{} mm³", sampled ? "about " : "",
                     format_number(verdict.volume, verdict.volume < 0.01 ? 6 : 3));
}

std::string side_of(const assembly::Mockup& mockup, assembly::Occurrence occurrence,
                    std::uint32_t body) {
  std::string path = mockup.tree().path_of(occurrence);
  return body == 0 ? path : fmt::format("{} (body {})", path, body);
}

std::string summary_of(const interference::Report& report) {
  const interference::Counts& counts = report.counts;
  std::string text = counted(counts.clashes, "clash", "clashes");
  if (counts.threads > 0) {
    text += fmt::format(" ({} of them {})", grouped(counts.threads),
                        counts.threads == 1 ? "a thread" : "threads");
  }
  if (counts.clearances > 0) {
    text += ", " + counted(counts.clearances, "tight clearance");
  }
  text += ", " + counted(counts.contacts, "contact");
  if (!report.unchecked.empty()) {
    text += ", " + counted(report.unchecked.size(), "part") + " unchecked";
  }
  return text;
}

}  // namespace maquette::report
