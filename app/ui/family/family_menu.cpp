// The actions on part families.
#include "app/report/csv_writer.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/family/family_analysis.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/family/recognition/label.hpp"
#include "modeler/platform/files.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;
using Pick = FamilyPanels::Pick;
using AnalysisPtr = std::shared_ptr<const FamilyAnalysis>;

fs::path folder_of(Session& session) {
  const std::shared_ptr<const FamilyAnalysis> analysis = session.family_editor().analysis();
  const std::vector<Recent>& recent = session.preferences().recent;
  return fs::absolute(analysis && !analysis->inputs.empty() ? analysis->inputs[0]
                      : recent.empty()                      ? "here"
                                                            : recent[0].file)
      .parent_path();
}

std::string csv_of(const family::Family& family, bool semicolons) {
  std::vector<std::string> titles{"Size name"};
  for (const family::Variable& variable : family.variables) {
    titles.push_back(variable.name + (variable.measure == Measure::length ? " (mm)" : ""));
  }
  report::CsvWriter writer(titles, semicolons);
  for (const std::vector<std::string>& cells : cells_of(family)) {
    std::map<std::string, report::CsvWriter::Cell> row{{titles[0], cells[0]}};
    for (std::size_t column = 1; column < cells.size(); ++column) {
      const double drawn = family.variables[column - 1].drawn;
      const auto is_given = [&](const family::Size& size) {
        return size.values.contains(family.variables[column - 1].name);
      };
      if (const std::optional<double> value = try_number(cells[column])) {
        row[titles[column]] = report::CsvWriter::Exact{*value};
      } else if (!family.variables[column - 1].is_derived &&
                 std::ranges::none_of(family.sizes, is_given)) {
        row[titles[column]] = report::CsvWriter::Exact{drawn};
      }
    }
    writer.add(row);
  }
  return writer.take();
}

// Runs an action after the edits that are on their way, such as that of a cell that was just left.
void when_settled(Session& session, const std::function<void(const AnalysisPtr&)>& action) {
  session.background().add(
      [&session, action](const Context&) -> Background::Finish {
        return [&session, action] {
          if (const AnalysisPtr analysis = session.family_editor().analysis()) {
            action(analysis);
          }
        };
      },
      Topic::edit);
}

void ask_to_write_table(Panels& panels) {
  Session& session = panels.session;
  const auto write = [&session](const fs::path& file, const AnalysisPtr& analysis) {
    const bool semicolons = session.preferences().settings.semicolons;
    session.background().add(
        [=, &session](const Context&) -> Background::Finish {
          write_file(file, csv_of(analysis->family, semicolons));
          return [&session, file] {
            session.say(Message::Level::info, fmt::format("Wrote {}.", file.string()));
          };
        },
        Topic::edit);
  };
  panels.files.ask_to_write(
      "Write the table",
      folder_of(session) / (session.family_editor().analysis()->family.name + " sizes.csv"),
      [&session, write](const fs::path& file) {
        when_settled(session, std::bind_front(write, file));
      });
}

void open_example(Session& session) {
  const commands::Demo& demo = *std::ranges::find_if(
      commands::all_demos(), [](const commands::Demo& one) { return !one.drawing.empty(); });
  session.family_editor().open_text(std::string(demo.name) + ".dxf", std::string(demo.drawing),
                                    std::string(demo.table));
}

std::string last_line_of(const std::function<void(const Context&)>& command,
                         const Context& context) {
  const std::string said = output_of(command, context);
  return said.substr(said.rfind('\n') + 1);
}

