#include "io/csv_writer.hpp"

#include <fmt/format.h>

#include <unordered_map>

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

std::string to_csv(const std::vector<Statistics>& rows) {
  std::vector<std::string> names;
  std::unordered_map<std::string, std::size_t> columns;
  std::vector<std::vector<std::string>> lines;
  for (const Statistics& row : rows) {
    std::vector<std::string>& cells = lines.emplace_back();
    for (const Statistic& statistic : row.all()) {
      const std::optional<std::string> cell = std::visit(Cell{}, statistic.value);
      if (!cell) continue;
      const auto [column, is_new] = columns.emplace(statistic.name, names.size());
      if (is_new) names.push_back(statistic.name);
      cells.resize(names.size());
      if (cells[column->second].empty()) cells[column->second] = *cell;
    }
  }
  std::string csv = fmt::format("{}\n", fmt::join(names, ","));
  for (std::vector<std::string>& cells : lines) {
    cells.resize(names.size());
    csv += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return csv;
}

}  // namespace cubesim::io
