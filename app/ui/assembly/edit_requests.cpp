#include "app/ui/assembly/edit_requests.hpp"

#include "app/commands/editing.hpp"
#include "app/ui/widgets/value_fields.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/assembly/driven.hpp"
#include "modeler/base/text.hpp"
#include "modeler/motion/align.hpp"

#include <algorithm>

namespace maquette::ui {
namespace {

using assembly::Tree;
using commands::Arguments;

// The path of one use of each part but the root's.
std::vector<std::string> paths_of_parts(const Tree& tree) {
  std::vector<bool> is_listed(tree.bom().parts.size());
  Occurrences firsts;
  tree.walk(0, [&](const Tree::Visit& visit) {
    const bool is_new = !is_listed[visit.use.part];
    is_listed[visit.use.part] = true;
    if (is_new && visit.occurrence != 0) {
      firsts.push_back(visit.occurrence);
    }
    return is_new;
  });
  return paths_of(tree, firsts);
}

// The fields are the number, each attribute that there is, and a new one's name and value. What is
// left as it was is not sent, since a colleague may have changed it meanwhile.
void complete_attributes(const assembly::Part& part, std::span<const Field> fields,
                         Arguments& arguments) {
  if (fields.front().text != part.number) {
    arguments["--number"] = {fields.front().text};
  }
  for (const Field& field : fields.subspan(1, fields.size() - 3)) {
    if (field.text == part.attributes.at(field.label)) {
      continue;
    }
    if (trim(field.text).empty()) {
      arguments["--unset"].push_back(field.label);
    } else if (field.label.find('=') == std::string::npos) {
      arguments["--set"].push_back(field.label + '=' + field.text);
    }
  }
  const std::string& name = fields[fields.size() - 2].text;
  if (trim(name).empty() != trim(fields.back().text).empty() ||
      name.find('=') != std::string::npos) {
    throw Error("A new attribute needs a value, and a name without '='.");
  }
  if (!trim(name).empty()) {
    arguments["--set"].push_back(name + '=' + fields.back().text);
  }
  if (arguments.count_given() == 1) {
    throw Error("Nothing is changed yet.");
  }
}

}  // namespace

std::vector<std::string> paths_of(const Tree& tree, const Occurrences& nodes) {
  std::vector<std::string> paths(nodes.size());
  std::ranges::transform(nodes, paths.begin(), [&](Occurrence node) { return tree.path_of(node); });
  return paths;
}

Occurrences parents_of(const Tree& tree, Occurrences nodes) {
  for (Occurrence& node : nodes) {
    node = tree.parent_of(node);
  }
  return nodes;
}

Occurrence place_for_new(const ViewState& view_state) {
  const Occurrence first = view_state.selection().empty() ? 0 : view_state.selection().front();
  return is_assembly(view_state.tree().part_at(first)) ? first : view_state.tree().parent_of(first);
}

std::function<void()> select_last_in(ViewState& view_state, Occurrence parent) {
  return [&view_state, path = view_state.tree().path_of(parent)] {
    if (const std::optional<Occurrence> now = view_state.tree().try_find(path)) {
      const auto children = view_state.tree().children(view_state.tree().use_of(*now).part);
      view_state.select({children.empty() ? *now : *now + children.back().offset});
      view_state.fit_all();
    }
  };
}

EditRequest request_to_add(ViewState& view_state, NewNode kind) {
  constexpr std::array titles{"Add an assembly", "Add a box", "Add a cylinder",
                              "Add a part without a shape", "Add another use"};
  const Occurrence parent = place_for_new(view_state);
  const std::string path = view_state.tree().path_of(parent);
  EditRequest request{.title = titles.at(static_cast<std::size_t>(kind)),
                      .command = "add",
                      .arguments = {{"PARENT", {path}}},
                      .changed = {parent},
                      .about = fmt::format("It goes into {}, and starts at its frame.", path),
                      .fields = {{"NAME", "Name"}, {"--number", "Number", "", "None"}},
                      .then = select_last_in(view_state, parent)};
  const auto ask_size = [&](Field field) {
    request.fields.insert(request.fields.begin() + 1, std::move(field));
  };
  if (kind == NewNode::assembly) {
    request.arguments["--assembly"] = {""};
  } else if (kind == NewNode::box) {
    ask_size({"--box", "Size X, Y, Z", "", "", Field::Kind::lengths});
  } else if (kind == NewNode::cylinder) {
    ask_size({"--cylinder", "Size D, L", "", "", Field::Kind::lengths, {}, 2});
    request.about += " It lies along Z. Give diameter and length, and for a tube the bore too.";
  } else if (kind == NewNode::use) {
    request.fields = {
        {"--use", "Of", "", "", Field::Kind::choice, paths_of_parts(view_state.tree())}};
  }
  return request;
}

EditRequest request_to_rename(const Tree& tree, Occurrence node) {
  return {"Rename", "rename",           {{"PATH", {tree.path_of(node)}}},
          {node},   tree.path_of(node), {{"NAME", "Name", tree.part_at(node).name}}};
}

EditRequest request_to_edit(const Tree& tree, Occurrence node) {
  const assembly::Part& part = tree.part_at(node);
  EditRequest request{.title = "Number and attributes",
                      .command = "edit",
                      .arguments = {{"PATH", {tree.path_of(node)}}},
                      .changed = {node},
                      .about = tree.path_of(node),
                      .fields = {{{}, "Number", part.number, "None"}},
                      .complete = std::bind_front(complete_attributes, part)};
  for (const auto& [name, value] : part.attributes) {
    request.fields.push_back({{}, name, value, "Deleted"});
  }
  request.fields.push_back({{}, "New attribute", "", "Its name"});
  request.fields.push_back({{}, "", "", "Its value"});
  return request;
}

EditRequest request_to_duplicate(const Tree& tree, Occurrence node) {
  return {.title = "Duplicate",
          .command = "duplicate",
          .arguments = {{"PATH", {tree.path_of(node)}}},
          .changed = {tree.parent_of(node)},
          .about = fmt::format("One more use of {}, moved along the world's X, Y and Z.",
                               tree.path_of(node)),
          .fields = {{"--by", "By", "", "0, 0, 0", Field::Kind::lengths}}};
}

EditRequest request_for_pattern(const Tree& tree, Occurrence node, bool in_circle) {
  EditRequest request{
      .title = in_circle ? "Pattern in a circle" : "Pattern in a line",
      .command = "pattern",
      .arguments = {{"PATH", {tree.path_of(node)}}},
      .changed = {tree.parent_of(node)},
      .about = fmt::format("The count includes {}. Directions and points are the world's X, Y, Z.",
                           tree.path_of(node)),
      .fields = {{"--count", "Count", in_circle ? "6" : "3"}}};
  if (in_circle) {
    request.fields.insert(
        request.fields.end(),
        {{"--axis", "Axis", format_direction(tree.frame_above(node).linear.col(2))},
         {"--about", "Through", "", "Its parent's origin", Field::Kind::lengths},
         {"--angle", "Step (°)", "", "Evenly all round"}});
  } else {
    request.fields.push_back({"--step", "Step", "", "", Field::Kind::lengths});
  }
  return request;
}

EditRequest request_to_replace(const Tree& tree, const Occurrences& nodes) {
  return {.title = "Replace",
          .command = "replace",
          .arguments = {{"PARTS", paths_of(tree, nodes)}},
          .changed = parents_of(tree, nodes),
          .about = fmt::format("Another part takes the place of {}, frame on frame.",
                               project::name_of(tree, nodes)),
          .fields = {{"--with", "With", "", "", Field::Kind::choice, paths_of_parts(tree)}}};
}

EditRequest request_to_reparent(const Tree& tree, const Occurrences& nodes,
                                std::optional<Occurrence> parent, std::optional<Occurrence> next) {
  EditRequest request{
      .title = "Put into an assembly",
      .command = "reparent",
      .arguments = {{"PARTS", paths_of(tree, nodes)}},
      .changed = parents_of(tree, nodes),
      .about = fmt::format("{} will stay in place in the world.", project::name_of(tree, nodes))};
  if (!parent) {
    request.fields = {{"--into", "Into", "", "", Field::Kind::choice,
                       paths_of(tree, occurrences_where(tree, assembly::is_assembly))}};
    request.changed_by = "--into";
    return request;
  }
  request.changed.push_back(*parent);
  request.arguments["--into"] = {tree.path_of(*parent)};
  if (next) {
    request.arguments["--before"] = {tree.path_of(*next)};
  }
  return request;
}

EditRequest request_to_group(const Tree& tree, const Occurrences& nodes) {
  return {.title = "Make a subassembly",
          .command = "group",
          .arguments = {{"PARTS", paths_of(tree, nodes)}},
          .changed = parents_of(tree, nodes),
          .about = fmt::format("It will hold {}. Nothing moves in the world.",
                               project::name_of(tree, nodes)),
          .fields = {{"--name", "Name"}}};
}

EditRequest request_for_position(const Tree& tree, Occurrence node, LengthUnit unit) {
  const assembly::Relation& relation = tree.relation(tree.use_of(node));
  const assembly::Parameters parameters(tree.bom());
  const auto measure_at = [](std::size_t place) {
    return place < 3 ? Measure::length : Measure::angle;
  };
  EditRequest request{
      "Position by expressions",
      "position",
      {{"PATH", {tree.path_of(node)}}, {"--free", {""}}},
      {tree.parent_of(node)},
      "In its parent's frame. What is left empty stays free, but angles count together."};
  for (const std::string_view key : assembly::position_keys) {
    const auto own = relation.driven.find(std::string(key));
    request.fields.push_back(
        {"", std::string(key),
         own == relation.driven.end()
             ? ""
             : for_field(parameters.shown(relation.parent.value(), own->second),
                         measure_at(request.fields.size()), unit),
         "Free"});
  }
  request.complete = [=](std::span<const Field> fields, Arguments& arguments) {
    for (std::size_t place = 0; place < fields.size(); ++place) {
      if (!trim(fields[place].text).empty()) {
        arguments["KEY=VALUE"].push_back(fields[place].label + '=' +
                                         from_field(fields[place].text, measure_at(place), unit));
      }
    }
  };
  return request;
}

EditRequest request_for_frame(const Tree& tree, Occurrence node, LengthUnit unit,
                              const measure::Pick* pick) {
  const Pose frame = tree.frame_of(node);
  const motion::Locator picked =
      pick != nullptr ? motion::locator_of(tree, *pick) : motion::Locator{};
  const auto point = [&](const Vec3& at) { return format_point(at / millimetres_in(unit), 6); };
  return {
      .title = "Redefine the frame",
      .command = "frame",
      .arguments = {{"PATH", {tree.path_of(node)}}},
      .changed = {node},
      .about = fmt::format("The datum of {}, given in the world. Nothing moves. An axis is x, "
                           "-y, … or three numbers.",
                           tree.path_of(node)),
      .fields = {
          {"--origin", "Origin", point(pick != nullptr ? picked.point : frame.origin), "",
           Field::Kind::lengths},
          {"--z", "Its Z",
           pick == nullptr || picked.direction.isZero(0) ? "" : format_point(picked.direction, 9),
           "Now " + format_direction(frame.linear.col(2))},
          {"--x", "Its X", "", "Now " + format_direction(frame.linear.col(0))}}};
}

}  // namespace maquette::ui
