#include "study/export/export_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "study/earlier_run.hpp"
#include "study/export/testbench_files.hpp"
#include "study/machines.hpp"
#include "study/result_folder.hpp"
#include "study/run_record.hpp"
#include "study/unused.hpp"
#include "study/verilog_settings.hpp"

namespace cubesim::study {
namespace {

void check_export(const Job& job) {
  const Settings& settings = job.settings;
  refuse_model_only_timing(settings, "the testbench");
  if (settings.search == "worst")
    throw InputError("view.search: a testbench has one view, so give its azimuth and elevation");
  if (job.kind == Job::Kind::kVoxelize) return;
  if (find_machine(settings.arch) == nullptr) {
    throw InputError("--arch: {} has no Verilog; {} have", settings.arch,
                     fmt::join(renderer_names(), " and "));
  }
  if (settings.series.frames.value_or(1) > 1 || settings.series.turntable_degrees != 0)
    throw InputError("series.frames and turntable.degrees: a testbench has one frame");
}

/// Its files have common names, and must not replace those of a project or of a checkout.
void refuse_foreign_folder(const std::filesystem::path& path) {
  std::error_code error;
  if (is_regular_file(path / "Makefile", error) &&
      io::read_start(path / "Makefile", kExportedMakefile.size()) == kExportedMakefile) {
    return;
  }
  for (const char* name : {"Makefile", "files.f", "rtl", "tb", "data"}) {
    // An export that was interrupted can leave folders with no files in them.
    const auto is_file = [&](const auto& entry) { return !entry.is_directory(error); };
    if (!is_regular_file(path / name, error) &&
        std::ranges::none_of(std::filesystem::recursive_directory_iterator(path / name, error),
                             is_file)) {
      continue;
    }
    throw InputError(
        "{}: no export wrote this, so it is not replaced; choose another folder with -o",
        (path / name).string());
  }
}

void retire_earlier_testbench(ResultFolder& folder, const std::filesystem::path& path) {
  const std::optional<Statistics> stats = stored_statistics(path);
  if (!stats || !stats->has("testbench.files")) return;
  for (const std::string& name : split(stats->text("testbench.files"), " ")) {
    if (!name.starts_with('/') && name.find("..") == std::string::npos) folder.retire(name);
  }
  folder.retire("icarus.vcd");
  folder.retire("verilator.vcd");
}

Testbench testbench_of_volume(Job& job, const RunContext& context) {
  Settings& settings = job.settings;
  const std::unique_ptr<VolumeSource> source = open_input(job, context);
  if (source->steps() > 1 && !settings.input.time_step) {
    context.warn(
        fmt::format("{}: a testbench has one frame, which is the first of its {} time "
                    "steps; time.step chooses another",
                    job.inputs.front(), source->steps()));
  }
  settings.series.frames = 1;
  const std::optional<int> pipelines = settings.sim.pipelines;
  Testbench bench;
  render(*source, {}, settings, context, [&](const RenderedFrame& drawn) {
    settings.sim.pipelines = pipelines;  // The testbench has a default of its own.
    bench = machine_type(settings.arch).testbench(drawn.scene, settings, context);
    const glm::ivec3 size = drawn.scene.volume.size;
    bench.beams = std::int64_t{size.x} * size.y * size.z / settings.sim.pipelines.value_or(1);
  });
  return bench;
}

Unused unused_by_testbench(const Job& asked, const Statistics& stats) {
  Unused unused = unused_parameters(asked, stats);
  const Settings& settings = asked.settings;
  for (const auto& each : unused_in_synthesis(settings, false))
    unused[each.first] = "on a testbench";
  if (asked.kind != Job::Kind::kVoxelize) {
    unused.erase("chip.side");
    unused.erase("chip.gradient_levels");
  }
  if (settings.memory.is_dram()) unused["memory.timing"] = "on a testbench, whose memory is ideal";
  if (asked.kind == Job::Kind::kVoxelize && settings.voxelizer.setup_cycles > 0)
    unused["voxelizer.setup_cycles"] = "on a testbench, whose triangles are set up already";
  return unused;
}

}  // namespace

Statistics export_testbench(Job& job, const std::filesystem::path& folder,
                            const RunContext& context) {
  const Job asked = job;
  Settings& settings = job.settings;
  const bool of_mesh = job.kind == Job::Kind::kVoxelize;
  check_export(job);
  settings.engine = "functional";
  job.check();
  refuse_foreign_folder(folder);
  ResultFolder results(folder);

  const RunRecord record(machine_type(job.machine()).arch, "export", context);
  const Testbench bench =
      of_mesh ? voxelizer_testbench(read_mesh_for(job.inputs.front(), job, std::nullopt, context),
                                    settings, context)
              : testbench_of_volume(job, context);
  settings.engine = asked.settings.engine;
  const std::map<std::string, std::string> files = testbench_files(bench, settings);

  retire_earlier_pictures(results, folder);
  retire_earlier_testbench(results, folder);
  std::vector<std::string> names;
  std::int64_t bytes = 0;
  for (const auto& [name, image] : bench.images) {
    results.write(names.emplace_back("data/" + name + ".hex"), image.text());
    bytes += std::ssize(image.text());
  }
  for (const auto& [name, text] : files) results.write(names.emplace_back(name), text);

  Statistics figures;
  figures.add("input", fmt::format("{}", fmt::join(job.inputs, " ")), "",
              "The input, as it was named.");
  figures.add("pipelines", settings.sim.pipelines.value_or(1), "", "Lanes of the machine.");
  report_rtl_dir(settings.rtl_sources, figures);
  figures.add("testbench.top", bench.top, "", "The module under test.");
  figures.add("testbench.data_bytes", bytes, "bytes", "The size of the memory images.");
  figures.add("testbench.files", fmt::format("{}", fmt::join(names, " ")), "",
              "The files of the testbench, which the next export into this folder replaces.");
  Statistics stats = record.complete(figures);
  results.commit(settings.table(), stats);
  warn_of(unused_by_testbench(asked, stats), context);
  if (constexpr std::int64_t kSlowInIcarus = 100000; bench.beams > kSlowInIcarus) {
    context.warn(
        fmt::format("the testbench runs for {} cycles or more, which takes Icarus minutes to "
                    "hours; use Verilator, or export a smaller {}",
                    bench.beams, of_mesh ? "voxelizer.size" : "volume"));
  }
  return stats;
}

}  // namespace cubesim::study
