// Decodes one entity of a DXF file.
#pragma once

#include "modeler/exchange/dxf/dxf_records.hpp"

namespace maquette::exchange {

/// The map from the plane that an entity is drawn in to the plane of its block, seen from above.
Eigen::Affine2d block_from_entity(const DxfRecord& entity);

/// `records` are an entity's own and those of its vertices. Adds all strokes as outline, and
/// returns false for an unknown type. Errors begin with the line.
bool decode_entity(std::span<const DxfRecord> records, const Eigen::Affine2d& sheet_from_block,
                   Drawing& drawing);

/// Nothing if the dimension is of an unknown kind, or measures nothing.
std::optional<Dimension> decode_dimension(const DxfRecord& record,
                                          const Eigen::Affine2d& sheet_from_block);

}  // namespace maquette::exchange
