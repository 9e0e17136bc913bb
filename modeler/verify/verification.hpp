// Verifies a design's functions from the top down (Hong and Lee, section 5).
#pragma once

#include "modeler/verify/product.hpp"
#include "modeler/verify/result.hpp"

namespace maquette::verify {

struct Verification {
  Results results;                            ///< Without their fingerprints.
  std::set<assembly::ParameterKey> assigned;  ///< By the verifiers.
};

/// It goes through the functions again until they change nothing, so that each result holds for the
/// product as it is left. With `only`, it leaves out the others that change nothing anyway. Throws
/// `Cancelled`, and an `Error` if they never agree.
Verification verify_functions(Product& product, Id only = {});

/// For each failure that has a margin, tries the product's dimensions one at a time, and puts those
/// that help before the verifier's own advice. Throws `Cancelled`.
void advise(const Product& product, Verification& verification);

}  // namespace maquette::verify
