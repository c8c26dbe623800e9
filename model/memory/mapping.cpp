#include "memory/mapping.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "memory/named.hpp"

namespace cubesim::memory {
namespace {

/// Any p voxels in a row, along any axis, lie in p modules.
struct Skewed final : Mapping {
  explicit Skewed(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return (at.x + at.y + at.z) % modules; }
  [[nodiscard]] int column(int x) const override { return x / modules; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  int modules;
};

/// Plain interleaving: free of conflicts along x, and one module for a whole row along y or z.
struct Linear final : Mapping {
  explicit Linear(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return at.x % modules; }
  [[nodiscard]] int column(int x) const override { return x / modules; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  int modules;
};

/// Cubic blocks, each whole in one module, and skewed as voxels are.
struct Blocked final : Mapping {
  explicit Blocked(MappingShape shape) : modules(shape.modules), block(shape.block) {}
  [[nodiscard]] int module(Address at) const override {
    return (at.x / block + at.y / block + at.z / block) % modules;
  }
  [[nodiscard]] int column(int x) const override { return x / block / modules * block + x % block; }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    return start[axis] % block;
  }
  int modules;
  int block;
};

/// Needs no adders. Free of conflicts when p is a power of two, and otherwise not.
struct Xor final : Mapping {
  explicit Xor(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return (at.x ^ at.y ^ at.z) % modules; }
  [[nodiscard]] int column(int x) const override {
    return x / static_cast<int>(std::bit_floor(static_cast<unsigned>(modules)));
  }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    if (std::has_single_bit(static_cast<unsigned>(modules))) return start[axis] & (modules - 1);
    const auto others = static_cast<std::uint64_t>(start.x ^ start.y ^ start.z ^ start[axis]);
    return others << 16 | static_cast<std::uint64_t>(start[axis]);
  }
  int modules;
};

/// The modules form a box that tiles the volume. With 8, a cell's corners never conflict.
struct Tiled final : Mapping {
  explicit Tiled(MappingShape shape) {
    // Each prime factor, from the largest, goes to the side that is shortest so far.
    std::vector<int> primes;
    for (int left = shape.modules, factor = 2; left > 1; ++factor) {
      for (; left % factor == 0; left /= factor) primes.insert(primes.begin(), factor);
    }
    for (const int prime : primes) *std::min_element(box.begin(), box.end()) *= prime;
  }
  [[nodiscard]] int module(Address at) const override {
    return at.x % box[0] + box[0] * (at.y % box[1] + box[1] * (at.z % box[2]));
  }
  [[nodiscard]] int column(int x) const override { return x / box[0]; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  std::array<int, 3> box{1, 1, 1};
};

/// Another mapping, of cubes of voxels.
struct Coarse final : Mapping {
  Coarse(std::unique_ptr<Mapping> of_cubes, int edge) : cubes(std::move(of_cubes)), grain(edge) {}
  [[nodiscard]] int module(Address at) const override { return cubes->module(at / grain); }
  [[nodiscard]] int column(int x) const override {
    return cubes->column(x / grain) * grain + x % grain;
  }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    return cubes->pattern(start / grain, axis) * grain + start[axis] % grain;
  }
  std::unique_ptr<Mapping> cubes;
  int grain;
};

template <class Kind>
std::unique_ptr<Mapping> make(MappingShape shape) {
  return std::make_unique<Kind>(shape);
}

struct MappingKind {
  const char* name;
  std::unique_ptr<Mapping> (*make)(MappingShape);
};

constexpr std::array kMappings = {
    MappingKind{"skewed", make<Skewed>},   MappingKind{"linear", make<Linear>},
    MappingKind{"blocked", make<Blocked>}, MappingKind{"xor", make<Xor>},
    MappingKind{"tiled", make<Tiled>},
};

}  // namespace

params::Names mapping_names() {
  return names_in(kMappings);
}

std::unique_ptr<Mapping> make_mapping(const std::string& name, MappingShape shape) {
  const MappingKind& kind = find_named(kMappings, name);
  if (shape.grain == 1) return kind.make(shape);
  if (name == "blocked" && shape.block % shape.grain != 0) {
    throw InputError(
        "memory.block: a block of {} voxels would split the mini-blocks of memory.layout, which "
        "have {}",
        shape.block, shape.grain);
  }
  return std::make_unique<Coarse>(kind.make({shape.modules, shape.block / shape.grain}),
                                  shape.grain);
}

}  // namespace cubesim::memory
