// The statements and transactions of database.hpp.
#include "db/database.hpp"
#include "modeler/base/text.hpp"

#include <sqlite3.h>

#include <cmath>

namespace maquette::db {

Statement::Statement(const Database& database, std::string_view sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
  database.follow_the_file();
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
  if (!std::isfinite(value)) {
    throw Error("{}: a result is not a finite number, and was not stored.", database_.name());
  }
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
  const double value = sqlite3_column_double(handle_.get(), column);
  if (!std::isfinite(value)) {
    throw damaged(database_, fmt::format("a value of '{}' is not a finite number",
                                         sqlite3_column_name(handle_.get(), column)));
  }
  return value;
}

std::string Statement::text(int column) const {
  const std::string_view stored = bytes(column);
  return is_utf8(stored) ? std::string(stored) : as_utf8(stored);
}

std::string_view Statement::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

Transaction::Transaction(const Database& database, Mode mode)
    : database_(database), is_nested_(database.is_in_a_transaction()) {
  database.execute(is_nested_            ? "SAVEPOINT nested"
                   : mode == Mode::write ? "BEGIN IMMEDIATE"
                                         : "BEGIN");
}

Transaction::~Transaction() {
  if (is_open_ && database_.is_in_a_transaction()) {
    sqlite3_exec(database_.handle(), is_nested_ ? "ROLLBACK TO nested; RELEASE nested" : "ROLLBACK",
                 nullptr, nullptr, nullptr);
  }
}

void Transaction::commit() {
  database_.execute(is_nested_ ? "RELEASE nested" : "COMMIT");
  is_open_ = false;
}

}  // namespace maquette::db
