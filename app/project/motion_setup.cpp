#include "app/project/motion_setup.hpp"

#include "modeler/base/text.hpp"

#include <nlohmann/json.hpp>

namespace maquette::project {
namespace {

using mechanism::JointName;
using Row = nlohmann::json;
using Rows = std::map<std::string, std::string>;

constexpr std::size_t deepest_row = 8;

// The members of a row that hold a path.
constexpr std::array path_keys{"node", "base", "ground"};

Row parsed_row(const std::string& text) {
  return json_depth(text) > deepest_row ? Row() : Row::parse(text, nullptr, false);
}

std::string text_of_row(const Row& row) {
  return row.dump(-1, ' ', false, Row::error_handler_t::replace);
}

template <typename Kind>
Kind kind_in(const Row& word, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, word.get<std::string>());
  if (found == names.end()) {
    throw Error("It is of an unknown kind.");
  }
  return static_cast<Kind>(found - names.begin());
}

class RowReader {
 public:
  RowReader(const assembly::Tree& tree, mechanism::Setup& setup) : tree_(tree), setup_(setup) {}

  void read(std::string_view name, const Row& row) {
    const std::string_view kind = name.substr(0, name.find(' '));
    const std::string title(name.substr(std::min(kind.size() + 1, name.size())));
    if (kind == "ground") {
      setup_.ground = node_at(row.at("ground"));
    } else if (kind == "joint") {
      read_joint(row);
    } else if (kind == "coupling") {
      setup_.couplings.push_back(
          {kind_in<mechanism::CouplingKind>(row.at("kind"), mechanism::coupling_kind_names),
           name_in(row.at("first")), name_in(row.at("second")), row.at("ratio")});
    } else if (kind == "study") {
      read_study(title, row);
    } else if (kind == "pose") {
      read_pose(title, row);
    }
  }

 private:
  Occurrence node_at(const std::string& path) const {
    const std::optional<Occurrence> node = tree_.try_find(path);
    if (!node) {
      throw Error("It names {}, which is no longer there.", path);
    }
    return *node;
  }

  static Vec3 vector_in(const Row& row) { return Vec3(row.get<std::array<double, 3>>().data()); }

  JointName name_in(const Row& row) const {
    return {node_at(row.at("node")), node_at(row.at("base")), vector_in(row.at("sense")),
            row.contains("slides") ? std::optional(row["slides"].get<bool>()) : std::nullopt};
  }

  void read_joint(const Row& row) {
    mechanism::GivenJoint joint{name_in(row)};
    if (row.contains("kind")) {
      joint.kind = kind_in<mechanism::JointKind>(row["kind"], mechanism::joint_kind_names);
    }
    if (row.contains("point")) {
      joint.point = vector_in(row["point"]);
    }
    if (row.contains("limits")) {
      joint.limits = {row["limits"].at(0), row["limits"].at(1)};
    }
    setup_.joints.push_back(joint);
  }

  void read_study(const std::string& title, const Row& row) {
    mechanism::Study study{node_at(row.at("ground"))};
    for (const Row& drive : row.at("drives")) {
      study.drives.push_back(
          {name_in(drive), drive.at("from"), drive.at("to"), drive.at("begins"), drive.at("ends")});
    }
    if (study.drives.empty()) {
      throw Error("It has no drive.");
    }
    setup_.studies[title] = std::move(study);
  }

  void read_pose(const std::string& title, const Row& row) {
    mechanism::SavedPose pose{node_at(row.at("ground"))};
    for (const Row& joint : row.at("joints")) {
      pose.joints.push_back({name_in(joint), joint.at("degrees")});
    }
    for (const Row& link : row.at("links")) {
      const Pose motion = from_rows(link.at("motion").get<std::array<double, 12>>());
      if (!is_rigid(motion)) {
        throw Error("It holds a motion that is not rigid.");
      }
      pose.motions[node_at(link.at("node"))] = motion;
    }
    setup_.poses[title] = std::move(pose);
  }

