// What the family editor's tasks work out, off the window's thread.
#pragma once

#include "app/ui/family/family_editor.hpp"

namespace maquette::ui {

/// A context whose notices go into the list, without the file's name, since they are shown beside
/// the drawing.
commands::Context noting(commands::Context context, std::vector<std::string>& notices,
                         const std::filesystem::path& file);

/// Analyses a family afresh from the source, order, inputs and reading notices of `given`. Throws
/// `Error`.
FamilyAnalysis analyse_family(const FamilyAnalysis& given, const commands::Context& context);

SizePreview preview_of(const std::shared_ptr<const FamilyAnalysis>& analysis, std::size_t row,
                       const commands::Context& context);

/// The size table that the cells give. Columns that are empty all the way down are left out, and
/// their variables stay as drawn.
std::optional<family::SizeTable> table_from(const SizeCells& cells,
                                            std::span<const family::Variable> variables);

}  // namespace maquette::ui
