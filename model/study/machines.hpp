// The machines that have cycles, Verilog and a cost. Each is described in one file of machines/,
// and the commands ask that description instead of testing a machine's name.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cost/chip.hpp"
#include "study/architectures.hpp"
#include "study/export/testbench.hpp"
#include "study/views/view_guide.hpp"
#include "synth/design.hpp"

namespace cubesim::study {

struct MachineType {
  [[nodiscard]] bool renders() const { return make_renderer != nullptr; }

  const char* name;  ///< As Job::machine() has it.
  const char* arch;  ///< As stats.json has it. The voxelizer is a part of Cube-4.

  /// For a volume of this size, if `pipelines` is auto.
  int (*default_pipelines)(const Settings& settings, glm::ivec3 size);
  /// Throws InputError if the Verilog that the settings choose cannot run them. It builds nothing.
  /// The settings must have their `pipelines`.
  void (*check_verilog)(const Settings& settings, glm::ivec3 size);

  /// The lanes of a chip whose `pipelines` is auto.
  int chip_lanes;
  /// Fills in the machine's own fields of a chip that has its lanes. See chip_for().
  void (*size_chip)(const Settings& settings, std::optional<glm::ivec3> size, cost::Chip& chip);
  /// Its top, its units and its own parameters. See design_of().
  synth::Design (*design)(const cost::Chip& chip, const hdl::Sources& sources);
  /// Adds, in words, what these settings need and the Verilog lacks. The cost leaves that out.
  void (*add_cost_omissions)(const Settings& settings, std::vector<std::string>& all) = nullptr;

  // The rest is for renderers.

  /// The settings must have their `pipelines`.
  std::unique_ptr<Renderer> (*make_renderer)(const RendererRequest& request) = nullptr;
  Testbench (*testbench)(const Scene& scene, Settings& settings,
                         const RunContext& context) = nullptr;
  /// Guides the search for the worst view. Null if a frame's time depends only on the face that the
  /// view enters.
  ViewWork (*view_work)(const Scene& scene, int pipelines) = nullptr;
  /// The parameters that no other renderer uses. One that ends in a dot stands for a whole group.
  const char* own_parameters = "";
  /// For a reader who is offered another renderer in its place.
  const char* description = "";
  /// The single views that `explore` tries before it pays for a search of all.
  std::size_t trial_views = 0;
  bool power_of_two_pipelines = false;  ///< Its Verilog takes no other count.
  bool has_fast_bus = false;
  bool has_sections = false;
};

std::span<const MachineType* const> machine_types();
/// Null for an architecture that is no machine, such as the ray caster.
const MachineType* find_machine(const std::string& name);
/// The name must be a machine's.
const MachineType& machine_type(const std::string& name);

params::Names machine_names();
/// Those of the machines that render.
params::Names renderer_names();

}  // namespace cubesim::study
