#include "modeler/platform/environment.hpp"

#include "modeler/base/units.hpp"
#include "modeler/platform/child_process.hpp"

#include <dlfcn.h>
#include <link.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>
#include <array>
#include <fstream>

namespace maquette::platform {

std::string variable_named(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::optional<double> setting_named(const char* name) {
  const std::optional<double> value = try_number(variable_named(name));
  return value > 0 ? value : std::nullopt;
}

std::filesystem::path home_folder() {
  return variable_named("HOME");
}

std::string login_name() {
  const passwd* user = getpwuid(geteuid());
  return user != nullptr ? user->pw_name : std::to_string(geteuid());
}

std::string machine_mark() {
  std::string id;
  std::ifstream("/etc/machine-id") >> id;
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return id + name.data();
}

double installed_megabytes() {
  return 1e-6 * static_cast<double>(sysconf(_SC_PHYS_PAGES) * getpagesize());
}

std::filesystem::path shipped_file(std::string_view name) {
  Dl_info symbol{};
  link_map* binary = nullptr;
  dladdr1(reinterpret_cast<void*>(&installed_megabytes), &symbol, reinterpret_cast<void**>(&binary),
          RTLD_DL_LINKMAP);
  const bool is_module = binary != nullptr && binary->l_name[0] != 0;
  std::error_code ignored;
  const std::filesystem::path own =
      std::filesystem::canonical(is_module ? binary->l_name : own_program(), ignored);

  // Another user's file is never taken, since the program may lie in a folder that all can write.
  for (const char* folder : {".", is_module ? "../../../maquette" : "../lib/maquette"}) {
    std::filesystem::path file = (own.parent_path() / folder / name).lexically_normal();
    struct stat mine{};
    struct stat found{};
    if (stat(own.c_str(), &mine) == 0 && stat(file.c_str(), &found) == 0 &&
        mine.st_uid == found.st_uid) {
      return file;
    }
  }
  return {};
}

}  // namespace maquette::platform
