// Asks for what an editing command needs, and says first if the edit would change several uses.
#pragma once

#include "app/ui/shell/editor_services.hpp"

namespace maquette::ui {

struct Field {
  enum class Kind : std::uint8_t {
    text,
    lengths,  ///< Lengths separated by commas or ×, in the window's unit unless they name one.
    choice,   ///< Typing narrows the choices down.
  };

  std::string_view key;  ///< The command's parameter. It is left out if the field is empty.
  std::string label;
  std::string text = {};
  std::string hint = {};  ///< What an empty field means. Without a hint it has to be filled.
  Kind kind = Kind::text;
  std::vector<std::string> choices = {};
  std::size_t fewest = 3;  ///< The fewest lengths allowed. There are never more than three.
};

struct EditRequest {
  const char* title;
  std::string_view command;
  commands::Arguments arguments;
  Occurrences changed = {};  ///< The nodes whose part changes, in all its uses.
  std::string about = {};
  std::vector<Field> fields = {};

  /// The key of a field whose choice is one more of the `changed`.
  std::string_view changed_by = {};

  bool confirms = false;  ///< Whether the form is shown even if there is nothing to ask.

  /// Adds the arguments for the fields without a key. It may throw an `Error`.
  std::function<void(std::span<const Field>, commands::Arguments&)> complete = {};

  std::function<void()> then = {};  ///< Called once the edit is done.
};

class EditForm {
 public:
  /// If there is nothing to ask and nothing to say, the command runs at once.
  void ask(EditorServices& services, EditRequest request);
  void draw(EditorServices& services);

 private:
  bool draw_field(Field& field, LengthUnit unit, bool takes_focus);
  std::string sharing_now(const assembly::Tree& tree) const;
  void submit(EditorServices& services);

  EditRequest request_{"Edit"};
  std::string sharing_;
  int only_here_ = 0;
  std::string complaint_;
  bool must_open_ = false;
  int to_focus_ = -1;  ///< The index of the field that is to get the keyboard.
};

}  // namespace maquette::ui
