#include "db/team/connection.hpp"

#include "modeler/base/text.hpp"
#include "modeler/platform/sockets.hpp"

#include <libpq-fe.h>

namespace maquette::db {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto between_looks = 50ms;
constexpr auto longest_login = 10s;

// The server gives up on a lock sooner than this, so only one that hangs is silent for so long.
constexpr auto longest_silence = 150s;

// An address may override these. They find a dead line within half a minute.
const std::map<std::string, std::string> usual_options{{"keepalives_idle", "10"},
                                                       {"keepalives_interval", "5"},
                                                       {"keepalives_count", "3"},
                                                       {"tcp_user_timeout", "30000"},
                                                       {"application_name", "maquette"}};

// A client that stalls in its turn must not hold the team up for long.
constexpr const char* session_settings =
    "SET lock_timeout = '120s'; SET idle_in_transaction_session_timeout = '100s'; "
    "SET synchronous_commit = on; SET default_transaction_isolation = 'read committed'";

// Our own functions raise this state, with a whole message.
constexpr std::string_view own_state = "MQ001";

// libpq's first line, without what it says of the place.
std::string cause_in(std::string_view message) {
  std::string_view line = take_line(message);
  for (const std::string_view lead : {"failed: ", "FATAL: ", "ERROR: "}) {
    if (const std::size_t at = line.find(lead); at != std::string_view::npos) {
      line = trim(line.substr(at + lead.size()));
    }
  }
  return as_utf8(line.substr(0, line.find_last_not_of(". ") + 1));
}

}  // namespace

Rows::Rows(pg_result* result) : result_(result, PQclear) {}

int Rows::size() const {
  return PQntuples(handle());
}

std::string_view Rows::bytes(int row, int column) const {
  return row < size() && column < PQnfields(handle())
             ? std::string_view(PQgetvalue(handle(), row, column),
                                PQgetlength(handle(), row, column))
             : "";
}

