// Samples that a decoder makes a piece at a time: a block, a page or a picture.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>

#include "io/byte_stream.hpp"

namespace cubesim::io {

/// Reads what a Decoder's next() returns, each piece of which must last until the next call.
template <class Decoder>
class PieceStream final : public ByteStream {
 public:
  template <class... Args>
  explicit PieceStream(Args&&... args) : decoder_(std::forward<Args>(args)...) {}

  void read(std::span<std::byte> bytes) override {
    while (!bytes.empty()) {
      while (piece_.empty()) piece_ = decoder_.next();
      const std::size_t count = std::min(bytes.size(), piece_.size());
      std::memcpy(bytes.data(), piece_.data(), count);
      bytes = bytes.subspan(count);
      piece_ = piece_.subspan(count);
    }
  }

 private:
  Decoder decoder_;
  std::span<const std::byte> piece_;
};

}  // namespace cubesim::io
