#include "app/ui/assembly/move_panel.hpp"

#include "app/report/positions.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/assembly/move.hpp"
#include "modeler/base/text.hpp"

#include <utility>

namespace maquette::ui {
namespace {

using motion::Alignment;

constexpr std::array<std::string_view, 3> axis_names{"X", "Y", "Z"};

double length_in(const std::string& typed, LengthUnit unit) {
  return trim(typed).empty() ? 0 : parse_length(typed, unit);
}

// It shows the step again when it is left, so one that makes no sense is not taken.
void step_field(const char* id, std::string& typed, double& step, const std::string& shown,
                const std::function<double()>& parse) {
  ImGui::SameLine();
  text_field(id, typed, em(4.4F));
  if (!ImGui::IsItemActive() && !ImGui::IsItemDeactivated()) {
    typed = shown;
  } else if (ImGui::IsItemEdited()) {
    try {
      step = parse() > 0 ? parse() : step;
    } catch (const Error& error) {
      tooltip(error.what());
    }
  }
}

void draw_neighbours(Session& session) {
  const assembly::Tree& tree = session.view_state().tree();
  const std::optional<motion::Survey>& survey = session.move_tool().survey();
  const auto name = [&](Occurrence part) { return tree.step_of(tree.use_of(part)); };
  const auto line = [](Symbol shape, Colour colour, const std::string& content) {
    symbol(shape, colour);
    clipped_text(content, colour);
  };
  const MoveTool& move_tool = session.move_tool();
  const motion::Aftermath aftermath = move_tool.aftermath(move_tool.options.with_holes);
  const Colour all_well = aftermath.broken.empty() ? theme().good : theme().faint;
  if (!survey) {
    line(Symbol::ring, theme().faint, "Looking at its neighbours…");
  } else if (!survey->clashes.empty()) {
    const motion::Meeting& worst = *std::ranges::max_element(
        survey->clashes, {}, [](const motion::Meeting& clash) { return clash.verdict.figure; });
    const std::size_t more = survey->clashes.size() - 1;
    line(Symbol::disc, theme().danger,
         fmt::format("{} into {}{}",
                     session.move_tool().has_figures()
                         ? format_length(worst.verdict.figure, session.unit())
                         : "Runs",
                     name(worst.other.occurrence),
                     more > 0 ? fmt::format(", and {} more", grouped(more)) : ""));
  } else if (survey->nearest) {
    line(Symbol::tick, all_well,
         fmt::format("{} clear of {}", format_length(survey->nearest->gap.distance, session.unit()),
                     name(survey->nearest->b)));
  } else {
    line(Symbol::tick, all_well, "No clash");
  }
  if (!aftermath.broken.empty()) {
    line(Symbol::triangle, theme().warning, "Breaks " + counted(aftermath.broken.size(), "joint"));
  } else if (!aftermath.holes.empty()) {
    line(Symbol::tick, theme().good, "With " + report::following_holes_of(tree, aftermath));
  } else if (survey && !survey->touched.empty()) {
    line(Symbol::ring, theme().faint,
         "Touches " + (survey->touched.size() == 1 ? name(survey->touched[0])
                                                   : counted(survey->touched.size(), "part")));
  } else {
    ImGui::NewLine();
  }
}

void draw_broken_joints(Session& session) {
  const MoveTool& move_tool = session.move_tool();
  const assembly::Tree& tree = session.view_state().tree();
  for (const std::string& joint :
       report::broken_joints_of(tree, move_tool.aftermath(move_tool.options.with_holes))) {
    wrapped_text(joint, theme().warning);
  }
  if (const motion::Aftermath followed = move_tool.aftermath(true);
      !move_tool.options.with_holes && !followed.holes.empty()) {
    wrapped_text(report::following_holes_of(tree, followed) + " can follow.", theme().faint);
  }
  if (session.move_without_holes() != nullptr && move_tool.motion().pose() == Pose{}) {
    wrapped_text("The move has left its holes behind.", theme().warning);
    if (accent_button("Move the holes too")) {
      session.let_holes_follow();
    }
    mark_widget(Widget::let_holes_follow);
  }
}

void draw_limits(Session& session) {
  MoveTool& move_tool = session.move_tool();
  if (!move_tool.hindrance().empty()) {
    wrapped_text("It cannot move. " + move_tool.hindrance(), theme().warning);
  }
  if (const std::size_t uses = linked_uses(session.view_state().tree(), *move_tool.node());
      uses > 1) {
    wrapped_text(fmt::format("Its subassembly is used {}. {}", counted(uses, "time"),
                             move_tool.options.only_here ? "This use gets a copy of its own."
                                                         : "It moves in every use."),
                 theme().warning);
    ImGui::Checkbox("Only here", &move_tool.options.only_here);
  }
}

void draw_attached(Session& session, EditForm& form) {
  MoveTool& move_tool = session.move_tool();
  const std::optional<Occurrences>& attached = move_tool.attached();
  ImGui::BeginDisabled(move_tool.is_dragging() || move_tool.is_landing());
  section("Attached");
  ImGui::Checkbox("With attached parts", &move_tool.options.with_attached);
  mark_widget(Widget::with_attached);
  tooltip(
      "Its screws, nuts and washers go along, and all that only it carries. They are light blue.");
  if (move_tool.options.with_attached) {
    text_at_end(!attached           ? "Looking…"
                : attached->empty() ? "None"
                                    : grouped(attached->size()),
                theme().faint);
  }
  ImGui::Checkbox("Holes follow", &move_tool.options.with_holes);
  mark_widget(Widget::with_holes);
  tooltip(
      "In a move across the face that it is screwed to, the holes there move too, in the same "
      "step.");
  const assembly::Tree& tree = session.view_state().tree();
  if (move_tool.movers().size() > 1) {
    if (button_in_line("Make a subassembly…")) {
      form.ask(session, request_to_group(tree, move_tool.movers()));
    }
    mark_widget(Widget::make_subassembly);
  }
  for_visible_rows(
      attached ? attached->size() : 0, ImGui::GetFrameHeightWithSpacing(), [&](int place) {
        const Occurrence node = (*attached)[place];
        ImGui::PushID(place);
        if (bool goes = !move_tool.is_left_behind(node); ImGui::Checkbox("##goes", &goes)) {
          move_tool.leave_behind(node, !goes);
        }
        mark_widget(Widget::attached_row, place);
        ImGui::PopID();
        ImGui::SameLine();
        clipped_text(tree.step_of(tree.use_of(node)));
      });
  ImGui::EndDisabled();
}

}  // namespace

void MovePanel::open(Session& session, Mode mode, bool types) {
  mode_ = mode;
  must_focus_ = types;
  session.removal_tool().forget();
  session.mount_tool().turn(mode == Mode::mount);
  session.move_tool().is_placing_handle = false;
  session.move_tool().preview({});
  session.align_tool().begin(mode == Mode::align ? std::optional(Alignment::faces) : std::nullopt);
}

void MovePanel::draw_options(Session& session) {
  MoveTool::Options& options = session.move_tool().options;
  const LengthUnit unit = session.unit();
  ImGui::Checkbox("Snap", &options.snaps);
  tooltip("Hold Ctrl while you drag for the opposite.");
  step_field("##step", step_, options.step, format_length(options.step, unit),
             [&] { return parse_length(step_, unit); });
  step_field("##angle", angle_step_, options.degrees, format_number(options.degrees) + "°",
             [&] { return parse_number(angle_step_.substr(0, angle_step_.find("°"))); });
  ImGui::Checkbox("Stop at contact", &options.stops_at_contact);
  MoveTool& move_tool = session.move_tool();
  go_on_in_line(em(8));
  if (toggle_button("Place the handle", move_tool.is_placing_handle)) {
    move_tool.is_placing_handle = !move_tool.is_placing_handle;
  }
  mark_widget(Widget::place_handle);
  tooltip(
      "Click a hole, an edge, a face or a corner. It becomes the pivot, and its axis or normal is "
      "Z.");
  if (move_tool.has_placed_handle()) {
    if (button_in_line("Back to the middle")) {
      move_tool.reset_handle();
    }
    return;
  }
  ImGui::Checkbox("Its own axes", &options.local);
  tooltip("Otherwise the world's.");
  go_on_in_line(em(7));
  ImGui::Checkbox("At its origin", &options.at_origin);
  tooltip("The handle is there, and so is the centre of a turn. Otherwise in the middle.");
}

void MovePanel::draw_typed(Session& session) {
  MoveTool& move_tool = session.move_tool();
  const float width = third_of_line();
  bool go = false;
  if (std::exchange(must_focus_, false)) {
    focus_next_field();
  }
  for (int axis = 0; axis < 3; ++axis) {
    ImGui::PushID(axis);
    const std::string hint = fmt::format("{} {}", axis_names[axis], name_of(session.unit()));
    go = text_field("", by_[axis], width, hint.c_str()) || go;
    ImGui::PopID();
    axis < 2 ? ImGui::SameLine() : void();
  }
  go = text_field("##turn", degrees_, width, "Turn °") || go;
  ImGui::SameLine();
  choice_box("##axis", axis_, std::array<std::string_view, 3>{"about X", "about Y", "about Z"},
             width);
  ImGui::SameLine();
  go = accent_button("Move", width) || go;

  try {
    const Pose frame = move_tool.handle();
    move_tool.preview(
        {frame.linear.col(axis_) * (frame.linear.determinant() < 0 ? -1 : 1),
         trim(degrees_).empty() ? 0 : parse_number(degrees_), frame.origin,
         frame.linear * Vec3(length_in(by_[0], session.unit()), length_in(by_[1], session.unit()),
                             length_in(by_[2], session.unit()))});
    if (go) {
      move_tool.finish();
    }
  } catch (const Error& error) {
    move_tool.preview({});
    wrapped_text(error.what(), theme().danger);
  }
}

void MovePanel::draw_align(Session& session) {
  AlignTool& align_tool = session.align_tool();
  if (const auto chosen =
          segments(std::array<std::string_view, 3>{"Faces", "Axes", "Points"},
                   align_tool.alignment() ? static_cast<int>(*align_tool.alignment()) : -1)) {
    align_tool.begin(static_cast<Alignment>(*chosen));
  }
  if (align_tool.picks().size() < 2) {
    session.move_tool().preview({});
    wrapped_text(align_tool.alignment() ? align_tool.request() : "Choose what to align by.",
                 theme().faint);
    wrapped_text(align_tool.complaint(), theme().danger);
    return;
  }

  bool go = is_pressed(ImGuiKey_Enter) && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopupId) &&
            !ImGui::GetIO().WantTextInput;
  const bool has_options = align_tool.alignment() != Alignment::points;
  if (has_options) {
    go = text_field("##offset", offset_, em(7),
                    fmt::format("Offset {}", name_of(session.unit())).c_str()) ||
         go;
    ImGui::SameLine();
    ImGui::Checkbox("Flip", &flip_);
  }
  go = accent_button("Align") || go;
  mark_widget(Widget::align);
  ImGui::SameLine();
  const bool picks_again = ImGui::Button("Pick again");
  try {
    session.move_tool().preview(*align_tool.motion(
        has_options ? length_in(offset_, session.unit()) : 0, has_options && flip_));
    if (go) {
      session.move_tool().finish();
    }
  } catch (const Error& error) {
    wrapped_text(error.what(), theme().danger);
  }
  draw_broken_joints(session);
  if (picks_again) {
    align_tool.begin(align_tool.alignment());
  }
}

