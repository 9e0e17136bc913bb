#include "modeler/remedy/screws.hpp"

#include "modeler/base/units.hpp"
#include "modeler/kernel/screw.hpp"

namespace maquette::remedy {
namespace {

using fasteners::Identity;

struct CapHead {
  double thread;
  double diameter;
  double socket;
};

// ISO 4762.
constexpr std::array<CapHead, 11> cap_heads{{{2, 3.8, 1.5},
                                             {2.5, 4.5, 2},
                                             {3, 5.5, 2.5},
                                             {4, 7, 3},
                                             {5, 8.5, 4},
                                             {6, 10, 5},
                                             {8, 13, 6},
                                             {10, 16, 8},
                                             {12, 18, 10},
                                             {16, 24, 14},
                                             {20, 30, 17}}};

// Two screws are of one length if they differ by less than this.
constexpr double same_length = 0.05;

const CapHead* cap_head_for(const Identity& screw) {
  const auto* head = std::ranges::find(cap_heads, screw.male->size->major, &CapHead::thread);
  return head != cap_heads.end() && screw.male->size->series == fasteners::Series::metric ? head
                                                                                          : nullptr;
}

Pose part_from_screw(const Identity& screw) {
  return {
      Eigen::Quaterniond::FromTwoVectors(Vec3::UnitZ(), screw.axis.direction).toRotationMatrix(),
      screw.axis.origin};
}

// "DIN 912 M6x20" becomes "DIN 912 M6x16". A name that does not show the length gives way.
std::string name_for(const std::string& old_name, const Identity& old, const ScrewChange& change) {
  for (const std::string_view times : {"x", "X", "×", "x ", "X ", "× "}) {
    const std::string length = format_number(old.length());
    const std::size_t at = old_name.rfind(std::string(times) + length);
    const std::size_t end = at + times.size() + length.size();
    if (!change.to_cap_head && at != std::string::npos &&
        std::isdigit(static_cast<unsigned char>(old_name[end])) == 0) {
      return old_name.substr(0, at + times.size()) + format_number(change.length) +
             old_name.substr(end);
    }
  }
  return change.designation;
}

// An index into the BOM's parts.
std::optional<std::uint32_t> find_in_product(const assembly::Mockup& mockup, const Identity& old,
                                             const ScrewChange& change) {
  for (const std::uint32_t part : mockup.tree().bottom_up()) {
    const Identity other = fasteners::identify(mockup, part);
    if (other.kind == old.kind && other.male && other.male->size == old.male->size &&
        std::abs(other.length() - change.length) < same_length &&
        (change.to_cap_head ? other.head == fasteners::Head::cap
                            : other.head == old.head && other.drive == old.drive)) {
      return part;
    }
  }
  return std::nullopt;
}

kernel::MeshedShape made_for(const assembly::Part& part, const Identity& old,
                             const ScrewChange& change, feature::Regeneration& regeneration) {
  const fasteners::MaleThread& thread = *old.male;
  kernel::ScrewOrder order{part_from_screw(old),
                           thread.is_modelled ? thread.size->major : thread.drawn, change.length,
                           thread.size->pitch / 2, old.body->faces.front().colour};
  if (change.to_cap_head) {
    order.head_diameter = cap_head_for(old)->diameter;
    order.socket = cap_head_for(old)->socket;
    return make_screw(order, regeneration.workers, regeneration.progress);
  }
  order.old = regeneration.geometry_of(part.model.value());
  std::erase_if(order.old, [](const kernel::Shape& shape) { return shape.construction != 0; });
  if (order.old.size() != 1 || !order.old.front().is_exact()) {
    throw Error("'{}' is not one exact solid, so it cannot be made in another length.", part.name);
  }
  const double shared = std::min(old.length(), change.length);
  order.kept_up_to = thread.is_modelled ? std::clamp(thread.span.from, 0.0, shared / 2)
                                        : std::max(shared - 2 * thread.size->pitch, shared / 2);
  return make_screw(order, regeneration.workers, regeneration.progress);
}

}  // namespace

ScrewChange to_length(const Identity& screw, double length) {
  const std::string size = size_and_length(*screw.male->size, screw.length());
  return {
      {},
      length,
      false,
      size_and_length(*screw.male->size, length) +
          (screw.designation.starts_with(size) ? screw.designation.substr(size.size()) : " screw")};
}

std::optional<ScrewChange> to_cap_screw(const Identity& screw) {
  const CapHead* head = cap_head_for(screw);
  if (head == nullptr || screw.kind != fasteners::PartKind::screw ||
      screw.head == fasteners::Head::countersunk || screw.head == fasteners::Head::cap ||
      head->diameter >= screw.outside) {
    return std::nullopt;
  }
  return ScrewChange{{},
                     screw.length(),
                     true,
                     size_and_length(*screw.male->size, screw.length()) + " socket cap screw"};
}

void change_screws(assembly::Bom& bom, const assembly::Mockup& mockup, const ScrewChange& change,
                   feature::Regeneration& regeneration) {
  const assembly::Tree& tree = mockup.tree();
  const assembly::Part& part = tree.part_at(change.screws.front());
  const Identity old = fasteners::identify(mockup, tree.use_of(change.screws.front()).part);

  Pose old_from_new;
  PartId replacement{};
  if (const std::optional<std::uint32_t> found = find_in_product(mockup, old, change)) {
    old_from_new = tidied(part_from_screw(old) *
                          part_from_screw(fasteners::identify(mockup, *found)).inverse());
    replacement = tree.bom().parts[*found].id;
  } else {
    // The old number and attributes belong to the old size.
    replacement = bom.add(
        {.name = name_for(part.name, old, change),
         .material = part.material,
         .model = regeneration.models.add_model({made_for(part, old, change, regeneration)}),
         .datum = part.datum});
  }

  std::set<std::uint32_t> relations;
  for (const assembly::Occurrence screw : change.screws) {
    if (const std::uint32_t index = tree.use_of(screw).relation; relations.insert(index).second) {
      assembly::Relation& relation = bom.relations[index];
      relation.child = replacement;
      relation.parent_from_child = relation.parent_from_child * old_from_new;
      if (relation.imported) {
        relation.imported = *relation.imported * old_from_new;
      }
    }
  }
  bom.give_free_ordinals(relations);
}

}  // namespace maquette::remedy
