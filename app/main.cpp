#include "app/cli/command_line.hpp"
#include "app/commands/jobs.hpp"
#include "app/ui/window.hpp"

int main(int argc, char** argv) {
  using namespace maquette;

  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 1 && words[0] == kernel::worker_flag) {
    return kernel::serve(commands::worker_jobs());
  }
  return cli::run(words, ui::run_window);
}
