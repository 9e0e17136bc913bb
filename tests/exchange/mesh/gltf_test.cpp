#include "modeler/base/bytes.hpp"
#include "modeler/base/encoding.hpp"
#include "tests/exchange/importing.hpp"
#include "tests/support/meshes.hpp"

#include <nlohmann/json.hpp>

namespace maquette::exchange {
namespace {

using nlohmann::json;

// Mesh 0 is a red block of 0.5 × 0.25 × 0.125 m.
class Gltf : public Importing {
 protected:
  Gltf() {
    const mesh::Facets block = support::box_mesh({0, 0, 0}, {0.5, 0.25, 0.125});
    for (const Vec3& point : block.points) {
      buffer += to_bytes(point.cast<float>().eval(), 0.0F);
    }
    for (const auto& [a, b, c] : block.triangles) {
      buffer += to_bytes(Eigen::Vector3<std::uint16_t>(a, b, c));
    }
    buffer += to_bytes(0.0F, 0.0F, 0.0F, 0.0F, 2.0F, 0.0F);
  }

  std::string text(const std::string& uri = "") const {
    json all = content;
    all["buffers"][0]["uri"] =
        uri.empty() ? "data:application/octet-stream;base64," + base64(buffer) : uri;
    return all.dump();
  }

  std::string binary() const { return support::binary_gltf(content.dump(), buffer); }

