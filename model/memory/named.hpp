// Tables of policies, whose entries each have a `name`.
#pragma once

#include <stdexcept>
#include <string>

#include "params/table.hpp"

namespace cubesim::memory {

template <class Entries>
params::Names names_in(const Entries& entries) {
  params::Names names;
  for (const auto& entry : entries) names.emplace_back(entry.name);
  return names;
}

template <class Entries>
const typename Entries::value_type& find_named(const Entries& entries, const std::string& name) {
  for (const auto& entry : entries) {
    if (entry.name == name) return entry;
  }
  throw std::invalid_argument("nothing is named " + name);
}

}  // namespace cubesim::memory