std::int64_t Rows::integer(int row, int column) const {
  std::uint64_t value = 0;
  for (const char byte : bytes(row, column)) {
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return static_cast<std::int64_t>(value);
}

std::string Rows::text(int row, int column) const {
  return as_utf8(bytes(row, column));
}

Connection::Connection(Address address, Progress& progress)
    : address_(std::move(address)), progress_(progress), handle_(nullptr, PQfinish) {
  std::map<std::string, std::string> options = address_.options;
  options.insert(usual_options.begin(), usual_options.end());
  options["client_encoding"] = "UTF8";
  std::vector<const char*> keywords;
  std::vector<const char*> values;
  for (const auto& [keyword, value] : options) {
    keywords.push_back(keyword.c_str());
    values.push_back(value.c_str());
  }
  keywords.push_back(nullptr);
  handle_.reset(PQconnectStartParams(keywords.data(), values.data(), 0));
  pg_conn* handle = handle_.get();
  PQsetNoticeProcessor(handle, [](void*, const char*) {}, nullptr);

  const Clock::time_point deadline = Clock::now() + longest_login;
  for (auto state = PGRES_POLLING_WRITING; state != PGRES_POLLING_OK;) {
    if (state == PGRES_POLLING_FAILED || PQstatus(handle) == CONNECTION_BAD) {
      throw refusal();
    }
    progress_.throw_if_cancelled();
    if (platform::wait_for_socket(PQsocket(handle), state == PGRES_POLLING_READING,
                                  state == PGRES_POLLING_WRITING, between_looks)) {
      state = PQconnectPoll(handle);
    } else if (Clock::now() > deadline) {
      throw Error(
          "The server at {} does not answer. Check the address, the network and any firewall.",
          address_.place());
    } else {
      progress_.note_wait("Waiting for the server");
    }
  }
  PQsetnonblocking(handle, 1);
  execute(session_settings);
}

Error Connection::refusal() const {
  const std::string message = PQerrorMessage(handle_.get());
  const auto says = [&](std::string_view words) {
    return message.find(words) != std::string::npos;
  };
  const std::string place = address_.place();
  if (PQconnectionNeedsPassword(handle_.get()) != 0) {
    return Error(
        "The server at {} wants a password. Put it into ~/.pgpass, which only you may read, as "
        "HOST:PORT:DATABASE:USER:PASSWORD.",
        place);
  }
  const char* advice = says("password") || says("role \"")
                           ? "Check the user's name in the address, and the password in ~/.pgpass."
                       : says("pg_hba") ? "Ask its administrator to let you in from this machine."
                       : says("database \"") ? "Check the database's name in the address."
                       : says("SSL") || says("certificate")
                           ? "Check sslmode and sslrootcert in the address."
                           : "Check the address, and that the server runs.";
  return Error("The server at {} {}: {}. {}", place,
               says("FATAL") ? "has refused the login" : "cannot be reached", cause_in(message),
               advice);
}

Error Connection::loss() const {
  return Error(
      "The connection to {} was lost: {}. Nothing is lost here, so try again once the server is "
      "back.",
      address_.place(), cause_in(PQerrorMessage(handle_.get())));
}

void Connection::wait_until_answered() {
  pg_conn* handle = handle_.get();
  Clock::time_point last_heard = Clock::now();
  for (int unsent = PQflush(handle); unsent != 0 || PQisBusy(handle) != 0;
       unsent = PQflush(handle)) {
    progress_.throw_if_cancelled();
    if (unsent < 0 || PQstatus(handle) == CONNECTION_BAD) {
      throw loss();
    }
    if (platform::wait_for_socket(PQsocket(handle), true, unsent > 0, between_looks)) {
      last_heard = Clock::now();
      if (PQconsumeInput(handle) == 0) {
        throw loss();
      }
    } else if (Clock::now() - last_heard > longest_silence) {
      throw Error(
          "The server at {} has stopped answering. Nothing is lost here, so try again later.",
          address_.place());
    } else if (Clock::now() - last_heard > 10 * between_looks) {
      progress_.note_wait("Waiting for the server");
    }
  }
}

Rows Connection::finish(bool is_sent) {
  if (!is_sent) {
    throw loss();
  }
  Rows last(nullptr);
  while (true) {
    wait_until_answered();
    Rows next(PQgetResult(handle_.get()));
    if (next.handle() == nullptr) {
      break;
    }
    last = std::move(next);
  }
  if (PQresultStatus(last.handle()) != PGRES_FATAL_ERROR) {
    return last;
  }
  const char* state = PQresultErrorField(last.handle(), PG_DIAG_SQLSTATE);
  const char* message = PQresultErrorField(last.handle(), PG_DIAG_MESSAGE_PRIMARY);
  if (state == nullptr || message == nullptr || PQstatus(handle_.get()) == CONNECTION_BAD) {
    throw loss();
  }
  if (state == own_state) {
    throw Error("{}: {}", address_.place(), as_utf8(message));
  }
  throw Error("The server at {} says: {}. Try again, or ask its administrator.", address_.place(),
              as_utf8(message));
}

Rows Connection::run(const char* sql, const std::vector<Parameter>& parameters) {
  std::vector<const char*> values;
  std::vector<int> lengths;
  std::vector<int> formats;
  for (const auto& [text, bytes] : parameters) {
    values.push_back(bytes && !bytes->empty() ? bytes->data() : text.c_str());
    lengths.push_back(bytes ? static_cast<int>(bytes->size()) : 0);
    formats.push_back(bytes ? 1 : 0);
  }
  return finish(PQsendQueryParams(handle_.get(), sql, static_cast<int>(values.size()), nullptr,
                                  values.data(), lengths.data(), formats.data(), 1) != 0);
}

void Connection::execute(const std::string& sql) {
  finish(PQsendQuery(handle_.get(), sql.c_str()) != 0);
}

std::set<std::string> Connection::notifications(std::chrono::milliseconds longest) {
  std::set<std::string> texts;
  const auto take = [&] {
    while (PGnotify* one = PQnotifies(handle_.get())) {
      texts.emplace(one->extra);
      PQfreemem(one);
    }
  };
  take();
  if (texts.empty() && platform::wait_for_socket(PQsocket(handle_.get()), true, false, longest) &&
      PQconsumeInput(handle_.get()) == 0) {
    throw loss();
  }
  take();
  return texts;
}

}  // namespace maquette::db
