#include "app/ui/design/process_graph.hpp"
#include "tests/commands/edited.hpp"
#include "tests/support/layouts.hpp"
#include "tests/ui/screen.hpp"

namespace maquette::ui {
namespace {

using commands::json;

class DesignWindow : public OnScreen<commands::Edited> {
 protected:
  std::vector<std::string> schemes() const {
    const json all = ask("dimension")["schemes"];
    std::vector<std::string> lines(all.size());
    std::transform(all.begin(), all.end(), lines.begin(), [](const json& scheme) {
      return scheme["node"].get<std::string>() + ' ' + scheme["dof"].dump();
    });
    return lines;
  }

  int red_in_graph() const {
    return in_panel(Widget::graph, render::is_exactly(clash_dot), {0, 0}, {0, 0}).pixels;
  }

  int joint_pixels() const {
    return in_view([](Colour one) { return one.red > 180 && one.green < 140 && one.blue < 90; },
                   {132, 55})
        .pixels;
  }
};

TEST_F(DesignWindow, BuildsATreeDimensionsItAndChangesItsStrategy) {
  run(0, {"new", "top", "-o", project});
  desktop.launch({project});
  desktop.press("y");
  for (const char* name : {"base", "arm"}) {
    search_command("new component");
    desktop.enter(name);
  }
  desktop.drag(desktop.middle_of(Widget::graph_node, "base"),
               desktop.middle_of(Widget::graph_node, "arm"));
  desktop.enter("pivot");

  desktop.press("r");
  desktop.click(off_middle(-74, 70));
  desktop.click(off_middle(126, 40));
  desktop.press("Escape");
  desktop.click(off_middle(-19, 90));
  desktop.press("d");
  desktop.enter("width=200");

  desktop.click(Widget::graph_node, "pivot");
  search_command("joint revolute");
  desktop.click(off_middle(26, 60));
  desktop.click(Widget::graph_node, "arm");
  desktop.press("l");
  desktop.click(off_middle(26, 60));
  desktop.click(off_middle(26, -80));
  desktop.press("Escape");
  desktop.press("Escape");
  desktop.click(off_middle(26, -10));
  desktop.press("d");
  desktop.enter("80");
  EXPECT_THAT(schemes(), ElementsAre("top 3"));

  desktop.click(Widget::graph_node, "top");
  desktop.click(Widget::strategy);
  desktop.click(Widget::choice, static_cast<int>(process::Strategy::sq));
  EXPECT_THAT(schemes(), ElementsAre("top 0", "base 1", "pivot 2", "arm 0"));
  const json cells = ask("layout")["cells"];
  EXPECT_THAT(
      vector_of(item_with(cells, "id", "V6")["at"]) - vector_of(item_with(cells, "id", "V5")["at"]),
      is_near({0, 0, 80}));

  // The joint is later than the base, and is hidden while that is edited.
  EXPECT_GT(joint_pixels(), 20);
  desktop.click(Widget::scheme_row, 1);
  EXPECT_EQ(joint_pixels(), 0);
  desktop.press("Down");
  EXPECT_GT(joint_pixels(), 20);

  desktop.click(off_middle(-174, 140));
  desktop.drag(off_middle(26, 60), off_middle(56, 60));
  EXPECT_THAT(ask("log").dump(), HasSubstr("Drag V5"));

  // A click on the joint selects its connector, whose components can then be attached to it.
  desktop.click(off_middle(56, 60));
  desktop.click(Widget::attach, 0);
  EXPECT_THAT(ask("log").dump(), HasSubstr("Attach"));
}

TEST_F(DesignWindow, ShowsTheLoopForWhichItRefusesSq) {
  build("process component a then component b then connector ab a b then connector ba b a");
  desktop.launch({project});
  desktop.press("y");
  EXPECT_EQ(red_in_graph(), 0);
  search_command("strategy sq");
  EXPECT_GT(red_in_graph(), 100);
  EXPECT_THAT(schemes(), ElementsAre("top 0"));
}

TEST_F(DesignWindow, PansAndFoldsTheGraphAndSharesItsSelection) {
  build("process component base then component arm");
  desktop.launch({project});
  desktop.press("shift+y");
  const auto in_graph = [&](double from) {
    return in_panel(Widget::graph, render::is_exactly(rgb(0xCFE2F7)), {from, 0}, {0, 0}).pixels;
  };
  desktop.click(Widget::tree_row, 2);  // The arm, in the BOM.
  const int whole = in_graph(0);
  EXPECT_GT(whole, 300);
  EXPECT_EQ(in_graph(700), 0);

  const Vec2 beside = desktop.middle_of(Widget::graph) - Vec2(400, 0);
  desktop.drag(beside, beside + Vec2(300, 0));
  EXPECT_EQ(in_graph(700), whole);
  desktop.click(Widget::fold_mark, "top");
  EXPECT_EQ(in_graph(0), 0);
}

TEST_F(DesignWindow, RedesignsTheGearBoxAfterOneDimensionIsChanged) {
  run(0, {"demo", "gearbox", "-o", project});
  desktop.launch({project});
  desktop.press("shift+y");
  EXPECT_EQ(red_in_graph(), 0);
  search_command("verify after each edit");
  EXPECT_GT(red_in_graph(), 100);
  EXPECT_GT(in_view(render::is_exactly(clash_dot)).pixels, 100) << "The floor is not marked.";

  for (const char* key : {"y", "Down", "Down", "Down"}) {
    desktop.press(key);
  }
  desktop.click(off_middle(-174, 180));
  desktop.double_click(off_middle(-74, 11));  // The figure of the centre distance.
  desktop.enter("100");
  EXPECT_EQ(red_in_graph(), 0);
  EXPECT_EQ(item_with(ask("params")["parameters"], "name", "wheel_radius")["value"], 75);

  // The edit and its verification go together, and are not verified again.
  desktop.press("ctrl+z");
  EXPECT_EQ(item_with(ask("params")["parameters"], "name", "wheel_radius")["value"], 90);
  EXPECT_EQ(item_with(ask("params")["parameters"], "name", "centre_distance")["value"], 120);

  desktop.press("ctrl+y");
  EXPECT_EQ(item_with(ask("params")["parameters"], "name", "wheel_radius")["value"], 75);
}

TEST(ProcessGraph, HasNoTwoBoxesThatOverlapAndFolds) {
  for (const std::uint32_t count : {3, 40}) {
    const assembly::Tree tree(support::chain_of(count, process::Strategy::sq));
    const process::Analysis analysis(tree);
    const auto width = [](layout::Id id) { return 3.0 + id.number % 7; };
    for (const GraphKind kind : {GraphKind::process, GraphKind::structure, GraphKind::levels}) {
      const ProcessGraph graph = graph_of(analysis.structure, kind, {}, width);
      ASSERT_THAT(graph.nodes, SizeIs(2 * count));
      for (const ProcessGraph::Node& a : graph.nodes) {
        EXPECT_TRUE(graph.bounds.contains(a.box));
        EXPECT_EQ(std::ranges::count_if(graph.nodes,
                                        [&](const auto& b) { return a.box.intersects(b.box); }),
                  1);
      }
    }
    EXPECT_THAT(graph_of(analysis.structure, GraphKind::process, {process::product}, width).nodes,
                SizeIs(1));
  }
}

}  // namespace
}  // namespace maquette::ui
