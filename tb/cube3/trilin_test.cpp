#include "cube3/trilin.hpp"

#include <glm/geometric.hpp>

#include <catch2/catch.hpp>
#include <cmath>

#include "cube3/sample_stream.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

// Each of three levels rounds down by less than one code.
constexpr double kRounding = 3;

TEST_CASE("trilin: a ray a cycle, within rounding of the trilinear formula") {
  constexpr int kLanes = 37;
  constexpr int kItems = 60;
  const double stalls = GENERATE(0.0, 0.5);
  const PassFixture view(Volume({1, 1, kLanes}), "");
  Random random(1);
  Rows rows(10 * kItems, kLanes);
  std::vector<Neighbourhood> items;
  Numbers expected;
  for (int item = 0; item < kItems; ++item) {
    const auto row = [&](int index) { return rows[10 * item + index]; };
    const std::uint16_t weight_z = to_weight(random.real(0, 1));
    items.push_back({{item, 0, {0, kLanes}},
                     {0, kLanes},
                     {row(0), row(1), row(2), row(3)},
                     {row(4), row(5), row(6), row(7)},
                     row(8),
                     row(9),
                     weight_z});
    for (int lane = 0; lane < kLanes; ++lane) {
      for (const int weight : {8, 9}) {
        row(weight)[lane] = to_weight(random.pick({0.0, 1.0, random.real(0, 1)}));
      }
      const glm::dvec3 far = glm::dvec3(row(8)[lane], row(9)[lane], weight_z) / 65536.0;
      double sum = 0;
      for (int corner = 0; corner < 8; ++corner) {
        row(corner)[lane] =
            static_cast<Voxel>(random.pick({0, kMaxVoxel, random.between(0, kMaxVoxel)}));
        double share = 1;
        for (int axis = 0; axis < 3; ++axis) {
          share *= (corner >> axis & 1) != 0 ? far[axis] : 1 - far[axis];
        }
        sum += row(corner)[lane] * share;
      }
      expected.push_back(sum - kRounding / 2);
    }
  }
  const Record result = run_bench<Neighbourhood, Samples>(
      bench_settings(kLanes, stalls),
      [&](sim::Clock& clock) { return std::make_unique<Trilin>("trilin", clock, kLanes); },
      [&](Trilin& trilin) { trilin.start(view.pass); }, items, kItems,
      [](const Samples& samples, Numbers& values) {
        values.insert(values.end(), samples.density, samples.density + kLanes);
      });
  CHECK_THAT(result.numbers.at("values"),
             Catch::Matchers::Approx(expected).epsilon(0).margin(kRounding / 2 + 1e-6));
  CHECK((result.numbers.at("received") == sequence(kTwoChannels + kTrilinLatency, kItems)) ==
        (stalls == 0));
  CHECK((result["units.trilin.stalls.output"] > 0) == (stalls > 0));
}

TEST_CASE("interpolation: a linear field comes out exact, to rounding, from any view") {
  Random random(GENERATE(range(0, 60)));
  const std::string how = random_view(random) + random.pick({"", "render.offset=0.49 "}) +
                          random.pick({"", "", "render.interpolation=exact"});
  const glm::ivec3 size{random.between(24, 34), random.between(24, 34), random.between(24, 34)};
  const glm::dvec3 slope{random.between(-300, 300), random.between(-300, 300),
                         random.between(-300, 300)};
  const auto field = [&](glm::dvec3 at) { return 32000 + glm::dot(slope, at); };
  const PassFixture view(volume_of(size, field, {1, random.real(0.7, 1.4), 1}), how);
  const Pass& pass = view.pass;
  CAPTURE(how);

  // Where the sample is follows from the camera alone: on the line from its base plane pixel.
  const Frame& frame = pass.view.frame;
  const glm::dvec3 eye = frame.point(view.scene.camera.eye / view.volume.spacing);
  const glm::dvec3 forward = frame.direction(view.scene.camera.forward / view.volume.spacing);
  double worst = 0;
  int tested = 0;
  SampleStream(pass).for_each_ray(
      {0, pass.scanlines() - kShaderScanlineLag}, [&](const RayBundle& bundle) {
        const glm::dvec3 start(pass.x.origin() + bundle.at.ray,
                               pass.y.origin() + bundle.at.scanline, pass.view.depth());
        const glm::dvec3 direction = view.scene.camera.perspective ? start - eye : forward;
        if (std::max(std::abs(direction.x), std::abs(direction.y)) > direction.z * 1.0001) return;
        for (int slice = bundle.visible.begin;
             slice < std::min(bundle.visible.end, pass.slices() - 1); ++slice) {
          const glm::dvec3 at = start + direction * (slice / direction.z);
          const double margin = pass.x.spacing(slice + 1) + 2;
          if (std::min({at.x, at.y, frame.size.x - 1 - at.x, frame.size.y - 1 - at.y}) < margin) {
            continue;
          }
          glm::dvec3 xyz;
          for (int axis = 0; axis < 3; ++axis) {
            xyz[frame.axes[axis]] = axis == 2 ? frame.coordinate(at.z) : at[axis];
          }
          worst = std::max(worst, std::abs(bundle.ray(0, 0)[slice] - field(xyz)));
          ++tested;
        }
      });
  CHECK(tested > 20);
  CHECK(worst < kRounding + 0.5);  // The half is for 12-bit weights, on slopes of 300 a voxel.
}

}  // namespace
}  // namespace cubesim::cube3
