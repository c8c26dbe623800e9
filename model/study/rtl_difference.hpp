// How far the results of a user's Verilog are from the model's. It is for a module that changes the
// arithmetic on purpose, which --check would stop at once.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/statistics.hpp"
#include "scene/image.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// Whether a run has the user's Verilog, and no --check.
bool measures_rtl_difference(const Settings& settings);

/// The settings on the functional engine, which gives the model's bits.
Settings on_the_model(Settings settings);

/// The folder of --rtl-dir and the files that differ from ours, if the run used it.
void report_rtl_sources(const Settings& settings, Statistics& stats);

class RtlDifference {
 public:
  void add(const Image& rtl, const Image& model);
  void add(std::span<const std::uint8_t> rtl_voxels, std::span<const std::uint8_t> model_voxels);

  /// Adds nothing if nothing was compared.
  void report(Statistics& stats) const;
  /// Of the frame that moved most.
  [[nodiscard]] const std::optional<Image>& picture() const { return picture_; }

 private:
  void add_values(std::span<const std::uint8_t> rtl, std::span<const std::uint8_t> model,
                  std::size_t channels);

  std::uint64_t compared_ = 0;  ///< Pixels or voxels.
  std::uint64_t changed_ = 0;
  std::uint64_t lit_values_ = 0;
  std::uint64_t sum_ = 0;
  int most_ = 0;
  std::uint64_t sum_in_picture_ = 0;
  std::optional<Image> picture_;
};

}  // namespace cubesim::study
