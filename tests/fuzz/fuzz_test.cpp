#include "tests/expect.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/process.hpp"

namespace maquette::fuzz {
namespace {

class Fuzzed : public testing::Test {
 protected:
  std::string refusal(std::string_view target, const std::string& bytes) {
    return error_of([&] { target_named(target).read(bytes, ground); });
  }

  support::Folder folder;
  Ground ground{folder.path()};
};

TEST_F(Fuzzed, EachTargetAcceptsItsSeeds) {
  for (const Target& target : all_targets()) {
    for (const std::string& seed : seeds_for(target.name, ground)) {
      EXPECT_EQ(refusal(target.name, seed), "(no error)") << target.name;
    }
  }
}

}  // namespace
}  // namespace maquette::fuzz
