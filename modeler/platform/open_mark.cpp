#include "modeler/platform/open_mark.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace maquette::platform {
namespace {

using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

struct MarkedFile {
  int descriptor = -1;
  int marks = 0;
};

std::mutex marking;
std::map<FileIdentity, MarkedFile> marked_files;

FileIdentity identity_of(const std::filesystem::path& file) {
  struct stat facts{};
  return stat(file.c_str(), &facts) == 0 ? FileIdentity(facts.st_dev, facts.st_ino)
                                         : FileIdentity();
}

// SQLite locks the 512 bytes after the first gigabyte, and never uses the rest of their page.
struct flock lock_of_type(short type) {
  return {.l_type = type, .l_whence = SEEK_SET, .l_start = 0x40000200, .l_len = 1};
}

// Processes come and go meanwhile, and those of other users cannot be looked into.
std::vector<std::filesystem::path> entries_so_far(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> entries;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure);
       !failure && entry != std::filesystem::directory_iterator(); entry.increment(failure)) {
    entries.push_back(entry->path());
  }
  return entries;
}

// Names are compared, since asking about a file on a dead server would hang.
bool is_open_in_another_process(int descriptor) {
  std::error_code ignored;
  const std::filesystem::path file =
      std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored);
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self", ignored);
  for (const std::filesystem::path& process : entries_so_far("/proc")) {
    if (file.empty() || process.filename() == self || process.native().back() > '9') {
      continue;
    }
    for (const std::filesystem::path& link : entries_so_far(process / "fd")) {
      if (std::filesystem::read_symlink(link, ignored) == file) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

OpenMark::OpenMark(const std::filesystem::path& file) : identity_(identity_of(file)) {
  const std::scoped_lock lock(marking);
  MarkedFile& own = marked_files[identity_];
  if (own.marks++ == 0) {
    own.descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct flock shared = lock_of_type(F_RDLCK);
    fcntl(own.descriptor, F_OFD_SETLK, &shared);
  }
}

OpenMark::~OpenMark() {
  const std::scoped_lock lock(marking);
  if (MarkedFile& own = marked_files[identity_]; --own.marks == 0) {
    close(own.descriptor);
    marked_files.erase(identity_);
  }
}

bool OpenMark::has_company() const {
  const std::scoped_lock lock(marking);
  const MarkedFile& own = marked_files[identity_];
  struct flock other = lock_of_type(F_WRLCK);
  return own.descriptor >= 0 &&
         (own.marks > 1 ||
          (fcntl(own.descriptor, F_OFD_GETLK, &other) == 0 && other.l_type != F_UNLCK) ||
          is_open_in_another_process(own.descriptor));
}

}  // namespace maquette::platform
