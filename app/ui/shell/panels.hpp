// The panels and dialogs around one session: what menus, keys and other panels can reach.
#pragma once

#include "app/ui/assembly/changes_panel.hpp"
#include "app/ui/assembly/move_panel.hpp"
#include "app/ui/assembly/properties_panel.hpp"
#include "app/ui/assembly/tree_panel.hpp"
#include "app/ui/design/function_panel.hpp"
#include "app/ui/design/process_panel.hpp"
#include "app/ui/family/family_bench.hpp"
#include "app/ui/part/feature_panels.hpp"
#include "app/ui/part/parameters_panel.hpp"
#include "app/ui/review/finding_details.hpp"
#include "app/ui/review/findings_panel.hpp"
#include "app/ui/review/materials_dialog.hpp"
#include "app/ui/review/matrix_panel.hpp"
#include "app/ui/review/problems_panel.hpp"
#include "app/ui/review/rules_panel.hpp"
#include "app/ui/shell/console_panel.hpp"
#include "app/ui/shell/dialogs.hpp"
#include "app/ui/shell/file_dialog.hpp"
#include "app/ui/shell/import_dialog.hpp"
#include "app/ui/viewport/view_panel.hpp"

namespace maquette::ui {

struct Panels {
  Session& session;
  TreePanel tree;
  ViewPanel view;
  PropertiesPanel properties;
  MovePanel move;
  FindingDetails details;
  ProblemsPanel problems;
  FindingsPanel findings;
  MatrixPanel matrix;
  RulesPanel rules;
  ChangesPanel changes;
  ParametersPanel parameters;
  ProcessPanel process;
  FunctionPanel function;
  MachiningPanel machining;
  ConsolePanel console;
  FamilyPanels bench;
  FileDialog files;
  ImportDialog imports;
  Prompt prompt;
  EditForm form;
  Palette palette;
  MaterialsDialog materials;

  std::vector<Tab> tabs_to_show;  ///< Tabs to bring to the front at the next chance.

  Tab list =
      Tab::problems;  ///< Which of the problems and the findings the arrow keys step through.

  bool wants_to_quit = false;

  void show(Tab tab) { tabs_to_show.push_back(tab); }
};

}  // namespace maquette::ui
