// What a check reports.
#pragma once

#include "modeler/assembly/mockup.hpp"
#include "modeler/interference/verdict.hpp"

#include <vector>

namespace maquette::interference {

struct Finding {
  std::uint64_t id = 0;     ///< A hash of the kind and the paths: the same in every run.
  std::uint32_t group = 0;  ///< Shared by the repeats of one fault.
  assembly::Occurrence a = 0;
  assembly::Occurrence b = 0;
  std::uint32_t body_a = 0;  ///< From 1, when two bodies of one part are compared.
  std::uint32_t body_b = 0;
  bool exact = true;              ///< False where a part has only a mesh.
  bool is_new = true;             ///< No earlier check of the document has reported it.
  std::uint32_t ignored_by = 0;   ///< The number of a rule that suppresses it, or 0.
  std::uint32_t required_by = 0;  ///< The number of a rule whose clearance it breaks, or 0.
  Verdict verdict;                ///< With its point in the world.
};

/// An occurrence about which the check cannot vouch.
struct Unchecked {
  assembly::Occurrence occurrence;
  std::string why;
};

struct Counts {
  std::size_t clashes = 0;
  std::size_t threads = 0;  ///< Among the clashes.
  std::size_t clearances = 0;
  std::size_t contacts = 0;
  std::size_t suppressed = 0;  ///< By rules. They are in none of the other counts.

  /// `times` may be negative.
  void add(const Verdict& verdict, std::ptrdiff_t times);
};

/// Sets ids and groups, and sorts: clashes, clearances, threads, then contacts; the worst first.
void label_and_sort(std::vector<Finding>& findings, const assembly::Tree& tree);

}  // namespace maquette::interference
