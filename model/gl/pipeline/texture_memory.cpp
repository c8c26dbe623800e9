#include "gl/pipeline/texture_memory.hpp"

#include "base/error.hpp"

namespace cubesim::gl {

void TextureMemory::forget_the_deleted() {
  std::erase_if(places_, [this](const auto& entry) {
    if (!entry.first.expired()) return false;
    if (entry.second != residents_.end()) {
      used_ -= entry.second->bytes;
      residents_.erase(entry.second);
    }
    return true;
  });
}

void TextureMemory::use(const std::shared_ptr<const Texture>& texture, Counts& counts) {
  const auto [place, is_new] = places_.emplace(texture, residents_.end());
  if (place->second != residents_.end()) {
    residents_.splice(residents_.end(), residents_, place->second);
    return;
  }
  const std::size_t bytes = texture->bytes();
  if (bytes > capacity_) {
    throw InputError("device.texture_megabytes: {:.4g} is too little for a texture of {:.4g} MB",
                     static_cast<double>(capacity_) / 1e6, static_cast<double>(bytes) / 1e6);
  }
  if (is_new && used_ + bytes > capacity_) forget_the_deleted();
  while (used_ + bytes > capacity_) {
    used_ -= residents_.front().bytes;
    places_.at(residents_.front().texture) = residents_.end();
    residents_.pop_front();
    preload_ = false;
  }
  place->second = residents_.insert(residents_.end(), {texture, bytes});
  used_ += bytes;
  (preload_ && !texture->computed ? counts.preloaded_bytes : counts.bus_bytes) += bytes;
  counts.texture_reloads += is_new ? 0 : 1;
}

}  // namespace cubesim::gl
