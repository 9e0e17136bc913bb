#include "app/ui/shell/window.hpp"

#include "app/ui/shell/main_window.hpp"
#include "app/ui/shell/no_opengl_window.hpp"
#include "app/ui/widgets/fonts.hpp"
#include "app/ui/widgets/theme.hpp"
#include "modeler/platform/child_process.hpp"
#include "modeler/platform/environment.hpp"
#include "modeler/platform/signals.hpp"
#include "render/context.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>

namespace maquette::ui {
namespace {

// Dear ImGui needs a few frames after an event to lay new things out.
constexpr int frames_per_event = 4;

constexpr double progress_interval = 0.1;
constexpr double settling_interval = 0.01;
constexpr render::Size least_size{720, 480};
constexpr float presentation_zoom = 1.3F;

std::string glfw_complaint() {
  const char* description = nullptr;
  glfwGetError(&description);
  return description != nullptr ? description : "no reason given";
}

class Glfw {
 public:
  Glfw() {
#ifdef GLFW_PLATFORM_X11  // GLFW 3.4 would prefer Wayland, on which it cannot place a window.
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
    if (glfwInit() == GLFW_TRUE) {
      return;
    }
    constexpr const char* otherwise =
        "`maquette check FILE` and `maquette render FILE -o OUT.png` need no window.";
    if (platform::variable_named("WAYLAND_DISPLAY").empty()) {
      throw Error("There is no display to open a window on ({}). {}", glfw_complaint(), otherwise);
    }
    const std::string words = fmt::format(
        "This desktop runs Wayland with no X server, which the window needs ({}). Install the "
        "package xwayland, allow it in the "
        "desktop's settings if it is switched off there, and log in again. {}",
        glfw_complaint(), otherwise);
    if (!platform::is_error_stream_a_terminal()) {
      platform::notify_desktop("Maquette cannot open its window", words);
    }
    throw Error("{}", words);
  }
  Glfw(const Glfw&) = delete;
  Glfw& operator=(const Glfw&) = delete;
  ~Glfw() { glfwTerminate(); }
};

class Gui {
 public:
  explicit Gui(GLFWwindow* window) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().ConfigInputTextCursorBlink = false;  // Blinking would need frames while idle.

    ImGui_ImplGlfw_InitForOpenGL(window, false);
    ImGui_ImplOpenGL3_Init("#version 330 core");
  }
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;
  ~Gui() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
  }
};

float display_scale() {
  float scale = 1;
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
  }
  return std::clamp(std::round(4 * scale) / 4, 1.0F, 4.0F);
}

// GLFW destroys the window when it terminates.
GLFWwindow* create_window(float scale, const Layout& layout) {
  int width = layout.width >= least_size.width ? layout.width : static_cast<int>(1600 * scale);
  int height = layout.height >= least_size.height ? layout.height : static_cast<int>(960 * scale);
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    int room_x = 0;
    int room_y = 0;
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room_x, &room_y);
    width = room_x > 0 ? std::min(width, room_x) : width;
    height = room_y > 0 ? std::min(height, room_y) : height;
  }

  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "Maquette");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "maquette");
  GLFWwindow* window = glfwCreateWindow(width, height, "Maquette", nullptr, nullptr);
  if (window == nullptr) {
    const std::string words = fmt::format(
        "The window needs OpenGL 3.3, which this display does not offer ({}).\n\nTo draw in "
        "software, install libgl1-mesa-dri and libglx-mesa0, and start Maquette with "
        "LIBGL_ALWAYS_SOFTWARE=1. The command line needs no OpenGL: see `maquette --help`.",
        glfw_complaint());
    // Whoever starts the program from the desktop sees no standard error.
    if (!platform::is_error_stream_a_terminal()) {
      show_plain_message("OpenGL 3.3 is missing", words, scale);
    }
    throw Error("{}", words);
  }

  glfwSetWindowSizeLimits(window, least_size.width, least_size.height, GLFW_DONT_CARE,
                          GLFW_DONT_CARE);
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  render::load_opengl(glfwGetProcAddress);
  return window;
}

// Gives the window the whole of its monitor, and later its place back.
class FullScreen {
 public:
  explicit FullScreen(GLFWwindow* window) : window_(window) {}

  void set(bool on) {
    GLFWmonitor* monitor = on ? monitor_under_window() : nullptr;
    if ((monitor != nullptr) == (glfwGetWindowMonitor(window_) != nullptr)) {
      return;
    }
    if (monitor == nullptr) {
      glfwSetWindowMonitor(window_, nullptr, x_, y_, size_.width, size_.height, GLFW_DONT_CARE);
      return;
    }
    const GLFWvidmode& mode = *glfwGetVideoMode(monitor);
    glfwSetWindowAttrib(window_, GLFW_AUTO_ICONIFY, GLFW_FALSE);
    glfwSetWindowMonitor(window_, monitor, 0, 0, mode.width, mode.height, GLFW_DONT_CARE);
  }

