#include "app/ui/family/family_editor.hpp"

#include "app/ui/family/family_analysis.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"

#include <limits>

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;
using commands::FamilyOrder;
using commands::FamilySource;

// A dialog may outlive its family.
FamilyAnalysis copy_of(const FamilyAnalysis* analysis) {
  if (analysis == nullptr) {
    throw Error("The family has been closed.");
  }
  return *analysis;
}

}  // namespace

bool FamilyEditor::takes(const fs::path& file) {
  return is_among(".dxf .dwg .neutral", to_lower(file.extension().string()));
}

void FamilyEditor::start(const Step& step) {
  const std::shared_ptr<State> state = state_ ? state_ : std::make_shared<State>();
  background_.drop(Topic::size);
  background_.add([=, this](const Context& context) -> Background::Finish {
    const auto analysis = std::make_shared<const FamilyAnalysis>(
        analyse_family(step(state->analysis.get(), context), context));
    return [=, this] {
      if (!state->analysis || state->analysis->source != analysis->source) {
        kept = has_unkept_edits() ? kept : analysis;
        preview_.reset();
        row_ = 0;
      }
      if (state->analysis) {
        state->done.push_back(state->analysis);
        state->undone.clear();
      } else {
        state_ = state;
      }
      state->analysis = analysis;
      show(row_);
    };
  });
}

void FamilyEditor::open(const fs::path& file, const std::string& encoding) {
  start([=](const FamilyAnalysis*, const Context& context) {
    FamilyAnalysis analysis{.inputs = {file}};
    analysis.source = FamilySource::read(file, encoding.empty() ? "" : encoding_named(encoding),
                                         noting(context, analysis.reading_notices, file));
    return analysis;
  });
}

void FamilyEditor::open_text(const fs::path& name, std::string text, std::string table) {
  start([name, drawing = std::move(text), sizes = std::move(table)](const FamilyAnalysis*,
                                                                    const Context& context) {
    FamilyAnalysis analysis{FamilySource::from(drawing, name, "", context)};
    if (!sizes.empty()) {
      analysis.order.sweep = family::Sweep::revolve;
      analysis.order.table = family::read_size_table(
          sizes, "The table", "", "", variable_names(*analysis.source, analysis.order),
          context.notice, context.progress);
    }
    return analysis;
  });
}

void FamilyEditor::read_table(const fs::path& file) {
  start([file](const FamilyAnalysis* before, const Context& context) {
    FamilyAnalysis analysis = copy_of(before);
    analysis.order.table = family::read_size_table(
        read_file(file), file.filename().string(), "", "",
        variable_names(*analysis.source, analysis.order), context.notice, context.progress);
    analysis.inputs.push_back(file);
    return analysis;
  });
}

void FamilyEditor::edit(const std::function<void(FamilyOrder&, const FamilyAnalysis&)>& change) {
  start([change](const FamilyAnalysis* before, const Context&) {
    FamilyAnalysis analysis = copy_of(before);
    change(analysis.order, *before);
    return analysis;
  });
}

void FamilyEditor::edit_table(const std::function<void(SizeCells&)>& change) {
  edit([change](FamilyOrder& order, const FamilyAnalysis& before) {
    SizeCells cells = cells_of(before.family);
    change(cells);
    order.table = table_from(cells, before.family.variables);
  });
}

void FamilyEditor::add_size() {
  edit_table([row = row_](SizeCells& cells) { cells.emplace_back(cells.at(row))[0].clear(); });
  background_.add([this](const Context&) -> Background::Finish {
    return [this] { show(std::numeric_limits<std::size_t>::max()); };
  });
}

void FamilyEditor::rename(const std::string& variable, const std::string& name) {
  edit([=](FamilyOrder& order, const FamilyAnalysis& before) {
    if (before.family.find(variable) == nullptr || !before.source->sheet) {
      throw Error("The drawing no longer has a variable {}.", variable);
    }
    for (const std::string& given : given_names(before.source->sheet.value(), order.choices)) {
      if ((order.choices.names.contains(given) ? order.choices.names[given] : given) == variable) {
        order.choices.names[given] = name;
      }
    }
    order.depth = order.depth == variable ? name : order.depth;
    if (!order.table || order.table->titles().contains(name)) {
      return;
    }
    std::vector<family::Variable> variables = before.family.variables;
    std::ranges::find(variables, variable, &family::Variable::name)->name = name;
    SizeCells cells = cells_of(before.family);
    for (std::size_t column = 0; before.family.find(name) != nullptr && column < variables.size();
         ++column) {
      for (std::vector<std::string>& row :
           cells) {  // Two variables become one, which keeps its column.
        row[column + 1] = before.family.variables[column].name == variable ? "" : row[column + 1];
      }
    }
    order.table = table_from(cells, variables);
  });
}

void FamilyEditor::undo(bool redoes) {
  background_.add([this, redoes, state = state_](const Context&) -> Background::Finish {
    return [=, this] {
      if (Studies& from = redoes ? state->undone : state->done; !from.empty()) {
        (redoes ? state->done : state->undone)
            .push_back(std::exchange(state->analysis, from.back()));
        from.pop_back();
        show(row_);
      }
    };
  });
}

void FamilyEditor::show(std::size_t size) {
  const std::shared_ptr<const FamilyAnalysis> now = analysis();
  if (!now) {
    return;
  }
  row_ = std::min(size, now->faults.size() - 1);
  background_.drop(Topic::size);
  background_.add(
      [this, now, row = row_](const Context& context) -> Background::Finish {
        return [this, made = std::make_shared<const SizePreview>(preview_of(now, row, context))] {
          preview_ = made->analysis == analysis() ? made : preview_;
        };
      },
      Topic::size);
}

void FamilyEditor::close() {
  background_.drop(Topic::size);
  state_.reset();
  preview_.reset();
  row_ = 0;
}

}  // namespace maquette::ui
