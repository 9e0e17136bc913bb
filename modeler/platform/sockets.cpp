#include "modeler/platform/sockets.hpp"

#include <poll.h>

namespace maquette::platform {

bool wait_for_socket(int socket, bool to_read, bool to_write, std::chrono::milliseconds longest) {
  pollfd watched{socket, static_cast<short>((to_read ? POLLIN : 0) | (to_write ? POLLOUT : 0)), 0};
  return poll(&watched, 1, static_cast<int>(longest.count())) > 0;
}

}  // namespace maquette::platform
