#include "app/ui/compare/compare_panel.hpp"

#include "app/report/comparison/words.hpp"
#include "app/report/pictures/colours.hpp"
#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

constexpr std::size_t most_uses_shown = 6;
constexpr std::size_t most_links = 8;

Colour colour_of(const project::ProblemTrend& problem) {
  return problem.trend == project::Trend::lost     ? theme().good
         : problem.trend == project::Trend::gained ? theme().danger
                                                   : theme().warning;
}

// A row that can be chosen, with what `first` draws and a line of text under that.
bool draw_two_lines(int id, bool is_chosen, const std::function<float()>& first,
                    const std::string& second, Colour colour) {
  const float line = ImGui::GetTextLineHeight();
  const float top = ImGui::GetCursorPosY();
  const bool is_clicked =
      begin_row(id, is_chosen, two_line_height() - ImGui::GetStyle().ItemSpacing.y);
  mark_widget(Widget::change_row, id);
  const float left = first();
  ImGui::SetCursorPos({left, top + line + em(0.1F)});
  clipped_text(second, colour);
  ImGui::SetCursorPosY(top + two_line_height());
  return is_clicked;
}

// A mark, a title and a word at the end. Returns where the title begins.
float draw_title(Symbol mark, Colour colour, const std::string& title, std::string_view word,
                 Colour word_colour) {
  symbol(mark, colour);
  const float left = ImGui::GetCursorPosX();
  name_text(title, {}, ImGui::GetContentRegionAvail().x - width_of(word) - em(0.6F));
  text_at_end(word, word_colour);
  return left;
}

void draw_link(CompareTool& tool, const std::string& words, const CompareTool::Focus& focus) {
  wrapped_text(words, theme().accent);
  if (is_link_clicked()) {
    tool.focus_on(focus);
  }
}

void draw_overview(const project::Comparison& comparison, bool is_a_preview, LengthUnit unit) {
  if (is_a_preview) {
    wrapped_text("Nothing has been changed yet. This is what the update would do.");
  }
  for (const std::string& remark : report::remarks_on(comparison, unit)) {
    wrapped_text(remark, theme().warning);
  }
  const std::vector<std::string> unchecked = report::unchecked_in(comparison);
  for (const std::string& part :
       std::span(unchecked).first(std::min(unchecked.size(), most_links))) {
    wrapped_text("Not checked: " + part, theme().danger);
  }
  if (comparison.differences.changes.empty()) {
    wrapped_text(fmt::format("The two have the same parts, in the same shapes and places, to {}.",
                             format_length(comparison.differences.tolerance, unit)));
    return;
  }
  wrapped_text("Step through the list with Down and Up, or click a part.", theme().faint);
  for (const auto& [colour, meaning] :
       {std::pair(report::gained_material_colour, "Added"),
        {report::lost_material_colour, "Removed, or moved from here"},
        {report::moved_colour, "Moved"},
        {report::reshaped_colour, "Reshaped"},
        {report::relabelled_colour, "Renamed, regrouped or edited"}}) {
    symbol(Symbol::disc, colour);
    text(meaning);
  }
}

void draw_problem(CompareTool& tool, std::size_t at, LengthUnit unit) {
  const project::Comparison& comparison = tool.comparison();
  const project::ProblemTrend& trend = comparison.problems[at];
  strong_text(report::label_of(comparison, trend), colour_of(trend));
  wrapped_text(comparison.problem_of(trend).title.in(unit));
  wrapped_text(comparison.problem_of(trend).why.in(unit), theme().faint);
  section(trend.trend == project::Trend::lost ? "Mended by" : "Caused by");
  if (trend.causes.empty()) {
    wrapped_text(report::causes_of(comparison, trend, unit) + '.');
  }
  for (const std::size_t cause :
       std::span(trend.causes).first(std::min(trend.causes.size(), most_links))) {
    const compare::Change& change = comparison.differences.changes[cause];
    draw_link(tool,
              fmt::format("{}. {}: {}", cause + 1, name_in(comparison.differences, change),
                          summary_of(comparison.differences, change, unit)),
              {.change = cause});
    mark_widget(Widget::cause_link, cause);
  }
  section("Findings");
  for (const std::string& finding : report::findings_of(comparison, trend, unit)) {
    wrapped_text(finding, theme().faint);
  }
}

void draw_change(CompareTool& tool, std::size_t at, LengthUnit unit) {
  const project::Comparison& comparison = tool.comparison();
  const compare::Differences& differences = comparison.differences;
  const compare::Change& change = differences.changes[at];
  strong_text(name_in(differences, change));
  if (change.reshaping) {
    const Mat3 turn = differences.after->tree().world_from(change.uses.front().after).linear;
    for (const compare::Detail& detail : change.reshaping->details) {
      wrapped_text(capitalised(describe(detail, turn, unit)));
    }
  } else {
    wrapped_text(capitalised(summary_of(differences, change, unit)));
  }
  if (const std::string figures = figures_of(differences, change, unit); !figures.empty()) {
    wrapped_text(figures, theme().faint);
  }
  if (tool.gives_instructions()) {
    section("In the CAD system");
    for (const std::string& step : instructions_for(differences, change, unit)) {
      wrapped_text(step);
    }
  }

  std::size_t links = 0;
  for (std::size_t index = 0; index < comparison.problems.size() && links < most_links; ++index) {
    const project::ProblemTrend& problem = comparison.problems[index];
    if (std::ranges::binary_search(problem.causes, at)) {
      if (links++ == 0) {
        section("What it breaks and mends");
      }
      draw_link(tool,
                fmt::format("{}: {}", report::label_of(comparison, problem),
                            comparison.problem_of(problem).title.in(unit)),
                {.problem = index});
    }
  }
  section(counted(change.uses.size(), "use"));
  for (const compare::Change::Use& use :
       std::span(change.uses).first(std::min(change.uses.size(), most_uses_shown))) {
    fitted_text(path_in(differences, {change.kind, {use}}), theme().faint);
  }
}

}  // namespace

