#include "cost/coefficients.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cost/shipped_files.hpp"
#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"

namespace cubesim::cost {
namespace {

constexpr int kCoefficientsVersion = 1;
constexpr std::size_t kLargestCoefficients = std::size_t{16} << 20;

constexpr std::array<std::pair<const char*, Terms UnitCoefficients::*>, 5> kFigures = {
    {{"area_um2", &UnitCoefficients::area_um2},
     {"clock_pj", &UnitCoefficients::clock_pj},
     {"leakage_nw", &UnitCoefficients::leakage_nw},
     {"period_ns", &UnitCoefficients::period_ns},
     {"switching_pj", &UnitCoefficients::switching_pj}}};

std::vector<double> list_in(const Statistic& entry) {
  if (const auto* reals = std::get_if<std::vector<double>>(&entry.value)) return *reals;
  if (const auto* whole = std::get_if<std::vector<std::int64_t>>(&entry.value))
    return {whole->begin(), whole->end()};
  throw InputError("{} must be a list of numbers", entry.name);
}

double amount_in(const Statistic& entry) {
  const auto* whole = std::get_if<std::int64_t>(&entry.value);
  const auto* real = std::get_if<double>(&entry.value);
  const double value = whole ? static_cast<double>(*whole) : real ? *real : -1;
  if (value < 0) throw InputError("{} must be a number that is not negative", entry.name);
  return value;
}

/// `path` is machines.MACHINE.ranges.NAME, or machines.MACHINE.units.UNIT.FIGURE.TERM.
bool read_machine_entry(const Statistic& entry, const std::vector<std::string>& path,
                        MachineCoefficients& machine) {
  if (path[2] == "ranges") {
    const std::vector<double> ends = list_in(entry);
    if (ends.size() != 2) throw InputError("{} must have a least and a greatest value", entry.name);
    machine.ranges[fmt::format("{}", fmt::join(path.begin() + 3, path.end(), "."))] = {ends[0],
                                                                                       ends[1]};
    return true;
  }
  if (path[2] != "units" || path.size() != 6) return false;
  const auto* figure = std::ranges::find(
      kFigures, path[4], [](const auto& each) { return std::string_view(each.first); });
  if (figure == kFigures.end()) return false;
  (machine.units[path[3]].*figure->second)[path[5]] = amount_in(entry);
  return true;
}

Coefficients parse_coefficients(std::string_view json) {
  const Statistics entries = io::statistics_from_json(json);
  for (const char* name : {"library", "node_nm", "volts", "schema_version"}) {
    if (!entries.has(name))
      throw InputError("it has no {}, so it is not what cubesim characterize writes", name);
  }
  std::string library;
  Technology technology;
  SramModel::Numbers sram;
  std::map<std::string, MachineCoefficients> machines;
  for (const Statistic& entry : entries.all()) {
    const std::vector<std::string> path = split(entry.name, ".");
    if (entry.name == "schema_version") {
      if (amount_in(entry) != kCoefficientsVersion)
        throw InputError("its schema_version is {}, and this program reads {}", amount_in(entry),
                         kCoefficientsVersion);
    } else if (entry.name == "library" && std::holds_alternative<std::string>(entry.value)) {
      library = std::get<std::string>(entry.value);
    } else if (entry.name == "node_nm" || entry.name == "volts") {
      if (amount_in(entry) == 0) throw InputError("{} must be above 0", entry.name);
      (entry.name == "volts" ? technology.volts : technology.node_nm) = amount_in(entry);
    } else if (path.size() == 2 && path[0] == "sram") {
      sram[path[1]] = list_in(entry);
    } else if (path.size() < 4 || path[0] != "machines" ||
               !read_machine_entry(entry, path, machines[path[1]])) {
      throw InputError("it has an entry that is not known: {}", entry.name);
    }
  }
  return {library, technology, SramModel(sram), machines};
}

/// The fit is not good to more, and the file is easier to read.
double to_six_digits(double value) {
  return parse_number<double>(fmt::format("{:.6g}", value)).value_or(value);
}

}  // namespace

std::string Coefficients::to_json() const {
  Statistics entries;
  entries.add("schema_version", kCoefficientsVersion, "", "");
  entries.add("library", library, "", "");
  entries.add("node_nm", technology.node_nm, "", "");
  entries.add("volts", technology.volts, "", "");
  for (auto [name, numbers] : sram.numbers()) {
    for (double& number : numbers)
      number = number == std::floor(number) ? number : to_six_digits(number);
    entries.add("sram." + name, numbers, "", "");
  }
  for (const auto& [name, machine] : machines) {
    for (const auto& [dimension, ends] : machine.ranges) {
      entries.add(fmt::format("machines.{}.ranges.{}", name, dimension),
                  std::vector{ends[0], ends[1]}, "", "");
    }
    for (const auto& [unit, factors] : machine.units) {
      for (const auto& [figure, member] : kFigures) {
        for (const auto& [term, factor] : factors.*member) {
          entries.add(fmt::format("machines.{}.units.{}.{}.{}", name, unit, figure, term),
                      to_six_digits(factor), "", "");
        }
      }
    }
  }
  return io::to_json(entries);
}

const Coefficients& load_coefficients(const std::string& file) {
  static std::map<std::string, Coefficients> loaded;
  if (!loaded.contains(file)) {
    loaded.emplace(file,
                   parse_coefficients(file.empty() ? shipped_files().at("coefficients.json")
                                                   : io::read_text(file, kLargestCoefficients)));
  }
  return loaded.at(file);
}

}  // namespace cubesim::cost
