#include "app/ui/findings_panel.hpp"

#include "app/ui/widgets.hpp"
#include "modeler/base/units.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

using interference::Cause;
using interference::Kind;

Colour colour_of(const interference::Verdict& verdict) {
  if (verdict.kind == Kind::clash && verdict.cause != Cause::thread) {
    return theme::danger;
  }
  return verdict.kind == Kind::clearance ? rgb(0xE09A1A) : rgb(0x9AA5B1);
}

// Every path starts with the root's name, which tells the reader nothing.
std::string_view below_root(std::string_view path, const assembly::Tree& tree) {
  const std::size_t root = tree.step_of(tree.root()).size() + 1;
  return path.size() > root && path[root] == '/' ? path.substr(root + 1) : path.substr(1);
}

// Returns whether `value` changed.
bool length_field(Session& session, const char* label, const char* help, std::string& typed,
                  double& value) {
  ImGui::AlignTextToFramePadding();
  text(label);
  tooltip(help);
  ImGui::SameLine();
  ImGui::PushID(label);
  text_field("", typed, em(3.6F));
  ImGui::PopID();

  const double before = value;
  if (ImGui::IsItemDeactivated()) {
    try {
      const double parsed = parse_length(typed);
      if (parsed < 0) {
        throw Error("'{}' is negative.", typed);
      }
      value = parsed;
    } catch (const Error& error) {
      session.say(Message::Level::error, fmt::format("{}: {}", label, error.what()));
    }
  }
  if (!ImGui::IsItemActive()) {
    typed = format_number(value, 6);
  }
  ImGui::SameLine(0, em(0.25F));
  text("mm", theme::faint);
  ImGui::SameLine(0, em(1));
  return value != before;
}

}  // namespace

void FindingsPanel::list_rows(const Session& session) {
  review_ = session.review();
  rows_.clear();
  if (!review_) {
    return;
  }

  for (const auto& [id, past] : review_->resolved) {
    rows_.push_back({Row::Kind::resolved, 0, &past});
  }
  for (std::size_t index = 0; index < review_->report.unchecked.size(); ++index) {
    rows_.push_back({Row::Kind::unchecked, index});
  }
  for (std::size_t index = 0; index < review_->report.findings.size(); ++index) {
    if (lists_threads_ || review_->report.findings[index].verdict.cause != Cause::thread) {
      rows_.push_back({Row::Kind::finding, index});
    }
  }
}

std::optional<std::size_t> FindingsPanel::place_shown(const Session& session) const {
  const auto row = std::ranges::find_if(rows_, [&](const Row& one) {
    return one.kind == Row::Kind::finding &&
           &review_->report.findings[one.index] == session.finding();
  });
  return row == rows_.end() ? std::nullopt : std::optional<std::size_t>(row - rows_.begin());
}

void FindingsPanel::step(Session& session, int by) {
  list_rows(session);
  const std::size_t first =
      std::ranges::find(rows_, Row::Kind::finding, &Row::kind) - rows_.begin();
  const std::optional<std::size_t> shown = place_shown(session);
  const std::size_t next = shown ? *shown + by : first;
  if (next >= first && next < rows_.size()) {
    session.show_finding(rows_[next].index);
    must_scroll_ = true;
  }
}

void FindingsPanel::draw_settings(Session& session) {
  interference::Settings& settings = session.settings();
  bool changed =
      length_field(session, "Tolerance", "An overlap or gap no larger than this is a contact.",
                   tolerance_, settings.limits.tolerance);
  changed = length_field(session, "Clearance", "Gaps below this are listed too.", clearance_,
                         settings.limits.clearance) ||
            changed;
  if (ImGui::Checkbox("Threads", &lists_threads_)) {
    list_rows(session);
  }
  tooltip("List screws that overlap only their own tapped holes.");
  ImGui::SameLine();
  changed = ImGui::Checkbox("Contacts", &settings.contacts) || changed;
  tooltip("List parts that touch.");
  ImGui::SameLine();
  changed = ImGui::Checkbox("Bodies", &settings.scope.bodies) || changed;
  tooltip("Also check the bodies of each part against each other.");
  ImGui::SameLine();
  changed = ImGui::Checkbox("Volumes", &settings.volumes) || changed;
  tooltip("Compute each clash's volume. This takes longer.");
  if (changed) {
    session.check();
  }

  if (session.review_is_current()) {
    ImGui::SameLine(0, em(1.2F));
    fitted_text(report::summary_of(session.review()->report), theme::faint);
  }
}

