// Verilator's line coverage of rtl/, over runs that are all checked against the model.
#include <verilated.h>
#include <verilated_cov.h>

#include <map>

#include "base/text.hpp"
#include "cosim/renderer_bench.hpp"
#include "io/tool.hpp"

namespace cubesim::cosim {
namespace {

using namespace tb;

/// The module, made to write its counts to a file as its run ends.
BuiltModule counting(BuiltModule module, const std::filesystem::path& file) {
  struct Counting final : Instance {
    ~Counting() override { context->coveragep()->write(file.c_str()); }
    void eval() override { inner->eval(); }
    std::unique_ptr<Instance> inner;
    VerilatedContext* context = nullptr;
    std::filesystem::path file;
  };
  module.make = [make = module.make, file](VerilatedContext& context, const std::string& name) {
    auto instance = std::make_unique<Counting>();
    instance->inner = make(context, name);
    instance->context = &context;
    instance->file = file;
    return instance;
  };
  return module;
}

/// A point is a line like  C '^Al^BLINE^Apage^BKIND/MODULE__PARAMETERS^Ao^BBRANCH...' COUNT.
/// It goes by its module, since Verilator cuts a file's name at a space in its path.
void add_counts(const std::string& text, std::map<std::string, double>& counts) {
  for (const std::string& line : split(text, "\n")) {
    if (!line.starts_with("C '")) continue;
    std::map<std::string, std::string> keys;
    for (const std::string& pair : split(line, "\x01")) {
      keys[pair.substr(0, pair.find('\x02'))] = pair.substr(pair.find('\x02') + 1);
    }
    const std::string page = keys["page"].substr(0, keys["page"].find("__"));
    counts[fmt::format("{}:{}:{}", page, keys["l"], keys["o"])] +=
        std::stod(line.substr(line.rfind(' ')));
  }
}

TEST_CASE("rtl coverage: the random runs reach 95% of the lines and branches") {
  const io::ScratchFolder folder;
  const UseModule cube3(counting(test_module(TestModule::kCoveredCube3), folder.path() / "counts"));
  const UseModule voxelizer(
      counting(test_module(TestModule::kCoveredVoxelizer), folder.path() / "counts"));
  const UseModule cube4(counting(covered_renderer(), folder.path() / "counts"));
  std::map<std::string, double> counts;
  Random random(1);
  for (int run = 0; run < 30; ++run) {
    const Volume volume = random_noise(random, 14);
    simulate(volume, random_cube3_run(random) + "pipelines=4 engine=rtl", "check");
    add_counts(folder.read("counts"), counts);
    const Mesh mesh = awkward_mesh(random, 4, 10);
    simulate(mesh, random_voxelizer_run(random) + "pipelines=2 engine=rtl", "check");
    add_counts(folder.read("counts"), counts);
  }
  for (int run = 0; run < 8; ++run) {
    const Volume volume = random_noise(random, 10);
    simulate(volume, random_renderer_run(random) + "engine=rtl", "check");
    add_counts(folder.read("counts"), counts);
  }
  std::string missed;
  double reached = 0;
  for (const auto& [point, count] : counts) {
    reached += count > 0 ? 1 : 0;
    missed += count > 0 ? "" : point + " ";
  }
  CAPTURE(missed);
  CHECK(counts.size() > 150);
  CHECK(reached / static_cast<double>(counts.size()) >= 0.95);
}

}  // namespace
}  // namespace cubesim::cosim
