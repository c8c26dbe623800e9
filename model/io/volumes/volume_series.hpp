// The time steps in one file or in several, read as they are needed.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "io/volumes/input_settings.hpp"
#include "io/volumes/volume_file.hpp"
#include "scene/volume_source.hpp"

namespace cubesim::io {

class VolumeSeries final : public VolumeSource {
 public:
  /// Reads all files through, for their values. Throws InputError, naming the file, for a bad one
  /// or for one whose size or spacing is not the first's. `bytes_a_voxel` is what the caller will
  /// load, and must fit in memory.
  VolumeSeries(std::vector<std::string> files, InputSettings settings, std::size_t bytes_a_voxel);
  /// Reads only their headers. Its volumes are outlines, and it has no values().
  VolumeSeries(std::vector<std::string> files, InputSettings settings);

  [[nodiscard]] int steps() const override { return ends_.back(); }
  const Volume& load(int step) override;
  [[nodiscard]] Placement placement() const override;

  /// The first file, without its samples.
  [[nodiscard]] const VolumeFile& shape() const { return shape_; }
  [[nodiscard]] const ValueSummary& values() const { return values_; }
  /// Each comes once, after the name of the first file that has it.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// In 8 bits. Bytes keep their values; any other range is spread over 0 to 255.
  DensityVolume load_densities(int step);

 private:
  /// Keeps the latest, so that a single file is parsed once.
  const VolumeFile& opened(std::size_t index);
  /// Takes the next file's header.
  const VolumeFile& add_header();
  void add_warnings(const std::string& name, const VolumeFile& file);
  /// Finds the range of the data, without hot voxels and fill values.
  void find_range();
  void require_shape(const VolumeFile& file) const;
  template <class Code>
  void read(int step, ValueRange range, Code* voxels);
  [[nodiscard]] glm::ivec3 size() const { return {shape_.size[0], shape_.size[1], shape_.size[2]}; }

  std::vector<std::string> files_;
  InputSettings settings_;
  std::vector<std::string> warnings_;
  std::set<std::string> warned_;  ///< The same, without the names.
  std::vector<int> ends_;         ///< For each file, the step after its last.
  VolumeFile shape_;
  ValueSummary values_;
  ValueRange range_;
  double ceiling_ = kAllValues.high;
  bool plain_uint8_ = true;  ///< Every file holds unscaled bytes.

  std::size_t open_index_ = 0;
  VolumeFile open_;
  std::unique_ptr<ByteStream> stream_;
  int stream_step_ = 0;  ///< The next in the stream.
  std::unique_ptr<Volume> volume_;
  int loaded_ = -1;
};

}  // namespace cubesim::io
