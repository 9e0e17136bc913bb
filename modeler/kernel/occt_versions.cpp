#include "modeler/kernel/occt_versions.hpp"

#include <Standard_Version.hxx>
#if OCC_VERSION_HEX < 0x070900
#include <ShapeFix_Face.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeProcess_ShapeContext.hxx>
#include <XSAlgo.hxx>
#include <XSAlgo_AlgoContainer.hxx>
#else
#include <DEIGES_Parameters.hxx>
#include <DESTEP_Parameters.hxx>
#endif

namespace maquette::kernel {

const char* type_name_of(const Standard_Failure& failure) {
#if OCC_VERSION_HEX < 0x080000
  return failure.DynamicType()->Name();
#else
  return failure.ExceptionType();
#endif
}

#if OCC_VERSION_HEX < 0x070900

namespace {

class HealingWithoutSeams : public XSAlgo_AlgoContainer {
 public:
  TopoDS_Shape ProcessShape(const TopoDS_Shape& shape, double precision, double most_tolerance,
                            const char* /*resources*/, const char* /*sequence*/,
                            Handle(Standard_Transient) & history,
                            const Message_ProgressRange& /*progress*/, bool /*is_non_manifold*/
#if OCC_VERSION_HEX >= 0x070800
                            ,
                            TopAbs_ShapeEnum /*detail*/
#endif
  ) const override {
    ShapeFix_Shape healing(shape);
    healing.SetPrecision(precision);
    healing.SetMaxTolerance(most_tolerance);
    healing.FixFaceTool()->FixMissingSeamMode() = 0;
    healing.FixFaceTool()->FixOrientationMode() = 0;
    healing.Perform();

    // The reader follows each face through this, for its colour.
    const Handle(ShapeProcess_ShapeContext) changes = new ShapeProcess_ShapeContext(shape, "");
    changes->SetDetalisation(TopAbs_EDGE);
    changes->RecordModification(healing.Context());
    history = changes;
    return healing.Shape();
  }
};

}  // namespace

Handle(IGESToBRep_Actor) healing_iges_actor() {
  return new IGESToBRep_Actor;
}

void SeamlessHealing::set(STEPControl_Reader& /*reader*/, bool is_seamless) {
  XSAlgo::SetAlgoContainer(is_seamless ? new HealingWithoutSeams : new XSAlgo_AlgoContainer);
}

#else

Handle(IGESToBRep_Actor) healing_iges_actor() {
  Handle(IGESToBRep_Actor) actor = new IGESToBRep_Actor;
  actor->SetShapeFixParameters(DEIGES_Parameters::GetDefaultShapeFixParameters());
  actor->SetProcessingFlags(ShapeProcess::OperationsFlags().set(ShapeProcess::Operation::FixShape));
  return actor;
}

void SeamlessHealing::set(STEPControl_Reader& reader, bool is_seamless) {
  DE_ShapeFixParameters healing = DESTEP_Parameters::GetDefaultShapeFixParameters();
  if (is_seamless) {
    healing.FixMissingSeamMode = DE_ShapeFixParameters::FixMode::NotFix;
    healing.FixOrientationMode = DE_ShapeFixParameters::FixMode::NotFix;
  }
  reader.SetShapeFixParameters(healing);
}

#endif

}  // namespace maquette::kernel
