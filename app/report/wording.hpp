// The words for findings, rules and masses, the same in every report and in the window.
#pragma once

#include "app/project/review.hpp"
#include "modeler/base/units.hpp"
#include "modeler/check/fitup/faults.hpp"

namespace maquette::report {

/// A finding's title: "Overlap", "Contained", "Duplicate", "Thread", "Clearance", "Hole offset" and
/// so on.
std::string title_of(const interference::Verdict& verdict);

/// A sentence that says what this kind of finding is.
std::string_view meaning_of(const interference::Verdict& verdict);

fitup::FigureStyle figure_style_of(interference::Kind kind);

/// A finding's figure with its unit: "0.03 mm", "2°", "Ø6.6 mm".
std::string amount_of(interference::Kind kind, double figure, LengthUnit unit = {});

/// What else there is to say of a fit-up finding: "Holes of 9 mm and 7 mm; no bolt passes".
std::string detail_of(const assembly::Tree& tree, const interference::Finding& finding,
                      LengthUnit unit = {});

/// The figure in words: "0.03 mm deep", "0.2 mm apart", or nothing for a contact.
std::string figure_of(const interference::Verdict& verdict, LengthUnit unit = {});

/// The title with the figure: "Overlap, 0.03 mm deep".
std::string heading_of(const interference::Verdict& verdict, LengthUnit unit = {});

/// The overlap's volume: "12.5 mm³", with "about" before a sampled one. Empty if it has none.
std::string volume_of(const interference::Verdict& verdict, LengthUnit unit = {});

/// An occurrence's path, and which of its bodies if `body` is not 0.
std::string side_of(const assembly::Mockup& mockup, assembly::Occurrence occurrence,
                    std::uint32_t body);

/// A finding's state, such as "approved", "approval lapsed" or "suppressed".
std::string_view state_of(const project::Review& review, std::size_t index);

/// The rule that applies: "Rule 2 requires 1.5 mm", "Rule 3 ignores it", or nothing.
std::string rule_on(const project::Review& review, const interference::Finding& finding,
                    LengthUnit unit = {});

/// A stored time as people read it: "2031-01-31 09:30 UTC".
std::string readable_time(std::string_view time);

/// Who decided, and when: "kim, 2031-01-31 09:30 UTC".
std::string signature_of(const db::Decision& decision);

/// The findings counted: "3 clashes (2 of them threads), 31 contacts, 1 approved".
std::string summary_of(const project::Review& review);

/// A mass in words: "12.5 kg", "12.5 kg, and 2 parts unknown", "Unknown".
std::string mass_of(const assembly::Weight& weight, LengthUnit unit = {});

}  // namespace maquette::report
