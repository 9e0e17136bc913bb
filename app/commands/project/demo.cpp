#include "app/commands/project/demo.hpp"

#include "app/commands/command.hpp"
#include "app/commands/document.hpp"
#include "app/commands/project/import.hpp"
#include "app/commands/script.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/platform/files.hpp"

#include <assets/embedded.hpp>

#include <sstream>

namespace maquette::commands {
namespace {

namespace fs = std::filesystem;

constexpr std::array demos{
    Demo{"pump", "A centrifugal pump set with four faults to find", assets::pump_txt},
    Demo{"wiper", "A linkage that is clear at rest, and collides in motion", assets::wiper_txt},
    Demo{"triangle", "A sketch that three parameters drive", assets::triangle_txt},
    Demo{"slotted-block", "A hole that can split a rounded edge", assets::slotted_block_txt},
    Demo{"housing", "A casting of six protrusions and a round", assets::housing_txt},
    Demo{"hinge", "The intersection of two sweeps", assets::hinge_txt},
    Demo{"gearbox-layout", "Functions, joints and a layout that moves its shafts",
         assets::gearbox_layout_txt},
    Demo{"gearbox", "Gears that size themselves, and cut the floor", assets::gearbox_txt,
         assets::gearbox_layout_txt},
    Demo{"pinned-plates", "Joints that are verified with and without solids",
         assets::pinned_plates_txt},
    Demo{"sprue-bush",
         "A part family from a drawing, whose size can be swapped",
         assets::sprue_bush_txt,
         {},
         assets::sprue_bush_dxf,
         assets::sprue_bush_csv}};

class ScratchFolder {
 public:
  ScratchFolder() {
    std::error_code failure;
    path = fs::temp_directory_path(failure) / ("maquette-" + to_hex(random_id()));
    if (failure || !fs::create_directory(path, failure)) {
      throw Error("A demo is built in the temporary folder, which cannot be written: {}.",
                  failure.message());
    }
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path;
};

ExitStatus run_demo(const Arguments& arguments, const Context& context) {
  const auto* demo = std::ranges::find(demos, arguments.text("NAME"), &Demo::name);
  if (demo == demos.end()) {
    std::string names;
    for (const Demo& known : demos) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", known.name);
    }
    throw Error("There is no demo '{}'. The demos are: {}.", arguments.text("NAME"), names);
  }

  protect_from_project(arguments.text("-o"), {}, arguments.has("--force"));
  write_project(arguments.text("-o"), demo->build(context), context);
  for (const fs::path& file : demo->write_sources(fs::path(arguments.text("-o")).parent_path())) {
    context.out() << fmt::format("Wrote {}, which its family is made of.\n", file.string());
  }
  return ExitStatus::clean;
}

}  // namespace

assembly::Draft Demo::build(const Context& context) const {
  const ScratchFolder folder;
  const fs::path file = folder.path / "demo.maq";
  db::create_project(file, assembly::empty_product(std::string(name)));
  Context own = context;
  own.document = std::make_shared<Document>(Document::open(file, {}, context));
  const db::Project& project = *own.document->project();
  db::Transaction never_kept(project.database(), db::Transaction::Mode::write);
  std::ostringstream unsaid;
  Script lines = script_from(std::string(name), std::string(beginning) + std::string(script), file,
                             context.progress);
  write_sources(folder.path);
  for (Script::Line& line : lines.lines) {
    for (const std::string_view flag : {"--family", "--table"}) {
      if (line.arguments.has(flag)) {
        line.arguments[flag] = {folder.path / line.arguments.text(flag)};
      }
    }
  }
  lines.run(own, unsaid);

  // The demo's places count as imported, so that moves can be listed and taken back.
  assembly::Draft draft{project.read_tree().bom()};
  for (assembly::Relation& relation : draft.bom.relations) {
    relation.imported = relation.parent_from_child;
    relation.imported_in = relation.parent;
  }
  for (const assembly::Part& part : draft.bom.parts) {
    if (part.model) {
      draft.geometries[*part.model] = project.read_geometry(*part.model);
      draft.models[*part.model] = own.document->load_model(*part.model, context);
    }
  }
  return draft;
}

std::vector<fs::path> Demo::write_sources(const fs::path& folder) const {
  std::vector<fs::path> written;
  for (const auto& [ending, text] : {std::pair(".dxf", drawing), {".csv", table}}) {
    const fs::path file = folder / (std::string(name) + ending);
    if (std::error_code failure; !text.empty() && !fs::exists(file, failure)) {
      write_file(written.emplace_back(file), text);
    }
  }
  return written;
}

std::span<const Demo> all_demos() {
  return demos;
}

Command demo_command() {
  return {.name = "demo",
          .summary = "Build an example project",
          .example = "maquette demo pump -o pump.maq",
          .parameters = {{"NAME", "",
                          "Which one: pump, wiper, triangle, slotted-block, housing, hinge, "
                          "gearbox-layout, gearbox, "
                          "pinned-plates or sprue-bush",
                          true},
                         {"-o", "P.maq", "The project to make", true},
                         force_parameter},
          .run = run_demo,
          .is_for_scripts = false};
}

}  // namespace maquette::commands
