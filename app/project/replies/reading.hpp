// Reads the replies that a page has saved, and those in an edited table of findings or problems.
#pragma once

#include "app/project/replies/topic.hpp"
#include "app/project/review_edits.hpp"

#include <filesystem>

namespace maquette::project {

struct Reply {
  /// Where a new problem is.
  struct Pin {
    std::vector<std::string> anchor;  ///< The `disguised` steps to the top of what was sent.
    std::vector<std::string> steps;   ///< The steps from there to its part.
    Vec3 at;                          ///< In that part's frame.
    Vec3 world;
  };

  std::uint64_t id = 0;  ///< The same file gives the same ids.
  Signature signature;
  std::string text;
  Judgement judgement;
  std::uint64_t about = 0;  ///< The id of a problem or a finding.
  std::string title = {};
  std::vector<std::uint64_t> findings = {};  ///< The ids of some of the problem's findings.
  std::optional<ReplyKey> key = {};
  std::optional<Pin> pin = {};
};

struct Replies {
  std::string file;
  std::string product;  ///< As `product_mark_of` gives it. A table has none.
  std::string product_name;
  std::vector<Reply> all;
  std::vector<std::uint64_t> listed = {};  ///< The ids of all rows of a table, edited or not.
};

/// Whether a file begins as one that `read_replies` takes.
bool looks_like_replies(const std::filesystem::path& file);

/// `author` is who has edited a table. Throws `Cancelled`, and an `Error` that names the cause and
/// its place.
Replies read_replies(const std::filesystem::path& file, const std::string& author,
                     const Progress& progress);

}  // namespace maquette::project
