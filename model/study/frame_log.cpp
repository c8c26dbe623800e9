#include "study/frame_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace cubesim::study {
namespace {

constexpr std::string_view kPrefix = "image-";
constexpr std::string_view kSuffix = ".png";

}  // namespace

std::string frame_suffix(int frame, int frames) {
  if (frames == 1) return "";
  const std::size_t digits = std::max<std::size_t>(std::to_string(frames - 1).size(), 4);
  return fmt::format("-{:0{}}", frame, digits);
}

std::vector<std::string> pictures_in(const std::string& csv) {
  std::vector<std::string> cells = split(csv, ",\n");
  std::erase_if(cells, [](std::string_view cell) {
    return !cell.starts_with(kPrefix) || !cell.ends_with(kSuffix) ||
           !parse_number<unsigned>(
               cell.substr(kPrefix.size(), cell.size() - kPrefix.size() - kSuffix.size()));
  });
  return cells;
}

std::string to_csv(const FrameLog& log, bool with_pictures) {
  std::string csv = "frame,step,azimuth,outcome,file,start_cycle,end_cycle,conflicts\n";
  std::uint64_t conflicts = 0;
  const auto frames = static_cast<int>(log.size());
  for (int frame = 0; frame < frames; ++frame) {
    const auto& [step, azimuth, drawn, timing] = log[frame];
    const char* outcome = !drawn ? "dropped" : timing && timing->torn ? "torn" : "whole";
    csv += fmt::format(
        "{},{},{},{},{},{}\n", frame, step, azimuth, outcome,
        drawn && with_pictures ? "image" + frame_suffix(frame, frames) + ".png" : "",
        timing ? fmt::format("{},{},{}", timing->start, timing->end,
                             timing->conflicts - std::exchange(conflicts, timing->conflicts))
               : ",,");
  }
  return csv;
}

void report(const FrameLog& log, bool paced, Statistics& stats) {
  const auto drawn = static_cast<std::size_t>(std::ranges::count(log, true, &FrameRecord::drawn));
  std::vector<FrameTiming> timings;
  for (const FrameRecord& frame : log) {
    if (frame.timing) timings.push_back(*frame.timing);
  }
  const double rate = timings.empty() ? 0 : static_cast<double>(drawn) / stats.number("seconds");
  if (!timings.empty()) {
    stats.add("frames_per_second", rate, "1/s",
              "Frames drawn over `seconds`. The host's set-up and warp are taken to overlap.");
  }
  if (log.size() == 1) return;
  stats.add("frames.offered", log.size(), "", "Frames in the series.");
  stats.add("frames.drawn", drawn, "", "Those that the machine drew.");
  if (timings.empty()) return;
  stats.add("frames.dropped", log.size() - drawn, "",
            "Those whose time step was lost before its turn.");
  stats.add("frames.torn", std::ranges::count(timings, true, &FrameTiming::torn), "",
            "Those drawn partly from another time step's voxels.");
  const double seconds = static_cast<double>(timings.back().end - timings.front().end) *
                         stats.number("seconds") / stats.number("cycles");
  stats.add("frames.sustained_per_second",
            drawn > 1 ? static_cast<double>(drawn - 1) / seconds : rate, "1/s",
            "The rate from the end of the first frame to the end of the last.");
  std::uint64_t longest = 0;
  for (std::size_t frame = 0; frame < timings.size(); ++frame) {
    const std::uint64_t from = frame == 0 || paced ? timings[frame].start : timings[frame - 1].end;
    longest = std::max(longest, timings[frame].end - from);
  }
  stats.add("frames.slowest_per_second",
            stats.number("cycles") / stats.number("seconds") / static_cast<double>(longest), "1/s",
            "The rate of the slowest frame, from the end of the one before; with acquisition.rate, "
            "from its own start.");
}

}  // namespace cubesim::study
