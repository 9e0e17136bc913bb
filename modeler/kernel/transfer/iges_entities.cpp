#include "modeler/kernel/transfer/iges_entities.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/occt_versions.hpp"
#include "modeler/platform/child_process.hpp"

#include <IGESBasic_ExternalRefFile.hxx>
#include <IGESBasic_ExternalRefFileName.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESData_UndefinedEntity.hxx>
#include <IGESGraph_Color.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <gp_GTrsf.hxx>

namespace maquette::kernel {
namespace {

// The kernel reads IGES only by a file's name.
IFSelect_ReturnStatus read_text(IGESControl_Reader& reader, std::string_view text) {
  const platform::MemoryFile file(text, platform::MemoryFile::Use::data);
  return reader.ReadFile(file.path().c_str());
}

std::vector<Handle(IGESSolid_Shell)> shells_of(const IgesEntity& entity) {
  if (const auto shell = Handle(IGESSolid_Shell)::DownCast(entity)) {
    return {shell};
  }
  std::vector<Handle(IGESSolid_Shell)> shells;
  if (const auto solid = Handle(IGESSolid_ManifoldSolid)::DownCast(entity)) {
    shells.push_back(solid->Shell());
    for (int at = 1; at <= solid->NbVoidShells(); ++at) {
      shells.push_back(solid->VoidShell(at));
    }
  }
  std::erase_if(shells, [](const auto& shell) { return shell.IsNull(); });
  return shells;
}

// Most kinds of associativity only say something about entities that stand for themselves.
bool holds_its_members(const IgesEntity& entity) {
  constexpr int associativity = 402;
  constexpr std::array holding_forms{1, 7, 9, 14, 15};
  return entity->TypeNumber() != associativity ||
         std::ranges::count(holding_forms, entity->FormNumber()) > 0;
}

void paint(const TopoDS_Shape& shape, Colour colour, FaceColours& colours) {
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    colours[faces.Current().TShape()] = colour;
  }
}

std::string text_of(const Handle(TCollection_HAsciiString) & text) {
  return text.IsNull() ? "" : std::string(trim(text->ToCString()));
}

// Whether a name is one that converters from STEP give to an unnamed use.
bool is_of_a_usage(std::string_view name) {
  return name.starts_with("NAUO") || name.starts_with("=>");
}

}  // namespace

IgesEntities::IgesEntities(std::string_view text) {
  if (read_text(reader_, text) != IFSelect_RetDone || reader_.IGESModel().IsNull()) {
    throw Error("it is not valid IGES");
  }
  model_ = reader_.IGESModel();

  const Interface_Graph& graph = reader_.WS()->Graph();
  for (int number = 1; number <= model_->NbEntities(); ++number) {
    bool is_held = false;
    for (Interface_EntityIterator users = graph.Sharings(model_->Entity(number)); users.More();
         users.Next()) {
      is_held = is_held || holds_its_members(IgesEntity::DownCast(users.Value()));
    }
    if (!is_held) {
      roots_.push_back(model_->Entity(number));
    }
  }
}

bool is_damaged(const IgesEntity& entity) {
  constexpr std::array types{114, 118, 120, 122, 128, 140, 143, 144, 186, 408, 510, 514};
  return entity->IsKind(STANDARD_TYPE(IGESData_UndefinedEntity)) &&
         std::ranges::count(types, entity->TypeNumber()) > 0;
}

Eigen::Affine3d IgesEntities::placement_of(const IgesEntity& entity) const {
  const gp_GTrsf matrix = entity->Location();
  Eigen::Affine3d placement = Eigen::Affine3d::Identity();
  for (int at = 0; at < 12; ++at) {
    placement(at / 4, at % 4) = matrix.Value(at / 4 + 1, at % 4 + 1);
  }
  if (const auto instance = Handle(IGESBasic_SingularSubfigure)::DownCast(entity)) {
    // The scale comes first, then the matrix, and the offset last.
    placement.scale(instance->HasScaleFactor() ? instance->ScaleFactor() : 1);
    placement.pretranslate(to_vec(instance->Translation()));
  }
  placement.translation() *= model_->GlobalSection().UnitValue();
  return placement;
}

TopoDS_Shape IgesEntities::shape_of(const IgesEntity& entity, Colour colour, FaceColours& colours,
                                    std::size_t& lost) const {
  const Handle(IGESToBRep_Actor) actor = healing_iges_actor();
  actor->SetModel(model_);
  const Handle(Transfer_TransientProcess) process = new Transfer_TransientProcess(16);
  process->SetModel(model_);
  process->SetActor(actor);
  process->SetTraceLevel(0);
  process->Transfer(entity);

  TopoDS_Shape shape = TransferBRep::ShapeResult(process, entity);
  if (shape.IsNull()) {
    return shape;
  }
  paint(shape, colour, colours);
  for (const Handle(IGESSolid_Shell) & shell : shells_of(entity)) {
    for (int at = 1; at <= shell->NbFaces(); ++at) {
      const Handle(IGESSolid_Face) face = shell->Face(at);
      const TopoDS_Shape made =
          face.IsNull() ? TopoDS_Shape() : TransferBRep::ShapeResult(process, face);
      if (made.IsNull()) {
        ++lost;
      } else {
        paint(made, colour_of(face, colour_of(shell, colour)), colours);
      }
    }
  }
  return shape;
}

std::string name_of(const IgesEntity& entity) {
  for (Interface_EntityIterator properties = entity->Properties(); properties.More();
       properties.Next()) {
    const auto name = Handle(IGESBasic_Name)::DownCast(properties.Value());
    if (name && !is_of_a_usage(text_of(name->Value()))) {
      return text_of(name->Value());
    }
  }

  // Most programs label an entity with its kind.
  constexpr std::array<std::string_view, 9> kinds{"msbr",  "msbo",   "brep", "shell",   "solid",
                                                  "group", "subfig", "body", "compound"};
  std::string label = entity->HasShortLabel() ? text_of(entity->ShortLabel()) : "";
  return std::ranges::count(kinds, to_lower(label)) > 0 || is_of_a_usage(label) ? "" : label;
}

std::string referred_file_of(const IgesEntity& reference) {
  std::string name;
  if (const auto whole = Handle(IGESBasic_ExternalRefFile)::DownCast(reference)) {
    name = text_of(whole->FileId());
  } else if (const auto piece = Handle(IGESBasic_ExternalRefFileName)::DownCast(reference)) {
    name = text_of(piece->FileId());
  }
  return name.empty() ? "another file" : name;
}

Colour colour_of(const IgesEntity& entity, Colour otherwise) {
  if (const auto own = Handle(IGESGraph_Color)::DownCast(entity->Color())) {
    Vec3 percent;
    own->RGBIntensity(percent.x(), percent.y(), percent.z());
    return colour_from_shares(percent.x() / 100, percent.y() / 100, percent.z() / 100);
  }

  constexpr std::array numbered{rgb(0x000000), rgb(0xFF0000), rgb(0x00FF00), rgb(0x0000FF),
                                rgb(0xFFFF00), rgb(0xFF00FF), rgb(0x00FFFF), rgb(0xFFFFFF)};
  const int number = entity->RankColor();
  return number >= 1 && number <= std::ssize(numbered) ? numbered[number - 1] : otherwise;
}

}  // namespace maquette::kernel
