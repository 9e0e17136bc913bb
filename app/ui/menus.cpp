#include "app/ui/menus.hpp"

#include "app/report/csv.hpp"
#include "app/report/html.hpp"
#include "modeler/base/files.hpp"
#include "render/context.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;
using commands::Context;

using Writer = std::function<std::string(Progress&)>;

// `prepare` takes what is to be written at the moment when the name is chosen.
void ask_to_write(Desk& desk, const char* title, std::string_view ending,
                  const std::function<Writer()>& prepare) {
  Session& session = desk.session;
  const fs::path suggestion = fs::path(session.snapshot()->name).stem().concat(ending);
  desk.files.ask_to_write(
      title, session.snapshot()->file.parent_path() / suggestion,
      [&session, prepare](const fs::path& file) {
        session.start(
            false, [file, write = prepare()](commands::Document& document, const Context& context) {
              document.protect_from(file);
              write_file(file, write(context.progress));
              return fmt::format("Wrote {}.", file.string());
            });
      });
}

void write_report(Desk& desk) {
  ask_to_write(desk, "Write the report", " review.html", [&desk]() -> Writer {
    Session& session = desk.session;
    const report::HtmlOptions options{session.snapshot()->name,
                                      {.y_up = session.stage().view().camera.y_up},
                                      session.unit(),
                                      desk.findings.arrangement.suppressed};
    return [options, review = session.review()](Progress& progress) {
      return check_html(*review, options, progress);
    };
  });
}

void write_findings(Desk& desk) {
  ask_to_write(desk, "Write the findings", " findings.csv", [&desk]() -> Writer {
    return [review = desk.session.review(), suppressed = desk.findings.arrangement.suppressed,
            semicolons = desk.session.preferences().settings.semicolons](Progress&) {
      return check_csv(*review, suppressed, semicolons);
    };
  });
}

void write_bom(Desk& desk, bool indented) {
  ask_to_write(desk, "Write the parts list", " parts.csv",
               [&session = desk.session, indented]() -> Writer {
                 return [indented, mockup = session.snapshot()->mockup,
                         semicolons = session.preferences().settings.semicolons](Progress&) {
                   return bom_csv(report::list_parts(*mockup, indented), indented, semicolons);
                 };
               });
}

void write_picture(Desk& desk) {
  ask_to_write(desk, "Write a picture", ".png", [&stage = desk.session.stage()]() -> Writer {
    return [view = stage.view(), scene = stage.scene()](Progress& progress) {
      progress.begin("Drawing");
      const render::HeadlessContext opengl;
      render::Renderer renderer;
      renderer.draw(*scene, view);
      return render::to_png(renderer.read());
    };
  });
}

void add_file_menu(Menus& menus, Desk& desk) {
  Session& session = desk.session;
  const bool is_open = session.snapshot() != nullptr;
  const bool is_checked = is_open && session.review_is_current();
  menus.begin("File");
  menus.add_block({{"Open…", {GLFW_KEY_O, with_control}, true, [&] {
                      const std::vector<Recent>& recent = session.preferences().recent;
                      desk.files.ask_to_open(recent.empty() ? "." : recent[0].file.parent_path(),
                                             [&](const fs::path& file) { session.open(file); });
                    }}});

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
  for (const auto& [label, name] : {std::pair("Chinese (GBK)", "gbk"),
                                    {"Cyrillic (CP1251)", "cp1251"},
                                    {"Japanese (Shift-JIS)", "shift-jis"},
                                    {"Korean (CP949)", "cp949"},
                                    {"Western (Latin-1)", "latin1"}}) {
    encodings.push_back(
        {label,
         {},
         is_open && !session.snapshot()->is_project && !session.snapshot()->file.empty(),
         [&session, encoding = name] { session.open(session.snapshot()->file, encoding); }});
  }
  menus.add_submenu("Read names as", encodings);

  menus.add_block({{"Keep as a project…",
                    {GLFW_KEY_S, with_control},
                    is_open && !session.snapshot()->is_project,
                    [&] { desk.files.ask_for_project(session); }}});
  menus.add_block(
      {{"Report as HTML…", {GLFW_KEY_R, with_control}, is_checked, [&] { write_report(desk); }},
       {"Findings as CSV…",
        {GLFW_KEY_R, with_control | with_shift},
        is_checked,
        [&] { write_findings(desk); }},
       {"Parts list (BOM) as CSV…", {}, is_open, [&] { write_bom(desk, false); }},
       {"Indented BOM as CSV…", {}, is_open, [&] { write_bom(desk, true); }},
       {"Picture as PNG…", {GLFW_KEY_P, with_control}, is_open, [&] { write_picture(desk); }}});
  menus.add_block({{"Quit", {GLFW_KEY_Q, with_control}, true, [&] { desk.wants_to_quit = true; }}});
}

void add_edit_menu(Menus& menus, Desk& desk) {
  Session& session = desk.session;
  const bool is_open = session.snapshot() != nullptr;
  menus.begin("Edit");
  menus.add_block(
      {{"Undo", {GLFW_KEY_Z, with_control}, session.can_undo(), [&] { session.run("undo"); }},
       {"Redo", {GLFW_KEY_Y, with_control}, session.can_redo(), [&] { session.run("redo"); }},
       {"History", {GLFW_KEY_H, with_control}, true, [&] { desk.show(Tab::history); }},
       {"Cancel the work", {GLFW_KEY_ESCAPE}, session.background().is_busy(), [&] {
          session.background().cancel();
        }}});
  menus.add_block({{"Move…",
                    {GLFW_KEY_M},
                    session.stage().selection().size() == 1,
                    [&] {
                      desk.show(Tab::properties);
                      desk.properties.focus_move();
                    }},
                   {"Materials…", {}, is_open, [&] { desk.materials.open(); }}});
}

