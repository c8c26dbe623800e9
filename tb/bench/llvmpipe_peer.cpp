// Times slices-3d on llvmpipe: llvmpipe_peer VOLUME table|plain [KEY=VALUE...]. LP_NUM_THREADS sets
// its threads. `plain` leaves out the colour table. Prints the seconds and the image's sum.
#include <fmt/format.h>

#include <chrono>
#include <numeric>

#include "gl/frame.hpp"
#include "gl/mesa.hpp"

namespace {

using namespace cubesim;

/// Passes the slices on without their table.
class Plain final : public gl::Api {
 public:
  explicit Plain(gl::Api& inner) : inner_(inner) {}
  void begin(glm::ivec2 size) override { inner_.begin(size); }
  void clear_colour(gl::Rect rect, float value) override { inner_.clear_colour(rect, value); }
  void clear_stencil() override { inner_.clear_stencil(); }
  void draw(const gl::State& state, gl::Primitive primitive,
            std::span<const gl::Vertex> vertices) override {
    gl::State plain = state;
    plain.table = nullptr;
    inner_.draw(plain, primitive, vertices);
  }
  gl::Pixels read_pixels(gl::Rect rect, gl::Format format) override {
    return inner_.read_pixels(rect, format);
  }
  void draw_pixels(const gl::Pixels& pixels, const gl::Kernel* kernel) override {
    inner_.draw_pixels(pixels, kernel);
  }
  Image show() override { return inner_.show(); }

 private:
  gl::Api& inner_;
};

}  // namespace

extern "C" int sc_main(int argc, char* argv[]) {
  study::Settings settings;
  for (int word = 3; word < argc; ++word) params::apply_assignment(settings.table(), argv[word]);
  const auto source = io::open_source({argv[1]}, settings.input, {});
  tb::GlFrame frame(source->load(0), settings);
  tb::Mesa mesa(tb::Mesa::Precision::kFastest);
  Plain plain(mesa);
  gl::Api& api = std::string_view(argv[2]) == "plain" ? static_cast<gl::Api&>(plain) : mesa;
  frame.draw(gl::Path::kSlices3d,
             api);  // It compiles its shaders and takes its texture off the clock.
  const auto start = std::chrono::steady_clock::now();
  const Image image = frame.draw(gl::Path::kSlices3d, api);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  fmt::print("{} {}\n", elapsed.count(),
             std::reduce(image.rgb.begin(), image.rgb.end(), std::uint64_t{0}));
  return 0;
}

int main(int argc, char* argv[]) {
  try {
    return sc_main(argc, argv);
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
