// Storage for voxels and rows of lanes: zeroed, aligned, and safe to overrun by a vector.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "base/span.hpp"

namespace cubesim {

/// 16-bit lanes in the widest vector that any kernel uses.
inline constexpr int kVectorLanes = 32;

/// Zeroed bytes on a cache line, with two vectors of zeroed slack on either side.
class Allocation {
 public:
  Allocation() = default;
  explicit Allocation(std::size_t bytes);
  [[nodiscard]] void* data() const { return data_; }

 private:
  struct Free {
    void operator()(void* block) const;
  };
  std::unique_ptr<void, Free> block_;
  void* data_ = nullptr;
};

template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : allocation_(size * sizeof(T)), size_(size) {}

  [[nodiscard]] T* data() { return static_cast<T*>(allocation_.data()); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(allocation_.data()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<T> span() { return {data(), size_}; }
  [[nodiscard]] std::span<const T> span() const { return {data(), size_}; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

 private:
  Allocation allocation_;
  std::size_t size_ = 0;
};

/// Rows of lanes. Each starts on a vector and is followed by at least a vector of padding, which
/// is also what lies before the next.
template <class Lane>
class RowsOf {
 public:
  RowsOf() = default;
  // An odd number of cache lines a row spreads a column over all the cache's sets.
  RowsOf(int rows, int lanes)
      : stride_(std::ptrdiff_t{(divide_up(lanes, kLine) + 1) | 1} * kLine),
        lanes_(static_cast<std::size_t>(stride_ * rows)) {}

  Lane* operator[](int row) { return lanes_.data() + stride_ * row; }
  const Lane* operator[](int row) const { return lanes_.data() + stride_ * row; }
  [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }

 private:
  static constexpr int kLine = kVectorLanes * sizeof(std::uint16_t) / sizeof(Lane);

  std::ptrdiff_t stride_ = 0;
  Buffer<Lane> lanes_;
};

using Rows = RowsOf<std::uint16_t>;

}  // namespace cubesim
