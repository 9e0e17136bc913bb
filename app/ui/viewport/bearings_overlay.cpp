#include "app/ui/viewport/bearings_overlay.hpp"

#include <bit>

namespace maquette::ui {
namespace {

// `end` is the bar's right end.
void draw_scale_bar(const report::ScaleBar& bar, const ImVec2& end) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float left = end.x - static_cast<float>(std::round(bar.pixels));
  const float width = std::max(em(0.12F), 1.0F);
  const ImU32 ink = packed(theme().ink);
  list.AddRectFilled({left - em(0.4F), end.y - em(1.45F)}, {end.x + em(0.4F), end.y + em(0.35F)},
                     packed(theme().panel, 0.8F), em(0.3F));
  list.AddRectFilled({left, end.y - width}, end, ink);
  for (const float x : {left, end.x - width}) {
    list.AddRectFilled({x, end.y - em(0.4F)}, {x + width, end.y}, ink);
  }
  text_at({std::round((left + end.x - width_of(bar.caption)) / 2), end.y - em(1.3F)}, bar.caption,
          ink);
}

}  // namespace

void draw_framed(const render::ImageTexture& texture, const ImVec2& corner) {
  const ImVec2 end =
      to_imgui(Vec2(to_vec(corner) + Vec2(texture.size().width, texture.size().height)));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddImageRounded(std::bit_cast<ImTextureID>(std::uintptr_t{texture.name()}), corner, end,
                       {0, 0}, {1, 1}, IM_COL32_WHITE, em(0.25F));
  list.AddRect(corner, end, packed(theme().rule), em(0.25F));
}

void BearingsOverlay::draw(const Canvas& canvas, const ViewState& view_state,
                           render::Renderer& renderer, LengthUnit unit) {
  const std::optional<Vec3> point = view_state.place_in_focus();
  if (!point) {
    return;
  }
  const int side =
      std::max(static_cast<int>(std::min<double>(em(8), canvas.size().minCoeff() / 4)), 1);
  const bool y_up = canvas.view.camera.y_up;
  if (!locator_ || mockup_.lock() != view_state.shared_mockup() || backdrop_ != theme().ground ||
      locator_->camera.y_up != y_up || locator_->image.size.width != side) {
    mockup_ = view_state.shared_mockup();
    backdrop_ = theme().ground;
    locator_ = report::draw_locator(renderer, report::scene_of(view_state.mockup()), y_up,
                                    {side, side}, backdrop_);
    texture_.emplace(locator_->image);
  }

  const Vec2 corner = canvas.corner + canvas.size() - Vec2::Constant(double{em(0.6F)} + side);
  draw_framed(texture_.value(), to_imgui(corner));
  list_widget(Widget::locator, "0", to_imgui(corner),
              to_imgui(Vec2(corner + Vec2::Constant(side))));
  const ImVec2 place = to_imgui(Vec2(corner + locator_->place_of(*point)));
  ImGui::GetWindowDrawList()->AddCircle(place, em(0.4F), IM_COL32_WHITE, 0, em(0.3F));
  ImGui::GetWindowDrawList()->AddCircle(place, em(0.4F), packed(report::witness_colour), 0,
                                        em(0.15F));
  draw_scale_bar(report::scale_bar_at(canvas.view, *point, 1.25 * side, unit),
                 to_imgui(Vec2(corner + Vec2(-em(1.2F), side - double{em(0.35F)}))));
}

}  // namespace maquette::ui
