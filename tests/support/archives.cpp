#include "tests/support/archives.hpp"

#include "modeler/base/files.hpp"
#include "tests/support/process.hpp"

namespace maquette::support {

std::string gzipped(const std::string& bytes) {
  const Folder folder;
  const std::string file = folder.write("file", bytes);
  Process({"python3", "-m", "gzip", file}).wait();
  return read_file(file + ".gz");
}

std::string zipped(const std::map<std::string, std::string>& members) {
  const Folder folder;
  Words words{"python3", "-c",
              "import sys, zipfile\n"
              "with zipfile.ZipFile(sys.argv[1], 'w', zipfile.ZIP_DEFLATED) as archive:\n"
              "  for name, file in zip(sys.argv[2::2], sys.argv[3::2]):\n"
              "    archive.writestr(name, open(file, 'rb').read())\n",
              folder / "all.zip"};
  for (const auto& [name, bytes] : members) {
    words.insert(words.end(), {name, folder.write(std::to_string(words.size()), bytes)});
  }
  Process(words).wait();
  return read_file(folder / "all.zip");
}

}  // namespace maquette::support
