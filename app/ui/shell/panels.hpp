// The panels and dialogs around one session: what menus, keys and other panels can reach.
#pragma once

#include "app/ui/assembly/changes_panel.hpp"
#include "app/ui/assembly/move_panel.hpp"
#include "app/ui/assembly/properties_panel.hpp"
#include "app/ui/assembly/tree_panel.hpp"
#include "app/ui/compare/compare_panel.hpp"
#include "app/ui/compare/compare_view.hpp"
#include "app/ui/design/function_panel.hpp"
#include "app/ui/design/process_panel.hpp"
#include "app/ui/family/family_bench.hpp"
#include "app/ui/help/keys_dialog.hpp"
#include "app/ui/help/manual_dialog.hpp"
#include "app/ui/motion/mechanism_panel.hpp"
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
#include "app/ui/viewport/views_panel.hpp"

namespace maquette::ui {

/// Where a tab stands: with the details, with the lists over those, or with the tables under the
/// view.
enum class TabArea : std::uint8_t { details, lists, tables };

/// Nothing if the workspace does not have that tab.
std::optional<TabArea> area_of(Tab tab, Workspace workspace);

struct Panels {
  Session& session;
  TreePanel tree;
  ViewPanel view;
  PropertiesPanel properties;
  MovePanel move;
  MechanismPanel mechanism;
  FindingDetails details;
  ProblemsPanel problems;
  FindingsPanel findings;
  ViewsPanel views;
  MatrixPanel matrix;
  RulesPanel rules;
  ChangesPanel changes;
  ParametersPanel parameters;
  ProcessPanel process;
  FunctionPanel function;
  MachiningPanel machining;
  ConsolePanel console;
  FamilyPanels bench;
  CompareTool comparison;
  CompareView compare_view;
  CompareList compare_list;
  FileDialog files;
  ImportDialog imports;
  Prompt prompt;
  EditForm form;
  Palette palette;
  MaterialsDialog materials;
  ManualDialog manual;
  KeysDialog keys;

  Workspace workspace = Workspace::review;
  bool is_presenting = false;
  bool wants_to_quit = false;

  std::vector<Tab> tabs_to_show;  ///< Tabs to bring to the front at the next chance.
  std::set<Tab> asked_for;  ///< A tab that is seldom needed is there only while it is in this.

  /// Which of the problems and the findings the arrow keys step through.
  Tab list = Tab::problems;

  /// Those of the present workspace, or of the part family that has the window.
  Docks& docks();

  /// Closes the editors of the other workspaces. Edit part opens the selected part, if there is
  /// one.
  void switch_to(Workspace next);

  /// Brings a tab to the front, in another workspace if this one does not have it.
  void bring_to_front(Tab tab);

  /// As above, and opens the tab's panel if the user has collapsed that.
  void show(Tab tab);

  /// Forgets the filters and the open rows of the file that was open before.
  void start_afresh();
};

}  // namespace maquette::ui
