// The drawing and the solid of the family that is being made.
#include "app/ui/family/family_bench.hpp"

#include "app/ui/shell/panels.hpp"
#include "app/ui/sketch/sketch_canvas.hpp"
#include "modeler/base/text.hpp"

#include <bit>

namespace maquette::ui {
namespace {

using commands::FamilyOrder;
using Pick = FamilyPanels::Pick;

constexpr std::array group_colours{rgb(0x0072B2), rgb(0xD55E00), rgb(0x009E73),
                                   rgb(0xCC79A7), rgb(0xC99400), rgb(0x56B4E9)};

std::string_view hint_for(Pick pick, bool has_first) {
  switch (pick) {
    case Pick::view:
      return "";
    case Pick::base:
      return "Click the point that is to stay put.";
    case Pick::round:
      return "Click a circle or an arc.";
    case Pick::angle:
      return has_first ? "Click the second line." : "Click the first of two lines.";
    default:
      return has_first ? "Click where it ends." : "Click where the dimension begins.";
  }
}

void draw_groups(const SheetView& sheet, const FamilyAnalysis& analysis) {
  std::vector<const family::Group*> groups;
  for (const family::View& view : analysis.family.views) {
    std::ranges::transform(view.groups, std::back_inserter(groups),
                           [](const family::Group& one) { return &one; });
  }
  std::optional<std::size_t> hovered;
  std::map<std::size_t, Segment> longest;
  for (const family::Piece& piece : analysis.pieces) {
    if (const std::optional<Vec2>& pointer = sheet.pointer();
        pointer && piece.segment.distance_to(*pointer) < sheet.reach()) {
      hovered = piece.group;
    }
    if (!piece.is_image && piece.segment.length() > longest[piece.group].length()) {
      longest[piece.group] = piece.segment;
    }
  }
  for (const family::Piece& piece : analysis.pieces) {
    sheet.stroke(
        piece.segment, piece.role,
        packed(group_colours.at(piece.group % group_colours.size()), piece.is_image ? 0.3F : 1),
        em(piece.group == hovered ? 0.25F : 0.14F));
  }
  std::vector<Box2> taken;
  for (const auto& [group, segment] : longest) {
    const Vec2 place = sheet.place_of(segment.at(group % 2 == 0 ? 0.35 : 0.65));
    const Box2 room(place - Vec2(em(2.4F), em(0.6F)), place + Vec2(em(2.4F), em(0.6F)));
    const bool is_free =
        std::ranges::none_of(taken, [&](const Box2& other) { return other.intersects(room); });
    if ((is_free && segment.length() > 3 * sheet.reach()) || group == hovered) {
      taken.push_back(room);
      draw_tag(place, fmt::format("@{} {}", group + 1, groups[group]->code),
               packed(group_colours.at(group % group_colours.size())), packed(theme().field));
    }
  }
}

}  // namespace

void FamilyPanels::begin_picking(Pick pick) {
  pick_ = pick;
  first_point_.reset();
  page = page == Page::size && pick != Pick::view ? Page::drawing : page;
}

void FamilyPanels::fit() {
  sheet_.fit();
  drawn_scene_.reset();
}

void FamilyPanels::draw_marks(const FamilyAnalysis& analysis) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (std::size_t view = 0; analysis.view_boxes.size() > 1 && view < analysis.view_boxes.size();
       ++view) {
    const Box2 box = widened(analysis.view_boxes[view], sheet_.reach());
    const Vec2 corner = sheet_.place_of(box.corner(Box2::TopLeft));
    const bool is_swept = view == analysis.family.swept;
    list.AddRect(to_imgui(corner), to_imgui(sheet_.place_of(box.corner(Box2::BottomRight))),
                 packed(is_swept ? theme().good : theme().faint, is_swept ? 0.9F : 0.35F),
                 em(0.3F));
    draw_tag(corner, std::to_string(view + 1), packed(theme().on_accent),
             packed(is_swept ? theme().good : theme().faint));
  }
  for (const Vec2& point : analysis.known_points) {
    list.AddCircleFilled(to_imgui(sheet_.place_of(point)), em(0.18F), packed(theme().good));
  }
  list.AddCircle(to_imgui(sheet_.place_of(analysis.base)), em(0.45F), packed(theme().good), 0,
                 em(0.13F));
}

