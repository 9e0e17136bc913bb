// A check of a document, set against the check before it.
#pragma once

#include "db/check_rows.hpp"
#include "modeler/interference/check.hpp"

namespace maquette::report {

struct Review {
  std::shared_ptr<const assembly::Mockup> mockup;  ///< What the report's occurrences refer to.
  interference::Settings settings;
  interference::Report report;
  db::PastFindings resolved;  ///< Reported last time, and gone now.
  double load_seconds = 0;
  double check_seconds = 0;

  /// Whether anything is unchecked, or any finding is more than a contact or a thread. With
  /// `strict`, threads count too.
  bool needs_attention(bool strict) const;
};

/// The finding whose id begins with `prefix`. Throws `Error` unless there is exactly one.
const interference::Finding& find_finding(const Review& review, std::string_view prefix);

/// "Overlap", "Contained", "Duplicate", "Thread", "Clearance" or "Contact".
std::string title_of(const interference::Verdict& verdict);

/// "0.03 mm deep", "0.2 mm apart", or nothing for a contact.
std::string figure_of(const interference::Verdict& verdict);

/// "12.5 mm³", with "about" before a sampled one.
std::string volume_of(const interference::Verdict& verdict);

/// An occurrence's path, and which of its bodies if `body` is not 0.
std::string side_of(const assembly::Mockup& mockup, assembly::Occurrence occurrence,
                    std::uint32_t body);

/// "3 clashes, 4 threads, 31 contacts".
std::string summary_of(const interference::Report& report);

}  // namespace maquette::report
