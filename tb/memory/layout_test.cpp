// Layouts, and the walk over mini-blocks.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <set>

#include "memory/row_walk.hpp"
#include "memory/voxel_addresses.hpp"
#include "support/random.hpp"

namespace cubesim::memory {
namespace {

template <class Visit>
void for_each_voxel(Address low, Address high, Visit visit) {
  for (int z = low.z; z < high.z; ++z) {
    for (int y = low.y; y < high.y; ++y) {
      for (int x = low.x; x < high.x; ++x) visit(Address(x, y, z));
    }
  }
}

TEST_CASE("layout: no two voxels of any volume share an address, under any mapping") {
  tb::Random random(1);
  for (const std::string& name : layout_names()) {
    for (int trial = 0; trial < 60; ++trial) {
      const LayoutKind& kind = layout_named(name);
      const int burst = random.pick({1, 4, 8, 32});
      const LayoutShape shape{{random.between(1, 26), random.between(1, 14), random.between(1, 14)},
                              random.between(1, 8),
                              random.pick({1, kind.grain}),
                              burst,
                              burst * random.pick({1, 4, 64}),
                              random.pick({1, 4, 16})};
      const std::string mapped = mapping_names()[trial % mapping_names().size()];
      CAPTURE(name, mapped, trial);
      const auto mapping = make_mapping(mapped, {shape.modules, random.pick({2, 4}), shape.grain});
      const VoxelAddresses addresses(kind, shape, *mapping);
      const auto layout = kind.make(shape);
      std::set<std::pair<int, std::int64_t>> taken;
      int not_sums = 0;
      for_each_voxel(Address(0), shape.size, [&](Address at) {
        for (const int buffer : {0, 1})
          taken.emplace(mapping->module(at), addresses.address(addresses.sum_at(at, buffer)));
        const auto x = layout->place({at.x, 0, 0});
        const auto y = layout->place({0, at.y, 0});
        const auto z = layout->place({0, 0, at.z});
        const auto whole = layout->place(at);
        not_sums +=
            whole.offset != x.offset + y.offset + z.offset || whole.bank != x.bank + y.bank + z.bank
                ? 1
                : 0;
      });
      CHECK(std::ssize(taken) == std::ptrdiff_t{2} * shape.size.x * shape.size.y * shape.size.z);
      CHECK(not_sums == 0);
    }
  }
}

TEST_CASE("layout: mini-blocks lie in the modules and banks that VolumePro's do, a burst each") {
  const auto mapping = make_mapping("skewed", {4, 4, kMiniBlock});
  const VoxelAddresses addresses(layout_named("mini-blocks"),
                                 {Address(32), 4, kMiniBlock, 8, 256, 4}, *mapping);
  int wrong = 0;
  for_each_voxel(Address(0), Address(32), [&](Address at) {
    const Address block = at / 2;
    const std::int64_t address = addresses.address(addresses.sum_at(at, 0));
    wrong += mapping->module(at) != (block.x + block.y + block.z) % 4 ? 1 : 0;
    wrong += address / 256 % 4 != (block.x / 4 + block.y / 4 + block.z / 4) % 4 ? 1 : 0;
    wrong += address / 8 != addresses.address(addresses.sum_at(block * 2, 0)) / 8 ? 1 : 0;
  });
  CHECK(wrong == 0);
}

TEST_CASE("layout: a page block is one row of each module, and its neighbours are in other banks") {
  // 16 modules with 256 voxels a row hold a cube of 16.
  const auto mapping = make_mapping("skewed", {16, 4});
  const VoxelAddresses addresses(layout_named("page-blocks"), {Address(48), 16, 1, 4, 256, 4},
                                 *mapping);
  const auto page = [&](Address at) { return addresses.address(addresses.sum_at(at, 0)) / 256; };
  int wrong = 0;
  for_each_voxel(Address(0), Address(32), [&](Address at) {
    wrong += page(at) != page(at / 16 * 16) ? 1 : 0;
    for (const Address step : {Address(16, 0, 0), Address(0, 16, 0), Address(0, 0, 16)})
      wrong += page(at + step) % 4 == page(at) % 4 ? 1 : 0;
  });
  CHECK(wrong == 0);
}

TEST_CASE("layout: Morton order reads each coordinate's binary digits in base 8") {
  const auto morton = [](Address size) {
    return layout_named("morton").make({size, 1, 1, 1, 1, 1});
  };
  const auto in_base = [](int value, int base) {
    return std::stoll(fmt::format("{:b}", value), nullptr, base);
  };
  const auto cube = morton(Address(65536));
  const auto sheet = morton({65536, 1, 65536});
  tb::Random random(3);
  for (int trial = 0; trial < 1000; ++trial) {
    const Address at{random.between(0, 65535), random.between(0, 65535), random.between(0, 65535)};
    REQUIRE(cube->place(at).offset ==
            in_base(at.x, 8) + 2 * in_base(at.y, 8) + 4 * in_base(at.z, 8));
    REQUIRE(sheet->place({at.x, 0, at.z}).offset == in_base(at.x, 4) + 2 * in_base(at.z, 4));
  }
  // Sides that differ leave no address unused.
  CHECK(morton({4, 32, 8})->place({3, 31, 7}).offset == 4 * 32 * 8 - 1);
}

TEST_CASE("row walk: in mini-blocks it asks once for each voxel of any box, with no conflict") {
  tb::Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const auto corner = [&](int least) {
      return Address(random.between(least, 9), random.between(least, 9), random.between(least, 9));
    };
    const Address low = corner(0);
    const Address high = low + corner(1);
    const int lanes = random.between(1, 5);
    const Address axes = random.pick({Address(0, 1, 2), Address(1, 2, 0), Address(0, 2, 1)});
    RowWalk walk = RowWalk(low, high, lanes, axes, random.chance(0.5)).in_cubes(kMiniBlock);
    if (random.chance(0.5)) walk = walk.from_own_side();
    BankedMemory modules("skewed", {lanes, 4, kMiniBlock});
    std::multiset<std::array<int, 3>> asked;
    while (!walk.done()) {
      const RowItem item = walk.next();
      REQUIRE(item.last == walk.done());
      REQUIRE(modules.read(item.row) == 1);
      Address at = item.row.start;
      for (int lane = 0; lane < item.row.count; ++lane, at[item.row.axis] += item.row.stride)
        asked.insert({at.x, at.y, at.z});
    }
    std::multiset<std::array<int, 3>> box;
    for_each_voxel(low, high, [&](Address at) { box.insert({at.x, at.y, at.z}); });
    REQUIRE(asked == box);
  }
}

}  // namespace
}  // namespace cubesim::memory