void FamilyPanels::take_click(Panels& panels, const Vec2& point) {
  FamilyEditor& family_editor = panels.session.family_editor();
  const std::shared_ptr<const FamilyAnalysis> analysis = family_editor.analysis();
  const Pick pick = pick_;
  if (pick == Pick::view) {
    const auto view = std::ranges::find_if(analysis->view_boxes, [&](const Box2& box) {
      return box.exteriorDistance(point) < sheet_.reach();
    });
    if (const std::size_t index = view - analysis->view_boxes.begin();
        view != analysis->view_boxes.end() && index != analysis->family.swept) {
      family_editor.edit([index](FamilyOrder& order, const FamilyAnalysis&) {
        order.choices.view = index;
        order.choices.base.reset();
      });
    }
  } else if (pick == Pick::base) {
    begin_picking(Pick::view);
    family_editor.edit([point](FamilyOrder& order, const FamilyAnalysis&) {
      order.choices.base = point;
      order.choices.view.reset();
    });
  } else if (pick != Pick::round && !first_point_) {
    first_point_ = point;
  } else {
    const auto add = [&family_editor, analysis, pick, point,
                      first = first_point_.value_or(point)](const std::string& typed) {
      const family::Sheet& sheet = analysis->source->sheet.value();
      const std::string name(trim(typed));
      const std::optional<int> axis =
          pick == Pick::straight ? std::nullopt : std::optional(pick == Pick::along_x ? 0 : 1);
      const exchange::Dimension dimension =
          pick == Pick::round   ? round_dimension(sheet, point, name)
          : pick == Pick::angle ? angle_dimension(sheet, first, point, name)
                                : linear_dimension(sheet, first, point, axis, name);
      family_editor.edit([dimension](FamilyOrder& order, const FamilyAnalysis&) {
        order.choices.added.push_back(dimension);
      });
    };
    const char letter = pick == Pick::round ? 'D' : pick == Pick::angle ? 'A' : 'L';
    int number = 1;
    while (analysis->family.find(letter + std::to_string(number)) != nullptr) {
      ++number;
    }
    begin_picking(Pick::view);
    panels.prompt.ask("New dimension", "Its variable, which may be one that another dimension has:",
                      letter + std::to_string(number), add);
  }
}

void FamilyPanels::draw_sheet(Panels& panels) {
  const FamilyEditor& family_editor = panels.session.family_editor();
  const std::shared_ptr<const FamilyAnalysis> analysis = family_editor.analysis();
  if (std::exchange(shown_source_, analysis->source.get()) != analysis->source.get()) {
    page = Page::drawing;
    begin_picking(Pick::view);
    fit();
  }
  const std::string size = fmt::format("Size {}", family_editor.row() + 1);
  if (const std::optional<int> clicked = segments(
          std::array<std::string_view, 3>{"Drawing", "Groups", size}, static_cast<int>(page))) {
    page = static_cast<Page>(*clicked);
    begin_picking(Pick::view);
  }

  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const std::shared_ptr<const SizePreview>& preview = family_editor.preview();
  const bool shows_size = page == Page::size && preview;
  std::optional<Vec2> click =
      sheet_.begin(shows_size ? preview->picture.box() : analysis->picture.box());
  sheet_.draw(shows_size ? preview->picture : analysis->picture, page == Page::groups);
  if (page == Page::groups) {
    draw_groups(sheet_, *analysis);
  }
  if (!shows_size) {
    draw_marks(*analysis);
  }

  for (const auto& [name, point] :
       page == Page::drawing ? analysis->tags : decltype(analysis->tags)()) {
    if (draw_tag(sheet_.place_of(point), name, packed(theme().accent),
                 packed(theme().chosen, 0.8F)) &&
        click && pick_ == Pick::view) {
      ask_to_rename(panels, name);
      click.reset();
    }
  }

  std::optional<Vec2> aim = sheet_.pointer();
  if (aim && pick_ != Pick::view && pick_ < Pick::round && analysis->source->sheet) {
    aim = snapped(*analysis->source->sheet, *aim, sheet_.reach()).value_or(*aim);
    ImGui::GetWindowDrawList()->AddCircle(to_imgui(sheet_.place_of(*aim)), em(0.35F),
                                          packed(theme().accent), 0, em(0.12F));
    if (first_point_) {
      sheet_.stroke({*first_point_, *aim}, exchange::LineRole::hidden, packed(theme().accent),
                    em(0.1F));
    }
  }
  const bool is_impossible = shows_size && !preview->fault.empty();
  if (is_impossible) {
    ImGui::GetWindowDrawList()->AddRect(corner, ImGui::GetItemRectMax(), packed(theme().danger), 0,
                                        0, em(0.25F));
  }
  text_at({corner.x + em(0.6F), corner.y + em(0.4F)},
          is_impossible ? "This size cannot be made." : hint_for(pick_, first_point_.has_value()),
          packed(is_impossible ? theme().danger : theme().accent));
  SheetView::end();
  if (click && aim && !shows_size) {
    take_click(panels, *aim);
  }
}

