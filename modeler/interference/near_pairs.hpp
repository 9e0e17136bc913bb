// The near pairs between two sets of parts from anywhere in the BOM.
#pragma once

#include "modeler/assembly/selector.hpp"
#include "modeler/interference/scope.hpp"

namespace maquette::interference {

class PartSet {
 public:
  /// All the parts with geometry under `tops`.
  PartSet(const assembly::Mockup& mockup, const assembly::Occurrences& tops);

  bool is_empty() const { return members_.empty(); }

  /// Around all of them, in the world. The set must not be empty.
  Box box() const { return nodes_.front().box(); }

  /// The pairs of two different parts, one from each set, whose boxes are within `reach`. A pair
  /// that both sets hold comes twice.
  std::vector<Candidate> pairs_with(const PartSet& other, double reach, PairTable& table) const;

 private:
  struct Member {
    assembly::Occurrence occurrence;
    Subject subject;
    Pose world_from_part;
    Box box;
  };

  std::vector<Member> members_;
  std::vector<mesh::Node> nodes_;
};

}  // namespace maquette::interference