  // The window's size when it is not full screen.
  render::Size own_size() {
    if (glfwGetWindowMonitor(window_) == nullptr) {
      glfwGetWindowPos(window_, &x_, &y_);
      glfwGetWindowSize(window_, &size_.width, &size_.height);
    }
    return size_;
  }

 private:
  GLFWmonitor* monitor_under_window() {
    const render::Size size = own_size();
    const Eigen::Vector2i middle(x_ + size.width / 2, y_ + size.height / 2);
    int count = 0;
    GLFWmonitor** const monitors = glfwGetMonitors(&count);
    for (GLFWmonitor* monitor : std::span(monitors, count)) {
      Eigen::Vector2i corner;
      glfwGetMonitorPos(monitor, &corner.x(), &corner.y());
      const GLFWvidmode* mode = glfwGetVideoMode(monitor);
      if (mode != nullptr &&
          Eigen::AlignedBox2i(corner, corner + Eigen::Vector2i(mode->width, mode->height))
              .contains(middle)) {
        return monitor;
      }
    }
    return nullptr;
  }

  GLFWwindow* window_;
  int x_ = 0;
  int y_ = 0;
  render::Size size_;
};

void draw_frame(GLFWwindow* window, Fonts& fonts, Input& input, MainWindow& main_window) {
  ImGui_ImplOpenGL3_NewFrame();
  if (fonts.is_stale()) {
    fonts.rebuild();
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
  }
  ImGui_ImplGlfw_NewFrame();
  input.feed();
  ImGui::NewFrame();
  main_window.draw(input);
  ImGui::Render();
  write_widget_list();

  int width = 0;
  int height = 0;
  glfwGetFramebufferSize(window, &width, &height);
  render::begin_window_frame(width, height);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window);
}

// The title shows when work is going on, for whoever has switched to another window meanwhile.
std::string title_of(Session& session) {
  return fmt::format(
      "{}Maquette{}",
      session.family_editor().is_active()
          ? session.family_editor().analysis()->source->file.filename().string() + " - "
      : session.snapshot() ? session.snapshot()->name + " - "
                           : "",
      session.is_working() ? " (working)" : "");
}

}  // namespace

void run_window(const std::optional<std::filesystem::path>& file,
                const commands::Arguments& reading) {
  const Glfw glfw;
  const float scale = display_scale();
  Preferences preferences;
  const std::string complaint = preferences.load();
  GLFWwindow* window = create_window(scale, preferences.layout);
  const Gui gui(window);
  Fonts fonts;
  Input input(window);
  Session session(preferences, glfwPostEmptyEvent);
  MainWindow main_window(session);
  if (!complaint.empty()) {
    session.say(Message::Level::notice, complaint);
  }
  if (file) {
    session.open(*file, reading);
  }
  if (reading.has("--compare-with")) {
    main_window.compare_when_open(reading.text("--compare-with"));
  }

  std::string title;
  std::optional<Settings> applied;
  FullScreen full_screen(window);
  bool was_presenting = false;
  int frames_owed = frames_per_event;
  while (!main_window.may_quit()) {
    if (glfwWindowShouldClose(window) == GLFW_TRUE) {
      glfwSetWindowShouldClose(window, GLFW_FALSE);
      main_window.ask_to_quit();
    }
    if (applied != preferences.settings || was_presenting != main_window.is_presenting()) {
      was_presenting = main_window.is_presenting();
      full_screen.set(was_presenting);
      if (std::exchange(applied, preferences.settings)) {
        session.save_preferences();
      }
      const float text_scale = scale * applied->zoom * (was_presenting ? presentation_zoom : 1);
      apply_theme(applied->dark, text_scale);
      fonts.set_scale(text_scale);
    }

    frames_owed = session.is_animating() || main_window.is_quitting() || fonts.is_stale()
                      ? frames_per_event
                      : frames_owed;
    const bool is_working = session.is_working() || main_window.is_settling();
    if (frames_owed > 0 || input.is_pending()) {
      glfwPollEvents();
    } else if (is_working) {
      glfwWaitEventsTimeout(main_window.is_settling() ? settling_interval : progress_interval);
    } else {
      glfwWaitEvents();
    }

    frames_owed = input.is_pending() || session.has_news() || session.team().has_news()
                      ? frames_per_event
                      : frames_owed;
    if (frames_owed == 0 && !is_working) {
      continue;
    }
    draw_frame(window, fonts, input, main_window);
    frames_owed = std::max(frames_owed - 1, 0);

    if (title != title_of(session)) {
      title = title_of(session);
      glfwSetWindowTitle(window, title.c_str());
      frames_owed = frames_per_event;
    }
  }

  preferences.layout.width = full_screen.own_size().width;
  preferences.layout.height = full_screen.own_size().height;
  session.save_preferences();
}

}  // namespace maquette::ui
