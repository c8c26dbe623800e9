#include "synth/gates/cell_models.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "synth/liberty.hpp"

namespace cubesim::synth {
namespace {

/// The entry at or below `value`, and the share of the way to the next.
std::pair<std::size_t, double> place_among(const std::vector<double>& points, double value) {
  const auto above = std::ranges::upper_bound(points, value);
  if (above == points.begin()) return {0, 0};
  const auto index = static_cast<std::size_t>(above - points.begin() - 1);
  if (above == points.end()) return {index, 0};
  return {index, (value - points[index]) / (*above - points[index])};
}

double mean_of_tables(const std::vector<LookUp>& tables, double load, double transition) {
  double sum = 0;
  for (const LookUp& table : tables) sum += table.at(load, transition);
  return tables.empty() ? 0 : sum / static_cast<double>(tables.size());
}

std::vector<double> numbers_in(const Statement& list, double unit) {
  std::vector<double> numbers;
  for (const std::string& word : split(list.word(), ",\\")) {
    if (word.empty()) continue;
    const auto number = parse_number<double>(word);
    if (!number || !std::isfinite(*number))
      throw InputError("{}: '{}' is not a number", list.name, word);
    numbers.push_back(*number * unit);
  }
  return numbers;
}

std::optional<double> number_in(const Statement& group, std::string_view attribute) {
  const Statement* member = group.find(attribute);
  const std::vector<double> numbers = member ? numbers_in(*member, 1) : std::vector<double>{};
  return numbers.empty() ? std::nullopt : std::optional(numbers.front());
}

class CellReader {
 public:
  explicit CellReader(const Statement& library)
      : library_(library),
        seconds_(unit("time_unit", "1ns")),
        farads_(unit("capacitive_load_unit", "1,pf")),
        volts_(unit("voltage_unit", "1V")),
        watts_(unit("leakage_power_unit", "1nW")) {}

  [[nodiscard]] double supply() const {
    const std::optional<double> nominal = number_in(library_, "nom_voltage");
    if (nominal.value_or(0) <= 0) throw InputError("it has no nom_voltage, which energy needs");
    return nominal.value_or(0) * volts_;
  }

  [[nodiscard]] CellModel cell(const Statement& group) const {
    CellModel cell{group.word(), {}, std::nullopt, leakage(group) * watts_};
    for (const Statement& member : group.members) {
      if (member.name == "pin") cell.pins.push_back(pin(member));
      const Statement* next = member.find("next_state");
      const Statement* clock = member.find("clocked_on");
      if (member.name != "ff" || next == nullptr || clock == nullptr) continue;
      const std::vector<std::string> states = split(member.word(), ",");
      cell.flip_flop = {states.front(), states.back(), parse_expression(next->value),
                        parse_expression(clock->value)};
    }
    return cell;
  }

 private:
  [[nodiscard]] double unit(std::string_view attribute, const std::string& if_absent) const {
    const Statement* stated = library_.find(attribute);
    const std::string written = stated ? stated->word() : if_absent;
    const std::optional<double> size = parse_unit(written);
    if (!size) throw InputError("{}: cannot read '{}'", attribute, written);
    return *size;
  }

  [[nodiscard]] double leakage(const Statement& cell) const {
    if (const auto stated = number_in(cell, "cell_leakage_power")) return *stated;
    std::map<std::string, double> by_state;  // A state may have an entry for each supply pin.
    for (const Statement& member : cell.members) {
      if (member.name != "leakage_power") continue;
      const Statement* when = member.find("when");
      by_state[when ? when->word() : ""] += number_in(member, "value").value_or(0);
    }
    double sum = 0;
    for (const auto& [state, value] : by_state) sum += value;
    return by_state.empty() ? number_in(library_, "default_cell_leakage_power").value_or(0)
                            : sum / static_cast<double>(by_state.size());
  }

