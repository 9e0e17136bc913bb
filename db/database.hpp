// A thin owner of SQLite's handles. Failures become an `Error` that names the file and the cause.
#pragma once

#include "modeler/base/error.hpp"
#include "modeler/base/progress.hpp"
#include "modeler/platform/open_mark.hpp"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

struct sqlite3;
struct sqlite3_stmt;

namespace maquette::db {

/// While this object lives, its thread's waits for another program's lock show in `progress`, and
/// can be cancelled there.
class WatchedWaits {
 public:
  explicit WatchedWaits(Progress& progress);
  WatchedWaits(const WatchedWaits&) = delete;
  WatchedWaits& operator=(const WatchedWaits&) = delete;
  ~WatchedWaits();

 private:
  Progress* outer_;
};

class Database {
 public:
  /// Opens an existing file, which may be empty. Messages call it `name`. If the file or its folder
  /// cannot be written, it leaves no trace there.
  Database(const std::filesystem::path& file, std::string name);

  /// An empty database, which ends with this object.
  static Database temporary(std::string name) { return {{}, std::move(name)}; }

  bool is_read_only() const { return is_read_only_; }
  void forbid_writes();
  bool is_in_a_transaction() const;

  /// Replaces all that `target` holds. Throws `Cancelled` too.
  void copy_to(const Database& target, Progress& progress) const;

  /// Reads every page, and throws if one is damaged.
  void require_intact(const Progress& progress) const;

  /// Runs `work`, whose statements throw `Cancelled` on request, even in their middle.
  void until_cancelled(const Progress& progress, const std::function<void()>& work) const;

  /// If the disk is too full for the file to be shared, locks it for this connection alone and
  /// returns true. Call it before anything is read.
  bool lock_if_disk_is_full();

  /// A number that changes with each write by another connection.
  std::int64_t others_writes() const { return number("PRAGMA data_version"); }

  /// Runs statements that have no parameters.
  void execute(const std::string& sql) const;

  /// The first column of the first row.
  std::int64_t number(std::string_view sql) const;

  /// Whether another connection has the file open. Call it before anything is read. If the answer
  /// is no, this one keeps the file to itself until it ends, or its `locking_mode` is set to
  /// normal.
  bool is_open_elsewhere() const;

  sqlite3* handle() const { return handle_.get(); }
  const std::string& name() const { return name_; }

  /// Throws unless `status` means success: `Cancelled` if the work was cancelled, and else `Error`.
  void verify(int status) const;

  /// Whether the disk, a lock or the memory has failed since this was last asked.
  bool take_failure() const { return std::exchange(has_failed_, false); }

 private:
  friend class Statement;

  void connect() const;
  void follow_the_file() const;

  std::filesystem::path file_;
  std::string name_;
  bool is_read_only_ = false;
  mutable bool has_failed_ = false;
  mutable std::unique_ptr<platform::OpenMark> mark_;
  mutable std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;

  /// When the file was last written, if it is read with no locks.
  mutable std::optional<std::filesystem::file_time_type> frozen_at_;
};

/// The error for content that no Maquette would have written.
Error damaged(const Database& database, std::string_view how);

/// Whether the file's header asks for a write-ahead log. Throws `Error`.
bool uses_log(const std::filesystem::path& file);

/// The first bytes of a file, which may be any file. Throws `Error`.
///
/// Closing a file drops all the locks that the process has on it, so one that may be an open
/// database has to be read through SQLite, which knows that.
std::string start_of(const std::filesystem::path& file, int size);

struct Blob {
  std::string_view bytes;
};

/// A prepared statement. Values always go in as parameters, never as SQL text.
class Statement {
 public:
  Statement(const Database& database, std::string_view sql);

  /// Starts over with these parameters.
  Statement& with(const auto&... values) {
    restart();
    bind_each(values...);
    return *this;
  }

  /// Adds more parameters.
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

  sqlite3_stmt* handle() const { return handle_.get(); }

  bool is_null(int column) const;

  /// A column's number. Throws unless it is finite.
  double real(int column) const;

  /// A column's text or blob, valid until the next step.
  std::string_view bytes(int column) const;

  /// A column's text as valid UTF-8, whatever the file holds.
  std::string text(int column) const;
  std::string blob(int column) const { return std::string(bytes(column)); }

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

/// Rolls back unless committed. A nested transaction also stands or falls with the outer one.
class Transaction {
 public:
  enum class Mode : std::uint8_t { read, write };

  Transaction(const Database& database, Mode mode);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

  bool is_nested() const { return is_nested_; }

 private:
  const Database& database_;
  bool is_nested_;
  bool is_open_ = true;
};

}  // namespace maquette::db
