// Joins what is in front with what is behind. Included once for each instruction set.
#if defined(CUBESIM_CUBE_JOIN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE_JOIN_INL
#undef CUBESIM_CUBE_JOIN_INL
#else
#define CUBESIM_CUBE_JOIN_INL
#endif

#include "cube/lanes-inl.hpp"
#include "scene/scene.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube::HWY_NAMESPACE {

/// One channel. A sum is halved, so that it keeps its width.
template <Join kJoin>
HWY_INLINE U16 join(const Nodes& front, const Nodes& back, int channel) {
  const U16 near = front[channel];
  const U16 far = back[channel];
  switch (kJoin) {
    case Join::kOver:
      return hn::SaturatedAdd(near, far - hn::MulHigh(front[kAlpha], far));
    case Join::kFirst:
      return hn::IfThenElse(front[kAlpha] == hn::Zero(kU16), far, near);
    case Join::kLast:
      return hn::IfThenElse(back[kAlpha] == hn::Zero(kU16), near, far);
    case Join::kSum:
      return hn::AverageRound(near, far);
    case Join::kMax:
      break;
  }
  return hn::Max(near, far);
}

template <Join kJoin>
HWY_INLINE Nodes join_all(const Nodes& front, const Nodes& back) {
  return {join<kJoin>(front, back, 0), join<kJoin>(front, back, 1), join<kJoin>(front, back, 2),
          join<kJoin>(front, back, kAlpha)};
}

/// The kernel that `pick<kJoin>()` names for a join that is known only at run time.
template <class Pick>
auto for_join(Join join, Pick pick) {
  switch (join) {
    case Join::kOver:
      return pick.template operator()<Join::kOver>();
    case Join::kFirst:
      return pick.template operator()<Join::kFirst>();
    case Join::kLast:
      return pick.template operator()<Join::kLast>();
    case Join::kSum:
      return pick.template operator()<Join::kSum>();
    case Join::kMax:
      break;
  }
  return pick.template operator()<Join::kMax>();
}

}  // namespace cubesim::cube::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
