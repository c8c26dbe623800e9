// The emulator against real OpenGL, on the same calls.
#include "gl/mesa.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include <catch2/catch.hpp>

#include "gl/frame.hpp"
#include "gl/pipeline/emulator.hpp"
#include "support/pictures.hpp"

namespace cubesim::tb {
namespace {

using gl::Path;

TEST_CASE("mesa: each algorithm's picture is within 1 level of 255") {
  const auto [path, how] = GENERATE(table<Path, std::string>(
      {{Path::kSlices2d, ""},
       {Path::kSlices2d, "clip.shape=box clip.keep=outside clip.centre=0.3,0.4,0.2"},
       {Path::kSlices3d, "transfer.function=translucent gl.sampling_rate=2"},
       {Path::kSlices3d, "render.projection=max gl.proxy=tetrahedra"},
       {Path::kSlices3d, "gl.proxy=rectangles section.min=0.2,0,0.4 device.texture_megabytes=0.5"},
       {Path::kSlices3d, "clip.shape=sphere transfer.function=grey"},
       {Path::kSlices3d, "cut.planes=[[0.2,0.3,1,4],[1,0,0,25]] clip.filter=plain"},
       {Path::kSweepPlanes, "iso.value=30000 sweep_planes.normals=texture clip.shape=box"},
       {Path::kSweepPlanes, "iso.value=40000 sweep_planes.mix=true transfer.function=translucent"},
       {Path::kMarchingCubes, "iso.value=14000 cut.hither=-10"}}));
  const std::string view = GENERATE("view.azimuth=30 view.elevation=20 ",
                                    "view.azimuth=-70 view.elevation=-35 view.fov=50 ");
  CAPTURE(view, how);
  const study::Settings settings = settings_with("image.size=128 view.zoom=1.5 " + view + how);
  GlFrame frame(phantom(), settings);
  gl::Emulator emulator({});
  Mesa mesa;
  CHECK(mean_difference(frame.draw(path, emulator), frame.draw(path, mesa)) <= 1);
}

/// Each triangle of its own colour, or with a colour for each corner.
Image draw_triangles(gl::Api& api, gl::State state, const std::vector<gl::Vertex>& vertices) {
  state.program = [](const gl::Vertex& vertex) {
    const auto code = static_cast<int>(vertex.w);
    return gl::ShadedVertex{
        vertex, glm::vec4(code % 6 + 1, code / 6 % 6 + 1, code / 36 % 6 + 1, 6) / 6.0F * 0.8F};
  };
  api.begin({64, 64});
  api.draw(state, gl::Primitive::kTriangles, vertices);
  return api.show();
}

TEST_CASE("mesa: edges through pixel centres go to the same triangle") {
  Random random(GENERATE(range(0, 10)));
  std::vector<gl::Vertex> vertices;
  for (int corner = 0; corner < 3 * 40; ++corner) {
    const auto centre = [&] { return (random.between(0, 7) * 9 + 0.5) / 32 - 1; };
    vertices.emplace_back(centre(), centre(), 0, corner / 3 * 5);
  }
  gl::Emulator emulator({});
  Mesa mesa;
  CHECK(draw_triangles(emulator, {}, vertices) == draw_triangles(mesa, {}, vertices));
}

TEST_CASE("mesa: depth-tested triangles agree, in perspective and cut by the near plane") {
  Random random(GENERATE(range(0, 10)));
  std::vector<gl::Vertex> vertices;
  vertices.reserve(90);
  for (int corner = 0; corner < 3 * 30; ++corner) {
    vertices.emplace_back(random.real(-9, 9), random.real(-9, 9), random.real(-12, 1),
                          random.between(0, 215));
  }
  gl::State state;
  state.to_clip = glm::perspective(1.2, 1.0, 2.0, 10.0);
  state.depth = gl::Depth::kTestAndWrite;
  gl::Emulator emulator({});
  Mesa mesa;
  const Image real = draw_triangles(mesa, state, vertices);
  CHECK(mean_difference(draw_triangles(emulator, state, vertices), real) < 0.3);
  state.depth = gl::Depth::kOff;
  CHECK(mean_difference(draw_triangles(emulator, state, vertices), real) > 5);
}

}  // namespace
}  // namespace cubesim::tb
