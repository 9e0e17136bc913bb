#include "app/commands/project/demo.hpp"
#include "app/project/replies/topic.hpp"
#include "app/project/viewpoint.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "modeler/base/text.hpp"
#include "modeler/design/family/neutral.hpp"
#include "modeler/design/family/recognition/recognition.hpp"
#include "modeler/exchange/step/step_excerpt.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/curved_shapes.hpp"
#include "tests/support/dxf_builder.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/shapes.hpp"
#include "tests/support/step_builder.hpp"

namespace maquette::fuzz {
namespace {

using namespace support;
using namespace std::string_literals;
using Seeds = std::vector<std::string>;

Seeds scripts() {
  Seeds seeds{
      "maquette move p.maq '/top/a ''b''c' --by 1,2,0.5in # why\r\ncheck --between /a /b \\\n "
      "--json"};
  for (const commands::Demo& demo : commands::all_demos()) {
    if (demo.script.size() < 1000) {
      seeds.emplace_back(demo.script);
    }
  }
  return seeds;
}

Seeds edits() {
  return {R"(params --add a=2 --add "b = sqrt(a) * (1in + 2mm) ^ 2 / max(a, 3) + 1"
             set a=3)",
          R"(add '/gear box' p --sketch xy
             sketch '/gear box/p' rectangle origin 8,5 then circle 4,2 1 then diameter C1 = 2 then
               round P2 = 1 then arc 20,0 22,0 20,2 then trim L1 3,0 then drag P1 1,1 then define)",
          R"(process component a then component b then connector c a b then
               joint c revolute at=0,0,0 along=z then function f in=a type="limit mass" then
               data f most=2kg then rename a z then remove b)",
          R"(layout box 500,0,0 510,20,30 then vertex 1,2,3 then drag 1,2,3 by=1,0,0 then
               erase 2,2,3
             dimension)",
          R"(add '/gear box' g --assembly
             duplicate '/gear box/g' --by 1,0,0
             position '/gear box/g' x=2*3 rz=5
             view v --section x=1 --explode 0.5 --pin 1,2,3=hello --from top
             rule --ignore "g*" "*")"};
}

Seeds tables() {
  return {
      "Level,Number,Name,Quantity,Material,File,X,Y,Z,RZ\n0,A,box,1,,,,,,\n1,B,\"lid, "
      "\"\"top\"\"\",2,Steel,lid.step,0,1.5,2,90\n",
      "\xEF\xBB\xBFSt\xC3\xBC"
      "ckliste\r\n\r\nPos;Benennung;Menge;Werkstoff\r\n1;Welle;1;C45\r\n1.1;Ring;2,5 m;\r\n",
      "Parent\tNumber\tQuantity\tFinish\nA\tB\t2\tbare\nB\tC\t3\t\n",
      "Name,r11,r12,r13,x,r21,r22,r23,y,r31,r32,r33,z\na,1,0,0,0,0,1,0,0,0,0,1,0\n"
      "b,0,-1,0,5,1,0,0,0,0,0,1,0\n"};
}

Seeds workbooks() {
  return {
      R"(<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>Quantity</t></is></c>
<c r="D1" t="str"><v>Number</v></c></row><row r="3"><c t="s"><v>1</v></c><c><f>1+1</f><v>2</v></c><c r="D3" s="1"><v>45</v></c>
<c s="2"><v>45000.5</v></c><c t="b"><v>1</v></c></row></sheetData></worksheet>)"
      "\0"
      R"(<sst><si><t>Name</t></si><si><r><t>p_x000D_</t></r><r><t>in</t></r></si></sst>)"
      "\0"
      R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000-00"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>)"s};
}

Seeds step_files() {
  StepBuilder step;
  const auto top = step.product(R"(top \X2\CD95\X0\ \X\E9 \S\d it''s \PB\\X4\0001F529\X0\)", {},
                                Unit::inch, "A-1");
  const auto item = step.add("MANIFOLD_SOLID_BREP('',#1)");
  step.paint(item, rgb(0x102030));
  const auto part = step.product("\xB0\xA1\xB3\xAA", {item}, Unit::metre);
  step.use(top, part, translation({1, 2, 3}));
  step.map(top, part, rotation(Vec3::UnitZ(), 30), 2);
  step.use(top, step.link("far", "..\\cad\\far.stp"));
  return {step.text()};
}

Seeds faces(Ground& ground) {
  const Solid drill = kernel::cylinder(2, {1, -20, 1}, {1, 20, 2});
  Seeds seeds;
  for (const Solid& solid :
       {kernel::revolve({{0, 0}, {4, 0}, {4, 5}, {0, 8}}), kernel::sphere(8) - drill,
        kernel::torus(6, 2), as_free_forms(rod(3, 5)), stretched(kernel::sphere(5), 2),
        revolved_curve({{6, 0}, {8, 5}, {0, 9}}),
        extruded_curve({{9, 0}, {-3, 5}, {-6, -6}}, {1, 2, 12})}) {
    StepBuilder step;
    step.part("part", solid);
    const exchange::StepFile file("seed", step.text(), "", ground.progress);
    const exchange::Item item{file.all("MANIFOLD_SOLID_BREP").front()};
    seeds.push_back(excerpt(file, exchange::StepColours(file), {&item, 1}, 1).text);
  }
  return seeds;
}

// A tetrahedron, used in each way that places or bends a mesh.
Seeds gltf_files() {
  const std::string buffer =
      to_bytes(std::array<float, 12>{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1},
               std::array<std::uint8_t, 12>{0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3});
  const std::string content = R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],
