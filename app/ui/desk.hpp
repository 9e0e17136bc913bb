// The panels and dialogs around one session: what menus, keys and other panels can reach.
#pragma once

#include "app/ui/changes_panel.hpp"
#include "app/ui/console_panel.hpp"
#include "app/ui/dialogs.hpp"
#include "app/ui/family_bench.hpp"
#include "app/ui/feature_panels.hpp"
#include "app/ui/file_dialog.hpp"
#include "app/ui/finding_details.hpp"
#include "app/ui/findings_panel.hpp"
#include "app/ui/function_panel.hpp"
#include "app/ui/import_dialog.hpp"
#include "app/ui/materials_dialog.hpp"
#include "app/ui/matrix_panel.hpp"
#include "app/ui/move_panel.hpp"
#include "app/ui/parameters_panel.hpp"
#include "app/ui/process_panel.hpp"
#include "app/ui/properties_panel.hpp"
#include "app/ui/rules_panel.hpp"
#include "app/ui/tree_panel.hpp"
#include "app/ui/view_panel.hpp"

namespace maquette::ui {

enum class Tab : std::uint8_t {
  properties,
  move,
  measure,
  display,  // On the right.
  findings,
  matrix,
  fits,
  rules,
  views,
  changes,
  sequence,
  parameters,
  process,
  plan,
  graph,
  machining,
  history,
  console,
  messages,
};

struct Desk {
  Session& session;
  TreePanel tree;
  ViewPanel view;
  PropertiesPanel properties;
  MovePanel move;
  FindingDetails details;
  FindingsPanel findings;
  MatrixPanel matrix;
  RulesPanel rules;
  ChangesPanel changes;
  ParametersPanel parameters;
  ProcessPanel process;
  FunctionPanel function;
  MachiningPanel machining;
  ConsolePanel console;
  FamilyBench bench;
  FileDialog files;
  ImportDialog imports;
  Prompt prompt;
  EditForm form;
  Palette palette;
  MaterialsDialog materials;

  std::vector<Tab> tabs_to_show;  ///< At the next chance.

  bool wants_to_quit = false;

  void show(Tab tab) { tabs_to_show.push_back(tab); }
};

}  // namespace maquette::ui
