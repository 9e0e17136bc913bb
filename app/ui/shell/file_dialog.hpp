// Asks for a file to open, or for the name of one to write.
#pragma once

#include "app/ui/shell/session.hpp"
#include "app/ui/widgets/icons.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace maquette::ui {

/// A folder that the dialog offers at its side.
struct FolderPlace {
  Icon shape;
  std::string name;
  std::filesystem::path folder;
};

class FileDialog {
 public:
  using Choice = std::function<void(const std::filesystem::path&)>;

  /// Asks for a file to open. Lists the files with these endings, or all if there are none.
  void ask_to_open(const char* title, std::string remark, const std::filesystem::path& folder,
                   std::span<const std::string_view> endings, Choice choice);

  /// Asks for a name, which gets the suggestion's extension. A file that exists is replaced only
  /// when confirmed.
  void ask_to_write(const char* title, const std::filesystem::path& suggestion, Choice choice);

  /// Asks where to save the session's document as a project, and never saves over another file.
  void ask_for_project(Session& session);

  void draw(std::span<const Recent> recent);

 private:
  struct Entry {
    bool is_file;
    std::filesystem::path path;
    std::uintmax_t bytes = 0;
    std::string date = {};  ///< When it was last changed, in local time.
  };

  void begin(const char* title, const std::filesystem::path& suggestion, Choice choice);
  bool is_listed(const std::filesystem::path& file) const;
  void enter(const std::filesystem::path& folder);
  static Entry entry_for(const std::filesystem::path& path);
  void list_recent(std::span<const Recent> recent);
  void draw_places(std::span<const Recent> recent);
  void sort_entries();
  bool draw_entries();
  void accept();

  Choice choice_;
  const char* title_ = "Open";
  std::string remark_;
  const char* verb_ = "Open";
  std::vector<std::string> listed_;
  std::string ending_;  ///< The ending of the file to write; empty to open one.
  std::filesystem::path to_replace_;
  std::function<void()> on_cancel_;
  bool must_open_ = false;
  bool must_focus_ = false;
  std::filesystem::path folder_ = ".";
  std::vector<FolderPlace> places_;
  std::vector<Entry> entries_;
  bool lists_recent_ = false;  ///< The entries are the recent files, and not those of the folder.
  bool must_sort_ = false;
  bool must_scroll_ = false;
  std::string name_;
  std::string complaint_;
};

}  // namespace maquette::ui
