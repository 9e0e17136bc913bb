#include "modeler/assembly/move.hpp"
#include "tests/expect.hpp"
#include "tests/support/product.hpp"

namespace maquette::assembly {
namespace {

using support::at;
using support::Product;

// Two axles with two wheels each. The second axle is turned a quarter about Z.
Tree cart() {
  Product product("cart");
  const PartId axle = product.place(product.group("axle"));
  product.place(axle, at(100) * rotation(Vec3::UnitZ(), 90));
  const PartId wheel = product.place(axle, product.group("wheel"), at(10));
  product.place(axle, wheel, at(-10));
  return Tree(product.draft().bom);
}

std::vector<std::string> paths_of(const Tree& tree) {
  std::vector<std::string> paths(tree.size());
  for (Occurrence occurrence = 0; occurrence < tree.size(); ++occurrence) {
    paths[occurrence] = tree.path_of(occurrence);
  }
  return paths;
}

Vec3 place_of(const Tree& tree, const std::string& path) {
  return tree.world_from(tree.find(path)).origin;
}

TEST(Tree, NumbersLikeNamedSiblings) {
  EXPECT_THAT(paths_of(cart()),
              ElementsAre("/cart", "/cart/axle", "/cart/axle/wheel", "/cart/axle/wheel:2",
                          "/cart/axle:2", "/cart/axle:2/wheel", "/cart/axle:2/wheel:2"));
}

TEST(Tree, MultipliesThePositionsFromTheRoot) {
  EXPECT_THAT(place_of(cart(), "/cart/axle:2/wheel"), is_near({100, 10, 0}));
}

TEST(Tree, GivesEveryNameAPathOfItsOwn) {
  Product product;
  for (const char* name : {"a", "a", "a:2", "a/b", "a\\", "a\\/b", "", "", "line\nbreak", "축"}) {
    product.place(product.place(product.group(name)), product.group("b"));
  }
  const Tree tree(product.draft().bom);
  for (Occurrence occurrence = 0; occurrence < tree.size(); ++occurrence) {
    EXPECT_EQ(tree.find(tree.path_of(occurrence)), occurrence) << tree.path_of(occurrence);
  }
}

TEST(Tree, NamesTheStepOfAPathThatIsWrong) {
  EXPECT_THAT(error_of([] { cart().find("/cart/axle/tyre"); }),
              AllOf(HasSubstr("/cart/axle"), HasSubstr("tyre")));
}

TEST(Tree, RefusesACycleByName) {
  Product product;
  const PartId hen = product.place(product.group("hen"));
  product.place(product.place(hen, product.group("egg")), hen);
  EXPECT_THAT(error_of([&] { return Tree(product.draft().bom); }), HasSubstr("hen > egg > hen"));
}

TEST(Tree, RefusesAPositionThatIsNotRigid) {
  Product product;
  product.place(product.group("stretched"), {2 * Mat3::Identity()});
  EXPECT_THROW(Tree(product.draft().bom), Error);
}

TEST(Tree, StoresAMillionOccurrencesInSixtyRelations) {
  Product product;
  PartId outer = product.place(product.group("n"));
  for (int level = 0; level < 6; ++level) {
    const PartId inner = product.group("n");
    for (int index = 0; index < 10; ++index) {
      product.place(outer, inner, at(index * std::pow(10, level)));
    }
    outer = inner;
  }
  const Tree tree(product.draft().bom);
  EXPECT_EQ(tree.size(), 1'111'112);
  EXPECT_THAT(place_of(tree, "/top/n/n:2/n:3/n:4/n:5/n:6/n:7"), is_near({654'321, 0, 0}));
}

TEST(Move, GoesAlongTheWorldAxesAndShowsInEveryUse) {
  const Tree before = cart();
  const Occurrence wheel = before.find("/cart/axle:2/wheel");
  const Tree after(moved(before, wheel, translation({0, 5, 0})));
  EXPECT_EQ(linked_uses(before, wheel), 2);
  EXPECT_THAT(place_of(after, "/cart/axle:2/wheel"), is_near({100, 15, 0}));
  EXPECT_THAT(place_of(after, "/cart/axle/wheel"), is_near({15, 0, 0}));
}

TEST(Move, OnlyHereCopiesTheSubassemblyAndKeepsAllPaths) {
  const Tree before = cart();
  const Occurrence wheel = before.find("/cart/axle:2/wheel");
  const Tree after(
      moved(Tree(separated(before, before.parent_of(wheel))), wheel, translation({0, 5, 0})));
  EXPECT_THAT(place_of(after, "/cart/axle:2/wheel"), is_near({100, 15, 0}));
  EXPECT_THAT(place_of(after, "/cart/axle/wheel"), is_near({10, 0, 0}));
  EXPECT_EQ(paths_of(after), paths_of(before));
  EXPECT_EQ(after.bom().parts.size(), before.bom().parts.size() + 1);
}

}  // namespace
}  // namespace maquette::assembly
