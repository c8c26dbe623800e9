#include "memory/banked_memory.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <set>

#include "support/random.hpp"

namespace cubesim::memory {
namespace {

TEST_CASE("mapping: each puts a voxel where its formula says") {
  const Address at{13, 6, 21};
  CHECK(make_mapping("skewed", {7, 4})->module(at) == 5);
  CHECK(make_mapping("linear", {7, 4})->module(at) == 6);
  CHECK(make_mapping("blocked", {7, 4})->module(at) == 2);
  CHECK(make_mapping("xor", {16, 4})->module(at) == 14);
  CHECK(make_mapping("tiled", {12, 4})->module(at) == 1 + 3 * (0 + 2 * 1));
}

TEST_CASE("banked memory: cycles and conflicts equal a count over every address") {
  const std::string mapping = GENERATE(from_range(mapping_names()));
  const int modules = GENERATE(1, 2, 6, 8, 13, 32);
  CAPTURE(mapping, modules);
  tb::Random random(modules);
  BankedMemory memory(mapping, {modules, 3});
  std::uint64_t conflicts = 0;
  std::uint64_t accesses = 0;
  std::vector<ModuleCounts> each(modules);
  int wrong = 0;
  for (int request = 0; request < 3000; ++request) {
    const Row row{{random.between(0, 40), random.between(0, 40), random.between(0, 40)},
                  random.between(0, 2),
                  random.between(1, modules)};
    std::map<int, int> queued;
    int longest = 0;
    for (int lane = 0; lane < row.count; ++lane) {
      Address at = row.start;
      at[row.axis] += lane;
      const int module = memory.mapping().module(at);
      const int place = ++queued[module];
      ++(request % 2 == 0 ? each[module].reads : each[module].writes);
      each[module].conflicts += place > 1 ? 1 : 0;
      conflicts += place > 1 ? 1 : 0;
      longest = std::max(longest, place);
    }
    accesses += row.count;
    wrong += (request % 2 == 0 ? memory.read(row) : memory.write(row)) != longest ? 1 : 0;
  }
  CHECK(wrong == 0);
  CHECK(memory.counts().conflicts == conflicts);
  CHECK(memory.counts().requests == 3000);
  CHECK(memory.counts().reads + memory.counts().writes == accesses);
  CHECK(memory.counts().writes >= 1500);
  if (mapping == "skewed") CHECK(conflicts == 0);
  for (const auto field : {&ModuleCounts::reads, &ModuleCounts::writes, &ModuleCounts::conflicts}) {
    CHECK(column_of(memory.counts().modules, field) == column_of(each, field));
  }
}

TEST_CASE("mapping: no two voxels of a row have the same place in a module") {
  const auto mapping = make_mapping(GENERATE(from_range(mapping_names())), {GENERATE(1, 6, 8), 3});
  std::set<std::pair<int, int>> places;
  for (int x = 0; x < 200; ++x) places.emplace(mapping->module({x, 13, 6}), mapping->column(x));
  CHECK(places.size() == 200);
}

}  // namespace
}  // namespace cubesim::memory
