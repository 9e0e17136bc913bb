#include "tests/fuzz/targets.hpp"

#include "app/commands/project/demo.hpp"
#include "app/commands/script.hpp"
#include "app/project/replies/taking.hpp"
#include "app/project/viewpoint.hpp"
#include "app/report/design.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/check/fitup/check.hpp"
#include "modeler/design/family/lisp.hpp"
#include "modeler/design/family/neutral.hpp"
#include "modeler/design/family/pattern.hpp"
#include "modeler/design/family/recognition/recognition.hpp"
#include "modeler/design/feature/text_form.hpp"
#include "modeler/design/process/analysis.hpp"
#include "modeler/design/sketch/analysis.hpp"
#include "modeler/exchange/importer.hpp"
#include "modeler/exchange/mesh/obj_content.hpp"
#include "modeler/exchange/step/step_faces.hpp"
#include "modeler/geometry/mesh/slice.hpp"
#include "modeler/platform/files.hpp"
#include "tests/support/archives.hpp"
#include "tests/support/mesh_checks.hpp"

#include <sstream>

namespace maquette::fuzz {
namespace {

std::pair<std::string, std::string> around_first_zero(const std::string& bytes) {
  const std::size_t end = std::min(bytes.find('\0'), bytes.size());
  return {bytes.substr(0, end), bytes.substr(std::min(end + 1, bytes.size()))};
}

// As far as the BOM. The faces of a STEP solid have a target of their own.
void read_as(const std::string& name, const std::string& bytes, Ground& ground) {
  const exchange::ImportOptions options;
  exchange::Importer importer(options, ground.workers, ground.progress);
  exchange::SourceFile file{ground.folder / "nowhere" / name, bytes};
  const exchange::Top top = importer.read_as(*exchange::format_by_ending(name), file);
  importer.bom.relate(std::nullopt, top.part, top.pose);
  importer.bom.drop_unused();
  importer.bom.number_siblings();
  const assembly::Tree tree(importer.bom);
  const assembly::Occurrence last = tree.size() - 1;
  if (tree.find(tree.path_of(last)) != last) {
    throw std::logic_error("A path names another occurrence.");
  }
}

// One solid as an import cuts it out. What is accepted must be a closed body that a project can
// keep.
void read_faces(const std::string& bytes, Ground& ground) {
  const mesh::Body body =
      exchange::facet_excerpt({.text = bytes, .declared_solid = 1}, ground.progress);
  if (support::count_open_sides(body) > 0 || !mesh::decode_model(encode(mesh::Model{{body}}))) {
    throw std::logic_error("A body that was proven is not sound.");
  }
}

// The sheet, the shared strings and the styles, parted by zeros. No change would get past the
// checksums of a whole archive.
void read_workbook(const std::string& bytes, Ground& ground) {
  std::vector<std::string_view> pieces = split(bytes, '\0');
  pieces.resize(3);
  read_as("a.xlsx",
          support::zipped(
              {{"xl/workbook.xml",
                R"(<workbook><sheets><sheet name="s" r:id="a"/></sheets></workbook>)"},
               {"xl/_rels/workbook.xml.rels",
                R"(<Relationships><Relationship Id="a" Type="/worksheet" Target="sheet.xml"/>
                               <Relationship Id="b" Type="/sharedStrings" Target="sharedStrings.xml"/>
                               <Relationship Id="c" Type="/styles" Target="styles.xml"/></Relationships>)"},
               {"xl/sheet.xml", std::string(pieces[0])},
               {"xl/sharedStrings.xml", std::string(pieces[1])},
               {"xl/styles.xml", std::string(pieces[2])}}),
          ground);
}

void read_script(const std::string& bytes, Ground& ground) {
  commands::script_from("script", decode_text(bytes, "", "script").text, "p.maq", ground.progress);
}

// Only commands that name no file, in a transaction that is never kept.
void run_edits(const std::string& bytes, Ground& ground) {
  commands::Script script =
      commands::script_from("script", as_utf8(bytes), "p.maq", ground.progress);
  std::erase_if(script.lines, [](const commands::Script::Line& line) {
    return !is_among(
               "add params set sketch process layout dimension position move frame rule view "
               "rename reparent delete duplicate reorder",
               line.command.name) ||
           line.arguments.has("--family");
  });
  commands::Context context = ground.context;
  context.document = ground.document();
  const db::Transaction never_kept(context.document->project()->database(),
                                   db::Transaction::Mode::write);
  std::ostringstream out;
  script.run(context, out);
}

// With the checksum that a forger would give it. What is accepted is then checked against itself.
void read_mesh(const std::string& bytes, Ground& ground) {
  std::optional<mesh::Model> model =
      mesh::decode_model(to_bytes(hash_bytes(bytes, mesh::mesh_version)) + bytes);
  if (!model) {
    throw Error("It is not sound.");
  }
  for (const mesh::Body& body : model->bodies) {
    slice(body, Vec3::UnitX(), 1, 0.1);
  }

  assembly::Bom bom;
  const PartId top = bom.add({.name = "top"});
  const PartId part = bom.add({.name = "part", .model = ModelId{1}});
  bom.relate(std::nullopt, top);
  bom.relate(top, part);
  bom.relate(top, part, translation({1, 0.3, 4}));
  bom.relate(top, part, translation({0.2, 0, -5}));
  bom.number_siblings();
  const assembly::Mockup mockup(
      assembly::Tree(std::move(bom)),
      {{ModelId{1}, std::make_shared<const mesh::Model>(std::move(*model))}});
  interference::KnownVerdicts known;
  fitup::Cache memory;
  check_all(mockup, {.limits = {.clearance = 1}, .threads = 1, .fit_up = interference::FitLimits()},
            known, memory, ground.progress);
}

void make_size(const family::Family& family, Ground& ground) {
  neutral_of(family);
  const family::Size size = family.rows().front();
  lisp_of(family, std::array<std::size_t, 1>{}, "");
  dxf_of(drawing_of(family, size.values));
  family::Pattern(family, ground.progress).blank_for(size);
}

void read_neutral(const std::string& bytes, Ground& ground) {
  make_size(family::read_neutral(as_utf8(bytes), "a.neutral"), ground);
}

void read_drawing(const std::string& bytes, Ground& ground) {
  const family::Sheet sheet(
      exchange::read_dxf(bytes, "a.dxf", "", ground.context.notice, ground.progress), "a.dxf",
      ground.progress);
  make_size(recognise(sheet, {}, ground.context.notice, ground.progress), ground);
}

// The features, and after the first zero their plans.
void read_features(const std::string& bytes, Ground& ground) {
  const auto [features, plans] = around_first_zero(bytes);
  const feature::History history =
      feature::history_of({.features = as_utf8(features), .plans = plans});
  to_text(history);
  for (const feature::Feature& one : history.features) {
    if (one.sketch) {
      const sketch::Analysis analysis(PartId{}, *one.sketch, one.plan,
                                      sketch::until_cancelled(ground.progress));
    }
  }
}

// Each item's id on a line, then its content and a zero.
void read_design(const std::string& bytes, Ground& ground) {
  assembly::Bom bom = ground.document()->mockup()->tree().bom();
  bom.design.clear();
  for (std::string_view item : split(bytes, '\0')) {
    if (const std::string id = as_utf8(take_line(item)); !id.empty()) {
      bom.design[id] = as_utf8(item);
    }
  }
  const assembly::Tree tree(std::move(bom));
  const process::Analysis analysis(tree);
  std::ostringstream out;
  report::write_schemes(out, analysis, analysis.find_conflicts(ground.progress));
}

void read_view(const std::string& bytes, Ground& ground) {
  const assembly::Tree& tree = ground.document()->mockup()->tree();
  encode(project::decode_viewpoint(as_utf8(bytes), tree), tree);
}

void read_replies(const std::string& bytes, Ground& ground) {
  project::Document& document = *ground.document();
  write_file(ground.folder / "replies", bytes);
  const project::Replies replies =
      project::read_replies(ground.folder / "replies", "", ground.progress);
  const auto review = document.review_with({}, ground.context, 0, true);
  document.trial([&](project::Edit& edit) { return take_in(edit, *review, replies).description; },
                 ground.context, project::Sharing::all_uses);
}

// The materials are after the first zero.
void read_obj(const std::string& bytes, Ground& ground) {
  const auto [shapes, materials] = around_first_zero(bytes);
  exchange::parse_mtl(materials);
  read_as("a.obj", shapes, ground);
}

template <const char* name>
void read_file_named(const std::string& bytes, Ground& ground) {
  read_as(name, bytes, ground);
}

constexpr char step[] = "a.step";
constexpr char table[] = "a.csv";
constexpr char gltf[] = "a.gltf";
constexpr char stl[] = "a.stl";

constexpr std::array targets{
    Target{"script", read_script},           Target{"edits", run_edits},
    Target{"table", read_file_named<table>}, Target{"workbook", read_workbook},
    Target{"step", read_file_named<step>},   Target{"faces", read_faces},
    Target{"gltf", read_file_named<gltf>},   Target{"obj", read_obj},
    Target{"stl", read_file_named<stl>},     Target{"mesh", read_mesh},
    Target{"neutral", read_neutral},         Target{"drawing", read_drawing},
    Target{"features", read_features},       Target{"design", read_design},
    Target{"replies", read_replies},         Target{"view", read_view}};

}  // namespace

const std::shared_ptr<project::Document>& Ground::document() {
  const std::filesystem::path file = folder / "ground.maq";
  if (!document_ && !exists(file)) {
    db::create_project(
        file, std::ranges::find(commands::all_demos(), "gearbox-layout", &commands::Demo::name)
                  ->build(context));
  }
  if (!document_) {
    document_ = std::make_shared<project::Document>(project::Document::open(file, {}, context));
  }
  return document_;
}

std::span<const Target> all_targets() {
  return targets;
}

const Target& target_named(std::string_view name) {
  const auto* found = std::ranges::find(targets, name, &Target::name);
  if (found == targets.end()) {
    throw Error("There is no target '{}'.", name);
  }
  return *found;
}

}  // namespace maquette::fuzz
