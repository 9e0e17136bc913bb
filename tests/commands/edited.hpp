// A project that tests edit with lines of the command line, in which the file's name is left out.
#pragma once

#include "app/commands/parse.hpp"
#include "tests/commands/program.hpp"

namespace maquette::commands {

class Edited : public Program {
 protected:
  support::Words words_of(const std::string& line) const {
    support::Words words = split_line(line);
    words.insert(words.begin() + 1, project);
    return words;
  }

  /// Expects it to end with `status`.
  support::Outcome by(const std::string& user, const std::string& line, int status = 0) const {
    support::Outcome outcome = support::run_maquette(words_of(line), {"MAQUETTE_USER=" + user});
    EXPECT_EQ(outcome.status, status) << line << '\n' << outcome.err;
    return outcome;
  }
  support::Outcome edit(const std::string& line) const { return by("Kim", line); }
  std::string refusal(const std::string& line) const { return by("Kim", line, 2).err; }
  json ask(const std::string& line, int status = 0) const {
    return json::parse(by("Kim", line + " --json", status).out);
  }

  /// A new project with the root `/top`, and then these lines.
  void build(const std::string& script) const {
    run(0, {"new", "top", "-o", project});
    by("Founder", "run " + folder.write("build.txt", script));
  }

  std::vector<std::string> paths() const {
    const json tree = ask("tree");
    std::vector<std::string> all;
    all.reserve(tree["occurrences"].size());
    for (const json& node : tree["occurrences"]) {
      all.push_back(node["path"]);
    }
    return all;
  }

  json mass_of(const std::string& path) const {
    return item_with(ask("tree --mass")["occurrences"], "path", path);
  }
  double volume_of(const std::string& path) const { return mass_of(path).at("volume"); }

  /// Its frame in the world.
  Pose pose_of(const std::string& path) const {
    return from_rows(item_with(ask("tree")["occurrences"], "path", path).at("matrix"));
  }
  Vec3 place_of(const std::string& path) const { return pose_of(path).origin; }

  static Vec3 vector_of(const json& triple) {
    return Vec3(triple.get<std::array<double, 3>>().data());
  }
};

}  // namespace maquette::commands
