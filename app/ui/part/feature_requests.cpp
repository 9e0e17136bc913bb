#include "app/ui/part/feature_requests.hpp"

#include "app/ui/widgets/value_fields.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {

std::span<const std::string_view> offered_kinds() {
  static const std::vector<std::string_view> offered = [] {
    std::vector<std::string_view> names = split(
        "direct sketch boss pocket slot hole round chamfer pattern circular mirror plane axis",
        ' ');
    for (const feature::Kind& kind : feature::all_kinds()) {
      // An extrusion and a revolution are made of a sketch.
      if (std::ranges::count(names, kind.name) == 0 && !is_among("extrude revolve", kind.name)) {
        names.push_back(kind.name);
      }
    }
    return names;
  }();
  return offered;
}

std::string title_of(std::string_view word) {
  std::string title = capitalised(word);
  std::ranges::replace(title, '-', ' ');

  return title;
}

void edit_part(EditorServices& services, std::vector<std::string> words,
               const std::function<void()>& then) {
  services.run("feature",
               {{"PATH", {services.part_editor().path()}},
                {"ACTION", std::move(words)},
                {"--all-uses", {""}}},
               then);
}

void begin_feature(EditorServices& services, std::string_view kind) {
  PartEditor& part_editor = services.part_editor();
  const Box box = services.view_state().mockup().world_box(part_editor.node());
  const std::string original =
      part_editor.selected() != nullptr &&
              part_editor.selected() != part_editor.history().features.data()
          ? part_editor.selected()->name
          : "";
  part_editor.select(0);
  FeatureDraft& draft = part_editor.draft.emplace(
      kind, box.isEmpty() ? 100 : box.sizes().maxCoeff(), services.unit());
  if (kind_of(draft.feature).find("of") != nullptr && !original.empty()) {
    draft.add_reference("of", {original, original}, part_editor.history());
  }
}

void submit_draft(EditorServices& services) {
  PartEditor& part_editor = services.part_editor();
  const FeatureDraft& draft = part_editor.draft.value();
  if (services.background().is_busy_with(Topic::edit)) {
    return;  // It may be this very draft that is on its way.
  }
  if (const std::string key = draft.missing(); !key.empty()) {
    services.say(Message::Level::notice,
                 key == "at" ? "Click where it goes first."
                             : fmt::format("'{}' has to be given first.", title_of(key)));
    return;
  }
  const bool opens_sketch =
      draft.is_new() && draft.feature.kind == "sketch" && draft.saved_name.empty();
  if (draft.is_new()) {
    part_editor.select_what_is_added();
  }
  edit_part(
      services, draft.words(services.unit()), [&services, opens_sketch, path = part_editor.path()] {
        const assembly::Tree& tree = services.view_state().tree();
        if (const std::optional<Occurrence> node = tree.try_find(path); node && opens_sketch) {
          services.begin_sketching(*node, feature::history_of(tree.part_at(*node)).last_number);
        }
      });
}

void take_click(EditorServices& services, const std::optional<measure::Pick>& pick, double reach) {
  PartEditor& part_editor = services.part_editor();
  const feature::Number maker = pick ? part_editor.maker_of(*pick) : 0;
  // An imported face has no feature to select, so the click begins a direct edit.
  const bool is_idle =
      !part_editor.draft ||
      (part_editor.draft->picking.empty() &&
       (!part_editor.draft->is_new() ||
        (part_editor.draft->feature.kind == "direct" && part_editor.draft->typed.empty())));
  const feature::Feature* made_by = part_editor.history().find(maker);
  if (is_idle && pick && pick->occurrence == part_editor.node() &&
      (made_by != nullptr ? made_by->kind == "import" : part_editor.history().features.empty())) {
    begin_feature(services, "direct");
  } else if (is_idle) {
    pick ? part_editor.select_face(*pick) : part_editor.select(0);
    return;
  }
  FeatureDraft& draft = *part_editor.draft;
  if (!pick || pick->occurrence != part_editor.node() || draft.picking.empty()) {
    return;
  }
  draft.take(*pick, made_by, part_editor.history(), reach);
  const bool needs_no_more =
      !draft.is_new() || (draft.feature.kind == "sketch" && draft.saved_name.empty());
  if (draft.picking.empty() && needs_no_more && draft.missing().empty()) {
    submit_draft(services);
  }
}

MouseTool::Reply edit_clicked_part(EditorServices& services, const DoubleClick& click) {
  const auto has_features = [&](Occurrence part) {
    return !services.view_state().tree().part_at(part).features.empty();
  };
  std::optional<measure::Pick> pick = click.is_left ? click.pick : std::nullopt;
  if (pick && click.finding && !has_features(pick->occurrence)) {
    pick->occurrence = pick->occurrence == click.finding->a ? click.finding->b : click.finding->a;
  }
  if (!pick || !has_features(pick->occurrence)) {
    return MouseTool::Reply::ignored;
  }
  PartEditor& part_editor = services.part_editor();
  if (!part_editor.is_active() || part_editor.node() != pick->occurrence) {
    services.begin_modelling(pick->occurrence);
    if (part_editor.is_active()) {
      click.finding ? part_editor.select_fault(*click.finding) : part_editor.select_face(*pick);
    }
  }
  return MouseTool::Reply::taken;
}

void delete_feature(EditorServices& services, const feature::Feature& feature) {
  if (services.part_editor().history().descendants_of(feature.number).empty()) {
    edit_part(services, {"delete", feature.name});
  } else {
    services.part_editor().deleting = feature.number;
  }
}

void ask_for_dimension(EditorServices& services, Prompt& prompt,
                       const feature::Dimension& dimension) {
  const PartEditor& part_editor = services.part_editor();
  const std::string name = part_editor.history()[dimension.feature].name;
  prompt.ask("Dimension", fmt::format("{} of {}.{}", title_of(dimension.key), name, how_to_type),
             suggestion_for(part_editor.parameters(), part_editor.part().id, dimension.expression,
                            dimension.measure, services.unit()),
             [&services, name, dimension](const std::string& typed) {
               if (services.part_editor().is_active()) {
                 edit_part(services, {"edit", name,
                                      dimension.key + '=' +
                                          from_field(typed, dimension.measure, services.unit())});
               }
             });
}

void step_back(EditorServices& services) {
  PartEditor& part_editor = services.part_editor();
  if (part_editor.draft && !part_editor.draft->is_new() &&
      (part_editor.draft->is_changed() || !part_editor.draft->picking.empty())) {
    part_editor.select(part_editor.draft->feature.number);
  } else if (part_editor.draft || part_editor.cut()) {
    part_editor.select(0);
  } else {
    part_editor.leave();
  }
}

}  // namespace maquette::ui
