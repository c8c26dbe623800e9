// Replays a run from reset under Icarus, which has unknown values where Verilator has none. Once
// more on what Yosys makes of the source shows that synthesis reads it as the simulators do.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <verilated.h>
#include <verilated_syms.h>

#include <fstream>
#include <map>

#include "base/text.hpp"
#include "cosim/rtl_bench.hpp"
#include "hdl/sources.hpp"
#include "io/tool.hpp"

namespace cubesim::cosim {
namespace {

using namespace tb;

/// Writes what a Verilated top is given, and what it answers, as a Verilog testbench.
class Recorder final : public Instance {
 public:
  Recorder(std::unique_ptr<Instance> inner, const VerilatedScope& ports,
           const std::string& instance, const std::filesystem::path& file,
           std::vector<std::string> data)
      : inner_(std::move(inner)), ports_(*ports.varsp()), data_(std::move(data)), bench_(file) {
    bench_ << "module bench;\ninteger checks = 0;\n";
    for (const auto& [name, port] : ports_) {
      bench_ << fmt::format("{} [{}:0] {};\n", is_input(port) ? "reg" : "wire", bits(port) - 1,
                            name);
    }
    bench_ << instance << " dut (.*);\ninitial begin\n";
  }
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  ~Recorder() override { bench_ << "$display(\"checks %0d\", checks);\nend\nendmodule\n"; }

  void eval() override {
    for (const bool clocks : {false, true}) {
      for (const auto& [name, port] : ports_) {
        if (!is_input(port) || std::string_view(name).ends_with("clk_i") != clocks ||
            driven_[name] == value(port)) {
          continue;
        }
        bench_ << name << " = " << (driven_[name] = value(port)) << ";\n";
      }
      bench_ << "#1;\n";
    }
    inner_->eval();
    if (!high("rst_ni") || high("clk_i") || high("table_write_i") || high("axi_wvalid_i")) return;
    for (const auto& [name, port] : ports_) {
      const std::string_view text = name;
      const bool control = text.ends_with("valid_o") || text.ends_with("ready_o") ||
                           text == "states_o" || text == "hazard_o" || text == "bank_read_o";
      if (control || (high("out_valid_o") && std::ranges::count(data_, text) > 0)) {
        bench_ << fmt::format(
            "if ({0} !== {1}) $display(\"wrong %0t {0} %h\", $time, {0}); checks++;\n", name,
            value(port));
      }
    }
  }

 private:
  static bool is_input(const VerilatedVar& port) { return port.vldir() == VLVD_IN; }
  static int bits(const VerilatedVar& port) { return port.elements(0); }
  static std::string value(const VerilatedVar& port) {
    std::string text = fmt::format("{}'h", bits(port));
    for (int nibble = (bits(port) - 1) / 4; nibble >= 0; --nibble) {
      text += "0123456789abcdef"[static_cast<const std::uint8_t*>(port.datap())[nibble / 2] >>
                                     4 * (nibble % 2) &
                                 15];
    }
    return text;
  }
  [[nodiscard]] bool high(const char* name) const {
    return ports_.contains(name) && !value(ports_.at(name)).ends_with("h0");
  }

  std::unique_ptr<Instance> inner_;
  const VerilatedVarNameMap& ports_;
  std::vector<std::string> data_;
  std::ofstream bench_;
  std::map<std::string, std::string> driven_;
};

/// `data` names the outputs that must be known and right whenever out_valid_o is high.
void replay(BuiltModule module, const std::string& folder, const std::vector<std::string>& data,
            const std::function<void()>& run) {
  const bool through_yosys = GENERATE(false, true);
  const io::ScratchFolder scratch;
  std::vector<std::string> sources = hdl::Sources().write(folder, scratch.path());
  std::vector<std::string> overrides;
  std::string changes;
  for (const auto& [name, value] : module.parameters) {
    overrides.push_back(fmt::format(".{}({})", name, value));
    changes += fmt::format(" -set {} {}", name, value);
  }
  std::string instance = fmt::format("{} #({})", module.name, fmt::join(overrides, ", "));
  if (through_yosys) {
    const std::string script = fmt::format(
        "read_verilog -sv {0}; chparam{1} {2}; hierarchy -check -top {2}; rename -top {2}; proc; "
        "opt -fast; check -assert; "
        "select -assert-none t:$dlatch; write_verilog -noattr read.v",
        fmt::join(sources, " "), changes, module.name);
    CHECK(io::Tool{"yosys", "yosys"}.run({"-q", "-p", script}, scratch.path()).empty());
    sources = {"read.v"};
    instance = module.name;
  }

  module.make = [&, make = module.make](VerilatedContext& context, const std::string& name) {
    auto inner = make(context, name);
    return std::make_unique<Recorder>(std::move(inner), *context.scopeFind((name + ".TOP").c_str()),
                                      instance, scratch.path() / "bench.sv", data);
  };
  const UseModule recorded(module);
  run();

  sources.insert(sources.begin(), {"-g2012", "-s", "bench", "-o", "bench.vvp"});
  sources.emplace_back("bench.sv");
  CHECK(io::Tool{"iverilog", "iverilog"}.run(sources, scratch.path()).empty());
  const std::string printed = io::Tool{"vvp", "iverilog"}.run({"bench.vvp"}, scratch.path());
  REQUIRE_THAT(printed.substr(0, 300), Catch::StartsWith("checks "));
  CHECK(std::stoi(printed.substr(7)) > 1000);
}

TEST_CASE("icarus: Cube-3 shows no unknown value from reset") {
  replay(test_module(TestModule::kCoveredCube3), "cube3",
         {"scanline_o", "ray_o", "red_o", "green_o", "blue_o", "alpha_o"}, [] {
           simulate(noise({6, 3, 9}, 1),
                    "pipelines=4 engine=rtl image.size=8 view.azimuth=20 view.elevation=15 "
                    "view.fov=40 bus.mhz=70 "
                    "memory.mapping=blocked memory.block=2 stall.probability=0.2 "
                    "transfer.function=translucent");
         });
}

TEST_CASE("icarus: the voxelizer shows no unknown value from reset") {
  replay(test_module(TestModule::kCoveredVoxelizer), "cube4", {"access_o", "at_o", "voxel_o"}, [] {
    Random random(1);
    simulate(awkward_mesh(random, 3, 10),
             "pipelines=2 engine=rtl voxelizer.size=10 voxelizer.width=2 stall.probability=0.2");
  });
}

}  // namespace
}  // namespace cubesim::cosim
