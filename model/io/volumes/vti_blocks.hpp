// A binary array of VTK's XML files: raw or in base64, whole or in compressed blocks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>

#include "io/byte_stream.hpp"

namespace cubesim::io {

struct VtiBlocks {
  enum class Compressor : std::uint8_t { kNone, kZlib, kLz4, kLzma };

  /// Checks the array's own header against `bytes` first.
  [[nodiscard]] std::unique_ptr<ByteStream> open() const;

  std::filesystem::path path;
  std::uint64_t position = 0;  ///< Of the array's header.
  std::uint64_t bytes = 0;
  bool base64 = true;
  bool big_endian = false;
  int count_bytes = 4;  ///< Of each number in the header.
  Compressor compressor = Compressor::kNone;
};

}  // namespace cubesim::io
