// The volumes that are handed to the engines are blank. They give a size and a spacing, and the
// voxels come through the VoxelPort.
#include "platform/tlm/driver.hpp"

#include <cmath>
#include <limits>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "cube3/renderer.hpp"
#include "cube4/engine.hpp"
#include "cube4/renderer/renderer.hpp"
#include "params/toml.hpp"

namespace cubesim::platform::peripheral {
namespace {

template <class T>
Initiator::Bytes bytes_at(T* first, std::size_t count) {
  return {reinterpret_cast<unsigned char*>(first), count * sizeof(T)};
}

glm::ivec3 size_in(const Registers& registers) {
  const auto [x, y, z] = registers.get<std::array<std::uint32_t, 3>>(reg::kSize);
  try {
    check_volume_size({x, y, z});
  } catch (const InputError& error) {
    throw InputError("SIZE: {}", error.what());
  }
  return {x, y, z};
}

glm::dvec3 spacing_in(const Registers& registers) {
  constexpr double kExtreme = 1e30;
  constexpr double kMostUneven = 1e6;
  const auto spacing = registers.get<std::array<double, 3>>(reg::kSpacing);
  const bool usable = std::ranges::all_of(spacing, [&](double step) {
    return step > 1 / kExtreme && step < kExtreme &&
           step <= kMostUneven * std::ranges::min(spacing);
  });
  if (!usable) {
    throw InputError("SPACING: {} must be positive, and within a factor of {} of each other",
                     fmt::join(spacing, ", "), kMostUneven);
  }
  return to_vector(spacing);
}

std::uint64_t address_in(const Registers& registers, std::uint64_t offset, const char* name,
                         std::uint64_t bytes) {
  const auto address = registers.get<std::uint64_t>(offset);
  if (address > std::numeric_limits<std::uint64_t>::max() - bytes)
    throw InputError("{}: {} bytes at {:#x} pass the last address", name, bytes, address);
  return address;
}

class RenderDriver final : public Driver {
 public:
  explicit RenderDriver(const DriverParts& parts) : parts_(parts) {
    const PeripheralSettings& settings = parts.settings;
    const Series series{glm::ivec3(1)};  // Only a DRAM's layout needs the size.
    renderer_ =
        settings.arch == Architecture::kCube3
            ? cube3::make_renderer(
                  settings.cube3,
                  cube3::make_systemc_engine(
                      {settings.cube3, settings.sim, settings.memory, series}, {}, parts.context))
            : cube4::renderer::make_renderer(cube4::renderer::make_systemc_engine(
                  {settings.sim, settings.memory, series, nullptr}, parts.context));
  }

  void run(const Registers& registers) override {
    SceneSettings scene_settings = scene_settings_in(registers);
    const auto [low, high] = registers.get<std::array<double, 2>>(reg::kRange);
    if (!std::isfinite(high - low) || low >= high)
      throw InputError("RANGE: {} to {} is no rising range", low, high);
    const Volume blank(size_in(registers), spacing_in(registers), {low, high});
    const std::uint64_t volume_address = address_in(
        registers, reg::kVolumeAddress, "VOLUME_ADDRESS", blank.voxels.size() * sizeof(Voxel));
    const std::uint64_t image_address = address_in(
        registers, reg::kImageAddress, "IMAGE_ADDRESS",
        std::uint64_t{3} * scene_settings.view.image_size * scene_settings.view.image_size);
    fit_to_voxels(scene_settings, blank, volume_address);

    parts_.voxels.place(volume_address, blank.size);
    Image image = renderer_->draw(Scene(blank, scene_settings), parts_.context);
    parts_.initiator.transfer(image_address, image.rgb, true);
  }

  Statistics conclude() override { return renderer_->conclude(); }

 private:
  [[nodiscard]] SceneSettings scene_settings_in(const Registers& registers) const {
    PeripheralSettings frame = parts_.settings;
    params::Table table;
    frame.scene.bind(table);
    params::apply_toml(table, registers.parameters(), "PARAMETERS");
    frame.validate();
    return frame.scene;
  }

