#include "app/report/pictures/page.hpp"

#include "app/report/pictures/captions.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <assets/embedded.hpp>

namespace maquette::report {
namespace {

constexpr Colour page_colour = rgb(0xFFFFFF);

}  // namespace

std::string page_of(std::string_view title, const Html& body) {
  return as_utf8(html("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                      "<meta name=\"viewport\" content=\"width=device-width\">\n"
                      "<title>{}</title>\n<style>\n{}</style></head>\n<body>\n{}</body></html>\n",
                      title, Html{assets::report_css}, body)
                     .source);
}

Html titled_table(const char* title, const char* head, const Html& rows) {
  return rows.source.empty() ? rows
                             : html("<h2>{}</h2>\n<table><thead><tr>{}</tr></thead>\n{}</table>\n",
                                    title, Html{head}, rows);
}

PagePainter::PagePainter(render::Scene whole, bool y_up, LengthUnit unit,
                         const std::function<void(const std::string&)>& notice)
    : whole_(std::move(whole)), y_up_(y_up), unit_(unit) {
  try {
    opengl_.emplace();
    renderer_.emplace();
  } catch (const Error& error) {
    notice(fmt::format("The report has no pictures. {}", error.what()));
  }
}

std::string PagePainter::jpeg(render::View view, const render::Scene& scene,
                              const std::optional<Vec3>& place, int quality) {
  if (!renderer_) {
    return {};
  }
  view.backdrop_top = view.backdrop_bottom = page_colour;
  renderer_->draw(scene, view);
  render::Image picture = renderer_->read();
  if (place) {
    if (!locator_) {
      locator_ = draw_locator(*renderer_, whole_, y_up_,
                              locator_size_in({std::min(view.size.width, half_picture.width),
                                               std::min(view.size.height, half_picture.height)}),
                              page_colour);
    }
    add_bearings(picture, view, *place, *locator_, unit_);
  }
  add_labels(picture, view);
  return render::to_jpeg(picture, quality);
}

Html PagePainter::image(const render::View& view, const render::Scene& scene,
                        std::string_view description, const std::optional<Vec3>& place) {
  const std::string bytes = jpeg(view, scene, place, render::fine_jpeg);
  return bytes.empty() ? Html()
                       : html(R"(<img alt="{}" src="data:image/jpeg;base64,{}">)", description,
                              Html{base64(bytes)});
}

}  // namespace maquette::report
