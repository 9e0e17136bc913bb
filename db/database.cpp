#include "db/database.hpp"

#include "modeler/base/units.hpp"
#include "modeler/platform/environment.hpp"
#include "modeler/platform/files.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace maquette::db {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view advice_on_damage =
    "Restore it from a backup, or import its sources again.";

constexpr double usual_patience_in_seconds = 30;
constexpr int brief_patience_in_milliseconds = 300;
constexpr int pause_in_milliseconds = 10;
constexpr int pages_a_step = 256;

// The progress that this thread's waits show in. A connection serves many commands, and SQLite
// calls its busy handler from within any of them.
thread_local Progress* waiting_work = nullptr;

int waits_on(void* /*unused*/, int pauses) {
  if (waiting_work != nullptr) {
    waiting_work->note_wait("Waiting for another program to unlock the project");
  }
  const double patience =
      platform::setting_named("MAQUETTE_LOCK_WAIT").value_or(usual_patience_in_seconds);
  if (pauses * pause_in_milliseconds >= 1000 * patience ||
      (waiting_work != nullptr && waiting_work->cancelled())) {
    return 0;
  }
  sqlite3_sleep(pause_in_milliseconds);
  return 1;
}

bool is_for_lack_of_room(int status, sqlite3* handle) {
  const int cause = sqlite3_system_errno(handle);
  const int kind = status & 0xFF;
  return kind == SQLITE_FULL || ((kind == SQLITE_IOERR || kind == SQLITE_CANTOPEN) &&
                                 (cause == ENOSPC || cause == EDQUOT));
}

std::string explain(int status, sqlite3* handle) {
  switch (is_for_lack_of_room(status, handle) ? SQLITE_FULL : status & 0xFF) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return "another program keeps the project locked. Try again when it has finished.";
    case SQLITE_READONLY:
      return "the project or its folder is read-only. `maquette backup` makes a copy to work on.";
    case SQLITE_FULL:
      return "the disk is full. Nothing was changed.";
    case SQLITE_IOERR:
      return fmt::format("it cannot be read or written: {}. Nothing was changed.",
                         std::strerror(sqlite3_system_errno(handle)));
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      return fmt::format("the project is damaged. {}", advice_on_damage);
    case SQLITE_CANTOPEN:
      return "the project cannot be opened. May you read it, and write in its folder?";
    default:
      return fmt::format("{}.", sqlite3_errmsg(handle));
  }
}

// The log's files are there while a program has the file open, and after a crash.
bool has_log_beside(const fs::path& file) {
  std::error_code ignored;
  return fs::exists(file.string() + "-wal", ignored) && fs::exists(file.string() + "-shm", ignored);
}

bool has_edits_beside(const fs::path& file) {
  std::error_code failure;
  return fs::file_size(file.string() + "-wal", failure) > 0 && !failure;
}

fs::file_time_type time_of(const fs::path& file) {
  std::error_code ignored;
  return fs::last_write_time(file, ignored);
}

std::string uri_of(const fs::path& file) {
  std::string uri = "file://";
  for (const unsigned char letter : file.native()) {
    uri += letter == '/' ? "/" : fmt::format("%{:02X}", letter);
  }
  return uri;
}

}  // namespace

WatchedWaits::WatchedWaits(Progress& progress) : outer_(std::exchange(waiting_work, &progress)) {}

WatchedWaits::~WatchedWaits() {
  waiting_work = outer_;
}

// An absolute path is never taken for a URI or for ":memory:". SQLite keeps its log beside the file
// that a link leads to.
Database::Database(const fs::path& file, std::string name)
    : file_(file.empty() ? file : fs::weakly_canonical(fs::absolute(file))),
      name_(std::move(name)),
      is_read_only_(!file.empty() && !(is_writable(file_) && is_writable(file_.parent_path()))),
      handle_(nullptr, sqlite3_close_v2) {
  connect();
}

