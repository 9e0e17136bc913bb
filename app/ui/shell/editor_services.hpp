// What the sketch, part and layout editors and the edit form need of the session. They cannot open
// files, start checks or reach the other tools.
#pragma once

#include "app/commands/command.hpp"
#include "app/project/document.hpp"
#include "app/ui/shell/background.hpp"
#include "app/ui/shell/ids.hpp"
#include "app/ui/viewport/view_state.hpp"
#include "db/team/link.hpp"

namespace maquette::ui {

class LayoutEditor;
class PartEditor;
class SketchEditor;

/// A document at one moment. Only tasks may touch `document`; the rest never changes.
struct Snapshot {
  std::shared_ptr<project::Document> document;
  std::string name;
  std::filesystem::path file;  ///< Empty for a demo.
  bool is_project = false;
  std::shared_ptr<const assembly::Mockup> mockup;
  std::shared_ptr<const db::Records> records;
  std::vector<db::Step> history;
  std::int64_t edition = 0;
  std::optional<db::Link> link = {};  ///< Nothing unless it is shared.
  std::vector<db::Conflict> conflicts = {};
};

/// Call it in a task. `name` is for a document that has no file.
std::shared_ptr<const Snapshot> snapshot_of(const std::shared_ptr<project::Document>& document,
                                            const std::string& name);

class EditorServices {
 public:
  virtual ~EditorServices() = default;

  /// The document as it is shown. It is null while nothing is open.
  virtual const std::shared_ptr<const Snapshot>& snapshot() const = 0;
  virtual LengthUnit unit() const = 0;
  virtual ViewState& view_state() = 0;
  virtual Background& background() = 0;

  /// Runs a command in the background, and shows its line in the console. `then` is called if the
  /// command succeeds.
  void run(std::string_view name, const commands::Arguments& arguments = {},
           const std::function<void()>& then = {}) {
    run_command(name, arguments, then);
  }

  virtual void say(Message::Level level, std::string text) = 0;

  virtual SketchEditor& sketch_editor() = 0;
  virtual PartEditor& part_editor() = 0;
  virtual LayoutEditor& layout_editor() = 0;

  /// These open an editor and close all other tools. The feature 0 stands for the part's last
  /// feature that has an outline.
  virtual void begin_sketching(Occurrence node, feature::Number number) = 0;
  virtual void begin_modelling(Occurrence node) = 0;
  virtual void begin_layout() = 0;

 private:
  virtual void run_command(std::string_view name, const commands::Arguments& arguments,
                           const std::function<void()>& then) = 0;
};

}  // namespace maquette::ui
