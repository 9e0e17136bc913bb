#include "db/database.hpp"

#include "modeler/base/files.hpp"

#include <sqlite3.h>

#include <utility>

namespace maquette::db {
namespace {

constexpr int patience_in_milliseconds = 30'000;
constexpr int brief_patience_in_milliseconds = 300;

std::string_view explain(int status) {
  switch (status & 0xFF) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return "another program keeps the project locked. Try again when it has finished";
    case SQLITE_READONLY:
      return "the project or its folder is read-only. Work on a copy";
    case SQLITE_FULL:
      return "the disk is full. Nothing was changed";
    case SQLITE_CORRUPT:
      return "the project is damaged. Restore it from a backup, or import its sources again";
    case SQLITE_NOTADB:
      return "this is not a Maquette project";
    case SQLITE_CANTOPEN:
      return "the project cannot be opened. May you read it, and write in its folder?";
    default:
      return {};
  }
}

}  // namespace

Database::Database(const std::filesystem::path& file, std::string name)
    : name_(std::move(name)), handle_(nullptr, sqlite3_close_v2) {
  // An absolute path is never taken for a URI or for ":memory:".
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  verify(status);

  sqlite3_busy_timeout(opened, patience_in_milliseconds);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_FKEY, 1, nullptr);
}

void Database::execute(const std::string& sql) const {
  verify(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Database::number(std::string_view sql) const {
  Statement query(*this, sql);
  return query.step() ? query.integer(0) : 0;
}

bool Database::is_open_elsewhere() const {
  sqlite3_busy_timeout(handle(), brief_patience_in_milliseconds);
  const int status =
      sqlite3_exec(handle(), "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT", nullptr,
                   nullptr, nullptr);
  sqlite3_busy_timeout(handle(), patience_in_milliseconds);
  return (status & 0xFF) == SQLITE_BUSY;
}

void Database::verify(int status) const {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) {
    return;
  }
  const std::string_view cause =
      explain(status).empty() ? sqlite3_errmsg(handle()) : explain(status);
  throw Error("{}: {}{}", name_, cause, cause.ends_with('?') ? "" : ".");
}

std::string start_of(const std::filesystem::path& file, int size) {
  std::error_code failure;
  if (const std::uintmax_t length = std::filesystem::file_size(file, failure);
      !failure && std::cmp_greater_equal(length, size)) {
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened,
                                       SQLITE_OPEN_READONLY, nullptr);
    const std::unique_ptr<sqlite3, int (*)(sqlite3*)> owner(opened, sqlite3_close_v2);
    sqlite3_file* raw = nullptr;
    std::string bytes(size, '\0');
    if (status == SQLITE_OK &&
        sqlite3_file_control(opened, "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&raw)) ==
            SQLITE_OK &&
        raw->pMethods != nullptr && raw->pMethods->xRead(raw, bytes.data(), size, 0) == SQLITE_OK) {
      return bytes;
    }
  }
  return read_file(file, size);
}

Statement::Statement(const Database& database, std::string_view sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  database.verify(sqlite3_prepare_v2(database.handle(), sql.data(), static_cast<int>(sql.size()),
                                     &prepared, nullptr));
  handle_.reset(prepared);
}

void Statement::restart() {
  sqlite3_reset(handle_.get());
  bound_ = 0;
}

void Statement::bind_null() {
  database_.verify(sqlite3_bind_null(handle_.get(), ++bound_));
}

void Statement::bind_real(double value) {
  database_.verify(sqlite3_bind_double(handle_.get(), ++bound_, value));
}

void Statement::bind_integer(std::int64_t value) {
  database_.verify(sqlite3_bind_int64(handle_.get(), ++bound_, value));
}

// A null pointer would bind NULL, so the empty string is spelt out.
void Statement::bind_text(std::string_view text) {
  database_.verify(sqlite3_bind_text64(handle_.get(), ++bound_, text.empty() ? "" : text.data(),
                                       text.size(), SQLITE_TRANSIENT,
                                       SQLITE_UTF8));  // NOLINT(performance-no-int-to-ptr)
}

void Statement::bind_blob(std::string_view bytes) {
  database_.verify(sqlite3_bind_blob64(handle_.get(), ++bound_, bytes.empty() ? "" : bytes.data(),
                                       bytes.size(),
                                       SQLITE_TRANSIENT));  // NOLINT(performance-no-int-to-ptr)
}

bool Statement::step() {
  const int status = sqlite3_step(handle_.get());
  database_.verify(status);
  return status == SQLITE_ROW;
}

bool Statement::is_null(int column) const {
  return sqlite3_column_type(handle_.get(), column) == SQLITE_NULL;
}

std::int64_t Statement::integer_at(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

double Statement::real(int column) const {
  return sqlite3_column_double(handle_.get(), column);
}

std::string_view Statement::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

Transaction::Transaction(const Database& database, Mode mode)
    : database_(database), is_nested_(sqlite3_get_autocommit(database.handle()) == 0) {
  database.execute(is_nested_            ? "SAVEPOINT nested"
                   : mode == Mode::write ? "BEGIN IMMEDIATE"
                                         : "BEGIN");
}

Transaction::~Transaction() {
  if (is_open_ && sqlite3_get_autocommit(database_.handle()) == 0) {
    sqlite3_exec(database_.handle(), is_nested_ ? "ROLLBACK TO nested; RELEASE nested" : "ROLLBACK",
                 nullptr, nullptr, nullptr);
  }
}

void Transaction::commit() {
  database_.execute(is_nested_ ? "RELEASE nested" : "COMMIT");
  is_open_ = false;
}

}  // namespace maquette::db
