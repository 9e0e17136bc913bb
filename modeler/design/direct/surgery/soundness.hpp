// Checks a solid that was rebuilt from a skin, wherever it differs from the old one.
#pragma once

#include "modeler/design/direct/surgery/rebuilding.hpp"

namespace maquette::direct {

/// Throws an `Error` if a face's loops cross or have turned over.
void require_sound_faces(Skin& skin, const Rebuilt& rebuilt);

/// Throws an `Error` if faces run through each other.
void require_no_piercing(Skin& skin, const Rebuilt& rebuilt);

/// The change of the volume, in mm³.
double growth_of(const Skin& skin, const Rebuilt& rebuilt);

}  // namespace maquette::direct
