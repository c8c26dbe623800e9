#include "io/volumes/stored_axes.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/buffer.hpp"
#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "io/volumes/piece_stream.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kStoredChunk = std::size_t{1} << 16;

/// Of every `period` bytes, the `run` from `start` on.
struct Comb {
  std::uint64_t start;
  std::uint64_t run;
  std::uint64_t period;
  std::uint64_t total;
};

class CombDecoder {
 public:
  CombDecoder(std::unique_ptr<ByteStream> source, Comb comb)
      : source_(std::move(source)),
        comb_(comb),
        unread_(comb.total),
        gap_(comb.start),
        run_(comb.run) {}

  std::span<const std::byte> next() {
    const std::size_t count = read_into(chunk_);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < count;) {
      const std::size_t passed = std::min<std::uint64_t>(gap_, count - at);
      const std::size_t taken = std::min<std::uint64_t>(run_, count - at - passed);
      std::memmove(chunk_.data() + kept, chunk_.data() + at + passed, taken);
      kept += taken;
      at += passed + taken;
      gap_ -= passed;
      run_ -= taken;
      if (run_ > 0) continue;
      gap_ = comb_.period - comb_.run;
      run_ = comb_.run;
    }
    if (unread_ > 0 && unread_ <= gap_) {
      // No more is wanted, but only the end shows whether the source is whole.
      std::vector<std::byte> rest(kStoredChunk);
      while (unread_ > 0) read_into(rest);
    }
    return {chunk_.data(), kept};
  }

 private:
  std::size_t read_into(std::vector<std::byte>& chunk) {
    const std::size_t count = std::min<std::uint64_t>(chunk.size(), unread_);
    source_->read({chunk.data(), count});
    unread_ -= count;
    return count;
  }

  std::unique_ptr<ByteStream> source_;
  Comb comb_;
  std::uint64_t unread_;
  std::uint64_t gap_;  ///< What is left of the present gap, and of the run after it.
  std::uint64_t run_;
  std::vector<std::byte> chunk_ = std::vector<std::byte>(kStoredChunk);
};

/// Sorts all samples at the first read, into memory that the file's later streams share.
class SortingDecoder {
 public:
  SortingDecoder(const VolumeFile& stored, std::vector<StoredAxis> axes,
                 std::shared_ptr<Buffer<std::byte>> sorted)
      : stored_(stored),
        axes_(std::move(axes)),
        source_(stored.open()),
        sorted_(std::move(sorted)) {
    if (sorted_->size() == 0)
      require_memory(static_cast<double>(stored.bytes()), "sorting its axes");
  }

  std::span<const std::byte> next() {
    if (sorted_->size() == 0) *sorted_ = sort();
    return sorted_->span();
  }

 private:
  Buffer<std::byte> sort() {
    const std::size_t width = stored_.type->bytes;
    const std::array<std::uint64_t, 4> strides = {width, width * stored_.size[0],
                                                  width * stored_.size[0] * stored_.size[1],
                                                  width * stored_.frame_samples()};
    Buffer<std::byte> sorted(stored_.bytes());
    std::vector<std::byte> chunk(kStoredChunk);
    std::array<std::int64_t, 4> index{};
    std::uint64_t place = 0;
    for (std::uint64_t done = 0; done < sorted.size(); done += chunk.size()) {
      chunk.resize(std::min<std::uint64_t>(kStoredChunk, sorted.size() - done));
      source_->read(chunk);
      for (std::size_t at = 0; at < chunk.size(); at += width) {
        std::memcpy(&sorted[place], &chunk[at], width);
        for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
          place += strides[axes_[axis].role];
          if (++index[axis] < axes_[axis].size) break;
          place -= strides[axes_[axis].role] * std::exchange(index[axis], 0);
        }
      }
    }
    return sorted;
  }

  VolumeFile stored_;
  std::vector<StoredAxis> axes_;
  std::unique_ptr<ByteStream> source_;
  std::shared_ptr<Buffer<std::byte>> sorted_;
};

}  // namespace

std::vector<StoredAxis> interleaved(const VolumeFile& file, std::int64_t count) {
  return {{StoredAxis::kComponent, count},
          {StoredAxis::kX, file.size[0]},
          {StoredAxis::kY, file.size[1]},
          {StoredAxis::kZ, file.size[2]},
          {StoredAxis::kTime, file.frames}};
}

std::int64_t count_components(const std::vector<StoredAxis>& axes) {
  std::int64_t count = 1;
  for (const StoredAxis& axis : axes) {
    if (axis.role != StoredAxis::kComponent) continue;
    if (axis.size < 1 || axis.size > kMaxFrames / count) {
      throw InputError("an axis gives it {} components, and it may have 1 to {} in all", axis.size,
                       kMaxFrames);
    }
    count *= axis.size;
  }
  return count;
}

void take_stored(VolumeFile& file, std::vector<StoredAxis> axes, std::int64_t component,
                 const std::function<void(VolumeFile&)>& locate) {
  const std::int64_t components = count_components(axes);
  if (file.frames * components > kMaxFrames) {
    throw InputError("it has {} time steps of {} components, and may have {} in all", file.frames,
                     components, kMaxFrames);
  }
  file.frames *= components;
  locate(file);
  std::uint64_t run = file.type->bytes;
  std::erase_if(axes, [](const StoredAxis& axis) { return axis.size == 1; });
  for (const StoredAxis& axis : axes) {
    if (axis.role != StoredAxis::kComponent) {
      run *= axis.size;
      continue;
    }
    const Comb comb{component % axis.size * run, run, run * axis.size, file.bytes()};
    file.open = [all = file.open, comb] {
      return std::make_unique<PieceStream<CombDecoder>>(all(), comb);
    };
    file.frames /= axis.size;
    component /= axis.size;
  }
  std::erase_if(axes, [](const StoredAxis& axis) { return axis.role == StoredAxis::kComponent; });
  if (std::ranges::is_sorted(axes, {}, &StoredAxis::role)) return;
  file.open = [stored = file, axes, sorted = std::make_shared<Buffer<std::byte>>()] {
    return std::make_unique<PieceStream<SortingDecoder>>(stored, axes, sorted);
  };
}

}  // namespace cubesim::io
