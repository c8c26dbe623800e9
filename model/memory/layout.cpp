#include "memory/layout.hpp"

#include <array>

#include "memory/layouts/mini_blocks.hpp"
#include "memory/layouts/morton.hpp"
#include "memory/layouts/page_blocks.hpp"
#include "memory/layouts/raster.hpp"
#include "memory/layouts/skewed_mini_blocks.hpp"
#include "memory/named.hpp"

namespace cubesim::memory {
namespace {

template <class Kind>
constexpr LayoutKind layout(const char* name) {
  return {name,
          [](const LayoutShape& shape) -> std::unique_ptr<Layout> {
            return std::make_unique<Kind>(shape);
          },
          Kind::kGrain, Kind::kChoosesBanks};
}

constexpr std::array kLayouts = {
    layout<Raster>("raster"),
    layout<SkewedMiniBlocks>("mini-blocks"),
    layout<MiniBlocks>("mini-blocks-unskewed"),
    layout<PageBlocks>("page-blocks"),
    layout<Morton>("morton"),
};

}  // namespace

params::Names layout_names() {
  return names_in(kLayouts);
}

const LayoutKind& layout_named(const std::string& name) {
  return find_named(kLayouts, name);
}

}  // namespace cubesim::memory
