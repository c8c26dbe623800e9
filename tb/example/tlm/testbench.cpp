// A machine as a peripheral, on a bus that it shares with a host and a second master.
//
//   testbench [KEY=VALUE ...]
//
//   input=NAME        builtin:phantom:32, or for arch=voxelizer builtin:sphere-3
//   traffic=PERCENT   of the bus's time, for the second master; each is a frame: 0, 25 and 50
//   beat=NS           the bus's time for 16 bytes: 10
//   latency=NS        the memory's: 60
//   output=FILE       the last frame: picture.ppm, or the densities in volume.raw
//
// Any other key is one of the peripheral's parameters.
#define SC_INCLUDE_DYNAMIC_PROCESSES  // For the sockets in tlm_utils.
#include <array>
#include <charconv>
#include <fstream>
#include <iostream>
#include <string>

#include "cube4/host/grid.hpp"
#include "platform.hpp"
#include "platform/tlm.hpp"
#include "scene/builtin_meshes.hpp"
#include "scene/builtin_volumes.hpp"

namespace {

using namespace cubesim;
using namespace example;
namespace reg = platform::reg;

constexpr std::uint64_t kVolumeAt = 0x1000;
constexpr std::size_t kMemoryBytes = 64 << 20;

struct Options {
  explicit Options(const std::vector<std::string>& words) {
    machine.arch = platform::Architecture::kCube4;
    machine.sim.pipelines = 8;
    machine.voxelizer.size = 32;
    for (const std::string& word : words) take(word);
    if (traffic.empty()) traffic = {0, 25, 50};
    if (input.empty()) input = voxelizes() ? "builtin:sphere-3" : "builtin:phantom:32";
    if (output.empty()) output = voxelizes() ? "volume.raw" : "picture.ppm";
  }

  void take(const std::string& word) {
    const std::string key = word.substr(0, word.find('='));
    const std::string value = word.substr(std::min(key.size() + 1, word.size()));
    const auto number = [&](int most) {
      int found = -1;
      const char* end = value.data() + value.size();
      if (std::from_chars(value.data(), end, found).ptr != end || found < 0 || found > most)
        throw std::runtime_error(key + ": it takes a number from 0 to " + std::to_string(most));
      return found;
    };
    if (key == "input") {
      input = value;
    } else if (key == "output") {
      output = value;
    } else if (key == "traffic") {
      traffic.push_back(number(95));
    } else if (key == "beat") {
      beat_ns = number(10000);
    } else if (key == "latency") {
      latency_ns = number(10000);
    } else {
      machine.set(word);
    }
  }

  [[nodiscard]] bool voxelizes() const {
    return machine.arch == platform::Architecture::kVoxelizer;
  }

  platform::PeripheralSettings machine;
  std::string input;
  std::string output;
  std::vector<int> traffic;
  int beat_ns = 10;
  int latency_ns = 60;
};

/// What a processor's software would do.
class Host : public sc_core::sc_module {
 public:
  Host(const sc_core::sc_module_name& name, const Options& options, Traffic& traffic)
      : sc_module(name), options_(options), traffic_(traffic) {
    SC_THREAD(run);
  }

  tlm_utils::simple_initiator_socket<Host> socket{"socket"};
  sc_core::sc_in<bool> interrupt{"interrupt"};
  std::string failure;

 private:
  SC_HAS_PROCESS(Host);

  void store(std::uint64_t address, void* data, std::size_t bytes) {
    if (address + bytes > kMemoryBytes) throw std::runtime_error("the memory is too small");
    transfer(socket, tlm::TLM_WRITE_COMMAND, address, data, bytes);
  }
  template <class T>
  void write(std::uint64_t offset, T value) {
    transfer(socket, tlm::TLM_WRITE_COMMAND, kRegisterBase + offset, &value, sizeof value);
  }
  template <class T>
  T read(std::uint64_t offset) {
    T value{};
    transfer(socket, tlm::TLM_READ_COMMAND, kRegisterBase + offset, &value, sizeof value);
    return value;
  }

