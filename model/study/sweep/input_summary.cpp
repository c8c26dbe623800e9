#include "study/sweep/input_summary.hpp"

#include <glm/gtc/type_ptr.hpp>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "cube4/host/grid.hpp"
#include "cube4/host/solid/solid.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "scene/closed_mesh.hpp"
#include "study/architectures.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::study {
namespace {

Mesh add_mesh(const std::string& name, Digest& digest) {
  Mesh mesh = io::read_mesh(name);
  digest.add_all<glm::dvec3>(mesh.vertices).add_all<std::array<std::uint32_t, 3>>(mesh.triangles);
  digest.add(mesh.space);
  return mesh;
}

/// At most, in the first level. Throws InputError if the settings give no grid.
double voxels_to_make(const Mesh& mesh, const cube4::Settings& settings) {
  const Bounds cube{glm::dvec3(0), glm::dvec3(1)};
  const glm::dvec3 size = settings.pitch
                              ? finest_size(mesh, settings)
                              : cube4::grid_around(cube, settings.size, settings.reach()).size;
  return size.x * size.y * size.z;
}

}  // namespace

bool reads_only_headers(const Job& job) {
  return job.kind == Job::Kind::kRender && job.settings.engine == "timing";
}

InputSummary::InputSummary(const Job& job, const RunContext& context) {
  Digest digest;
  const bool renders = job.kind == Job::Kind::kRender;
  if (job.clip) require_closed(add_mesh(*job.clip, digest), "--clip");
  if (job.mesh || !renders) mesh_ = add_mesh(job.mesh.value_or(job.inputs.front()), digest);
  if (renders || job.into) {
    io::InputSettings input = job.settings.input;
    input.time_step.reset();
    const auto open = reads_only_headers(job) ? io::open_outline : io::open_source;
    const std::unique_ptr<VolumeSource> source =
        open(job.into ? std::vector{*job.into} : job.inputs, input, {.warn = context.warn});
    const Placement place = source->placement();
    digest.add_all<double>({glm::value_ptr(place.origin), 3})
        .add_all<double>({glm::value_ptr(place.axes), 9})
        .add(place.space);
    steps_ = source->steps();
    for (int step = 0; step < steps_; ++step) {
      const Volume& volume = source->load(step);
      size_ = volume.size;
      digest.add_all(volume.voxels.span())
          .add(fmt::format("{} {} {} {} {} {} {}", size_.x, size_.y, volume.spacing.x,
                           volume.spacing.y, volume.spacing.z, volume.range.low,
                           volume.range.high));
    }
    // Bytes keep their values in a scan to voxelize into, so the type counts too.
    if (job.into) {
      input.time_step = 0;
      const DensityVolume scan = io::read_densities(*job.into, input, {});
      digest.add_all(scan.voxels.span());
    }
  }
  fingerprint_ = digest.text();
}

void InputSummary::check(const Job& job) const {
  const Settings& settings = job.settings;
  settings.input.check_step(steps_);
  if (job.kind == Job::Kind::kRender && job.is_timed()) chip_for(job.machine(), settings, size_);
  if (settings.voxelizer.fill && !mesh_.triangles.empty() && !known_solid_) {
    Mesh surface = mesh_;
    cube4::make_solid(surface, {});
    known_solid_ = true;
  }
  if (job.kind == Job::Kind::kVoxelize && !job.into) voxels_to_make(mesh_, settings.voxelizer);
  if (!settings.rtl_choice().any()) return;
  Settings resolved = settings;
  resolved.sim.pipelines = job.pipelines(size_);
  machine_type(job.machine()).check_verilog(resolved, size_);
}

glm::ivec3 InputSummary::size_for(const Job& job) const {
  return size_.x > 0 ? size_ : finest_size(mesh_, job.settings.voxelizer);
}

double InputSummary::bytes_for(const Job& job) const {
  constexpr double kProgram = 60e6;
  constexpr double kAPixel = 60;
  constexpr double kARay = 32;
  if (reads_only_headers(job)) return kProgram + kARay * std::pow(longest_side(size_), 2);
  const Settings& settings = job.settings;
  const bool renders = job.kind == Job::Kind::kRender;
  const double voxels =
      size_.x > 0 ? 1.0 * size_.x * size_.y * size_.z : voxels_to_make(mesh_, settings.voxelizer);
  const double a_triangle = settings.voxelizer.fill ? 800 : 400;
  const bool textured = runs_on_a_card(settings.arch);
  const double a_voxel = !renders    ? (settings.voxelizer.motion.moves() ? 7 : 3)
                         : job.mesh  ? 7
                         : !textured ? 2.5
                         : settings.gl.normals == gl::Normals::kTexture ? 11
                                                                        : 5;
  return kProgram + voxels * a_voxel + kAPixel * std::pow(settings.scene.view.image_size, 2) +
         a_triangle * static_cast<double>(mesh_.triangles.size());
}

}  // namespace cubesim::study
