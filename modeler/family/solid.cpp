#include "modeler/family/solid.hpp"

#include "modeler/base/bytes.hpp"
#include "modeler/base/error.hpp"
#include "modeler/kernel/booleans.hpp"

namespace maquette::family {
namespace {

constexpr std::string_view solid_job_name = "family solid";

struct Edge {
  Vec2 start;
  std::vector<Vec2> middle;  // None or one.

  static void fields(auto& self, auto& visit) { visit(self.start, self.middle); }
};

// A blank on its way to a worker.
struct Parcel {
  std::vector<std::vector<std::vector<Edge>>> regions;
  std::vector<Vec2> axis;
  double depth = 0;

  static void fields(auto& self, auto& visit) { visit(self.regions, self.axis, self.depth); }
};

template <typename To>
std::vector<std::vector<std::vector<To>>> converted(const auto& regions, const auto& convert) {
  std::vector<std::vector<std::vector<To>>> all;
  for (const auto& region : regions) {
    std::vector<std::vector<To>>& loops = all.emplace_back();
    for (const auto& loop : region) {
      std::ranges::transform(loop, std::back_inserter(loops.emplace_back()), convert);
    }
  }
  return all;
}

std::string make_solid(std::string_view request) {
  const auto parcel = from_bytes<Parcel>(request);
  const Blank blank{converted<kernel::ProfileEdge>(
                        parcel.regions,
                        [](const Edge& edge) {
                          return kernel::ProfileEdge{
                              "", edge.start,
                              edge.middle.empty() ? std::nullopt : std::optional(edge.middle[0])};
                        }),
                    parcel.axis.size() == 2 ? std::optional(Segment{parcel.axis[0], parcel.axis[1]})
                                            : std::nullopt,
                    parcel.depth};
  const std::optional<kernel::NamedSolid> valid =
      combined({}, std::array{solid_of(blank, "", 0)}, kernel::Mode::add);
  std::vector<kernel::MeshedShape> bodies;
  for (const kernel::NamedSolid& piece : valid.value_or(kernel::NamedSolid()).pieces()) {
    bodies.push_back(piece.meshed());
  }
  if (bodies.empty()) {
    throw Error("the kernel makes no solid of it");
  }
  return to_bytes(bodies);
}

}  // namespace

kernel::NamedSolid solid_of(const Blank& blank, const std::string& prefix, double seam) {
  const kernel::Section section{blank.regions, {}, prefix, seam};
  return blank.axis ? revolved(section, blank.axis->from, blank.axis->tangent_at(0), 0, 360)
                    : extruded(section, 0, blank.depth);
}

std::vector<kernel::MeshedShape> bodies_of(const Blank& blank, kernel::Workers& workers,
                                           const Progress& progress) {
  const Parcel parcel{
      converted<Edge>(blank.regions,
                      [](const kernel::ProfileEdge& edge) {
                        return Edge{edge.start,
                                    edge.middle ? std::vector{*edge.middle} : std::vector<Vec2>()};
                      }),
      blank.axis ? std::vector{blank.axis->from, blank.axis->to} : std::vector<Vec2>(),
      blank.depth};
  const std::string request = to_bytes(parcel);
  return from_bytes<std::vector<kernel::MeshedShape>>(
      workers.run(solid_job_name, request, kernel::time_limit_for(request.size()), progress));
}

constinit const kernel::Job solid_job{solid_job_name, make_solid};

}  // namespace maquette::family