void MovePanel::draw_mount(Session& session) {
  MountTool& mount_tool = session.mount_tool();
  MoveTool& move_tool = session.move_tool();
  if (mount_tool.ways().empty()) {
    move_tool.preview({});
    wrapped_text(mount_tool.own_face() ? "Now click the face that it is to lie on, near the holes."
                                       : "Click the face to mount it on, near the holes. To say "
                                         "which of its own faces lies there, click that first.",
                 theme().faint);
  } else {
    const motion::Mounting& way = mount_tool.ways()[mount_tool.chosen()];
    move_tool.preview(way.motion);
    wrapped_text(report::describe(way, session.unit()),
                 way.lined_up > 0 ? theme().ink : theme().warning);
    if (accent_button("Mount")) {
      move_tool.finish();
    }
    mark_widget(Widget::mount);
    if (mount_tool.ways().size() > 1 &&
        button_in_line(
            fmt::format("Way {} of {}", mount_tool.chosen() + 1, mount_tool.ways().size()))) {
      mount_tool.choose_next();
    }
  }
  text_field("##offset", offset_, em(7), fmt::format("Offset {}", name_of(session.unit())).c_str());
  try {
    mount_tool.set_offset(trim(offset_).empty()
                              ? std::nullopt
                              : std::optional(parse_length(offset_, session.unit())));
  } catch (const Error& error) {
    wrapped_text(error.what(), theme().danger);
  }
}

