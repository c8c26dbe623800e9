// The algorithms' pictures against the ray caster and exact geometry, and their counted work.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "base/simd.hpp"
#include "gl/face_filters.hpp"
#include "gl/pipeline/emulator.hpp"
#include "study/architectures.hpp"
#include "study/render_run.hpp"
#include "support/pictures.hpp"
#include "support/series.hpp"

namespace cubesim::gl {
namespace {

using namespace tb;

std::string each_slicing_path() {
  return GENERATE("arch=slices-2d ", "arch=slices-3d ", "arch=sweep-planes ");
}

Statistics work_of(const Volume& volume, const std::string& how) {
  study::Settings settings = settings_with(how);
  return study::render(volume, settings, {}).stats;
}

TEST_CASE("gl: unlit, each path agrees with the ray caster") {
  const std::string view = GENERATE("view.azimuth=25 view.elevation=-20 ",
                                    "view.azimuth=-110 view.elevation=50 view.fov=35 ");
  check_agreement(phantom(),
                  each_slicing_path() + view + "light.enabled=false " +
                      GENERATE("", "render.projection=max",
                               "transfer.function=grey cut.planes=1,0.3,0.2,8 cut.width=0.25",
                               "transfer.function=grey section.max=1,0.6,1"));
}

TEST_CASE("gl: lit, sweep-planes and marching cubes agree with it") {
  const std::string view = GENERATE("view.azimuth=200 view.elevation=-20 ",
                                    "view.azimuth=70 view.elevation=30 view.fov=40 ");
  const Volume volume = soft_phantom({96, 64, 80}, {1, 1.5, 1.2});
  check_agreement(volume,
                  view + GENERATE("arch=sweep-planes ", "arch=sweep-planes iso.value=12000 ") +
                      GENERATE("", "sweep_planes.normals=buffer", "sweep_planes.normals=texture"));
}

TEST_CASE("gl: thresholds hold for an iso-surface too") {
  check_agreement(phantom(),
                  each_slicing_path() + "view.azimuth=25 light.enabled=false " +
                      "transfer.function=grey iso.value=12000 threshold.min=30000",
                  8);
}

TEST_CASE("gl: mixing refuses the gradient classification that its slices would drop") {
  const std::string how = "arch=sweep-planes iso.value=12000 transfer.gradient=[[0,0],[900,1]] ";
  CHECK_NOTHROW(study::check_render(settings_with(how), {}));
  CHECK_THROWS_WITH(study::check_render(settings_with(how + "sweep_planes.mix=true"), {}),
                    Catch::Contains("transfer.gradient: sweep_planes.mix"));
}

TEST_CASE("gl: marching cubes' facets are near the ray caster's surface") {
  check_agreement(phantom(),
                  GENERATE("arch=marching-cubes iso.value=12000 view.azimuth=40",
                           "arch=marching-cubes iso.value=12000 view.fov=40"),
                  8);
}

TEST_CASE("gl: no thread count or instruction set changes a pixel or a count") {
  Random random(GENERATE(range(0, 40)));
  const Volume volume = random_volume(random);
  std::string how =
      random_view(random) + "image.size=40 gl.count_conflicts=true transfer.function=grey ";
  how += random.pick(
      {"arch=slices-2d ", "arch=slices-3d ", "arch=sweep-planes ",
       "arch=sweep-planes sweep_planes.normals=texture ",
       "arch=sweep-planes sweep_planes.normals=buffer iso.value=30000 sweep_planes.mix=true ",
       "arch=marching-cubes "});
  for (const char* option : {"clip.shape=box ", "cut.planes=1,2,3,1 clip.filter=sobel ",
                             "gl.proxy=rectangles ", "view.zoom=4 "}) {
    if (random.chance(0.3)) how += option;
  }
  CAPTURE(how);
  const auto run = [&](int threads, const std::string& simd) {
    return isolated([&](Record& record) {
             select_simd(simd);
             study::Settings settings = settings_with(how);
             const auto [image, stats] = study::render(volume, settings, {.threads = threads});
             record.add(stats);
             record.numbers.erase("host.seconds");
             record.numbers.erase("host.threads");
             record.numbers["image"].assign(image.rgb.begin(), image.rgb.end());
           })
        .numbers;
  };
  const auto first = run(1, "auto");
  for (const std::string& simd : available_simd()) CHECK((run(2, simd) == first));
}

TEST_CASE("gl: neither the proxy method nor bricks change the picture") {
  const std::string how =
      std::string(GENERATE("arch=slices-3d ", "arch=sweep-planes ")) +
      GENERATE("view.azimuth=160 ", "view.azimuth=85 view.fov=60 ") +
      "view.elevation=25 image.size=96 transfer.function=grey section.min=0.3,0,0 ";
  const Image plain = render(phantom(), how);
  for (const char* change : {"gl.proxy=convex-hull", "gl.proxy=tetrahedra", "gl.proxy=rectangles",
                             "device.texture_megabytes=0.3"}) {
    CAPTURE(change);
    CHECK(mean_difference(render(phantom(), how + change), plain) < 0.1);
  }
}

/// A pixel for each voxel of a 40³ volume, seen along z.
const std::string kSquareOn = fmt::format("image.size=40 view.zoom={} ", std::sqrt(3));

Volume full() {
  return volume_of(glm::ivec3(40), [](glm::dvec3) { return kMaxVoxel; });
}

TEST_CASE("gl: a solid leaves the depth that geometry says, inside or outside") {
  const std::string how =
      each_slicing_path() + kSquareOn + "light.enabled=false transfer.function=[[0,1,1,1,0.03]] ";
  const auto depth = [&](const std::string& clip, int x) {
    return std::log(1 - render(full(), how + clip).rgb[3 * (20 * 40 + x)] / 255.0) / std::log(0.97);
  };
  const std::string box = "clip.shape=box clip.size=0.5,0.5,0.25 ";
  CHECK(depth(box, 20) == Approx(10).margin(0.3));
  CHECK(depth(box, 5) == 0);
  CHECK(depth(box + "clip.keep=outside", 20) == Approx(30).margin(0.3));
  CHECK(depth(box + "clip.centre=0.5,0.5,0", 20) == Approx(5).margin(0.3));
  CHECK(depth("clip.shape=sphere clip.size=0.8,0.8,0.8", 30) ==
        Approx(2 * std::sqrt(16 * 16 - 10.5 * 10.5)).margin(1));
}

TEST_CASE("gl: iso-surfaces at two values, and slices before one, blend as they should") {
  const Volume ramp = volume_of(glm::ivec3(40), [](glm::dvec3 at) { return 1000 * at.z; });
  const std::string how = kSquareOn +
                          "arch=sweep-planes light.enabled=false iso.value=30200 "
                          "transfer.function=[[30000,1,0,0,0.02],[30100,0,0,1,0.02]] ";
  const auto pixel = [&](const std::string& more, int channel) {
    return render(ramp, how + more).rgb[3 * (20 * 40 + 20) + channel] / 255.0;
  };
  CHECK(pixel("", 2) == 1);
  CHECK(pixel("sweep_planes.iso_values=10000 sweep_planes.iso_opacity=0.4", 0) ==
        Approx(0.4).margin(0.004));
  CHECK(pixel("sweep_planes.iso_values=10000,20000 sweep_planes.iso_opacity=0.4", 2) ==
        Approx(0.36).margin(0.004));
  CHECK(pixel("sweep_planes.mix=true", 2) == Approx(std::pow(0.98, 31)).margin(0.004));
}

TEST_CASE("gl: each filter gives its closed form") {
  // A step in x, a parabola in y, and one odd pixel.
  const Rect rect{{0, 24}, {0, 24}};
  const auto filtered = [&](const std::string& how, int x, int y) {
    Pixels pixels(rect, Format::kIntensity);
    for (int index = 0; index < 24 * 24; ++index) {
      const int row = index / 24;
      pixels.values[index] =
          (index % 24 >= 12 ? 0.5F : 0) + 0.0005F * static_cast<float>(row * row);
    }
    pixels.at(0, 20, 4) = 1;
    Emulator api({});
    api.begin({24, 24});
    api.draw_pixels(pixels, nullptr);
    HostWork host;
    return filter_frame_buffer(api, rect, settings_with("clip.filter=" + how).gl.clip, host)
        .at(0, x, y);
  };
  CHECK(filtered("plain", 14, 10) == Approx(0.55));
  CHECK(filtered("blur", 11, 10) == Approx(0.125 + 0.05 + 0.00025));
  CHECK(filtered("sobel", 11, 10) == Approx(std::hypot(0.5, 0.02)));
  CHECK(filtered("sobel", 5, 10) == Approx(0.02));
  CHECK(filtered("laplacian", 5, 10) == Approx(0.5 - 0.001));
  CHECK(filtered("median", 20, 4) == Approx(0.508));
  CHECK(filtered("marr-hildreth", 11, 10) + filtered("marr-hildreth", 12, 10) ==
        Approx(2 * filtered("marr-hildreth", 5, 10)));
  CHECK(filtered("marr-hildreth", 12, 10) > 0.7);
  CHECK(filtered("kernel clip.kernel=[[0,0,1],[0,0,0],[0,0,0]]", 11, 10) ==
        Approx(0.5 + 0.0005 * 121));
}

TEST_CASE("gl: a cut face shows the slice that it lies in, upright, on every path") {
  const Volume volume = noise(glm::ivec3(40), 1);
  const std::string path = GENERATE("slices-2d", "slices-3d", "sweep-planes", "marching-cubes");
  const std::string how = kSquareOn + "cut.hither=0.5 iso.value=70000 arch=" + path;
  const Image slice = render(
      volume, kSquareOn + "arch=cube4 render.projection=max slice.axis=z slice.position=0.51");
  CHECK(mean_difference(render(volume, how + " clip.filter=plain"), slice) < 0.5);
  const Image moved =
      render(volume, how + " clip.filter=kernel clip.kernel=[[0,0,1],[0,0,0],[0,0,0]]");
  CHECK(moved.rgb[3 * (10 * 40 + 10)] == Approx(slice.rgb[3 * (9 * 40 + 11)]).margin(1));
  CHECK(work_of(volume, how + " clip.filter=blur").number("gl.filter_products") == 9 * 44 * 44);
}

TEST_CASE("gl: the slices' work is what their geometry says") {
  const bool flat = GENERATE(true, false);
  const std::string how = kSquareOn + (flat ? "arch=slices-2d " : "arch=slices-3d ");
  const Statistics work = work_of(full(), how + "gl.count_conflicts=true pipelines=8");
  const double fetches = 40 * 40 * 40 * (flat ? 4 : 8);
  CHECK(work.number("gl.vertices") == 4 * 40);
  CHECK(work.number("gl.vertex_instructions") == 4 * 4 * 40);
  CHECK(work.number("gl.triangles") == 2 * 40);
  CHECK(work.number("gl.fragments") == 41 * 40 * 40);
  CHECK(work.number("gl.texel_fetches") == fetches);
  CHECK(work.number("gl.bus_bytes") == 4 * 40 * 16 + 4096 * 8);
  CHECK(work.number("gl.preloaded_bytes") == 2 * 42 * 42 * (flat ? 40 : 42));
  CHECK(work.number("gl.read_backs") == 0);
  CHECK(work_of(full(), how + "device.fragments_per_second=1000")
            .number("estimate.seconds_per_frame") == Approx(65.6).epsilon(1e-4));
  CHECK(work_of(full(), how + "device.bus_bytes_per_second=1").text("estimate.bottleneck") ==
        "bus");
}

TEST_CASE("gl: finding a slice's polygon takes time, and least by the table") {
  const std::string how = std::string(GENERATE("arch=slices-3d ", "arch=sweep-planes ")) +
                          "image.size=16 view.azimuth=30 view.elevation=20 gl.proxy=";
  const Statistics table = work_of(full(), how + "mc-slicing");
  const Statistics hull = work_of(full(), how + "convex-hull");
  CHECK(table.number("gl.vertices") == hull.number("gl.vertices"));
  CHECK(table.number("estimate.seconds_per_frame") < hull.number("estimate.seconds_per_frame"));
  for (const char* method : {"mc-slicing", "convex-hull", "tetrahedra", "rectangles"}) {
    const Statistics slow = work_of(full(), how + method + " device.host_operations_per_second=1");
    CHECK(slow.text("estimate.bottleneck") == "proxy");
    CHECK(slow.number("gl.host_proxy_operations") >= table.number("gl.host_proxy_operations"));
    CHECK(slow.number("estimate.seconds_per_frame") ==
          Approx(slow.number("gl.host_proxy_operations")).epsilon(1e-4));
  }
}

TEST_CASE("gl: texel fetches conflict as their addresses say") {
  // A pixel for each voxel, but off the voxels' centres, where rounding would pick the cell.
  const std::string how =
      fmt::format("image.size=41 view.zoom={} arch=slices-3d gl.count_conflicts=true pipelines=4 ",
                  std::sqrt(3) * 40 / 41);
  const Statistics along_x = work_of(full(), how);
  CHECK(along_x.number("memory.conflicts") == 0);
  CHECK(along_x.number("memory.reads") == along_x.number("gl.texel_fetches"));
  const Statistics along_y = work_of(full(), how + "view.roll=90 memory.mapping=linear");
  CHECK(along_y.number("memory.conflicts") ==
        along_y.number("memory.reads") - along_y.number("memory.requests"));
  // Along x + y = constant, skewed memory has every texel in one module.
  const Statistics diagonal = work_of(full(), how + "view.roll=-45");
  CHECK(diagonal.number("memory.conflicts") > 0.4 * diagonal.number("memory.reads"));
}

TEST_CASE("gl: sweep-planes reads a plane a scanline, ends rays early, and reloads bricks") {
  const std::string how = kSquareOn + "arch=sweep-planes ";
  const Statistics clear = work_of(full(), how + "transfer.function=[[0,1,1,1,0]]");
  CHECK(clear.number("gl.read_backs") == 40);
  CHECK(clear.number("gl.read_back_bytes") == 2 * 40 * 40 * 40);
  CHECK(clear.number("gl.host_samples") == 40 * 40 * 40);
  CHECK(clear.number("gl.texture_reloads") == 0);
  const Statistics opaque = work_of(full(), how + "transfer.function=[[0,1,1,1,1]]");
  CHECK(opaque.number("gl.host_samples") == 40 * 40);
  CHECK(opaque.number("gl.host_voxel_reads") == 48 * 40 * 40);
  const Statistics bricked = work_of(full(), how + "device.texture_megabytes=0.08");
  CHECK(bricked.number("gl.texture_reloads") == 2 * 39);
  CHECK(bricked.number("gl.bus_bytes") > 79 * 2 * 42 * 42 * 22);
}

TEST_CASE("gl: a series sends each step, and marching cubes only the cells that are crossed") {
  const std::vector<Volume> steps = noise_steps(glm::ivec3(10), 3);
  const std::string appearance =
      "image.size=24 transfer.function=[[0,1,0,0,0],[65535,1,1,1,1]] iso.value=40000 ";
  const Record slices = render_series(steps, appearance + "arch=slices-3d");
  CHECK(slices["gl.preloaded_bytes"] == 0);
  CHECK(picture_of(slices, "image-0002.png") == render(steps[2], appearance + "arch=slices-3d"));
  const Record cubes = render_series(steps, appearance + "arch=marching-cubes");
  CHECK(picture_of(cubes, "image-0002.png") ==
        render(steps[2], appearance + "arch=marching-cubes"));
  CHECK(cubes["gl.host_cells"] == 3 * 9 * 9 * 9);
  CHECK(cubes["gl.bus_bytes"] == 3 * 16 * cubes["triangles"]);
  CHECK(cubes["gl.texel_fetches"] == 3 * cubes["gl.vertices"]);
  CHECK(work_of(full(), appearance + "arch=marching-cubes").number("gl.bus_bytes") == 0);
}

}  // namespace
}  // namespace cubesim::gl
