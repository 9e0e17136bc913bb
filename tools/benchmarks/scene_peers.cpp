#include "tools/benchmarks/scene_peers.hpp"

#include "db/project.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/parallel.hpp"
#include "modeler/kernel/brep.hpp"
#include "tools/benchmarks/fcl_part.hpp"
#include "tools/benchmarks/rows.hpp"

#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/narrowphase/collision.h>
#include <BRepMesh_IncrementalMesh.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <deque>
#include <fstream>

namespace maquette::bench {

namespace {

using Object = fcl::CollisionObjectd;

struct Occupant : Object {
  assembly::Occurrence occurrence;
};

std::map<ModelId, FclPart> meshes_of(const db::Project& project, const assembly::Bom& bom) {
  std::map<ModelId, FclPart> meshes;
  for (const assembly::Part& part : bom.parts) {
    if (!part.model || meshes.contains(*part.model)) {
      continue;
    }
    for (const kernel::Shape& shape : project.read_geometry(*part.model)) {
      if (shape.construction == 0 && shape.is_exact()) {
        meshes[*part.model].add(kernel::brep_of(shape).shape);
      }
    }
  }
  return meshes;
}

std::vector<std::array<assembly::Occurrence, 2>> colliding_among(std::deque<Occupant>& occupants) {
  using Pairs = std::vector<std::array<const Occupant*, 2>>;
  std::vector<Object*> objects;
  objects.reserve(occupants.size());
  for (Occupant& occupant : occupants) {
    occupant.computeAABB();
    objects.push_back(&occupant);
  }
  fcl::DynamicAABBTreeCollisionManagerd broad_phase;
  broad_phase.registerObjects(objects);
  broad_phase.setup();
  Pairs near;
  broad_phase.collide(&near, [](Object* a, Object* b, void* found) {
    static_cast<Pairs*>(found)->push_back({static_cast<Occupant*>(a), static_cast<Occupant*>(b)});
    return false;
  });

  constexpr std::size_t batch = 256;
  std::vector<char> collides(near.size());
  in_parallel(near.size() / batch + 1, 0, [&](std::size_t number) {
    for (std::size_t at = number * batch; at < std::min(near.size(), (number + 1) * batch); ++at) {
      fcl::CollisionResultd result;
      collides[at] = static_cast<char>(fcl::collide(near[at][0], near[at][1], {}, result));
    }
  });

  std::vector<std::array<assembly::Occurrence, 2>> colliding;
  for (std::size_t at = 0; at < near.size(); ++at) {
    if (collides[at] != 0) {
      const auto [a, b] = std::minmax(near[at][0]->occurrence, near[at][1]->occurrence);
      colliding.push_back({a, b});
    }
  }
  return colliding;
}

std::string collide_here(std::string_view file) {
  const db::Project project(file);
  const assembly::Tree tree = project.read_tree();
  std::map<ModelId, FclPart> meshes = meshes_of(project, tree.bom());
  std::vector<FclPart*> each;
  each.reserve(meshes.size());
  for (auto& [id, mesh] : meshes) {
    each.push_back(&mesh);
  }
  PeerRun run;
  run.tree_seconds = seconds_for(
      [&] { in_parallel(each.size(), 0, [&](std::size_t at) { each[at]->build_tree(); }); });

  // Making an object goes over all its vertices, so each is made once and copied.
  std::map<ModelId, Object> patterns;
  for (const auto& [id, mesh] : meshes) {
    patterns.emplace(id, mesh.tree);
  }
  std::deque<Occupant> occupants;
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    if (const auto model = tree.part(at.use).model; model && meshes.contains(*model)) {
      occupants.push_back({patterns.at(*model), at.occurrence});
      occupants.back().setTransform(to_fcl(at.world_from_part));
      run.triangles += meshes[*model].triangles.size();
    }
    return true;
  });
  run.parts = occupants.size();
  run.seconds = seconds_for([&] { run.colliding = colliding_among(occupants); });
  run.megabytes = peak_megabytes();
  std::ranges::sort(run.colliding);
  return to_bytes(run);
}

std::uint64_t parts_under(const TDF_Label& label) {
  TDF_LabelSequence components;
  std::uint64_t count = XCAFDoc_ShapeTool::GetComponents(label, components) ? 0 : 1;
  for (const TDF_Label& component : components) {
    TDF_Label used;
    count += XCAFDoc_ShapeTool::GetReferredShape(component, used) ? parts_under(used) : 0;
  }
  return count;
}

std::string read_here(std::string_view request) {
  const std::string file(request.substr(1));
  Handle(TDocStd_Document) document = new TDocStd_Document("MDTV-XCAF");
  const Handle(XCAFDoc_ShapeTool) tool = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  STEPCAFControl_Reader reader;
  PeerRun run;
  run.seconds = seconds_for([&] {
    if (reader.ReadFile(file.c_str()) != IFSelect_RetDone || !reader.Transfer(document)) {
      throw Error("XCAF could not read {}", file);
    }
    TDF_LabelSequence labels;
    tool->GetShapes(labels);
    for (const TDF_Label& label : labels) {
      if (request[0] == 'm' && !XCAFDoc_ShapeTool::IsAssembly(label)) {
        const BRepMesh_IncrementalMesh mesher(XCAFDoc_ShapeTool::GetShape(label), 0.05, false, 0.5,
                                              true);
      }
    }
  });
  run.megabytes = peak_megabytes();
  TDF_LabelSequence roots;
  tool->GetFreeShapes(roots);
  for (const TDF_Label& root : roots) {
    run.parts += parts_under(root);
  }
  return to_bytes(run);
}

PeerRun run_apart(const kernel::Job& job, const std::string& request) {
  return from_bytes<PeerRun>(kernel::Workers().run(job.name, request, peer_time_limit, Progress()));
}

}  // namespace

double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes * 1024 / 1e6;
}

const PeerRun& collide_by_fcl(const Scene& scene) {
  if (!scene.by_fcl) {
    scene.by_fcl = std::make_shared<PeerRun>(run_apart(collision_job, scene.project));
  }
  return *scene.by_fcl;
}

PeerRun read_by_xcaf(const std::string& step, bool meshes) {
  return run_apart(xcaf_job, (meshes ? "m" : "-") + step);
}

constinit const kernel::Job collision_job{"FCL", collide_here};
constinit const kernel::Job xcaf_job{"XCAF", read_here};

}  // namespace maquette::bench
