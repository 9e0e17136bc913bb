#include "app/ui/file_dialog.hpp"

#include "app/ui/widgets.hpp"
#include "modeler/base/text.hpp"

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;

constexpr const char* open_title = "Open an assembly";
constexpr const char* new_title = "Keep as a project";

bool can_be_opened(const fs::path& file) {
  return std::ranges::count(std::array<std::string_view, 4>{".maq", ".stp", ".step", ".p21"},
                            to_lower(file.extension().string())) > 0;
}

}  // namespace

void FileDialog::ask_to_open(Choice choice) {
  ask(false, "", std::move(choice));
}

void FileDialog::ask_for_new_project(const std::string& name, Choice choice) {
  ask(true, fs::path(name).replace_extension(".maq"), std::move(choice));
}

void FileDialog::ask(bool is_new, std::string name, Choice choice) {
  is_new_ = is_new;
  name_ = std::move(name);
  choice_ = std::move(choice);
  must_open_ = true;
  enter(folder_);
}

void FileDialog::enter(const fs::path& folder) {
  std::error_code failure;
  folder_ = fs::weakly_canonical(folder, failure);
  entries_.clear();
  if (folder_.has_relative_path()) {
    entries_.push_back({false, ".."});
  }
  for (fs::directory_iterator at(folder_, failure); !failure && at != fs::directory_iterator();
       at.increment(failure)) {
    std::error_code ignored;
    const std::string name = at->path().filename();
    if (!name.starts_with('.') && (at->is_directory(ignored) || can_be_opened(name))) {
      entries_.push_back({!at->is_directory(ignored), name});
    }
  }
  std::ranges::sort(entries_, {},
                    [](const Entry& entry) { return Entry{entry.is_file, to_lower(entry.name)}; });
  complaint_ = failure ? "This folder cannot be read: " + failure.message() : "";
  must_focus_ = true;
}

void FileDialog::accept() {
  const char* home = std::getenv("HOME");
  const bool from_home = name_.starts_with("~/") && home != nullptr;
  fs::path file = from_home ? fs::path(home) / name_.substr(2) : folder_ / name_;
  std::error_code ignored;
  must_focus_ = true;
  if (fs::is_directory(file, ignored)) {
    name_.clear();
    enter(file);
    return;
  }

  if (is_new_ && to_lower(file.extension().string()) != ".maq") {
    file += ".maq";
  }
  if (fs::exists(file, ignored) == is_new_) {
    complaint_ =
        is_new_ ? "That file exists already. Choose another name." : "There is no such file.";
    return;
  }
  folder_ = file.parent_path();
  ImGui::CloseCurrentPopup();
  choice_(file);
}

void FileDialog::draw_entries() {
  std::optional<Entry> clicked;
  bool twice = false;
  ImGui::BeginChild("entries", {0, -2 * ImGui::GetFrameHeightWithSpacing()}, true);
  for (int index = 0; index < std::ssize(entries_); ++index) {
    const Entry& entry = entries_[index];
    clicked = begin_row(index, entry.is_file && entry.name == name_) ? entry : clicked;
    twice = twice || (entry.is_file && ImGui::IsItemHovered() &&
                      ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left));
    text(entry.is_file ? entry.name : entry.name + '/', entry.is_file ? theme::ink : theme::accent);
  }
  if (clicked && !clicked->is_file) {
    ImGui::SetScrollY(0);
  }
  ImGui::EndChild();

  if (twice) {
    accept();
  } else if (clicked && clicked->is_file) {
    name_ = clicked->name;
  } else if (clicked) {
    enter(folder_ / clicked->name);
  }
}

void FileDialog::draw() {
  const char* title = is_new_ ? new_title : open_title;
  if (std::exchange(must_open_, false)) {
    ImGui::OpenPopup(title);
  }
  const ImVec2 display = ImGui::GetIO().DisplaySize;
  if (!begin_dialog(title, {std::min(em(38), display.x), std::min(em(28), display.y)})) {
    return;
  }

  if (is_new_) {
    wrapped_text(
        "Edits are kept in a project file, each as it is made. The file that you opened is never "
        "changed.",
        theme::faint);
  }
  fitted_text(folder_.string());
  draw_entries();

  if (std::exchange(must_focus_, false)) {
    ImGui::SetKeyboardFocusHere();
  }
  bool go = text_field("##name", name_, ImGui::GetContentRegionAvail().x, "A name or a path");
  go = accent_button(is_new_ ? "Keep" : "Open") || go;
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) {
    ImGui::CloseCurrentPopup();
  }
  ImGui::SameLine();
  text(complaint_, theme::danger);
  if (go) {
    accept();
  }
  ImGui::EndPopup();
}

}  // namespace maquette::ui
