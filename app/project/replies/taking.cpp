#include "app/project/replies/taking.hpp"

#include "modeler/base/text.hpp"

#include <fmt/format.h>

namespace maquette::project {
namespace {

using Outcome = db::Comment::Outcome;

// A spreadsheet that saves in a narrow encoding puts question marks for the letters that it lacks.
bool is_garbled_from(const std::string& text, const std::string& stored) {
  return std::ranges::equal(
      code_points(text), code_points(stored),
      [](char32_t now, char32_t then) { return now == then || (now == '?' && then > '~'); });
}

// The decisions and the comments on one topic, in an edit.
class Discussion {
 public:
  Discussion(Edit& edit, const Review& review, const Topic& topic, std::uint64_t new_thread)
      : records_(edit.records()), thread_(topic.raised) {
    if (topic.raised != 0) {
      decisions_.push_back(&records_.raised.at(topic.raised).decision);
      states_.emplace_back();
    }
    for (const std::uint32_t index : topic.findings) {
      const auto [key, state] = pair_of(review.mockup->tree(), review.report.findings[index]);
      decisions_.push_back(&records_.decisions[key]);
      states_.push_back(state);
      thread_ = thread_ == 0 ? decisions_.back()->thread : thread_;
    }
    thread_ = thread_ == 0 ? new_thread : thread_;
    threads_ = {thread_};
    for (db::Decision* decision : topic.raised == 0 ? decisions_ : std::vector<db::Decision*>()) {
      decision->thread = decision->thread == 0 ? thread_ : decision->thread;
      threads_.insert(decision->thread);
    }
  }

  std::uint64_t thread() const { return thread_; }

  // Leaves out what a row of a table only repeats.
  Judgement news_in(const Reply& reply) const {
    const db::Decision& present = *decisions_.front();
    Judgement news = reply.judgement;
    for (const auto& [said, stored] :
         {std::pair(&news.note, &present.note), {&news.assignee, &present.assignee}}) {
      if (said->has_value() && is_garbled_from(said->value_or(""), *stored)) {
        said->reset();
      }
    }
    if (!reply.key && news.status == status_named(present.status)) {
      news.status.reset();
    }
    return news;
  }

  // Whether this is its author's last word already, as from a copy of the same table.
  bool repeats(const db::Comment& comment) {
    std::vector<db::Comment*> own = comments();
    std::erase_if(own, [&](const db::Comment* one) { return one->author != comment.author; });
    const auto words_of = [](const db::Comment& one) {
      return std::tie(one.text, one.status, one.assignee, one.stamp);
    };
    return !own.empty() && words_of(*own.back()) == words_of(comment);
  }

  // The comment is in the records already.
  void follow(const Reply& reply, const Judgement& news, db::Comment& comment) {
    // A note that was written here meanwhile stays, and the reply's is only a comment.
    if (news.note && (reply.key ? hash_of_cell(decisions_.front()->note) == reply.key->note
                                : decisions_.front()->note.empty())) {
      decide({.note = news.note}, reply.signature);
    }
    if (news.status && comment.outcome != Outcome::outdated) {
      weigh_statuses(comment);
    }
    if (news.assignee) {
      weigh_assignee(reply, comment);
    }
  }

 private:
  void decide(const Judgement& judgement, const Signature& signature) {
    for (std::size_t at = 0; at < decisions_.size(); ++at) {
      record(judgement, signature, states_[at], *decisions_[at]);
    }
  }

  std::vector<db::Comment*> comments() {
    std::vector<db::Comment*> all;
    for (const auto& [id, comment] : comments_in(records_, threads_)) {
      all.push_back(&records_.comments.at(id));
    }
    return all;
  }

