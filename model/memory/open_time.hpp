// The clocks in which a DRAM has any row open, which set its current at rest.
//
// Rows are opened in the order of their times. A scheduler that plans ahead may decide later that
// an earlier row closed before that, so a stretch with no open row is not always known at once.
#pragma once

#include <algorithm>
#include <vector>

#include "memory/dram_device.hpp"

namespace cubesim::memory {

class OpenTime {
 public:
  /// The row stays open until `at_least`. No precharge to come will be before `settled`.
  void open(DramClock at, DramClock at_least, DramClock settled) {
    if (at > covered_ && open_rows_ == 0) {
      closed_ += at - covered_;
    } else if (at > std::max(covered_, settled)) {
      std::erase_if(gaps_, [settled](const Gap& gap) { return gap.end <= settled; });
      gaps_.push_back({covered_, at, open_rows_});
    }
    covered_ = std::max(covered_, at_least);
    ++open_rows_;
  }

  void close(DramClock opened, DramClock at) {
    covered_ = std::max(covered_, at);
    --open_rows_;
    if (gaps_.empty()) return;
    for (Gap& gap : gaps_) {
      if (gap.end <= opened) continue;
      gap.begin = std::clamp(at, gap.begin, gap.end);
      if (--gap.undecided_rows == 0) closed_ += gap.end - gap.begin;
    }
    std::erase_if(gaps_,
                  [](const Gap& gap) { return gap.undecided_rows == 0 || gap.begin == gap.end; });
  }

  /// `end` must not be before the latest activation.
  [[nodiscard]] DramClock clocks_before(DramClock end) const {
    return (open_rows_ == 0 ? std::min(end, covered_) : end) - closed_;
  }

 private:
  /// Clocks with no open row, if the rows opened before them all turn out to close in time.
  struct Gap {
    DramClock begin;
    DramClock end;
    int undecided_rows;
  };

  DramClock covered_ = 0;  ///< Some row is known to be open until then.
  DramClock closed_ = 0;
  int open_rows_ = 0;
  std::vector<Gap> gaps_;
};

}  // namespace cubesim::memory
