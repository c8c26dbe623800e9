// The area, energy and leakage of an SRAM with a read port and a write port.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace cubesim::cost {

struct Technology {
  double node_nm = 180;
  double volts = 1.8;
};

/// Of one memory.
struct SramCost {
  double area_mm2 = 0;
  double read_joules = 0;  ///< For a word.
  double write_joules = 0;
  double leakage_watts = 0;
  bool size_extrapolated = false;  ///< Its bits or its width are outside those that were fitted.
};

class SramModel {
 public:
  using Numbers = std::map<std::string, std::vector<double>>;

  /// Throws InputError, which names the entry but no file, unless they are like numbers().
  explicit SramModel(Numbers numbers);
  [[nodiscard]] const Numbers& numbers() const { return numbers_; }

  [[nodiscard]] SramCost cost(std::int64_t words, std::int64_t width,
                              const Technology& technology = {}) const;
  [[nodiscard]] bool node_extrapolated(const Technology& technology = {}) const;

 private:
  Numbers numbers_;
};

/// Fits the model to a table of CACTI's results, as docs/cost.md describes it. Throws InputError.
SramModel fit_sram(const std::filesystem::path& table);

}  // namespace cubesim::cost
