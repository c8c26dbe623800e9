// The three OpenGL papers: MC slicing, sweep-planes, and marching cubes on the vertex shader.
#include "base/error.hpp"
#include "gl/proxy_timing.hpp"
#include "scene/builtin_volumes.hpp"
#include "study/job.hpp"
#include "study/reproduce/notebook.hpp"

namespace cubesim::study {
namespace {

/// Of each of several, run in turn, so that a slow spell of the computer hits all alike.
std::vector<double> best_times(const std::vector<std::function<double()>>& contenders) {
  constexpr int kRounds = 3;
  std::vector<double> best(contenders.size(), std::numeric_limits<double>::infinity());
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t each = 0; each < best.size(); ++each)
      best[each] = std::min(best[each], contenders[each]());
  }
  return best;
}

}  // namespace

void reproduce_slicing(Notebook& notebook) {
  const auto timer = [](gl::ProxyMethod method) {
    return [method] { return gl::time_proxy_method(method).seconds_a_slice; };
  };
  const std::vector<double> times =
      best_times({timer(gl::ProxyMethod::kMcSlicing), timer(gl::ProxyMethod::kConvexHull),
                  timer(gl::ProxyMethod::kTetrahedra)});
  constexpr std::array kNames = {"MC slicing", "convex hull", "marching tetrahedra"};
  for (std::size_t method = 0; method < kNames.size(); ++method) {
    notebook.plot("Proxy geometry", "on this computer", "", kNames[method], "ns a slice",
                  1e9 * times[method]);
    const double ratio = times[method] / times[0];
    if (method == 0) continue;
    notebook.add({fmt::format("{} over MC slicing, in time", kNames[method]), "4 to 5",
                  fmt::format("{:.1f}", ratio), ratio >= 4 && ratio <= 5, "Timed on this computer.",
                  "The paper timed whole frames, with a GL call for each vertex. This is the "
                  "geometry alone, each method as fast as we could make it."});
  }
}

void reproduce_resampling(Notebook& notebook) {
  // A maximum takes the same samples and does next to nothing with them. No ray ends early.
  const Volume volume = make_builtin_volume("builtin:phantom:128");
  const auto timer = [&](const char* how) {
    return [&volume, how] {
      Settings settings = settings_of(
          {"arch=raycast", "raycast.step=1", "image.size=256", "view.azimuth=30",
           "light.enabled=false", "transfer.function=[[20,1,0.5,0.5,0],[255,1,1,1,0.02]]", how});
      return render(volume, settings, {}).stats.number("host.seconds");
    };
  };
  const std::vector<double> times =
      best_times({timer("render.projection=max"), timer("render.projection=composite")});
  const double share = 100 * times[0] / times[1];
  notebook.plot("Resampling's share of a ray caster's time", "share", "", "the paper's table", "%",
                100 * 42.4 / 75.8);
  notebook.plot("Resampling's share of a ray caster's time", "share", "", "our ray caster", "%",
                share);
  notebook.add({"resampling's share of unlit ray casting", "60 to 70% (its table: 56%)",
                fmt::format("{:.0f}%", share), share >= 56 && share <= 70,
                "Timed on this computer.",
                "Our ray caster also takes a gradient, six more samples, wherever it is not "
                "transparent, and this computer is not an R4400."});
}

void reproduce_triangle_counts(Notebook& notebook) {
  for (const auto& [name, published] :
       {std::pair<std::string, int>{"neghip", 31456}, {"engine", 584420}}) {
    const auto file =
        notebook.find({{name + ".nhdr", name + ".nrrd"},
                       "It is from volvis.org, and in the GitHub repository isojenkode/volvis."});
    if (!file) continue;
    Job job;
    job.inputs = {*file};
    job.settings = settings_of({"arch=marching-cubes", "iso.value=48", "image.size=8"});
    const double triangles = draw(job, notebook.context).stats.number("triangles");
    // One count fixes the threshold and the rule for ambiguous faces, and the other then tests
    // them.
    const bool fitted = name == "neghip";
    notebook.add({name + ", triangles", std::to_string(published), fmt::format("{}", triangles),
                  triangles == published,
                  fitted ? "The paper gives no threshold; 48 is the one that matches."
                         : "At the same threshold, with nothing more to fit.",
                  "This may be another volume of that name.", fitted});
    notebook.plot("Triangle counts", "published", "", name, "triangles", published);
    notebook.plot("Triangle counts", "ours", "", name, "triangles", triangles);
  }
}

}  // namespace cubesim::study
