#include "app/ui/motion/study_panel.hpp"

#include "app/project/motion_edits.hpp"
#include "app/report/moving/gap_plot.hpp"
#include "app/report/moving/motion.hpp"
#include "app/ui/motion/motion_requests.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

constexpr float share_of_the_words = 0.42F;

void draw_gap_plot(Session& session) {
  MotionTool& motion = session.motion_tool();
  const mechanism::Track& track = *motion.proof()->track;
  const report::GapPlot plot = report::plot_of(*motion.proof(), session.unit());
  const Vec2 corner = to_vec(ImGui::GetCursorScreenPos());
  const Vec2 room = to_vec(ImGui::GetContentRegionAvail()).cwiseMax(em(3));
  const Vec2 low = corner + Vec2(em(3.8F), room.y() - em(1.2F));
  const Vec2 size(room.x() - em(5.4F), em(0.6F) + em(1.2F) - room.y());
  const auto at = [&](double x, double y) {
    return to_imgui(Vec2(low + size.cwiseProduct(Vec2(x, y))));
  };

  ImGui::InvisibleButton("plot", to_imgui(room));
  mark_widget(Widget::gap_plot);
  if (ImGui::IsItemActive()) {
    motion.show_at(
        std::lerp(track.start(), track.end(), (ImGui::GetMousePos().x - low.x()) / size.x()));
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const report::GapPlot::Band& band : plot.bands) {
    const ImVec2 end = at(band.to, 0);
    list.AddRectFilled(at(band.from, 1), {end.x + 2, end.y},
                       packed(band.is_a_hit ? theme().danger : theme().warning, 0.22F));
  }
  const bool is_low = -size.y() < em(1.1F) * static_cast<double>(plot.gaps.size() - 1);
  for (const report::GapPlot::Tick& tick : plot.gaps) {
    const ImVec2 start = at(0, tick.place);
    list.AddLine(start, at(1, tick.place), packed(theme().rule));
    if (!is_low || tick.place == 0 || tick.place == 1) {
      text_at({start.x - width_of(tick.label) - em(0.4F), start.y - em(0.5F)}, tick.label,
              packed(theme().faint));
    }
  }
  for (const report::GapPlot::Tick& tick : plot.values) {
    const ImVec2 foot = at(tick.place, 0);
    text_at({foot.x - width_of(tick.label) / 2, foot.y + em(0.15F)}, tick.label,
            packed(theme().faint));
  }
  for (const Vec2& point : plot.curve) {
    list.PathLineTo(at(point.x(), point.y()));
  }
  list.PathStroke(packed(theme().ink), 0, em(0.11F));
  const double now = track.end() > track.start()
                         ? (motion.time() - track.start()) / (track.end() - track.start())
                         : 0;
  list.AddLine(at(now, 0), at(now, 1), packed(theme().accent), em(0.13F));
}

void draw_player(Session& session) {
  MotionTool& motion = session.motion_tool();
  const mechanism::Track& track = *motion.proof()->track;
  if (accent_button(motion.is_playing() ? "Pause###play" : "Play###play", em(3.4F))) {
    motion.is_playing() ? motion.show_at(motion.time()) : motion.play();
  }
  mark_widget(Widget::play_motion);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - em(1.2F));
  double time = motion.time();
  const double start = track.start();
  const double end = track.end();
  if (ImGui::SliderScalar("##time", ImGuiDataType_Double, &time, &start, &end,
                          project::reading_text(track, time, session.unit()).c_str(),
                          ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput)) {
    motion.show_at(time);
  }
}

