// What the HTML reports share: the page, its tables, and its pictures, which need no display.
#pragma once

#include "app/report/markup.hpp"
#include "app/report/pictures/bearings.hpp"
#include "render/context.hpp"
#include "render/renderer.hpp"

namespace maquette::report {

inline constexpr render::Size wide_picture{1200, 640};
inline constexpr render::Size half_picture{640, 440};

/// A whole document, as valid UTF-8.
std::string page_of(std::string_view title, const Html& body);

/// A table under a heading, or nothing if it has no rows.
Html titled_table(const char* title, const char* head, const Html& rows);

/// Make it on a thread that has no OpenGL context.
class PagePainter {
 public:
  /// Where no context can be had, it calls `notice`, and all its pictures are empty. The locator
  /// shows `whole`.
  PagePainter(render::Scene whole, bool y_up, LengthUnit unit,
              const std::function<void(const std::string&)>& notice);

  const render::Scene& whole() const { return whole_; }

  /// With a `place`, the picture gets a scale bar and the locator.
  std::string jpeg(render::View view, const render::Scene& scene, const std::optional<Vec3>& place,
                   int quality);

  /// The same as an `img` element.
  Html image(const render::View& view, const render::Scene& scene, std::string_view description,
             const std::optional<Vec3>& place = {});

 private:
  render::Scene whole_;
  bool y_up_;
  LengthUnit unit_;
  std::optional<render::HeadlessContext> opengl_;
  std::optional<render::Renderer> renderer_;
  std::optional<Locator> locator_;
};

}  // namespace maquette::report
