// The choices that make a DRAM controller.
#pragma once

#include <cstdint>
#include <string>

#include "params/table.hpp"

namespace cubesim::memory {

enum class PagePolicy : std::uint8_t { kOpen, kClosed };

struct DramPolicy {
  static constexpr const char* kPlainAddressMap = "row-bank-group-column";

  std::string scheduler = "in-order";
  int window = 32;
  PagePolicy page_policy = PagePolicy::kOpen;
  std::string address_map = kPlainAddressMap;
  int write_batch = 1;

  void bind(params::Table& table);
  [[nodiscard]] bool reorders() const { return scheduler != "in-order"; }
};

}  // namespace cubesim::memory
