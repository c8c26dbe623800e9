#include "synth/cell_report.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/json_reader.hpp"

namespace cubesim::synth {
namespace {

/// A name from the Verilog has a backslash before it in some places, and not in others.
std::string unescaped(std::string_view name) {
  return std::string(name.substr(name.starts_with('\\') ? 1 : 0));
}

/// Yosys 0.23 prints the tree of modules, as text, in the middle of its JSON.
std::string without_stray_lines(std::string_view report) {
  std::string json;
  for (const std::string& line : split(report, "\n")) {
    if (line.find_first_of("{}[]\"") == 0) json += line + "\n";
  }
  return json;
}

double count_generic(const Contents& contents, bool flip_flops) {
  double sum = 0;
  for (const auto& [type, count] : contents.cells) {
    if (type.starts_with("$_") && (type.find("DFF") != std::string::npos) == flip_flops)
      sum += count;
  }
  return sum;
}

}  // namespace

std::string plain_module_name(const std::string& full_name) {
  return full_name.starts_with("$paramod") ? split(full_name, "\\").at(1) : full_name;
}

double Contents::gates() const {
  return count_generic(*this, false);
}

double Contents::flip_flops() const {
  return count_generic(*this, true);
}

CellReport::CellReport(std::string_view json) {
  constexpr std::string_view kModules = "modules.";
  constexpr std::string_view kCells = ".num_cells_by_type.";
  constexpr std::string_view kBits = ".num_memory_bits";
  Statistics figures;
  try {
    figures = io::statistics_from_json(without_stray_lines(json));
  } catch (const InputError& error) {
    throw RunError("cannot read the report of Yosys's `stat -json`: {}", error.what());
  }
  for (const Statistic& figure : figures.all()) {
    const auto* count = std::get_if<std::int64_t>(&figure.value);
    if (count == nullptr || !figure.name.starts_with(kModules)) continue;
    const std::string_view name = std::string_view(figure.name).substr(kModules.size());
    if (const std::size_t at = name.find(kCells); at != std::string_view::npos) {
      modules_[unescaped(name.substr(0, at))].cells[unescaped(name.substr(at + kCells.size()))] =
          static_cast<double>(*count);
    } else if (name.ends_with(kBits)) {
      modules_[unescaped(name.substr(0, name.size() - kBits.size()))].memory_bits =
          static_cast<double>(*count);
    }
  }
}

Contents CellReport::total(const std::string& module) const {
  Contents sum;
  for (const auto& [full_name, unused] : modules_) {
    if (plain_module_name(full_name) != module) continue;
    add(full_name, 1, sum);
    break;
  }
  if (sum.cells.empty()) throw RunError("Yosys reported no cells in {}", module);
  return sum;
}

void CellReport::add(const std::string& full_name, double instances, Contents& sum) const {
  const Contents& own = modules_.at(full_name);
  // Any other array is small, and becomes flip-flops.
  if (plain_module_name(full_name) == "ram") {
    sum.memory_bits += instances * own.memory_bits;
    return;
  }
  for (const auto& [type, count] : own.cells) {
    if (modules_.contains(type)) {
      add(type, instances * count, sum);
    } else if (type != "$scopeinfo") {  // That only marks where a flattened module was.
      sum.cells[type] += instances * count;
    }
  }
}

}  // namespace cubesim::synth
