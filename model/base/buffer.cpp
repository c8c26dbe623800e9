#include "base/buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <new>

#include "base/error.hpp"

namespace cubesim {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kSlack = 2 * sizeof(std::uint16_t) * kVectorLanes;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

// calloc leaves large blocks untouched, so that pages never used cost nothing.
Allocation::Allocation(std::size_t bytes)
    : block_(std::calloc(bytes + 2 * kSlack + kCacheLine, 1)) {
  if (!block_) throw std::bad_alloc();
  data_ = static_cast<char*>(block_.get()) + kSlack;
  std::size_t room = bytes + kCacheLine;
  std::align(kCacheLine, bytes, data_, room);

  // Successive beams lie a slice apart: with small pages each would miss the TLB.
  void* pages = data_;
  if (std::align(kHugePage, kHugePage, pages, room) != nullptr) {
    madvise(pages, room / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
}

void Allocation::Free::operator()(void* block) const {
  std::free(block);
}

void require_memory(double bytes, const char* what) {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (bytes > installed) {
    throw InputError("{} would take {:.1f} GB of memory, and this computer has {:.1f} GB", what,
                     bytes / 1e9, installed / 1e9);
  }
}

}  // namespace cubesim
