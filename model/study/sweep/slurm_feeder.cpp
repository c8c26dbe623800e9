#include "study/sweep/slurm_feeder.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"

namespace cubesim::study {

SlurmFeeder::SlurmFeeder(const Plan& plan, Slurm& slurm, SlurmRecords& records,
                         const SlurmSettings& settings, std::optional<int> jobs,
                         const RunContext& context)
    : plan_(plan),
      slurm_(slurm),
      records_(records),
      settings_(settings),
      jobs_(jobs),
      context_(context),
      back_off_(settings.retry_time, context) {}

void SlurmFeeder::recover() {
  for (const SlurmRecords::Submission& submission : records_.unanswered()) went_through(submission);
}

bool SlurmFeeder::went_through(const SlurmRecords::Submission& submission) {
  std::optional<SlurmJob> job = slurm_.find(submission.script, submission.clusters);
  if (!job) {
    // A busy controller can answer the question before it has dealt with the submission.
    InterruptHold::sleep(settings_.retry_time / 60);
    if (InterruptHold::pending()) throw RunError("interrupted");
    job = slurm_.find(submission.script, submission.clusters);
  }
  job ? records_.confirm(submission, *job) : SlurmRecords::withdraw(submission);
  return job.has_value();
}

std::size_t SlurmFeeder::room(std::size_t wanted, std::size_t queued) {
  // The user's other jobs may have gone since the limit was learnt, so it is tested now and then.
  const bool is_stale = !learnt_ || learnt_->seconds() > settings_.retry_time / 2;
  if (capacity_ != kNoLimit && queued >= capacity_ && is_stale) capacity_ = 2 * queued;
  // --jobs holds for each array, and there are many small ones once the limit is known.
  const std::size_t most = capacity_ != kNoLimit && jobs_
                               ? std::min(capacity_, static_cast<std::size_t>(*jobs_))
                               : capacity_;
  return std::min({wanted, most - std::min(most, queued), largest_, slurm_.array_limit()});
}

std::size_t SlurmFeeder::submit_some(std::span<const Point* const> points, std::size_t queued) {
  using enum Slurm::Verdict;
  is_full_ = false;
  while (const std::size_t count = room(points.size(), queued)) {
    const SlurmRecords::Submission submission =
        records_.prepare(plan_, points.first(count), context_.threads, settings_.clusters());
    const Slurm::Answer answer = slurm_.submit({submission.script, count, context_.threads, jobs_});
    if (answer.verdict == kAccepted) {
      records_.confirm(submission, answer.job);
    } else if (answer.verdict != kUnknown) {
      SlurmRecords::withdraw(submission);
      if (answer.verdict == kRefused) throw InputError("--executor slurm: {}", answer.message);
      largest_ = count / 2;
      if (count == 1) note_full(answer, queued);
      if (count == 1) break;
      continue;
    } else if (!went_through(submission)) {
      back_off_.after_failure(answer.message);
      return 0;
    }
    back_off_.after_success();
    barred_.reset();
    return count;
  }
  is_full_ = true;
  return 0;
}

void SlurmFeeder::note_full(const Slurm::Answer& answer, std::size_t queued) {
  largest_ = kNoLimit;
  capacity_ = std::max<std::size_t>(queued, 1);
  learnt_ = queued > 0 ? std::optional(Stopwatch()) : std::nullopt;
  if (queued > 0 || answer.verdict == Slurm::Verdict::kOverSharedLimit || slurm_.user_has_jobs()) {
    barred_.reset();
  } else {
    // No job of this user's is in the way, unless one has only just left.
    if (!barred_) barred_.emplace();
    if (answer.verdict == Slurm::Verdict::kAgainstPolicy || settings_.detach ||
        barred_->seconds() >= settings_.retry_time / 20)
      throw InputError("--executor slurm: {}", answer.message);
  }
  if (std::exchange(warned_, true)) return;
  context_.warn(
      fmt::format("Slurm takes no more than {} of this sweep's tasks just now, so the "
                  "others wait for room; {}",
                  queued, answer.message));
}

}  // namespace cubesim::study
