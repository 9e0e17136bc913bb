// The actions that begin a comparison, and those that a comparison has.
#include "app/commands/document.hpp"
#include "app/commands/review/compare.hpp"
#include "app/project/baselines.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/exchange/formats.hpp"

namespace maquette::ui {
namespace {

namespace fs = std::filesystem;

// A project is reviewed before the next revision comes. Of two files, the older is the old one.
bool is_the_later(const fs::path& file, const Snapshot& open) {
  std::error_code ignored;
  return (open.is_project && file.extension() != ".maq") ||
         fs::last_write_time(file, ignored) >= fs::last_write_time(open.file, ignored);
}

void ask_for_a_revision(Panels& panels) {
  std::vector<std::string_view> endings = exchange::import_endings();
  endings.emplace_back(".maq");
  const auto start = [&panels](const fs::path& file, commands::Arguments arguments) {
    const bool is_later = is_the_later(file, *panels.session.snapshot());
    arguments["OLD"] = {is_later ? "" : file.string()};
    arguments["NEW"] = {is_later ? file.string() : ""};
    panels.comparison.compare(panels.session, arguments);
  };
  panels.files.ask_to_open(
      "Compare with", "Choose another revision of this product. Neither is changed.",
      panels.session.snapshot()->file.parent_path(), endings, [=, &panels](const fs::path& file) {
        if (file.extension() == ".maq") {
          start(file, {});
        } else {
          panels.session.ask_how_to_read(file, {}, std::bind_front(start, file));
        }
      });
}

void ask_for_a_baseline(Panels& panels) {
  panels.form.ask(panels.session,
                  {.title = "Make a baseline",
                   .command = "baseline",
                   .about = "It names the product as it is now, to compare with later.",
                   .fields = {{"NAME", "Name"}}});
}

void ask_for_a_report(Panels& panels, const char* flag, std::string_view ending) {
  Session& session = panels.session;
  const fs::path name = fs::path(session.snapshot()->name).stem().concat(" changes").concat(ending);
  const report::ComparisonStyle style{.unit = session.unit(),
                                      .as_instructions = panels.comparison.gives_instructions(),
                                      .semicolons = session.preferences().settings.semicolons,
                                      .camera = {.y_up = session.view_state().view().camera.y_up}};
  panels.files.ask_to_write(
      "Write the changes", session.snapshot()->file.parent_path() / name,
      [=, &session, scenes = panels.comparison.scenes()](const fs::path& file) {
        session.start(false, [=](project::Document& document, const commands::Context& context) {
          commands::protect(file, document);
          commands::write_comparison_files(scenes->comparison(), {{flag, {file}}}, style, context);
          return fmt::format("Wrote {}.", file.string());
        });
      });
}

void add_comparison_views(Menus& menus, Panels& panels) {
  CompareTool& tool = panels.comparison;
  menus.begin(Menu::view);
  std::vector<Action> modes;
  for (int index = 0; index < std::ssize(CompareTool::mode_names); ++index) {
    const auto mode = static_cast<CompareTool::Mode>(index);
    modes.push_back({std::string(CompareTool::mode_names[index]),
                     {GLFW_KEY_1 + index},
                     true,
                     [&tool, mode] { tool.set_mode(mode); },
                     tool.mode() == mode});
  }
  menus.add_block(modes);
  menus.add_block({{"Next change", {GLFW_KEY_DOWN}, true, [&] { tool.step(1); }},
                   {"Previous change", {GLFW_KEY_UP}, true, [&] { tool.step(-1); }},
                   {"Show all changes", {GLFW_KEY_F}, true, [&] { tool.focus_on({}); }},
                   {"Fit the change", {GLFW_KEY_F, with_shift}, true, [&] { tool.fit(); }}});
  std::vector<Action> sides;
  sides.reserve(render::standard_views.size());
  for (const render::StandardView& side : render::standard_views) {
    sides.push_back({std::string(side.name),
                     {GLFW_KEY_1 + static_cast<int>(sides.size()), with_control},
                     true,
                     [&] {
                       tool.look_from(tool.grab_camera().world_from_table() *
                                      Vec3(side.eye.data()));
                       tool.fit();
                     }});
  }
  menus.add_submenu("Standard views", sides);
}

}  // namespace

void compare_with_state(Panels& panels, const std::string& state) {
  commands::Arguments arguments{{"OLD", {'@' + state}}};
  arguments.set_flag("--instructions", state == project::source_state);
  panels.comparison.compare(panels.session, arguments);
}

void add_compare_openers(Menus& menus, Panels& panels) {
  Session& session = panels.session;
  const Need is_open = need_product(session);
  const Need is_project = is_open.and_then(
      {is_open && session.snapshot()->is_project, "Only a project has earlier states."});
  menus.add_block({{"Compare with…",
                    {GLFW_KEY_D, with_control | with_shift},
                    is_open,
                    [&] { ask_for_a_revision(panels); },
                    false,
                    ActionId::compare},
                   {"Changes to take back to CAD",
                    {},
                    is_project,
                    [&] { compare_with_state(panels, std::string(project::source_state)); },
                    false,
                    ActionId::own_changes},
                   {"Make a baseline…", {}, is_open, [&] { ask_for_a_baseline(panels); }}});
  std::vector<Action> comparing;
  std::vector<Action> deleting;
  for (const auto& baseline :
       is_open ? session.snapshot()->records->baselines : std::map<std::string, db::Baseline>()) {
    const std::string name = baseline.first;
    comparing.push_back({name, {}, true, [&panels, name] { compare_with_state(panels, name); }});
    deleting.push_back({name, {}, true, [&session, name] {
                          session.run("baseline", {{"NAME", {name}}, {"--delete", {""}}});
                        }});
  }
  menus.add_submenu("Compare with a baseline", comparing);
  menus.add_submenu("Delete a baseline", deleting);
}

void add_compare_menu(Menus& menus, Panels& panels) {
  CompareTool& tool = panels.comparison;
  Background& background = panels.session.background();
  const auto report = [&](const char* label, const char* flag, std::string_view ending) {
    return Action{label, {}, true, [=, &panels] { ask_for_a_report(panels, flag, ending); }};
  };
  Action page = report("Report as HTML…", "--html", ".html");
  page.chord = {GLFW_KEY_R, with_control};
  page.id = ActionId::report;

  menus.begin(Menu::file);
  menus.add_block({page,
                   report("Changes as CSV…", "--csv", ".csv"),
                   report("Summary as Markdown…", "--markdown", ".md"),
                   {"Share for the browser…", {}, true, [&] { share_comparison(panels); }}});
  menus.add_block({tool.is_a_preview() ? Action{"Apply the update",
                                                {GLFW_KEY_ENTER, with_shift},
                                                true,
                                                [&] { tool.apply_update(); },
                                                false,
                                                ActionId::apply_update}
                                       : Action{"Swap old and new",
                                                {},
                                                true,
                                                [&] { tool.swap_sides(panels.session); },
                                                false,
                                                ActionId::swap_sides},
                   background.is_busy() && !background.is_busy_with(Topic::check)
                       ? Action{"Cancel the work",
                                {GLFW_KEY_ESCAPE},
                                true,
                                [&] { background.cancel(); },
                                false,
                                ActionId::close_comparison}
                       : Action{"Close the comparison",
                                {GLFW_KEY_ESCAPE},
                                true,
                                [&] { tool.close(); },
                                false,
                                ActionId::close_comparison}});
  menus.add_block({{"Quit",
                    {GLFW_KEY_Q, with_control},
                    true,
                    [&] { panels.wants_to_quit = true; },
                    false,
                    ActionId::quit}});
  add_comparison_views(menus, panels);
}

}  // namespace maquette::ui
