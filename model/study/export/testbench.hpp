// What a machine's testbench needs for one scene. Its expected output is always the model's.
#pragma once

#include <map>
#include <string>

#include "base/run_context.hpp"
#include "scene/mesh.hpp"
#include "scene/scene.hpp"
#include "study/export/memory_image.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

struct Testbench {
  /// The module under test. Its testbench is the module TOP_tb, in rtl/testbench.
  std::string top;
  /// Of rtl/. Its files.f lists the design.
  std::string folder;
  /// Each becomes a localparam in parameters.svh.
  std::map<std::string, int> parameters;
  /// Each becomes data/NAME.hex, and a localparam with its length: voxel_banks has VoxelBanksWords.
  std::map<std::string, MemoryImage> images;
  /// The least that the run has to work through, at a beam a cycle.
  std::int64_t beams = 0;
};

// Each fills in the settings that are left open, and throws InputError for any that its Verilog
// cannot take.

Testbench cube3_testbench(const Scene& scene, Settings& settings, const RunContext& context);
Testbench voxelizer_testbench(const Mesh& mesh, Settings& settings, const RunContext& context);
Testbench renderer_testbench(const Scene& scene, Settings& settings, const RunContext& context);

}  // namespace cubesim::study