void MovePanel::draw(Session& session, EditForm& form) {
  const MoveTool& move_tool = session.move_tool();
  if (std::exchange(node_, move_tool.node()) != move_tool.node() || move_tool.is_dragging() ||
      move_tool.is_landing()) {
    by_ = {};
    degrees_.clear();
  }
  if (session.tool() != ToolId::move) {
    if (accent_button("Move parts (M)")) {
      session.begin_moving();
      open(session, Mode::move);
    }
    wrapped_text(
        "Drag a part or subassembly by a handle, type a move, align or mount it on another part, "
        "or find its way out.",
        theme().faint);
    return;
  }

  if (const auto chosen =
          segments(std::array<std::string_view, 4>{"Move", "Align", "Mount", "Removal"},
                   static_cast<int>(mode_), Widget::move_mode)) {
    open(session, static_cast<Mode>(*chosen));
  }
  if (move_tool.node()) {
    const assembly::Tree& tree = session.view_state().tree();
    const std::size_t more = mode_ == Mode::removal ? 0 : move_tool.chosen().size() - 1;
    heading(tree.step_of(tree.use_of(*move_tool.node())) +
            (more > 0 ? fmt::format(" and {} more", grouped(more)) : ""));
    if (mode_ != Mode::removal) {
      draw_neighbours(session);
      draw_limits(session);
    }
  }
  if (mode_ == Mode::align) {
    draw_align(session);
  } else if (!move_tool.node()) {
    wrapped_text("Click a part, or a subassembly in the tree. P selects the parent.",
                 theme().faint);
  } else if (mode_ == Mode::removal) {
    removal_.draw(session);
  } else if (mode_ == Mode::mount) {
    draw_mount(session);
  } else if (move_tool.hindrance().empty()) {
    draw_typed(session);
    draw_broken_joints(session);
    section("Handle");
    draw_options(session);
  }
  if (move_tool.node() && mode_ != Mode::removal) {
    draw_attached(session, form);
  }
}

}  // namespace maquette::ui
