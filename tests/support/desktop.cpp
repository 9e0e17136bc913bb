#include "tests/support/desktop.hpp"

#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/platform/files.hpp"

#include <fstream>
#include <iterator>
#include <thread>

namespace maquette::ui {
namespace {

using namespace std::chrono_literals;
using support::Words;

std::string whole(double value) {
  return std::to_string(static_cast<int>(value));
}

std::string status_of(pid_t process, std::string_view field) {
  std::ifstream status(fmt::format("/proc/{}/status", process));
  std::string word;
  while (status >> word && word != field) {
  }
  status >> word;
  return word;
}

// Of all its threads, in clock ticks.
long processor_time_of(pid_t process) {
  std::ifstream stat(fmt::format("/proc/{}/stat", process));
  const std::vector<std::string> fields{std::istream_iterator<std::string>(stat), {}};
  return std::stol(fields.at(13)) + std::stol(fields.at(14));
}

}  // namespace

bool eventually(const std::function<bool()>& holds) {
  const auto end = std::chrono::steady_clock::now() + 60s;
  while (!holds()) {
    if (std::chrono::steady_clock::now() > end) {
      return false;
    }
    std::this_thread::sleep_for(30ms);
  }
  return true;
}

Desktop::Desktop(render::Size size)
    : size_(size),
      server_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", folder_.path(),
               "-screen", "0", fmt::format("{}x{}x24", size_.width, size_.height)}) {
  if (!eventually([&] { return server_.out_so_far().ends_with('\n'); })) {
    throw Error("Xvfb did not start.");
  }
  display_ = fmt::format("DISPLAY=:{}", trim(server_.out_so_far()));
}

void Desktop::start(const Words& arguments, Words settings) {
  settings.insert(settings.end(), {display_, "XDG_CONFIG_HOME=" + folder_ / "config",
                                   "XDG_STATE_HOME=" + folder_ / "state",
                                   "MAQUETTE_WIDGETS=" + folder_ / "widgets"});
  program_.emplace(support::as_a_user(arguments), settings);
}

void Desktop::launch(const Words& arguments, Words settings) {
  start(arguments, std::move(settings));
  if (!eventually([&] { return title().ends_with("Maquette"); })) {
    throw Error("The window did not open.");
  }
  settle();
}

int Desktop::quit() {
  xdotool({"key", "ctrl+q"});
  if (!eventually([&] { return status_of(program_->id(), "State:") == "Z"; })) {
    throw Error("The window did not close.");
  }
  return program_->wait().status;
}

std::string Desktop::xdotool(Words words) const {
  words.insert(words.begin(), "xdotool");
  return support::Process(words, {display_}).wait().out;
}

void Desktop::tap(const std::string& chord) const {
  xdotool({"key", chord});
}

void Desktop::press(const std::string& chord) const {
  tap(chord);
  settle();
}

void Desktop::enter(const std::string& text) const {
  xdotool({"type", "--delay", "2", "--", text});
  press("Return");
}

void Desktop::click(const Vec2& place, int button) const {
  xdotool({"mousemove", whole(place.x()), whole(place.y()), "click", whole(button)});
  settle();
}

void Desktop::double_click(const Vec2& place) const {
  xdotool({"mousemove", whole(place.x()), whole(place.y()), "click", "--repeat", "2", "--delay",
           "40", "1"});
  settle();
}

void Desktop::drag(const Vec2& from, const Vec2& to, int button) const {
  hold(from, to, button);
  release(button);
}

void Desktop::hold(const Vec2& from, const Vec2& to, int button) const {
  const Vec2 halfway = (from + to) / 2;
  xdotool({"mousemove", whole(from.x()), whole(from.y()), "mousedown", whole(button)});
  for (const Vec2& place : {halfway, to}) {
    settle();
    xdotool({"mousemove", whole(place.x()), whole(place.y())});
  }
  settle();
}

void Desktop::release(int button) const {
  xdotool({"mouseup", whole(button)});
  settle();
}

Eigen::AlignedBox2d Desktop::box_of(Widget id, const std::string& which) const {
  std::ifstream list(folder_ / "widgets");
  int number = 0;
  Vec2 low;
  Vec2 high;
  for (std::string rest;
       list >> number >> low.x() >> low.y() >> high.x() >> high.y() && std::getline(list, rest);) {
    if (number == static_cast<int>(id) && trim(rest) == which) {
      return {low, high};
    }
  }
  return {};
}

Vec2 Desktop::middle_of(Widget id, const std::string& which) const {
  if (!eventually([&] { return !box_of(id, which).isEmpty(); })) {
    throw Error("The window has no widget {} '{}'.", static_cast<int>(id), which);
  }
  return box_of(id, which).center();
}

std::string Desktop::title() const {
  return std::string(
      trim(xdotool({"search", "--onlyvisible", "--class", "maquette", "getwindowname"})));
}

render::Image Desktop::screen() const {
  // The file ends with the pixels: blue, green, red and an unused byte.
  const std::string dump = read_file(folder_ / "Xvfb_screen0");
  render::Image image{size_, {}};
  const std::size_t size = std::size_t{4} * size_.width * size_.height;
  for (std::size_t at = dump.size() - size; at < dump.size(); at += 4) {
    const auto byte = [&](int offset) { return static_cast<std::uint8_t>(dump[at + offset]); };
    image.pixels.push_back({byte(2), byte(1), byte(0), 255});
  }
  return image;
}

long Desktop::wakeups() const {
  return std::stol(status_of(program_->id(), "voluntary_ctxt_switches:"));
}

void Desktop::settle() const {
  const auto is_asleep = [&] {
    const auto activity = [&] { return std::pair(wakeups(), processor_time_of(program_->id())); };
    const auto before = activity();
    std::this_thread::sleep_for(300ms);
    return activity() == before && status_of(program_->id(), "State:") == "S" &&
           title().ends_with("Maquette") && activity() == before;
  };
  if (!eventually(is_asleep)) {
    throw Error("The window did not come to rest.");
  }
}

}  // namespace maquette::ui
