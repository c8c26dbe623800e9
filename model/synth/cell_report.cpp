#include "synth/cell_report.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::synth {
namespace {

/// Yosys names a module with parameters $paramod...\name or $paramod\name\Parameter=value.
std::string plain_name(const std::string& full_name) {
  return full_name.starts_with("$paramod") ? split(full_name, "\\").at(1) : full_name;
}

}  // namespace

CellReport::CellReport(const std::string& text) {
  Module* module = nullptr;
  for (const std::string& line : split(text, "\n")) {
    if (line == "=== design hierarchy ===") break;
    if (line.starts_with("=== ")) module = &modules_[line.substr(4, line.size() - 8)];
    const std::size_t space = line.rfind(' ');
    const auto number = parse_number<double>(line.substr(space + 1));
    if (module == nullptr || !number) continue;
    const std::string label(trim(line.substr(0, space)));
    if (label.starts_with("Chip area")) {
      module->own.area = *number;
    } else if (label == "Number of memory bits:") {
      module->own.memory_bits = *number;
    } else if (label.starts_with("$_") && label.find("DFF") != std::string::npos) {
      module->own.flip_flops += *number;
    } else {
      module->cells[label] = *number;
    }
  }
}

Size CellReport::total(const std::string& module) const {
  for (const auto& [full_name, unused] : modules_) {
    if (plain_name(full_name) == module) return total_of(full_name);
  }
  throw RunError("Yosys reported no module {}", module);
}

Size CellReport::total_of(const std::string& full_name) const {
  const Module& module = modules_.at(full_name);
  if (plain_name(full_name) == "ram") return {.memory_bits = module.own.memory_bits};
  // Any other array is small, and becomes flip-flops.
  Size size{module.own.area, module.own.flip_flops};
  for (const auto& [cell, count] : module.cells) {
    if (!modules_.contains(cell)) continue;
    const Size inner = total_of(cell);
    size.area += count * inner.area;
    size.flip_flops += count * inner.flip_flops;
    size.memory_bits += count * inner.memory_bits;
  }
  return size;
}

}  // namespace cubesim::synth
