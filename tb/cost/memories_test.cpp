// The memories and channels in closed form, against what Yosys elaborates and what Icarus counts.
#include "cost/memories.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <sstream>

#include "base/text.hpp"
#include "cost/channels.hpp"
#include "io/tool.hpp"
#include "study/chip.hpp"
#include "study/export/export_run.hpp"
#include "support/scenes.hpp"

namespace cubesim::cost {
namespace {

/// How many memories or queues there are of each unit, depth and width.
using Inventory = std::map<std::string, std::int64_t>;

std::string inventory_key(const std::string& owner, std::int64_t depth, std::int64_t width) {
  return fmt::format("{} {}x{}", owner, depth, width);
}

class Elaboration {
 public:
  explicit Elaboration(const synth::Design& design) : design_(design) {
    const io::ScratchFolder folder;
    std::string parameters;
    for (const auto& [name, value] : design.parameters)
      parameters += fmt::format(" -set {} {}", name, value);
    const std::string script = fmt::format(
        "read_verilog -sv -defer {0}; chparam{1} $abstract\\{2}; hierarchy -check -top {2}; "
        "rename -top top; write_rtlil design.il",
        fmt::join(design.sources.write(design.folder, folder.path()), " "), parameters,
        design.top.module);
    (void)io::Tool{"yosys", "yosys"}.run({"-q", "-p", script}, folder.path());
    Module* module = nullptr;
    std::istringstream lines(folder.read("design.il"));
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("module ")) module = &modules_[line.substr(7)];
      if (line.starts_with("  cell ")) module->cells.push_back(split(line, " ").at(3));
      if (line.starts_with("  parameter \\Width ")) module->width = std::stoi(line.substr(19));
      if (line.starts_with("  parameter \\Depth ")) module->depth = std::stoi(line.substr(19));
    }
    visit("\\top", "");
  }

  Inventory found;

 private:
  struct Module {
    int width = 0;
    int depth = 0;
    std::vector<std::string> cells;
  };

  void visit(const std::string& type, std::string unit) {
    if (!modules_.contains(type)) return;
    const Module& module = modules_.at(type);
    const std::string name = split(type, "\\").at(1);
    const auto own = std::ranges::find(design_.units, name, &synth::Part::module);
    if (own != design_.units.end()) unit = own->name;
    if (name == "ram") ++found[inventory_key(unit, module.depth, module.width)];
    if ((name == "channel" || name == "crossing") && unit.empty())
      ++found[inventory_key(name, module.depth, module.width)];
    for (const std::string& cell : module.cells) visit(cell, unit);
  }

  const synth::Design& design_;
  std::map<std::string, Module> modules_;
};

Inventory inventory_of(const Chip& chip) {
  Inventory all;
  for (const Memory& memory : memories(chip))
    all[inventory_key(memory.unit, memory.words, memory.width)] += memory.count;
  for (const Channel& channel : channels(chip))
    ++all[inventory_key(channel.crossing ? "crossing" : "channel", channel.depth, channel.width)];
  return all;
}

Chip chip_with(const std::string& machine, const std::string& assignments,
               std::optional<glm::ivec3> size = std::nullopt) {
  return study::chip_for(machine, tb::settings_with(assignments), size);
}

TEST_CASE("memories: a chip has the memories and channels of its Verilog") {
  const std::string machine = GENERATE("cube3", "cube4", "voxelizer");
  const int seed = GENERATE(range(0, 3));
  tb::Random random(seed + static_cast<int>(10 * machine.size()));
  // The first has a lane for each voxel of a beam, or else only one.
  const int lanes = machine == "cube3" ? (seed == 0 ? 32 : 1 << random.between(1, 4))
                                       : (seed == 0 ? 1 : random.between(2, 11));
  std::string how = fmt::format("pipelines={} chip.gradient_levels={} ", lanes, seed == 1 ? 1 : 16);
  how += fmt::format("memory.layout={} ", seed == 1 ? "raster" : "mini-blocks");
  how += fmt::format("sections.width={} ", random.between(1, 90));
  how += fmt::format("channel.depth={} ", random.between(1, 5));
  how += fmt::format("voxelizer.table_entries={}", 1 << random.between(8, 12));
  const glm::ivec3 size(seed == 0 ? 20 : random.between(30, 1000), 9, 5);
  CAPTURE(machine, how, size.x);
  const Chip chip = chip_with(machine, how, size);
  const synth::Design design = study::design_of(chip, {});
  CHECK(inventory_of(chip) == Elaboration(design).found);
}

