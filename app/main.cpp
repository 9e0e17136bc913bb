#include "app/cli/command_line.hpp"
#include "app/ui/window.hpp"

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  return maquette::cli::run(words, maquette::ui::run_window);
}
