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
          stored.value("semicolons", false)};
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
    layout = {stored.at("left"), stored.at("right"), stored.at("bottom"), stored.at("width"),
              stored.at("height")};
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
         {"semicolons", settings.semicolons}});

  json files = json::array();
  for (const Recent& entry : recent) {
    files.push_back({{"file", entry.file.string()},
                     {"viewpoint", entry.viewpoint},
                     {"tolerance", entry.tolerance},
                     {"clearance", entry.clearance}});
  }
  write(state_file(), {{"left", layout.left},
                       {"right", layout.right},
                       {"bottom", layout.bottom},
                       {"width", layout.width},
                       {"height", layout.height},
                       {"recent", files}});
}

}  // namespace maquette::ui
