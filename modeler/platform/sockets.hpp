// Waits for a socket that a library has opened.
#pragma once

#include <chrono>

namespace maquette::platform {

/// Returns whether the socket has something to read, has room if `to_write`, or has failed.
bool wait_for_socket(int socket, bool to_read, bool to_write, std::chrono::milliseconds longest);

}  // namespace maquette::platform
