#include "app/commands/part/modelling.hpp"

#include "modeler/base/text.hpp"

namespace maquette::commands {

using assembly::Occurrence;

EditedTree edit_and_read(const Arguments& arguments, Context context, const MakeEdit& make) {
  context.document = unread_document_for(arguments, context);
  const project::Edited edited = apply_edit(arguments, context, make);
  return {edited.description, context.document->tree(), edited.has_fault};
}

feature::Outcome act_on_part(const Arguments& arguments, Edit& edit,
                             std::vector<std::string> words) {
  std::optional<feature::Library> borrowed;
  if (arguments.has("--library")) {
    borrowed = db::Project(arguments.text("--library")).read_records().saved_features;
  }
  std::ranges::transform(words, words.begin(), as_utf8);
  return change_features(edit, node_in(edit, arguments), words, borrowed ? &*borrowed : nullptr);
}

std::pair<std::string_view, Arguments> command_for(const feature::Tweak& tweak,
                                                   const assembly::Tree& tree, Occurrence node) {
  const std::string value = '=' + format_number(tweak.to, 6);
  if (tweak.parameter) {
    return {"set", {{"NAME=VALUE", {name_of(tweak, tree.bom()) + value}}}};
  }
  return {
      "feature",
      {{"PATH", {tree.path_of(node)}},
       {"ACTION",
        {"edit", feature::history_of(tree.part_at(node))[tweak.feature].name, tweak.key + value}},
       {"--all-uses", {""}}}};
}

}  // namespace maquette::commands
