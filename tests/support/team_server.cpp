#include "tests/support/team_server.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <cstdlib>

namespace maquette::support {

TeamServer::TeamServer() {
  const Outcome started = tell("start");
  if (started.status != 0) {
    throw Error("The server did not start: {}", started.err);
  }
  address_ = trim(std::string_view(started.out).substr(started.out.rfind('=') + 1));
  setenv("SERVER", address_.c_str(), 1);
  setenv("PGPASSFILE", (folder_.path() / "pgpass").c_str(), 1);
}

TeamServer::~TeamServer() {
  tell("crash");
}

Outcome TeamServer::tell(const std::string& verb) const {
  return Process({source_file("tools/server"), verb, folder_.path()}).wait();
}

}  // namespace maquette::support
