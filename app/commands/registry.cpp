#include "app/commands/reading.hpp"

#include <algorithm>

namespace maquette::commands {

// Each is defined in the file of its name; features and library in feature.cpp; set in params.cpp;
// process, layout and dimension in design.cpp; merged in merged_set.cpp; undo, redo and log in
// history.cpp; problems in check.cpp; raise in review.cpp; access and identify in screws.cpp;
// pose in mechanism.cpp.
Command import_command();
Command new_command();
Command demo_command();
Command tree_command();
Command bom_command();
Command problems_command();
Command publish_command();
std::vector<Command> team_commands();
Command replies_command();
Command check_command();
Command raise_command();
Command screws_command();
Command access_command();
Command identify_command();
Command review_command();
Command rule_command();
Command limits_command();
Command fits_command();
Command joints_command();
Command holes_command();
Command measure_command();
Command material_command();
Command view_command();
Command markup_command();
Command render_command();
Command move_command();
Command align_command();
Command mount_command();
Command group_command();
Command resolve_command();
Command removal_command();
Command mechanism_command();
Command motion_command();
Command pose_command();
Command fix_command();
Command moved_command();
Command add_command();
Command rename_command();
Command reparent_command();
Command duplicate_command();
Command pattern_command();
Command replace_command();
Command delete_command();
Command edit_command();
Command frame_command();
Command sketch_command();
Command feature_command();
Command features_command();
Command library_command();
Command direct_command();
Command relieve_command();
Command drill_command();
Command family_command();
Command size_command();
Command machining_command();
Command position_command();
Command params_command();
Command set_command();
Command process_command();
Command layout_command();
Command dimension_command();
Command verify_command();
Command merged_command();
Command sequence_command();
Command reorder_command();
Command changes_command();
Command compare_command();
Command baseline_command();
Command claim_command();
Command export_command();
Command run_command();
Command undo_command();
Command redo_command();
Command log_command();
Command backup_command();

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  const auto list = [&](std::string_view topic, const std::vector<Command>& some) {
    for (const Command& command : some) {
      commands.emplace_back(command).topic = topic;
    }
  };
  list("Projects", {import_command(), new_command(), demo_command(), backup_command(),
                    run_command(), undo_command(), redo_command(), log_command()});
  list("Looking and measuring",
       {tree_command(), bom_command(), measure_command(), holes_command(), fits_command(),
        joints_command(), screws_command(), access_command(), view_command(), render_command(),
        export_command()});
  list("Reviewing",
       {problems_command(), check_command(), review_command(), raise_command(), markup_command(),
        publish_command(), replies_command(), identify_command(), rule_command(), limits_command(),
        material_command(), resolve_command(), removal_command()});
  list("Teams", team_commands());
  list("Moving", {move_command(), align_command(), mount_command(), fix_command(), moved_command(),
                  position_command()});
  list("Mechanisms", {mechanism_command(), motion_command(), pose_command()});
  list("Building the product",
       {add_command(), rename_command(), reparent_command(), group_command(), duplicate_command(),
        pattern_command(), replace_command(), delete_command(), edit_command(), frame_command(),
        sequence_command(), reorder_command(), claim_command()});
  list("Revisions", {compare_command(), baseline_command(), changes_command()});
  list("Changing parts",
       {params_command(), set_command(), sketch_command(), feature_command(), features_command(),
        library_command(), direct_command(), relieve_command(), drill_command(),
        machining_command(), family_command(), size_command()});
  list("Designing from the top down", {process_command(), layout_command(), dimension_command(),
                                       verify_command(), merged_command()});

  for (Command& command : commands) {
    if (command.parameters[0].name == "FILE" || command.parameters[0].name == "SOURCE") {
      std::ranges::copy(reading_parameters, std::back_inserter(command.parameters));
    }
  }
  return commands;
}

}  // namespace maquette::commands