// To read a file with a log, SQLite has to make two more files beside it. A user who may not write
// the project either cannot make them, or leaves them in the way of its owner. While nobody else
// has made them, nobody is editing, so the file is read without them.
void Database::connect() const {
  const bool is_frozen = is_read_only_ && uses_log(file_) && !has_log_beside(file_);
  if (is_frozen && has_edits_beside(file_)) {
    throw Error(
        "{0}: its last edits are still in {0}-wal, and it is read-only. Copy both files to where "
        "they can be written, and open it there.",
        name_);
  }
  frozen_at_ = is_frozen ? std::optional(time_of(file_)) : std::nullopt;
  const std::string place = is_frozen ? uri_of(file_) + "?immutable=1" : file_.string();
  const int access = is_read_only_ ? SQLITE_OPEN_READONLY | SQLITE_OPEN_URI : SQLITE_OPEN_READWRITE;
  auto mark = file_.empty() ? nullptr : std::make_unique<platform::OpenMark>(file_);
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(place.c_str(), &opened, access | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  mark_ = std::move(mark);
  verify(status);

  // The file may be a stranger's, so nothing that its schema holds is ever run.
  sqlite3_busy_handler(opened, waits_on, nullptr);
  sqlite3_drop_modules(opened, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_FKEY, 1, nullptr);
  execute("PRAGMA cell_size_check = ON");
}

bool Database::is_in_a_transaction() const {
  return sqlite3_get_autocommit(handle()) == 0;
}

void Database::follow_the_file() const {
  const bool is_idle =
      frozen_at_ && !is_in_a_transaction() && sqlite3_next_stmt(handle(), nullptr) == nullptr;
  if (is_idle && (time_of(file_) != frozen_at_ || has_log_beside(file_))) {
    connect();
  }
}

// The index of the log is a file too, unless the connection is the only one.
bool Database::lock_if_disk_is_full() {
  const int status = sqlite3_exec(handle(), "PRAGMA user_version", nullptr, nullptr, nullptr);
  if (!is_for_lack_of_room(status, handle())) {
    verify(status);
    return false;
  }
  handle_.reset();
  connect();
  execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version");
  std::error_code ignored;
  fs::remove(file_.string() + "-shm", ignored);
  return true;
}

void Database::forbid_writes() {
  execute("PRAGMA query_only = ON");
  is_read_only_ = true;
}

void Database::copy_to(const Database& target, Progress& progress) const {
  // Without a snapshot, each edit by another program would make the copy start over.
  const Transaction snapshot(*this, Transaction::Mode::read);
  progress.begin("Copying the project", number("PRAGMA page_count"));
  const std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> backup(
      sqlite3_backup_init(target.handle(), "main", handle(), "main"), sqlite3_backup_finish);
  if (!backup) {
    target.verify(sqlite3_errcode(target.handle()));
  }
  for (int status = SQLITE_OK; status != SQLITE_DONE; progress.advance(pages_a_step)) {
    status = sqlite3_backup_step(backup.get(), pages_a_step);
    ((status & 0xFF) == SQLITE_CORRUPT ? *this : target).verify(status);
  }
  if (frozen_at_ && time_of(file_) != frozen_at_) {
    throw Error("{}: it was edited while it was being copied. Try again.", name_);
  }
}

void Database::require_intact(const Progress& progress) const {
  until_cancelled(progress, [this] {
    if (Statement check(*this, "PRAGMA quick_check(1)"); !check.step() || check.bytes(0) != "ok") {
      verify(SQLITE_CORRUPT);
    }
  });
}

void Database::until_cancelled(const Progress& progress, const std::function<void()>& work) const {
  constexpr int instructions = 1000;
  const auto is_cancelled = [](void* own) {
    return static_cast<const Progress*>(own)->cancelled() ? 1 : 0;
  };
  sqlite3_progress_handler(handle(), instructions, is_cancelled, const_cast<Progress*>(&progress));
  const auto end = [](const Database* self) {
    sqlite3_progress_handler(self->handle(), 0, nullptr, nullptr);
  };
  const std::unique_ptr<const Database, decltype(end)> guard(this, end);
  work();
}

void Database::execute(const std::string& sql) const {
  follow_the_file();
  verify(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Database::number(std::string_view sql) const {
  Statement query(*this, sql);
  return query.step() ? query.integer(0) : 0;
}

bool Database::is_open_elsewhere() const {
  // With a rollback journal, a connection holds no lock between its transactions.
  if (!uses_log(file_) && mark_->has_company()) {
    return true;
  }
  sqlite3_busy_timeout(handle(), brief_patience_in_milliseconds);
  const int status =
      sqlite3_exec(handle(), "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT", nullptr,
                   nullptr, nullptr);
  sqlite3_busy_handler(handle(), waits_on, nullptr);
  return (status & 0xFF) == SQLITE_BUSY;
}

void Database::verify(int status) const {
  constexpr std::array failures{SQLITE_BUSY,     SQLITE_LOCKED,   SQLITE_NOMEM,
                                SQLITE_READONLY, SQLITE_IOERR,    SQLITE_CORRUPT,
                                SQLITE_FULL,     SQLITE_CANTOPEN, SQLITE_PROTOCOL};
  has_failed_ = has_failed_ || std::ranges::count(failures, status & 0xFF) > 0;
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) {
    return;
  }
  if (status == SQLITE_INTERRUPT) {
    throw Cancelled();
  }
  if ((status & 0xFF) == SQLITE_BUSY && waiting_work != nullptr) {
    waiting_work->throw_if_cancelled();
  }
  throw Error("{}: {}", name_, explain(status, handle()));
}

Error damaged(const Database& database, std::string_view how) {
  return Error("{}: the project is damaged: {}. {}", database.name(), how, advice_on_damage);
}

bool uses_log(const fs::path& file) {
  constexpr int write_version_at = 18;
  constexpr char with_log = 2;
  return start_of(file, write_version_at + 1).ends_with(with_log);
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

}  // namespace maquette::db
