#include "app/commands/command.hpp"

namespace maquette::commands {

// Each is defined in the file of its name; undo, redo and log in history.cpp.
Command import_command();
Command demo_command();
Command tree_command();
Command check_command();
Command bom_command();
Command measure_command();
Command review_command();
Command rule_command();
Command material_command();
Command view_command();
Command render_command();
Command move_command();
Command undo_command();
Command redo_command();
Command log_command();

std::vector<Command> all_commands() {
  return {import_command(), demo_command(), tree_command(),    bom_command(),      check_command(),
          review_command(), rule_command(), measure_command(), material_command(), view_command(),
          render_command(), move_command(), undo_command(),    redo_command(),     log_command()};
}

}  // namespace maquette::commands
