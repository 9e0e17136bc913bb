#include "app/commands/editing.hpp"
#include "app/commands/parse.hpp"
#include "tests/random.hpp"
#include "tests/support/process.hpp"
#include "tests/support/product.hpp"

#include <fmt/format.h>

#include <sstream>

namespace maquette::commands {
namespace {

using namespace support;

// Two arms of a block and two pins, one of which cuts the block.
const assembly::Draft& draft() {
  static const assembly::Draft made = [] {
    Product product;
    const PartId arm = product.place(product.group("arm"));
    product.place(arm, at(0, 50) * rotation(Vec3::UnitZ(), 30));
    product.place(arm, product.part("block", {cube(10)}));
    const PartId pin = product.part("pin", {cube(2)});
    product.place(arm, pin, at(9));
    product.place(arm, pin, at(20));
    product.place(pin, at(-20));
    return product.draft();
  }();
  return made;
}

// Every row that holds the product or what was decided about it.
std::vector<std::string> rows_of(const db::Database& database) {
  std::vector<std::string> rows;
  db::Statement tables(database, R"(
      SELECT t.name, group_concat('quote(' || c.name || ')', '||'',''||')
      FROM sqlite_schema t, pragma_table_info(t.name) c
      WHERE t.type = 'table'
        AND t.name NOT IN ('history', 'edition', 'finding', 'pair_result', 'model')
      GROUP BY t.name)");
  while (tables.step()) {
    for (db::Statement row(database,
                           fmt::format("SELECT {} FROM {}", tables.text(1), tables.text(0)));
         row.step();) {
      rows.push_back(fmt::format("{}: {}", tables.text(0), row.text(0)));
    }
  }
  std::ranges::sort(rows);
  return rows;
}

Words random_edit(const assembly::Tree& tree) {
  const auto node = [&] { return tree.path_of(random::below(static_cast<int>(tree.size()))); };
  const auto point = [] { return exact_text(random::point(30)); };
  const auto name = [] { return std::array{"arm", "pin", "a/b:2", "축"}.at(random::below(4)); };
  const std::vector<std::function<Words()>> edits{
      [&] { return Words{"move", node(), "--by", point()}; },
      [&] { return Words{"move", node(), "--turn", "37", "--axis", point()}; },
      [&] { return Words{"move", node(), "--home"}; },
      [&] { return Words{"fix", node()}; },
      [&] { return Words{"add", node(), name(), "--assembly"}; },
      [&] { return Words{"add", node(), name()}; },
      [&] { return Words{"add", node(), "--use", node()}; },
      [&] { return Words{"rename", node(), name()}; },
      [&] { return Words{"reparent", node(), "--into", node()}; },
      [&] { return Words{"duplicate", node(), "--by", point()}; },
      [&] { return Words{"pattern", node(), "--count", "3", "--axis", "z"}; },
      [&] { return Words{"replace", node(), "--with", node()}; },
      [&] { return Words{"delete", node()}; },
      [&] { return Words{"edit", node(), "--set", std::string("Maker=") + name()}; },
      [&] { return Words{"frame", node(), "--origin", point(), "--z", point()}; },
      [&] { return Words{"reorder", node(), "--to", "1"}; }};
  Words words = edits[random::below(static_cast<int>(edits.size()))]();
  if (random::below(3) == 0) {
    words.emplace_back("--only-here");
  }
  return random::below(20) == 0 ? Words{"claim", node()} : words;
}

class Undoing : public testing::Test {
 protected:
  Undoing() {
    db::create_project(folder / "p.maq", draft());
    context.document = std::make_shared<Document>(Document::open(folder / "p.maq", {}, context));
  }

  // An edit that makes no sense is refused, which is no failure.
  bool attempt(const Words& words) {
    const Command command = command_named(words[0]);
    const Arguments arguments = *parse_arguments(command, std::span(words).subspan(1), true, out);
    try {
      command.run(arguments, context);
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  const db::Project& project() const { return *context.document->project(); }

  Folder folder;
  kernel::Workers workers;
  Progress progress;
  std::ostringstream out;
  Context context{{workers, progress, [](const std::string&) {}},
                  [&]() -> std::ostream& { return out; }};
};

RC_GTEST_FIXTURE_PROP(Undoing, RandomEditsAllUndoneLeaveTheProjectAsItBegan, ()) {
  const auto review = context.document->check({}, false, context);
  RC_ASSERT(attempt({"review", to_hex(review->report.findings.at(0).id), "--status", "approved"}));
  RC_ASSERT(attempt({"rule", "--between", "/top/arm/block", "/top/pin", "--clearance", "1"}));

  std::vector<std::vector<std::string>> states{rows_of(project().database())};
  for (int count = 1 + random::below(25); count > 0; --count) {
    const Words words = random_edit(project().read_tree());
    RC_LOG() << fmt::format("{}\n", fmt::join(words, " "));
    const bool is_done = attempt(words);
    RC_ASSERT(context.document->tree().bom() == project().read_tree().bom());
    std::vector<std::string> now = rows_of(project().database());
    if (now != states.back()) {
      RC_ASSERT(is_done);
      states.push_back(std::move(now));
    }
  }

  for (std::size_t state = states.size() - 1; state > 0; --state) {
    RC_ASSERT(attempt({"undo"}));
    RC_ASSERT(rows_of(project().database()) == states[state - 1]);
  }
  for (std::size_t state = 1; state < states.size(); ++state) {
    RC_ASSERT(attempt({"redo"}));
  }
  RC_ASSERT(rows_of(project().database()) == states.back());
}

}  // namespace
}  // namespace maquette::commands
