// A thin owner of libpq's handles. Each wait can be cancelled, and each failure becomes an `Error`
// that names the cause and what to do.
#pragma once

#include "db/database.hpp"
#include "db/team/address.hpp"

#include <set>
#include <vector>

struct pg_conn;
struct pg_result;

namespace maquette::db {

/// The columns must be of the types bigint, text or bytea.
class Rows {
 public:
  explicit Rows(pg_result* result);

  int size() const;
  std::int64_t integer(int row, int column) const;
  std::string_view bytes(int row, int column) const;

  /// It is valid UTF-8, whatever the server holds.
  std::string text(int row, int column) const;

  pg_result* handle() const { return result_.get(); }

 private:
  std::unique_ptr<pg_result, void (*)(pg_result*)> result_;
};

/// Use it from one thread at a time. To end it in a transaction is to roll that back.
class Connection {
 public:
  /// `progress` must outlive it.
  Connection(Address address, Progress& progress);

  const Address& address() const { return address_; }

  /// Values always go in as parameters, never as SQL text.
  Rows ask(const char* sql, const auto&... values) { return run(sql, {parameter_of(values)...}); }

  /// Runs several statements that have no parameters.
  void execute(const std::string& sql);

  /// Waits for notifications, and returns their texts.
  std::set<std::string> notifications(std::chrono::milliseconds longest);

 private:
  struct Parameter {
    std::string text;
    std::optional<std::string_view> bytes = {};
  };

  template <typename T>
  static Parameter parameter_of(const T& value) {
    if constexpr (std::is_same_v<T, Blob>) {
      return {"", value.bytes};
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      return {std::to_string(static_cast<std::int64_t>(value))};
    } else {
      return {std::string(value)};
    }
  }

  Rows run(const char* sql, const std::vector<Parameter>& parameters);
  Rows finish(bool is_sent);
  void wait_until_answered();
  Error refusal() const;
  Error loss() const;

  Address address_;
  Progress& progress_;
  std::unique_ptr<pg_conn, void (*)(pg_conn*)> handle_;
};

}  // namespace maquette::db
