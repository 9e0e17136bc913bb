// A team on a private server: an edit's way to another window, fifty clients, shards, and clones.
#include "app/project/move_edits.hpp"
#include "app/project/team/live.hpp"
#include "tests/support/team_server.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scenes.hpp"

#include <nlohmann/json.hpp>

#include <future>
#include <list>

namespace maquette::bench {
namespace {

constexpr int client_count = 50;
constexpr int timed_edits = 5;

// What a window does for an open, shared project, without its drawing.
class Client {
 public:
  explicit Client(const std::string& file)
      : document_(project::Document::open(file, {}, services_)), live_(file, [] {}) {}

  const assembly::Tree& tree() { return document_.tree(); }
  std::size_t steps() const { return db::read_steps(document_.project()->database()).size(); }
  bool is_at_rest() const {
    return live_.state().is_connected && db::count_unsent(document_.project()->database()) == 0;
  }

  void move(assembly::Occurrence part) {
    document_.edit(
        [&](project::Edit& edit) {
          edit.place(part, [&](const assembly::Tree& tree) {
            return translation({0.3, 0, 0}) * tree.pose(tree.use_of(part));
          });
          return "Move";
        },
        services_);
    live_.poke();
  }

  std::size_t check() {
    document_.refresh(services_);
    return document_
        .check({.fit_up = interference::FitLimits(), .fasteners = true, .problems = true}, false,
               services_)
        ->report.findings.size();
  }

 private:
  kernel::Workers workers_{kernel::kernel_program()};
  Progress progress_;
  project::Services services_{workers_, progress_, [](const std::string&) {}};
  project::Document document_;
  project::Live live_;
};

void wait_until(const std::function<bool()>& holds) {
  for (int tries = 0; !holds(); ++tries) {
    if (tries > 60'000) {
      throw Error("The clients did not come to agree.");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

class TeamBench {
 public:
  TeamBench(const Subject& subject, Row& row) : subject_(subject), row_(row) {}

  // Returns the shared copy.
  std::string share(const std::string& project, const std::string& name) {
    std::string copy = subject_.folder / (name + "-shared.maq");
    run_or_throw({"backup", project, "-o", copy, "--force"});
    run_or_throw({"share", copy, server_.url_of(name)});
    return copy;
  }

  std::string clone(const std::string& name, int number) {
    std::string copy = subject_.folder / fmt::format("{}-{}.maq", name, number);
    run_or_throw({"clone", server_.url_of(name), "-o", copy, "--force"});
    return copy;
  }

  void measure_clone(const std::string& shared, const std::string& name) {
    const std::string copy = subject_.folder / "copy.maq";
    const double backup = run_typical({"backup", shared, "-o", copy, "--force"}).outcome.seconds;
    const double cloning =
        run_typical({"clone", server_.url_of(name), "-o", copy, "--force"}).outcome.seconds;
    if (open_mockup(copy)->tree().bom() != open_mockup(shared)->tree().bom()) {
      throw Error("The clone of {} is not its like.", name);
    }
    row_.figures[name + "_clone_ms"] = 1000 * cloning;
    row_.figures[name + "_clone_over_backup"] = cloning / backup;
  }

  // Each time runs from the start of the edit until a window has its check.
  void measure_edits(const std::string& shared, const std::string& name) {
    Client near(shared);
    Client far(clone(name, 0));
    near.check();
    far.check();
    std::vector<double> locals;
    std::vector<double> remotes;
    for (int edit = 0; edit < 2 * timed_edits; ++edit) {
      wait_until([&] { return near.is_at_rest() && far.is_at_rest(); });
      const bool is_watched = edit % 2 == 1;
      const std::size_t steps = far.steps();
      const auto follow = [&] {
        wait_until([&] { return far.steps() > steps; });
        return far.check();
      };
      std::size_t findings = 0;
      std::future<std::size_t> followed =
          std::async(is_watched ? std::launch::async : std::launch::deferred, follow);
      (is_watched ? remotes : locals).push_back(seconds_for([&] {
        near.move(near.tree().size() - 1);
        findings = near.check();
        if (is_watched) {
          followed.wait();
        }
      }));
      if (followed.get() != findings) {
        throw Error("The two windows have different findings.");
      }
    }
    row_.figures[name + "_local_edit_ms"] = 1000 * median_of(locals);
    row_.figures[name + "_remote_over_local"] = median_of(remotes) / median_of(locals);
  }

  // All edit at once, each a part of its own.
  double serve_many() {
    share(subject_.project, "many");
    std::list<Client> clients;
    for (int number = 0; number < client_count; ++number) {
      clients.emplace_back(clone("many", number));
    }
    wait_until([&] { return std::ranges::all_of(clients, &Client::is_at_rest); });
    const assembly::Tree tree = clients.front().tree();
    std::map<std::uint32_t, assembly::Occurrence> by_relation;
    for (assembly::Occurrence node = 1; node < tree.size(); ++node) {
      by_relation.emplace(tree.use_of(node).relation, node);
    }
    if (by_relation.size() < client_count) {
      throw Error("The subject has too few parts for {} clients.", client_count);
    }
    const std::size_t steps = clients.front().steps() + client_count;
    const double seconds = seconds_for([&] {
      for (auto part = by_relation.begin(); Client & client : clients) {
        client.move((part++)->second);
      }
      wait_until([&] {
        return std::ranges::all_of(clients, [&](const Client& client) {
          return client.is_at_rest() && client.steps() == steps;
        });
      });
    });
    if (!std::ranges::all_of(clients, [&](Client& client) {
          return client.tree().bom() == clients.front().tree().bom();
        })) {
      throw Error("The clients differ.");
    }
    return seconds;
  }

  void compare_shards(const std::string& project) {
    constexpr int count = 4;
    const std::string fresh = subject_.folder / "fresh.maq";
    run_or_throw({"backup", project, "-o", fresh, "--force", "--compact"});
    const std::string shared = share(fresh, "shards");
    double longest = 0;
    for (int shard = 1; shard <= count; ++shard) {
      longest = std::max(longest, run_or_throw({"check", clone("shards", shard), "--shard",
                                                fmt::format("{}/{}", shard, count)})
                                      .seconds);
    }
    const support::Outcome gathered =
        run_or_throw({"check", shared, "--gather", std::to_string(count), "--json"}, 1);
    const support::Outcome alone = run_or_throw({"check", fresh, "--json"}, 1);
    if (nlohmann::json::parse(gathered.out)["findings"] !=
        nlohmann::json::parse(alone.out)["findings"]) {
      throw Error("The shards have other findings than one machine.");
    }
    row_.figures["longest_shard_over_whole"] = longest / alone.seconds;
    row_.figures["gather_over_whole"] = gathered.seconds / alone.seconds;
  }

 private:
  const Subject& subject_;
  Row& row_;
  support::TeamServer server_;
};

}  // namespace

Row teaming(const Subject& subject) {
  Row row;
  TeamBench bench(subject, row);
  for (const auto& [name, scene] :
       {std::pair("rows", &rows_of(subject, 1000)), {"flat", &flat_of(subject, 1000)}}) {
    const std::string shared = bench.share(scene->project, name);
    bench.measure_clone(shared, name);
    bench.measure_edits(shared, name);
  }
  row.seconds = bench.serve_many();
  bench.compare_shards(heap_of(subject, 10'000).project);
  return row;
}

}  // namespace maquette::bench
