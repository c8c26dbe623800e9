// Tables for spreadsheets and data frames.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/statistics.hpp"

namespace cubesim::io {

/// A column for each name that any row has, in the order in which they come. Lists are left out.
/// Text that a spreadsheet would take for a formula gets an apostrophe before it.
class CsvTable {
 public:
  void add(const Statistics& row);
  [[nodiscard]] std::string text() const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, std::size_t> columns_;
  std::vector<std::vector<std::string>> lines_;
};

}  // namespace cubesim::io
