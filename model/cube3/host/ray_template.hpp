// The X or the Y template: where each ray is in each slice, along u or along v.
//
// Continuous ray r lies between discrete rays r and r + 1. Discrete ray 0 is always empty. Along
// v, a "ray" is a scanline and a "discrete ray" a projection ray plane.
#pragma once

#include <cstdint>
#include <vector>

#include "base/buffer.hpp"
#include "base/span.hpp"
#include "cube3/constants.hpp"

namespace cubesim::cube3 {

/// The ray through b on the base plane moves by slope + b × spread in each slice.
struct RayFan {
  double slope;
  double spread;  ///< 0 in a parallel view.

  [[nodiscard]] double slope_at(double b) const { return slope + b * spread; }
  /// The whole numbers b whose rays meet a row of `voxels` in some slice. In perspective, only
  /// those near enough to the major axis to belong to this base plane.
  [[nodiscard]] Span rays_meeting(int voxels, int slices) const;
};

/// The samples that count: those from `low` up to but not at `high`.
struct Visibility {
  double low;
  double high;
  bool interior_only;  ///< Leaves out samples that blend with the emptiness around the volume.
};

class RayTemplate {
 public:
  struct Shape {
    int voxels;
    int slices;
    int offset;            ///< The samples' depth beyond their slice, as a weight.
    int lag;               ///< Rays added at the end, to push the last real one out of the shader.
    bool weighted = true;  ///< Without voxels to interpolate, there are no weights().
  };
  RayTemplate(RayFan fan, Shape shape, Visibility visibility);

  /// Continuous rays, the lag included. There is one more discrete ray.
  [[nodiscard]] int rays() const { return rays_; }
  /// Where ray 0 crosses the base plane.
  [[nodiscard]] int origin() const { return origin_; }
  [[nodiscard]] bool parallel() const { return fan_.spread == 0; }
  [[nodiscard]] double slope(double ray) const { return fan_.slope_at(origin_ + ray); }
  /// The distance between neighbouring rays.
  [[nodiscard]] double spacing(int slice) const { return 1 + slice * fan_.spread; }

  static constexpr int kFractionBits = 40;
  /// How far a ray moves in each slice, with kFractionBits of fraction.
  [[nodiscard]] std::int64_t fine_step(int ray) const { return slope_ + ray * spread_; }
  /// Where it is, likewise. This holds the half that makes position() round to nearest.
  [[nodiscard]] std::int64_t fine_position(int ray, int slice) const {
    return (origin_ + ray) * kOne + slice * fine_step(ray) + (kOne >> (kWeightBits + 1));
  }
  /// With kWeightBits of fraction.
  [[nodiscard]] std::int64_t position(int ray, int slice) const {
    return fine_position(ray, slice) >> (kFractionBits - kWeightBits);
  }
  /// The template proper: the voxel of a discrete ray.
  [[nodiscard]] int voxel(int ray, int slice) const {
    return static_cast<int>(position(ray, slice) >> kWeightBits);
  }
  /// For each slice, the weight of discrete ray r + 1 against r, in the top bits.
  [[nodiscard]] const std::uint16_t* weights(int ray) const {
    return weights_[parallel() ? 0 : ray];
  }

  /// The slices in which a discrete ray is in the volume.
  [[nodiscard]] Span inside(int ray) const { return inside_[ray]; }
  /// The slices in which a continuous ray's sample can be other than 0.
  [[nodiscard]] Span live(int ray) const { return live_[ray]; }
  /// The slices in which it counts towards the pixel.
  [[nodiscard]] Span visible(int ray) const { return visible_[ray]; }

 private:
  static constexpr std::int64_t kOne = std::int64_t{1} << kFractionBits;

  [[nodiscard]] Span slices_between(int ray, double low, double high) const;
  void fill_weights(int ray);

  RayFan fan_;
  Shape shape_;
  int origin_;
  int rays_;
  std::int64_t slope_;
  std::int64_t spread_;
  Rows weights_;
  std::vector<Span> inside_;
  std::vector<Span> live_;
  std::vector<Span> visible_;
};

/// A weight from 0 to 1 as the datapath takes it. 1 becomes the largest that there is.
std::uint16_t to_weight(double share);

}  // namespace cubesim::cube3
