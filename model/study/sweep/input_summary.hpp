// What a sweep knows of a job's files, from reading them once.
#pragma once

#include "study/job.hpp"

namespace cubesim::study {

/// Then the voxels are no part of its summary, or of its fingerprint.
bool reads_only_headers(const Job& job);

class InputSummary {
 public:
  /// Throws InputError as the job itself would. It uses no further thread.
  InputSummary(const Job& job, const RunContext& context);

  /// Of all that a run takes from the files.
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  /// Refuses settings that do not suit the files, or the Verilog that is built.
  void check(const Job& job) const;
  /// Of the volume that is drawn, or of the first that is made.
  [[nodiscard]] glm::ivec3 size_for(const Job& job) const;
  /// A generous guess at what a run needs of this computer's memory.
  [[nodiscard]] double bytes_for(const Job& job) const;

 private:
  std::string fingerprint_;
  glm::ivec3 size_{0};  ///< Of the volume, if there is one.
  int steps_ = 1;
  Mesh mesh_;
  mutable bool known_solid_ = false;
};

}  // namespace cubesim::study
