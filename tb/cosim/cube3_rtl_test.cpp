// Cube-3's Verilog against its model.
#include "cosim/rtl_bench.hpp"

namespace cubesim::cosim {
namespace {

using namespace tb;

TEST_CASE("cube3 rtl: the top gives the picture of both other engines, and the model's cycles") {
  Random random(GENERATE(range(0, 80)));
  const int pipelines = random.pick({8, 8, 8, 32});
  const Volume volume = random_noise(random, pipelines + 12);
  // The wide chip is built only without the arbiter.
  const std::string how = random_cube3_run(random) + fmt::format("pipelines={} ", pipelines) +
                          (pipelines == 32 ? "memory.mapping=skewed " : "");
  CAPTURE(volume.size.x, volume.size.y, volume.size.z, how);
  const Record rtl = simulate(volume, how + "engine=rtl", random.pick({"", "check"}));
  check_equal(simulate(volume, how), rtl);
  const Image picture = render(volume, how);
  CHECK((rtl.numbers.at("image") == Numbers(picture.rgb.begin(), picture.rgb.end())));
}

TEST_CASE("cube3 rtl: a series streams into the Verilog as into the model") {
  Random random(GENERATE(range(0, 24)));
  const std::vector<Volume> steps =
      noise_steps({random.between(1, 12), random.between(1, 12), random.between(1, 12)}, 4);
  std::string how = random_cube3_run(random) + "pipelines=8 ";
  how += random_acquisition(random);
  const std::string units =
      random.pick({"check", "check", "check,cfb,skewed_buffer", "sequencer,abc_shader,cone"});
  CAPTURE(how, units);
  check_equal(render_series(steps, how), render_series(steps, how, {}, units));
}

TEST_CASE("cube3 rtl: the top takes its longest beams, rays and scanlines") {
  const auto [size, view] = GENERATE(table<glm::ivec3, std::string>(
      {{{256, 1, 256}, "view.azimuth=45"},
       {{256, 2, 256}, "view.azimuth=-133 view.fov=25 render.gradient=10"},
       {{2, 256, 120}, "view.elevation=40 memory.mapping=xor"}}));
  const Volume volume = noise(size, 1);
  const std::string how = view + " image.size=64 transfer.function=translucent pipelines=8 ";
  check_equal(simulate(volume, how), simulate(volume, how + "engine=rtl", "check"));
}

TEST_CASE("cube3 rtl: the datapath units take any pipeline count") {
  Random random(GENERATE(range(100, 130)));
  const Volume volume = random_noise(random, 20);
  const std::string how =
      random_cube3_run(random) +
      fmt::format("pipelines={} channel.depth={}", random.between(1, 20), random.between(1, 3));
  const std::string units =
      random.pick({"trilin", "abc_shader", "cone", "sequencer,trilin,abc_shader,cone"});
  CAPTURE(volume.size.x, volume.size.y, volume.size.z, how, units);
  check_equal(simulate(volume, how), simulate(volume, how, "check," + units));
}

std::string each_unit() {
  return GENERATE("sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone");
}

TEST_CASE("cube3 rtl: each unit alone, on its corner cases") {
  const std::string unit = each_unit();
  const auto extremes = [](glm::dvec3 at) {
    return static_cast<int>(at.x / 2 + at.y / 2 + at.z / 2) % 2 * kMaxVoxel;
  };
  const auto full = [](glm::dvec3) { return kMaxVoxel; };
  const auto faint = [](glm::dvec3 at) { return 30000 + at.x * at.y * at.z / 8; };
  const auto check = [&](const Volume& volume, const std::string& corner) {
    const std::string how = "image.size=24 pipelines=8 " + corner;
    CAPTURE(unit, how);
    check_equal(simulate(volume, how), simulate(volume, how, "check," + unit));
  };
  // One voxel; just one partial ray, and just over; the steepest gradients and the faintest.
  check(volume_of(glm::ivec3(1), full), "");
  check(noise(glm::ivec3(8), 1), "view.azimuth=180 render.projection=min");
  check(noise(glm::ivec3(9), 1), "view.azimuth=45 view.elevation=35.264 render.projection=last");
  for (const char* kind : {"6", "10", "12", "26"}) {
    check(
        volume_of({6, 6, 10}, extremes),
        std::string("view.azimuth=44 view.elevation=35 transfer.gradient=edges render.gradient=") +
            kind);
  }
  check(volume_of(glm::ivec3(9), faint), "transfer.function=[[0,1,1,1,0.2]]");
  // Light and opacity that saturate, and a sum of the greatest densities.
  check(volume_of({2, 2, 33}, full),
        "transfer.function=[[0,1,1,1,1]] light.ambient=1 light.diffuse=1 light.specular=1");
  check(volume_of({2, 2, 33}, full), "render.projection=xray");
  // Every lane in one module; rays far apart; a bus far slower, and far faster.
  check(noise({3, 17, 4}, 1), "view.azimuth=90 memory.mapping=linear stall.probability=0.8");
  check(noise({24, 5, 20}, 1), "view.fov=110");
  check(noise({9, 3, 5}, 1), "view.azimuth=50 view.fov=30 bus.mhz=3 bus.cycles_per_beam=16");
  check(noise({9, 3, 5}, 1), "view.azimuth=50 view.fov=30 bus.mhz=2500 channel.depth=1");
}

TEST_CASE("cube3 rtl: each unit alone, on random traffic") {
  const std::string unit = each_unit();
  Random random(GENERATE(range(0, 12)) + 100 * static_cast<int>(unit.size()));
  const Volume volume = random_noise(random, 26);
  const std::string how =
      random_cube3_run(random) + fmt::format("pipelines=8 channel.depth={}", random.between(1, 3));
  CAPTURE(unit, volume.size.x, volume.size.y, volume.size.z, how);
  check_equal(simulate(volume, how), simulate(volume, how, "check," + unit));
}

}  // namespace
}  // namespace cubesim::cosim
