#include "base/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace cubesim {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kSlack = 2 * sizeof(std::uint16_t) * kVectorLanes;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

// calloc leaves large blocks untouched, so that pages never used cost nothing.
Allocation::Allocation(std::size_t bytes) {
  // Beams and rays lie pages apart: with small pages each would miss the TLB.
  const std::size_t unit = bytes >= kHugePage / 4 ? kHugePage : kCacheLine;
  const std::size_t used = (bytes + 2 * kSlack + unit - 1) / unit * unit;
  std::size_t room = used + unit;
  void* start = std::calloc(room, 1);
  if (start == nullptr) throw std::bad_alloc();
  block_.reset(start);
  std::align(unit, used, start, room);
  if (unit == kHugePage) madvise(start, used, MADV_HUGEPAGE);
  data_ = static_cast<char*>(start) + kSlack;
}

void Allocation::Free::operator()(void* block) const {
  std::free(block);
}

}  // namespace cubesim
