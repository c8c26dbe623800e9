#include "io/tool.hpp"
#include "io/volumes/volume_formats.hpp"
#include "parsers.hpp"

namespace cubesim::fuzz {
namespace {

void read_volume(const std::string& name, const std::string& content,
                 const io::InputSettings& settings) {
  static const io::ScratchFolder folder;
  constexpr std::uint64_t kQuick = 1 << 16;
  folder.write("data", std::string(64, '\1'));
  folder.write(name, content);
  const io::VolumeFile file = io::open_volume(folder.path() / name, settings);
  file.bytes() < kQuick ? io::summarize(file).validate() : static_cast<void>(file.open());
}

}  // namespace

// A 1 before the name picks that component.
void parse_volume(const std::string& name, const std::string& content) {
  for (const std::string extension :
       {"nrrd", "nhdr", "nii", "mha", "vtk", "vti", "dat", "npy", "png", "tif"}) {
    io::InputSettings settings;
    if (name.starts_with('1')) settings.component = "1";
    if (name == "v." + extension || name == "1." + extension) read_volume(name, content, settings);
  }
}

}  // namespace cubesim::fuzz
