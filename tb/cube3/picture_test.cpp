// Cube-3's pictures against the ray caster's, on a volume with no symmetry.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "scene/builtin_volumes.hpp"
#include "support/pictures.hpp"

namespace cubesim::tb {
namespace {

constexpr double kAgreesWhenCoarse = 8;
constexpr double kAgreesAtHardEdges = 13;  // As a threshold makes them.

TEST_CASE("picture: agrees with the ray caster from all eight octants") {
  const int azimuth = GENERATE(30, 120, 215, 305);
  const int elevation = GENERATE(-25, 50);
  const int fov = GENERATE(0, 35);
  check_agreement(phantom(), fmt::format("view.azimuth={} view.elevation={} view.fov={}", azimuth,
                                         elevation, fov));
}

TEST_CASE("picture: agrees at 45 degrees, and across the seams of three base planes") {
  const std::string view = GENERATE("view.azimuth=45", "view.azimuth=-135", "view.elevation=45",
                                    "view.azimuth=45 view.elevation=35.264");
  check_agreement(phantom(), view + GENERATE(" view.fov=0", " view.fov=40"));
}

TEST_CASE("picture: agrees for every projection, and when cut or translucent") {
  const std::string how =
      GENERATE("render.projection=max", "render.projection=xray", "render.projection=first",
               "render.projection=last", "render.projection=opacity",
               "transfer.function=translucent", "transfer.gradient=edges", "render.gradient=10",
               "render.interpolation=exact", "section.max=0.55,1,0.7 light.enabled=false",
               "slice.axis=z slice.thickness=9 render.projection=max");
  check_agreement(phantom(), "view.azimuth=25 view.elevation=-15 " + how +
                                 GENERATE(" view.fov=0", " view.fov=30"));
}

TEST_CASE("picture: agrees for thresholds and iso-surfaces") {
  const std::string how = GENERATE("render.projection=min threshold.min=30000", "iso.value=35000");
  check_agreement(phantom(), "view.azimuth=25 view.elevation=-15 " + how, kAgreesAtHardEdges);
}

TEST_CASE("picture: agrees for uneven sizes and spacings") {
  static const Volume volume = soft_phantom({96, 72, 48}, {0.8, 1, 1.7});
  Random random(GENERATE(range(0, 8)));
  check_agreement(volume,
                  random_view(random) + "view.roll=20 " + GENERATE("view.fov=0", "view.fov=30"),
                  kAgreesWhenCoarse);
}

TEST_CASE("picture: sheared interpolation is close to exact, and equal at 45 degrees") {
  const auto difference = [](const std::string& view) {
    return mean_difference(render(phantom(), view),
                           render(phantom(), view + " render.interpolation=exact"));
  };
  CHECK(difference("view.azimuth=45") == 0);
  const double oblique = difference("view.azimuth=25 view.elevation=15 render.offset=0.4");
  CHECK(oblique > 0);
  CHECK(oblique < 1);
}

}  // namespace
}  // namespace cubesim::tb