TEST_CASE("memories: Cube-3's bits have no jump between the widths that its Verilog takes") {
  const auto bits = [](int lanes, int buffers, const std::string& unit) {
    double sum = 0;
    for (const Memory& memory :
         memories(chip_with("cube3", fmt::format("pipelines={} buffers.count={}", lanes, buffers),
                            glm::ivec3(256)))) {
      if (unit.empty() || memory.unit == unit) sum += static_cast<double>(memory.bits());
    }
    return sum;
  };
  // With the fewest lanes the seams, which copy every Lanes-th slice, outweigh a lane's tables.
  constexpr double kTablesOfALane = 16384 * 32 + (1024 + 4096) * 16;
  double before = bits(11, 3, "");
  for (int lanes = 12; lanes <= 256; ++lanes) {
    CAPTURE(lanes);
    const double now = bits(lanes, 3, "");
    CHECK(now - before == Approx(kTablesOfALane).epsilon(0.15));
    before = now;
  }
  CHECK(bits(8, 6, "skewed_buffer") == Approx(2 * bits(8, 3, "skewed_buffer")).epsilon(0.01));
}

TEST_CASE("memories: a chip's side follows the volume, and its channels their own depths") {
  CHECK(chip_with("cube4", "", glm::ivec3(20, 65, 3)).side == 128);
  CHECK(chip_with("cube4", "", glm::ivec3(2)).side == 8);
  CHECK(chip_with("cube3", "pipelines=40", glm::ivec3(20)).side == 64);
  CHECK(chip_with("cube3", "chip.side=100", glm::ivec3(20)).side == 128);
  CHECK(chip_with("cube3", "").side == 256);
  CHECK_THROWS_WITH(chip_with("cube3", "chip.side=19", glm::ivec3(20)),
                    "chip.side: the volume's longest side is 20, which is more than 19");

  for (const char* machine : {"cube3", "cube4", "voxelizer"}) {
    const std::vector<Channel> usual = channels(chip_with(machine, "memory.layout=mini-blocks"));
    for (std::size_t index = 0; index < usual.size(); ++index) {
      const std::string how =
          "memory.layout=mini-blocks channel." + usual[index].name + ".depth=77";
      const std::vector<Channel> own = channels(chip_with(machine, how));
      CHECK(own[index].depth == 77);
      CHECK(std::ranges::count(own, 77, &Channel::depth) == 1);
    }
  }
}

TEST_CASE("memories: only the compositing buffer rests for a transparent sample") {
  Statistics run;
  for (const char* counter :
       {"samples", "cycles", "units.shader.stalls.output", "channels.slice_buffer.transfers"})
    run.add(counter, counter == std::string("cycles") ? 900 : 400, "", "");
  const Chip chip = chip_with("cube4", "");
  for (const Memory& memory : memories(chip)) {
    const Accesses all = accesses(chip, memory, run);
    const Accesses some = accesses(chip, memory, run, 0.25);
    const double share = memory.name == "rays" ? 0.25 : 1;
    CHECK(some.reads / all.reads == share);
    CHECK(some.writes == share * all.writes);
  }
}

/// A run, and the testbench's conditions for the start and the end of its `cycles`.
struct CountedRun {
  std::string machine;
  std::string input;
  std::string assignments;
  std::string starts;
  std::string ends;
};