  void run_frame(int percent) {
    traffic_.set_percent(options_.beat_ns > 0 ? percent : 0);
    write(reg::kControl, reg::kStart);
    while (!interrupt.read()) wait(interrupt.posedge_event());
    traffic_.set_percent(0);
    write(reg::kControl, reg::kAcknowledge);
    while (interrupt.read()) wait(interrupt.negedge_event());
    if (read<platform::FrameStatus>(reg::kStatus) != platform::FrameStatus::kDone)
      throw std::runtime_error(read<std::array<char, 512>>(reg::kMessage).data());
    std::cout << read<std::uint64_t>(reg::kCycles) << " cycles with " << percent
              << "% other traffic\n";
  }

  void save(const std::string& header, std::uint64_t address, std::size_t bytes) {
    std::string data(bytes, 0);
    transfer(socket, tlm::TLM_READ_COMMAND, address, data.data(), bytes);
    if (!(std::ofstream(options_.output, std::ios::binary) << header << data << std::flush))
      throw std::runtime_error(options_.output + ": it cannot be written");
  }

  void render() {
    Volume volume = make_builtin_volume(options_.input);
    const std::size_t bytes = volume.voxels.size() * sizeof(Voxel);
    const std::uint64_t image_at = kVolumeAt + bytes;
    store(kVolumeAt, volume.voxels.data(), bytes);
    write(reg::kVolumeAddress, kVolumeAt);
    write(reg::kImageAddress, image_at);
    write(reg::kSize, volume.size);
    write(reg::kSpacing, volume.spacing);
    write(reg::kRange, volume.range);
    for (const int percent : options_.traffic) run_frame(percent);
    const std::size_t side = options_.machine.scene.view.image_size;
    save("P6 " + std::to_string(side) + " " + std::to_string(side) + " 255\n", image_at,
         3 * side * side);
  }

  void voxelize() {
    const Mesh mesh = make_builtin_mesh(options_.input);
    const cube4::Settings& own = options_.machine.voxelizer;
    const auto [size, placement] =
        own.pitch ? cube4::grid_of_pitch(mesh.bounds(), *own.pitch, own.reach())
                  : cube4::grid_around(mesh.bounds(), own.size, own.reach());
    std::vector<unsigned char> empty(count_voxels(size, 1));
    std::vector<Triangle> triangles(mesh.triangles.size());
    for (std::size_t at = 0; at < triangles.size(); ++at) triangles[at] = mesh.triangle(at);
    const std::uint64_t mesh_at = kVolumeAt + empty.size();
    store(mesh_at, triangles.data(), triangles.size() * sizeof(Triangle));
    write(reg::kVolumeAddress, kVolumeAt);
    write(reg::kMeshAddress, mesh_at);
    write(reg::kTriangles, static_cast<std::uint32_t>(triangles.size()));
    write(reg::kSize, size);
    write(reg::kSpacing, placement.spacing());
    write(reg::kOrigin, placement.origin);
    for (const int percent : options_.traffic) {
      store(kVolumeAt, empty.data(), empty.size());
      run_frame(percent);
    }
    save("", kVolumeAt, empty.size());
  }

  void run() {
    try {
      options_.voxelizes() ? voxelize() : render();
    } catch (const std::runtime_error& error) {
      failure = error.what();
    }
  }

  const Options& options_;
  Traffic& traffic_;
};

void simulate(const Options& options) {
  const sc_time beat(options.beat_ns, SC_NS);
  platform::Peripheral<> machine("machine", options.machine);
  Memory memory("memory", kMemoryBytes, sc_time(options.latency_ns, SC_NS));
  Bus bus("bus", beat);
  Traffic traffic("traffic", beat);
  Host host("host", options, traffic);
  sc_core::sc_signal<bool> interrupt("interrupt");

  host.socket.bind(bus.masters);
  traffic.socket.bind(bus.masters);
  for (auto& socket : machine.memory) socket.bind(bus.masters);
  bus.memory.bind(memory.socket);
  bus.registers.bind(machine.registers);
  machine.interrupt.bind(interrupt);
  host.interrupt.bind(interrupt);

  sc_core::sc_start();
  if (!host.failure.empty()) throw std::runtime_error(host.failure);
}

}  // namespace

int sc_main(int argc, char* argv[]) {
  try {
    simulate(Options({argv + 1, argv + argc}));
  } catch (const std::runtime_error& error) {
    std::cerr << "testbench: " << error.what() << "\n";
    return 1;
  }
  return 0;
}
