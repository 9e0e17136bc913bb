// What a reply can be about, the key that says how that stood when it was sent out, and its thread.
#pragma once

#include "app/project/review.hpp"

namespace maquette::project {

/// Some findings of a review, or else a raised problem.
struct Topic {
  std::vector<std::uint32_t> findings;
  std::uint64_t raised = 0;
};

Topic topic_of(const problems::Problem& problem);

/// Hashes of how a topic stood in a page or a table. A reply brings them back.
struct ReplyKey {
  std::uint64_t geometry = 0;
  std::uint32_t stamp = 0;   ///< Of who had decided what, and when. It is 0 if nobody had.
  std::uint32_t status = 0;  ///< This and the next two are `hash_of_cell` of what was shown.
  std::uint32_t assignee = 0;
  std::uint32_t note = 0;
};

/// Blanks around the text and the form of its line ends make no difference.
std::uint32_t hash_of_cell(std::string_view text);

std::uint64_t geometry_hash_of(const Review& review, const db::Records& records,
                               const Topic& topic);
std::uint32_t stamp_of(std::span<const db::Decision* const> decisions);

/// `state` is the word for its status, and `shown` the decision whose note is given with it.
ReplyKey key_of(const Review& review, const Topic& topic, std::string_view state,
                const db::Decision* shown);

/// The text begins with a letter, so that no spreadsheet takes it for a number.
std::string encode(const ReplyKey& key);
std::optional<ReplyKey> decode_reply_key(std::string_view text);

/// Comments with their ids, the oldest first. They point into the records.
using Thread = std::vector<std::pair<std::uint64_t, const db::Comment*>>;

Thread comments_in(const db::Records& records, const std::set<std::uint64_t>& threads);
Thread thread_of(const Review& review, const Topic& topic);
bool is_disputed(const Thread& thread);

/// What a reader must know about a comment's outcome, as a sentence. It is empty for most.
std::string_view remark_on(const db::Comment& comment);

/// Tells a page's product from others. One that is no project has only its name for that.
std::string product_mark_of(const assembly::Tree& tree, bool is_project);

/// Stands for a step of a path, and does not give its name away.
std::string disguised(std::string_view step);

}  // namespace maquette::project