/// Each memory counts its accesses in those cycles, and prints them when the testbench is done.
constexpr const char* kRamCounters = R"(
  integer reads = 0, writes = 0;
  logic running = 1'b0;
  always @(posedge clk_i) begin
    if (`TESTBENCH.rst_n === 1'b1 && `TESTBENCH.u_dut.{}) running = 1'b1;
    else if ({}) running = 1'b0;
    if (running && read === 1'b1) reads++;
    if (running && write === 1'b1) writes++;
  end
  always @(posedge `TESTBENCH.u_harness.done_i)
    $display("ram %m %0d %0d %0d %0d", Depth, Width, reads, writes);
endmodule)";

study::Job job_of(const CountedRun& run) {
  study::Job job;
  job.kind = run.machine == "voxelizer" ? study::Job::Kind::kVoxelize : study::Job::Kind::kRender;
  job.inputs = {run.input};
  job.settings = tb::settings_with(run.assignments);
  return job;
}

std::map<std::string, Accesses> counted_by_icarus(const CountedRun& run, const Chip& chip) {
  const io::ScratchFolder folder;
  tb::isolated([&](tb::Record&) {
    study::Job job = job_of(run);
    study::export_testbench(job, folder.path(), {});
  });
  const std::string ram = "rtl/common/ram.sv";
  folder.write(ram, replace_all(folder.read(ram), "endmodule",
                                fmt::format(kRamCounters, run.starts, run.ends)));
  std::map<std::string, Accesses> counted;
  for (const std::string& line :
       split(io::Tool{"make", "make"}.run({"icarus", "DEPTH=0"}, folder.path()), "\n")) {
    if (!line.starts_with("ram ")) continue;
    const std::vector<std::string> words = split(line, " ");
    std::string unit;
    for (const Memory& memory : memories(chip)) {
      if (words[1].find(".u_" + memory.unit + ".") != std::string::npos) unit = memory.unit;
    }
    Accesses& sum = counted[inventory_key(unit, std::stoi(words[2]), std::stoi(words[3]))];
    sum.reads += std::stod(words[4]);
    sum.writes += std::stod(words[5]);
  }
  return counted;
}

TEST_CASE("memories: a run's counters give the accesses that the Verilog makes") {
  // An x-ray has no empty sample, and Cube-3 need not load its tables for one.
  const std::string view = "render.projection=xray view.azimuth=25 view.elevation=20 image.size=8 ";
  const CountedRun run = GENERATE_COPY(
      CountedRun{"cube3", "builtin:phantom:10", view + "pipelines=4 chip.side=16", "start",
                 "!`TESTBENCH.u_dut.busy"},
      CountedRun{"cube4", "builtin:phantom:9",
                 view + "arch=cube4 pipelines=2 chip.side=16 memory.layout=mini-blocks "
                        "sections.width=5 chip.gradient_levels=1",
                 "job_start_i", "`TESTBENCH.u_dut.rays_read_i"},
      CountedRun{"voxelizer", "builtin:sphere-1",
                 "pipelines=2 voxelizer.size=12 voxelizer.table_entries=256", "in_valid_i", "0"});
  const Chip chip = chip_with(run.machine, run.assignments);
  const tb::Record model = tb::isolated([&](tb::Record& record) {
    const io::ScratchFolder folder;
    study::Job job = job_of(run);
    const Statistics stats = study::run(job, folder.path(), {}).stats;
    for (const Memory& memory : memories(chip)) {
      const auto [reads, writes] = accesses(chip, memory, stats);
      tb::Numbers& sum = record.numbers[inventory_key(memory.unit, memory.words, memory.width)];
      sum.resize(2);
      sum[0] += reads;
      sum[1] += writes;
    }
  });
  const std::map<std::string, Accesses> counted = counted_by_icarus(run, chip);
  REQUIRE(counted.size() == model.numbers.size());
  for (const auto& [memory, real] : counted) {
    CAPTURE(run.machine, memory);
    CHECK(real.reads > 0);
    // Some tables are read in every cycle, and the testbench's host and memory take a few more.
    const double tolerance = real.writes == 0 ? 0.05 : 0;
    CHECK(model.numbers.at(memory)[0] == Approx(real.reads).epsilon(tolerance));
    CHECK(model.numbers.at(memory)[1] == Approx(real.writes).epsilon(0.03));
  }
}

}  // namespace
}  // namespace cubesim::cost
