#include "modeler/platform/environment.hpp"

#include "modeler/base/units.hpp"

#include <pwd.h>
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

}  // namespace maquette::platform
