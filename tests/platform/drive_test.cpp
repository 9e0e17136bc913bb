#include "modeler/platform/drive.hpp"
#include "db/project.hpp"
#include "modeler/assembly/authoring.hpp"
#include "tests/expect.hpp"
#include "tests/support/process.hpp"

namespace maquette::platform {
namespace {

using namespace db;

using enum Drive::Kind;

TEST(Drive, IsThatOfTheDeepestMount) {
  constexpr std::string_view mounts =
      "/dev/sda1 / ext4 rw 0 0\n"
      "server:/cad /mnt/cad\\040data nfs4 rw,local_lock=none 0 0\n"
      "/dev/sdb1 /mnt/cad\\040data/scratch xfs rw 0 0\n"
      "//server/old /mnt/old cifs rw,nobrl 0 0\n"
      "https://cloud.example.org/dav /mnt/dav fuse rw,user_id=0 0 0\n"
      "/dev/fuse /mnt/vault fuse rw,user_id=0 0 0\n"
      "kim@server: /home/kim/far fuse.sshfs rw 0 0\n";
  EXPECT_EQ(drive_in(mounts, "/mnt/cad data/p.maq").kind, network);
  EXPECT_EQ(drive_in(mounts, "/mnt/cad data/scratch/p.maq").kind, local);
  EXPECT_EQ(drive_in(mounts, "/mnt/old/p.maq").kind, network_no_locks);
  EXPECT_EQ(drive_in(mounts, "/mnt/dav/p.maq").kind, network_no_locks);
  EXPECT_EQ(drive_in(mounts, "/mnt/vault/p.maq").kind, local);
  EXPECT_EQ(drive_in(mounts, "/mnt/older/p.maq").kind, local);
  EXPECT_EQ(drive_in(mounts, "/home/kim/far/p.maq").kind, network_no_locks);
}

TEST(Drive, OnTheNetworkGetsARollbackJournalOrARefusal) {
  const support::Folder folder;
  const std::string file = folder / "p.maq";
  create_project(file, assembly::empty_product("top"));
  const auto journal_on = [&](const Drive& drive) {
    const Project project(file, drive);
    Statement mode(project.database(), "PRAGMA journal_mode");
    mode.step();
    return mode.text(0);
  };
  EXPECT_EQ(journal_on({local, "ext4"}), "wal");
  EXPECT_EQ(journal_on({network, "nfs4"}), "delete");
  EXPECT_THAT(error_of([&] { journal_on({network_no_locks, "fuse.sshfs"}); }),
              AllOf(HasSubstr("fuse.sshfs"), HasSubstr("lock")));
}

}  // namespace
}  // namespace maquette::platform