  /// A named transfer function and an automatic exposure follow from the volume's values.
  void fit_to_voxels(SceneSettings& scene_settings, const Volume& blank,
                     std::uint64_t address) const {
    TransferSettings& transfer = scene_settings.transfer;
    if (transfer.gradient.name == "none") transfer.gradient = {"", {{0, 1}}};
    const bool exposes =
        scene_settings.projection == Projection::kXray && !scene_settings.xray_white;
    const char* key = !transfer.function.name.empty()   ? "transfer.function"
                      : !transfer.gradient.name.empty() ? "transfer.gradient"
                      : exposes                         ? "xray.white"
                                                        : nullptr;
    if (key == nullptr) return;
    Volume seen(blank.size, blank.spacing, blank.range);
    if (const auto missing =
            parts_.initiator.peek(address, bytes_at(seen.voxels.data(), seen.voxels.size()))) {
      throw InputError(
          "{}: it is fitted to the voxels by debug transport, which the memory refused at {:#x}; "
          "give it in numbers, or check VOLUME_ADDRESS and SIZE",
          key, *missing);
    }
    transfer.resolve(seen);
    if (exposes) scene_settings.xray_white = brightest_line(seen);
  }

  DriverParts parts_;
  std::unique_ptr<Renderer> renderer_;
};

class VoxelizeDriver final : public Driver {
 public:
  explicit VoxelizeDriver(const DriverParts& parts)
      : parts_(parts),
        filter_(parts.settings.voxelizer),
        engine_(cube4::make_systemc_engine(
            {parts.settings.voxelizer, parts.settings.sim, parts.settings.memory, filter_}, {},
            parts.context)) {}

  void run(const Registers& registers) override {
    if (!registers.parameters().empty())
      throw InputError("PARAMETERS: the voxelizer's are all fixed when it is built");
    const auto origin = registers.get<std::array<double, 3>>(reg::kOrigin);
    if (!is_place(to_vector(origin)))
      throw InputError("ORIGIN: {} is no place", fmt::join(origin, ", "));
    DensityVolume blank(size_in(registers),
                        Placement::upright(to_vector(origin), spacing_in(registers)));
    parts_.voxels.place(
        address_in(registers, reg::kVolumeAddress, "VOLUME_ADDRESS", blank.voxels.size()),
        blank.size);
    const Mesh mesh = read_mesh(registers);
    if (parts_.initiator.fault()) return;

    const cube4::Pass pass{mesh, blank, filter_, parts_.settings.voxelizer.subdivide};
    // A triangle that cannot be set up must be found before the machine has others in it.
    cube4::TriangleStream trial(pass);
    for (cube4::TriangleSetup setup{}; trial.next(setup);) continue;
    engine_->run(pass, parts_.context.progress);
  }

  Statistics conclude() override { return engine_->conclude(); }

 private:
  static bool is_place(glm::dvec3 point) {
    constexpr double kFurthest = 1e60;
    return std::abs(point.x) + std::abs(point.y) + std::abs(point.z) < kFurthest;
  }

  [[nodiscard]] Mesh read_mesh(const Registers& registers) const {
    static_assert(sizeof(Triangle) == 9 * sizeof(double));
    const std::size_t count = registers.get<std::uint32_t>(reg::kTriangles);
    if (count == 0) throw InputError("TRIANGLES: there are none");
    const std::uint64_t address =
        address_in(registers, reg::kMeshAddress, "MESH_ADDRESS", count * sizeof(Triangle));
    // In batches, so that a wrong count meets the end of the memory before it fills the host's.
    constexpr std::size_t kBatch = 4096;
    Mesh mesh;
    for (std::size_t first = 0; first < count; first += kBatch) {
      require_memory(2.0 * static_cast<double>(first * sizeof(Triangle)), "the mesh");
      std::vector<Triangle> batch(std::min(kBatch, count - first));
      parts_.initiator.transfer(address + first * sizeof(Triangle),
                                bytes_at(batch.data(), batch.size()), false);
      if (parts_.initiator.fault()) break;
      for (const Triangle& triangle : batch) {
        if (!std::ranges::all_of(triangle, is_place)) {
          throw InputError("MESH_ADDRESS: a corner of triangle {} is no place",
                           mesh.triangles.size() + 1);
        }
        mesh.add(triangle);
      }
    }
    return mesh;
  }

  DriverParts parts_;
  cube4::Filter filter_;
  std::unique_ptr<cube4::Engine> engine_;
};

}  // namespace

std::unique_ptr<Driver> make_driver(const DriverParts& parts) {
  if (parts.settings.arch == Architecture::kVoxelizer)
    return std::make_unique<VoxelizeDriver>(parts);
  return std::make_unique<RenderDriver>(parts);
}

}  // namespace cubesim::platform::peripheral
