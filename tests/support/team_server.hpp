// A private PostgreSQL, which ends with this object.
#pragma once

#include "tests/support/process.hpp"

namespace maquette::support {

/// It sets SERVER and PGPASSFILE for this process and for those that it starts.
class TeamServer {
 public:
  TeamServer();
  TeamServer(const TeamServer&) = delete;
  TeamServer& operator=(const TeamServer&) = delete;
  ~TeamServer();

  std::string url_of(const std::string& project) const { return address_ + "?project=" + project; }

  /// `verb` is start, stop or crash.
  Outcome tell(const std::string& verb) const;

 private:
  Folder folder_;
  std::string address_;
};

}  // namespace maquette::support