  // Those who saw the same state, and those of an open dispute, each count with their last word. So
  // does a decision that was made here meanwhile. The least advanced status stands.
  void weigh_statuses(db::Comment& latest) {
    const std::vector<db::Comment*> all = comments();
    std::map<std::string, db::Comment*> last_words;
    for (db::Comment* comment : all) {
      if (!comment->status.empty() &&
          (comment->outcome == Outcome::disputed ||
           (comment->outcome == Outcome::taken && comment->stamp == latest.stamp))) {
        db::Comment*& last = last_words[comment->author];
        last = last == &latest && last->time == comment->time ? last : comment;
        comment->outcome = Outcome::taken;
      }
    }

    const auto status_of = [](const std::string& name) {
      return status_named(name).value_or(Status::fresh);
    };
    std::map<Status, Signature> opinions;
    for (const auto& [author, comment] : last_words) {
      opinions[status_of(comment->status)] = Signature{author, comment->time};
    }
    for (const db::Decision* decision :
         stamp_of(decisions_) != latest.stamp ? decisions_ : std::vector<db::Decision*>()) {
      if (!decision->status.empty() && std::ranges::none_of(all, [&](const db::Comment* comment) {
            return std::tie(comment->author, comment->time, comment->status) ==
                       std::tie(decision->author, decision->time, decision->status) &&
                   last_words.contains(comment->author);
          })) {
        opinions.try_emplace(status_of(decision->status),
                             Signature{decision->author, decision->time});
      }
    }
    for (const auto& [author, comment] : last_words) {
      comment->outcome = opinions.size() > 1 ? Outcome::disputed : Outcome::taken;
    }
    decide({opinions.begin()->first}, opinions.begin()->second);
  }

  // An assignee whom someone else has named meanwhile stays.
  void weigh_assignee(const Reply& reply, db::Comment& latest) {
    const std::string present = decisions_.front()->assignee;
    std::vector<db::Comment*> naming = comments();
    std::erase_if(naming, [&](const db::Comment* one) { return one->assignee != present; });
    if (present.empty() || (reply.key && hash_of_cell(present) == reply.key->assignee) ||
        (!naming.empty() && std::ranges::all_of(naming, [&](const db::Comment* one) {
          return one->author == latest.author;
        }))) {
      decide({.assignee = latest.assignee}, reply.signature);
      return;
    }
    naming.push_back(&latest);
    for (db::Comment* comment : naming) {
      comment->outcome = comment->outcome == Outcome::taken ? Outcome::disputed : comment->outcome;
    }
  }

  db::Records& records_;
  std::vector<db::Decision*> decisions_;
  std::vector<db::PairState> states_;  // One for each decision.
  std::uint64_t thread_;
  std::set<std::uint64_t> threads_;
};

class ReplyTaker {
 public:
  ReplyTaker(Edit& edit, const Review& review) : edit_(edit), review_(review) {
    for (std::uint32_t index = 0; index < review.report.findings.size(); ++index) {
      topics_[review.report.findings[index].id] = {{index}};
    }
    for (const problems::Problem& problem : review.problems) {
      if (!problem.is_raised) {
        topics_[problem.id] = topic_of(problem);
      }
    }
  }

  bool knows(std::uint64_t id) const {
    return topics_.contains(id) || review_.resolved.contains(id) ||
           edit_.records().raised.contains(id);
  }

  // Returns false if the reply says nothing new.
  bool take(const Reply& reply, bool is_of_a_table) {
    if (reply.pin && !edit_.records().raised.contains(reply.about)) {
      const auto [node, point] = place_for(*reply.pin);
      raise(edit_, reply.about, reply.title, node, {point, point}, {});
    }
    db::Comment comment{reply.about,
                        reply.title,
                        reply.signature.author,
                        reply.signature.time,
                        reply.text,
                        std::string(reply.judgement.status ? name_of(*reply.judgement.status) : ""),
                        reply.judgement.assignee.value_or(""),
                        Outcome::gone,
                        reply.key ? reply.key->stamp : 0};
    const std::optional<Topic> topic = topic_for(reply);
    if (!topic) {
      edit_.records().comments[reply.id] = std::move(comment);
      return true;
    }

    Discussion discussion(edit_, review_, *topic, reply.id);
    const Judgement news = discussion.news_in(reply);
    if (is_of_a_table &&
        ((!news.status && !news.note && !news.assignee) || discussion.repeats(comment))) {
      return false;
    }
    const bool is_as_seen = reply.key ? has_geometry(*topic, reply) : topic->raised != 0;
    comment.thread = discussion.thread();
    comment.outcome =
        news.status == Status::approved && !is_as_seen ? Outcome::outdated : Outcome::taken;
    discussion.follow(reply, news, edit_.records().comments[reply.id] = std::move(comment));
    return true;
  }

 private:
  bool has_geometry(const Topic& topic, const Reply& reply) const {
    return reply.key && reply.key->geometry == geometry_hash_of(review_, edit_.records(), topic);
  }

