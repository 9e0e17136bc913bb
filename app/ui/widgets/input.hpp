// Hands the mouse and keyboard to Dear ImGui in order. Version 1.86 only samples them once a frame,
// and so loses a quick click or key when frames are slow.
#pragma once

#include <array>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>

struct GLFWwindow;

namespace maquette::ui {

struct Chord {
  int key = 0;  ///< A GLFW key. Letters go by the keyboard's layout.
  int modifiers = 0;

  bool operator==(const Chord&) const = default;
};

class Input {
 public:
  /// Takes over the window's callbacks and its user pointer.
  explicit Input(GLFWwindow* window);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input();

  /// Whether anything has happened that the next frame has to see.
  bool is_pending() const { return !events_.empty(); }

  /// Delivers the events up to the next press or release. Call just before `ImGui::NewFrame`.
  void feed();

  /// What was pressed, or dropped on the window, in this frame.
  std::optional<Chord> chord() const { return chord_; }
  const std::optional<std::filesystem::path>& dropped() const { return dropped_; }

 private:
  struct Event {
    enum class Kind : std::uint8_t { refresh, pointer, button, wheel, key, character, drop };

    Kind kind;
    int code = 0;
    int action = 0;
    int modifiers = 0;
    double x = 0;
    double y = 0;
    std::filesystem::path file = {};
  };

  static void push(GLFWwindow* window, Event event);
  void deliver(const Event& event);

  GLFWwindow* window_;
  std::deque<Event> events_;
  std::array<float, 2> pointer_;
  std::array<bool, 3> buttons_{};
  std::map<int, bool> held_;  ///< By GLFW's code of each key.
  std::optional<Chord> chord_;
  std::optional<std::filesystem::path> dropped_;
};

}  // namespace maquette::ui
