#include "cosim/renderer_loader.hpp"

#include <utility>

#include "base/error.hpp"
#include "cube4/renderer/constants.hpp"

namespace cubesim::cosim {
namespace {

namespace model = cube4::renderer;

}  // namespace

RendererLoader::RendererLoader(RtlUnit& unit, bool mini_blocks)
    : unit_(unit), verilog_(unit.verilog()) {
  for (const char* strobe : {"job_start", "crossing_write", "rays_read", "rays_clear"})
    set({{strobe, 1, {0}}});
  set({{"table_write", 3, {0}},
       {"cuts", 3, {0}},
       {"rows", model::kIndexBits, {0}},
       {"lanes", model::kIndexBits, {unit.lanes()}},
       {"first_lane", model::kIndexBits, {0}},
       {"mini_blocks", 1, {mini_blocks ? 1 : 0}}});
  verilog_.reset();
  // Some handshakes depend on the registers, and the cycle before a job may yet be observed.
  unit.after_own_edge.emplace_back([this] {
    if (!std::exchange(starting_, false)) return;
    set(frame_registers(*job_.pass));
    set(job_registers(job_.section));
  });
}

void RendererLoader::set(const InputValues& values) {
  for (const auto& [name, bits, elements] : values) {
    const auto [entry, is_new] = inputs_.try_emplace(name);
    std::optional<Wire>& wire = entry->second;
    if (is_new && verilog_.has(name + "_i")) wire = verilog_.wire(name + "_i", bits);
    if (!wire) continue;
    for (int index = 0; index < std::ssize(elements); ++index) wire->set(index, elements[index]);
  }
}

template <class After>
void RendererLoader::walk_rays(const char* input, After after) {
  const Wire scanline_wire = verilog_.wire("rays_scanline_i", model::kIndexBits);
  const Wire word_wire = verilog_.wire("rays_word_i", model::kIndexBits);
  set({{input, 1, {1}}});
  for (int scanline = 0; scanline < job_.pass->rays.y; ++scanline) {
    scanline_wire.set(scanline);
    for (int word = 0; word * unit_.lanes() < job_.pass->rays.x; ++word) {
      word_wire.set(word);
      verilog_.step();
      after(scanline, word * unit_.lanes());
    }
  }
  set({{input, 1, {0}}});
}

void RendererLoader::load_frame() {
  const model::Pass& pass = *job_.pass;
  if (verilog_.has("table_write_i")) {
    for (const InputValues& write : table_writes(pass)) {
      set(write);
      verilog_.step();
    }
    set({{"table_write", 3, {0}}});
  }
  if (verilog_.has("crossing_write_i")) {
    set({{"crossing_write", 1, {1}}});
    for (int slice = 0; slice < pass.slices(); ++slice) {
      set({{"crossing_slice", model::kIndexBits, {slice}}});
      set(crossing_entry(pass, slice));
      verilog_.step();
    }
    set({{"crossing_write", 1, {0}}});
  }
  if (verilog_.has("rays_clear_i")) walk_rays("rays_clear", [](int, int) {});
}

void RendererLoader::start_job(const model::Pass& pass, const model::Strip& section) {
  const bool first = job_.pass == nullptr;
  job_ = {&pass, section};
  if (first) load_frame();
  starting_ = true;
  verilog_.settle();
  if (verilog_.has("job_start_i")) unit_.pulse(verilog_.wire("job_start_i"));
}

void RendererLoader::end_frame(Rows& rays) {
  if (verilog_.has("rays_read_i")) {
    constexpr int kLongestWait = 1000;
    const Wire writing = verilog_.wire("writing_o");
    int waited = 0;
    do {
      if (++waited > kLongestWait)
        throw RunError("the Verilog's writing_o stays high after a frame");
      verilog_.step();
      set({{"in_valid", 1, {0}}});
    } while (writing.get() != 0);

    const Wire channels = verilog_.wire("rays_o", model::kValueBits);
    walk_rays("rays_read", [&](int scanline, int first) {
      for (int lane = 0; lane < std::min(unit_.lanes(), job_.pass->rays.x - first); ++lane) {
        for (int channel = 0; channel < 4; ++channel) {
          rays[4 * scanline + channel][first + lane] =
              static_cast<std::uint16_t>(channels.get(4 * lane + channel));
        }
      }
    });
  }
  job_ = {};
}

}  // namespace cubesim::cosim
