#include "app/ui/shell/file_dialog.hpp"

#include "app/ui/widgets/icons.hpp"
#include "app/ui/widgets/imgui_versions.hpp"
#include "app/ui/widgets/widgets.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/environment.hpp"
#include "modeler/platform/files.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>
#include <utility>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view project_ending = ".maq";

// The user's usual folders, the drives that are plugged in, and the folders of recent files.
std::vector<FolderPlace> places_with(std::span<const Recent> recent) {
  std::error_code ignored;
  const fs::path home = platform::home_folder();
  std::vector<FolderPlace> offered{{Icon::home, "Home", home}};
  for (const char* name : {"Desktop", "Documents", "Downloads"}) {
    offered.push_back({Icon::folder, name, home.empty() ? home : home / name});
  }
  offered.push_back({Icon::drive, "Computer", "/"});
  for (const fs::path media : {"/media", "/run/media"}) {
    for (const fs::directory_entry& drive :
         fs::directory_iterator(media / platform::login_name(), ignored)) {
      offered.push_back({Icon::drive, drive.path().filename(), drive.path()});
    }
  }
  for (const Recent& known : recent) {
    offered.push_back({Icon::open, known.file.parent_path().filename(), known.file.parent_path()});
  }

  std::vector<FolderPlace> places;
  std::ranges::copy_if(offered, std::back_inserter(places), [&](const FolderPlace& place) {
    return std::ranges::count(places, place.folder, &FolderPlace::folder) == 0 &&
           fs::is_directory(place.folder, ignored);
  });
  return places;
}

std::string size_text(std::uintmax_t bytes) {
  const double kilobytes = std::ceil(static_cast<double>(bytes) / 1e3);
  return kilobytes < 1e3   ? fmt::format("{:.0f} kB", kilobytes)
         : kilobytes < 1e6 ? fmt::format("{:.1f} MB", kilobytes / 1e3)
                           : fmt::format("{:.1f} GB", kilobytes / 1e6);
}

}  // namespace

FileDialog::Entry FileDialog::entry_for(const fs::path& path) {
  std::error_code failure;
  Entry entry{!fs::is_directory(path, failure), path};
  if (const std::uintmax_t bytes = fs::file_size(path, failure); !failure) {
    entry.bytes = bytes;
  }
  if (const fs::file_time_type changed = fs::last_write_time(path, failure); !failure) {
    const std::time_t time =
        std::chrono::system_clock::to_time_t(std::chrono::file_clock::to_sys(changed));
    std::tm local{};
    localtime_r(&time, &local);
    entry.date = fmt::format("{:%Y-%m-%d %H:%M}", local);
  }
  return entry;
}

bool FileDialog::is_listed(const fs::path& file) const {
  return listed_.empty() || std::ranges::count(listed_, to_lower(file.extension().string())) > 0;
}

void FileDialog::ask_to_open(const char* title, std::string remark, const fs::path& folder,
                             std::span<const std::string_view> endings, Choice choice) {
  listed_ = {endings.begin(), endings.end()};
  remark_ = std::move(remark);
  verb_ = "Open";
  begin(title, folder / "", std::move(choice));
}

void FileDialog::ask_to_write(const char* title, const fs::path& suggestion, Choice choice) {
  listed_ = {suggestion.extension().string()};
  if (listed_[0] == ".step") {
    listed_.emplace_back(".stp");
  }
  remark_.clear();
  verb_ = "Write";
  const fs::path home = platform::home_folder();
  const bool is_barred =
      !home.empty() && suggestion.has_parent_path() && !is_writable(suggestion.parent_path());
  begin(title, is_barred ? home / suggestion.filename() : suggestion, std::move(choice));
}

void FileDialog::begin(const char* title, const fs::path& suggestion, Choice choice) {
  title_ = title;
  name_ = suggestion.filename();
  ending_ = suggestion.extension();
  choice_ = std::move(choice);
  on_cancel_ = [] {};
  to_replace_.clear();
  must_open_ = true;
  enter(suggestion.has_parent_path() ? suggestion.parent_path() : folder_);
}

void FileDialog::ask_for_project(Session& session) {
  const Snapshot& open = *session.snapshot();
  fs::path file = open.file.parent_path() / fs::path(open.name).replace_extension(project_ending);
  std::error_code ignored;
  for (int number = 2; fs::exists(file, ignored); ++number) {
    file.replace_filename(
        fmt::format("{} {}{}", fs::path(open.name).stem().string(), number, project_ending));
  }
  ask_to_write("Save as project", file,
               [&session](const fs::path& chosen) { session.keep_as(chosen); });
  remark_ =
      "Edits and decisions are kept in a project file, each as it is made. The file that you "
      "opened is never changed.";
  verb_ = "Save";
  on_cancel_ = [&session] { session.drop_waiting_edits(); };
}

void FileDialog::enter(const fs::path& folder) {
  std::error_code failure;
  folder_ = fs::weakly_canonical(folder, failure);
  entries_.clear();
  lists_recent_ = false;
  must_sort_ = must_scroll_ = true;
  for (fs::directory_iterator at(folder_, failure); !failure && at != fs::directory_iterator();
       at.increment(failure)) {
    std::error_code ignored;
    const std::string name = at->path().filename();
    if (!name.starts_with('.') && (at->is_directory(ignored) || is_listed(name))) {
      entries_.push_back(entry_for(at->path()));
    }
  }
  complaint_ = failure ? "This folder cannot be read: " + failure.message() : "";
  must_focus_ = true;
}

