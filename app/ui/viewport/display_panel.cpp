#include "app/ui/viewport/display_panel.hpp"

#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/limits.hpp"

namespace maquette::ui {
namespace {

constexpr std::array<std::string_view, 4> axis_names{"X", "Y", "Z", "Free"};

// The world axis that a section is across, from 0 to 2, or 3 if there is none.
int axis_of(const render::Section& section) {
  int axis = 0;
  return section.normal.cwiseAbs().maxCoeff(&axis) > 1 - 1e-9 ? axis : 3;
}

void add_section(ViewState& view_state) {
  const render::Camera& camera = view_state.viewpoint().camera;
  Vec3 facing = camera.world_from_view().linear.col(2).cwiseAbs();
  for (const render::Section& section : view_state.sections()) {
    facing -= 2 * section.normal.cwiseAbs();
  }
  int axis = 0;
  facing.maxCoeff(&axis);

  const Box box = view_state.chosen_bounds();
  view_state.remember();
  view_state.edit_sections().push_back(
      report::section_across(axis, box.isEmpty() ? camera.target : box.center(), camera));
}

// Draws a section's controls. Returns whether the section is to be removed.
bool draw_section(ViewState& view_state, std::size_t index, LengthUnit unit) {
  render::Section section = view_state.sections()[index];
  int axis = axis_of(section);
  if (choice_box("##axis", axis, axis_names, em(3.7F))) {
    view_state.remember();
    const render::Camera& camera = view_state.viewpoint().camera;
    section = axis < 3 ? report::section_across(axis, section.point, camera)
                       : render::Section{section.point, camera.world_from_view().linear.col(2)};
  }
  tooltip("Across which axis. A free plane faces you.");

  const Vec3 way = (axis < 3 ? Vec3::Unit(axis) : section.normal) * millimetres_in(unit);
  const auto along = [&](const Vec3& point) { return point.dot(way) / way.squaredNorm(); };
  const Box box = view_state.bounds().isEmpty() ? Box(section.point) : view_state.bounds();
  const double half = way.cwiseAbs().dot(box.sizes()) / way.squaredNorm() / 2;
  const std::array range{along(box.center()) - half, along(box.center()) + half};
  double place = along(section.point);
  ImGui::SameLine(0, em(0.25F));
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - em(4.9F));
  if (ImGui::SliderScalar("##place", ImGuiDataType_Double, &place, &range[0], &range[1],
                          unit == LengthUnit::inch ? "%.3f in" : "%.2f mm") &&
      std::isfinite(place)) {
    section.point += (place - along(section.point)) * way;
  }
  if (ImGui::IsItemActivated()) {
    view_state.remember();
  }
  tooltip("Ctrl+click to type its place.");

  ImGui::SameLine(0, em(0.25F));
  if (ImGui::Button("Flip")) {
    view_state.remember();
    section.normal *= -1;
  }
  if (section != view_state.sections()[index]) {
    view_state.edit_sections()[index] = section;
  }
  ImGui::SameLine(0, em(0.25F));
  return ImGui::Button("×");
}

void draw_sections(ViewState& view_state, LengthUnit unit) {
  strong_text("Sections");
  for (std::size_t index = 0; index < view_state.sections().size(); ++index) {
    ImGui::PushID(static_cast<int>(index));
    if (draw_section(view_state, index, unit)) {
      view_state.remember();
      view_state.edit_sections().erase(view_state.edit_sections().begin() +
                                       static_cast<std::ptrdiff_t>(index));
    }
    ImGui::PopID();
  }
  if (view_state.sections().size() < render::most_sections && ImGui::Button("Add a plane")) {
    add_section(view_state);
  }
  wrapped_text("Where two parts overlap, the cut is solid red.", theme().faint);
}

void draw_explosion(ViewState& view_state) {
  section("Exploded view");
  project::Explosion explosion = view_state.viewpoint().explosion;
  float percent = static_cast<float>(100 * explosion.amount);
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - em(7));
  if (ImGui::SliderFloat("##amount", &percent, 0, 300, "%.0f%%", ImGuiSliderFlags_AlwaysClamp)) {
    explosion.amount = percent / 100;
  }
  if (ImGui::IsItemActivated()) {
    view_state.remember();
  }

  constexpr std::array<std::string_view, 5> levels{"1 level", "2 levels", "3 levels", "4 levels",
                                                   "All levels"};
  int chosen = std::clamp(explosion.levels, 1, 5) - 1;
  ImGui::SameLine();
  if (choice_box("##levels", chosen, levels, ImGui::GetContentRegionAvail().x)) {
    view_state.remember();
    explosion.levels = chosen < 4 ? chosen + 1 : static_cast<int>(limit::levels);
  }
  if (explosion != view_state.viewpoint().explosion) {
    view_state.select(
        view_state.selection());  // A finding is shown unexploded, so its focus has to end.
    view_state.edit().explosion = explosion;
  }
}

// Notes that `view --pin` has put into a saved view are part of that view, and no markup.
void draw_notes_of_view(ViewState& view_state) {
  if (const std::size_t count = view_state.viewpoint().notes.size(); count > 0) {
    section("Notes of this view");
    if (ImGui::Button(fmt::format("Take {} off", counted(count, "note")).c_str())) {
      view_state.remember();
      view_state.edit().notes.clear();
    }
  }
}

}  // namespace

void draw_display(Session& session) {
  draw_sections(session.view_state(), session.unit());
  draw_explosion(session.view_state());
  draw_notes_of_view(session.view_state());
}

void toggle_sections(ViewState& view_state) {
  if (view_state.finding() != nullptr) {
    view_state.cut_findings(!view_state.cuts_findings());
  } else if (view_state.sections().empty()) {
    add_section(view_state);
  } else {
    view_state.remember();
    view_state.edit_sections().clear();
  }
}

void show_all(ViewState& view_state) {
  view_state.remember();
  project::apply(view_state.edit().looks, view_state.tree(), {0}, {.hidden = false});
}

}  // namespace maquette::ui