// Writes the family's files. A neutral file that is the family's source is not written over, and so
// does not keep the edits.
void write_files(Session& session, const fs::path& folder, const AnalysisPtr& analysis) {
  const auto write = [&session, folder, analysis](const Context& context) -> Background::Finish {
    std::vector<std::string> notices;
    const std::string said = last_line_of(
        [&](const Context& own) {
          write_family({analysis->family, analysis->inputs}, folder, own);
        },
        noting(context, notices, analysis->source->file));
    return [&session, folder, analysis, notices, said] {
      // The status bar shows the last notice, which tells how many sizes have files.
      for (const std::string& notice : notices) {
        session.say(Message::Level::notice, notice);
      }
      session.say(notices.empty() ? Message::Level::info : Message::Level::notice,
                  notices.empty() ? said : said + ' ' + notices.back());
      if (std::error_code failure; !fs::equivalent(folder / (analysis->family.name + ".neutral"),
                                                   analysis->source->file, failure)) {
        session.family_editor().kept = analysis;
      }
    };
  };
  session.background().add(write, Topic::edit);
}

void place(Session& session, commands::Arguments arguments, const std::function<void()>& select,
           const AnalysisPtr& analysis) {
  arguments["--size"] = {std::to_string(session.family_editor().row() + 1)};
  const auto add = [=](const Context& context) {
    place_member(analysis->family, arguments, context);
  };
  session.start(
      true,
      [add](project::Document&, const Context& context) { return last_line_of(add, context); },
      [&session, select, analysis] {
        select();
        if (session.family_editor().analysis() == analysis) {
          session.family_editor().close();
        }
      });
}

}  // namespace

void ask_for_drawing(Panels& panels) {
  panels.files.ask_to_open(
      "Open a drawing", "A DXF file whose dimensions name variables, or a neutral file.",
      folder_of(panels.session), std::array<std::string_view, 2>{".dxf", ".neutral"},
      [&](const fs::path& file) { panels.session.family_editor().open(file); });
}

void ask_for_table(Panels& panels) {
  panels.files.ask_to_open(
      "Read a table of sizes", "It has a column for each variable, and a row for each size.",
      folder_of(panels.session), std::array<std::string_view, 4>{".csv", ".tsv", ".txt", ".xlsx"},
      [&](const fs::path& file) { panels.session.family_editor().read_table(file); });
}

void ask_to_rename(Panels& panels, const std::string& variable) {
  if (!panels.session.family_editor().analysis()->source->sheet) {
    return;
  }
  panels.prompt.ask("Name the variable", "Dimensions that have one name have one size.", variable,
                    [&panels, variable](const std::string& typed) {
                      const std::string name(trim(typed));
                      family::require_variable_name(name);
                      if (name != variable) {
                        panels.session.family_editor().rename(variable, name);
                      }
                    });
}

void ask_to_write_family(Panels& panels) {
  Session& session = panels.session;
  panels.prompt.ask(
      "Write the family",
      "The folder for its neutral file, its AutoLISP module, and each size's drawing and solid:",
      (folder_of(session) / (session.family_editor().analysis()->family.name + " family")).string(),
      [&session](const std::string& folder) {
        when_settled(session,
                     std::bind_front(write_files, std::ref(session), fs::path(trim(folder))));
      });
}

void ask_to_place(Panels& panels) {
  Session& session = panels.session;
  const Occurrence node = place_for_new(session.view_state());
  const std::string parent = session.view_state().tree().path_of(node);
  const std::function<void()> select = select_last_in(session.view_state(), node);
  panels.prompt.ask(
      "Place the part", fmt::format("Its name in {}:", parent),
      session.family_editor().analysis()->family.name,
      [&session, parent, select](const std::string& name) {
        when_settled(
            session,
            std::bind_front(place, std::ref(session),
                            commands::Arguments{{"PARENT", {parent}}, {"NAME", {name}}}, select));
      });
}

void ask_to_close_family(Panels& panels) {
  FamilyEditor& family_editor = panels.session.family_editor();
  if (family_editor.has_unkept_edits()) {
    family_editor.kept = family_editor.analysis();
    panels.session.say(Message::Level::error,
                       "What you have changed in this family is in no file yet. Write its files to "
                       "keep it, or close it again to drop it.");
  } else {
    family_editor.close();
  }
}

