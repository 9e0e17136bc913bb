// The flags by which several machines divide one command's work.
#pragma once

#include "app/commands/command.hpp"
#include "app/project/team/shards.hpp"

namespace maquette::commands {

inline constexpr Parameter shard_parameter{
    "--shard", "I/N", "In a shared project: do share I of N, and leave the result on the server"};
inline constexpr Parameter gather_parameter{
    "--gather", "N", "Finish the work from the results of all N shards, or say which are missing"};

project::Shard shard_from(const Arguments& arguments);
std::size_t shards_to_gather(const Arguments& arguments);

/// Says that a shard is done, or with `is_new` false that it was done before.
ExitStatus say_shard_done(const Arguments& arguments, const Context& context, bool is_new);

}  // namespace maquette::commands