float two_line_height() {
  return 2 * ImGui::GetTextLineHeight() + em(0.55F);
}

void draw_compare_bar(CompareTool& tool, std::span<const Action> actions) {
  for (int index = 0; index < std::ssize(CompareTool::mode_names); ++index) {
    const auto mode = static_cast<CompareTool::Mode>(index);
    if (toggle_button(std::string(CompareTool::mode_names[index]).c_str(), tool.mode() == mode)) {
      tool.set_mode(mode);
    }
    mark_widget(Widget::compare_mode, index);
    ImGui::SameLine(0, em(0.15F));
  }

  using Button = std::pair<ActionId, const char*>;
  const std::array buttons =
      tool.is_a_preview()
          ? std::array{Button(ActionId::report, "Report…"),
                       Button(ActionId::close_comparison, "Cancel"),
                       Button(ActionId::apply_update, "Apply the update")}
          : std::array{Button(ActionId::swap_sides, "Swap"), Button(ActionId::report, "Report…"),
                       Button(ActionId::close_comparison, "Close")};
  float width = 0;
  for (const auto& [id, label] : buttons) {
    width +=
        width_of(label) + 2 * ImGui::GetStyle().FramePadding.x + ImGui::GetStyle().ItemSpacing.x;
  }
  ImGui::SameLine(0, em(1));
  const float right = ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - width;
  const std::array<std::string, 2>& names = tool.comparison().names;
  ImGui::AlignTextToFramePadding();
  clipped_text(fmt::format("From {} to {}", names[0], names[1]), {},
               std::max(right - ImGui::GetCursorPosX() - em(0.5F), em(1)));
  ImGui::SameLine(right);
  for (const auto& [id, label] : buttons) {
    const bool is_clicked =
        id == buttons.back().first ? accent_button(label) : ImGui::Button(label);
    mark_widget(Widget::action, static_cast<int>(id));
    if (const Action* action = find_action(actions, id); is_clicked && action != nullptr) {
      action->run();
    }
    ImGui::SameLine();
  }
}

void CompareList::draw(CompareTool& tool, LengthUnit unit) {
  const project::Comparison& comparison = tool.comparison();
  const compare::Differences& differences = comparison.differences;
  const float height = two_line_height();
  const auto all_changes = [&] {
    const float left = ImGui::GetCursorPosX();
    clipped_text(report::changes_counted(differences));
    return left;
  };
  if (draw_two_lines(-1, !tool.row_in_focus(), all_changes, report::trends_counted(comparison),
                     comparison.needs_attention(true) ? theme().danger : theme().good)) {
    tool.focus_on({});
  }
  ImGui::Separator();

  ImGui::BeginChild("rows");
  ImGui::SetCursorPosY(em(0.15F));
  if (const std::optional<std::size_t> row = tool.row_in_focus();
      std::exchange(revealed_, row) != row && row) {
    reveal_row(*row, height, ImGui::GetCursorPosY());
  }
  for_visible_rows(tool.row_count(), height, [&](int row) {
    const CompareTool::Focus focus = tool.focus_of(row);
    const project::ProblemTrend* problem =
        focus.problem ? &comparison.problems[*focus.problem] : nullptr;
    const std::size_t at = focus.change.value_or(0);
    const auto title = [&] {
      if (problem != nullptr) {
        return draw_title(problem->trend == project::Trend::lost ? Symbol::tick : Symbol::triangle,
                          colour_of(*problem), comparison.problem_of(*problem).title.in(unit),
                          report::label_of(comparison, *problem), colour_of(*problem));
      }
      const compare::Change& change = differences.changes[at];
      return draw_title(Symbol::disc, report::colour_of(change.kind),
                        fmt::format("{}. {}", at + 1, name_in(differences, change)),
                        capitalised(name_of(change.kind)), theme().faint);
    };
    if (draw_two_lines(row, tool.focus() == focus, title,
                       problem != nullptr ? report::causes_of(comparison, *problem, unit)
                                          : capitalised(report::full_summary_of(
                                                differences, differences.changes[at], unit)),
                       theme().faint)) {
      tool.focus_on(focus);
    }
  });
  ImGui::EndChild();
}

void draw_compare_details(CompareTool& tool, LengthUnit unit) {
  const CompareTool::Focus focus = tool.focus();
  if (focus.problem) {
    draw_problem(tool, *focus.problem, unit);
  } else if (focus.change) {
    draw_change(tool, *focus.change, unit);
  } else {
    draw_overview(tool.comparison(), tool.is_a_preview(), unit);
  }
}

}  // namespace maquette::ui
