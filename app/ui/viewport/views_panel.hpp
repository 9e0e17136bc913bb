// The saved views, each with a thumbnail.
#pragma once

#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/session.hpp"
#include "render/image_texture.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

class ViewsPanel {
 public:
  void draw(Session& session, Prompt& prompt, render::Renderer& renderer);

 private:
  /// Null while there is none yet, and for a damaged view.
  const render::ImageTexture* thumbnail_of(Session& session, const std::string& content,
                                           render::Renderer& renderer);

  // The thumbnails are of this review, at this size and in this theme.
  std::weak_ptr<const project::Review> review_;
  render::Size size_;
  Colour backdrop_;
  std::map<std::string, std::optional<render::ImageTexture>>
      thumbnails_;  ///< By the view's content.
};

void ask_to_save_view(Session& session, Prompt& prompt);

/// Goes to an encoded viewpoint.
void show_view(Session& session, const std::string& content);

}  // namespace maquette::ui