  [[nodiscard]] PinModel pin(const Statement& group) const {
    PinModel pin;
    pin.name = group.word();
    pin.farads = number_in(group, "capacitance").value_or(0) * farads_;
    if (const Statement* function = group.find("function"))
      pin.function = parse_expression(function->value);
    std::vector<std::string> supplies;
    for (const Statement& arc : group.members) {
      if (arc.name == "internal_power") {
        const Statement* supply = arc.find("related_pg_pin");
        const std::string name = supply ? supply->word() : "";
        if (std::ranges::count(supplies, name) == 0) supplies.push_back(name);
      }
      for (const Statement& table : arc.members) {
        if (table.form != Statement::Form::kGroup) continue;
        if (arc.name == "internal_power")
          pin.energies.push_back(look_up(table, farads_ * volts_ * volts_));
        if (arc.name == "timing" && table.name.ends_with("_transition"))
          pin.transitions.push_back(look_up(table, seconds_));
      }
    }
    // The tables of different supply pins add up, where all others are averaged.
    for (LookUp& table : pin.energies) {
      for (double& value : table.values) value *= static_cast<double>(supplies.size());
    }
    return pin;
  }

  [[nodiscard]] LookUp look_up(const Statement& table, double unit) const {
    const auto shape = std::ranges::find_if(library_.members, [&](const Statement& member) {
      return member.name.ends_with("_template") && member.word() == table.word();
    });
    LookUp result;
    bool loads_last = false;
    for (const char axis : {'1', '2'}) {
      if (shape == library_.members.end()) break;
      const Statement* variable = shape->find(std::string("variable_") + axis);
      const Statement* index = table.find(std::string("index_") + axis);
      if (index == nullptr) index = shape->find(std::string("index_") + axis);
      if (variable == nullptr || index == nullptr) continue;
      const bool is_load = variable->word().ends_with("capacitance");
      (is_load ? result.loads : result.transitions) =
          numbers_in(*index, is_load ? farads_ : seconds_);
      loads_last = is_load;
    }
    const Statement* listed = table.find("values");
    const std::vector<double> values = listed ? numbers_in(*listed, unit) : std::vector<double>{};
    const std::size_t loads = result.loads.size();
    const std::size_t transitions = result.transitions.size();
    // A third variable is the load on the cell's other output, of which we take the least.
    const std::size_t third = values.size() / std::max<std::size_t>(loads * transitions, 1);
    if (values.empty() || values.size() != loads * transitions * third)
      throw InputError("{}: its values do not fit its indices", table.name);
    for (std::size_t load = 0; load < loads; ++load) {
      for (std::size_t time = 0; time < transitions; ++time) {
        result.values.push_back(
            values[third * (loads_last ? time * loads + load : load * transitions + time)]);
      }
    }
    return result;
  }

  const Statement& library_;
  double seconds_;
  double farads_;
  double volts_;
  double watts_;
};

}  // namespace

double LookUp::at(double load, double transition) const {
  const auto along = [&](std::size_t row) {
    const auto [column, share] = place_among(transitions, transition);
    const double* value = &values[row * transitions.size() + column];
    return share > 0 ? std::lerp(value[0], value[1], share) : value[0];
  };
  const auto [row, share] = place_among(loads, load);
  return share > 0 ? std::lerp(along(row), along(row + 1), share) : along(row);
}

double PinModel::joules(double load, double transition) const {
  return mean_of_tables(energies, load, transition);
}

double PinModel::transition(double load, double input_transition) const {
  return mean_of_tables(transitions, load, input_transition);
}

int CellModel::find_pin(std::string_view pin) const {
  const auto found = std::ranges::find(pins, pin, &PinModel::name);
  return found == pins.end() ? -1 : static_cast<int>(found - pins.begin());
}

CellModels read_cell_models(const CellLibrary& library) {
  CellModels models;
  bool has_energy = false;
  for (std::size_t index = 0; index < library.texts.size(); ++index) {
    io::naming_file(library.files[index], [&] {
      const Statement group = parse_liberty(library.texts[index]);
      const CellReader reader(group);
      if (index == 0) models.volts = reader.supply();
      for (const Statement& member : group.members) {
        if (member.name != "cell") continue;
        const CellModel& cell = models.cells[member.word()] =
            io::naming_file("cell " + member.word(), [&] { return reader.cell(member); });
        for (const PinModel& pin : cell.pins) has_energy = has_energy || !pin.energies.empty();
      }
    });
  }
  if (!has_energy) {
    throw InputError("{}: no cell has an internal_power table, which energy needs",
                     fmt::join(library.files, ", "));
  }
  return models;
}

}  // namespace cubesim::synth
