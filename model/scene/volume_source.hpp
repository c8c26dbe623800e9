// The time steps of a volume, one in memory at a time. All have the same size and value range.
#pragma once

#include "scene/density_volume.hpp"
#include "scene/volume.hpp"

namespace cubesim {

class VolumeSource {
 public:
  virtual ~VolumeSource() = default;

  [[nodiscard]] virtual int steps() const = 0;
  /// Lasts until the next call. Rising order is the quickest.
  virtual const Volume& load(int step) = 0;
  /// Where the voxels lie in the scan's own space.
  [[nodiscard]] virtual Placement placement() const = 0;
};

/// One step, which is in memory already.
class StillVolume final : public VolumeSource {
 public:
  /// Keeps a reference to the volume.
  explicit StillVolume(const Volume& volume) : volume_(volume) {}

  [[nodiscard]] int steps() const override { return 1; }
  const Volume& load(int /*step*/) override { return volume_; }
  [[nodiscard]] Placement placement() const override {
    return Placement::upright(glm::dvec3(0), volume_.spacing);
  }

 private:
  const Volume& volume_;
};

}  // namespace cubesim
