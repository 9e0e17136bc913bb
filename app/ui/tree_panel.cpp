#include "app/ui/tree_panel.hpp"

#include "app/report/picture.hpp"
#include "app/ui/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

void draw_chevron(const ImVec2& centre, bool is_open) {
  const float arm = em(1) * 0.22F;
  std::array<ImVec2, 3> points{{{-arm / 2, -arm}, {arm / 2, 0}, {-arm / 2, arm}}};
  for (ImVec2& point : points) {
    point = is_open ? ImVec2(centre.x + point.y, centre.y + point.x)
                    : ImVec2(centre.x + point.x, centre.y + point.y);
  }
  ImGui::GetWindowDrawList()->AddPolyline(points.data(), points.size(), packed(theme::faint), 0,
                                          em(1) / 11);
}

}  // namespace

// Opens the nodes above what was selected elsewhere, or above a finding's parts.
void TreePanel::follow(const Session& session) {
  if (session.snapshot() != snapshot_) {
    const assembly::Tree& tree = session.snapshot()->mockup->tree();
    if (!snapshot_ || snapshot_->document != session.snapshot()->document ||
        snapshot_->mockup->tree().size() != tree.size()) {
      open_ = {0};
    }
    snapshot_ = session.snapshot();
    rows_are_stale_ = true;
  }

  const interference::Finding* finding = session.finding();
  const std::optional<Occurrence> wanted = finding != nullptr ? finding->b : session.selected();
  if (std::exchange(followed_, wanted) == wanted || !wanted) {
    return;
  }
  for (const Occurrence end : {*wanted, finding != nullptr ? finding->a : *wanted}) {
    Occurrence above = 0;
    for (const assembly::Use& use : snapshot_->mockup->tree().route(end)) {
      above += use.offset;
      rows_are_stale_ = (above != end && open_.insert(above).second) || rows_are_stale_;
    }
  }
  must_scroll_ = true;
}

void TreePanel::list_rows() {
  rows_.clear();
  snapshot_->mockup->tree().walk(0, [&](const assembly::Tree::Visit& at) {
    rows_.push_back({at.occurrence, at.use, at.level});
    return open_.contains(at.occurrence);
  });
  rows_are_stale_ = false;
}

void TreePanel::draw_row(Session& session, const Row& row) {
  const assembly::Tree& tree = snapshot_->mockup->tree();
  const assembly::Part& part = tree.part(row.use);
  const std::size_t children = tree.children(row.use.part).size();
  const float indent = em(0.9F) * static_cast<float>(row.level);
  const ImVec2 corner = ImGui::GetCursorScreenPos();

  const bool clicked =
      begin_row(static_cast<int>(row.occurrence), session.selected() == row.occurrence);
  const bool on_chevron = children > 0 && ImGui::GetIO().MousePos.x < corner.x + indent + em(1.1F);
  if (clicked && on_chevron) {
    if (open_.erase(row.occurrence) == 0) {
      open_.insert(row.occurrence);
    }
    rows_are_stale_ = true;
  } else if (clicked) {
    session.select(row.occurrence);
  } else if (!on_chevron && ImGui::IsItemHovered() &&
             ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
    session.fit_selected();
  }

  ImGui::SetCursorScreenPos({corner.x + indent, corner.y});
  const interference::Finding* finding = session.finding();
  const bool is_shown =
      finding != nullptr && (finding->a == row.occurrence || finding->b == row.occurrence);
  if (children > 0) {
    draw_chevron({corner.x + indent + em(0.35F), corner.y + em(1) / 2},
                 open_.contains(row.occurrence));
  } else if (is_shown) {
    dot(finding->a == row.occurrence ? report::first_part_colour : report::second_part_colour);
  }
  ImGui::SetCursorScreenPos({corner.x + indent + em(1), corner.y});

  const bool is_empty = children == 0 && !part.model;
  const Colour colour = !part.problem.empty() ? theme::warning
                        : is_empty            ? theme::faint
                                              : theme::ink;
  (is_shown ? strong_text : text)(part.name, colour);
  if (!part.problem.empty() ||
      ImGui::GetItemRectMax().x > ImGui::GetWindowPos().x + ImGui::GetWindowWidth()) {
    tooltip(part.problem.empty() ? part.name : "Not checked: " + part.problem);
  }
  if (const std::uint32_t ordinal = tree.bom().relations[row.use.relation].ordinal; ordinal > 1) {
    ImGui::SameLine(0, 0);
    text(fmt::format(":{}", ordinal), theme::faint);
  }
}

void TreePanel::draw(Session& session) {
  strong_text("Assembly");
  if (!session.snapshot()) {
    return;
  }
  ImGui::SameLine();
  text(counted(session.snapshot()->mockup->tree().placed_parts(), "part"), theme::faint);

  follow(session);
  if (rows_are_stale_) {
    list_rows();
  }

  const float height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::SetNextWindowContentSize({0, height * static_cast<float>(rows_.size())});
  ImGui::BeginChild("rows");
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  if (std::exchange(must_scroll_, false)) {
    reveal_row(std::ranges::lower_bound(rows_, *followed_, {}, &Row::occurrence) - rows_.begin(),
               height, 0);
  }

  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows_.size()), height);
  while (clipper.Step()) {
    for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
      draw_row(session, rows_[index]);
    }
  }
  ImGui::EndChild();
}

}  // namespace maquette::ui
