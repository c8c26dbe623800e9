// Replays a run from reset under Icarus, which has unknown values where Verilator has none. Once
// more on what Yosys makes of the source shows that synthesis reads it as the simulators do.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "cosim/recorder.hpp"
#include "cosim/rtl_bench.hpp"
#include "hdl/sources.hpp"
#include "io/tool.hpp"
#include "study/render_run.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::cosim {
namespace {

using namespace tb;

using hdl::PortTrace;

/// As a Verilog literal.
std::string value_at(const PortTrace& trace, std::size_t edge, const PortTrace::Port& port) {
  std::string text = fmt::format("{}'b", port.bits);
  for (int bit = port.bits; bit-- > 0;) text += trace.bit(edge, port.first_bit + bit) ? '1' : '0';
  return text;
}

/// Gives `instance` the recorded inputs, and compares its outputs just before each edge. Handshakes
/// are always compared, and the outputs in `data` whenever out_valid_o is high.
std::string replaying_testbench(const PortTrace& trace, const std::string& instance,
                                const std::vector<std::string>& data) {
  std::string bench = "module bench;\ninteger checks = 0;\n";
  for (const PortTrace::Port& port : trace.ports)
    bench +=
        fmt::format("{} [{}:0] {};\n", port.is_input ? "reg" : "wire", port.bits - 1, port.name);
  bench += instance + " dut (.*);\ninitial begin\n";

  std::map<std::string, std::string> driven;
  const auto drive = [&](const std::string& name, const std::string& value) {
    if (std::exchange(driven[name], value) != value) bench += name + " = " + value + ";\n";
  };
  for (std::size_t edge = 0; edge < trace.edges(); ++edge) {
    const auto high = [&](const char* name) {
      const auto port = std::ranges::find(trace.ports, name, &PortTrace::Port::name);
      return port != trace.ports.end() && trace.bit(edge, port->first_bit);
    };
    for (const PortTrace::Port& port : trace.ports) {
      if (port.is_input)
        drive(port.name, PortTrace::is_clock(port.name) ? "1'b0" : value_at(trace, edge, port));
    }
    bench += "#1;\n";
    const bool runs = high("rst_ni") && !high("table_write_i") && !high("axi_wvalid_i");
    const bool has_data = high("out_valid_o");
    for (const PortTrace::Port& port : trace.ports) {
      const std::string& name = port.name;
      const bool control = name.ends_with("valid_o") || name.ends_with("ready_o") ||
                           name == "states_o" || name == "hazard_o" || name == "bank_read_o";
      if (runs && (control || (has_data && std::ranges::count(data, name) > 0))) {
        bench +=
            fmt::format("if ({0} !== {1}) $display(\"wrong %0t {0} %h\", $time, {0}); checks++;\n",
                        name, value_at(trace, edge, port));
      }
    }
    for (const PortTrace::Port& port : trace.ports) {
      if (PortTrace::is_clock(port.name)) drive(port.name, value_at(trace, edge, port));
    }
    bench += "#1;\n";
  }
  return bench + "$display(\"checks %0d\", checks);\nend\nendmodule\n";
}

/// `run` is called in a child.
void replay(const BuiltModule& module, const std::string& folder,
            const std::vector<std::string>& data, const std::function<void()>& run) {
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

  isolated([&](Record&) {
    PortTrace trace;
    record_ports(module, trace);
    run();
    scratch.write("bench.sv", replaying_testbench(trace, instance, data));
  });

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
           study::Settings settings = settings_with(
               "pipelines=4 engine=rtl image.size=8 view.azimuth=20 view.elevation=15 "
               "view.fov=40 bus.mhz=70 "
               "memory.mapping=blocked memory.block=2 stall.probability=0.2 "
               "transfer.function=translucent");
           study::render(noise({6, 3, 9}, 1), settings, {});
         });
}

TEST_CASE("icarus: the voxelizer shows no unknown value from reset") {
  replay(test_module(TestModule::kCoveredVoxelizer), "cube4", {"access_o", "at_o", "voxel_o"}, [] {
    Random random(1);
    study::Settings settings = settings_with(
        "pipelines=2 engine=rtl voxelizer.size=10 voxelizer.width=2 stall.probability=0.2");
    study::voxelize(awkward_mesh(random, 3, 10), std::nullopt, settings, {});
  });
}

}  // namespace
}  // namespace cubesim::cosim
