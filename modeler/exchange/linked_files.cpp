#include "modeler/exchange/linked_files.hpp"

#include "modeler/base/text.hpp"

#include <algorithm>
#include <clocale>
#include <cwctype>

namespace maquette::exchange {
namespace {

namespace fs = std::filesystem;

std::u32string folded(std::string_view name) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::u32string codes = code_points(to_lower(name));
  for (char32_t& code : codes) {
    code = unicode != nullptr ? towlower_l(code, unicode) : code;
  }
  return codes;
}

std::optional<fs::path> entry_named(const fs::path& folder, std::string_view name) {
  std::error_code ignored;
  if (fs::exists(folder / name, ignored)) {
    return folder / name;
  }

  const std::u32string wanted = folded(name);
  std::optional<fs::path> found;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const fs::path candidate = folder / entry.path().filename();
    if (folded(candidate.filename().string()) == wanted && (!found || candidate < *found)) {
      found = candidate;
    }
  }
  return found;
}

}  // namespace

std::string_view file_name_in(std::string_view reference) {
  return reference.substr(reference.find_last_of("/\\") + 1);
}

std::optional<fs::path> find_linked_file(std::string_view reference,
                                         std::span<const fs::path> folders) {
  std::string forward(reference);
  std::ranges::replace(forward, '\\', '/');
  std::vector<std::string_view> steps = split(forward, '/');
  std::erase_if(steps,
                [](std::string_view step) { return step.empty() || step == "." || step == ".."; });

  for (std::size_t first = 0; first < steps.size(); ++first) {
    for (const fs::path& folder : folders) {
      std::optional<fs::path> at = folder;
      for (std::size_t step = first; at && step < steps.size(); ++step) {
        at = entry_named(*at, steps[step]);
      }
      std::error_code ignored;
      if (at && fs::is_regular_file(*at, ignored)) {
        return at;
      }
    }
  }
  return std::nullopt;
}

}  // namespace maquette::exchange
