#include "io/csv_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"

namespace cubesim::io {
namespace {

struct Cell {
  std::optional<std::string> operator()(std::int64_t number) const {
    return std::to_string(number);
  }
  std::optional<std::string> operator()(double number) const { return fmt::format("{}", number); }
  std::optional<std::string> operator()(const std::string& text) const {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    const bool formula = first != std::string::npos &&
                         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
    std::string cell = (formula ? "'" : "") + valid_utf8(text);
    if (cell.find_first_of(",;\"\r\n") == std::string::npos) return cell;
    return '"' + replace_all(cell, "\"", "\"\"") + '"';
  }
  template <class Number>
  std::optional<std::string> operator()(const std::vector<Number>& /*list*/) const {
    return std::nullopt;
  }
};

}  // namespace

void CsvTable::add(const Statistics& row) {
  std::vector<std::string>& cells = lines_.emplace_back();
  for (const Statistic& statistic : row.all()) {
    const std::optional<std::string> cell = std::visit(Cell{}, statistic.value);
    if (!cell) continue;
    const auto [column, is_new] = columns_.try_emplace(statistic.name, names_.size());
    if (is_new) names_.push_back(statistic.name);
    cells.resize(names_.size());
    if (cells[column->second].empty()) cells[column->second] = *cell;
  }
}

std::string CsvTable::text() const {
  std::string csv = fmt::format("{}\n", fmt::join(names_, ","));
  for (std::vector<std::string> cells : lines_) {
    cells.resize(names_.size());
    csv += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return csv;
}

}  // namespace cubesim::io
