#include "app/ui/properties_panel.hpp"

#include "app/report/picture.hpp"
#include "app/ui/widgets.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"
#include "modeler/base/units.hpp"

namespace maquette::ui {
namespace {

using interference::Kind;

void fact(const char* name, std::string_view value, Colour colour = theme::ink) {
  if (!value.empty()) {
    text(name, theme::faint);
    ImGui::SameLine(em(5.4F));
    wrapped_text(value, colour);
  }
}

void heading(std::string_view title) {
  ImGui::PushTextWrapPos();
  strong_text(title);
  ImGui::PopTextWrapPos();
}

void section(std::string_view title) {
  ImGui::Spacing();
  ImGui::Separator();
  heading(title);
}

std::string_view meaning_of(const interference::Verdict& verdict) {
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

void draw_finding(Session& session, const interference::Finding& finding) {
  const assembly::Mockup& mockup = *session.snapshot()->mockup;
  const interference::Verdict& verdict = finding.verdict;
  const std::string figure = report::figure_of(verdict);
  heading(report::title_of(verdict) + (figure.empty() ? "" : ", " + figure));
  wrapped_text(meaning_of(verdict), theme::faint);
  ImGui::Spacing();

  std::optional<Occurrence> chosen;
  const auto side = [&](int id, Occurrence occurrence, std::uint32_t body, Colour colour) {
    chosen = begin_row(id, false) ? occurrence : chosen;
    tooltip("Select " + mockup.tree().path_of(occurrence));
    dot(colour);
    const std::string& name = mockup.tree().part(mockup.tree().use_of(occurrence)).name;
    text(body == 0 ? name : fmt::format("{} (body {})", name, body));
  };
  side(0, finding.a, finding.body_a, report::first_part_colour);
  side(1, finding.b, finding.body_b, report::second_part_colour);

  ImGui::Spacing();
  fact("At", format_point(verdict.point));
  if (verdict.volume_source != interference::VolumeSource::none) {
    fact("Volume", report::volume_of(verdict));
  }
  fact("Precision", finding.exact ? "Exact surfaces" : "Mesh only");
  const auto repeats = std::ranges::count(session.review()->report.findings, finding.group,
                                          &interference::Finding::group);
  fact("Occurs", repeats > 1 ? counted(repeats, "time") : "Once");
  fact("Id", to_hex(finding.id));
  if (chosen) {
    session.select(chosen);
  }
}

void draw_part(const assembly::Mockup& mockup, Occurrence occurrence) {
  const assembly::Tree& tree = mockup.tree();
  const assembly::Use use = tree.use_of(occurrence);
  const assembly::Part& part = tree.part(use);
  heading(part.name);
  wrapped_text(tree.path_of(occurrence), theme::faint);
  ImGui::Spacing();

  fact("Problem", part.problem, theme::warning);
  fact("Number", part.number == part.name ? "" : part.number);
  fact("Material", part.material);
  fact("Used", tree.use_count(use.part) > 1 ? counted(tree.use_count(use.part), "time") : "Once");
  fact("Position", format_point(tree.world_from(occurrence).origin));
  if (const mesh::Model* model = mockup.model(use.part)) {
    const mesh::Mass mass = mesh::mass_of(*model);
    fact("Volume", mesh::is_closed(*model)
                       ? format_number(mass.volume, mass.volume < 100 ? 3 : 1) + " mm³"
                       : "Not closed");
    fact("Area", format_number(mass.area, mass.area < 100 ? 3 : 1) + " mm²");
    fact("Bodies", model->bodies.size() > 1 ? grouped(model->bodies.size()) : "");
  } else {
    fact("Holds",
         tree.size(use.part) > 1 ? counted(tree.size(use.part) - 1, "occurrence") : "Nothing");
  }
}

void draw_hints() {
  heading("Nothing selected");
  wrapped_text("Click a part, or a finding below.", theme::faint);
  section("Mouse");
  fact("Orbit", "Drag");
  fact("Pan", "Right-drag, or Shift and drag");
  fact("Zoom", "Wheel");
  fact("Fit", "Double-click, or F");
}

}  // namespace

void PropertiesPanel::draw_move(Session& session, const Editor& edit) {
  section("Move along the world axes");
  bool go = false;
  const float width = (ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3;
  constexpr std::array hints{"X mm", "Y mm", "Z mm"};
  if (std::exchange(must_focus_, false)) {
    ImGui::SetKeyboardFocusHere();
  }
  for (int axis = 0; axis < 3; ++axis) {
    ImGui::PushID(axis);
    go = text_field("", by_[axis], width, hints[axis]) || go;
    ImGui::PopID();
    if (axis < 2) {
      ImGui::SameLine();
    }
  }

  const std::size_t uses =
      assembly::linked_uses(session.snapshot()->mockup->tree(), *session.selected());
  go = accent_button("Move") || go;
  if (uses > 1) {
    ImGui::SameLine();
    ImGui::Checkbox("Only here", &only_here_);
    wrapped_text(
        fmt::format("Its subassembly is used {}. {}", counted(uses, "time"),
                    only_here_ ? "This use gets a copy of its own." : "It moves in every use."),
        theme::warning);
  }
  if (!go) {
    return;
  }

  try {
    Vec3 by;
    for (int axis = 0; axis < 3; ++axis) {
      by[axis] = trim(by_[axis]).empty() ? 0 : parse_length(by_[axis]);
    }
    if (!by.isZero(0)) {
      edit([&session, by, only_here = only_here_] { session.move_selected(by, only_here); });
    }
  } catch (const Error& error) {
    session.say(Message::Level::error, error.what());
  }
}

void PropertiesPanel::draw(Session& session, const Editor& edit) {
  if (!session.snapshot()) {
    strong_text("Properties");
  } else if (session.finding() != nullptr) {
    draw_finding(session, *session.finding());
  } else if (session.selected()) {
    draw_part(*session.snapshot()->mockup, *session.selected());
    draw_move(session, edit);
  } else {
    draw_hints();
  }
}

}  // namespace maquette::ui
