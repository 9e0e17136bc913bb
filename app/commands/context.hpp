// What a command needs from whoever runs it, the command line or the window.
#pragma once

#include "modeler/kernel/workers.hpp"

#include <functional>
#include <iosfwd>
#include <string>

namespace maquette::commands {

struct Context {
  kernel::Workers& workers;
  Progress& progress;

  /// Something that the user should know, though the work goes on.
  std::function<void(const std::string&)> notice;

  /// The stream for results. Asking for it says that the long work is over.
  std::function<std::ostream&()> out;
};

}  // namespace maquette::commands
