#include "app/ui/part/part_editor.hpp"

#include "app/report/pictures/spotlight.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/feature/editing.hpp"
#include "modeler/remedy/part_changes.hpp"

namespace maquette::ui {
namespace {

using assembly::Mockup;
using feature::Number;

constexpr Colour feature_colour = rgb(0xF5A01E);
constexpr Colour cut_colour = rgb(0x00B884);
constexpr std::size_t most_markers = 50;

const feature::Names& names_of(const feature::History& history, std::size_t body,
                               const mesh::Face& face) {
  static const feature::Names none;
  return body < history.faces.size() && face.source < history.faces[body].size()
             ? history.faces[body][face.source]
             : none;
}

// Chooses what a new direct edit does to a curved face, and starts its fields with what they are
// now.
void fill_in(FeatureDraft& draft, const direct::Traits& traits, LengthUnit unit) {
  const bool is_cylinder = traits.picked.kind == mesh::SurfaceKind::cylinder;
  if (draft.chooses_action) {
    draft.choose("action", traits.noun == "round"     ? "radius"
                           : traits.noun == "chamfer" ? "width"
                           : traits.noun == "hole" || (traits.noun != "face" && is_cylinder)
                               ? "move"
                           : is_cylinder ? "resize"
                                         : "offset");
    return;
  }
  for (const auto& [key, value] :
       {std::pair("diameter", is_cylinder ? 2 * traits.picked.radius : 0),
        {"radius", traits.blend_size},
        {"width", traits.blend_size},
        {"depth", std::round(10 * traits.stretch_depth) / 10},
        {"spacing", traits.spacing},
        {"circle", traits.pitch_circle},
        {"apart", (traits.span[1] - traits.span[0]).norm()}}) {
    if (kind_of(draft.feature)[key].applies_to(draft.feature)) {
      draft.suggest(key, value / millimetres_in(unit));
    }
  }
}

}  // namespace

void PartEditor::begin(Occurrence node) {
  leave();
  history_ = feature::history_of(view_state_.tree().part_at(node));
  node_ = node;
  path_ = view_state_.tree().path_of(node);
  view_state_.select({});
  take(view_state_.shared_mockup());
  select(history_.fault() != nullptr ? history_.fault()->number : 0);
}

void PartEditor::leave() {
  background_.drop(Topic::trial);
  parameters_.reset();
  mockup_ = nullptr;
  selected_ = deleting = 0;
  place_on_face_.reset();
  keys_behind_.clear();
  draft.reset();
  tried_.reset();
}

void PartEditor::take(const std::shared_ptr<const Mockup>& mockup) {
  const feature::History before =
      std::exchange(history_, feature::history_of(mockup->tree().part_at(node_)));
  mockup_ = mockup;
  parameters_.emplace(mockup->tree().bom());
  background_.drop(Topic::trial);
  trial_.reset();
  tried_.reset();
  asked_ = {};
  machining_.reset();
  cut_.reset();

  const feature::Feature* fault = history_.fault();
  if (fault != nullptr && (before.fault() == nullptr || before.fault()->number != fault->number)) {
    select(fault->number);
  } else if (last_number_ && history_.last_number > *last_number_) {
    select(history_.last_number);
  } else if (!draft || !draft->is_new()) {
    select(selected_);
  }
  last_number_.reset();
}

void PartEditor::select_face(const feature::Names& face, const Vec3& place) {
  select(face.empty() ? 0 : feature::maker_of(face[0]));
  keys_behind_.clear();
  for (const feature::Dimension& dimension : dimensions_behind(history_, face)) {
    if (dimension.feature == selected_) {
      keys_behind_.insert(dimension.key);
    }
  }
  place_on_face_ = place;
}

void PartEditor::select_face(const measure::Pick& pick) {
  const std::vector<feature::Names> faces = faces_of(pick);
  select_face(faces.empty() ? feature::Names() : faces[0],
              mockup_->tree().world_from(node_) * pick.point);
}

void PartEditor::select_fault(const interference::Finding& finding) {
  if (part().model && (finding.a == node_ || finding.b == node_)) {
    const std::vector<feature::Names> faces =
        remedy::faces_at_fault(*mockup_, finding, finding.a == node_ ? 0 : 1, history_);
    select_face(faces.empty() ? feature::Names() : faces[0], finding.verdict.point);
  }
}

void PartEditor::select(Number number) {
  if (number != selected_) {
    keys_behind_.clear();
    place_on_face_.reset();
  }
  selected_ = history_.find(number) != nullptr ? number : 0;
  draft = selected() != nullptr ? std::optional(FeatureDraft(*selected())) : std::nullopt;
  deleting = 0;
  cut_.reset();
  light_up();
}

void PartEditor::light_up() {
  auto model = std::make_shared<mesh::Model>();
  const mesh::Model* own = mockup_->model(mockup_->tree().use_of(node_).part);
  if (cut_) {
    for (const kernel::MeshedShape& shape : machining_.value().cuts.at(*cut_).bodies) {
      model->bodies.push_back(shape.body);
    }
  } else if (own != nullptr && selected() != nullptr && selected() != history_.features.data()) {
    for (std::size_t body = 0; body < own->bodies.size(); ++body) {
      for (std::uint32_t face = 0; face < own->bodies[body].faces.size(); ++face) {
        if (std::ranges::count(names_of(history_, body, own->bodies[body].faces[face]), selected_,
                               feature::maker_of) > 0) {
          model->bodies.push_back(measure::face_alone(own->bodies[body], face));
        }
      }
    }
  }
  overlay_ = model->bodies.empty()
                 ? std::nullopt
                 : std::optional(render::Overlay{model, mockup_->tree().world_from(node_),
                                                 cut_ ? cut_colour : feature_colour});
}

std::vector<feature::Names> PartEditor::faces_of(const measure::Pick& pick) const {
  const Mockup& mockup = trial_ ? *trial_->mockup : *mockup_;
  const mesh::Model* model = mockup.model(mockup.tree().use_of(node_).part);
  if (pick.body == nullptr || pick.is_point() || model == nullptr ||
      mockup.tree().part_at(pick.occurrence).id != part().id) {
    return {};
  }
  const auto body =
      std::ranges::find(model->bodies, pick.body, [](const mesh::Body& one) { return &one; });
  const std::array<std::uint32_t, 2> faces = pick.kind == measure::Pick::Kind::edge
                                                 ? pick.body->edges[pick.index].faces
                                                 : std::array{pick.index, mesh::no_face};
  std::vector<feature::Names> names;
  for (const std::uint32_t face : faces) {
    if (face != mesh::no_face) {
      names.push_back(names_of(trial_ ? trial_->history : history_, body - model->bodies.begin(),
                               pick.body->faces[face]));
    }
  }
  return names;
}

Number PartEditor::maker_of(const measure::Pick& pick) const {
  Number latest = 0;
  for (const feature::Names& names : faces_of(pick)) {
    latest = std::max(latest, names.empty() ? 0 : feature::maker_of(names[0]));
  }
  return latest;
}

void PartEditor::start_trial(const PreviewRequest& wish) {
  const auto task = [this, wish, document = document_, mockup = mockup_, node = node_,
                     id = part().id](const commands::Context& context) -> Background::Finish {
    std::optional<Trial> trial;
    std::string objection;
    try {
      assembly::Bom bom = mockup->tree().bom();
      feature::Regeneration regeneration = document->regeneration(context);
      if (wish.tweak) {
        apply(*wish.tweak, bom, regeneration);
      } else if (!wish.actions.empty()) {
        feature::edit_features(bom, id, wish.actions,
                               {.regeneration = &regeneration, .seat = {&mockup->tree(), node}});
      } else {
        feature::History history = feature::history_of(bom.part(id));
        history.built = history.place_of(wish.before);
        regenerate(bom.part(id), history, regeneration);
      }
      objection = wish.before == 0 ? bom.part(id).problem : "";
      feature::History history = feature::history_of(bom.part(id));
      trial = {std::make_shared<Mockup>(mockup_of(std::move(bom), *mockup, regeneration)),
               std::move(history)};
    } catch (const Error& error) {
      objection = error.what();
    }
    return [=, this] {
      if (mockup == mockup_) {
        trial_ = trial || !wish.tweak ? trial : trial_;
        objection_ = objection;
      }
    };
  };
  asked_ = wish;
  background_.add(task, Topic::trial);
}

void PartEditor::update(const std::shared_ptr<project::Document>& document,
                        const std::shared_ptr<const Mockup>& mockup, LengthUnit unit) {
  document_ = document;
  if (is_active() && mockup != mockup_) {
    const std::optional<Occurrence> same =
        assembly::OccurrenceMap(mockup_->tree(), mockup->tree()).follow(node_);
    if (!same || mockup->tree().end_of(*same) > *same + 1) {
      leave();
      return;
    }
    node_ = *same;
    path_ = mockup->tree().path_of(node_);
    take(mockup);
  }
  if (!is_active()) {
    return;
  }

  feature_finder_.update(document, part(), is_editing_directly() ? &*draft : nullptr);
  is_filled_in_ = false;
  if (!is_editing_directly()) {
    preview({}, {});
  } else if (sighting() != nullptr && feature_finder_.is_current()) {
    is_filled_in_ = !draft->chooses_action;
    fill_in(*draft, sighting()->traits, unit);
  }

  // A reference is picked on the part as its feature finds it.
  const PreviewRequest wish{
      tried_, draft && !draft->is_new() && !draft->picking.empty() ? selected_ : 0, previewed_};
  if (wish == PreviewRequest()) {
    background_.drop(Topic::trial);
    trial_.reset();
    objection_.clear();
    asked_ = wish;
  } else if (wish != asked_ && !background_.is_busy_with(Topic::trial)) {
    start_trial(wish);
  }
}

void PartEditor::preview(std::vector<std::string> actions, const Pose& motion) {
  previewed_ = std::move(actions);
  previewed_motion_ = motion;
}

std::string PartEditor::objection() const {
  return tried_ || !previewed_.empty() ? objection_ : feature_finder_.problem();
}

void PartEditor::add_to(ToolOverlay& overlay, const project::Review* review) const {
  if (!is_active()) {
    return;
  }
  overlay.is_assembled = true;
  overlay.in_focus = node_;
  overlay.stand_in = trial_ ? trial_->mockup : nullptr;
  overlay.overlay =
      trial_ || overlay.is_faded || (draft && !draft->picking.empty()) ? std::nullopt : overlay_;
  if (const auto& sighting = feature_finder_.sighting();
      sighting != nullptr && is_editing_directly() &&
      (!trial_ || asked_.actions != previewed_ || background_.is_busy_with(Topic::trial) ||
       is_among("move copy rotate", draft->feature.choice("action")))) {
    overlay.overlay = {{sighting, &sighting->model},
                       mockup_->tree().world_from(node_) * previewed_motion_,
                       feature_colour};
  }
  for (const interference::Finding& finding :
       review != nullptr ? review->report.findings : std::span<const interference::Finding>()) {
    if ((finding.a == node_ || finding.b == node_) &&
        finding.verdict.kind != interference::Kind::contact &&
        finding.verdict.cause != interference::Cause::thread &&
        overlay.markers.size() < most_markers) {
      overlay.markers.push_back({finding.verdict.point, report::witness_colour});
    }
  }
}

void PartEditor::plan_machining(const feature::Shop& shop) {
  const auto task = [this, shop, document = document_, mockup = mockup_,
                     node = node_](const commands::Context& context) -> Background::Finish {
    feature::Regeneration regeneration = document->regeneration(context);
    return [this, mockup, node,
            found = machining_of(mockup->tree().part_at(node), shop, regeneration)] {
      if (mockup == mockup_ && node == node_) {
        machining_ = found;
        show_cut(std::nullopt);
      }
    };
  };
  background_.add(task);
}

void PartEditor::show_cut(std::optional<std::size_t> place) {
  select(0);
  cut_ = place;
  light_up();
}

}  // namespace maquette::ui
