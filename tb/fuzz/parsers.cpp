// libFuzzer's entry to our parsers. An input's first line is a file name, which picks the parser.
// Each may accept the rest, or throw InputError. Assimp and GDCM are other people's, and left out.
#include <fstream>

#include "base/error.hpp"
#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "io/mesh_limits.hpp"
#include "io/mesh_rebase.hpp"
#include "io/tool.hpp"
#include "io/volume_formats.hpp"
#include "memory/settings.hpp"
#include "params/sweep_axes.hpp"
#include "params/toml.hpp"
#include "scene/scene.hpp"

namespace cubesim {
namespace {

void read_volume(const std::string& name, const std::string& content) {
  static const io::ScratchFolder folder;
  constexpr std::uint64_t kQuick = 1 << 20;
  folder.write("data", std::string(64, '\1'));
  folder.write(name, content);
  const io::VolumeFile file = io::open_volume(folder.path() / name, {});
  file.bytes() < kQuick ? io::summarize(file).validate() : static_cast<void>(file.open());
}

void read_parameters(const std::string& name, const std::string& content) {
  SceneSettings scene;
  memory::Settings memory;
  params::Table table;
  scene.bind(table);
  memory.bind(table);
  name == "set" ? params::apply_assignment(table, content)
                : params::apply_toml(table, io::decode_text(content), name);
  params::to_toml(table);
}

void parse(const std::string& name, const std::string& content) {
  for (const char* volume : {"v.nrrd", "v.nhdr", "v.nii", "v.mha", "v.vtk", "v.dat"}) {
    if (name == volume) read_volume(name, content);
  }
  for (const auto& [extension, rebase] : {std::pair{".obj", &io::rebase_obj},
                                          {".stl", &io::rebase_stl},
                                          {".off", &io::rebase_off},
                                          {".ply", &io::rebase_ply}}) {
    if (name != extension) continue;
    io::check_triangle_count(io::declared_faces(name, content, content.size()));
    rebase(content);
  }
  if (name == "set" || name == "config") read_parameters(name, content);
  if (name == "vary") params::parse_axis(content);
  if (name == "sweep") params::parse_sweep_file(content, name);
  if (name == "json") io::statistics_from_json(content);
}

}  // namespace
}  // namespace cubesim

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string input(data, size);
  const std::size_t end = input.find('\n');
  if (end == std::string::npos) return 0;
  try {
    cubesim::parse(input.substr(0, end), input.substr(end + 1));
  } catch (const cubesim::InputError&) {
    return 0;
  }
  return 0;
}

// SystemC's library refers to it.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
  return 0;
}
