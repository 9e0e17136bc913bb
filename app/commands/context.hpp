// What a command needs from whoever runs it, the command line or the window.
#pragma once

#include "modeler/kernel/workers.hpp"

#include <functional>
#include <iosfwd>
#include <string>

namespace maquette::commands {

class Document;

struct Context {
  kernel::Workers& workers;
  Progress& progress;

  /// Something that the user should know, though the work goes on.
  std::function<void(const std::string&)> notice;

  /// The stream for results. Asking for it says that the long work is over.
  std::function<std::ostream&()> out;

  /// What is open already, if anything. It takes the place of a FILE or PROJECT argument.
  std::shared_ptr<Document> document;
};

/// What `work` writes as its results, without the ends of lines after the last.
std::string output_of(const std::function<void(const Context&)>& work, Context context);

}  // namespace maquette::commands
