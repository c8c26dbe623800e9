// Cube-3's TRILIN unit twice on the same signals: the model, and its Verilog from `verilator --sc`.
// Both get random entries and random back-pressure, and must agree in every cycle. The waveform
// goes to testbench.vcd.
#include <Vtrilin.h>

#include <iostream>
#include <random>

#include "platform/pins.hpp"
#include "scene/builtin_volumes.hpp"

namespace {

using namespace cubesim;
using sc_core::sc_signal;

constexpr int kLanes = 4;
constexpr int kEntries = 2000;
using Row = pins::Bits<16 * kLanes>;

struct Inputs {
  sc_signal<bool> reset_n, valid, ready;
  sc_signal<std::uint32_t> scanline, ray, slice;
  sc_signal<Row> upper_left, upper_right, lower_left, lower_right, behind, weight_x, weight_y;
};

struct Outputs {
  sc_signal<bool> ready, valid;
  sc_signal<std::uint32_t> scanline, ray, slice;
  sc_signal<Row> sample;

  [[nodiscard]] bool agree_with(const Outputs& other) const {
    const auto same = [&](auto Outputs::*signal) {
      return (this->*signal).read() == (other.*signal).read();
    };
    return same(&Outputs::ready) && same(&Outputs::valid) &&
           (!valid.read() || (same(&Outputs::scanline) && same(&Outputs::ray) &&
                              same(&Outputs::slice) && same(&Outputs::sample)));
  }
};

/// The ports have the same names and types, so one function binds either.
template <class Unit>
void bind_ports(Unit& unit, sc_core::sc_clock& clock, Inputs& in, Outputs& out) {
  unit.clk_i(clock);
  unit.rst_ni(in.reset_n);
  unit.in_valid_i(in.valid);
  unit.in_ready_o(out.ready);
  unit.scanline_i(in.scanline);
  unit.ray_i(in.ray);
  unit.slice_i(in.slice);
  unit.upper_left_i(in.upper_left);
  unit.upper_right_i(in.upper_right);
  unit.lower_left_i(in.lower_left);
  unit.lower_right_i(in.lower_right);
  unit.behind_i(in.behind);
  unit.weight_x_i(in.weight_x);
  unit.weight_y_i(in.weight_y);
  unit.out_valid_o(out.valid);
  unit.out_ready_i(in.ready);
  unit.scanline_o(out.scanline);
  unit.ray_o(out.ray);
  unit.slice_o(out.slice);
  unit.sample_o(out.sample);
}

class Testbench : public sc_core::sc_module {
 public:
  Testbench(const sc_core::sc_module_name& name, const cube3::Pass& pass)
      : sc_module(name), pass_(pass) {
    bind_ports(model, clock_, in_, from_model_);
    bind_ports(verilog_, clock_, in_, from_verilog_);
    // The model takes from the pass what the Verilog takes from its registers.
    model.start(pass);
    verilog_.offset_i(offset_);
    verilog_.state_o(state_);
    offset_.write(cube3::to_weight(pass.view.depth()) >> (16 - cube::kWeightBits));
    SC_THREAD(run);
    sensitive << clock_.posedge_event();
  }

  pins::Trilin<kLanes> model{"model"};
  bool agree = true;

 private:
  SC_HAS_PROCESS(Testbench);

  void offer_random_entry() {
    in_.scanline.write(random_() % pass_.scanlines());
    in_.ray.write(random_() % pass_.rays());
    in_.slice.write(random_() % (pass_.slices() / kLanes) * kLanes);
    for (auto* row :
         {&in_.upper_left, &in_.upper_right, &in_.lower_left, &in_.lower_right, &in_.behind})
      row->write(random_());
    for (auto* row : {&in_.weight_x, &in_.weight_y})
      row->write(random_() >> (64 - kLanes * cube::kWeightBits));
  }

  void run() {
    wait(3);
    in_.reset_n.write(true);
    for (int received = 0; received < kEntries && agree; wait()) {
      agree = from_model_.agree_with(from_verilog_);
      received += from_model_.valid.read() && in_.ready.read() ? 1 : 0;
      // An entry stays on offer until it is taken.
      if (!in_.valid.read() || from_model_.ready.read()) {
        in_.valid.write(random_() % 4 != 0);
        offer_random_entry();
      }
      const bool long_stall = model.cycles() % 500 >= 450;
      in_.ready.write(!long_stall && random_() % 3 != 0);
    }
    sc_core::sc_pause();
  }

  const cube3::Pass& pass_;
  std::mt19937_64 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is the same.
  sc_core::sc_clock clock_{"clock", 10, sc_core::SC_NS};
  Inputs in_;
  Outputs from_model_;
  Outputs from_verilog_;
  sc_signal<std::uint32_t> offset_, state_;
  Vtrilin verilog_{"verilog"};
};

}  // namespace

int sc_main(int /*argc*/, char* /*argv*/[]) {
  const Volume volume = make_builtin_volume("builtin:phantom:16");
  const Scene scene(volume, SceneSettings());
  const cube3::Pass pass(scene, cube3::plan_view(scene, 0.3).front(), cube3::Settings());

  Testbench testbench("testbench", pass);
  sc_core::sc_trace_file* waveform = sc_core::sc_create_vcd_trace_file("testbench");
  sc_trace(waveform, testbench.model, "trilin");
  sc_core::sc_start();
  sc_core::sc_close_vcd_trace_file(waveform);

  std::cout << testbench.model.cycles() << " cycles, "
            << (testbench.agree ? "model and Verilog agree" : "and then they differ") << "\n";
  return testbench.agree ? 0 : 1;
}
