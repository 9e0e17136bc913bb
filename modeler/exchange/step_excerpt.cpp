#include "modeler/exchange/step_excerpt.hpp"

#include <fmt/format.h>

#include <charconv>

namespace maquette::exchange {
namespace {

constexpr std::string_view header =
    "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n";

// Numbers the entities afresh, in the order in which they are first needed.
class Copier {
 public:
  Copier(const StepFile& file, const StepColours& colours, kernel::Transfer& transfer)
      : file_(file), colours_(colours), transfer_(transfer) {}

  std::size_t need(EntityId id, Colour inherited) {
    const auto [entry, is_new] = numbers_.try_emplace(id, queue_.size() + 1);
    if (is_new) {
      queue_.emplace_back(id, colours_.of(id, inherited));
    }
    return entry->second;
  }

  // Returns the next free number.
  std::size_t copy_all() {
    for (std::size_t done = 0; done < queue_.size(); ++done) {
      const auto [id, colour] = queue_[done];
      if (file_.type_of(id) == "ADVANCED_FACE") {
        transfer_.faces.push_back({done + 1, colour});
      }
      transfer_.text += fmt::format("#{}=", done + 1);
      copy(id, colour);
      transfer_.text += ";\n";
    }
    return queue_.size() + 1;
  }

 private:
  // Strings are emptied: the kernel has no use for them, and trips over some.
  void copy(EntityId id, Colour colour) {
    file_.record(id);  // A malformed entity is better refused here than guessed at by the kernel.
    std::string_view rest = file_.text_of(id);
    for (std::size_t at = 0; (at = rest.find_first_of("#'")) != std::string_view::npos;) {
      transfer_.text += rest.substr(0, at + 1);
      const bool is_string = rest[at] == '\'';
      rest.remove_prefix(at + 1);
      if (is_string) {
        transfer_.text += '\'';
        rest.remove_prefix(rest.find('\'') + 1);
        continue;
      }

      EntityId other = 0;
      rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), other).ptr -
                         rest.data());
      if (!file_.has(other)) {
        throw file_.error(id, fmt::format("refers to #{}, which is not in the file", other));
      }
      transfer_.text += std::to_string(need(other, colour));
    }
    transfer_.text += rest;
  }

  const StepFile& file_;
  const StepColours& colours_;
  kernel::Transfer& transfer_;
  std::vector<std::pair<EntityId, Colour>> queue_;
  std::unordered_map<EntityId, std::size_t> numbers_;
};

// The units are restated in one form that the kernel is known to read. The context is `first + 9`.
std::string context_text(std::size_t first, const Units& units, double scale) {
  return fmt::format(
      "#{0}=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n"
      "#{1}=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));\n"
      "#{2}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({10:.16E}),#{0});\n"
      "#{3}=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE({11:.16E}),#{1});\n"
      "#{4}=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
      "#{5}=DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.);\n"
      "#{6}=(CONVERSION_BASED_UNIT('LENGTH',#{2})LENGTH_UNIT()NAMED_UNIT(#{4}));\n"
      "#{7}=(CONVERSION_BASED_UNIT('ANGLE',#{3})NAMED_UNIT(#{5})PLANE_ANGLE_UNIT());\n"
      "#{8}=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({12:.16E}),#{6},'','');\n"
      "#{9}=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{8}))"
      "GLOBAL_UNIT_ASSIGNED_CONTEXT((#{6},#{7}))REPRESENTATION_CONTEXT('',''));\n",
      first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6, first + 7, first + 8,
      first + 9, units.millimetres * scale, units.radians,
      units.uncertainty > 0 ? units.uncertainty : 1e-4 / units.millimetres);
}

}  // namespace

kernel::Transfer excerpt(const StepFile& file, const StepColours& colours,
                         std::span<const Item> items, double scale) {
  const Item& first = items.front();
  const Placement placement = Placement{{}, scale} * first.product_from_item;
  kernel::Transfer transfer;
  transfer.text = header;
  transfer.colour = first.colour;
  transfer.part_from_items = placement.pose;
  transfer.declared_solid = first.kind == ItemKind::solid;
  transfer.name = items.size() == 1 ? file.record(first.id).text(0) : "";

  Copier copier(file, colours, transfer);
  std::vector<std::string> direct;
  std::vector<std::string> bare;
  for (const Item& item : items) {
    (item.kind == ItemKind::bare_surface ? bare : direct)
        .push_back(fmt::format("#{}", copier.need(item.id, item.colour)));
  }

  std::size_t next = copier.copy_all();
  if (!bare.empty()) {
    transfer.text += fmt::format("#{}=GEOMETRIC_SET('',({}));\n", next, fmt::join(bare, ","));
    direct.push_back(fmt::format("#{}", next++));
  }
  transfer.text += context_text(next, first.units, placement.scale);
  transfer.text +=
      fmt::format("#{}=SHAPE_REPRESENTATION('',({}),#{});\nENDSEC;\nEND-ISO-10303-21;\n", next + 10,
                  fmt::join(direct, ","), next + 9);
  return transfer;
}

}  // namespace maquette::exchange
