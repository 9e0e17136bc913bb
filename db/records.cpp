#include "db/records.hpp"

#include "db/rows.hpp"
#include "modeler/base/bytes.hpp"

namespace maquette::db {
namespace {

constexpr Table decisions{
    "decision", "assembly, a, b, kind, body_a, body_b",
    "status, note, assignee, author, time, model_a, model_b, a_from_b, thread"};
constexpr Table comments{"comment", "id",
                         "thread, title, author, time, text, status, assignee, outcome, stamp"};
constexpr Table rules{"rule", "number", "a, b, clearance, note"};
constexpr Table views{"view", "name", "content"};
constexpr Table saved_features{"saved_feature", "name", "content"};
constexpr Table motion_items{"motion_item", "name", "content"};
constexpr Table baselines{"baseline", "name", "step, author, time"};
constexpr Table settings{"setting", "name", "value"};
constexpr Table function_results{"function_result", "function", "content"};
constexpr Table raised_problems{
    "raised_problem", "id",
    "title, path, x, y, z, to_x, to_y, to_z, status, note, assignee, author, time"};
constexpr Table marks{"mark", "id",
                      "kind, text, path, x, y, z, to_path, to_x, to_y, to_z, view, author, time, "
                      "model_a, model_b, a_from_b"};
constexpr Table changes{"change", "number", "kind, relation, path, detail"};

// Each limit, by its name in the table of settings.
auto limits_of(auto& records) {
  return std::array{
      std::pair("hole_offset", &records.limits.offset),
      std::pair("hole_tilt", &records.limits.tilt), std::pair("face_gap", &records.limits.gap),
      std::pair("tolerance", &records.tolerance), std::pair("clearance", &records.clearance)};
}

// A limit that has its default value has no row.
std::map<std::string, double> rows_of(const Records& records) {
  const Records usual;
  std::map<std::string, double> rows;
  for (std::size_t at = 0; const auto& [name, limit] : limits_of(records)) {
    if (*limit != *limits_of(usual)[at++].second) {
      rows.emplace(name, *limit);
    }
  }
  return rows;
}

std::map<std::size_t, assembly::Change> numbered(const std::vector<assembly::Change>& list) {
  std::map<std::size_t, assembly::Change> rows;
  for (const assembly::Change& change : list) {
    rows.emplace(rows.size() + 1, change);
  }
  return rows;
}

std::map<std::string, std::string> read_texts(const Database& database, const Table& table) {
  std::map<std::string, std::string> texts;
  for (Statement row(database, table.select()); row.step();) {
    texts[row.text(0)] = row.text(1);
  }
  return texts;
}

Vec3 read_point(const Statement& row, int first) {
  return {row.real(first), row.real(first + 1), row.real(first + 2)};
}

PairState read_state(const Statement& row, int first) {
  return {row.integer<ModelId>(first), row.integer<ModelId>(first + 1),
          from_rows(from_bytes<std::array<double, 12>>(row.bytes(first + 2)))};
}

void bind_state(Statement& row, const PairState& state) {
  row.bind_each(state.a, state.b, Blob{to_bytes(to_rows(state.a_from_b))});
}

void bind_mark(Statement& row, const Mark& mark) {
  row.bind_each(mark.kind, mark.text);
  for (const auto& [path, at] : mark.ends) {
    row.bind_each(path, at.x(), at.y(), at.z());
  }
  row.bind_each(mark.view, mark.author, mark.time);
  bind_state(row, mark.state);
}

}  // namespace

Records read_records(const Database& database) {
  Records records;
  for (Statement row(database, decisions.select()); row.step();) {
    const PairKey key{row.integer<PartId>(0),
                      row.text(1),
                      row.text(2),
                      row.text(3),
                      row.integer<std::uint32_t>(4),
                      row.integer<std::uint32_t>(5)};
    records.decisions[key] = {row.text(6),
                              row.text(7),
                              row.text(8),
                              row.text(9),
                              row.text(10),
                              read_state(row, 11),
                              row.integer<std::uint64_t>(14)};
  }
  for (Statement row(database, comments.select()); row.step();) {
    const auto& names = Comment::outcome_names;
    const auto* name = std::ranges::find(names, row.bytes(8));
    records.comments[row.integer<std::uint64_t>(0)] = {
        row.integer<std::uint64_t>(1),
        row.text(2),
        row.text(3),
        row.text(4),
        row.text(5),
        row.text(6),
        row.text(7),
        static_cast<Comment::Outcome>(name == names.end() ? 0 : name - names.begin()),
        row.integer<std::uint32_t>(9)};
  }
  for (Statement row(database, rules.select()); row.step();) {
    const auto number = row.integer<std::uint32_t>(0);
    records.rules[number] = {number, row.text(1), row.text(2),
                             row.is_null(3) ? std::nullopt : std::optional(row.real(3)),
                             row.text(4)};
  }
  records.views = read_texts(database, views);
  records.saved_features = read_texts(database, saved_features);
  records.motion = read_texts(database, motion_items);
  records.results = read_texts(database, function_results);
  for (Statement row(database, baselines.select()); row.step();) {
    records.baselines[row.text(0)] = {row.integer(1), row.text(2), row.text(3)};
  }
  for (Statement row(database, settings.select()); row.step();) {
    for (const auto& [name, limit] : limits_of(records)) {
      if (row.bytes(0) == name) {
        *limit = row.real(1);
      }
    }
  }
  for (Statement row(database, raised_problems.select()); row.step();) {
    records.raised[row.integer<std::uint64_t>(0)] = {
        row.text(1),
        row.text(2),
        {read_point(row, 3), read_point(row, 6)},
        {row.text(9), row.text(10), row.text(11), row.text(12), row.text(13)}};
  }
  for (Statement row(database, marks.select()); row.step();) {
    records.marks[row.integer<std::uint64_t>(0)] = {
        row.text(1),
        row.text(2),
        {{{row.text(3), read_point(row, 4)}, {row.text(7), read_point(row, 8)}}},
        row.text(11),
        row.text(12),
        row.text(13),
        read_state(row, 14)};
  }
  for (Statement row(database, changes.select()); row.step();) {
    const auto& names = assembly::change_names;
    if (const auto* name = std::ranges::find(names, row.bytes(1)); name != names.end()) {
      records.changes.push_back({static_cast<assembly::Change::Kind>(name - names.begin()),
                                 row.integer<RelationId>(2), row.text(3), row.text(4)});
    }
  }
  return records;
}

void write_records(const Database& database, const Records& before, const Records& after) {
  const auto bind_pair = [](Statement& row, const PairKey& key) {
    row.with(key.assembly, key.a, key.b, key.kind, key.body_a, key.body_b);
  };
  const auto bind_decision = [](Statement& row, const Decision& decision) {
    row.bind_each(decision.status, decision.note, decision.assignee, decision.author,
                  decision.time);
    bind_state(row, decision.state);
    row.bind(decision.thread);
  };
  const auto bind_rule = [](Statement& row, const interference::Rule& rule) {
    row.bind_each(rule.a, rule.b, rule.clearance, rule.note);
  };
  write_rows(database, decisions, before.decisions, after.decisions, bind_pair, bind_decision);
  write_rows(database, comments, before.comments, after.comments, start_with,
             [](Statement& row, const Comment& comment) {
               row.bind_each(comment.thread, comment.title, comment.author, comment.time,
                             comment.text, comment.status, comment.assignee,
                             Comment::outcome_names.at(static_cast<std::size_t>(comment.outcome)),
                             comment.stamp);
             });
  write_rows(database, rules, before.rules, after.rules, start_with, bind_rule);
  write_rows(database, views, before.views, after.views, start_with, go_on_with);
  write_rows(database, saved_features, before.saved_features, after.saved_features, start_with,
             go_on_with);
  write_rows(database, motion_items, before.motion, after.motion, start_with, go_on_with);
  write_rows(database, baselines, before.baselines, after.baselines, start_with,
             [](Statement& row, const Baseline& baseline) {
               row.bind_each(baseline.step, baseline.author, baseline.time);
             });
  write_rows(database, settings, rows_of(before), rows_of(after), start_with, go_on_with);
  write_rows(database, raised_problems, before.raised, after.raised, start_with,
             [](Statement& row, const RaisedProblem& problem) {
               const auto& [from, to] = problem.ends;
               const Decision& decision = problem.decision;
               row.bind_each(problem.title, problem.path, from.x(), from.y(), from.z(), to.x(),
                             to.y(), to.z(), decision.status, decision.note, decision.assignee,
                             decision.author, decision.time);
             });
  write_rows(database, marks, before.marks, after.marks, start_with, bind_mark);
  write_rows(database, changes, numbered(before.changes), numbered(after.changes), start_with,
             [](Statement& row, const assembly::Change& change) {
               row.bind_each(name_of(change.kind), change.relation, change.path, change.detail);
             });
}

bool write_results(const Database& database, const std::map<std::string, std::string>& results) {
  const std::map<std::string, std::string> before = read_texts(database, function_results);
  write_rows(database, function_results, before, results, start_with, go_on_with);
  return before != results;
}

}  // namespace maquette::db
