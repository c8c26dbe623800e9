#include "study/views/view_guide.hpp"

#include <algorithm>
#include <cmath>

#include "cube3/host/view_plan.hpp"

namespace cubesim::study {
namespace {

/// The projection ray planes take this many beams from the volume.
double beams_of(const cube3::BasePlaneView& view, Span planes) {
  const glm::ivec3 size = view.frame.size;
  double beams = 0;
  for (int slice = 0; slice < size.z; ++slice) {
    const auto first_from = [&](double row) {
      return std::clamp<double>(
          std::ceil((row - slice * view.v.slope) / (1 + slice * view.v.spread)), planes.begin + 1,
          planes.end + 1);
    };
    beams += first_from(size.y) - first_from(0);
  }
  return beams;
}

}  // namespace

ViewWork cube3_work(const Scene& scene, int pipelines) {
  ViewWork work;
  for (const cube3::BasePlaneView& view : cube3::plan_view(scene, std::nullopt)) {
    const glm::ivec3 size = view.frame.size;
    const double rays = view.u.rays_meeting(size.x, size.z).size() + cube3::kShaderRayLag;
    Span scanlines = view.v.rays_meeting(size.y, size.z);
    scanlines.end += cube3::kShaderScanlineLag;
    work.push_back({view.frame.face.axis, rays * scanlines.size() * divide_up(size.z, pipelines),
                    beams_of(view, scanlines) * divide_up(size.x, pipelines)});
  }
  return work;
}

// A base plane takes as long as the slower of its two sides, and longer where they are near equal.
double ViewGuide::guess(const ViewWork& work) const {
  const auto fourth = [](double value) { return value * value * value * value; };
  double total = 0;
  for (const auto& [axis, rays, beams] : work)
    total += std::sqrt(std::sqrt(fourth(rays) + fourth(beam_cost_[axis] * beams)));
  return total;
}

void ViewGuide::fit(const std::vector<const ViewWork*>& views, const std::vector<double>& seconds) {
  const auto misfit = [&] {
    double sum = 0;
    double squares = 0;
    for (std::size_t index = 0; index < views.size(); ++index) {
      const double error = std::log(guess(*views[index]) / seconds[index]);
      sum += error;
      squares += error * error;
    }
    return squares - sum * sum / static_cast<double>(views.size());
  };
  double least = misfit();
  const auto keep_if_better = [&](std::array<double, 3> costs) {
    std::swap(costs, beam_cost_);
    const double own = misfit();
    if (own >= least) beam_cost_ = costs;
    least = std::min(least, own);
  };
  for (int power = -3; power <= 14; ++power) {
    const double cost = std::ldexp(1, power);
    keep_if_better({cost, cost, cost});
  }
  for (const double step : {4.0, 4.0, 2.0, 2.0, 1.4, 1.4, 1.2, 1.1, 1.05, 1.02, 1.01}) {
    for (const double factor : {step, 1 / step}) {
      for (int axes = 1; axes < 8; ++axes) {
        std::array<double, 3> costs = beam_cost_;
        for (int axis = 0; axis < 3; ++axis) costs[axis] *= (axes >> axis & 1) != 0 ? factor : 1;
        keep_if_better(costs);
      }
    }
  }
}

}  // namespace cubesim::study