void FileDialog::accept() {
  const fs::path home = platform::home_folder();
  const bool from_home = name_.starts_with("~/") && !home.empty();
  fs::path file = from_home ? home / name_.substr(2) : folder_ / name_;
  std::error_code ignored;
  must_focus_ = true;
  if (fs::is_directory(file, ignored)) {
    name_.clear();
    enter(file);
    return;
  }

  if (!ending_.empty() && !is_listed(file)) {
    file += ending_;
  }
  const bool exists = fs::exists(file, ignored);
  if (ending_.empty()
          ? !exists
          : exists && (ending_ == project_ending || std::exchange(to_replace_, file) != file)) {
    complaint_ = ending_.empty()             ? "There is no such file."
                 : ending_ == project_ending ? "That file exists already. Choose another name."
                                             : "That file exists. Write again to replace it.";
    return;
  }
  folder_ = file.parent_path();
  ImGui::CloseCurrentPopup();
  choice_(file);
}

void FileDialog::list_recent(std::span<const Recent> recent) {
  lists_recent_ = must_scroll_ = true;
  entries_.clear();
  for (const Recent& known : recent) {
    std::error_code ignored;
    if (is_listed(known.file) && fs::exists(known.file, ignored)) {
      entries_.push_back(entry_for(known.file));
    }
  }
}

void FileDialog::draw_places(std::span<const Recent> recent) {
  if (ImGui::IsWindowAppearing()) {
    places_ = places_with(recent);
  }
  int id = 0;
  const auto row = [&](Icon shape, const std::string& name, bool is_chosen) {
    const bool clicked = begin_row(++id, is_chosen);
    mark_widget(Widget::place_row, name);
    icon(shape, theme().faint);
    name_text(name);
    return clicked;
  };
  ImGui::BeginChild("places", {em(10), -2 * ImGui::GetFrameHeightWithSpacing()});
  ImGui::SetCursorPosY(ImGui::GetStyle().ItemSpacing.y / 2);
  if (ending_.empty() && !recent.empty() && row(Icon::recent, "Recent files", lists_recent_)) {
    list_recent(recent);
  }
  for (const FolderPlace& place : places_) {
    if (row(place.shape, place.name, !lists_recent_ && place.folder == folder_)) {
      enter(place.folder);
    }
  }
  ImGui::EndChild();
}

// Folders stand before files, and recent files stay in the order in which they were opened.
void FileDialog::sort_entries() {
  ImGuiTableSortSpecs* sorting = ImGui::TableGetSortSpecs();
  if (sorting == nullptr || sorting->SpecsCount == 0 || lists_recent_ ||
      !(must_sort_ || sorting->SpecsDirty)) {
    return;
  }
  must_sort_ = sorting->SpecsDirty = false;
  const int column = sorting->Specs->ColumnIndex;
  std::ranges::sort(entries_, {}, [&](const Entry& entry) {
    return std::tuple(column == 1 ? entry.bytes : 0, column == 2 ? entry.date : "",
                      to_lower(entry.path.filename().string()));
  });
  if (sorting->Specs->SortDirection == ImGuiSortDirection_Descending) {
    std::ranges::reverse(entries_);
  }
  std::ranges::stable_partition(entries_, std::logical_not(), &Entry::is_file);
}

// Returns whether a file was double-clicked.
bool FileDialog::draw_entries() {
  std::optional<Entry> clicked;
  bool twice = false;
  const auto name_for = [&](const Entry& entry) {
    return (lists_recent_ ? entry.path : entry.path.filename()).string();
  };
  if (begin_table("entries", {{"Name"}, {"Size", 4.5F}, {"Modified", 7.6F}},
                  ImGuiTableFlags_Sortable)) {
    ImGui::TableHeadersRow();
    sort_entries();
    if (std::exchange(must_scroll_, false)) {
      ImGui::SetScrollY(0);
    }
    for_visible_rows(entries_.size(), table_row_height(), [&](int index) {
      const Entry& entry = entries_[index];
      ImGui::TableNextColumn();
      if (begin_row(index, entry.is_file && name_for(entry) == name_)) {
        clicked = entry;
      }
      mark_widget(Widget::file_row, entry.path.filename().string());
      twice = twice || (entry.is_file && ImGui::IsItemHovered() &&
                        ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left));
      icon(entry.is_file ? Icon::file : Icon::folder,
           entry.is_file ? theme().faint : theme().accent);
      name_text(entry.path.filename().string());
      cell(entry.is_file ? size_text(entry.bytes) : "", theme().faint);
      cell(entry.date, theme().faint);
    });
    ImGui::EndTable();
  }

  if (clicked && clicked->is_file) {
    name_ = name_for(*clicked);
  } else if (clicked) {
    enter(clicked->path);
  }
  return twice;
}

void FileDialog::draw(std::span<const Recent> recent) {
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title_);
  }
  if (!begin_dialog(title_, {em(48), em(30)})) {
    return;
  }

  if (!remark_.empty()) {
    wrapped_text(remark_, theme().faint);
  }
  draw_places(recent);
  ImGui::SameLine();
  ImGui::BeginChild("folder", {0, -2 * ImGui::GetFrameHeightWithSpacing()});
  if (icon_button(Icon::up, "Go to the folder above")) {
    enter(folder_.parent_path());
  }
  ImGui::SameLine();
  ImGui::AlignTextToFramePadding();
  fitted_text(lists_recent_ ? "Recent files" : folder_.string());
  const bool is_chosen = draw_entries();
  ImGui::EndChild();

  if (std::exchange(must_focus_, false)) {
    focus_next_field();
  }
  bool go = text_field("##name", name_, ImGui::GetContentRegionAvail().x, "A name or a path");
  go = accent_button(verb_) || go;
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || is_pressed(ImGuiKey_Escape)) {
    on_cancel_();
    ImGui::CloseCurrentPopup();
  }
  ImGui::SameLine();
  text(complaint_, theme().danger);
  if (go || is_chosen) {
    accept();
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
