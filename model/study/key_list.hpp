// Lists of parameters, written as keys with spaces between them.
#pragma once

#include <algorithm>
#include <string>

#include "base/text.hpp"

namespace cubesim::study {

/// An entry that ends in a dot stands for a whole group.
inline bool lists_key(std::string_view list, const std::string& key) {
  return std::ranges::any_of(split(list, " "), [&](const std::string& each) {
    return each.ends_with('.') ? key.starts_with(each) : key == each;
  });
}

}  // namespace cubesim::study
