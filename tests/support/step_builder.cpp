#include "tests/support/step_builder.hpp"

#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"
#include "tests/support/process.hpp"

#include <fmt/format.h>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>

namespace maquette::support {
namespace {

// The entities that the kernel writes for a shape, by their numbers.
std::map<int, std::string> kernel_entities(const Solid& solid) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const Folder folder;
  STEPControl_Writer writer;
  writer.Transfer(solid.brep(), STEPControl_AsIs);
  writer.Write((folder / "shape.step").c_str());

  std::string text = read_file(folder / "shape.step");
  std::erase(text, '\n');
  std::map<int, std::string> entities;
  for (const std::string_view statement : split(text, ';')) {
    if (statement.starts_with('#')) {
      entities[std::stoi(std::string(statement.substr(1, 12)))] =
          trim(statement.substr(statement.find('=') + 1));
    }
  }
  return entities;
}

}  // namespace

using Entity = StepBuilder::Entity;

StepBuilder::StepBuilder(std::string schema) : schema_(std::move(schema)) {
  const Entity application = add("APPLICATION_CONTEXT('mechanical design')");
  product_context_ = add(fmt::format("PRODUCT_CONTEXT('',{},'mechanical')", application));
  definition_context_ =
      add(fmt::format("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application));
}

Entity StepBuilder::reserve() {
  return fmt::format("#{}", ++last_);
}

Entity StepBuilder::add(const std::string& text) {
  Entity entity = reserve();
  data_ += fmt::format("{}={};\n", entity, text);
  return entity;
}

Entity StepBuilder::item(const Solid& solid, const std::string& name) {
  std::map<int, std::string> entities = kernel_entities(solid);
  std::map<int, Entity> copies;
  first_face_.clear();
  const std::function<Entity(int)> copy = [&](int number) {
    if (copies.contains(number)) {
      return copies[number];
    }
    const std::vector<std::string_view> pieces = split(entities.at(number), '#');
    std::string text(pieces.front());
    for (const std::string_view piece : std::span(pieces).subspan(1)) {
      std::size_t digits = 0;
      text += copy(std::stoi(std::string(piece), &digits));
      text += piece.substr(digits);
    }
    copies[number] = add(text);
    if (first_face_.empty() && text.starts_with("ADVANCED_FACE")) {
      first_face_ = copies[number];
    }
    return copies[number];
  };

  const auto top = std::ranges::find_if(entities, [](const auto& entry) {
    return entry.second.starts_with("MANIFOLD_SOLID_BREP") ||
           entry.second.starts_with("BREP_WITH_VOIDS") ||
           entry.second.starts_with("SHELL_BASED_SURFACE_MODEL");
  });
  top->second.insert(top->second.find('\'') + 1, name);
  return copy(top->first);
}

Entity StepBuilder::shape_of(const std::vector<Entity>& items) {
  Entity shape = reserve();
  representations_[shape] = {items, context_for(Unit::millimetre)};
  return shape;
}

Entity StepBuilder::triple(std::string_view type, const Vec3& values) {
  return add(fmt::format("{}('',({:.15E}))", type, fmt::join(values, ",")));
}

Entity StepBuilder::frame(const Pose& pose) {
  const std::array parts{triple("CARTESIAN_POINT", pose.origin),
                         triple("DIRECTION", pose.linear.col(2)),
                         triple("DIRECTION", pose.linear.col(0))};
  return add(fmt::format("AXIS2_PLACEMENT_3D('',{})", fmt::join(parts, ",")));
}

Entity StepBuilder::context_for(Unit unit) {
  if (!contexts_.contains(unit)) {
    Entity length = add(fmt::format("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({},.METRE.))",
                                    unit == Unit::metre ? "$" : ".MILLI."));
    if (unit == Unit::inch) {
      const Entity size =
          add(fmt::format("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{})", length));
      const Entity powers = add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
      length = add(fmt::format("(CONVERSION_BASED_UNIT('INCH',{})LENGTH_UNIT()NAMED_UNIT({}))",
                               size, powers));
    }
    const Entity angle = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    contexts_[unit] =
        add(fmt::format("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({},{}))"
                        "REPRESENTATION_CONTEXT('',''))",
                        length, angle));
  }
  return contexts_[unit];
}

StepBuilder::Product StepBuilder::product(const std::string& name, const std::vector<Entity>& items,
                                          Unit unit, const std::string& number) {
  const Entity names = add(fmt::format("PRODUCT('{}','{}','',({}))", number.empty() ? name : number,
                                       name, product_context_));
  const Entity formation = add(fmt::format("PRODUCT_DEFINITION_FORMATION('','',{})", names));
  Product made{
      add(fmt::format("PRODUCT_DEFINITION('design','',{},{})", formation, definition_context_)),
      reserve(), frame({})};
  const Entity property = add(fmt::format("PRODUCT_DEFINITION_SHAPE('','',{})", made.definition));
  add(fmt::format("SHAPE_DEFINITION_REPRESENTATION({},{})", property, made.shape));

  representations_[made.shape] = {items, context_for(unit)};
  representations_[made.shape].items.push_back(made.origin);
  return made;
}

StepBuilder::Product StepBuilder::link(const std::string& name, const std::string& file) {
  Product made = product(name);
  const Entity type = add("DOCUMENT_TYPE('')");
  const Entity document = add(fmt::format("DOCUMENT_FILE('{}','',$,{},'',$)", file, type));
  add(fmt::format("APPLIED_DOCUMENT_REFERENCE({},'',({}))", document, made.definition));
  return made;
}

Entity StepBuilder::usage(const Product& parent, const Product& child,
                          const std::string& designator) {
  return add(fmt::format("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}','','',{},{},{})", last_,
                         parent.definition, child.definition,
                         designator.empty() ? "$" : "'" + designator + "'"));
}

StepBuilder::Entity StepBuilder::use(const Product& parent, const Product& child, const Pose& pose,
                                     const std::string& designator) {
  const Entity place = representations_[parent.shape].items.emplace_back(frame(pose));
  const Entity frames =
      add(fmt::format("ITEM_DEFINED_TRANSFORMATION('','',{},{})", child.origin, place));
  const Entity relationship = add(fmt::format(
      "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({})"
      "SHAPE_REPRESENTATION_RELATIONSHIP())",
      child.shape, parent.shape, frames));
  const Entity property =
      add(fmt::format("PRODUCT_DEFINITION_SHAPE('','',{})", usage(parent, child, designator)));
  add(fmt::format("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({},{})", relationship, property));
  return relationship;
}

void StepBuilder::map(const Product& parent, const Product& child, const Pose& pose, double scale) {
  const std::array parts{triple("DIRECTION", pose.linear.col(0)),
                         triple("DIRECTION", pose.linear.col(1)),
                         triple("CARTESIAN_POINT", pose.origin), fmt::format("{:.15E}", scale),
                         triple("DIRECTION", pose.linear.col(2))};
  const Entity target =
      add(fmt::format("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{})", fmt::join(parts, ",")));
  const Entity source = add(fmt::format("REPRESENTATION_MAP({},{})", child.origin, child.shape));
  representations_[parent.shape].items.push_back(
      add(fmt::format("MAPPED_ITEM('',{},{})", source, target)));
  usage(parent, child);
}

StepBuilder::Entity StepBuilder::style_of(Colour colour) {
  Entity style = add(fmt::format("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})", colour.red / 255.0,
                                 colour.green / 255.0, colour.blue / 255.0));
  for (const char* wrapper :
       {"FILL_AREA_STYLE_COLOUR('',{})", "FILL_AREA_STYLE('',({}))", "SURFACE_STYLE_FILL_AREA({})",
        "SURFACE_SIDE_STYLE('',({}))", "SURFACE_STYLE_USAGE(.BOTH.,{})",
        "PRESENTATION_STYLE_ASSIGNMENT(({}))"}) {
    style = add(fmt::format(fmt::runtime(wrapper), style));
  }
  return style;
}

void StepBuilder::paint(const Entity& item, Colour colour) {
  add(fmt::format("STYLED_ITEM('',({}),{})", style_of(colour), item));
}

void StepBuilder::paint_use(const Product& product, const std::vector<Entity>& placements,
                            Colour colour) {
  const Entity overridden = add(fmt::format("STYLED_ITEM('',(),{})", product.origin));
  add(fmt::format("CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',({}),{},{},({}))", style_of(colour),
                  product.shape, overridden, fmt::join(placements, ",")));
}

std::string StepBuilder::text() const {
  std::string text = fmt::format(
      "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
      "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n{}",
      schema_, data_);
  for (const auto& [entity, representation] : representations_) {
    text += fmt::format("{}=SHAPE_REPRESENTATION('',({}),{});\n", entity,
                        fmt::join(representation.items, ","), representation.context);
  }
  return text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace maquette::support
