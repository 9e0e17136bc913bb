#include "app/commands/team/sharding.hpp"

#include "modeler/base/text.hpp"

#include <ostream>

namespace maquette::commands {
namespace {

constexpr int most_shards = 10'000;

}  // namespace

project::Shard shard_from(const Arguments& arguments) {
  const std::string text = arguments.text("--shard");
  const std::vector<std::string_view> pieces = split(text, '/');
  const int count = pieces.size() == 2 ? parse_count(pieces[1], most_shards).value_or(0) : 0;
  const std::optional<int> number = count > 0 ? parse_count(pieces[0], count) : std::nullopt;
  if (!number) {
    throw Error("--shard: '{}' is not I/N, with I from 1 to N.", text);
  }
  return {static_cast<std::size_t>(*number - 1), static_cast<std::size_t>(count)};
}

std::size_t shards_to_gather(const Arguments& arguments) {
  return arguments.count("--gather", 1, most_shards);
}

ExitStatus say_shard_done(const Arguments& arguments, const Context& context, bool is_new) {
  context.out() << fmt::format("Shard {} {}. It is no verdict: `--gather {}` gives the result.\n",
                               arguments.text("--shard"), is_new ? "is done" : "was done already",
                               shard_from(arguments).count);
  return ExitStatus::clean;
}

}  // namespace maquette::commands
