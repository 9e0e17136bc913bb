// Asks for a file to open, or for the name of one to write.
#pragma once

#include "app/ui/session.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace maquette::ui {

class FileDialog {
 public:
  using Choice = std::function<void(const std::filesystem::path&)>;

  void ask_to_open(const std::filesystem::path& folder, Choice choice);

  /// The name gets the suggestion's extension. A file that exists is replaced only when confirmed.
  void ask_to_write(const char* title, const std::filesystem::path& suggestion, Choice choice);

  /// Keeps the session's document as a project, and never over another file.
  void ask_for_project(Session& session);

  void draw();

 private:
  struct Entry {
    bool is_file;
    std::string name;

    auto operator<=>(const Entry&) const = default;
  };

  bool is_listed(const std::filesystem::path& file) const;
  void enter(const std::filesystem::path& folder);
  void draw_entries();
  void accept();

  Choice choice_;
  const char* title_ = "Open";
  std::string ending_;  ///< Of the file to write; empty to open one.
  std::filesystem::path to_replace_;
  std::function<void()> on_cancel_;
  bool must_open_ = false;
  bool must_focus_ = false;
  std::filesystem::path folder_ = ".";
  std::vector<Entry> entries_;
  std::string name_;
  std::string complaint_;
};

}  // namespace maquette::ui
