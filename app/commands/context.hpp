// What a command needs from whoever runs it, the command line or the window.
#pragma once

#include "app/project/services.hpp"

#include <functional>
#include <iosfwd>
#include <string>

namespace maquette::project {
class Document;
}

namespace maquette::commands {

using project::Document;

struct Context : project::Services {
  /// The stream for results. Asking for it says that the long work is over.
  std::function<std::ostream&()> out;

  /// The document that is open already, if any. It takes the place of a FILE or PROJECT argument.
  std::shared_ptr<Document> document;
};

/// What `work` writes as its results, without the ends of lines after the last.
std::string output_of(const std::function<void(const Context&)>& work, Context context);

}  // namespace maquette::commands
