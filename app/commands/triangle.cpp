#include "app/commands/triangle.hpp"

#include "app/commands/parse.hpp"
#include "modeler/assembly/authoring.hpp"
#include "modeler/sketch/regeneration.hpp"

namespace maquette::commands {

assembly::Draft build_triangle(const Context& context) {
  assembly::Draft draft = assembly::empty_product("triangle");
  assembly::Part part{.name = "plate"};
  sketch::give_sketch(part, {});
  const PartId root = draft.bom.parts[0].id;
  const PartId id = draft.bom.add(std::move(part));
  draft.bom.append(root, {{{.child = id}}});

  const std::vector<std::string> actions = split_line(
      "line origin 50,0 20,25 close then horizontal L1 then distance L1 = base = 50 then "
      "distance L3 = left = 30 then distance L2 = right = 40 then extrude = 10");
  sketch::rebuild_shapes(draft.bom,
                         sketch::edit_sketch(draft.bom, id, actions, sketch::endless).changed,
                         draft, context.workers, context.progress);
  return draft;
}

}  // namespace maquette::commands
