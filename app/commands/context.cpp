#include "app/commands/context.hpp"

#include <sstream>

namespace maquette::commands {

std::string output_of(const std::function<void(const Context&)>& work, Context context) {
  std::ostringstream out;
  context.out = [&]() -> std::ostream& { return out; };
  work(context);
  return std::string(out.view().substr(0, out.view().find_last_not_of('\n') + 1));
}

}  // namespace maquette::commands
