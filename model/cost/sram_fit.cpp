// Reads a table of SRAMs, and fits the model to it.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cost/least_squares.hpp"
#include "cost/sram.hpp"
#include "cost/sram_terms.hpp"
#include "io/input_file.hpp"

namespace cubesim::cost {
namespace {

/// A row of the table, by its columns' names.
using TabledSram = std::map<std::string, double>;

/// The supply of CACTI's high-performance cells is 1.2 V at 90 nm, and 0.2 V less at half the node.
double supply_in_cacti(double node_nm) {
  return 1.2 + 0.2 * std::log2(node_nm / kReferenceNodeNm);
}

std::vector<std::string> table_cells(const std::string& line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  for (std::string& cell : cells) cell = lower_case(trim(cell));
  return cells;
}

std::size_t column_named(const std::vector<std::string>& header, const std::string& name) {
  if (const auto count = std::ranges::count(header, name); count != 1)
    throw InputError("its first line must name the column {} once, not {} times", name, count);
  return std::ranges::find(header, name) - header.begin();
}

/// Those with a read port and a write port.
std::vector<TabledSram> tabled_srams(const std::string& text) {
  std::vector<std::string> wanted = {"node_nm", "word_bits", "words"};
  for (const SramFigure& figure : sram_figures()) wanted.emplace_back(figure.name);
  std::vector<std::string> header;
  std::vector<TabledSram> all;
  const std::size_t first_separator = text.find_first_of(",;\t");
  const char separator = first_separator == std::string::npos ? ',' : text[first_separator];
  int number = 0;
  for (const std::string& line : split(text, "\n")) {
    ++number;
    if (line.empty()) continue;
    const std::vector<std::string> cells = table_cells(line, separator);
    if (header.empty()) {
      header = cells;
      if (std::ranges::count(header, "volts") > 0) wanted.emplace_back("volts");
      for (const std::string& name : wanted) column_named(header, name);
      continue;
    }
    if (cells.size() != header.size())
      throw InputError("line {} has {} fields, not {}", number, cells.size(), header.size());
    if (cells[column_named(header, "ports")] != "1r1w") continue;
    TabledSram& sram = all.emplace_back();
    for (const std::string& name : wanted) {
      const std::string& cell = cells[column_named(header, name)];
      const double value = parse_number<double>(cell).value_or(0);
      if (!std::isfinite(value) || value <= 0)
        throw InputError("line {}: {} must be a number above 0, not '{}'", number, name, cell);
      sram[name] = value;
    }
    sram["bits"] = sram["words"] * sram["word_bits"];
    sram.emplace("volts", supply_in_cacti(sram["node_nm"]));
  }
  if (all.empty()) throw InputError("it has no row whose ports are 1r1w");
  return all;
}

/// The weights with the least relative error, for this power of the node.
std::vector<double> term_weights(const SramFigure& figure, const std::vector<TabledSram>& srams,
                                 double power_of_node) {
  std::vector<std::vector<double>> rows;
  for (const TabledSram& sram : srams) {
    const double scale = figure.scale(sram.at("node_nm"), power_of_node, sram.at("volts"));
    for (double& term : rows.emplace_back(figure.terms_at(sram.at("bits"), sram.at("word_bits"))))
      term *= scale / sram.at(figure.name);
  }
  const auto weights = least_squares(rows, std::vector<double>(rows.size(), 1));
  if (!weights) {
    throw InputError(
        "its {} rows with ports 1r1w are too few or too alike to fit {}; give three widths at four "
        "sizes each",
        srams.size(), figure.name);
  }
  return *weights;
}

/// Fits the weights and the power of the node in turn, until they settle.
std::vector<double> fit_sram_figure(const SramFigure& figure,
                                    const std::vector<TabledSram>& srams) {
  constexpr int kRounds = 20;
  double power = figure.usual_power_of_node;
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<double> weights = term_weights(figure, srams, power);
    std::vector<std::vector<double>> nodes;
    std::vector<double> misses;
    for (const TabledSram& sram : srams) {
      const std::vector<double> terms = figure.terms_at(sram.at("bits"), sram.at("word_bits"));
      const double fitted = std::inner_product(terms.begin(), terms.end(), weights.begin(), 0.0) *
                            figure.scale(sram.at("node_nm"), power, sram.at("volts"));
      if (!(fitted > 0)) throw InputError("the model cannot follow its {}", figure.name);
      nodes.push_back({1, std::log(sram.at("node_nm"))});
      misses.push_back(std::log(sram.at(figure.name) / fitted));
    }
    const auto line = least_squares(nodes, misses);
    if (!line) break;
    power += line->back();
  }
  std::vector<double> entry = term_weights(figure, srams, power);
  entry.push_back(power);
  return entry;
}

}  // namespace

SramModel fit_sram(const std::filesystem::path& table) {
  return io::naming_file(table.string(), [&] {
    constexpr std::size_t kLargestTable = 16 << 20;
    const std::vector<TabledSram> srams = tabled_srams(io::read_text(table, kLargestTable));
    SramModel::Numbers numbers;
    for (const char* name : {"bits", "word_bits", "node_nm"}) {
      const auto [least, most] =
          std::ranges::minmax_element(srams, {}, [&](const auto& sram) { return sram.at(name); });
      numbers[name] = {least->at(name), most->at(name)};
    }
    for (const SramFigure& figure : sram_figures())
      numbers[figure.name] = fit_sram_figure(figure, srams);
    return io::naming_file("the model cannot follow it", [&] { return SramModel(numbers); });
  });
}

}  // namespace cubesim::cost
