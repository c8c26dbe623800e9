// Lays volumes' pictures over a rendered scene, so that all hide each other by depth.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "inventor/square.hpp"
#include "inventor/view.hpp"

namespace cubesim::inventor {

/// A picture's colours and depths in one OpenGL context, which gets them at their first use.
class Textures {
 public:
  Textures(std::shared_ptr<const Square> square, std::uint32_t context);
  Textures(const Textures&) = delete;
  Textures& operator=(const Textures&) = delete;
  /// The context need not be current: Coin frees the textures when it next is.
  ~Textures();

  [[nodiscard]] const Square& square() const { return *square_; }
  /// Binds the colours to this texture unit, and the depths to the next.
  void bind(int unit);

 private:
  std::shared_ptr<const Square> square_;
  std::uint32_t context_;
  std::array<unsigned, 2> names_{};
};

struct Layer {
  Placement placement;
  std::shared_ptr<Textures> textures;
};

/// Draws into the current context, whose depth buffer must hold the scene's other objects.
/// It leaves OpenGL's state as it was.
void composite(std::vector<Layer> layers, std::uint32_t context);

}  // namespace cubesim::inventor
