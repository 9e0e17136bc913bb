#include "app/report/problems/threads.hpp"

#include "app/report/json_writing.hpp"
#include "app/report/wording.hpp"
#include "modeler/base/text.hpp"

namespace maquette::report {

std::string verdict_in(const db::Comment& comment) {
  return comment.assignee.empty()
             ? comment.status
             : comment.status + (comment.status.empty() ? "for " : ", for ") + comment.assignee;
}

std::string line_of(const db::Comment& comment) {
  const std::string verdict = verdict_in(comment);
  const std::string_view remark = project::remark_on(comment);
  return fmt::format("{}, {}{}{}{}", comment.author, readable_time(comment.time),
                     verdict.empty() ? "" : " (" + verdict + ")",
                     comment.text.empty() ? "" : ": " + comment.text,
                     remark.empty() ? "" : fmt::format(" [{}]", remark));
}

Json json_of(std::uint64_t id, const db::Comment& comment) {
  return {{"id", to_hex(id)},
          {"problem", comment.title},
          {"author", comment.author},
          {"time", comment.time},
          {"text", comment.text},
          {"status", comment.status},
          {"assignee", comment.assignee},
          {"outcome", db::Comment::outcome_names.at(static_cast<std::size_t>(comment.outcome))}};
}

void write_comments_text(std::ostream& out, const project::Thread& comments) {
  std::map<std::pair<std::string_view, std::uint64_t>, std::vector<const db::Comment*>> threads;
  std::map<std::uint64_t, std::string_view> titles;
  for (const auto& [id, comment] : comments) {
    threads[{titles.emplace(comment->thread, comment->title).first->second, comment->thread}]
        .push_back(comment);
  }
  for (const auto& [head, thread] : threads) {
    out << on_one_line(head.first) << '\n';
    for (const db::Comment* comment : thread) {
      out << "  " << on_one_line(line_of(*comment)) << '\n';
    }
  }
}

void write_comments_json(std::ostream& out, const project::Thread& comments) {
  write_all(out, "comments", comments,
            [](const auto& one) { return json_of(one.first, *one.second); });
}

}  // namespace maquette::report
