#include "db/team/address.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"

#include <libpq-fe.h>

#include <algorithm>
#include <memory>

namespace maquette::db {
namespace {

constexpr std::string_view usual_project = "main";

// libpq refuses a parameter that it does not know, so the project's name passes through this one.
constexpr std::string_view carrier = "fallback_application_name";

bool is_a_secret(std::string_view keyword) {
  return keyword == "password" || keyword == "sslpassword";
}

std::string with_carrier(std::string text) {
  constexpr std::string_view own = "project=";
  for (std::size_t at = text.find(own); at != std::string::npos; at = text.find(own, at + 1)) {
    if (at == 0 || std::string_view("?& ").find(text[at - 1]) != std::string_view::npos) {
      return text.replace(at, own.size() - 1, carrier);
    }
  }
  return text;
}

}  // namespace

Address Address::from(const std::string& text) {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> parsed(
      PQconninfoParse(with_carrier(text).c_str(), nullptr), PQconninfoFree);
  Address address{.project = std::string(usual_project)};
  for (const PQconninfoOption* option = parsed.get();
       option != nullptr && option->keyword != nullptr; ++option) {
    if (option->val != nullptr) {
      (option->keyword == carrier ? address.project : address.options[option->keyword]) =
          as_utf8(option->val);
    }
  }
  // An @ in a password that is not escaped would put the rest of it into the host's name.
  const auto holds_an_at = [&](const char* keyword) {
    return address.options.contains(keyword) &&
           address.options[keyword].find('@', 1) != std::string::npos;
  };
  if (!parsed || trim(text).empty() || address.project.empty() || holds_an_at("host") ||
      holds_an_at("dbname") || holds_an_at("port")) {
    throw Error(
        "The server's address cannot be read. Give it as "
        "postgresql://USER@HOST/DATABASE?project=NAME, and keep the password in ~/.pgpass.");
  }
  return address;
}

std::string Address::stored() const {
  std::string text = "application_name=maquette";
  for (const auto& [keyword, value] : options) {
    if (!is_a_secret(keyword) && keyword != "application_name") {
      text += ' ' + keyword + "='";
      for (const char letter : value) {
        text += letter == '\'' || letter == '\\' ? "\\" : "";
        text += letter;
      }
      text += '\'';
    }
  }
  return text;
}

std::string Address::place() const {
  const auto piece = [&](const char* before, const char* keyword) {
    return options.contains(keyword) ? before + options.at(keyword) : "";
  };
  const std::string host =
      options.contains("host") ? options.at("host") : piece("", "hostaddr") + piece("", "service");
  return (host.empty() ? "localhost" : host) + piece(":", "port") + piece("/", "dbname");
}

bool Address::has_a_password() const {
  return std::ranges::any_of(options, [](const auto& option) { return is_a_secret(option.first); });
}

std::string without_passwords(const std::string& text) {
  std::string safe = text;
  const auto end_of = [&](std::size_t from, const char* marks) {
    return std::min(safe.find_first_of(marks, from), safe.size());
  };
  for (std::size_t at = safe.find("://"); at != std::string::npos; at = safe.find("://", at + 1)) {
    const std::size_t colon = end_of(at + 3, ":/ ");
    const std::size_t sign = safe.rfind('@', end_of(at, " "));
    if (sign != std::string::npos && colon < sign && safe[colon] == ':') {
      safe.replace(colon + 1, sign - colon - 1, "***");
    }
  }
  constexpr std::string_view keyword = "password=";
  for (std::size_t at = safe.find(keyword); at != std::string::npos;
       at = safe.find(keyword, at + 1)) {
    const std::size_t value = at + keyword.size();
    const bool is_quoted = value < safe.size() && safe[value] == '\'';
    safe.replace(value, (is_quoted ? end_of(value + 1, "'") : end_of(value, "& ")) - value, "***");
  }
  return safe;
}

}  // namespace maquette::db
