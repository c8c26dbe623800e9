#include "memory/address_map.hpp"

#include <array>
#include <bit>

#include "memory/dram_policy.hpp"
#include "memory/named.hpp"

namespace cubesim::memory {
namespace {

struct BitOrder {
  const char* name;  ///< The fields, from the highest bits to the lowest.
  /// How many banks the bursts go through before they go on to a row's next column.
  int DramPart::*interleaved;
  bool hashed;  ///< The row's lowest bits are XORed into the bank.
};

constexpr std::array kBitOrders = {
    BitOrder{DramPolicy::kPlainAddressMap, nullptr, false},
    BitOrder{"row-bank-column-group", &DramPart::groups, false},
    BitOrder{"row-column-bank-group", &DramPart::banks, false},
    BitOrder{"xor", &DramPart::groups, true},
};

}  // namespace

params::Names AddressMap::names() {
  return names_in(kBitOrders);
}

AddressMap::AddressMap(const std::string& name, const DramPart& part)
    : column_bits_(std::countr_zero(static_cast<unsigned>(part.bursts_a_row()))),
      row_shift_(column_bits_ + std::countr_zero(static_cast<unsigned>(part.banks))) {
  const BitOrder& order = find_named(kBitOrders, name);
  if (order.interleaved != nullptr) below_column_ = part.*order.interleaved - 1;
  above_column_ = part.banks - 1 - below_column_;
  if (order.hashed) hashed_ = part.banks - 1;
}

}  // namespace cubesim::memory
