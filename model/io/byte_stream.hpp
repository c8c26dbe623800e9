// The bytes of a volume's samples, read in order, from one file or many, compressed or not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "io/decompressor.hpp"

namespace cubesim::io {

class ByteStream {
 public:
  virtual ~ByteStream() = default;
  /// Fills all of `bytes`, or throws InputError.
  virtual void read(std::span<std::byte> bytes) = 0;
};

/// A run of samples in a file.
struct DataPart {
  static constexpr std::int64_t kAtEnd = -1;

  std::filesystem::path path{};
  std::uint64_t bytes = 0;
  std::uint64_t offset = 0;  ///< Where the data, or its compressed stream, starts in the file.
  std::int64_t skip = 0;     ///< Further bytes to pass after decompression, or kAtEnd.
  Compression compression = Compression::kNone;
  /// The most bytes that may follow. More would mean that the size or the type is wrong.
  std::uint64_t spare = 0;
  bool detached = false;  ///< It is not the file that the user named, so errors name it.
};

/// Checks every part's size first, as far as that can be done without decompressing it.
std::unique_ptr<ByteStream> open_parts(std::vector<DataPart> parts);

/// Reads from memory that `data` keeps alive.
std::unique_ptr<ByteStream> open_memory(std::shared_ptr<const std::byte> data);

}  // namespace cubesim::io
