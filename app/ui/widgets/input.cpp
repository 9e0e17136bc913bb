#include "app/ui/widgets/input.hpp"

#include "app/ui/widgets/imgui_versions.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>
#include <utility>

namespace maquette::ui {
namespace {

constexpr int chord_modifiers = GLFW_MOD_CONTROL | GLFW_MOD_SHIFT | GLFW_MOD_ALT;

// GLFW names keys by their place on a US keyboard, but Ctrl+Z must follow the letter.
int by_layout(int key, int scancode) {
  const char* name = glfwGetKeyName(key, scancode);
  const bool is_letter = name != nullptr && name[0] >= 'a' && name[0] <= 'z' && name[1] == 0;
  return is_letter ? GLFW_KEY_A + name[0] - 'a' : key;
}

}  // namespace

Input::Input(GLFWwindow* window) : window_(window), pointer_{-FLT_MAX, -FLT_MAX} {
  using enum Event::Kind;
  glfwSetWindowUserPointer(window, this);
  glfwSetWindowRefreshCallback(window, [](GLFWwindow* in) { push(in, {refresh}); });
  glfwSetFramebufferSizeCallback(window, [](GLFWwindow* in, int, int) { push(in, {refresh}); });
  glfwSetCursorPosCallback(
      window, [](GLFWwindow* in, double x, double y) { push(in, {pointer, 0, 0, 0, x, y}); });
  glfwSetCursorEnterCallback(window, [](GLFWwindow* in, int entered) {
    Event event{pointer, 0, 0, 0, -FLT_MAX, -FLT_MAX};
    if (entered != 0 || ImGui::IsAnyMouseDown()) {
      glfwGetCursorPos(in, &event.x, &event.y);
    }
    push(in, event);
  });
  glfwSetMouseButtonCallback(window, [](GLFWwindow* in, int code, int action, int modifiers) {
    push(in, {button, code, action, modifiers});
  });
  glfwSetScrollCallback(
      window, [](GLFWwindow* in, double x, double y) { push(in, {wheel, 0, 0, 0, x, y}); });
  glfwSetKeyCallback(window, [](GLFWwindow* in, int code, int scancode, int action, int modifiers) {
    push(in, {key, by_layout(code, scancode), action, modifiers});
  });
  glfwSetCharCallback(
      window, [](GLFWwindow* in, unsigned code) { push(in, {character, static_cast<int>(code)}); });
  glfwSetDropCallback(window, [](GLFWwindow* in, int, const char** paths) {
    push(in, {.kind = drop, .file = paths[0]});
  });
}

Input::~Input() {
  glfwSetWindowUserPointer(window_, nullptr);
}

void Input::push(GLFWwindow* window, Event event) {
  if (auto* input = static_cast<Input*>(glfwGetWindowUserPointer(window))) {
    input->events_.push_back(std::move(event));
  }
}

void Input::feed() {
  using enum Event::Kind;
  chord_.reset();
  dropped_.reset();

  // Each of a press, a release and the motion between them needs a frame of its own. Keys that
  // only type do not, or typing would crawl.
  bool moved = false;
  bool typed = false;
  while (!events_.empty()) {
    const Event& event = events_.front();
    const bool only_types = event.kind == key && event.code < GLFW_KEY_ESCAPE &&
                            ImGui::GetIO().WantTextInput &&
                            (event.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT)) == 0;
    const bool is_step = event.kind == button || (event.kind == key && !only_types);
    if ((is_step && typed) || (event.kind == button && moved)) {
      break;
    }

    moved = moved || event.kind == pointer;
    typed = typed || event.kind == character;
    deliver(event);
    events_.pop_front();
    if (is_step) {
      break;
    }
  }

  give_pointer({pointer_[0], pointer_[1]}, buttons_);
}

void Input::deliver(const Event& event) {
  using enum Event::Kind;
  if (event.kind == pointer) {
    pointer_ = {static_cast<float>(event.x), static_cast<float>(event.y)};
  } else if (event.kind == button && std::cmp_less(event.code, buttons_.size())) {
    buttons_[event.code] = event.action == GLFW_PRESS;
  } else if (event.kind == wheel) {
    give_wheel({static_cast<float>(event.x), static_cast<float>(event.y)});
  } else if (event.kind == character) {
    ImGui::GetIO().AddInputCharacter(static_cast<unsigned>(event.code));
  } else if (event.kind == drop) {
    dropped_ = event.file;
  } else if (event.kind == key && event.code >= 0) {
    held_[event.code] = event.action != GLFW_RELEASE;
    give_modifiers(held_[GLFW_KEY_LEFT_CONTROL] || held_[GLFW_KEY_RIGHT_CONTROL],
                   held_[GLFW_KEY_LEFT_SHIFT] || held_[GLFW_KEY_RIGHT_SHIFT],
                   held_[GLFW_KEY_LEFT_ALT]);
    give_key(event.code, held_[event.code]);
    if (event.action != GLFW_RELEASE) {
      chord_ = {event.code, event.modifiers & chord_modifiers};
    }
  }
}

}  // namespace maquette::ui
