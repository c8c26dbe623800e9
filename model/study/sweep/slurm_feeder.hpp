// Puts points into Slurm's queue, each once, and as many as the user's limits allow. Slurm's
// refusal does not say what the limit is, so arrays are halved until one task is refused.
#pragma once

#include <limits>
#include <optional>
#include <span>

#include "study/sweep/back_off.hpp"
#include "study/sweep/slurm_records.hpp"

namespace cubesim::study {

class SlurmFeeder {
 public:
  SlurmFeeder(const Plan& plan, Slurm& slurm, SlurmRecords& records, const SlurmSettings& settings,
              std::optional<int> jobs, const RunContext& context);

  /// Learns what became of any array for which an earlier call got no answer.
  void recover();

  /// Submits the next array, from the first of `points`, and gives its size. That is 0 if it is
  /// better to look at the queue again first. `queued` counts the sweep's tasks that are there.
  /// Throws InputError if Slurm will not take the points at all.
  std::size_t submit_some(std::span<const Point* const> points, std::size_t queued);

  /// Whether the last call submitted nothing because there was no room.
  [[nodiscard]] bool is_full() const { return is_full_; }

 private:
  static constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max();

  bool went_through(const SlurmRecords::Submission& submission);
  void note_full(const Slurm::Answer& answer, std::size_t queued);
  std::size_t room(std::size_t wanted, std::size_t queued);

  const Plan& plan_;
  Slurm& slurm_;
  SlurmRecords& records_;
  const SlurmSettings& settings_;
  std::optional<int> jobs_;
  const RunContext& context_;
  BackOff back_off_;
  std::size_t largest_ = kNoLimit;   ///< The array to try next, while the limit is being sought.
  std::size_t capacity_ = kNoLimit;  ///< The tasks that the queue held when it took no more.
  std::optional<Stopwatch> learnt_;  ///< Since when that is known.
  std::optional<Stopwatch> barred_;  ///< Since when no job of this user's has been the reason.
  bool is_full_ = false;
  bool warned_ = false;
};

}  // namespace cubesim::study
