#include "app/ui/shell/action_guide.hpp"

#include "modeler/base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace maquette::ui {
namespace {

constexpr auto guides = std::to_array<ActionGuide>({
    {ActionId::open, Icon::open, "Open", "Opens a model, a BOM table or a project, and checks it.",
     "load import step iges"},
    {ActionId::report, Icon::report, "Report",
     "Writes the problems, the markup and the saved views as one HTML page.",
     "print pdf export share"},
    {ActionId::undo, Icon::undo, "Undo", "Takes back your last edit, decision or markup."},
    {ActionId::redo, Icon::redo, "Redo", "Makes again what you have undone."},
    {ActionId::fit_all, Icon::fit, "Fit", "Zooms until all that is shown fills the view.",
     "zoom extents home reset"},
    {ActionId::fit_selection, Icon::none, "",
     "Zooms to the selected parts, or back to the problem.", "zoom focus"},
    {ActionId::zoom_in, Icon::none, "",
     "Goes closer to the middle of the view. The wheel zooms at the cursor.", "magnify"},
    {ActionId::zoom_out, Icon::none, "", "Goes further from the middle of the view."},
    {ActionId::hide, Icon::hide, "Hide", "Hides the selected parts. They are still checked.",
     "blank noshow"},
    {ActionId::isolate, Icon::isolate, "Isolate", "Hides all but the selected parts.", "only solo"},
    {ActionId::show_all, Icon::show, "Show all", "Brings back all hidden parts.", "unhide unblank"},
    {ActionId::section, Icon::section, "Section",
     "Cuts the product open, through the problem if one is chosen.",
     "clip cut slice cross-section"},
    {ActionId::explode, Icon::explode, "Explode", "Moves the parts apart, level by level.",
     "exploded"},
    {ActionId::move, Icon::move, "Move",
     "Drags or turns the selected parts, and shows what they run into.",
     "translate rotate drag position transform"},
    {ActionId::motion, Icon::motion, "Motion",
     "Finds the joints, lets you drag the mechanism, and proves its range clear.",
     "kinematics mechanism simulation animate joint linkage swept envelope"},
    {ActionId::measure, Icon::measure, "Measure",
     "Gives exact sizes, distances, pitches and angles.",
     "distance gap clearance diameter ruler dimension"},
    {ActionId::keep_dimension, Icon::none, "",
     "Leaves the measurement on the model, and puts it into the report.", "markup annotation"},
    {ActionId::note, Icon::note, "Note", "Pins words to a point of a part.",
     "comment annotation markup tag label"},
    {ActionId::text, Icon::text, "Text", "Writes words anywhere in the view.",
     "comment annotation markup redline"},
    {ActionId::arrow, Icon::arrow, "Arrow", "Draws an arrow that points at a part.",
     "annotation markup redline leader"},
    {ActionId::cloud, Icon::cloud, "Cloud", "Rings a place with a revision cloud.",
     "annotation markup redline circle"},
    {ActionId::raise, Icon::flag, "Raise", "Adds a problem that no check can see to the list.",
     "issue flag todo"},
    {ActionId::save_view, Icon::camera, "Save view",
     "Keeps what you see under a name, for later and for the report.",
     "viewpoint bookmark snapshot"},
    {ActionId::problems, Icon::none, "", "Lists what collides or does not fit, by its cause.",
     "interference clash collision detection issues"},
    {ActionId::findings, Icon::none, "",
     "Lists each pair of parts that overlaps, is too close or does not line up.",
     "interference clash collision contact clearance"},
    {ActionId::check, Icon::none, "", "Checks the product for clashes, holes and screws once more.",
     "interference clash collision detection run refresh"},
    {ActionId::clearance, Icon::none, "",
     "Lists gaps below a limit too, and says how much overlap is only a contact.",
     "interference gap minimum distance"},
    {ActionId::approve, Icon::none, "", "Accepts the problem as it is, until its parts change.",
     "accept ignore waive"},
    {ActionId::write_note, Icon::none, "", "Writes a comment on the problem, and assigns it.",
     "comment remark assign"},
    {ActionId::resolve, Icon::none, "",
     "Finds the smallest moves and changes that clear the problem.", "fix repair solve"},
    {ActionId::mass, Icon::none, "",
     "Shows the mass, centre of gravity and size of the selection, or of the product.",
     "weight volume material cog bounding"},
    {ActionId::update_from_file, Icon::none, "",
     "Shows what a new revision would change, break and mend, and then takes it in.",
     "version reload"},
    {ActionId::compare, Icon::none, "",
     "Shows what differs from another revision, and what that breaks and mends.",
     "difference diff version"},
    {ActionId::own_changes, Icon::none, "",
     "Lists the moves and tweaks made here as instructions for the designer.",
     "difference source original"},
    {ActionId::changes, Icon::none, "",
     "Lists the moves made here, and what the last revision changed.",
     "compare difference diff version"},
    {ActionId::review_workspace, Icon::review, "Review",
     "Steps through the problems, measures, moves parts and marks them up.", "workspace"},
    {ActionId::edit_part, Icon::done, "Done",
     "Begins or ends the work on one part. Each change is saved as you make it.", "modify"},
    {ActionId::part_workspace, Icon::edit, "Edit part",
     "Changes the faces, holes, sketches and features of one part in its place.",
     "workspace modify model"},
    {ActionId::design_workspace, Icon::design, "Design",
     "Lays a product out: its process tree, its dimensions and its functions.", "workspace"},
    {ActionId::sketch, Icon::sketch, "Sketch", "Begins, opens or finishes a sketch.",
     "draw profile"},
    {ActionId::parameters, Icon::parameters, "Parameters",
     "Lists the named values that drive dimensions.", "variables equations formula"},
    {ActionId::machining, Icon::machining, "Machining",
     "Lists the holes, pockets and slots that a machine would cut."},
    {ActionId::edit_layout, Icon::layout, "Layout",
     "Draws and dimensions the points, lines and faces that the product is built on.", "skeleton"},
    {ActionId::new_component, Icon::component, "Component",
     "Adds a component under the selected node."},
    {ActionId::new_connector, Icon::connector, "Connector", "Joins two components."},
    {ActionId::new_function, Icon::function, "Function", "Adds something that the product must do.",
     "requirement"},
    {ActionId::verify, Icon::verify, "Verify",
     "Checks that the product does what its functions ask."},
    {ActionId::left_panel, Icon::left_panel, "Tree", "Shows or hides the product tree.",
     "collapse panel structure"},
    {ActionId::right_panel, Icon::right_panel, "Side panel",
     "Shows or hides the lists and details on the right.", "collapse"},
    {ActionId::tables, Icon::table, "Tables", "Shows or hides the tables under the view.",
     "collapse panel"},
    {ActionId::messages, Icon::messages, "Messages",
     "Lists all that Maquette has said since it started.", "log warnings"},
    {ActionId::present, Icon::present, "Present",
     "Fills the screen with the model and the problem, for a projector.",
     "presentation fullscreen meeting"},
    {ActionId::search, Icon::search, "Search", "Finds any command by its name, or by what it does.",
     "palette"},
    {ActionId::manual, Icon::manual, "Manual", "Opens the manual.", "documentation guide tutorial"},
    {ActionId::keys, Icon::none, "", "Lists all keys, and what the mouse does.",
     "shortcuts keyboard hotkeys"},
});

bool mentions_all(std::string words, const std::string& search) {
  std::erase(words, ' ');  // So `backup` finds "Back up".
  return std::ranges::all_of(split(search, ' '),
                             [&](std::string_view word) { return mentions(words, word); });
}

}  // namespace

ActionGuide guide_to(ActionId id) {
  const auto* found = std::ranges::find(guides, id, &ActionGuide::id);
  return found == guides.end() ? ActionGuide() : *found;
}

std::string full_name_of(const Action& action) {
  return action.submenu.empty() ? action.label
                                : fmt::format("{}: {}", action.submenu, action.label);
}

std::vector<const Action*> search_actions(std::span<const Action> actions,
                                          const std::string& search) {
  const auto own_words = [](const Action& action) {
    return fmt::format("{}/{}", name_of(action.menu), full_name_of(action));
  };
  std::vector<const Action*> found;
  for (const Action& action : actions) {
    if (mentions_all(fmt::format("{}/{}", own_words(action), guide_to(action.id).other_words),
                     search)) {
      found.push_back(&action);
    }
  }
  std::ranges::stable_sort(found, {}, [&](const Action* action) {
    return std::tuple(!action->enabled, !to_lower(action->label).starts_with(to_lower(search)),
                      !mentions_all(own_words(*action), search));
  });
  return found;
}

}  // namespace maquette::ui
