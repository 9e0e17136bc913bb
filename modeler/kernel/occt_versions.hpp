// All that differs between OpenCASCADE 7.6, 7.8 and 8.
#pragma once

#include <IGESToBRep_Actor.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>

namespace maquette::kernel {

const char* type_name_of(const Standard_Failure& failure);

/// An actor that heals what it makes. From version 7.9, one does that only if it is told to.
Handle(IGESToBRep_Actor) healing_iges_actor();

/// While it lives, the reader heals everything but missing seams. Make it once the file is read.
/// Adding a seam cuts a B-spline surface at new knots, which fails on some periodic ones.
class SeamlessHealing {
 public:
  explicit SeamlessHealing(STEPControl_Reader& reader) : reader_(reader) { set(reader_, true); }
  SeamlessHealing(const SeamlessHealing&) = delete;
  SeamlessHealing& operator=(const SeamlessHealing&) = delete;
  ~SeamlessHealing() { set(reader_, false); }

 private:
  static void set(STEPControl_Reader& reader, bool is_seamless);

  STEPControl_Reader& reader_;
};

}  // namespace maquette::kernel
