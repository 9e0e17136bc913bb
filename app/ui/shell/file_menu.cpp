// The menu that opens and writes files.
#include "app/report/csv.hpp"
#include "app/report/html.hpp"
#include "app/report/pictures/captions.hpp"
#include "app/report/problems/problems.hpp"
#include "app/report/problems/screws.hpp"
#include "app/ui/assembly/edit_requests.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/platform/files.hpp"
#include "render/context.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;

using Writer = std::function<std::string(const Context&)>;

// `prepare` takes what is to be written at the moment when the name is chosen.
void ask_to_write(Panels& panels, const char* title, std::string_view ending,
                  const std::function<Writer()>& prepare) {
  Session& session = panels.session;
  const fs::path suggestion = fs::path(session.snapshot()->name).stem().concat(ending);
  panels.files.ask_to_write(
      title, session.snapshot()->file.parent_path() / suggestion,
      [&session, prepare](const fs::path& file) {
        session.start(
            false, [file, write = prepare()](project::Document& document, const Context& context) {
              commands::protect(file, document);
              write_file(file, write(context));
              return fmt::format("Wrote {}.", file.string());
            });
      });
}

void write_report(Panels& panels) {
  ask_to_write(panels, "Write the report", " review.html", [&panels]() -> Writer {
    Session& session = panels.session;
    const report::HtmlOptions options{session.snapshot()->name,
                                      {.y_up = session.view_state().view().camera.y_up},
                                      session.unit(),
                                      panels.findings.arrangement.suppressed};
    return [options, review = session.review()](const Context& context) {
      report::HtmlOptions all = options;
      all.edits = context.document->edits();
      return check_html(*review, all, context.progress, context.notice);
    };
  });
}

void write_problems(Panels& panels) {
  ask_to_write(panels, "Write the problems", " problems.csv", [&panels]() -> Writer {
    return [review = panels.session.review(), suppressed = panels.findings.arrangement.suppressed,
            semicolons = panels.session.preferences().settings.semicolons](const Context&) {
      return report::problems_csv(*review, suppressed, semicolons);
    };
  });
}

void write_findings(Panels& panels) {
  ask_to_write(panels, "Write the findings", " findings.csv", [&panels]() -> Writer {
    return [review = panels.session.review(), suppressed = panels.findings.arrangement.suppressed,
            semicolons = panels.session.preferences().settings.semicolons](const Context& context) {
      return report::check_csv(*review, suppressed, semicolons, context.progress);
    };
  });
}

void write_bom(Panels& panels, bool indented) {
  ask_to_write(panels, "Write the parts list", " parts.csv",
               [&session = panels.session, indented]() -> Writer {
                 return [indented, mockup = session.snapshot()->mockup,
                         semicolons = session.preferences().settings.semicolons](const Context&) {
                   return bom_csv(report::list_parts(*mockup, indented), indented, semicolons);
                 };
               });
}

void write_structure(Panels& panels, bool with_files) {
  Session& session = panels.session;
  commands::Arguments arguments{{"--structure", {""}}};
  arguments.set_flag("--files", with_files);
  arguments.set_flag("--semicolons", session.preferences().settings.semicolons);
  const fs::path name = fs::path(session.snapshot()->name).stem().concat(" structure.csv");
  panels.files.ask_to_write("Write the structure", session.snapshot()->file.parent_path() / name,
                            [&session, arguments](const fs::path& file) mutable {
                              arguments["-o"] = {file};
                              session.run("bom", arguments);
                            });
}

void write_picture(Panels& panels) {
  ask_to_write(
      panels, "Write a picture", ".png", [&view_state = panels.session.view_state()]() -> Writer {
        return [view = view_state.view(), scene = view_state.scene()](const Context& context) {
          context.progress.begin("Drawing");
          const render::HeadlessContext opengl;
          render::Renderer renderer;
          renderer.draw(*scene, view);
          render::Image picture = renderer.read();
          report::add_labels(picture, view);
          return render::to_png(picture);
        };
      });
}

