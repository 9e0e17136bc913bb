#include "tests/expect.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/process.hpp"

#include <random>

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

// Each change breaks a loop, loses a vertex, or makes a knot, a size or a coordinate wild.
TEST_F(Fuzzed, DamagedFacesGiveAMessageOrASoundBody) {
  const std::array<std::string, 9> wild{"0.", "-1.", "1.E-9", "1.E9", "1.E300",
                                        "3.", "0.5", "40",    "$"};
  std::seed_seq seed{22};
  std::mt19937 random(seed);
  int refused = 0;
  for (const std::string& sound : seeds_for("faces", ground)) {
    for (int round = 0; round < 150; ++round) {
      std::string text = sound;
      const std::size_t start = text.find_first_of("(,", random() % text.rfind(',')) + 1;
      const std::size_t length = text.find_first_of("(,)", start) - start;
      text.replace(start, length,
                   text[start] == '#'   ? fmt::format("#{}", random() % 100)
                   : text[start] == '.' ? (text[start + 1] == 'T' ? ".F." : ".T.")
                                        : wild[random() % wild.size()]);
      refused += refusal("faces", text) == "(no error)" ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 200);
}

TEST_F(Fuzzed, AConnectorUnderItsOwnEndIsNotOrderedWithoutEnd) {
  std::string design = seeds_for("design", ground).at(0);
  const std::string_view place = "parent N2\nname rotational support";
  ASSERT_THAT(design, testing::HasSubstr(std::string(place)));
  design.replace(design.find(place), 9, "parent N3");
  EXPECT_NO_THROW(refusal("design", design));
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
