// The facts about what is selected, and its material.
#pragma once

#include "app/ui/assembly/edit_form.hpp"
#include "app/ui/shell/session.hpp"

namespace maquette::ui {

class PropertiesPanel {
 public:
  /// Returns whether the table of materials is wanted.
  bool draw(Session& session, EditForm& form);

 private:
  /// What takes too long to work out in every frame.
  struct Summary {
    Occurrences selection;
    std::shared_ptr<const assembly::Mockup> mockup;
    assembly::Weight weight;                 ///< Its centre is in the world's frame.
    std::optional<std::string> material;     ///< The material, if all parts have the same.
    std::optional<feature::Feature> member;  ///< Set if the part is one size of a family.
    fasteners::Identity identity;            ///< Set only for a single node.
    Box box;                                 ///< Set only for a single node.
    std::vector<std::pair<std::uint32_t, std::size_t>>
        holders;  ///< The assemblies that hold the part, and its quantity in each.
  };

  void summarise(Session& session);
  bool draw_material(Session& session);
  void draw_size(Session& session, const feature::Feature& member);
  void draw_facts(Session& session, Occurrence occurrence);

  Summary summary_;
};

}  // namespace maquette::ui
