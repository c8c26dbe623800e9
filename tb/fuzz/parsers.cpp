// libFuzzer's entry to our parsers. An input's first line is a file name, which picks the parser.
// Each may accept the rest, or throw InputError. GDCM is other people's, and left out.
#include "parsers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include "base/error.hpp"
#include "io/address_trace_reader.hpp"
#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "memory/replay.hpp"
#include "memory/settings.hpp"
#include "params/sweep_axes.hpp"
#include "params/toml.hpp"
#include "scene/scene.hpp"
#include "synth/liberty.hpp"

namespace cubesim {
namespace {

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

void replay_trace(const std::string& content) {
  static const int file = memfd_create("trace", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, content.data(), content.size(), 0) < 0) std::abort();
  io::AddressTraceReader reader("/proc/self/fd/" + std::to_string(file));
  memory::Replay module(memory::DramSettings().part("hbm2-pc"),
                        {.scheduler = "fr-fcfs", .window = 2, .write_batch = 2});
  std::int64_t latest = -1;
  while (const auto request = reader.next()) {
    latest = std::max(latest, request->arrival);
    module.add(static_cast<std::int64_t>(request->address / 64), request->write, latest);
  }
  if (latest >= 0) module.conclude();
}

void parse(const std::string& name, const std::string& content) {
  fuzz::parse_volume(name, content);
  fuzz::parse_mesh(name, content);
  if (name == "set" || name == "config") read_parameters(name, content);
  if (name == "vary") params::parse_axis(content);
  if (name == "sweep") params::parse_sweep_file(content, name);
  if (name == "liberty") synth::parse_liberty(content);
  if (name == "trace") replay_trace(content);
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
