// The options of a new or a selected feature, as a form that is made from its kind.
#include "app/report/sketches.hpp"
#include "app/ui/part/feature_panels.hpp"
#include "app/ui/part/feature_requests.hpp"
#include "app/ui/widgets/value_fields.hpp"
#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::ui {
namespace {

using feature::Feature;
using feature::Option;
using Type = Option::Type;

constexpr float label_width = 6.8F;

struct Switch {
  std::string_view key;
  const char* title;
  const char* tip;
};

constexpr std::array switches{
    Switch{"alike", "All alike", "Adds every feature of the same kind and size."},
    Switch{"only", "Faces only", "Takes just the picked faces, and not their features."},
    Switch{"follow", "Chamfers go along", "They keep their size, as rounds and countersinks do."}};

class Form {
 public:
  explicit Form(EditorServices& services)
      : services_(services),
        part_editor_(services.part_editor()),
        history_(part_editor_.history()),
        draft_(part_editor_.draft.value()) {}

  // Draws the form, and returns whether the draft is to be sent.
  bool draw() {
    if (draft_.takes_places()) {
      draw_references("at", "Place", {});
    }
    for (const auto& [key, usual] : draft_.saved_parameters) {
      draw_text(key, for_field(format_number(usual.first, 6), usual.second, services_.unit()), "");
    }
    const auto is_rare = [&](const Option& option) {
      return is_among("x y turn offset colour flip", option.key) &&
             !is_among("plane direct relieve", draft_.feature.kind);
    };
    for (const Option& option : kind_of(draft_.feature).options) {
      if (!is_rare(option)) {
        draw_option(option);
      }
    }
    for (const feature::Dimension& dimension : dimensions_of(draft_.feature)) {
      if (kind_of(draft_.feature).find(dimension.key) == nullptr) {
        draw_text(dimension.key, shown(dimension.expression, dimension.measure), "",
                  report::meaning_of(draft_.feature.sketch.value(), dimension.key));
      }
    }
    if (std::ranges::any_of(kind_of(draft_.feature).options, is_rare) &&
        ImGui::TreeNodeEx("More", ImGuiTreeNodeFlags_NoTreePushOnOpen)) {
      for (const Option& option : kind_of(draft_.feature).options) {
        if (is_rare(option)) {
          draw_option(option);
        }
      }
    }
    return is_sent_;
  }

 private:
  std::string shown(const std::string& kept, Measure measure) const {
    return suggestion_for(part_editor_.parameters(), part_editor_.part().id, kept, measure,
                          services_.unit());
  }

  static void label(std::string_view title, bool stands_out = false) {
    ImGui::AlignTextToFramePadding();
    clipped_text(title, stands_out ? theme().accent : theme().faint, em(label_width - 0.4F));
    ImGui::SameLine(em(label_width));
  }

  // A change to an existing feature is sent at once, unless it calls for more input.
  void send_if_whole() {
    is_sent_ = is_sent_ || (!draft_.is_new() && draft_.picking.empty() && draft_.missing().empty());
  }

  void draw_option(const Option& option) {
    const std::string key(option.key);
    if (!option.applies_to(draft_.feature) || kind_of(draft_.feature).first_choices.contains(key)) {
      return;
    }
    if (draft_.feature.kind == "direct" && option.words == "no yes") {
      if (draft_.feature.choice("action") != "stretch") {
        draw_switch(key);
      }
    } else if (option.is_reference()) {
      draw_references(key, title_of(key), offers_for(option));
    } else if (option.type == Type::choice) {
      draw_choice(key, split(option.words, ' '));
    } else if (const auto given = draft_.feature.values.find(key);
               given != draft_.feature.values.end()) {
      draw_text(key, shown(given->second.expression, option.measure()), option.usual);
    } else {
      draw_text(key, draft_.feature.choices.contains(key) ? draft_.feature.choice(key) : "",
                option.usual.empty() && draft_.chosen.contains("size") && key != "depth"
                    ? "By its size"
                    : option.usual);
    }
  }

  void draw_text(const std::string& key, const std::string& kept, std::string_view hint,
                 std::string_view about = {}) {
    const auto typed = draft_.typed.find(key);
    std::string content = typed != draft_.typed.end() ? typed->second : kept;
    label(fmt::format("{} {}", draft_.feature.family ? key : title_of(key), about),
          part_editor_.moves_clicked_face(key) && !draft_.is_new());
    ImGui::PushID(key.c_str());
    const bool go =
        text_field("", content, ImGui::GetContentRegionAvail().x, std::string(hint).c_str());
    mark_widget(Widget::feature_field, key);
    ImGui::PopID();
    if (content == kept) {
      draft_.typed.erase(key);
    } else {
      draft_.typed[key] = content;
    }
    draft_.offered[key] = kept;
    is_sent_ = is_sent_ || (go && (draft_.is_new() || draft_.is_changed()));
  }

