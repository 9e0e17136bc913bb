// The machining features of the part that is being edited. The chosen one is shown in the view.
#include "app/report/features.hpp"
#include "app/ui/part/feature_panels.hpp"
#include "app/ui/part/feature_requests.hpp"

namespace maquette::ui {
namespace {

void draw_cuts(PartEditor& part_editor, LengthUnit unit) {
  const std::vector<feature::Cut>& cuts = part_editor.machining().value().cuts;
  if (!begin_table("cuts",
                   {{"Feature", 8}, {"Direction", 7}, {"Size", 14}, {"Volume", 9}, {"From"}})) {
    return;
  }
  header_row();
  std::optional<std::size_t> clicked;
  for_visible_rows(cuts.size(), table_row_height(), [&](int row) {
    const feature::Cut& cut = cuts[row];
    ImGui::TableNextRow();
    ImGui::TableNextColumn();
    clicked = begin_row(row, part_editor.cut() == static_cast<std::size_t>(row))
                  ? std::optional<std::size_t>(row)
                  : clicked;
    text(fmt::format("{}  {}", row + 1, title_of(cut.kind)));
    cell(cut.direction.isZero() ? "" : describe_direction(cut.direction));
    cell(report::size_of(cut, unit));
    cell(format_volume(cut.volume, unit));
    cell(report::origin_of(cut), theme().faint);
  });
  ImGui::EndTable();
  if (clicked) {
    part_editor.show_cut(clicked == part_editor.cut() ? std::nullopt : clicked);
  }
}

}  // namespace

void MachiningPanel::draw(EditorServices& services, FileDialog& files) {
  PartEditor& part_editor = services.part_editor();
  const auto field = [](const char* label, std::string& content, std::string_view after) {
    text(label, theme().faint);
    ImGui::SameLine();
    ImGui::PushID(label);
    const bool go = text_field("", content, em(3.5F));
    ImGui::PopID();
    ImGui::SameLine();
    text(after, theme().faint);
    ImGui::SameLine(0, em(1.2F));
    return go;
  };
  ImGui::AlignTextToFramePadding();
  bool derives = field("Allowance", allowance_, name_of(services.unit()));
  derives = field("Drill at most", deepest_, "diameters deep") || derives;
  derives = accent_button("Derive") || derives;
  ImGui::SameLine();
  const bool exports = ImGui::Button("Export…");
  try {
    const feature::Shop shop =
        derives || exports
            ? feature::Shop{parse_length(allowance_, services.unit()), parse_number(deepest_)}
            : feature::Shop();
    if (derives) {
      part_editor.plan_machining(shop);
    } else if (exports) {
      files.ask_to_write(
          "Export the machining features",
          services.snapshot()->file.parent_path() / "machining.step",
          [&services, shop, path = part_editor.path()](const std::filesystem::path& file) {
            services.run("machining", {{"PATH", {path}},
                                       {"-o", {file}},
                                       {"--force", {""}},
                                       {"--allowance", {format_number(shop.allowance, 9)}},
                                       {"--deepest", {format_number(shop.deepest, 9)}}});
          });
    }
  } catch (const Error& error) {
    services.say(Message::Level::error, error.what());
  }

  if (!part_editor.machining()) {
    centred_note(
        "Not derived yet",
        "The holes, slots, pockets and faces that make this part from a block are listed here.");
    return;
  }
  ImGui::SameLine(0, em(1.2F));
  text("Stock " + format_size(part_editor.machining()->stock.sizes()), theme().faint);
  draw_cuts(part_editor, services.unit());
}

}  // namespace maquette::ui
