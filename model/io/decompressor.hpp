// A compressed stream in a file, read in order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <istream>
#include <memory>
#include <span>

namespace cubesim::io {

enum class Compression : std::uint8_t {
  kNone,
  kDeflate,  ///< In gzip's wrapper or zlib's.
  kBzip2
};

class Decompressor {
 public:
  virtual ~Decompressor() = default;
  /// Fills fewer than all of `bytes` only at the end. Throws InputError if the stream is damaged.
  virtual std::size_t read(std::span<std::byte> bytes) = 0;
  /// Whether the end that read() met is the stream's own, and not only the file's.
  [[nodiscard]] virtual bool complete() const = 0;
};

/// Reads from where `file` stands.
std::unique_ptr<Decompressor> decompress(std::istream& file, Compression compression);

/// The most bytes that one byte of a file can stand for.
std::uint64_t best_ratio(Compression compression);

}  // namespace cubesim::io