void add_review_menu(Menus& menus, Desk& desk) {
  Session& session = desk.session;
  Stage& stage = session.stage();
  const bool is_open = session.snapshot() != nullptr;
  const bool is_checked = is_open && session.review_is_current();
  const bool has_finding = stage.finding() != nullptr;
  const auto step = [&](int by) {
    return [&desk, by] {
      desk.show(Tab::findings);
      desk.findings.step(desk.session, by);
    };
  };
  const auto mark = [&](const char* label, Chord chord, const char* status) {
    return Action{label, chord, has_finding,
                  [&session, status] { decide(session, "--status", status); }};
  };
  const auto option = [&](const char* label, bool& value) {
    return Action{label,
                  {},
                  is_open,
                  [&] {
                    value = !value;
                    session.check();
                  },
                  value};
  };

  menus.begin("Review");
  menus.add_block({{"Next finding", {GLFW_KEY_DOWN}, is_checked, step(1)},
                   {"Previous finding", {GLFW_KEY_UP}, is_checked, step(-1)},
                   {"Open the group",
                    {GLFW_KEY_RIGHT},
                    has_finding,
                    [&] { desk.findings.unfold(session, true); }},
                   {"Close the group", {GLFW_KEY_LEFT}, has_finding, [&] {
                      desk.findings.unfold(session, false);
                    }}});
  menus.add_block({{"Section through the finding",
                    {GLFW_KEY_X},
                    has_finding,
                    [&] { stage.cut_findings(!stage.cuts_findings()); },
                    stage.cuts_findings()},
                   {"Show the overlap's volume",
                    {GLFW_KEY_V},
                    has_finding,
                    [&] { stage.show_overlaps(!stage.shows_overlaps()); },
                    stage.shows_overlaps()}});
  menus.add_block({mark("Approve", {GLFW_KEY_A}, "approved"),
                   mark("Mark as reviewed", {GLFW_KEY_R}, "reviewed"),
                   mark("Mark as active", {GLFW_KEY_A, with_shift}, "active"),
                   mark("Mark as new", {}, "new"),
                   {"Write a note", {GLFW_KEY_ENTER}, has_finding, [&] {
                      desk.show(Tab::properties);
                      desk.details.focus_note();
                    }}});
  menus.add_block({{"Matrix", {}, true, [&] { desk.show(Tab::matrix); }},
                   {"Rules", {}, true, [&] { desk.show(Tab::rules); }},
                   {"New rule for these parts", {}, has_finding || !stage.selection().empty(), [&] {
                      desk.show(Tab::rules);
                      desk.rules.suggest(stage);
                    }}});
  interference::Settings& settings = session.check_settings();
  menus.add_block({{"Check again", {GLFW_KEY_F5}, is_open, [&] { session.check(); }},
                   option("List contacts", settings.contacts),
                   option("Check bodies within parts", settings.scope.bodies),
                   option("Compute all volumes", settings.volumes)});
}

void add_settings_menu(Menus& menus, Desk& desk) {
  Preferences& preferences = desk.session.preferences();
  Settings& settings = preferences.settings;
  const auto resize = [&](float by) {
    return
        [&settings, by] { settings.zoom = std::clamp(settings.zoom + by, least_zoom, most_zoom); };
  };
  const bool inches = settings.unit == LengthUnit::inch;

  menus.begin("Settings");
  menus.add_block(
      {{"Dark theme",
        {GLFW_KEY_D, with_control},
        true,
        [&] { settings.dark = !settings.dark; },
        settings.dark},
       {"Larger text", {GLFW_KEY_EQUAL, with_control}, settings.zoom < most_zoom, resize(0.125F)},
       {"Smaller text",
        {GLFW_KEY_MINUS, with_control},
        settings.zoom > least_zoom,
        resize(-0.125F)},
       {"Reset the layout", {GLFW_KEY_0, with_control}, true, [&] {
          preferences.layout = {};
          settings.zoom = 1;
        }}});
  menus.add_block(
      {{"Inches",
        {GLFW_KEY_U, with_control},
        true,
        [&settings, inches] { settings.unit = inches ? LengthUnit::millimetre : LengthUnit::inch; },
        inches},
       {"CSV with semicolons and decimal commas",
        {},
        true,
        [&] { settings.semicolons = !settings.semicolons; },
        settings.semicolons}});
  std::vector<Action> presets;
  for (const std::string_view name : mouse_preset_names) {
    const auto preset = static_cast<MousePreset>(presets.size());
    presets.push_back({std::string(name),
                       {},
                       true,
                       [&settings, preset] { settings.mouse = preset; },
                       settings.mouse == preset});
  }
  menus.add_submenu("Mouse", presets);
}

}  // namespace

void Menus::add_block(std::vector<Action> block) {
  block.front().starts_block = !actions.empty() && actions.back().menu == menu_;
  add_submenu({}, std::move(block));
}

void Menus::add_submenu(std::string_view submenu, std::vector<Action> items) {
  for (Action& item : items) {
    item.menu = menu_;
    item.submenu = submenu;
    actions.push_back(std::move(item));
  }
}

std::vector<Action> list_actions(Desk& desk) {
  Menus menus;
  for (const auto add : {add_file_menu, add_edit_menu, add_view_menu, add_parts_menu,
                         add_review_menu, add_tools_menu, add_settings_menu}) {
    add(menus, desk);
  }
  return std::move(menus.actions);
}

}  // namespace maquette::ui
