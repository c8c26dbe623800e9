// The four ABC gradient estimators. Included once for each instruction set.
#if defined(CUBESIM_CUBE3_GRADIENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE3_GRADIENT_INL
#undef CUBESIM_CUBE3_GRADIENT_INL
#else
#define CUBESIM_CUBE3_GRADIENT_INL
#endif

#include <array>

#include "cube/lanes-inl.hpp"
#include "cube3/datapath/abc_planes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {

using namespace cube::HWY_NAMESPACE;

/// Gives half the gradient, in codes for each finest spacing, at a vector of a ray's samples.
template <int kKind>
class GradientEstimator {
 public:
  HWY_INLINE GradientEstimator(const ShadingTables& tables, const RayConstants& ray,
                               const RayBundle& bundle)
      : ray_(ray),
        bundle_(bundle),
        leaning_{bundle.ray(ray.lean[0], 0), bundle.ray(0, ray.lean[1]),
                 bundle.ray(ray.lean[0], ray.lean[1])},
        opposite_{bundle.ray(-ray.lean[0], 0), bundle.ray(0, -ray.lean[1]),
                  bundle.ray(-ray.lean[0], -ray.lean[1])},
        inverse_spacing_(tables.inverse_spacing.data() + bundle.at.slices.begin),
        reach_scale_(tables.reach_scale.data() + bundle.at.slices.begin) {}

  HWY_INLINE Vector3 at(int lane) const {
    Vector3 differences = differences_at(lane);
    const I16 inverse_spacing = hn::LoadU(kI16, inverse_spacing_ + lane);
    differences.u = hn::MulFixedPoint15(differences.u, inverse_spacing);
    differences.v = hn::MulFixedPoint15(differences.v, inverse_spacing);
    return {component(0, differences), component(1, differences), component(2, differences)};
  }

 private:
  /// The rays that flank the middle one along u, along v, and along both.
  using Quadrant = std::array<const std::uint16_t*, 3>;

  HWY_INLINE U16 sample(int right, int down, int lane) const {
    return load(bundle_.ray(right, down) + lane);
  }

  HWY_INLINE U16 weight(int axis, int lane) const {
    const U16 reach = hn::MulHigh(splat(ray_.reach[axis]), load(reach_scale_ + lane));
    return hn::ShiftLeft<16 - kWeightBits>(hn::Min(reach, splat((1 << kWeightBits) - 1)));
  }

  /// Weights ¼, ½, ¼. Twice over, it gives a face the weights 1, ½ and ¼.
  HWY_INLINE static U16 smooth(U16 before, U16 middle, U16 after) {
    return hn::AverageRound(hn::AverageRound(before, after), middle);
  }
  HWY_INLINE U16 along_ray(int right, int down, int lane) const {
    return smooth(sample(right, down, lane - 1), sample(right, down, lane),
                  sample(right, down, lane + 1));
  }
  HWY_INLINE U16 side_face(int right, int lane) const {
    return smooth(along_ray(right, -1, lane), along_ray(right, 0, lane), along_ray(right, 1, lane));
  }
  HWY_INLINE U16 level_face(int down, int lane) const {
    return smooth(along_ray(-1, down, lane), along_ray(0, down, lane), along_ray(1, down, lane));
  }
  HWY_INLINE U16 across_rays(int down, int lane) const {
    return smooth(sample(-1, down, lane), sample(0, down, lane), sample(1, down, lane));
  }
  HWY_INLINE U16 end_face(int lane) const {
    return smooth(across_rays(-1, lane), across_rays(0, lane), across_rays(1, lane));
  }

  /// Between two neighbouring rays, at points square to the middle one.
  HWY_INLINE I16 square_difference(int axis, const std::uint16_t* plus, const std::uint16_t* minus,
                                   int lane) const {
    const U16 along = weight(axis, lane);
    const int lean = ray_.lean[axis];
    return half_difference(lerp(load(plus + lane), load(plus + lane - lean), along),
                           lerp(load(minus + lane), load(minus + lane + lean), along));
  }

  HWY_INLINE U16 bilinear(const Quadrant& rays, int lane, U16 weight_u, U16 weight_v) const {
    return lerp(lerp(sample(0, 0, lane), load(rays[0] + lane), weight_u),
                lerp(load(rays[1] + lane), load(rays[2] + lane), weight_u), weight_v);
  }

  HWY_INLINE Vector3 differences_at(int lane) const {
    if constexpr (kKind == 26) {
      return {half_difference(side_face(1, lane), side_face(-1, lane)),
              half_difference(level_face(1, lane), level_face(-1, lane)),
              half_difference(end_face(lane + 1), end_face(lane - 1))};
    }
    Vector3 differences{half_difference(sample(1, 0, lane), sample(-1, 0, lane)),
                        half_difference(sample(0, 1, lane), sample(0, -1, lane)),
                        half_difference(sample(0, 0, lane + 1), sample(0, 0, lane - 1))};
    if constexpr (kKind == 10) {
      differences.u = square_difference(0, bundle_.ray(1, 0), bundle_.ray(-1, 0), lane);
      differences.v = square_difference(1, bundle_.ray(0, 1), bundle_.ray(0, -1), lane);
    }
    if constexpr (kKind == 12) {
      // The points straight behind and before the sample, against the lean of the ray.
      const U16 weight_u = weight(0, lane);
      const U16 weight_v = weight(1, lane);
      differences.k = half_difference(bilinear(opposite_, lane + 1, weight_u, weight_v),
                                      bilinear(leaning_, lane - 1, weight_u, weight_v));
    }
    return differences;
  }

  HWY_INLINE I16 component(int row, const Vector3& differences) const {
    const auto term = [&](int column, I16 difference) HWY_ATTR {
      return hn::MulFixedPoint15(difference, hn::Set(kI16, ray_.to_gradient[row][column]));
    };
    if constexpr (kKind == 12) {  // Its matrix is diagonal.
      return term(row, row == 0 ? differences.u : row == 1 ? differences.v : differences.k);
    }
    const I16 sum = hn::SaturatedAdd(
        hn::SaturatedAdd(term(0, differences.u), term(1, differences.v)), term(2, differences.k));
    return hn::Max(sum, hn::Set(kI16, -32767));
  }

  const RayConstants& ray_;
  const RayBundle& bundle_;
  Quadrant leaning_;
  Quadrant opposite_;
  const std::int16_t* inverse_spacing_;
  const std::uint16_t* reach_scale_;
};

}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