void FindingsPanel::draw_row(Session& session, int place) {
  const Row& row = rows_[place];
  const assembly::Mockup& mockup = *review_->mockup;
  const auto cell = [](std::string_view content, Colour colour = theme::ink) {
    ImGui::TableNextColumn();
    fitted_text(content, colour);
  };
  const auto first_cell = [&](bool chosen, Colour colour, std::string_view title) {
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    const bool clicked = begin_row(place, chosen);
    dot(colour);
    text(title);
    return clicked;
  };

  if (row.kind == Row::Kind::resolved) {
    first_cell(false, theme::good, "Resolved");
    cell(fmt::format("was {} mm", format_number(row.past->figure)), theme::faint);
    cell(below_root(row.past->a, mockup.tree()), theme::faint);
    cell(below_root(row.past->b, mockup.tree()), theme::faint);
  } else if (row.kind == Row::Kind::unchecked) {
    const interference::Unchecked& unchecked = review_->report.unchecked[row.index];
    if (first_cell(session.selected() == unchecked.occurrence, theme::warning, "Not checked")) {
      session.select(unchecked.occurrence);
    }
    cell("");
    cell(below_root(mockup.tree().path_of(unchecked.occurrence), mockup.tree()));
    cell(unchecked.why, theme::warning);
  } else {
    const interference::Finding& finding = review_->report.findings[row.index];
    if (first_cell(session.finding() == &finding, colour_of(finding.verdict),
                   report::title_of(finding.verdict))) {
      session.show_finding(row.index);
    }
    cell(report::figure_of(finding.verdict));
    cell(below_root(report::side_of(mockup, finding.a, finding.body_a), mockup.tree()));
    cell(below_root(report::side_of(mockup, finding.b, finding.body_b), mockup.tree()));
    cell(name_of(finding.status), theme::faint);
  }
}

void FindingsPanel::draw_table(Session& session) {
  constexpr ImGuiTableFlags flags = ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg |
                                    ImGuiTableFlags_PadOuterX | ImGuiTableFlags_BordersOuterH;
  if (!ImGui::BeginTable("findings", 5, flags)) {
    return;
  }
  ImGui::TableSetupScrollFreeze(0, 1);
  ImGui::TableSetupColumn("Finding", ImGuiTableColumnFlags_WidthFixed, em(6.5F));
  ImGui::TableSetupColumn("Size", ImGuiTableColumnFlags_WidthFixed, em(8));
  ImGui::TableSetupColumn("First part", ImGuiTableColumnFlags_WidthStretch);
  ImGui::TableSetupColumn("Second part", ImGuiTableColumnFlags_WidthStretch);
  ImGui::TableSetupColumn("Status", ImGuiTableColumnFlags_WidthFixed, em(4));
  header_row();

  const float height = ImGui::GetTextLineHeight() + 2 * ImGui::GetStyle().CellPadding.y;
  if (std::exchange(must_scroll_, false)) {
    reveal_row(place_shown(session).value_or(0), height, height, height);
  }
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows_.size()), height);
  while (clipper.Step()) {
    for (int place = clipper.DisplayStart; place < clipper.DisplayEnd; ++place) {
      draw_row(session, place);
    }
  }
  ImGui::EndTable();
}

void FindingsPanel::draw(Session& session) {
  if (review_ != session.review()) {
    list_rows(session);
  }
  if (!session.snapshot()) {
    return;
  }

  draw_settings(session);
  if (!session.review_is_current() && !session.background().is_busy()) {
    centred_note("Not checked", "Press F5 to check the assembly.", theme::warning);
  } else if (!review_) {
    centred_note("Checking…", "You can look around meanwhile.");
  } else if (rows_.empty()) {
    centred_note(
        review_->report.counts.threads > 0 ? "No clashes but threads" : "No clashes",
        fmt::format("No two parts overlap by more than {} mm{}.",
                    format_number(review_->settings.limits.tolerance, 6),
                    review_->report.counts.threads > 0 ? ", but for screws in tapped holes" : ""),
        theme::good);
  } else {
    ImGui::BeginDisabled(!session.review_is_current());
    draw_table(session);
    ImGui::EndDisabled();
  }
}

}  // namespace maquette::ui