  void draw_switch(const std::string& key) {
    const auto& [own, title, tip] = *std::ranges::find(switches, key, &Switch::key);
    bool is_on = draft_.feature.choice(key) == "yes";
    if (own != switches[0].key) {
      go_on_in_line(width_of(title) + em(2));
    }
    if (ImGui::Checkbox(title, &is_on)) {
      draft_.choose(key, is_on ? "yes" : "no");
      send_if_whole();
    }
    mark_widget(Widget::feature_field, key);
    tooltip(tip);
  }

  void draw_choice(const std::string& key, const std::vector<std::string_view>& words) {
    auto place = static_cast<std::size_t>(std::ranges::find(words, draft_.feature.choice(key)) -
                                          words.begin()) %
                 words.size();
    label(title_of(key));
    if (choice_box(("##" + key).c_str(), place, words, ImGui::GetContentRegionAvail().x)) {
      draft_.choose(key, words[place]);
      send_if_whole();
    }
    mark_widget(Widget::feature_field, key);
  }

  std::vector<std::string> offers_for(const Option& option) const {
    const bool takes_planes = option.type == Type::plane || option.type == Type::face;
    const bool takes_axes = option.type == Type::axis || option.type == Type::direction;
    std::vector<std::string> offers = takes_planes ? std::vector<std::string>{"xy", "xz", "yz"}
                                      : takes_axes ? std::vector<std::string>{"x", "y", "z"}
                                                   : std::vector<std::string>();
    for (const Feature& one : history_.features) {
      if (one.number == draft_.feature.number) {
        break;
      }
      if (one.kind == "plane" ? takes_planes
          : one.kind == "axis"
              ? takes_axes
              : option.type == Type::features && !is_among("sketch round chamfer", one.kind)) {
        offers.push_back(one.name);
      }
    }
    return offers;
  }

  // An imported face is named by a hash, which tells nobody anything.
  std::string caption_of(const FeatureDraft::Picked& one) const {
    const bool is_imported = std::ranges::any_of(history_.features, [&](const Feature& maker) {
      return maker.kind == "import" && one.label.starts_with(maker.name + '.');
    });
    return !is_imported ? one.label : mentions(one.label, "+") ? "Imported edge" : "Imported face";
  }

  void draw_references(const std::string& key, std::string_view title,
                       const std::vector<std::string>& offers) {
    std::vector<FeatureDraft::Picked> own = draft_.references(key, history_);
    const Option* option = kind_of(draft_.feature).find(key);
    const std::string usual = key == "on" && draft_.takes_places() ? "the face clicked"
                              : option != nullptr                  ? std::string(option->usual)
                                                                   : "";
    const std::string summary = own.size() > 1  ? fmt::format("{} picked", own.size())
                                : !own.empty()  ? caption_of(own[0])
                                : usual.empty() ? "none"
                                                : usual;

    label(title);
    ImGui::PushID(key.c_str());
    if (begin_choice("", summary, ImGui::GetContentRegionAvail().x - width_of("Pick") - em(1.6F))) {
      int row = 0;
      for (const FeatureDraft::Picked& one :
           std::span(own).first(option == nullptr || option->takes_many() ? own.size() : 0)) {
        if (choice_row(++row,
                       fmt::format("Leave out {}: {}", &one - own.data() + 1, caption_of(one)),
                       false)) {
          draft_.add_reference(key, one, history_);
        }
      }
      for (const std::string& offer : offers) {
        if (std::ranges::count(own, offer, &FeatureDraft::Picked::label) == 0 &&
            choice_row(++row, offer, false)) {
          draft_.add_reference(key, {offer, offer}, history_);
          send_if_whole();
        }
      }
      ImGui::EndCombo();
    }
    ImGui::SameLine();
    if (toggle_button("Pick", draft_.picking == key)) {
      draft_.picking = draft_.picking == key ? "" : key;
    }
    ImGui::PopID();
  }