// Each drive of a timeline has its two times, and can be taken out.
void draw_timeline(Session& session) {
  MotionTool& motion = session.motion_tool();
  mechanism::Study study = *motion.study();
  bool is_changed = false;
  for (std::size_t index = 0; study.drives.size() > 1 && index < study.drives.size(); ++index) {
    mechanism::Drive& drive = study.drives[index];
    ImGui::PushID(static_cast<int>(index));
    for (double* time : {&drive.begins, &drive.ends}) {
      ImGui::SetNextItemWidth(em(3));
      is_changed = ImGui::InputDouble(time == &drive.begins ? "##begins" : "##ends", time, 0, 0,
                                      "%g s", ImGuiInputTextFlags_EnterReturnsTrue) ||
                   is_changed;
      ImGui::SameLine();
    }
    const std::string title =
        fmt::format("{}, {} to {}", session.view_state().tree().part_at(drive.joint.node).name,
                    format_number(drive.from), format_number(drive.to));
    if (icon_button(Icon::remove, "Take this drive out")) {
      study.drives.erase(study.drives.begin() + static_cast<std::ptrdiff_t>(index));
      is_changed = true;
    }
    ImGui::SameLine();
    clipped_text(title);
    ImGui::PopID();
  }
  if (is_changed) {
    motion.prove(study, motion.study_name());
  }
}

void draw_proof_lines(Session& session) {
  MotionTool& motion = session.motion_tool();
  const mechanism::Proof& proof = *motion.proof();
  strong_text(report::verdict_of(proof, session.unit()), proof.is_clear()     ? theme().good
                                                         : proof.hits.empty() ? theme().warning
                                                                              : theme().danger);
  for (const report::ProofLine& line :
       report::lines_of(proof, session.view_state().tree(), session.unit())) {
    using enum report::ProofLine::Level;
    wrapped_text(line.text, line.level == fault   ? theme().danger
                            : line.level == doubt ? theme().warning
                                                  : theme().ink);
    if (line.time && is_link_clicked()) {
      motion.show_at(*line.time);
    }
  }
  wrapped_text(report::method_of(proof, session.unit()), theme().faint);
}

void draw_study_buttons(Session& session, Prompt& prompt, EditForm& form) {
  MotionTool& motion = session.motion_tool();
  const std::map<std::string, mechanism::Study>& saved = motion.stored().setup.studies;
  const auto same = saved.find(motion.study_name());
  const bool is_saved = same != saved.end() && same->second == *motion.study();
  ImGui::BeginDisabled(is_saved || motion.proof() == nullptr);
  if (ImGui::Button(is_saved ? "Saved###save" : "Save…###save")) {
    prompt.ask("Save the study",
               "A saved study runs with every check. Its name:", motion.study_name(),
               [&session, study = *motion.study()](const std::string& name) {
                 session.edit([=](project::Edit& edit) { return save_study(edit, name, study); });
                 session.motion_tool().name_study(std::string(trim(name)));
               });
  }
  mark_widget(Widget::save_study);
  ImGui::EndDisabled();
  ImGui::BeginDisabled(!is_saved || motion.proof() == nullptr);
  if (button_in_line("Swept volume…")) {
    form.ask(session, swept_volume_request(motion));
  }
  ImGui::EndDisabled();
  tooltip(is_saved ? "Add the room that a link needs as a part" : "Save the study first");
  if (button_in_line("Close")) {
    motion.close_study();
  }
}

}  // namespace

void draw_study(Session& session, Prompt& prompt, EditForm& form) {
  MotionTool& motion = session.motion_tool();
  if (!motion.study()) {
    centred_note("No study", "Choose a joint, say how far it is to go, and press Prove.");
    return;
  }
  ImGui::BeginChild("words",
                    {std::floor(share_of_the_words * ImGui::GetContentRegionAvail().x), 0});
  draw_study_buttons(session, prompt, form);
  if (motion.study()) {
    draw_timeline(session);
  }
  if (!motion.failure().empty()) {
    wrapped_text(motion.failure(), theme().danger);
  } else if (motion.is_searching()) {
    text("Proving the motion…", theme().faint);
  } else if (motion.proof() != nullptr) {
    draw_proof_lines(session);
  }
  ImGui::EndChild();

  if (motion.proof() != nullptr) {
    ImGui::SameLine();
    ImGui::BeginChild("player");
    draw_player(session);
    draw_gap_plot(session);
    ImGui::EndChild();
  }
}

}  // namespace maquette::ui
