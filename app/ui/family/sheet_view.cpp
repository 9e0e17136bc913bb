#include "app/ui/family/sheet_view.hpp"

#include "app/ui/widgets/fonts.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using exchange::LineRole;

constexpr double zoom_per_notch = 1.25;
constexpr double capital_height = 0.6;  // As a share of the font's line.

// The shares of a line between which it is in the box.
std::pair<double, double> clipped(const Vec2& from, const Vec2& to, const Box2& box) {
  std::pair shares(0.0, 1.0);
  for (const int axis : {0, 1}) {
    const double step = to[axis] == from[axis] ? 1e-12 : to[axis] - from[axis];
    const auto [low, high] =
        std::minmax({(box.min()[axis] - from[axis]) / step, (box.max()[axis] - from[axis]) / step});
    shares = {std::max(shares.first, low), std::min(shares.second, high)};
  }
  return shares;
}

Colour colour_of(LineRole role) {
  switch (role) {
    case LineRole::centre:
      return theme().danger;
    case LineRole::hidden:
    case LineRole::phantom:
      return theme().warning;
    case LineRole::dimension:
      return theme().accent;
    case LineRole::annotation:
      return theme().faint;
    default:
      return theme().ink;
  }
}

}  // namespace

std::optional<Vec2> SheetView::begin(const Box2& box) {
  const Vec2 corner = to_vec(ImGui::GetCursorScreenPos());
  const Vec2 size = to_vec(ImGui::GetContentRegionAvail()).cwiseMax(1);
  frame_ = {corner, corner + size};
  const bool is_released =
      ImGui::InvisibleButton("sheet", to_imgui(size), ImGuiButtonFlags_MouseButtonMask_);
  const ImGuiIO& io = ImGui::GetIO();
  const Vec2 from_middle = (to_vec(io.MousePos) - frame_.center()).cwiseProduct(Vec2(1, -1));
  const bool was_dragged = io.MouseDragMaxDistanceSqr[0] > em(0.3F) * em(0.3F);
  const double fitting =
      box.isEmpty() ? 1 : 0.88 * size.cwiseQuotient(box.sizes().cwiseMax(1e-3)).minCoeff();

  if (ImGui::IsItemActive() && (was_dragged || !io.MouseDown[0])) {
    middle_ -= to_vec(io.MouseDelta).cwiseProduct(Vec2(1, -1)) / zoom_;
    is_held_ = true;
  }
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    const double zoom =
        std::clamp(zoom_ * std::pow(zoom_per_notch, io.MouseWheel), fitting / 10, fitting * 2000);
    middle_ += from_middle / zoom_ - from_middle / zoom;
    zoom_ = zoom;
    is_held_ = true;
  }
  if (!is_held_ && !box.isEmpty()) {
    middle_ = box.center();
    zoom_ = fitting;
  }
  pointer_ =
      ImGui::IsItemHovered() ? std::optional<Vec2>(middle_ + from_middle / zoom_) : std::nullopt;

  ImGui::PushClipRect(to_imgui(frame_.min()), to_imgui(frame_.max()), true);
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(frame_.min()), to_imgui(frame_.max()),
                                            packed(theme().field));
  return is_released && ImGui::IsMouseReleased(0) && !was_dragged ? pointer_ : std::nullopt;
}

