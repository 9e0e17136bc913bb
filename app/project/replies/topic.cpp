#include "app/project/replies/topic.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"

#include <charconv>

namespace maquette::project {
namespace {

// A pair that has moved as one keeps its relative pose to far less than these.
constexpr double steps_to_a_millimetre = 1e5;
constexpr double steps_to_a_radian = 1e8;

std::uint64_t hash_of(const db::PairState& state) {
  std::array<double, 12> rows = to_rows(
      {state.a_from_b.linear * steps_to_a_radian, state.a_from_b.origin * steps_to_a_millimetre});
  for (double& value : rows) {
    value = std::rint(value) + 0.0;
  }
  return hash_bytes(to_bytes(state.a, state.b, rows));
}

}  // namespace

Topic topic_of(const problems::Problem& problem) {
  return {problem.findings, problem.is_raised ? problem.id : 0};
}

std::uint32_t hash_of_cell(std::string_view text) {
  std::string plain = as_utf8(trim(text));
  std::erase(plain, '\r');
  return static_cast<std::uint32_t>(hash_bytes(plain));
}

std::uint64_t geometry_hash_of(const Review& review, const db::Records& records,
                               const Topic& topic) {
  const assembly::Tree& tree = review.mockup->tree();
  if (topic.raised != 0) {
    const std::optional<RaisedPlace> place = place_of(tree, records.raised.at(topic.raised));
    const assembly::Use use = tree.use_of(place ? place->node : 0);
    return hash_of({tree.part(use).model.value_or(ModelId{}), {}, tree.pose(use)}) + topic.raised;
  }
  std::uint64_t sum = 0;
  for (const std::uint32_t index : topic.findings) {
    const auto [key, state] = pair_of(tree, review.report.findings[index]);
    sum += hash_bytes(key.kind, hash_of(state));
  }
  return sum;
}

std::uint32_t stamp_of(std::span<const db::Decision* const> decisions) {
  std::uint64_t sum = 0;
  for (const db::Decision* decision : decisions) {
    if (decision != nullptr && !decision->status.empty()) {
      sum += hash_bytes(to_bytes(decision->status, decision->author, decision->time));
    }
  }
  return static_cast<std::uint32_t>(sum);
}

ReplyKey key_of(const Review& review, const Topic& topic, std::string_view state,
                const db::Decision* shown) {
  std::vector<const db::Decision*> decisions{
      topic.raised != 0 ? &review.records->raised.at(topic.raised).decision : nullptr};
  for (const std::uint32_t index : topic.findings) {
    decisions.push_back(review.standings[index].decision);
  }
  return {geometry_hash_of(review, *review.records, topic), stamp_of(decisions),
          hash_of_cell(state), hash_of_cell(shown != nullptr ? shown->assignee : ""),
          hash_of_cell(shown != nullptr ? shown->note : "")};
}

std::string encode(const ReplyKey& key) {
  return fmt::format("k{:016x}{:08x}{:08x}{:08x}{:08x}", key.geometry, key.stamp, key.status,
                     key.assignee, key.note);
}

std::optional<ReplyKey> decode_reply_key(std::string_view text) {
  ReplyKey key;
  if (text.size() != encode(key).size()) {
    return std::nullopt;
  }
  const char* next = text.data() + 1;
  const auto read = [&](auto& value) {
    const char* end = next + 2 * sizeof(value);
    std::from_chars(std::exchange(next, end), end, value, 16);
  };
  read(key.geometry);
  for (std::uint32_t* value : {&key.stamp, &key.status, &key.assignee, &key.note}) {
    read(*value);
  }
  return encode(key) == text ? std::optional(key) : std::nullopt;
}

Thread comments_in(const db::Records& records, const std::set<std::uint64_t>& threads) {
  Thread thread;
  for (const auto& [id, comment] : records.comments) {
    if (threads.contains(comment.thread)) {
      thread.emplace_back(id, &comment);
    }
  }
  std::ranges::stable_sort(thread, {}, [](const auto& one) { return one.second->time; });
  return thread;
}

Thread thread_of(const Review& review, const Topic& topic) {
  if (review.records->comments.empty()) {
    return {};
  }
  std::set<std::uint64_t> threads{topic.raised};
  for (const std::uint32_t index : topic.findings) {
    const db::Decision* decision = review.standings[index].decision;
    threads.insert(decision != nullptr ? decision->thread : 0);
  }
  threads.erase(0);
  return threads.empty() ? Thread() : comments_in(*review.records, threads);
}

bool is_disputed(const Thread& thread) {
  return std::ranges::any_of(thread, [](const auto& one) {
    return one.second->outcome == db::Comment::Outcome::disputed;
  });
}

std::string_view remark_on(const db::Comment& comment) {
  constexpr std::array<std::string_view, 5> remarks{
      "", "It disagrees with another answer.", "",
      "It approves nothing, since the parts are not known to be as its author saw them.",
      "The problem was no longer there when this came in."};
  return remarks.at(static_cast<std::size_t>(comment.outcome));
}

std::string product_mark_of(const assembly::Tree& tree, bool is_project) {
  const assembly::Part& top = tree.part_at(0);
  return is_project ? to_hex(static_cast<std::uint64_t>(top.id)) : "file " + disguised(top.name);
}

std::string disguised(std::string_view step) {
  return to_hex(hash_bytes(step));
}

}  // namespace maquette::project
