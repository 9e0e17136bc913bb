#include "modeler/kernel/step_transfer.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/kernel/brep.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeFix_Solid.hxx>
#include <StepData_StepModel.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <sstream>
#include <unordered_map>

namespace maquette::kernel {
namespace {

constexpr std::string_view transfer_job_name = "transfer";

struct FaceResults {
  std::unordered_map<const TopoDS_TShape*, Colour> colours;
  std::size_t lost = 0;
};

FaceResults follow_faces(const STEPControl_Reader& reader, const Transfer& request) {
  const Handle(StepData_StepModel) model = reader.StepModel();
  const Handle(Transfer_TransientProcess) process =
      reader.WS()->TransferReader()->TransientProcess();

  FaceResults results;
  results.lost = request.faces.size();
  for (int number = 1; number <= model->NbEntities(); ++number) {
    const auto label = static_cast<std::uint64_t>(model->IdentLabel(model->Value(number)));
    const auto face = std::ranges::lower_bound(request.faces, label, {}, &FaceColour::entity);
    if (face == request.faces.end() || face->entity != label) {
      continue;
    }

    const TopoDS_Shape made = TransferBRep::ShapeResult(process, model->Value(number));
    results.lost -= made.IsNull() ? 0 : 1;
    for (TopExp_Explorer pieces(made, TopAbs_FACE); pieces.More(); pieces.Next()) {
      results.colours[pieces.Current().TShape().get()] = face->colour;
    }
  }
  return results;
}

std::vector<TopoDS_Shape> split_into_bodies(const TopoDS_Shape& all) {
  std::vector<TopoDS_Shape> bodies;
  for (TopExp_Explorer solids(all, TopAbs_SOLID); solids.More(); solids.Next()) {
    if (TopExp_Explorer(solids.Current(), TopAbs_FACE).More()) {
      bodies.push_back(solids.Current());
    }
  }

  const BRep_Builder builder;
  TopoDS_Compound loose;
  builder.MakeCompound(loose);
  for (TopExp_Explorer shells(all, TopAbs_SHELL, TopAbs_SOLID); shells.More(); shells.Next()) {
    if (BRep_Tool::IsClosed(shells.Current())) {
      bodies.push_back(ShapeFix_Solid().SolidFromShell(TopoDS::Shell(shells.Current())));
    } else {
      builder.Add(loose, shells.Current());
    }
  }
  for (TopExp_Explorer faces(all, TopAbs_FACE, TopAbs_SHELL); faces.More(); faces.Next()) {
    builder.Add(loose, faces.Current());
  }
  if (TopExp_Explorer(loose, TopAbs_FACE).More()) {
    bodies.push_back(loose);
  }
  return bodies;
}

MeshedShape keep(const TopoDS_Shape& body, const Transfer& request, const FaceResults& results) {
  Shape shape;
  shape.name = request.name;
  shape.data = write_brep(placed(request.part_from_items, body));
  if (results.lost > 0) {
    shape.flaw = counted(results.lost, "face") + " could not be read";
  } else if (request.declared_solid && body.ShapeType() != TopAbs_SOLID) {
    shape.flaw = "its solid does not close, so only its surfaces are compared";
  }

  const TopTools_IndexedMapOfShape faces = sub_shapes(body, TopAbs_FACE);
  for (int index = 1; index <= faces.Extent(); ++index) {
    const auto own = results.colours.find(faces(index).TShape().get());
    const bool has_own = own != results.colours.end() && own->second.is_set();
    shape.face_colours.push_back(has_own ? own->second : request.colour);
  }

  mesh::Body meshed = mesh_here(shape);
  return {std::move(shape), std::move(meshed)};
}

std::string transfer_here(std::string_view bytes) {
  const auto request = from_bytes<Transfer>(bytes);
  std::istringstream stream(request.text);
  STEPControl_Reader reader;
  if (reader.ReadStream("part", stream) != IFSelect_RetDone) {
    throw Error("its geometry is not valid STEP");
  }

  const Handle(StepData_StepModel) model = reader.StepModel();
  reader.TransferEntity(model->Value(model->NbEntities()));
  const FaceResults results = follow_faces(reader, request);

  std::vector<MeshedShape> shapes;
  for (const TopoDS_Shape& body : split_into_bodies(reader.OneShape())) {
    shapes.push_back(keep(body, request, results));
  }
  if (shapes.empty() && (request.declared_solid || !request.faces.empty())) {
    throw Error("the geometry kernel could not build any of its faces");
  }
  return to_bytes(shapes);
}

}  // namespace

std::vector<MeshedShape> transfer(const Transfer& request, Workers& workers,
                                  const Progress& progress) {
  return from_bytes<std::vector<MeshedShape>>(workers.run(
      transfer_job_name, to_bytes(request), time_limit_for(request.text.size()), progress));
}

constinit const Job transfer_job{transfer_job_name, transfer_here};

}  // namespace maquette::kernel