void SheetView::stroke(const Segment& segment, LineRole role, ImU32 colour, float width) const {
  const Box2 box = segment.box();
  if (!widened(Box2(place_of(box.min())).extend(place_of(box.max())), 2).intersects(frame_)) {
    return;
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const exchange::StandardLayer& layer = layer_of(std::min(role, LineRole::dimension));
  const double unit = em(0.11F);
  const std::vector<Vec2> points = segment.points(0.2 / zoom_);
  double gone = 0;
  for (std::size_t at = 1; at < points.size(); ++at) {
    const Segment chord{place_of(points[at - 1]), place_of(points[at])};
    const auto [first, last] = clipped(chord.from, chord.to, widened(frame_, 4));
    const auto line = [&, low = first, high = last](double from, double to) {
      if (std::max(from, low) < std::min(to, high)) {
        list.AddLine(to_imgui(chord.at(std::max(from, low))),
                     to_imgui(chord.at(std::min(to, high))), colour, width);
      }
    };
    if (layer.period() == 0) {
      line(0, 1);
      continue;
    }
    const double length = chord.length() / unit;
    double place = first * length - std::fmod(gone + first * length, layer.period());
    for (std::size_t dash = 0; first < last && place < last * length;
         dash = (dash + 1) % layer.dashes.size()) {
      line(place / length, (place + layer.dashes.at(dash)) / length);
      place += std::abs(layer.dashes.at(dash));
    }
    gone += length;
  }
}

// Draws a hatch line by line, between the crossings with its loops.
void SheetView::hatch(const exchange::Hatch& area, ImU32 colour) const {
  const double spacing = area.spacing == 0 ? 1 : std::max<double>(area.spacing * zoom_, em(0.3F));
  const Vec2 along = turned(Vec2::UnitX(), area.spacing == 0 ? 0 : -area.angle);
  const auto level_of = [&](const Vec2& place) {
    return cross(along, place - frame_.center()) / spacing;
  };
  const double reach = frame_.diagonal().norm() / 2 / spacing;
  std::map<int, std::vector<double>> crossings;
  for (const std::vector<Vec2>& loop : area.loops) {
    for (std::size_t at = 0; at < loop.size(); ++at) {
      const Segment side{place_of(loop[at]), place_of(loop[(at + 1) % loop.size()])};
      const double from = level_of(side.from);
      const double to = level_of(side.to);
      for (int level = static_cast<int>(std::ceil(std::clamp(std::min(from, to), -reach, reach)));
           level < std::min(std::max(from, to), reach); ++level) {
        crossings[level].push_back(
            along.dot(side.at((level - from) / (to - from)) - frame_.center()));
      }
    }
  }
  for (auto& [level, places] : crossings) {
    std::ranges::sort(places);
    const auto place = [&, across = level * spacing](double length) {
      return to_imgui(Vec2(frame_.center() +
                           std::clamp(length, -reach * spacing, reach * spacing) * along +
                           across * left_of(along)));
    };
    for (std::size_t at = 1; at < places.size(); at += 2) {
      ImGui::GetWindowDrawList()->AddLine(place(places[at - 1]), place(places[at]), colour);
    }
  }
}

// The text is written at the origin, and then its vertices are turned into place.
void SheetView::caption(const exchange::Caption& text, ImU32 colour) const {
  const auto size = static_cast<float>(text.height * zoom_ / capital_height);
  const Vec2 place = place_of(text.at);
  if (size < 3 || size > 2000 ||
      frame_.exteriorDistance(place) > size * static_cast<double>(text.text.size())) {
    return;
  }
  Fonts::current().need(text.text);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImFont& font = *ImGui::GetFont();
  const std::vector<std::string_view> lines = split(text.text, '\n');
  const double height = size * (static_cast<double>(lines.size()) - 1 + capital_height);
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const std::string_view line = lines[at].substr(0, 400);
    const Vec2 corner(
        -text.anchor.x() * font.CalcTextSizeA(size, FLT_MAX, 0, line.begin(), line.end()).x,
        size * (static_cast<double>(at) - (1 - capital_height) / 2) -
            (1 - text.anchor.y()) * height);
    const int first = list.VtxBuffer.Size;
    font.RenderText(&list, size, {0, 0}, colour, {-1e9F, -1e9F, 1e9F, 1e9F}, line.begin(),
                    line.end());
    for (int vertex = first; vertex < list.VtxBuffer.Size; ++vertex) {
      ImVec2& point = list.VtxBuffer[vertex].pos;
      point = to_imgui(Vec2(place + turned(to_vec(point) + corner, -text.angle)));
    }
  }
}

void SheetView::draw(const exchange::Drawing& drawing, bool is_faded) const {
  const float opacity = is_faded ? 0.25F : 1;
  for (const exchange::Hatch& area : drawing.hatches) {
    hatch(area, packed(area.is_arrowhead ? theme().accent : theme().faint,
                       opacity * (area.is_arrowhead ? 1 : 0.6F)));
  }
  for (const exchange::Stroke& one : drawing.strokes) {
    stroke(one.segment, one.role, packed(colour_of(one.role), opacity),
           one.role == LineRole::outline ? em(0.1F) : 1);
  }
  for (const exchange::Caption& text : drawing.captions) {
    caption(text, packed(text.is_of_dimension ? theme().accent : theme().faint, opacity));
  }
}

}  // namespace maquette::ui
