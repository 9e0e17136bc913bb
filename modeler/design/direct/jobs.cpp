#include "modeler/design/direct/jobs.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/design/direct/recognition.hpp"
#include "modeler/design/direct/stretching.hpp"
#include "modeler/design/direct/surgery/simplifying.hpp"
#include "modeler/kernel/brep.hpp"
#include "modeler/kernel/tessellate.hpp"

namespace maquette::direct {
namespace {

constexpr std::string_view sighting_job_name = "feature recognition";
constexpr std::string_view editing_job_name = "direct edit";

using kernel::NamedSolid;

struct DecodedRequest {
  explicit DecodedRequest(std::string_view bytes)
      : request(from_bytes<Request>(bytes)),
        body(NamedSolid::import(request.geometry, "").moved(request.frame_from_part)) {
    for (const Vec3& point : request.faces) {
      selection.faces.push_back(face_near(body, point));
    }
    for (const Vec3& point : request.without) {
      selection.without.push_back(face_near(body, point));
    }
    for (const Vec3& point : request.from) {
      selection.from = face_near(body, point);
    }
    if (!request.box.isEmpty()) {
      std::ranges::copy(faces_within(body, request.box), std::back_inserter(selection.faces));
      if (selection.faces.empty()) {
        throw Error("no face lies wholly in the box");
      }
    }
    selection.faces_only = request.faces_only || !request.box.isEmpty();
    selection.alike = request.alike;
  }

  Request request;
  NamedSolid body;
  Selection selection;
};

std::string sight_here(std::string_view bytes) {
  const DecodedRequest subject(bytes);
  Recognised found = recognise(subject.body, subject.selection, subject.request.operation);
  if (subject.request.operation.kind == Operation::Kind::stretch && is_flat(found.traits.picked)) {
    const Focus focus(subject.body, subject.selection);
    found.traits.stretch_depth =
        depth_to_stretch_at(Adjacency(simplified(focus.solid())), focus.selection.faces[0]);
  }
  std::vector<TopoDS_Shape> shapes;
  shapes.reserve(found.faces.size());
  for (const Volume& volume : found.volumes) {
    shapes.push_back(volume.solid.brep());
  }
  const TopTools_IndexedMapOfShape faces = kernel::sub_shapes(subject.body.brep(), TopAbs_FACE);
  for (const int face : shapes.empty() ? found.faces : std::vector<int>()) {
    shapes.push_back(faces(face + 1));
  }
  return to_bytes(Sighting{found.traits, {{kernel::tessellate(kernel::compound_of(shapes), {})}}});
}

std::string edit_here(std::string_view bytes) {
  const DecodedRequest subject(bytes);
  const Edited edited = edit(subject.body, subject.selection, subject.request.operation, "");
  Outcome outcome{
      .noun = edited.noun, .growth = edited.growth, .remark = edited.remark, .count = edited.count};
  for (const NamedSolid& piece : edited.body.pieces()) {
    outcome.bodies.push_back(piece.meshed());
  }
  return to_bytes(outcome);
}

std::string run(std::string_view job, const Request& request, kernel::Workers& workers,
                const Progress& progress) {
  const std::string bytes = to_bytes(request);
  return workers.run(job, bytes, kernel::time_limit_for(bytes.size()), progress);
}

}  // namespace

std::string features_in_words(const std::string& noun, std::size_t count) {
  return count == 1 ? "a " + noun
                    : fmt::format("{} {}{}", count, noun, noun.ends_with('s') ? "es" : "s");
}

Sighting sight(const Request& request, kernel::Workers& workers, const Progress& progress) {
  return from_bytes<Sighting>(run(sighting_job_name, request, workers, progress));
}

Outcome carry_out(const Request& request, kernel::Workers& workers, const Progress& progress) {
  return from_bytes<Outcome>(run(editing_job_name, request, workers, progress));
}

constinit const kernel::Job sighting_job{sighting_job_name, sight_here};
constinit const kernel::Job editing_job{editing_job_name, edit_here};

}  // namespace maquette::direct
