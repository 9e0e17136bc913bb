// A thin owner of SQLite's handles. Failures become an `Error` that names the file and the cause.
#pragma once

#include "modeler/base/error.hpp"

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace maquette::db {

class Database {
 public:
  /// Opens an existing file, which may be empty. Messages call it `name`.
  Database(const std::filesystem::path& file, std::string name);

  /// Runs statements that have no parameters.
  void execute(const std::string& sql) const;

  /// The first column of the first row.
  std::int64_t number(std::string_view sql) const;

  sqlite3* handle() const { return handle_.get(); }
  const std::string& name() const { return name_; }

  /// Throws unless `status` is one of success.
  void verify(int status) const;

 private:
  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

struct Blob {
  std::string_view bytes;
};

/// Values always go in as parameters, never as SQL text.
class Statement {
 public:
  Statement(const Database& database, std::string_view sql);

  /// Starts over with these parameters.
  Statement& with(const auto&... values) {
    restart();
    bind_each(values...);
    return *this;
  }

  /// These add more.
  void bind_each(const auto&... values) { (bind(values), ...); }

  template <typename T>
  void bind(const T& value) {
    if constexpr (requires { value.has_value(); }) {
      value.has_value() ? bind(*value) : bind_null();
    } else if constexpr (std::is_floating_point_v<T>) {
      bind_real(value);
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      bind_integer(static_cast<std::int64_t>(value));
    } else if constexpr (std::is_same_v<T, Blob>) {
      bind_blob(value.bytes);
    } else {
      bind_text(value);
    }
  }

  /// Moves to the next row. False when there is none, as after a statement that returns nothing.
  bool step();

  template <typename T = std::int64_t>
  T integer(int column) const {
    return static_cast<T>(integer_at(column));
  }

  template <typename T>
  std::optional<T> optional(int column) const {
    return is_null(column) ? std::nullopt : std::optional(integer<T>(column));
  }

  bool is_null(int column) const;
  double real(int column) const;

  /// Text or a blob, valid until the next step.
  std::string_view bytes(int column) const;
  std::string text(int column) const { return std::string(bytes(column)); }

 private:
  void restart();
  void bind_null();
  void bind_real(double value);
  void bind_integer(std::int64_t value);
  void bind_text(std::string_view text);
  void bind_blob(std::string_view bytes);

  std::int64_t integer_at(int column) const;

  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
  int bound_ = 0;
};

/// Rolls back unless committed.
class Transaction {
 public:
  enum class Mode : std::uint8_t { read, write };

  Transaction(const Database& database, Mode mode);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

 private:
  const Database& database_;
};

}  // namespace maquette::db