"extensionsRequired":["KHR_mesh_quantization"],
"nodes":[{"name":"top","children":[1,2],"matrix":[1,0,0,0,0,1,0,0,0,0,1,0,3,0,0,1]},
{"mesh":0,"translation":[1,0,0],"rotation":[0,0,0,1],"scale":[-1,2,1],"weights":[1]},
{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":2}}}}],
"meshes":[{"weights":[0.5],"primitives":[{"attributes":{"POSITION":0},"indices":1,"mode":4,
"material":0,"targets":[{"POSITION":0}]}]}],
"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[1,0.2,0,1]}}],
"accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"},
{"bufferView":1,"componentType":5121,"count":12,"type":"SCALAR"},
{"bufferView":1,"componentType":5120,"normalized":true,"count":2,"type":"VEC3","sparse":{"count":1,
"indices":{"bufferView":1,"componentType":5121},"values":{"bufferView":1,"byteOffset":3}}}],
"bufferViews":[{"buffer":0,"byteLength":48,"byteStride":12},{"buffer":0,"byteOffset":48,"byteLength":12}],
"buffers":[{"byteLength":60)";
  return {content + R"(,"uri":"data:application/octet-stream;base64,)" + base64(buffer) + "\"}]}",
          binary_gltf(content + "}]}", buffer)};
}

Seeds meshes() {
  Seeds seeds;
  for (mesh::Body body :
       {body_of(cube(5)), body_of(bush(8, 4, 5)), body_of(as_free_forms(rod(1, 5))),
        body_of(square_sheet(5)), body_from_facets(box_mesh({0, 0, 0}, {5, 5, 5}))}) {
    seeds.push_back(encode(mesh::Model{{std::move(body)}}).substr(sizeof(std::uint64_t)));
  }
  return seeds;
}

Seeds drawings() {
  return {stepped_shaft().bytes(), tapered_bush().bytes(), link_plate().bytes()};
}

Seeds neutral_files(Ground& ground) {
  Seeds seeds = drawings();
  for (std::string& seed : seeds) {
    const family::Sheet sheet(
        exchange::read_dxf(seed, "a.dxf", "", ground.context.notice, ground.progress), "a.dxf",
        ground.progress);
    family::Family family = recognise(sheet, {}, ground.context.notice, ground.progress);
    family.sweep = &seed == &seeds.back() ? family::Sweep::none : family::Sweep::revolve;
    seed = neutral_of(family);
  }
  return seeds;
}

Seeds features(Ground& ground) {
  Seeds seeds;
  for (const commands::Demo& demo : commands::all_demos()) {
    if (is_among("triangle slotted-block hinge", demo.name)) {
      for (const assembly::Part& part : demo.build(ground.context).bom.parts) {
        seeds.push_back(fmt::format("{}{}{}", part.features, '\0', part.plans));
      }
    }
  }
  return seeds;
}

Seeds designs(Ground& ground) {
  std::string seed;
  for (const auto& [id, content] : ground.document()->mockup()->tree().bom().design) {
    seed += fmt::format("{}\n{}{}", id, content, '\0');
  }
  return {seed};
}

Seeds views(Ground& ground) {
  project::Viewpoint viewpoint;
  viewpoint.looks[1] = {true, false, rgb(0x102030)};
  viewpoint.sections.push_back({Vec3::Zero(), Vec3::UnitX()});
  viewpoint.notes.push_back({1, Vec3::Ones(), "note"});
  return {encode(viewpoint, ground.document()->mockup()->tree())};
}

Seeds replies(Ground& ground) {
  const std::string reply = R"("author": "Ana", "time": "2030-01-31T09:30:00Z", "title": "Dent",
      "problem": "a000000000000001", "findings": [], "text": "Why?")";
  return {
      fmt::format(R"({{"format": "maquette-replies", "version": 1, "product": "{0}", "replies": [
      {{"id": "0000000000000001", {1}, "pin": {{"anchor": [], "steps": ["a"], "at": [0, 1, 2], "world": [3, 4, 5]}}}},
      {{"id": "0000000000000002", {1}, "status": "approved", "owner": "Kim", "key": "{2}"}}]}})",
                  project::product_mark_of(ground.document()->mockup()->tree(), false), reply,
                  encode(project::ReplyKey())),
      "Id;Status;Assignee;Note;Reply key\n;approved;Kim;'=1;\n"};
}

}  // namespace

Seeds seeds_for(std::string_view target, Ground& ground) {
  const mesh::Facets box = box_mesh({0, 0, 0}, {5, 5, 5});
  const std::map<std::string_view, std::function<Seeds()>> makers{
      {"script", scripts},
      {"edits", edits},
      {"table", tables},
      {"workbook", workbooks},
      {"step", step_files},
      {"faces", [&] { return faces(ground); }},
      {"gltf", gltf_files},
      {"obj",
       [&] {
         return Seeds{"mtllib a.mtl\no one\ng side\nusemtl red\n" + obj_text(box) +
                      "f 1/1/1 2//1 3 \\\n 4\n\0newmtl red\nKd 1 0.2 0\nnewmtl a b\nKd 0.5\n"s};
       }},
      {"stl", [&] { return Seeds{text_stl(box, "box"), binary_stl(box, "COLOR=abcd", 77)}; }},
      {"mesh", meshes},
      {"neutral", [&] { return neutral_files(ground); }},
      {"drawing", drawings},
      {"features", [&] { return features(ground); }},
      {"design", [&] { return designs(ground); }},
      {"replies", [&] { return replies(ground); }},
      {"view", [&] { return views(ground); }}};
  return makers.at(target)();
}

}  // namespace maquette::fuzz
