// Where a shared project is: a server, a database and a name.
#pragma once

#include <map>
#include <string>

namespace maquette::db {

struct Address {
  /// `text` is a URL or a list of keywords as libpq takes them, and may have `project=NAME` among
  /// its parameters. Throws an `Error` that does not repeat the text, which may hold a password.
  static Address from(const std::string& text);

  /// A list of keywords with no secret in it, which `from` takes. It lacks the project's name.
  std::string stored() const;

  /// "db.example.org:5432/maquette", for messages.
  std::string place() const;

  bool has_a_password() const;

  std::map<std::string, std::string> options;  ///< By libpq's keywords.
  std::string project;
};

/// Puts stars for the passwords of the addresses in a text.
std::string without_passwords(const std::string& text);

}  // namespace maquette::db
