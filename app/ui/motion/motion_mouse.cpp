// The symbols of the joints in the view, and dragging a link.
#include "app/report/moving/motion.hpp"
#include "app/ui/shell/session.hpp"
#include "app/ui/viewport/canvas.hpp"
#include "app/ui/viewport/mouse_tool.hpp"
#include "app/ui/widgets/theme.hpp"
#include "app/ui/widgets/widget_list.hpp"
#include "app/ui/widgets/widgets.hpp"

namespace maquette::ui {
namespace {

using mechanism::JointKind;

// Sizes of a joint's symbol, in text heights.
constexpr float symbol_radius = 0.8F;
constexpr float symbol_length = 1.5F;

// A ring about the axis for a turn, arrows along it for a slide, a square for a plane, and three
// rings for a ball.
class JointSymbol {
 public:
  JointSymbol(const Canvas& canvas, const mechanism::Axis& axis)
      : canvas_(canvas),
        frame_(frame_at(axis.origin, axis.direction)),
        scale_(em(1) * canvas.view.camera.pixel_size_at(axis.origin, canvas.view.size)) {}

  void draw(const mechanism::Joint& joint, ImU32 colour, float width) const {
    const auto line = [&](const Vec3& from, const Vec3& to) {
      canvas_.line(frame_ * Vec3(scale_ * from), frame_ * Vec3(scale_ * to), colour, width);
    };
    const auto ring = [&](int axis, int sides) {
      const auto corner = [&](int at) -> Vec3 {
        const double angle = 2 * pi * at / sides;
        return symbol_radius * (std::cos(angle) * Vec3::Unit((axis + 1) % 3) +
                                std::sin(angle) * Vec3::Unit((axis + 2) % 3));
      };
      for (int side = 0; side < sides; ++side) {
        line(corner(side), corner(side + 1));
      }
    };

    constexpr int round = 24;
    if (joint.turns()) {
      ring(2, joint.kind == JointKind::planar ? 4 : round);
    }
    if (joint.kind == JointKind::ball) {
      ring(0, round);
      ring(1, round);
    } else if (joint.kind != JointKind::planar) {
      line({0, 0, -symbol_length}, {0, 0, symbol_length});
    }
    for (int barb = 0; barb < 8 && joint.slides() && joint.kind != JointKind::planar; ++barb) {
      const Vec3 tip(0, 0, barb < 4 ? symbol_length : -symbol_length);
      line(tip, 0.65 * tip + (barb % 4 < 2 ? 0.3 : -0.3) * Vec3::Unit(barb % 2));
    }
  }

 private:
  const Canvas& canvas_;
  Pose frame_;
  double scale_;
};

class MotionMouse : public MouseTool {
 public:
  MotionMouse(MotionTool& motion, ViewState& view_state)
      : motion_(motion), view_state_(view_state) {}

  void start() override { view_state_.select(view_state_.selection()); }

  std::string hint() const override {
    const MotionTool::Rig* rig = motion_.rig();
    return rig != nullptr && rig->linkage->mechanism().links.size() > 1
               ? "Drag a coloured link, or click a joint."
               : "Motion.";
  }

  Hover draw(const ToolFrame& frame) override {
    const MotionTool::Rig* rig = motion_.rig();
    std::optional<std::size_t> hovered;
    for (std::size_t index = 0; rig != nullptr && index < rig->linkage->mechanism().joints.size();
         ++index) {
      const mechanism::Joint& joint = rig->linkage->mechanism().joints[index];
      const mechanism::Axis axis = transformed(motion_.motions()[joint.b], joint.axis);
      const std::optional<Vec2> place = frame.canvas.place_of(axis.origin);
      if (frame.is_free && !hovered && place &&
          (*place - to_vec(ImGui::GetMousePos())).norm() < em(symbol_radius)) {
        hovered = index;
      }
      const bool stands_out = index == motion_.joint() || index == hovered;
      const JointSymbol symbol(frame.canvas, axis);
      symbol.draw(joint, packed(theme().panel, 0.8F), em(stands_out ? 0.32F : 0.22F));
      symbol.draw(joint, packed(stands_out ? theme().accent : theme().ink),
                  em(stands_out ? 0.18F : 0.1F));
    }
    if (hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      motion_.choose(*hovered);
    }
    return hovered ? Hover::marks : Hover::nothing;
  }

  Reply seize(const render::Hit& hit) override {
    const MotionTool::Rig* rig = motion_.rig();
    link_ =
        rig != nullptr ? rig->linkage->mechanism().link_of(rig->mockup->tree(), hit.instance) : 0;
    if (link_ == 0 || rig->linkage->way_to_ground(link_).empty()) {
      return Reply::ignored;
    }
    linkage_ = rig->linkage;
    point_ = motion_.motions()[link_].inverse() * hit.point;
    motion_.choose(linkage_->way_to_ground(link_).front().first);
    return Reply::taken;
  }

  void drag(const Canvas& canvas) override {
    if (motion_.rig() != nullptr && motion_.rig()->linkage == linkage_) {
      const render::Camera& camera = canvas.view.camera;
      const Vec3 near = camera.point_at(canvas.mouse(), camera.distance, canvas.view.size);
      const Vec3 far = camera.point_at(canvas.mouse(), 2 * camera.distance, canvas.view.size);
      motion_.drag(link_, point_, {near, (far - near).normalized()});
    }
  }

 private:
  MotionTool& motion_;
  ViewState& view_state_;
  std::shared_ptr<const mechanism::Linkage> linkage_;  // What is being dragged.
  std::uint32_t link_ = 0;
  Vec3 point_ = Vec3::Zero();
};

}  // namespace

ToolKind motion_tool_kind() {
  return {.make = [](Session& session) -> std::unique_ptr<MouseTool> {
            return std::make_unique<MotionMouse>(session.motion_tool(), session.view_state());
          },
          .label = "Motion",
          .key = 'Z',
          .action = ActionId::motion,
          .tab = Tab::mechanism,
          .ends_explosion = true};
}

}  // namespace maquette::ui
