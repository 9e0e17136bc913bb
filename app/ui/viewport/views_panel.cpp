#include "app/ui/viewport/views_panel.hpp"

#include "app/project/review_edits.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

void save(Session& session, const std::string& name) {
  project::Viewpoint viewpoint = session.view_state().viewpoint();
  viewpoint.sections = session.view_state().sections();
  if (const interference::Finding* finding = session.view_state().finding()) {
    viewpoint.finding = to_hex(finding->id);
    viewpoint.explosion.amount = 0;
  }
  session.edit([name, content = encode(viewpoint, session.view_state().tree())](
                   project::Edit& edit) { return save_view(edit, name, content); });
}

}  // namespace

void ask_to_save_view(Session& session, Prompt& prompt) {
  prompt.ask("Save this view",
             "It keeps the camera, what is hidden or recoloured, the sections, the notes and the "
             "finding that is shown. Its name:",
             fmt::format("View {}", session.snapshot()->records->views.size() + 1),
             [&session](const std::string& name) {
               if (trim(name).empty() ||
                   session.snapshot()->records->views.contains(std::string(trim(name)))) {
                 throw Error("Give a name that no other view has.");
               }
               save(session, name);
             });
}

void show_view(Session& session, const std::string& content) {
  try {
    session.view_state().go_to(project::decode_viewpoint(content, session.view_state().tree()));
  } catch (const Error& error) {
    session.say(Message::Level::error, error.what());
  }
}

void draw_views(Session& session, Prompt& prompt) {
  if (accent_button("Save this view…")) {
    ask_to_save_view(session, prompt);
  }
  const std::shared_ptr<const db::Records> records = session.snapshot()->records;
  if (records->views.empty()) {
    centred_note("No saved views", "They are kept in the project, and go into the report.");
    return;
  }

  ImGui::BeginChild("views");
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  int id = 0;
  for (const auto& [name, content] : records->views) {
    ImGui::PushID(++id);
    if (begin_row(0, false)) {
      show_view(session, content);
    }
    fitted_text(name, {}, em(24));
    ImGui::SameLine(em(25));
    if (ImGui::SmallButton("Replace by this view")) {
      save(session, name);
    }
    ImGui::SameLine();
    if (ImGui::SmallButton("Delete")) {
      session.run("view", {{"NAME", {name}}, {"--delete", {""}}});
    }
    ImGui::PopID();
  }
  ImGui::EndChild();
}

}  // namespace maquette::ui
