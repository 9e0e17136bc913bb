// Shortens a part's name so that what tells it from its like stays readable.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace maquette::ui {

/// Puts "…" in place of the middle of a name until it fits. A size such as M8x120 or Ø12 stays
/// wherever it stands, and what follows it goes first.
std::string shortened_name(std::string_view name,
                           const std::function<bool(std::string_view)>& fits);

}  // namespace maquette::ui
