#include "cube4/host/beam_steps.hpp"

namespace cubesim::cube4 {

void align_to_beams(const TriangleSetup& setup, int lanes, ScanBox& box, PlaneSteps& planes) {
  const glm::ivec3 first(round_down(setup.low.x, lanes), setup.low.y, setup.low.z);
  const glm::ivec3 final(round_down(setup.high.x, lanes), setup.high.y, setup.high.z);
  box.first = {first.x, first.y, first.z};
  box.final = {final.x, final.y, final.z};
  planes.step_lane = setup.step[0];
  planes.length = setup.length;
  planes.columns = {setup.low.x, setup.high.x};
  for (int plane = 0; plane < kPlanes; ++plane) {
    // The paper's z step is for this form, one step a clock, with a width and a height each less
    // one.
    const auto between = [&](glm::ivec3 from, glm::ivec3 to) {
      return static_cast<std::int32_t>(static_cast<std::uint32_t>(setup.distance(plane, to)) -
                                       setup.distance(plane, from));
    };
    planes.start[plane] = setup.distance(plane, first);
    planes.step[0][plane] = between(first, first + glm::ivec3(lanes, 0, 0));
    planes.step[1][plane] = between({final.x, first.y, first.z}, first + glm::ivec3(0, 1, 0));
    planes.step[2][plane] = between({final.x, final.y, first.z}, first + glm::ivec3(0, 0, 1));
  }
}

}  // namespace cubesim::cube4
