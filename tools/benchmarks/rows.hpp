// Each row measures once, verifies its answers, and throws `Error` if they are wrong.
#pragma once

#include "modeler/base/error.hpp"
#include "tools/benchmarks/subject.hpp"

#include <algorithm>
#include <chrono>

namespace maquette::bench {

struct Row {
  double seconds = 0;
  std::map<std::string, double> figures;

  /// Adds the time and the peak memory of a run, and returns it.
  Measured note(const std::string& name, Measured run) {
    figures[name + "_ms"] = 1000 * run.outcome.seconds;
    figures[name + "_MB"] = run.megabytes;
    return run;
  }
};

double seconds_for(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return kernel::Seconds(std::chrono::steady_clock::now() - start).count();
}

inline double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

/// A fresh check with depths, beside Booleans and FCL.
Row fresh_check(const Subject& subject);

/// What the fit-up checks add to a fresh check.
Row fit_up(const Subject& subject);

/// `problems` beside `check`, both fresh, on each file and on 1,000 copies of the first in rows.
Row problems_beside_check(const Subject& subject);

/// A fresh summary of 1,000 copies in rows, of the same with no hierarchy, and of a heap of 10,000
/// parts, each beside FCL.
Row rows_summary(const Subject& subject);
Row flat_summary(const Subject& subject);
Row heap_summary(const Subject& subject);

/// Import of a heap of 30,000 beside OpenCASCADE's XCAF reader, and of one of 300,000.
Row heap_import(const Subject& subject);

/// Import of each STEP file over 2 MB, beside XCAF and OpenCASCADE's mesher on all cores.
Row file_imports(const Subject& subject);

/// From the start of the window to the first part that it shows, beside XCAF's reading alone.
Row first_picture(const Subject& subject);

/// Import of ten times the faces, in one part and in many. It needs no subject.
Row face_growth(const Subject& subject);

/// Ten times the holes in a sheet, the rows of a revised table, the approvals and the lines of a
/// script. It needs no subject.
Row tenfold(const Subject& subject);

/// A move and a changed parameter in an open project, among 1,000 parts and among 100,000. It needs
/// no subject.
Row edit_growth(const Subject& subject);

/// Fallbacks, masses, sags and closed exports, over every part of all the files.
Row faceting_survey(const Subject& subject);

/// From a project to its first picture, for the largest file and for the rows.
Row reopening(const Subject& subject);

/// One turn about the largest file and one about the rows, beside OpenCASCADE's viewer.
Row orbiting(const Subject& subject);

/// The verdicts while one copy is dragged through the rows, beside a fresh check.
Row dragging(const Subject& subject);

/// Whether the first proposal clears each planted move, with and without the project's memory of
/// where the node was. It needs a list of plants.
Row planted_moves(const Subject& subject);

/// A drag with attached parts, and the first proposal for a pushed part, in the rows and in the
/// flat copies, beside a fresh check.
Row repositioning(const Subject& subject);

/// The proof of the wiper's full turn beside FCL at each 0.1 degrees, the same among the flat
/// copies, and the drag of a linkage of 22 links.
Row motion_proof(const Subject& subject);

/// A comparison of two projects of 1,000 copies that differ in ten parts, beside a fresh check.
Row comparing(const Subject& subject);

/// The page for the browser of each file and of the rows: its size, and its first picture beside
/// the import.
Row publishing(const Subject& subject);

/// An edit in two windows on a server, fifty clients, shards beside one machine, and a clone beside
/// a backup.
Row teaming(const Subject& subject);

/// The memory to open, orbit and check 10,000 copies in rows, beside FCL's.
Row million(const Subject& subject);

/// Import, check, picture, orbit, tree and one measurement of 5,000 different parts.
Row unique(const Subject& subject);

/// The commands of a review on the flat copies, with all their findings.
Row large_review(const Subject& subject);

/// Times against size, from 10 to 10,000 copies. It draws them as `growth.svg`.
Row growth(const Subject& subject);

/// Import of a torus of 250,000 to 2 million triangles, as STL and OBJ. It needs no subject.
Row large_mesh(const Subject& subject);

/// Random sketches of 20 to 2,000 entities, beside SolveSpace. It needs no subject.
Row sketch_solver(const Subject& subject);

/// A changed dimension of a part with 30 features, beside the bare kernel. It needs no subject.
Row quick_tweak(const Subject& subject);

/// Moves and deletes each hole and pocket of all the files, beside OpenCASCADE's defeaturing.
Row direct_survey(const Subject& subject);

/// Pulls flat faces, and resizes and deletes rounds, on every solid of all the files.
Row tweak_survey(const Subject& subject);

/// The same direct edit in a block and in a part of a thousand faces. It needs no subject.
Row direct_locality(const Subject& subject);

/// Chains of 50 to 400 components, solved together (SM) and one by one (SQ). It needs no subject.
Row dimensioning(const Subject& subject);

}  // namespace maquette::bench
