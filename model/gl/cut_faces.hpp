// The data on the cut planes, filtered. Each plane is drawn square on, read back, sent through the
// card's convolution, and made a texture for the plane in the scene.
#pragma once

#include <vector>

#include "gl/canvas.hpp"

namespace cubesim::gl {

class CutFaces {
 public:
  /// Uses the frame buffer. With no clip.filter there are no faces.
  CutFaces(const Canvas& canvas, bool gradient_bricks);

  [[nodiscard]] bool empty() const { return faces_.empty(); }
  /// Opaque, with their depth.
  void draw() const;

 private:
  struct Face {
    std::size_t plane;
    Brick picture;
  };

  const Canvas& canvas_;
  std::vector<Face> faces_;
};

}  // namespace cubesim::gl
