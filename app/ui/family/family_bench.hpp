// The panels in which a drawing becomes a part family.
#pragma once

#include "app/ui/family/sheet_view.hpp"
#include "render/renderer.hpp"

namespace maquette::ui {

struct Panels;
struct FamilyAnalysis;

class FamilyPanels {
 public:
  enum class Page : std::uint8_t { drawing, groups, size };

  /// What a click in the drawing does.
  enum class Pick : std::uint8_t { view, base, along_x, along_y, straight, round, angle };

  // Defined in family_panels.cpp.
  void draw_choices(Panels& panels);
  void draw_table(Panels& panels);

  void draw_sheet(Panels& panels);
  void draw_solid(Panels& panels);

  void begin_picking(Pick pick);
  Pick pick() const { return pick_; }
  void fit();

  Page page = Page::drawing;

 private:
  void draw_marks(const FamilyAnalysis& analysis) const;
  void take_click(Panels& panels, const Vec2& point);

  SheetView sheet_;
  const void* shown_source_ = nullptr;
  Pick pick_ = Pick::view;
  std::optional<Vec2> first_point_;
  std::string depth_ = "10";
  std::size_t revealed_row_ = 0;

  std::unique_ptr<render::Renderer> renderer_;
  render::View view_;
  render::View drawn_view_;
  std::shared_ptr<const render::Scene> drawn_scene_;
  bool is_cut_ = true;
};

// Defined in family_menu.cpp.
void ask_for_drawing(Panels& panels);
void ask_for_table(Panels& panels);
void ask_to_rename(Panels& panels, const std::string& variable);
void ask_to_write_family(Panels& panels);
void ask_to_place(Panels& panels);
void ask_to_close_family(Panels& panels);

}  // namespace maquette::ui
