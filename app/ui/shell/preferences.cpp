#include "app/ui/shell/preferences.hpp"

#include "modeler/base/error.hpp"
#include "modeler/platform/environment.hpp"
#include "modeler/platform/files.hpp"

#include <nlohmann/json.hpp>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr std::size_t most_recent = 8;

// A file's path under the folder that a variable names, or else under the home folder. Empty if
// there is neither.
fs::path file_in(const char* variable, const char* under_home, const char* name) {
  const fs::path folder = platform::variable_named(variable);
  const fs::path home = platform::home_folder();
  const fs::path base = folder.is_absolute() ? folder : home.empty() ? home : home / under_home;
  return base.empty() ? base : base / "maquette" / name;
}

fs::path settings_file() {
  return file_in("XDG_CONFIG_HOME", ".config", "settings.json");
}

fs::path state_file() {
  return file_in("XDG_STATE_HOME", ".local/state", "state.json");
}

Settings settings_from(const json& stored) {
  const auto* preset = std::ranges::find(mouse_preset_names, stored.value("mouse", ""));
  return {stored.value("dark", false),
          std::clamp(stored.value("zoom", 1.0F), least_zoom, most_zoom),
          static_cast<MousePreset>(
              preset == mouse_preset_names.end() ? 0 : preset - mouse_preset_names.begin()),
          stored.value("inches", false) ? LengthUnit::inch : LengthUnit::millimetre,
          stored.value("y_up", false),
          stored.value("orthographic", false),
          stored.value("semicolons", false),
          stored.value("ambient_occlusion", true)};
}

// Calls `visit` with each dock, and its place in the file of the state.
void visit_docks(auto& layout, const auto& visit) {
  auto& [review, part, design] = layout.workspaces;
  for (const auto& [name, docks] : {std::pair("review", &review),
                                    {"part", &part},
                                    {"design", &design},
                                    {"family", &layout.family}}) {
    const json::json_pointer place = json::json_pointer("/panels") / name;
    visit(place / "left", docks->left);
    visit(place / "right", docks->right);
    visit(place / "bottom", docks->bottom);
  }
}

void write(const fs::path& file, const json& content) {
  if (!file.empty()) {
    std::error_code ignored;
    fs::create_directories(file.parent_path(), ignored);
    write_file(file, content.dump(2, ' ', false, json::error_handler_t::replace) + '\n');
  }
}

}  // namespace

Recent& Preferences::visit(const fs::path& file) {
  std::error_code ignored;
  Recent entry{fs::weakly_canonical(fs::absolute(file), ignored), {}};
  if (const auto known = std::ranges::find(recent, entry.file, &Recent::file);
      known != recent.end()) {
    entry = *known;
    recent.erase(known);
  }
  recent.resize(std::min(recent.size(), most_recent - 1));
  return *recent.insert(recent.begin(), entry);
}

std::string Preferences::load() {
  std::string complaint;
  const auto read = [&](const fs::path& file, const auto& take) {
    try {
      std::error_code ignored;
      if (fs::exists(file, ignored)) {
        take(json::parse(read_file(file)));
      }
    } catch (const std::exception& failure) {
      complaint = fmt::format("{} could not be read, so the defaults apply: {}", file.string(),
                              failure.what());
    }
  };

  read(settings_file(), [&](const json& stored) { settings = settings_from(stored); });
  read(state_file(), [&](const json& stored) {
    layout.width = stored.at("width");
    layout.height = stored.at("height");
    layout.lists = stored.value("lists", 0.0F);
    visit_docks(layout, [&](const json::json_pointer& place, Dock& dock) {
      dock = {stored.value(place / "size", dock.size), stored.value(place / "open", dock.is_open)};
    });
    for (const json& item : stored.at("recent")) {
      recent.push_back({item.at("file").get<std::string>(), item.at("viewpoint"),
                        std::abs(item.at("tolerance").get<double>()),
                        std::abs(item.at("clearance").get<double>())});
    }
  });
  return complaint;
}

void Preferences::save() const {
  write(settings_file(),
        {{"dark", settings.dark},
         {"zoom", settings.zoom},
         {"mouse", mouse_preset_names.at(static_cast<std::size_t>(settings.mouse))},
         {"inches", settings.unit == LengthUnit::inch},
         {"y_up", settings.y_up},
         {"orthographic", settings.orthographic},
         {"semicolons", settings.semicolons},
         {"ambient_occlusion", settings.shades}});

  json files = json::array();
  for (const Recent& entry : recent) {
    files.push_back({{"file", entry.file.string()},
                     {"viewpoint", entry.viewpoint},
                     {"tolerance", entry.tolerance},
                     {"clearance", entry.clearance}});
  }
  json state{{"width", layout.width},
             {"height", layout.height},
             {"lists", layout.lists},
             {"recent", files}};
  visit_docks(layout, [&](const json::json_pointer& place, const Dock& dock) {
    state[place] = {{"size", dock.size}, {"open", dock.is_open}};
  });
  write(state_file(), state);
}

}  // namespace maquette::ui
