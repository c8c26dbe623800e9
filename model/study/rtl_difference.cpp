#include "study/rtl_difference.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scene/image_difference.hpp"

namespace cubesim::study {
namespace {

bool runs_users_verilog(const Settings& settings) {
  return !settings.rtl_sources.is_ours() && settings.rtl_choice().any();
}

}  // namespace

bool measures_rtl_difference(const Settings& settings) {
  return runs_users_verilog(settings) && !settings.check;
}

Settings on_the_model(Settings settings) {
  settings.engine = "functional";
  settings.rtl_units.clear();
  return settings;
}

void report_rtl_sources(const Settings& settings, Statistics& stats) {
  if (!runs_users_verilog(settings)) return;
  stats.add("rtl_dir", settings.rtl_sources.root().string(), "", "The folder of --rtl-dir.");
  stats.add("rtl_changed_files",
            fmt::format("{}", fmt::join(settings.rtl_sources.changed_files(), " ")), "",
            "Its files that differ from cubesim's own.");
}

void RtlDifference::add_values(std::span<const std::uint8_t> rtl,
                               std::span<const std::uint8_t> model, std::size_t channels) {
  for (std::size_t first = 0; first < rtl.size(); first += channels) {
    int most = 0;
    for (std::size_t at = first; at < first + channels; ++at) {
      const int apart = std::abs(rtl[at] - model[at]);
      most = std::max(most, apart);
      sum_ += apart;
      lit_values_ += rtl[at] != 0 || model[at] != 0 ? 1 : 0;
    }
    ++compared_;
    changed_ += most > 0 ? 1 : 0;
    most_ = std::max(most_, most);
  }
}

void RtlDifference::add(const Image& rtl, const Image& model) {
  constexpr int kGain = 16;
  const std::uint64_t before = sum_;
  add_values(rtl.rgb, model.rgb, 3);
  if (picture_ && sum_ - before <= sum_in_picture_) return;
  sum_in_picture_ = sum_ - before;
  picture_ = difference_picture(rtl, model, kGain);
}

void RtlDifference::add(std::span<const std::uint8_t> rtl_voxels,
                        std::span<const std::uint8_t> model_voxels) {
  add_values(rtl_voxels, model_voxels, 1);
}

void RtlDifference::report(Statistics& stats) const {
  if (compared_ == 0) return;
  const char* things = picture_ ? "pixels" : "voxels";
  stats.add("rtl_difference.compared", compared_, things,
            "Pixels or voxels of the user's Verilog that were compared with the model's.");
  stats.add("rtl_difference.changed", changed_, things, "Those that differ.");
  stats.add("rtl_difference.max", most_, "levels", "The largest difference, of 255.");
  stats.add(
      "rtl_difference.mean",
      static_cast<double>(sum_) / static_cast<double>(std::max<std::uint64_t>(lit_values_, 1)),
      "levels", "The mean difference, without the values that are 0 in both.");
}

}  // namespace cubesim::study