void ask_to_export(Panels& panels, const std::string& ending, bool only_selected) {
  Session& session = panels.session;
  const ViewState& view_state = session.view_state();
  const Occurrences nodes = only_selected ? view_state.subjects() : Occurrences();
  std::string name = nodes.size() == 1
                         ? view_state.tree().part_at(nodes[0]).name
                         : fs::path(session.snapshot()->name).stem().string() + " export";
  std::ranges::replace(name, '/', '_');
  commands::Arguments arguments{{"--parts", paths_of(view_state.tree(), nodes)}};
  arguments.set_flag("--force", ending == ".step");  // The dialog has asked already.
  if (!view_state.view().camera.y_up && ending == ".glb") {
    arguments["--up"] = {"z"};
  }
  panels.files.ask_to_write(only_selected ? "Export the selection" : "Export the product",
                            session.snapshot()->file.parent_path() / (name + ending),
                            [&session, arguments](const fs::path& file) mutable {
                              arguments["-o"] = {file};
                              session.run("export", arguments);
                            });
}

std::vector<Action> exports(Panels& panels, bool only_selected, bool enabled) {
  std::vector<Action> formats;
  for (const exchange::Format& format : exchange::all_formats()) {
    if (format.write != nullptr) {
      formats.push_back({fmt::format("{}…", format.name), {}, enabled, [&, only_selected] {
                           ask_to_export(panels, std::string(split(format.written_endings, ' ')[0]),
                                         only_selected);
                         }});
    }
  }
  if (!only_selected) {
    formats.push_back(
        {"Structure table as CSV…", {}, enabled, [&] { write_structure(panels, false); }});
    formats.push_back(
        {"Structure table with STEP files…", {}, enabled, [&] { write_structure(panels, true); }});
  }
  return formats;
}

fs::path last_folder(Session& session) {
  const std::vector<Recent>& recent = session.preferences().recent;
  return recent.empty() ? "." : recent[0].file.parent_path();
}

void ask_to_open(Panels& panels) {
  std::vector<std::string_view> endings = exchange::import_endings();
  endings.insert(endings.end(), {".maq", ".dxf", ".neutral"});
  panels.files.ask_to_open("Open an assembly", "", last_folder(panels.session), endings,
                           [&](const fs::path& file) { panels.session.open(file); });
}

void ask_to_create(Panels& panels) {
  panels.files.ask_to_write("New project", last_folder(panels.session) / "product.maq",
                            [&](const fs::path& file) { panels.session.create(file); });
}

void ask_to_back_up(Panels& panels, bool compact) {
  Session& session = panels.session;
  const fs::path& own = session.snapshot()->file;
  const std::string name =
      fmt::format("{} {}.maq", own.stem().string(), db::time_now().substr(0, 10));
  panels.files.ask_to_write(compact ? "Write a small copy" : "Back up the project",
                            own.parent_path() / name, [&session, compact](const fs::path& file) {
                              commands::Arguments arguments{{"-o", {file}}};
                              // The dialog has asked whether to replace the file.
                              arguments.set_flag("--force", true);
                              arguments.set_flag("--compact", compact);
                              session.run("backup", arguments);
                            });
}

void ask_for_script(Panels& panels) {
  panels.files.ask_to_open(
      "Run a script", "A text file with a command on each line. It is undone as one step.",
      last_folder(panels.session), {},
      [&](const fs::path& file) { panels.session.run("run", {{"SCRIPT", {file}}}); });
}

}  // namespace

void write_screws(Panels& panels) {
  ask_to_write(panels, "Write the screwed joints", " screws.csv",
               [review = panels.session.review(), &session = panels.session]() -> Writer {
                 return [review,
                         semicolons = session.preferences().settings.semicolons](const Context&) {
                   return report::screws_csv(review->mockup->tree(), *review->joints, semicolons);
                 };
               });
}

void write_fits(Panels& panels) {
  ask_to_write(panels, "Write the fits", " fits.csv", [&session = panels.session]() -> Writer {
    return [snapshot = session.snapshot(),
            semicolons = session.preferences().settings.semicolons](const Context& context) {
      const assembly::Mockup& mockup = *snapshot->mockup;
      return report::fits_csv(
          mockup.tree(), list_fits(mockup, 0, snapshot->document->fit_up_cache(), context.progress),
          semicolons);
    };
  });
}

