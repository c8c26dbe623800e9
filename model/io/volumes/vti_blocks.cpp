#include "io/volumes/vti_blocks.hpp"

#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <array>
#include <cctype>
#include <vector>

#include "base/buffer.hpp"
#include "base/memory_limit.hpp"
#include "io/input_file.hpp"
#include "io/volumes/header_text.hpp"
#include "io/volumes/piece_stream.hpp"

namespace cubesim::io {
namespace {

/// VTK encodes the header and the samples apart, so padding may come in the middle.
class VtiBytes {
 public:
  explicit VtiBytes(const VtiBlocks& array) : file_(open_text(array.path)), base64_(array.base64) {
    file_->seekg(static_cast<std::streamoff>(array.position));
  }

  void read(std::span<std::byte> bytes) {
    if (!base64_) {
      if (!file_->read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes))) ended();
      return;
    }
    for (std::byte& byte : bytes) {
      while (held_ < 8) take_digit();
      held_ -= 8;
      byte = static_cast<std::byte>(bits_ >> held_);
    }
  }

 private:
  [[noreturn]] static void ended() { throw InputError("truncated: its array ends too soon"); }

  void take_digit() {
    static constexpr auto kValues = [] {
      constexpr std::string_view kAlphabet =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::array<int, 256> values{};
      values.fill(-1);
      for (int digit = 0; digit < 64; ++digit)
        values[static_cast<unsigned char>(kAlphabet[digit])] = digit;
      return values;
    }();
    const int letter = file_->rdbuf()->sbumpc();
    if (letter == EOF || letter == '<') ended();
    if (kValues[letter] >= 0) {
      bits_ = bits_ << 6 | kValues[letter];
      held_ += 6;
    } else if (letter == '=') {
      held_ = 0;
    } else if (std::isspace(letter) == 0) {
      throw InputError("its array is damaged: byte {:#04x} is not base64", letter);
    }
  }

  std::unique_ptr<std::istream> file_;
  bool base64_;
  unsigned bits_ = 0;
  int held_ = 0;
};

class VtiDecoder {
 public:
  explicit VtiDecoder(const VtiBlocks& array) : array_(array), source_(array), left_(array.bytes) {
    const std::uint64_t file_bytes = readable_size(array.path);
    const std::uint64_t first = next_count();
    if (array.compressor == VtiBlocks::Compressor::kNone) {
      require_bytes(static_cast<double>(first));
      if (first > file_bytes)
        throw InputError("truncated: it is too short for {} bytes of voxels", first);
      return;
    }
    block_bytes_ = next_count();
    const std::uint64_t last = next_count();
    require_bytes((static_cast<double>(first) - 1) * static_cast<double>(block_bytes_) +
                  static_cast<double>(last == 0 ? block_bytes_ : last));
    if (block_bytes_ == 0 || last > block_bytes_)
      throw InputError("the header of its array is damaged");
    std::uint64_t room = file_bytes;
    for (std::uint64_t block = 0; block < first; ++block) {
      packed_sizes_.push_back(next_count());
      if (packed_sizes_.back() > room)
        throw InputError("truncated: it is too short for its compressed blocks");
      room -= packed_sizes_.back();
    }
  }

  std::span<const std::byte> next() {
    const std::size_t count = std::min(block_bytes_, left_);
    left_ -= count;
    if (block_.size() == 0) {
      require_memory(static_cast<double>(count), "a block of its array");
      block_ = Buffer<std::byte>(count);
    }
    const std::span<std::byte> block = block_.span().first(count);
    if (array_.compressor == VtiBlocks::Compressor::kNone) {
      source_.read(block);
      return block;
    }
    packed_.resize(packed_sizes_.at(index_++));
    source_.read(std::as_writable_bytes(std::span(packed_)));
    if (!unpack(reinterpret_cast<std::uint8_t*>(block.data()), count)) {
      throw InputError("compressed block {} of its array is damaged", index_);
    }
    return block;
  }

 private:
  std::uint64_t next_count() {
    std::vector<std::byte> bytes(array_.count_bytes);
    source_.read(bytes);
    if (!array_.big_endian) std::ranges::reverse(bytes);
    std::uint64_t count = 0;
    for (const std::byte byte : bytes) count = count << 8 | std::to_integer<unsigned>(byte);
    return count;
  }

  void require_bytes(double stated) const {
    if (stated == static_cast<double>(array_.bytes)) return;
    throw InputError("its array says that it has {:.0f} bytes, and its extent and type need {}",
                     stated, array_.bytes);
  }

  bool unpack(std::uint8_t* block, std::size_t count) const {
    if (array_.compressor == VtiBlocks::Compressor::kZlib) {
      uLongf made = count;
      return uncompress(block, &made, packed_.data(), packed_.size()) == Z_OK && made == count;
    }
    if (array_.compressor == VtiBlocks::Compressor::kLz4) {
      return std::max(count, packed_.size()) <= LZ4_MAX_INPUT_SIZE &&
             LZ4_decompress_safe(reinterpret_cast<const char*>(packed_.data()),
                                 reinterpret_cast<char*>(block), static_cast<int>(packed_.size()),
                                 static_cast<int>(count)) == static_cast<int>(count);
    }
    std::uint64_t memory = std::uint64_t{256} << 20;  // Four times what the strongest preset needs.
    std::size_t used = 0;
    std::size_t made = 0;
    return lzma_stream_buffer_decode(&memory, 0, nullptr, packed_.data(), &used, packed_.size(),
                                     block, &made, count) == LZMA_OK &&
           made == count;
  }

  VtiBlocks array_;
  VtiBytes source_;
  std::uint64_t left_;
  std::uint64_t block_bytes_ = std::uint64_t{1} << 16;
  std::vector<std::uint64_t> packed_sizes_;
  std::size_t index_ = 0;
  std::vector<std::uint8_t> packed_;
  Buffer<std::byte> block_;
};

}  // namespace

std::unique_ptr<ByteStream> VtiBlocks::open() const {
  return std::make_unique<PieceStream<VtiDecoder>>(*this);
}

}  // namespace cubesim::io