  const assembly::Tree& tree_;
  mechanism::Setup& setup_;
};

Row row_of(const Vec3& vector) {
  return {vector.x(), vector.y(), vector.z()};
}

Row row_of(const JointName& name, const assembly::Tree& tree) {
  Row row{{"node", tree.path_of(name.node)},
          {"base", tree.path_of(name.base)},
          {"sense", row_of(name.sense)}};
  if (name.slides) {
    row["slides"] = *name.slides;
  }
  return row;
}

Rows rows_of(const mechanism::Setup& setup, const assembly::Tree& tree) {
  Rows rows;
  const auto add = [&](const std::string& kind, const Row& row) {
    rows[kind + ' ' + to_hex(hash_bytes(text_of_row(row)))] = text_of_row(row);
  };
  if (setup.ground) {
    rows["ground"] = text_of_row({{"ground", tree.path_of(*setup.ground)}});
  }
  for (const mechanism::GivenJoint& joint : setup.joints) {
    Row row = row_of(joint.name, tree);
    if (joint.kind) {
      row["kind"] = name_of(*joint.kind);
    }
    if (joint.point) {
      row["point"] = row_of(*joint.point);
    }
    if (joint.limits) {
      row["limits"] = {joint.limits->low, joint.limits->high};
    }
    add("joint", row);
  }
  for (const mechanism::GivenCoupling& coupling : setup.couplings) {
    add("coupling", {{"kind", name_of(coupling.kind)},
                     {"first", row_of(coupling.first, tree)},
                     {"second", row_of(coupling.second, tree)},
                     {"ratio", coupling.ratio}});
  }
  for (const auto& [name, study] : setup.studies) {
    Row row{{"ground", tree.path_of(study.ground)}};
    for (const mechanism::Drive& drive : study.drives) {
      row["drives"].push_back(row_of(drive.joint, tree));
      row["drives"].back().update(
          {{"from", drive.from}, {"to", drive.to}, {"begins", drive.begins}, {"ends", drive.ends}});
    }
    rows["study " + name] = text_of_row(row);
  }
  for (const auto& [name, pose] : setup.poses) {
    Row row{
        {"ground", tree.path_of(pose.ground)}, {"links", Row::array()}, {"joints", Row::array()}};
    for (const auto& [part, motion] : pose.motions) {
      row["links"].push_back({{"node", tree.path_of(part)}, {"motion", to_rows(motion)}});
    }
    for (const auto& [joint, degrees] : pose.joints) {
      row["joints"].push_back(row_of(joint, tree));
      row["joints"].back()["degrees"] = degrees;
    }
    rows["pose " + name] = text_of_row(row);
  }
  return rows;
}

void carry_paths_in(Row& row, const std::function<void(std::string&)>& carry) {
  for (const char* key : path_keys) {
    if (row.contains(key) && row[key].is_string()) {
      carry(row[key].get_ref<std::string&>());
    }
  }
  for (Row& member : row) {
    if (member.is_structured()) {
      carry_paths_in(member, carry);
    }
  }
}

const auto& saved_as(const std::string& name, const auto& all, std::string_view kind,
                     const Rows& broken) {
  if (const auto why = broken.find(fmt::format("{} {}", kind, name)); why != broken.end()) {
    throw Error("The {} '{}' cannot be used. {}", kind, name, why->second);
  }
  if (!all.contains(name)) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const auto& [other, content] : all) {
      names.push_back(other);
    }
    throw Error("There is no {} '{}'. {}", kind, name,
                names.empty() ? "None has been saved." : "Saved are " + some_of(names) + '.');
  }
  return all.at(name);
}

}  // namespace

const mechanism::Study& StoredSetup::study(const std::string& name) const {
  return saved_as(name, setup.studies, "study", broken);
}

const mechanism::SavedPose& StoredSetup::pose(const std::string& name) const {
  return saved_as(name, setup.poses, "pose", broken);
}

StoredSetup setup_in(const db::Records& records, const assembly::Tree& tree) {
  StoredSetup stored;
  for (const auto& [name, content] : records.motion) {
    try {
      RowReader(tree, stored.setup).read(name, parsed_row(content));
    } catch (const Error& error) {
      stored.broken[name] = error.what();
    } catch (const Row::exception&) {
      stored.broken[name] = "It is damaged.";
    }
  }
  return stored;
}

void store(Edit& edit, const mechanism::Setup& setup) {
  const StoredSetup before = setup_in(edit.records(), edit.tree());
  if (setup != before.setup) {
    Rows rows = rows_of(setup, edit.tree());
    for (const auto& [name, why] : before.broken) {
      rows.try_emplace(name, edit.records().motion.at(name));
    }
    edit.records().motion = std::move(rows);
  }
}

void carry_paths(Rows& rows, const std::function<void(std::string&)>& carry) {
  for (auto& [name, content] : rows) {
    if (Row row = parsed_row(content); row.is_object()) {
      carry_paths_in(row, carry);
      content = text_of_row(row);
    }
  }
}

}  // namespace maquette::project
