#include "modeler/kernel/transfer/step_transfer.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/text.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/occt_versions.hpp"
#include "modeler/kernel/transfer/step_ways.hpp"

#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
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

FaceResults follow_faces(const STEPControl_Reader& reader, const StepExcerpt& request) {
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

std::vector<Colour> colours_of(const TopoDS_Shape& body, const StepExcerpt& request,
                               const FaceResults& results) {
  std::vector<Colour> colours;
  const TopTools_IndexedMapOfShape faces = sub_shapes(body, TopAbs_FACE);
  for (int index = 1; index <= faces.Extent(); ++index) {
    const auto own = results.colours.find(faces(index).TShape().get());
    const bool has_own = own != results.colours.end() && own->second.is_set();
    colours.push_back(has_own ? own->second : request.colour);
  }
  return colours;
}

std::pair<std::vector<TopoDS_Shape>, FaceResults> read_bodies(const StepExcerpt& request,
                                                              StepWay way) {
  std::istringstream stream(request.text);
  STEPControl_Reader reader;
  const StepWaySetting setting(way);
  if (reader.ReadStream("part", stream) != IFSelect_RetDone) {
    throw Error("its geometry is not valid STEP");
  }

  const Handle(StepData_StepModel) model = reader.StepModel();
  std::optional<SeamlessHealing> healing;
  if (way == StepWay::without_new_seams) {
    healing.emplace(reader);
  }
  reader.TransferEntity(model->Value(model->NbEntities()));
  std::vector<TopoDS_Shape> bodies = split_into_bodies(reader.OneShape());
  if (bodies.empty() && (request.declared_solid != 0 || !request.faces.empty())) {
    throw Error("the geometry kernel could not build any of its faces");
  }
  return {std::move(bodies), follow_faces(reader, request)};
}

MeshedShape keep(const TopoDS_Shape& body, const StepExcerpt& request, const FaceResults& results) {
  Shape shape{.name = request.name,
              .data = write_brep(placed(request.part_from_items, body)),
              .face_colours = colours_of(body, request, results)};
  if (results.lost > 0) {
    shape.flaw = counted(results.lost, "face") + " could not be read";
  } else if (request.declared_solid != 0 && body.ShapeType() != TopAbs_SOLID) {
    shape.flaw = "its solid does not close, so only its surfaces are compared";
  }
  mesh::Body meshed = mesh_here(shape);
  return {std::move(shape), std::move(meshed)};
}

// Reads in each way until a result is whole, and otherwise returns the first result. If every way
// throws, so does this.
template <typename Result>
Result in_any_way(const std::function<Result(StepWay)>& read,
                  const std::function<bool(const Result&)>& is_whole) {
  std::optional<Result> first;
  std::exception_ptr first_failure;
  for (const StepWay way : step_ways) {
    try {
      Result result = read(way);
      if (is_whole(result)) {
        return result;
      }
      if (!first) {
        first = std::move(result);
      }
    } catch (...) {
      if (!first_failure) {
        first_failure = std::current_exception();
      }
    }
  }
  if (!first) {
    std::rethrow_exception(first_failure);
  }
  return std::move(*first);
}

std::string transfer_here(std::string_view bytes) {
  const auto request = from_bytes<StepExcerpt>(bytes);
  const auto read = [&](StepWay way) {
    const auto [bodies, results] = read_bodies(request, way);
    std::vector<MeshedShape> shapes;
    shapes.reserve(bodies.size());
    for (const TopoDS_Shape& body : bodies) {
      shapes.push_back(keep(body, request, results));
    }
    return shapes;
  };
  const auto is_whole = [](const std::vector<MeshedShape>& shapes) {
    return std::ranges::all_of(shapes, [](const MeshedShape& one) {
      return one.shape.flaw.empty() && one.body.flaw.empty();
    });
  };
  return to_bytes(in_any_way<std::vector<MeshedShape>>(read, is_whole));
}

// The kernel's quick integration is itself a percent or two off on some free-form faces, so a
// second, adaptive one has the last word.
bool has_volume(const TopoDS_Shape& shape, double volume) {
  constexpr double slack = 0.01;
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties);
  if (std::abs(std::abs(properties.Mass()) - volume) > slack * volume) {
    BRepGProp::VolumePropertiesGK(shape, properties, slack / 10, false, true);
  }
  return std::abs(std::abs(properties.Mass()) - volume) <= slack * volume;
}

}  // namespace

ColouredBrep brep_of(const Shape& shape) {
  if (shape.form != Form::step) {
    return {read_brep(shape.data), shape.face_colours};
  }

  const auto request = from_bytes<StepExcerpt>(shape.data);
  const auto read = [&](StepWay way) -> ColouredBrep {
    const auto [bodies, results] = read_bodies(request, way);
    const TopoDS_Shape whole = bodies.size() == 1 ? bodies.front() : compound_of(bodies);
    if (request.volume > 0 && !has_volume(whole, request.volume)) {
      throw Error("the geometry kernel cannot build the solid that its STEP faces describe");
    }

    // Storing a B-rep settles its last digits. Faces are named by those, and keep their names in a
    // revision of a part whose B-rep was stored.
    return {read_brep(write_brep(placed(request.part_from_items, whole))),
            colours_of(whole, request, results)};
  };
  return in_any_way<ColouredBrep>(read, [](const ColouredBrep&) { return true; });
}

std::vector<MeshedShape> transfer(const StepExcerpt& request, Workers& workers,
                                  const Progress& progress) {
  return from_bytes<std::vector<MeshedShape>>(workers.run(
      transfer_job_name, to_bytes(request), time_limit_for(request.text.size()), progress));
}

constinit const Job transfer_job{transfer_job_name, transfer_here};

}  // namespace maquette::kernel
