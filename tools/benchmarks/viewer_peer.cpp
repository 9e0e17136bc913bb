#include "tools/benchmarks/viewer_peer.hpp"

#include "db/project.hpp"
#include "modeler/base/bytes.hpp"
#include "modeler/design/direct/surgery/face_surface.hpp"
#include "modeler/kernel/brep.hpp"
#include "tests/support/desktop.hpp"
#include "tools/benchmarks/rows.hpp"
#include "tools/benchmarks/scene_peers.hpp"

#include <AIS_ConnectedInteractive.hxx>
#include <AIS_InteractiveContext.hxx>
#include <AIS_Shape.hxx>
#include <BRep_Builder.hxx>
#include <OpenGl_GraphicDriver.hxx>
#include <TopoDS_Compound.hxx>
#include <V3d_View.hxx>
#include <Xw_Window.hxx>

namespace maquette::bench {
namespace {

constexpr int frames = 5;

struct Asked {
  std::string project;
  std::string display;
  render::Camera camera;
  render::Size size;

  static void fields(auto& self, auto& visit) {
    visit(self.project, self.display, self.camera, self.size);
  }
};

Handle(AIS_Shape) pattern_of(const kernel::Geometry& geometry) {
  const BRep_Builder builder;
  TopoDS_Compound bodies;
  builder.MakeCompound(bodies);
  for (const kernel::Shape& shape : geometry) {
    if (shape.construction == 0 && shape.is_exact()) {
      builder.Add(bodies, kernel::brep_of(shape).shape);
    }
  }
  return new AIS_Shape(bodies);
}

void show_parts(const std::string& file, AIS_InteractiveContext& context) {
  constexpr int not_selectable = -1;
  const db::Project project(file);
  const assembly::Tree tree = project.read_tree();
  std::map<ModelId, Handle(AIS_Shape)> patterns;
  tree.walk(0, [&](const assembly::Tree::Visit& at) {
    if (const std::optional<ModelId> model = tree.part(at.use).model) {
      if (!patterns.contains(*model)) {
        patterns[*model] = pattern_of(project.read_geometry(*model));
      }
      const Handle(AIS_ConnectedInteractive) use = new AIS_ConnectedInteractive;
      use->Connect(patterns[*model], direct::to_kernel(at.world_from_part));
      context.Display(use, AIS_Shaded, not_selectable, false);
    }
    return true;
  });
}

void aim(Graphic3d_Camera& own, const render::Camera& camera, render::Size size) {
  const Pose pose = camera.world_from_view();
  const Vec3 eye = pose * Vec3::Zero();
  const Vec3 up = pose.linear.col(1);
  own.SetProjectionType(Graphic3d_Camera::Projection_Perspective);
  own.SetFOVy(360 / pi * std::atan(camera.pixel_size(1, size) * size.height / 2));
  own.SetEyeAndCenter({eye.x(), eye.y(), eye.z()},
                      {camera.target.x(), camera.target.y(), camera.target.z()});
  own.SetUp({up.x(), up.y(), up.z()});
}

std::string orbit_here(std::string_view request) {
  auto [project, display, camera, size] = from_bytes<Asked>(request);
  const Handle(Aspect_DisplayConnection) connection = new Aspect_DisplayConnection(display.c_str());
  const Handle(V3d_Viewer) viewer = new V3d_Viewer(new OpenGl_GraphicDriver(connection));
  viewer->SetDefaultLights();
  viewer->SetLightOn();
  const Handle(V3d_View) view = viewer->CreateView();
  view->SetWindow(new Xw_Window(connection, "peer", 0, 0, size.width, size.height));
  view->SetBackgroundColor(Quantity_NOC_BLUE1);
  const Handle(AIS_InteractiveContext) context = new AIS_InteractiveContext(viewer);
  show_parts(project, *context);

  // The first frame also loads the meshes and the shaders, and does not count.
  Image_PixMap picture;
  std::vector<double> seconds;
  for (int frame = 0; frame <= frames; ++frame) {
    aim(*view->Camera(), camera, size);
    seconds.push_back(seconds_for([&] { view->ToPixMap(picture, size.width, size.height); }));
    camera.heading += 360.0 / frames;
  }

  PeerOrbit orbit{median_of({seconds.begin() + 1, seconds.end()}), peak_megabytes(), {size, {}}};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Quantity_Color colour = picture.PixelColor(x, y).GetRGB();
      orbit.picture.pixels.push_back(
          colour_from_shares(colour.Red(), colour.Green(), colour.Blue()));
    }
  }
  return to_bytes(orbit);
}

}  // namespace

PeerOrbit orbit_in_viewer(const std::string& project, const render::Camera& camera,
                          render::Size size) {
  const ui::Desktop desktop(size);
  const std::string display = desktop.display().substr(desktop.display().find(':'));
  return from_bytes<PeerOrbit>(
      kernel::Workers().run(viewer_job.name, to_bytes(Asked{project, display, camera, size}),
                            peer_time_limit, Progress()));
}

constinit const kernel::Job viewer_job{"viewer", orbit_here};

}  // namespace maquette::bench
