// Which textures are on the card. The one unused for longest makes room for another.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <memory>

#include "gl/pipeline/counts.hpp"
#include "gl/pipeline/texture.hpp"

namespace cubesim::gl {

class TextureMemory {
 public:
  /// With `preload`, textures are taken to be there from the start, for as long as there is room.
  TextureMemory(std::size_t bytes, bool preload) : capacity_(bytes), preload_(preload) {}

  /// Sends it if it is not there. Throws InputError if it cannot fit.
  void use(const std::shared_ptr<const Texture>& texture, Counts& counts);

 private:
  using Key = std::weak_ptr<const Texture>;
  struct Resident {
    Key texture;
    std::size_t bytes;
  };

  void forget_the_deleted();

  std::size_t capacity_;
  bool preload_;
  std::size_t used_ = 0;
  std::list<Resident> residents_;  ///< The latest used is last.
  /// Every texture seen, with its place among the residents, or their end.
  std::map<Key, std::list<Resident>::iterator, std::owner_less<>> places_;
};

}  // namespace cubesim::gl
