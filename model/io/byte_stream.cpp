#include "io/byte_stream.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <limits>
#include <optional>
#include <utility>

#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{1} << 17;

[[noreturn]] void truncated(const DataPart& part, std::uint64_t found) {
  throw InputError("truncated: the size and type need {} bytes of voxels, and there are {}",
                   part.bytes, found);
}

[[noreturn]] void oversized(const DataPart& part) {
  throw InputError(
      "oversized: it holds more than the {} bytes of voxels that the size and type "
      "need, so one of those is probably wrong",
      part.bytes);
}

void check_size(const DataPart& part) {
  const std::uint64_t size = readable_size(part.path);
  const bool packed = part.compression != Compression::kNone;
  const std::uint64_t start = part.offset + (packed ? 0 : std::max<std::int64_t>(part.skip, 0));
  const std::uint64_t held = size - std::min(start, size);
  if (packed) {
    if (held >= part.bytes / best_ratio(part.compression)) return;
    throw InputError(
        "truncated: {} compressed bytes cannot hold the {} that the size and type need", held,
        part.bytes);
  }
  if (held < part.bytes) truncated(part, held);
  if (part.skip != DataPart::kAtEnd && held - part.bytes > part.spare) oversized(part);
}

/// One part, from its first sample on.
class PartReader {
 public:
  explicit PartReader(const DataPart& part)
      : part_(part), left_(part.bytes), file_(part.path, std::ios::binary) {
    const bool at_end = part.skip == DataPart::kAtEnd;
    if (part.compression == Compression::kNone) {
      start_at(at_end ? readable_size(part.path) - part.bytes : part.offset + part.skip);
      return;
    }
    start_at(part.offset);
    std::uint64_t skip = part.skip;
    if (at_end) {
      const std::uint64_t total = discard(std::numeric_limits<std::uint64_t>::max());
      if (total < part.bytes) truncated(part, total);
      start_at(part.offset);
      skip = total - part.bytes;
    }
    discard(skip);
  }

  [[nodiscard]] std::uint64_t left() const { return left_; }

  void read(std::span<std::byte> bytes) {
    const std::size_t found = data_->read(bytes);
    left_ -= found;
    if (found < bytes.size()) truncated(part_, part_.bytes - left_);
    // Reading on to the end also checks the stream's checksum.
    if (left_ == 0 && part_.compression != Compression::kNone) {
      if (discard(part_.spare + 1) > part_.spare) oversized(part_);
      if (!data_->complete()) throw InputError("truncated: the compressed stream has no end");
    }
  }

 private:
  void start_at(std::uint64_t offset) {
    file_.clear();
    file_.seekg(static_cast<std::streamoff>(offset));
    data_ = decompress(file_, part_.compression);
  }

  std::uint64_t discard(std::uint64_t most) {
    std::vector<std::byte> chunk(std::min<std::uint64_t>(most, kChunkBytes));
    std::uint64_t total = 0;
    while (total < most) {
      const std::size_t found =
          data_->read({chunk.data(), std::min<std::uint64_t>(most - total, chunk.size())});
      if (found == 0) break;
      total += found;
    }
    return total;
  }

  const DataPart& part_;
  std::uint64_t left_;
  std::ifstream file_;
  std::unique_ptr<Decompressor> data_;
};

template <class Action>
void on_part(const DataPart& part, Action action) {
  part.detached ? naming_file("data file " + part.path.string(), action) : action();
}

class PartStream final : public ByteStream {
 public:
  explicit PartStream(std::vector<DataPart> parts) : parts_(std::move(parts)) {
    for (const DataPart& part : parts_) on_part(part, [&] { check_size(part); });
  }

  void read(std::span<std::byte> bytes) override {
    while (!bytes.empty()) {
      const DataPart& part = parts_.at(index_);
      on_part(part, [&] {
        if (!reader_) reader_.emplace(part);
        const std::size_t count = std::min<std::uint64_t>(bytes.size(), reader_->left());
        reader_->read(bytes.first(count));
        bytes = bytes.subspan(count);
        if (reader_->left() > 0) return;
        reader_.reset();
        ++index_;
      });
    }
  }

 private:
  std::vector<DataPart> parts_;
  std::size_t index_ = 0;
  std::optional<PartReader> reader_;
};

class MemoryStream final : public ByteStream {
 public:
  explicit MemoryStream(std::shared_ptr<const std::byte> data) : data_(std::move(data)) {}

  void read(std::span<std::byte> bytes) override {
    std::memcpy(bytes.data(), data_.get() + position_, bytes.size());
    position_ += bytes.size();
  }

 private:
  std::shared_ptr<const std::byte> data_;
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> open_parts(std::vector<DataPart> parts) {
  return std::make_unique<PartStream>(std::move(parts));
}

std::unique_ptr<ByteStream> open_memory(std::shared_ptr<const std::byte> data) {
  return std::make_unique<MemoryStream>(std::move(data));
}

}  // namespace cubesim::io
