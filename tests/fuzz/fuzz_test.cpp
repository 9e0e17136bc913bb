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

TEST_F(Fuzzed, AViewWhoseExplosionIsOutOfRangeIsRefused) {
  const std::string seed = seeds_for("view", ground).at(0);
  for (const char* key : {"\"levels\":", "\"explode\":"}) {
    std::string view = seed;
    view.insert(view.find(key) + std::string_view(key).size(), 120, '6');
    EXPECT_THAT(refusal("view", view), testing::HasSubstr("its explosion is out of range"));
  }
}

}  // namespace
}  // namespace maquette::fuzz
