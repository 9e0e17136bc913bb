// The actions that send a review out and take its replies in, and those that share with a team.
#include "app/commands/document.hpp"
#include "app/project/baselines.hpp"
#include "app/report/web/review_page.hpp"
#include "app/ui/shell/menus.hpp"
#include "modeler/platform/files.hpp"

namespace maquette::ui {
namespace {

constexpr std::array<const char*, 4> mesh_choices{"Fine", "Coarse", "Outer skin",
                                                  "Coarse outer skin"};

void ask_for_the_page(Panels& panels, const FileDialog::Choice& choice) {
  const Snapshot& open = *panels.session.snapshot();
  panels.files.ask_to_write(
      "Write the review for the browser",
      open.file.parent_path() / std::filesystem::path(open.name).stem().concat(" shared.html"),
      choice);
}

void ask_what_leaves(Panels& panels, const std::filesystem::path& file) {
  Session& session = panels.session;
  const ViewState& view_state = session.view_state();
  Occurrences nodes = view_state.selection();
  std::ranges::copy(occurrences_where(view_state.tree(), assembly::is_assembly),
                    std::back_inserter(nodes));
  EditRequest request{
      .title = "Share for the browser",
      .command = "publish",
      .arguments = {{"-o", {file}}, {"--up", {view_state.view().camera.y_up ? "y" : "z"}}},
      .about = "What you leave out is not in the file at all."};
  request.arguments.set_flag("--inches", session.unit() == LengthUnit::inch);
  request.fields = {{"--within", "Only", "", "The whole product", Field::Kind::choice,
                     paths_of(view_state.tree(), nodes)},
                    {"",
                     "Meshes",
                     "",
                     mesh_choices[0],
                     Field::Kind::choice,
                     {mesh_choices.begin(), mesh_choices.end()}}};
  if (session.snapshot()->is_project) {
    std::vector<std::string> states{fmt::format("@{}", project::source_state)};
    for (const auto& [name, baseline] : session.snapshot()->records->baselines) {
      states.push_back('@' + name);
    }
    request.fields.push_back(
        {"--compare-with", "Changes since", "", "No comparison", Field::Kind::choice, states});
  }
  request.complete = [](std::span<const Field> fields, commands::Arguments& arguments) {
    const std::string& chosen = fields[1].text;
    const auto place =
        chosen.empty() ? 0 : std::ranges::find(mesh_choices, chosen) - mesh_choices.begin();
    arguments.set_flag("--coarse", place % 2 == 1);
    arguments.set_flag("--skin", place >= 2);
  };
  panels.form.ask(session, std::move(request));
}

void ask_for_replies(Panels& panels) {
  panels.files.ask_to_open(
      "Take in replies", "Choose the file that the page has saved, or an edited table of findings.",
      panels.session.snapshot()->file.parent_path(),
      std::array<std::string_view, 3>{".json", ".csv", ".xlsx"},
      [&](const std::filesystem::path& file) {
        panels.session.run("replies", {{"REPLIES", {file}}});
      });
}

constexpr const char* address_form = "postgresql://USER@HOST/DATABASE?project=NAME";

void ask_for_a_server(Panels& panels) {
  panels.form.ask(panels.session,
                  {.title = "Share with a team",
                   .command = "share",
                   .about = fmt::format(
                       "Give the server as {}, and keep the password in ~/.pgpass.", address_form),
                   .fields = {{"URL", "Server"}},
                   .then = [&] { panels.show(Tab::team); }});
}

void ask_for_a_member(Panels& panels) {
  panels.form.ask(panels.session, {.title = "Give a role",
                                   .command = "team",
                                   .fields = {{"LOGIN", "Login"},
                                              {"--role",
                                               "Role",
                                               "",
                                               "",
                                               Field::Kind::choice,
                                               {"read", "comment", "edit", "own", "none"}}}});
}

void ask_to_clone(Panels& panels) {
  panels.prompt.ask("Clone a team's project", fmt::format("Give the server as {}.", address_form),
                    "", [&](const std::string& address) {
                      const std::string name = db::Address::from(address).project + ".maq";
                      panels.files.ask_to_write(
                          "Keep your copy as",
                          std::filesystem::path(".") / std::filesystem::path(name).filename(),
                          [&panels, address](const std::filesystem::path& file) {
                            panels.session.clone(address, file);
                          });
                    });
}

}  // namespace

void add_share_menu(Menus& menus, Panels& panels) {
  const Need is_open = need_product(panels.session);
  const bool is_shared = panels.session.team().is_active();
  menus.add_submenu(
      "Share", {{"For the browser…",
                 {},
                 is_open,
                 [&] {
                   ask_for_the_page(panels, [&](const std::filesystem::path& file) {
                     ask_what_leaves(panels, file);
                   });
                 }},
                {"Take in replies…", {}, is_open, [&] { ask_for_replies(panels); }},
                {"With a team…", {}, is_open && !is_shared, [&] { ask_for_a_server(panels); }},
                {"Clone a team's project…", {}, true, [&] { ask_to_clone(panels); }},
                {"The team", {}, is_shared, [&] { panels.show(Tab::team); }, false, ActionId::team},
                {"Give a role…", {}, is_shared, [&] { ask_for_a_member(panels); }},
                {"Sync now", {}, is_shared, [&] { panels.session.run("sync", {}); }}});
}

void share_comparison(Panels& panels) {
  Session& session = panels.session;
  report::PageOptions options{.is_of_a_project = session.snapshot()->is_project,
                              .y_up = session.view_state().view().camera.y_up,
                              .unit = session.unit(),
                              .comparison = panels.comparison.scenes()};
  ask_for_the_page(panels, [=, &session](const std::filesystem::path& file) {
    session.start(false, [=](project::Document& document, const commands::Context& context) {
      commands::protect(file, document);
      write_file(file, review_page(*document.review_with({}, context, 0, true), options,
                                   context.progress, context.notice));
      return fmt::format("Wrote {}.", file.string());
    });
  });
}

}  // namespace maquette::ui