void FamilyPanels::draw_solid(Panels& panels) {
  const FamilyEditor& family_editor = panels.session.family_editor();
  const std::shared_ptr<const SizePreview> preview = family_editor.preview();
  if (!preview || !preview->scene) {
    const bool has_fault = preview && !preview->fault.empty();
    heading(has_fault ? "This size has no solid" : "Solid");
    wrapped_text(has_fault ? capitalised(preview->fault) + '.'
                 : family_editor.analysis()->family.sweep == family::Sweep::none
                     ? "Choose Revolve or Extrude to get one."
                     : "",
                 has_fault ? theme().danger : theme().faint);
    return;
  }
  const bool is_turned = preview->analysis->family.sweep == family::Sweep::revolve;
  ImGui::AlignTextToFramePadding();
  text(format_volume(preview->volume, panels.session.unit()));
  if (is_turned) {
    go_on_in_line(em(6));
    ImGui::Checkbox("Cut open", &is_cut_);
  }

  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const Vec2 size = to_vec(ImGui::GetContentRegionAvail()).cwiseMax(1);
  ImGui::InvisibleButton("solid", to_imgui(size), ImGuiButtonFlags_MouseButtonMask_);
  const Box& box = preview->scene->nodes[0].box;
  view_.size = {static_cast<int>(size.x()), static_cast<int>(size.y())};
  view_.backdrop_top = theme().sky;
  view_.backdrop_bottom = theme().ground;
  view_.camera.y_up = true;
  view_.sections.assign(is_turned && is_cut_ ? 1 : 0, {Vec3::Zero(), Vec3::UnitZ()});
  if (preview->scene != drawn_scene_ || view_.size != drawn_view_.size) {
    view_.camera.fit(box, view_.size);
  }
  if (ImGui::IsItemActive()) {
    view_.camera.orbit(to_vec(ImGui::GetIO().MouseDelta), box.center());
  }
  if (ImGui::IsItemHovered() && ImGui::GetIO().MouseWheel != 0) {
    view_.camera.zoom(std::pow(1.2, ImGui::GetIO().MouseWheel), box.center());
  }
  if (!renderer_) {
    renderer_ = std::make_unique<render::Renderer>();
  }
  if (std::exchange(drawn_scene_, preview->scene) != preview->scene || view_ != drawn_view_) {
    renderer_->draw(*preview->scene, drawn_view_ = view_);
  }
  ImGui::GetWindowDrawList()->AddImage(
      std::bit_cast<ImTextureID>(std::uintptr_t{renderer_->texture()}), corner,
      ImGui::GetItemRectMax(), {0, 1}, {1, 0});
}

}  // namespace maquette::ui
