#include "modeler/platform/drive.hpp"

#include "modeler/base/text.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace maquette::platform {
namespace {

namespace fs = std::filesystem;
using Names = std::initializer_list<std::string_view>;

bool is_among(std::string_view name, Names names) {
  return std::ranges::count(names, name) > 0;
}

Drive::Kind kind_of(std::string_view type, std::string_view options) {
  if (is_among(type, {"fuse.sshfs", "fuse.rclone", "fuse.gvfsd-fuse", "fuse.s3fs", "fuse.gcsfuse",
                      "fuse.kio-fuse", "fuse.curlftpfs", "fuse.smbnetfs", "davfs"})) {
    return Drive::Kind::network_no_locks;
  }
  if (!is_among(type, {"nfs", "nfs4", "cifs", "smb3", "smbfs", "afs", "ceph", "fuse.ceph-fuse",
                       "fuse.glusterfs", "lustre", "gfs2", "ocfs2", "gpfs", "beegfs", "9p",
                       "virtiofs", "vboxsf", "fuse.vmhgfs-fuse"})) {
    return Drive::Kind::local;
  }
  const bool keeps_locks_here =
      std::ranges::any_of(split(options, ','), [](std::string_view option) {
        return is_among(option, {"nolock", "nobrl", "local_lock=all", "local_lock=posix"});
      });
  return keeps_locks_here ? Drive::Kind::network_no_locks : Drive::Kind::network;
}

// davfs2 and older file systems in user space show as plain `fuse`. Their source tells what they
// are.
std::string type_of(std::string_view source, std::string_view type) {
  if (type == "fuse" && (source.starts_with("http://") || source.starts_with("https://"))) {
    return "davfs";
  }
  const std::size_t end = source.find('#');
  return type == "fuse" && end != source.npos ? "fuse." + std::string(source.substr(0, end))
                                              : std::string(type);
}

// The table writes a blank as \040.
std::string unescaped(std::string_view field) {
  std::string text;
  for (std::size_t at = 0; at < field.size(); ++at) {
    const bool is_octal = field[at] == '\\' && at + 3 < field.size();
    const auto digit = [&](std::size_t place) { return field[at + place] - '0'; };
    text += is_octal ? static_cast<char>(64 * digit(1) + 8 * digit(2) + digit(3)) : field[at];
    at += is_octal ? 3 : 0;
  }
  return text;
}

}  // namespace

Drive drive_in(std::string_view mounts, const fs::path& file) {
  Drive drive;
  std::size_t longest = 0;
  for (const std::string_view line : split(mounts, '\n')) {
    const std::vector<std::string_view> fields = split(line, ' ');
    if (fields.size() < 4) {
      continue;
    }

    // The deepest mount counts, and of two in one place the later.
    const fs::path point = unescaped(fields[1]);
    if (point.native().size() >= longest && std::ranges::mismatch(point, file).in1 == point.end()) {
      longest = point.native().size();
      drive.type = type_of(fields[0], fields[2]);
      drive.kind = kind_of(drive.type, fields[3]);
    }
  }
  return drive;
}

Drive drive_of(const fs::path& file) {
  std::ostringstream mounts;
  mounts << std::ifstream("/proc/self/mounts").rdbuf();
  std::error_code ignored;
  return drive_in(mounts.view(), fs::weakly_canonical(fs::absolute(file, ignored), ignored));
}

}  // namespace maquette::platform
