// The scale bar and the locator that the view shows with a finding.
#pragma once

#include "app/report/pictures/bearings.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "render/image_texture.hpp"

namespace maquette::ui {

class BearingsOverlay {
 public:
  void draw(const Canvas& canvas, const ViewState& view_state, render::Renderer& renderer,
            LengthUnit unit);

 private:
  // The locator is drawn again only when one of these changes.
  std::weak_ptr<const assembly::Mockup> mockup_;
  Colour backdrop_;
  std::optional<report::Locator> locator_;
  std::optional<render::ImageTexture> texture_;
};

/// Shows a texture at its own size, in a thin frame. It takes up no room.
void draw_framed(const render::ImageTexture& texture, const ImVec2& corner);

}  // namespace maquette::ui
