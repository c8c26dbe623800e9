#include "io/volumes/volume_series.hpp"

#include <fmt/ranges.h>
#include <glm/geometric.hpp>

#include <algorithm>

#include "base/memory_limit.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/volumes/stray_values.hpp"
#include "io/volumes/volume_formats.hpp"

namespace cubesim::io {
namespace {

bool lie_together(const Placement& one, const Placement& other) {
  double apart = glm::distance(one.origin, other.origin);
  for (int axis = 0; axis < 3; ++axis) apart += glm::distance(one.axes[axis], other.axes[axis]);
  return !one.usable() || apart <= 0.01 * one.finest_spacing();
}

}  // namespace

VolumeSeries::VolumeSeries(std::vector<std::string> files, InputSettings settings,
                           std::size_t bytes_a_voxel)
    : files_(std::move(files)), settings_(std::move(settings)) {
  // Headers first, so that a file of another size is refused before the long read.
  for (const std::string& name : files_) {
    naming_file(name, [&] {
      const VolumeFile& file = add_header();
      file.open();  // A file that is too short says so before the memory does.
      require_memory(static_cast<double>(file.frame_samples() * bytes_a_voxel), "the volume");
    });
  }
  for (std::size_t index = 0; index < files_.size(); ++index) {
    values_.add(naming_file(files_[index], [&] { return summarize(opened(index)); }));
  }
  // With the user's range, values of any magnitude are clamped.
  if (settings_.range && values_.finite > 0) return;
  naming_file(files_.front(), [&] { values_.validate(); });
  find_range();
}

void VolumeSeries::find_range() {
  range_ = ValueRange::covering(values_.min, values_.max);
  const std::optional<ValueRange> bounds = bounds_without_strays(values_);
  if (!bounds) return;
  ValueSummary data;
  for (std::size_t index = 0; index < files_.size(); ++index)
    data.add(naming_file(files_[index], [&] { return summarize(opened(index), *bounds); }));
  range_ = ValueRange::covering(data.min, data.max);
  ceiling_ = bounds->high;
  warnings_.push_back(fmt::format(
      "{}: {} voxel(s) lie far outside the others' {:g} to {:g}, as hot voxels and fill values do, "
      "and are taken as empty; --set volume.range={:g},{:g} keeps them",
      files_.front(), values_.finite - data.finite, data.min, data.max, values_.min, values_.max));
}

VolumeSeries::VolumeSeries(std::vector<std::string> files, InputSettings settings)
    : files_(std::move(files)), settings_(std::move(settings)) {
  for (const std::string& name : files_) naming_file(name, [&] { add_header(); });
  open_ = {};
  volume_ = std::make_unique<Volume>(Volume::outline(size(), shape_.spacing));
}

const VolumeFile& VolumeSeries::add_header() {
  const VolumeFile& file = opened(ends_.size());
  if (ends_.empty()) shape_ = file;
  shape_.open = nullptr;
  require_shape(file);
  const std::int64_t end = (ends_.empty() ? 0 : ends_.back()) + file.frames;
  if (end > kMaxFrames) throw InputError("it takes the series past {} time steps", kMaxFrames);
  add_warnings(files_[ends_.size()], file);
  ends_.push_back(static_cast<int>(end));
  plain_uint8_ =
      plain_uint8_ && file.type->name == "uint8" && file.slope == 1 && file.intercept == 0;
  return file;
}

void VolumeSeries::add_warnings(const std::string& name, const VolumeFile& file) {
  std::vector<std::string> texts = file.warnings;
  std::string axes = file.unspaced_axes;
  std::erase_if(axes, [&](char axis) { return file.size.at(axis - 'x') == 1; });
  if (!axes.empty()) {
    texts.push_back(fmt::format(
        "it gives no spacing in {}, so 1 is taken; --set volume.spacing=X,Y,Z gives one",
        fmt::join(axes, ", ")));
  }
  if (file.placement && shape_.placement && !lie_together(*file.placement, *shape_.placement)) {
    texts.push_back(fmt::format("its origin or axes are not those of {}, which all time steps take",
                                files_.front()));
  }
  for (const std::string& text : texts) {
    if (warned_.insert(text).second) warnings_.push_back(fmt::format("{}: {}", name, text));
  }
}

const VolumeFile& VolumeSeries::opened(std::size_t index) {
  if (!open_.open || index != open_index_) {
    open_ = {};  // Text samples are in memory, and two files' worth may not fit.
    open_ = open_volume(files_[index], settings_);
    open_index_ = index;
  }
  return open_;
}

void VolumeSeries::require_shape(const VolumeFile& file) const {
  if (file.size != shape_.size) {
    throw InputError(
        "its size is {} x {} x {}, and that of {} is {} x {} x {}; all time steps must have the "
        "same",
        file.size[0], file.size[1], file.size[2], files_.front(), shape_.size[0], shape_.size[1],
        shape_.size[2]);
  }
  constexpr double kRounding = 1e-4;
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(file.spacing[axis] / shape_.spacing[axis] - 1) <= kRounding) continue;
    throw InputError(
        "its spacing in {} is {}, and that of {} is {}; all time steps must have the same",
        "xyz"[axis], file.spacing[axis], files_.front(), shape_.spacing[axis]);
  }
}

Placement VolumeSeries::placement() const {
  const std::optional<Placement>& stated = shape_.placement;
  return stated && stated->usable() ? *stated : Placement::upright(glm::dvec3(0), shape_.spacing);
}

template <class Code>
void VolumeSeries::read(int step, ValueRange range, Code* voxels) {
  const auto index =
      static_cast<std::size_t>(std::ranges::upper_bound(ends_, step) - ends_.begin());
  naming_file(files_.at(index), [&] {
    if (!stream_ || index != open_index_ || step < stream_step_) {
      stream_.reset();
      require_shape(opened(index));  // It may have been replaced since.
      stream_ = open_.open();
      stream_step_ = index == 0 ? 0 : ends_[index - 1];
    }
    skip_frames(open_, *stream_, step - stream_step_);
    read_frame(open_, *stream_, range, voxels, ceiling_);
    stream_step_ = step + 1;
    if (stream_step_ < ends_[index]) return;
    stream_.reset();
    open_ = {};
  });
}

const Volume& VolumeSeries::load(int step) {
  if (!volume_) {
    volume_ = naming_file(files_.front(), [&] {
      return std::make_unique<Volume>(size(), shape_.spacing, settings_.range_or(range_));
    });
  }
  if (volume_->has_voxels() && std::exchange(loaded_, step) != step)
    read(step, volume_->range, volume_->voxels.data());
  return *volume_;
}

DensityVolume VolumeSeries::load_densities(int step) {
  DensityVolume volume =
      naming_file(files_.front(), [&] { return DensityVolume(size(), placement()); });
  read(step, settings_.range_or(plain_uint8_ ? ValueRange{0, kMaxDensity} : range_),
       volume.voxels.data());
  return volume;
}

}  // namespace cubesim::io
