// Address maps: which bits of a burst's number choose its bank, and which its row.
#pragma once

#include <cstdint>
#include <string>

#include "memory/dram_part.hpp"

namespace cubesim::memory {

class AddressMap {
 public:
  struct Location {
    int bank;  ///< Its lowest bits are the bank group.
    std::int64_t row;
  };

  static params::Names names();
  AddressMap(const std::string& name, const DramPart& part);

  [[nodiscard]] Location locate(std::int64_t burst) const {
    const std::int64_t row = burst >> row_shift_;
    const std::int64_t bank = (burst & below_column_) | (burst >> column_bits_ & above_column_);
    return {static_cast<int>(bank ^ (row & hashed_)), row};
  }

 private:
  int column_bits_;
  int row_shift_;
  // Masks of the bank's bits.
  int below_column_ = 0;
  int above_column_ = 0;
  int hashed_ = 0;
};

}  // namespace cubesim::memory