void add_family_openers(Menus& menus, Panels& panels) {
  menus.add_block(
      {{"Part family from a drawing…", {}, true, [&] { ask_for_drawing(panels); }},
       {"Part family from the example drawing", {}, true, [&] { open_example(panels.session); }}});
}

void add_family_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  FamilyEditor& family_editor = session.family_editor();
  FamilyPanels& bench = panels.bench;
  const std::shared_ptr<const FamilyAnalysis> analysis = family_editor.analysis();
  const auto picking = [&](const char* label, int key, Pick pick) {
    return Action{
        label,
        {key},
        {analysis->source->sheet.has_value(), "This family was read without its drawing."},
        [&bench, pick] { bench.begin_picking(pick); },
        bench.pick() == pick};
  };
  const auto page = [&](const char* label, int key, FamilyPanels::Page own) {
    return Action{label, {key}, true, [&bench, own] { bench.page = own; }, bench.page == own};
  };
  const auto step = [&](const char* label, int key, int by) {
    return Action{
        label,
        {key},
        {family_editor.row() + by < analysis->faults.size(), "The table has no further size."},
        [&, by] {
          family_editor.show(family_editor.row() + by);
          bench.page = FamilyPanels::Page::size;
        }};
  };

  menus.begin(Menu::file);
  add_family_openers(menus, panels);
  menus.add_block(
      {{"Read a table…", {GLFW_KEY_T, with_control}, true, [&] { ask_for_table(panels); }},
       {"Write the table…", {}, true, [&] { ask_to_write_table(panels); }},
       {"Write the files…", {GLFW_KEY_S, with_control}, true, [&] { ask_to_write_family(panels); }},
       {"Place this size in the mock-up…",
        {},
        session.snapshot() && analysis->family.sweep != family::Sweep::none,
        [&] { ask_to_place(panels); }}});
  menus.add_block(
      {{"Close the family", {GLFW_KEY_W, with_control}, true, [&] { ask_to_close_family(panels); }},
       {"Quit", {GLFW_KEY_Q, with_control}, true, [&] { panels.wants_to_quit = true; }}});
  menus.begin(Menu::edit);
  menus.add_block({{"Undo",
                    {GLFW_KEY_Z, with_control},
                    {family_editor.can_undo(false), "You have changed nothing in this family."},
                    [&] { family_editor.undo(false); }},
                   {"Redo",
                    {GLFW_KEY_Y, with_control},
                    {family_editor.can_undo(true), "You have undone nothing."},
                    [&] { family_editor.undo(true); }},
                   {"Stop picking",
                    {GLFW_KEY_ESCAPE},
                    bench.pick() != Pick::view,
                    [&] { bench.begin_picking(Pick::view); }},
                   {"Cancel the work", {GLFW_KEY_ESCAPE}, session.background().is_busy(), [&] {
                      session.background().cancel();
                    }}});
  menus.add_block({picking("Pick the base point", GLFW_KEY_B, Pick::base),
                   picking("Dimension along X", GLFW_KEY_X, Pick::along_x),
                   picking("Dimension along Y", GLFW_KEY_Y, Pick::along_y),
                   picking("Aligned dimension", GLFW_KEY_L, Pick::straight),
                   picking("Diameter or radius", GLFW_KEY_D, Pick::round),
                   picking("Angle", GLFW_KEY_A, Pick::angle)});
  menus.begin(Menu::view);
  menus.add_block({page("Drawing", GLFW_KEY_1, FamilyPanels::Page::drawing),
                   page("Groups", GLFW_KEY_2, FamilyPanels::Page::groups),
                   page("Size", GLFW_KEY_3, FamilyPanels::Page::size)});
  menus.add_block({step("Next size", GLFW_KEY_DOWN, 1),
                   step("Previous size", GLFW_KEY_UP, -1),
                   {"Fit all", {GLFW_KEY_F}, true, [&] { bench.fit(); }}});
}

}  // namespace maquette::ui
