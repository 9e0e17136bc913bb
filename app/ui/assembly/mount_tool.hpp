// *Mount here*: a click on a face shows the selected node seated there, with its holes lined up.
#pragma once

#include "app/ui/assembly/move_tool.hpp"
#include "modeler/motion/mount.hpp"

namespace maquette::ui {

class MountTool {
 public:
  MountTool(const MoveTool& moving, Background& background)
      : moving_(moving), background_(background) {}

  /// Call once a frame. It ends with the move tool, and starts over after an edit or for other
  /// movers.
  void update(const std::shared_ptr<const assembly::Mockup>& mockup, bool is_moving);

  bool is_on() const { return is_on_; }
  void turn(bool on);

  /// A pick on the node says which of its faces is to lie on the other. Any other pick is that
  /// other face.
  void pick(const measure::Pick& pick);
  const std::optional<measure::Pick>& own_face() const { return face_; }

  /// Without an offset, a node on spacers keeps its distance.
  void set_offset(std::optional<double> offset);

  /// The ways to mount on the picked face, the best first. It is empty until they have been found.
  const std::vector<motion::Mounting>& ways() const { return ways_; }
  std::size_t chosen() const { return chosen_; }
  void choose_next() { chosen_ = (chosen_ + 1) % ways_.size(); }

 private:
  void start_over();
  void search();

  const MoveTool& moving_;
  Background& background_;
  std::shared_ptr<const assembly::Mockup> mockup_;
  Occurrences movers_;
  bool is_on_ = false;
  std::optional<measure::Pick> face_;
  std::optional<measure::Pick> onto_;
  std::optional<double> offset_;
  std::uint64_t era_ = 0;  ///< Answers to questions of an earlier era are dropped.
  std::vector<motion::Mounting> ways_;
  std::size_t chosen_ = 0;
};

}  // namespace maquette::ui
