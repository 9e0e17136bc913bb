// Runs the built program as a user would, in a folder of its own.
#pragma once

#include "tests/expect.hpp"
#include "tests/support/process.hpp"

#include <nlohmann/json.hpp>

namespace maquette::commands {

using nlohmann::json;

class Program : public testing::Test {
 protected:
  /// Expects it to end with `status`.
  static support::Outcome run(int status, const support::Words& words) {
    support::Outcome outcome = support::run_maquette(words);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  static json run_json(int status, support::Words words) {
    words.emplace_back("--json");
    return json::parse(run(status, words).out);
  }

  /// The first item of a list whose `field` is `value`, or null.
  static json item_with(const json& list, const std::string& field, const json& value) {
    const auto found = std::find_if(list.begin(), list.end(), [&](const json& item) {
      return item.value(field, json()) == value;
    });
    return found == list.end() ? json() : *found;
  }

  support::Folder folder;
  std::string project = folder / "p.maq";
};

}  // namespace maquette::commands
