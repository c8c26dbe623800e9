#include "io/tool.hpp"
#include "io/volumes/volume_formats.hpp"
#include "parsers.hpp"

namespace cubesim::fuzz {
namespace {

void read_volume(const std::string& name, const std::string& content) {
  static const io::ScratchFolder folder;
  constexpr std::uint64_t kQuick = 1 << 20;
  folder.write("data", std::string(64, '\1'));
  folder.write(name, content);
  const io::VolumeFile file = io::open_volume(folder.path() / name, {});
  file.bytes() < kQuick ? io::summarize(file).validate() : static_cast<void>(file.open());
}

}  // namespace

void parse_volume(const std::string& name, const std::string& content) {
  for (const char* volume : {"v.nrrd", "v.nhdr", "v.nii", "v.mha", "v.vtk", "v.dat"}) {
    if (name == volume) read_volume(name, content);
  }
}

}  // namespace cubesim::fuzz
