#include "app/ui/part/feature_requests.hpp"

#include "app/ui/widgets/value_fields.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/geometry/mesh/nearest.hpp"

namespace maquette::ui {
namespace {

// Whether a click may begin something else, since nothing that the user has filled in would be
// lost.
bool is_idle(const std::optional<FeatureDraft>& draft) {
  return !draft ||
         (draft->picking.empty() &&
          (!draft->is_new() || (draft->feature.kind == "direct" && !draft->has_own_values())));
}

}  // namespace

std::span<const std::string_view> offered_kinds() {
  static const std::vector<std::string_view> offered = [] {
    std::vector<std::string_view> names = split(
        "direct sketch boss pocket slot hole round chamfer pattern circular mirror plane axis",
        ' ');
    for (const feature::Kind& kind : feature::all_kinds()) {
      // An extrusion, a revolution and a sweep are made of a sketch.
      if (std::ranges::count(names, kind.name) == 0 &&
          !is_among("extrude revolve sweep", kind.name)) {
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

void begin_direct_edit(EditorServices& services, const measure::Pick& face) {
  PartEditor& part_editor = services.part_editor();
  begin_feature(services, "direct");
  part_editor.draft->take(face, part_editor.history().find(part_editor.maker_of(face)),
                          part_editor.history(), 0);
}

bool is_picked(const PartEditor& part_editor, const measure::Pick& pick) {
  return part_editor.is_editing_directly() && part_editor.draft->picked.contains("face") &&
         std::ranges::count(part_editor.draft->picked.at("face"), outline_of(pick),
                            &FeatureDraft::Picked::outline) > 0;
}

bool can_be_pulled(const PartEditor& part_editor, const measure::Pick& pick) {
  const feature::Feature* maker = part_editor.history().find(part_editor.maker_of(pick));
  const std::optional<FeatureDraft>& draft = part_editor.draft;
  return pick.kind == measure::Pick::Kind::face && pick.occurrence == part_editor.node() &&
         (!draft || draft->picking.empty()) &&
         (is_picked(part_editor, pick) ||
          (is_idle(draft) && (maker != nullptr ? is_among("import direct", maker->kind)
                                               : part_editor.history().features.empty())));
}

void take_box(EditorServices& services, const Canvas& canvas, const Eigen::AlignedBox2d& box) {
  PartEditor& part_editor = services.part_editor();
  const assembly::Mockup& mockup = services.view_state().mockup();
  const mesh::Model* model = mockup.model(mockup.tree().use_of(part_editor.node()).part);
  if (model == nullptr || (!is_idle(part_editor.draft) && !part_editor.is_editing_directly())) {
    return;
  }
  const Pose world_from_part = mockup.tree().world_from(part_editor.node());
  const auto is_inside = [&](const mesh::Vertex& vertex) {
    const std::optional<Vec2> place = canvas.place_of(world_from_part * vertex.point);
    return place && box.contains(*place - canvas.corner);
  };
  std::vector<measure::Pick> picks;
  for (const mesh::Body& body : model->bodies) {
    for (std::uint32_t face = 0; face < body.faces.size(); ++face) {
      if (std::ranges::all_of(body.faces[face].vertices.of(body.vertices), is_inside)) {
        picks.push_back({measure::Pick::Kind::face, part_editor.node(), &body, face,
                         face_sample(body, body.faces[face]).point});
      }
    }
  }
  if (picks.empty()) {
    services.say(Message::Level::notice, "No face lies wholly in that box.");
    return;
  }
  begin_feature(services, "direct");
  FeatureDraft& draft = *part_editor.draft;
  draft.choose("action", "move");
  draft.choose("only", "yes");
  for (const measure::Pick& pick : picks) {
    draft.picking = "face";
    draft.take(pick, nullptr, part_editor.history(), 0);
  }
}

void take_click(EditorServices& services, const std::optional<measure::Pick>& pick, double reach) {
  PartEditor& part_editor = services.part_editor();
  const feature::Feature* made_by =
      part_editor.history().find(pick ? part_editor.maker_of(*pick) : 0);
  const bool is_own = pick && pick->occurrence == part_editor.node();
  if (is_own && ImGui::GetIO().KeyCtrl && part_editor.is_editing_directly() &&
      part_editor.draft->picking.empty()) {
    part_editor.draft->picking = "face";
  } else if (pick && is_idle(part_editor.draft) && can_be_pulled(part_editor, *pick) &&
             (made_by == nullptr || made_by->kind == "import")) {
    // An imported face has no feature to select, so the click begins a direct edit.
    begin_feature(services, "direct");
  } else if (is_idle(part_editor.draft)) {
    pick ? part_editor.select_face(*pick) : part_editor.select(0);
    return;
  }
  FeatureDraft& draft = *part_editor.draft;
  if (pick && draft.wants_neighbours()) {
    draft.take_beside(*pick, services.view_state().tree(), part_editor.node(),
                      part_editor.history());
  } else if (is_own && !draft.picking.empty()) {
    draft.take(*pick, made_by, part_editor.history(), reach);
  } else {
    return;
  }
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
  const std::string suggestion =
      suggestion_for(part_editor.parameters(), part_editor.part().id, dimension.expression,
                     dimension.measure, services.unit());
  prompt.ask("Dimension", fmt::format("{} of {}.{}", title_of(dimension.key), name, how_to_type),
             suggestion, [&services, name, dimension, suggestion](const std::string& typed) {
               if (services.part_editor().is_active()) {
                 edit_part(services, {"edit", name,
                                      dimension.key + '=' +
                                          from_field(keeping_link(suggestion, typed),
                                                     dimension.measure, services.unit())});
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
