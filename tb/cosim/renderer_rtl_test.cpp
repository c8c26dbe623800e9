// The Verilog of Cube-4's renderer against its model.
#include "cosim/renderer_bench.hpp"

namespace cubesim::cosim {
namespace {

using namespace tb;

const std::string kRendererUnits =
    "sequencer,fetch,slice_buffer,interpolator,shader,cut_scanner,cut_distance,cut_filter,"
    "compositor";

TEST_CASE("renderer rtl: the top gives the picture of both other engines, and the model's cycles") {
  const UseModule top(covered_renderer());
  Random random(GENERATE(range(0, 24)));
  const Volume volume = random_noise(random, 16);
  const std::string how = random_renderer_run(random);
  CAPTURE(volume.size.x, volume.size.y, volume.size.z, how);
  const Record rtl = simulate(volume, how + "engine=rtl", random.pick({"", "check", "check"}));
  check_equal(simulate(volume, how), rtl);
  const Image picture = render(volume, how);
  CHECK((rtl.numbers.at("image") == Numbers(picture.rgb.begin(), picture.rgb.end())));
}

TEST_CASE("renderer rtl: a series streams into the Verilog as into the model") {
  const UseModule top(covered_renderer());
  Random random(GENERATE(range(0, 5)));
  const std::vector<Volume> steps =
      noise_steps({random.between(1, 9), random.between(1, 9), random.between(1, 9)}, 3);
  std::string how = random_renderer_run(random) + "turntable.degrees=200 ";
  how += random_acquisition(random);
  const std::string units = random.pick({"check", "check", "check,slice_buffer,compositor"});
  CAPTURE(how, units);
  check_equal(render_series(steps, how), render_series(steps, how, {}, units));
}

TEST_CASE("renderer rtl: the top and its units, on their corner cases") {
  const UseModule top(covered_renderer());
  const auto extremes = [](glm::dvec3 at) {
    return static_cast<int>(at.x / 2 + at.y / 2 + at.z / 2) % 2 * kMaxVoxel;
  };
  const auto full = [](glm::dvec3) { return kMaxVoxel; };
  const std::string units = GENERATE(as<std::string>{}, "check", "check," + kRendererUnits);
  const auto check = [&](const Volume& volume, const std::string& corner) {
    const std::string how = "image.size=24 memory.layout=mini-blocks " + corner + kSmallRenderer;
    CAPTURE(units, volume.size.x, volume.size.y, volume.size.z, how);
    check_equal(simulate(volume, how), simulate(volume, how, units));
  };
  // The buffers empty before they have filled.
  check(volume_of(glm::ivec3(1), full), "");
  check(noise({7, 5, 1}, 1), "view.azimuth=20 transfer.function=translucent");
  check(noise({7, 1, 2}, 1), "view.azimuth=170 render.projection=min");
  // Each ray comes round again in the next cycle, or the one after; a sum of the greatest
  // densities.
  check(noise({2, 1, 20}, 1), "transfer.function=translucent");
  check(volume_of({2, 2, 33}, full), "render.projection=xray");
  // The steepest gradients; light and opacity that saturate; thresholds that leave holes.
  check(volume_of({6, 6, 10}, extremes),
        "view.azimuth=44 view.elevation=35 transfer.gradient=edges");
  check(volume_of({2, 2, 9}, full),
        "transfer.function=[[0,1,1,1,1]] light.ambient=1 light.diffuse=1 light.specular=1");
  check(noise(glm::ivec3(7), 1), "render.projection=min threshold.max=30000");
  // A cut so far off that distances have fewer fraction bits than a visibility; all seven cuts.
  check(noise(glm::ivec3(6), 1), "cut.width=0.5 cut.planes=[[1,0,0,90000],[1,2,3,0.3]]");
  check(noise(glm::ivec3(9), 1),
        "transfer.function=translucent cut.planes=[[1,0,0,3],[-1,0,0,3],[0,1,0,3],[0,-1,0,3],"
        "[0,0,1,3],[0,0,-1,3],[1,1,1,0,5]]");
  // The longest rows, the most rows, and the widest and highest base planes.
  check(noise({256, 1, 4}, 1), "view.azimuth=30 render.projection=xray");
  check(noise({2, 256, 8}, 1), "view.elevation=30 transfer.function=translucent");
  check(noise({2, 1, 256}, 1), "view.azimuth=44 view.elevation=-35 render.projection=max");
}

TEST_CASE("renderer rtl: each unit alone, on random traffic") {
  const std::string unit = GENERATE(from_range(split(kRendererUnits, ",")));
  Random random(GENERATE(range(0, 3)) + 100 * static_cast<int>(unit.size() + unit.back()));
  const Volume volume = random_noise(random, 16);
  std::string how = random_renderer_run(random);
  how += fmt::format("channel.depth={} ", random.between(1, 3));
  if (unit == "fetch") how += "memory.layout=mini-blocks ";
  if (unit.starts_with("cut_")) how += "cut.planes=[[1,2,3,1],[0,1,-1,0,6]] ";
  CAPTURE(unit, volume.size.x, volume.size.y, volume.size.z, how);
  check_equal(simulate(volume, how), simulate(volume, how, "check," + unit));
}

}  // namespace
}  // namespace cubesim::cosim
