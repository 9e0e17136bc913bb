// The ways in which an operation ends without a result.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>
#include <utility>

namespace maquette {

/// A failure that the user can act on. The message says what, where, and what to do.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// An input is past one of the limits. Code that skips a bad file among many must not catch this,
/// since a hostile input may hold any number of such files.
class PastLimit : public Error {
 public:
  using Error::Error;
};

/// The user stopped the work. Not an `Error`, so that code which survives errors lets it pass.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("Cancelled.") {}
};

}  // namespace maquette
