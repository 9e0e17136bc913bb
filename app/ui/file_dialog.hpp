// Asks for a file to open, or for the name of a new project.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace maquette::ui {

class FileDialog {
 public:
  using Choice = std::function<void(const std::filesystem::path&)>;

  void ask_to_open(Choice choice);

  /// Suggests `name`. It never gives the name of a file that exists.
  void ask_for_new_project(const std::string& name, Choice choice);

  void draw();

 private:
  struct Entry {
    bool is_file;
    std::string name;

    auto operator<=>(const Entry&) const = default;
  };

  void ask(bool is_new, std::string name, Choice choice);
  void enter(const std::filesystem::path& folder);
  void draw_entries();
  void accept();

  Choice choice_;
  bool is_new_ = false;
  bool must_open_ = false;
  bool must_focus_ = false;
  std::filesystem::path folder_ = ".";
  std::vector<Entry> entries_;
  std::string name_;
  std::string complaint_;
};

}  // namespace maquette::ui
