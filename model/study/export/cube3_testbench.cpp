// The memory images of rtl/testbench/cube3_chip_tb.sv.
#include "cosim/cube3_rtl.hpp"
#include "cosim/voxel_banks.hpp"
#include "cube3/host/chip_driver.hpp"
#include "cube3/renderer.hpp"
#include "study/chip.hpp"
#include "study/export/testbench.hpp"

namespace cubesim::study {
namespace {

/// The host's accesses to the chip, with the answers that they must get.
class ChipScript {
 public:
  explicit ChipScript(const cosim::Parameters& parameters) : side_(parameters.at("Side")) {
    add(kRead, register_at(cube3_chip::kRegisterLanes), parameters.at("Lanes"));
    add(kRead, register_at(cube3_chip::kRegisterSide), side_);
    add_refusals(parameters.at("Arbiter") != 0);
    const int classes = parameters.at("GradientLevels") << cube::kDensityIndexBits;
    if (classes < 1 << cube3_chip::kLeastIndexBits) {
      add(kWrite, cube3::chip_address(side_, cube3_chip::kRegionClasses, 0, classes), 0,
          cube3_chip::kResponseError);
    }
  }

  void add_pass(const cube3::Program& program) {
    std::map<std::uint32_t, std::uint32_t> registers;
    program.for_each_write(side_, [&](std::uint32_t address, std::uint32_t data) {
      add(kWrite, address, data);
      if (address < register_at(cube3_chip::kRegisters)) registers[address] = data;
    });
    // The pass is under way. Nothing can be written, and each register has its value, with that of
    // the control register now meaning "busy".
    add(kWrite, register_at(cube3_chip::kRegisterColumns), 0, cube3_chip::kResponseError);
    for (const auto& [address, data] : registers) add(kRead, address, data);
    add(kPoll, register_at(cube3_chip::kRegisterControl), 0);
  }

  MemoryImage image{
      "An access a line, from the lowest bits: data (32), address (32), write, read or poll (2), "
      "response (2)."};

 private:
  enum Action : std::uint8_t { kWrite, kRead, kPoll };

  [[nodiscard]] std::uint32_t register_at(int index) const {
    return cube3::chip_address(side_, cube3_chip::kRegionRegisters, 0, index);
  }

  void add(Action action, std::uint32_t address, std::uint32_t data,
           int response = cube3_chip::kResponseOkay) {
    image.field(data, 32).field(address, 32).field(action, 2).word(response, 2);
  }

  /// One of each kind of access that the chip must refuse.
  void add_refusals(bool has_arbiter) {
    const std::uint32_t beyond_a_table =
        cube3::chip_address(side_, cube3_chip::kRegionSliceScales, 0, side_);
    const std::uint32_t in_no_region = cube3::chip_address(side_, cube3_chip::kRegions, 0, 0);
    const std::uint32_t unaligned = register_at(cube3_chip::kRegisterRays) + 1;
    for (const std::uint32_t address :
         {beyond_a_table, in_no_region, unaligned, register_at(cube3_chip::kRegisters)}) {
      add(kWrite, address, 0, cube3_chip::kResponseError);
      add(kRead, address, 0, cube3_chip::kResponseError);
    }
    add(kWrite, register_at(cube3_chip::kRegisterSide), 0, cube3_chip::kResponseError);
    add(kWrite, register_at(cube3_chip::kRegisterMapping), cube3::kMappingXor,
        has_arbiter ? cube3_chip::kResponseOkay : cube3_chip::kResponseError);
  }

  int side_;
};

struct ChipImages {
  ChipScript script;
  MemoryImage rays{
      "A ray's constants a line, from the lowest bits: to_gradient (9 x 16), reach (2 x 16), "
      "longer_step (16), leans_back (2)."};
  MemoryImage expected{
      "A pixel a line, from the lowest bits: red, green, blue, alpha, ray, scanline (16 each), "
      "last (1)."};
  int streamed_rays = 0;
};

/// The functional engine, which also writes down what goes into the chip and what must come out.
class ChipRecorder final : public cube3::Engine {
 public:
  ChipRecorder(const cube3::MachineSettings& settings, int threads, ChipImages& images)
      : model_(cube3::make_functional_engine(threads)), driver_(settings), images_(images) {}