  std::string buffer;
  json content = json::parse(R"({
    "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
    "meshes": [{"name": "block", "primitives": [
      {"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0.2158605, 0, 1]}}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 8, "type": "VEC3"},
                  {"bufferView": 1, "componentType": 5123, "count": 36, "type": "SCALAR"},
                  {"bufferView": 2, "componentType": 5126, "count": 2, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 128, "byteStride": 16},
                    {"buffer": 0, "byteOffset": 128, "byteLength": 72},
                    {"buffer": 0, "byteOffset": 200, "byteLength": 24}],
    "buffers": [{"byteLength": 224}], "images": [{"uri": "lost.png"}]})");
};

constexpr double block_volume = 500 * 250 * 125;

TEST_F(Gltf, IsInMetresWhereverItsBufferIs) {
  folder.write("my data.bin", buffer);
  for (const auto& [name, bytes] : {std::pair("a.gltf", text()),
                                    {"b.gltf", text("my%20data.bin")},
                                    {"c.GLB", binary()},
                                    {"d.dat", binary()}}) {
    open(name, bytes);
    EXPECT_NEAR(volume("/block"), block_volume, 1e-3) << name;
    EXPECT_EQ(colour("/block"), rgb(0xFF8000));
    EXPECT_THAT(notices, IsEmpty());
  }
  open("e.glb", binary(), {.unit = 10});
  EXPECT_NEAR(volume("/block"), 5 * 2.5 * 1.25, 1e-9);
}

TEST_F(Gltf, KeepsItsTreeAndSharesWhatIsRepeated) {
  content["nodes"] = json::parse(R"([
    {"name": "cart", "children": [1, 3]},
    {"name": "axle", "translation": [1, 0, 0], "children": [2]},
    {"name": "wheel", "mesh": 0, "rotation": [0, 0, 0.7071068, 0.7071068]},
    {"name": "axle", "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 3,0,0,1], "children": [4, 5]},
    {"name": "wheel", "mesh": 0, "rotation": [0, 0, 0.7071068, 0.7071068]},
    {"name": "camera"}])");
  open("a.gltf", text());
  EXPECT_THAT(paths(), ElementsAre("/cart", "/cart/axle", "/cart/axle/wheel", "/cart/axle:2",
                                   "/cart/axle:2/wheel"));
  EXPECT_THAT(tree().bom().parts, SizeIs(3));
  EXPECT_THAT(centroid("/cart/axle:2/wheel"), is_near({3000 - 125, 250, 62.5}, 1e-6));
}

TEST_F(Gltf, AScaleGoesIntoTheGeometryAndAMirrorIntoThePosition) {
  content["nodes"] = json::parse(R"([
    {"name": "top", "children": [1, 3, 4]},
    {"name": "wide", "scale": [2, 1, 1], "children": [2]},
    {"name": "turned", "mesh": 0, "translation": [1, 0, 0], "rotation": [0, 0, 0.7071068, 0.7071068]},
    {"mesh": 0, "scale": [-1, 1, 1]}, {"mesh": 0}])");
  open("a.gltf", text());
  EXPECT_NEAR(volume("/top/wide/turned"), 2 * block_volume, 1e-3);
  EXPECT_THAT(centroid("/top/wide/turned"), is_near({2000 - 250, 250, 62.5}, 1e-6));
  EXPECT_THAT(centroid("/top/block"), is_near({-250, 125, 62.5}, 1e-6));
  EXPECT_EQ(part("/top/block").id, part("/top/block:2").id);
}

TEST_F(Gltf, ANodeMayRepeatItsMesh) {
  content["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = 2;
  open("a.gltf", text());
  EXPECT_THAT(centroid("/block/block:2"), is_near({250, 2125, 62.5}, 1e-6));
}

TEST_F(Gltf, DamageIsRefusedWithTheCause) {
  EXPECT_THAT(refusal("a.glb", binary().substr(0, 900)), HasSubstr("cut short"));
  EXPECT_THAT(refusal("b.gltf", text("gone.bin")), HasSubstr("gone.bin"));
  const json sound = content;
  for (const auto& [place, value, cause] :
       {std::tuple("/accessors/0/count", json(1'000'000'000), "past the end"),
        {"/accessors/0/count", 7, "an index is 7"},
        {"/nodes/0/children", json::array({0}), "contains itself"},
        {"/nodes/0/mesh", 5, "mesh 5"},
        {"/nodes/0/mesh", 1e300, "'mesh'"},
        {"/nodes/0/scale", json::array({1, "2", 3}), "must be number"},
        {"/buffers/0/byteLength", 999, "cut short"},
        {"/bufferViews/0/byteStride", 4, "overlap"},
        {"/extensionsRequired", json::array({"KHR_draco_mesh_compression"}),
         "without compression"}}) {
    content = sound;
    content[json::json_pointer(place)] = value;
    EXPECT_THAT(refusal("c.gltf", text()), AllOf(HasSubstr("c.gltf"), HasSubstr(cause)));
  }
}

TEST_F(Gltf, AMorphTargetCountsByTheNodesWeightOrElseTheMeshs) {
  content["meshes"][0]["primitives"][0]["targets"] = json::parse(R"([{"POSITION": 0}])");
  content["meshes"][0]["weights"] = {0.5};
  open("a.gltf", text());
  EXPECT_NEAR(volume("/block"), block_volume * std::pow(1.5, 3), 1e-3);
  content["nodes"][0]["weights"] = {1};
  open("a.gltf", text());
  EXPECT_NEAR(volume("/block"), block_volume * 8, 1e-3);
}

TEST_F(Gltf, ASparseAccessorReplacesSomeOfItsElements) {
  buffer += to_bytes(std::uint32_t{1}, 0.0F, 5.0F, 0.0F);
  content["bufferViews"].push_back({{"buffer", 0}, {"byteOffset", 224}, {"byteLength", 16}});
  content["accessors"][2]["sparse"] = json::parse(R"({"count": 1,
    "indices": {"bufferView": 3, "componentType": 5125},
    "values": {"bufferView": 3, "byteOffset": 4}})");
  content["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = 2;
  open("a.gltf", text());
  EXPECT_THAT(centroid("/block/block:2"), is_near({250, 5125, 62.5}, 1e-6));
}

TEST_F(Gltf, ARequiredExtensionIsRefusedByNameUnlessItMovesNothing) {
  content["extensionsRequired"] = json::array({"KHR_materials_unlit"});
  open("a.gltf", text());
  EXPECT_NEAR(volume("/block"), block_volume, 1e-3);
  content["extensionsRequired"].push_back("VENDOR_bent_meshes");
  EXPECT_THAT(refusal("a.gltf", text()), HasSubstr("VENDOR_bent_meshes"));
}

TEST_F(Gltf, APlusInABuffersNameIsNoBlank) {
  folder.write("a+b.bin", buffer);
  folder.write("a b.bin", std::string(buffer.size(), '\0'));
  open("a.gltf", text("a+b.bin"));
  EXPECT_NEAR(volume("/block"), block_volume, 1e-3);
}

}  // namespace
}  // namespace maquette::exchange