  EditorServices& services_;
  PartEditor& part_editor_;
  const feature::History& history_;
  FeatureDraft& draft_;
  bool is_sent_ = false;
};

std::string heading_for_new(const std::string& kind) {
  return "New " + (kind == "direct"    ? "direct edit"
                   : kind == "relieve" ? "relief"
                   : kind == "drill"   ? "drilled hole"
                                       : kind);
}

void draw_deletion(EditorServices& services, const Feature& own) {
  PartEditor& part_editor = services.part_editor();
  std::vector<std::string> names;
  for (const feature::Number child : part_editor.history().descendants_of(own.number)) {
    names.push_back(part_editor.history()[child].name);
  }
  wrapped_text(fmt::format("{} {} built on {}.", fmt::join(names, ", "),
                           names.size() == 1 ? "is" : "are", own.name),
               theme().warning);
  for (const auto& [label, word] : {std::pair("Delete them too", "children=delete"),
                                    {"Attach them elsewhere", "children=keep"}}) {
    if (ImGui::Button(label)) {
      edit_part(services, {"delete", own.name, word});
    }
    mark_widget(Widget::children_button, word);
  }
  part_editor.deleting = ImGui::Button("Cancel") ? 0 : part_editor.deleting;
}

// Lost references are left out, so that what is picked takes their place.
void pick_again(FeatureDraft& draft, const feature::History& history) {
  const std::string& key = draft.feature.lost_key;
  std::vector<FeatureDraft::Picked> kept = draft.references(key, history);
  std::erase_if(kept, [&](const FeatureDraft::Picked& one) {
    return mentions(' ' + draft.feature.reason, ' ' + one.label + " is");
  });
  draft.picked[key] = std::move(kept);
  draft.picking = key;
}

void draw_state(PartEditor& part_editor, const Feature& own) {
  if (!own.reason.empty()) {
    wrapped_text(title_of(own.reason.substr(0, 1)) + own.reason.substr(1) + '.', colour_of(own));
  }
  if (own.state == feature::State::lost && part_editor.draft.value().picking.empty()) {
    if (accent_button("Pick it again")) {
      pick_again(*part_editor.draft, part_editor.history());
    }
    mark_widget(Widget::pick_again);
  }
}

}  // namespace

void draw_feature_form(EditorServices& services) {
  PartEditor& part_editor = services.part_editor();
  const bool is_filling =
      part_editor.draft && (part_editor.draft->is_new() || part_editor.draft->is_changed());
  const bool go = accent_button(is_filling ? "OK###go" : "Finish###go", em(4));
  ImGui::SameLine();
  if (is_filling && ImGui::Button("Cancel")) {
    step_back(services);
    return;
  }
  if (go && !is_filling) {
    part_editor.leave();
    return;
  }
  if (!is_filling) {
    fitted_text(part_editor.path());
  }
  if (const std::size_t uses = services.view_state().tree().uses_of(part_editor.node()); uses > 1) {
    wrapped_text(fmt::format("All {} of this part change.", counted(uses, "use")), theme().warning);
  }
  if (!part_editor.draft) {
    const std::string& problem = part_editor.part().problem;
    wrapped_text(
        problem.empty()
            ? "Click a face or a feature to change it, or add one with the buttons over the view."
            : 'I' + problem.substr(1) + '.',
        problem.empty() ? theme().faint : theme().warning);
    return;
  }

  const Feature own = part_editor.draft->feature;
  section(!part_editor.draft->saved_name.empty() ? part_editor.draft->saved_name
          : part_editor.draft->is_new()          ? heading_for_new(own.kind)
                                                 : own.name);
  if (part_editor.deleting != 0) {
    draw_deletion(services, own);
    return;
  }
  draw_state(part_editor, own);
  const bool opens_sketch = own.sketch && ImGui::Button("Edit its sketch");
  ImGui::PushID(static_cast<int>(own.number));
  if (Form(services).draw() || go) {
    submit_draft(services);
  }
  ImGui::PopID();
  if (part_editor.is_editing_directly() && part_editor.draft->picked.contains("from")) {
    if (ImGui::Button("Move the other side")) {
      std::swap(part_editor.draft->picked["face"], part_editor.draft->picked["from"]);
    }
    mark_widget(Widget::feature_field, "swap");
  }
  if (own.kind == "direct" && is_among("move copy rotate", own.choice("action"))) {
    wrapped_text(
        fmt::format("In {} and degrees, along the part's own axes, as the handle shows them.",
                    name_of(services.unit())),
        theme().faint);
  }
  if (opens_sketch) {
    services.begin_sketching(part_editor.node(), own.number);
  }
}

}  // namespace maquette::ui