  void project(const cube3::Pass& pass, cube::BasePlane& plane, const Progress& progress) override {
    model_->project(pass, plane, progress);
    images_.script.add_pass(driver_.program(pass));
    for (std::int64_t ray = 0; ray < cube3::streamed_rays(pass); ++ray)
      add_ray(cube3::streamed_ray(pass, ray));

    const int width = pass.rays() - cube3::kShaderRayLag;
    for (int pixel = 0; pixel < pass.pixels(); ++pixel) {
      const int ray = pixel % width;
      const int scanline = pixel / width;
      for (const std::uint16_t channel : plane.at(ray, scanline))
        images_.expected.field(channel, cube3::kVoxelBits);
      images_.expected.field(ray, cube3::kIndexBits).field(scanline, cube3::kIndexBits);
      images_.expected.word(pixel + 1 == pass.pixels() ? 1 : 0, 1);
    }
  }

 private:
  void add_ray(const cube3::RayConstants& constants) {
    MemoryImage& rays = images_.rays;
    for (const cube::Q15Vector& row : constants.to_gradient) {
      for (const std::int16_t entry : row) rays.field(static_cast<std::uint16_t>(entry), 16);
    }
    for (const std::uint16_t reach : constants.reach) rays.field(reach, 16);
    rays.field(constants.longer_step, 16);
    for (const int lean : constants.lean) rays.field(lean < 0 ? 1 : 0, 1);
    rays.end_word();
    ++images_.streamed_rays;
  }

  std::unique_ptr<cube3::Engine> model_;
  cube3::ChipDriver driver_;
  ChipImages& images_;
};

void add_voxel_image(const cosim::BankContents& contents, Testbench& bench) {
  MemoryImage voxels("A voxel a line: each module in turn, by z, then y, then the word along x.");
  for (const std::vector<Voxel>& bank : contents.banks) {
    for (const Voxel voxel : bank) voxels.word(voxel, cube3::kVoxelBits);
  }
  bench.images.emplace("voxels", std::move(voxels));
  bench.parameters["BankSizeX"] = contents.size.x;
  bench.parameters["BankSizeY"] = contents.size.y;
  bench.parameters["BankSizeZ"] = contents.size.z;
}

}  // namespace

Testbench cube3_testbench(const Scene& scene, Settings& settings, const RunContext& context) {
  constexpr int kPipelines = 4;
  constexpr int kLeastSide = 16;
  const int lanes = settings.sim.pipelines.value_or(kPipelines);
  settings.sim.pipelines = lanes;
  const glm::ivec3 size = scene.volume.size;
  const cube3::MachineSettings machine{settings.cube3, settings.sim, settings.memory, {size}};
  const cost::Chip chip = chip_for("cube3", settings, size);
  Testbench bench{"cube3_chip",
                  "cube3",
                  cosim::cube3_chip_parameters(machine, std::max(kLeastSide, chip.side)),
                  {}};
  bench.parameters["GradientLevels"] = chip.gradient_levels;

  ChipImages images{ChipScript(bench.parameters)};
  cube3::make_renderer(settings.cube3,
                       std::make_unique<ChipRecorder>(machine, context.threads, images))
      ->draw(scene, context);
  if (images.streamed_rays == 0) images.rays.word(0, 1);  // An image cannot be empty.

  bench.images.emplace("script", std::move(images.script.image));
  bench.images.emplace("rays", std::move(images.rays));
  bench.images.emplace("expected", std::move(images.expected));
  add_voxel_image({scene.volume, settings.memory, lanes}, bench);
  bench.parameters["AxiAddressBits"] = cube3::chip_address_bits(bench.parameters.at("Side"));
  bench.parameters["BusCycles"] = settings.cube3.bus_cycles_per_beam;
  bench.parameters["StreamedRays"] = images.streamed_rays;
  return bench;
}

}  // namespace cubesim::study
