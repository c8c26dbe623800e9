#include "io/decompressor.hpp"

#include <bzlib.h>
#include <zlib.h>

#include <algorithm>
#include <new>
#include <vector>

#include "base/error.hpp"

namespace cubesim::io {
namespace {

class Plain final : public Decompressor {
 public:
  explicit Plain(std::istream& file) : file_(file) {}

  std::size_t read(std::span<std::byte> bytes) override {
    file_.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return static_cast<std::size_t>(file_.gcount());
  }
  [[nodiscard]] bool complete() const override { return true; }

 private:
  std::istream& file_;
};

enum class Progress : std::uint8_t { kMore, kEnded, kDamaged };

struct Deflate : z_stream {
  static constexpr const char* kName = "gzip or zlib";
  static constexpr char kFirstByte = '\x1f';
  static constexpr int kEitherWrapper = 32 + MAX_WBITS;

  bool begin() { return inflateInit2(this, kEitherWrapper) == Z_OK; }
  void end() { inflateEnd(this); }
  Progress step() {
    const int status = inflate(this, Z_NO_FLUSH);
    if (status == Z_STREAM_END) return Progress::kEnded;
    return status == Z_OK || status == Z_BUF_ERROR ? Progress::kMore : Progress::kDamaged;
  }
};

struct Bzip2 : bz_stream {
  static constexpr const char* kName = "bzip2";
  static constexpr char kFirstByte = 'B';

  bool begin() { return BZ2_bzDecompressInit(this, 0, 0) == BZ_OK; }
  void end() { BZ2_bzDecompressEnd(this); }
  Progress step() {
    const int status = BZ2_bzDecompress(this);
    if (status == BZ_STREAM_END) return Progress::kEnded;
    return status == BZ_OK ? Progress::kMore : Progress::kDamaged;
  }
};

/// Parallel compressors write several streams in a row, and those read as one.
template <class Codec>
class Packed final : public Decompressor {
 public:
  explicit Packed(std::istream& file) : file_(file) { begin(); }
  ~Packed() override { codec_.end(); }
  Packed(const Packed&) = delete;
  Packed& operator=(const Packed&) = delete;

  std::size_t read(std::span<std::byte> bytes) override {
    std::size_t done = 0;
    while (done < bytes.size()) {
      const bool has_input = refill();
      if (ended_ && (!has_input || static_cast<char>(*codec_.next_in) != Codec::kFirstByte)) break;
      if (ended_) {
        codec_.end();
        begin();
      }
      const std::size_t made = step(bytes.subspan(done, std::min(bytes.size() - done, kChunk)));
      if (made == 0 && !has_input) break;
      done += made;
    }
    return done;
  }

  [[nodiscard]] bool complete() const override { return ended_; }

 private:
  static constexpr std::size_t kChunk = std::size_t{1} << 17;

  void begin() {
    if (!codec_.begin()) throw std::bad_alloc();
    ended_ = false;
  }

  bool refill() {
    if (codec_.avail_in == 0) {
      codec_.avail_in = Plain(file_).read(input_);
      codec_.next_in = reinterpret_cast<decltype(codec_.next_in)>(input_.data());
    }
    return codec_.avail_in > 0;
  }

  std::size_t step(std::span<std::byte> room) {
    codec_.next_out = reinterpret_cast<decltype(codec_.next_out)>(room.data());
    codec_.avail_out = room.size();
    const Progress progress = codec_.step();
    if (progress == Progress::kDamaged) {
      throw InputError("the data is damaged, or is not compressed by {}", Codec::kName);
    }
    ended_ = progress == Progress::kEnded;
    return room.size() - codec_.avail_out;
  }

  std::istream& file_;
  std::vector<std::byte> input_ = std::vector<std::byte>(kChunk);
  Codec codec_{};
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Decompressor> decompress(std::istream& file, Compression compression) {
  if (compression == Compression::kDeflate) return std::make_unique<Packed<Deflate>>(file);
  if (compression == Compression::kBzip2) return std::make_unique<Packed<Bzip2>>(file);
  return std::make_unique<Plain>(file);
}

std::uint64_t best_ratio(Compression compression) {
  if (compression == Compression::kDeflate) return 1032;
  return compression == Compression::kBzip2 ? 4600000 : 1;  // 46 MB in a block of over 10 bytes.
}

}  // namespace cubesim::io
