#include "app/ui/viewport/views_panel.hpp"

#include "app/project/review_edits.hpp"
#include "app/report/pictures/report_pictures.hpp"
#include "app/ui/viewport/bearings_overlay.hpp"
#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"

namespace maquette::ui {
namespace {

// A measurement that is shown is kept too, since the view is about it.
void save(Session& session, const std::string& name) {
  const std::optional<project::Mark> measured = session.measure_tool().to_keep(session.unit());
  session.edit(
      [name, measured, content = session.view_state().encoded()](project::Edit& edit) {
        if (measured) {
          add_mark(edit, *measured);
        }
        return save_view(edit, name, content);
      },
      project::Sharing::all_uses_with_notice, {},
      [&session] { session.measure_tool().clear_picks(); });
}

}  // namespace

void ask_to_save_view(Session& session, Prompt& prompt) {
  prompt.ask("Save this view",
             "It keeps the camera, what is hidden or recoloured, the sections, and the problem or "
             "the measurement that is shown. Its name:",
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

const render::ImageTexture* ViewsPanel::thumbnail_of(Session& session, const std::string& content,
                                                     render::Renderer& renderer) {
  if (!thumbnails_.contains(content) && session.review_is_current()) {
    std::optional<render::ImageTexture>& thumbnail = thumbnails_[content];
    try {
      const project::Review& review = *session.review();
      const project::Viewpoint viewpoint =
          project::decode_viewpoint(content, review.mockup->tree());
      const render::Scene scene =
          report::scene_of(report::shown_from(review, viewpoint), viewpoint.explosion);
      render::View view = report::view_in(review, viewpoint, scene, size_, {});
      view.backdrop_top = theme().sky;
      view.backdrop_bottom = backdrop_;
      view.markers.clear();  // They have one size in every picture.
      thumbnail.emplace(renderer.draw_aside(scene, view));
    } catch (const Error&) {
      return nullptr;  // A click on the view says what is wrong with it.
    }
  }
  const auto found = thumbnails_.find(content);
  return found != thumbnails_.end() && found->second ? &*found->second : nullptr;
}

void ViewsPanel::draw(Session& session, Prompt& prompt, render::Renderer& renderer) {
  if (accent_button("Save this view…")) {
    ask_to_save_view(session, prompt);
  }
  const std::shared_ptr<const db::Records> records = session.snapshot()->records;
  if (records->views.empty()) {
    centred_note("No saved views", "They are kept in the project, and go into the report.");
    return;
  }

  const render::Size size{static_cast<int>(em(6)), static_cast<int>(em(4))};
  if (session.review_is_current() &&
      (review_.lock() != session.review() || size_ != size || backdrop_ != theme().ground)) {
    review_ = session.review();
    size_ = size;
    backdrop_ = theme().ground;
    thumbnails_.clear();
  }

  ImGui::BeginChild("views");
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  for_visible_rows(records->views.size(), em(4) + ImGui::GetStyle().ItemSpacing.y, [&](int place) {
    const auto& [name, content] = *std::next(records->views.begin(), place);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::PushID(place);
    if (begin_row(0, false, em(4))) {
      show_view(session, content);
    }
    mark_widget(Widget::view_row, place);
    if (const render::ImageTexture* thumbnail = thumbnail_of(session, content, renderer)) {
      draw_framed(*thumbnail, corner);
    }
    ImGui::SetCursorScreenPos({corner.x + em(6.5F), corner.y});
    ImGui::BeginGroup();
    lines_at(ImGui::GetCursorScreenPos(), name, 2, ImGui::GetContentRegionAvail().x, theme().ink);
    ImGui::Dummy({0, em(2)});
    if (icon_button(Icon::renew, "Replace it by what you see now")) {
      save(session, name);
    }
    ImGui::SameLine(0, 0);
    if (icon_button(Icon::remove, "Delete this view")) {
      session.run("view", {{"NAME", {name}}, {"--delete", {""}}});
    }
    ImGui::EndGroup();
    ImGui::PopID();
  });
  ImGui::EndChild();
}

}  // namespace maquette::ui