  // Ids change with names, and problems are grouped anew, so the geometry has the last word.
  std::optional<Topic> topic_for(const Reply& reply) const {
    if (edit_.records().raised.contains(reply.about)) {
      return Topic{.raised = reply.about};
    }
    std::vector<Topic> guesses;
    if (const auto own = topics_.find(reply.about); own != topics_.end()) {
      guesses.push_back(own->second);
    }
    Topic listed;
    for (const std::uint64_t id : reply.findings) {
      if (const auto own = topics_.find(id); own != topics_.end()) {
        listed.findings.push_back(own->second.findings.front());
      }
    }
    if (!listed.findings.empty()) {
      guesses.push_back(listed);
    }
    const auto is_it = [&](const Topic& topic) { return has_geometry(topic, reply); };
    if (const auto same = std::ranges::find_if(guesses, is_it); same != guesses.end()) {
      return *same;
    }
    if (!guesses.empty()) {
      return guesses.back();
    }
    const auto renamed =
        std::ranges::find_if(review_.problems, [&](const problems::Problem& problem) {
          return !problem.is_raised && is_it(topic_of(problem));
        });
    return renamed == review_.problems.end() || reply.findings.empty()
               ? std::nullopt
               : std::optional(topic_of(*renamed));
  }

  // A pin whose part cannot be found stays where it was, on the whole product.
  std::pair<Occurrence, Vec3> place_for(const Reply::Pin& pin) const {
    const assembly::Tree& tree = edit_.tree();
    Occurrence top = 0;
    for (const std::string& step : pin.anchor) {
      const std::span<const assembly::Use> children = tree.children(tree.use_of(top).part);
      const auto child = std::ranges::find(
          children, step, [&](const assembly::Use& use) { return disguised(tree.step_of(use)); });
      if (child == children.end()) {
        return {0, pin.world};
      }
      top += child->offset;
    }
    std::string path = tree.path_of(top);
    for (const std::string& step : pin.steps) {
      path += '/' + step;
    }
    const std::optional<Occurrence> node = tree.try_find(path);
    return {node.value_or(0), node ? tree.world_from(*node) * pin.at : pin.world};
  }

  Edit& edit_;
  const Review& review_;
  std::unordered_map<std::uint64_t, Topic> topics_;  // By the ids of findings and problems.
};

}  // namespace

Intake take_in(Edit& edit, const Review& review, const Replies& replies) {
  ReplyTaker taker(edit, review);
  const assembly::Tree& tree = edit.tree();
  const auto is_known = [&](std::uint64_t id) { return taker.knows(id); };
  if (replies.product.empty() && !replies.listed.empty() &&
      std::ranges::none_of(replies.listed, is_known)) {
    throw Error("{}: this project has none of its findings. Is the table from another one?",
                replies.file);
  }
  if (!replies.product.empty() && replies.product != product_mark_of(tree, true) &&
      replies.product != product_mark_of(tree, false)) {
    throw Error(
        "{}: these replies are to a review of another project, of '{}'. Nothing was taken in.",
        replies.file, replies.product_name);
  }

  Intake intake;
  std::set<std::string> authors;
  for (const Reply& reply : replies.all) {
    if (!edit.records().comments.contains(reply.id) && taker.take(reply, replies.product.empty())) {
      intake.added.push_back(reply.id);
      authors.insert(reply.signature.author);
    } else {
      ++intake.known;
    }
  }
  intake.description =
      fmt::format("Take in {} from {}", counted(intake.added.size(), "reply", "replies"),
                  some_of(std::vector(authors.begin(), authors.end())));
  return intake;
}

void add_comment(Edit& edit, const Review& review, const Topic& topic, const std::string& text) {
  const auto id = static_cast<std::uint64_t>(random_id());
  const assembly::Tree& tree = review.mockup->tree();
  std::string title;
  if (topic.raised != 0) {
    title = edit.records().raised.at(topic.raised).title;
  } else {
    const interference::Finding& first = review.report.findings[topic.findings.front()];
    title = fmt::format("{} against {}", tree.part_at(first.a).name, tree.part_at(first.b).name);
  }
  edit.records().comments[id] = {Discussion(edit, review, topic, id).thread(), title,
                                 db::user_name(), db::time_now(), text};
}

}  // namespace maquette::project