void write_offsets(Panels& panels) {
  ask_to_write(panels, "Write the moves", " moves.csv", [&session = panels.session]() -> Writer {
    return [mockup = session.snapshot()->mockup,
            semicolons = session.preferences().settings.semicolons](const Context&) {
      return report::offsets_csv(mockup->tree(), semicolons);
    };
  });
}

void add_file_menu(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  const Need is_open = need_product(session);
  const Need is_checked = need_check(session);
  const bool is_project = is_open && session.snapshot()->is_project;
  const bool is_source = is_open && !is_project && !session.snapshot()->file.empty();
  menus.begin(Menu::file);
  menus.add_block({{"New project…",
                    {GLFW_KEY_N, with_control},
                    true,
                    [&] { ask_to_create(panels); },
                    false,
                    ActionId::new_project},
                   {"Open…",
                    {GLFW_KEY_O, with_control},
                    true,
                    [&] { ask_to_open(panels); },
                    false,
                    ActionId::open}});

  std::vector<Action> recent;
  for (const Recent& entry : session.preferences().recent) {
    recent.push_back(
        {entry.file.string(), {}, true, [&session, file = entry.file] { session.open(file); }});
  }
  menus.add_submenu("Open recent", recent);
  std::vector<Action> demos;
  for (const commands::Demo& demo : commands::all_demos()) {
    demos.push_back({std::string(demo.name), {}, true, [&] { session.open(demo); }});
  }
  menus.add_submenu("Open a demo", demos);
  std::vector<Action> encodings;
  encodings.reserve(common_encodings.size());
  for (const auto& [label, name] : common_encodings) {
    encodings.push_back({label, {}, is_source, [&session, encoding = name] {
                           session.reopen_with("--encoding", encoding);
                         }});
  }
  menus.add_submenu("Read names as", encodings);
  menus.add_block({{"Read linked files outside its folder too", {}, is_source, [&] {
                      session.reopen_with("--outside", "");
                    }}});
  add_family_openers(menus, panels);

  menus.add_block(
      {{"Save as project…",
        {GLFW_KEY_S, with_control},
        is_open.and_then(
            {!is_project, "This is a project already, and each edit is saved as you make it."}),
        [&] { panels.files.ask_for_project(session); }},
       {"Back up…", {}, is_project, [&] { ask_to_back_up(panels, false); }},
       {"Small copy for mailing…", {}, is_project, [&] { ask_to_back_up(panels, true); }},
       {"Run a script…", {}, is_open, [&] { ask_for_script(panels); }}});
  menus.add_submenu("Export the product", exports(panels, false, is_open));
  menus.add_submenu("Export the selection",
                    exports(panels, true, !session.view_state().selection().empty()));
  add_compare_openers(menus, panels);
  add_share_menu(menus, panels);
  menus.add_block(
      {{"Report as HTML…",
        {GLFW_KEY_R, with_control},
        is_checked,
        [&] { write_report(panels); },
        false,
        ActionId::report},
       {"Problems as CSV…", {}, is_checked, [&] { write_problems(panels); }},
       {"Findings as CSV…",
        {GLFW_KEY_R, with_control | with_shift},
        is_checked,
        [&] { write_findings(panels); }},
       {"Parts list (BOM) as CSV…", {}, is_open, [&] { write_bom(panels, false); }},
       {"Indented BOM as CSV…", {}, is_open, [&] { write_bom(panels, true); }},
       {"Moves since import as CSV…", {}, is_open, [&] { write_offsets(panels); }},
       {"Picture as PNG…", {GLFW_KEY_P, with_control}, is_open, [&] { write_picture(panels); }}});
  menus.add_block({{"Quit",
                    {GLFW_KEY_Q, with_control},
                    true,
                    [&] { panels.wants_to_quit = true; },
                    false,
                    ActionId::quit}});
}

}  // namespace maquette::ui
